/* Maps a landscape from 50 blurred readings (the paper's Algorithm 1), and then searches it for its
 * summit (Algorithm 2). Usage: terrain MAP.pgm PICTURE.svg */
#include "../common/jobs.h"
#include "../common/plot.h"
#include "../common/rng.h"
#include "../common/terrain.h"

enum { READINGS = 50, RADII = 9, SEEDS = 8, STAGES = 4, SCORING_SIDE = 48, PANEL = 300 };
typedef enum { CHOSEN, RANDOM, POINTS, POLICIES } policy;
static const int stages[STAGES] = {10, 20, 35, READINGS};

typedef struct {
    bdc_study *study;
    void *memory;
} expedition;

typedef struct {
    terrain map;
    double r2[POLICIES][STAGES][SEEDS];
    expedition shown; /* the chosen disks of the first seed */
} comparison;

/* Reads the map's mean height over disks, with radii from 0 to 0.4 of its side. */
static expedition survey(comparison *c, policy how, int seed) {
    bdc_probe disks[RADII];
    for (int k = 0; k < RADII; k++) disks[k] = (bdc_probe){.shape = BDC_PROBE_DISK, .size = 0.05 * k};
    bdc_config config = {.axes = c->map.axes,
                         .dim = 2,
                         .capacity = READINGS,
                         .goal = BDC_ESTIMATE,
                         .seed = (uint64_t)seed,
                         .probes = disks,
                         .probe_count = how == POINTS ? 1 : RADII,
                         .edge = BDC_EDGE_REFLECT};
    expedition e;
    e.memory = must_init(&e.study, &config);
    rng random = {config.seed};
    for (int stage = 0; stage < STAGES; stage++) {
        while (bdc_count(e.study) < stages[stage]) {
            double x[2];
            bdc_probe disk;
            if (how == RANDOM) {
                for (int j = 0; j < 2; j++) x[j] = rng_between(&random, 0, c->map.axes[j].upper);
                disk = disks[rng_below(&random, RADII)];
            } else {
                must(bdc_ask_probe(e.study, x, &disk));
            }
            must(bdc_tell_probe(e.study, x, &disk, terrain_read(&c->map, x, &disk)));
        }
        c->r2[how][stage][seed] = terrain_r2(&c->map, e.study, SCORING_SIDE);
    }
    return e;
}

static void survey_job(int job, void *context) {
    comparison *c = context;
    expedition e = survey(c, (policy)(job % POLICIES), job / POLICIES);
    if (job == 0)
        c->shown = e;
    else
        free(e.memory);
}

/* A new search by points, which begins where the survey's estimate is highest. */
static expedition climb(const terrain *map, bdc_study *surveyed) {
    double *estimate = terrain_grid(map, surveyed, SCORING_SIDE), x[2];
    int top = 0;
    for (int i = 1; i < SCORING_SIDE * SCORING_SIDE; i++)
        if (estimate[i] > estimate[top]) top = i;
    free(estimate);
    terrain_grid_point(map, SCORING_SIDE, top, x);

    bdc_config config = {.axes = map->axes, .dim = 2, .capacity = READINGS, .goal = BDC_MAXIMIZE};
    expedition e;
    e.memory = must_init(&e.study, &config);
    for (int i = 0; i < READINGS; i++) {
        if (i > 0) must(bdc_ask(e.study, x));
        must(bdc_tell(e.study, x, terrain_at(map, x[0], x[1])));
    }
    return e;
}

static void print_r2(const comparison *c) {
    static const char *const names[POLICIES] = {"chosen disks", "random disks", "points only"};
    printf("\nR² of the estimated map: the mean of %d surveys, ± its standard error\n%-14s", SEEDS, "readings");
    for (int stage = 0; stage < STAGES; stage++) printf("%14d", stages[stage]);
    for (int how = 0; how < POLICIES; how++) {
        printf("\n%-14s", names[how]);
        for (int stage = 0; stage < STAGES; stage++) {
            average r2 = stats_average(c->r2[how][stage], SEEDS);
            printf("%7.2f ± %.2f", r2.mean, r2.error);
        }
    }
    putchar('\n');
}

static void print_summit(const terrain *map, bdc_study *search) {
    double x[2], height;
    int higher = 0, pixels = map->image.columns * map->image.rows;
    must(bdc_best(search, x, &height));
    for (int i = 0; i < pixels; i++) higher += map->image.pixels[i] > height;
    printf("\nSummit search: %d more readings reached %.0f, at (%.3f, %.3f). %.2f%% of the map is higher.\n", READINGS,
           height, x[0], x[1], 100.0 * higher / pixels);
}

/* Panel 0, 1 or 2, filled with the study's estimate, or without one the map itself. */
static plot draw_panel(FILE *file, int number, const char *title, const terrain *map, bdc_study *study,
                       plot_palette palette) {
    const int side = study ? 100 : 256;
    const double width = map->axes[0].upper, height = map->axes[1].upper, range = map->highest - map->lowest;
    plot p = {.file = file,
              .left = 16 + number * (PANEL + 16),
              .top = 34,
              .width = PANEL * width,
              .height = PANEL * height,
              .x = {0, width},
              .y = {0, height}};
    double *heights = terrain_grid(map, study, side);
    /* Under the readings the map is pale, so that they stand out. */
    plot_heat(&p, heights, side, side, map->lowest - (palette == PLOT_GREYS ? 2 * range : 0), map->highest, palette);
    plot_axes(&p, title, NULL, NULL);
    free(heights);
    return p;
}

static void draw_readings(const plot *p, bdc_study *study, const char *early, const char *late) {
    for (int i = 0; i < bdc_count(study); i++) {
        double x[2];
        bdc_reading reading;
        must(bdc_get(study, i, x, &reading));
        const char *colour = i < stages[0] ? early : late;
        if (reading.probe.size > 0) plot_circle(p, x[0], x[1], reading.probe.size, colour, PLOT_THIN);
        plot_mark(p, x[0], x[1], 2.8, colour);
    }
}

static void draw(const char *path, const comparison *c, bdc_study *search) {
    FILE *file = svg_open(path, 3 * PANEL + 64, PANEL + 64);
    char caption[64];
    double summit[2];
    plot p = draw_panel(file, 0, "The map", &c->map, NULL, PLOT_RELIEF);
    draw_readings(&p, search, PLOT_INK, PLOT_INK);
    must(bdc_best(search, summit, NULL));
    plot_mark(&p, summit[0], summit[1], 6, "#e0202a");
    svg_text(file, p.left, PANEL + 53, 12, "start", "Dots: the summit search. Red: its best.");

    p = draw_panel(file, 1, "The survey's 50 readings", &c->map, NULL, PLOT_GREYS);
    draw_readings(&p, c->shown.study, PLOT_RED, PLOT_BLUE);
    svg_text(file, p.left, PANEL + 53, 12, "start", "Each is one disk's mean. Orange: the first 10.");

    p = draw_panel(file, 2, "The estimate", &c->map, c->shown.study, PLOT_RELIEF);
    snprintf(caption, sizeof caption, "From those 50 numbers alone: R² = %.2f.", c->r2[CHOSEN][STAGES - 1][0]);
    svg_text(file, p.left, PANEL + 53, 12, "start", caption);
    svg_close(file);
}

int main(int argc, char **argv) {
    if (argc != 3) fail("usage", "terrain MAP.pgm PICTURE.svg");
    comparison c = {.map = terrain_load(argv[1])};
    if (c.map.lowest == c.map.highest) fail(argv[1], "the map is flat, so there is nothing to survey");
    printf("%s: %d x %d heights, from %.0f to %.0f\n", argv[1], c.map.image.columns, c.map.image.rows, c.map.lowest,
           c.map.highest);

    jobs_run("surveys", POLICIES * SEEDS, survey_job, &c);
    print_r2(&c);
    expedition search = climb(&c.map, c.shown.study);
    print_summit(&c.map, search.study);
    draw(argv[2], &c, search.study);
    printf("The picture is %s\n", argv[2]);

    free(search.memory);
    free(c.shown.memory);
    terrain_free(&c.map);
    return 0;
}
