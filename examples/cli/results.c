#include "results.h"
#include "front.h"
#include "number.h"
#include <math.h>
#include <string.h>

const char *after_bound_sign(const char *cell) {
    enum { AT_MOST = 0x2264, AT_LEAST = 0x2265 };
    const uint32_t sign = text_next_plain(&cell);
    if (sign != '<' && sign != '>' && sign != AT_MOST && sign != AT_LEAST) return NULL;
    return strpbrk(cell, DIGITS) ? cell + strspn(cell, "= ") : NULL;
}

int read_bound(const sheet *s, int row, int column, double *value) {
    const char *rest = after_bound_sign(table_cell(&s->table, row, column));
    if (!rest) return 0;
    if (table_number_in(&s->table, rest, column, value) == CELL_NUMBER) return 1;
    return table_number_in(&s->table, formatted("%s%s", rest, s->table.column[column].unit), column, value) ==
           CELL_NUMBER;
}

static int is_pass(const char *cell) {
    static const char *const passes[] = {"pass", "passed", "ok", "success", NULL};
    return text_among(cell, passes);
}

static int is_answer(const char *cell) { return !isnan(verdict_of(cell)) && !number_is_failure(cell); }

NEVER_RETURNS static void refuse_result(const sheet *s, int row, int column) {
    sheet_check_units(s, column);
    sheet_refuse(
        s, row, column,
        formatted("%s; if the experiment gave no result, write \"failed\"; if it is pending, leave it empty",
                  sheet_has_cell(s, column, number_starts)
                      ? "is not a number like the others. If it is too little to measure, write 0 or a bound such as <1"
                      : "is not a result. Write a number, a bound such as <1, or yes or no"));
}

/* The rows that were read in one way, for a message. */
typedef struct {
    int first, count;
} row_tally;

static void tally(row_tally *rows, int row) {
    if (rows->count++ == 0) rows->first = row;
}

static void tell_of(const sheet *s, int column, row_tally rows, const char *reading_of_it) {
    if (rows.count == 0) return;
    note("%s: \"%s\" in row %d%s is read as %s", sheet_name(s, column),
         one_line(table_cell(&s->table, rows.first, column)), sheet_row(s, rows.first),
         rows.count > 1 ? formatted(", like %d more,", rows.count - 1) : "", reading_of_it);
}

/* A column of only 1 and 0 is pass and fail, unless the command line allows it other values. Under a limit such as
 * ok=pass, it is so from the start. */
static int is_ones_and_zeros(const experiment *e, const result_column *r) {
    enum { FEWEST_ROWS = 6 }; /* in fewer, a count may not have passed 1 yet */
    const table *t = &e->sheet->table;
    const int has_range = isfinite(r->lower) || isfinite(r->upper);
    int counts[2] = {0, 0};
    if (e->options->command == TUNE && !r->needs_verdict) return 0;
    if (is_setting(r) || (has_range && (r->lower != 0 || r->upper != 1))) return 0;
    if (r->request->aim == AIM_CONTOUR && !(r->request->level > 0 && r->request->level < 1)) return 0;
    for (int i = 0; i < t->rows; i++) {
        double value;
        if (table_number(t, i, r->column, &value) != CELL_NUMBER) continue;
        if (value != 0 && value != 1) return 0;
        counts[value == 1]++;
    }
    return r->needs_verdict || (counts[0] > 0 && counts[1] > 0 && counts[0] + counts[1] >= FEWEST_ROWS);
}

static void read_result(experiment *e, int k) {
    const sheet *s = e->sheet;
    result_column *result = e->results + k;
    const int column = result->column;
    const int is_worded = !sheet_has_cell(s, column, number_starts) && sheet_has_cell(s, column, is_answer);
    /* Where nothing speaks of a pass, "failed" says that there was no result. */
    const int has_passes =
        sheet_has_cell(s, column, is_pass) || (result->needs_verdict && !is_within_limits(result, 0));
    row_tally bounds = {0, 0}, pending = {0, 0}, unread = {0, 0}, outside = {0, 0};
    if (is_worded || is_ones_and_zeros(e, result)) take_as_pass_fail(result);
    for (reading *r = e->readings; r < e->readings + e->count; r++) {
        const char *cell = table_cell(&s->table, r->row, column);
        const cell_kind kind = sheet_number(s, r->row, column, r->y + k);
        if (kind == CELL_NUMBER && (r->y[k] < result->lower || r->y[k] > result->upper)) tally(&outside, r->row);
        if (kind == CELL_NUMBER) continue;
        r->y[k] = result->is_pass_fail && (has_passes || kind != CELL_FAILED) ? verdict_of(cell) : (double)NAN;
        if (!isnan(r->y[k])) continue;
        if (read_bound(s, r->row, column, r->y + k))
            tally(&bounds, r->row);
        else if (kind == CELL_FAILED && is_modelled(result))
            r->state = BDC_READING_FAILED;
        else if (kind == CELL_TEXT)
            tally(is_pending(cell) ? &pending : &unread, r->row);
    }
    tell_of(s, column, bounds, "its bound");
    tell_of(s, column, pending, e->result_count > 1 ? "not measured yet" : "pending");
    tell_of(s, column, outside, "it stands, though that is outside its --range");
    if (unread.count > 0) refuse_result(s, unread.first, column);
}

void take_as_pass_fail(result_column *r) {
    if (r->request->aim == AIM_CONTOUR && !(r->request->level > 0 && r->request->level < 1))
        misuse("%s is pass or fail, so its contour is a chance, above 0 and below 1, such as 0.5", r->request->name);
    r->is_pass_fail = 1;
    r->lower = 0;
    r->upper = 1;
}

void read_results(experiment *e) {
    for (int k = 0; k < e->result_count; k++) read_result(e, k);
    for (reading *r = e->readings; r < e->readings + e->count; r++) {
        int is_measured = 0;
        for (int k = 0; k < e->result_count; k++)
            is_measured |= is_modelled(e->results + k) && !is_setting(e->results + k) && !isnan(r->y[k]);
        if (r->state == BDC_READING_DONE && !is_measured) r->state = BDC_READING_PENDING;
    }
}
