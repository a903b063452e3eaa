#include "mixture.h"
#include "number.h"
#include <math.h>
#include <string.h>

enum { MOST_COMBINED = 14 }; /* axes of which every subset is tried; of more, only neighbours are */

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
        int is_new = r != m->stray;
        for (int i = 0; i < count && is_new; i++) {
            is_new = 0;
            for (int k = 0; k < m->count; k++) is_new |= seen[i][m->members[k]] != r->x[m->members[k]];
        }
        if (is_new) seen[count++] = r->x;
    }
    return count == wanted;
}

/* The sum must vary far less than any member does. The rounder the total, the fewer rows it is believed on. */
static int find_total(const experiment *e, mixture *m) {
    double least = HUGE_VAL, most = -HUGE_VAL;
    for (const reading *r = e->readings; r < e->readings + e->count; r++) {
        if (r == m->stray) continue;
        least = fmin(least, sum_of(e, m, r->x));
        most = fmax(most, sum_of(e, m, r->x));
        if (!(most - least <= SUM_TOLERANCE * most)) return 0;
    }
    for (int k = 0; k < m->count; k++)
        if (!(most - least < span_in_rows(e, m->members[k]) / 10)) return 0;
    int digits = 1;
    do m->total = number_round(least / 2 + most / 2, digits++);
    while (digits <= 12 && (m->total < least * (1 - 1e-12) || m->total > most * (1 + 1e-12)));
    const int is_whole = m->total == 1 || m->total == 100, is_round = m->total == number_round(m->total, 1);
    if (m->stray) return is_whole && has_different_blends(e, m, m->count + 3);
    return has_different_blends(e, m, is_whole ? 3 : m->count + (is_round && m->count > 2 ? 1 : 3));
}

/* The first row whose shares make neither 1 nor 100. */
static const reading *find_stray(const experiment *e, const mixture *m) {
    for (const reading *r = e->readings; r < e->readings + e->count; r++) {
        const double sum = sum_of(e, m, r->x);
        if (fabs(sum - 1) > SUM_TOLERANCE && fabs(sum / 100 - 1) > SUM_TOLERANCE) return r;
    }
    return NULL;
}

static void try_mixture(experiment *e, int *members, int count, int forgives) {
    mixture m = {members, count, 0, NULL};
    for (int k = 0; k < count; k++)
        if (mixture_of(e, members[k])) return;
    if (forgives) m.stray = find_stray(e, &m);
    if (!find_total(e, &m)) return;
    m.members = memcpy(NEW(int, count), members, (size_t)count * sizeof *members);
    e->mixtures[e->mixture_count++] = m;
}

static void try_subsets(experiment *e, int forgives) {
    int numeric[BDC_MAX_AXES], members[MOST_COMBINED], count = 0;
    for (int j = 0; j < e->dim; j++)
        if (!axis_has_words(e->axes + j)) numeric[count++] = j;
    for (unsigned subset = 1; count <= MOST_COMBINED && subset < 1U << count; subset++) {
        int size = 0;
        for (int k = 0; k < count; k++)
            if (subset >> k & 1) members[size++] = numeric[k];
        if (size >= 2) try_mixture(e, members, size, forgives);
    }
    for (int size = 2; count > MOST_COMBINED && size <= count; size++)
        for (int first = 0; first + size <= count; first++) try_mixture(e, numeric + first, size, forgives);
}

/* One mistyped row does not undo a mixture. Exact sums go first, since a share may be in one row only. */
void find_mixtures(experiment *e) {
    e->mixture_count = 0;
    try_subsets(e, 0);
    try_subsets(e, 1);
}
