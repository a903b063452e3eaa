#include "infer.h"
#include "names.h"
#include "number.h"
#include "spelling.h"
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FEWEST_TO_COUNT = 5,   /* rows; fewer numbers run 1, 2, 3 by chance */
    FEWEST_TO_RECUR = 6,   /* rows; in fewer, the words of a setting need not have recurred */
    MOST_SCREENED = 48,    /* words that hardly recur; more are the names of the rows */
    MOST_MIXED_LEVELS = 12 /* numbers in a list such as 5, 10, none; more are a range with a stray word in it */
};

int is_empty(const char *cell) { return !*cell; }

int is_pending(const char *cell) {
    static const char *const words[] = {"",        "na",      "null",        "-",       "--",      "?",
                                        "pending", "tbd",     "tba",         "todo",    "running", "queued",
                                        "planned", "waiting", "in progress", "not run", "not yet", NULL};
    return text_among_names(cell, words);
}

int is_missing(const char *cell) { return is_pending(cell) || number_is_failure(cell); }

/* ---- Numbers ---- */

typedef struct {
    double *values; /* ascending */
    int count, distinct, filled, missing;
    int are_whole, never_fall;
} census;

static census take_census(const table *t, int column) {
    census c = {.values = NEW(double, t->rows), .are_whole = 1, .never_fall = 1};
    for (int i = 0; i < t->rows; i++) {
        double value = 0.5; /* stands for an ambiguous number, which is refused when it is read */
        const cell_kind kind = table_number(t, i, column, &value);
        c.filled += kind != CELL_EMPTY;
        c.missing += kind != CELL_EMPTY && kind != CELL_NUMBER && is_missing(table_cell(t, i, column));
        if (kind != CELL_NUMBER && kind != CELL_AMBIGUOUS) continue;
        c.are_whole &= value == floor(value);
        c.never_fall &= c.count == 0 || value >= c.values[c.count - 1];
        c.values[c.count++] = value;
    }
    qsort(c.values, (size_t)c.count, sizeof *c.values, number_compare);
    for (int i = 0; i < c.count; i++) c.distinct += i == 0 || c.values[i] != c.values[i - 1];
    return c;
}

int never_falls(const sheet *s, int column) {
    const census c = take_census(&s->table, column);
    free(c.values);
    return c.never_fall;
}

int looks_chosen(const sheet *s, int column) {
    const census c = take_census(&s->table, column);
    free(c.values);
    return 4 * c.distinct <= 3 * c.count;
}

/* One digit, two that end in 5, or a power of two: 7, 0.3, 35, 2.5 or 0.125. */
static int is_round(double value) {
    int exponent;
    if (number_round(value, 1) == value || fabs(frexp(value, &exponent)) == 0.5) return 1;
    return fmod(number_round(value * pow(10, 1 - floor(log10(fabs(value)))), 12), 5) == 0;
}

/* People choose round numbers, and choose them again. */
int looks_measured(const sheet *s, int column, int is_among_results) {
    const census c = take_census(&s->table, column);
    int odd = 0, precise = 0;
    for (int i = 0; i < c.count; i++) {
        odd += !is_round(c.values[i]);
        precise += number_round(c.values[i], 5) != c.values[i];
    }
    free(c.values);
    const int never_recur = c.count >= FEWEST_TO_COUNT && c.distinct == c.count;
    if (is_among_results && never_recur && odd > 0 && !name_mentions(s->table.column[column].name, NAME_SETTING))
        return 1;
    return 2 * odd >= c.count && (2 * c.distinct > c.count || c.distinct > MOST_SCREENED || 2 * precise > c.count);
}

/* Rows that were drawn from a longer table keep its index. An index that is set, as an isocyanate's is, is round. */
static int is_index_of_rows(const census *c, const char *name) {
    static const char *const indices[] = {"index", "idx", NULL};
    int odd = 0;
    for (int i = 0; i < c->count; i++) odd += !is_round(c->values[i]) && fmod(c->values[i], 5) != 0;
    return mentions(name, indices) && 2 * odd >= c->count && 2 * c->distinct > c->count;
}

static column_kind judge_numbers(const census *c, const table_column *column) {
    const double width = c->values[c->count - 1] - c->values[0] + 1;
    const char *name = column->name;
    if (!c->are_whole || *column->unit) return COLUMN_NUMBERS;
    const int few_repeats = c->count - c->distinct <= c->count / FEWEST_TO_COUNT; /* a run is done again */
    if (few_repeats && name_is_of_rows(name)) return COLUMN_ROW_NUMBERS;
    if (is_index_of_rows(c, name)) return COLUMN_ROW_NUMBERS;
    if (name_is(name, NAME_BATCH) && width == c->distinct && (c->values[0] <= 1 || c->never_fall) && c->distinct > 1)
        return COLUMN_BATCH_NUMBERS;
    const int few_gaps = width <= c->count + floor(c->count / 8.0); /* rows get deleted */
    if (c->distinct == c->count && c->count >= FEWEST_TO_COUNT && few_gaps && !name_mentions(name, NAME_SETTING))
        return COLUMN_SEQUENCE;
    return COLUMN_NUMBERS;
}

/* The a of compound 1a, or the ab of 3ab, as against the h of 2h. */
static int is_label_suffix(const char *unit) {
    if (strlen(unit) == 2) return strspn(unit, "abcdef") == 2 && strcmp(unit, "cc") != 0;
    return strlen(unit) == 1 && isalpha((unsigned char)*unit) && !strchr("ghklmsxACFGHJKLMNTVWX", *unit);
}

int is_word_for_amount(const char *cell) {
    static const char *const values[] = {"none", "no",     "off",  "without", "auto",  "default",   "rt",
                                         "r.t",  "reflux", "max",  "all",     "neat",  "overnight", "unlimited",
                                         "nil",  "keine",  "ohne", "sans",    "aucun", EMPTY_LABEL, NULL};
    return text_among(cell, values);
}

/* Whether the words among a column's numbers are values too, as in 5, 10, none, and not slips such as 2O. */
static int has_word_values(const table *t, int column, const census *c) {
    int words = 0;
    if (c->distinct > MOST_MIXED_LEVELS) return 0;
    for (int i = 0; i < t->rows; i++) {
        const char *cell = table_cell(t, i, column);
        double value;
        const int is_none = c->distinct == 1 && text_same(cell, "-"); /* among many, it is a missing number */
        if (table_number(t, i, column, &value) != CELL_TEXT || (is_missing(cell) && !is_none)) continue;
        int is_value = is_none || is_word_for_amount(cell) || (c->distinct == 1 && isalpha((unsigned char)*cell));
        for (int k = 1; k < t->rows && !is_value && isalpha((unsigned char)*cell); k++)
            is_value = strcmp(cell, table_cell(t, (i + k) % t->rows, column)) == 0;
        if (!is_value) return 0;
        words++;
    }
    return words > 0;
}

static int holds_numbers(const table *t, int column, const census *c) {
    return c->count > 0 && 2 * c->count >= c->filled - c->missing &&
           !(c->are_whole && is_label_suffix(t->column[column].unit)) && !has_word_values(t, column, c);
}

/* ---- Words ---- */

static int is_calendar_day(long year, long month, long day) {
    return year >= 1970 && year < 2100 && month >= 1 && month <= 12 && day >= 1 && day <= 31;
}

/* Three numbers with one mark between them, as in 2.3.26; or a year, a month and a day with anything between them, as
 * in 2026年3月2日; or a day of a month, as in 3 Mar. */
static int is_date(const char *cell) {
    static const char *const months[] = {"jan", "feb", "mar", "apr", "may", "jun", "jul",
                                         "aug", "sep", "oct", "nov", "dec", NULL};
    int a, b, c;
    char mark[8], again[8];
    /* NOLINTNEXTLINE(cert-err34-c): the widths rule out overflow */
    if (sscanf(cell, "%4d%7[^0-9]%2d%7[^0-9]%4d", &a, mark, &b, again, &c) != 5)
        return strpbrk(cell, DIGITS) && mentions(cell, months);
    return is_calendar_day(a, b, c) || is_calendar_day(c, b, a) ||
           (strchr("-/.:", *mark) && !mark[1] && strcmp(mark, again) == 0 && strlen(cell) >= 8);
}

/* As 20260303 is, or a serial number under "run date". A "sowing date" in days of the year is a setting. */
static int holds_dates(const table *t, int column, const census *c) {
    enum { DAYS_IN_A_YEAR = 366 };
    const char *name = t->column[column].name;
    int days = 0;
    for (int i = 0; i < c->count && c->are_whole; i++) {
        const long digits = (long)fmax(0, fmin(c->values[i], 1e9));
        days += is_calendar_day(digits / 10000, digits / 100 % 100, digits % 100);
    }
    const char *first = t->rows > 0 ? table_cell(t, 0, column) : "";
    if ((days > 0 && days == c->count) || is_date(first)) return 1;
    return (name_is(name, NAME_DATE) && strpbrk(first, DIGITS)) ||
           (name_mentions(name, NAME_DATE) && c->count > 0 && c->values[0] > DAYS_IN_A_YEAR);
}

static int is_prose(const char *cell) {
    int spaces = 0;
    for (; *cell; cell++) spaces += *cell == ' ';
    return spaces >= 3;
}

/* As in "30 min", but not "2b". */
static int is_quantity(const char *cell) {
    numeral n;
    return number_read_either(cell, &n) && *n.unit && !is_label_suffix(n.unit) && strcmp(n.unit, "g") != 0;
}

static int is_serial(const char *cell) { return isalpha((unsigned char)*cell) && strpbrk(cell, DIGITS); }

int looks_like_labels(const axis *a) {
    if (a->levels) return a->levels[0] == 1 && a->levels[a->label_count - 1] == a->label_count;
    const size_t stem = strcspn(*a->labels, DIGITS);
    int serials = 0;
    for (int k = 0; k < a->label_count; k++)
        serials += is_serial(a->labels[k]) && strncmp(a->labels[k], *a->labels, stem) == 0;
    return serials == a->label_count || name_is_of_rows(a->name);
}

/* A setting has short values, and some of them recur unless its name says that it is being screened. */
static column_kind judge_words(const table *t, int column, int filled) {
    static const char *const labels[] = {"name", "label", "title", "file", "filename", "hash", "commit", "by", NULL};
    const char *name = t->column[column].name;
    axis words = {0};
    int sentences = 0, quantities = 0, serials = 0;
    for (int i = 0; i < t->rows; i++) {
        const char *cell = table_cell(t, i, column);
        if (!*cell || axis_find_label(&words, cell) >= 0) continue;
        if (is_date(cell)) return COLUMN_DATES;
        if (words.label_count == MAX_LABELS) return COLUMN_NOTES;
        axis_add_label(&words, cell);
        sentences += is_prose(cell);
        quantities += is_quantity(cell);
        serials += is_serial(cell);
    }
    const int distinct = words.label_count;
    const int recur = 5 * distinct <= 4 * filled;
    if (!*name || 2 * sentences > distinct) return *name && recur ? COLUMN_RECURRING_NOTES : COLUMN_NOTES;
    if (recur) return COLUMN_WORDS;
    if (name_is_of_rows(name)) return COLUMN_ROW_NAMES;
    if (filled < FEWEST_TO_RECUR) return COLUMN_WORDS;
    if (quantities == distinct) return COLUMN_NUMBERS; /* to be refused for its mixed units */
    const int is_screened = name_mentions(name, NAME_SETTING) || is_label_suffix(t->column[column].unit) ||
                            (distinct < filled && distinct <= MOST_SCREENED);
    if (is_screened) return COLUMN_WORDS;
    const int are_names = distinct > MOST_SCREENED || serials == distinct || mentions(name, labels);
    return are_names || filled < t->rows ? COLUMN_ROW_NAMES : COLUMN_UNIQUE_WORDS;
}

/* ---- The column ---- */

static column_kind judge(const table *t, int column, const census *c) {
    static const char *const predictions[] = {"predicted", NULL};
    const char *name = t->column[column].name;
    if (mentions(name, predictions)) return COLUMN_PREDICTIONS;
    const int is_named_notes = (name_mentions(name, NAME_NOTES) && (c->count < c->filled || c->filled == 0)) ||
                               name_is(name, NAME_RECORD) || name_is(name, NAME_DATE);
    if (holds_dates(t, column, c)) return COLUMN_DATES;
    if (is_named_notes)
        return c->filled > c->count && judge_words(t, column, c->filled) == COLUMN_WORDS ? COLUMN_RECURRING_NOTES
                                                                                         : COLUMN_NOTES;
    if (c->filled == 0) return COLUMN_BLANK;
    if (holds_numbers(t, column, c)) {
        const column_kind kind = judge_numbers(c, t->column + column);
        return kind != COLUMN_NUMBERS || 2 * c->filled >= t->rows ? kind : COLUMN_SPARSE;
    }
    const column_kind kind = judge_words(t, column, c->filled);
    /* Words with gaps are notes. If the name says that they are a setting, the gaps are refused when they are read. */
    const int is_full = 10 * c->filled >= 9 * t->rows || (2 * c->filled >= t->rows && name_is(name, NAME_SETTING));
    if (kind == COLUMN_ROW_NAMES || is_full) return kind;
    return kind == COLUMN_WORDS ? COLUMN_RECURRING_NOTES : COLUMN_NOTES;
}

column_kind infer_kind(const sheet *s, int column) {
    const census c = take_census(&s->table, column);
    const column_kind kind = judge(&s->table, column, &c);
    free(c.values);
    return kind;
}

const char *describe_kind(column_kind kind) {
    static const char *const phrases[] = {
        "numbers",      "words", "the rows' names", "row numbers", "row numbers",  "batch numbers", "the rows' names",
        "a prediction", "dates", "notes",           "notes",       "mostly empty", "blank"};
    return phrases[kind];
}

/* ---- Its range ---- */

/* Whether the column's values can only be listed. Different units are not such values: they are refused. */
static int needs_list(const sheet *s, int column) {
    if (!s) return 0;
    const census c = take_census(&s->table, column);
    const int needs = c.filled > c.missing && !holds_numbers(&s->table, column, &c);
    free(c.values);
    if (needs && judge_words(&s->table, column, c.filled) == COLUMN_NUMBERS) sheet_check_units(s, column);
    return needs;
}

static int gather_numbers(double *values, const sheet *s, int column) {
    int count = 0;
    for (int i = 0; s && i < s->table.rows; i++) count += sheet_number(s, i, column, values + count) == CELL_NUMBER;
    return count;
}

/* Whole numbers stay whole. A scale is logarithmic if it spans two decades and over a third of the values are below the
 * top one. Zeros, as of a control, are left out of that, and the scale is then shifted by the least other value. */
static void span_numbers(axis *a, const double *values, int count, int may_shift) {
    bdc_axis range = {HUGE_VAL, -HUGE_VAL, 1, BDC_SCALE_LINEAR, 0};
    double least = HUGE_VAL;
    int low = 0, positive = 0;
    for (int i = 0; i < count; i++) {
        range.lower = fmin(range.lower, values[i]);
        range.upper = fmax(range.upper, values[i]);
        if (values[i] > 0) least = fmin(least, values[i]);
        if (values[i] != floor(values[i]) || fabs(values[i]) > 1e15) range.step = 0;
    }
    for (int i = 0; i < count; i++) {
        positive += values[i] > 0;
        low += values[i] > 0 && values[i] <= range.upper / 10;
    }
    const int has_room = range.lower > 0 || (range.lower == 0 && may_shift);
    if (has_room && range.upper >= 100 * least && 3 * low > positive && low > 2) range.scale = BDC_SCALE_LOG;
    a->shift = range.scale == BDC_SCALE_LOG && range.lower == 0 ? least : 0;
    range.lower += a->shift;
    range.upper += a->shift;
    a->range = range;
}

void infer_range(axis *a, const sheet *s, const sheet *pool) {
    if (needs_list(s, a->column) || needs_list(pool, a->pool_column)) {
        gather_words(a, s, pool);
        return;
    }
    double *values = NEW(double, s->table.rows + (pool ? pool->table.rows : 0) + 1);
    int count = gather_numbers(values, s, a->column);
    count += gather_numbers(values + count, pool, a->pool_column);
    if (count == 0)
        die("%s has no value of %s to infer its range from: give --axis %s=LOW:HIGH", s->path, a->name, a->name);
    span_numbers(a, values, count, 1);
    free(values);
}

/* Where the rows have other numbers than the axis's only one, it spans them all, and is held at that one. */
static void hold_among_rows(axis *a, const sheet *s) {
    const double held_at = *a->levels;
    double *values = NEW(double, s->table.rows + 1);
    const int count = gather_numbers(values, s, a->column);
    values[count] = held_at;
    axis all = *a;
    span_numbers(&all, values, count + 1, 0);
    free(values);
    if (all.range.lower == all.range.upper) return;
    a->held = *a->labels;
    a->held_at = held_at;
    a->range = all.range;
    a->range.step = 0;
    a->labels = NULL;
    a->levels = NULL;
    a->label_count = 0;
}

void admit_rows(axis *a, const sheet *s) {
    const int offered = a->label_count;
    if (a->levels && needs_list(s, a->column)) { /* 5,10 is offered, and the rows also have "none" */
        a->levels = NULL;
        a->range = (bdc_axis){0, offered - 1, 0, BDC_SCALE_CATEGORY, 0};
    }
    if (axis_has_words(a)) gather_words(a, s, NULL);
    a->retired = a->label_count - offered;
    if (a->levels && offered == 1) hold_among_rows(a, s);
}
