/* Wilcoxon's signed-rank test. */
#ifndef PAPER_WILCOXON_H
#define PAPER_WILCOXON_H
#include <math.h>

/* The two-sided p-value for the pairs (a[i], b[i]), by the normal approximation. Equal pairs are
 * dropped and ties share their ranks. Under the null, the signed ranks' sum has variance sum(rank^2). */
static inline double wilcoxon(const double *a, const double *b, int count) {
    double sum = 0, variance = 0;
    for (int i = 0; i < count; i++) {
        double gap = fabs(a[i] - b[i]), rank = 0.5;
        if (gap == 0) continue;
        for (int j = 0; j < count; j++) {
            double other = fabs(a[j] - b[j]);
            rank += other == gap ? 0.5 : other > 0 && other < gap;
        }
        sum += a[i] > b[i] ? rank : -rank;
        variance += rank * rank;
    }
    return variance > 0 ? erfc(fabs(sum) / sqrt(2 * variance)) : 1;
}

#endif
