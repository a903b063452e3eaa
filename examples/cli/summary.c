#include "summary.h"
#include "axis.h"
#include "number.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* With more such rows than this, their words are the values of a setting. It also bounds the time taken. */
enum { MOST_SUMMARIES = 64 };

typedef enum { NO_STATISTIC, SUM, MEAN, MEDIAN, DEVIATION, STANDARD_ERROR, VARIANCE, LEAST, MOST, TALLY } statistic;

/* A word that is certain is hardly ever the value of a setting, as "max" or "Se" can be. */
static const struct {
    const char *word;
    statistic statistic;
    int is_certain;
} words[] = {{"total", SUM, 1},
             {"totals", SUM, 1},
             {"subtotal", SUM, 1},
             {"grand total", SUM, 1},
             {"gesamt", SUM, 1},
             {"summe", SUM, 1},
             {"sum", SUM, 0},
             {"mean", MEAN, 0},
             {"average", MEAN, 0},
             {"avg", MEAN, 0},
             {"overall", MEAN, 1},
             {"mittelwert", MEAN, 1},
             {"moyenne", MEAN, 0},
             {"median", MEDIAN, 0},
             {"sd", DEVIATION, 0},
             {"std", DEVIATION, 0},
             {"stdev", DEVIATION, 1},
             {"stddev", DEVIATION, 1},
             {"standard deviation", DEVIATION, 1},
             {"se", STANDARD_ERROR, 0},
             {"sem", STANDARD_ERROR, 0},
             {"standard error", STANDARD_ERROR, 1},
             {"variance", VARIANCE, 0},
             {"var", VARIANCE, 0},
             {"min", LEAST, 0},
             {"minimum", LEAST, 0},
             {"max", MOST, 0},
             {"maximum", MOST, 0},
             {"count", TALLY, 0},
             {"n", TALLY, 0}};

typedef struct {
    int row, column;
    statistic statistic;
    int is_label; /* the word is the whole cell, and comes before the numbers */
    int is_certain, is_summary;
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
        for (size_t k = 0; k < sizeof words / sizeof *words; k++) {
            const char *word = words[k].word;
            if (whole ? !text_same_name(cell, word) : !text_same_name(first, word) && !text_same_name(space, word))
                continue;
            found->statistic = words[k].statistic;
            found->is_label = whole;
            found->is_certain = whole && words[k].is_certain;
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

static double compute(statistic which, double *values, int count) {
    double sum = 0, squares = 0;
    qsort(values, (size_t)count, sizeof *values, number_compare);
    for (int i = 0; i < count; i++) sum += values[i];
    for (int i = 0; i < count; i++) squares += pow(values[i] - sum / count, 2);
    switch (which) {
    case SUM: return sum;
    case MEAN: return sum / count;
    case MEDIAN: return (values[(count - 1) / 2] + values[count / 2]) / 2;
    case DEVIATION: return sqrt(squares / (count - 1));
    case STANDARD_ERROR: return sqrt(squares / (count - 1) / count);
    case VARIANCE: return squares / (count - 1);
    case LEAST: return values[0];
    case MOST: return values[count - 1];
    default: return count;
    }
}

/* Whether each of the row's numbers is that statistic of the plain rows from `first` up to `end`. */
static int adds_up(const table *t, const suspect *s, const char *is_plain, int first, int end) {
    double *values = NEW(double, end - first), stated;
    int agreed = 0, differed = 0;
    for (int j = 0; j < t->columns && !differed; j++) {
        int count = 0;
        if (table_number(t, s->row, j, &stated) != CELL_NUMBER) continue;
        for (int i = first; i < end; i++) count += is_plain[i] && table_number(t, i, j, values + count) == CELL_NUMBER;
        const double slack = number_rounding(table_cell(t, s->row, j));
        if (count >= 2 && fabs(compute(s->statistic, values, count) - stated) <= slack)
            agreed++;
        else
            differed++;
    }
    free(values);
    return agreed > 0 && !differed;
}

/* A summary may be out of date, or of a kind that is not computed here. It then shows by its place: its label is alone
 * in a column of numbers or of names that never recur, or it leaves out a number that other rows have. */
static int stands_apart(const table *t, const suspect *s, const char *is_plain) {
    const char *label = table_cell(t, s->row, s->column);
    axis names = {0};
    int plain = 0, numbers = 0, example = 0;
    for (int i = 0; i < t->rows; i++) {
        const char *cell = table_cell(t, i, s->column);
        if (i != s->row && text_same(cell, label)) return 0;
        if (!is_plain[i] || plain == MAX_LABELS) continue;
        if (plain++ == 0) example = i;
        numbers += number_is(cell) || !*cell;
        if (strpbrk(cell, "0123456789") && axis_find_label(&names, cell) < 0) axis_add_label(&names, cell);
    }
    if (s->is_certain || (plain >= 3 && (numbers == plain || names.label_count == plain))) return 1;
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

/* One "max" that happens to add up, among others that do not, is an experiment like them. */
static int has_plain_namesake(const table *t, const suspect *s, const suspect *all, int count) {
    for (const suspect *other = all; other < all + count; other++)
        if (!other->is_summary && text_same(table_cell(t, other->row, s->column), table_cell(t, s->row, s->column)))
            return 1;
    return 0;
}

void skip_summaries(sheet *s, const word_list *axes) {
    table *t = &s->table;
    suspect suspects[MOST_SUMMARIES + 1];
    char *is_plain = NEW(char, t->rows);
    const char *skipped = "";
    int count = 0, kept = 0;
    for (int i = 0; i < t->rows; i++) {
        is_plain[i] =
            (char)(!is_suspect(t, i, suspects + count) || is_listed(axes, table_cell(t, i, suspects[count].column)));
        if (!is_plain[i] && ++count > MOST_SUMMARIES) return;
    }
    for (int k = 0; k < count; k++) suspects[k].is_summary = is_summary(t, suspects + k, is_plain);
    for (const suspect *p = suspects; p < suspects + count; p++) {
        is_plain[p->row] = (char)(!p->is_summary || has_plain_namesake(t, p, suspects, count));
        if (is_plain[p->row]) continue;
        const char *label = shortened(table_cell(t, p->row, p->column), 30);
        skipped = joined(skipped, formatted("row %d (%s)", sheet_row(s, p->row), label));
    }
    for (int i = 0; i < t->rows; i++)
        if (is_plain[i]) t->csv.records[kept++] = t->csv.records[i];
    t->rows = kept;
    if (*skipped) note("%s: skipped %s, as a summary of other rows", s->path, skipped);
}
