#include "front.h"
#include "repeats.h"
#include "rules.h"
#include <math.h>
#include <stdlib.h>

enum { LONGEST_FRONT = 2000 }; /* each row is compared with the front so far, so a longer one is slow to find */

int is_objective(const result_column *r) {
    return r->request->aim == AIM_MAXIMIZE || r->request->aim == AIM_MINIMIZE || r->request->aim == AIM_MATCH;
}

int is_limited(const result_column *r) { return isfinite(r->at_least) || isfinite(r->at_most); }

int is_modelled(const result_column *r) { return r->request->aim != AIM_RECORD || is_limited(r); }

int is_setting(const result_column *r) { return r->request->source == FROM_SETTING; }

int has_verdict_limit(const result_column *r) { return r->needs_verdict && r->is_pass_fail; }

int is_within_limits(const result_column *r, double y) { return y >= r->at_least && y <= r->at_most; }

int wants_no(const result_column *r) { return has_verdict_limit(r) && is_within_limits(r, 0); }

const char *describe_limits(const result_column *r) {
    if (has_verdict_limit(r)) return wants_no(r) ? "at 0" : "at 1";
    if (!isfinite(r->at_most)) return formatted("at least %.12g", r->at_least);
    if (!isfinite(r->at_least)) return formatted("at most %.12g", r->at_most);
    return formatted("from %.12g to %.12g", r->at_least, r->at_most);
}

int count_objectives(const experiment *e) {
    int count = 0;
    while (count < e->result_count && is_objective(e->results + count)) count++;
    return count;
}

int limits_results(const experiment *e) {
    for (int k = 0; k < e->result_count; k++)
        if (is_limited(e->results + k)) return 1;
    return 0;
}

double merit(const result_column *r, double y) {
    if (isnan(y)) return -HUGE_VAL;
    return r->request->aim == AIM_MATCH ? -fabs(y - r->request->level) : r->request->aim == AIM_MAXIMIZE ? y : -y;
}

int keeps_limits(const experiment *e, const reading *r) {
    for (int k = 0; k < e->result_count; k++) {
        const result_column *c = e->results + k;
        if (is_limited(c) && !is_within_limits(c, r->y[k])) return 0;
    }
    return r->state == BDC_READING_DONE;
}

int lacks_objective(const experiment *e, const reading *r) {
    for (int k = 0; k < e->result_count; k++)
        if (is_objective(e->results + k) && isnan(r->y[k])) return 1;
    return 0;
}

static const experiment *being_sorted; /* qsort passes no context */

/* Ties go to the later objectives, so a reading comes before every one that it beats. */
static int by_falling_merit(const void *a, const void *b) {
    const experiment *e = being_sorted;
    const reading *p = a, *q = b;
    if (p->state != q->state) return (int)p->state - (int)q->state;
    if (keeps_limits(e, p) != keeps_limits(e, q)) return keeps_limits(e, p) ? -1 : 1;
    for (int k = 0; k < e->result_count && is_objective(e->results + k); k++) {
        const double first = merit(e->results + k, p->y[k]), second = merit(e->results + k, q->y[k]);
        if (first != second) return first > second ? -1 : 1;
    }
    return p->row - q->row;
}

void sort_by_merit(const experiment *e, reading *readings, int count) {
    being_sorted = e;
    qsort(readings, (size_t)count, sizeof *readings, by_falling_merit);
}

static int beats(const experiment *e, const reading *a, const reading *b) {
    int is_better = 0;
    for (int k = 0; k < e->result_count && is_objective(e->results + k); k++) {
        const double first = merit(e->results + k, a->y[k]), second = merit(e->results + k, b->y[k]);
        if (first < second) return 0;
        is_better |= first > second;
    }
    return is_better;
}

int lift_front(const experiment *e, reading *readings, int count, int room) {
    int lifted = 0;
    for (int i = 0; i < count && lifted < room && keeps_limits(e, readings + i); i++) {
        const reading next = readings[i];
        int rival = lifted - 1;
        while (rival >= 0 && !beats(e, readings + rival, &next)) rival--;
        if (rival >= 0) continue;
        readings[i] = readings[lifted];
        readings[lifted++] = next;
    }
    return lifted;
}

static int is_on_offer(const experiment *e, const double *x) {
    for (int j = 0; j < e->dim; j++)
        if (!axis_spans(e->axes + j, x[j])) return 0;
    return rules_roughly_hold(e, x);
}

front find_front(const experiment *e, const reading *readings, int count) {
    front f = {copy_readings(e, readings, count), 0};
    const int places = merge_repeats(e, f.places, count, NULL);
    for (const reading *r = f.places; r < f.places + places; r++)
        if (!lacks_objective(e, r) && is_on_offer(e, r->x)) f.places[f.count++] = *r;
    sort_by_merit(e, f.places, f.count);
    f.count = lift_front(e, f.places, f.count, LONGEST_FRONT);
    if (f.count == LONGEST_FRONT) note("the front is cut short at %d settings", LONGEST_FRONT);
    return f;
}
