#include "repeats.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_FREEDOM = 10 }; /* repeats that give a deviation worth stating; with fewer, the model learns it */

reading *copy_readings(const experiment *e, const reading *readings, int count) {
    reading *copies = NEW(reading, count);
    double *y = NEW(double, count * e->result_count);
    for (int i = 0; i < count; i++, y += e->result_count) {
        copies[i] = readings[i];
        copies[i].y = memcpy(y, copies[i].y, (size_t)e->result_count * sizeof *y);
    }
    return copies;
}

replicates sum_up_replicates(const reading *readings, int count, const reading *place, int k) {
    replicates found = {0, 0, 0};
    for (const reading *r = readings; r < readings + count; r++) {
        if (r->state != BDC_READING_DONE || isnan(r->y[k]) || compare_places(r, place) != 0) continue;
        const double n = ++found.count, step = r->y[k] / n - found.mean / n;
        found.mean += step;
        found.deviation = hypot(found.deviation, step * sqrt(n * (n - 1)));
    }
    if (found.count == 0) found.mean = (double)NAN;
    if (found.count > 1) found.deviation /= sqrt(found.count - 1);
    return found;
}

static int by_place_and_state(const void *a, const void *b) {
    const reading *p = a, *q = b;
    const int place = compare_places(p, q);
    return place ? place : p->state != q->state ? (int)p->state - (int)q->state : p->row - q->row;
}

/* n repeats tell the model no more than their mean does, with a deviation of s / sqrt(n), where s is pooled
 * from all repeats of the first result. */
int merge_repeats(const experiment *e, reading *r, int count, int *is_noisy) {
    int kept = 0, freedom = 0;
    double spread = 0; /* the root of the summed squares */
    qsort(r, (size_t)count, sizeof *r, by_place_and_state);
    for (int first = 0, end; first < count; first = end) {
        reading mean = r[first];
        end = first + 1;
        while (end < count && r[end].state == mean.state && compare_places(r + end, &mean) == 0) end++;
        for (int k = 0; k < e->result_count; k++) {
            const replicates runs = sum_up_replicates(r + first, end - first, &mean, k);
            mean.y[k] = runs.mean;
            if (k > 0 || runs.count == 0) continue;
            spread = hypot(spread, runs.deviation * sqrt(runs.count - 1));
            freedom += runs.count - 1;
        }
        mean.noise = 1 / sqrt(end - first);
        r[kept++] = mean;
    }
    const double pooled = freedom >= LEAST_FREEDOM && isfinite(spread) ? spread / sqrt(freedom) : 0;
    for (int i = 0; i < kept; i++) r[i].noise *= pooled;
    if (is_noisy) *is_noisy |= spread > 0;
    return kept;
}
