/* bdc_dcor beside the R package energy, on the same numbers.
 *
 *     bench-dcor ROWS COLUMNS [FILE]   prints its seconds and result, and writes x and then y to FILE for dcor.R */
#include "speed.h"

typedef struct {
    bdc_pairs pairs;
    bdc_dependence found;
} job;

/* R's time includes getting its memory, so this does too. */
static void correlate(void *data) {
    job *j = data;
    size_t bytes = bdc_dcor_size(&j->pairs);
    void *memory = allocate(bytes);
    must(bdc_dcor(&j->pairs, memory, bytes, &j->found));
    free(memory);
}

static int write_values(const char *path, const double *values, size_t count) {
    FILE *file = fopen(path, "wb");
    if (!file) return 0;
    size_t written = fwrite(values, sizeof *values, count, file);
    return fclose(file) == 0 && written == count;
}

int main(int argc, char **argv) {
    long rows = argc > 2 ? strtol(argv[1], NULL, 10) : 0, columns = argc > 2 ? strtol(argv[2], NULL, 10) : 0;
    if (rows < 1 || rows > 100000000 || columns < 1 || columns > 1000) {
        fprintf(stderr, "usage: %s ROWS COLUMNS [FILE]\n", argv[0]);
        return EXIT_FAILURE;
    }
    size_t count = (size_t)rows * (size_t)columns;
    double *x = allocate(2 * count * sizeof *x), *y = x + count;
    for (size_t i = 0; i < count; i++) x[i] = 2 * uniform() - 1, y[i] = x[i] * x[i] + uniform();

    job j = {.pairs = {(size_t)rows, x, y, (int)columns, (int)columns, 1}};
    double taken = best_time(correlate, &j, 5);
    printf("%ld rows of %ld: bdc.h %.4f s, dcor %.10f\n", rows, columns, taken, j.found.dcor);

    int failed = argc > 3 && !write_values(argv[3], x, 2 * count);
    if (failed) perror(argv[3]);
    free(x);
    return failed;
}
