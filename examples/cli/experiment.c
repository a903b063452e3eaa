#include "experiment.h"
#include "derived.h"
#include "doubts.h"
#include "explain.h"
#include "flags.h"
#include "front.h"
#include "gaps.h"
#include "limit.h"
#include "number.h"
#include "patterns.h"
#include "results.h"
#include "roles.h"
#include "rules.h"
#include <math.h>

/* An empty file takes the axes' names, or else the pool's. */
static void start_sheet(experiment *e) {
    const options *o = e->options;
    const table *pool = e->pool && o->infers ? &e->pool->table : NULL;
    if (e->dim == 0 && (!pool || pool->columns == 0))
        die("%s is empty: give each --axis and its range", e->sheet->path);
    for (int j = 0; !pool && j < e->dim; j++) sheet_add_column(e->sheet, e->axes[j].name);
    for (int j = 0; pool && j < pool->columns; j++) sheet_add_column(e->sheet, pool->column[j].name);
    for (int j = 0; pool && j < e->dim; j++)
        if (table_find(pool, e->axes[j].name) < 0 && e->axes[j].is_context) sheet_add_column(e->sheet, e->axes[j].name);
    add_derived_columns(e);
    for (int k = 0; k < o->result_count; k++)
        if ((!pool || table_find(pool, o->results[k].name) < 0) && o->results[k].source != FROM_SETTING)
            sheet_add_column(e->sheet, o->results[k].name);
    add_limited_columns(e);
}

static int names_every_column(const experiment *e) {
    int numbered = number_is(e->options->results->name);
    for (int j = 0; j < e->dim; j++) numbered |= number_is(e->axes[j].name);
    for (int k = 0; k < e->options->result_count; k++) numbered |= e->options->results[k].source == FROM_SETTING;
    return !e->sheet->table.has_header && !numbered && e->dim > 0 &&
           e->dim + e->options->result_count == e->column_count;
}

result_column *experiment_add_result(experiment *e, const request *r, int column) {
    if (e->result_count == MAX_RESULTS) misuse("the limit is %d results", MAX_RESULTS);
    if (e->columns[column].role == ROLE_RESULT) misuse("%s is given two goals", sheet_name(e->sheet, column));
    if (r->source != FROM_SETTING) e->columns[column].role = ROLE_RESULT;
    e->results[e->result_count] = (result_column){r, column, 0, -HUGE_VAL, HUGE_VAL, -HUGE_VAL, HUGE_VAL, 0};
    return e->results + e->result_count++;
}

static void find_named_columns(experiment *e) {
    const options *o = e->options;
    const int in_order = names_every_column(e);
    if (in_order)
        note("%s has no header: its columns are read as the axes in order, then %s", e->sheet->path, o->results->name);
    for (int k = 0; k < o->ignored.count; k++)
        e->columns[sheet_column(e->sheet, o->ignored.items[k])].role = ROLE_IGNORED;
    for (int k = 0; k < o->result_count; k++)
        experiment_add_result(e, o->results + k, in_order ? e->dim + k : sheet_column(e->sheet, o->results[k].name));
    for (int j = 0; j < e->dim; j++) {
        axis *a = e->axes + j;
        a->column = in_order ? j : sheet_column(e->sheet, a->name);
        column_use *use = e->columns + a->column;
        if (use->role == ROLE_RESULT) misuse("%s cannot be both an axis and the result", a->name);
        if (use->role == ROLE_SETTING) misuse("axis %s is given twice", a->name);
        use->role = ROLE_SETTING;
    }
    read_derivations(e);
    for (int j = 0; j < e->column_count; j++) e->columns[j].is_stated = e->columns[j].role != ROLE_UNNAMED;
}

/* Keeps the axes whose columns are still settings. */
static void prune_axes(experiment *e) {
    int kept = 0;
    for (int j = 0; j < e->dim; j++)
        if (use_of(e, j)->role == ROLE_SETTING) e->axes[kept++] = e->axes[j];
    e->dim = kept;
}

static void find_range(const experiment *e, axis *a) {
    a->pool_column = find_in_pool(e, a->column);
    if (e->pool && a->pool_column < 0 && (!a->is_given || axis_moves(a)))
        die("%s needs one column for %s", e->pool->path, a->name);
    if (a->is_given)
        admit_rows(a, e->sheet);
    else
        infer_range(a, e->sheet, e->pool);
}

/* A column that has one value, and no range on the command line, is copied and not searched. */
static int becomes_constant(experiment *e, const axis *a) {
    const table *t = &e->sheet->table;
    if (a->is_given || a->range.lower < a->range.upper) return 0;
    for (int i = 0; i < t->rows; i++) /* refuses a cell that was passed over as no number */
        if (!is_missing(table_cell(t, i, a->column))) axis_read(a, e->sheet, i, a->column);
    e->columns[a->column].role = ROLE_CONSTANT;
    e->columns[a->column].constant = axis_cell(a, e->sheet, a->range.lower);
    return 1;
}

static void add_inferred_axis(experiment *e, int column) {
    const table *t = &e->sheet->table;
    axis a = {.name = sheet_name(e->sheet, column), .column = column};
    if (t->has_header && table_find(t, t->column[column].name) == TABLE_AMBIGUOUS) sheet_column(e->sheet, a.name);
    find_range(e, &a);
    if (becomes_constant(e, &a)) return;
    if (e->dim == BDC_MAX_AXES) die("%s: the limit is %d axes; choose some with --axis", e->sheet->path, BDC_MAX_AXES);
    e->axes[e->dim++] = a;
}

/* Of the columns that --axis leaves out, only those that might be settings need a warning. */
static void excuse_bookkeeping(experiment *e) {
    for (int j = 0; j < e->column_count; j++) {
        column_use *use = e->columns + j;
        if (use->role != ROLE_UNNAMED) continue;
        use->kind = infer_kind(e->sheet, j);
        if (use->kind != COLUMN_NUMBERS && use->kind != COLUMN_WORDS) use->role = ROLE_BOOKKEEPING;
    }
}

static axis read_axis(const options *o, const char *text) {
    axis a = axis_parse(text);
    for (int k = 0; k < o->givens.count; k++) a.is_context |= o->givens.items[k] == text;
    if (a.is_context && a.label_count != 1)
        misuse("--given takes COLUMN=VALUE, such as humidity=30, and not \"%s\"", text);
    return a;
}

experiment *experiment_open(const options *o, sheet *s, sheet *pool) {
    experiment *e = NEW(experiment, 1);
    e->options = o;
    e->sheet = s;
    e->pool = pool;
    e->dim = o->axes.count;
    for (int j = 0; j < e->dim; j++) e->axes[j] = read_axis(o, o->axes.items[j]);
    if (s->table.columns == 0) start_sheet(e);
    e->column_count = s->table.columns;
    e->columns = NEW(column_use, e->column_count);
    e->scratch_row = NEW(datum, e->column_count);
    find_named_columns(e);
    prune_axes(e);
    fill_gaps(e);
    read_limits(e);
    for (int j = 0; j < e->dim; j++) find_range(e, e->axes + j);
    if (o->infers)
        judge_roles(e);
    else
        excuse_bookkeeping(e);
    bound_results(e);
    if (o->infers) question_goals(e);
    if (is_setting(leading_result(e))) misuse("every goal is a setting, and no --limit is on a result");
    for (int j = 0; j < e->dim; j++) becomes_constant(e, e->axes + j);
    prune_axes(e);
    for (int j = 0; j < e->column_count; j++)
        if (e->columns[j].role == ROLE_SETTING && experiment_axis_of(e, j) < 0) add_inferred_axis(e, j);
    check_derivations(e);
    if (e->dim > o->givens.count) return e;
    explain_columns(e);
    die("%s has no column that varies, to infer an axis from: give --axis NAME=LOW:HIGH", s->path);
}

/* Whether the row has nothing in it but notes. */
static int is_vacant(const experiment *e, int row) {
    int filled = *table_cell(&e->sheet->table, row, e->results->column) != 0;
    for (int j = 0; j < e->dim; j++) filled |= *table_cell(&e->sheet->table, row, e->axes[j].column) != 0;
    return !filled;
}

static void read_settings(const experiment *e, reading *r) {
    r->dim = e->dim;
    for (int j = 0; j < e->dim; j++) {
        r->x[j] = axis_read(e->axes + j, e->sheet, r->row, e->axes[j].column);
        if (!isfinite(r->x[j]))
            sheet_refuse(e->sheet, r->row, e->axes[j].column, formatted("is not among %s", axis_describe(e->axes + j)));
    }
}

/* The axes that turn out to follow from others are taken out, so the rows are read again. */
static void find_patterns(experiment *e) {
    const sample rows = sample_rows(e);
    find_mixtures(e, &rows);
    find_lookups(e, &rows, 1);
    find_equations(e, &rows);
    find_lookups(e, &rows, 0);
    prune_axes(e);
    for (axis *a = e->axes; a < e->axes + e->dim; a++) { /* the shares of a blend add up on a linear scale */
        if (a->is_given || a->shift == 0 || !e->columns[a->column].is_share) continue;
        a->range = (bdc_axis){0, axis_value(a, a->range.upper), a->range.step, BDC_SCALE_LINEAR, 0};
        a->shift = 0;
    }
    for (int i = 0; i < e->count; i++) read_settings(e, e->readings + i);
    const sample settings = sample_rows(e);
    find_bounds(e, &settings);
}

void experiment_read_rows(experiment *e) {
    const sheet *s = e->sheet;
    const size_t width = (size_t)e->dim + (size_t)e->result_count;
    double *x = NEW(double, width *(size_t)s->table.rows);
    e->readings = NEW(reading, s->table.rows);
    for (int j = 0; j < e->dim; j++)
        if (!axis_has_words(e->axes + j)) sheet_check_currencies(s, e->axes[j].column);
    for (int k = 0; k < e->result_count; k++) sheet_check_currencies(s, e->results[k].column);
    for (int row = 0; row < s->table.rows; row++, x += width) {
        if (is_vacant(e, row)) continue;
        e->readings[e->count] = (reading){.x = x, .y = x + e->dim, .state = BDC_READING_DONE, .row = row};
        read_settings(e, e->readings + e->count++);
    }
    read_results(e);
    if (!e->pool && !e->options->independent && e->options->command != TUNE && e->count > 1) find_patterns(e);
    gather_rules(e);
    for (int i = 0; i < e->count && !e->pool; i++) mend_sums(e, e->readings[i].x);
    explain_columns(e);
    print_flags(e);
    warn_of_doubts(e);
}

const char **experiment_cells(const experiment *e, const double *x) {
    const int room = e->sheet->table.columns + 2 * e->result_count;
    const char **cells = NEW(const char *, room);
    for (int j = 0; j < room; j++) cells[j] = "";
    for (int j = 0; j < e->column_count; j++) {
        if (e->columns[j].role == ROLE_CONSTANT) cells[j] = e->columns[j].constant;
        if (e->columns[j].role == ROLE_DERIVED) cells[j] = derived_cell(e, j, x);
    }
    for (int j = 0; j < e->dim; j++) cells[e->axes[j].column] = axis_cell(e->axes + j, e->sheet, x[j]);
    return cells;
}

const result_column *leading_result(const experiment *e) {
    for (const result_column *r = e->results; r < e->results + e->result_count; r++)
        if (!is_setting(r)) return r;
    return e->results;
}

int first_result_column(const experiment *e) {
    int first = e->column_count;
    for (const result_column *r = e->results; r < e->results + e->result_count; r++)
        if (r->column < first && !is_setting(r)) first = r->column;
    return first;
}

result_column *result_in(const experiment *e, int column) {
    for (const result_column *r = e->results; r < e->results + e->result_count; r++)
        if (r->column == column) return (result_column *)r;
    return NULL;
}

int first_setting_column(const experiment *e) {
    int first = 0;
    while (first < e->column_count && e->columns[first].role != ROLE_SETTING) first++;
    return first;
}

const char *experiment_result_name(const experiment *e, int k) { return sheet_name(e->sheet, e->results[k].column); }

span result_span(const experiment *e, int k) {
    span s = EMPTY_SPAN;
    for (const reading *r = e->readings; r < e->readings + e->count; r++)
        if (r->state == BDC_READING_DONE) s = widened(s, r->y[k]);
    return s;
}

int holds_a_setting(const experiment *e) {
    for (const axis *a = e->axes; a < e->axes + e->dim; a++)
        if (a->held || (a->retired > 0 && !axis_moves(a))) return 1;
    return 0;
}

column_use *use_of(const experiment *e, int j) { return e->columns + e->axes[j].column; }

int experiment_axis_of(const experiment *e, int column) {
    for (int j = 0; j < e->dim; j++)
        if (e->axes[j].column == column) return j;
    return -1;
}

int compare_places(const void *a, const void *b) {
    const reading *p = a, *q = b;
    for (int j = 0; j < p->dim; j++)
        if (p->x[j] != q->x[j]) return p->x[j] < q->x[j] ? -1 : 1;
    return 0;
}
