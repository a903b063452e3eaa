/* What the speed benchmarks share. They take processor time, and the best of several runs. */
#ifndef BENCH_SPEED_H
#define BENCH_SPEED_H
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "bdc.h"

static inline double seconds(void) { return (double)clock() / CLOCKS_PER_SEC; }

/* In [0, 1), and the same in every run: Knuth's linear congruential generator. */
static inline double uniform(void) {
    static uint64_t state;
    state = state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return ldexp((double)(state >> 11), -53);
}

static inline void *allocate(size_t bytes) {
    void *memory = bytes > 0 ? calloc(1, bytes) : NULL;
    if (memory) return memory;
    fprintf(stderr, "cannot allocate %zu bytes\n", bytes);
    exit(EXIT_FAILURE);
}

static inline void must(bdc_status status) {
    if (status == BDC_OK) return;
    fprintf(stderr, "%s\n", bdc_strerror(status));
    exit(EXIT_FAILURE);
}

/* The seconds that one call takes. Short jobs are repeated, so that the clock can resolve them. */
static inline double best_time(void (*job)(void *), void *data, int runs) {
    double best = HUGE_VAL;
    for (int repeats = 1; runs > 0;) {
        double start = seconds();
        for (int i = 0; i < repeats; i++) job(data);
        double taken = seconds() - start;
        if (taken < 0.002)
            repeats *= 2;
        else
            best = fmin(best, taken / repeats), runs--;
    }
    return best;
}

/* A matrix to factor again and again. Each job begins by copying it. */
typedef struct {
    int n;
    double *matrix, *copy;
    void *memory;
} factoring;

static inline void factor_by_bdc(void *data) {
    const factoring *f = data;
    memcpy(f->copy, f->matrix, sizeof(double) * (size_t)(f->n * f->n));
    must(bdc_cholesky(f->copy, f->n, f->memory, bdc_cholesky_size(f->n)));
}

static inline double time_to_factor(void (*job)(void *), int n, int runs) {
    size_t bytes = sizeof(double) * (size_t)(n * n);
    factoring f = {n, allocate(bytes), allocate(bytes), allocate(bdc_cholesky_size(n))};
    for (int i = 0; i < n; i++)
        for (int k = 0; k < n; k++) f.matrix[i * n + k] = 1 / (1. + abs(i - k));
    double taken = best_time(job, &f, runs);
    free(f.matrix), free(f.copy), free(f.memory);
    return taken;
}

#endif
