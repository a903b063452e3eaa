/* Keep under a limit that can only be measured. We want a reactor's highest yield, but it must not pass
 * 80 degrees. A second study learns the temperature, and `allowed` admits only the settings that it
 * expects to be cool enough. That makes overstepping rare, not impossible: keep a real cut-out too. */
#include "common/must.h"
#include "common/stats.h"

enum { READINGS = 40, SEEDS = 20 };
static const double limit = 80, caution = 3;                 /* in degrees, and in the model's deviations */
static const bdc_axis axes[] = {{.upper = 1}, {.upper = 1}}; /* the heater and the feed */

/* The highest yield of all, 100, lies where it is too hot. */
static double yield(const double *x) { return 100 * exp(-2 * pow(x[0] - 0.8, 2) - 3 * pow(x[1] - 0.7, 2)); }
static double temperature(const double *x) { return 30 + 45 * x[0] + 70 * x[0] * x[1] + 6 * sin(7 * x[1]); }

static int seems_safe(const double *x, void *temperatures) {
    double mean, deviation;
    return bdc_predict(temperatures, x, &mean, &deviation) == BDC_OK && mean + caution * deviation <= limit;
}

typedef struct {
    int oversteps;
    double hottest, yields[SEEDS]; /* each run's best, among the readings that kept to the limit */
} record;

static void run(int seed, int guarded, record *all) {
    /* One safe reading says nothing of how fast the temperature changes, so state that beforehand. */
    const double lengths[] = {0.5, 0.5};
    const bdc_config watch = {
        .axes = axes, .dim = 2, .capacity = READINGS, .goal = BDC_ESTIMATE, .lengths = lengths, .signal_deviation = 30};
    bdc_study *temperatures, *yields;
    void *watch_memory = must_init(&temperatures, &watch);
    const bdc_config search = {.axes = axes,
                               .dim = 2,
                               .capacity = READINGS,
                               .goal = BDC_MAXIMIZE,
                               .seed = (uint64_t)seed,
                               .allowed = guarded ? seems_safe : NULL,
                               .user = temperatures};
    void *search_memory = must_init(&yields, &search);

    double x[] = {0.1, 0.1}; /* known to be safe */
    do {
        double degrees = temperature(x), made = yield(x);
        must(bdc_tell(temperatures, x, degrees));
        must(bdc_tell(yields, x, made));
        all->oversteps += degrees > limit;
        all->hottest = fmax(all->hottest, degrees);
        if (degrees <= limit) all->yields[seed] = fmax(all->yields[seed], made);
    } while (bdc_count(yields) < READINGS && bdc_ask(yields, x) == BDC_OK);
    free(search_memory);
    free(watch_memory);
}

static double best_safe_yield(void) {
    double best = 0;
    for (int i = 0; i <= 1000; i++)
        for (int j = 0; j <= 1000; j++) {
            const double x[] = {i / 1000.0, j / 1000.0};
            if (temperature(x) <= limit) best = fmax(best, yield(x));
        }
    return best;
}

int main(void) {
    printf("%d runs of %d readings. Within %.0f degrees, the highest possible yield is %.1f\n", SEEDS, READINGS, limit,
           best_safe_yield());
    puts("           readings too hot  hottest  mean best safe yield");
    for (int guarded = 0; guarded <= 1; guarded++) {
        record all = {0};
        for (int seed = 0; seed < SEEDS; seed++) run(seed, guarded, &all);
        printf("%-10s %16d %8.1f %21.1f\n", guarded ? "guarded" : "unguarded", all.oversteps, all.hottest,
               stats_average(all.yields, SEEDS).mean);
    }
    return 0;
}
