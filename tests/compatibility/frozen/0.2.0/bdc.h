#ifndef BDC_H
#define BDC_H
#include <float.h>
#include <limits.h>
#include <stddef.h>
#include <stdint.h>

#if !defined(BDC_FLOAT) && DBL_MANT_DIG < 53
#error "double has only 32 bits here: define BDC_FLOAT in every file that includes bdc.h"
#endif

#define BDC_VERSION_MAJOR 0
#define BDC_VERSION_MINOR 2
#define BDC_VERSION_PATCH 0
#define BDC_VERSION "0.2.0"

#define BDC_MAX_AXES 256
#define BDC_MAX_READINGS 20000
#if INT_MAX > 32767
#define BDC_MAX_CANDIDATES 10000000
#else
#define BDC_MAX_CANDIDATES 8000
#endif
#define BDC_MAX_PROBES 256
#define BDC_MAX_RESULTS 16

#ifdef BDC_FLOAT
typedef float bdc_real;
#else
typedef double bdc_real;
#endif

/* Whether a search has the parts that do not fit 32 KiB of flash. */
#if defined(BDC_ONLY_SEARCH) && !defined(BDC_FULL_SEARCH)
#define BDCI_FULL_SEARCH 0
#else
#define BDCI_FULL_SEARCH 1
#endif

/* Files that disagree on the size of a real, or on ARM of an enum, use different symbols, and so fail to link. */
#if defined(__ARM_SIZEOF_MINIMAL_ENUM) && __ARM_SIZEOF_MINIMAL_ENUM == 1 && defined(BDC_FLOAT)
#define BDCI_SYMBOL(name) name##_float_short_enums
#elif defined(__ARM_SIZEOF_MINIMAL_ENUM) && __ARM_SIZEOF_MINIMAL_ENUM == 1
#define BDCI_SYMBOL(name) name##_short_enums
#elif defined(BDC_FLOAT)
#define BDCI_SYMBOL(name) name##_float
#define BDCI_FLOAT_SYMBOLS
#endif
#ifdef BDCI_SYMBOL
#define bdc_check_sized BDCI_SYMBOL(bdc_check_sized)
#define bdc_size_sized BDCI_SYMBOL(bdc_size_sized)
#define bdc_init_sized BDCI_SYMBOL(bdc_init_sized)
#define bdc_ask BDCI_SYMBOL(bdc_ask)
#define bdc_tell BDCI_SYMBOL(bdc_tell)
#define bdc_tell_results BDCI_SYMBOL(bdc_tell_results)
#define bdc_get_results BDCI_SYMBOL(bdc_get_results)
#define bdc_predict_results BDCI_SYMBOL(bdc_predict_results)
#define bdc_front BDCI_SYMBOL(bdc_front)
#define bdc_chance BDCI_SYMBOL(bdc_chance)
#define bdc_narrow BDCI_SYMBOL(bdc_narrow)
#define bdc_recommend BDCI_SYMBOL(bdc_recommend)
#define bdc_dcor BDCI_SYMBOL(bdc_dcor)
#define bdc_dcor_test BDCI_SYMBOL(bdc_dcor_test)
#define bdc_cholesky BDCI_SYMBOL(bdc_cholesky)
#define bdc_solve BDCI_SYMBOL(bdc_solve)
#define bdc_kernel_value BDCI_SYMBOL(bdc_kernel_value)
#define bdc_quadrature BDCI_SYMBOL(bdc_quadrature)
#endif
#if defined(BDCI_SYMBOL) && defined(__ELF__) && defined(__GNUC__) /* where the plain names can be kept as aliases */
#define bdc_ask_probe BDCI_SYMBOL(bdc_ask_probe)
#define bdc_tell_probe BDCI_SYMBOL(bdc_tell_probe)
#define bdc_tell_failed BDCI_SYMBOL(bdc_tell_failed)
#define bdc_tell_pending BDCI_SYMBOL(bdc_tell_pending)
#define bdc_withdraw BDCI_SYMBOL(bdc_withdraw)
#define bdc_get BDCI_SYMBOL(bdc_get)
#define bdc_best BDCI_SYMBOL(bdc_best)
#define bdc_predict BDCI_SYMBOL(bdc_predict)
#define bdc_predict_probe BDCI_SYMBOL(bdc_predict_probe)
#define bdc_headroom BDCI_SYMBOL(bdc_headroom)
#define bdc_importance BDCI_SYMBOL(bdc_importance)
#define bdc_fitted BDCI_SYMBOL(bdc_fitted)
#define bdc_get_rival BDCI_SYMBOL(bdc_get_rival)
#define bdc_dcor_size BDCI_SYMBOL(bdc_dcor_size)
#define bdc_answer BDCI_SYMBOL(bdc_answer)
#define bdc_draw BDCI_SYMBOL(bdc_draw)
#define bdc_quadrature_count BDCI_SYMBOL(bdc_quadrature_count)
#endif

#ifdef __GNUC__
#define BDCI_MAYBE_UNUSED __attribute__((unused))
#else
#define BDCI_MAYBE_UNUSED
#endif
#define BDCI_WRAPPER static inline BDCI_MAYBE_UNUSED
#ifdef BDC_STATIC
#define BDCI_API static BDCI_MAYBE_UNUSED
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
    BDC_NOISE_UNKNOWN,  /* learn it, and repeat a point only once one x has given two results */
    BDC_NOISE_NONE,     /* readings are exact */
    BDC_NOISE_PRESENT,  /* learn it, and repeat a point where that helps */
    BDC_NOISE_PASS_FAIL /* each y is 1 or 0, and the function is the chance of a 1 */
} bdc_noise;
typedef enum { BDC_FORGET_NOTHING, BDC_FORGET_LEAST_USEFUL, BDC_FORGET_OLDEST } bdc_forget;

typedef enum {
    /* A search: Matern 5/2, an effect of each axis alone, and a quadratic. Else the likeliest of Matern 3/2, 5/2 and,
     * but for contours and wide probes, a long rational quadratic. */
    BDC_KERNEL_DEFAULT,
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

/* One of several results of a reading. The first three roles are objectives, and the last two limits. */
typedef enum {
    BDC_ROLE_MINIMIZE,
    BDC_ROLE_MAXIMIZE,
    BDC_ROLE_TARGET, /* as near to `value` as can be */
    BDC_ROLE_AT_MOST,
    BDC_ROLE_AT_LEAST
} bdc_role;
typedef struct {
    bdc_role role;
    bdc_real value;        /* the target, or the limit */
    bdc_real lower, upper; /* what it can physically be, such as 0 to 100 for a yield; equal means unknown */
    bdc_real noise;        /* its known standard deviation; 0 means unknown */
} bdc_result;

/* A rule on the settings: lower <= weights . x <= upper. Equal bounds make a mixture. */
typedef struct {
    const bdc_real *weights; /* dim of them */
    bdc_real lower, upper;   /* either may be infinite */
} bdc_constraint;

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
    int rivals;        /* the most places shortlisted for each probe; at 1 the acquisition alone places it */
    int mesh;          /* points at which a survey reads its sampled functions */
    int frequencies;   /* the most cosines that model wide probes: more resolve finer detail */

    const bdc_result *results; /* none means one result, with `goal` to say what is wanted; with any, leave `goal` 0 */
    int result_count;
    int cautious; /* non-zero: ask only where every limit is very likely kept. Tell a safe reading first */
    const bdc_constraint *constraints;
    int constraint_count; /* a field appended here must start past the padding, or the size would not show it */
} bdc_config;

/* ---- Running it ---- */

typedef struct bdc_study bdc_study;

/* Later releases append fields to bdc_config, so these are told its size. From C or C++, call the three that follow. */
BDCI_API const char *bdc_check_sized(const bdc_config *config, size_t config_bytes);
BDCI_API size_t bdc_size_sized(const bdc_config *config, size_t config_bytes);
BDCI_API bdc_status bdc_init_sized(bdc_study **study, const bdc_config *config, size_t config_bytes, void *memory,
                                   size_t bytes);
#define bdc_check bdci_check
#define bdc_size bdci_size
#define bdc_init bdci_init

/* NULL, or a sentence that names the wrong field. */
BDCI_WRAPPER const char *bdc_check(const bdc_config *config) { return bdc_check_sized(config, sizeof *config); }
/* The bytes that bdc_init needs; 0 if the config is wrong. */
BDCI_WRAPPER size_t bdc_size(const bdc_config *config) { return bdc_size_sized(config, sizeof *config); }
/* A constant expression, at least bdc_size of a default search: for a static buffer. Add (dim + 4) * 8 bytes for
 * each constraint. */
#define BDC_BYTES(dim, capacity) BDCI_BYTES((size_t)(dim), BDCI_EIGHTS(capacity), BDCI_EIGHTS((dim) + 5))
#define BDCI_EIGHTS(count) (((size_t)(count) + 7) / 8 * 8)
#define BDCI_BYTES(d, n, p) \
    (208 * sizeof(void *) + 4 * (n) + \
     sizeof(bdc_real) * (BDCI_MODEL_REALS(d, n, p) + BDCI_LOCAL_REALS(d, n, p) + BDCI_EDGE_REALS(d, n)))
#define BDCI_MODEL_REALS(d, n, p) \
    ((n) * ((n) / 2 + 2 * (d) + (p) + 9) + 8 * ((n) > 40 ? (n) : 40) + (p) * ((p) / 2 + 8) + 64 * (d) + 480)
/* A local model fits inside a larger study's factor, and on a few axes the classifier inside the fit's scratch. */
#define BDCI_LOCAL_REALS(d, n, p) \
    ((size_t)(BDCI_FULL_SEARCH && (d) <= 16 && (n) < 10 * (d) + 10) * (2 * (d) * (d) + (p) * ((p) / 2 + 14) + 128))
#define BDCI_EDGE_REALS(d, n) ((size_t)((d) > 3) * (((n) < 96 ? (n) : 96) * ((d) < 12 ? 4 * (d) : 48) + 24 * (d)))

/* The same for a search with this many results. */
#define BDC_RESULTS_BYTES(dim, capacity, results) \
    (BDC_BYTES(dim, capacity) + \
     BDCI_RESULTS_BYTES((size_t)(dim), BDCI_EIGHTS(capacity), BDCI_EIGHTS((dim) + 5), (size_t)(results)))
#define BDCI_RESULTS_BYTES(d, n, p, r) \
    (((r)-1) * (192 + 24 * sizeof(void *) + 2 * (n) + \
                sizeof(bdc_real) * ((n) * ((n) / 2 + (d) + 9) + (p) * ((p) / 2 + 5) + 3 * (d) + 440)) + \
     256 + sizeof(bdc_real) * ((n) + ((r) > 1 ? 1200 + 260 * (r) : 128)))

/* The study lives in `memory`, of any alignment. There is nothing to free. */
BDCI_WRAPPER bdc_status bdc_init(bdc_study **study, const bdc_config *config, void *memory, size_t bytes) {
    return bdc_init_sized(study, config, sizeof *config, memory, bytes);
}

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
/* y has a number for each result. NaN is one that was not measured, and all NaN is a failed reading. Every
 * function that takes or gives one y speaks of the first result. */
BDCI_API bdc_status bdc_tell_results(bdc_study *study, const bdc_real *x, const bdc_real *y);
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
BDCI_API bdc_status bdc_get_results(const bdc_study *study, int number, bdc_real *y);
BDCI_API bdc_status bdc_remove(bdc_study *study, int number);

/* From now on, look only between these values of one axis, which are within its bounds but may be off its steps.
 * Equal values hold it, as for a temperature that is measured and not set. The model keeps the whole axis, and
 * the axis's own bounds undo it. Like `allowed`, it binds bdc_best and is not saved. */
BDCI_API bdc_status bdc_narrow(bdc_study *study, int axis, bdc_real lower, bdc_real upper);

/* ---- What it has learned. None of these changes what is asked next. Any output may be NULL. ---- */

/* The best input told that is in bounds and allowed: the highest under BDC_MAXIMIZE, else the lowest, or with
 * `results` the first of bdc_front. If readings are noisy or wide, it is judged by the model's mean, and y is that
 * mean. */
BDCI_API bdc_status bdc_best(bdc_study *study, bdc_real *x, bdc_real *y);
/* The numbers of the readings that keep every limit and that no other beats in every objective, from the best in
 * the first objective on. `numbers` has room for bdc_count. Once any reading has all its results, only such count. */
BDCI_API bdc_status bdc_front(bdc_study *study, int *numbers, int *count);
/* The setting to use now, tried or not, and its predicted y: no exploring. It obeys all that binds an ask. For a
 * search it is the model's optimum of the first objective among the points that are likely to keep the limits,
 * and for a contour the point deepest inside the region above `level`; BDC_EMPTY if there is no such point.
 * BDC_INVALID for other goals. */
BDCI_API bdc_status bdc_recommend(bdc_study *study, bdc_real *x, bdc_real *y);
/* The chance that a reading at x succeeds and keeps every limit. For the chance of a pass, use bdc_predict. */
BDCI_API bdc_status bdc_chance(bdc_study *study, const bdc_real *x, bdc_real *chance);
/* The function itself at x, without a reading's noise, in y's units. Where the model warps y, these are the median
 * and its distance from the further of the quantiles at 16% and 84%. A search widens the deviation where it predicts
 * the nearby readings badly, unless the config has `lengths`, `signal_deviation` or `no_warp`. */
BDCI_API bdc_status bdc_predict(bdc_study *study, const bdc_real *x, bdc_real *mean, bdc_real *deviation);
/* The same for each result; NaN for one that was never measured. */
BDCI_API bdc_status bdc_predict_results(bdc_study *study, const bdc_real *x, bdc_real *means, bdc_real *deviations);
/* The same for what a probe would read there. */
BDCI_API bdc_status bdc_predict_probe(bdc_study *study, const bdc_real *x, const bdc_probe *probe, bdc_real *mean,
                                      bdc_real *deviation);
/* For a search: how much better than bdc_best it may still get, in y's units. Never negative. */
BDCI_API bdc_status bdc_headroom(bdc_study *study, bdc_real *gain);
/* Each axis's share of the modelled variation of y over the box: dim numbers that sum to 1, or all 0. */
BDCI_API bdc_status bdc_importance(bdc_study *study, bdc_real *shares);

/* The fitted model. Where it warps y, the deviations are those near the best reading. */
typedef struct {
    bdc_real mean, signal_deviation, noise_deviation; /* in y's units */
    bdc_real log_likelihood;                          /* of the successful readings, in y's units */
    int warped; /* always, for pass or fail, whose deviations are then on the probit's scale */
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
 * above it; for an estimate, the function's mean over the box. BDC_INVALID with a target first, or any limit. */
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
/* Adds a save's readings to the study, whatever its bounds, steps and goal were: all of them, or with BDC_FULL
 * none. The numbers of axes and of results must agree. */
BDCI_API bdc_status bdc_import(bdc_study *study, const void *in, size_t bytes);
/* Checks a save, and gives the number of changes that its study had seen: the newer save has more. */
BDCI_API bdc_status bdc_save_counter(const void *in, size_t bytes, uint64_t *counter);
/* A constant expression, at least bdc_save_size of any such study. */
#define BDC_SAVE_BYTES(dim, capacity) \
    (52 + 13 * (size_t)(dim) + (size_t)(capacity) * (2 + ((size_t)(dim) + 5) * sizeof(bdc_real)))
#define BDC_RESULTS_SAVE_BYTES(dim, capacity, results) \
    (BDC_SAVE_BYTES(dim, capacity) + 1 + (size_t)(results) * (1 + (size_t)(capacity) * sizeof(bdc_real)))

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
