#include "summary.h"
#include "infer.h"
#include "statistics.h"
#include "number.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* With more such rows than this, their words are the values of a setting. It also bounds the time taken. */
enum { MOST_SUMMARIES = 64 };
/* Under an unknown label, a summary is of at least so many rows, and is sought only in a sheet that is kept by hand. */
enum { FEWEST_SUMMARISED = 4, MOST_KEPT_BY_HAND = 500 };
#define TELLING_SLACK 0.0505 /* a row may match a statistic to the nearest whole number by chance */

/* A word that is certain is hardly ever the value of a setting, as "max" or "Se" can be. */
static const struct {
    statistic statistic;
    int is_certain;
    const char *words[12];
} names[] = {
    {SUM, 1, {"total", "totals", "subtotal", "grand total", "gesamt", "summe", "totale", "итого", "合計", "合计"}},
    {SUM, 0, {"sum", "somme", "suma"}},
    {MEAN, 1, {"overall", "mittelwert", "durchschnitt", "promedio", "平均"}},
    {MEAN, 0, {"mean", "average", "avg", "moyenne"}},
    {MEDIAN, 0, {"median"}},
    {DEVIATION, 1, {"stdev", "stddev", "standard deviation", "standardabweichung", "ecart type"}},
    {DEVIATION, 0, {"sd", "std"}},
    {STANDARD_ERROR, 1, {"standard error"}},
    {STANDARD_ERROR, 0, {"se", "sem"}},
    {VARIANCE, 0, {"variance", "var"}},
    {PERCENT_DEVIATION, 0, {"rsd", "cv"}},
    {LEAST, 0, {"min", "minimum", "worst"}},
    {MOST, 0, {"max", "maximum", "best"}},
    {TALLY, 0, {"count", "n"}}};

typedef struct {
    int row, column;
    statistic statistic;
    int is_label; /* the word is the whole cell, and comes before the numbers */
    int is_certain, is_unknown, is_summary;
} suspect;

static int is_listed(const word_list *axes, const char *cell) {
    for (int k = 0; k < axes->count; k++) {
        const axis a = axis_parse(axes->items[k]);
        if (axis_find_label(&a, cell) >= 0) return 1;
    }
    return 0;
}

/* Whether the cell is one of the words, or starts or ends with one, as in "Mean (n=6)" and "water total". */
static int names_statistic(const char *cell, suspect *found) {
    char first[24];
    const char *space = strrchr(cell, ' ');
    snprintf(first, sizeof first, "%.*s", (int)strcspn(cell, " ("), cell);
    for (int whole = 1; whole >= !space; whole--) {
        for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
            const char *const *words = names[k].words;
            if (whole ? !text_among_names(cell, words)
                      : !text_among_names(first, words) && !text_among_names(space, words))
                continue;
            found->statistic = names[k].statistic;
            found->is_label = whole;
            found->is_certain = whole && names[k].is_certain;
            return 1;
        }
    }
    return 0;
}

/* A word after the row's first number may be a note, so only its arithmetic can make that row a summary. */
static int is_suspect(const table *t, int row, suspect *found) {
    int is_past_number = 0;
    *found = (suspect){.row = row};
    for (; found->column < t->columns; found->column++) {
        const char *cell = table_cell(t, row, found->column);
        if (*cell >= '0' && *cell <= '9') {
            is_past_number = 1;
        } else if (strlen(cell) > (size_t)is_past_number && names_statistic(cell, found)) { /* n is also "no" */
            found->is_label &= !is_past_number;
            return 1;
        }
    }
    return 0;
}

/* If each of the row's numbers is that statistic of the plain rows from `first` up to `end`, gives how many it has. */
static int adds_up(const table *t, const suspect *s, const char *is_plain, int first, int end) {
    double *values = NEW(double, end - first), stated;
    int agreed = 0, differed = 0;
    for (int j = 0; j < t->columns && !differed; j++) {
        int count = 0;
        if (table_number(t, s->row, j, &stated) != CELL_NUMBER) continue;
        for (int i = first; i < end; i++) count += is_plain[i] && table_number(t, i, j, values + count) == CELL_NUMBER;
        const double slack = fmin(number_rounding(table_cell(t, s->row, j)), s->is_unknown ? TELLING_SLACK : 1);
        if (count >= 2 && fabs(statistic_of(s->statistic, values, count) - stated) <= slack)
            agreed++;
        else
            differed++;
    }
    free(values);
    return differed ? 0 : agreed;
}

/* A summary may be out of date, or of a kind that is not computed here. It then shows by its place: its label is alone
 * in a column of numbers or of names that never recur, or it leaves out a number that other rows have. */
static int stands_apart(const table *t, const suspect *s, const char *is_plain) {
    const char *label = table_cell(t, s->row, s->column);
    axis serials = {0};
    int plain = 0, numbers = 0, example = 0, recurs = 0;
    for (int i = 0; i < t->rows; i++) {
        const char *cell = table_cell(t, i, s->column);
        recurs |= i != s->row && text_same(cell, label);
        if (!is_plain[i] || plain == MAX_LABELS) continue;
        if (plain++ == 0) example = i;
        numbers += number_is(cell) || !*cell;
        if (strpbrk(cell, DIGITS) && axis_find_label(&serials, cell) < 0) axis_add_label(&serials, cell);
    }
    if (plain > 0 && numbers == plain) return 1;
    if (recurs) return 0;
    if (s->is_certain || (plain >= 3 && serials.label_count == plain)) return 1;
    for (int j = 0; j + 1 < t->csv.records[s->row].count && plain > 0; j++)
        if (!*table_cell(t, s->row, j) && number_is(table_cell(t, example, j))) return 1;
    return 0;
}

static int is_summary(const table *t, const suspect *s, const char *is_plain) {
    int end = s->row;
    while (end > 0 && !is_plain[end - 1]) end--;
    int group = end;
    while (group > 0 && is_plain[group - 1]) group--;
    return adds_up(t, s, is_plain, 0, s->row) || adds_up(t, s, is_plain, group, end) ||
           adds_up(t, s, is_plain, 0, t->rows) || (s->is_label && stands_apart(t, s, is_plain));
}

/* The rows that a row with no known label may sum up. */
typedef struct {
    const table *table;
    const char *is_plain;
    int first, end;
} block;

static int is_in_block(const block *b, const char *cell, int column, int skipped) {
    for (int i = b->first; i < b->end; i++)
        if (i != skipped && b->is_plain[i] && strcmp(table_cell(b->table, i, column), cell) == 0) return 1;
    return 0;
}

/* Whether the row starts with a gap or a word that is new, beside numbers, serial names or words that recur. */
static int starts_strangely(const block *b, int row) {
    const char *cell = table_cell(b->table, row, 0);
    if (strpbrk(cell, DIGITS) || is_in_block(b, cell, 0, row)) return 0;
    const char *top = table_cell(b->table, b->first, 0);
    return !*cell || strpbrk(top, DIGITS) || is_in_block(b, top, 0, b->first);
}

/* Whether the row's only word is one that no other row has in that column. An experiment has all its settings. */
static int has_only_a_label(const table *t, int row) {
    int words = 0, uses = 0;
    for (int j = 0; j < t->columns; j++) {
        const char *cell = table_cell(t, row, j);
        if (is_missing(cell) || number_starts(cell)) continue;
        if (words++ > 0 || strpbrk(cell, DIGITS)) return 0;
        for (int i = 0; i < t->rows; i++) uses += strcmp(table_cell(t, i, j), cell) == 0;
    }
    return uses == 1;
}

/* Each column's highest value, or its lowest, under a label. An experiment at a corner may tie with the best result or
 * the worst, but hardly unless that is 0, or a ceiling that several rows have reached. So then more columns must agree.
 */
static int is_row_of_extremes(const block *b, int row, int result, double value) {
    const int fewest = starts_strangely(b, row) ? 2 : 3;
    double other;
    int ties = 0;
    for (int i = b->first; i < b->end; i++)
        ties += b->is_plain[i] && table_number(b->table, i, result, &other) == CELL_NUMBER && other == value;
    if (ties == 0 || !has_only_a_label(b->table, row)) return 0;
    for (suspect s = {.row = row, .statistic = LEAST, .is_unknown = 1}; s.statistic <= MOST; s.statistic++)
        if (adds_up(b->table, &s, b->is_plain, b->first, b->end) >= fewest + (value == 0 || ties > 1)) return 1;
    return 0;
}

/* Summaries in another language, or with no label, show by their arithmetic. They start with a sum, a mean or an
 * extreme, since an experiment would too often match one of many statistics. The centre of a design is a mean too, so a
 * row that starts as the others do can only be their sum. Above the other rows, only extremes are sought. */
static int is_unknown_summary(const table *t, int row, int result, const char *is_plain) {
    const int is_on_top = row == 0 || (row == 1 && !*is_plain);
    const block b = {t, is_plain, is_on_top ? row + 1 : 0, is_on_top ? t->rows : row};
    suspect s = {.row = row, .statistic = SUM, .is_unknown = 1};
    double value;
    if (b.end - b.first < FEWEST_SUMMARISED || table_number(t, row, result, &value) != CELL_NUMBER) return 0;
    if (is_row_of_extremes(&b, row, result, value)) return 1;
    if (is_on_top || (is_plain[row - 1] && is_in_block(&b, table_cell(t, row, result), result, row))) return 0;
    if (!starts_strangely(&b, row)) return adds_up(t, &s, is_plain, 0, row) >= 2;
    for (; s.statistic <= (is_plain[row - 1] ? MEAN : RANGE); s.statistic++)
        if (adds_up(t, &s, is_plain, 0, row)) return 1;
    return 0;
}

/* One "max" that happens to add up, among others that do not, is an experiment like them. */
static int has_plain_namesake(const table *t, const suspect *s, const suspect *all, int count) {
    for (const suspect *other = all; other < all + count; other++)
        if (!other->is_summary && text_same(table_cell(t, other->row, s->column), table_cell(t, s->row, s->column)))
            return 1;
    return 0;
}

void skip_summaries(sheet *s, const word_list *axes, int result) {
    table *t = &s->table;
    suspect suspects[MOST_SUMMARIES + 1];
    char *is_plain = memset(NEW(char, t->rows), 1, (size_t)t->rows);
    const char *skipped = "";
    int count = 0, kept = 0;
    for (int i = 0; i < t->rows; i++) {
        suspect *found = suspects + count;
        int is_found = is_suspect(t, i, found);
        if (!is_found && result >= 0 && t->rows <= MOST_KEPT_BY_HAND && is_unknown_summary(t, i, result, is_plain)) {
            *found = (suspect){.row = i, .is_unknown = 1};
            is_found = 1;
        }
        is_plain[i] = (char)(!is_found || is_listed(axes, table_cell(t, i, found->column)));
        if (!is_plain[i] && ++count > MOST_SUMMARIES) return;
    }
    for (suspect *p = suspects; p < suspects + count; p++) {
        const int follows_one =
            p > suspects && p[-1].is_summary && p[-1].row == p->row - 1 && p[-1].column == p->column;
        p->is_summary = p->is_unknown || (p->is_label && follows_one) || is_summary(t, p, is_plain);
    }
    for (const suspect *p = suspects; p < suspects + count; p++) {
        is_plain[p->row] = (char)(!p->is_summary || has_plain_namesake(t, p, suspects, count));
        if (is_plain[p->row]) continue;
        const char *label = shortened(table_cell(t, p->row, p->column), 30);
        skipped = joined(skipped, formatted("row %d%s", sheet_row(s, p->row), *label ? formatted(" (%s)", label) : ""));
    }
    for (int i = 0; i < t->rows; i++)
        if (is_plain[i]) t->csv.records[kept++] = t->csv.records[i];
    t->rows = kept;
    if (*skipped) note("%s: skipped %s, as a summary of other rows", s->path, skipped);
}
