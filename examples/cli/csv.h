/* Text to records of cells, and back. */
#ifndef CLI_CSV_H
#define CLI_CSV_H
#include "text.h"

enum { CSV_MAX_ROWS = 1100000, CSV_MAX_COLUMNS = 16384, CSV_MAX_CELLS = 20000000 }; /* a worksheet is 2^20 by 2^14 */

typedef struct {
    char separator, decimal;
    int padded, quoted; /* a space follows each separator; every name is in quotes */
    int is_verbatim;    /* the text is for a shell, so -O2 is not marked against spreadsheets */
    const char *newline;
    text_encoding encoding;
} csv_dialect;

typedef struct {
    int row;           /* as a spreadsheet would number it */
    int first, count;  /* its cells, up to the last that is not empty */
    int width, filled; /* how many were written, and how many are not empty */
    int padded, quoted;
} csv_record;

/* Records with nothing in them are left out. */
typedef struct {
    csv_record *records;
    char **cells;
    int record_count, cell_count;
    const char *error; /* or NULL */
    int row, column;   /* where the reading stopped */
} csv;

/* Cuts the text up in place. */
csv csv_split(char *text, char separator);
void csv_free(csv *c);
const char *csv_cell(const csv *c, const csv_record *record, int column);
char csv_find_separator(const char *text);

/* Writes one record. Unless it is verbatim, a spreadsheet takes no cell of it for a formula. */
void csv_write(FILE *file, const csv_dialect *dialect, const char *const *cells, int count);
void csv_end_line(FILE *file, const csv_dialect *dialect);

#endif
