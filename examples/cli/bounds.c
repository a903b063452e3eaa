/* Inequalities that hold in every row, though the axes allow them to be broken. */
#include "derived.h"
#include "limit.h"
#include "names.h"
#include "number.h"
#include "patterns.h"
#include "rules.h"
#include "examples/common/rng.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_GROUPS = 20,   /* of one size: all those of six axes. Of more, only neighbours are tried */
    MOST_TESTS = 100,   /* of one kind of pattern, which keeps a very wide sheet to seconds */
    SHUFFLES = 2000,    /* resolve a chance of 0.01 when it is shared among a few tries */
    MOST_MEMBERS = 16,  /* of a group, unless it is all that could be in one */
    FEWEST_AT_BOUND = 3 /* rows that must meet a bound other than 1 or 100 */
};
#define NEARLY_WHOLE 0.85 /* of 1 or 100: the greatest sum of unrelated columns seldom stops between here and there */
#define LEAST_SHARE 0.2   /* of that: a column that never reaches it may be another kind of quantity */

typedef struct {
    experiment *experiment;
    const sample *rows;
    int tests;
} finder;

typedef struct {
    const char *text; /* or NULL */
    group group;
    double chance;
} candidate;

/* A permutation test: the share of tables that keep the limit, when each axis of the group is shuffled on its own.
 * Where none does, it is the share of their rows that keep it, to the power of the number of rows. It stops
 * once too many have kept it. */
static double chance_of_keeping(const experiment *e, const limit *l, const sample *s, const group *g, double tries,
                                double *of_rows) {
    double *dealt = NEW(double, s->count * g->count), x[BDC_MAX_AXES];
    int lucky = 0, lucky_rows = 0, shuffles = 0;
    rng random = {0};
    memcpy(x, s->rows[0]->x, (size_t)e->dim * sizeof *x);
    for (int i = 0; i < s->count * g->count; i++) dealt[i] = s->rows[i % s->count]->x[g->axes[i / s->count]];
    for (; shuffles < SHUFFLES && is_beyond_chance((lucky - 1.0) / SHUFFLES, fmax(tries, LIKELY * LIKELY));
         shuffles++) {
        int i = 0;
        for (; i < s->count; i++) {
            for (int k = 0; k < g->count; k++) {
                double *next = dealt + k * s->count + i, *drawn = next + rng_below(&random, s->count - i);
                x[g->axes[k]] = *drawn;
                *drawn = *next;
                *next = x[g->axes[k]];
            }
            if (limit_miss(e, l, x) > 0) break;
        }
        lucky_rows += i > 0;
        lucky += i == s->count;
    }
    free(dealt);
    *of_rows = pow((lucky_rows + 1.0) / (shuffles + 1), s->count);
    return fmin((lucky + 1.0) / (shuffles + 1), lucky == 0 ? *of_rows : 1);
}

/* Makes the limit the best candidate, if it holds in every row, is more than chance, and is clearly the least likely.
 * A `tries` of 0 says that the columns' names vouch for it. */
static void consider(finder *f, const char *text, const sample *s, const group *g, double tries, candidate *best) {
    const experiment *e = f->experiment;
    double chance;
    if (f->tests++ >= MOST_TESTS) return;
    const limit l = parse_limit(e, text);
    for (const reading *r = e->readings; r < e->readings + e->count; r++)
        if (limit_miss(e, &l, r->x) > 0) return;
    if (!is_beyond_chance(chance_of_keeping(e, &l, s, g, tries, &chance), tries)) return;
    if (!best->text || chance < CLEARLY_LESS * best->chance) *best = (candidate){text, *g, chance};
}

static void keep(experiment *e, const candidate *c) {
    int is_stated = 0;
    for (int k = 0; k < c->group.count; k++) is_stated |= is_range_stated(e, c->group.axes[k]);
    if (c->text) add_found_limit(e, c->text, is_stated ? LIMIT_WATCHED : LIMIT_FOUND, "");
}

static int is_unshared_number(const experiment *e, int j) {
    return !axis_has_words(e->axes + j) && !use_of(e, j)->is_share;
}

static int is_unshared_amount(const experiment *e, int j) {
    const span s = span_in_rows(e, j);
    return is_unshared_number(e, j) && s.low >= 0 && s.high > s.low;
}

static int is_sometimes_zero(const experiment *e, int j) {
    const span s = span_in_rows(e, j);
    return !axis_has_words(e->axes + j) && s.low == 0 && s.high > 0;
}

/* ---- An amount that is 0 with one value of another column, as with the additive "none" ---- */

static const char *write_condition(const experiment *e, int j, double x) {
    const axis *a = e->axes + j;
    const char *name = formula_name(e, a->column);
    if (axis_has_words(a)) return formatted("(%s = \"%s\")", name, a->labels[(int)x]);
    return formatted("(%s = %s)", name, written(axis_value(a, x)));
}

/* Likeliest is an ingredient's name and then its amount, where one row is enough; and next, two neighbours that are 0
 * together. The sign is the first character of the comparison. */
static double tries_of_condition(const experiment *e, int amount, int j, double x, char sign) {
    const axis *a = e->axes + j;
    const int offset = e->axes[amount].column - a->column;
    if (!axis_has_words(a)) return abs(offset) == 1 && sign == '=' && axis_value(a, x) == 0 ? LIKELY : e->dim * e->dim;
    if (sign == '=' && (offset == 1 || name_extends(e->axes[amount].name, a->name))) return 0;
    if (sign != '>' && abs(offset) == 1 && is_word_for_amount(a->labels[(int)x])) return 0;
    return abs(offset) == 1 && sign == '=' ? LIKELY : e->dim * e->dim;
}

/* In the example, the amount is 0. A condition is 1 or 0, so "a only where b" is a <= b. Of two numbers, each has its
 * turn as the amount, so only one direction is tried. */
static void try_condition(finder *f, int amount, int j, const reading *example, candidate *best) {
    const experiment *e = f->experiment;
    const axis *a = e->axes + j;
    const double x = example->x[j];
    int only_zero = 0, only_value = 0;
    for (const reading *const *r = f->rows->rows; r < f->rows->rows + f->rows->count; r++) {
        only_zero += setting_in(e, *r, amount) == 0 && (*r)->x[j] != x;
        only_value += setting_in(e, *r, amount) != 0 && (*r)->x[j] == x;
    }
    const char *sign = only_zero > 0 ? "<=" : only_value > 0 ? ">=" : "=";
    if ((only_zero > 0 && only_value > 0) || !axis_moves(a)) return;
    if (axis_has_words(a) ? strchr(a->labels[(int)x], '"') != NULL
                          : only_zero > 0 || (only_value == 0 && j < amount && axis_value(a, x) == 0))
        return;
    const char *text =
        formatted("%s %s %s", write_condition(e, j, x), sign, write_condition(e, amount, example->x[amount]));
    consider(f, text, f->rows, &(group){.axes = {amount, j}, .count = 2}, tries_of_condition(e, amount, j, x, *sign),
             best);
}

static void find_conditions(finder *f) {
    enum { FEWEST_ROWS = 5 };
    experiment *e = f->experiment;
    const group amounts = axes_where(e, is_sometimes_zero);
    for (const int *amount = amounts.axes; amount < amounts.axes + amounts.count && f->rows->count >= FEWEST_ROWS;
         amount++) {
        for (int j = 0; j < e->dim; j++) {
            if (j == *amount || (use_of(e, j)->is_share && use_of(e, *amount)->is_share)) continue;
            const sample pairs = distinct_on(f->rows, &(group){.axes = {*amount, j}, .count = 2});
            candidate best = {.text = NULL};
            for (const reading *const *r = pairs.rows; r < pairs.rows + pairs.count; r++)
                if (setting_in(e, *r, *amount) == 0) try_condition(f, *amount, j, *r, &best);
            keep(e, &best);
        }
    }
}

/* ---- Bounds on a group ---- */

/* Each of these gives the limit that the rows suggest for a group, or NULL. It may lower the number of tries. */
typedef const char *proposer(const experiment *e, const sample *s, group *g);

static const char *propose_few_at_once(const experiment *e, const sample *s, group *g) {
    int most = 0;
    for (int i = 0; i < s->count && most < g->count; i++) {
        int used = 0;
        for (int k = 0; k < g->count; k++) used += setting_in(e, s->rows[i], g->axes[k]) > 0;
        if (used > most) most = used;
    }
    g->tries *= g->tries == 1 ? LIKELY : g->count; /* a part of the group has been tried at many sizes */
    return most < g->count ? formatted("%s <= %d", join_names(e, g, "(", " > 0)"), most) : NULL;
}

/* Shares whose balance has no column never pass 1 or 100, and come at least half way. Any other bound must be met. */
static const char *propose_bounded_sum(const experiment *e, const sample *s, group *g) {
    enum { SUM_DIGITS = 12 };
    double most = 0, reach = 0, smallest = HUGE_VAL;
    int at_most = 0, percentages = 0;
    for (int i = 0; i < s->count; i++) {
        const double sum = number_round(sum_in(e, s->rows[i], g), SUM_DIGITS);
        at_most = sum > most ? 1 : at_most + (sum == most);
        most = fmax(most, sum);
    }
    for (const int *j = g->axes; j < g->axes + g->count; j++) {
        const axis *a = e->axes + *j;
        reach += axis_value(a, a->range.upper);
        smallest = fmin(smallest, axis_value(a, a->range.upper));
        percentages += strchr(a->name, '%') || strchr(e->sheet->table.column[a->column].unit, '%');
    }
    const double whole = most <= 1 && percentages < g->count ? 1 : 100;
    const int is_of_shares = most <= whole && reach > whole && (most > whole / 2 || percentages == g->count);
    if (is_of_shares && is_run(g) && smallest > LEAST_SHARE * whole)
        g->tries *= most > NEARLY_WHOLE * whole ? LIKELY * LIKELY : LIKELY;
    if (is_of_shares && percentages == g->count) g->tries = 0;
    if (!is_of_shares && (at_most < FEWEST_AT_BOUND || reach <= most || !is_run(g))) return NULL;
    if (!is_of_shares) g->tries *= e->dim;
    return formatted("%s <= %s", join_names(e, g, "", ""), written(is_of_shares ? whole : most));
}

/* Keeps the group whose bound is least likely to be chance, and then looks among the other axes. */
static void find_groups(finder *f, group among, proposer *propose) {
    for (;;) {
        candidate best = {.text = NULL};
        f->tests = 0;
        for (int size = among.count; size >= 2; size = size > MOST_MEMBERS ? MOST_MEMBERS : size - 1) {
            for (group g = {.count = 0}; f->tests < MOST_TESTS && next_group(&among, size, MOST_GROUPS, &g);) {
                const sample distinct = distinct_on(f->rows, &g);
                const char *text = propose(f->experiment, &distinct, &g);
                if (text) consider(f, text, &distinct, &g, g.tries, &best);
            }
        }
        if (!best.text) return;
        keep(f->experiment, &best);
        int left = 0;
        for (int place = 0, k = 0; place < among.count; place++) {
            const int is_taken = k < best.group.count && best.group.places[k] == place;
            k += is_taken;
            if (!is_taken) among.axes[left++] = among.axes[place];
        }
        among.count = left;
    }
}

/* ---- One column that is always below another, as a start is below its end ---- */

static void try_order(finder *f, const group *pair, int low, int high) {
    experiment *e = f->experiment;
    const axis *a = e->axes + low, *b = e->axes + high;
    int ties = 0;
    for (const reading *r = e->readings; r < e->readings + e->count; r++) {
        if (setting_in(e, r, low) > setting_in(e, r, high)) return;
        ties += setting_in(e, r, low) == setting_in(e, r, high);
    }
    const double overlap = axis_value(a, a->range.upper) - axis_value(b, b->range.lower);
    if (overlap < 0 || (overlap == 0 && ties > 0)) return;
    const sample distinct = distinct_on(f->rows, pair);
    const char *text = formatted("%s %s %s", formula_name(e, a->column), ties ? "<=" : "<", formula_name(e, b->column));
    const double tries = names_share_a_word(a->name, b->name) ? LIKELY * LIKELY
                                                              : pair->tries * (is_run(pair) && low < high ? LIKELY : 1);
    candidate best = {.text = NULL};
    consider(f, text, &distinct, pair, tries, &best);
    keep(e, &best);
}

void find_bounds(experiment *e, const sample *rows) {
    const group numbers = axes_where(e, is_unshared_number);
    finder f = {e, rows, 0};
    for (group pair = {.count = 0}; next_group(&numbers, 2, HUGE_VAL, &pair);) {
        try_order(&f, &pair, pair.axes[0], pair.axes[1]);
        try_order(&f, &pair, pair.axes[1], pair.axes[0]);
    }
    f.tests = 0;
    find_conditions(&f);
    find_groups(&f, axes_where(e, is_sometimes_zero), propose_few_at_once);
    find_groups(&f, axes_where(e, is_unshared_amount), propose_bounded_sum);
}
