#include "infer.h"
#include "number.h"
#include <math.h>
#include <string.h>

int is_missing(const char *cell) {
    static const char *const words[] = {"", "na", "n/a", "#n/a", "null", "-", "?", NULL};
    return text_among(cell, words) || number_is_failure(cell);
}

static int is_named(const char *name, const char *const *names) {
    while (*names && !text_same_name(name, *names)) names++;
    return *names != NULL;
}

/* Whether any word of the name is one of these. */
static int mentions(const char *name, const char *const *words) {
    for (char *word = strtok(formatted("%s", name), " _-.:()/"); word; word = strtok(NULL, " _-.:()/"))
        if (text_among(word, words)) return 1;
    return 0;
}

static int is_date(const char *cell) {
    int first, second, third;
    char mark[2], again[2];
    /* NOLINTNEXTLINE(cert-err34-c): the widths rule out overflow */
    return sscanf(cell, "%4d%1[-/.:]%2d%1[-/.:]%4d", &first, mark, &second, again, &third) == 5 && *mark == *again &&
           strlen(cell) >= 8;
}

static int is_prose(const char *cell) {
    int spaces = 0;
    for (; *cell; cell++) spaces += *cell == ' ';
    return spaces >= 3;
}

/* A setting has a few short values, which recur. Notes do not. */
static int has_few_words(const table *t, int column, int filled) {
    axis words = {0};
    int sentences = 0;
    for (int i = 0; i < t->rows; i++) {
        const char *cell = table_cell(t, i, column);
        if (!*cell || axis_find_label(&words, cell) >= 0) continue;
        if (is_date(cell) || words.label_count == MAX_LABELS) return 0;
        axis_add_label(&words, cell);
        sentences += is_prose(cell);
    }
    return 2 * sentences <= words.label_count && (filled < 6 || 5 * words.label_count <= 4 * filled);
}

column_role infer_role(const sheet *s, int column) {
    static const char *const notes[] = {"note",        "notes", "comment",      "comments", "remark",  "remarks",
                                        "description", "memo",  "observations", "notiz",    "notizen", "bemerkung",
                                        "kommentar",   NULL};
    static const char *const records[] = {"date", "timestamp", "operator", "author", "who", "status", NULL};
    static const char *const labels[] = {
        "#",          "id",     "no",     "nr",         "run",       "row",      "index",         "trial",     "sample",
        "experiment", "run id", "run no", "run number", "sample id", "trial id", "experiment id", "unnamed 0", NULL};
    const table *t = &s->table;
    const char *name = t->column[column].name;
    int filled = 0, numbers = 0, missing = 0, rising = 1;
    double value = 0, last = -HUGE_VAL;
    for (int i = 0; i < t->rows; i++) {
        const cell_kind kind = table_number(t, i, column, &value);
        filled += kind != CELL_EMPTY;
        numbers += kind == CELL_NUMBER || kind == CELL_AMBIGUOUS;
        missing += kind != CELL_EMPTY && kind != CELL_NUMBER && is_missing(table_cell(t, i, column));
        if (kind == CELL_NUMBER) rising &= value > last && value == floor(value), last = value;
    }
    if ((mentions(name, notes) && (numbers < filled || filled == 0)) || is_named(name, records)) return COLUMN_NOTES;
    if (filled == 0) return COLUMN_BLANK;
    if (rising && (!*name || is_named(name, labels))) return COLUMN_ROW_NUMBERS;
    if (2 * numbers >= filled - missing && numbers > 0) return 2 * filled >= t->rows ? COLUMN_NUMBERS : COLUMN_NOTES;
    return *name && 10 * filled >= 9 * t->rows && has_few_words(t, column, filled) ? COLUMN_WORDS : COLUMN_NOTES;
}

int is_setting(column_role role, const char *name) {
    if (role == COLUMN_NOTES || role == COLUMN_ROW_NUMBERS)
        note("left out %s, which looks like %s", name, role == COLUMN_NOTES ? "notes" : "row numbers");
    return role == COLUMN_NUMBERS || role == COLUMN_WORDS;
}

typedef struct {
    double *values;
    int count, words;
} gathered;

static void gather(gathered *g, const sheet *s, int column) {
    for (int i = 0; s && i < s->table.rows; i++) {
        const cell_kind kind = sheet_number(s, i, column, g->values + g->count);
        g->count += kind == CELL_NUMBER;
        g->words += kind != CELL_NUMBER && !is_missing(table_cell(&s->table, i, column));
    }
}

static void gather_labels(axis *a, const sheet *s, int column) {
    for (int i = 0; s && i < s->table.rows; i++) {
        const char *cell = table_cell(&s->table, i, column);
        if (*cell && axis_find_label(a, cell) < 0) axis_add_label(a, cell);
    }
}

/* Whole numbers stay whole. A scale is logarithmic if it spans two decades and over a third of the values are below the
 * top one. */
void infer_range(axis *a, const sheet *s, const sheet *pool) {
    gathered g = {NEW(double, s->table.rows + (pool ? pool->table.rows : 0) + 1), 0, 0};
    bdc_axis range = {HUGE_VAL, -HUGE_VAL, 1, BDC_SCALE_LINEAR, 0};
    int low = 0;
    gather(&g, s, a->column), gather(&g, pool, a->pool_column);
    if (g.count + g.words == 0)
        die("%s has no value of %s to infer its range from: give --axis %s=LOW:HIGH", s->path, a->name, a->name);
    if (g.words > g.count) {
        gather_labels(a, s, a->column), gather_labels(a, pool, a->pool_column);
        return;
    }
    for (int i = 0; i < g.count; i++) {
        range.lower = fmin(range.lower, g.values[i]), range.upper = fmax(range.upper, g.values[i]);
        if (g.values[i] != floor(g.values[i]) || fabs(g.values[i]) > 1e15) range.step = 0;
    }
    for (int i = 0; i < g.count; i++) low += g.values[i] <= range.upper / 10;
    if (range.lower > 0 && range.upper >= 100 * range.lower && 3 * low > g.count && low > 2)
        range.scale = BDC_SCALE_LOG;
    a->range = range;
}
