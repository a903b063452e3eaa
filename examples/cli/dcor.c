/* bdc dcor: the columns, ranked by how much the target depends on them. */
#include "infer.h"
#include "results.h"
#include "search.h"
#include "statistics.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Words cost time in the square of the rows, and each shuffle costs as much as the correlation. */
enum { MOST_WORDS = 64, MOST_ROWS_OF_WORDS = 5000, MOST_SHUFFLED = 5000, MOST_SHUFFLED_WORDS = 300 };

typedef struct {
    double *values; /* for each row, a number or a word's place, or NaN */
    int words;      /* 0 for numbers */
} variable;

typedef struct {
    const char *name;
    double dcor, pearson, p_value;
    int rows, column;
} finding;

static variable read_variable(const sheet *s, int column, int is_words) {
    variable v = {NEW(double, s->table.rows), 0};
    axis a = {.name = sheet_name(s, column), .column = column};
    if (is_words) infer_range(&a, s, NULL);
    v.words = a.label_count;
    int bounds = 0;
    for (int i = 0; i < s->table.rows; i++) {
        const char *cell = table_cell(&s->table, i, column);
        v.values[i] = (double)NAN;
        if (v.words && *cell) v.values[i] = axis_find_label(&a, cell);
        if (v.words || sheet_number(s, i, column, v.values + i) != CELL_TEXT || is_missing(cell)) continue;
        if (read_bound(s, i, column, v.values + i)) {
            bounds++;
            continue;
        }
        sheet_check_units(s, column);
        sheet_refuse(s, i, column, "is not a number like the others: correct it, or leave it empty");
    }
    if (bounds > 0) note("%s: cells such as <1 are read as their bounds", a.name);
    return v;
}

/* Three or more words are the corners of a simplex, all equally far apart. */
static int width_of(const variable *v) { return v->words > 2 ? v->words : 1; }

static double *pack(const variable *v, const int *rows, size_t count) {
    const size_t width = (size_t)width_of(v);
    double *packed = NEW(double, count *width);
    for (size_t i = 0; i < count; i++) {
        const double value = v->values[rows[i]];
        packed[i * width + (width > 1 ? (size_t)value : 0)] = width > 1 ? 1 : value;
    }
    return packed;
}

static void correlate(finding *f, const variable *x, const variable *y, const int *rows, uint64_t seed) {
    const size_t count = (size_t)f->rows;
    double *xs = pack(x, rows, count), *ys = pack(y, rows, count);
    const bdc_pairs pairs = {count, xs, ys, width_of(x), width_of(y), 0};
    const size_t bytes = bdc_dcor_size(&pairs);
    void *memory = NEW(char, bytes);
    bdc_dependence found;
    require(bdc_dcor(&pairs, memory, bytes, &found));
    f->dcor = found.dcor;
    if (count <= (pairs.x_dim + pairs.y_dim > 2 ? MOST_SHUFFLED_WORDS : MOST_SHUFFLED))
        require(bdc_dcor_test(&pairs, 0, seed, memory, bytes, &f->p_value));
    else /* Shen, Panda and Vogelstein's chi-square test: n R + 1 against one degree of freedom */
        f->p_value = erfc(sqrt(fmax(0, (double)count * found.dcor2_unbiased + 1) / 2));
    f->pearson = x->words || y->words ? (double)NAN : pearson(xs, ys, count);
    free(xs), free(ys), free(memory);
}

/* Lists the rows in which both have a value, and gives their number. */
static int choose_rows(const variable *x, const variable *y, int count, int *rows) {
    int found = 0;
    for (int i = 0; i < count; i++)
        if (!isnan(x->values[i]) && !isnan(y->values[i])) rows[found++] = i;
    if (found <= MOST_ROWS_OF_WORDS || width_of(x) + width_of(y) == 2) return found;
    for (size_t i = 0; i < MOST_ROWS_OF_WORDS; i++) rows[i] = rows[(uint64_t)i * (uint64_t)found / MOST_ROWS_OF_WORDS];
    return MOST_ROWS_OF_WORDS;
}

static int by_falling_dcor(const void *a, const void *b) {
    const finding *p = a, *q = b;
    return p->dcor > q->dcor ? -1 : p->dcor < q->dcor ? 1 : p->column - q->column;
}

static void print_findings(finding *findings, int count) {
    int width = (int)strlen("column");
    qsort(findings, (size_t)count, sizeof *findings, by_falling_dcor);
    for (int k = 0; k < count; k++)
        if (text_length(findings[k].name) > width) width = text_length(findings[k].name);
    printf("%-*s  %6s  %7s  %8s  %7s\n", width, "column", "dcor", "pearson", "p-value", "rows");
    for (const finding *f = findings; f < findings + count; f++)
        printf("%s%*s  %6.4f  %7s  %8.3g  %7d\n", f->name, width - text_length(f->name), "", f->dcor,
               isnan(f->pearson) ? "-" : formatted("%.4f", fabs(f->pearson) < 5e-5 ? 0 : f->pearson),
               fmax(f->p_value, 1e-16), f->rows);
}

static int is_ranked(column_kind kind, const char *name) {
    if (kind != COLUMN_ROW_NUMBERS && kind != COLUMN_ROW_NAMES && kind < COLUMN_DATES) return 1;
    if (kind != COLUMN_BLANK)
        note("left out %s, which %s %s", name, kind == COLUMN_SPARSE ? "is" : "looks like", describe_kind(kind));
    return 0;
}

int run_dcor(const options *o) {
    const sheet *s = sheet_open(o->file, o->results->name, o);
    const int target = sheet_column(s, o->results->name);
    const variable y = read_variable(s, target, infer_kind(s, target) == COLUMN_WORDS);
    finding *findings = NEW(finding, s->table.columns);
    int *rows = NEW(int, s->table.rows), count = 0;
    if (y.words > MOST_WORDS) die("%s: the limit is %d words in the target", s->path, MOST_WORDS);
    if (choose_rows(&y, &y, s->table.rows, rows) < 2)
        die("%s needs at least 2 rows with a value of %s", s->path, sheet_name(s, target));
    for (int j = 0; j < s->table.columns; j++) {
        const column_kind kind = infer_kind(s, j);
        finding f = {.name = sheet_name(s, j), .column = j};
        if (sheet_lists(s, &o->ignored, j) || j == target || !is_ranked(kind, f.name)) continue;
        const variable x = read_variable(s, j, kind == COLUMN_WORDS);
        f.rows = choose_rows(&x, &y, s->table.rows, rows);
        if (x.words > MOST_WORDS)
            note("left out %s: the limit is %d words in a column", f.name, MOST_WORDS);
        else if (f.rows < 2)
            note("left out %s, which shares fewer than 2 rows with the target", f.name);
        else
            correlate(&f, &x, &y, rows, o->seed), findings[count++] = f;
        free(x.values);
    }
    if (count == 0) die("%s has no other column to rank", s->path);
    print_findings(findings, count);
    return 0;
}
