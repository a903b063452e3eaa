/* Columns that another determines, as a solvent's name does its code and its boiling point. */
#include "derived.h"
#include "flags.h"
#include "names.h"
#include "number.h"
#include "patterns.h"
#include <math.h>
#include <stdlib.h>

/* A name with its code is so common that it is believed on little: this many rows, in which two pairs recur. */
enum { FEWEST_ROWS = 5, FEWEST_PAIRS = 2 };

typedef struct {
    int values, recurring; /* of the leader */
    int is_one_to_one;
    int is_monotonic; /* the follower only rises with the leader, or only falls */
    double chance;    /* of the rows, if the follower's cells were dealt at random */
} pairing;

/* Gives 0 if the leader j does not determine the follower k in these rows. */
static int pair_up(const sample *s, int j, int k, pairing *p) {
    char is_dealt[MOST_SAMPLED] = {0};
    int left = s->count, rises = 0, falls = 0;
    *p = (pairing){.is_one_to_one = 1, .chance = 1};
    for (int first = 0; first < s->count; first++) {
        const double *x = s->rows[first]->x;
        int alike = 0, size = 0;
        if (is_dealt[first]) continue;
        for (int i = first; i < s->count; i++) {
            const double *other = s->rows[i]->x;
            if (other[j] == x[j] && other[k] != x[k]) return 0;
            p->is_one_to_one &= other[j] == x[j] || other[k] != x[k];
            rises |= (other[j] - x[j]) * (other[k] - x[k]) > 0;
            falls |= (other[j] - x[j]) * (other[k] - x[k]) < 0;
            alike += !is_dealt[i] && other[k] == x[k];
        }
        for (int i = first; i < s->count; i++) {
            if (s->rows[i]->x[j] != x[j]) continue;
            if (size > 0) p->chance *= (double)(alike - size) / (left - size);
            is_dealt[i] = 1;
            size++;
        }
        left -= size;
        p->values++;
        p->recurring += size > 1;
    }
    p->is_monotonic = rises != falls;
    return rises || falls;
}

/* The same for the whole file. Gives how many values the leader has, up to one more than a list can hold, or 0. */
static int determines(const experiment *e, int j, int k) {
    const reading *firsts[MAX_LABELS + 1];
    int values = 0;
    for (const reading *r = e->readings; r < e->readings + e->count && values <= MAX_LABELS; r++) {
        int v = 0;
        while (v < values && firsts[v]->x[j] != r->x[j]) v++;
        if (v == values) firsts[values++] = r;
        if (firsts[v]->x[k] != r->x[k]) return 0;
    }
    return values;
}

/* Numbers pair up only one to one. Most of a leading number's values must recur, since a search repeats its best
 * corner. */
static int is_believed(const experiment *e, const sample *rows, int j, int k, const pairing *p) {
    const axis *leader = e->axes + j, *follower = e->axes + k;
    const int words = axis_has_words(leader) + axis_has_words(follower);
    const int are_neighbours = abs(leader->column - follower->column) == 1;
    if (words == 0 && (!p->is_one_to_one || p->recurring <= FEWEST_PAIRS)) return 0;
    if (words > 0 && p->is_one_to_one) {
        if (name_is_of_code(follower->name, leader->name) || name_is_of_code(leader->name, follower->name)) return 1;
        const int is_likely = words == 2 || (are_neighbours && p->values > 2);
        if (is_likely && e->count >= FEWEST_ROWS && p->recurring >= FEWEST_PAIRS) return 1;
    }
    if (!axis_has_words(leader) && 2 * p->recurring < p->values) return 0;
    double tries = e->dim * e->dim;
    if (are_neighbours) tries = words == 2 ? LIKELY : e->dim;
    if (p->is_one_to_one && (are_neighbours || words > 0)) tries = fmin(tries, 1);
    return rows->count > p->values && is_beyond_chance(p->chance, tries);
}

/* A follower is known only at the values that its leader has had. */
static void keep_to_levels(experiment *e, int j) {
    axis *a = e->axes + j, levels = {.name = a->name, .column = a->column};
    if (a->labels) return;
    for (const reading *r = e->readings; r < e->readings + e->count; r++) {
        const char *level = written(setting_in(e, r, j));
        if (axis_find_label(&levels, level) < 0) axis_add_label(&levels, level);
    }
    axis_order_levels(&levels);
    for (reading *r = e->readings; r < e->readings + e->count; r++)
        r->x[j] = axis_nearest(&levels, setting_in(e, r, j));
    *a = levels;
}

static int is_free(const experiment *e, int j) {
    const column_use *use = use_of(e, j);
    return use->role == ROLE_SETTING && !use->is_share && !use->is_leader;
}

/* Numbers that rise together in so many rows are one quantity on two scales, though no equation was found. The chance
 * of that is 2 / n!. Rows that are in that order may be a design. */
static int is_rescaled(const experiment *e, const sample *rows, int j, const pairing *p) {
    int turns = 0;
    for (int i = 2; i < rows->count; i++)
        turns += (rows->rows[i]->x[j] < rows->rows[i - 1]->x[j]) != (rows->rows[1]->x[j] < rows->rows[0]->x[j]);
    return p->is_one_to_one && p->is_monotonic && p->values >= FEWEST_ROWS && turns > 0 &&
           is_beyond_chance(p->chance * 2 / tgamma(p->values + 1), e->dim * e->dim);
}

static int count_values(const sample *rows, int j) {
    return distinct_on(rows, &(group){.axes = {j}, .count = 1}).count;
}

static int may_look_up(const experiment *e, int leader, int follower) {
    const axis *a = e->axes + leader;
    return may_follow(e, follower) && !use_of(e, follower)->is_limited && (a->labels || !a->is_given);
}

/* A recipe's label fixes several columns, which chance does far more seldom than it fixes any one of them. */
static int fixes_several(const experiment *e, const sample *rows, int j) {
    double chance = 1;
    int followers = 0;
    for (int k = 0; k < e->dim; k++) {
        pairing p;
        if (k == j || !is_free(e, k) || !pair_up(rows, j, k, &p) || 2 * p.recurring <= p.values) continue;
        chance *= p.chance;
        followers++;
    }
    return followers > 1 && is_beyond_chance(chance, pow(e->dim, followers));
}

/* If axis j determines axis k, this has k looked up and gives 1, or else leaves a warning. Of two that determine each
 * other, one warning is enough, and none is needed if they can be kept the other way round. */
static int try_lookup(experiment *e, const sample *rows, int j, int k, int is_recipe, pairing *p) {
    const axis *leader = e->axes + j, *follower = e->axes + k;
    column_use *use = e->columns + follower->column;
    if (k == j || !is_free(e, k) || use->doubt || !pair_up(rows, j, k, p)) return 0;
    if (p->is_one_to_one && e->columns[leader->column].doubt) return 0;
    const int is_paired = is_recipe || is_believed(e, rows, j, k, p);
    if (!is_paired && (axis_has_words(leader) || axis_has_words(follower) || !is_rescaled(e, rows, j, p))) return 0;
    const int values = determines(e, j, k), has_table = is_paired && values <= MAX_LABELS;
    if (values == 0) return 0;
    if (has_table && may_look_up(e, j, k)) {
        keep_to_levels(e, j);
        look_up_column(e, follower->column, leader->column);
        return e->columns[leader->column].is_leader = 1;
    }
    if (has_table && p->is_one_to_one && may_look_up(e, k, j)) return 0;
    const char *flag = has_table ? lookup_flag(e, follower->column, leader->column)
                                 : formatted("--ignore %s", column_argument(e, follower->column));
    use->doubt =
        formatted("follows %s in every row, but not in the suggestions: give %s, or --independent", leader->name, flag);
    return 0;
}

/* A label that stands for a whole recipe determines its columns too, and then no new recipe is suggested. So there is a
 * warning where the followers tell the leader's values apart, and do not look like one property of it. */
static void find_followers(experiment *e, const sample *rows, int j) {
    const axis *leader = e->axes + j;
    const char *names = "";
    group recipe = {.count = 0};
    const int is_recipe = fixes_several(e, rows, j);
    int is_scrambled = 0;
    for (int k = 0; k < e->dim; k++) {
        pairing p;
        if (!try_lookup(e, rows, j, k, is_recipe, &p) || (axis_has_words(e->axes + k) && p.is_one_to_one)) continue;
        recipe.axes[recipe.count++] = k;
        names = joined(names, e->axes[k].name);
        is_scrambled |= !axis_has_words(leader) && !p.is_monotonic;
    }
    if (recipe.count == 0 || distinct_on(rows, &recipe).count < count_values(rows, j)) return;
    const int is_label = looks_like_labels(leader);
    if (recipe.count == 1 && !is_label && !is_scrambled) return;
    const char *ignore =
        is_label || axis_has_words(leader) ? formatted("--ignore %s ", column_argument(e, leader->column)) : "";
    e->columns[leader->column].doubt =
        formatted("fixes %s in every row, so only their old values are suggested: for new ones give %s--independent",
                  names, ignore);
}

/* The axis with the most values goes first, since it can determine the others, and they cannot determine it. */
void find_lookups(experiment *e, const sample *rows, int of_words) {
    int values[BDC_MAX_AXES];
    for (int j = 0; j < e->dim; j++) values[j] = count_values(rows, j);
    for (int most = rows->count; most > 1; most--)
        for (int j = 0; j < e->dim; j++)
            if (values[j] == most && axis_has_words(e->axes + j) == of_words && is_free(e, j))
                find_followers(e, rows, j);
}
