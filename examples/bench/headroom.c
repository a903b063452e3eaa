/* Whether bdc_headroom stays believable on tables of laboratory results. */
#include "examples/common/stats.h"
#include "options.h"
#include "pool.h"

enum { TRIALS = 60, CHECK_EVERY = 5, CHECKS = TRIALS / CHECK_EVERY };
/* More headroom than this many times the range of the readings is not believable. */
static const double believable = 2;

/* Searches for a table's first result. Writes each check's headroom over the range of the readings so far, and returns
 * how many it wrote: while all readings are equal, there is no range. */
static int check_run(const pool *p, int seed, double *ratios) {
    const bdc_config config = pool_config(p, TRIALS, seed);
    bdc_study *study;
    void *memory = must_init(&study, &config);
    double lowest = HUGE_VAL;
    double highest = -HUGE_VAL;
    int checks = 0;
    for (int trials = 1; trials <= TRIALS; trials++) {
        const int row = pool_ask(p, study);
        bdc_real gain;
        must(bdc_tell(study, pool_inputs(p, row), p->losses[row][0]));
        lowest = fmin(lowest, p->losses[row][0]);
        highest = fmax(highest, p->losses[row][0]);
        if (trials % CHECK_EVERY != 0 || highest == lowest) continue;
        must(bdc_headroom(study, &gain));
        ratios[checks++] = gain / (highest - lowest);
    }
    free(memory);
    return checks;
}

static void measure_table(const char *name, const pool *p, seed_range seeds) {
    double *ratios = must_allocate((size_t)seeds.count, CHECKS * sizeof *ratios);
    int checks = 0;
    int over = 0;
    for (int i = 0; i < seeds.count; i++) checks += check_run(p, seeds.first + i, ratios + checks);
    if (checks == 0) fail(name, "all its results are equal");
    for (int i = 0; i < checks; i++) over += ratios[i] > believable;
    const double median = stats_median(ratios, checks);
    printf("%-18s%9.2f%9.2f%9d of %d\n", name, median, ratios[checks - 1], over, checks);
    free(ratios);
}

int main(int argc, char **argv) {
    const options given = options_read(argc, argv, "bench-headroom [--tables FOLDER] [--seeds 10] [--first 0]");
    const seed_range seeds = option_seeds(given, "10");
    printf(
        "\nLaboratory tables, %d seeds from %d: headroom over the range of the readings, after every %d of %d trials\n",
        seeds.count, seeds.first, CHECK_EVERY, TRIALS);
    printf("%27s%9s   checks over %g\n", "median", "worst", believable);
    for (const pool_source *source = pool_sources; source < pool_sources + POOL_SOURCES; source++) {
        pool p;
        if (!pool_load(&p, option_text(given, "--tables", "."), source)) continue;
        measure_table(source->name, &p, seeds);
        pool_free(&p);
    }
    return 0;
}
