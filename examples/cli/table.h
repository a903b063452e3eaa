/* A table of experiments, as people really save one. It needs table.c, csv.c, number.c and text.c. */
#ifndef CLI_TABLE_H
#define CLI_TABLE_H
#include "csv.h"

enum { TABLE_MAX_BYTES = 128 << 20, TABLE_ABSENT = -1, TABLE_AMBIGUOUS = -2 };
#define TABLE_PREDICTED "predicted_" /* starts the name of a prediction */

typedef struct {
    const char *name; /* in a table without a header, its number from 1 */
    const char *unit; /* what follows every number in it */
    char decimal;     /* its decimal mark; 0 if the file does not show which */
    int grouped;      /* the other mark is known to part thousands, so the likes of 1,234 are not ambiguous */
    char numeral[8];
    const char **cells; /* a caller may put its own, one for each row, in the place of the file's */
} table_column;

typedef struct {
    int rows, columns, has_header;
    int skipped, first_skipped; /* rows of units or remarks below the header */
    int ends_line;              /* the last line has its line end */
    table_column *column;
    csv_dialect dialect;
    csv csv; /* its first `rows` records are the data */
    char *text;
    char error[200];
} table;

/* What is known beforehand. Either may be 0, and so may a pointer to this. */
typedef struct {
    const char *name; /* one that the header has */
    char decimal;
} table_hints;

/* These give 0 and set `error` if they fail. Free the table either way. */
int table_read(table *t, FILE *file, const table_hints *hints);
int table_parse(table *t, const unsigned char *bytes, size_t size, const table_hints *hints);
void table_free(table *t);
/* Finds the units and decimal marks again, after rows were taken out. The stated mark may be 0. */
void table_find_numbers(table *t, char stated);

/* The column with this name, or else this number from 1. */
int table_find(const table *t, const char *name);
const char *table_cell(const table *t, int row, int column);

typedef enum { CELL_NUMBER, CELL_EMPTY, CELL_FAILED, CELL_TEXT, CELL_AMBIGUOUS } cell_kind;
cell_kind table_number(const table *t, int row, int column, double *value);
/* The same for any text, read as that column's cells are. */
cell_kind table_number_in(const table *t, const char *cell, int column, double *value);

#endif
