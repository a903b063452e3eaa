#include "formulas.h"
#include <string.h>

/* The greatest variance is sought among this many random settings. */
enum { MOST_AXES = 6, SETTINGS_TRIED = 96 };

const char *method_name(int method, const char *by_hand) {
    static const char *const names[] = {"the library", "random settings", "the setting of greatest predicted variance"};
    return method < BY_HAND ? names[method] : by_hand;
}

rng stream_of(int seed, int stream) {
    rng random = {(uint64_t)seed * 1000003 + (uint64_t)stream * 7919};
    rng_bits(&random);
    return random;
}

static void random_setting(const bdc_config *config, rng *random, double *x) {
    for (int j = 0; j < config->dim; j++) {
        const bdc_axis *axis = config->axes + j;
        const double range = axis->upper - axis->lower;
        x[j] = axis->lower + (axis->step > 0 ? axis->step * rng_below(random, (int)lround(range / axis->step) + 1)
                                             : range * rng_uniform(random));
    }
}

/* There is no prediction before the first reading, which is then random. */
static void most_uncertain_setting(bdc_study *study, const bdc_config *config, rng *random, double *x) {
    double greatest = -1;
    random_setting(config, random, x);
    for (int k = 0; k < SETTINGS_TRIED && bdc_count(study) > 0; k++) {
        double tried[MOST_AXES], deviation = 0;
        random_setting(config, random, tried);
        must(bdc_predict(study, tried, NULL, &deviation));
        if (deviation <= greatest) continue;
        greatest = deviation;
        memcpy(x, tried, (size_t)config->dim * sizeof *x);
    }
}

estimate estimate_unknowns(bdc_config config, int method, int seed, instrument *measure, void *unit) {
    rng random = stream_of(seed, SETTINGS_STREAM);
    estimate found = {{0}, {0}, 0};
    bdc_study *study;
    config.goal = BDC_ESTIMATE;
    config.seed = (uint64_t)seed;
    void *memory = must_init(&study, &config);
    for (int i = 0; i < config.capacity; i++) {
        double x[MOST_AXES] = {0};
        switch (method) {
        case LIBRARY: must(bdc_ask(study, x)); break;
        case RANDOM_SETTINGS: random_setting(&config, &random, x); break;
        case GREATEST_VARIANCE: most_uncertain_setting(study, &config, &random, x); break;
        default: x[0] = config.axes->lower + (config.axes->upper - config.axes->lower) * (i + 0.5) / config.capacity;
        }
        must(bdc_tell(study, x, measure(unit, x)));
    }
    must(bdc_parameters(study, found.means, found.deviations, &found.misfit));
    free(memory);
    return found;
}

double percent_over(const settings *s, const double *values, double limit) {
    int count = 0;
    for (int i = 0; i < s->seeds; i++) count += values[i] > limit;
    return 100.0 * count / s->seeds;
}

void print_figure(const settings *s, const char *label, const double *values, double specification) {
    const average median = median_of(s, values);
    printf("  %-46s %7.2f +- %-5.2f %5.1f%% over %g\n", label, median.mean, median.error,
           percent_over(s, values, specification), specification);
}

void print_figures(const settings *s, const scores *figures, const char *by_hand, double specification) {
    for (int method = 0; method < METHODS; method++)
        print_figure(s, method_name(method, by_hand), figures->of[method], specification);
}
