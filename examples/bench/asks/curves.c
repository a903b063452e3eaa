/* The questions about the width of a peak, on one axis. */
#include "asks.h"

/* Where a curve first falls to `level`, going from point i by `step`; or its end. */
static double edge(sampled f, int i, int step, double level) {
    const int end = step < 0 ? 0 : f.count - 1;
    while (i != end && f.y[i + step] > level) i += step;
    if (i == end || f.y[i] <= level) return f.x[i];
    return f.x[i] + (f.x[i + step] - f.x[i]) * (f.y[i] - level) / (f.y[i] - f.y[i + step]);
}

/* ---- The logarithm of the -3 dB bandwidth of a Chebyshev band-pass filter, which is read in dB over two decades ----
 */

static double filter_gain(const instance *a, const double *x) {
    const double ratio = pow(100, *x - drawn(a, 0, 0.3, 0.7)), w = (ratio - 1 / ratio) / drawn(a, 1, 0.6, 1.6);
    const double chebyshev = a->draws[2] < 0.5 ? 2 * w * w - 1 : (4 * w * w - 3) * w;
    return drawn(a, 3, -6, 6) + 10 * log10(1e-5 + 1 / (1 + square(drawn(a, 4, 0.2, 0.5) * chebyshev)));
}

static void log_bandwidth(const instance *a, sampled f, double *answer) {
    const int top = highest(f.y, f.count);
    const double low = edge(f, top, -1, f.y[top] - 3), high = edge(f, top, 1, f.y[top] - 3);
    (void)a;
    *answer = log(pow(100, high) - pow(100, low) + 1e-9);
}

static double distance_from_truth(const instance *a, const double *answer) {
    double squares = 0;
    for (int k = 0; k < a->task->numbers; k++) squares += square(answer[k] - a->truth[k]);
    return sqrt(squares);
}

const task bandwidth_task = {.name = "bandwidth",
                             .dim = 1,
                             .budget = 18,
                             .numbers = 1,
                             .coarse = 256,
                             .fine = 2001,
                             .least_error = 1e-4,
                             .function = filter_gain,
                             .place = place_evenly,
                             .question = log_bandwidth,
                             .error = distance_from_truth};

/* ---- A noisy Lorentzian's centre, in typical widths, and the logarithm of its Q, from its half-height points ---- */

static double lorentzian(const instance *a, const double *x) {
    return drawn(a, 0, 0.7, 1.3) / (1 + square((*x - drawn(a, 1, 0.15, 0.85)) / drawn(a, 2, 0.02, 0.05)));
}

static void centre_and_log_q(const instance *a, sampled f, double *answer) {
    const int top = highest(f.y, f.count);
    const double low = edge(f, top, -1, f.y[top] / 2), high = edge(f, top, 1, f.y[top] / 2);
    const double centre = (low + high) / 2, typical_width = 0.07;
    (void)a;
    answer[0] = centre / typical_width;
    answer[1] = log((1 + centre) / (high - low + 1e-3));
}

const task resonance_task = {.name = "resonance",
                             .dim = 1,
                             .budget = 30,
                             .numbers = 2,
                             .coarse = 256,
                             .fine = 1001,
                             .noise = 0.02,
                             .least_error = 1e-3,
                             .function = lorentzian,
                             .place = place_evenly,
                             .question = centre_and_log_q,
                             .error = distance_from_truth};
