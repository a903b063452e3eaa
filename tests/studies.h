/* What the tests of whole studies share. They use the public interface alone. */
#ifndef TESTS_STUDIES_H
#define TESTS_STUDIES_H
#include "harness.h"
#include "bdc.h"
#include <float.h>

#define R(x) ((bdc_real)(x))
#define LARGEST BY_PRECISION(DBL_MAX, FLT_MAX)
#define ROUNDING ((double)BY_PRECISION(DBL_EPSILON, FLT_EPSILON))
#define LINEAR(lower, upper) STEPPED(lower, upper, 0)
#define STEPPED(lower, upper, step) AXIS(lower, upper, step, BDC_SCALE_LINEAR)
#define LOGARITHMIC(lower, upper) AXIS(lower, upper, 0, BDC_SCALE_LOG)
#define CATEGORY(lower, upper) AXIS(lower, upper, 0, BDC_SCALE_CATEGORY)
#define AXIS(lower, upper, step, scale) \
    { R(lower), R(upper), R(step), scale, 0 }
#define PROBE(shape, size, angle) \
    { shape, R(size), R(angle), 0, 0 }

enum { MOST_AXES = 4 };
static const bdc_axis unit_box[MOST_AXES] = {LINEAR(0, 1), LINEAR(0, 1), LINEAR(0, 1), LINEAR(0, 1)};

/* ---- Chance, apart from the library's own: the top bits of Knuth's MMIX generator. ---- */

static uint64_t chance;

static inline void seed_chance(int seed) { chance = (uint64_t)seed * UINT64_C(0xD1342543DE82EF95); }

static inline double uniform(void) {
    chance = chance * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return ((double)(chance >> 12) + 0.5) / 4503599627370496.0;
}

/* A number from the environment, such as TEST_SEEDS. */
static inline int setting(const char *name, int otherwise) {
    const char *text = getenv(name);
    return text ? (int)strtol(text, NULL, 10) : otherwise;
}

static inline int below(int count) { return (int)(uniform() * count); }

static inline int one_in(int count) { return below(count) == 0; }

static inline double normal(void) {
    double radius = sqrt(-2 * log(uniform()));
    return radius * cos(6.283185307179586 * uniform());
}

/* ---- Making studies ---- */

static inline bdc_config search_in(const bdc_axis *axes, int dim, int capacity) {
    bdc_config config = {.axes = axes, .dim = dim, .capacity = capacity};
    return config;
}

/* A study that is never closed stays in this list, and so is no leak. */
static struct buffer {
    struct buffer *next;
    bdc_study *study;
    unsigned char bytes[];
} * buffers;

/* A study in exactly bdc_size bytes, `offset` past an aligned address, which all held `old` before. */
static inline bdc_study *open_in(const bdc_config *config, int offset, int old) {
    size_t size = bdc_size(config), all = size + (size_t)offset;
    struct buffer *buffer = malloc(sizeof *buffer + all);
    if (!buffer) abort();
    memset(buffer->bytes, old, all);
    POISON(buffer->bytes, all);
    if (bdc_init(&buffer->study, config, buffer->bytes + offset, size) != BDC_OK) {
        printf("FAILED to make a study: %s\n", bdc_check(config));
        exit(1);
    }
    buffer->next = buffers, buffers = buffer;
    return buffer->study;
}

static inline bdc_study *open_study(const bdc_config *config) { return open_in(config, 0, 0); }

static inline void close_study(const bdc_study *study) {
    struct buffer **link = &buffers;
    while ((*link)->study != study) link = &(*link)->next;
    struct buffer *found = *link;
    *link = found->next;
    free(found);
}

/* ---- Running them ---- */

typedef double objective(const bdc_real *x);

static inline double square(double x) { return x * x; }
static inline double parabola(const bdc_real *x) { return square((double)x[0] - 0.4); }
static inline double bowl(const bdc_real *x) { return parabola(x) + square((double)x[1] - 0.7); }
static inline double ripple(const bdc_real *x) { return sin(9 * (double)x[0]) + (double)x[0]; }

/* Asks and tells until `steps` are taken or a call is refused, and gives that call's status. */
static inline bdc_status run(bdc_study *study, objective *f, int steps) {
    bdc_status status = BDC_OK;
    for (int i = 0; i < steps && status == BDC_OK; i++) {
        bdc_real x[BDC_MAX_AXES] = {0};
        bdc_probe probe;
        status = bdc_ask_probe(study, x, &probe);
        if (status == BDC_OK) status = bdc_tell_probe(study, x, &probe, R(f(x)));
    }
    return status;
}

static inline bdc_study *after_run(const bdc_config *config, objective *f, int steps) {
    bdc_study *study = open_study(config);
    CHECK(run(study, f, steps) == BDC_OK);
    return study;
}

/* A point on up to four axes. The others are 0. */
typedef struct {
    bdc_real x[MOST_AXES];
} point;

static inline point in_unit_box(int dim) {
    point at = {{0}};
    for (int j = 0; j < dim; j++) at.x[j] = R(uniform());
    return at;
}

static inline int same_point(point a, point b) {
    int same = 1;
    for (int j = 0; j < MOST_AXES; j++) same &= a.x[j] == b.x[j];
    return same;
}

static inline point asked(bdc_study *study) {
    point at = {{0}};
    bdc_probe probe;
    CHECK(bdc_ask_probe(study, at.x, &probe) == BDC_OK);
    return at;
}

static inline point told(const bdc_study *study, int number) {
    point at = {{0}};
    CHECK(bdc_get(study, number, at.x, NULL) == BDC_OK);
    return at;
}

static inline point best(bdc_study *study) {
    point at = {{0}};
    CHECK(bdc_best(study, at.x, NULL) == BDC_OK);
    return at;
}

static inline double best_value(bdc_study *study) {
    bdc_real y = 0;
    CHECK(bdc_best(study, NULL, &y) == BDC_OK);
    return (double)y;
}

static inline bdc_reading reading_of(const bdc_study *study, int number) {
    bdc_reading reading = {BDC_READING_DONE, 0, PROBE(BDC_PROBE_POINT, 0, 0)};
    CHECK(bdc_get(study, number, NULL, &reading) == BDC_OK);
    return reading;
}

/* These two are for one axis. */
static inline void tell(bdc_study *study, double x, double y) {
    point at = {{R(x)}};
    CHECK(bdc_tell(study, at.x, R(y)) == BDC_OK);
}

static inline double mean_at(bdc_study *study, double x) {
    point at = {{R(x)}};
    bdc_real mean = 0;
    CHECK(bdc_predict(study, at.x, &mean, NULL) == BDC_OK);
    return (double)mean;
}

/* ---- Comparing them ---- */

static inline int repeats_in(const bdc_study *study) {
    int repeats = 0;
    for (int i = 0; i < bdc_count(study); i++)
        for (int k = 0; k < i; k++) repeats += same_point(told(study, i), told(study, k));
    return repeats;
}

static inline int same_path(const bdc_study *a, const bdc_study *b) {
    int same = bdc_count(a) == bdc_count(b);
    for (int i = 0; same && i < bdc_count(a); i++) same = same_point(told(a, i), told(b, i));
    return same;
}

static inline int same_probe(bdc_probe a, bdc_probe b) {
    return a.shape == b.shape && a.size == b.size && a.angle == b.angle && a.cost == b.cost && a.noise == b.noise;
}

/* A save holds a study's whole state. */
typedef struct {
    size_t size;
    unsigned char bytes[BDC_SAVE_BYTES(MOST_AXES, 128)];
} snapshot;

static inline snapshot saved(const bdc_study *study) {
    snapshot save = {bdc_save_size(study), {0}};
    CHECK(bdc_save(study, save.bytes, sizeof save.bytes) == BDC_OK);
    return save;
}

static inline int unchanged(const bdc_study *study, const snapshot *before) {
    snapshot now = saved(study);
    return now.size == before->size && memcmp(now.bytes, before->bytes, now.size) == 0;
}

#endif
