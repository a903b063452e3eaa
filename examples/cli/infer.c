#include "infer.h"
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

/* ---- Names ---- */

static const char *const note_names[] = {
    "note",         "notes",    "comment",   "comments",  "remark",      "remarks",       "description", "memo",
    "observations", "notiz",    "notizen",   "bemerkung", "bemerkungen", "anmerkung",     "kommentar",   "commentaire",
    "commentaires", "remarque", "remarques", "notas",     "comentarios", "observaciones", NULL};
static const char *const date_names[] = {"date", "timestamp", "datum", "fecha", NULL};
static const char *const record_names[] = {"operator", "author",        "who",      "status",     "chemist",
                                           "analyst",  "technician",    "initials", "bearbeiter", "operateur",
                                           "notebook", "notebook page", "PtType",   "CenterPt",   NULL};
static const char *const row_names[] = {
    "#",     "id",      "no",      "n°",       "nº",      "nr",         "run",   "row",      "index",   "idx",
    "trial", "sample",  "entry",   "exp",      "expt",    "experiment", "test",  "specimen", "serial",  "vial",
    "well",  "barcode", "unnamed", "StdOrder", "versuch", "probe",      "essai", "ensayo",   "muestra", NULL};
static const char *const group_names[] = {"batch", "lot", "round", "iteration", "plate", "replicate",  "rep",
                                          "block", "run", "trial", "entry",     "exp",   "experiment", NULL};
static const char *const setting_names[] = {"time",          "temp",        "temperature", "ph",         "pressure",
                                            "speed",         "dose",        "size",        "length",     "layers",
                                            "threads",       "level",       "depth",       "cycles",     "equiv",
                                            "hours",         "days",        "solvent",     "ligand",     "catalyst",
                                            "base",          "additive",    "substrate",   "reagent",    "material",
                                            "metal",         "buffer",      "method",      "acid",       "amine",
                                            "oxidant",       "salt",        "enzyme",      "algorithm",  "optimizer",
                                            "lösungsmittel", "katalysator", "solvant",     "catalyseur", "disolvente",
                                            "solvente",      "catalizador", NULL};

int is_missing(const char *cell) {
    static const char *const words[] = {"", "na", "n/a", "#n/a", "null", "-", "?", "pending", NULL};
    return text_among(cell, words) || number_is_failure(cell);
}

/* Whether it is one of the names, alone or as in "Batch no." and "RunOrder". */
static int is_named(const char *name, const char *const *names) {
    static const char *const endings[] = {"name", "number", "no", "nr", "id", "order", NULL};
    char stem[32];
    for (int length = 1; length < (int)sizeof stem && name[length - 1]; length++) {
        if (!text_among_names(name + length, endings)) continue;
        snprintf(stem, sizeof stem, "%.*s", length, name);
        if (text_among_names(stem, names)) return 1;
    }
    return text_among_names(name, names);
}

int name_mentions(const char *name, const char *const *words) {
    static const char gaps[] = " _-.:()[]/%";
    char *copy = formatted("%s", name);
    int found = 0;
    for (char *word = strtok(copy, gaps); word; word = strtok(NULL, gaps)) found |= text_among(word, words);
    free(copy);
    return found;
}

int name_is_of_setting(const char *name) { return name_mentions(name, setting_names); }

/* "Sample", "run no" and "compound ID" do, but not "sample mass". */
static int names_rows(const char *name) {
    static const char *const marks[] = {"#", "id", NULL};
    static const char *const things[] = {"run",  "row",        "trial",  "sample", "entry",   "exp",
                                         "expt", "experiment", "serial", "vial",   "unnamed", NULL};
    static const char *const nouns[] = {"name", "number", "no", "nr", "index", "code", "label", "order", "0", NULL};
    return !*name || is_named(name, row_names) || (name_mentions(name, marks) && !name_mentions(name, setting_names)) ||
           (name_mentions(name, things) && name_mentions(name, nouns));
}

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
    if (is_among_results && never_recur && odd > 0 && !name_is_of_setting(s->table.column[column].name)) return 1;
    return 2 * odd >= c.count && (2 * c.distinct > c.count || c.distinct > MOST_SCREENED || 2 * precise > c.count);
}

/* Rows that were drawn from a longer table keep its index. An index that is set, as an isocyanate's is, is round. */
static int is_index_of_rows(const census *c, const char *name) {
    static const char *const indices[] = {"index", "idx", NULL};
    int odd = 0;
    for (int i = 0; i < c->count; i++) odd += !is_round(c->values[i]) && fmod(c->values[i], 5) != 0;
    return name_mentions(name, indices) && 2 * odd >= c->count && 2 * c->distinct > c->count;
}

static column_kind judge_numbers(const census *c, const table_column *column) {
    const double span = c->values[c->count - 1] - c->values[0] + 1;
    const char *name = column->name;
    if (!c->are_whole || *column->unit) return COLUMN_NUMBERS;
    const int few_repeats = c->count - c->distinct <= c->count / FEWEST_TO_COUNT; /* a run is done again */
    if (few_repeats && names_rows(name)) return COLUMN_ROW_NUMBERS;
    if (is_index_of_rows(c, name)) return COLUMN_ROW_NUMBERS;
    if (is_named(name, group_names) && span == c->distinct && (c->values[0] <= 1 || c->never_fall) && c->distinct > 1)
        return COLUMN_BATCH_NUMBERS;
    const int few_gaps = span <= c->count + floor(c->count / 8.0); /* rows get deleted */
    if (c->distinct == c->count && c->count >= FEWEST_TO_COUNT && few_gaps && !name_mentions(name, setting_names))
        return COLUMN_SEQUENCE;
    return COLUMN_NUMBERS;
}

/* The a of compound 1a, or the ab of 3ab, as against the h of 2h. */
static int is_label_suffix(const char *unit) {
    if (strlen(unit) == 2) return strspn(unit, "abcdef") == 2 && strcmp(unit, "cc") != 0;
    return strlen(unit) == 1 && isalpha((unsigned char)*unit) && !strchr("ghklmsxACFGHJKLMNTVWX", *unit);
}

/* Whether the words among a column's numbers are values too, as in 5, 10, none, and not slips such as 2O. */
static int has_word_values(const table *t, int column, const census *c) {
    static const char *const values[] = {"none", "no",     "off",  "without", "auto",  "default",   "rt",
                                         "r.t",  "reflux", "max",  "all",     "neat",  "overnight", "unlimited",
                                         "nil",  "keine",  "ohne", "sans",    "aucun", EMPTY_LABEL, NULL};
    int words = 0;
    if (c->distinct > MOST_MIXED_LEVELS) return 0;
    for (int i = 0; i < t->rows; i++) {
        const char *cell = table_cell(t, i, column);
        double value;
        const int is_none = c->distinct == 1 && text_same(cell, "-"); /* among many, it is a missing number */
        if (table_number(t, i, column, &value) != CELL_TEXT || (is_missing(cell) && !is_none)) continue;
        int is_value = is_none || text_among(cell, values) || (c->distinct == 1 && isalpha((unsigned char)*cell));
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

static int is_date(const char *cell) {
    int first, second, third;
    char mark[2], again[2];
    /* NOLINTNEXTLINE(cert-err34-c): the widths rule out overflow */
    return sscanf(cell, "%4d%1[-/.:]%2d%1[-/.:]%4d", &first, mark, &second, again, &third) == 5 && *mark == *again &&
           strlen(cell) >= 8;
}

/* As 3 Mar is, or 20260303 as a "run date". A "sowing date" in days of the year is a setting. */
static int holds_dates(const table_column *column, const census *c) {
    static const char *const months[] = {"jan", "feb", "mar", "apr", "may", "jun", "jul",
                                         "aug", "sep", "oct", "nov", "dec", NULL};
    enum { DAYS_IN_A_YEAR = 366 };
    return text_among_names(column->unit, months) || is_named(column->name, date_names) ||
           (name_mentions(column->name, date_names) && c->count > 0 && c->values[0] > DAYS_IN_A_YEAR);
}

static int is_prose(const char *cell) {
    int spaces = 0;
    for (; *cell; cell++) spaces += *cell == ' ';
    return spaces >= 3;
}

/* As in "30 min", but not "2b". */
static int is_quantity(const char *cell) {
    numeral n;
    return (number_read(cell, '.', &n) || number_read(cell, ',', &n)) && *n.unit && !is_label_suffix(n.unit) &&
           strcmp(n.unit, "g") != 0;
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
        if (is_date(cell) || words.label_count == MAX_LABELS) return COLUMN_NOTES;
        axis_add_label(&words, cell);
        sentences += is_prose(cell);
        quantities += is_quantity(cell);
        serials += isalpha((unsigned char)*cell) && strpbrk(cell, "0123456789");
    }
    const int distinct = words.label_count;
    if (!*name || 2 * sentences > distinct) return COLUMN_NOTES;
    if (5 * distinct <= 4 * filled) return COLUMN_WORDS;
    if (names_rows(name)) return COLUMN_ROW_NAMES;
    if (filled < FEWEST_TO_RECUR) return COLUMN_WORDS;
    if (quantities == distinct) return COLUMN_NUMBERS; /* to be refused for its mixed units */
    const int is_screened = name_mentions(name, setting_names) || is_label_suffix(t->column[column].unit) ||
                            (distinct < filled && distinct <= MOST_SCREENED);
    if (is_screened) return COLUMN_WORDS;
    const int are_names = distinct > MOST_SCREENED || serials == distinct || name_mentions(name, labels);
    return are_names || filled < t->rows ? COLUMN_ROW_NAMES : COLUMN_UNIQUE_WORDS;
}

/* ---- The column ---- */

static column_kind judge(const table *t, int column, const census *c) {
    static const char *const predictions[] = {"predicted", NULL};
    const char *name = t->column[column].name;
    if (name_mentions(name, predictions)) return COLUMN_PREDICTIONS;
    if (name_mentions(name, note_names) && (c->count < c->filled || c->filled == 0)) return COLUMN_NOTES;
    if (is_named(name, record_names) || holds_dates(t->column + column, c)) return COLUMN_NOTES;
    if (c->filled == 0) return COLUMN_BLANK;
    if (holds_numbers(t, column, c)) {
        const column_kind kind = judge_numbers(c, t->column + column);
        return kind != COLUMN_NUMBERS || 2 * c->filled >= t->rows ? kind : COLUMN_SPARSE;
    }
    const column_kind kind = judge_words(t, column, c->filled);
    /* Words with gaps are notes. If the name says that they are a setting, the gaps are refused when they are read. */
    const int is_full = 10 * c->filled >= 9 * t->rows || (2 * c->filled >= t->rows && is_named(name, setting_names));
    return kind == COLUMN_ROW_NAMES || is_full ? kind : COLUMN_NOTES;
}

column_kind infer_kind(const sheet *s, int column) {
    const census c = take_census(&s->table, column);
    const column_kind kind = judge(&s->table, column, &c);
    free(c.values);
    return kind;
}

const char *describe_kind(column_kind kind) {
    static const char *const phrases[] = {
        "numbers",         "words",        "the rows' names", "row numbers",  "row numbers", "batch numbers",
        "the rows' names", "a prediction", "notes",           "mostly empty", "blank"};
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
 * top one. */
static bdc_axis span_numbers(const double *values, int count) {
    bdc_axis range = {HUGE_VAL, -HUGE_VAL, 1, BDC_SCALE_LINEAR, 0};
    int low = 0;
    for (int i = 0; i < count; i++) {
        range.lower = fmin(range.lower, values[i]);
        range.upper = fmax(range.upper, values[i]);
        if (values[i] != floor(values[i]) || fabs(values[i]) > 1e15) range.step = 0;
    }
    for (int i = 0; i < count; i++) low += values[i] <= range.upper / 10;
    if (range.lower > 0 && range.upper >= 100 * range.lower && 3 * low > count && low > 2) range.scale = BDC_SCALE_LOG;
    return range;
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
    a->range = span_numbers(values, count);
    free(values);
}

/* Where the rows have other numbers than the axis's only one, it spans them all, and is held at that one. */
static void hold_among_rows(axis *a, const sheet *s) {
    const double held_at = *a->levels;
    double *values = NEW(double, s->table.rows + 1);
    const int count = gather_numbers(values, s, a->column);
    values[count] = held_at;
    const bdc_axis range = span_numbers(values, count + 1);
    free(values);
    if (range.lower == range.upper) return;
    a->held = *a->labels;
    a->held_at = held_at;
    a->range = range;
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
