#define _POSIX_C_SOURCE 200809L
#include "sheet.h"
#include "number.h"
#include "summary.h"
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

sheet *sheet_read(FILE *file, const char *path, const char *known_name, const options *o) {
    const table_hints hints = {known_name, o->decimal};
    sheet *s = NEW(sheet, 1);
    const table *t = &s->table;
    s->path = path;
    if (!(file ? table_read(&s->table, file, &hints) : table_parse(&s->table, NULL, 0, &hints)))
        die("%s: %s", path, t->error);
    if (t->skipped > 0)
        note("%s: skipped row %d%s, as a title, units or a remark", path, t->first_skipped,
             t->skipped > 1 ? formatted(" and %d more", t->skipped - 1) : "");
    const int rows = t->rows;
    skip_summaries(s, &o->axes, o->command == TUNE ? TABLE_ABSENT : table_find(t, o->results->name));
    if (t->rows < rows) table_find_numbers(&s->table, o->decimal);
    return s;
}

sheet *sheet_open(const char *path, const char *known_name, const options *o) {
    if (strcmp(path, "-") == 0) return sheet_read(stdin, "standard input", known_name, o);
    FILE *file = fopen(path, "rb");
    if (!file) die("%s: %s", path, strerror(errno));
    sheet *s = sheet_read(file, path, known_name, o);
    fclose(file);
    return s;
}

int sheet_add_column(sheet *s, const char *name) {
    table *t = &s->table;
    table_column *columns = NEW(table_column, t->columns + 1);
    if (t->columns > 0) memcpy(columns, t->column, (size_t)t->columns * sizeof *columns);
    if (t->columns == 0) t->has_header = 1;
    columns[t->columns] = (table_column){.name = name, .unit = ""};
    t->column = columns;
    return t->columns++;
}

char *written(double number) { return formatted("%s", number_write(number, '.').text); }

const char *joined(const char *list, const char *item) { return formatted("%s%s%s", list, *list ? ", " : "", item); }

char *trimmed(const char *text, size_t length) { return text_trim(formatted("%.*s", (int)length, text)); }

const char *escaped(const char *text, const char *marks) {
    char *copy = NEW(char, 2 * strlen(text) + 1);
    for (char *out = copy; *text; *out++ = *text++)
        if (strchr(marks, *text)) *out++ = '\\';
    return copy;
}

const char *one_line(const char *text) {
    char *line = formatted("%s", text);
    for (char *at = strpbrk(line, "\t\r\n"); at; at = strpbrk(at, "\t\r\n")) *at = ' ';
    return line;
}

const char *shortened(const char *text, int most) {
    const char *end = text;
    while (most-- > 0) text_next(&end);
    return one_line(formatted("%.*s%s", (int)(end - text), text, *end ? "..." : ""));
}

const char *sheet_name(const sheet *s, int column) {
    const char *name = s->table.column[column].name;
    return s->table.has_header && *name ? one_line(name) : formatted("column %d", column + 1);
}

int sheet_row(const sheet *s, int row) { return s->table.csv.records[row].row; }

int sheet_column(const sheet *s, const char *name) {
    const table *t = &s->table;
    const int found = table_find(t, name);
    if (found >= 0) return found;
    if (t->columns == 0) die("%s is empty", s->path);
    if (!t->has_header)
        die("%s has no header, so no column \"%s\": give a number from 1 to %d", s->path, name, t->columns);
    const char *names = "";
    for (int j = 0; j < t->columns && j < 30; j++)
        names = formatted("%s%s%d \"%s\"", names, j ? ", " : "", j + 1, shortened(t->column[j].name, 60));
    die(found == TABLE_ABSENT ? "%s has no column \"%s\". It has %s%s"
                              : "%s has more than one column \"%s\": give its number. It has %s%s",
        s->path, name, names, t->columns > 30 ? ", ..." : "");
}

int sheet_has_cell(const sheet *s, int column, int (*is_wanted)(const char *)) {
    for (int i = 0; i < s->table.rows; i++)
        if (is_wanted(table_cell(&s->table, i, column))) return 1;
    return 0;
}

int sheet_lists(const sheet *s, const word_list *names, int column) {
    int found = 0;
    for (int k = 0; k < names->count; k++) found |= sheet_column(s, names->items[k]) == column;
    return found;
}

void sheet_refuse(const sheet *s, int row, int column, const char *cause) {
    const char *cell = shortened(table_cell(&s->table, row, column), 80);
    die("%s: row %d, column %d%s: %s %s", s->path, sheet_row(s, row), column + 1,
        s->table.has_header ? formatted(" (%s)", sheet_name(s, column)) : "",
        *cell ? formatted("\"%s\"", cell) : "the cell", cause);
}

void sheet_check_units(const sheet *s, int column) {
    const char *first = NULL;
    for (int i = 0; i < s->table.rows; i++) {
        const char *cell = table_cell(&s->table, i, column);
        numeral n;
        if (!number_read_either(cell, &n) || !*n.unit) continue;
        const char *unit = n.unit + (*n.unit == ' ');
        if (first && strcmp(first, unit) != 0)
            sheet_refuse(s, i, column,
                         formatted("shows mixed units, %s and %s: write the whole column in one of them", first, unit));
        first = unit;
    }
}

void sheet_check_currencies(const sheet *s, int column) {
    unsigned first = 0;
    for (int i = 0; i < s->table.rows; i++) {
        const char *cell = table_cell(&s->table, i, column);
        numeral n;
        if (strchr(DIGITS, *cell) || !number_read_either(cell, &n) || !n.currency) continue;
        if (first && first != n.currency) sheet_refuse(s, i, column, "is in another currency than the rows above it");
        first = n.currency;
    }
}

cell_kind sheet_number(const sheet *s, int row, int column, double *value) {
    const cell_kind kind = table_number(&s->table, row, column, value);
    if (kind == CELL_AMBIGUOUS)
        sheet_refuse(s, row, column,
                     "is ambiguous, as its mark may part decimals or thousands: give --decimal . or --decimal ,");
    return kind;
}

const char *sheet_numeral(const sheet *s, int column, double value) {
    const table_column *c = s->table.column + column;
    return formatted("%s%s", number_write(value, (char)(c->decimal ? c->decimal : s->table.dialect.decimal)).text,
                     c->unit);
}

void sheet_write_header(const sheet *s, FILE *file, const csv_dialect *dialect) {
    const char **names = NEW(const char *, s->table.columns);
    for (int j = 0; j < s->table.columns; j++) names[j] = s->table.column[j].name;
    if (s->table.has_header) csv_write(file, dialect, names, s->table.columns);
}

csv_dialect sheet_printed_dialect(const sheet *s) {
    csv_dialect dialect = s->table.dialect;
    dialect.encoding = TEXT_UTF8;
    return dialect;
}

int are_same_file(const char *output, const char *input) {
    struct stat a, b;
    if ((strcmp(output, "-") == 0 ? fstat(STDOUT_FILENO, &a) : stat(output, &a)) != 0) return 0;
    if ((strcmp(input, "-") == 0 ? fstat(STDIN_FILENO, &b) : stat(input, &b)) != 0) return 0;
    return S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}
