/* Find a narrow peak with a sensor that can zoom. Points would mostly miss it. Given a list of disks,
 * the study sweeps the square with the widest, and narrows down where one of them reads high. */
#include "common/field.h"
#include "common/plot.h"

enum { READINGS = 30, DISKS = 4, SIDE = 128 };
static const double centre[] = {0.68, 0.27}, width = 0.03;

/* A peak of height 1, on a gently rolling background. */
static double peak(void *unused, const double *x) {
    const double z = hypot(x[0] - centre[0], x[1] - centre[1]) / width;
    (void)unused;
    return exp(-z * z / 2) + 0.02 * (sin(4 * x[0] + 2 * x[1]) + cos(5 * x[1] - 3 * x[0]));
}

static void draw_stage(const plot *p, const char *title, const double *picture, bdc_study *study, int first) {
    plot_heat(p, picture, SIDE, SIDE, -0.1, 1, PLOT_HEAT);
    plot_axes(p, title, NULL, NULL);
    for (int i = first; i < first + READINGS / 3; i++) {
        double x[2];
        bdc_reading reading;
        must(bdc_get(study, i, x, &reading));
        if (reading.probe.size > 0)
            plot_circle(p, x[0], x[1], reading.probe.size, "white", PLOT_THIN);
        else
            plot_mark(p, x[0], x[1], 2.5, PLOT_RED);
    }
}

static void draw(const char *path, field truth, bdc_study *study) {
    static const char *const titles[] = {"Readings 1 to 10", "11 to 20", "21 to 30"};
    double *picture = field_grid(truth, SIDE);
    FILE *file = svg_open(path, 860, 320);
    for (int k = 0; k < 3; k++) {
        plot p = {.file = file, .left = 20 + 280 * k, .top = 40, .width = 260, .height = 260, .x = {0, 1}, .y = {0, 1}};
        draw_stage(&p, titles[k], picture, study, k * READINGS / 3);
    }
    svg_close(file);
    free(picture);
    printf("drew %s\n", path);
}

int main(void) {
    rng random = {1};
    const field truth = {peak, NULL};

    const bdc_probe disks[DISKS] = {{.shape = BDC_PROBE_POINT, .noise = 0.005},
                                    {.shape = BDC_PROBE_DISK, .size = 0.05, .noise = 0.005},
                                    {.shape = BDC_PROBE_DISK, .size = 0.1, .noise = 0.005},
                                    {.shape = BDC_PROBE_DISK, .size = 0.2, .noise = 0.005}};
    bdc_config config = {.axes = unit_axes, .dim = 2, .capacity = READINGS, .goal = BDC_MAXIMIZE};
    config.probes = disks, config.probe_count = DISKS, config.edge = BDC_EDGE_REFLECT;
    bdc_study *study;
    void *memory = must_init(&study, &config);
    double x[2], height = 0;
    printf("radii:");
    for (int i = 0; i < READINGS; i++) {
        bdc_probe disk;
        must(bdc_ask_probe(study, x, &disk));
        must(bdc_tell_probe(study, x, &disk, field_read(truth, x, &disk, &random)));
        printf(" %g", disk.size);
    }
    must(bdc_best(study, x, &height));
    printf("\nfound a height of %.2f at (%.3f, %.3f)\n", height, x[0], x[1]);
    printf("the peak is truly at (%.3f, %.3f)\n", centre[0], centre[1]);

    draw("build/zoom.svg", truth, study);
    free(memory);
    return 0;
}
