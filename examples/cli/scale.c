#include "scale.h"
#include "repeats.h"
#include <math.h>

#define FARTHEST 1e300 /* beyond it, the difference of two places could overflow */

scale axis_scale(const axis *a) { return (scale){a->range.scale == BDC_SCALE_LOG, a->range.step == 1, a->shift}; }

double place_on(scale s, double number) {
    if (isnan(number)) return number;
    return fmin(fmax(s.is_log ? log10(number + s.shift) : number, -FARTHEST), FARTHEST);
}

double number_at(scale s, double place) { return s.is_log ? pow(10, place) - s.shift : place; }

double place_of(const axis *a, double x) { return place_on(axis_scale(a), x - a->shift); }

double x_at_place(const axis *a, double place) { return number_at(axis_scale(a), place) + a->shift; }

void find_levels(const experiment *e, int k, double *levels) {
    const result_column *r = e->results + k;
    levels[0] = r->request->aim == AIM_MATCH || r->request->aim == AIM_CONTOUR ? r->request->level : HUGE_VAL;
    levels[1] = r->at_least;
    levels[2] = r->at_most;
}

span span_with_levels(const experiment *e, int k) {
    double levels[3];
    span s = result_span(e, k);
    find_levels(e, k, levels);
    for (int i = 0; i < 3; i++)
        if (isfinite(levels[i])) s = widened(s, levels[i]);
    return s.low > s.high ? (span){0, 0} : s;
}

/* It is logarithmic if the results span two decades, and most would lie in the lowest tenth of a linear scale. */
static scale result_scale(const experiment *e, int k) {
    const span s = span_with_levels(e, k);
    double least = HUGE_VAL;
    int low = 0, positive = 0;
    for (const reading *r = e->readings; r < e->readings + e->count; r++) {
        if (r->state != BDC_READING_DONE || !(r->y[k] > 0)) continue;
        least = fmin(least, r->y[k]);
        low += r->y[k] < s.high / 10;
        positive++;
    }
    const int is_log = s.low >= 0 && s.high >= 100 * least && 2 * low > positive;
    return (scale){is_log, 0, is_log && s.low == 0 ? least : 0};
}

static reading *readings_as_places(const view *v, const reading *readings, int count) {
    reading *copies = copy_readings(v->experiment, readings, count);
    for (reading *r = copies; r < copies + count; r++)
        for (int k = 0; k < v->experiment->result_count; k++) r->y[k] = place_on(v->scales[k], r->y[k]);
    return copies;
}

static void take_logarithms(result_column *r, scale s) {
    request *goal = NEW(request, 1);
    double *const numbers[] = {&r->at_least, &r->at_most, &r->lower, &r->upper};
    *goal = *r->request;
    if (goal->aim == AIM_MATCH || goal->aim == AIM_CONTOUR) goal->level = place_on(s, goal->level);
    r->request = goal;
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) *numbers[i] = log10(fmax(*numbers[i] + s.shift, 0));
}

view open_view(const search *s, const reading *through, const front *f) {
    experiment *e = NEW(experiment, 1);
    view v = {.search = s, .experiment = e, .front = *f};
    int has_log = 0;
    *e = *s->experiment;
    for (int k = 0; k < e->result_count; k++) {
        v.scales[k] = result_scale(e, k);
        if (v.scales[k].is_log) take_logarithms(e->results + k, v.scales[k]);
        has_log |= v.scales[k].is_log;
    }
    e->readings = readings_as_places(&v, e->readings, e->count);
    v.through = *readings_as_places(&v, through, 1);
    v.front.places = readings_as_places(&v, f->places, f->count);
    if (!has_log) return v;
    v.search = search_open(e, 0, NULL, 0);
    search_drop_pending(v.search);
    return v;
}
