#include "derived.h"
#include "number.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A sum of round numbers is written whole, without its rounding error. A ratio that does not end is cut short. */
enum { EXACT_DIGITS = 12, MOST_DIGITS = 9, SHORT_DIGITS = 5 };

void derive_column(experiment *e, int column, const char *text) {
    column_use *use = e->columns + column;
    use->role = ROLE_DERIVED;
    use->derivation = text;
    use->formula = formula_parse(e, text, column);
    use->leader = -1;
}

void look_up_column(experiment *e, int column, int leader) {
    derive_column(e, column, formula_name(e, leader));
    e->columns[column].leader = leader;
}

/* The two sides of COLUMN=TEXT. */
static const char *split(const char *option, const char *argument, const char **text) {
    const char *equals = strchr(argument, '=');
    if (!equals || equals == argument)
        misuse("write --derive 'ratio=water/cement' or --lookup code=name, and not %s '%s'", option, argument);
    *text = trimmed(equals + 1, strlen(equals + 1));
    return trimmed(argument, (size_t)(equals - argument));
}

void add_derived_columns(experiment *e) {
    const char *text;
    for (int k = 0; k < e->options->derived.count; k++) {
        const char *name = split("--derive", e->options->derived.items[k], &text);
        if (table_find(&e->sheet->table, name) < 0) sheet_add_column(e->sheet, name);
    }
}

static int named_column(const experiment *e, const char *name) {
    const int column = formula_column(e, name);
    return column >= 0 ? column : sheet_column(e->sheet, name);
}

static void read_derivation(experiment *e, const char *option, const char *argument, int is_lookup) {
    const char *text, *name = split(option, argument, &text);
    const int column = named_column(e, name);
    if (e->columns[column].role == ROLE_RESULT) misuse("%s '%s': %s is a result", option, argument, name);
    if (is_lookup)
        look_up_column(e, column, named_column(e, text));
    else
        derive_column(e, column, text);
    formula_require(e, &e->columns[column].formula, option, argument);
}

void read_derivations(experiment *e) {
    const options *o = e->options;
    for (int k = 0; k < o->derived.count; k++) read_derivation(e, "--derive", o->derived.items[k], 0);
    for (int k = 0; k < o->lookups.count; k++) read_derivation(e, "--lookup", o->lookups.items[k], 1);
}

int depends_on(const experiment *e, int column, int source) {
    char *is_reached = NEW(char, e->column_count);
    int *queue = NEW(int, e->column_count + 1), length = 1;
    is_reached[ *queue = column] = 1;
    for (int i = 0; i < length; i++) {
        const column_use *use = e->columns + queue[i];
        for (int j = 0; j < e->column_count && use->role == ROLE_DERIVED; j++)
            if (!is_reached[j] && formula_uses(&use->formula, j)) is_reached[queue[length++] = j] = 1;
    }
    const int depends = is_reached[source] != 0;
    free(is_reached);
    free(queue);
    return depends;
}

void check_derivations(const experiment *e) {
    for (int column = 0; column < e->column_count; column++) {
        const column_use *use = e->columns + column;
        for (int j = 0; j < e->column_count && use->role == ROLE_DERIVED; j++) {
            const column_role role = e->columns[j].role;
            const int is_known =
                role == ROLE_SETTING || (use->leader < 0 && (role == ROLE_CONSTANT || role == ROLE_DERIVED));
            if (formula_uses(&use->formula, j) && (!is_known || depends_on(e, j, column)))
                misuse("%s cannot follow from %s: make that a setting, with --setting or --axis",
                       sheet_name(e->sheet, column), sheet_name(e->sheet, j));
        }
    }
}

static datum read_datum(const experiment *e, int column, const char *cell) {
    datum v = {(double)NAN, NULL};
    if (table_number_in(&e->sheet->table, cell, column, &v.number) != CELL_NUMBER) v.word = cell;
    return v;
}

static const char *looked_up_cell(const experiment *e, int column, const double *x) {
    const int j = experiment_axis_of(e, e->columns[column].leader);
    for (const reading *r = e->readings; r < e->readings + e->count; r++)
        if (r->x[j] == x[j]) return table_cell(&e->sheet->table, r->row, column);
    return "";
}

/* A derived column may need another that is to its right, so there are passes until one adds nothing. */
const datum *row_values(const experiment *e, const double *x) {
    datum *row = e->scratch_row;
    for (int j = 0; j < e->column_count; j++)
        row[j] =
            e->columns[j].role == ROLE_CONSTANT ? read_datum(e, j, e->columns[j].constant) : (datum){(double)NAN, NULL};
    for (const axis *a = e->axes; a < e->axes + e->dim; a++, x++)
        row[a->column] = (datum){axis_number(a, *x), axis_has_words(a) ? a->labels[(int)*x] : NULL};
    for (int added = 1; added;) {
        added = 0;
        for (int j = 0; j < e->column_count; j++) {
            const column_use *use = e->columns + j;
            if (use->role != ROLE_DERIVED || row[j].word || !isnan(row[j].number)) continue;
            row[j] = use->leader >= 0 ? read_datum(e, j, looked_up_cell(e, j, x - e->dim))
                                      : (datum){formula_value(&use->formula, row), NULL};
            added |= !isnan(row[j].number);
        }
    }
    return row;
}

const char *derived_cell(const experiment *e, int column, const double *x) {
    if (e->columns[column].leader >= 0) return looked_up_cell(e, column, x);
    const double exact = number_round(row_values(e, x)[column].number, EXACT_DIGITS);
    if (!isfinite(exact)) return "";
    const int digits = (int)fmin(EXACT_DIGITS, fmax(SHORT_DIGITS, log10(fabs(exact)) + 2));
    return sheet_numeral(e->sheet, column,
                         number_round(exact, MOST_DIGITS) == exact ? exact : number_round(exact, digits));
}
