#include "rules.h"
#include "limit.h"
#include "number.h"
#include "examples/common/rng.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOVES_AN_AXIS = 4, /* between two samples of the walk, */
    MOST_MOVES = 64,   /* but no more than this, so that hundreds of axes take a second */
    WALK_LENGTH = 40   /* samples; starting again reaches points on lists that no small move joins */
};
#define STRICTNESS 1e-9 /* of a sum's size: what < keeps clear of its bound */

/* ---- Gathering them ---- */

static void add_rule(experiment *e, const limit *l) {
    rule r = {l, l->weights != NULL, NEW(double, e->dim), l->lower, l->upper};
    double fixed = 0, size = 0;
    for (int column = 0; column < e->column_count; column++) {
        const int j = experiment_axis_of(e, column);
        const int is_ratio = j >= 0 && axis_has_words(e->axes + j) && !isnan(axis_number(e->axes + j, 0));
        if (is_ratio || e->columns[column].role == ROLE_DERIVED) r.is_linear &= !limit_uses(l, column);
    }
    for (int column = 0; column < e->column_count && r.is_linear; column++) {
        const int j = experiment_axis_of(e, column);
        double value = 0;
        if (l->weights[column] == 0) continue;
        if (j < 0 ? table_number_in(&e->sheet->table, e->columns[column].constant, column, &value) != CELL_NUMBER
                  : axis_has_words(e->axes + j))
            misuse("--limit '%s': %s is a setting of words; to offer fewer, list them with --setting or --axis, and "
                   "if it is measured, name it with --result",
                   l->text, sheet_name(e->sheet, column));
        fixed += l->weights[column] * value;
        if (j < 0) continue;
        const axis *a = e->axes + j;
        r.weights[j] = l->weights[column];
        size += fabs(r.weights[j]) * fmax(-axis_value(a, a->range.lower), axis_value(a, a->range.upper));
    }
    r.lower += (l->relation->is_strict ? STRICTNESS * size : 0) - fixed;
    r.upper -= (l->relation->is_strict ? STRICTNESS * size : 0) + fixed;
    e->rules[e->rule_count++] = r;
}

void gather_rules(experiment *e) {
    e->rules = NEW(rule, e->limit_count);
    for (const limit *l = e->limits; l < e->limits + e->limit_count; l++)
        if (l->origin != LIMIT_WATCHED) add_rule(e, l);
}

static int has_condition(const rule *r) { return r->limit->left.has_condition || r->limit->right.has_condition; }

int rule_is_narrow(const rule *r) { return r->lower == r->upper || has_condition(r); }

int rule_as_constraint(const experiment *e, const rule *r, bdc_constraint *constraint) {
    double *weights = NEW(double, e->dim), fixed = 0;
    for (int j = 0; j < e->dim; j++) {
        const axis *a = e->axes + j;
        if (r->weights[j] != 0 && a->label_count > 1) return 0;
        fixed += r->weights[j] * (a->levels ? *a->levels : -a->shift);
        if (!a->levels) weights[j] = r->weights[j];
    }
    *constraint = (bdc_constraint){weights, r->lower - fixed, r->upper - fixed};
    return r->is_linear;
}

void refuse_rules(const rule *rules, int count) {
    const char *texts = rules->limit->text;
    for (int i = 1; i < count; i++)
        if (rules[i].limit->text != rules[i - 1].limit->text)
            texts = formatted("%s and %s", texts, rules[i].limit->text);
    die("no setting on these axes keeps the sum or limit %s: widen them, or %s", texts,
        rules[count - 1].limit->origin == LIMIT_STATED ? "change --limit" : "give --independent");
}

/* ---- Checking them ---- */

/* The weighted sum of the user's numbers, and the sum of the terms' sizes. */
static double weigh(const experiment *e, const double *weights, const double *x, double *size) {
    double sum = 0;
    *size = 0;
    for (int j = 0; j < e->dim; j++) {
        const double term = weights[j] == 0 ? 0 : weights[j] * axis_value(e->axes + j, x[j]);
        sum += term;
        *size += fabs(term);
    }
    return sum;
}

/* How far the rules are from being kept, where an equality may miss by this share of its total. */
static double violation(const experiment *e, const double *x, double tolerance) {
    double total = 0, size;
    for (const rule *r = e->rules; r < e->rules + e->rule_count; r++) {
        const double sum = weigh(e, r->weights, x, &size), miss = fmax(r->lower - sum, sum - r->upper);
        if (!r->is_linear)
            total += limit_miss(e, r->limit, x);
        else if (miss > ROUNDING * size + (r->lower == r->upper ? tolerance * fabs(r->lower) : 0))
            total += miss;
    }
    return total;
}

int rules_hold(const experiment *e, const double *x) { return violation(e, x, 0) == 0; }

int rules_roughly_hold(const experiment *e, const double *x) { return violation(e, x, SUM_TOLERANCE) == 0; }

/* ---- Solving the equalities, each for one axis: its pivot ---- */

typedef struct {
    double weights[BDC_MAX_AXES], total; /* the pivot's weight is 1, and that of every other pivot is 0 */
    int pivot;
} equation;

typedef struct {
    equation *equations;
    int count;
} solver;

static void eliminate(equation *from, const equation *by, int dim) {
    const double factor = from->weights[by->pivot];
    for (int j = 0; j < dim; j++) {
        const double taken = factor * by->weights[j];
        from->weights[j] = fabs(from->weights[j] - taken) <= ROUNDING * fabs(taken) ? 0 : from->weights[j] - taken;
    }
    from->total -= factor * by->total;
}

/* The axis that can best take up a remainder: the one with the finest steps, and then with the most room at x. */
static int choose_pivot(const experiment *e, const double *weights, const double *x) {
    double finest = HUGE_VAL, most_room = -HUGE_VAL;
    int pivot = -1;
    for (int j = 0; j < e->dim; j++) {
        const axis *a = e->axes + j;
        if (weights[j] == 0 || !axis_moves(a)) continue;
        const double grain = a->labels ? HUGE_VAL : fabs(weights[j]) * a->range.step;
        const double room = 0.5 - fabs(axis_share(a, x[j]) - 0.5);
        if (grain > finest || (grain == finest && room <= most_room)) continue;
        finest = grain;
        most_room = room;
        pivot = j;
    }
    return pivot;
}

/* Gauss-Jordan elimination. The equations are the caller's to free. */
static solver open_solver(const experiment *e, const double *x) {
    solver s = {NEW(equation, e->rule_count), 0};
    for (const rule *r = e->rules; r < e->rules + e->rule_count; r++) {
        equation *next = s.equations + s.count;
        if (r->lower != r->upper) continue;
        memcpy(next->weights, r->weights, (size_t)e->dim * sizeof *r->weights);
        next->total = r->lower;
        for (int i = 0; i < s.count; i++) eliminate(next, s.equations + i, e->dim);
        next->pivot = choose_pivot(e, next->weights, x);
        if (next->pivot < 0) continue;
        const double scale = next->weights[next->pivot];
        for (int j = 0; j < e->dim; j++) next->weights[j] /= scale;
        next->total /= scale;
        for (int i = 0; i < s.count; i++) eliminate(s.equations + i, next, e->dim);
        s.count++;
    }
    return s;
}

/* 100 - 33.3 - 21.2 is 45.5, and not 45.500000000000007. */
static double without_rounding_error(double value, double size) {
    const double slack = 2 * DBL_EPSILON * size;
    if (fabs(value) <= slack) return 0;
    const double tidy = number_round(value, (int)fmax(1, 12 - log10(size / fabs(value))));
    return fabs(tidy - value) <= slack ? tidy : value;
}

static void set_pivots(const experiment *e, const solver *s, double *x) {
    for (const equation *q = s->equations; q < s->equations + s->count; q++) {
        const axis *a = e->axes + q->pivot;
        double size;
        const double value = axis_value(a, x[q->pivot]) + (q->total - weigh(e, q->weights, x, &size));
        x[q->pivot] = axis_nearest(a, without_rounding_error(value, fmax(size, fabs(value))));
    }
}

void mend_sums(const experiment *e, double *x) {
    double mended[BDC_MAX_AXES];
    if (rules_hold(e, x) || !rules_roughly_hold(e, x)) return;
    const solver s = open_solver(e, x);
    set_pivots(e, &s, memcpy(mended, x, (size_t)e->dim * sizeof *x));
    if (rules_hold(e, mended)) memcpy(x, mended, (size_t)e->dim * sizeof *x);
    free(s.equations);
}

/* Each axis that is free to move gives up a share of what it has above its lower bound, or if none has any, takes a
 * share of its range. */
static int rebalance_rule(const experiment *e, const rule *r, int j, int k, double *x) {
    double lowest[BDC_MAX_AXES], highest[BDC_MAX_AXES], size;
    for (int i = 0; i < e->dim; i++) {
        const int is_free = r->weights[i] != 0 && i != j && i != k && axis_moves(e->axes + i);
        lowest[i] = is_free ? e->axes[i].range.lower : x[i];
        highest[i] = is_free ? e->axes[i].range.upper : x[i];
    }
    const double least = weigh(e, r->weights, lowest, &size), now = weigh(e, r->weights, x, &size);
    if (fabs(r->lower - now) <= ROUNDING * size) return 1;
    const double *towards = now == least ? highest : x;
    const double scale = (r->lower - least) / (weigh(e, r->weights, towards, &size) - least);
    for (int i = 0; i < e->dim; i++) {
        const axis *a = e->axes + i;
        const double low = axis_value(a, lowest[i]);
        if (highest[i] > lowest[i]) x[i] = axis_place(a, low + fmax(scale, 0) * (axis_value(a, towards[i]) - low));
    }
    return isfinite(scale) && scale >= -STRICTNESS;
}

int rebalance(const experiment *e, int j, int k, double *x) {
    for (const rule *r = e->rules; r < e->rules + e->rule_count; r++)
        if (r->is_linear && r->lower == r->upper && !rebalance_rule(e, r, j, k, x)) return 0;
    return 1;
}

/* A point on a bound may round to beyond it, so each axis in turn is also tried one digit either way. */
int round_within_rules(const experiment *e, const double *exact, int digits, double *x) {
    const solver s = open_solver(e, exact);
    int holds = 0;
    for (int attempt = 0; attempt <= 2 * e->dim && !holds; attempt++) {
        for (int j = 0; j < e->dim; j++) {
            const axis *a = e->axes + j;
            const int is_nudged = (attempt + 1) / 2 == j + 1 && a->range.step == 0 && !a->labels && axis_moves(a);
            const double nudge = is_nudged ? (attempt % 2 ? -1 : 1) * axis_last_digit(a, exact[j], digits) : 0;
            x[j] = axis_round(a, exact[j] + nudge, digits);
        }
        set_pivots(e, &s, x);
        holds = rules_hold(e, x);
    }
    free(s.equations);
    return holds;
}

/* ---- Sampling them ---- */

/* Whether a rule names the axis; or one with a condition does. */
static int is_ruled(const experiment *e, int j, int by_condition) {
    for (const rule *r = e->rules; r < e->rules + e->rule_count; r++)
        if ((!by_condition || has_condition(r)) && limit_uses(r->limit, e->axes[j].column)) return 1;
    return 0;
}

/* A condition mostly asks whether an amount is 0, so such an amount is that half of the time. */
static void redraw(const experiment *e, int j, rng *random, double *x) {
    const axis *a = e->axes + j;
    x[j] = axis_at_share(a, rng_uniform(random));
    if (!a->labels) x[j] = axis_nearest(a, axis_value(a, x[j]));
    if (!axis_has_words(a) && is_ruled(e, j, 1) && rng_below(random, 2)) x[j] = axis_nearest(a, 0);
}

/* Metropolis moves of one or two axes, each kept unless it breaks the rules more. So the walk first finds the region
 * that keeps them, and is then uniform over it. */
static void walk(const experiment *e, solver *s, const int *ruled, int count, rng *random, double *x) {
    double moved[BDC_MAX_AXES], least = violation(e, x, 0);
    for (int move = 0; move < MOVES_AN_AXIS * count && move < MOST_MOVES; move++) {
        memcpy(moved, x, (size_t)e->dim * sizeof *x);
        for (int k = 0; k <= move % 2; k++) redraw(e, ruled[rng_below(random, count)], random, moved);
        if (s->count > 0 && is_ruled(e, s->equations->pivot, 1)) { /* a pivot is never 0, so the axes take turns */
            free(s->equations);
            *s = open_solver(e, moved);
        }
        set_pivots(e, s, moved);
        const double missed = violation(e, moved, 0);
        if (missed > least) continue;
        least = missed;
        memcpy(x, moved, (size_t)e->dim * sizeof *x);
    }
}

double *sample_settings(const experiment *e, int *count) {
    double *samples = NEW(double, *count * e->dim), x[BDC_MAX_AXES];
    int ruled[BDC_MAX_AXES], ruled_count = 0, found = 0;
    rng random = {e->options->seed + (uint64_t)e->count}; /* each round of a campaign gets new points */
    for (int j = 0; j < e->dim; j++) {
        x[j] = axis_at_share(e->axes + j, 0.5);
        if (is_ruled(e, j, 0)) ruled[ruled_count++] = j;
    }
    solver s = open_solver(e, x);
    for (int i = 0; i < *count; i++) {
        for (int j = 0; j < e->dim; j++)
            if (i % WALK_LENGTH == 0 || !is_ruled(e, j, 0)) redraw(e, j, &random, x);
        walk(e, &s, ruled, ruled_count, &random, x);
        if (rules_hold(e, x)) memcpy(samples + found++ * e->dim, x, (size_t)e->dim * sizeof *x);
    }
    free(s.equations);
    if (found == 0) refuse_rules(e->rules, e->rule_count);
    *count = found;
    return samples;
}
