#include "evidence.h"
#include <math.h>

/* For each kind of pattern, with Bonferroni's correction for the number tried. A pattern that is wrongly kept hides
 * part of the space for good, so this is stricter than the usual 5%. */
#define SIGNIFICANCE 0.01

int is_beyond_chance(double chance, double tries) { return chance * tries <= SIGNIFICANCE; }

group axes_where(const experiment *e, int (*test)(const experiment *e, int j)) {
    group g = {.count = 0};
    for (int j = 0; j < e->dim; j++)
        if (test(e, j)) g.axes[g.count++] = j;
    return g;
}

int is_run(const group *g) { return g->places[g->count - 1] - g->places[0] == g->count - 1; }

int next_group(const group *among, int size, double most, group *g) {
    double combinations = 1;
    int moved = 0;
    for (int k = 0; k < size; k++) combinations *= (double)(among->count - k) / (k + 1);
    if (g->count == 0) {
        g->places[0] = 0;
    } else {
        moved = combinations > most ? 0 : size - 1;
        while (moved > 0 && g->places[moved] == among->count - size + moved) moved--;
        g->places[moved]++;
    }
    if (g->places[0] + size > among->count) return 0;
    for (int k = moved + 1; k < size; k++) g->places[k] = g->places[k - 1] + 1;
    for (int k = 0; k < size; k++) g->axes[k] = among->axes[g->places[k]];
    g->count = size;
    g->tries = is_run(g) ? among->count - size + 1 : combinations;
    return 1;
}

const char *join_names(const experiment *e, const group *g, const char *before, const char *after) {
    const char *text = "";
    for (int k = 0; k < g->count; k++)
        text =
            formatted("%s%s%s%s%s", text, k ? " + " : "", before, formula_name(e, e->axes[g->axes[k]].column), after);
    return text;
}

static void add_if_new(sample *s, const reading *r, const group *g) {
    for (int i = 0; i < s->count; i++) {
        int same = 0;
        while (same < g->count && s->rows[i]->x[g->axes[same]] == r->x[g->axes[same]]) same++;
        if (same == g->count) return;
    }
    s->rows[s->count++] = r;
}

/* A stride that is a large prime visits every row once, and in no order that a design could have. */
sample sample_rows(const experiment *e) {
    enum { PRIME = 2654447 };
    group all = {.count = e->dim};
    sample s = {.count = 0};
    for (int j = 0; j < e->dim; j++) all.axes[j] = j;
    for (int64_t i = 0; i < e->count && s.count < MOST_SAMPLED; i++)
        add_if_new(&s, e->readings + (e->count > MOST_SAMPLED ? i * PRIME % e->count : i), &all);
    return s;
}

sample distinct_on(const sample *s, const group *g) {
    sample distinct = {.count = 0};
    for (int i = 0; i < s->count; i++) add_if_new(&distinct, s->rows[i], g);
    return distinct;
}

int may_follow(const experiment *e, int j) { return !use_of(e, j)->is_stated; }

int is_range_stated(const experiment *e, int j) { return e->axes[j].is_given || use_of(e, j)->is_limited; }

double setting_in(const experiment *e, const reading *r, int j) { return axis_number(e->axes + j, r->x[j]); }

span span_in_rows(const experiment *e, int j) {
    span s = EMPTY_SPAN;
    for (const reading *r = e->readings; r < e->readings + e->count; r++) s = widened(s, setting_in(e, r, j));
    return s;
}

double sum_in(const experiment *e, const reading *r, const group *g) {
    double sum = 0;
    for (int k = 0; k < g->count; k++) sum += setting_in(e, r, g->axes[k]);
    return sum;
}
