#ifndef BDC_H
#define BDC_H
#include <stddef.h>
#include <stdint.h>

#define BDC_VERSION_MAJOR 0
#define BDC_VERSION_MINOR 1
#define BDC_VERSION_PATCH 0
#define BDC_VERSION "0.1.0"

#define BDC_MAX_AXES 256
#define BDC_MAX_READINGS 20000
#define BDC_MAX_CANDIDATES 10000000
#define BDC_MAX_PROBES 256

#ifdef BDC_FLOAT
typedef float bdc_real;
/* Other symbols, so that a float caller cannot link with a double implementation. */
#define bdc_check bdc_check_float
#define bdc_size bdc_size_float
#define bdc_init bdc_init_float
#define bdc_ask bdc_ask_float
#define bdc_tell bdc_tell_float
#define bdc_dcor bdc_dcor_float
#define bdc_dcor_test bdc_dcor_test_float
#define bdc_cholesky bdc_cholesky_float
#define bdc_solve bdc_solve_float
#define bdc_kernel_value bdc_kernel_value_float
#define bdc_quadrature bdc_quadrature_float
#else
typedef double bdc_real;
#endif

#if defined(BDC_STATIC) && defined(__GNUC__)
#define BDCI_API static __attribute__((unused))
#elif defined(BDC_STATIC)
#define BDCI_API static
#else
#define BDCI_API extern
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* After any status but BDC_OK the study is as it was before the call. */
typedef enum {
    BDC_OK,
    BDC_INVALID,   /* an argument is wrong; for a config, bdc_check says which field */
    BDC_NO_MEMORY, /* the buffer is too small */
    BDC_FULL,      /* the study holds `capacity` readings */
    BDC_EMPTY,     /* the answer needs a successful reading, and there is none */
    BDC_EXHAUSTED, /* no allowed point is left untried */
    BDC_CORRUPT,   /* a saved study is damaged or cut short */
    BDC_MISMATCH,  /* a saved study belongs to another problem, or to a later format */
    BDC_CANCELLED  /* the poll callback asked to stop */
} bdc_status;
BDCI_API const char *bdc_strerror(bdc_status status);

/* ---- Describing a study. Start every struct from zero, which always means "the default". ---- */

typedef enum { BDC_SCALE_LINEAR, BDC_SCALE_LOG, BDC_SCALE_CATEGORY } bdc_scale;
typedef struct {
    bdc_real lower, upper; /* both inclusive; equal bounds fix the axis */
    bdc_real step;         /* values are lower + k * step; 0 is continuous */
    bdc_scale scale;       /* a category is one of the whole numbers lower..upper, unordered */
    bdc_real max_move;     /* the furthest a suggestion may be from the last x told; 0 is no limit */
} bdc_axis;

typedef enum {
    BDC_PROBE_POINT,
    BDC_PROBE_BOX,   /* the mean over a box of full width `size` on every axis */
    BDC_PROBE_DISK,  /* the mean over a disk of radius `size`; two axes */
    BDC_PROBE_SLOPE, /* the derivative towards `angle`, after Gaussian smoothing with deviation `size` */
    BDC_PROBE_LINE   /* the mean along a segment of length `size`, at `angle`; two axes */
} bdc_shape;
typedef struct {
    bdc_shape shape; /* centred on the reading's x */
    bdc_real size;   /* in the axes' own units; a box, disk or line of size 0 is a point */
    bdc_real angle;  /* radians from the first axis towards the second */
    bdc_real cost;   /* the price of one reading; 0 means 1 */
    bdc_real noise;  /* the reading's known standard deviation; 0 means unknown */
} bdc_probe;

typedef enum {
    BDC_MINIMIZE,
    BDC_MAXIMIZE,
    BDC_ESTIMATE, /* learn the whole function */
    BDC_CONTOUR,  /* learn where it is above `level` */
    BDC_CUSTOM    /* learn the answer to `question` */
} bdc_goal;
/* What a search wants to know: the optimum's value (the paper's BDC-y) or its place (BDC-X). */
typedef enum { BDC_RULE_DEFAULT, BDC_RULE_Y, BDC_RULE_X } bdc_rule;
typedef enum { BDC_EDGE_OPEN, BDC_EDGE_REFLECT, BDC_EDGE_CLAMP } bdc_edge; /* what lies past the bounds */

typedef enum {
    BDC_NOISE_UNKNOWN, /* learn it, and repeat a point only once one x has given two results */
    BDC_NOISE_NONE,    /* readings are exact */
    BDC_NOISE_PRESENT  /* learn it, and repeat a point where that helps */
} bdc_noise;
typedef enum { BDC_FORGET_NOTHING, BDC_FORGET_LEAST_USEFUL, BDC_FORGET_OLDEST } bdc_forget;

typedef enum {
    BDC_KERNEL_DEFAULT, /* a search: Matern 5/2, an effect of each axis alone, and a bowl; else Matern 3/2 or 5/2 */
    BDC_KERNEL_MATERN12,
    BDC_KERNEL_MATERN32,
    BDC_KERNEL_MATERN52,
    BDC_KERNEL_RATIONAL /* rational quadratic: (1 + r^2 / (2 alpha))^-alpha */
} bdc_kernel;
typedef enum { BDC_FIT_LIKELIHOOD, BDC_FIT_LEAVE_ONE_OUT } bdc_fit;

typedef enum {
    BDC_PROCEDURE_DEFAULT,
    /* Start at random, and compare plain distance correlations. In a search every candidate is a
     * rival; otherwise each probe's place of largest variance is. It needs `candidates`. */
    BDC_PROCEDURE_PAPER
} bdc_procedure;

/* One plausible function. The points are `candidates` if there are any; otherwise, on one axis, they ascend. */
typedef struct {
    const bdc_real *points; /* count rows of dim values */
    const bdc_real *values; /* in y's units */
    int count, dim;
} bdc_sample;

/* bdc_init copies the arrays, except `candidates`, which may stay in flash and must outlive the study. */
typedef struct {
    const bdc_axis *axes;
    int dim;
    int capacity; /* the most readings held; no other default depends on it */
    bdc_goal goal;
    bdc_rule rule;
    uint64_t seed;
    int samples; /* posterior samples a step (the paper's M) */

    const bdc_real *candidates; /* suggest only these: candidate_count rows of dim values */
    int candidate_count;
    const bdc_probe *probes; /* what the instrument can do; none means points only */
    int probe_count;
    bdc_edge edge;

    bdc_real level;
    void (*question)(const bdc_sample *sample, bdc_real *answer, void *user); /* writes answer_dim numbers */
    int answer_dim;                                                           /* 0 means 1 */

    int (*allowed)(const bdc_real *x, void *user); /* suggest x only where this is non-zero */
    int (*poll)(void *user);                       /* called often during long work; non-zero cancels */
    void *user;

    bdc_noise noise;   /* what is known of the readings' noise */
    bdc_forget forget; /* what a full study drops to take a new reading */

    /* The model. What is left at zero is fitted to the readings. */
    bdc_kernel kernel;
    bdc_real alpha; /* of BDC_KERNEL_RATIONAL; 0 means 1 */
    bdc_fit fit;
    const bdc_real *lengths;   /* dim kernel lengths, in the axes' units (on a log axis, in ln x) */
    bdc_real signal_deviation; /* the function's prior standard deviation, in y's units */
    bdc_real noise_deviation;  /* of every reading that does not state its own */
    int one_length;            /* non-zero: fit one length, as a share of each axis's range */
    int zero_mean;             /* non-zero: the prior mean is 0 */
    int no_warp;               /* non-zero: model y as it is told, with no warp, clipping or outliers */

    /* The choice. */
    bdc_procedure procedure;
    bdc_real exponent; /* of the distances, between 0 and 2; 0 means 1 */
    int starts;        /* readings taken before the model is used */
    int rivals;        /* the most places shortlisted for each probe; at 1 the cheap rule alone places it */
    int mesh;          /* points at which a survey reads its sampled functions */
    int frequencies;   /* the most cosines that model wide probes: more resolve finer detail */
} bdc_config;

/* ---- Running it ---- */

typedef struct bdc_study bdc_study;

BDCI_API const char *bdc_check(const bdc_config *config); /* NULL, or a sentence that names the wrong field */
BDCI_API size_t bdc_size(const bdc_config *config);       /* bytes that bdc_init needs; 0 if the config is wrong */
/* A constant expression, at least bdc_size of a default search: for a static buffer. */
#define BDC_BYTES(dim, capacity) BDCI_BYTES((size_t)(dim), BDCI_EIGHTS(capacity), BDCI_EIGHTS((dim) + 5))
#define BDCI_EIGHTS(count) (((size_t)(count) + 7) / 8 * 8)
#define BDCI_BYTES(d, n, p) \
    (768 + 16 * sizeof(void *) + 4 * (n) + \
     sizeof(bdc_real) * \
         ((n) * ((n) / 2 + 2 * (d) + (p) + 9) + 8 * ((n) > 40 ? (n) : 40) + (p) * ((p) / 2 + 8) + 64 * (d) + 480))

/* The study lives in `memory`, of any alignment. There is nothing to free. */
BDCI_API bdc_status bdc_init(bdc_study **study, const bdc_config *config, void *memory, size_t bytes);

/* The answer depends only on the config, the readings in their order, and what `allowed` now says.
 * A full study can still be asked. bdc_ask is BDC_INVALID where the config lists probes. */
BDCI_API bdc_status bdc_ask(bdc_study *study, bdc_real *x);
BDCI_API bdc_status bdc_ask_probe(bdc_study *study, bdc_real *x, bdc_probe *probe);

/* x need not have been asked for. A y that is NaN or infinite counts as a failed reading.
 * bdc_tell reads a point, as does a NULL probe. A point with its own `noise` can always be told; a
 * wider probe, listed or not, wherever the config lists any and the axes are linear. */
BDCI_API bdc_status bdc_tell(bdc_study *study, const bdc_real *x, bdc_real y);
BDCI_API bdc_status bdc_tell_probe(bdc_study *study, const bdc_real *x, const bdc_probe *probe, bdc_real y);
BDCI_API bdc_status bdc_tell_failed(bdc_study *study, const bdc_real *x);
/* x is being measured: later suggestions go elsewhere. It takes one reading's room, and telling its
 * result at the same x settles it, so that never gives BDC_FULL. bdc_withdraw takes it back. */
BDCI_API bdc_status bdc_tell_pending(bdc_study *study, const bdc_real *x, const bdc_probe *probe);
BDCI_API bdc_status bdc_withdraw(bdc_study *study, const bdc_real *x, const bdc_probe *probe);

/* Readings are numbered from 0 in the order told; a settled one counts from when its result came. */
typedef enum { BDC_READING_DONE, BDC_READING_FAILED, BDC_READING_PENDING } bdc_state;
typedef struct {
    bdc_state state;
    bdc_real y; /* NaN unless it is done */
    bdc_probe probe;
} bdc_reading;
BDCI_API int bdc_count(const bdc_study *study);
BDCI_API bdc_status bdc_get(const bdc_study *study, int number, bdc_real *x, bdc_reading *reading);
BDCI_API bdc_status bdc_remove(bdc_study *study, int number);

/* ---- What it has learned. None of these changes what is asked next. Any output may be NULL. ---- */

/* The best input told that is in bounds and allowed: the highest under BDC_MAXIMIZE, else the lowest.
 * If readings are noisy or wide, it is judged by the model's mean, and y is that mean. */
BDCI_API bdc_status bdc_best(bdc_study *study, bdc_real *x, bdc_real *y);
/* The function itself at x, without a reading's noise, in y's units. Where the model warps y, these
 * are the median and half of the range from 16% to 84%. */
BDCI_API bdc_status bdc_predict(bdc_study *study, const bdc_real *x, bdc_real *mean, bdc_real *deviation);
/* The same for what a probe would read there. */
BDCI_API bdc_status bdc_predict_probe(bdc_study *study, const bdc_real *x, const bdc_probe *probe, bdc_real *mean,
                                      bdc_real *deviation);
/* For a search: how much better than bdc_best it may still get, in y's units. Never negative. */
BDCI_API bdc_status bdc_headroom(bdc_study *study, bdc_real *gain);
/* Each axis's share of the model's variation over the box: dim numbers that sum to 1, or all 0. */
BDCI_API bdc_status bdc_importance(bdc_study *study, bdc_real *shares);

/* The fitted model. Where it warps y, the deviations are those near the best reading. */
typedef struct {
    bdc_real mean, signal_deviation, noise_deviation; /* in y's units */
    bdc_real log_likelihood;                          /* of the successful readings, in y's units */
    int warped;
} bdc_summary;
BDCI_API bdc_status bdc_fitted(bdc_study *study, bdc_real *lengths, bdc_summary *summary);

/* Why the last suggestion won: the readings that it was compared with, by falling merit, so that
 * rank 0 is the suggestion. There are none if the model did not choose it, or once the readings change. */
typedef struct {
    bdc_probe probe;
    bdc_real dcor;  /* between its sampled outcomes and the sampled answers */
    bdc_real merit; /* dcor squared, times the share of its variance that is not noise, over its cost */
} bdc_rival;
BDCI_API int bdc_rival_count(const bdc_study *study);
BDCI_API bdc_status bdc_get_rival(const bdc_study *study, int rank, bdc_real *x, bdc_rival *rival);

#ifndef BDC_ONLY_SEARCH
/* The `question`'s numbers; for a search, the optimum's value; for a contour, the share of the box
 * above it; for an estimate, the function's mean over the box. */
BDCI_API bdc_status bdc_answer(bdc_study *study, bdc_real *mean, bdc_real *deviation);
/* One whole function from the posterior, or from the prior if there is no reading, at `count` rows
 * of points. A seed names the same function in every call, until the readings change. */
BDCI_API bdc_status bdc_draw(bdc_study *study, uint64_t seed, const bdc_real *points, int count, bdc_real *values);
#endif

/* ---- Saving ---- */

/* bdc_save writes exactly bdc_save_size bytes. bdc_load fills a study made from the same config, with
 * any capacity that holds the readings (else BDC_FULL), which in the same build goes on as the saved one
 * would have. It adopts the saved seed, compares axes in single precision, and ignores bytes past the
 * end, as in a flash slot. */
BDCI_API size_t bdc_save_size(const bdc_study *study);
BDCI_API bdc_status bdc_save(const bdc_study *study, void *out, size_t bytes);
BDCI_API bdc_status bdc_load(bdc_study *study, const void *in, size_t bytes);
/* Checks a save, and gives the number of changes that its study had seen: the newer save has more. */
BDCI_API bdc_status bdc_save_counter(const void *in, size_t bytes, uint64_t *counter);
/* A constant expression, at least bdc_save_size of any such study. */
#define BDC_SAVE_BYTES(dim, capacity) \
    (52 + 13 * (size_t)(dim) + (size_t)(capacity) * (2 + ((size_t)(dim) + 5) * sizeof(bdc_real)))

/* ---- Distance correlation by itself ---- */

typedef struct {
    size_t count;
    const bdc_real *x, *y; /* count rows each */
    int x_dim, y_dim;      /* 0 means 1 */
    bdc_real exponent;     /* between 0 and 2; 0 means 1 */
} bdc_pairs;

typedef struct {
    bdc_real dcov, dcor;     /* not squared; dcor is in [0, 1], and 0 if either side is constant */
    bdc_real dcor2_unbiased; /* bias-corrected and squared, so it can be negative; NaN below 4 rows */
} bdc_dependence;

/* Time is O(n log n) for scalars at exponent 1, and O(n^2) otherwise. */
BDCI_API size_t bdc_dcor_size(const bdc_pairs *pairs); /* grows linearly with count; 0 if the pairs are wrong */
BDCI_API bdc_status bdc_dcor(const bdc_pairs *pairs, void *memory, size_t bytes, bdc_dependence *out);
/* A test of independence: p = (1 + shuffles at least as dependent) / (1 + shuffles). 0 shuffles means 999. */
BDCI_API bdc_status bdc_dcor_test(const bdc_pairs *pairs, int shuffles, uint64_t seed, void *memory, size_t bytes,
                                  bdc_real *p_value);

/* ---- The parts, for teaching and reuse. Matrices are plain and row-major. ---- */

/* Replaces the n x n matrix A, of which it reads the lower triangle, by the lower triangular L with
 * L L' = A. BDC_INVALID, with A unchanged, unless A is positive definite. */
BDCI_API size_t bdc_cholesky_size(int n);
BDCI_API bdc_status bdc_cholesky(bdc_real *a, int n, void *memory, size_t bytes);
/* Replaces b by the x with L L' x = b. */
BDCI_API bdc_status bdc_solve(const bdc_real *l, int n, bdc_real *b);

/* The correlation of two points `distance` lengths apart; NaN if an argument is wrong. The default is Matern 5/2. */
BDCI_API bdc_real bdc_kernel_value(bdc_kernel kernel, bdc_real alpha, bdc_real distance);

#ifndef BDC_ONLY_SEARCH
/* A probe at x reads the sum of weights[i] * f(row i of nodes), with `order` nodes along each axis.
 * The nodes obey the config's axes, dim and edge; nothing else in it is read. */
BDCI_API size_t bdc_quadrature_count(const bdc_probe *probe, int dim, int order); /* 0 if an argument is wrong */
BDCI_API bdc_status bdc_quadrature(const bdc_config *config, const bdc_real *x, const bdc_probe *probe, int order,
                                   bdc_real *nodes, bdc_real *weights);
#endif

#ifdef __cplusplus
}
#endif
#endif /* BDC_H */
