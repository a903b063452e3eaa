#include "batch.h"
#include <math.h>

enum {
    SMALLEST_SPREAD = 16, /* rows; the model's own regard for pending points spreads fewer well enough */
    SPOTS = 4             /* the fewest that a batch is shared among */
};
/* Widths, as shares of each axis. Wider spots explore more, and put fewer rows near the likeliest optimum. */
#define SPOT 0.3
#define SPOT_ON_ONE_AXIS 0.1
#define SAME_POINT_SHARE 0.03 /* of a spot: rows that are closer teach no more than a repeat does */
#define NO_SPOT 1e-3

struct batch {
    const experiment *experiment;
    double *shares; /* of each row so far, along each axis */
    double spot;
    int count, quota;
    int words_part_spots; /* there are so many combinations of words that they alone spread the rows */
};

batch *batch_open(const experiment *e, int size) {
    double combinations = 1;
    int numeric = 0;
    for (const axis *a = e->axes; a < e->axes + e->dim; a++) {
        if (axis_has_words(a)) combinations *= a->label_count - a->retired;
        numeric += !axis_has_words(a) && axis_moves(a);
    }
    if (size < SMALLEST_SPREAD || numeric == 0) return NULL;
    batch *b = NEW(batch, 1);
    *b = (batch){
        e, NEW(double, size * e->dim), numeric > 1 ? SPOT : SPOT_ON_ONE_AXIS, 0, size / SPOTS, combinations > SPOTS};
    return b;
}

/* The last row to join any box of a spot's width has all the others within that width of it. So counting those keeps
 * every such box to the quota. */
int batch_has_room(const batch *b, const double *x) {
    const experiment *e = b->experiment;
    double shares[BDC_MAX_AXES];
    int near = 0;
    if (b->spot < NO_SPOT) return 1;
    for (int j = 0; j < e->dim; j++) shares[j] = axis_share(e->axes + j, x[j]);
    for (const double *row = b->shares; row < b->shares + b->count * e->dim; row += e->dim) {
        double distance = 0;
        int words_differ = 0;
        for (int j = 0; j < e->dim; j++) {
            if (axis_has_words(e->axes + j))
                words_differ |= row[j] != shares[j];
            else
                distance = fmax(distance, fabs(row[j] - shares[j]));
        }
        if (!words_differ && !e->options->noisy && distance < SAME_POINT_SHARE * b->spot) return 0;
        near += distance <= b->spot && !(words_differ && b->words_part_spots);
    }
    return near < b->quota;
}

void batch_add(batch *b, const double *x) {
    const experiment *e = b->experiment;
    for (int j = 0; j < e->dim; j++) b->shares[b->count * e->dim + j] = axis_share(e->axes + j, x[j]);
    b->count++;
}

int batch_relax(batch *b) {
    if (b->spot < NO_SPOT) return 0;
    b->spot /= 2;
    return 1;
}
