/* bdc_cholesky beside OpenBLAS. speed.mk holds that to one thread and to AVX2, which is all that bdc.h uses. */
#include "speed.h"

void dpotrf_(const char *triangle, const int *n, double *a, const int *stride, int *failed);
char *openblas_get_corename(void);

static void factor_by_openblas(const factoring *f, const char *triangle) {
    int failed = 0;
    memcpy(f->copy, f->matrix, sizeof(double) * (size_t)(f->n * f->n));
    dpotrf_(triangle, &f->n, f->copy, &f->n, &failed);
    must(failed ? BDC_INVALID : BDC_OK);
}

static void factor_lower(void *f) { factor_by_openblas(f, "L"); }
static void factor_upper(void *f) { factor_by_openblas(f, "U"); }

int main(void) {
    const int sizes[] = {32, 48, 64, 96, 128, 192, 256}, runs = 15;
    printf("Cholesky, beside OpenBLAS (%s kernels, on the faster of its two triangles)\n", openblas_get_corename());
    printf("%8s %12s %14s %22s\n", "n", "bdc.h, us", "OpenBLAS, us", "speed (goal: >= 0.7)");
    for (size_t s = 0; s < sizeof sizes / sizeof *sizes; s++) {
        double ours = time_to_factor(factor_by_bdc, sizes[s], runs);
        double theirs =
            fmin(time_to_factor(factor_lower, sizes[s], runs), time_to_factor(factor_upper, sizes[s], runs));
        printf("%8d %12.1f %14.1f %22.2f\n", sizes[s], ours * 1e6, theirs * 1e6, theirs / ours);
    }
    return 0;
}
