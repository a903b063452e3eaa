#include "baselines.h"

static double normal_density(double z) { return exp(-z * z / 2) / sqrt(2 * acos(-1.0)); }
static double normal_below(double z) { return erfc(-z / sqrt(2.0)) / 2; }

/* The level that the maximum stays under with this chance, were the mesh's points independent. */
static double quantile_of_maximum(const baseline *b, double chance) {
    double low = -HUGE_VAL, high = -HUGE_VAL;
    for (int i = 0; i < b->count; i++) {
        low = fmax(low, b->mean[i] - b->deviation[i]);
        high = fmax(high, b->mean[i] + 5 * b->deviation[i]);
    }
    for (int halving = 0; halving < 16; halving++) {
        double middle = (low + high) / 2, below = 1;
        for (int i = 0; i < b->count && below > chance; i++)
            below *= normal_below((middle - b->mean[i]) / b->deviation[i]);
        *(below > chance ? &high : &low) = middle;
    }
    return high;
}

/* Wang and Jegelka (2017) match a Gumbel law to the maximum's quartiles. These are its quantiles, ascending. */
static void imagine_maxima(baseline *b, double best) {
    double lower = quantile_of_maximum(b, 0.25), upper = quantile_of_maximum(b, 0.75);
    double scale = (upper - lower) / log(log(0.25) / log(0.75));
    for (int k = 0; k < MES_MAXIMA; k++)
        b->maxima[k] = fmax(best, lower - scale * log(log((k + 0.5) / MES_MAXIMA) / log(0.25)));
}

/* The entropy that a reading loses when it is known to be under the maximum, summed over the maxima.
 * The terms only shrink, so it gives up once the sum cannot reach `to_beat`. */
static double entropy_lost(const baseline *b, int i, double to_beat) {
    double sum = 0, term = HUGE_VAL;
    for (int k = 0; k < MES_MAXIMA && sum + term * (MES_MAXIMA - k) > to_beat; k++) {
        double z = fmax((b->maxima[k] - b->mean[i]) / b->deviation[i], -30), below = normal_below(z);
        term = z * normal_density(z) / (2 * below) - log(below);
        sum += term;
    }
    return sum;
}

/* The constants are the paper's. */
static double appeal(const baseline *b, search_method rule, int i, int reading, double best, double to_beat) {
    double mean = b->mean[i], deviation = b->deviation[i], z = (mean - best) / deviation, pi = acos(-1.0);
    switch (rule) {
    case PI_RULE: return (mean - best - 1e-3) / deviation; /* ranks as the probability does, and cannot underflow */
    case EI: return deviation * (z * normal_below(z) + normal_density(z));
    case GP_UCB: return mean + deviation * sqrt(2 * log(pow(reading, b->dim / 2.0 + 2) * pi * pi / (3 * 0.05)));
    case GP_MI:
        return mean + sqrt(log(2 / 1e-10)) * (sqrt(deviation * deviation + b->information) - sqrt(b->information));
    case MES: return entropy_lost(b, i, to_beat);
    default: return deviation;
    }
}

const double *baseline_choose(baseline *b, search_method rule, bdc_study *study, double best) {
    for (int i = 0; i < b->count; i++) {
        must(bdc_predict(study, b->mesh + i * b->dim, &b->mean[i], &b->deviation[i]));
        b->deviation[i] = fmax(b->deviation[i], 1e-12);
    }
    if (rule == MES) imagine_maxima(b, best);
    int chosen = 0;
    double most = -HUGE_VAL;
    for (int i = 0; i < b->count; i++) {
        double value = b->tried[i] ? -HUGE_VAL : appeal(b, rule, i, bdc_count(study) + 1, best, most);
        if (value > most) most = value, chosen = i;
    }
    b->tried[chosen] = 1;
    b->information += b->deviation[chosen] * b->deviation[chosen];
    return b->mesh + chosen * b->dim;
}

typedef struct {
    double x, y;
} point;

/* From the first point to the vertex of the parabola through all three; not finite if there is none. */
static double step_to_vertex(const point top[3]) {
    double a = top[0].x - top[1].x, b = top[0].x - top[2].x;
    double r = a * (top[0].y - top[2].y), q = b * (top[0].y - top[1].y);
    return (a * r - b * q) / (2 * (q - r));
}

/* Keeps the three highest points in order. Copies of the first point give way to anything. */
static void keep_highest(point top[3], point next) {
    if (next.y >= top[0].y)
        top[2] = top[1], top[1] = top[0], top[0] = next;
    else if (next.y >= top[1].y || top[1].x == top[0].x)
        top[2] = top[1], top[1] = next;
    else if (next.y >= top[2].y || top[2].x == top[0].x || top[2].x == top[1].x)
        top[2] = next;
}

/* A parabolic step while those stay in the bracket and keep halving, and else a golden section. */
void brent_maximise(double (*f)(double x, void *context), void *context, int budget) {
    const double golden = (3 - sqrt(5.0)) / 2;
    double low = 0, high = 1, last = 0, before_last = 0;
    point first = {golden, f(golden, context)}, top[3] = {first, first, first};
    while (--budget > 0) {
        double x = top[0].x, step = step_to_vertex(top);
        if (fabs(step) < fabs(before_last) / 2 && x + step > low && x + step < high) {
            before_last = last;
        } else {
            before_last = (x < (low + high) / 2 ? high : low) - x;
            step = golden * before_last;
        }
        last = copysign(fmax(fabs(step), 1e-8), step);
        point next = {x + last, f(x + last, context)};
        if (next.y >= top[0].y)
            *(last > 0 ? &low : &high) = x;
        else
            *(last > 0 ? &high : &low) = next.x;
        keep_highest(top, next);
    }
}
