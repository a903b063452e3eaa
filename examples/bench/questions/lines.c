/* Lines that the study chooses, against random lines and parallel beams, all on the same model. */
#include "bench.h"
#include "phantom.h"

enum { ESTIMATING, ASKING, RANDOM, BEAMS }; /* then a method for each layout of beams */
static const int beam_angles[] = {3, 4, 5, 6, 10, 12};
enum { METHODS = BEAMS + COUNT(beam_angles) };

static void scan_at_random(field body, bdc_study *study, rng *random) {
    for (int i = 0; i < PHANTOM_LINES; i++) {
        double x[2];
        for (int j = 0; j < 2; j++) x[j] = rng_uniform(random);
        bdc_probe line = phantom_line(rng_below(random, PHANTOM_ANGLES), PHANTOM_ANGLES);
        must(bdc_tell_probe(study, x, &line, field_read(body, x, &line, random)));
    }
}

/* At each angle, the beams are spread evenly over a width of 1 about the middle. */
static void scan_in_beams(field body, bdc_study *study, int angles, rng *random) {
    const int beams = PHANTOM_LINES / angles;
    for (int i = 0; i < PHANTOM_LINES; i++) {
        bdc_probe line = phantom_line(i % angles, angles);
        int beam = i / angles;
        double offset = (beam + 0.5) / beams - 0.5;
        double x[] = {0.5 - offset * sin(line.angle), 0.5 + offset * cos(line.angle)};
        must(bdc_tell_probe(study, x, &line, field_read(body, x, &line, random)));
    }
}

static double scan_error(int method, int seed, void *context) {
    bdc_probe lines[PHANTOM_ANGLES];
    for (int k = 0; k < PHANTOM_ANGLES; k++) lines[k] = phantom_line(k, PHANTOM_ANGLES);
    rng random = {(uint64_t)seed};
    phantom truth = phantom_draw(&random);
    const field body = {phantom_at, &truth};
    bdc_study *study;
    bdc_config config = unit_config(2, BDC_ESTIMATE, PHANTOM_LINES, seed);
    config.probes = lines, config.probe_count = PHANTOM_ANGLES;
    if (method == ASKING) config.goal = BDC_CUSTOM, config.question = density, config.answer_dim = PHANTOM_PIXELS;
    void *memory = must_init(&study, &config);
    (void)context;

    if (method < RANDOM) field_survey(body, study, PHANTOM_LINES, &random);
    if (method == RANDOM) scan_at_random(body, study, &random);
    if (method >= BEAMS) scan_in_beams(body, study, beam_angles[method - BEAMS], &random);
    double error = 1 - field_r2(body, field_estimate(study));
    free(memory);
    return error;
}

static void print_chosen(const settings *s, const char *label, const scores *errors, int method, int best_beams) {
    print_scores(s, label, errors->of[method]);
    print_at_most(s, "10% less than random lines", errors->of[method], 0.9, errors->of[RANDOM]);
    print_at_most(s, "no more than the best parallel beams", errors->of[method], 1, errors->of[best_beams]);
}

void bench_lines(const settings *s) {
    scores errors;
    int best = BEAMS;
    run_trials(s, METHODS, scan_error, NULL, &errors);
    print_scores(s, "1 - R2, random lines", errors.of[RANDOM]);
    for (int method = BEAMS; method < METHODS; method++) {
        char label[80];
        int angles = beam_angles[method - BEAMS];
        snprintf(label, sizeof label, "1 - R2, parallel beams, %d angles x %d offsets", angles, PHANTOM_LINES / angles);
        if (print_scores(s, label, errors.of[method]).mean < stats_average(errors.of[best], s->seeds).mean)
            best = method;
    }
    print_chosen(s, "1 - R2, BDC_ESTIMATE", &errors, ESTIMATING, best);
    print_chosen(s, "1 - R2, BDC_CUSTOM, asking for max(f, 0)", &errors, ASKING, best);
}
