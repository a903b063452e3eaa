#include "table.h"
#include "number.h"
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

static int refuse(table *t, const char *cause) {
    snprintf(t->error, sizeof t->error, "%s", cause);
    return 0;
}

static int refuse_cell(table *t, int row, int column, const char *cause) {
    snprintf(t->error, sizeof t->error, "row %d, column %d: %s", row, column, cause);
    return 0;
}

/* ---- Which record is the header, and which are data ---- */

enum { NEAR_THE_TOP = 200 }; /* records */

static int is_value(const char *cell) { return number_is(cell) || number_is_failure(cell); }

static int count_values(const csv *c, const csv_record *record) {
    int count = 0;
    for (int j = 0; j < record->count; j++) count += is_value(csv_cell(c, record, j));
    return count;
}

/* 3 for the very name, 2 for another spelling, 1 if the cell adds a unit in brackets, else 0. */
static int likeness(const char *cell, const char *name) {
    char bare[256];
    if (strcmp(cell, name) == 0) return 3;
    if (text_same_name(cell, name)) return 2;
    snprintf(bare, sizeof bare, "%.*s", (int)strcspn(cell, "(["), cell);
    return *bare && text_same_name(bare, name);
}

static int has_name(const csv *c, const csv_record *record, const char *name) {
    for (int j = 0; name && !number_is(name) && record->filled > 1 && j < record->count; j++)
        if (likeness(csv_cell(c, record, j), name)) return 1;
    return 0;
}

/* A typical row of data: the first that has the most values, or with none, the last. A bare label and value is
 * more likely a line about the file. */
static csv_record find_typical(const csv *c) {
    int most = 0, found = 0;
    for (int i = 0; i < c->record_count && i < NEAR_THE_TOP; i++) {
        const int values = count_values(c, c->records + i), rank = 2 * values + (values && c->records[i].filled > 2);
        if (rank > most || most == 0) most = rank, found = i;
    }
    return c->records[found];
}

static int has_values_from(const csv *c, const csv_record *record, int column) {
    while (column < record->count && !is_value(csv_cell(c, record, column))) column++;
    return column < record->count;
}

static int repeats(const csv *c, const csv_record *record, const csv_record *header) {
    int j = 0;
    while (j < header->count && text_same(csv_cell(c, record, j), csv_cell(c, header, j))) j++;
    return j == header->count;
}

/* A header has the hinted name. Or else it has no values, is fuller than any record above it that has, and spans
 * the data, as a title does not. Of several, the one as wide as the data wins, and then the fullest. */
static int find_header(const csv *c, const csv_record *data, const char *name) {
    int found = -1, best = 0, fullest_values = 0;
    for (int i = 0; i < c->record_count && i < NEAR_THE_TOP; i++) {
        const csv_record *record = c->records + i;
        if (found >= 0 && fullest_values && repeats(c, record, c->records + found)) continue;
        const int is_named = has_name(c, record, name), values = count_values(c, record);
        const int spans = !has_values_from(c, data, record->count) && (record->filled > 1 || data->filled == 1);
        const int rank = (8 * is_named + 4 * spans + 2 * !values + (record->width == data->width)) * CSV_MAX_COLUMNS +
                         record->filled;
        const int displaces = rank > best || (rank == best && is_named && !values && !fullest_values);
        if (displaces && (is_named || (!values && spans && record->filled > fullest_values))) found = i, best = rank;
        if (values && record->filled > fullest_values) fullest_values = record->filled;
    }
    return found;
}

/* Words only, and two of them (or one in brackets) where a row of data has numbers. */
static int is_units(const csv *c, const csv_record *record, const csv_record *data) {
    int evidence = 0;
    for (int j = 0; j < record->count; j++) {
        const char *cell = csv_cell(c, record, j);
        if (number_starts(cell) || number_is_failure(cell)) return 0;
        if (*cell && number_is(csv_cell(c, data, j))) evidence += strchr("([", *cell) ? 2 : 1;
    }
    return evidence >= 2;
}

/* A comment or a line of prose, as against a row of data. */
static int is_remark(const csv *c, const csv_record *record, const csv_record *data) {
    int j = 0;
    while (!*csv_cell(c, record, j)) j++;
    const char *cell = csv_cell(c, record, j);
    if ((*cell == '#' && record->width < data->width) || strncmp(cell, "```", 3) == 0) return 1;
    if (number_starts(cell)) return 0;
    if (record->width == 1 && data->width > 2) return 1;
    return number_is(csv_cell(c, data, j)) && (record->filled == 1 || strncmp(cell, "# ", 2) == 0);
}

/* Shorter than the data, and either words in another shape, or a label and its value. */
static int is_title(const csv *c, const csv_record *record, const csv_record *data) {
    const int values = count_values(c, record);
    if (record->count >= data->count) return 0;
    if (is_value(csv_cell(c, data, 0))) return values <= 1 && !is_value(csv_cell(c, record, 0));
    return values == 0 && (record->width != data->width || record->filled == 1);
}

/* Keeps only the records that are data. A repeated header may name more columns than the first. */
static void keep_data(table *t, int start, csv_record *header, const csv_record *data) {
    csv *c = &t->csv;
    for (int i = start; i < c->record_count; i++) {
        const csv_record *record = c->records + i;
        if (header && repeats(c, record, header)) {
            if (record->count > header->width) *header = *record;
            continue;
        }
        if (is_remark(c, record, data) || (t->rows == 0 && (header ? is_units : is_title)(c, record, data))) {
            if (t->skipped++ == 0) t->first_skipped = record->row;
        } else {
            c->records[t->rows++] = *record;
        }
    }
}

/* A number past the last column means that the row's cells have slipped. Words there are notes. */
static int check_widths(table *t, int width) {
    for (const csv_record *record = t->csv.records; record < t->csv.records + t->rows; record++)
        for (int j = width; j < record->count; j++)
            if (is_value(csv_cell(&t->csv, record, j)))
                return refuse_cell(t, record->row, j + 1,
                                   "a value lies past the last column; name its column, or put quotes round any cell "
                                   "that holds a separator");
    return 1;
}

/* Cells such as predicted_yield=41.5 end a row that was added to a file with no column for them. */
static void drop_loose_predictions(csv *c) {
    for (csv_record *record = c->records; record < c->records + c->record_count; record++) {
        while (record->filled > 1) {
            const char *last = csv_cell(c, record, record->count - 1);
            if (strncmp(last, TABLE_PREDICTED, strlen(TABLE_PREDICTED)) != 0 || !strchr(last, '=')) break;
            record->width = --record->count;
            record->filled--;
            while (!*csv_cell(c, record, record->count - 1)) record->count--;
        }
    }
}

static int find_columns(table *t, const char *name) {
    drop_loose_predictions(&t->csv);
    const csv_record data = find_typical(&t->csv);
    const int found = find_header(&t->csv, &data, name);
    csv_record top = found < 0 ? data : t->csv.records[found];
    t->has_header = found >= 0;
    keep_data(t, found + 1, t->has_header ? &top : NULL, &data);
    t->columns = t->has_header ? top.width : 0;
    for (int i = 0; !t->has_header && i < t->rows; i++)
        if (t->csv.records[i].count > t->columns) t->columns = t->csv.records[i].count;
    t->dialect.padded = top.padded && top.width > 1, t->dialect.quoted = top.quoted;
    t->column = calloc((size_t)t->columns + 1, sizeof *t->column);
    if (!t->column) return refuse(t, "there is not enough memory");
    for (int j = 0; j < t->columns; j++) {
        snprintf(t->column[j].numeral, sizeof t->column[j].numeral, "%u", (unsigned short)(j + 1));
        t->column[j].name = t->has_header ? csv_cell(&t->csv, &top, j) : t->column[j].numeral;
    }
    return check_widths(t, t->columns);
}

/* ---- How its numbers are written ---- */

enum { SEEN_POINT = 1, SEEN_COMMA = 2, SEEN_GROUPS = 4 };

/* Finds the column's unit, and gives what its cells prove of the decimal mark. */
static int survey_column(table *t, int j) {
    const char *unit = NULL;
    int seen = 0;
    for (int i = 0; i < t->rows; i++) {
        numeral point, comma;
        const char *cell = table_cell(t, i, j);
        const int by_point = number_read(cell, '.', &point), by_comma = number_read(cell, ',', &comma);
        const numeral *n = by_point ? &point : &comma;
        if (!by_point && !by_comma) continue;
        if (by_point != by_comma) seen |= (by_point ? SEEN_POINT : SEEN_COMMA) | (n->grouped ? SEEN_GROUPS : 0);
        unit = !unit || strcmp(unit, n->unit) == 0 ? n->unit : "";
    }
    t->column[j].unit = unit ? unit : "";
    return seen;
}

static char proven_mark(int seen, char otherwise) {
    seen &= SEEN_POINT | SEEN_COMMA;
    return (char)(seen == SEEN_POINT ? '.' : seen == SEEN_COMMA ? ',' : seen ? 0 : otherwise);
}

/* A column's own cells decide, then the file's, then the custom that goes with the separator. */
void table_find_numbers(table *t, char stated) {
    const char custom = t->dialect.separator == ';' ? ',' : '.';
    int seen_anywhere = 0;
    for (int j = 0; j < t->columns; j++) {
        const int seen = survey_column(t, j);
        t->column[j].decimal = proven_mark(seen, '?');
        t->column[j].grouped = stated || (seen & SEEN_GROUPS);
        seen_anywhere |= seen;
    }
    const char usual = proven_mark(seen_anywhere, custom);
    for (int j = 0; j < t->columns; j++)
        if (stated || t->column[j].decimal == '?')
            t->column[j].decimal = (char)(stated ? stated : t->dialect.separator == ',' && !usual ? '.' : usual);
    t->dialect.decimal = (char)(stated ? stated : usual ? usual : custom);
}

cell_kind table_number(const table *t, int row, int column, double *value) {
    return table_number_in(t, table_cell(t, row, column), column, value);
}

cell_kind table_number_in(const table *t, const char *cell, int column, double *value) {
    const table_column *c = t->column + column;
    numeral point, comma;
    if (!*cell) return CELL_EMPTY;
    const int by_point = number_read(cell, '.', &point), by_comma = number_read(cell, ',', &comma);
    if (!by_point && !by_comma) return number_is_failure(cell) ? CELL_FAILED : CELL_TEXT;
    const numeral *n = by_point && (!by_comma || c->decimal != ',') ? &point : &comma;
    if (strcmp(n->unit, c->unit) != 0) return CELL_TEXT;
    if (by_point && by_comma && point.value != comma.value && (!c->decimal || (n->grouped && !c->grouped)))
        return CELL_AMBIGUOUS;
    *value = n->value;
    return CELL_NUMBER;
}

/* ---- The whole ---- */

static int is_binary(const unsigned char *bytes, size_t size) {
    static const char *const signatures[] = {"PK\3\4",  "\xD0\xCF\x11\xE0", "\x1F\x8B", "%PDF",
                                             "\x89PNG", "\177ELF",          "PAR1"};
    for (size_t k = 0; k < sizeof signatures / sizeof *signatures; k++)
        if (size >= strlen(signatures[k]) && memcmp(bytes, signatures[k], strlen(signatures[k])) == 0) return 1;
    return 0;
}

static int has_many_controls(const unsigned char *bytes, size_t size) {
    size_t controls = 0;
    for (size_t i = 0; i < size; i++) controls += bytes[i] < ' ' && !isspace(bytes[i]);
    return controls > size / 16;
}

/* Excel's first line, sep=;, states the separator. */
static char take_separator(char *text) {
    if (strncmp(text, "sep=", 4) != 0 || !text[4] || !strchr("\t;,|: ", text[4])) return csv_find_separator(text);
    const char separator = text[4];
    memset(text, ' ', 5);
    return separator;
}

int table_parse(table *t, const unsigned char *bytes, size_t size, const table_hints *hints) {
    static const table_hints none = {NULL, 0};
    if (!hints) hints = &none;
    memset(t, 0, sizeof *t);
    if (size > TABLE_MAX_BYTES) return refuse(t, "the limit is 128 MiB");
    if (is_binary(bytes, size)) return refuse(t, "this is a workbook, an archive or the like; save it as CSV");
    t->text = text_decode(bytes, size, &t->dialect.encoding);
    if (!t->text) return refuse(t, "there is not enough memory");
    if (t->dialect.encoding == TEXT_WINDOWS_1252 && has_many_controls(bytes, size))
        return refuse(t, "this is not text");
    const char *line_end = t->text + strcspn(t->text, "\r\n");
    t->dialect.newline = *line_end != '\r' ? "\n" : line_end[1] == '\n' ? "\r\n" : "\r";
    t->ends_line = !*t->text || strchr("\r\n", t->text[strlen(t->text) - 1]);
    t->dialect.separator = take_separator(t->text);
    t->csv = csv_split(t->text, t->dialect.separator);
    if (t->csv.error) return refuse_cell(t, t->csv.row, t->csv.column, t->csv.error);
    if (t->csv.record_count > 0 && !find_columns(t, hints->name)) return 0;
    table_find_numbers(t, hints->decimal);
    return 1;
}

int table_read(table *t, FILE *file, const table_hints *hints) {
    unsigned char *bytes = malloc(TABLE_MAX_BYTES + 1);
    memset(t, 0, sizeof *t);
    if (!bytes) return refuse(t, "there is not enough memory");
    const size_t size = fread(bytes, 1, TABLE_MAX_BYTES + 1, file);
    const int read = ferror(file) ? refuse(t, strerror(errno)) : table_parse(t, bytes, size, hints);
    free(bytes);
    return read;
}

void table_free(table *t) {
    csv_free(&t->csv);
    free(t->column);
    free(t->text);
}

const char *table_cell(const table *t, int row, int column) {
    if (t->column[column].cells) return t->column[column].cells[row];
    return csv_cell(&t->csv, t->csv.records + row, column);
}

int table_find(const table *t, const char *name) {
    int found = TABLE_ABSENT, best = 0;
    for (int j = 0; j < t->columns; j++) {
        const int like = *t->column[j].name ? likeness(t->column[j].name, name) : 0;
        if (like > 0 && like >= best) found = like > best ? j : TABLE_AMBIGUOUS, best = like;
    }
    for (int j = 0; j < t->columns && found == TABLE_ABSENT; j++)
        if (strcmp(t->column[j].numeral, name) == 0) found = j;
    return found;
}
