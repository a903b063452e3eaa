#include "search.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The model's cost is cubic in its rows. These keep a command to seconds. */
enum { MERGE_ABOVE = 300, MOST_MODELLED = 1000 };

void require(bdc_status status) {
    if (status != BDC_OK) die("%s", bdc_strerror(status));
}

static int by_row(const void *a, const void *b) { return ((const reading *)a)->row - ((const reading *)b)->row; }

static int by_place_and_state(const void *a, const void *b) {
    const int place = compare_places(a, b), state = (int)((const reading *)a)->state - (int)((const reading *)b)->state;
    return place ? place : state ? state : by_row(a, b);
}

static int by_rising_result(const void *a, const void *b) {
    const reading *p = a, *q = b;
    return *p->y < *q->y ? -1 : *p->y > *q->y ? 1 : by_row(a, b);
}

static int by_falling_result(const void *a, const void *b) { return by_rising_result(b, a); }

/* n repeats tell the model no more than their mean does, with a deviation of s / sqrt(n), where s is pooled
 * from all repeats. Gives the readings that are left. */
static int merge_repeats(reading *r, int count, int result_count, int *is_noisy) {
    int kept = 0, freedom = 0;
    double spread = 0; /* the root of the summed squares */
    qsort(r, (size_t)count, sizeof *r, by_place_and_state);
    for (int first = 0, end; first < count; first = end) {
        reading mean = r[first];
        for (end = first + 1; end < count && r[end].state == mean.state && compare_places(r + end, &mean) == 0; end++) {
            const double n = end - first + 1, step = *r[end].y / n - *mean.y / n;
            for (int k = 0; k < result_count; k++) mean.y[k] += r[end].y[k] / n - mean.y[k] / n;
            if (mean.state == BDC_READING_DONE) spread = hypot(spread, step * sqrt(n * (n - 1)));
            freedom += mean.state == BDC_READING_DONE;
        }
        mean.noise = 1 / sqrt(end - first);
        r[kept++] = mean;
    }
    const double pooled = freedom >= 10 && isfinite(spread) ? spread / sqrt(freedom) : 0; /* else the model learns it */
    for (int i = 0; i < kept; i++) r[i].noise *= pooled;
    *is_noisy |= spread > 0;
    return kept;
}

/* Moves the best readings to the front, followed by an even sample of the others. A survey has no best. */
static void thin(reading *r, int count, const options *o) {
    const int best = is_survey(o) ? 0 : MOST_MODELLED / 2, sampled = MOST_MODELLED - best;
    const double top = better_sign(o) * HUGE_VAL;
    note("modelling %d of %d different rows: %s", MOST_MODELLED, count,
         best ? formatted("the best %d, and an even sample of the rest", best) : "an even sample");
    for (int i = 0; i < count; i++) /* the latest pending rows rank first, and other rows without a result last */
        if (r[i].state != BDC_READING_DONE)
            *r[i].y = r[i].state == BDC_READING_PENDING && count - i < best / 2 ? top : -top;
    qsort(r, (size_t)count, sizeof *r, top > 0 ? by_falling_result : by_rising_result);
    for (int i = 0; i < sampled; i++) {
        reading *chosen = r + best + (size_t)i * (size_t)(count - best) / (size_t)sampled;
        const reading other = r[best + i];
        r[best + i] = *chosen;
        *chosen = other;
    }
}

static int is_untold(const search *s, const double *x) {
    double rounded[BDC_MAX_AXES];
    const reading key = {.x = rounded, .dim = s->experiment->dim};
    for (int j = 0; j < key.dim; j++) rounded[j] = axis_round(s->experiment->axes + j, x[j], 17);
    return bsearch(&key, s->untold, (size_t)s->untold_count, sizeof key, compare_places) != NULL;
}

/* Whether the model knows more of the axis than may be suggested. */
static int is_narrowed(const axis *a) { return a->retired > 0 || a->reach > 0; }

static int is_allowed(const bdc_real *x, void *user) {
    const search *s = user;
    const experiment *e = s->experiment;
    for (int j = 0; j < e->dim; j++)
        if (is_narrowed(e->axes + j) && !axis_offers(e->axes + j, x[j])) return 0;
    return !(s->untold && is_untold(s, x)) && (!s->batch || batch_has_room(s->batch, x));
}

/* Gives how many of the readings, now at the front and in the file's order, the model is to be told. */
static int choose_readings(search *s, reading *r, int count, int *is_noisy) {
    if (count > MERGE_ABOVE) count = merge_repeats(r, count, s->experiment->result_count, is_noisy);
    if (count > MOST_MODELLED) {
        qsort(r, (size_t)count, sizeof *r, by_row);
        thin(r, count, s->experiment->options);
        s->untold = r + MOST_MODELLED;
        qsort(r, MOST_MODELLED, sizeof *r, compare_places);
        for (int i = MOST_MODELLED; i < count; i++) /* a place that failed once may also hold the best row */
            if (!bsearch(r + i, r, MOST_MODELLED, sizeof *r, compare_places)) s->untold[s->untold_count++] = r[i];
        qsort(s->untold, (size_t)s->untold_count, sizeof *r, compare_places);
        count = MOST_MODELLED;
    }
    qsort(r, (size_t)count, sizeof *r, by_row);
    return count;
}

/* Merging and thinning change the results, so they get their own. */
static reading *copy_readings(const experiment *e) {
    reading *copies = NEW(reading, e->count);
    double *y = NEW(double, e->count * e->result_count);
    for (int i = 0; i < e->count; i++, y += e->result_count) {
        copies[i] = e->readings[i];
        copies[i].y = memcpy(y, copies[i].y, (size_t)e->result_count * sizeof *y);
    }
    return copies;
}

static void set_goal(bdc_config *config, const experiment *e) {
    const request *goal = e->results->request;
    config->goal = goal->aim == AIM_MAXIMIZE  ? BDC_MAXIMIZE
                   : goal->aim == AIM_MAP     ? BDC_ESTIMATE
                   : goal->aim == AIM_CONTOUR ? BDC_CONTOUR
                                              : BDC_MINIMIZE;
    config->level = goal->level;
}

void search_tell(const search *s, const reading *r) {
    const bdc_probe point = {.noise = r->noise};
    require(r->state == BDC_READING_DONE     ? bdc_tell_probe(s->study, r->x, &point, *r->y)
            : r->state == BDC_READING_FAILED ? bdc_tell_failed(s->study, r->x)
                                             : bdc_tell_pending(s->study, r->x, NULL));
}

search *search_open(const experiment *e, int more, const double *candidates, int candidate_count) {
    const options *o = e->options;
    search *s = NEW(search, 1);
    reading *r = copy_readings(e);
    bdc_axis axes[BDC_MAX_AXES];
    int is_noisy = o->noisy || o->repeat > 1 || e->results->request->source == FROM_CLOCK;
    s->experiment = e;
    s->has_candidates = candidates != NULL;
    const int count = choose_readings(s, r, e->count, &is_noisy);
    for (int j = 0; j < e->dim; j++) axes[j] = e->axes[j].range;
    for (int i = 0; i < count && o->exact; i++) r[i].noise = 0;
    bdc_config config = {.axes = axes,
                         .dim = e->dim,
                         .capacity = count + more + 1,
                         .seed = o->seed,
                         .candidates = candidates,
                         .candidate_count = candidate_count,
                         .allowed = is_allowed,
                         .user = s,
                         .noise = o->exact   ? BDC_NOISE_NONE
                                  : is_noisy ? BDC_NOISE_PRESENT
                                             : BDC_NOISE_UNKNOWN};
    set_goal(&config, e);
    if (bdc_check(&config)) die("%s", bdc_check(&config));
    require(bdc_init(&s->study, &config, NEW(char, bdc_size(&config)), bdc_size(&config)));
    for (int is_pending = 0; is_pending < 2; is_pending++) /* last, or a result at the same place would settle them */
        for (int i = 0; i < count; i++)
            if ((r[i].state == BDC_READING_PENDING) == is_pending) search_tell(s, r + i);
    return s;
}

void search_drop_pending(const search *s) {
    bdc_reading told;
    for (int i = bdc_count(s->study) - 1; bdc_get(s->study, i, NULL, &told) == BDC_OK; i--)
        if (told.state == BDC_READING_PENDING) require(bdc_remove(s->study, i));
}

void search_predict(const search *s, const double *x, double *means, double *deviations) {
    bdc_reading told;
    int done = 0; /* one result gives the model no scale */
    for (int i = 0; done < 2 && bdc_get(s->study, i, NULL, &told) == BDC_OK; i++)
        done += told.state == BDC_READING_DONE;
    for (int k = 0; k < s->experiment->result_count; k++) means[k] = deviations[k] = (double)NAN;
    if (done == 2) require(bdc_predict(s->study, x, means, deviations));
}

static int was_told(const search *s, const reading *wanted) {
    double told[BDC_MAX_AXES];
    const reading other = {.x = told};
    for (int i = 0; bdc_get(s->study, i, told, NULL) == BDC_OK; i++)
        if (compare_places(wanted, &other) == 0) return 1;
    return 0;
}

/* Four digits are enough for an instrument, unless they would turn a new point into an old one. */
int search_next(search *s, double *x) {
    const experiment *e = s->experiment;
    double exact[BDC_MAX_AXES];
    bdc_status status = bdc_ask(s->study, exact);
    while (status == BDC_EXHAUSTED && s->batch && batch_relax(s->batch)) status = bdc_ask(s->study, exact);
    if (status == BDC_EXHAUSTED) return 0;
    require(status);
    memcpy(x, exact, (size_t)e->dim * sizeof *x);
    for (int digits = 4; !s->has_candidates && digits <= 17; digits++) {
        for (int j = 0; j < e->dim; j++) x[j] = axis_round(e->axes + j, exact[j], digits);
        if (!was_told(s, &(reading){.x = x, .dim = e->dim})) break;
    }
    require(bdc_tell_pending(s->study, x, NULL));
    if (s->batch) batch_add(s->batch, x);
    return 1;
}

const reading *search_best(const search *s, const reading *readings, int count, double *y) {
    double x[BDC_MAX_AXES];
    const reading best = {.x = x, .dim = s->experiment->dim};
    if (bdc_best(s->study, x, y) != BDC_OK) return NULL;
    for (const reading *r = readings; r < readings + count; r++)
        if (r->state == BDC_READING_DONE && compare_places(r, &best) == 0) return r;
    return NULL;
}
