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
    return p->y < q->y ? -1 : p->y > q->y ? 1 : by_row(a, b);
}

static int by_falling_result(const void *a, const void *b) { return by_rising_result(b, a); }

/* n repeats tell the model no more than their mean does, with a deviation of s / sqrt(n), where s is pooled
 * from all repeats. Gives the readings that are left. */
static int merge_repeats(reading *r, int count, int *is_noisy) {
    int kept = 0, freedom = 0;
    double spread = 0; /* the root of the summed squares */
    qsort(r, (size_t)count, sizeof *r, by_place_and_state);
    for (int first = 0, end; first < count; first = end) {
        reading mean = r[first];
        for (end = first + 1; end < count && r[end].state == mean.state && compare_places(r + end, &mean) == 0; end++) {
            const double n = end - first + 1, step = r[end].y / n - mean.y / n;
            mean.y += step, spread = hypot(spread, step * sqrt(n * (n - 1)));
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

/* Moves the best readings to the front, followed by an even sample of the others. */
static void thin(reading *r, int count, bdc_goal goal) {
    const int half = MOST_MODELLED / 2;
    const double top = goal == BDC_MAXIMIZE ? HUGE_VAL : -HUGE_VAL;
    for (int i = 0; i < count; i++) /* the latest pending rows rank first, and other rows without a result last */
        if (r[i].state != BDC_READING_DONE)
            r[i].y = r[i].state == BDC_READING_PENDING && count - i < half / 2 ? top : -top;
    qsort(r, (size_t)count, sizeof *r, goal == BDC_MAXIMIZE ? by_falling_result : by_rising_result);
    for (int i = 0; i < half; i++) {
        reading *chosen = r + half + (size_t)i * (size_t)(count - half) / (size_t)half, other = r[half + i];
        r[half + i] = *chosen, *chosen = other;
    }
}

static int is_not_untold(const bdc_real *x, void *user) {
    const search *s = user;
    double rounded[BDC_MAX_AXES];
    const reading key = {.x = rounded, .dim = s->experiment->dim};
    for (int j = 0; j < key.dim; j++) rounded[j] = axis_round(s->experiment->axes + j, x[j], 17);
    return !bsearch(&key, s->untold, (size_t)s->untold_count, sizeof key, compare_places);
}

/* Gives how many of the readings, now at the front and in the file's order, the model is to be told. */
static int choose_readings(search *s, reading *r, int count, int *is_noisy) {
    if (count > MERGE_ABOVE) count = merge_repeats(r, count, is_noisy);
    if (count > MOST_MODELLED) {
        note("modelling %d of %d different rows: the best %d, and an even sample of the rest", MOST_MODELLED, count,
             MOST_MODELLED / 2);
        qsort(r, (size_t)count, sizeof *r, by_row);
        thin(r, count, s->experiment->options->goal);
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

search *search_open(const experiment *e, int more, const double *candidates, int candidate_count) {
    search *s = NEW(search, 1);
    reading *r = memcpy(NEW(reading, e->count), e->readings, (size_t)e->count * sizeof *r);
    bdc_axis axes[BDC_MAX_AXES];
    int is_noisy = e->options->noisy;
    s->experiment = e, s->has_candidates = candidates != NULL;
    const int count = choose_readings(s, r, e->count, &is_noisy);
    for (int j = 0; j < e->dim; j++) axes[j] = e->axes[j].range;
    const bdc_config config = {.axes = axes,
                               .dim = e->dim,
                               .capacity = count + more + 1,
                               .goal = e->options->goal,
                               .seed = e->options->seed,
                               .candidates = candidates,
                               .candidate_count = candidate_count,
                               .allowed = s->untold ? is_not_untold : NULL,
                               .user = s,
                               .noise = is_noisy ? BDC_NOISE_PRESENT : BDC_NOISE_UNKNOWN};
    if (bdc_check(&config)) die("%s", bdc_check(&config));
    require(bdc_init(&s->study, &config, NEW(char, bdc_size(&config)), bdc_size(&config)));
    for (int i = 0; i < count; i++) {
        const bdc_probe point = {.noise = r[i].noise};
        if (r[i].state == BDC_READING_DONE) require(bdc_tell_probe(s->study, r[i].x, &point, r[i].y));
        if (r[i].state == BDC_READING_FAILED) require(bdc_tell_failed(s->study, r[i].x));
    }
    for (int i = 0; i < count; i++) /* last, or a result at the same place would settle them */
        if (r[i].state == BDC_READING_PENDING) require(bdc_tell_pending(s->study, r[i].x, NULL));
    return s;
}

static int was_told(const search *s, const double *x) {
    double told[BDC_MAX_AXES];
    const reading wanted = {.x = x, .dim = s->experiment->dim}, other = {.x = told};
    for (int i = 0; bdc_get(s->study, i, told, NULL) == BDC_OK; i++)
        if (compare_places(&wanted, &other) == 0) return 1;
    return 0;
}

/* Four digits are enough for an instrument, unless they would turn a new point into an old one. */
int search_next(search *s, double *x) {
    const experiment *e = s->experiment;
    double exact[BDC_MAX_AXES];
    const bdc_status status = bdc_ask(s->study, exact);
    if (status == BDC_EXHAUSTED) return 0;
    require(status);
    memcpy(x, exact, (size_t)e->dim * sizeof *x);
    for (int digits = 4; !s->has_candidates && digits <= 17; digits++) {
        for (int j = 0; j < e->dim; j++) x[j] = axis_round(e->axes + j, exact[j], digits);
        if (!was_told(s, x)) break;
    }
    require(bdc_tell_pending(s->study, x, NULL));
    return 1;
}

const reading *search_best(const search *s, const reading *readings, int count, double *y) {
    double x[BDC_MAX_AXES];
    const reading best = {.x = x, .dim = s->experiment->dim};
    const double sign = s->experiment->options->goal == BDC_MAXIMIZE ? 1 : -1;
    const reading *found = NULL;
    if (bdc_best(s->study, x, y) != BDC_OK) return NULL;
    for (const reading *r = readings; r < readings + count; r++)
        if (r->state == BDC_READING_DONE && compare_places(r, &best) == 0 && (!found || sign * r->y > sign * found->y))
            found = r;
    return found;
}
