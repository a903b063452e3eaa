/* The readings needed to match an antenna, whose two settings are tightly coupled. */
#include "examples/common/antenna.h"
#include "examples/common/jobs.h"
#include "examples/common/stats.h"
#include "options.h"
#include "search.h"
#ifdef WITH_NLOPT
#include "search_nlopt.h"
#endif

enum { QUALITY = 60, BUDGET = 100 };

static const problem matching = {.name = "antenna",
                                 .dim = 2,
                                 .budget = BUDGET,
                                 .noise = ANTENNA_NOISE,
                                 .even = {0, ANTENNA_TOP_CODE},
                                 .odd = {0, ANTENNA_TOP_CODE}};

typedef struct {
    void (*method)(trial *t);
    int first_seed;
    double *readings; /* for each seed; infinite where it failed */
} runs;

static double reflection_at(const void *loop, const double *codes) {
    return antenna_reflection(loop, codes[0], codes[1]);
}

static void match_one(int number, void *context) {
    const runs *r = context;
    trial t = trial_begin(&matching, r->first_seed + number);
    const antenna loop = antenna_make((uint64_t)t.seed, QUALITY);
    t.value = reflection_at;
    t.instance = &loop;
    t.step = 1;
    t.enough = ANTENNA_MATCHED;
    r->method(&t);
    r->readings[number] = t.regret < t.enough ? t.count : HUGE_VAL;
}

static void measure_method(const char *name, void (*method)(trial *t), seed_range seeds) {
    runs r = {method, seeds.first, must_allocate((size_t)seeds.count, sizeof(double))};
    int failures = 0;
    jobs_run(name, seeds.count, match_one, &r);
    for (int i = 0; i < seeds.count; i++) failures += r.readings[i] > BUDGET;
    printf("%-26s%9.1f%10d\n", name, stats_median(r.readings, seeds.count), failures);
    free(r.readings);
}

int main(int argc, char **argv) {
    const seed_range seeds = option_seeds(options_read(argc, argv, "bench-antenna [--seeds 40] [--first 0]"), "40");
    printf("\nThe antenna at Q = %d, %d seeds from %d: readings to a reflection under %g. A run fails after %d.\n",
           QUALITY, seeds.count, seeds.first, ANTENNA_MATCHED, BUDGET);
    printf("%35s%10s\n", "median", "failures");
    measure_method("bdc.h", search_with_defaults, seeds);
#ifdef WITH_NLOPT
    measure_method("Nelder-Mead with restarts", search_with_simplex, seeds);
#else
    puts("NLopt is not installed: skipped");
#endif
    return 0;
}
