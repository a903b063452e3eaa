#include "mixture.h"
#include "number.h"
#include "examples/common/rng.h"
#include <math.h>
#include <string.h>

enum {
    MOST_COMBINED = 14, /* axes of which every subset is tried; of more, only neighbours are */
    SAMPLES = 6000,     /* more find the optimum more closely, and each is scored for every suggestion */
    CENTRES = 5,        /* the best readings, round which half of the samples lie */
    DIGITS = 3          /* of an axis's range, in a sample */
};
#define SUM_TOLERANCE 0.025 /* of the total: shares that were rounded add up to 99 or 101 */

/* ---- Finding them ---- */

const mixture *mixture_of(const experiment *e, int j) {
    for (const mixture *m = e->mixtures; m < e->mixtures + e->mixture_count; m++)
        for (int k = 0; k < m->count; k++)
            if (m->members[k] == j) return m;
    return NULL;
}

static double sum_of(const experiment *e, const mixture *m, const double *x) {
    double sum = 0;
    for (int k = 0; k < m->count; k++) sum += axis_value(e->axes + m->members[k], x[m->members[k]]);
    return sum;
}

static double span_in_rows(const experiment *e, int j) {
    double least = HUGE_VAL, most = -HUGE_VAL;
    for (const reading *r = e->readings; r < e->readings + e->count; r++) {
        least = fmin(least, axis_value(e->axes + j, r->x[j]));
        most = fmax(most, axis_value(e->axes + j, r->x[j]));
    }
    return most - least;
}

static int has_different_blends(const experiment *e, const mixture *m, int wanted) {
    const double *seen[BDC_MAX_AXES + 3];
    int count = 0;
    for (const reading *r = e->readings; r < e->readings + e->count && count < wanted; r++) {
        int is_new = 1;
        for (int i = 0; i < count && is_new; i++) {
            is_new = 0;
            for (int k = 0; k < m->count; k++) is_new |= seen[i][m->members[k]] != r->x[m->members[k]];
        }
        if (is_new) seen[count++] = r->x;
    }
    return count == wanted;
}

/* The sum must vary far less than any member does. A total of 1 or 100 is believed on fewer rows than another. */
static int find_total(const experiment *e, mixture *m) {
    double least = HUGE_VAL, most = -HUGE_VAL;
    for (const reading *r = e->readings; r < e->readings + e->count; r++) {
        least = fmin(least, sum_of(e, m, r->x));
        most = fmax(most, sum_of(e, m, r->x));
        if (!(most - least <= SUM_TOLERANCE * most)) return 0;
    }
    for (int k = 0; k < m->count; k++)
        if (!(most - least < span_in_rows(e, m->members[k]) / 10)) return 0;
    int digits = 1;
    do m->total = number_round(least / 2 + most / 2, digits++);
    while (digits <= 12 && (m->total < least * (1 - 1e-12) || m->total > most * (1 + 1e-12)));
    return has_different_blends(e, m, m->total == 1 || m->total == 100 ? 3 : m->count + 3);
}

static void try_mixture(experiment *e, int *members, int count) {
    mixture m = {members, count, 0};
    for (int k = 0; k < count; k++)
        if (mixture_of(e, members[k])) return;
    if (!find_total(e, &m)) return;
    m.members = memcpy(NEW(int, count), members, (size_t)count * sizeof *members);
    e->mixtures[e->mixture_count++] = m;
}

void find_mixtures(experiment *e) {
    int numeric[BDC_MAX_AXES], members[MOST_COMBINED], count = 0;
    e->mixture_count = 0;
    for (int j = 0; j < e->dim; j++)
        if (!axis_has_words(e->axes + j)) numeric[count++] = j;
    for (unsigned subset = 1; count <= MOST_COMBINED && subset < 1U << count; subset++) {
        int size = 0;
        for (int k = 0; k < count; k++)
            if (subset >> k & 1) members[size++] = numeric[k];
        if (size >= 2) try_mixture(e, members, size);
    }
    for (int size = 2; count > MOST_COMBINED && size <= count; size++)
        for (int first = 0; first + size <= count; first++) try_mixture(e, numeric + first, size);
}

/* ---- Sampling them ---- */

/* Breaks the total up among the members, in a random order, within what leaves the later ones room. The last takes the
 * rest. Near a centre each strays by `reach` of its range. Gives 0 if the rest is not on the last one's axis. */
static int blend(const experiment *e, const mixture *m, const double *centre, double reach, rng *random, double *x) {
    int order[BDC_MAX_AXES] = {0};
    double left = m->total, later_least = 0, later_most = 0;
    for (int k = 0; k < m->count; k++) {
        const int place = rng_below(random, k + 1);
        const axis *a = e->axes + m->members[k];
        order[k] = order[place];
        order[place] = m->members[k];
        later_least += axis_value(a, axis_at_share(a, 0));
        later_most += axis_value(a, axis_at_share(a, 1));
    }
    for (int k = 0; k < m->count; k++) {
        const int j = order[k], later = m->count - 1 - k;
        const axis *a = e->axes + j;
        const double least = axis_value(a, axis_at_share(a, 0)), most = axis_value(a, axis_at_share(a, 1));
        later_least -= least;
        later_most -= most;
        double value = number_round(left + m->total, 12) - m->total;
        if (later > 0) {
            const double low = fmax(least, left - later_most), high = fmin(most, left - later_least);
            /* The Beta(1, later) share is uniform on a simplex. It is stretched so that some fall on the faces. */
            const double share = 1.2 * (1 - pow(rng_uniform(random), 1.0 / later)) - 0.1;
            value = centre ? axis_value(a, centre[j]) + reach * (most - least) * (2 * rng_uniform(random) - 1)
                           : low + share * (high - low);
            value = fmax(low, fmin(value, high));
        }
        x[j] = axis_round(a, axis_nearest(a, value), later > 0 ? DIGITS : 9);
        left -= axis_value(a, x[j]);
    }
    return fabs(left) <= 1e-8 * m->total;
}

static int choose_centres(const experiment *e, const reading **centres) {
    const double sign = better_sign(e->options);
    int count = 0;
    for (const reading *r = e->readings; r < e->readings + e->count && !is_survey(e->options); r++) {
        if (r->state != BDC_READING_DONE) continue;
        int at = count;
        for (; at > 0 && sign * *r->y > sign * *centres[at - 1]->y; at--) centres[at] = centres[at - 1];
        centres[at] = r;
        count += count < CENTRES;
    }
    return count;
}

double *sample_mixtures(const experiment *e, int *count) {
    double *samples = NEW(double, SAMPLES * e->dim);
    const reading *centres[CENTRES + 1];
    const int centre_count = choose_centres(e, centres);
    rng random = {e->options->seed + (uint64_t)e->count};
    *count = 0;
    for (int i = 0; i < SAMPLES; i++) {
        double *x = samples + *count * e->dim;
        const double *centre = centre_count > 0 && i % 2 ? centres[rng_below(&random, centre_count)]->x : NULL;
        const double reach = 0.3 * pow(0.03, rng_uniform(&random));
        int fits = 1;
        for (int j = 0; j < e->dim; j++) {
            const axis *a = e->axes + j;
            const double share = centre && !a->labels
                                     ? axis_share(a, centre[j]) + reach * (2 * rng_uniform(&random) - 1)
                                     : 1.2 * rng_uniform(&random) - 0.1;
            x[j] = axis_at_share(a, fmax(0, fmin(share, 1)));
            if (!a->labels) x[j] = axis_round(a, axis_nearest(a, x[j]), DIGITS);
            if (a->labels && centre && axis_offers(a, centre[j])) x[j] = centre[j];
        }
        for (int k = 0; k < e->mixture_count; k++) fits &= blend(e, e->mixtures + k, centre, reach, &random, x);
        *count += fits;
    }
    if (*count == 0)
        die("no setting on these axes keeps the sum that the rows have: widen them, or give --independent");
    return samples;
}
