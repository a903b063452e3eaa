/* bdc next: the rows to try. */
#include "doubts.h"
#include "prediction.h"
#include "rules.h"
#include <stdlib.h>
#include <string.h>

typedef struct {
    double *x;
    int *rows, count;
} pool_choice;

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
            const axis *a = e->axes + j;
            const int is_open =
                a->pool_column < 0 || (a->is_context && !*table_cell(&e->pool->table, row, a->pool_column));
            x[j] = is_open ? axis_at_share(a, 0) : axis_read(a, e->pool, row, a->pool_column);
            fits &= axis_offers(a, x[j]);
        }
        fits = fits && rules_roughly_hold(e, x);
        outside += !fits;
        if (fits && (e->options->noisy || !bsearch(&key, tried, (size_t)e->count, sizeof key, compare_places)))
            pool.rows[pool.count++] = row;
    }
    if (outside > 0)
        note("%s: left out %d of %d rows, which are not on the axes%s", e->pool->path, outside, rows,
             e->rule_count > 0 ? " or break a limit" : "");
    if (pool.count == 0) die("%s has no row left to try", e->pool->path);
    return pool;
}

/* A chosen row brings along whatever else the two files share, such as a sample's name. */
static void copy_from_pool(const experiment *e, const pool_choice *pool, const double *x, const char **cells) {
    const table *runs = &e->sheet->table, *from = &e->pool->table;
    int i = 0;
    while (i + 1 < pool->count && memcmp(pool->x + (size_t)i * (size_t)e->dim, x, (size_t)e->dim * sizeof *x) != 0) i++;
    for (int j = 0; j < e->column_count && runs->has_header && from->has_header; j++) {
        const int shared = *runs->column[j].name ? table_find(from, runs->column[j].name) : TABLE_ABSENT;
        const column_use *use = e->columns + j;
        const int is_measured =
            use->role == ROLE_RESULT || use->role == ROLE_OTHER_RESULT || use->kind == COLUMN_PREDICTIONS;
        if (!is_measured && !*cells[j] && shared >= 0) cells[j] = table_cell(from, pool->rows[i], shared);
    }
}

/* Under `>> runs.csv` the rows must join those in the file. Otherwise they are a table of their own. */
static csv_dialect begin_output(const experiment *e, int was_empty) {
    const table *t = &e->sheet->table;
    const int appending = are_same_file("-", e->options->file);
    const csv_dialect dialect = appending ? t->dialect : sheet_printed_dialect(e->sheet);
    if (appending && !t->ends_line) csv_end_line(stdout, &dialect);
    if (appending && !was_empty) return dialect;
    if (e->options->predicts) add_prediction_columns(e);
    sheet_write_header(e->sheet, stdout, &dialect);
    return dialect;
}

static int has_lookup(const experiment *e) {
    for (int j = 0; j < e->column_count; j++)
        if (e->columns[j].role == ROLE_DERIVED && e->columns[j].leader >= 0) return 1;
    return 0;
}

/* Gives how many were to be had. */
static int suggest(search *s, double *rows) {
    const experiment *e = s->experiment;
    const int wanted = e->options->count;
    int count = 0;
    if (!e->pool && !is_survey(e->options)) s->batch = batch_open(e, wanted);
    while (count < wanted && search_next(s, rows + count * e->dim)) count++;
    return count;
}

/* A column that is looked up may leave nothing untried, where the sheet's own ranges would. Repeats are then the
 * advice. */
static search *open_for_repeats(experiment *e) {
    options *noisy = NEW(options, 1);
    *noisy = *e->options;
    noisy->noisy = 1;
    e->options = noisy;
    note("every row that keeps the columns paired has been tried, so these are repeats");
    return search_open(e, noisy->count, NULL, 0);
}

static void check_count(const experiment *e, int count) {
    const int wanted = e->options->count;
    if (count == 0 && e->options->cautious)
        die("no untried row is very likely to keep the limits: fill in the pending rows, or leave out --cautious");
    if (count == 0) die("every row that the axes allow has been tried: widen them with --axis, or give --noisy");
    if (count < wanted)
        note("only %d of the %d rows asked for are %s", count, wanted,
             e->options->cautious ? "safe enough to try" : "left to try");
}

int run_next(const options *o) {
    sheet *runs = sheet_open(o->file, o->results->name, o), *from = NULL;
    const int was_empty = runs->table.columns == 0;
    if (o->pool)
        from = sheet_open(o->pool, o->axes.count > 0 && o->givens.count == 0 ? axis_parse(o->axes.items[0]).name : NULL,
                          o);
    experiment *e = experiment_open(o, runs, from);
    experiment_read_rows(e);
    pool_choice pool = from ? read_pool(e) : (pool_choice){NULL, NULL, 0};
    search *s = search_open(e, o->count, pool.x, pool.count);
    double *rows = NEW(double, o->count * e->dim);
    int count = suggest(s, rows);
    if (count == 0 && has_lookup(e) && !from && !o->exact && !o->cautious) {
        s = open_for_repeats(e);
        count = suggest(s, rows);
    }
    check_count(e, count);
    warn_of_broken_patterns(e, rows, count);
    const csv_dialect dialect = begin_output(e, was_empty);
    if (o->predicts) search_drop_pending(s);
    for (const double *x = rows; x < rows + count * e->dim; x += e->dim) {
        const char **cells = experiment_cells(e, x);
        if (from) copy_from_pool(e, &pool, x, cells);
        csv_write(stdout, &dialect, cells, o->predicts ? add_predictions(s, x, cells) : runs->table.columns);
    }
    return 0;
}
