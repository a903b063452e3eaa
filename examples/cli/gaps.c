#include "gaps.h"
#include "names.h"
#include "number.h"
#include <string.h>

enum { FEWEST_GAPS = 2 }; /* one is an oversight */
enum { NEARBY = 8 };      /* the most columns between an amount and the name of what it measures */

/* A row with one cell is a remark, or a number that waits for its experiment. */
static int is_experiment(const table *t, int row) { return t->csv.records[row].filled > 1; }

static int is_gap(const table *t, int row, int column) {
    const char *cell = table_cell(t, row, column);
    return is_experiment(t, row) && (!*cell || text_same(cell, "-"));
}

static int is_ditto(const char *cell) { return strcmp(cell, "\"") == 0 || strcmp(cell, "〃") == 0; }

/* With "", a gap or a ditto mark takes the cell above it. */
static void fill(sheet *s, int column, const char *with) {
    table *t = &s->table;
    const char **cells = NEW(const char *, t->rows), *above = "";
    double number;
    const char *with_unit = formatted("%s%s", with, t->column[column].unit);
    if (*with && table_number_in(t, with_unit, column, &number) == CELL_NUMBER) with = with_unit;
    for (int i = 0; i < t->rows; i++) {
        cells[i] = table_cell(t, i, column);
        if (*with ? is_gap(t, i, column) : is_experiment(t, i) && (!*cells[i] || is_ditto(cells[i])))
            cells[i] = *with ? with : above;
        if (*cells[i]) above = cells[i];
    }
    t->column[column].cells = cells;
}

/* A merged cell is saved as its value and then gaps. Rows that were added later, below the last gap, have their own. */
static int looks_merged(const table *t, int column) {
    int groups = 0, last_gap = t->rows - 1;
    while (last_gap > 0 && (*table_cell(t, last_gap, column) || !is_experiment(t, last_gap))) last_gap--;
    for (int i = 0; i < last_gap; i++) {
        if (!*table_cell(t, i, column)) continue;
        if (*table_cell(t, i + 1, column)) return 0;
        groups++;
    }
    return groups >= FEWEST_GAPS && *table_cell(t, 0, column);
}

/* Positive numbers and gaps. A 0 above a gap shows that the gap means something else. */
static int may_lack_zeros(const table *t, int column) {
    int gaps = 0, amounts = 0, zeros = 0;
    for (int i = 0; i < t->rows; i++) {
        double number = 0;
        if (!is_experiment(t, i)) continue;
        if (is_gap(t, i, column) ? zeros > 0 : table_number(t, i, column, &number) != CELL_NUMBER || number < 0)
            return 0;
        gaps += is_gap(t, i, column);
        amounts += number > 0;
        zeros += number == 0 && !is_gap(t, i, column);
    }
    return gaps > 0 && amounts > 0;
}

static int have_same_gaps(const table *t, int a, int b) {
    for (int i = 0; i < t->rows; i++)
        if (is_gap(t, i, a) != is_gap(t, i, b)) return 0;
    return 1;
}

/* Whether the gaps are just where another column has one word, such as "none". */
static int is_amount_of_none(const table *t, int column, int other) {
    const char *word = NULL;
    int gaps = 0;
    for (int i = 0; i < t->rows && !word; i++)
        if (is_gap(t, i, column)) word = table_cell(t, i, other);
    for (int i = 0; i < t->rows && word; i++) {
        if (is_gap(t, i, column) != text_same(table_cell(t, i, other), word) &&
            !text_same(table_cell(t, i, column), "0"))
            return 0;
        gaps += is_gap(t, i, column);
    }
    return word && *word && !number_starts(word) &&
           (gaps >= FEWEST_GAPS || is_word_for_amount(word) || text_same(word, "-"));
}

static int may_be_setting(const experiment *e, int column) {
    const char *name = e->sheet->table.column[column].name;
    return e->columns[column].role == ROLE_UNNAMED && !e->sheet->table.column[column].cells && !name_is_of_rows(name) &&
           !name_mentions(name, NAME_NOTES) && !name_mentions(name, NAME_OUTCOME);
}

static void guess(experiment *e, int column, const char *with) {
    fill(e->sheet, column, with);
    e->columns[column].fill = with;
}

/* Settings come before the results, unless those come first. */
static int end_of_settings(const experiment *e) {
    for (int j = 0; j < first_result_column(e); j++)
        if (!name_is_of_rows(e->sheet->table.column[j].name) && infer_kind(e->sheet, j) != COLUMN_DATES)
            return first_result_column(e);
    return e->column_count;
}

/* Numbers are merged only in the columns that a sheet is sorted by, which come first. */
static void guess_merged_cells(experiment *e, int end) {
    const table *t = &e->sheet->table;
    for (int j = 0, is_leading = 1; j < end; j++) {
        const int is_merged = t->rows > 0 && looks_merged(t, j) && (is_leading || !may_lack_zeros(t, j));
        if (may_be_setting(e, j) && (is_merged || sheet_has_cell(e->sheet, j, is_ditto))) {
            guess(e, j, "");
        } else if (is_leading && e->columns[j].role != ROLE_RESULT) {
            const column_kind kind = infer_kind(e->sheet, j);
            is_leading = kind != COLUMN_NUMBERS && kind != COLUMN_SPARSE;
        }
    }
}

/* Ingredients come several together, with their gaps in different rows, and too many of those to be oversights. */
static void guess_zeros(experiment *e, int end) {
    const table *t = &e->sheet->table;
    int *amounts = NEW(int, end), count = 0, chosen = 0, differ = 0, gaps = 0;
    for (int j = 0; j < end; j++) {
        if (!may_be_setting(e, j) || !may_lack_zeros(t, j)) continue;
        amounts[count++] = j;
        chosen += !looks_measured(e->sheet, j, 0);
        differ |= !have_same_gaps(t, j, *amounts);
        for (int i = 0; i < t->rows; i++) gaps += is_gap(t, i, j);
    }
    if (!differ || (chosen < 2 && count < 3) || 2 * gaps < t->rows) return;
    for (int k = 0; k < count; k++) guess(e, amounts[k], "0");
}

void fill_gaps(experiment *e) {
    for (int k = 0; k < e->options->fills.count; k++) {
        const char *text = e->options->fills.items[k];
        const size_t length = strcspn(text, "=");
        fill(e->sheet, sheet_column(e->sheet, trimmed(text, length)), text + length + (text[length] == '='));
    }
    if (!e->options->infers || e->pool) return;
    const int end = end_of_settings(e);
    for (int j = 0; j < end; j++) {
        if (!may_be_setting(e, j) || !may_lack_zeros(&e->sheet->table, j)) continue;
        for (int other = j > NEARBY ? j - NEARBY : 0; other < end && other <= j + NEARBY && !e->columns[j].fill;
             other++)
            if (other != j && is_amount_of_none(&e->sheet->table, j, other) &&
                (other == j - 1 || infer_kind(e->sheet, other) == COLUMN_WORDS))
                guess(e, j, "0");
    }
    guess_merged_cells(e, end);
    guess_zeros(e, end);
}
