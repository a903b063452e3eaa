/* bdc next: the rows to try. */
#include "number.h"
#include "search.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    double *x;
    int *rows, count;
} pool_choice;

static int is_on_axis(const bdc_axis *range, double x) {
    const double steps = range->step > 0 ? (x - range->lower) / range->step : 0;
    return x >= range->lower && x <= range->upper && fabs(steps - round(steps)) < 1e-9;
}

/* The pool's rows that lie on the axes and, unless results are noisy, have not been tried. */
static pool_choice read_pool(const experiment *e) {
    const int rows = e->pool->table.rows;
    pool_choice pool = {NEW(double, (size_t)rows *(size_t)e->dim), NEW(int, rows), 0};
    reading *tried = memcpy(NEW(reading, e->count), e->readings, (size_t)e->count * sizeof *tried);
    int outside = 0;
    qsort(tried, (size_t)e->count, sizeof *tried, compare_places);
    for (int row = 0; row < rows; row++) {
        double *x = pool.x + (size_t)pool.count * (size_t)e->dim;
        const reading key = {.x = x, .dim = e->dim};
        int fits = 1;
        for (int j = 0; j < e->dim; j++) {
            x[j] = axis_read(e->axes + j, e->pool, row, e->axes[j].pool_column);
            fits &= is_on_axis(&e->axes[j].range, x[j]);
        }
        outside += !fits;
        if (fits && (e->options->noisy || !bsearch(&key, tried, (size_t)e->count, sizeof key, compare_places)))
            pool.rows[pool.count++] = row;
    }
    if (outside > 0) note("%s: left out %d of %d rows, which are not on the axes", e->pool->path, outside, rows);
    if (pool.count == 0) die("%s has no row left to try", e->pool->path);
    return pool;
}

/* A chosen row brings along whatever else the two files share, such as a sample's name. */
static void copy_from_pool(const experiment *e, const pool_choice *pool, const double *x, const char **cells) {
    const table *runs = &e->sheet->table, *from = &e->pool->table;
    int i = 0;
    while (i + 1 < pool->count && memcmp(pool->x + (size_t)i * (size_t)e->dim, x, (size_t)e->dim * sizeof *x) != 0) i++;
    for (int j = 0; j < runs->columns && runs->has_header && from->has_header; j++) {
        const int shared = *runs->column[j].name ? table_find(from, runs->column[j].name) : TABLE_ABSENT;
        if (j != e->result && !*cells[j] && shared >= 0) cells[j] = table_cell(from, pool->rows[i], shared);
    }
}

/* The shares of a mixture add up to a constant, which a search over a box knows nothing of. */
static void warn_of_mixture(const experiment *e) {
    double least = HUGE_VAL, most = -HUGE_VAL, widest = 0;
    for (const reading *r = e->readings; r < e->readings + e->count; r++) {
        double sum = 0;
        for (int j = 0; j < e->dim; j++) sum += r->x[j], widest = fmax(widest, fabs(r->x[j] - e->readings->x[j]));
        least = fmin(least, sum), most = fmax(most, sum);
    }
    if (e->count > e->dim + 4 && most - least < widest / 20)
        note("the axes add up to about %g in every row, but will not in these: list the mixtures with --from",
             number_round(most, 2));
}

/* Under `>> runs.csv` the rows must join those in the file. Otherwise they are a table of their own. */
static csv_dialect begin_output(const experiment *e, int was_empty) {
    const table *t = &e->sheet->table;
    const int appending = are_same_file("-", e->options->file);
    const csv_dialect dialect = appending ? t->dialect : sheet_printed_dialect(e->sheet);
    if (appending && !t->ends_line) csv_end_line(stdout, &dialect);
    if (!appending || was_empty) sheet_write_header(e->sheet, stdout, &dialect);
    return dialect;
}

int run_next(const options *o) {
    sheet *runs = sheet_open(o->file, o->result, o->decimal), *from = NULL;
    const int was_empty = runs->table.columns == 0;
    if (o->pool) from = sheet_open(o->pool, o->axes.count > 0 ? axis_parse(o->axes.items[0]).name : NULL, o->decimal);
    experiment *e = experiment_open(o, runs, from);
    experiment_read_rows(e);
    const pool_choice pool = from ? read_pool(e) : (pool_choice){NULL, NULL, 0};
    if (!from) warn_of_mixture(e);
    search *s = search_open(e, o->count, pool.x, pool.count);
    double x[BDC_MAX_AXES];
    if (!search_next(s, x))
        die("every row that the axes allow has been tried: widen them with --axis, or give --noisy");
    const csv_dialect dialect = begin_output(e, was_empty);
    int printed = 0;
    do {
        const char **cells = experiment_cells(e, x);
        if (from) copy_from_pool(e, &pool, x, cells);
        csv_write(stdout, &dialect, cells, runs->table.columns);
    } while (++printed < o->count && search_next(s, x));
    if (printed < o->count) note("only %d of the %d rows asked for are left to try", printed, o->count);
    return 0;
}
