/* Trials needed to find one of the best 5% of a laboratory's results. Usage: tables FOLDER SEEDS */
#include <string.h>
#include "examples/cli/table.h"
#include "examples/common/must.h"
#include "examples/common/stats.h"

enum { MOST_INPUTS = 8 };

static const struct {
    const char *name;
    bdc_goal goal;
} sources[] = {{"crossed_barrel", BDC_MAXIMIZE}, {"agnp", BDC_MINIMIZE},   {"p3ht", BDC_MAXIMIZE},
               {"perovskite", BDC_MINIMIZE},     {"autoam", BDC_MAXIMIZE}, {"fullerenes", BDC_MAXIMIZE}};
enum { SOURCES = sizeof sources / sizeof sources[0] };

/* The distinct inputs, each with the mean of its results, signed so that lower is better. */
typedef struct {
    bdc_real *inputs;
    double *losses;
    int count, dim;
} pool;

static int find_row(const pool *p, const bdc_real *x) {
    int row = 0;
    while (row < p->count && memcmp(p->inputs + (size_t)row * (size_t)p->dim, x, (size_t)p->dim * sizeof *x) != 0)
        row++;
    return row;
}

static double number_at(const table *t, int row, int column) {
    double value = 0;
    if (table_number(t, row, column, &value) != CELL_NUMBER) fail(table_cell(t, row, column), "not a number");
    return value;
}

static pool merge_rows(const table *t, bdc_goal goal) {
    pool p = {must_allocate((size_t)t->rows, MOST_INPUTS * sizeof(bdc_real)),
              must_allocate((size_t)t->rows, sizeof(double)), 0, t->columns - 1};
    int *repeats = must_allocate((size_t)t->rows, sizeof *repeats);
    if (p.dim > MOST_INPUTS) fail("table", "too many columns");
    for (int i = 0; i < t->rows; i++) {
        bdc_real *x = p.inputs + (size_t)p.count * (size_t)p.dim;
        for (int j = 0; j < p.dim; j++) x[j] = (bdc_real)number_at(t, i, j);
        int row = find_row(&p, x);
        double loss = number_at(t, i, p.dim) * (goal == BDC_MAXIMIZE ? -1 : 1);
        p.count += row == p.count;
        p.losses[row] += (loss - p.losses[row]) / ++repeats[row];
    }
    free(repeats);
    return p;
}

static int count_better(const pool *p, int row) {
    int better = 0;
    for (int i = 0; i < p->count; i++) better += p->losses[i] < p->losses[row];
    return better;
}

static int trials_needed(const pool *p, int good_rows, int seed) {
    bdc_axis axes[MOST_INPUTS] = {0};
    bdc_real x[MOST_INPUTS];
    for (int i = 0; i < p->count * p->dim; i++) {
        bdc_axis *axis = axes + i % p->dim;
        if (i < p->dim || p->inputs[i] < axis->lower) axis->lower = p->inputs[i];
        if (i < p->dim || p->inputs[i] > axis->upper) axis->upper = p->inputs[i];
    }
    bdc_config config = {.axes = axes,
                         .dim = p->dim,
                         .capacity = p->count,
                         .seed = (uint64_t)seed,
                         .candidates = p->inputs,
                         .candidate_count = p->count};
    bdc_study *study;
    void *memory = must_init(&study, &config);
    for (;;) {
        must(bdc_ask(study, x));
        int row = find_row(p, x), trials = bdc_count(study) + 1;
        if (count_better(p, row) < good_rows) return free(memory), trials;
        must(bdc_tell(study, x, (bdc_real)p->losses[row]));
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
    if (seeds < 1) fail("usage", "tables FOLDER SEEDS");
    printf("\nLaboratory tables, %d seeds: trials to a row in the best 5%%\n%22s%15s%8s%8s\n", seeds, "rows", "bdc.h",
           "random", "ratio");
    for (int k = 0; k < SOURCES; k++) {
        char path[4096];
        table t;
        snprintf(path, sizeof path, "%s/%s.csv", argv[1], sources[k].name);
        FILE *file = fopen(path, "rb");
        if (!file) return printf("%s is absent: skipped\n", path), 0;
        if (!table_read(&t, file, NULL)) fail(path, t.error);
        fclose(file);
        pool p = merge_rows(&t, sources[k].goal);
        logarithms += log(measure_table(sources[k].name, &p, seeds));
        table_free(&t), free(p.inputs), free(p.losses);
    }
    printf("%-45s%8.2f\n", "geometric mean", exp(logarithms / SOURCES));
    return 0;
}
