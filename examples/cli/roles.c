#include "roles.h"
#include "front.h"
#include "names.h"
#include "number.h"
#include "results.h"
#include "statistics.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_REPLICATES = 24 }; /* columns that one result is the mean of */
enum { FEWEST_TO_TRACK = 4 };  /* rows; in fewer, small numbers are near each other by chance */
enum { FEWEST_SHUFFLED = 8 };  /* rows; in fewer, a setting's values are 1, 2, 3 in some order by chance */
#define TRACKING 0.33          /* where a result is the mean of two free settings, the ratio is about 1 */
#define PROPORTIONAL 0.1       /* leaves room for weighing and rounding, and none for another setting to matter */

/* By name if both files have names. Otherwise by place, where the pool may lack the results. */
int find_in_pool(const experiment *e, int column) {
    if (!e->pool) return TABLE_ABSENT;
    const table *runs = &e->sheet->table, *pool = &e->pool->table;
    if (pool->has_header && runs->has_header) return table_find(pool, runs->column[column].name);
    if (pool->columns == runs->columns) return column;
    int results_before = 0;
    for (int k = 0; k < e->result_count; k++) results_before += e->results[k].column < column;
    if (pool->columns == runs->columns - e->result_count) return column - results_before;
    return pool->columns == e->options->axes.count ? experiment_axis_of(e, column) : TABLE_ABSENT;
}

/* The longer file shows more of what the column is. */
static const sheet *fuller_sheet(const experiment *e, int *column) {
    const int in_pool = find_in_pool(e, *column);
    if (in_pool < 0 || e->pool->table.rows <= e->sheet->table.rows) return e->sheet;
    *column = in_pool;
    return e->pool;
}

static int varies(const experiment *e, int column) {
    const sheet *s = fuller_sheet(e, &column);
    for (int i = 1; i < s->table.rows; i++)
        if (*table_cell(&s->table, i, column) &&
            strcmp(table_cell(&s->table, i, column), table_cell(&s->table, 0, column)) != 0)
            return 1;
    return 0;
}

/* As y1 and y2 are, or "rep 1" and "rep 2". */
static int are_siblings(const experiment *e, int j, int k) {
    const char *a = e->sheet->table.column[j].name, *b = e->sheet->table.column[k].name;
    const size_t stem = strcspn(a, DIGITS);
    return stem > 0 && a[stem] && stem == strcspn(b, DIGITS) && b[stem] && strncmp(a, b, stem) == 0;
}

/* Whether the result is, in every row that has one, that statistic of `width` columns from `first`. */
static int is_average_of(const experiment *e, statistic which, int first, int width) {
    const table *t = &e->sheet->table;
    int rows = 0;
    for (int i = 0; i < t->rows; i++) {
        double y, values[MOST_REPLICATES];
        int count = 0;
        if (table_number(t, i, leading_result(e)->column, &y) != CELL_NUMBER) continue;
        for (int j = first; j < first + width; j++) count += table_number(t, i, j, values + count) == CELL_NUMBER;
        const double slack = number_rounding(table_cell(t, i, leading_result(e)->column));
        if (count == 0 || fabs(statistic_of(which, values, count) - y) > slack) return 0;
        rows++;
    }
    return rows > 0;
}

static int is_numeric_guess(const experiment *e, int j) {
    return e->columns[j].role == ROLE_SETTING && e->columns[j].kind == COLUMN_NUMBERS && experiment_axis_of(e, j) < 0 &&
           !e->columns[j].is_summed;
}

agreement compare_with_result(const experiment *e, int column) {
    const table *t = &e->sheet->table;
    double *xs = NEW(double, t->rows + 1), *ys = NEW(double, t->rows + 1), x_sum = 0, y_sum = 0, spread = 0;
    agreement a = {0};
    for (int i = 0; i < t->rows; i++) {
        if (table_number(t, i, leading_result(e)->column, ys + a.rows) != CELL_NUMBER) continue;
        if (table_number(t, i, column, xs + a.rows) != CELL_NUMBER) continue;
        x_sum += xs[a.rows];
        y_sum += ys[a.rows++];
    }
    for (int i = 0; i < a.rows; i++) {
        a.distance += fabs(xs[i] - ys[i]);
        a.scaled_distance += fabs(xs[i] * y_sum / x_sum - ys[i]);
        spread += fabs(ys[i] - y_sum / a.rows);
    }
    a = (agreement){a.rows, a.distance / spread, a.scaled_distance / spread, pearson(xs, ys, (size_t)a.rows)};
    free(xs);
    free(ys);
    return a;
}

/* As a second reading of the result does. */
static int tracks_result(const experiment *e, int column) {
    const agreement a = compare_with_result(e, column);
    return a.rows >= FEWEST_TO_TRACK && a.distance < TRACKING;
}

int is_in_proportion_to_result(const experiment *e, int column) {
    const agreement a = compare_with_result(e, column);
    return a.rows > FEWEST_TO_TRACK && a.scaled_distance < PROPORTIONAL;
}

static int is_unchosen(const experiment *e, int column) {
    return looks_measured(e->sheet, column, 0) && !looks_chosen(e->sheet, column);
}

int stands_out_as_measured(const experiment *e, int column) {
    int lead = 0;
    for (int j = 0; j < e->column_count; j++)
        if (e->columns[j].role == ROLE_SETTING && varies(e, j)) lead += is_unchosen(e, j) ? -1 : 1;
    return lead > 0 && is_unchosen(e, column);
}

/* One column may track the result as a set point does. Two neighbours that do, after a setting, are readings of it. */
static void find_trackers(experiment *e) {
    for (int j = first_setting_column(e) + 1, run = 0; j < e->column_count; j++) {
        run = is_numeric_guess(e, j) && tracks_result(e, j) ? run + 1 : 0;
        if (run >= 2) e->columns[j - 1].role = e->columns[j].role = ROLE_OTHER_RESULT;
    }
}

/* Marks the neighbouring columns that the result is the average of. */
static void find_replicates(experiment *e) {
    const char *name = sheet_name(e->sheet, leading_result(e)->column);
    const statistic which = names_share_a_word("median", name) ? MEDIAN : MEAN;
    const int is_average = name_mentions(name, NAME_MEAN);
    for (int first = 0; first < e->column_count; first++) {
        int width = 0;
        while (first + width < e->column_count && width < MOST_REPLICATES && is_numeric_guess(e, first + width) &&
               (is_average || are_siblings(e, first, first + width)))
            width++;
        while (width >= 2 && !is_average_of(e, which, first, width)) width--;
        for (int j = first; width >= 2 && j < first + width; j++) e->columns[j].role = ROLE_OTHER_RESULT;
    }
}

/* A row that waits for its results has its settings. Gives 1 if such rows fill the column, -1 if they all leave it
 * empty, and 0 if there are none. */
static int pending_evidence(const experiment *e, int column) {
    const table *t = &e->sheet->table;
    int evidence = 0;
    for (int i = 0; i < t->rows && evidence < 1; i++)
        if (is_pending(table_cell(t, i, leading_result(e)->column)))
            evidence = is_missing(table_cell(t, i, column)) ? -1 : 1;
    return evidence;
}

static int is_no_verdict(const char *cell) { return *cell && isnan(verdict_of(cell)); }

/* No one sets a value of <0.1, or of "trace". */
static int is_odd_reading(const char *cell) {
    static const char *const words[] = {"trace", "traces", "n.d.", "failed", NULL};
    return text_among(cell, words) || after_bound_sign(cell);
}

static int has_uncertainty(const char *cell) {
    numeral n;
    return number_read_either(cell, &n) && n.is_uncertain;
}

static int is_headed_plus_minus(const experiment *e, int j) {
    return j < e->column_count && strncmp(e->sheet->table.column[j].name, "±", strlen("±")) == 0;
}

static int is_other_result(const experiment *e, int j, int settings_before) {
    const char *name = e->sheet->table.column[j].name;
    const int follows_settings = j > first_result_column(e) && settings_before > 0;
    const int is_named_so = name_mentions(name, NAME_OUTCOME);
    const int may_be = is_named_so || name_mentions(name, NAME_LIKELY_OUTCOME) || name_mentions(name, NAME_MEAN);
    const int evidence = pending_evidence(e, j), holds_verdicts = !sheet_has_cell(e->sheet, j, is_no_verdict);
    if (e->columns[j].is_limited && (is_setting(leading_result(e)) || holds_verdicts)) return 1;
    if (follows_settings && (may_be || evidence < 0)) return 1;
    if (e->columns[j].is_limited && (evidence < 0 || (follows_settings && evidence == 0))) return 1;
    if (follows_settings && evidence == 0 && !e->pool &&
        (holds_verdicts || sheet_has_cell(e->sheet, j, is_odd_reading)))
        return 1;
    if (e->columns[j].kind == COLUMN_WORDS || evidence > 0) return 0;
    const int is_uncertain = is_headed_plus_minus(e, j + 1) || sheet_has_cell(e->sheet, j, has_uncertainty);
    if (is_headed_plus_minus(e, j) || (is_uncertain && looks_measured(e->sheet, j, 0))) return 1;
    if (is_in_proportion_to_result(e, j) && stands_out_as_measured(e, j)) return 1;
    if (is_named_so || (may_be && evidence < 0)) return 1;
    /* y1 is a replicate of y3, but names such as V1, V2 and V3, which start with the first setting, say nothing. */
    if (are_siblings(e, j, leading_result(e)->column) && !are_siblings(e, first_setting_column(e), j)) return 1;
    const sheet *s = fuller_sheet(e, &j);
    return (follows_settings || may_be) && looks_measured(s, j, follows_settings);
}

static int has_setting(const experiment *e) {
    for (int j = 0; j < e->column_count; j++)
        if (e->columns[j].role == ROLE_SETTING && (experiment_axis_of(e, j) >= 0 || varies(e, j))) return 1;
    return 0;
}

static void find_other_results(experiment *e) {
    const int goal = first_result_column(e);
    int settings_before = 0;
    find_replicates(e);
    find_trackers(e);
    for (int j = 0; j < e->column_count; j++) {
        if (e->columns[j].role != ROLE_SETTING) continue;
        if (experiment_axis_of(e, j) < 0 && !e->columns[j].is_summed && is_other_result(e, j, settings_before))
            e->columns[j].role = ROLE_OTHER_RESULT;
        else
            settings_before += j < goal;
    }
}

void question_goals(const experiment *e) {
    for (const result_column *r = e->results; r < e->results + count_objectives(e); r++) {
        const char *name = sheet_name(e->sheet, r->column);
        int column = r->column, precedes_result = 0;
        for (int k = 0; k < e->result_count; k++)
            precedes_result |= e->results[k].column > column && !is_setting(e->results + k);
        if (is_setting(r) || !precedes_result || !name_mentions(name, NAME_SETTING) ||
            sheet_lists(e->sheet, &e->options->measured, column))
            continue;
        const sheet *s = fuller_sheet(e, &column);
        if (!looks_measured(s, column, 0))
            misuse("%s is a goal, but it looks set and not measured: add --setting '%s' if it is set, or else --result "
                   "'%s'",
                   name, r->request->name, r->request->name);
    }
}

/* Names and numbers of rows come first, and notes last. So a doubtful column between them is more likely a setting. A
 * pool's row brings its words along whatever they are. */
static column_kind judge_by_place(const experiment *e, int column, int follows_setting) {
    const table *t = &e->sheet->table;
    const char *name = t->column[column].name;
    const column_kind kind = e->columns[column].kind;
    if (e->pool) return kind;
    if (kind == COLUMN_UNIQUE_WORDS && follows_setting) return COLUMN_WORDS;
    if (kind == COLUMN_RECURRING_NOTES && !sheet_has_cell(e->sheet, column, is_empty) && t->rows > FEWEST_TO_TRACK &&
        name_mentions(name, NAME_NOTES) && !name_is(name, NAME_NOTES))
        return COLUMN_WORDS;
    if (kind == COLUMN_SEQUENCE && follows_setting && t->rows < FEWEST_SHUFFLED && !never_falls(e->sheet, column))
        return COLUMN_NUMBERS;
    return kind;
}

void judge_roles(experiment *e) {
    int follows_setting = 0;
    for (int j = 0; j < e->column_count; j++) {
        column_use *use = e->columns + j;
        int column = j;
        follows_setting |= j > 0 && use[-1].role == ROLE_SETTING;
        if (use->role != ROLE_UNNAMED) continue;
        const sheet *s = fuller_sheet(e, &column);
        use->kind = infer_kind(s, column);
        if (j < first_result_column(e)) use->kind = judge_by_place(e, j, follows_setting);
        use->role = use->kind == COLUMN_NUMBERS || use->kind == COLUMN_WORDS ? ROLE_SETTING : ROLE_BOOKKEEPING;
    }
    find_other_results(e);
    /* A sweep of one setting through 1, 2, 3 and so on only looks like a count of the rows. */
    for (int j = e->column_count - 1; j >= 0; j--)
        if (e->columns[j].kind == COLUMN_SEQUENCE && !has_setting(e)) e->columns[j].role = ROLE_SETTING;
}
