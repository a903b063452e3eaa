/* Tables of laboratory results, as pools of candidates. Link with the command's table reader. */
#ifndef BENCH_POOL_H
#define BENCH_POOL_H
#include <string.h>
#include "examples/cli/table.h"
#include "examples/common/must.h"

enum { POOL_MOST_INPUTS = 8, POOL_MOST_RESULTS = 2 };

/* The results are a table's last columns, and the inputs come just before them. */
typedef struct {
    const char *name;
    int inputs, results;
    bdc_goal goals[POOL_MOST_RESULTS];
} pool_source;

static const pool_source pool_sources[] = {
    {"crossed_barrel", 4, 1, {BDC_MAXIMIZE}},
    {"agnp", 5, 1, {BDC_MINIMIZE}},
    {"p3ht", 5, 1, {BDC_MAXIMIZE}},
    {"perovskite", 3, 1, {BDC_MINIMIZE}},
    {"autoam", 4, 1, {BDC_MAXIMIZE}},
    {"fullerenes", 3, 1, {BDC_MAXIMIZE}},
    {"arylation", 5, 2, {BDC_MAXIMIZE, BDC_MINIMIZE}},
    {"suzuki", 4, 2, {BDC_MAXIMIZE, BDC_MAXIMIZE}},
};
enum { POOL_SOURCES = sizeof pool_sources / sizeof pool_sources[0] };

/* The distinct inputs, each with the means of its results, signed so that lower is better. */
typedef struct {
    bdc_axis axes[POOL_MOST_INPUTS];
    bdc_real *inputs;
    double (*losses)[POOL_MOST_RESULTS];
    int count, dim;
} pool;

static inline bdc_real *pool_inputs(const pool *p, int row) { return p->inputs + (size_t)row * (size_t)p->dim; }

/* The row with these inputs, or `count` if there is none. */
static inline int pool_find(const pool *p, const bdc_real *x) {
    int row = 0;
    while (row < p->count && memcmp(pool_inputs(p, row), x, (size_t)p->dim * sizeof *x) != 0) row++;
    return row;
}

static inline double pool_number(const table *t, int row, int column) {
    double value = 0;
    if (table_number(t, row, column, &value) != CELL_NUMBER) fail(table_cell(t, row, column), "not a number");
    return value;
}

/* Reads a column into one axis of every row. Words become categories, numbered as they first appear. */
static inline void pool_read_axis(pool *p, const table *t, int column, int j) {
    bdc_axis *axis = p->axes + j;
    double first = 0;
    if (table_number(t, 0, column, &first) != CELL_NUMBER) axis->scale = BDC_SCALE_CATEGORY;
    for (int i = 0; i < t->rows; i++) {
        bdc_real *value = pool_inputs(p, i) + j;
        if (axis->scale == BDC_SCALE_CATEGORY) {
            int same = 0;
            while (strcmp(table_cell(t, same, column), table_cell(t, i, column)) != 0) same++;
            *value = i == 0 ? 0 : same < i ? pool_inputs(p, same)[j] : axis->upper + 1;
        } else {
            *value = (bdc_real)pool_number(t, i, column);
        }
        if (i == 0 || *value < axis->lower) axis->lower = *value;
        if (i == 0 || *value > axis->upper) axis->upper = *value;
    }
}

static inline pool pool_from_table(const table *t, const pool_source *source) {
    const int first_result = t->columns - source->results;
    if (first_result < source->inputs || t->rows < 1) fail(source->name, "too few columns or rows");
    pool p = {.dim = source->inputs};
    p.inputs = must_allocate((size_t)t->rows, (size_t)p.dim * sizeof *p.inputs);
    p.losses = must_allocate((size_t)t->rows, sizeof *p.losses);
    int *repeats = must_allocate((size_t)t->rows, sizeof *repeats);
    for (int j = 0; j < p.dim; j++) pool_read_axis(&p, t, first_result - p.dim + j, j);
    for (int i = 0; i < t->rows; i++) {
        const int row = pool_find(&p, pool_inputs(&p, i));
        if (row == p.count) memmove(pool_inputs(&p, p.count++), pool_inputs(&p, i), (size_t)p.dim * sizeof *p.inputs);
        repeats[row]++;
        for (int k = 0; k < source->results; k++) {
            const double loss = pool_number(t, i, first_result + k) * (source->goals[k] == BDC_MAXIMIZE ? -1 : 1);
            p.losses[row][k] += (loss - p.losses[row][k]) / repeats[row];
        }
    }
    free(repeats);
    return p;
}

/* Gives 0, and says so, if the table is not in the folder. */
static inline int pool_load(pool *p, const char *folder, const pool_source *source) {
    char path[4096];
    table t;
    snprintf(path, sizeof path, "%s/%s.csv", folder, source->name);
    FILE *file = fopen(path, "rb");
    if (!file) {
        printf("%s is absent: skipped\n", path);
        return 0;
    }
    if (!table_read(&t, file, NULL)) fail(path, t.error);
    fclose(file);
    *p = pool_from_table(&t, source);
    table_free(&t);
    return 1;
}

static inline void pool_free(pool *p) {
    free(p->inputs);
    free(p->losses);
}

static inline bdc_config pool_config(const pool *p, int capacity, int seed) {
    return (bdc_config){.axes = p->axes,
                        .dim = p->dim,
                        .capacity = capacity,
                        .seed = (uint64_t)seed,
                        .candidates = p->inputs,
                        .candidate_count = p->count};
}

/* The row that a study asks for. */
static inline int pool_ask(const pool *p, bdc_study *study) {
    bdc_real x[POOL_MOST_INPUTS];
    must(bdc_ask(study, x));
    const int row = pool_find(p, x);
    if (row == p->count) fail("bdc_ask", "it gave a point that is not a candidate");
    return row;
}

#endif
