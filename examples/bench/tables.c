/* Trials needed to find one of the best 5% of a laboratory's results. Usage: tables FOLDER SEEDS */
#include "examples/common/stats.h"
#include "pool.h"

static int count_better(const pool *p, int row) {
    int better = 0;
    for (int i = 0; i < p->count; i++) better += p->losses[i][0] < p->losses[row][0];
    return better;
}

static int trials_needed(const pool *p, int good_rows, int seed) {
    const bdc_config config = pool_config(p, p->count, seed);
    bdc_study *study;
    void *memory = must_init(&study, &config);
    for (;;) {
        int row = pool_ask(p, study), trials = bdc_count(study) + 1;
        if (count_better(p, row) < good_rows) return free(memory), trials;
        must(bdc_tell(study, pool_inputs(p, row), (bdc_real)p->losses[row][0]));
    }
}

/* Prints a table's line, and returns our trials over random choice's. */
static double measure_table(const char *name, const pool *p, int seeds) {
    double *trials = must_allocate((size_t)seeds, sizeof *trials);
    int good_rows = (p->count + 19) / 20;
    for (int seed = 0; seed < seeds; seed++) trials[seed] = trials_needed(p, good_rows, seed);
    average ours = stats_average(trials, seeds);
    double chance = (p->count + 1.0) / (good_rows + 1);
    printf("%-16s%6d%8.1f +- %.1f%8.1f%8.2f\n", name, p->count, ours.mean, ours.error, chance, ours.mean / chance);
    free(trials);
    return ours.mean / chance;
}

int main(int argc, char **argv) {
    int seeds = argc == 3 ? (int)strtol(argv[2], NULL, 10) : 0;
    double logarithms = 0;
    int measured = 0;
    if (seeds < 1) fail("usage", "tables FOLDER SEEDS");
    printf("\nLaboratory tables, %d seeds: trials to a row in the best 5%%\n%22s%15s%8s%8s\n", seeds, "rows", "bdc.h",
           "random", "ratio");
    for (const pool_source *source = pool_sources; source < pool_sources + POOL_SOURCES; source++) {
        pool p;
        if (source->results > 1) continue;
        if (!pool_load(&p, argv[1], source)) return 0;
        logarithms += log(measure_table(source->name, &p, seeds));
        measured++;
        pool_free(&p);
    }
    printf("%-45s%8.2f\n", "geometric mean", exp(logarithms / measured));
    return 0;
}
