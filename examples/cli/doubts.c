#include "doubts.h"
#include "flags.h"
#include "limit.h"
#include "names.h"
#include "patterns.h"
#include "roles.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define CLOSE_CORRELATION 0.95 /* one setting among several seldom explains 90% of a result's variance */
#define NEARLY_A_LINE 0.999    /* a closer one leaves nothing to the other settings, wherever the column stands */
#define STAMP_SPAN 0.02        /* of its size: a year of a spreadsheet's day numbers spans under 1% */

/* Settings come before results, or else all after them. */
static int is_past_a_result(const experiment *e, int column) {
    for (int j = first_setting_column(e); j < column; j++)
        if (e->columns[j].role == ROLE_RESULT || e->columns[j].role == ROLE_OTHER_RESULT) return 1;
    return 0;
}

/* A day, a month or a year, and then another number or more words, as in 2.4. and "2 de mayo". 1:2 is a ratio. */
static int may_be_date(const char *text) {
    char *rest;
    const long first = strtol(text + strcspn(text, DIGITS), &rest, 10);
    return (first <= 31 || first >= 1970) && *rest && *rest != ':' && strpbrk(rest + 1, DIGITS " ");
}

static int differ_only_in_digits(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strspn(a, DIGITS);
        b += strspn(b, DIGITS);
        if (*a != *b || !*a) return *a == *b;
    }
}

/* A date in a form that is not known never goes back. It is text whose numbers change, or a long number that creeps up.
 */
static int looks_like_stamps(const experiment *e, int j) {
    enum { FEWEST_STAMPS = 3 };
    const axis *a = e->axes + j;
    int changes = 0, alike = 0;
    for (const reading *r = e->readings + 1; r < e->readings + e->count; r++) {
        if (r->x[j] < r[-1].x[j]) return 0;
        changes += r->x[j] > r[-1].x[j];
    }
    if (changes + 1 < FEWEST_STAMPS) return 0;
    for (int k = 1; k < a->label_count && axis_has_words(a); k++)
        alike += may_be_date(a->labels[k]) && differ_only_in_digits(a->labels[k - 1], a->labels[k]);
    if (a->labels) return 2 * alike >= a->label_count;
    return a->range.step == 1 && a->range.upper - a->range.lower < STAMP_SPAN * a->range.lower;
}

/* The chance of a correlation is by Fisher's transform. */
static int follows_result(const experiment *e, int j) {
    const int column = e->axes[j].column;
    if (e->dim < 2 || axis_has_words(e->axes + j) || !looks_measured(e->sheet, column, 0)) return 0;
    const int stands_out = stands_out_as_measured(e, column);
    const int is_beside = abs(column - leading_result(e)->column) == 1;
    const agreement a = compare_with_result(e, column);
    const double chance = erfc(atanh(fmin(fabs(a.correlation), 1)) * sqrt((a.rows - 3) / 2.0));
    const int is_close = fabs(a.correlation) > (stands_out && is_beside ? CLOSE_CORRELATION : NEARLY_A_LINE);
    return (is_close && is_beyond_chance(chance, e->dim * e->dim)) || (stands_out && is_in_formula_of_result(e, j));
}

/* Why a column that is searched may be no setting, or NULL. */
static const char *doubt_setting(const experiment *e, int column) {
    const int j = experiment_axis_of(e, column);
    const char *result = sheet_name(e->sheet, leading_result(e)->column);
    if (e->columns[column].is_summed || e->columns[column].is_share) return NULL;
    if (is_past_a_result(e, column)) return "it stands after a result";
    if (looks_like_stamps(e, j)) return "it looks like a date or a time";
    if (e->dim > 1 && is_in_proportion_to_result(e, column)) return formatted("it is in proportion to %s", result);
    return follows_result(e, j) ? formatted("it looks measured, and follows %s", result) : NULL;
}

/* Why a column that is left out may be a setting, or NULL. */
static const char *doubt_omission(const experiment *e, int column) {
    const column_use *use = e->columns + column;
    const sheet *s = e->sheet;
    const int is_first = column < first_setting_column(e);
    if (column > first_result_column(e) && first_setting_column(e) < first_result_column(e)) return NULL;
    if (use->role == ROLE_OTHER_RESULT) {
        const agreement a = compare_with_result(e, column);
        if (is_in_proportion_to_result(e, column) && a.distance > 1)
            return "only because it is in proportion to the result";
        const int is_chosen = use->kind == COLUMN_NUMBERS && !looks_measured(s, column, 0) && looks_chosen(s, column);
        return is_chosen && !is_past_a_result(e, column) && !(a.distance < 1) ? "its values look chosen" : NULL;
    }
    if (e->pool) return NULL; /* its row brings the column along */
    switch (use->kind) {
    case COLUMN_RECURRING_NOTES: return "its words recur";
    case COLUMN_SPARSE: return "its gaps may stand for 0, or for the cell above";
    case COLUMN_UNIQUE_WORDS: return "its words may be the options of a screen";
    case COLUMN_SEQUENCE:
        return is_first && never_falls(s, column) ? NULL : "its name does not say that it counts rows";
    case COLUMN_ROW_NUMBERS: return is_first || never_falls(s, column) ? NULL : "it stands among the settings";
    case COLUMN_ROW_NAMES:
        return is_first || name_is_of_rows(s->table.column[column].name) ? NULL : "it stands among the settings";
    default: return NULL;
    }
}

void warn_of_doubts(const experiment *e) {
    for (int j = 0; j < e->column_count; j++) {
        const column_use *use = e->columns + j;
        const char *name = sheet_name(e->sheet, j), *argument = column_argument(e, j), *why;
        if (use->doubt) warn("%s %s", name, use->doubt);
        if (use->is_stated || !e->options->infers) continue;
        if (use->fill && use->role != ROLE_BOOKKEEPING)
            warn("%s has gaps, which are read as %s: give %s if that is right, or else --ignore %s", name,
                 *use->fill ? use->fill : "the cell above", fill_flag(e, j, use->fill), argument);
        if (use->role == ROLE_SETTING && (why = doubt_setting(e, j)) != NULL)
            warn("%s is taken for a setting, but %s: give --ignore %s if you do not set it, or else --setting %s", name,
                 why, argument, argument);
        if ((use->role != ROLE_BOOKKEEPING && use->role != ROLE_OTHER_RESULT) || (why = doubt_omission(e, j)) == NULL)
            continue;
        const char *fill = sheet_has_cell(e->sheet, j, is_empty)
                               ? formatted(" %s", fill_flag(e, j, use->kind == COLUMN_SPARSE ? "0" : "none"))
                               : "";
        warn("%s is left out, but %s: give --setting %s%s if you set it, or else --ignore %s", name, why, argument,
             fill, argument);
    }
}

void warn_of_broken_patterns(const experiment *e, const double *points, int count) {
    for (const limit *l = e->limits; l < e->limits + e->limit_count; l++) {
        int broken = 0;
        for (int i = 0; i < count && l->origin == LIMIT_WATCHED; i++)
            broken += limit_miss(e, l, points + i * e->dim) > 0;
        if (broken > 0)
            warn("%s in every row, but not in %d of the suggestions: give --limit %s to keep it, or else --independent",
                 l->text, broken, quoted(l->text));
    }
}
