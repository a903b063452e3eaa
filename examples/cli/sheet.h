/* A user's file. Whatever is wrong with it ends the command, with the row, the column and the cause. */
#ifndef CLI_SHEET_H
#define CLI_SHEET_H
#include "messages.h"
#include "number.h"
#include "options.h"
#include "table.h"

typedef struct {
    table table;
    const char *path; /* for messages */
} sheet;

sheet *sheet_open(const char *path, const char *known_name, const options *o);
sheet *sheet_read(FILE *file, const char *path, const char *known_name, const options *o);
/* Gives its number. An empty sheet gains a header. */
int sheet_add_column(sheet *s, const char *name);

int sheet_column(const sheet *s, const char *name);
const char *sheet_name(const sheet *s, int column); /* on one line, and never empty */
int sheet_row(const sheet *s, int row);             /* as a spreadsheet numbers it */
int sheet_has_cell(const sheet *s, int column, int (*is_wanted)(const char *));
int sheet_lists(const sheet *s, const word_list *names, int column);

NEVER_RETURNS void sheet_refuse(const sheet *s, int row, int column, const char *cause);
/* Refuses a column whose numbers have different units. */
void sheet_check_units(const sheet *s, int column);
void sheet_check_currencies(const sheet *s, int column);
/* As table_number, but an ambiguous cell is refused. */
cell_kind sheet_number(const sheet *s, int row, int column, double *value);
/* A number as this column writes it. */
const char *sheet_numeral(const sheet *s, int column, double value);

void sheet_write_header(const sheet *s, FILE *file, const csv_dialect *dialect);
/* For standard output: the file's own dialect, in UTF-8. */
csv_dialect sheet_printed_dialect(const sheet *s);

char *written(double number);                             /* with a point */
const char *joined(const char *list, const char *item);   /* with a comma */
char *trimmed(const char *text, size_t length);           /* a copy of so many bytes */
const char *escaped(const char *text, const char *marks); /* with a backslash before each of those */
const char *one_line(const char *text);
const char *shortened(const char *text, int most);        /* to one line of so many characters */
int are_same_file(const char *output, const char *input); /* either may be "-" */

#endif
