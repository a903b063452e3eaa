#include "twins.h"
#include "mixture.h"
#include "number.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In a few rows, independent settings pair up by chance, and a search repeats the pair at its best corner. These are
 * the pairs that must each recur to show more than that, and the different values that show a straight line. */
enum { PAIRS_WITH_WORDS = 2, PAIRS_OF_NUMBERS = 3, VALUES_ON_A_LINE = 5 };
enum { FEWEST_ROWS = 5 }; /* in four, two pairs recur by chance one time in three */

typedef struct {
    double x;
    int reading;
} entry;

static int by_value(const void *a, const void *b) {
    const entry *p = a, *q = b;
    return p->x < q->x ? -1 : p->x > q->x ? 1 : p->reading - q->reading;
}

/* For each reading, the first that has the same value on this axis. Twins have the same list. */
static int *first_alike(const experiment *e, int j) {
    entry *sorted = NEW(entry, e->count);
    int *first = NEW(int, e->count);
    for (int i = 0; i < e->count; i++) sorted[i] = (entry){e->readings[i].x[j], i};
    qsort(sorted, (size_t)e->count, sizeof *sorted, by_value);
    for (int i = 0; i < e->count; i++)
        first[sorted[i].reading] =
            i > 0 && sorted[i].x == sorted[i - 1].x ? first[sorted[i - 1].reading] : sorted[i].reading;
    free(sorted);
    return first;
}

/* As degrees and kelvins do. Two columns that only rise together in even steps are a design. */
static int lie_on_line(const experiment *e, int j, int k, column_use *twin) {
    const reading *r = e->readings;
    int far = 0, is_even = 1;
    for (int i = 1; i < e->count; i++) {
        if (fabs(r[i].x[j] - r->x[j]) > fabs(r[far].x[j] - r->x[j])) far = i;
        is_even &= fabs(r[i].x[j] - r[i - 1].x[j] - (r[1].x[j] - r->x[j])) <= 1e-9 * fabs(r[i].x[j]);
    }
    const double rise = r[far].x[k] - r->x[k], slope = rise / (r[far].x[j] - r->x[j]);
    const double offset = r->x[k] - slope * r->x[j];
    for (int i = 0; i < e->count; i++)
        if (!(fabs(offset + slope * r[i].x[j] - r[i].x[k]) <= 1e-9 * fabs(rise))) return 0;
    twin->slope = slope;
    twin->offset = offset;
    return !is_even;
}

/* As "SMILES" is, or "solvent no" of "solvent". */
static int is_code(const axis *a, const axis *of) {
    static const char *const names[] = {"code",         "smiles", "inchi", "cas", "formula",
                                        "abbreviation", "abbr",   "mw",    NULL};
    static const char *const numberings[] = {"id", "no", "nr", "number", NULL};
    const size_t stem = strlen(of->name);
    return name_mentions(a->name, names) ||
           (strncmp(a->name, of->name, stem) == 0 && text_among_names(a->name + stem, numberings));
}

/* Whether the pairing of two axes, which holds in every row, is more than chance. */
static int are_twins(const experiment *e, int j, int k, const int *first, column_use *twin) {
    const int words = axis_has_words(e->axes + j) + axis_has_words(e->axes + k);
    char *recurs = NEW(char, e->count);
    int values = 0, recurring = 0;
    for (int i = 0; i < e->count; i++) {
        values += first[i] == i;
        /* A whole row that is run again shows nothing about numbers. */
        if (first[i] == i || (words < 2 && compare_places(e->readings + i, e->readings + first[i]) == 0)) continue;
        recurring += !recurs[first[i]];
        recurs[first[i]] = 1;
    }
    free(recurs);
    if (values < 2) return 0;
    if (words > 0 && (is_code(e->axes + j, e->axes + k) || is_code(e->axes + k, e->axes + j))) return 1;
    if (words == 0 && lie_on_line(e, j, k, twin) && values >= VALUES_ON_A_LINE) return 1;
    if (values > MAX_LABELS || e->count < FEWEST_ROWS) return 0;
    return recurring >= (words > 0 ? PAIRS_WITH_WORDS : PAIRS_OF_NUMBERS);
}

/* A twin is known only at the values that its leader has had. */
static void keep_to_levels(experiment *e, int j, const int *first) {
    axis *a = e->axes + j;
    if (a->labels) return;
    for (int i = 0; i < e->count; i++)
        if (first[i] == i) axis_add_label(a, formatted("%s", number_write(e->readings[i].x[j], '.').text));
    axis_order_levels(a);
    for (reading *r = e->readings; r < e->readings + e->count; r++) r->x[j] = axis_nearest(a, r->x[j]);
}

static void drop_followers(experiment *e) {
    int kept = 0;
    for (int j = 0; j < e->dim; j++) {
        if (e->columns[e->axes[j].column].role == ROLE_TWIN) continue;
        for (reading *r = e->readings; r < e->readings + e->count; r++) r->x[kept] = r->x[j];
        e->axes[kept++] = e->axes[j];
    }
    e->dim = kept;
    for (reading *r = e->readings; r < e->readings + e->count; r++) r->dim = kept;
}

static void find_followers(experiment *e, int j, int *const *first) {
    const axis *leader = e->axes + j;
    if ((leader->is_given && !leader->labels) || e->columns[leader->column].role == ROLE_TWIN) return;
    for (int k = e->options->axes.count; k < e->dim && !mixture_of(e, j); k++) {
        if (mixture_of(e, k) || e->columns[e->axes[k].column].is_limited) continue;
        column_use twin = {.role = ROLE_TWIN, .leader = leader->column};
        column_use *use = e->columns + e->axes[k].column;
        if (k == j || use->role == ROLE_TWIN || memcmp(first[j], first[k], (size_t)e->count * sizeof **first) != 0)
            continue;
        if (!are_twins(e, j, k, first[j], &twin)) continue;
        if (leader->labels) twin.slope = 0;
        if (twin.slope == 0) keep_to_levels(e, j, first[j]);
        *use = twin;
    }
}

void find_twins(experiment *e) {
    const int dim = e->dim;
    int **first = NEW(int *, dim);
    for (int j = 0; j < dim; j++) first[j] = first_alike(e, j);
    for (int words = 1; words >= 0; words--) /* a name leads its numbers */
        for (int j = 0; j < dim; j++)
            if (axis_has_words(e->axes + j) == words) find_followers(e, j, first);
    for (int j = 0; j < dim; j++) free(first[j]);
    drop_followers(e);
}

const char *twin_cell(const experiment *e, int column, const double *x) {
    const column_use *twin = e->columns + column;
    const int j = experiment_axis_of(e, twin->leader);
    if (j >= 0 && twin->slope != 0)
        return sheet_numeral(e->sheet, column,
                             number_round(twin->offset + twin->slope * axis_value(e->axes + j, x[j]), 10));
    for (const reading *r = e->readings; j >= 0 && r < e->readings + e->count; r++)
        if (r->x[j] == x[j]) return table_cell(&e->sheet->table, r->row, column);
    return "";
}
