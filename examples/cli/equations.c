/* Equations that hold in every row, to its rounding. */
#include "derived.h"
#include "flags.h"
#include "limit.h"
#include "number.h"
#include "patterns.h"
#include "rules.h"
#include <math.h>
#include <string.h>

enum {
    MOST_GROUPS = 5000,    /* of one size: all those of 14 axes. Every pair is tried regardless */
    MOST_TERMS = 12,       /* columns in an equation, other than a mixture */
    MOST_FITTED = 5,       /* of those, where coefficients are fitted and the columns are not neighbours */
    FEWEST_SPARE_ROWS = 3, /* beyond those that the fitted numbers use up */
    ROWS_FOR_A_STRAY = 8,  /* with so many, one mistyped row does not undo an equation */
    ROWS_PER_STRAY = 50,   /* and a long file may have one more for each so many */
    SCREENING_ROWS = 24,   /* twice the most terms */
    MOST_DIGITS = 10
};
#define MOST_MISS 0.1        /* of a column's span: an equation that misses by more says little about it */
#define THREE_DIGITS 0.005   /* the share of a product that rounding to three digits may change */
#define WEIGHING_ERROR 0.02  /* the same for a result, which is worked out from rounded measurements */
#define ROUNDING_ROOM 0.02   /* of its span: how far a range is widened, to end at round numbers */
#define FLOATING_ERROR 1e-11 /* of a number's size */

/* The number with the fewest digits from low to high. */
static double simplest_between(double low, double high) {
    double simplest = 0;
    for (int digits = 1; digits <= DBL_DIG && !(simplest >= low && simplest <= high); digits++)
        simplest = number_round(low / 2 + high / 2, digits);
    return simplest;
}

/* The chance that a row meets an equation by luck: that another row's value is as near to what the equation gives.
 * With few rows that may never happen, so it is at least one in as many values as the column seems to have. */
static double chance_of_match(const double *actual, const double *given, int count, double miss) {
    double gap = HUGE_VAL, widest = 0, matches = 0;
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < count; k++) {
            const double apart = fabs(actual[k] - actual[i]);
            matches += k != i && fabs(actual[k] - given[i]) <= miss;
            widest = fmax(widest, apart);
            if (apart > 0) gap = fmin(gap, apart);
        }
    }
    gap = fmax(gap, 2 * miss);
    return widest > 0 ? fmax(matches / (count * (count - 1)), gap / (gap + widest)) : 1;
}

/* Numbers, or ratios such as 2:1. */
static int is_quantity(const experiment *e, int j) {
    const axis *a = e->axes + j;
    for (int k = 0; k < a->label_count; k++)
        if (isnan(axis_number(a, k))) return 0;
    return e->columns[a->column].role == ROLE_SETTING;
}

/* ---- Constant sums ---- */

/* The first row whose shares make neither 1 nor 100, or NULL. */
static const reading *find_stray(const experiment *e, const group *g) {
    for (const reading *r = e->readings; r < e->readings + e->count; r++) {
        const double sum = sum_in(e, r, g);
        if (fabs(sum - 1) > SUM_TOLERANCE && fabs(sum / 100 - 1) > SUM_TOLERANCE) return r;
    }
    return NULL;
}

static int is_sum_beyond_chance(const experiment *e, const sample *blends, const group *g, double miss) {
    double chance = 1, shares[MOST_SAMPLED];
    for (int k = 0; k < g->count; k++) {
        for (int i = 0; i < blends->count; i++) shares[i] = setting_in(e, blends->rows[i], g->axes[k]);
        chance = fmin(chance, chance_of_match(shares, shares, blends->count, miss));
    }
    return blends->count > FEWEST_SPARE_ROWS && is_beyond_chance(pow(chance, blends->count - 1), g->tries);
}

/* The sum must vary far less than any member does. A total of 1 or 100 is what shares have, and needs less evidence. */
static void try_mixture(experiment *e, const sample *rows, const group *g, const reading *stray) {
    span sums = EMPTY_SPAN;
    for (const reading *r = e->readings; r < e->readings + e->count; r++) {
        if (r == stray) continue;
        sums = widened(sums, sum_in(e, r, g));
        if (!(sums.high - sums.low <= SUM_TOLERANCE * sums.high)) return;
    }
    const double miss = sums.high - sums.low, room = miss + FLOATING_ERROR * sums.high;
    for (int k = 0; k < g->count; k++) {
        const span shares = span_in_rows(e, g->axes[k]);
        if (!(miss < MOST_MISS * (shares.high - shares.low)) || use_of(e, g->axes[k])->is_share) return;
    }
    const double total = simplest_between(sums.low - room, sums.high + room);
    const sample blends = distinct_on(rows, g);
    const int is_believed = total == 1 || total == 100 ? blends.count >= FEWEST_SPARE_ROWS + (stray ? g->count + 1 : 0)
                                                       : !stray && is_sum_beyond_chance(e, &blends, g, miss);
    if (!is_believed) return;
    for (int k = 0; k < g->count; k++) use_of(e, g->axes[k])->is_share = 1;
    add_found_limit(e, formatted("%s = %s", join_names(e, g, "", ""), written(total)), LIMIT_FOUND,
                    stray ? formatted(" but row %d", sheet_row(e->sheet, stray->row)) : "");
}

static int is_free_number(const experiment *e, int j) { return is_quantity(e, j) && !axis_has_words(e->axes + j); }

/* Exact sums go first, since a share may be in one row only. */
void find_mixtures(experiment *e, const sample *rows) {
    const group numbers = axes_where(e, is_free_number);
    for (int forgives = 0; forgives <= 1; forgives++)
        for (int size = 2; size <= numbers.count; size++)
            for (group g = {.count = 0}; next_group(&numbers, size, MOST_GROUPS, &g);)
                try_mixture(e, rows, &g, forgives ? find_stray(e, &g) : NULL);
}

/* ---- One column as a formula of others ---- */

/* The target, in each row of a sample, and what it may be a formula of. */
typedef struct {
    double target[MOST_SAMPLED], last_digit[MOST_SAMPLED], span;
    double inputs[MOST_TERMS][MOST_SAMPLED];
    int columns[MOST_TERMS];
    int rows, count;
    double error; /* the share of its value by which a product may miss */
} regression;

/* The product of the inputs, each to its power, and of their weighted sum, to its own. The constant is added to a sum
 * that stands alone, and multiplies anything else. */
typedef struct {
    double powers[MOST_TERMS], weights[MOST_TERMS], sum_power, constant;
    int is_sum;
} equation;

/* Most of the search's time is spent here, and on these three powers. */
static double power_of(double x, double power) {
    return power == 0 ? 1 : power == 1 ? x : power == -1 ? 1 / x : pow(x, power);
}

static double term_in(const regression *r, const equation *q, int i) {
    double product = 1, sum = 0;
    for (int k = 0; k < r->count; k++) {
        product *= power_of(r->inputs[k][i], q->powers[k]);
        sum += q->weights[k] * r->inputs[k][i];
    }
    return q->is_sum ? sum : product * power_of(sum, q->sum_power);
}

static double value_in(const regression *r, const equation *q, int i) {
    return q->is_sum ? term_in(r, q, i) + q->constant : term_in(r, q, i) * q->constant;
}

/* A value may be exact, or rounded, or worked out from inputs that were rounded afterwards. Coefficients that are not
 * yet rounded need only be near. */
typedef enum { EXACT, ROUNDED, ROUGH, ROUGH_BUT_ONE, NEAR } precision;

static double allowed_miss(const regression *r, const equation *q, precision p, double target, double last_digit) {
    const double rough = fmax(last_digit * sqrt(r->count), q->is_sum ? 0 : r->error * fabs(target));
    const double miss = p == EXACT ? 0 : p == ROUNDED ? last_digit / 2 : p == NEAR ? HUGE_VAL : rough;
    return fmin(miss, MOST_MISS * r->span) + FLOATING_ERROR * (fabs(target) + r->span);
}

/* Each row allows the constant an interval. This takes the simplest number that is in them all, but for that of the
 * row `skipped`, and gives -1. If there is none, it gives the first row that disagrees with those before it. */
static int fit_constant(const regression *r, equation *q, precision p, int skipped) {
    double low = -HUGE_VAL, high = HUGE_VAL;
    for (int i = 0; i < r->rows; i++) {
        const double term = term_in(r, q, i), t = r->target[i], miss = allowed_miss(r, q, p, t, r->last_digit[i]);
        if (i == skipped || (!q->is_sum && term == 0 && fabs(t) <= miss)) continue;
        const double middle = q->is_sum ? t - term : t / term, reach = q->is_sum ? miss : miss / fabs(term);
        low = fmax(low, middle - reach);
        high = fmin(high, middle + reach);
        if (!isfinite(term) || !isfinite(middle) || low > high) return i;
    }
    q->constant = !q->is_sum && low <= 1 && high >= 1 ? 1 : simplest_between(low, high);
    return -1;
}

/* A stray row is the first to disagree, unless it was the very first. */
static int fits(const regression *r, equation *q, precision p) {
    const int stray = fit_constant(r, q, p, -1);
    if (stray < 0 || p != ROUGH_BUT_ONE || r->rows < ROWS_FOR_A_STRAY) return stray < 0;
    return fit_constant(r, q, p, stray) < 0 || fit_constant(r, q, p, 0) < 0;
}

/* Least squares with an intercept, by Gauss-Jordan elimination on the normal equations. In logarithms, it takes the
 * rows that are positive throughout. Gives 0 if the inputs are not independent. */
static int regress(const regression *r, int in_logarithms, double *slopes) {
    const int size = r->count + 1;
    double normal[MOST_TERMS + 1][MOST_TERMS + 2] = {{0}}, origin[MOST_TERMS + 2], diagonal[MOST_TERMS + 1];
    for (int i = 0, used = 0; i < r->rows; i++) {
        double row[MOST_TERMS + 2] = {1}, sum = 0;
        for (int k = 1; k <= size; k++) {
            row[k] = k < size ? r->inputs[k - 1][i] : r->target[i];
            if (in_logarithms) row[k] = log(row[k]);
            sum += row[k];
        }
        if (!isfinite(sum)) continue;
        if (used++ == 0) memcpy(origin, row, sizeof row);
        for (int k = 1; k <= size; k++) row[k] -= origin[k];
        for (int j = 0; j < size; j++)
            for (int k = 0; k <= size; k++) normal[j][k] += row[j] * row[k];
    }
    for (int j = 0; j < size; j++) diagonal[j] = normal[j][j];
    for (int pivot = 0; pivot < size; pivot++) {
        if (!(normal[pivot][pivot] > FLOATING_ERROR * diagonal[pivot])) return 0;
        for (int j = 0; j < size; j++) {
            const double factor = j == pivot ? 0 : normal[j][pivot] / normal[pivot][pivot];
            for (int k = pivot; k <= size; k++) normal[j][k] -= factor * normal[pivot][k];
        }
    }
    for (int k = 1; k < size; k++) slopes[k - 1] = normal[k][size] / normal[k][k];
    return 1;
}

/* Each form gives whether it fits, and is tried at the finest precision first. */
static int fits_at_best(const regression *r, equation *q) {
    if (!fits(r, q, ROUGH_BUT_ONE)) return 0;
    for (precision p = EXACT; !fits(r, q, p);) p++;
    return 1;
}

static int fit_total(const regression *r, equation *q) {
    *q = (equation){.is_sum = 1};
    for (int k = 0; k < r->count; k++) q->weights[k] = 1;
    return fits_at_best(r, q);
}

/* The powers of physics and geometry are whole numbers or halves. */
static int fit_product(const regression *r, equation *q) {
    *q = (equation){.is_sum = 0};
    if (!regress(r, 1, q->powers)) return 0;
    for (int k = 0; k < r->count; k++) {
        q->powers[k] = round(2 * q->powers[k]) / 2;
        if (q->powers[k] == 0) return 0;
    }
    return fits_at_best(r, q);
}

/* One input and a sum: a * (b + c), (b + c) / a, a / (b + c), or a / (a + b + c). */
static int fit_proportion(const regression *r, equation *q) {
    static const struct { double power, sum_power, weight; } forms[] = {{1, 1, 0}, {-1, 1, 0}, {1, -1, 0}, {1, -1, 1}};
    for (int a = 0; a < r->count && r->count > 1; a++) {
        for (size_t f = 0; f < sizeof forms / sizeof *forms; f++) {
            *q = (equation){.sum_power = forms[f].sum_power};
            for (int k = 0; k < r->count; k++) q->weights[k] = k == a ? forms[f].weight : 1;
            q->powers[a] = forms[f].power;
            if (fits_at_best(r, q)) return 1;
        }
    }
    return 0;
}

/* With the shortest coefficients that fit. One that moves the target by less than it is known to is no part of it. */
static int fit_weighted_sum(const regression *r, equation *q) {
    double slopes[MOST_TERMS];
    *q = (equation){.is_sum = 1};
    if (!regress(r, 0, slopes)) return 0;
    memcpy(q->weights, slopes, (size_t)r->count * sizeof *slopes);
    if (!fits(r, q, NEAR)) return 0;
    for (int k = 0; k < r->count; k++) {
        q->weights[k] = 0;
        if (fits(r, q, ROUGH)) return 0;
        q->weights[k] = slopes[k];
    }
    for (precision p = EXACT; p <= ROUGH; p++) {
        for (int digits = 1; digits <= MOST_DIGITS; digits++) {
            for (int k = 0; k < r->count; k++) q->weights[k] = number_round(slopes[k], digits);
            if (fits(r, q, p)) return 1;
        }
    }
    return 0;
}

/* The mean of its misses, as a share of the target's span. */
static double relative_miss(const regression *r, const equation *q) {
    double sum = 0;
    for (int i = 0; i < r->rows; i++) sum += fabs(value_in(r, q, i) - r->target[i]);
    return sum / r->rows / r->span + FLOATING_ERROR;
}

/* Columns that only rise together in even steps, row by row, are a design. */
static int rises_evenly(const double *values, int count) {
    for (int i = 2; i < count; i++)
        if (fabs(values[i] - values[i - 1] - (values[1] - values[0])) > FLOATING_ERROR * fabs(values[i])) return 0;
    return 1;
}

/* Each number in the equation that is not 0 or 1 was fitted, and uses up a row. So does a stray. An exact equation
 * gives each of its inputs too, so the column that luck would least often match decides. */
static int is_believed(const regression *r, const equation *q, double tries) {
    double given[MOST_SAMPLED], miss = 0;
    const double *coefficients = q->is_sum ? q->weights : q->powers;
    int spare = r->rows - (q->constant != (q->is_sum ? 0 : 1));
    for (int k = 0; k < r->count; k++) spare -= coefficients[k] != 0 && fabs(coefficients[k]) != 1;
    for (int i = 0; i < r->rows; i++) {
        given[i] = value_in(r, q, i);
        if (fabs(given[i] - r->target[i]) <= allowed_miss(r, q, ROUGH, r->target[i], r->last_digit[i])) {
            miss = fmax(miss, fabs(given[i] - r->target[i]) + FLOATING_ERROR * r->span);
        } else {
            spare--;
            tries *= r->rows;
        }
    }
    if (spare < FEWEST_SPARE_ROWS || (rises_evenly(r->target, r->rows) && rises_evenly(*r->inputs, r->rows))) return 0;
    const int is_exact = relative_miss(r, q) < 2 * FLOATING_ERROR;
    double chance = chance_of_match(r->target, given, r->rows, miss);
    for (int k = 0; k < r->count && is_exact; k++)
        chance = fmin(chance, chance_of_match(r->inputs[k], r->inputs[k], r->rows, 0));
    return is_beyond_chance(pow(chance, spare), tries);
}

static const char *write_sum(const experiment *e, const regression *r, const equation *q) {
    const char *text = "";
    for (int k = 0; k < r->count; k++) {
        const double weight = q->weights[k];
        if (weight == 0) continue;
        text = formatted("%s%s%s%s", text, weight < 0 ? (*text ? " - " : "-") : (*text ? " + " : ""),
                         fabs(weight) == 1 ? "" : formatted("%s * ", written(fabs(weight))),
                         formula_name(e, r->columns[k]));
    }
    if (!q->is_sum || q->constant == 0) return text;
    return formatted("%s %c %s", text, q->constant < 0 ? '-' : '+', written(fabs(q->constant)));
}

static const char *write_equation(const experiment *e, const regression *r, const equation *q) {
    if (q->is_sum) return write_sum(e, r, q);
    const char *above = q->constant == 1 ? "" : written(q->constant), *below = "";
    for (int k = 0; k <= r->count; k++) {
        const double power = k < r->count ? q->powers[k] : q->sum_power;
        const char *factor = k < r->count ? formula_name(e, r->columns[k]) : formatted("(%s)", write_sum(e, r, q));
        if (fabs(power) != 1) factor = formatted("%s ^ %s", factor, written(fabs(power)));
        if (power > 0) above = formatted("%s%s%s", above, *above ? " * " : "", factor);
        if (power < 0) below = formatted("%s / %s", below, factor);
    }
    return formatted("%s%s", *above ? above : "1", below);
}

static double last_digit_in(const experiment *e, const reading *row, int column) {
    return 2 * number_rounding(table_cell(&e->sheet->table, row->row, column));
}

/* The inputs are the group's axes, but for one that is the target. If none is, the target is the leading result. */
static void gather(regression *r, const experiment *e, const sample *rows, const group *g, int target) {
    const result_column *result = leading_result(e);
    span targets = EMPTY_SPAN;
    r->rows = r->count = 0;
    r->error = target < 0 ? WEIGHING_ERROR : THREE_DIGITS;
    for (const reading *const *row = rows->rows; row < rows->rows + rows->count; row++) {
        const double t = target < 0 ? (*row)->y[result - e->results] : setting_in(e, *row, target);
        if (isnan(t)) continue;
        r->count = 0;
        for (const int *j = g->axes; j < g->axes + g->count; j++) {
            if (*j == target) continue;
            r->columns[r->count] = e->axes[*j].column;
            r->inputs[r->count++][r->rows] = setting_in(e, *row, *j);
        }
        r->last_digit[r->rows] = last_digit_in(e, *row, target < 0 ? result->column : e->axes[target].column);
        r->target[r->rows++] = t;
        targets = widened(targets, t);
    }
    r->span = targets.high - targets.low;
}

/* The likes of " but row 4", or "" if no row of the whole file misses it. NULL if too many do. */
static const char *list_strays(const experiment *e, const regression *r, const equation *q, int target) {
    const int column = e->axes[target].column;
    const formula f = formula_parse(e, write_equation(e, r, q), column);
    int strays = 0, first = 0;
    if (f.unread) return NULL;
    for (const reading *row = e->readings; row < e->readings + e->count; row++) {
        const double t = setting_in(e, row, target), miss = fabs(formula_value(&f, row_values(e, row->x)) - t);
        if (!(miss <= allowed_miss(r, q, ROUGH, t, last_digit_in(e, row, column))) && strays++ == 0) first = row->row;
    }
    if (strays > 1 + e->count / ROWS_PER_STRAY) return NULL;
    const char *more = strays > 1 ? formatted(" and %d more", strays - 1) : "";
    return strays == 0 ? "" : formatted(" but row %d%s", sheet_row(e->sheet, first), more);
}

static int may_be_target(const experiment *e, const group *g, int target) {
    const int column = e->axes[target].column;
    const column_use *use = e->columns + column;
    if (!is_free_number(e, target) || use->is_share || use->doubt) return 0;
    for (const limit *l = e->limits; l < e->limits + e->limit_count; l++)
        if (l->relation->order == 0 && limit_uses(l, column)) return 0;
    for (const int *j = g->axes; j < g->axes + g->count; j++)
        if (*j != target && use_of(e, *j)->role == ROLE_DERIVED && depends_on(e, e->axes[*j].column, column)) return 0;
    return 1;
}

/* A derived column stays within the range that its rows have, as a setting does. Ranges on the command line may be
 * meant to go further. Then a difference of amounts is only kept from falling below 0, and anything else is watched. */
static void bound_formula(experiment *e, const regression *r, int column) {
    const column_use *use = e->columns + column;
    span values = EMPTY_SPAN;
    int is_stated = use->is_limited, is_difference = 0;
    for (int k = 0; k < r->count; k++) {
        is_stated |= is_range_stated(e, experiment_axis_of(e, r->columns[k]));
        is_difference |= r->count > 1 && use->formula.is_linear && formula_weight(&use->formula, r->columns[k]) < 0;
    }
    for (const reading *row = e->readings; row < e->readings + e->count; row++)
        values = widened(values, number_round(formula_value(&use->formula, row_values(e, row->x)), DBL_DIG - 1));
    const double low = values.low, high = values.high, room = ROUNDING_ROOM * r->span;
    if (is_stated && low >= 0)
        add_found_limit(e, formatted("%s >= 0", use->derivation), is_difference ? LIMIT_FOUND : LIMIT_WATCHED, "");
    if (is_stated || r->count == 1 || !isfinite(high - low)) return;
    add_found_limit(e,
                    formatted("%s <= %s <= %s", written(simplest_between(low - room, low)),
                              use->formula.is_linear ? use->derivation : formula_name(e, column),
                              written(simplest_between(high, high + room))),
                    LIMIT_FOUND, "");
}

static void keep_equation(experiment *e, const regression *r, const equation *q, int target, const char *strays) {
    const int column = e->axes[target].column;
    const char *text = write_equation(e, r, q);
    if (!may_follow(e, target)) {
        e->columns[column].doubt =
            formatted("is %s in every row%s, but not in the suggestions: give %s, or --independent", text, strays,
                      derive_flag(e, column, text));
        return;
    }
    derive_column(e, column, text);
    e->columns[column].strays = strays;
    bound_formula(e, r, column);
}

typedef int form(const regression *r, equation *q);
static form *const forms[] = {fit_total, fit_product, fit_proportion, fit_weighted_sum}; /* the simplest first */
enum { FORMS = sizeof forms / sizeof *forms };

/* People put a derived column after those that it comes from, so the last is tried first, and a later equation wins
 * only if it fits clearly better. The targets are the axes that the command line makes settings, or else the others.
 * Hardly any group has an equation, and a few rows show that. Gives whether one was found. */
static int try_equations(experiment *e, const sample *rows, const group *g, int of_stated) {
    static regression screens[MOST_TERMS], whole;
    const double tries = g->tries * (g->count - 1) * (e->dim - 1); /* of groups, of targets and of sizes */
    const int form_count = g->count <= MOST_FITTED || is_run(g) ? FORMS : 1;
    const char *best_strays = NULL;
    sample few = *rows;
    equation q, best;
    double least_miss = 0;
    int best_target = -1;
    if (few.count > SCREENING_ROWS) few.count = SCREENING_ROWS;
    for (int k = 0; k < g->count; k++) {
        screens[k].rows = 0;
        if (may_follow(e, g->axes[k]) != of_stated && may_be_target(e, g, g->axes[k]))
            gather(screens + k, e, &few, g, g->axes[k]);
    }
    for (int f = 0; f < form_count; f++) {
        for (int k = g->count - 1; k >= 0; k--) {
            if (screens[k].rows < FEWEST_SPARE_ROWS || !forms[f](screens + k, &q)) continue;
            gather(&whole, e, rows, g, g->axes[k]);
            if (!forms[f](&whole, &q) || !is_believed(&whole, &q, tries * (f + 1))) continue;
            if (best_strays && !(relative_miss(&whole, &q) < CLEARLY_LESS * least_miss)) continue;
            const char *strays = list_strays(e, &whole, &q, g->axes[k]);
            if (!strays) continue;
            best = q;
            best_target = g->axes[k];
            best_strays = strays;
            least_miss = relative_miss(&whole, &q);
        }
    }
    if (!best_strays) return 0;
    gather(&whole, e, rows, g, best_target);
    keep_equation(e, &whole, &best, best_target, best_strays);
    return 1;
}

void find_equations(experiment *e, const sample *rows) {
    const group numbers = axes_where(e, is_quantity);
    for (int size = 2; size <= numbers.count && size <= MOST_TERMS; size++) {
        for (group g = {.count = 0}; next_group(&numbers, size, size == 2 ? HUGE_VAL : MOST_GROUPS, &g);) {
            int is_explained = 0;
            for (int k = 0; k < size; k++) is_explained |= use_of(e, g.axes[k])->doubt != NULL;
            const sample distinct = distinct_on(rows, &g);
            if (!is_explained && !try_equations(e, &distinct, &g, 0)) try_equations(e, &distinct, &g, 1);
        }
    }
}

int is_in_formula_of_result(const experiment *e, int j) {
    static regression r;
    const group numbers = axes_where(e, is_quantity);
    const sample rows = sample_rows(e);
    equation q;
    for (int size = 1; size < MOST_FITTED; size++) {
        for (group g = {.count = 0}; next_group(&numbers, size, MOST_GROUPS, &g);) {
            int has_axis = 0;
            for (int k = 0; k < size; k++) has_axis |= g.axes[k] == j;
            if (!has_axis) continue;
            gather(&r, e, &rows, &g, -1);
            if ((fit_product(&r, &q) || fit_proportion(&r, &q)) && is_believed(&r, &q, g.tries * FORMS * e->dim))
                return 1;
        }
    }
    return 0;
}
