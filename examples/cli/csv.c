#include "csv.h"
#include "number.h"
#include <stdlib.h>
#include <string.h>

/* What a spreadsheet would take for a formula, even +Mg or -O2. It marks such text with a leading apostrophe. */
static int is_formula(const char *text) {
    numeral n;
    text += strspn(text, "'");
    if (*text == '=' || *text == '@') return 1;
    if ((*text != '+' && *text != '-') || !text[1] || number_is(text)) return 0;
    return strpbrk(text + 1, "(|!+*/&^") || !number_read_either(text, &n);
}

static int ends_cell(char c, char separator) { return !c || c == separator || c == '\n' || c == '\r'; }

/* Moves a quoted cell's text down to `out`, and gives the end of it. */
static char *unquote(csv *c, char **at, char *out, char separator) {
    int has_lines = 0;
    for (++*at; **at && (**at != '"' || *++*at == '"'); ++*at) {
        has_lines |= **at == '\n' || **at == '\r';
        *out++ = **at;
        if (!(*at)[1]) has_lines = -1; /* the text ends inside the quotes */
    }
    if (has_lines < 0 || (has_lines && !ends_cell((*at)[strspn(*at, " ")], separator)))
        c->error = "a quotation mark opens here, and is not closed";
    return out;
}

/* Takes a cell and the character that ends it. */
static char *take_cell(csv *c, char **at, char separator, csv_record *record, char *ending) {
    record->padded &= c->column == 1 || **at == ' ';
    while (**at == ' ' || (**at == '\t' && separator != '\t')) ++*at;
    char *cell = *at, *out = cell;
    record->quoted &= **at == '"';
    if (**at == '"') out = unquote(c, at, out, separator);
    while (!ends_cell(**at, separator)) *out++ = *(*at)++;
    *ending = **at;
    if (*ending) *at += *ending == '\r' && (*at)[1] == '\n' ? 2 : 1;
    *out = 0;
    cell = text_trim(cell);
    return cell + (*cell == '\'' && is_formula(cell));
}

static void take_record(csv *c, char **at, char separator) {
    csv_record record = {++c->row, c->cell_count, 0, 0, 0, separator != ' ', 1};
    char ending = separator;
    for (c->column = 1; ending == separator; c->column++) {
        if (c->column > CSV_MAX_COLUMNS) c->error = "the limit is 16,384 columns";
        if (record.first + record.width == CSV_MAX_CELLS) c->error = "the limit is 20,000,000 cells";
        if (c->error) return;
        char *cell = take_cell(c, at, separator, &record, &ending);
        if (c->error) return;
        c->cells[record.first + record.width++] = cell;
        if (*cell) record.count = record.width, record.filled++;
    }
    c->column = 1;
    if (record.filled && c->record_count == CSV_MAX_ROWS) c->error = "the limit is 1,100,000 rows";
    if (record.filled && !c->error) c->records[c->record_count++] = record, c->cell_count += record.count;
}

csv csv_split(char *text, char separator) {
    const size_t most = strlen(text) + 1; /* pages that are never touched cost nothing */
    csv c = {NULL, NULL, 0, 0, NULL, 0, 0};
    c.records = malloc((most < CSV_MAX_ROWS ? most : CSV_MAX_ROWS) * sizeof *c.records);
    c.cells = malloc((most < CSV_MAX_CELLS ? most : CSV_MAX_CELLS) * sizeof *c.cells);
    if (!c.records || !c.cells) c.error = "there is not enough memory";
    while (*text && !c.error) take_record(&c, &text, separator);
    return c;
}

void csv_free(csv *c) {
    free(c->records);
    free((void *)c->cells);
}

const char *csv_cell(const csv *c, const csv_record *record, int column) {
    return column < record->count ? c->cells[record->first + column] : "";
}

/* The right separator sets the most numbers free, and failing that, splits the most lines. */
static long judge_separator(const char *text, char separator) {
    enum { SAMPLE = 32768 };
    char sample[SAMPLE] = {0};
    long score = 0;
    strncpy(sample, text, SAMPLE - 1);
    csv c = csv_split(sample, separator);
    for (const csv_record *record = c.records; record < c.records + c.record_count; record++) {
        score += record->width > 1;
        for (int j = 0; j < record->count && record->width > 1; j++)
            score += (long)SAMPLE * number_is(csv_cell(&c, record, j));
    }
    csv_free(&c);
    return score;
}

char csv_find_separator(const char *text) {
    char found = ',';
    long best = 0;
    for (const char *separator = "\t;,| "; *separator && (*separator != ' ' || !best); separator++) {
        long score = judge_separator(text, *separator);
        if (score > best) best = score, found = *separator;
    }
    return found;
}

static void write_cell(FILE *file, const csv_dialect *dialect, const char *cell) {
    const int formula = !dialect->is_verbatim && is_formula(cell);
    const int quoted = formula || strchr(cell, dialect->separator) || strpbrk(cell, "\"\r\n\t;") || *cell == '#' ||
                       (*cell ? dialect->quoted && !number_is(cell) : dialect->separator == ' ');
    if (quoted) text_encode(file, '"', dialect->encoding);
    if (formula) text_encode(file, '\'', dialect->encoding);
    while (*cell) {
        if (*cell == '"') text_encode(file, '"', dialect->encoding);
        text_encode(file, text_next(&cell), dialect->encoding);
    }
    if (quoted) text_encode(file, '"', dialect->encoding);
}

void csv_end_line(FILE *file, const csv_dialect *dialect) {
    for (const char *at = dialect->newline; *at; at++) text_encode(file, (uint32_t)*at, dialect->encoding);
}

void csv_write(FILE *file, const csv_dialect *dialect, const char *const *cells, int count) {
    for (int j = 0; j < count; j++) {
        if (j > 0) text_encode(file, (uint32_t)dialect->separator, dialect->encoding);
        if (j > 0 && dialect->padded && *cells[j]) text_encode(file, ' ', dialect->encoding);
        write_cell(file, dialect, cells[j]);
    }
    csv_end_line(file, dialect);
}
