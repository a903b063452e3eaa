/* Use your own formula: a resonance's centre and Q from a dozen readings. You know the shape of the curve, and lack
 * only three numbers, so the study reads where that will pin them down. */
#include "common/plot.h"
#include "common/rng.h"

enum { READINGS = 12, GRID = 1001 };
enum { CENTRE, Q, HEIGHT, UNKNOWNS };
static const double truth[UNKNOWNS] = {103.7, 42, 1.1}, noise = 0.02;

/* The voltage across a tuned circuit, at a frequency in kHz. */
static double response(const double *frequency, const double *unknowns, void *user) {
    const double detuning = *frequency / unknowns[CENTRE] - unknowns[CENTRE] / *frequency;
    (void)user;
    return unknowns[HEIGHT] / hypot(1, unknowns[Q] * detuning);
}

static void draw_formula(const plot *p, const double *frequencies, const double *unknowns) {
    double volts[GRID];
    for (int i = 0; i < GRID; i++) volts[i] = response(frequencies + i, unknowns, NULL);
    plot_line(p, frequencies, volts, GRID, PLOT_INK, PLOT_THIN);
}

/* Shows the curves that the study still finds plausible. */
static void draw_panel(FILE *file, double top, const char *title, bdc_study *study, bdc_axis band) {
    plot p = {.file = file,
              .left = 70,
              .top = top,
              .width = 570,
              .height = 200,
              .x = {band.lower, band.upper},
              .y = {0, 1.5}};
    double frequencies[GRID], volts[GRID], frequency = 0;
    bdc_reading reading;
    plot_axes(&p, title, "frequency (kHz)", "volts");
    for (int i = 0; i < GRID; i++) frequencies[i] = band.lower + (band.upper - band.lower) * i / (GRID - 1);
    for (uint64_t seed = 0; seed < 20; seed++) {
        must(bdc_draw(study, seed, frequencies, GRID, volts));
        plot_line(&p, frequencies, volts, GRID, PLOT_SKY, PLOT_THIN);
    }
    draw_formula(&p, frequencies, truth);
    for (int i = 0; bdc_get(study, i, &frequency, &reading) == BDC_OK; i++)
        plot_mark(&p, frequency, reading.y, 4, PLOT_RED);
    plot_legend(&p, "truth", PLOT_INK, PLOT_THIN);
    plot_legend(&p, "plausible curves", PLOT_SKY, PLOT_THIN);
    plot_legend(&p, "readings", PLOT_RED, PLOT_DOT);
}

int main(void) {
    const bdc_axis band = {.lower = 80, .upper = 120};
    const bdc_axis ranges[UNKNOWNS] = {[CENTRE] = {.lower = 85, .upper = 115},
                                       [Q] = {.lower = 10, .upper = 100, .scale = BDC_SCALE_LOG},
                                       [HEIGHT] = {.lower = 0.5, .upper = 1.5}};
    const bdc_config config = {.axes = &band,
                               .dim = 1,
                               .capacity = READINGS,
                               .goal = BDC_ESTIMATE,
                               .noise_deviation = noise, /* without it, there is no misfit */
                               .formula = response,
                               .parameters = ranges,
                               .parameter_count = UNKNOWNS,
                               .wanted = 2}; /* the centre and Q; the height is only a nuisance */
    bdc_study *study;
    void *memory = must_init(&study, &config);
    FILE *picture = svg_open("build/resonance.svg", 800, 570);
    rng random = {1};
    double frequency = 0, means[UNKNOWNS] = {0}, deviations[UNKNOWNS] = {0}, misfit = 0;
    for (int i = 1; i <= READINGS; i++) {
        must(bdc_ask(study, &frequency));
        must(bdc_tell(study, &frequency, response(&frequency, truth, NULL) + noise * rng_normal(&random)));
        must(bdc_parameters(study, means, deviations, &misfit));
        if (i % 3 == 0)
            printf("after %2d readings, the centre is %6.2f +- %.2f kHz, and Q is %4.1f +- %.1f\n", i, means[CENTRE],
                   deviations[CENTRE], means[Q], deviations[Q]);
        if (i == 2) draw_panel(picture, 40, "After two readings, many resonances would fit", study, band);
    }
    printf("they are truly %.2f and %.1f\n", truth[CENTRE], truth[Q]);
    printf("the misfit is %.2f; over 1.4 would mean a wrong formula, or a wild reading\n", misfit);

    draw_panel(picture, 320, "After twelve, the centre and Q are pinned down", study, band);
    svg_close(picture);
    puts("drew build/resonance.svg");
    free(memory);
    return 0;
}
