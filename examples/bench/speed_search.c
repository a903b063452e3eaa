/* What an ask and a tell cost as a search in ten dimensions grows.
 *
 *     speed-search step            the seconds of a step at 200 readings, and nothing else
 *     speed-search beside SECONDS  compares that with another build's
 *     speed-search curve MOST      the cost in Cholesky factorisations, up to MOST readings */
#include "speed.h"

enum { DIM = 10, COMPARED_READINGS = 200 };

/* Styblinski and Tang's function, with 2^10 local minima. */
static double objective(const double *x) {
    double sum = 0;
    for (int j = 0; j < DIM; j++) sum += (pow(x[j], 4) - 16 * x[j] * x[j] + 5 * x[j]) / 2;
    return sum;
}

static void step(bdc_study *study) {
    double x[DIM];
    must(bdc_ask(study, x));
    must(bdc_tell(study, x, objective(x)));
}

/* The mean step while a study grows by an eighth, and so refits once, on its way through `readings`. */
static double mean_step(int readings, uint64_t seed) {
    const int steps = readings / 8 + 1;
    bdc_axis axes[DIM];
    for (int j = 0; j < DIM; j++) axes[j] = (bdc_axis){.lower = -5, .upper = 5};
    bdc_config config = {.axes = axes, .dim = DIM, .capacity = readings + steps, .seed = seed, .starts = 4};
    bdc_study *study = NULL;
    void *memory = allocate(bdc_size(&config));
    must(bdc_init(&study, &config, memory, bdc_size(&config)));
    while (bdc_count(study) < readings - steps / 2 - 1) {
        double x[DIM];
        for (int j = 0; j < DIM; j++) x[j] = 10 * uniform() - 5;
        must(bdc_tell(study, x, objective(x)));
    }
    step(study); /* which takes in the readings so far */
    double start = seconds();
    for (int i = 0; i < steps; i++) step(study);
    double taken = seconds() - start;
    free(memory);
    return taken / steps;
}

/* Fits differ in length, so this is a mean over studies, and not the best. */
static double time_to_step(int readings) {
    int studies = readings <= COMPARED_READINGS ? 8 : 1;
    double sum = 0;
    for (int k = 0; k < studies; k++) sum += mean_step(readings, (uint64_t)k);
    return sum / studies;
}

static void print_comparison(double plain) {
    double ours = time_to_step(COMPARED_READINGS);
    printf("A search step at %d readings in %d dimensions\n", COMPARED_READINGS, DIM);
    printf("    %.2f ms, and %.2f ms with BDC_NO_SIMD: %.1f times as fast (goal: >= 2)\n", ours * 1e3, plain * 1e3,
           plain / ours);
}

static void print_curve(int most) {
    const int sizes[] = {10, 20, 50, 100, 200, 500, 1000, 2000};
    printf("A mean ask and tell in %d dimensions, in factorisations of that size (goal: <= 5 at 1,000)\n", DIM);
    printf("%8s %12s %14s %16s\n", "readings", "step, ms", "Cholesky, ms", "factorisations");
    for (size_t s = 0; s < sizeof sizes / sizeof *sizes && sizes[s] <= most; s++) {
        double taken = time_to_step(sizes[s]), factor = time_to_factor(factor_by_bdc, sizes[s], 5);
        printf("%8d %12.3f %14.4f %16.1f\n", sizes[s], taken * 1e3, factor * 1e3, taken / factor);
        fflush(stdout);
    }
}

int main(int argc, char **argv) {
    if (argc == 2 && strcmp(argv[1], "step") == 0) {
        printf("%g\n", time_to_step(COMPARED_READINGS));
    } else if (argc == 3 && strcmp(argv[1], "beside") == 0) {
        print_comparison(strtod(argv[2], NULL));
    } else if (argc == 3 && strcmp(argv[1], "curve") == 0) {
        print_curve((int)strtol(argv[2], NULL, 10));
    } else {
        fprintf(stderr, "usage: %s step | beside SECONDS | curve MOST\n", argv[0]);
        return EXIT_FAILURE;
    }
    return 0;
}
