#include "experiment.h"
#include "infer.h"
#include "number.h"
#include <math.h>
#include <string.h>

/* An empty file takes the axes' names, or else the pool's. */
static void start_sheet(experiment *e) {
    const table *pool = e->pool ? &e->pool->table : NULL;
    const char **names = NEW(const char *, (pool ? pool->columns : 0) + e->dim + 1);
    int count = 0;
    for (int j = 0; j < e->dim; j++) names[count++] = e->axes[j].name;
    for (int j = 0; pool && e->dim == 0 && j < pool->columns; j++)
        if (j != table_find(pool, e->options->result)) names[count++] = pool->column[j].name;
    if (count == 0) die("%s is empty: give each --axis and its range", e->sheet->path);
    names[count++] = e->options->result;
    sheet_start(e->sheet, names, count);
}

static int names_every_column(const experiment *e) {
    int numbered = number_is(e->options->result);
    for (int j = 0; j < e->dim; j++) numbered |= number_is(e->axes[j].name);
    return !e->sheet->table.has_header && !numbered && e->dim > 0 && e->dim + 1 == e->sheet->table.columns;
}

static void find_named_columns(experiment *e) {
    const int in_order = names_every_column(e);
    if (in_order)
        note("%s has no header: its columns are read as the axes in order, then %s", e->sheet->path,
             e->options->result);
    e->result = in_order ? e->dim : sheet_column(e->sheet, e->options->result);
    for (int j = 0; j < e->dim; j++) {
        axis *a = e->axes + j;
        a->column = in_order ? j : sheet_column(e->sheet, a->name);
        if (a->column == e->result) misuse("%s cannot be both an axis and the result", a->name);
        for (int k = 0; k < j; k++)
            if (e->axes[k].column == a->column) misuse("axis %s is given twice", a->name);
    }
}

/* By name if both files have names. Otherwise by place, where the pool may lack the result. */
static int find_in_pool(const experiment *e, int column) {
    const table *runs = &e->sheet->table, *pool = &e->pool->table;
    if (pool->has_header && runs->has_header) return table_find(pool, runs->column[column].name);
    if (pool->columns == runs->columns) return column;
    if (pool->columns == runs->columns - 1) return column - (column > e->result);
    for (int j = 0; j < e->dim && pool->columns == e->options->axes.count; j++)
        if (e->axes[j].column == column) return j;
    return TABLE_ABSENT;
}

static void place_in_pool(const experiment *e, axis *a) {
    a->pool_column = e->pool ? find_in_pool(e, a->column) : TABLE_ABSENT;
    if (e->pool && a->pool_column < 0) die("%s needs one column for %s", e->pool->path, a->name);
}

static void infer_axis(experiment *e, int column) {
    axis a = {.name = sheet_name(e->sheet, column), .column = column};
    const int in_pool = e->pool ? find_in_pool(e, column) : TABLE_ABSENT;
    column_role role = infer_role(e->sheet, column);
    if (in_pool >= 0 && e->pool->table.rows > e->sheet->table.rows) role = infer_role(e->pool, in_pool);
    if (!is_setting(role, a.name)) return;
    if (e->sheet->table.has_header &&
        table_find(&e->sheet->table, e->sheet->table.column[column].name) == TABLE_AMBIGUOUS)
        sheet_column(e->sheet, a.name);
    place_in_pool(e, &a);
    infer_range(&a, e->sheet, e->pool);
    if (a.range.lower == a.range.upper) {
        e->constants[column] = axis_cell(&a, e->sheet, a.range.lower);
        note("kept %s at %s, its only value", a.name, one_line(e->constants[column]));
        return;
    }
    if (e->dim == BDC_MAX_AXES) die("%s: the limit is %d axes; choose some with --axis", e->sheet->path, BDC_MAX_AXES);
    e->axes[e->dim++] = a;
}

experiment *experiment_open(const options *o, sheet *s, sheet *pool) {
    experiment *e = NEW(experiment, 1);
    e->options = o, e->sheet = s, e->pool = pool, e->dim = o->axes.count;
    for (int j = 0; j < e->dim; j++) e->axes[j] = axis_parse(o->axes.items[j]);
    if (s->table.columns == 0) start_sheet(e);
    e->constants = NEW(const char *, s->table.columns);
    find_named_columns(e);
    for (axis *a = e->axes; a < e->axes + e->dim; a++) {
        place_in_pool(e, a);
        if (!a->is_given) infer_range(a, s, pool);
    }
    for (int j = 0; o->axes.count == 0 && j < s->table.columns; j++)
        if (!sheet_ignores(s, &o->ignored, j) && j != e->result) infer_axis(e, j);
    if (e->dim == 0) die("%s has no column that varies, to infer an axis from: give --axis NAME=LOW:HIGH", s->path);
    for (const axis *a = e->axes; a < e->axes + e->dim; a++)
        if (!a->is_given) note("inferred %s", axis_describe(a));
    return e;
}

/* Whether the row has nothing in it but notes. */
static int is_vacant(const experiment *e, int row) {
    int filled = *table_cell(&e->sheet->table, row, e->result) != 0;
    for (int j = 0; j < e->dim; j++) filled |= *table_cell(&e->sheet->table, row, e->axes[j].column) != 0;
    return !filled;
}

void experiment_read_rows(experiment *e) {
    const sheet *s = e->sheet;
    double *x = NEW(double, (size_t)s->table.rows *(size_t)e->dim);
    e->readings = NEW(reading, s->table.rows);
    for (int row = 0; row < s->table.rows; row++, x += e->dim) {
        reading r = {.x = x, .row = row, .dim = e->dim};
        if (is_vacant(e, row)) continue;
        for (int j = 0; j < e->dim; j++) {
            x[j] = axis_read(e->axes + j, s, row, e->axes[j].column);
            if (!isfinite(x[j]))
                sheet_refuse(s, row, e->axes[j].column, formatted("is not among %s", axis_describe(e->axes + j)));
        }
        const cell_kind kind = sheet_number(s, row, e->result, &r.y);
        if (kind == CELL_TEXT)
            sheet_refuse(s, row, e->result,
                         "is not a number like the others: leave it empty if it is pending, or write \"failed\"");
        r.state = kind == CELL_NUMBER  ? BDC_READING_DONE
                  : kind == CELL_EMPTY ? BDC_READING_PENDING
                                       : BDC_READING_FAILED;
        e->readings[e->count++] = r;
    }
}

const char **experiment_cells(const experiment *e, const double *x) {
    const char **cells = NEW(const char *, e->sheet->table.columns);
    for (int j = 0; j < e->sheet->table.columns; j++) cells[j] = e->constants[j] ? e->constants[j] : "";
    for (int j = 0; j < e->dim; j++) cells[e->axes[j].column] = axis_cell(e->axes + j, e->sheet, x[j]);
    return cells;
}

int compare_places(const void *a, const void *b) {
    const reading *p = a, *q = b;
    for (int j = 0; j < p->dim; j++)
        if (p->x[j] != q->x[j]) return p->x[j] < q->x[j] ? -1 : 1;
    return 0;
}
