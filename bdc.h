/* bdc.h 0.1.0 - tells a program what to measure next. MIT licence; the text is at the end.

   It fits a Gaussian process to your readings, draws plausible functions from it, and picks the
   reading whose outcome has the greatest distance correlation with what you want to know. The method
   is from T. Kanazawa, "Using Distance Correlation for Efficient Bayesian Optimization".

   Define BDC_IMPLEMENTATION before including this header in one C or C++ file, and link with libm.
   It never allocates, prints, reads a clock or keeps global state.

A FIRST PROGRAM

       #define BDC_IMPLEMENTATION
       #include "bdc.h"
       #include <stdio.h>

       int main(void) {
           static unsigned char memory[BDC_BYTES(1, 15)];
           bdc_axis axis = {.lower = -2, .upper = 2};
           bdc_config config = {.axes = &axis, .dim = 1, .capacity = 15, .goal = BDC_MINIMIZE};
           bdc_study *study;
           bdc_real x, y;
           if (bdc_init(&study, &config, memory, sizeof memory) != BDC_OK) return 1;
           for (int i = 0; i < 15 && bdc_ask(study, &x) == BDC_OK; i++) bdc_tell(study, &x, x * x - x);
           if (bdc_best(study, &x, &y) != BDC_OK) return 1;
           printf("f(%.2f) = %.2f\n", (double)x, (double)y);
           return 0;
       }

CONCEPTS

   A study holds a config and readings. A reading is a position, a probe and a result. A probe is what
   the instrument does there: it reads a point, the mean over a box, disk or line, or a slope. A goal is
   what you want to know. After a few well-spread readings, every step is the same:

     1. Fit a Gaussian process to the readings.
     2. Shortlist a few rival readings by a cheap rule.
     3. Draw functions from the process. Each has an answer, and an outcome for each rival.
     4. Take the rival whose outcomes have the greatest distance correlation with the answers.

       goal                         a function's answer               the cheap rule
       BDC_MINIMIZE, BDC_MAXIMIZE   its optimum, or where that is     expected improvement
       BDC_ESTIMATE                 its values on a mesh              the variance that a reading removes
       BDC_CONTOUR                  where it is above `level`         the same, where the side is in doubt
       BDC_CUSTOM                   what `question` says of it        none; as an estimate, if there are
                                                                      probes and 16 or more numbers

   The cheap rule does much of the work: it keeps only rivals within a factor of e of its favourite in a
   search by points, and within 8% in a survey, which at times leaves one. Distance correlation makes the
   final choice among them, squared, discounted for noise and divided by cost; bdc_get_rival shows it.
   Choosing readings for any computed property of a function is Bayesian algorithm execution (Neiswanger,
   Wang and Ermon, 2021), which uses mutual information in the place of distance correlation.

   A study's state is its seed and its readings, and the rest is a cache. So asking twice, cancelling,
   predicting, and saving and loading never change a run. Suggestions may change between releases.

RECIPES

   Irregular axes. Give a bdc_axis a `step`, a log or category `scale`, or equal bounds. `max_move`
     limits the distance from the last x told. A log axis's step is in its own units.
   Where to look. `allowed` sees each final, rounded point, hundreds of times a step. Or list the points
     as `candidates`; rows that are out of bounds or off the steps are never suggested.
   Failures. Tell NaN, or call bdc_tell_failed. The model of the good region ignores them. After a
     failure it is wary for ten readings, so it closes in slowly on an optimum at the region's edge. If
     a failure says nothing about its x, such as a lost message, do not tell it.
   Noise. It is learned. Set `noise` to BDC_NOISE_PRESENT to let the study repeat points, or to
     BDC_NOISE_NONE to have every reading believed. Otherwise one reading that its neighbours contradict
     is set aside. State it with `noise_deviation`, or for one reading with its probe's `noise`.
   Batches. Ask, call bdc_tell_pending, and ask again. Tell the results in any order.
   Runs without end. Set `forget`: the least useful reading for a fixed plant, the oldest for a drifting
     one. A forgotten point may be suggested again.
   When to stop. Stop when bdc_headroom is less than you care about. It is the highest bound, three
     deviations up, that the model puts anywhere, and the model can miss a narrow well.
   A measured limit. Tell a second study the limited quantity, start from a safe point, and have
     `allowed` compare its prediction plus a few deviations with the limit. This makes overstepping
     rare, and no more than that.
   Wide readings. List the `probes`, and use bdc_ask_probe and bdc_tell_probe. Set `edge` to what a probe
     sees past the bounds. Detail finer than about a thirtieth of the box is treated as noise on two axes,
     unless you raise `frequencies`; on more than three, only broad features are resolved.
   Your own question. Write a few numbers, of comparable scale, for each sampled function, or NaN where
     there is no answer. bdc_answer gives their mean and deviation over the samples that have one. That
     leaves out the error of the mesh itself: raise `mesh` for more. While choosing, the samples stray twice
     as far as the model's own, so that rare answers are among them.
   Plain regression. Tell the data, and call bdc_predict. With BDC_ESTIMATE, a named `kernel`, `lengths`,
     `signal_deviation`, `noise_deviation` and `zero_mean`, it is the textbook Gaussian process.
   The paper's procedure. Its mesh as `candidates`, BDC_PROCEDURE_PAPER, BDC_KERNEL_MATERN52,
     BDC_FIT_LEAVE_ONE_OUT, `one_length`, `no_warp`, and its `samples`, `exponent` and `rule`.

FIRMWARE AND THREADS

   Use BDC_FLOAT and a static buffer of BDC_BYTES. A study must not be moved or copied: save it instead.

   Asking is long, and so is whichever report (bdc_best, bdc_predict and the rest) first follows a change,
   since it fits the model; bdc_headroom, bdc_importance and bdc_answer are always long. These call `poll`
   often. Telling, saving and loading are short and do not poll, though a tell that forgets the least
   useful reading takes O(capacity^2). No call needs more than 1 KiB of stack, plus your callbacks'.

   In a main loop, do the urgent work in `poll`: feed the watchdog, and service what cannot wait. A
   cancelled call loses no reading, but an unfinished fit starts again, so do not slice an ask by cancelling.

   Under an RTOS, give the study to one task of low priority, which may be preempted anywhere. Other tasks
   send it results through a queue, or hold a mutex round every call. Never call it from an interrupt.
   Different studies share nothing, so a callback may use another study freely. On its own study it may
   call only what takes a const study; all else gives BDC_INVALID.

   To survive a power cut, save to two slots in turn, and at start-up load the one with the higher
   bdc_save_counter. With BDC_FLOAT, BDC_NO_SIMD and -ffp-contract=off, a study has the same bits on every
   processor, so a save from the field replays at a desk. Leave flush-to-zero off, and avoid the x87.

BUILD MACROS

   BDC_IMPLEMENTATION  compile the code in this file
   BDC_FLOAT           bdc_real is float; define it in every file, or linking fails
   BDC_STATIC          make every function private to this file
   BDC_ONLY_SEARCH     leave out probes, the goals other than searches, bdc_answer and bdc_draw
   BDC_NO_SIMD         portable C only; otherwise AVX2 with FMA, if the processor has them, or NEON
   BDC_USE_CBLAS       send large products, which are most of a Cholesky factorisation, to <cblas.h>

LIMITS

   256 axes, 20,000 readings, 10,000,000 candidates and 256 probes; bdc_check names the one that is passed.
   Memory and the time of a step grow with the square of the readings, and a refit with the cube. The
   hyperparameters are fitted to at most 192 of them. A search scores every candidate at every step. Wide
   probes need linear axes, and by default a few megabytes. A rational quadratic kernel is vectorised only
   at an alpha of 1. In float, the model takes every reading to have a noise of at least 0.1% of the signal.

THE SAVE FORMAT

   Version 1. Every number is little-endian, and reals are IEEE 754. A later version that adds to it
   keeps the first 20 bytes and the CRC where they are. A reader skips header bytes, and bytes between the
   readings and the CRC, that it does not know.

       bytes       what
       4           "BDC", 0x1A
       2, 2, 4     the version; the length of the header (48); the length of all, with the CRC
       8, 8, 8     the counter of changes; the seed; the number of readings forgotten
       4, 2        the number of readings; of axes
       1, 1, 4     w, the width of a real (4 or 8); the goal; flags, where 1 says that probes follow
       13 an axis  lower, upper and step as floats, and the scale
       a reading   its state and its probe's shape, a byte each; then reals of w bytes: x, y and noise,
                   and with flag 1, the probe's size, angle and cost
       4           the CRC-32, as in zlib, of all before it

THE SOURCE

   Search for a tag. Each section calls only those above it; [choosing] is the method itself.

   [declarations] [platform] [memory] [random] [vectors] [linear algebra] [kernels]
   [distance correlation] [space] [probes] [cosines] [readings] [targets] [model] [fitting] [updating]
   [sampling] [promise] [failures] [shortlist] [scouting] [answers] [choosing] [config] [layout] [study]
   [reports] [draws] [saving]
*/

/* ==== [declarations] ========================================================================== */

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

#if defined(BDC_IMPLEMENTATION) && !defined(BDCI_IMPLEMENTED)
#define BDCI_IMPLEMENTED

/* ==== [platform] ==============================================================================
 * The real type and its elementary functions. They are our own because every libm rounds in its
 * own way, and a run on a board must replay at a desk. Only the square root is exact everywhere. */

#include <float.h>
#include <math.h>
#include <string.h>

#define BDCI_R(x) ((bdc_real)(x))
#define BDCI_HALF BDCI_R(0.5)
#define BDCI_PI BDCI_R(3.14159265358979323846)
#define BDCI_LOG2_E BDCI_R(1.44269504088896340736)
#define BDCI_LN2_HIGH BDCI_R(0.693359375) /* few bits, so that whole multiples are exact */
#define BDCI_LN2_LOW BDCI_R(-2.12194440054690582768e-4)

#ifdef BDC_FLOAT
typedef uint32_t bdci_bits;
typedef int32_t bdci_whole;
enum { BDCI_MANTISSA = 23, BDCI_BIAS = 127, BDCI_EXP_TERMS = 8, BDCI_SIN_TERMS = 7, BDCI_LOG_TERMS = 5 };
#define BDCI_EPSILON FLT_EPSILON
#define BDCI_HUGE FLT_MAX
#define BDCI_TINY FLT_MIN
#define BDCI_EXP_LIMIT BDCI_R(87)
#define BDCI_JITTER BDCI_R(1e-6) /* near-duplicate points fail to factor at a tenth of this */
#define BDCI_PRECISION(if_float, if_double) if_float
#else
typedef uint64_t bdci_bits;
typedef int64_t bdci_whole;
enum { BDCI_MANTISSA = 52, BDCI_BIAS = 1023, BDCI_EXP_TERMS = 13, BDCI_SIN_TERMS = 11, BDCI_LOG_TERMS = 10 };
#define BDCI_EPSILON DBL_EPSILON
#define BDCI_HUGE DBL_MAX
#define BDCI_TINY DBL_MIN
#define BDCI_EXP_LIMIT BDCI_R(708)
#define BDCI_JITTER 1e-12
#define BDCI_PRECISION(if_float, if_double) if_double
#endif

/* Before a small function with many callers, of which -Os would otherwise make many copies. */
#if defined(__GNUC__) && defined(__OPTIMIZE_SIZE__)
#define BDCI_ONE_COPY __attribute__((noinline))
#else
#define BDCI_ONE_COPY
#endif

/* Before a short loop of fixed length, which is then unrolled even at -Os. */
#if defined(__clang__)
#define BDCI_UNROLL _Pragma("unroll")
#elif defined(__GNUC__) && __GNUC__ >= 8
#define BDCI_UNROLL _Pragma("GCC unroll 16")
#else
#define BDCI_UNROLL
#endif

/* A constant, so that the compiler drops the branches that a search by points cannot take. */
#ifdef BDC_ONLY_SEARCH
#define BDCI_SURVEYS 0
#else
#define BDCI_SURVEYS 1
#endif

/* For sums over very many rows: double, unless that would have to be emulated. */
#if defined(BDC_FLOAT) && ((defined(__arm__) && !(defined(__ARM_FP) && (__ARM_FP & 8))) || \
                           (defined(__riscv) && !(defined(__riscv_flen) && __riscv_flen >= 64)))
typedef float bdci_total;
#define BDCI_TOTAL_EPSILON FLT_EPSILON
#else
typedef double bdci_total;
#define BDCI_TOTAL_EPSILON DBL_EPSILON
#endif

/* clang-format off */
/* 1 / k! */
static const bdc_real bdci_exp_series[] = {
    1, 1, BDCI_R(1. / 2), BDCI_R(1. / 6), BDCI_R(1. / 24), BDCI_R(1. / 120), BDCI_R(1. / 720), BDCI_R(1. / 5040),
    BDCI_R(1. / 40320), BDCI_R(1. / 362880), BDCI_R(1. / 3628800), BDCI_R(1. / 39916800), BDCI_R(1. / 479001600)};
/* 1 / (2k + 1) */
static const bdc_real bdci_log_series[] = {
    1, BDCI_R(1. / 3), BDCI_R(1. / 5), BDCI_R(1. / 7), BDCI_R(1. / 9), BDCI_R(1. / 11), BDCI_R(1. / 13),
    BDCI_R(1. / 15), BDCI_R(1. / 17), BDCI_R(1. / 19)};
/* clang-format on */

typedef union {
    bdc_real real;
    bdci_bits bits;
} bdci_pun;

static bdci_bits bdci_to_bits(bdc_real x) {
    bdci_pun both = {x};
    return both.bits;
}

static bdc_real bdci_from_bits(bdci_bits bits) {
    bdci_pun both;
    both.bits = bits;
    return both.real;
}

/* On the bits, and through a volatile, so that -ffast-math cannot assume the answer. */
static int bdci_finite(bdc_real x) {
    volatile bdci_bits bits = bdci_to_bits(x);
    return (bits >> BDCI_MANTISSA & (2 * BDCI_BIAS + 1)) != 2 * BDCI_BIAS + 1;
}

static int bdci_all_finite(const bdc_real *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!bdci_finite(values[i])) return 0;
    return 1;
}

static bdc_real bdci_nan(void) {
    volatile bdci_bits bits = ~(bdci_bits)0 >> 1;
    return bdci_from_bits(bits);
}

static bdc_real bdci_abs(bdc_real x) { return bdci_from_bits(bdci_to_bits(x) & ~(bdci_bits)0 >> 1); }
static bdc_real bdci_min(bdc_real a, bdc_real b) { return a < b ? a : b; }
static bdc_real bdci_max(bdc_real a, bdc_real b) { return a > b ? a : b; }
BDCI_ONE_COPY static bdc_real bdci_clamp(bdc_real x, bdc_real low, bdc_real high) {
    return bdci_min(bdci_max(x, low), high);
}
static bdc_real bdci_square(bdc_real x) { return x * x; }
static int bdci_fewer(int a, int b) { return a < b ? a : b; }
static int bdci_more(int a, int b) { return a > b ? a : b; }

/* The root of x, or 0 if rounding has made x negative. */
BDCI_ONE_COPY static bdc_real bdci_sqrt(bdc_real x) {
    if (!(x > 0)) return 0;
#if defined(BDC_FLOAT) && defined(__GNUC__) && defined(__arm__) && defined(__ARM_FP)
    __asm__("vsqrt.f32 %0, %1" : "=t"(x) : "t"(x)); /* libm's would link errno, and RAM for it */
    return x;
#else
    return BDCI_PRECISION(sqrtf, sqrt)(x);
#endif
}

static bdc_real bdci_nearest(bdc_real x) {
    if (!(bdci_abs(x) < 1 / BDCI_EPSILON)) return x;
    return (bdc_real)(bdci_whole)(x < 0 ? x - BDCI_HALF : x + BDCI_HALF);
}

static bdc_real bdci_floor(bdc_real x) {
    bdc_real nearest = bdci_nearest(x);
    return nearest > x ? nearest - 1 : nearest;
}

static bdc_real bdci_polynomial(const bdc_real *coefficients, int count, bdc_real x) {
    bdc_real sum = coefficients[--count];
    while (count > 0) sum = sum * x + coefficients[--count];
    return sum;
}

/* e^x = 2^k e^r, with |r| <= ln(2) / 2. It never overflows. */
static bdc_real bdci_exp(bdc_real x) {
    if (!(x > -BDCI_EXP_LIMIT)) return 0;
    x = bdci_min(x, BDCI_EXP_LIMIT);
    int biased = (int)(x * BDCI_LOG2_E + ((bdc_real)BDCI_BIAS + BDCI_HALF));
    bdc_real k = (bdc_real)(biased - BDCI_BIAS), r = x - k * BDCI_LN2_HIGH - k * BDCI_LN2_LOW;
    bdc_real sum = bdci_exp_series[BDCI_EXP_TERMS - 1];
    BDCI_UNROLL for (int term = BDCI_EXP_TERMS - 2; term >= 0; term--) sum = sum * r + bdci_exp_series[term];
    return sum * bdci_from_bits((bdci_bits)biased << BDCI_MANTISSA);
}

/* ln x = k ln 2 + 2 atanh((m - 1) / (m + 1)), with m near 1. It is finite for every x. */
static bdc_real bdci_log(bdc_real x) {
    x = bdci_clamp(x, BDCI_TINY, BDCI_HUGE / 2);
    bdci_bits power = bdci_to_bits(x * BDCI_R(1.41421356)) >> BDCI_MANTISSA;
    bdc_real m = bdci_from_bits(bdci_to_bits(x) - ((power - BDCI_BIAS) << BDCI_MANTISSA));
    bdc_real k = (bdc_real)((int)power - BDCI_BIAS), s = (m - 1) / (m + 1);
    return k * BDCI_LN2_HIGH + (k * BDCI_LN2_LOW + 2 * s * bdci_polynomial(bdci_log_series, BDCI_LOG_TERMS, s * s));
}

static bdc_real bdci_power(bdc_real x, bdc_real exponent) { return x > 0 ? bdci_exp(exponent * bdci_log(x)) : 0; }

#ifndef BDC_ONLY_SEARCH
/* clang-format off */
/* 1 / (2k + 1)! */
static const bdc_real bdci_sin_series[] = {
    1, BDCI_R(1. / 6), BDCI_R(1. / 120), BDCI_R(1. / 5040), BDCI_R(1. / 362880), BDCI_R(1. / 39916800),
    BDCI_R(1. / 6227020800.), BDCI_R(1. / 1307674368000.), BDCI_R(1. / 355687428096000.),
    BDCI_R(1. / 121645100408832000.), BDCI_R(1. / 51090942171709440000.)};
/* clang-format on */

/* Angles are in turns, which need no careful reduction: this is sin(2 pi turns). */
static bdc_real bdci_sin(bdc_real turns) {
    bdc_real t = turns - bdci_nearest(turns);
    bdc_real x = 2 * BDCI_PI * bdci_max(bdci_min(t, BDCI_HALF - t), -BDCI_HALF - t);
    return x * bdci_polynomial(bdci_sin_series, BDCI_SIN_TERMS, -x * x);
}
#endif

/* ==== [memory] ================================================================================
 * Carving the caller's buffer, and asking the caller whether to go on. */

#ifndef BDCI_GAP /* tests define these two, to keep poisoned gaps between arrays */
#define BDCI_GAP 0
#define BDCI_CARVED(pointer, bytes) ((void)0)
#endif
enum { BDCI_ALIGNMENT = 32 }; /* one AVX register */

/* With no base, an arena only measures. A peak of SIZE_MAX means that the size overflowed. */
typedef struct {
    unsigned char *base;
    size_t used, peak;
} bdci_arena;

static bdci_arena bdci_open_arena(void *memory) {
    bdci_arena arena = {(unsigned char *)memory, 0, 0};
    if (memory) arena.base += (BDCI_ALIGNMENT - (uintptr_t)memory % BDCI_ALIGNMENT) % BDCI_ALIGNMENT;
    return arena;
}

/* The bytes that a buffer of any alignment needs, or 0 if there is no such number. */
static size_t bdci_arena_size(const bdci_arena *arena) {
    return arena->peak == SIZE_MAX ? 0 : arena->peak + BDCI_ALIGNMENT - 1;
}

static void *bdci_carve(bdci_arena *arena, size_t rows, size_t columns, size_t size) {
    const size_t most = SIZE_MAX / 2;
    size_t alignment = columns % 8 == 0 ? BDCI_ALIGNMENT : 8;
    size_t start = (arena->used + BDCI_GAP + alignment - 1) / alignment * alignment;
    if (rows == 0 || columns == 0) return NULL;
    if (start > most || rows > (most - start) / size / columns) arena->peak = SIZE_MAX;
    if (arena->peak == SIZE_MAX) return NULL;
    arena->used = start + rows * columns * size;
    if (arena->used > arena->peak) arena->peak = arena->used;
    if (!arena->base) return NULL;
    BDCI_CARVED(arena->base + start, rows * columns * size);
    return arena->base + start;
}
#define BDCI_CARVE(arena, type, count) ((type *)bdci_carve(arena, (size_t)(count), 1, sizeof(type)))

static bdc_real *bdci_carve_reals(bdci_arena *arena, int rows, int columns) {
    return (bdc_real *)bdci_carve(arena, (size_t)rows, (size_t)columns, sizeof(bdc_real));
}

/* The offset of a row, which can be too large for an int. */
static size_t bdci_at(int row, int width) { return (size_t)row * (size_t)width; }

static void bdci_zero(bdc_real *values, size_t count) { memset(values, 0, count * sizeof *values); }
static void bdci_copy(bdc_real *to, const bdc_real *from, int count) { memmove(to, from, (size_t)count * sizeof *to); }

/* Once cancelled, loops end early and leave rubbish, which their callers must not keep. */
typedef struct {
    int (*poll)(void *user);
    void *user;
    int cancelled;
} bdci_watch;

static int bdci_working(bdci_watch *watch) {
    if (watch->poll && !watch->cancelled) watch->cancelled = watch->poll(watch->user) != 0;
    return !watch->cancelled;
}

/* ==== [random] ================================================================================
 * SplitMix64 (Steele, Lea and Flood, 2014). A stream is named by numbers, so none is ever saved.
 * Never draw twice in one expression: compilers differ on the order. */

typedef struct {
    uint64_t state;
} bdci_random;

static uint64_t bdci_next(bdci_random *random) {
    uint64_t z = random->state += UINT64_C(0x9E3779B97F4A7C15);
    z = (z ^ z >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    z = (z ^ z >> 27) * UINT64_C(0x94D049BB133111EB);
    return z ^ z >> 31;
}

static bdci_random bdci_stream(uint64_t seed, uint64_t name) {
    bdci_random random = {seed};
    random.state = bdci_next(&random) ^ name;
    random.state = bdci_next(&random);
    return random;
}

/* Strictly between 0 and 1. */
static bdc_real bdci_uniform(bdci_random *random) {
    return ((bdc_real)(bdci_whole)(bdci_next(random) >> (64 - BDCI_MANTISSA)) + BDCI_HALF) * BDCI_EPSILON;
}

static int bdci_below(bdci_random *random, int count) {
    return (int)((bdci_next(random) >> 32) * (uint64_t)count >> 32);
}

#ifndef BDC_ONLY_SEARCH
/* Box and Muller's transform. */
static bdc_real bdci_normal(bdci_random *random) {
    bdc_real radius = bdci_sqrt(-2 * bdci_log(bdci_uniform(random)));
    return radius * bdci_sin(bdci_uniform(random));
}
#endif

/* Four uniforms summed, with mean 0 and variance 1: ten times cheaper, where the tails do not matter. */
static bdc_real bdci_nearly_normal(bdci_random *random) {
    uint64_t bits = bdci_next(random);
    uint32_t a = (uint32_t)bits, b = (uint32_t)(bits >> 32);
    int32_t sum = (int32_t)((a & 0xFFFF) + (a >> 16) + (b & 0xFFFF) + (b >> 16));
    return (bdc_real)(sum - 2 * 0xFFFF) * BDCI_R(1.7320508075688772 / 65536);
}

/* ==== [vectors] ===============================================================================
 * Hot loops work on panels: arrays of rows of eight numbers, one lane for each of eight problems.
 * Each loop has a plain form, which defines it, and a wide form for AVX2 and NEON. */

enum { BDCI_LANES = 8, BDCI_SQUARE = 64 }; /* a square is eight rows of a panel */

static int bdci_blocks(int rows) { return (rows + BDCI_LANES - 1) / BDCI_LANES; }
static int bdci_padded(int rows) { return bdci_blocks(rows) * BDCI_LANES; }
static size_t bdci_row(int row) { return bdci_at(row, BDCI_LANES); }
/* Runs a statement for each lane l. Unrolled, an array of eight stays in registers. */
#define BDCI_EACH_LANE BDCI_UNROLL for (int l = 0; l < BDCI_LANES; l++)

#if defined(BDC_NO_SIMD) || defined(__TINYC__) || defined(_WIN32) || !(defined(__clang__) || __GNUC__ >= 8)
/* Plain loops only. Windows is here because MinGW does not align its stack for AVX. */
#elif defined(__x86_64__)
#include <immintrin.h>
#define BDCI_WIDE static __attribute__((target("avx2,fma")))
#define BDCI_HAS_WIDE() (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
#define BDCI_OP(name) BDCI_PRECISION(_mm256_##name##_ps, _mm256_##name##_pd)
typedef BDCI_PRECISION(__m256, __m256d) bdci_register;
#define BDCI_LOAD BDCI_OP(loadu)
#define BDCI_STORE BDCI_OP(storeu)
#define BDCI_SPLAT BDCI_OP(set1)
#define BDCI_MIN BDCI_OP(min)
#define BDCI_MAX BDCI_OP(max)
#define BDCI_SQRT BDCI_OP(sqrt)
#define BDCI_FMA BDCI_OP(fmadd)
#define BDCI_ROUND(a) BDCI_OP(round)(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)
#define BDCI_SHIFT(a) (bdci_register) BDCI_PRECISION(_mm256_slli_epi32, _mm256_slli_epi64)((__m256i)(a), BDCI_MANTISSA)
#elif defined(__aarch64__) && defined(__ARM_NEON)
#include <arm_neon.h>
#define BDCI_WIDE static
#define BDCI_HAS_WIDE() 1
#define BDCI_OP(name) BDCI_PRECISION(name##_f32, name##_f64)
typedef BDCI_PRECISION(float32x4_t, float64x2_t) bdci_register;
#define BDCI_LOAD BDCI_OP(vld1q)
#define BDCI_STORE BDCI_OP(vst1q)
#define BDCI_SPLAT BDCI_OP(vdupq_n)
#define BDCI_MIN BDCI_OP(vminq)
#define BDCI_MAX BDCI_OP(vmaxq)
#define BDCI_SQRT BDCI_OP(vsqrtq)
#define BDCI_FMA(a, b, c) BDCI_OP(vfmaq)(c, a, b)
#define BDCI_ROUND BDCI_OP(vrndnq)
#define BDCI_SHIFT(a) (bdci_register) BDCI_PRECISION(vshlq_n_u32((uint32x4_t)(a), 23), vshlq_n_u64((uint64x2_t)(a), 52))
#endif

/* A view of a matrix of `rows` by `depth`, whose entry (i, k) is a[i * row_step + k * step]. */
typedef struct {
    const bdc_real *a;
    int rows, depth, row_step, step;
} bdci_matrix;

/* What the kernel knows of one axis. With t = weight * min(difference^2, cap), r^2 is the sum of t. */
typedef struct {
    bdc_real weight; /* 1 / length^2 */
    bdc_real cap;    /* huge, except that all categories are equally far apart */
    bdc_real tilt;   /* its share in the bowl */
} bdci_metric;

/* k = (1 + linear z + quadratic z^2) e^-z + additive * sum of 1 / (1 + sharpness t)
 *     + bowl * (1/2 + sum of tilt x x')^2,   where z = sqrt(twice_nu r^2). */
typedef struct {
    bdci_metric *metric;
    int dim;
    bdc_real twice_nu, linear, quadratic; /* a Matern kernel */
    bdc_real alpha;                       /* if not 0, the rational quadratic stands in for it */
    bdc_real additive, sharpness, bowl;   /* all 0, or none */
} bdci_kernel;

/* What a fit needs beside k: -2 dk/d(r^2), and the other two terms. Each is a square. */
typedef struct {
    bdc_real *slope, *additive, *bowl;
} bdci_parts;

#ifdef BDCI_WIDE
/* Returns from a plain loop by way of its wide form, where the processor has one. */
#define BDCI_TRY_WIDE(call) \
    do { \
        if (BDCI_HAS_WIDE()) { \
            call; \
            return; \
        } \
    } while (0)

enum { BDCI_WIDTH = sizeof(bdci_register) / sizeof(bdc_real), BDCI_PARTS = BDCI_LANES / BDCI_WIDTH };
/* Runs a statement for each register p of a row, whose first lane is l. */
#define BDCI_EACH_PART BDCI_UNROLL for (int p = 0, l = 0; l < BDCI_LANES; p++, l += BDCI_WIDTH)
#define BDCI_INLINE BDCI_WIDE inline __attribute__((always_inline))

BDCI_INLINE bdci_register bdci_wide_polynomial(const bdc_real *coefficients, int count, bdci_register x) {
    bdci_register sum = BDCI_SPLAT(coefficients[count - 1]);
    BDCI_UNROLL for (int k = count - 2; k >= 0; k--) sum = BDCI_FMA(sum, x, BDCI_SPLAT(coefficients[k]));
    return sum;
}

/* e^-z for z >= 0. It stops far below rounding error, so that no later product is subnormal and slow. */
BDCI_INLINE bdci_register bdci_wide_decay(bdci_register z) {
    bdci_register x = -BDCI_MIN(z, BDCI_SPLAT(BDCI_PRECISION(30, 60))), k = BDCI_ROUND(x * BDCI_SPLAT(BDCI_LOG2_E));
    bdci_register r = BDCI_FMA(k, BDCI_SPLAT(-BDCI_LN2_LOW), BDCI_FMA(k, BDCI_SPLAT(-BDCI_LN2_HIGH), x));
    bdci_register biased = k + BDCI_SPLAT(1 / BDCI_EPSILON + (bdc_real)BDCI_BIAS); /* k + bias, in the lowest bits */
    return bdci_wide_polynomial(bdci_exp_series, BDCI_EXP_TERMS, r) * BDCI_SHIFT(biased);
}

BDCI_INLINE void bdci_wide_tile(bdc_real *out, bdc_real sign, const bdci_matrix *m, const bdc_real *a, int rows,
                                const bdc_real *panel) {
    bdci_register sum[4][BDCI_PARTS];
    const ptrdiff_t row_step = m->row_step, step = m->step;
    BDCI_UNROLL for (int i = 0; i < rows; i++) BDCI_EACH_PART sum[i][p] = BDCI_SPLAT(0);
    for (ptrdiff_t k = 0; k < m->depth; k++) {
        BDCI_UNROLL for (int i = 0; i < rows; i++) {
            bdci_register factor = BDCI_SPLAT(a[i * row_step + k * step]);
            BDCI_EACH_PART sum[i][p] = BDCI_FMA(factor, BDCI_LOAD(panel + k * BDCI_LANES + l), sum[i][p]);
        }
    }
    BDCI_UNROLL for (int i = 0; i < rows; i++, out += BDCI_LANES)
        BDCI_EACH_PART BDCI_STORE(out + l, BDCI_FMA(BDCI_SPLAT(sign), sum[i][p], BDCI_LOAD(out + l)));
}

BDCI_WIDE void bdci_wide_accumulate(bdc_real *out, bdc_real sign, const bdci_matrix *m, const bdc_real *panel) {
    int i = 0;
    for (; i + 4 <= m->rows; i += 4)
        bdci_wide_tile(out + bdci_row(i), sign, m, m->a + bdci_at(i, m->row_step), 4, panel);
    for (; i < m->rows; i++) bdci_wide_tile(out + bdci_row(i), sign, m, m->a + bdci_at(i, m->row_step), 1, panel);
}

BDCI_WIDE void bdci_wide_substitute(const bdc_real *a, int row_step, int step, bdc_real *x, int x_step) {
    BDCI_EACH_PART {
        bdci_register known[BDCI_LANES];
        BDCI_UNROLL for (int i = 0; i < BDCI_LANES; i++) {
            bdci_register rest = BDCI_LOAD(x + i * x_step + l);
            BDCI_UNROLL for (int k = 0; k < i; k++) rest =
                BDCI_FMA(-BDCI_SPLAT(a[i * row_step + k * step]), known[k], rest);
            known[i] = rest * BDCI_SPLAT(a[i * (row_step + step)]);
            BDCI_STORE(x + i * x_step + l, known[i]);
        }
    }
}

BDCI_WIDE void bdci_wide_lane_dots(const bdc_real *a, const bdc_real *b, int rows, bdc_real *out) {
    bdci_register sum[BDCI_PARTS];
    BDCI_EACH_PART sum[p] = BDCI_SPLAT(0);
    for (int i = 0; i < rows; i++, a += BDCI_LANES, b += BDCI_LANES)
        BDCI_EACH_PART sum[p] = BDCI_FMA(BDCI_LOAD(a + l), BDCI_LOAD(b + l), sum[p]);
    BDCI_EACH_PART BDCI_STORE(out + l, sum[p]);
}

/* Any Matern kernel, or the rational quadratic with an alpha of 1. */
BDCI_WIDE void bdci_wide_kernel(const bdci_kernel *kernel, const bdc_real *points, int rows, const bdc_real *lanes,
                                bdc_real *out, const bdci_parts *parts) {
    const bdci_kernel k = *kernel;
    const bdci_register one = BDCI_SPLAT(1), sharpness = BDCI_SPLAT(k.sharpness);
    for (int i = 0; i < rows; i++, points += k.dim) {
        bdci_register r2[BDCI_PARTS], alone[BDCI_PARTS], along[BDCI_PARTS];
        BDCI_EACH_PART r2[p] = alone[p] = BDCI_SPLAT(0), along[p] = BDCI_SPLAT(BDCI_HALF);
        for (int j = 0; j < k.dim; j++) {
            BDCI_EACH_PART {
                bdci_register x = BDCI_LOAD(lanes + bdci_row(j) + l), gap = x - BDCI_SPLAT(points[j]);
                bdci_register t = BDCI_MIN(gap * gap, BDCI_SPLAT(k.metric[j].cap)) * BDCI_SPLAT(k.metric[j].weight);
                r2[p] += t;
                if (k.additive == 0) continue;
                alone[p] += one / BDCI_FMA(sharpness, t, one);
                along[p] = BDCI_FMA(x, BDCI_SPLAT(k.metric[j].tilt * points[j]), along[p]);
            }
        }
        BDCI_EACH_PART {
            bdci_register z = BDCI_SQRT(r2[p] * BDCI_SPLAT(k.twice_nu)), decay = bdci_wide_decay(z);
            bdci_register rise = BDCI_FMA(BDCI_FMA(BDCI_SPLAT(k.quadratic), z, BDCI_SPLAT(k.linear)), z, one);
            bdci_register additive = alone[p] * BDCI_SPLAT(k.additive), bowl = along[p] * along[p] * BDCI_SPLAT(k.bowl);
            if (k.alpha > 0) rise = one, decay = one / BDCI_FMA(r2[p], BDCI_SPLAT(BDCI_HALF), one);
            BDCI_STORE(out + bdci_row(i) + l, BDCI_FMA(rise, decay, additive + bowl));
            if (!parts) continue;
            bdci_register fall = BDCI_FMA(BDCI_SPLAT(k.quadratic), z, BDCI_SPLAT(k.linear - 2 * k.quadratic)) +
                                 BDCI_SPLAT(1 - k.linear) / BDCI_MAX(z, BDCI_SPLAT(BDCI_EPSILON));
            fall *= BDCI_SPLAT(k.twice_nu);
            if (k.alpha > 0) fall = decay;
            BDCI_STORE(parts->slope + bdci_row(i) + l, fall * decay);
            BDCI_STORE(parts->additive + bdci_row(i) + l, additive);
            BDCI_STORE(parts->bowl + bdci_row(i) + l, bowl);
        }
    }
}

BDCI_WIDE void bdci_wide_distances(const bdc_real *panels, int dim, const bdc_real *point, int blocks, bdc_real *out) {
    for (int b = 0; b < blocks; b++, out += BDCI_LANES) {
        bdci_register sum[BDCI_PARTS];
        BDCI_EACH_PART sum[p] = BDCI_SPLAT(0);
        for (int j = 0; j < dim; j++, panels += BDCI_LANES) {
            BDCI_EACH_PART {
                bdci_register gap = BDCI_LOAD(panels + l) - BDCI_SPLAT(point[bdci_row(j)]);
                sum[p] = dim == 1 ? BDCI_MAX(gap, -gap) : BDCI_FMA(gap, gap, sum[p]);
            }
        }
        BDCI_EACH_PART BDCI_STORE(out + l, dim == 1 ? sum[p] : BDCI_SQRT(sum[p]));
    }
}

BDCI_WIDE void bdci_wide_tally(const bdc_real *a, const bdc_real *b, int blocks, bdc_real *sums, bdc_real *totals) {
    bdci_register total[3] = {BDCI_SPLAT(0), BDCI_SPLAT(0), BDCI_SPLAT(0)};
    for (int i = 0; i < blocks * BDCI_LANES; i += BDCI_WIDTH) {
        bdci_register distance = BDCI_LOAD(b + i);
        BDCI_STORE(sums + i, BDCI_LOAD(sums + i) + distance);
        total[0] += distance;
        total[1] += distance * distance;
        total[2] += distance * BDCI_LOAD(a + i);
    }
    BDCI_UNROLL for (int k = 0; k < 3; k++) {
        bdc_real sum = total[k][0];
        BDCI_UNROLL for (int l = 1; l < BDCI_WIDTH; l++) sum += total[k][l];
        totals[k] = sum;
    }
}

#ifndef BDC_ONLY_SEARCH
BDCI_WIDE void bdci_wide_sines(bdc_real *turns, int rows) {
    const bdci_register half = BDCI_SPLAT(BDCI_HALF);
    for (int i = 0; i < rows * BDCI_LANES; i += BDCI_WIDTH) {
        bdci_register angle = BDCI_LOAD(turns + i), t = angle - BDCI_ROUND(angle);
        bdci_register x = BDCI_MAX(BDCI_MIN(t, half - t), -half - t) * BDCI_SPLAT(2 * BDCI_PI);
        BDCI_STORE(turns + i, x * bdci_wide_polynomial(bdci_sin_series, BDCI_SIN_TERMS, -x * x));
    }
}
#endif
#else
#define BDCI_TRY_WIDE(call) ((void)0)
#endif /* BDCI_WIDE */

/* out += sign * M * panel */
static void bdci_accumulate(bdc_real *out, bdc_real sign, const bdci_matrix *m, const bdc_real *panel) {
    BDCI_TRY_WIDE(bdci_wide_accumulate(out, sign, m, panel));
    const size_t step = (size_t)m->step;
    for (int i = 0; i < m->rows; i++, out += BDCI_LANES) {
        const bdc_real *a = m->a + bdci_at(i, m->row_step), *end = panel + bdci_row(m->depth);
        bdc_real sum[BDCI_LANES];
        size_t at = 0;
        BDCI_EACH_LANE sum[l] = 0;
        for (const bdc_real *row = panel; row != end; row += BDCI_LANES, at += step)
            BDCI_EACH_LANE sum[l] += a[at] * row[l];
        BDCI_EACH_LANE out[l] += sign * sum[l];
    }
}

/* Solves an 8 x 8 lower triangle, whose diagonal holds reciprocals, for the rows x + i * x_step. */
static void bdci_substitute(const bdc_real *a, int row_step, int step, bdc_real *x, int x_step) {
    BDCI_TRY_WIDE(bdci_wide_substitute(a, row_step, step, x, x_step));
    for (int i = 0; i < BDCI_LANES; i++) {
        const bdc_real *entry = a + i * row_step;
        bdc_real rest[BDCI_LANES], *row = x + i * x_step;
        BDCI_EACH_LANE rest[l] = row[l];
        for (const bdc_real *known = x; known != row; known += x_step, entry += step)
            BDCI_EACH_LANE rest[l] -= *entry * known[l];
        const bdc_real reciprocal = *entry;
        BDCI_EACH_LANE row[l] = rest[l] * reciprocal;
    }
}

/* The dot product of two panels, in each lane. */
static void bdci_lane_dots(const bdc_real *a, const bdc_real *b, int rows, bdc_real *out) {
    BDCI_TRY_WIDE(bdci_wide_lane_dots(a, b, rows, out));
    bdc_real sum[BDCI_LANES];
    BDCI_EACH_LANE sum[l] = 0;
    for (int i = 0; i < rows; i++, a += BDCI_LANES, b += BDCI_LANES) BDCI_EACH_LANE sum[l] += a[l] * b[l];
    BDCI_EACH_LANE out[l] = sum[l];
}

/* The distances from a point, whose values are one row apart, to the lanes of `blocks` panels of dim rows. */
static void bdci_distances(const bdc_real *panels, int dim, const bdc_real *point, int blocks, bdc_real *out) {
    BDCI_TRY_WIDE(bdci_wide_distances(panels, dim, point, blocks, out));
    for (int b = 0; b < blocks; b++, panels += bdci_row(dim)) {
        for (size_t l = 0; dim == 1 && l < BDCI_LANES; l++) *out++ = bdci_abs(panels[l] - point[0]);
        for (size_t l = 0; dim > 1 && l < BDCI_LANES; l++) {
            bdc_real sum = 0;
            for (size_t j = 0; j < bdci_row(dim); j += BDCI_LANES) sum += bdci_square(panels[j + l] - point[j]);
            *out++ = bdci_sqrt(sum);
        }
    }
}

/* Adds b to `sums`, and sets `totals` to the sums of b, of b^2 and of a b. */
static void bdci_tally(const bdc_real *a, const bdc_real *b, int blocks, bdc_real *sums, bdc_real *totals) {
    BDCI_TRY_WIDE(bdci_wide_tally(a, b, blocks, sums, totals));
    bdc_real plain = 0, squares = 0, products = 0;
    for (int i = 0; i < blocks * BDCI_LANES; i++) {
        sums[i] += b[i];
        plain += b[i], squares += b[i] * b[i], products += a[i] * b[i];
    }
    totals[0] = plain, totals[1] = squares, totals[2] = products;
}

#ifndef BDC_ONLY_SEARCH
static void bdci_sines(bdc_real *turns, int rows) {
    BDCI_TRY_WIDE(bdci_wide_sines(turns, rows));
    for (int i = 0; i < rows * BDCI_LANES; i++) turns[i] = bdci_sin(turns[i]);
}
#endif

/* ==== [linear algebra] ========================================================================
 * A Cholesky factor L is kept in blocks of eight rows. Block b is a panel of 8 (b + 1) rows, with
 * L(8 b + l, k) in row k and lane l, and reciprocals on the diagonal. So a block begins life as the
 * covariances of eight points with all before them, and is finished by the solve that also predicts.
 * A factor grown block by block has the same bits as a fresh one. */

#ifdef BDC_USE_CBLAS
#include <cblas.h>
#endif

static bdci_matrix bdci_rows_of(const bdc_real *a, int rows, int depth, int row_step) {
    bdci_matrix m = {a, rows, depth, row_step, 1};
    return m;
}

static bdci_matrix bdci_lanes_of(const bdc_real *panel, int rows) {
    bdci_matrix m = {panel, BDCI_LANES, rows, 1, BDCI_LANES};
    return m;
}

/* out += sign * M * panel */
static void bdci_multiply(bdc_real *out, bdc_real sign, bdci_matrix m, const bdc_real *panel) {
#ifdef BDC_USE_CBLAS
    if (m.rows >= BDCI_LANES && bdci_at(m.rows, m.depth) >= 1024) { /* below this, the call costs too much */
        BDCI_PRECISION(cblas_sgemm, cblas_dgemm)
        (CblasRowMajor, m.step == 1 ? CblasNoTrans : CblasTrans, CblasNoTrans, m.rows, BDCI_LANES, m.depth, sign, m.a,
         m.step == 1 ? m.row_step : m.step, panel, BDCI_LANES, 1, out, BDCI_LANES);
        return;
    }
#endif
    if (m.depth > 0) bdci_accumulate(out, sign, &m, panel);
}

static size_t bdci_square_at(int block) { return bdci_at(block, BDCI_SQUARE); }
static size_t bdci_block_at(int block) { return bdci_at(block, block + 1) / 2 * BDCI_SQUARE; }
static size_t bdci_entry_at(int row, int column) {
    return bdci_block_at(row / BDCI_LANES) + bdci_row(column) + (size_t)(row % BDCI_LANES);
}

static bdc_real *bdci_carve_factor(bdci_arena *arena, int rows) {
    return bdci_carve_reals(arena, bdci_blocks(rows), (bdci_blocks(rows) + 1) * (BDCI_SQUARE / 2));
}

/* Solves L x = panel in place, for a panel that is 0 in the squares before `first`. */
static void bdci_solve_lower(const bdc_real *factor, int first, int blocks, bdc_real *panel) {
    for (int b = first; b < blocks; b++) {
        const bdc_real *block = factor + bdci_block_at(b);
        bdc_real *x = panel + bdci_square_at(b);
        bdci_multiply(x, -1, bdci_lanes_of(block + bdci_square_at(first), (b - first) * BDCI_LANES),
                      panel + bdci_square_at(first));
        bdci_substitute(block + bdci_square_at(b), 1, BDCI_LANES, x, BDCI_LANES);
    }
}

/* Solves L' x = panel in place, for the squares from `first` on. */
static void bdci_solve_upper(const bdc_real *factor, int first, int blocks, bdc_real *panel) {
    for (int b = blocks - 1; b >= first; b--) {
        const bdc_real *block = factor + bdci_block_at(b);
        bdc_real *x = panel + bdci_square_at(b);
        bdci_substitute(block + bdci_square_at(b + 1) - 1, -BDCI_LANES, -1, x + BDCI_SQUARE - BDCI_LANES, -BDCI_LANES);
        bdci_multiply(panel + bdci_square_at(first), -1,
                      bdci_rows_of(block + bdci_square_at(first), (b - first) * BDCI_LANES, BDCI_LANES, BDCI_LANES), x);
    }
}

/* Turns block b of a symmetric matrix of `rows` rows into block b of its factor, padded with the
 * identity. A row whose pivot is not above `least` adds nothing to those before it but rounding
 * error: it gets a reciprocal of 0, which drops it from every solve. */
static void bdci_factor_block(bdc_real *factor, int b, int rows, bdc_real least) {
    bdc_real *block = factor + bdci_block_at(b), *square = block + bdci_square_at(b);
    int used = bdci_fewer(rows - b * BDCI_LANES, BDCI_LANES);
    for (int l = used; l < BDCI_LANES; l++)
        for (int k = 0; k < (b + 1) * BDCI_LANES; k++) block[bdci_row(k) + (size_t)l] = 0;
    bdci_solve_lower(factor, 0, b, block);
    bdci_multiply(square, -1, bdci_lanes_of(block, b * BDCI_LANES), block);
    for (int k = 0; k < BDCI_LANES; k++) {
        bdc_real *column = square + bdci_row(k), done[BDCI_LANES];
        bdc_real reciprocal = k >= used ? 1 : column[k] > least ? 1 / bdci_sqrt(column[k]) : 0;
        for (int l = 0; l < BDCI_LANES; l++) done[l] = column[l] * reciprocal;
        for (int j = k + 1; j < used; j++)
            for (int l = 0; l < BDCI_LANES; l++) square[j * BDCI_LANES + l] -= done[j] * done[l];
        for (int l = 0; l < BDCI_LANES; l++) column[l] = l > k ? done[l] : 0;
        column[k] = reciprocal;
    }
}

static void bdci_factor(bdc_real *factor, int rows, bdc_real least, bdci_watch *watch) {
    for (int b = 0; b < bdci_blocks(rows) && bdci_working(watch); b++) bdci_factor_block(factor, b, rows, least);
}

/* Puts L's own diagonal in place of the reciprocals: the factor can then multiply, and not solve. */
static void bdci_restore_diagonal(bdc_real *factor, int rows) {
    for (int i = 0; i < rows; i++) {
        bdc_real *entry = factor + bdci_entry_at(i, i);
        if (*entry > 0) *entry = 1 / *entry;
    }
}

size_t bdc_cholesky_size(int n) {
    bdci_arena arena = bdci_open_arena(NULL);
    if (n < 1 || n > BDC_MAX_READINGS) return 0;
    bdci_carve_factor(&arena, n);
    return bdci_arena_size(&arena);
}

bdc_status bdc_cholesky(bdc_real *a, int n, void *memory, size_t bytes) {
    size_t needed = bdc_cholesky_size(n);
    if (!a || !memory || needed == 0) return BDC_INVALID;
    if (bytes < needed) return BDC_NO_MEMORY;
    bdci_arena arena = bdci_open_arena(memory);
    bdci_watch watch = {NULL, NULL, 0};
    bdc_real *factor = bdci_carve_factor(&arena, n);
    for (int i = 0; i < n; i++) {
        bdc_real *lane = factor + bdci_entry_at(i, 0);
        if (i % BDCI_LANES == 0) bdci_zero(lane + bdci_row(i), BDCI_SQUARE);
        for (int k = 0; k <= i; k++) lane[bdci_row(k)] = a[bdci_at(i, n) + (size_t)k];
    }
    bdci_factor(factor, n, 0, &watch);
    bdci_restore_diagonal(factor, n);
    for (int i = 0; i < n; i++) { /* a NaN or an infinity anywhere in a row reaches its diagonal */
        bdc_real diagonal = factor[bdci_entry_at(i, i)];
        if (!bdci_finite(diagonal) || diagonal <= 0) return BDC_INVALID;
    }
    for (int i = 0; i < n; i++, a += n) {
        const bdc_real *lane = factor + bdci_entry_at(i, 0);
        for (int k = 0; k <= i; k++) a[k] = lane[bdci_row(k)];
        bdci_zero(a + i + 1, (size_t)(n - 1 - i));
    }
    return BDC_OK;
}

bdc_status bdc_solve(const bdc_real *l, int n, bdc_real *b) {
    if (!l || !b || n < 1 || !bdci_all_finite(b, (size_t)n)) return BDC_INVALID;
    for (int i = 0; i < n; i++) {
        const bdc_real *row = l + bdci_at(i, n);
        if (!bdci_all_finite(row, (size_t)i + 1) || row[i] == 0) return BDC_INVALID;
    }
    for (int i = 0; i < n; i++) {
        const bdc_real *row = l + bdci_at(i, n);
        for (int k = 0; k < i; k++) b[i] -= row[k] * b[k];
        b[i] /= row[i];
    }
    for (int i = n - 1; i >= 0; i--) {
        const bdc_real *row = l + bdci_at(i, n);
        b[i] /= row[i];
        for (int k = 0; k < i; k++) b[k] -= row[k] * b[i];
    }
    return BDC_OK;
}

/* ==== [kernels] ===============================================================================
 * Values, derivatives and spectra. The formula is beside bdci_kernel. */

static int bdci_kernel_valid(bdc_kernel family) { return (unsigned)family <= BDC_KERNEL_RATIONAL; }

static void bdci_choose_family(bdci_kernel *kernel, bdc_kernel family, bdc_real alpha) {
    kernel->twice_nu = family == BDC_KERNEL_MATERN12 ? 1 : family == BDC_KERNEL_MATERN32 ? 3 : 5;
    kernel->linear = kernel->twice_nu > 1 ? 1 : 0;
    kernel->quadratic = kernel->twice_nu > 3 ? BDCI_R(1. / 3) : 0;
    kernel->alpha = family != BDC_KERNEL_RATIONAL ? 0 : alpha > 0 ? alpha : 1;
}

/* The kernel's first term at r^2, and -2 times its derivative. */
static bdc_real bdci_radial(const bdci_kernel *k, bdc_real r2, bdc_real *slope) {
    if (k->alpha > 0) {
        bdc_real base = 1 + r2 / (2 * k->alpha), value = k->alpha == 1 ? 1 / base : bdci_power(base, -k->alpha);
        if (slope) *slope = value / base;
        return value;
    }
    bdc_real z = bdci_sqrt(k->twice_nu * r2), decay = bdci_exp(-z);
    if (slope) {
        bdc_real fall = k->quadratic * z + k->linear - 2 * k->quadratic + (1 - k->linear) / bdci_max(z, BDCI_EPSILON);
        *slope = fall * decay * k->twice_nu;
    }
    return (1 + (k->linear + k->quadratic * z) * z) * decay;
}

bdc_real bdc_kernel_value(bdc_kernel kernel, bdc_real alpha, bdc_real distance) {
    bdci_kernel k;
    if (!bdci_kernel_valid(kernel) || !bdci_finite(alpha) || alpha < 0 || !bdci_finite(distance)) return bdci_nan();
    bdci_choose_family(&k, kernel, alpha);
    return bdci_radial(&k, bdci_min(distance * distance, BDCI_HUGE / 8), NULL);
}

/* The kernel between `rows` points and the eight in `lanes`, a panel of dim rows. `parts` may be NULL. */
static void bdci_kernel_panel(const bdci_kernel *k, const bdc_real *points, int rows, const bdc_real *lanes,
                              bdc_real *out, const bdci_parts *parts) {
    if (k->alpha == 0 || k->alpha == 1) BDCI_TRY_WIDE(bdci_wide_kernel(k, points, rows, lanes, out, parts));
    const bdci_metric *end = k->metric + k->dim;
    const bdc_real sharpness = k->sharpness;
    for (size_t at = 0; at < bdci_row(rows); points += k->dim) {
        for (int l = 0; l < BDCI_LANES; l++, at++) {
            bdc_real r2 = 0, alone = 0, along = BDCI_HALF;
            const bdc_real *x = lanes + l, *point = points;
            for (const bdci_metric *metric = k->metric; metric < end; metric++, point++, x += BDCI_LANES) {
                bdc_real gap = *x - *point, t = gap * gap;
                t = (t < metric->cap ? t : metric->cap) * metric->weight;
                r2 += t;
                alone += 1 / (1 + sharpness * t);
                along += *x * (metric->tilt * *point);
            }
            bdc_real additive = k->additive * alone, bowl = k->bowl * along * along;
            out[at] = bdci_radial(k, r2, parts ? parts->slope + at : NULL) + (additive + bowl);
            if (parts) parts->additive[at] = additive, parts->bowl[at] = bowl;
        }
    }
}

static bdc_real bdci_kernel_variance(const bdci_kernel *k, const bdc_real *point) {
    bdc_real along = BDCI_HALF;
    for (int j = 0; j < k->dim; j++) along += point[j] * (k->metric[j].tilt * point[j]);
    return 1 + (k->additive * (bdc_real)k->dim + k->bowl * along * along);
}

/* The derivative of a square of the kernel by ln(length) of one axis, given parts.slope.
 * The additive term's share of it is also added to `alone`. */
static void bdci_length_slopes(const bdci_kernel *k, int axis, const bdc_real *points, int rows, const bdc_real *lanes,
                               const bdc_real *slope, bdc_real *out, bdc_real *alone) {
    const bdci_metric metric = k->metric[axis];
    const bdc_real sharpness = k->sharpness, twice = 2 * k->additive * sharpness;
    for (int i = 0; i < rows; i++) {
        bdc_real point = points[i * k->dim + axis], whole[BDCI_LANES], share[BDCI_LANES];
        for (int l = 0; l < BDCI_LANES; l++) {
            bdc_real gap = lanes[axis * BDCI_LANES + l] - point, t = gap * gap;
            t = (t < metric.cap ? t : metric.cap) * metric.weight;
            bdc_real base = 1 + sharpness * t, part = twice * t / (base * base);
            whole[l] = slope[i * BDCI_LANES + l] * t + part;
            share[l] = alone[i * BDCI_LANES + l] + part;
        }
        memcpy(out + bdci_row(i), whole, sizeof whole);
        memcpy(alone + bdci_row(i), share, sizeof share);
    }
}

#ifndef BDC_ONLY_SEARCH
/* Each kernel is a mixture of Gaussians exp(-tau r^2 / 2), where tau (rational quadratic) or 1 / tau
 * (Matern) has a gamma distribution of mean 1. So one rule gives every spectrum: the midpoint rule in
 * v, where ln(gamma variable) = width * sinh(v), which reaches far into the tails with few nodes. */
typedef struct {
    bdc_real shape, sign, width, start, range, total;
} bdci_mixture;

/* The density at `share` of the way along the rule, and tau there. */
static bdc_real bdci_mixture_at(const bdci_mixture *mixture, bdc_real share, bdc_real *tau) {
    bdc_real e = bdci_exp(mixture->start + share * mixture->range), s = mixture->width * (e - 1 / e) / 2;
    *tau = bdci_max(bdci_exp(mixture->sign * s), BDCI_R(1e-20));
    return bdci_exp(mixture->shape * (s - bdci_exp(s) + 1)) * (e + 1 / e) / mixture->total;
}

static bdc_real bdci_asinh(bdc_real x) { return bdci_log(x + bdci_sqrt(x * x + 1)); }

#define BDCI_MIXTURE_NODES 48

static bdci_mixture bdci_mixture_of(const bdci_kernel *kernel) {
    bdc_real shape = kernel->alpha > 0 ? kernel->alpha : kernel->twice_nu / 2, total = 0, tau;
    bdc_real tail = 22 / shape + bdci_sqrt(44 / shape); /* the density has fallen by e^-22 */
    bdci_mixture mixture = {
        shape, BDCI_R(kernel->alpha > 0 ? 1 : -1), bdci_min(1, BDCI_R(1.5) / bdci_sqrt(shape)), 0, 0, 1};
    mixture.start = -bdci_asinh((kernel->alpha > 0 ? tail : bdci_min(tail, 24)) / mixture.width);
    mixture.range = bdci_asinh(bdci_log(1 + tail) / mixture.width) - mixture.start;
    for (int c = 0; c < BDCI_MIXTURE_NODES; c++)
        total += bdci_mixture_at(&mixture, ((bdc_real)c + BDCI_HALF) / BDCI_MIXTURE_NODES, &tau);
    mixture.total = total / BDCI_MIXTURE_NODES;
    return mixture;
}
#endif

/* ==== [distance correlation] ==================================================================
 * Szekely, Rizzo and Bakirov (2007); bias-corrected by Szekely and Rizzo (2014). With distances
 * a(i, j) and b(i, j), and their row sums a(i) and b(i), the centred inner product is
 *     sum of a(i, j) b(i, j) - 2 sum of a(i) b(i) / p + sum of a(i) * sum of b(i) / q,
 * where p = n and q = n^2, or when corrected, p = n - 2 and q = (n - 1)(n - 2). No matrix is needed. */

/* Points in panels of eight: value j of point i is in panel i / 8, row j, lane i % 8. */
typedef struct {
    bdc_real *panels;
    int dim;
} bdci_cloud;

static bdc_real *bdci_cloud_point(bdci_cloud cloud, size_t i) {
    return cloud.panels + i / BDCI_LANES * bdci_row(cloud.dim) + i % BDCI_LANES;
}

/* The distances from point i to `count` points from `first`, a multiple of 8, on; padded with zeros. */
static void bdci_distance_row(bdci_cloud cloud, size_t i, size_t first, int count, bdc_real exponent, bdc_real *out) {
    bdci_distances(bdci_cloud_point(cloud, first), cloud.dim, bdci_cloud_point(cloud, i), bdci_blocks(count), out);
    for (int j = count; j < bdci_padded(count); j++) out[j] = 0;
    if (exponent == 1) return;
    for (int j = 0; j < count; j++) out[j] = exponent == BDCI_HALF ? bdci_sqrt(out[j]) : bdci_power(out[j], exponent);
}

/* Moves the points to the origin and scales them by a power of two to about 1, so that no offset or
 * scale overflows or loses more than it must. Returns that power. Padding becomes 0. */
static bdc_real bdci_normalise(bdci_cloud cloud, size_t count) {
    bdc_real reach = 0;
    for (size_t j = 0; j < bdci_row(cloud.dim); j += BDCI_LANES) {
        bdc_real origin = cloud.panels[j], mean = 0, share = 1 / (bdc_real)count, closest = BDCI_HUGE;
        for (size_t i = 0; i < count; i++) mean += bdci_cloud_point(cloud, i)[j] / 2 * share;
        for (size_t i = 0; i < count; i++) { /* one of the values, so that differences stay exact */
            bdc_real value = bdci_cloud_point(cloud, i)[j] / 2, gap = bdci_abs(value - mean);
            if (gap < closest) closest = gap, origin = value;
        }
        for (size_t i = 0; i < BDCI_EIGHTS(count); i++) {
            bdc_real *value = bdci_cloud_point(cloud, i) + j;
            *value = i < count ? *value / 2 - origin : 0;
            reach = bdci_max(reach, bdci_abs(*value));
        }
    }
    bdc_real unit = bdci_from_bits(bdci_to_bits(bdci_max(reach, BDCI_TINY)) >> BDCI_MANTISSA << BDCI_MANTISSA);
    unit = bdci_min(unit, bdci_from_bits((bdci_bits)(2 * BDCI_BIAS - 2) << BDCI_MANTISSA));
    for (size_t i = 0; i < BDCI_EIGHTS(count) * (size_t)cloud.dim; i++) cloud.panels[i] /= unit;
    return 2 * unit;
}

/* ---- Many scalar outcomes against one set of answers, for the choosing loop ---- */

typedef struct {
    bdci_cloud answers;
    int count, corrected;
    bdc_real exponent;
    bdc_real *kept;            /* the answers' distances, count rows; NULL to work them out anew */
    bdc_real *a, *b;           /* one row of distances each */
    bdc_real *a_sums, *b_sums; /* row sums */
    bdc_real variance;         /* the answers' centred inner product with themselves */
    bdci_watch *watch;
} bdci_comparison;

static bdc_real bdci_centred(const bdci_comparison *c, bdc_real products, const bdc_real *a, const bdc_real *b) {
    bdc_real rows = 0, a_total = 0, b_total = 0, n = (bdc_real)c->count;
    for (int i = 0; i < c->count; i++) rows += a[i] * b[i], a_total += a[i], b_total += b[i];
    bdc_real p = c->corrected ? n - 2 : n, q = c->corrected ? (n - 1) * (n - 2) : n * n;
    bdc_real centred = 2 * products - 2 * rows / p + a_total * b_total / q;
    return bdci_abs(centred) > 64 * BDCI_EPSILON * products ? centred : 0;
}

/* Fills `sums` with a cloud's row sums. Gives its sum of b^2, and of a b with the answers, over j < i. */
static void bdci_sweep(const bdci_comparison *c, bdci_cloud cloud, bdc_real *sums, bdc_real *squares,
                       bdc_real *products) {
    bdci_zero(sums, (size_t)bdci_padded(c->count));
    *squares = *products = 0;
    for (int i = 1; i < c->count; i++) {
        bdc_real totals[3], *a = c->kept ? c->kept + bdci_at(i, bdci_padded(c->count)) : c->a;
        int itself = cloud.panels == c->answers.panels;
        if (itself) bdci_working(c->watch); /* an answer can be a whole mesh */
        if (itself || !c->kept) bdci_distance_row(c->answers, (size_t)i, 0, i, c->exponent, a);
        if (!itself) bdci_distance_row(cloud, (size_t)i, 0, i, c->exponent, c->b);
        bdci_tally(a, itself ? a : c->b, bdci_blocks(i), sums, totals);
        sums[i] += totals[0], *squares += totals[1], *products += totals[2];
    }
}

static void bdci_take_answers(bdci_comparison *c) {
    bdc_real squares, products;
    bdci_normalise(c->answers, (size_t)c->count);
    bdci_sweep(c, c->answers, c->a_sums, &squares, &products);
    c->variance = bdci_centred(c, squares, c->a_sums, c->a_sums);
}

/* The squared distance correlation of the answers with the outcomes, which it rescales. */
static bdc_real bdci_compare(const bdci_comparison *c, bdc_real *outcomes) {
    bdci_cloud cloud = {NULL, 1};
    cloud.panels = outcomes;
    bdc_real squares, products;
    bdci_normalise(cloud, (size_t)c->count);
    bdci_sweep(c, cloud, c->b_sums, &squares, &products);
    bdc_real variance = bdci_centred(c, squares, c->b_sums, c->b_sums);
    if (!(variance > 0 && c->variance > 0)) return 0;
    return bdci_clamp(bdci_centred(c, products, c->a_sums, c->b_sums) / bdci_sqrt(variance * c->variance), 0, 1);
}

/* ---- The user's own data: any number of rows, summed in the wider type ---- */

enum { BDCI_CHUNK = 512 }; /* distances summed in bdc_real before they join a total */

typedef struct {
    bdci_total key, other, sum; /* what to sort by; the pair's other value; a row sum */
} bdci_record;

typedef struct {
    size_t count;
    bdc_real exponent;
    bdci_cloud side[2];
    bdci_record *records, *spare; /* for scalars at exponent 1 */
    bdc_real *row[2], *recent[2]; /* otherwise: a chunk of distances, and the row sums of late */
    bdci_total *sums[2];
    bdci_total products[3], rows[3], totals[2]; /* for x with x, y with y, and x with y */
} bdci_table;

static int bdci_exponent_valid(bdc_real exponent) { return bdci_finite(exponent) && exponent >= 0 && exponent < 2; }

static void bdci_lay_out_table(bdci_table *t, const bdc_pairs *pairs, bdci_arena *arena) {
    size_t blocks = pairs->count / BDCI_LANES + 1;
    t->count = pairs->count;
    t->exponent = pairs->exponent > 0 ? pairs->exponent : 1;
    size_t sorted = pairs->x_dim <= 1 && pairs->y_dim <= 1 && t->exponent == 1 ? t->count : 0;
    for (int s = 0; s < 2; s++) {
        t->side[s].dim = bdci_more(s ? pairs->y_dim : pairs->x_dim, 1);
        t->side[s].panels = (bdc_real *)bdci_carve(arena, blocks, (size_t)t->side[s].dim, sizeof(bdc_real[BDCI_LANES]));
        t->row[s] =
            bdci_carve_reals(arena, !sorted, blocks < BDCI_CHUNK / BDCI_LANES ? (int)blocks * BDCI_LANES : BDCI_CHUNK);
        t->recent[s] = (bdc_real *)bdci_carve(arena, sorted ? 0 : blocks, BDCI_LANES, sizeof(bdc_real));
        t->sums[s] = BDCI_CARVE(arena, bdci_total, t->count - sorted);
    }
    t->records = BDCI_CARVE(arena, bdci_record, sorted);
    t->spare = BDCI_CARVE(arena, bdci_record, sorted);
}

size_t bdc_dcor_size(const bdc_pairs *pairs) {
    bdci_arena arena = bdci_open_arena(NULL);
    bdci_table table;
    if (!pairs || pairs->count == 0 || pairs->x_dim < 0 || pairs->y_dim < 0) return 0;
    if (!bdci_exponent_valid(pairs->exponent)) return 0;
    bdci_lay_out_table(&table, pairs, &arena);
    return bdci_arena_size(&arena);
}

static void bdci_add_row_sums(bdci_table *t, bdci_total a, bdci_total b) {
    t->rows[0] += a * a, t->rows[1] += b * b, t->rows[2] += a * b;
    t->totals[0] += a, t->totals[1] += b;
}

static void bdci_sum_all_pairs(bdci_table *t) {
    for (int s = 0; s < 2; s++) {
        bdci_zero(t->recent[s], BDCI_EIGHTS(t->count));
        memset(t->sums[s], 0, t->count * sizeof(bdci_total));
    }
    for (size_t i = 1; i < t->count; i++) {
        bdci_total products[3] = {0, 0, 0};
        for (size_t first = 0; first < i; first += BDCI_CHUNK) {
            int count = i - first < BDCI_CHUNK ? (int)(i - first) : BDCI_CHUNK;
            bdc_real totals[3];
            for (int s = 0; s < 2; s++) {
                bdci_distance_row(t->side[s], i, first, count, t->exponent, t->row[s]);
                bdci_tally(t->row[0], t->row[s], bdci_blocks(count), t->recent[s] + first, totals);
                t->sums[s][i] += (bdci_total)totals[0];
                products[s] += (bdci_total)totals[1];
            }
            products[2] += (bdci_total)totals[2];
        }
        for (int k = 0; k < 3; k++) t->products[k] += 2 * products[k];
        if (i % 64 != 0 && i + 1 != t->count) continue;
        for (int s = 0; s < 2; s++)
            for (size_t j = 0; j < i; j++) t->sums[s][j] += (bdci_total)t->recent[s][j], t->recent[s][j] = 0;
    }
    for (size_t i = 0; i < t->count; i++) bdci_add_row_sums(t, t->sums[0][i], t->sums[1][i]);
}

/* Merges two sorted runs. Returns the sum of (key - key') (other - other') over the pairs, one from
 * each run, that were already in order: each record of the second run against all that went before. */
static bdci_total bdci_merge(const bdci_record *left, size_t left_count, size_t count, bdci_record *out) {
    const bdci_record *right = left + left_count, *middle = right, *end = left + count;
    bdci_total passed = 0, keys = 0, others = 0, both = 0, sum = 0;
    while (right < end) {
        size_t from_left = left < middle && left->key <= right->key; /* a number: branches would miss */
        const bdci_record *choices[2] = {right, left}, record = *choices[from_left];
        bdci_total share = (bdci_total)(int)from_left, product = record.key * record.other;
        sum += (1 - share) * (passed * product - record.key * others - record.other * keys + both);
        passed += share, keys += share * record.key, others += share * record.other, both += share * product;
        left += from_left, right += 1 - from_left;
        *out++ = record;
    }
    while (left < middle) *out++ = *left++;
    return sum;
}

/* A merge sort by key. Returns bdci_merge's sum over all pairs. */
static bdci_total bdci_sort_records(bdci_table *t) {
    bdci_total sum = 0;
    for (size_t run = 1; run < t->count; run *= 2) {
        bdci_record *from = t->records;
        bdci_total level = 0;
        for (size_t i = 0; i < t->count; i += 2 * run) {
            size_t rest = t->count - i;
            level += bdci_merge(from + i, rest < run ? rest : run, rest < 2 * run ? rest : 2 * run, t->spare + i);
        }
        sum += level;
        t->records = t->spare, t->spare = from;
    }
    return sum;
}

/* Scalars in O(n log n), after Chaudhuri and Hu (2019). Sorted values give their row sums at once, and
 * |dx| |dy| is 2 dx dy for a pair that x and y order alike, less dx dy for every pair. */
static void bdci_sum_sorted(bdci_table *t) {
    bdci_total n = (bdci_total)t->count, mean[2] = {0, 0}, alike = 0;
    for (int s = 0; s < 2; s++) {
        for (size_t i = 0; i < t->count; i++) mean[s] += (bdci_total)t->side[s].panels[i];
        mean[s] /= n;
    }
    for (size_t i = 0; i < t->count; i++) {
        bdci_record r = {(bdci_total)t->side[0].panels[i] - mean[0], (bdci_total)t->side[1].panels[i] - mean[1], 0};
        t->products[0] += r.key * r.key, t->products[1] += r.other * r.other, t->products[2] -= r.key * r.other;
        t->records[i] = r;
    }
    for (int s = 0; s < 2; s++) {
        bdci_total below = 0;
        alike = bdci_sort_records(t);
        for (size_t i = 0; i < t->count; i++) {
            bdci_record r = t->records[i], turned = {r.other, r.key, (2 * (bdci_total)i - n) * r.key - 2 * below};
            below += r.key;
            t->records[i] = turned;
            if (s == 1) bdci_add_row_sums(t, r.sum, turned.sum);
        }
    }
    for (int k = 0; k < 3; k++) t->products[k] *= 2 * n;
    t->products[2] += 4 * alike;
}

static void bdci_sum_table(bdci_table *t) {
    for (int k = 0; k < 3; k++) t->products[k] = t->rows[k] = t->totals[k % 2] = 0;
    if (t->records)
        bdci_sum_sorted(t);
    else
        bdci_sum_all_pairs(t);
}

/* Centred inner product k, over n^2. What rounding alone could have made is 0. */
static bdc_real bdci_inner(const bdci_table *t, int k, int corrected) {
    bdci_total n = (bdci_total)t->count, p = corrected ? n - 2 : n, q = corrected ? (n - 1) * (n - 2) : n * n;
    bdci_total sum = t->products[k] - 2 * t->rows[k] / p + t->totals[k == 1] / q * t->totals[k != 0];
    bdci_total rounding = 8 * (t->records ? BDCI_TOTAL_EPSILON : (bdci_total)BDCI_EPSILON) * t->products[k];
    return sum > rounding || sum < -rounding ? (bdc_real)(sum / (n * n)) : 0;
}

static bdc_real bdci_correlation(const bdci_table *t, int corrected) {
    bdc_real scale = bdci_sqrt(bdci_inner(t, 0, corrected)) * bdci_sqrt(bdci_inner(t, 1, corrected));
    return scale > 0 ? bdci_clamp(bdci_inner(t, 2, corrected) / scale, -1, 1) : 0;
}

/* Checks, copies and sums the pairs. `unit` turns the copy's dcov into theirs. */
static bdc_status bdci_open_table(bdci_table *t, const bdc_pairs *pairs, void *memory, size_t bytes, bdc_real *unit) {
    size_t needed = bdc_dcor_size(pairs);
    if (needed == 0 || !pairs->x || !pairs->y || !memory) return BDC_INVALID;
    if (bytes < needed) return BDC_NO_MEMORY;
    bdci_arena arena = bdci_open_arena(memory);
    bdci_lay_out_table(t, pairs, &arena);
    *unit = 1;
    for (int s = 0; s < 2; s++) {
        const bdc_real *values = s ? pairs->y : pairs->x;
        if (!bdci_all_finite(values, t->count * (size_t)t->side[s].dim)) return BDC_INVALID;
        for (size_t i = 0; i < t->count; i++)
            for (int j = 0; j < t->side[s].dim; j++) bdci_cloud_point(t->side[s], i)[bdci_row(j)] = *values++;
        bdc_real scale = bdci_normalise(t->side[s], t->count);
        *unit *= t->exponent == 1 ? bdci_sqrt(scale) : bdci_power(scale, t->exponent / 2);
    }
    bdci_sum_table(t);
    return BDC_OK;
}

bdc_status bdc_dcor(const bdc_pairs *pairs, void *memory, size_t bytes, bdc_dependence *out) {
    bdci_table table;
    bdc_real unit;
    bdc_status status = out ? bdci_open_table(&table, pairs, memory, bytes, &unit) : BDC_INVALID;
    if (status != BDC_OK) return status;
    out->dcor = bdci_sqrt(bdci_correlation(&table, 0));
    out->dcov = out->dcor > 0 ? bdci_sqrt(bdci_inner(&table, 2, 0)) * unit : 0;
    out->dcor2_unbiased = table.count < 4 ? bdci_nan() : bdci_correlation(&table, 1);
    return BDC_OK;
}

bdc_status bdc_dcor_test(const bdc_pairs *pairs, int shuffles, uint64_t seed, void *memory, size_t bytes,
                         bdc_real *p_value) {
    bdci_table table;
    bdc_real unit, as_dependent = 1;
    bdc_status status = p_value && shuffles >= 0 ? bdci_open_table(&table, pairs, memory, bytes, &unit) : BDC_INVALID;
    if (status != BDC_OK) return status;
    bdc_real observed = bdci_correlation(&table, 0);
    bdc_real tie = 64 * BDCI_EPSILON * observed + 256 * (bdc_real)BDCI_TOTAL_EPSILON; /* summed in another order */
    bdci_random random = bdci_stream(seed, 0);
    if (shuffles == 0) shuffles = 999;
    for (int k = 0; k < shuffles; k++) {
        for (size_t i = table.count - 1; i > 0; i--) {
            bdc_real *a = bdci_cloud_point(table.side[1], i);
            bdc_real *b = bdci_cloud_point(table.side[1], (size_t)(bdci_next(&random) % (i + 1)));
            for (size_t j = 0; j < bdci_row(table.side[1].dim); j += BDCI_LANES) {
                bdc_real kept = a[j];
                a[j] = b[j], b[j] = kept;
            }
        }
        bdci_sum_table(&table);
        if (bdci_correlation(&table, 0) >= observed - tie) as_dependent++;
    }
    *p_value = as_dependent / (1 + (bdc_real)shuffles);
    return BDC_OK;
}

/* ==== [space] =================================================================================
 * The user's units to and from the cube [-1/2, 1/2], rounding, and what may be suggested. A category
 * keeps its number in the cube, where the kernel sees only whether two numbers differ. */

#define BDCI_CATEGORY_GAP BDCI_HALF /* how far apart two categories are */
#define BDCI_FAR BDCI_R(100)        /* old data is held to this, so that nothing overflows */

typedef struct {
    bdc_real low, high; /* the bounds, narrowed by max_move */
} bdci_window;

typedef struct {
    bdc_axis *axes; /* a category's step is 1 */
    bdci_window *window;
    int dim, moving; /* moving counts the axes that are not fixed */
    int (*allowed)(const bdc_real *x, void *user);
    void *user;
} bdci_space;

static int bdci_ordered(const bdc_axis *axis) { return axis->scale != BDC_SCALE_CATEGORY && axis->lower < axis->upper; }

/* Halved, so that no difference overflows. */
static bdc_real bdci_half_way(const bdc_axis *axis, bdc_real x) {
    return axis->scale == BDC_SCALE_LOG ? (bdci_log(x) - bdci_log(axis->lower)) / 2 : x / 2 - axis->lower / 2;
}

/* Half of what one unit of the cube measures in the axis's own units. */
static bdc_real bdci_half_range(const bdc_axis *axis) {
    return bdci_ordered(axis) ? bdci_max(bdci_half_way(axis, axis->upper), BDCI_TINY) : 1 / (2 * BDCI_CATEGORY_GAP);
}

static bdc_real bdci_to_cube(const bdc_axis *axis, bdc_real x) {
    if (axis->lower == axis->upper) return x == axis->lower ? 0 : 1;
    if (axis->scale == BDC_SCALE_CATEGORY) return bdci_clamp(x - axis->lower, -1, 1 / BDCI_EPSILON);
    return bdci_clamp(bdci_half_way(axis, x) / bdci_half_range(axis) - BDCI_HALF, -BDCI_FAR, BDCI_FAR);
}

static bdc_real bdci_from_cube(const bdc_axis *axis, bdc_real u) {
    if (!bdci_ordered(axis)) return axis->lower + u;
    if (bdci_abs(u) >= BDCI_HALF) return u < 0 ? axis->lower : axis->upper;
    bdc_real half = (u + BDCI_HALF) * bdci_half_range(axis);
    return axis->scale == BDC_SCALE_LOG ? bdci_exp(bdci_log(axis->lower) + 2 * half) : 2 * (axis->lower / 2 + half);
}

/* The number of the last step at or before x (side 1), or of the first at or after it (side -1).
 * A step that misses x by rounding alone counts: [0, 0.3] has four steps of 0.1. */
static bdc_real bdci_step_beside(const bdc_axis *axis, bdc_real x, bdc_real side) {
    bdc_real size = bdci_max(bdci_abs(axis->lower), bdci_abs(axis->upper));
    bdc_real slack = bdci_min(4 * BDCI_EPSILON * (size / axis->step), BDCI_R(0.25));
    return side * bdci_floor(side * (x - axis->lower) / axis->step + slack);
}

static bdc_real bdci_step_value(const bdc_axis *axis, bdc_real number) {
    return bdci_clamp(axis->lower + number * axis->step, axis->lower, axis->upper);
}

/* The value nearest to x that the axis can take within a window. */
static bdc_real bdci_snap(const bdc_axis *axis, bdci_window window, bdc_real x) {
    x = bdci_clamp(x, window.low, window.high);
    if (axis->step == 0) return x;
    return bdci_step_value(axis,
                           bdci_clamp(bdci_nearest((x - axis->lower) / axis->step),
                                      bdci_step_beside(axis, window.low, -1), bdci_step_beside(axis, window.high, 1)));
}

/* The value `share` of the way through a window, where every step has an equal share. */
static bdc_real bdci_along(const bdc_axis *axis, bdci_window window, bdc_real share) {
    if (axis->step > 0 && axis->scale != BDC_SCALE_LOG) {
        bdc_real first = bdci_step_beside(axis, window.low, -1), steps = bdci_step_beside(axis, window.high, 1) - first;
        return bdci_step_value(axis, first + bdci_min(bdci_floor(share * (steps + 1)), steps));
    }
    bdc_real low = bdci_to_cube(axis, window.low), high = bdci_to_cube(axis, window.high);
    return bdci_snap(axis, window, bdci_from_cube(axis, low + share * (high - low)));
}

static bdci_window bdci_whole_axis(const bdc_axis *axis) {
    bdci_window window = {axis->lower, axis->upper};
    return window;
}

/* Narrows each axis to max_move from `last`, which may be NULL. */
static void bdci_open_windows(const bdci_space *space, const bdc_real *last) {
    for (int j = 0; j < space->dim; j++) {
        const bdc_axis *axis = space->axes + j;
        space->window[j] = bdci_whole_axis(axis);
        if (!last || axis->max_move == 0) continue;
        bdc_real from = bdci_clamp(last[j], axis->lower, axis->upper);
        bdc_real rounding = axis->step > 0 ? 0 : BDCI_EPSILON * (bdci_abs(from) + axis->max_move);
        bdc_real move = bdci_max(axis->max_move - rounding, 0);
        space->window[j].low = bdci_max(from - move, axis->lower);
        space->window[j].high = bdci_min(from + move, axis->upper);
    }
}

/* The number of points in the windows; huge unless every axis is stepped or fixed. */
static bdc_real bdci_grid_size(const bdci_space *space) {
    bdc_real size = 1;
    for (int j = 0; j < space->dim; j++) {
        const bdc_axis *axis = space->axes + j;
        bdci_window window = space->window[j];
        if (window.low == window.high) continue;
        if (axis->step == 0 || size > BDC_MAX_CANDIDATES) return BDCI_HUGE;
        size *= bdci_step_beside(axis, window.high, 1) - bdci_step_beside(axis, window.low, -1) + 1;
    }
    return size;
}

static void bdci_grid_point(const bdci_space *space, int number, bdc_real *x) {
    for (int j = 0; j < space->dim; j++) {
        const bdc_axis *axis = space->axes + j;
        x[j] = space->window[j].low;
        if (axis->step == 0) continue;
        bdc_real first = bdci_step_beside(axis, x[j], -1);
        int count = bdci_more((int)(bdci_step_beside(axis, space->window[j].high, 1) - first) + 1, 1);
        x[j] = bdci_step_value(axis, first + (bdc_real)(number % count));
        number /= count;
    }
}

/* Equal, but for a step's rounding: a user who types 0.3 means 3 steps of 0.1. */
static int bdci_same_value(const bdc_axis *axis, bdc_real a, bdc_real b) {
    if (axis->step == 0) return a == b;
    bdc_real rounding = 4 * BDCI_EPSILON * bdci_max(bdci_abs(axis->lower), bdci_abs(a));
    return bdci_abs(a - b) <= bdci_clamp(rounding, axis->step / 1024, axis->step / 4);
}

static int bdci_same_point(const bdci_space *space, const bdc_real *a, const bdc_real *b) {
    for (int j = 0; j < space->dim; j++)
        if (!bdci_same_value(space->axes + j, a[j], b[j])) return 0;
    return 1;
}

static int bdci_allowed(const bdci_space *space, const bdc_real *x) {
    return !space->allowed || space->allowed(x, space->user);
}

static int bdci_in_bounds(const bdci_space *space, const bdc_real *x) {
    for (int j = 0; j < space->dim; j++) {
        const bdc_axis *axis = space->axes + j;
        if (x[j] < axis->lower || x[j] > axis->upper) return 0;
        if (axis->scale == BDC_SCALE_CATEGORY && x[j] != bdci_nearest(x[j])) return 0;
    }
    return 1;
}

/* Whether a row of `candidates` is in the windows and on the steps. */
static int bdci_reachable(const bdci_space *space, const bdc_real *x) {
    for (int j = 0; j < space->dim; j++)
        if (!bdci_same_value(space->axes + j, x[j], bdci_snap(space->axes + j, space->window[j], x[j]))) return 0;
    return bdci_in_bounds(space, x);
}

#ifndef BDC_ONLY_SEARCH
/* Point i of `count` that fill the box evenly: ascending on the first axis, and a Kronecker sequence
 * on the others, whose multipliers are the golden ratio and then the roots of 2, 3, 5, 6, 7, 8, 10... */
static void bdci_mesh_point(const bdci_space *space, int i, int count, bdc_real *x) {
    for (int j = 0; j < space->dim; j++) {
        bdc_real root =
            bdci_sqrt(j < 2 ? BDCI_R(1.25) : (bdc_real)(j - 1) + bdci_nearest(bdci_sqrt((bdc_real)(j - 1))));
        bdc_real turns = BDCI_HALF + (bdc_real)i * (j < 2 ? root - BDCI_HALF : root - bdci_floor(root));
        bdc_real share = j > 0 ? turns - bdci_floor(turns) : (bdc_real)i / (bdc_real)bdci_more(count - 1, 1);
        x[j] = bdci_along(space->axes + j, bdci_whole_axis(space->axes + j), share);
    }
}
#endif

/* ==== [probes] ================================================================================
 * What each shape reads: as nodes and weights, which is its definition. */

static const bdc_probe bdci_point_probe = {BDC_PROBE_POINT, 0, 0, 0, 0};

static int bdci_is_point(const bdc_probe *probe) {
    return probe->shape == BDC_PROBE_POINT || (probe->shape != BDC_PROBE_SLOPE && !(probe->size > 0));
}

/* These two are for probes that a study has accepted. */
static int bdci_is_wide(const bdc_probe *probe) { return BDCI_SURVEYS && !bdci_is_point(probe); }
static int bdci_is_slope(const bdc_probe *probe) { return BDCI_SURVEYS && probe->shape == BDC_PROBE_SLOPE; }

static int bdci_lists_probes(const bdc_config *config) { return BDCI_SURVEYS && config->probe_count > 0; }
static int bdci_probe_choices(const bdc_config *config) { return bdci_lists_probes(config) ? config->probe_count : 1; }

/* Whether two probes read the same thing, whatever their price and noise. */
static int bdci_same_shape(const bdc_probe *a, const bdc_probe *b) {
    if (!bdci_is_wide(a) || !bdci_is_wide(b)) return bdci_is_wide(a) == bdci_is_wide(b);
    int turns = a->shape == BDC_PROBE_SLOPE || a->shape == BDC_PROBE_LINE;
    return a->shape == b->shape && a->size == b->size && (!turns || a->angle == b->angle);
}

static int bdci_amount_valid(bdc_real amount) { return bdci_finite(amount) && amount >= 0; }

static const char *bdci_check_probe(const bdc_probe *probe, int dim) {
    int planar = probe->shape == BDC_PROBE_DISK || probe->shape == BDC_PROBE_LINE;
    if ((unsigned)probe->shape > BDC_PROBE_LINE) return "probes: a shape is unknown";
    if (planar && dim != 2) return "probes: a shape of disk or line needs dim to be 2";
    if (!bdci_amount_valid(probe->size)) return "probes: a size is negative or not finite";
    if (!bdci_finite(probe->angle)) return "probes: an angle is not finite";
    if (!bdci_amount_valid(probe->cost)) return "probes: a cost is negative or not finite";
    if (!bdci_amount_valid(probe->noise)) return "probes: a noise is negative or not finite";
    return NULL;
}

/* A slope times this run is in y's units, like any other reading. */
static bdc_real bdci_run(const bdci_space *space, const bdc_probe *probe) {
    if (!bdci_is_slope(probe)) return 1;
    return bdci_max(probe->size, bdci_half_range(space->axes) / 10);
}

#ifndef BDC_ONLY_SEARCH
#define BDCI_BELL_REACH BDCI_R(6.5) /* deviations, past which a Gaussian holds under 1e-10 */

static bdc_real bdci_cos(bdc_real turns) { return bdci_sin(turns + BDCI_R(0.25)); }

/* A probe's direction along one axis. */
static bdc_real bdci_direction(const bdc_probe *probe, int axis) {
    bdc_real turns = probe->angle / (2 * BDCI_PI);
    return axis == 0 ? bdci_cos(turns) : axis == 1 ? bdci_sin(turns) : 0;
}

/* How far a probe reads from its centre; for a slope, most of its weight. */
static bdc_real bdci_reach(const bdc_probe *probe) {
    if (!bdci_is_wide(probe)) return 0;
    return probe->size * (probe->shape == BDC_PROBE_SLOPE ? 2 : probe->shape == BDC_PROBE_DISK ? 1 : BDCI_HALF);
}

typedef struct {
    bdc_real at, weight;
} bdci_node;

/* Gauss-Legendre for the mean over [-1, 1], by Newton's method on the Legendre polynomial. */
static bdci_node bdci_legendre_node(int order, int i) {
    bdc_real n = (bdc_real)order, slope = 1;
    bdci_node node = {-bdci_cos(((bdc_real)i + BDCI_R(0.75)) / (2 * n + 1)), 0};
    for (int round = 0; round < 5; round++) {
        bdc_real before = 0, value = 1, x = node.at;
        slope = 0;
        for (int degree = 1; degree <= order; degree++) {
            bdc_real k = (bdc_real)degree, next = ((2 * k - 1) * x * value - (k - 1) * before) / k;
            slope = k * value + x * slope, before = value, value = next;
        }
        node.at -= value / slope;
    }
    node.weight = 1 / ((1 - node.at) * (1 + node.at) * slope * slope);
    return node;
}

/* Bojanov and Petrova (1998): the mean over the unit disk, as a weighted sum of the means along `order`
 * parallel chords, is exact to degree 2 order - 1. They stand at the zeros of Chebyshev's U. */
static bdci_node bdci_chord(int order, int i, bdc_real *half_length) {
    bdc_real turns = (bdc_real)(i + 1) / (bdc_real)(2 * order + 2);
    *half_length = bdci_sin(turns);
    bdci_node node = {-bdci_cos(turns), 2 * bdci_square(*half_length) / (bdc_real)(order + 1)};
    return node;
}

/* The mean under a unit Gaussian, by evenly spaced nodes. On smooth functions these converge nearly as
 * fast as Gauss-Hermite's, and unlike those they also resolve a function much finer than the Gaussian. */
static void bdci_bell_rule(int order, bdc_real *nodes, int stride, bdc_real *weights) {
    bdc_real n = (bdc_real)order, gap = bdci_min(bdci_sqrt(2 * BDCI_PI / n), 2 * BDCI_BELL_REACH / n);
    bdc_real mass = 0, variance = 0;
    for (int i = 0; i < order; i++) {
        bdc_real at = nodes[bdci_at(i, stride)] = ((bdc_real)i - (n - 1) / 2) * gap;
        weights[i] = bdci_exp(-at * at / 2);
        mass += weights[i], variance += weights[i] * at * at;
    }
    for (int i = 0; i < order; i++) /* exact for a straight line at any order */
        weights[i] /= mass, nodes[bdci_at(i, stride)] /= bdci_sqrt(variance / mass);
}

static bdc_real bdci_fold(const bdc_axis *axis, bdc_edge edge, bdc_real x) {
    if (edge == BDC_EDGE_OPEN || (x >= axis->lower && x <= axis->upper)) return x;
    if (edge == BDC_EDGE_REFLECT && axis->lower < axis->upper) {
        bdc_real period = 2 * (axis->upper - axis->lower), turns = (x - axis->lower) / period;
        x = axis->lower + period * bdci_abs(turns - bdci_nearest(turns));
    }
    return bdci_clamp(x, axis->lower, axis->upper);
}

size_t bdc_quadrature_count(const bdc_probe *probe, int dim, int order) {
    size_t count = 1;
    if (!probe || dim < 1 || dim > BDC_MAX_AXES || order < 1 || order > 10000 || bdci_check_probe(probe, dim)) return 0;
    if (probe->shape == BDC_PROBE_SLOPE && order < 2) return 0;
    for (int j = 0; bdci_is_wide(probe) && j < (probe->shape == BDC_PROBE_LINE ? 1 : dim); j++) {
        if (count > (size_t)INT32_MAX / sizeof(bdc_real) / (size_t)dim / (size_t)order) return 0;
        count *= (size_t)order;
    }
    return count;
}

/* Node `number` of a product rule, as offsets in units of `size`. The rule on the line is in the first
 * column of `nodes` and in `weights`; the row's own first column is written last, so it may be one of those. */
static bdc_real bdci_product_node(const bdc_probe *probe, int dim, int order, size_t number, bdc_real *nodes,
                                  const bdc_real *weights) {
    bdc_real *row = nodes + number * (size_t)dim, weight = 1, ahead = 0;
    size_t first = number % (size_t)order, rest = number / (size_t)order;
    bdc_real at = nodes[first * (size_t)dim];
    if (probe->shape == BDC_PROBE_LINE) {
        for (int j = 0; j < 2; j++) row[j] = at / 2 * bdci_direction(probe, j);
        return weights[first];
    }
    if (probe->shape == BDC_PROBE_DISK) {
        bdci_node chord = bdci_chord(order, (int)rest, &row[1]);
        row[1] *= at, row[0] = chord.at;
        return chord.weight * weights[first];
    }
    for (int j = 1; j <= dim; j++, rest /= (size_t)order) {
        size_t digit = j < dim ? rest % (size_t)order : first;
        row[j % dim] = nodes[digit * (size_t)dim] / (probe->shape == BDC_PROBE_BOX ? 2 : 1);
        weight *= weights[digit];
        ahead += row[j % dim] * bdci_direction(probe, j % dim);
    }
    return probe->shape == BDC_PROBE_SLOPE ? weight * ahead / probe->size : weight;
}

bdc_status bdc_quadrature(const bdc_config *config, const bdc_real *x, const bdc_probe *probe, int order,
                          bdc_real *nodes, bdc_real *weights) {
    size_t count = config ? bdc_quadrature_count(probe, config->dim, order) : 0;
    if (count == 0 || !config->axes || (unsigned)config->edge > BDC_EDGE_CLAMP || !x || !nodes || !weights)
        return BDC_INVALID;
    const int dim = config->dim, wide = bdci_is_wide(probe);
    for (int j = 0; j < dim; j++) {
        const bdc_axis *axis = config->axes + j;
        if (!bdci_finite(x[j]) || !bdci_finite(axis->lower) || !bdci_finite(axis->upper) || axis->lower > axis->upper)
            return BDC_INVALID;
    }
    bdc_probe used = *probe;
    if (wide && used.size == 0) /* a plain derivative: the step that balances rounding and truncation */
        used.size = bdci_half_range(config->axes) * BDCI_R(BDCI_PRECISION(2e-3, 2e-6));
    if (used.shape == BDC_PROBE_SLOPE) bdci_bell_rule(order, nodes, dim, weights);
    for (int i = 0; wide && used.shape != BDC_PROBE_SLOPE && i < order; i++) {
        bdci_node node = bdci_legendre_node(order, i);
        nodes[bdci_at(i, dim)] = node.at, weights[i] = node.weight;
    }
    for (size_t i = count; i-- > 0;) {
        bdc_real *row = nodes + i * (size_t)dim;
        weights[i] = wide ? bdci_product_node(&used, dim, order, i, nodes, weights) : 1;
        for (int j = 0; j < dim; j++)
            row[j] = bdci_fold(config->axes + j, config->edge, wide ? x[j] + used.size * row[j] : x[j]);
    }
    return BDC_OK;
}

/* ==== [cosines] ===============================================================================
 * The fast route to the covariances of wide probes. The function is a sum of independent terms, each
 * a product of one cosine from each axis, and a reading's features are what it reads of each term.
 * They never change: the kernel's lengths only move variance between the terms. The cosines reflect
 * at the bounds, or for other edges, at a margin far enough outside to leave the kernel stationary. */

typedef struct {
    int dim, degree; /* a term's frequencies, one for each axis, sum to at most `degree` */
    int count, rim;  /* terms, the last `rim` of them of high degree */
    int clamped;
    bdc_real margin;  /* in the cube's units */
    uint16_t *picks;  /* count rows of dim offsets into `tables` */
    bdc_real *tables; /* for each axis, a number for each frequency */
    bdc_real *sines;  /* the same for two axes, in quadrature */
    bdc_real *mass;   /* each term's prior variance */
    bdc_real lost;    /* the variance beyond the last frequency */
    const bdc_probe *listed;
    int listed_count, transfers_ready;
    bdc_real *transfers; /* two rows of `count` for each listed probe, and for one more */
} bdci_cosines;

/* Sets the highest degree that gives at most `most` terms: there are (degree + dim choose dim). */
static void bdci_count_cosines(bdci_cosines *c, int dim, int most) {
    c->dim = dim, c->degree = 1, c->count = dim + 1;
    for (;;) {
        int64_t next = (int64_t)c->count * (c->degree + 1 + dim) / (c->degree + 1);
        if (next > most) return;
        c->count = (int)next, c->degree++;
    }
}

/* Lists the terms like an odometer, those of the rim from the end backwards. */
static void bdci_list_cosines(bdci_cosines *c) {
    bdc_real *digits = c->tables;
    bdci_zero(digits, (size_t)c->dim);
    c->rim = 0;
    for (int k = 0, total = 0; k < c->count; k++) {
        int row = 4 * total >= 3 * c->degree ? c->count - ++c->rim : k - c->rim, j = 0;
        for (int i = 0; i < c->dim; i++)
            c->picks[bdci_at(row, c->dim) + (size_t)i] = (uint16_t)(i * (c->degree + 1) + (int)digits[i]);
        for (; total == c->degree; j++) total -= (int)digits[j], digits[j] = 0;
        if (j < c->dim) digits[j]++, total++;
    }
}

static bdc_real *bdci_table_of(const bdci_cosines *c, int axis) { return c->tables + bdci_at(axis, c->degree + 1); }

/* Adds to each term `weight` times the product of its entries in `tables`. */
static void bdci_add_products(const bdci_cosines *c, bdc_real weight, bdc_real *out) {
    const uint16_t *pick = c->picks;
    for (int k = 0; k < c->count; k++) {
        bdc_real product = weight * c->tables[*pick++];
        for (int j = 1; j < c->dim; j++) product *= c->tables[*pick++];
        out[k] += product;
    }
}

/* out[k] = e^(-rate k^2), by products alone. */
static void bdci_fill_bell(bdc_real rate, int degree, bdc_real *out) {
    bdc_real value = 1, ratio = bdci_exp(-rate), shrink = ratio * ratio;
    for (int k = 0; k <= degree; k++) {
        out[k] = value;
        if (value * ratio < BDCI_EPSILON * BDCI_R(1e-3)) value = ratio = 0; /* before it is subnormal, and slow */
        value *= ratio, ratio *= shrink;
    }
}

/* The sum of e^(-rate k^2) over all whole k, by Jacobi's identity where that is shorter. */
static bdc_real bdci_bell_sum(bdc_real rate) {
    bdc_real q = bdci_exp(rate > BDCI_PI ? -rate : -BDCI_PI * BDCI_PI / rate);
    return (1 + 2 * q + 2 * bdci_square(q * q)) * (rate > BDCI_PI ? 1 : bdci_sqrt(BDCI_PI / rate));
}

/* Gives each term the kernel's spectrum at its frequency, scaled to a variance of 1 at the centre, where
 * only even frequencies count. Returns the variance that is left over. */
static bdc_real bdci_share_mass(const bdci_cosines *c, const bdci_kernel *kernel, const bdci_mixture *mixture,
                                bdc_real *mass) {
    bdc_real lost = 0, fundamental = BDCI_PI / (1 + 2 * c->margin), tau;
    bdci_zero(mass, (size_t)c->count);
    for (int node = 0; node < BDCI_MIXTURE_NODES; node++) {
        bdc_real share = ((bdc_real)node + BDCI_HALF) / BDCI_MIXTURE_NODES, all = 1;
        bdc_real weight = bdci_mixture_at(mixture, share, &tau) / BDCI_MIXTURE_NODES, each = weight;
        for (int j = 0; j < c->dim; j++) {
            bdc_real rate = bdci_square(fundamental) / (2 * tau * kernel->metric[j].weight);
            bdc_real even = bdci_bell_sum(4 * rate);
            each /= even, all *= (bdci_bell_sum(rate) + 1) / (2 * even);
            bdci_fill_bell(rate, c->degree, bdci_table_of(c, j));
        }
        lost += weight * all;
        if (each > BDCI_EPSILON * BDCI_R(1e-3)) bdci_add_products(c, each, mass);
    }
    for (int k = 0; k < c->count; k++) lost -= mass[k];
    return bdci_max(lost, 0);
}

/* Positions along an axis are in turns of the first frequency. */
static bdc_real bdci_turns_at(const bdci_cosines *c, bdc_real u) {
    return (u + BDCI_HALF + c->margin) / (2 + 4 * c->margin);
}

static bdc_real bdci_turns_per_unit(const bdci_cosines *c, const bdc_axis *axis) {
    return bdci_ordered(axis) ? 1 / (2 * bdci_half_range(axis) * (2 + 4 * c->margin)) : 0;
}

/* The cosine and sine of 0, 1, 2... times an angle. */
typedef struct {
    bdc_real cosine, sine, step_cosine, step_sine;
} bdci_rotor;

static bdci_rotor bdci_rotor_of(bdc_real turns) {
    bdci_rotor rotor = {1, 0, bdci_cos(turns), bdci_sin(turns)};
    return rotor;
}

static void bdci_rotate(bdci_rotor *r) {
    bdc_real cosine = r->cosine * r->step_cosine - r->sine * r->step_sine;
    r->sine = r->sine * r->step_cosine + r->cosine * r->step_sine, r->cosine = cosine;
}

/* Adds `weight` times each cosine's mean over an interval: its value at the centre, times a sinc. */
static void bdci_add_interval(const bdci_cosines *c, bdc_real centre, bdc_real half, bdc_real weight, bdc_real *table) {
    bdci_rotor place = bdci_rotor_of(centre), width = bdci_rotor_of(half);
    table[0] += weight;
    for (int k = 1; k <= c->degree; k++) {
        bdci_rotate(&place), bdci_rotate(&width);
        table[k] += weight * place.cosine * (half > BDCI_TINY ? width.sine / (2 * BDCI_PI * half * (bdc_real)k) : 1);
    }
}

/* What an interval reads of each cosine. What lies past a clamped edge reads the edge. */
static void bdci_read_interval(const bdci_cosines *c, bdc_real centre, bdc_real half, bdc_real *table) {
    bdc_real first = bdci_turns_at(c, -BDCI_HALF), last = bdci_turns_at(c, BDCI_HALF);
    bdci_zero(table, (size_t)c->degree + 1);
    if (!c->clamped || (centre - half >= first && centre + half <= last)) {
        bdci_add_interval(c, centre, half, 1, table);
        return;
    }
    bdc_real low = bdci_clamp(centre - half, first, last), high = bdci_clamp(centre + half, first, last);
    bdc_real inside = high > low ? (high - low) / (2 * half) : 0;
    bdc_real before = high > low ? bdci_max(first - (centre - half), 0) / (2 * half) : low == first ? 1 : 0;
    bdci_add_interval(c, (low + high) / 2, (high - low) / 2, inside, table);
    bdci_add_interval(c, first, 0, before, table);
    bdci_add_interval(c, last, 0, 1 - inside - before, table);
}

/* Gauss-Legendre of order 8, which follows a cosine through one turn to 1e-9. */
static const bdci_node bdci_eight_nodes[] = {{BDCI_R(0.18343464249564980), BDCI_R(0.18134189168918099)},
                                             {BDCI_R(0.52553240991632899), BDCI_R(0.15685332293894364)},
                                             {BDCI_R(0.79666647741362674), BDCI_R(0.11119051722668724)},
                                             {BDCI_R(0.96028985649753623), BDCI_R(0.05061426814518813)}};

/* Node i of that rule, repeated on `pieces` equal pieces of [low, high], for the integral. */
static bdci_node bdci_piecewise_node(bdc_real low, bdc_real high, int pieces, int i) {
    bdci_node node = bdci_eight_nodes[i % 4];
    bdc_real width = (high - low) / (bdc_real)pieces, piece = (bdc_real)(i >> 3);
    node.at = low + width * (piece + (i % 8 < 4 ? 1 + node.at : 1 - node.at) / 2), node.weight *= width;
    return node;
}

static bdc_real bdci_bell(bdc_real z) { return bdci_exp(-z * z / 2) * BDCI_R(0.39894228040143268); }

/* For the frequencies from `first` on, which turn many times within a deviation, the integral of a Gaussian
 * times a cosine depends only on its ends. This adds one end: six terms of integration by parts. */
static void bdci_add_bell_end(const bdci_cosines *c, bdc_real centre, bdc_real deviation, int slope, bdc_real end,
                              bdc_real sign, int first, bdc_real *table) {
    bdc_real z = (end - centre) / deviation, hermite[7], *h = hermite + slope;
    hermite[0] = sign * bdci_bell(z) / (slope ? deviation : 1), hermite[1] = z * hermite[0];
    for (int n = 2; n < 7; n++) hermite[n] = z * hermite[n - 1] - (bdc_real)(n - 1) * hermite[n - 2];
    bdci_rotor place = bdci_rotor_of(end);
    place.cosine = bdci_cos(end * (bdc_real)first), place.sine = bdci_sin(end * (bdc_real)first);
    for (int k = first; k <= c->degree; k++, bdci_rotate(&place)) {
        bdc_real t = 1 / (2 * BDCI_PI * (bdc_real)k * deviation), tt = t * t;
        table[k] +=
            place.sine * t * (h[0] - tt * (h[2] - tt * h[4])) - place.cosine * tt * (h[1] - tt * (h[3] - tt * h[5]));
    }
}

/* Adds what a Gaussian, or its derivative, reads of each clamped cosine between low and high. */
static void bdci_add_bell(const bdci_cosines *c, bdc_real centre, bdc_real deviation, int slope, bdc_real low,
                          bdc_real high, bdc_real *table) {
    bdc_real first = bdci_turns_at(c, -BDCI_HALF), last = bdci_turns_at(c, BDCI_HALF), at_edge = 0;
    int inside = low >= first && high <= last;
    low = bdci_max(low, centre - BDCI_BELL_REACH * deviation),
    high = bdci_min(high, centre + BDCI_BELL_REACH * deviation);
    if (high <= low) return;
    const int slow = inside ? (int)bdci_min(BDCI_R(1.5) / deviation, (bdc_real)c->degree) : 0; /* by quadrature */
    const int pieces = 1 + (int)((high - low) * (1 / (2 * deviation) + (bdc_real)slow / 2));
    for (int piece = 0; piece < pieces; piece++) {
        bdc_real now[8], before[8], twice[8]; /* cos(k t) = 2 cos(t) cos((k - 1) t) - cos((k - 2) t) */
        for (int l = 0; l < 8; l++) {
            bdci_node node = bdci_piecewise_node(low, high, pieces, 8 * piece + l);
            bdc_real z = (node.at - centre) / deviation;
            now[l] = node.weight * bdci_bell(z) / deviation * (slope ? z / deviation : 1);
            twice[l] = 2 * bdci_cos(node.at), before[l] = now[l] * twice[l] / 2;
            at_edge += now[l];
        }
        for (int k = 0; inside && k <= slow; k++) {
            table[k] += ((now[0] + now[4]) + (now[2] + now[6])) + ((now[1] + now[5]) + (now[3] + now[7]));
            for (int l = 0; l < 8; l++) {
                bdc_real next = twice[l] * now[l] - before[l];
                before[l] = now[l], now[l] = next;
            }
        }
    }
    for (int side = 0; inside && side < 2; side++)
        bdci_add_bell_end(c, centre, deviation, slope, side ? high : low, side ? 1 : -1, slow + 1, table);
    if (!inside) bdci_add_interval(c, high <= first ? first : last, 0, at_edge, table);
}

/* What a Gaussian, or its derivative, reads of each cosine. */
static void bdci_read_bell(const bdci_cosines *c, bdc_real centre, bdc_real deviation, int slope, bdc_real *table) {
    bdc_real first = bdci_turns_at(c, -BDCI_HALF), last = bdci_turns_at(c, BDCI_HALF),
             reach = BDCI_BELL_REACH * deviation;
    int crosses = c->clamped && (centre - reach < first || centre + reach > last);
    if (crosses && deviation > 1024 * BDCI_EPSILON) {
        bdci_zero(table, (size_t)c->degree + 1);
        bdci_add_bell(c, centre, deviation, slope, -BDCI_HUGE, first, table);
        bdci_add_bell(c, centre, deviation, slope, first, last, table);
        bdci_add_bell(c, centre, deviation, slope, last, BDCI_HUGE, table);
        if (slope) table[0] = 0;
        return;
    }
    bdc_real held = crosses ? bdci_clamp(centre, first, last) : centre;
    bdci_rotor place = bdci_rotor_of(held);
    bdci_fill_bell(2 * bdci_square(BDCI_PI * deviation), c->degree, table);
    for (int k = 0; k <= c->degree; k++, bdci_rotate(&place))
        table[k] *= !slope ? place.cosine : held == centre ? -2 * BDCI_PI * (bdc_real)k * place.sine : 0;
}

/* Adds a product of the tables, with each cosine scaled to a mean square of 1. */
static void bdci_add_term(const bdci_cosines *c, bdc_real weight, bdc_real *out) {
    for (int j = 0; j < c->dim; j++)
        for (int k = 1; k <= c->degree; k++) bdci_table_of(c, j)[k] *= BDCI_R(1.41421356237309504880);
    bdci_add_products(c, weight, out);
}

/* A probe's extent along an axis, in turns. It stops at a size that reads only the mean. */
static bdc_real bdci_extent(const bdci_cosines *c, const bdc_axis *axis, const bdc_probe *probe) {
    return bdci_is_wide(probe) ? bdci_min(probe->size * bdci_turns_per_unit(c, axis), BDCI_FAR) : 0;
}

/* Enough chords to follow a cosine through this many turns of the radius. */
static int bdci_chords_for(bdc_real turns) { return 8 + (int)bdci_min(4 * turns, 1000); }

/* A disk or a line multiplies a plane wave by 2 J1(t) / t, or by a sinc. A product of two cosines is two
 * waves, so it reads even * cos cos - odd * sin sin of its centre. These are the rows `even` and `odd`. */
static void bdci_fill_transfer(const bdci_cosines *c, const bdc_axis *axes, const bdc_probe *probe, bdc_real *even) {
    bdc_real *odd = even + c->count, across = bdci_extent(c, axes, probe), up = bdci_extent(c, axes + 1, probe);
    int chords = bdci_chords_for((bdc_real)c->degree * bdci_max(across, up)) / 2 * 2;
    bdci_zero(even, bdci_at(2, c->count));
    if (probe->shape == BDC_PROBE_LINE) across *= bdci_direction(probe, 0) / 2, up *= bdci_direction(probe, 1) / 2;
    for (int k = 0; k < c->count; k++) {
        bdc_real a = across * c->picks[2 * k], b = up * (bdc_real)(c->picks[2 * k + 1] - c->degree - 1), sinc[2];
        if (probe->shape == BDC_PROBE_DISK) {
            odd[k] = bdci_sqrt(a * a + b * b);
            continue;
        }
        for (int side = 0; side < 2; side++) {
            bdc_real turns = side ? a - b : a + b;
            sinc[side] = bdci_abs(turns) > BDCI_EPSILON ? bdci_sin(turns) / (2 * BDCI_PI * turns) : 1;
        }
        even[k] = (sinc[0] + sinc[1]) / 2, odd[k] = (sinc[0] - sinc[1]) / 2;
    }
    if (probe->shape == BDC_PROBE_LINE) return;
    for (int i = 0; i < chords / 2; i++) { /* a wave is constant along chords, so their rule gives J1 */
        bdc_real half_length;
        bdci_node chord = bdci_chord(chords, i, &half_length);
        for (int k = 0; k < c->count; k++) even[k] += 2 * chord.weight * bdci_cos(chord.at * odd[k]);
    }
    bdci_zero(odd, (size_t)c->count);
}

static const bdc_real *bdci_transfer(bdci_cosines *c, const bdc_axis *axes, const bdc_probe *probe) {
    int slot = 0;
    while (slot < c->listed_count && !bdci_same_shape(c->listed + slot, probe)) slot++;
    for (; c->transfers_ready <= slot && c->transfers_ready < c->listed_count; c->transfers_ready++) {
        const bdc_probe *next = c->listed + c->transfers_ready;
        if (next->shape == BDC_PROBE_DISK || next->shape == BDC_PROBE_LINE)
            bdci_fill_transfer(c, axes, next, c->transfers + bdci_at(2 * c->transfers_ready, c->count));
    }
    bdc_real *rows = c->transfers + bdci_at(2 * slot, c->count);
    if (slot == c->listed_count) bdci_fill_transfer(c, axes, probe, rows);
    return rows;
}

/* A disk or a line: in closed form, or where it crosses a clamped edge, by quadrature. */
static void bdci_read_planar(bdci_cosines *c, const bdc_axis *axes, const bdc_real *u, const bdc_probe *probe,
                             bdc_real *out) {
    const int disk = probe->shape == BDC_PROBE_DISK, width = c->degree + 1;
    bdc_real centre[2], half[2];
    int crosses = 0;
    for (int j = 0; j < 2; j++) {
        centre[j] = bdci_turns_at(c, u[j]);
        half[j] = bdci_extent(c, axes + j, probe) * (disk ? 1 : bdci_direction(probe, j) / 2);
        crosses |=
            c->clamped && bdci_abs(centre[j] - bdci_turns_at(c, 0)) + bdci_abs(half[j]) > 1 / (4 + 8 * c->margin);
        bdci_rotor place = bdci_rotor_of(centre[j]);
        for (int k = 0; k < width; k++, bdci_rotate(&place)) {
            bdc_real scale = k ? BDCI_R(1.41421356237309504880) : 1;
            c->tables[j * width + k] = scale * place.cosine, c->sines[j * width + k] = scale * place.sine;
        }
    }
    if (!crosses) {
        const bdc_real *even = bdci_transfer(c, axes, probe), *odd = even + c->count;
        for (int k = 0; k < c->count; k++) {
            int a = c->picks[2 * k], b = c->picks[2 * k + 1];
            out[k] = even[k] * c->tables[a] * c->tables[b] - odd[k] * c->sines[a] * c->sines[b];
        }
        return;
    }
    int order = bdci_padded(bdci_chords_for((bdc_real)c->degree * bdci_max(bdci_abs(half[0]), bdci_abs(half[1]))));
    for (int i = 0; i < order; i++) {
        bdc_real length = 0;
        bdci_node node = disk ? bdci_chord(order, i, &length) : bdci_piecewise_node(-1, 1, order / 8, i);
        bdci_read_interval(c, centre[0] + node.at * half[0], 0, c->tables);
        bdci_read_interval(c, centre[1] + (disk ? 0 : node.at * half[1]), length * half[1], c->tables + width);
        bdci_add_term(c, disk ? node.weight : node.weight / 2, out);
    }
}

/* A reading's features, and after them its leak: how much it reads of the variance that is `lost`,
 * judged by what it reads of the rim. The first feature is what it reads of a constant. Past the
 * margin of an open edge the cosines would only echo, so a leak of -1 says that they miss it all. */
static void bdci_features(bdci_cosines *c, const bdci_space *space, const bdc_real *u, const bdc_probe *probe,
                          bdc_real *out) {
    const int slope = probe->shape == BDC_PROBE_SLOPE;
    bdc_real leak = 0;
    bdci_zero(out, (size_t)c->count);
    if (bdci_is_wide(probe) && !slope && probe->shape != BDC_PROBE_BOX) {
        bdci_read_planar(c, space->axes, u, probe, out);
    } else {
        for (int along = 0; along < (slope ? bdci_fewer(c->dim, 2) : 1); along++) {
            bdc_real rise = bdci_run(space, probe) * bdci_turns_per_unit(c, space->axes + along);
            for (int j = 0; j < c->dim; j++) {
                bdc_real centre = bdci_turns_at(c, u[j]), extent = bdci_extent(c, space->axes + j, probe);
                if (slope)
                    bdci_read_bell(c, centre, extent, j == along, bdci_table_of(c, j));
                else
                    bdci_read_interval(c, centre, extent / 2, bdci_table_of(c, j));
            }
            bdci_add_term(c, slope ? bdci_min(rise, BDCI_FAR) * bdci_direction(probe, along) : 1, out);
        }
    }
    for (int k = c->count - c->rim; k < c->count; k++) leak += out[k] * out[k];
    out[c->count] = leak / (bdc_real)c->rim;
    out[0] = slope ? 0 : 1;
    for (int j = 0; j < c->dim && c->margin > 0 && !c->clamped; j++) {
        if (!bdci_ordered(space->axes + j) || bdci_abs(u[j]) <= BDCI_HALF + c->margin) continue;
        bdci_zero(out + 1, (size_t)c->count - 1);
        out[c->count] = -1;
    }
}
#endif /* BDC_ONLY_SEARCH */

/* ==== [readings] ==============================================================================
 * What the user has told. With the config and the seed, this is the whole state of a study. */

typedef struct {
    int count, capacity;
    bdc_real *x, *y, *noise; /* in the user's units */
    bdc_probe *probes;       /* NULL where the config lists none */
    unsigned char *state;
    uint64_t changes, forgotten;
} bdci_readings;

static const bdc_real *bdci_x_of(const bdci_readings *r, const bdci_space *space, int i) {
    return r->x + bdci_at(i, space->dim);
}

static int bdci_keeps_probes(const bdci_readings *r) { return BDCI_SURVEYS && r->probes; }

static const bdc_probe *bdci_probe_of(const bdci_readings *r, int i) {
    return bdci_keeps_probes(r) ? r->probes + i : &bdci_point_probe;
}

static int bdci_count_in(const bdci_readings *r, bdc_state state, int first, int end) {
    int count = 0;
    for (int i = bdci_more(first, 0); i < end; i++) count += r->state[i] == state;
    return count;
}

/* Whether reading i was taken at x with this probe, or with any if it is NULL. */
static int bdci_taken_at(const bdci_readings *r, const bdci_space *space, int i, const bdc_real *x,
                         const bdc_probe *probe) {
    return bdci_same_point(space, bdci_x_of(r, space, i), x) && (!probe || bdci_same_shape(bdci_probe_of(r, i), probe));
}

static int bdci_find_pending(const bdci_readings *r, const bdci_space *space, const bdc_real *x,
                             const bdc_probe *probe) {
    for (int i = 0; i < r->count; i++)
        if (r->state[i] == BDC_READING_PENDING && bdci_taken_at(r, space, i, x, probe)) return i;
    return -1;
}

static int bdci_all_alike(const bdci_readings *r) {
    for (int i = 0, last = -1; i < r->count; i++) {
        if (r->state[i] != BDC_READING_DONE) continue;
        if (last >= 0 && r->y[i] != r->y[last]) return 0;
        last = i;
    }
    return 1;
}

/* Whether an earlier reading of the same thing gave another result than reading i. */
static int bdci_contradicts(const bdci_readings *r, const bdci_space *space, int i) {
    for (int k = 0; k < i; k++)
        if (r->state[k] == BDC_READING_DONE && r->y[k] != r->y[i] &&
            bdci_taken_at(r, space, k, bdci_x_of(r, space, i), bdci_probe_of(r, i)))
            return 1;
    return 0;
}

static void bdci_append(bdci_readings *r, int dim, const bdc_real *x, const bdc_probe *probe, bdc_real y,
                        bdc_state state) {
    int i = r->count++;
    bdci_copy(r->x + bdci_at(i, dim), x, dim);
    r->y[i] = state == BDC_READING_DONE ? y : 0, r->noise[i] = probe->noise, r->state[i] = (unsigned char)state;
    if (bdci_keeps_probes(r)) r->probes[i] = *probe;
}

static void bdci_delete(bdci_readings *r, int dim, int i) {
    int after = --r->count - i;
    bdci_copy(r->x + bdci_at(i, dim), r->x + bdci_at(i + 1, dim), after * dim);
    bdci_copy(r->y + i, r->y + i + 1, after);
    bdci_copy(r->noise + i, r->noise + i + 1, after);
    memmove(r->state + i, r->state + i + 1, (size_t)after);
    if (bdci_keeps_probes(r)) memmove(r->probes + i, r->probes + i + 1, (size_t)after * sizeof *r->probes);
}

/* The successful reading in bounds with the highest sign * y, or -1. */
static int bdci_highest(const bdci_readings *r, const bdci_space *space, bdc_real sign) {
    int best = -1;
    for (int i = 0; i < r->count; i++)
        if (r->state[i] == BDC_READING_DONE && !bdci_is_wide(bdci_probe_of(r, i)) &&
            (best < 0 || sign * r->y[i] > sign * r->y[best]) && bdci_in_bounds(space, bdci_x_of(r, space, i)))
            best = i;
    return best;
}

/* ==== [targets] ===============================================================================
 * What the model sees of y. A reading's gap is how far it lies below the best, in units of a typical
 * gap, so nothing later depends on the units of y. Its target is -c ln(1 + gap / c): a small c tames
 * a function that spans decades, a negative c opens up a plateau, and c = 0 stands for plain -gap. */

enum { BDCI_WARPS = BDCI_LANES - 1 };

typedef struct {
    bdc_real sign;        /* times 1/4, so that no difference of two values overflows */
    bdc_real top, spread; /* a value is sign * y, and its gap is (top - value) / spread */
    bdc_real deepest;     /* differences from the top are clipped to 0..deepest; 0 for no clipping */
    bdc_real bend;        /* c */
    int distinct;         /* values: the likelihood of a few tied ones always favours the sharpest warp */
} bdci_scaling;

/* Heapsort, ascending. */
static void bdci_sort(bdc_real *values, int count) {
    for (int root = count / 2; count > 1;) {
        int building = root > 0;
        bdc_real sinking = values[building ? --root : --count];
        int at = root;
        if (!building) values[count] = values[0];
        for (int child; (child = 2 * at + 1) < count; at = child) {
            child += child + 1 < count && values[child + 1] > values[child];
            if (values[child] <= sinking) break;
            values[at] = values[child];
        }
        values[at] = sinking;
    }
}

/* The median of ascending values, counting equal ones once, so that a fixed penalty cannot be it. */
static bdc_real bdci_distinct_median(bdc_real *values, int count) {
    int distinct = 0;
    for (int i = 0; i < count; i++)
        if (i == 0 || values[i] > values[distinct - 1]) values[distinct++] = values[i];
    return values[distinct / 2];
}

/* Sets the top and the clipping from ascending values, so that a freak at either end is held near the
 * rest. A penalty is what lies past a jump of 100 times in the worse half, or of a million if it is one
 * fixed value. `runner_up` is the best value that is not piled on the top. */
static void bdci_trim(bdci_scaling *s, const bdc_real *values, int count, bdc_real runner_up) {
    int worst = count - 1;
    s->top = values[count - 1], s->distinct = 1;
    for (int i = 1; i < count; i++) s->distinct += values[i] > values[i - 1];
    while (worst > 0) {
        bdc_real gap = s->top - values[worst], next = s->top - values[worst - 1];
        bdc_real jump = 2 * worst <= count ? 100 : values[worst - 1] == values[0] ? BDCI_R(1e6) : BDCI_HUGE;
        if (values[worst] > runner_up) jump = bdci_max(jump, BDCI_R(1e20)); /* a pile on the best is no scale */
        if (gap > 0 && next / jump > gap && count - worst >= 3) break;
        worst--;
    }
    bdc_real bottom = values[worst], rest = count > 1 ? values[count - 2] - bottom : 0;
    if (count >= 6 && rest > 0 && (s->top - values[count - 2]) / 8 > rest) s->top = values[count - 2] + 8 * rest;
    s->deepest = bdci_min(s->top - bottom, BDCI_HUGE / 2) * (worst > 0 ? BDCI_R(1.5) : 1);
}

static bdc_real bdci_gap(const bdci_scaling *s, bdc_real value, bdc_real level) {
    bdc_real below = s->top * level - value;
    return (s->deepest > 0 ? bdci_clamp(below, 0, s->deepest) : below) / s->spread;
}

/* The warps on offer. The first is none, and the last two bend the other way. */
static bdc_real bdci_bend(const bdci_scaling *s, int warp) {
    static const bdc_real bends[BDCI_WARPS] = {0, 5, 1, BDCI_R(0.25), BDCI_R(0.05), BDCI_R(-1.3), BDCI_R(-1.03)};
    return bends[warp] < 0 ? bends[warp] * s->deepest / s->spread : bends[warp];
}

static bdc_real bdci_warp(bdc_real bend, bdc_real gap) { return bend == 0 ? -gap : -bend * bdci_log(1 + gap / bend); }

/* From a target back to y. */
static bdc_real bdci_unwarp(const bdci_scaling *s, bdc_real target, bdc_real level) {
    int straight = s->bend == 0 || (s->bend < 0 && target > 0); /* past the top, this bend would explode */
    bdc_real gap = straight ? -target : s->bend * (bdci_exp(bdci_min(-target / s->bend, 30)) - 1);
    bdc_real most = BDCI_HUGE / 4, limit = most / bdci_max(s->spread, 1);
    return bdci_clamp(s->top * level - bdci_clamp(gap, -2 * limit, 2 * limit) * s->spread, -most, most) / s->sign;
}

/* ==== [model] =================================================================================
 * One Gaussian process. Its covariances come from the kernel, or where any probe is wide, from the
 * cosines. Its rows are the successful readings, then the failed and pending ones, which take away
 * uncertainty but say nothing of the value. All of it is a cache that the readings can rebuild. */

/* The hyperparameters are logarithms. These follow one length for each axis. */
enum { BDCI_NOISE, BDCI_SIGNAL, BDCI_ADDITIVE, BDCI_SHARPNESS, BDCI_BOWL, BDCI_EXTRA_PARAMETERS };

/* Readings, real or imagined, as the model knows them. */
typedef struct {
    bdc_real *cube;     /* rows of dim values */
    bdc_real *features; /* rows of `width` values, if there can be wide probes */
} bdci_sites;

typedef struct {
    const bdc_config *config;
    const bdci_space *space;
    const bdci_readings *readings;
    bdci_watch *watch;
    int dim, parameters;
    int searching, wide; /* wide: the cosines are in use */
    int pinned;          /* the signal's size is a hyperparameter; otherwise it has a closed form */
    int contradicted;    /* one x has given two results; -1 if that must be found out again */

    int rows, done;       /* done counts the successful rows */
    int placed, factored; /* the rows whose sites, and whose rows of the factor, are up to date */
    int fitted, ready;    /* the readings that the fit used, or -1; whether all is up to date */
    uint16_t *order;      /* each row's reading */
    bdci_sites sites;
    bdc_real *factor;          /* of the covariance, in units of the signal's variance */
    bdc_real *white, *weights; /* L^-1 and K^-1 times the targets less their mean */

    bdci_kernel kernel;
    bdc_real *theta, *curvature; /* the hyperparameters, and the factor of their precision */
    bdc_real noise, signal;      /* a share of the signal's variance; a deviation, in values */
    bdc_real noise_doubt;        /* the deviation of the logarithm of the noise's variance */
    bdci_scaling scaling;
    bdc_real mean, variance; /* of the prior, in targets */
    bdc_real mean_doubt;     /* the mean's own deviation */
    bdc_real likelihood;     /* in logarithms, and without constants */
    bdc_real toll;           /* the likelihood that a warp must gain: 0, except in bdci_doubt_model */
    int outlier;             /* a row whose target was replaced by what the others say, or -1 */

    bdci_sites batch;        /* eight sites of the moment */
    bdc_real *lanes, *panel; /* eight sites' coordinates; a panel as long as the factor */
    bdc_real level[BDCI_LANES], own[BDCI_LANES], nugget[BDCI_LANES]; /* theirs: see bdci_load_lanes */
#ifndef BDC_ONLY_SEARCH
    int width;
    bdci_cosines cosines;
    bdci_mixture mixture;
    bdc_real *weighted;   /* the lanes' features times their mass, as a panel */
    bdc_real *mean_terms; /* the posterior mean's coefficient of each cosine */
#endif
} bdci_model;

static int bdci_searching(const bdci_model *m) { return !BDCI_SURVEYS || m->searching; }
static int bdci_by_cosines(const bdci_model *m) { return BDCI_SURVEYS && m->wide; }
static bdc_real *bdci_cube_of(const bdci_model *m, bdci_sites sites, int i) { return sites.cube + bdci_at(i, m->dim); }

#ifndef BDC_ONLY_SEARCH
static bdc_real *bdci_features_of(const bdci_model *m, bdci_sites sites, int i) {
    return sites.features + bdci_at(i, m->width);
}

static bdci_matrix bdci_feature_rows(const bdci_model *m, bdci_sites sites, int first, int count) {
    return bdci_rows_of(bdci_features_of(m, sites, first), count, m->cosines.count, m->width);
}

/* The prior variance of a site that the cosines miss. */
static bdc_real bdci_nugget(const bdci_model *m, const bdc_real *features) {
    bdc_real leak = features[m->cosines.count];
    return leak < 0 ? 1 : leak * m->cosines.lost;
}

/* Puts `count` sites' features, times `mass`, in the lanes of m->weighted. */
static void bdci_weigh(bdci_model *m, bdci_sites sites, int first, int count, const bdc_real *mass) {
    const bdc_real *features[BDCI_LANES];
    bdc_real own[BDCI_LANES] = {0}, *row = m->weighted;
    for (int l = 0; l < BDCI_LANES; l++) features[l] = bdci_features_of(m, sites, first + bdci_fewer(l, count - 1));
    for (int k = 0; k < m->cosines.count; k++, row += BDCI_LANES)
        BDCI_EACH_LANE own[l] += (row[l] = features[l][k] * mass[k]) * features[l][k];
    for (int l = 0; l < BDCI_LANES; l++)
        m->level[l] = features[l][0], m->own[l] = own[l], m->nugget[l] = bdci_nugget(m, features[l]);
}

/* The posterior mean is itself a sum of the cosines, so a picture of it costs nothing for each reading. */
static void bdci_sum_mean(bdci_model *m) {
    bdci_zero(m->mean_terms, (size_t)m->cosines.count);
    for (int i = 0; i < m->done && bdci_working(m->watch); i++) {
        const bdc_real *features = bdci_features_of(m, m->sites, i);
        for (int k = 0; k < m->cosines.count; k++) m->mean_terms[k] += m->weights[i] * m->cosines.mass[k] * features[k];
    }
    m->mean_terms[0] += m->mean;
}
#endif

static void bdci_locate(const bdci_model *m, const bdc_real *x, bdc_real *cube) {
    for (int j = 0; j < m->dim; j++) cube[j] = bdci_to_cube(m->space->axes + j, x[j]);
}

static void bdci_place(bdci_model *m, bdci_sites sites, int i, const bdc_real *x, const bdc_probe *probe) {
    bdci_locate(m, x, bdci_cube_of(m, sites, i));
#ifndef BDC_ONLY_SEARCH
    if (bdci_by_cosines(m))
        bdci_features(&m->cosines, m->space, bdci_cube_of(m, sites, i), probe, bdci_features_of(m, sites, i));
#endif
    (void)probe;
}

/* Makes up to eight sites the ones that bdci_covariances speaks of; the last fills any lanes left.
 * Each has a level (what it reads of a constant), a prior variance of its own, and a nugget. */
static void bdci_load_lanes(bdci_model *m, bdci_sites sites, int first, int count) {
    for (int l = 0; l < BDCI_LANES; l++) {
        const bdc_real *cube = bdci_cube_of(m, sites, first + bdci_fewer(l, count - 1));
        for (int j = 0; j < m->dim; j++) m->lanes[j * BDCI_LANES + l] = cube[j];
        m->level[l] = 1, m->own[l] = bdci_kernel_variance(&m->kernel, cube), m->nugget[l] = 0;
    }
#ifndef BDC_ONLY_SEARCH
    if (bdci_by_cosines(m)) bdci_weigh(m, sites, first, count, m->cosines.mass);
#endif
}

/* The prior covariances of the first `count` sites with the lanes, as a panel padded with zeros. */
static void bdci_covariances(const bdci_model *m, bdci_sites sites, int count, bdc_real *out) {
    int filled = bdci_by_cosines(m) ? 0 : count;
    bdci_zero(out + bdci_row(filled), bdci_row(bdci_padded(count) - filled));
    bdci_kernel_panel(&m->kernel, sites.cube, filled, m->lanes, out, NULL);
#ifndef BDC_ONLY_SEARCH
    if (bdci_by_cosines(m)) bdci_multiply(out, 1, bdci_feature_rows(m, sites, 0, count), m->weighted);
#endif
}

/* Multiplies a panel by L^-1 of the first `rows` rows. */
static void bdci_whiten(const bdci_model *m, int rows, bdc_real *panel) {
    bdci_working(m->watch);
    bdci_solve_lower(m->factor, 0, bdci_blocks(rows), panel);
    bdci_zero(panel + bdci_row(rows), bdci_row(bdci_padded(rows) - rows));
}

/* The deviation that the user has stated for a reading with this one of its own, or 0. */
static bdc_real bdci_stated(const bdci_model *m, bdc_real own) { return own > 0 ? own : m->config->noise_deviation; }

/* The variance of a reading's noise, in units of the signal's. */
static bdc_real bdci_noise_of(const bdci_model *m, const bdc_probe *probe, bdc_real own) {
    bdc_real stated = bdci_stated(m, own) * bdci_run(m->space, probe) / 4;
    return stated > 0 ? bdci_square(bdci_min(stated / m->signal, BDCI_R(1e6))) : m->noise;
}

static bdc_real bdci_row_noise(const bdci_model *m, int row) {
    return bdci_noise_of(m, bdci_probe_of(m->readings, m->order[row]), m->readings->noise[m->order[row]]);
}

/* The least noise, as a share of a row's prior variance. Rounding errors add up along a row, and in float
 * a fixed jitter gave way at about 80 rows. */
static bdc_real bdci_jitter(int row) {
    int steps = 1 + row / BDCI_PRECISION(16, 4096);
    return BDCI_JITTER * (bdc_real)steps;
}

/* Brings the factor up to `rows` rows. */
static void bdci_grow_factor(bdci_model *m, int rows) {
    while (m->factored < rows && bdci_working(m->watch)) {
        int b = m->factored / BDCI_LANES, first = b * BDCI_LANES, count = bdci_fewer(rows - first, BDCI_LANES);
        bdci_load_lanes(m, m->sites, first, count);
        bdci_covariances(m, m->sites, first + count, m->factor + bdci_block_at(b));
        bdc_real jitter = bdci_jitter(first);
        for (int l = 0; l < count; l++)
            m->factor[bdci_entry_at(first + l, first + l)] +=
                m->nugget[l] + bdci_row_noise(m, first + l) + jitter * bdci_max(m->own[l], 1);
        bdci_working(m->watch);
        bdci_factor_block(m->factor, b, rows, jitter / 4);
        m->factored = first + count;
    }
}

static bdc_real bdci_level_of(const bdci_model *m, int row) {
    return bdci_is_slope(bdci_probe_of(m->readings, m->order[row])) ? 0 : 1;
}

static bdc_real bdci_value_of(const bdci_model *m, int row) {
    int i = m->order[row];
    bdc_real run = bdci_run(m->space, bdci_probe_of(m->readings, i)), most = BDCI_HUGE / 4 / bdci_max(run, 1);
    return bdci_clamp(m->scaling.sign * m->readings->y[i], -most, most) * run;
}

/* The squared distance between two points of the cube, in the kernel's lengths or not. */
static bdc_real bdci_separation(const bdci_model *m, const bdc_real *a, const bdc_real *b, int in_lengths) {
    bdc_real sum = 0;
    for (const bdci_metric *metric = m->kernel.metric, *end = metric + m->dim; metric < end; metric++, a++, b++) {
        bdc_real t = (*a - *b) * (*a - *b);
        sum += (t < metric->cap ? t : metric->cap) * (in_lengths ? metric->weight : 1);
    }
    return sum;
}

static int bdci_may_clip(const bdci_model *m) {
    return bdci_searching(m) && !bdci_by_cosines(m) && !m->config->no_warp && !m->config->zero_mean;
}

/* Within a twentieth of each axis, in the mean square. */
static int bdci_piled_on(const bdci_model *m, int best, int row) {
    bdc_real apart = bdci_separation(m, bdci_cube_of(m, m->sites, row), bdci_cube_of(m, m->sites, best), 0);
    return apart <= BDCI_R(0.0025) * (bdc_real)m->space->moving;
}

/* A search's typical gap: the median, without the readings that are piled on the best. */
static bdc_real bdci_typical_gap(const bdci_model *m, int rows, int best) {
    bdc_real *gaps = m->panel;
    int count = 0;
    for (int i = 0; i < rows; i++) {
        bdc_real gap = bdci_min(m->scaling.top - bdci_value_of(m, i), m->scaling.deepest);
        if (gap > 0 && !bdci_piled_on(m, best, i)) gaps[count++] = gap;
    }
    bdci_sort(gaps, count);
    return count > 0 ? bdci_max(bdci_distinct_median(gaps, count), m->scaling.deepest * BDCI_R(1e-9))
                     : m->scaling.deepest;
}

static void bdci_choose_scaling(bdci_model *m, int rows) {
    bdci_scaling *s = &m->scaling;
    int best = -1;
    s->top = s->spread = s->deepest = s->bend = 0;
    for (int i = 0; i < rows; i++) {
        m->panel[i] = bdci_value_of(m, i);
        if (bdci_level_of(m, i) > 0 && !m->config->zero_mean && (best < 0 || m->panel[i] > s->top))
            best = i, s->top = m->panel[i];
    }
    if (bdci_may_clip(m) && rows > 0) {
        bdc_real runner_up = -BDCI_HUGE;
        for (int i = 0; i < rows; i++)
            if (m->panel[i] > runner_up && !bdci_piled_on(m, best, i)) runner_up = m->panel[i];
        bdci_sort(m->panel, rows);
        bdci_trim(s, m->panel, rows, runner_up);
        s->spread = bdci_typical_gap(m, rows, best);
    } else {
        for (int i = 0; i < rows; i++)
            s->spread = bdci_max(s->spread, bdci_abs(s->top * bdci_level_of(m, i) - m->panel[i]));
    }
    if (s->spread > 0) return;
    s->spread = m->config->signal_deviation > 0 ? m->config->signal_deviation / 4 : bdci_abs(s->top);
    if (!(s->spread > BDCI_TINY)) s->spread = BDCI_R(0.25);
}

/* The log likelihood of `rows` whitened residuals with this sum of squares, but for the determinant. */
static bdc_real bdci_misfit(const bdci_model *m, int rows, bdc_real squares, bdc_real *variance) {
    bdc_real n = (bdc_real)rows;
    *variance = squares > BDCI_TINY * n ? squares / n : 1;
    if (m->pinned) *variance = bdci_square(bdci_clamp(m->signal / m->scaling.spread, BDCI_R(1e-12), BDCI_R(1e12)));
    return -(n * bdci_log(*variance) + squares / *variance) / 2;
}

/* Takes the best multiple of lane 0, the whitened levels, out of the panel's other lanes. */
static void bdci_remove_means(bdci_model *m, int rows, bdc_real *means, bdc_real *squares) {
    bdci_matrix levels = {m->panel, 1, rows, 0, BDCI_LANES};
    bdci_zero(means, BDCI_LANES);
    if (!m->config->zero_mean) bdci_accumulate(means, 1, &levels, m->panel);
    for (int l = BDCI_LANES - 1; l >= 0; l--) means[l] = l > 0 && means[0] > 0 ? means[l] / means[0] : 0;
    for (bdc_real *row = m->panel; row < m->panel + bdci_row(rows); row += BDCI_LANES)
        for (int l = 1; l < BDCI_LANES; l++) row[l] -= means[l] * row[0];
    bdci_lane_dots(m->panel, m->panel, rows, squares);
}

static void bdci_start_panel(bdci_model *m, int rows) {
    bdci_zero(m->panel, bdci_row(bdci_padded(rows)));
    for (int i = 0; i < rows; i++) m->panel[bdci_row(i)] = bdci_level_of(m, i);
}

static void bdci_find_weights(bdci_model *m, int rows) {
    bdci_zero(m->panel, bdci_row(bdci_padded(rows)));
    for (int i = 0; i < rows; i++) m->panel[bdci_row(i)] = m->white[i];
    bdci_solve_upper(m->factor, 0, bdci_blocks(rows), m->panel);
    for (int i = 0; i < bdci_padded(rows); i++) m->weights[i] = m->panel[bdci_row(i)];
}

/* Whitens every warp's targets at once, one to a lane, and keeps the likeliest, Jacobian included.
 * Returns its sum of squares. */
static bdc_real bdci_choose_warp(bdci_model *m, int rows) {
    int warps = m->scaling.deepest > 0 && !m->pinned && m->scaling.distinct >= 6 ? BDCI_WARPS : 1, best = 0;
    bdc_real *jacobians = m->level, *means = m->own, *squares = m->nugget, variance; /* the lanes are idle */
    bdci_start_panel(m, rows);
    for (int w = 0; w < warps; w++) {
        bdc_real bend = bdci_bend(&m->scaling, w), *lane = m->panel + 1 + w, sum = 0;
        for (int i = 0; i < rows; i++)
            sum += lane[bdci_row(i)] = bdci_warp(bend, bdci_gap(&m->scaling, bdci_value_of(m, i), bdci_level_of(m, i)));
        jacobians[w] =
            bend == 0 ? 0 : sum / bend - m->toll - (bend < 0 ? BDCI_R(1.5) : 0); /* plateaus are the rarer kind */
        bdci_working(m->watch);
    }
    bdci_whiten(m, rows, m->panel);
    bdci_remove_means(m, rows, means, squares);
    for (int w = 0; w < warps; w++) {
        bdc_real likelihood = bdci_misfit(m, rows, squares[1 + w], &variance) + jacobians[w];
        if (w == 0 || likelihood > m->likelihood) best = w, m->likelihood = likelihood, m->variance = variance;
    }
    m->scaling.bend = bdci_bend(&m->scaling, best), m->mean = means[1 + best];
    m->mean_doubt = squares[0] > 0 && !m->config->zero_mean ? bdci_sqrt(m->variance / squares[0]) : 0;
    for (int i = 0; i < rows; i++) m->white[i] = m->panel[bdci_row(i) + 1 + (size_t)best];
    return squares[1 + best];
}

#define BDCI_OUTLIER_ODDS 10            /* the prior log odds against an outlier: low enough to catch one early */
#define BDCI_OUTLIER_REST BDCI_R(0.3)   /* the most misfit that may be left without it */
#define BDCI_OUTLIER_PINNING 30         /* how much the others must narrow its variance: a lone find is no outlier */
#define BDCI_OUTLIER_ERROR BDCI_R(0.02) /* the least error, in targets: less is a kink at the optimum */

/* If one reading, which its neighbours pin down, is most of the misfit, takes their word for it. */
static void bdci_excuse_outlier(bdci_model *m, int rows, bdc_real misfit) {
    bdc_real *means = m->own, *squares = m->nugget, most = BDCI_OUTLIER_ODDS, shift = 0, variance, above = BDCI_HUGE;
    int suspects[BDCI_LANES] = {0}, lane = 0;
    bdci_start_panel(m, rows);
    for (int l = 1; l < BDCI_LANES; l++) { /* the heaviest weights */
        bdc_real heaviest = -1;
        for (int i = 0; i < rows; i++)
            if (bdci_abs(m->weights[i]) > heaviest && bdci_abs(m->weights[i]) < above)
                heaviest = bdci_abs(m->weights[i]), suspects[l] = i;
        above = heaviest;
        m->panel[suspects[l] * BDCI_LANES + l] = 1;
    }
    bdci_whiten(m, rows, m->panel);
    bdci_remove_means(m, rows, means, squares);
    bdc_real before = bdci_misfit(m, rows, misfit, &variance);
    for (int l = 1; l < BDCI_LANES; l++) {
        bdc_real error = m->weights[suspects[l]] / bdci_max(squares[l], BDCI_TINY); /* of leaving it out */
        bdc_real rest = bdci_max(misfit - error * error * squares[l], misfit * BDCI_R(1e-4));
        bdc_real gain = bdci_misfit(m, rows, rest, &variance) - before;
        if (gain > most && rest < misfit * BDCI_OUTLIER_REST && squares[l] > BDCI_OUTLIER_PINNING &&
            bdci_abs(error) > BDCI_OUTLIER_ERROR)
            most = gain, lane = l, shift = error, m->variance = variance;
    }
    if (lane == 0) return;
    m->outlier = suspects[lane], m->likelihood += most - BDCI_OUTLIER_ODDS, m->mean -= shift * means[lane];
    for (int i = 0; i < rows; i++) m->white[i] -= shift * m->panel[i * BDCI_LANES + lane];
    bdci_find_weights(m, rows);
}

/* Conditions on the first `rows` rows, which are factored and scaled. */
static void bdci_condition(bdci_model *m, int rows) {
    bdc_real misfit = bdci_choose_warp(m, rows);
    m->outlier = -1;
    if (!bdci_working(m->watch)) return;
    bdci_find_weights(m, rows);
    if (rows >= 10 && !m->config->no_warp && m->config->noise != BDC_NOISE_NONE && !m->pinned && bdci_working(m->watch))
        bdci_excuse_outlier(m, rows, misfit);
    for (int i = 0; i < rows; i++) { /* a dropped row counts as a complete surprise */
        bdc_real reciprocal = m->factor[bdci_entry_at(i, i)];
        m->likelihood += reciprocal > 0 ? bdci_log(reciprocal) : 0;
    }
}

/* Eight sites' posterior, in targets. */
typedef struct {
    bdc_real mean[BDCI_LANES], variance[BDCI_LANES];
} bdci_forecast;

/* The lanes' posterior means alone, which takes O(rows) each. Leaves their covariances in the panel. */
static void bdci_find_means(bdci_model *m, int rows, bdc_real *means) {
    bdci_covariances(m, m->sites, rows, m->panel);
    for (int l = 0; l < BDCI_LANES; l++) means[l] = m->mean * m->level[l];
    bdci_multiply(means, 1, bdci_rows_of(m->weights, 1, m->done, 0), m->panel);
}

/* The posterior mean of the first site in the batch. */
static bdc_real bdci_lone_mean(bdci_model *m) {
    bdc_real means[BDCI_LANES] = {0};
#ifndef BDC_ONLY_SEARCH
    for (int k = 0; bdci_by_cosines(m) && k < m->cosines.count; k++)
        means[0] += m->mean_terms[k] * m->batch.features[k];
    if (bdci_by_cosines(m)) return means[0];
#endif
    bdci_load_lanes(m, m->batch, 0, 1);
    bdci_find_means(m, m->done, means);
    return means[0];
}

/* Given the first `rows` rows. Leaves the lanes' whitened covariances in the panel. */
static void bdci_forecast_lanes(bdci_model *m, int rows, bdci_forecast *out) {
    bdci_find_means(m, rows, out->mean);
    bdci_whiten(m, rows, m->panel);
    bdci_lane_dots(m->panel, m->panel, rows, out->variance);
    for (int l = 0; l < BDCI_LANES; l++) out->variance[l] = m->variance * bdci_max(m->own[l] - out->variance[l], 0);
}

/* ==== [fitting] ===============================================================================
 * Newton's method on the hyperparameters' posterior, with the average information matrix for the
 * Hessian (Gilmour, Thompson and Cullis, 1995). It needs so few steps that every fit can begin from
 * the prior, so no fit depends on an earlier one. With u = dK K^-1 y for each hyperparameter,
 *     gradient = (y' K^-1 u / variance - trace(K^-1 dK)) / 2,   information = U' K^-1 U / (2 variance). */

#define BDCI_FIT_ROWS 192         /* a larger study is fitted on an even sample of this many */
#define BDCI_FIT_STEPS 8          /* more did not help a search, and would pass a microcontroller's budget */
#define BDCI_FIT_GAIN BDCI_R(0.1) /* it stops when a step promises less than this, in logarithms */
#define BDCI_FIT_GROWTH 12        /* it is made again when the readings have grown by one part in this many */

typedef struct {
    bdc_real *pulls;           /* U: a panel as long as the factor for each eight hyperparameters */
    bdc_real *squares;         /* five, for derivatives of the covariance */
    bdc_real *gradient, *step; /* the step is a panel */
    bdc_real *accepted;
    bdc_real *mass_slopes; /* with cosines: the derivative of `mass` and `lost` by each length */
    int rows;
} bdci_fitter;

typedef struct {
    bdc_real mean, deviation; /* a deviation of 0 holds it at the mean */
} bdci_belief;

/* The priors, which are Gaussian in the logarithms, and were chosen on the benchmarks in examples/. A length
 * is in the cube, times the root of the number of axes; variances are shares of the Matern term's. */
typedef struct {
    bdc_real length, own, shared; /* the median; the deviations of each length, and of all together */
} bdci_length_belief;

static bdci_length_belief bdci_belief_in_lengths(const bdci_model *m) {
    bdci_length_belief search = {BDCI_R(0.2), BDCI_R(0.7), BDCI_R(0.7)}, survey = {BDCI_R(0.08), BDCI_R(0.4), 1};
    bdci_length_belief belief = bdci_searching(m) && !bdci_by_cosines(m) ? search : survey;
    if (m->config->one_length) belief.own = BDCI_R(0.05); /* and their steps are averaged */
    if (m->config->lengths) belief.own = 0;
    return belief;
}

static int bdci_has_extras(const bdci_model *m) {
    const bdc_config *config = m->config;
    return bdci_searching(m) && !bdci_by_cosines(m) && config->kernel == BDC_KERNEL_DEFAULT && !config->lengths &&
           config->signal_deviation == 0;
}

static bdci_belief bdci_believe(bdc_real mean, bdc_real deviation) {
    bdci_belief belief = {mean, deviation};
    return belief;
}

/* The prior of hyperparameter p. */
static bdci_belief bdci_belief_in(const bdci_model *m, int p) {
    const bdc_config *config = m->config;
    if (p < m->dim) {
        bdci_length_belief belief = bdci_belief_in_lengths(m);
        bdc_real length = config->lengths ? config->lengths[p] / 2 / bdci_half_range(m->space->axes + p)
                                          : belief.length * bdci_sqrt((bdc_real)bdci_more(m->space->moving, 1));
        return bdci_believe(bdci_log(length), belief.own);
    }
    if (p == m->dim + BDCI_NOISE) {
        int stated = config->noise_deviation > 0 || (config->noise == BDC_NOISE_NONE && !m->contradicted);
        if (stated) return bdci_believe(-BDCI_EXP_LIMIT, 0);
        return config->noise == BDC_NOISE_PRESENT || m->contradicted ? bdci_believe(-4, 2) : bdci_believe(-10, 5);
    }
    if (p == m->dim + BDCI_SIGNAL) return bdci_believe(-1, config->signal_deviation > 0 ? 0 : m->pinned ? 2 : 30);
    if (!bdci_has_extras(m)) return bdci_believe(0, 0);
    if (p == m->dim + BDCI_SHARPNESS) return bdci_believe(BDCI_R(1.5), 1);
    return bdci_believe(-BDCI_HALF, p == m->dim + BDCI_BOWL ? 4 : BDCI_R(2.5));
}

/* The lengths share a term, so that each learns from the others. Their precision matrix is then
 * I / own^2, less this number in every entry. */
static bdc_real bdci_length_coupling(const bdci_model *m) {
    bdci_length_belief belief = bdci_belief_in_lengths(m);
    bdc_real own = bdci_square(belief.own), shared = bdci_square(belief.shared);
    return own > 0 ? shared / (own * (own + (bdc_real)m->dim * shared)) : 0;
}

/* The prior's log density. Adds its gradient, if asked. */
static bdc_real bdci_log_prior(const bdci_model *m, bdc_real *gradient) {
    bdc_real sum = 0, lengths = 0, coupling = bdci_length_coupling(m);
    for (int p = 0; p < m->parameters; p++) {
        bdci_belief belief = bdci_belief_in(m, p);
        if (belief.deviation == 0) continue;
        bdc_real offset = m->theta[p] - belief.mean, pull = offset / bdci_square(belief.deviation);
        sum -= offset * pull / 2;
        if (p < m->dim) lengths += offset;
        if (gradient) gradient[p] -= pull;
    }
    for (int j = 0; gradient && j < m->dim; j++) gradient[j] += coupling * lengths;
    return sum + coupling * lengths * lengths / 2;
}

/* Sets the kernel from theta. */
static void bdci_apply(bdci_model *m) {
    const bdc_real *extra = m->theta + m->dim;
    int extras = bdci_has_extras(m);
    for (int j = 0; j < m->dim; j++) m->kernel.metric[j].weight = bdci_exp(-2 * bdci_clamp(m->theta[j], -14, 14));
    m->kernel.additive = extras ? bdci_exp(extra[BDCI_ADDITIVE]) / (bdc_real)m->dim : 0;
    m->kernel.sharpness = extras ? bdci_exp(extra[BDCI_SHARPNESS]) : 0;
    m->kernel.bowl = extras ? bdci_exp(extra[BDCI_BOWL]) : 0;
    m->noise = bdci_exp(extra[BDCI_NOISE]);
    m->factored = 0;
#ifndef BDC_ONLY_SEARCH
    if (bdci_by_cosines(m)) m->cosines.lost = bdci_share_mass(&m->cosines, &m->kernel, &m->mixture, m->cosines.mass);
#endif
}

/* Puts the eight columns of K^-1 from block b on in the panel, but only their rows from that block on. */
static void bdci_invert_block(bdci_model *m, int rows, int b) {
    int first = b * BDCI_LANES;
    bdci_zero(m->panel + bdci_row(first), bdci_row(bdci_padded(rows) - first));
    for (int i = first; i < bdci_fewer(rows, first + BDCI_LANES); i++) m->panel[i * BDCI_LANES + i - first] = 1;
    bdci_solve_lower(m->factor, b, bdci_blocks(rows), m->panel);
    bdci_solve_upper(m->factor, b, bdci_blocks(rows), m->panel);
}

/* The log probability of each reading given the others (Rasmussen and Williams, section 5.4.2). */
static bdc_real bdci_leave_one_out(bdci_model *m, int rows) {
    bdc_real squares = 0, sum = 0, variance;
    for (int i = 0; i < rows; i++) {
        if (i % BDCI_LANES == 0 && bdci_working(m->watch)) bdci_invert_block(m, rows, i / BDCI_LANES);
        bdc_real precision = m->panel[i * BDCI_LANES + i % BDCI_LANES];
        bdc_real target = bdci_warp(m->scaling.bend, bdci_gap(&m->scaling, bdci_value_of(m, i), 1));
        if (precision > 0) squares += bdci_square(m->weights[i]) / precision, sum += bdci_log(precision) / 2;
        if (m->scaling.bend != 0) sum += target / m->scaling.bend;
    }
    return sum + bdci_misfit(m, rows, squares, &variance);
}

/* A deviation in targets, as one in values that is neither 0 nor infinite. */
static bdc_real bdci_in_values(const bdci_model *m, bdc_real deviation) {
    return bdci_max(m->scaling.spread * bdci_min(deviation, BDCI_HUGE / 4 / m->scaling.spread), BDCI_TINY);
}

/* Conditions the model under theta, and returns what the fit maximises. */
static bdc_real bdci_evaluate(bdci_model *m, int rows) {
    bdc_real fixed = m->config->signal_deviation / 4, *signal = m->theta + m->dim + BDCI_SIGNAL;
    bdci_apply(m);
    m->signal = fixed > 0 ? fixed : bdci_in_values(m, bdci_exp(*signal / 2));
    bdci_grow_factor(m, rows);
    if (m->watch->cancelled) return 0;
    bdci_condition(m, rows);
    if (!m->pinned) { /* its closed form is the best, so its prior must not pull */
        *signal = bdci_belief_in(m, m->dim + BDCI_SIGNAL).mean;
        m->signal = bdci_in_values(m, bdci_sqrt(m->variance));
    }
    bdc_real evidence = m->config->fit == BDC_FIT_LEAVE_ONE_OUT ? bdci_leave_one_out(m, rows) : m->likelihood;
    return evidence + bdci_log_prior(m, NULL);
}

static bdc_real *bdci_pull(const bdci_fitter *f, int p, int row) {
    return f->pulls + bdci_row(p / BDCI_LANES * bdci_padded(f->rows) + row) + p % BDCI_LANES;
}

/* Takes in `share` times one square of dK by hyperparameter p, at blocks (r, c) with r >= c, and its
 * mirror image. The panel holds block c of K^-1. */
static void bdci_absorb(const bdci_model *m, const bdci_fitter *f, int p, int r, int c, const bdc_real *square,
                        bdc_real share) {
    bdc_real sums[BDCI_LANES], *down = bdci_pull(f, p, r * BDCI_LANES), *across = bdci_pull(f, p, c * BDCI_LANES);
    const bdc_real *weights = m->weights + bdci_row(c);
    bdci_lane_dots(square, m->panel + bdci_square_at(r), BDCI_LANES, sums);
    for (int l = 0; l < BDCI_LANES; l++) f->gradient[p] -= sums[l] * (r == c ? share / 2 : share), sums[l] = 0;
    bdci_multiply(sums, share, bdci_rows_of(m->weights + bdci_row(r), 1, BDCI_LANES, 0), square);
    for (int l = 0; l < BDCI_LANES; l++) across[bdci_row(l)] += sums[l];
    for (int i = 0; r > c && i < BDCI_LANES; i++, square += BDCI_LANES) {
        bdc_real sum =
            (square[0] * weights[0] + square[1] * weights[1]) + (square[2] * weights[2] + square[3] * weights[3]);
        sum += (square[4] * weights[4] + square[5] * weights[5]) + (square[6] * weights[6] + square[7] * weights[7]);
        down[bdci_row(i)] += share * sum;
    }
}

/* The same for one entry on the diagonal. */
static void bdci_absorb_entry(const bdci_model *m, const bdci_fitter *f, int p, int row, bdc_real slope) {
    f->gradient[p] -= slope * m->panel[row * BDCI_LANES + row % BDCI_LANES] / 2;
    *bdci_pull(f, p, row) += slope * m->weights[row];
}

/* Takes in block column c of every derivative of the kernel. */
static void bdci_differentiate_kernel(bdci_model *m, const bdci_fitter *f, int c) {
    bdc_real *square = f->squares, *alone = square + bdci_square_at(4);
    bdci_parts parts = {square + bdci_square_at(1), square + bdci_square_at(2), square + bdci_square_at(3)};
    bdci_zero(square, bdci_square_at(5));
    bdci_load_lanes(m, m->sites, c * BDCI_LANES, bdci_fewer(f->rows - c * BDCI_LANES, BDCI_LANES));
    for (int r = c; r < bdci_blocks(f->rows) && bdci_working(m->watch); r++) {
        const bdc_real *points = bdci_cube_of(m, m->sites, r * BDCI_LANES);
        int count = bdci_fewer(f->rows - r * BDCI_LANES, BDCI_LANES);
        bdci_kernel_panel(&m->kernel, points, count, m->lanes, square, &parts);
        bdci_zero(alone, BDCI_SQUARE);
        for (int j = 0; j < m->dim; j++) {
            bdci_length_slopes(&m->kernel, j, points, count, m->lanes, parts.slope, square, alone);
            bdci_absorb(m, f, j, r, c, square, 1);
        }
        if (m->kernel.additive == 0) continue;
        bdci_absorb(m, f, m->dim + BDCI_ADDITIVE, r, c, parts.additive, 1);
        bdci_absorb(m, f, m->dim + BDCI_SHARPNESS, r, c, alone, -BDCI_HALF);
        bdci_absorb(m, f, m->dim + BDCI_BOWL, r, c, parts.bowl, 1);
        for (int l = 0; r == c && l < count; l++) { /* the jitter grows with these two */
            int row = r * BDCI_LANES + l, diagonal = l * BDCI_LANES + l;
            bdci_absorb_entry(m, f, m->dim + BDCI_ADDITIVE, row, bdci_jitter(row) * parts.additive[diagonal]);
            bdci_absorb_entry(m, f, m->dim + BDCI_BOWL, row, bdci_jitter(row) * parts.bowl[diagonal]);
        }
    }
}

#ifndef BDC_ONLY_SEARCH
/* By a forward difference: the masses are smooth, and each is computed to full relative precision. */
static void bdci_differentiate_mass(bdci_model *m, const bdci_fitter *f) {
    const bdc_real nudge = BDCI_R(0.01);
    for (int j = 0; j < m->dim && bdci_working(m->watch); j++) {
        bdc_real *slopes = f->mass_slopes + bdci_at(j, m->width), weight = m->kernel.metric[j].weight;
        m->kernel.metric[j].weight *= bdci_exp(-2 * nudge);
        slopes[m->cosines.count] =
            (bdci_share_mass(&m->cosines, &m->kernel, &m->mixture, slopes) - m->cosines.lost) / nudge;
        for (int k = 0; k < m->cosines.count; k++) slopes[k] = (slopes[k] - m->cosines.mass[k]) / nudge;
        m->kernel.metric[j].weight = weight;
    }
}

static void bdci_differentiate_cosines(bdci_model *m, const bdci_fitter *f, int c) {
    int first = c * BDCI_LANES, count = bdci_fewer(f->rows - first, BDCI_LANES), last = m->cosines.count;
    for (int j = 0; j < m->dim; j++) {
        const bdc_real *slopes = f->mass_slopes + bdci_at(j, m->width);
        bdci_weigh(m, m->sites, first, count, slopes);
        for (int row = first; row < f->rows && bdci_working(m->watch); row += BDCI_LANES) {
            bdci_zero(f->squares, BDCI_SQUARE);
            bdci_multiply(f->squares, 1, bdci_feature_rows(m, m->sites, row, bdci_fewer(f->rows - row, BDCI_LANES)),
                          m->weighted);
            bdci_absorb(m, f, j, row / BDCI_LANES, c, f->squares, 1);
        }
        for (int row = first; row < first + count; row++)
            bdci_absorb_entry(m, f, j, row, slopes[last] * bdci_max(bdci_features_of(m, m->sites, row)[last], 0));
    }
}
#endif

/* Fills in U and the likelihood's gradient. The signal scales all of K but the stated noise. */
static void bdci_differentiate(bdci_model *m, const bdci_fitter *f) {
    const int signal = m->dim + BDCI_SIGNAL;
    bdci_zero(f->pulls, bdci_at(bdci_padded(f->rows), bdci_padded(m->parameters)));
    bdci_zero(f->gradient, (size_t)m->parameters);
#ifndef BDC_ONLY_SEARCH
    if (bdci_by_cosines(m)) bdci_differentiate_mass(m, f);
#endif
    for (int c = 0; c < bdci_blocks(f->rows) && bdci_working(m->watch); c++) {
        int first = c * BDCI_LANES, count = bdci_fewer(f->rows - first, BDCI_LANES);
        bdci_invert_block(m, f->rows, c);
        if (!bdci_by_cosines(m)) bdci_differentiate_kernel(m, f, c);
#ifndef BDC_ONLY_SEARCH
        if (bdci_by_cosines(m)) bdci_differentiate_cosines(m, f, c);
#endif
        for (int row = first; row < first + count; row++) {
            int stated = bdci_stated(m, m->readings->noise[m->order[row]]) > 0;
            bdci_absorb_entry(m, f, stated ? signal : m->dim + BDCI_NOISE, row,
                              bdci_row_noise(m, row) * (stated ? -1 : 1));
        }
    }
    for (int p = 0; p < m->parameters && bdci_working(m->watch); p += BDCI_LANES)
        bdci_whiten(m, f->rows, bdci_pull(f, p, 0));
    for (int i = 0; i < f->rows; i++) *bdci_pull(f, signal, i) += m->white[i];
    f->gradient[signal] -= (bdc_real)f->rows / 2;
    for (int p = 0; p < m->parameters; p++)
        for (int i = 0; i < f->rows; i++) f->gradient[p] += m->white[i] * *bdci_pull(f, p, i) / (2 * m->variance);
    bdci_log_prior(m, f->gradient);
}

/* Leave-one-out has no gradient as cheap, so it takes differences, and borrows only the curvature. */
static void bdci_differentiate_by_differences(bdci_model *m, const bdci_fitter *f, bdc_real score) {
    const bdc_real nudge = BDCI_R(0.02);
    for (int p = 0; p < m->parameters; p++) {
        if (bdci_belief_in(m, p).deviation == 0) continue;
        int tied = p < m->dim && m->config->one_length ? m->dim : 1;
        for (int k = p; k < p + tied; k++) m->theta[k] += nudge;
        bdc_real slope = (bdci_evaluate(m, f->rows) - score) / nudge / (bdc_real)tied;
        for (int k = p; k < p + tied; k++) m->theta[k] = f->accepted[k], f->gradient[k] = slope;
        p += tied - 1;
    }
    bdci_evaluate(m, f->rows);
}

/* Solves for Newton's step, and returns the gain that it promises. */
static bdc_real bdci_newton_step(bdci_model *m, const bdci_fitter *f, bdc_real variance) {
    const int count = m->parameters, noise = m->dim + BDCI_NOISE, signal = m->dim + BDCI_SIGNAL;
    bdc_real gain = 0, coupling = bdci_length_coupling(m), mean_step = 0;
    bdci_zero(m->curvature, bdci_block_at(bdci_blocks(count)));
    bdci_zero(f->step, bdci_row(bdci_padded(count)));
    for (int p = 0; p < count; p++) {
        bdc_real deviation = bdci_belief_in(m, p).deviation, *diagonal = m->curvature + bdci_entry_at(p, p);
        for (int q = 0; p % BDCI_LANES == 0 && q <= p && bdci_working(m->watch); q += BDCI_LANES)
            bdci_multiply(m->curvature + bdci_entry_at(p, q), 1 / (2 * variance),
                          bdci_lanes_of(bdci_pull(f, q, 0), f->rows), bdci_pull(f, p, 0));
        for (int q = 0; q <= p && p < m->dim; q++) m->curvature[bdci_entry_at(p, q)] -= coupling;
        /* The last term keeps the step short where the information is near 0. */
        if (deviation > 0)
            *diagonal += 1 / (deviation * deviation) + bdci_abs(f->gradient[p]) / (p < m->dim ? 2 : 6);
        else
            *diagonal = -1; /* dropped from the factor, so it never moves */
        f->step[bdci_row(p)] = f->gradient[p];
    }
    f->step[bdci_row(noise) + 1] = f->step[bdci_row(signal) + 1] = 1; /* lane 1 finds the variance of their sum */
    bdci_factor(m->curvature, count, 0, m->watch);
    bdci_solve_lower(m->curvature, 0, bdci_blocks(count), f->step);
    bdci_solve_upper(m->curvature, 0, bdci_blocks(count), f->step);
    m->noise_doubt = bdci_sqrt(f->step[bdci_row(noise) + 1] + f->step[bdci_row(signal) + 1]);
    for (int j = 0; j < m->dim; j++) mean_step += f->step[bdci_row(j)] / (bdc_real)m->dim;
    for (int j = 0; j < m->dim && m->config->one_length; j++) f->step[bdci_row(j)] = mean_step;
    for (int p = 0; p < count; p++) gain += f->step[bdci_row(p)] * f->gradient[p] / 2;
    return bdci_finite(gain) ? gain : 0;
}

/* From the prior's mean, takes Newton's steps, each shortened until it gains. Returns the score. */
static bdc_real bdci_climb(bdci_model *m, const bdci_fitter *f, bdc_kernel family) {
    const int count = m->parameters;
    bdci_choose_family(&m->kernel, family, m->config->alpha);
#ifndef BDC_ONLY_SEARCH
    m->mixture = bdci_mixture_of(&m->kernel);
#endif
    for (int p = 0; p < count; p++) m->theta[p] = bdci_belief_in(m, p).mean;
    /* It starts with some noise: from next to none, the gradient could not find its way up. */
    if (bdci_belief_in(m, m->dim + BDCI_NOISE).deviation > 0) m->theta[m->dim + BDCI_NOISE] = -6;
    bdc_real score = bdci_evaluate(m, f->rows);
    for (int budget = BDCI_FIT_STEPS; budget > 0 && bdci_working(m->watch);) {
        bdc_real variance = m->variance, trial = score;
        bdci_copy(f->accepted, m->theta, count);
        bdci_differentiate(m, f);
        if (m->config->fit == BDC_FIT_LEAVE_ONE_OUT) bdci_differentiate_by_differences(m, f, score);
        if (bdci_newton_step(m, f, variance) < BDCI_FIT_GAIN || (!m->pinned && f->rows < 3)) break;
        for (bdc_real stride = 1; !(bdci_finite(trial) && trial > score); stride /= 3) {
            int give_up = budget-- <= 0 || stride < BDCI_R(0.1);
            for (int p = 0; p < count; p++)
                m->theta[p] = f->accepted[p] + (give_up ? 0 : stride * bdci_clamp(f->step[bdci_row(p)], -6, 6));
            trial = bdci_evaluate(m, f->rows);
            if (give_up || m->watch->cancelled) return score;
        }
        score = trial;
    }
    return score;
}

/* By default a survey takes its function to be rough, as land is, unless a smooth one is e times likelier. */
static void bdci_fit_kernel(bdci_model *m, const bdci_fitter *f) {
    if (bdci_searching(m) || m->config->kernel != BDC_KERNEL_DEFAULT) {
        bdci_climb(m, f, m->config->kernel);
        return;
    }
    bdc_real smooth = bdci_climb(m, f, BDC_KERNEL_MATERN52);
    if (bdci_climb(m, f, BDC_KERNEL_MATERN32) + 1 < smooth) bdci_climb(m, f, BDC_KERNEL_MATERN52);
}

/* ==== [updating] ==============================================================================
 * Bringing the model up to date with the readings, and redoing no more than has changed. */

/* The successful readings before this one are as they were. */
static void bdci_outdate(bdci_model *m, int done) {
    m->placed = bdci_fewer(m->placed, done), m->factored = bdci_fewer(m->factored, done), m->ready = 0;
    if (done < m->fitted) m->fitted = -1;
}

/* Lists and places the rows: all that is needed to tell how far a point is from the readings. */
static void bdci_gather(bdci_model *m) {
    const bdci_readings *r = m->readings;
    int wide = 0;
    m->rows = 0;
    for (int i = 0; i < r->count; i++)
        if (r->state[i] == BDC_READING_DONE) m->order[m->rows++] = (uint16_t)i;
    m->done = m->rows;
    for (int i = 0; i < r->count; i++) {
        if (r->state[i] != BDC_READING_DONE) m->order[m->rows++] = (uint16_t)i;
        wide |= bdci_is_wide(bdci_probe_of(r, i));
    }
    for (int k = 0; k < m->config->probe_count; k++) wide |= bdci_is_wide(m->config->probes + k);
    if (wide != bdci_by_cosines(m)) m->wide = wide, m->fitted = -1, bdci_outdate(m, 0);
    for (; m->placed < m->rows && (m->placed % BDCI_LANES || bdci_working(m->watch)); m->placed++) {
        int i = m->order[m->placed];
        bdci_place(m, m->sites, m->placed, bdci_x_of(r, m->space, i), bdci_probe_of(r, i));
    }
    int contradicted = m->contradicted;
    for (int i = 0; contradicted < 0 && i < m->done && bdci_working(m->watch); i++)
        if (bdci_contradicts(r, m->space, m->order[i])) contradicted = 1;
    if (!m->watch->cancelled) m->contradicted = contradicted > 0;
}

/* How many of the successful readings the fit uses. */
static int bdci_rung(int done) {
    int rung = 0;
    while (rung + 1 + rung / BDCI_FIT_GROWTH <= done) rung += 1 + rung / BDCI_FIT_GROWTH;
    return rung;
}

/* Fits to the first `rung` rows, or to one from each equal slice of them, which borrow the first sites. */
static void bdci_fit(bdci_model *m, bdci_fitter *f, int rung) {
    const bdci_readings *r = m->readings;
    f->rows = bdci_fewer(rung, BDCI_FIT_ROWS);
    m->fitted = -1, m->pinned = m->config->signal_deviation > 0 || m->config->noise_deviation > 0;
    if (f->rows < rung) m->placed = 0;
    for (int row = 0; row < f->rows; row++) {
        /* Not a fixed stride, which could fall in step with the rows of a grid. */
        int first = row * rung / f->rows, choices = (row + 1) * rung / f->rows - first;
        int i = m->order[row] = m->order[first + row * row * 7 % 97 % choices];
        if (f->rows < rung && bdci_working(m->watch))
            bdci_place(m, m->sites, row, bdci_x_of(r, m->space, i), bdci_probe_of(r, i));
        m->pinned |= r->noise[i] > 0;
    }
    bdci_choose_scaling(m, f->rows);
    bdci_fit_kernel(m, f);
    m->factored = 0;
    if (!m->watch->cancelled) m->fitted = rung;
    bdci_gather(m);
}

/* Returns whether the model is ready, which it is unless the caller has cancelled. */
static int bdci_update(bdci_model *m, bdci_fitter *f) {
    if (m->ready) return 1;
    bdci_gather(m);
    if (!m->watch->cancelled && m->fitted != bdci_rung(m->done)) bdci_fit(m, f, bdci_rung(m->done));
    bdci_grow_factor(m, m->rows);
    if (m->watch->cancelled) return 0;
    bdci_choose_scaling(m, m->done);
    bdci_condition(m, m->done);
#ifndef BDC_ONLY_SEARCH
    if (bdci_by_cosines(m)) bdci_sum_mean(m);
#endif
    return m->ready = !m->watch->cancelled;
}

#ifndef BDC_ONLY_SEARCH
/* ==== [sampling] ==============================================================================
 * Whole posterior functions, eight at a time: a draw from the prior, corrected by the readings
 * (pathwise conditioning; Wilson and others, 2020). With cosines, the prior draw is a coefficient for
 * each term. With the kernel it is a sum of plane waves drawn from the kernel's spectrum, which are
 * made again from their seed when needed, and so take no memory in any number of dimensions. */

#define BDCI_WAVES 256
#define BDCI_AXIS_WAVES 64
#define BDCI_BOWL_TERMS 8

typedef struct {
    uint64_t seed;
    bdc_real mean;
    bdc_real *weights;      /* a panel as long as the factor */
    bdc_real *coefficients; /* a panel with a row for each cosine */
    bdc_real *squares;      /* two */
} bdci_sampler;

/* Sets each row of `angles` to the phases plus a site times each lane's frequencies, in m->lanes.
 * Categories are the corners of a simplex, so each has a random coordinate in place of its own. */
static void bdci_project(const bdci_model *m, const bdc_real *cube, int count, const bdc_real *phases, uint64_t seed,
                         bdc_real *angles) {
    for (int i = 0; i < count; i++) memcpy(angles + bdci_row(i), phases, sizeof(bdc_real[BDCI_LANES]));
    bdci_multiply(angles, 1, bdci_rows_of(cube, count, m->dim, m->dim), m->lanes);
    for (int j = 0; j < m->dim; j++) {
        for (int i = 0; m->kernel.metric[j].cap <= 1 && i < count; i++) {
            bdc_real own = cube[i * m->dim + j], corner = BDCI_CATEGORY_GAP * BDCI_R(0.70710678118654752);
            bdci_random random = bdci_stream(seed + (uint64_t)j, (uint64_t)bdci_to_bits(own + 2));
            for (int l = 0; l < BDCI_LANES; l++)
                angles[i * BDCI_LANES + l] += (bdci_normal(&random) * corner - own) * m->lanes[j * BDCI_LANES + l];
        }
    }
}

/* Draws the frequencies of one wave into a lane, and returns its amplitude. The first BDCI_WAVES stand
 * for the kernel's first term, one from each slice of the mixture; the rest each follow one axis. */
static bdc_real bdci_draw_wave(const bdci_model *m, int wave, bdci_random *random) {
    bdc_real tau, share = bdci_uniform(random), variance = m->kernel.additive * (bdc_real)m->dim / BDCI_AXIS_WAVES;
    int only = wave < BDCI_WAVES ? -1 : bdci_below(random, m->dim);
    if (only < 0)
        variance = bdci_mixture_at(&m->mixture, ((bdc_real)wave + share) / BDCI_WAVES, &tau) / BDCI_WAVES;
    else
        tau = -2 * m->kernel.sharpness * bdci_log(share); /* 1 / (1 + t) is the mean of e^(-t E), E exponential */
    for (int j = 0; j < m->dim; j++) {
        bdc_real scale = only < 0 || j == only ? bdci_sqrt(tau * m->kernel.metric[j].weight) / (2 * BDCI_PI) : 0;
        m->lanes[j * BDCI_LANES + wave % BDCI_LANES] =
            m->kernel.metric[j].cap > 1 ? scale * bdci_normal(random) : scale;
    }
    return bdci_sqrt(2 * variance);
}

/* The squares of random planes, added and subtracted in turn, have the bowl's covariance. */
static void bdci_add_bowls(bdci_model *m, bdci_random *random, const bdc_real *cube, int count, bdc_real *out) {
    bdc_real size = bdci_sqrt(m->kernel.bowl * m->variance / (2 * BDCI_BOWL_TERMS)), heights[BDCI_LANES],
             plane[BDCI_LANES];
    for (int term = 0; term < BDCI_BOWL_TERMS && bdci_working(m->watch); term++, size = -size) {
        for (int l = 0; l < BDCI_LANES; l++) heights[l] = bdci_normal(random) * BDCI_R(0.70710678118654752);
        for (int k = 0; k < m->dim * BDCI_LANES; k++)
            m->lanes[k] = bdci_normal(random) * bdci_sqrt(m->kernel.metric[k / BDCI_LANES].tilt);
        for (int i = 0; i < count; i++) {
            bdci_project(m, cube + bdci_at(i, m->dim), 1, heights, 0, plane);
            for (int l = 0; l < BDCI_LANES; l++) out[i * BDCI_LANES + l] += size * plane[l] * plane[l];
        }
    }
}

/* Adds the eight prior functions, at `count` points of the cube, to a panel. */
static void bdci_add_waves(bdci_model *m, const bdci_sampler *s, const bdc_real *cube, int count, bdc_real *out) {
    bdci_random random = bdci_stream(s->seed, 0);
    bdc_real *amplitudes = s->squares, *angles = s->squares + BDCI_SQUARE, phases[BDCI_LANES];
    int waves = BDCI_WAVES + (m->kernel.additive > 0 ? BDCI_AXIS_WAVES : 0);
    for (int wave = 0; wave < waves && bdci_working(m->watch); wave += BDCI_LANES) {
        uint64_t seed = bdci_next(&random);
        for (int k = 0; k < BDCI_LANES; k++) {
            bdc_real amplitude = bdci_draw_wave(m, wave + k, &random) * bdci_sqrt(m->variance);
            phases[k] = bdci_uniform(&random);
            for (int l = 0; l < BDCI_LANES; l++)
                amplitudes[k * BDCI_LANES + l] = amplitude * bdci_nearly_normal(&random);
        }
        for (int first = 0; first < count && bdci_working(m->watch); first += BDCI_LANES) {
            int rows = bdci_fewer(count - first, BDCI_LANES);
            bdci_project(m, cube + bdci_at(first, m->dim), rows, phases, seed, angles);
            bdci_sines(angles, rows);
            bdci_multiply(out + bdci_row(first), 1, bdci_rows_of(angles, rows, BDCI_LANES, BDCI_LANES), amplitudes);
        }
    }
    if (m->kernel.bowl > 0) bdci_add_bowls(m, &random, cube, count, out);
}

/* Draws eight functions given the first `rows` rows, about a prior mean that is raised by `lift`. */
static void bdci_draw_functions(bdci_model *m, bdci_sampler *s, int rows, uint64_t seed, bdc_real lift) {
    bdci_random random = bdci_stream(seed, 1);
    bdc_real *weights = s->weights, deviation = bdci_sqrt(m->variance);
    s->seed = seed, s->mean = m->mean + lift;
    bdci_zero(weights, bdci_row(bdci_padded(rows)));
    for (int i = 0; i < rows && bdci_working(m->watch); i++) {
        bdc_real nugget = bdci_by_cosines(m) ? bdci_nugget(m, bdci_features_of(m, m->sites, i)) : 0;
        bdc_real noise = deviation * bdci_sqrt(bdci_row_noise(m, i) + nugget + bdci_jitter(i));
        for (int l = 0; l < BDCI_LANES; l++)
            weights[i * BDCI_LANES + l] = lift * bdci_level_of(m, i) + noise * bdci_nearly_normal(&random);
    }
    for (int k = 0; bdci_by_cosines(m) && k < m->cosines.count; k++) {
        bdc_real size = deviation * bdci_sqrt(m->cosines.mass[k]);
        for (int l = 0; l < BDCI_LANES; l++) s->coefficients[k * BDCI_LANES + l] = size * bdci_nearly_normal(&random);
    }
    if (bdci_by_cosines(m))
        bdci_multiply(weights, 1, bdci_feature_rows(m, m->sites, 0, rows), s->coefficients);
    else
        bdci_add_waves(m, s, m->sites.cube, rows, weights);
    bdci_whiten(m, rows, weights);
    for (int i = 0; i < rows; i++)
        for (int l = 0; l < BDCI_LANES; l++)
            weights[i * BDCI_LANES + l] = (i < m->done ? m->white[i] : 0) - weights[i * BDCI_LANES + l];
    bdci_solve_upper(m->factor, 0, bdci_blocks(rows), weights);
    if (!bdci_by_cosines(m)) return;
    bdci_matrix columns = {m->sites.features, m->cosines.count, rows, 1, m->width};
    bdci_zero(m->weighted, bdci_row(m->cosines.count));
    bdci_multiply(m->weighted, 1, columns, weights);
    for (int k = 0; k < m->cosines.count * BDCI_LANES; k++)
        s->coefficients[k] += m->cosines.mass[k / BDCI_LANES] * m->weighted[k];
    for (int l = 0; l < BDCI_LANES; l++) s->coefficients[l] += s->mean;
}

/* What `count` sites read of the eight functions, in targets, as a padded panel. */
static void bdci_read_functions(bdci_model *m, const bdci_sampler *s, int rows, bdci_sites sites, int count,
                                bdc_real *out) {
    for (size_t i = 0; i < bdci_row(bdci_padded(count)); i++) out[i] = bdci_by_cosines(m) ? 0 : s->mean;
    if (!bdci_by_cosines(m)) bdci_add_waves(m, s, sites.cube, count, out);
    for (int first = 0; first < count && bdci_working(m->watch); first += BDCI_LANES) {
        int some = bdci_fewer(count - first, BDCI_LANES);
        if (bdci_by_cosines(m)) {
            bdci_multiply(out + bdci_row(first), 1, bdci_feature_rows(m, sites, first, some), s->coefficients);
            continue;
        }
        bdci_load_lanes(m, sites, first, some);
        bdci_covariances(m, m->sites, rows, m->panel);
        bdci_multiply(out + bdci_row(first), 1, bdci_lanes_of(m->panel, rows), s->weights);
    }
}
#endif /* BDC_ONLY_SEARCH */

/* ==== [promise] ===============================================================================
 * Distance correlation is too dear for every point of a box, so a scout first ranks points by a cheap
 * rule, which depends on the goal. */

typedef enum {
    BDCI_BY_SPACING,     /* far from the readings: the start, which needs no model */
    BDCI_BY_CHANCE,      /* anywhere: nothing cheap is known of a user's own question */
    BDCI_BY_IMPROVEMENT, /* expected improvement */
    BDCI_BY_HOPE,        /* a high upper bound: for bdc_headroom */
    BDCI_BY_VARIANCE,    /* its own variance: the paper's Algorithm 1 */
    BDCI_BY_COVERAGE     /* the variance that it removes from the whole mesh, weighed by the stakes */
} bdci_ranking;

typedef struct {
    bdc_real promise; /* by the cheap rule, in logarithms */
    bdc_real niche;   /* the squared distance, in lengths, within which another is much the same */
    bdc_real clarity; /* the share of its variance that is not noise */
    bdc_real dcor, merit;
    int probe;
} bdci_rival;

typedef struct {
    bdci_rival *rivals;
    bdc_real *x; /* in the user's units */
    int count;
} bdci_shortlist;

typedef struct {
    bdci_model *model;
    bdci_ranking ranking;
    bdci_random random;
    bdci_shortlist list;
    bdc_real *cube;       /* the rivals' points */
    int first, room;      /* the probe of the moment has at most `room` rivals, from `first` on */
    int probe, repeats;   /* repeats: it may read where it already has */
    int offered, queued;  /* points that were allowed; those of them that wait in the batch */
    bdc_real *queue;      /* eight points in the user's units */
    bdc_real *standing;   /* the posterior mean at each row, or -huge where it cannot be the best */
    int leader;           /* the row of the highest standing, or -1 */
    bdc_real bar;         /* the target to beat, or the contour's level */
    int failures, recent; /* all of them, and those of late that tell of an edge */
    int streak;           /* successes since the last of those */
    bdci_sites mesh;
    int mesh_count;
    bdc_real *stakes;                  /* how much an error matters at each point of the mesh */
    bdc_real *mesh_white, *mesh_panel; /* the mesh's whitened covariances with the rows, in panels; one more */
} bdci_scout;

static const bdc_probe *bdci_listed(const bdc_config *config, int k) {
    return bdci_lists_probes(config) ? config->probes + k : &bdci_point_probe;
}

static bdc_real bdci_cost(const bdc_probe *probe) { return probe->cost > 0 ? probe->cost : 1; }

/* ln E max(z + N, 0), for a standard normal N. For t >= 0, E max(N - t, 0) is the density at t over
 * t^2 + 3 - 2 / (1 + 0.6267 t + 0.22 t^2), to half a percent, and exactly in both limits. */
static bdc_real bdci_log_improvement(bdc_real z) {
    bdc_real t = bdci_min(bdci_abs(z), BDCI_R(1e6));
    bdc_real ratio = BDCI_R(0.39894228) / (t * t + 3 - 2 / (1 + (BDCI_R(0.6267) + BDCI_R(0.22) * t) * t));
    return z < 0 ? bdci_log(ratio) - t * t / 2 : bdci_log(z + ratio * bdci_exp(-t * t / 2));
}

/* Sets each row's standing, as this probe would read it, and the leader. */
static void bdci_find_standings(bdci_scout *s, int rows, const bdc_probe *probe) {
    bdci_model *m = s->model;
    s->leader = -1;
    for (int row = rows; row < m->rows; row++) s->standing[row] = -BDCI_HUGE;
    for (int row = 0; row < rows; row++) {
        const bdc_real *x = bdci_x_of(m->readings, m->space, m->order[row]);
        int lane = row % BDCI_LANES;
        bdci_place(m, m->batch, lane, x, probe);
        if (lane + 1 < BDCI_LANES && row + 1 < rows) continue;
        bdci_load_lanes(m, m->batch, 0, lane + 1);
        if (!bdci_working(m->watch)) return;
        bdci_find_means(m, m->done, s->standing + row - lane);
    }
    for (int row = 0; row < rows && bdci_working(m->watch); row++) {
        const bdc_real *x = bdci_x_of(m->readings, m->space, m->order[row]);
        if (m->readings->state[m->order[row]] == BDC_READING_FAILED || !bdci_in_bounds(m->space, x) ||
            !bdci_allowed(m->space, x))
            s->standing[row] = -BDCI_HUGE;
        else if (s->leader < 0 || s->standing[row] > s->standing[s->leader])
            s->leader = row;
    }
}

#ifndef BDC_ONLY_SEARCH
/* A contour cares where the side of the level is in doubt: about e^(-z^2), with heavier tails. The
 * variance has a floor, so that a contour which is nearly known still has points of the mesh on it. */
static bdc_real bdci_contour_stake(bdc_real height, bdc_real variance) {
    variance += BDCI_R(1e-3);
    bdc_real doubt = 1 / (1 + bdci_min(height * height / variance, 1000) / 4);
    return bdci_square(doubt * doubt) / bdci_power(variance, BDCI_R(0.25));
}

/* A skewed function is a bent Gaussian one, and so is rougher on the side of its long tail: by the
 * Cornish-Fisher expansion, its variance at a standard score z is about 1 + skewness * z times the usual.
 * The posterior mean shows only part of the skewness, so that is scaled up. */
static void bdci_follow_skew(const bdc_real *means, int count, bdc_real *stakes) {
    bdc_real centre = 0, squares = 0, cubes = 0;
    for (int i = 0; i < count; i++) centre += means[i] / (bdc_real)count;
    for (int i = 0; i < count; i++) {
        bdc_real offset = means[i] - centre;
        squares += offset * offset, cubes += offset * offset * offset;
    }
    if (!(squares > BDCI_EPSILON)) return;
    bdc_real deviation = bdci_sqrt(squares / (bdc_real)count), skewness = cubes / squares / deviation;
    skewness -= bdci_clamp(skewness, -BDCI_R(0.6), BDCI_R(0.6)); /* a Gaussian field has this much by chance */
    bdc_real slope = BDCI_R(2.2) * skewness / deviation;
    for (int i = 0; i < count; i++) stakes[i] *= bdci_sqrt(bdci_clamp(1 + slope * (means[i] - centre), BDCI_R(0.2), 3));
}

/* Whitens the mesh and sets its stakes, which do not count the variance that reflection adds at an edge. */
static void bdci_whiten_mesh(bdci_scout *s) {
    bdci_model *m = s->model;
    const int contour = m->config->goal == BDC_CONTOUR, rows = bdci_padded(m->rows);
    const bdc_real deviation = bdci_sqrt(m->variance);
    bdc_real *heights = s->mesh_panel;
    for (int first = 0; first < s->mesh_count && bdci_working(m->watch); first += BDCI_LANES) {
        bdci_forecast forecast;
        bdci_load_lanes(m, s->mesh, first, bdci_fewer(s->mesh_count - first, BDCI_LANES));
        bdci_forecast_lanes(m, m->rows, &forecast);
        bdci_copy(s->mesh_white + bdci_at(first, rows), m->panel, rows * BDCI_LANES);
        for (int l = 0, i = first; l < BDCI_LANES; l++, i++) {
            heights[i] = bdci_clamp((forecast.mean[l] - s->bar) / deviation, -BDCI_FAR, BDCI_FAR);
            s->stakes[i] = contour ? bdci_contour_stake(heights[i], forecast.variance[l] / m->variance + m->nugget[l])
                                   : 1 / bdci_sqrt(bdci_max(m->own[l], 1));
        }
    }
    if (!contour && m->done >= 20 && !m->watch->cancelled) /* sooner, the skew is chance, and would confirm itself */
        bdci_follow_skew(heights, s->mesh_count, s->stakes);
}

/* Each lane's squared posterior covariances with the mesh, summed. It follows bdci_forecast_lanes. */
static void bdci_find_coverage(const bdci_scout *s, bdc_real *out) {
    const bdci_model *m = s->model;
    if (bdci_by_cosines(m)) {
        /* On a map the rim is nearly half of the work, and finer than the mesh or than few readings can tell. */
        bdci_matrix features = bdci_feature_rows(m, s->mesh, 0, s->mesh_count);
        if (m->dim == 2 && m->rows < m->cosines.count / 4) features.depth -= m->cosines.rim;
        bdci_zero(s->mesh_panel, bdci_row(bdci_padded(s->mesh_count)));
        bdci_multiply(s->mesh_panel, 1, features, m->weighted);
    } else {
        bdci_covariances(m, s->mesh, s->mesh_count, s->mesh_panel);
    }
    for (int first = 0; first < s->mesh_count; first += BDCI_LANES)
        bdci_multiply(s->mesh_panel + bdci_row(first), -1,
                      bdci_lanes_of(s->mesh_white + bdci_at(first, bdci_padded(m->rows)), m->rows), m->panel);
    for (int k = 0; k < s->mesh_count * BDCI_LANES; k++) s->mesh_panel[k] *= s->stakes[k / BDCI_LANES];
    bdci_lane_dots(s->mesh_panel, s->mesh_panel, s->mesh_count, out);
}
#endif

/* A list has no fine detail to come back for, so its search is greedier: 5% fewer trials on laboratory tables. */
#define BDCI_LIST_GREED 3
#define BDCI_HOPE 3 /* deviations: the model is surer than it should be, and two were too often passed */

/* The cheap rule, for a reading with this posterior, and with noise of this variance. */
static bdc_real bdci_promise(bdci_scout *s, bdc_real mean, bdc_real variance, bdc_real noise, bdc_real coverage) {
    bdc_real deviation = bdci_sqrt(variance), z = (mean - s->bar) / deviation;
    if (s->model->config->candidates) z *= BDCI_LIST_GREED;
    bdc_real total = bdci_sqrt(variance + noise);
    (void)coverage;
    switch (s->ranking) {
    case BDCI_BY_IMPROVEMENT: /* times 1 - sqrt(noise / (noise + variance)), after Huang and others (2006) */
        return bdci_log(deviation * (variance / (total * (total + bdci_sqrt(noise))))) + bdci_log_improvement(z);
    case BDCI_BY_HOPE: return mean + BDCI_HOPE * deviation;
#ifndef BDC_ONLY_SEARCH
    case BDCI_BY_VARIANCE: return bdci_log(variance);
    case BDCI_BY_COVERAGE: return bdci_log(coverage / (variance + noise));
#endif
    default: return bdci_uniform(&s->random);
    }
}

/* The squared distance to the nearest reading: in lengths, once there is a model. */
static bdc_real bdci_elbow_room(const bdci_scout *s, const bdc_real *cube) {
    const bdci_model *m = s->model;
    bdc_real nearest = BDCI_FAR;
    for (int row = 0; row < m->rows; row++)
        nearest =
            bdci_min(nearest, bdci_separation(m, cube, bdci_cube_of(m, m->sites, row), s->ranking != BDCI_BY_SPACING));
    return nearest;
}

/* The start: as far as can be from the readings and, to a degree, from the walls. */
static bdc_real bdci_spacing(const bdci_scout *s, const bdc_real *cube) {
    const bdci_model *m = s->model;
    bdc_real out = 0;
    for (int j = 0; j < m->dim; j++)
        if (bdci_ordered(m->space->axes + j)) out += bdci_square(bdci_square(2 * cube[j]));
    return bdci_log(bdci_elbow_room(s, cube)) - 4 * out / (bdc_real)bdci_more(m->space->moving, 1);
}

/* ==== [failures] ==============================================================================
 * A failed reading has no value, so it cannot bend the model. It steers the scout by geometry alone.
 * The numbers here keep failures under a fifth when the optimum is on the edge of a failing region. */

#define BDCI_WARY_STEPS 10       /* successes after a failure, before the scout grows bolder */
#define BDCI_FAILURE_MEMORY 20   /* the readings within which a failure is recent */
#define BDCI_BARRIER BDCI_R(1e4) /* in logarithms: more than any promise, yet there is always a least bad point */

typedef struct {
    bdc_real exposure; /* how far a point is along the way from the nearest success to the nearest failure */
    int base;          /* the row of that success */
} bdci_surroundings;

static bdci_surroundings bdci_look_around(const bdci_scout *s, const bdc_real *cube) {
    const bdci_model *m = s->model;
    bdci_surroundings around = {0, 0};
    bdc_real success = BDCI_FAR, failure = BDCI_FAR;
    if (s->failures == 0) return around;
    for (int row = 0; row < m->rows; row++) {
        int state = m->readings->state[m->order[row]];
        bdc_real apart = bdci_separation(m, cube, bdci_cube_of(m, m->sites, row), 0);
        if (state == BDC_READING_FAILED) failure = bdci_min(failure, apart);
        if (state == BDC_READING_DONE && apart < success) success = apart, around.base = row;
    }
    around.exposure = bdci_sqrt(success) / (bdci_sqrt(success) + bdci_sqrt(failure) + BDCI_TINY);
    return around;
}

/* Seen from a success, the mean cosine of the angle between a point and the failures, less the same
 * for the other successes. It is negative for a step that leads away from the edge. */
static bdc_real bdci_heading(const bdci_scout *s, int base, const bdc_real *cube) {
    const bdci_model *m = s->model;
    const bdc_real *from = bdci_cube_of(m, m->sites, base);
    bdc_real step = bdci_separation(m, cube, from, 0), heading = 0;
    for (int row = 0; row < m->rows; row++) {
        const bdc_real *other = bdci_cube_of(m, m->sites, row);
        bdc_real way = bdci_separation(m, other, from, 0), twice = 2 * bdci_sqrt(way * step);
        bdc_real cosine = twice > 0 ? bdci_clamp((way + step - bdci_separation(m, cube, other, 0)) / twice, -1, 1) : 0;
        if (row < m->done) heading -= cosine / (bdc_real)m->done;
        if (m->readings->state[m->order[row]] == BDC_READING_FAILED) heading += cosine / (bdc_real)s->failures;
    }
    return heading;
}

/* A failure tells of an edge if it lies the way of the others, or comes in a run. The rest are put down to chance, and
 * if they are half, so are all. */
static void bdci_review_failures(bdci_scout *s) {
    const bdci_model *m = s->model;
    const bdci_readings *r = m->readings;
    s->failures = m->done > 0 ? bdci_count_in(r, BDC_READING_FAILED, 0, r->count) : 0;
    int flukes = 0;
    s->recent = 0, s->streak = m->done + BDCI_WARY_STEPS;
    for (int row = m->done; row < m->rows && s->failures > 0; row++) {
        const bdc_real *cube = bdci_cube_of(m, m->sites, row);
        int i = m->order[row];
        if (r->state[i] != BDC_READING_FAILED || i < r->count - BDCI_FAILURE_MEMORY || !bdci_working(m->watch))
            continue;
        int in_a_run = bdci_count_in(r, BDC_READING_FAILED, i - 4, i) >= 2;
        if (!in_a_run && bdci_heading(s, bdci_look_around(s, cube).base, cube) < BDCI_R(0.15))
            flukes++;
        else
            s->recent++, s->streak = bdci_count_in(r, BDC_READING_DONE, i, r->count);
    }
    if (flukes >= 2 && flukes >= s->recent) s->recent = 0, s->streak = m->done + BDCI_WARY_STEPS;
}

/* What the risk of failing takes from a point's promise. For a while after a failure it takes only short
 * steps towards failures, and if they are common, only steps away from them. Then it grows bolder with
 * each success, so it closes in on an edge, and in the end passes a failure that was mere chance. */
static bdc_real bdci_caution(const bdci_scout *s, bdci_surroundings around, const bdc_real *cube) {
    int recovered = s->streak - BDCI_WARY_STEPS;
    bdc_real excess =
        bdci_max(around.exposure - (recovered < 0 ? BDCI_R(0.3) : BDCI_R(0.4) + BDCI_R(0.1) * (bdc_real)recovered), 0);
    if (recovered < 0 && s->recent > 1)
        excess += bdci_max(bdci_heading(s, around.base, cube) + BDCI_R(0.25) * (bdc_real)(s->recent - 1), 0);
    return 5 * around.exposure + BDCI_BARRIER * excess;
}

/* ==== [shortlist] =============================================================================
 * Keeping the few most promising points, each unlike the others, as the rivals of one probe. */

static void bdci_drop_rival(bdci_scout *s, int k) {
    int last = --s->list.count, dim = s->model->dim;
    s->list.rivals[k] = s->list.rivals[last];
    bdci_copy(s->list.x + bdci_at(k, dim), s->list.x + bdci_at(last, dim), dim);
    bdci_copy(s->cube + bdci_at(k, dim), s->cube + bdci_at(last, dim), dim);
}

/* The most promising rival from `first` on (side 1), or the least (side -1). */
static int bdci_extreme_rival(const bdci_shortlist *list, int first, bdc_real side) {
    int found = first;
    for (int k = first + 1; k < list->count; k++)
        if (side * list->rivals[k].promise > side * list->rivals[found].promise) found = k;
    return found;
}

static int bdci_in_niche(const bdci_scout *s, int k, const bdc_real *cube) {
    bdc_real niche = s->list.rivals[k].niche;
    return niche >= 0 && bdci_separation(s->model, cube, s->cube + bdci_at(k, s->model->dim), 1) <= niche;
}

static int bdci_outclassed(const bdci_scout *s, const bdc_real *cube, bdc_real promise) {
    const bdci_shortlist *list = &s->list;
    if (list->count == s->first + s->room && promise <= list->rivals[bdci_extreme_rival(list, s->first, -1)].promise)
        return 1;
    for (int k = s->first; k < list->count; k++)
        if (list->rivals[k].promise >= promise && bdci_in_niche(s, k, cube)) return 1;
    return 0;
}

static int bdci_tried(const bdci_scout *s, const bdc_real *x) {
    const bdci_model *m = s->model;
    for (int i = 0; s->ranking != BDCI_BY_HOPE && i < m->readings->count; i++)
        if (!(s->repeats && m->readings->state[i] == BDC_READING_DONE) &&
            bdci_taken_at(m->readings, m->space, i, x, bdci_listed(m->config, s->probe)))
            return 1;
    return 0;
}

/* Lets a point into the shortlist if it is new, and better than the worst and than any like it. */
static void bdci_consider(bdci_scout *s, const bdc_real *x, const bdc_real *cube, bdci_rival rival) {
    const bdci_model *m = s->model;
    const int paper = m->config->procedure == BDC_PROCEDURE_PAPER, starting = s->ranking == BDCI_BY_SPACING;
    if (!bdci_finite(rival.promise)) rival.promise = -BDCI_HUGE / 2;
    if ((!starting && bdci_outclassed(s, cube, rival.promise)) || !bdci_working(m->watch)) return;
    bdci_surroundings around = bdci_look_around(s, cube);
    if (starting && !paper) rival.promise = bdci_spacing(s, cube);
    if (s->ranking == BDCI_BY_HOPE && around.exposure > BDCI_HALF) return;
    if (s->ranking != BDCI_BY_HOPE && m->done > 0) rival.promise -= bdci_caution(s, around, cube);
    if (bdci_outclassed(s, cube, rival.promise) || bdci_tried(s, x)) return;
    /* Half way to the nearest reading, or a third of a length, and two outcomes are closely correlated. */
    rival.niche =
        starting || paper || s->ranking == BDCI_BY_CHANCE ? -1 : bdci_min(bdci_elbow_room(s, cube) / 4, BDCI_R(0.1));
    for (int k = s->list.count - 1; k >= s->first; k--)
        if (bdci_in_niche(s, k, cube)) bdci_drop_rival(s, k);
    if (s->list.count == s->first + s->room) bdci_drop_rival(s, bdci_extreme_rival(&s->list, s->first, -1));
    bdci_copy(s->list.x + bdci_at(s->list.count, m->dim), x, m->dim);
    bdci_copy(s->cube + bdci_at(s->list.count, m->dim), cube, m->dim);
    s->list.rivals[s->list.count++] = rival;
}

/* A search ranks a probe by what it would read, except that a slope is ranked by the point under it. */
static const bdc_probe *bdci_ranked_probe(const bdci_scout *s) {
    const bdc_probe *probe = bdci_listed(s->model->config, s->probe);
    return s->ranking == BDCI_BY_HOPE || (s->ranking == BDCI_BY_IMPROVEMENT && bdci_is_slope(probe)) ? &bdci_point_probe
                                                                                                     : probe;
}

/* One lane's promise and clarity. */
static bdci_rival bdci_appraise(bdci_scout *s, const bdci_forecast *forecast, int l, bdc_real coverage) {
    const bdci_model *m = s->model;
    const bdc_probe *probe = bdci_ranked_probe(s);
    bdc_real jitter = m->variance * bdci_jitter(m->rows) * bdci_max(m->own[l], 1);
    bdc_real variance = bdci_max(forecast->variance[l], bdci_max(jitter / 16, BDCI_TINY));
    bdc_real noise = m->variance * (bdci_noise_of(m, probe, probe->noise) + m->nugget[l]) + jitter;
    /* Noise counts for more while much is unknown: what a noisy reading tells, later ones would tell anyway. */
    if (s->ranking == BDCI_BY_COVERAGE) noise *= 1 + 8 * variance / m->variance;
    bdci_rival rival = {0, 0, variance / (variance + noise), 0, 0, s->probe};
    rival.promise = bdci_promise(s, forecast->mean[l], variance, noise, coverage * m->variance);
    return rival;
}

/* Ranks the points in the queue. */
static void bdci_flush(bdci_scout *s) {
    bdci_model *m = s->model;
    const int count = s->queued, modelled = s->ranking != BDCI_BY_SPACING;
    bdci_forecast forecast;
    bdc_real coverage[BDCI_LANES] = {0};
    s->queued = 0;
    if (count == 0 || !bdci_working(m->watch)) return;
    if (modelled) {
        bdci_load_lanes(m, m->batch, 0, count);
        bdci_forecast_lanes(m, s->ranking == BDCI_BY_HOPE ? m->done : m->rows, &forecast);
    }
#ifndef BDC_ONLY_SEARCH
    if (s->ranking == BDCI_BY_COVERAGE) bdci_find_coverage(s, coverage);
#endif
    for (int l = 0; l < count; l++) {
        bdci_rival rival = {0, 0, 1, 0, 0, s->probe};
        if (modelled)
            rival = bdci_appraise(s, &forecast, l, coverage[l]);
        else
            rival.promise = bdci_uniform(&s->random);
        bdci_consider(s, s->queue + bdci_at(l, m->dim), bdci_cube_of(m, m->batch, l), rival);
    }
}

/* Drops the rivals that the cheap rule puts far behind, so that sampling error cannot pick one. */
static void bdci_prune(bdci_scout *s) {
    const bdci_model *m = s->model;
    bdci_shortlist *list = &s->list;
    if (s->ranking == BDCI_BY_CHANCE || m->config->procedure == BDC_PROCEDURE_PAPER) return;
    int across = s->ranking == BDCI_BY_COVERAGE; /* only this rule can weigh one probe against another */
    /* In logarithms. Coverage is nearly what distance correlation estimates, so it is trusted most. */
    bdc_real slack = across ? BDCI_R(0.08) : bdci_by_cosines(m) ? 3 : 1;
    for (int k = 0; k < list->count; k++)
        list->rivals[k].merit =
            list->rivals[k].promise - bdci_log(bdci_cost(bdci_listed(m->config, list->rivals[k].probe)));
    for (int k = list->count - 1; k >= 0; k--) {
        int behind = 0;
        for (int other = 0; other < list->count; other++)
            behind |= (across || list->rivals[other].probe == list->rivals[k].probe) &&
                      list->rivals[other].merit - slack > list->rivals[k].merit;
        if (behind) bdci_drop_rival(s, k);
    }
}

/* ==== [scouting] ==============================================================================
 * Proposing points: from a list, all over the box, or near good ones. The shares and scales here are
 * round numbers; no score hangs on them, and two and a half times the effort gained nothing. */

static bdc_real *bdci_next_point(const bdci_scout *s) { return s->queue + bdci_at(s->queued, s->model->dim); }

/* Queues the next point, which the caller has filled in, if the user allows it. */
static void bdci_offer(bdci_scout *s) {
    if (!bdci_allowed(s->model->space, bdci_next_point(s))) return;
    bdci_place(s->model, s->model->batch, s->queued, bdci_next_point(s), bdci_ranked_probe(s));
    s->offered++;
    if (++s->queued == BDCI_LANES) bdci_flush(s);
}

/* Offers one row of `candidates`, or of the grid that stepped axes make. */
static void bdci_offer_row(bdci_scout *s, int row) {
    const bdci_model *m = s->model;
    bdc_real *x = bdci_next_point(s);
    if (m->config->candidates)
        bdci_copy(x, m->config->candidates + bdci_at(row, m->dim), m->dim);
    else
        bdci_grid_point(m->space, row, x);
    if (!m->config->candidates || bdci_reachable(m->space, x)) bdci_offer(s);
}

/* Offers any point in the middle `part` of every axis. */
static void bdci_offer_anywhere(bdci_scout *s, bdc_real part) {
    const bdci_space *space = s->model->space;
    bdc_real *x = bdci_next_point(s);
    for (int j = 0; j < space->dim; j++) {
        bdc_real offset = (bdci_uniform(&s->random) - BDCI_HALF) * (bdci_ordered(space->axes + j) ? part : 1);
        x[j] = bdci_along(space->axes + j, space->window[j], BDCI_HALF + offset);
    }
    bdci_offer(s);
}

/* One value of a move of about `radius` in the cube. If `surely`, a step or a category is likely to change. */
static bdc_real bdci_nudge(bdci_scout *s, int j, bdc_real x, bdc_real radius, int surely) {
    const bdc_axis *axis = s->model->space->axes + j;
    if (!bdci_ordered(axis)) {
        if (bdci_uniform(&s->random) >= (surely ? BDCI_HALF : radius)) return x;
        return bdci_along(axis, s->model->space->window[j], bdci_uniform(&s->random));
    }
    bdc_real move = radius * bdci_nearly_normal(&s->random), moved = bdci_from_cube(axis, bdci_to_cube(axis, x) + move);
    if (!surely || bdci_abs(moved - x) >= axis->step || bdci_below(&s->random, 2)) return moved;
    return x + (move < 0 ? -axis->step : axis->step);
}

/* Offers a point about `radius` from `centre`, in the cube or in lengths, moving each axis with
 * probability `share`, and one in any case. */
static void bdci_offer_near(bdci_scout *s, const bdc_real *centre, bdc_real radius, int in_lengths, bdc_real share) {
    const bdci_model *m = s->model;
    bdc_real *x = bdci_next_point(s);
    int sure = bdci_below(&s->random, m->dim);
    for (int j = 0; j < m->dim; j++) {
        bdc_real reach = in_lengths ? bdci_min(radius / bdci_sqrt(m->kernel.metric[j].weight), BDCI_HALF) : radius;
        int moves = j == sure || share == 1 || bdci_uniform(&s->random) < share;
        x[j] = moves ? bdci_nudge(s, j, centre[j], reach, j == sure) : centre[j];
        x[j] = bdci_snap(m->space->axes + j, m->space->window[j], x[j]);
    }
    bdci_offer(s);
}

/* Between e^log_low and e^log_high, with every ratio equally likely. */
static bdc_real bdci_any_scale(bdci_random *random, bdc_real log_low, bdc_real log_high) {
    return bdci_exp(log_low + (log_high - log_low) * bdci_uniform(random));
}

/* Offers a move from a reading: in a search the leader, or the best of a few taken at random. */
static void bdci_offer_move(bdci_scout *s, bdc_real log_least) {
    const bdci_model *m = s->model;
    int row = bdci_below(&s->random, m->rows);
    for (int k = 0; s->leader >= 0 && k < 3; k++) {
        int other = bdci_below(&s->random, m->rows);
        if (s->standing[other] > s->standing[row]) row = other;
    }
    if (s->leader >= 0 && bdci_uniform(&s->random) < BDCI_R(0.6)) row = s->leader;
    const bdc_real *centre = bdci_x_of(m->readings, m->space, m->order[row]);
    if (m->dim > 1 && bdci_uniform(&s->random) < BDCI_R(0.4)) /* far, along an axis or two */
        bdci_offer_near(s, centre, bdci_any_scale(&s->random, -3, -BDCI_HALF), 0, BDCI_HALF / (bdc_real)m->dim);
    else
        bdci_offer_near(s, centre, bdci_any_scale(&s->random, log_least, BDCI_R(-1.2)), 0, 1);
}

#define BDCI_MOST_TRIES 8192 /* enough to find a region of a thousandth, and few enough to give up promptly */

/* Looks all over the box, and round the readings. */
static void bdci_roam(bdci_scout *s, int effort) {
    const bdci_model *m = s->model;
    const bdc_real moves = m->rows == 0                   ? 0
                           : s->leader >= 0               ? BDCI_R(0.7)
                           : s->ranking == BDCI_BY_CHANCE ? BDCI_R(0.25)
                                                          : 0;
    /* Where little is allowed it goes on, and also tries ever closer to the readings, for a speck. */
    for (int k = 0; k < BDCI_MOST_TRIES && bdci_working(m->watch); k++) {
        if (k >= effort && s->offered >= bdci_fewer(effort / 4, 32) && s->list.count > s->first) break;
        if (m->rows > 0 && k >= 8 * effort && k % 2)
            bdci_offer_move(s, bdci_log(BDCI_EPSILON));
        else if (bdci_uniform(&s->random) < moves)
            bdci_offer_move(s, -6);
        else /* in many dimensions, no point at random is near the middle, which is the best first guess */
            bdci_offer_anywhere(s, m->rows == 0 && k < effort ? BDCI_HALF : 1);
    }
    bdci_flush(s);
}

/* Looks closer at the rivals, most of all at the best. */
static void bdci_refine(bdci_scout *s, int effort) {
    const bdci_model *m = s->model;
    for (int k = 0; k < effort && s->list.count > s->first && bdci_working(m->watch); k++) {
        int other = s->first + bdci_below(&s->random, s->list.count - s->first);
        int rival = bdci_uniform(&s->random) < BDCI_R(0.6) ? bdci_extreme_rival(&s->list, s->first, 1) : other;
        bdc_real reach = bdci_sqrt(bdci_max(s->list.rivals[rival].niche, BDCI_R(1e-12)) / (bdc_real)m->dim);
        bdc_real radius = reach * bdci_any_scale(&s->random, -2, 1);
        bdc_real share = bdci_below(&s->random, 2) ? 1 : 1 / (bdc_real)m->dim;
        bdci_offer_near(s, s->list.x + bdci_at(rival, m->dim), radius, 1, share);
    }
    bdci_flush(s);
}

/* How many points to look at for one probe: all over, and then close to the rivals. */
typedef struct {
    int roaming, refining;
} bdci_effort;

static bdci_effort bdci_effort_for(const bdci_scout *s) {
    const bdci_model *m = s->model;
    const int dim = bdci_fewer(m->space->moving, 12);
    bdci_effort effort = {0, 0};
    if (s->ranking == BDCI_BY_SPACING) { /* a list is dense where its maker had hopes, so stay near chance */
        effort.roaming = m->config->candidates ? 2 : 32;
    } else if (bdci_searching(m) && !bdci_by_cosines(m)) {
        effort.roaming = m->config->candidates ? BDC_MAX_CANDIDATES : 64 + 24 * dim, effort.refining = 32 + 32 * dim;
    } else if (s->ranking == BDCI_BY_VARIANCE) {
        effort.roaming = 100; /* as the paper thins its 30 x 30 mesh */
    } else if (s->ranking == BDCI_BY_CHANCE) {
        effort.roaming = s->room;
    } else {
        int share = 576 / bdci_more(bdci_probe_choices(m->config), 3); /* up to three probes get 192 each */
        effort.roaming = bdci_more(share / BDCI_LANES, 2) * BDCI_LANES,
        effort.refining = bdci_padded(effort.roaming / 3);
    }
    return effort;
}

/* Adds one probe's rivals to the shortlist. */
static void bdci_scout_probe(bdci_scout *s, int probe, int room) {
    bdci_model *m = s->model;
    const bdc_config *config = m->config;
    s->probe = probe, s->first = s->list.count, s->room = room, s->offered = s->queued = 0;
    s->repeats = config->noise == BDC_NOISE_PRESENT || bdci_stated(m, bdci_listed(config, probe)->noise) > 0 ||
                 (m->contradicted && config->noise != BDC_NOISE_NONE);
    if (s->ranking == BDCI_BY_IMPROVEMENT || s->ranking == BDCI_BY_HOPE) {
        bdci_find_standings(s, s->ranking == BDCI_BY_HOPE ? m->done : m->rows, bdci_ranked_probe(s));
        s->bar = s->leader >= 0 ? s->standing[s->leader] : m->mean;
    }
    const bdci_effort effort = bdci_effort_for(s);
    const bdc_real rows = config->candidates ? (bdc_real)config->candidate_count : bdci_grid_size(m->space);
    const int tries = effort.roaming + effort.refining, short_list = rows <= (bdc_real)(2 * tries);
    if (!short_list && config->candidates) {
        for (int k = 0; k < tries && bdci_working(m->watch); k++)
            bdci_offer_row(s, bdci_below(&s->random, config->candidate_count));
        bdci_flush(s);
    } else if (!short_list) {
        bdci_roam(s, effort.roaming);
        bdci_refine(s, effort.refining);
    }
    if (rows > BDC_MAX_CANDIDATES || s->list.count > s->first) return;
    /* All of a short list; or of a long one, until something turns up. */
    int count = (int)rows, start = bdci_below(&s->random, count);
    for (int k = 0; k < count && (short_list || s->list.count == s->first) && bdci_working(m->watch); k++)
        bdci_offer_row(s, (start + k) % count);
    bdci_flush(s);
}

/* ==== [answers] ===============================================================================
 * Imagining what the function may be: for each sample, the answer to the goal's question, and what each
 * rival would read. A search samples its few sites exactly; any other goal draws whole functions. */

typedef struct {
    bdci_scout scout;
    bdci_fitter fitter;
    int room, samples, joint; /* rivals for each probe; joint: sampled at the rivals alone */
    bdci_sites sites;         /* where samples are read: the mesh or the leader, then the rivals */
    int mesh_route;           /* whether the mesh was placed for cosines; -1 if it is not placed */
    bdc_real *values;         /* eight samples at the sites, as a panel */
    bdc_real *outcomes;       /* a row of samples for each rival */
    bdci_comparison comparison;
    bdc_real *white, *root, *normals; /* for joint samples: see bdci_factor_sites */
    bdc_real *means;
#ifndef BDC_ONLY_SEARCH
    bdci_sampler sampler;
    bdc_real *mesh_x, *sample, *answer;  /* for `question`: its points, one function, and its numbers */
    bdc_real *tallies, *fitted, *doubts; /* for bdc_answer */
#endif
} bdci_chooser;

static int bdci_joint(const bdci_chooser *c) { return !BDCI_SURVEYS || c->joint; }

/* By default a search asks for the optimum's value, but with probes, which may be blurred, for its place. */
static int bdci_by_place(const bdc_config *config) {
    return config->rule == BDC_RULE_X || (config->rule == BDC_RULE_DEFAULT && bdci_lists_probes(config));
}

/* Whether rivals are drawn by chance, for distance correlation alone to judge. Not so where probes look for
 * an answer of many numbers: that is a picture, which sampling error would blur, and coverage serves it. */
static int bdci_left_to_chance(const bdc_config *config) {
    return config->goal == BDC_CUSTOM && (!bdci_lists_probes(config) || config->answer_dim < 16);
}

/* The sites' posterior means, and the factor of their posterior covariance: prior - white' white. */
static void bdci_factor_sites(bdci_chooser *c, int count) {
    bdci_model *m = c->scout.model;
    for (int b = 0; b < bdci_blocks(count) && bdci_working(m->watch); b++) {
        int first = b * BDCI_LANES, some = bdci_fewer(count - first, BDCI_LANES), length = bdci_padded(m->rows);
        bdc_real *block = c->root + bdci_block_at(b);
        bdci_load_lanes(m, c->sites, first, some);
        bdci_find_means(m, m->rows, c->means + first);
        bdci_whiten(m, m->rows, m->panel);
        bdci_covariances(m, c->sites, first + some, block);
        for (int a = 0; a <= b; a++) {
            const bdc_real *white = a < b ? c->white + bdci_at(a * BDCI_LANES, length) : m->panel;
            bdci_multiply(block + bdci_square_at(a), -1, bdci_lanes_of(white, m->rows), m->panel);
        }
        if (first + some < count)
            memcpy(c->white + bdci_at(first, length), m->panel, bdci_row(length) * sizeof(bdc_real));
        bdci_factor_block(c->root, b, count, bdci_jitter(m->rows) * m->own[0] / 4);
    }
    if (!m->watch->cancelled) bdci_restore_diagonal(c->root, count);
}

/* Eight exact samples at the sites, in pairs of opposite sign, measured from the bar. */
static void bdci_sample_sites(bdci_chooser *c, int count) {
    bdci_scout *s = &c->scout;
    for (int i = 0; i < bdci_padded(count); i++) {
        for (int l = 0; l < BDCI_LANES; l++) {
            int at = i * BDCI_LANES + l;
            c->normals[at] = l % 2 ? -c->normals[at - 1] : bdci_nearly_normal(&s->random);
            c->values[at] = c->means[i] - s->bar;
        }
    }
    for (int b = 0; b < bdci_blocks(count); b++)
        bdci_multiply(c->values + bdci_square_at(b), bdci_sqrt(s->model->variance),
                      bdci_lanes_of(c->root + bdci_block_at(b), (b + 1) * BDCI_LANES), c->normals);
}

#ifndef BDC_ONLY_SEARCH
static const bdc_real *bdci_mesh_x(const bdci_chooser *c, int i, int count, bdc_real *room) {
    const bdc_config *config = c->scout.model->config;
    if (config->candidates)
        return config->candidates + bdci_at((int)((int64_t)i * config->candidate_count / count), config->dim);
    bdci_mesh_point(c->scout.model->space, i, count, room);
    return room;
}

static void bdci_place_mesh(bdci_chooser *c) {
    bdci_model *m = c->scout.model;
    if (c->mesh_route == bdci_by_cosines(m)) return;
    c->mesh_route = -1;
    for (int i = 0; i < c->scout.mesh_count && bdci_working(m->watch); i++) {
        bdc_real *room = c->mesh_x ? c->mesh_x + bdci_at(i, m->dim) : c->scout.queue;
        bdci_place(m, c->sites, i, bdci_mesh_x(c, i, c->scout.mesh_count, room), &bdci_point_probe);
    }
    if (!m->watch->cancelled) c->mesh_route = bdci_by_cosines(m);
}

/* Puts the user's question to one lane of c->values. */
static void bdci_put_question(const bdci_chooser *c, int lane) {
    const bdci_model *m = c->scout.model;
    bdc_sample sample = {c->mesh_x ? c->mesh_x : m->config->candidates, c->sample, c->scout.mesh_count, m->dim};
    for (int i = 0; i < sample.count; i++) c->sample[i] = bdci_unwarp(&m->scaling, c->values[i * BDCI_LANES + lane], 1);
    bdci_zero(c->answer, (size_t)c->comparison.answers.dim);
    if (bdci_working(m->watch)) m->config->question(&sample, c->answer, m->config->user);
}

/* A question may have no answer for some functions, such as a crossing that never comes. That
 * is an answer too, set apart from the others. */
static void bdci_replace_missing(bdci_cloud answers, int count) {
    for (size_t j = 0; j < bdci_row(answers.dim); j += BDCI_LANES) {
        bdc_real low = BDCI_HUGE / 4, high = -low;
        for (size_t i = 0; i < (size_t)count; i++) {
            bdc_real *value = bdci_cloud_point(answers, i) + j;
            if (bdci_finite(*value)) *value /= 4, low = bdci_min(low, *value), high = bdci_max(high, *value);
        }
        bdc_real apart = high > low ? high + (high - low) : high == low && high != 0 ? 2 * high : 1;
        for (size_t i = 0; i < (size_t)count; i++)
            if (!bdci_finite(bdci_cloud_point(answers, i)[j])) bdci_cloud_point(answers, i)[j] = apart;
    }
}
#endif

/* Writes the answers for the eight samples in c->values, of whose sites the first `points` are points. */
static void bdci_answer_samples(const bdci_chooser *c, int points, bdc_real *answers) {
    const bdci_model *m = c->scout.model;
    for (int l = 0; l < BDCI_LANES; l++) {
        const bdc_real *values = c->values + l;
        int top = 0;
        for (int i = 1; bdci_searching(m) && i < points; i++)
            if (values[bdci_row(i)] > values[bdci_row(top)]) top = i;
#ifndef BDC_ONLY_SEARCH
        if (m->config->goal == BDC_CUSTOM) bdci_put_question(c, l);
#endif
        for (int j = 0; j < c->comparison.answers.dim; j++) {
            bdc_real *answer = answers + bdci_row(j) + l;
            if (bdci_searching(m))
                *answer = bdci_by_place(m->config) ? bdci_cube_of(m, c->sites, top)[j] : values[bdci_row(top)];
#ifndef BDC_ONLY_SEARCH
            if (m->config->goal == BDC_ESTIMATE)
                *answer = values[bdci_row(j)] * (c->scout.ranking == BDCI_BY_COVERAGE ? c->scout.stakes[j] : 1);
            if (m->config->goal == BDC_CONTOUR) *answer = values[bdci_row(j)] > c->scout.bar ? 1 : 0;
            if (m->config->goal == BDC_CUSTOM) *answer = c->answer[j];
#endif
        }
    }
}

/* Adds the sites after the mesh, and returns how many there are in all. A search also reads its
 * samples at the leader and at each rival's centre, since the optimum is likely to be there. */
static int bdci_place_sites(bdci_chooser *c, int *points) {
    bdci_scout *s = &c->scout;
    bdci_model *m = s->model;
    int count = s->mesh_count;
    if (bdci_searching(m) && s->leader >= 0)
        bdci_place(m, c->sites, count++, bdci_x_of(m->readings, m->space, m->order[s->leader]), &bdci_point_probe);
    for (int k = 0; bdci_searching(m) && bdci_by_cosines(m) && k < s->list.count && bdci_working(m->watch); k++)
        bdci_place(m, c->sites, count++, s->list.x + bdci_at(k, m->dim), &bdci_point_probe);
    *points = count + (bdci_by_cosines(m) ? 0 : s->list.count);
    for (int k = 0; k < s->list.count && bdci_working(m->watch); k++)
        bdci_place(m, c->sites, count++, s->list.x + bdci_at(k, m->dim),
                   bdci_listed(m->config, s->list.rivals[k].probe));
    return count;
}

/* A question's error is mostly from answers too rare to be among the samples, such as an earlier
 * crossing. So its samples are drawn with this many times the variance. */
#define BDCI_EXAGGERATION 4

/* Draws the samples, and notes each one's answer, and what each rival would read of it. */
static void bdci_imagine(bdci_chooser *c) {
    bdci_scout *s = &c->scout;
    bdci_model *m = s->model;
    int points, count = bdci_place_sites(c, &points), rivals = s->list.count;
    const bdc_real variance = m->variance;
    if (BDCI_SURVEYS && m->config->goal == BDC_CUSTOM) m->variance *= BDCI_EXAGGERATION;
    if (bdci_joint(c)) bdci_factor_sites(c, count);
    for (int first = 0; first < c->samples && bdci_working(m->watch); first += BDCI_LANES) {
        if (bdci_joint(c)) bdci_sample_sites(c, count);
#ifndef BDC_ONLY_SEARCH
        if (!bdci_joint(c)) bdci_draw_functions(m, &c->sampler, m->rows, bdci_next(&s->random), 0);
        if (!bdci_joint(c)) bdci_read_functions(m, &c->sampler, m->rows, c->sites, count, c->values);
#endif
        bdci_answer_samples(c, points, bdci_cloud_point(c->comparison.answers, (size_t)first));
        for (int k = 0; k < rivals; k++)
            bdci_copy(c->outcomes + bdci_at(k, bdci_padded(c->samples)) + first,
                      c->values + bdci_row(count - rivals + k), BDCI_LANES);
    }
    m->variance = variance;
#ifndef BDC_ONLY_SEARCH
    if (m->config->goal == BDC_CUSTOM && !m->watch->cancelled) bdci_replace_missing(c->comparison.answers, c->samples);
#endif
}

/* ==== [choosing] ==============================================================================
 * The paper's Algorithms 1 and 2 are one loop, bdci_choose. A goal gives it two things: a cheap rule,
 * and the answer to its question for one sampled function. */

static bdci_ranking bdci_ranking_for(const bdci_model *m) {
    const bdc_config *config = m->config;
    if (bdci_searching(m)) return BDCI_BY_IMPROVEMENT;
    if (config->procedure == BDC_PROCEDURE_PAPER) return BDCI_BY_VARIANCE;
    return bdci_left_to_chance(config) ? BDCI_BY_CHANCE : BDCI_BY_COVERAGE;
}

/* Readies the scout for a round under one rule. The stream depends on the readings alone. */
static void bdci_begin_round(bdci_chooser *c, bdci_ranking ranking) {
    bdci_scout *s = &c->scout;
    bdci_model *m = s->model;
    const bdci_readings *r = m->readings;
    s->ranking = ranking, s->list.count = 0, s->leader = -1, s->bar = 0;
    s->random = bdci_stream(m->config->seed, r->forgotten + (uint64_t)r->count);
    bdci_review_failures(s);
    if (BDCI_SURVEYS && m->config->goal == BDC_CONTOUR && ranking != BDCI_BY_SPACING)
        s->bar = bdci_clamp(-bdci_gap(&m->scaling, m->scaling.sign * m->config->level, 1), BDCI_R(-1e12), BDCI_R(1e12));
#ifndef BDC_ONLY_SEARCH
    if (ranking != BDCI_BY_SPACING) bdci_place_mesh(c);
    if (ranking == BDCI_BY_COVERAGE) bdci_whiten_mesh(s);
#endif
}

/* Gives every rival its merit. The model is ready. */
static void bdci_choose(bdci_chooser *c) {
    bdci_scout *s = &c->scout;
    const bdc_config *config = s->model->config;

    /* Shortlist a few readings for each probe. */
    bdci_begin_round(c, bdci_ranking_for(s->model));
    for (int probe = 0; probe < bdci_probe_choices(config); probe++) bdci_scout_probe(s, probe, c->room);
    bdci_prune(s);
    if (s->list.count == 0 || s->model->watch->cancelled) return;

    /* Draw plausible functions. Each has an answer, and an outcome for each reading. */
    bdci_imagine(c);
    if (!bdci_working(s->model->watch)) return;

    /* The best reading is the one whose outcome depends most on the answer. */
    bdci_take_answers(&c->comparison);
    for (int k = 0; k < s->list.count && bdci_working(s->model->watch); k++) {
        bdci_rival *rival = s->list.rivals + k;
        bdc_real squared = bdci_compare(&c->comparison, c->outcomes + bdci_at(k, bdci_padded(c->samples)));
        if (config->procedure == BDC_PROCEDURE_PAPER) rival->clarity = 1;
        rival->dcor = bdci_sqrt(squared);
        rival->merit = squared * rival->clarity / bdci_cost(bdci_listed(config, rival->probe));
    }
}

/* The start uses the probe that covers most of the box for its price. In a survey, noise is a price too. */
static int bdci_opening_probe(const bdci_model *m, bdc_real *footprint) {
    const bdc_config *config = m->config;
    int best = 0;
    *footprint = 0;
    for (int k = 0; BDCI_SURVEYS && k < config->probe_count; k++) {
        const bdc_probe *probe = config->probes + k;
        bdc_real share = probe->shape == BDC_PROBE_BOX || probe->shape == BDC_PROBE_DISK ? 1 : 0;
        for (int j = 0; j < m->dim; j++) {
            bdc_real half_width =
                probe->size * (probe->shape == BDC_PROBE_DISK ? BDCI_R(0.886) : BDCI_HALF); /* by area */
            share *= bdci_min(half_width / bdci_half_range(m->space->axes + j), 1);
        }
        const bdc_probe *held = config->probes + best;
        bdc_real dearer = bdci_cost(probe) / bdci_cost(held);
        if (!bdci_searching(m) && probe->noise > 0 && held->noise > 0)
            dearer *= bdci_square(probe->noise / held->noise);
        if (k == 0 || share + BDCI_R(1e-6) > (*footprint + BDCI_R(1e-6)) * dearer) best = k, *footprint = share;
    }
    return best;
}

/* The readings to take before the model is used. `footprint` is the opening probe's share of the box. */
static int bdci_starts(const bdci_model *m, bdc_real footprint) {
    const bdc_config *config = m->config;
    if (config->starts > 0) return config->starts;
    if (config->procedure == BDC_PROCEDURE_PAPER) return 2;
    if (!bdci_searching(m)) return config->goal == BDC_ESTIMATE ? 1 : 4;
    int starts = config->candidates ? 3 : bdci_fewer(m->space->moving, 24) + 2;
    /* A peak can hide from a wide probe until that has covered the box about twice. */
    return footprint > 0 ? bdci_more(starts, (int)bdci_min(2 / footprint, 16)) : starts;
}

/* Leaves one reading in the shortlist, if the study is still too young for its model. */
static int bdci_start(bdci_chooser *c) {
    bdci_scout *s = &c->scout;
    const bdci_model *m = s->model;
    const int paper = m->config->procedure == BDC_PROCEDURE_PAPER, probes = bdci_probe_choices(m->config);
    bdc_real footprint;
    int probe = bdci_opening_probe(m, &footprint), starts = bdci_starts(m, footprint);
    int pending = bdci_count_in(m->readings, BDC_READING_PENDING, 0, m->readings->count);
    int blind = !paper && m->done > 1 && bdci_all_alike(m->readings); /* a plateau gives the model nothing to go by */
    if (!blind && m->done + pending >= starts && m->done >= bdci_fewer(starts, bdci_searching(m) ? 3 : 1)) return 0;
    bdci_begin_round(c, BDCI_BY_SPACING);
    if (paper) probe = bdci_below(&s->random, probes);
    for (int k = 0; k < probes && s->list.count == 0; k++) bdci_scout_probe(s, (probe + k) % probes, 1);
    return 1;
}

/* Copies the rivals out by falling merit. Where all merits are 0, as on a straight line, the cheap
 * rule decides. It empties the scout's list. */
static void bdci_rank_rivals(bdci_scout *s, bdci_shortlist *ranked) {
    const int dim = s->model->dim;
    for (ranked->count = 0; s->list.count > 0; ranked->count++) {
        int best = bdci_extreme_rival(&s->list, 0, 1);
        for (int k = 0; k < s->list.count; k++)
            if (s->list.rivals[k].merit > s->list.rivals[best].merit) best = k;
        ranked->rivals[ranked->count] = s->list.rivals[best];
        bdci_copy(ranked->x + bdci_at(ranked->count, dim), s->list.x + bdci_at(best, dim), dim);
        bdci_drop_rival(s, best);
    }
}

/* ==== [config] ================================================================================
 * Checking a config. Each fault has its own sentence. */

const char *bdc_strerror(bdc_status status) {
    switch (status) {
    case BDC_OK: return "no error";
    case BDC_INVALID: return "an argument is wrong";
    case BDC_NO_MEMORY: return "the buffer is too small";
    case BDC_FULL: return "the study is full";
    case BDC_EMPTY: return "there is no successful reading";
    case BDC_EXHAUSTED: return "no allowed point is left untried";
    case BDC_CORRUPT: return "the saved study is damaged or cut short";
    case BDC_MISMATCH: return "the saved study belongs to another problem, or to a later format";
    case BDC_CANCELLED: return "the poll callback asked to stop";
    }
    return "unknown status";
}

static int bdci_within(int value, int least, int most) { return value >= least && value <= most; }
static int bdci_is_search(const bdc_config *config) {
    return config->goal == BDC_MINIMIZE || config->goal == BDC_MAXIMIZE;
}

static const char *bdci_check_axis(const bdc_axis *axis) {
    if (!bdci_finite(axis->lower) || !bdci_finite(axis->upper)) return "axes: a lower or upper bound is not finite";
    if (axis->lower > axis->upper) return "axes: a lower bound is above its upper bound";
    if ((unsigned)axis->scale > BDC_SCALE_CATEGORY) return "axes: a scale is unknown";
    if (!bdci_amount_valid(axis->step)) return "axes: a step is negative or not finite";
    if (!bdci_amount_valid(axis->max_move)) return "axes: a max_move is negative or not finite";
    if (axis->max_move > 0 && axis->max_move < axis->step) return "axes: a max_move is less than its step";
    if (axis->scale == BDC_SCALE_LOG && axis->lower < BDCI_TINY) return "axes: a log scale needs a lower bound above 0";
    bdc_real half = axis->upper / 2 - axis->lower / 2, most = 1 / BDCI_EPSILON;
    if (axis->step > 0 && (half > BDCI_HUGE / 4 || half / (BDCI_HUGE / 4) > axis->step))
        return "axes: a step is too small for its bounds";
    if (axis->scale != BDC_SCALE_CATEGORY) return NULL;
    if (axis->lower != bdci_nearest(axis->lower) || axis->upper != bdci_nearest(axis->upper) || axis->lower < -most ||
        axis->upper > most)
        return "axes: a category's lower and upper must be whole numbers of modest size";
    return (axis->step != 0 && axis->step != 1) || axis->max_move != 0 ? "axes: a category takes no step or max_move"
                                                                       : NULL;
}

/* Wide probes have sizes in the axes' units, which only linear axes have. */
static int bdci_takes_wide_probes(const bdc_config *config) {
    for (int j = 0; j < config->dim; j++)
        if (config->axes[j].scale != BDC_SCALE_LINEAR) return 0;
    return bdci_lists_probes(config);
}

static const char *bdci_check_problem(const bdc_config *c) {
    const char *fault = NULL;
    if (!bdci_within(c->dim, 1, BDC_MAX_AXES)) return "dim must be from 1 to BDC_MAX_AXES (256)";
    if (!bdci_within(c->capacity, 1, BDC_MAX_READINGS)) return "capacity must be from 1 to BDC_MAX_READINGS (20000)";
    if (!bdci_within(c->candidate_count, 0, BDC_MAX_CANDIDATES))
        return "candidate_count must be from 0 to BDC_MAX_CANDIDATES (10000000)";
    if (!c->axes) return "axes is NULL";
    if (!c->candidates != !c->candidate_count) return "candidates and candidate_count go together";
    if ((unsigned)c->noise > BDC_NOISE_PRESENT) return "noise is unknown";
    if ((unsigned)c->forget > BDC_FORGET_OLDEST) return "forget is unknown";
    for (int j = 0; j < c->dim && !fault; j++) fault = bdci_check_axis(c->axes + j);
    return fault;
}

/* The goal, and the fields that a search by points never reads. */
static const char *bdci_check_survey(const bdc_config *c) {
    if (!BDCI_SURVEYS)
        return bdci_is_search(c) && c->probe_count == 0
                   ? NULL
                   : "goal and probes: BDC_ONLY_SEARCH has only searches by points";
    if (!bdci_within(c->probe_count, 0, BDC_MAX_PROBES)) return "probe_count must be from 0 to BDC_MAX_PROBES (256)";
    if (!c->probes && c->probe_count > 0) return "probes is NULL, but probe_count is not 0";
    if ((unsigned)c->goal > BDC_CUSTOM) return "goal is unknown";
    if ((unsigned)c->edge > BDC_EDGE_CLAMP) return "edge is unknown";
    if (!bdci_finite(c->level)) return "level is not finite";
    if (c->goal == BDC_CUSTOM && !c->question) return "question is NULL, and BDC_CUSTOM needs one";
    if (!bdci_within(c->answer_dim, 0, 65536)) return "answer_dim must be from 0 to 65536";
    if (!bdci_within(c->mesh, 0, 65536)) return "mesh must be from 0 to 65536";
    if (!bdci_within(c->frequencies, 0, 32768)) return "frequencies must be from 0 to 32768";
    for (int k = 0; k < c->probe_count; k++) {
        const char *fault = bdci_check_probe(c->probes + k, c->dim);
        if (fault) return fault;
        if (bdci_is_wide(c->probes + k) && !bdci_takes_wide_probes(c))
            return "probes that are wide need axes of linear scale";
    }
    return NULL;
}

static const char *bdci_check_method(const bdc_config *c) {
    if ((unsigned)c->rule > BDC_RULE_X) return "rule is unknown";
    if (!bdci_kernel_valid(c->kernel)) return "kernel is unknown";
    if ((unsigned)c->fit > BDC_FIT_LEAVE_ONE_OUT) return "fit is unknown";
    if ((unsigned)c->procedure > BDC_PROCEDURE_PAPER) return "procedure is unknown";
    if (c->samples != 0 && !bdci_within(c->samples, 2, 4096)) return "samples must be 0, or from 2 to 4096";
    if (!bdci_finite(c->alpha) || (c->alpha != 0 && (c->alpha < BDCI_R(0.01) || c->alpha > 1000)))
        return "alpha must be 0, or from 0.01 to 1000";
    for (int j = 0; c->lengths && j < c->dim; j++)
        if (!bdci_finite(c->lengths[j]) || c->lengths[j] <= 0) return "lengths must be finite and above 0";
    if (!bdci_amount_valid(c->signal_deviation)) return "signal_deviation is negative or not finite";
    if (!bdci_amount_valid(c->noise_deviation)) return "noise_deviation is negative or not finite";
    if (c->noise_deviation > 0 && c->noise == BDC_NOISE_NONE) return "noise_deviation contradicts BDC_NOISE_NONE";
    if (!bdci_exponent_valid(c->exponent)) return "exponent must be between 0 and 2";
    if (c->starts < 0) return "starts is negative";
    if (!bdci_within(c->rivals, 0, 1024)) return "rivals must be from 0 to 1024";
    if (c->procedure == BDC_PROCEDURE_PAPER && !bdci_within(c->candidate_count, 1, 4096))
        return "procedure: BDC_PROCEDURE_PAPER needs from 1 to 4096 candidates";
    return NULL;
}

/* ==== [layout] ================================================================================
 * Filling in the sizes that a config leaves to us, and laying a study out in the caller's buffer. */

struct bdc_study {
    bdc_config config; /* its arrays are the study's own copies, but for `candidates` */
    bdci_watch watch;
    int busy; /* a call is under way, so this one comes from a callback */
    bdci_space space;
    bdci_readings readings;
    bdci_model model;
    bdci_chooser chooser;
    bdci_shortlist explained;
};

#ifndef BDC_ONLY_SEARCH
/* The cosines' margin holds most of the widest probe, and enough of a length to hide its reflection. */
static void bdci_plan_cosines(bdci_model *m, const bdc_config *config) {
    bdci_cosines *c = &m->cosines;
    c->clamped = config->edge == BDC_EDGE_CLAMP;
    for (int j = 0; config->edge != BDC_EDGE_REFLECT && j < config->dim; j++) {
        bdc_real reach = config->lengths ? 2 * config->lengths[j] : 0;
        for (int k = 0; !c->clamped && k < config->probe_count; k++)
            reach = bdci_max(reach, bdci_reach(config->probes + k));
        c->margin = bdci_clamp(reach / 2 / bdci_half_range(config->axes + j), bdci_max(c->margin, BDCI_R(0.25)), 1);
    }
    /* On two axes, 1024 reach the 43rd frequency, which suits maps; a narrow peak needs the 62nd. */
    int most = config->dim == 1 ? (int)(128 * (1 + 2 * c->margin)) : bdci_searching(m) || config->dim > 2 ? 2048 : 1024;
    bdci_count_cosines(c, config->dim, config->frequencies > 0 ? config->frequencies : most);
}

static int bdci_lay_out_cosines(bdci_model *m, const bdc_config *config, bdci_arena *arena) {
    bdci_cosines *c = &m->cosines;
    const int dim = config->dim;
    bdci_plan_cosines(m, config);
    m->width = c->count + 1;
    c->picks = BDCI_CARVE(arena, uint16_t, c->count * dim);
    c->tables = bdci_carve_reals(arena, dim, c->degree + 1);
    c->sines = bdci_carve_reals(arena, 2, c->degree + 1);
    c->mass = BDCI_CARVE(arena, bdc_real, c->count);
    c->transfers = bdci_carve_reals(arena, dim == 2 ? 2 * (config->probe_count + 1) : 0, c->count);
    m->weighted = bdci_carve_reals(arena, c->count, BDCI_LANES);
    m->mean_terms = BDCI_CARVE(arena, bdc_real, c->count);
    return c->count;
}
#endif

static int bdci_plan_rivals(const bdc_config *config, int searching) {
    if (config->rivals > 0) return config->rivals;
    if (config->procedure == BDC_PROCEDURE_PAPER) return searching ? config->candidate_count : 1;
    if (bdci_left_to_chance(config)) return bdci_more(256 / bdci_probe_choices(config), 4);
    return searching && bdci_probe_choices(config) == 1 ? BDCI_LANES - 1 : 4; /* with the leader, one panel */
}

static int bdci_plan_mesh(const bdc_config *config) {
    /* An average needs the fewest points; an edge needs more, and nothing is known of a question. */
    int mesh = config->dim == 1 || config->goal == BDC_ESTIMATE ? 256 : bdci_left_to_chance(config) ? 1024 : 512;
    if (config->mesh > 0) mesh = config->mesh;
    if (!config->candidates) return mesh;
    int whole = config->procedure == BDC_PROCEDURE_PAPER || config->goal == BDC_CUSTOM;
    return whole ? config->candidate_count : bdci_fewer(mesh, config->candidate_count);
}

static void bdci_plan(bdci_chooser *c, const bdc_config *config) {
    const int searching = bdci_is_search(config) || !BDCI_SURVEYS, paper = config->procedure == BDC_PROCEDURE_PAPER;
    bdci_comparison *comparison = &c->comparison;
    c->joint = searching && !(paper && bdci_lists_probes(config));
    c->samples = config->samples > 0 ? config->samples : searching && !bdci_lists_probes(config) ? 32 : 128;
    c->room = bdci_plan_rivals(config, searching);
    c->scout.mesh_count = bdci_joint(c) ? 0 : bdci_plan_mesh(config);
    comparison->count = c->samples;
    comparison->corrected = !paper && !bdci_joint(c) && c->samples >= 4; /* opposite pairs are not independent */
    comparison->exponent = config->exponent > 0 ? config->exponent : 1;
    comparison->answers.dim = !searching ? c->scout.mesh_count : bdci_by_place(config) ? config->dim : 1;
    if (config->goal == BDC_CUSTOM) comparison->answers.dim = bdci_more(config->answer_dim, 1);
}

/* A row of features has a number for each cosine, and the leak. */
static int bdci_feature_width(int cosines) { return cosines > 0 ? cosines + 1 : 0; }

static bdci_sites bdci_carve_sites(bdci_arena *arena, int count, int dim, int cosines) {
    bdci_sites sites = {bdci_carve_reals(arena, count, dim), NULL};
    if (BDCI_SURVEYS) sites.features = bdci_carve_reals(arena, count, bdci_feature_width(cosines));
    return sites;
}

static bdci_shortlist bdci_carve_shortlist(bdci_arena *arena, int count, int dim) {
    bdci_shortlist list = {BDCI_CARVE(arena, bdci_rival, count), NULL, 0};
    list.x = bdci_carve_reals(arena, count, dim);
    return list;
}

static void bdci_lay_out_readings(bdci_space *space, bdci_readings *r, const bdc_config *config, bdci_arena *arena) {
    const int dim = config->dim, capacity = config->capacity;
    space->axes = BDCI_CARVE(arena, bdc_axis, dim);
    space->window = BDCI_CARVE(arena, bdci_window, dim);
    r->x = bdci_carve_reals(arena, capacity, dim);
    r->y = BDCI_CARVE(arena, bdc_real, capacity);
    r->noise = BDCI_CARVE(arena, bdc_real, capacity);
    r->probes = BDCI_CARVE(arena, bdc_probe, bdci_lists_probes(config) ? capacity : 0);
    r->state = BDCI_CARVE(arena, unsigned char, capacity);
}

/* Returns the number of cosines, which is all that the chooser's layout needs of the model. */
static int bdci_lay_out_model(bdci_model *m, const bdc_config *config, bdci_arena *arena) {
    const int dim = config->dim, capacity = config->capacity, rows = bdci_padded(capacity);
    int cosines = 0;
    memset(m, 0, sizeof *m);
    m->dim = dim, m->parameters = dim + BDCI_EXTRA_PARAMETERS, m->searching = bdci_is_search(config);
#ifndef BDC_ONLY_SEARCH
    if (bdci_takes_wide_probes(config)) cosines = bdci_lay_out_cosines(m, config, arena);
#endif
    m->order = BDCI_CARVE(arena, uint16_t, capacity);
    m->kernel.metric = BDCI_CARVE(arena, bdci_metric, dim);
    m->sites = bdci_carve_sites(arena, capacity, dim, cosines);
    m->batch = bdci_carve_sites(arena, BDCI_LANES, dim, cosines);
    m->white = BDCI_CARVE(arena, bdc_real, rows);
    m->weights = BDCI_CARVE(arena, bdc_real, rows);
    m->theta = BDCI_CARVE(arena, bdc_real, m->parameters);
    m->factor = bdci_carve_factor(arena, rows);
    m->curvature = bdci_carve_factor(arena, m->parameters);
    m->lanes = bdci_carve_reals(arena, dim, BDCI_LANES);
    m->panel = bdci_carve_reals(arena, rows, BDCI_LANES);
    return cosines;
}

/* What lasts only for one job. Jobs that never run together share their memory. */
static void bdci_lay_out_scratch(bdci_chooser *c, const bdc_config *config, bdci_arena *arena, int sites, int cosines) {
    const int dim = config->dim, parameters = dim + BDCI_EXTRA_PARAMETERS;
    const int rows = bdci_padded(config->capacity), samples = bdci_padded(c->samples), lanes = bdci_padded(parameters);
    const int rivals = c->room * bdci_probe_choices(config), joint = bdci_joint(c) ? bdci_padded(sites) : 0;
    const size_t shared = arena->used;
    c->fitter.pulls = bdci_carve_reals(arena, bdci_fewer(rows, BDCI_FIT_ROWS), lanes);
    c->fitter.squares = bdci_carve_reals(arena, 5, BDCI_SQUARE);
    c->fitter.step = bdci_carve_reals(arena, lanes, BDCI_LANES);
    c->fitter.gradient = BDCI_CARVE(arena, bdc_real, parameters);
    c->fitter.accepted = BDCI_CARVE(arena, bdc_real, parameters);
#ifndef BDC_ONLY_SEARCH
    c->fitter.mass_slopes = bdci_carve_reals(arena, dim, bdci_feature_width(cosines));
#endif
    (void)cosines;
    arena->used = shared;
    c->scout.list = bdci_carve_shortlist(arena, rivals, dim);
    c->scout.cube = bdci_carve_reals(arena, rivals, dim);
    c->scout.queue = bdci_carve_reals(arena, BDCI_LANES, dim);
    c->scout.standing = BDCI_CARVE(arena, bdc_real, rows);
    c->values = bdci_carve_reals(arena, bdci_padded(sites), BDCI_LANES);
#ifndef BDC_ONLY_SEARCH
    const size_t before_sampler = arena->used;
    const int covered = bdci_is_search(config) ? 0 : bdci_padded(c->scout.mesh_count),
              custom = config->goal == BDC_CUSTOM;
    const int coverage = !bdci_left_to_chance(config);
    c->scout.stakes = BDCI_CARVE(arena, bdc_real, coverage ? covered : 0);
    c->sampler.weights = bdci_carve_reals(arena, rows, BDCI_LANES);
    c->sampler.squares = bdci_carve_reals(arena, 2, BDCI_SQUARE);
    c->sampler.coefficients = bdci_carve_reals(arena, cosines, BDCI_LANES);
    c->scout.mesh_white = bdci_carve_reals(arena, coverage ? covered : 0, rows);
    c->scout.mesh_panel = bdci_carve_reals(arena, coverage ? covered : 0, BDCI_LANES);
    c->sample = BDCI_CARVE(arena, bdc_real, custom ? covered : 0);
    c->answer = BDCI_CARVE(arena, bdc_real, custom ? c->comparison.answers.dim : 0);
    c->tallies = bdci_carve_reals(arena, custom ? c->comparison.answers.dim : 1, 4);
    c->fitted = BDCI_CARVE(arena, bdc_real, parameters);
    c->doubts = bdci_carve_reals(arena, lanes, BDCI_LANES);
    if (bdci_joint(c)) arena->used = before_sampler;
#endif
    c->outcomes = bdci_carve_reals(arena, rivals, samples);
    c->comparison.answers.panels = bdci_carve_reals(arena, c->comparison.answers.dim, samples);
    c->comparison.kept = bdci_carve_reals(arena, bdci_joint(c) && rivals < BDCI_LANES ? 0 : c->samples, samples);
    c->comparison.a = bdci_carve_reals(arena, 1, samples);
    c->comparison.b = bdci_carve_reals(arena, 1, samples);
    c->comparison.a_sums = bdci_carve_reals(arena, 1, samples);
    c->comparison.b_sums = bdci_carve_reals(arena, 1, samples);
    c->white = bdci_carve_reals(arena, bdci_more(joint - BDCI_LANES, 0), rows);
    c->root = bdci_carve_factor(arena, joint);
    c->normals = bdci_carve_reals(arena, joint, BDCI_LANES);
    c->means = BDCI_CARVE(arena, bdc_real, joint);
}

static void bdci_lay_out_chooser(bdci_chooser *c, bdci_shortlist *explained, const bdc_config *config,
                                 bdci_arena *arena, int cosines) {
    memset(c, 0, sizeof *c);
    bdci_plan(c, config);
    const int rivals = c->room * bdci_probe_choices(config), searching = bdci_is_search(config);
    const int sites = c->scout.mesh_count + searching + (searching && bdci_lists_probes(config) ? 2 : 1) * rivals;
    *explained = bdci_carve_shortlist(arena, rivals, config->dim);
    c->scout.mesh = c->sites = bdci_carve_sites(arena, sites, config->dim, cosines);
#ifndef BDC_ONLY_SEARCH
    c->mesh_x = bdci_carve_reals(arena, config->goal == BDC_CUSTOM && !config->candidates ? c->scout.mesh_count : 0,
                                 config->dim);
#endif
    bdci_lay_out_scratch(c, config, arena, sites, cosines);
}

/* Lays a study out. Without a buffer this only measures, so bdc_size and bdc_init cannot disagree;
 * the parts then take turns in a stand-in, since a whole study would not fit a small stack. */
static bdc_study *bdci_lay_out(const bdc_config *config, bdci_arena *arena) {
    union {
        bdci_readings readings;
        bdci_model model;
        bdci_chooser chooser;
    } stand_in;
    bdci_space space;
    bdci_shortlist explained;
    bdc_study *s = BDCI_CARVE(arena, bdc_study, 1);
    const bdc_probe *probes = BDCI_CARVE(arena, bdc_probe, config->probe_count);
    const bdc_real *lengths = BDCI_CARVE(arena, bdc_real, config->lengths ? config->dim : 0);
    if (s) memset(s, 0, sizeof *s), s->config = *config, s->config.probes = probes, s->config.lengths = lengths;
    bdci_lay_out_readings(s ? &s->space : &space, s ? &s->readings : &stand_in.readings, config, arena);
    int cosines = bdci_lay_out_model(s ? &s->model : &stand_in.model, config, arena);
    bdci_lay_out_chooser(s ? &s->chooser : &stand_in.chooser, s ? &s->explained : &explained, config, arena, cosines);
    return s;
}

static size_t bdci_measure(const bdc_config *config) {
    bdci_arena arena = bdci_open_arena(NULL);
    bdci_lay_out(config, &arena);
    return bdci_arena_size(&arena);
}

const char *bdc_check(const bdc_config *config) {
    const char *fault = config ? bdci_check_problem(config) : "config is NULL";
    if (!fault) fault = bdci_check_survey(config);
    if (!fault) fault = bdci_check_method(config);
    if (fault) return fault;
    if (bdci_measure(config) == 0) return "capacity, dim and candidate_count need more memory than can be addressed";
    for (int i = 0; i < config->candidate_count; i++)
        if (!bdci_all_finite(config->candidates + bdci_at(i, config->dim), (size_t)config->dim))
            return "candidates: a value is not finite";
    return NULL;
}

size_t bdc_size(const bdc_config *config) { return bdc_check(config) ? 0 : bdci_measure(config); }

static void bdci_copy_axes(bdc_study *study, const bdc_axis *axes) {
    bdci_space *space = &study->space;
    for (int j = 0; j < space->dim; j++) {
        space->axes[j] = axes[j];
        if (axes[j].scale == BDC_SCALE_CATEGORY) space->axes[j].step = 1;
        space->moving += axes[j].lower < axes[j].upper;
    }
    for (int j = 0; j < space->dim; j++) {
        bdci_metric metric = {1, BDCI_CATEGORY_GAP * BDCI_CATEGORY_GAP, 0};
        if (bdci_ordered(axes + j)) metric.cap = BDCI_HUGE, metric.tilt = 4 / (bdc_real)space->moving;
        study->model.kernel.metric[j] = metric;
    }
}

bdc_status bdc_init(bdc_study **study, const bdc_config *config, void *memory, size_t bytes) {
    size_t needed = bdc_size(config);
    if (!study || needed == 0 || !memory) return BDC_INVALID;
    if (bytes < needed) return BDC_NO_MEMORY;
    bdci_arena arena = bdci_open_arena(memory);
    bdc_study *s = bdci_lay_out(config, &arena);
    bdci_model *m = &s->model;
    if (bdci_lists_probes(config))
        memcpy((void *)s->config.probes, config->probes, (size_t)config->probe_count * sizeof(bdc_probe));
    if (config->lengths) bdci_copy((bdc_real *)s->config.lengths, config->lengths, config->dim);
    s->config.axes = s->space.axes;
    s->watch.poll = config->poll, s->watch.user = s->space.user = config->user;
    s->space.dim = m->kernel.dim = config->dim, s->space.allowed = config->allowed;
    s->readings.capacity = config->capacity;
    bdci_copy_axes(s, config->axes);
    m->config = &s->config, m->space = &s->space, m->readings = &s->readings,
    m->watch = s->chooser.comparison.watch = &s->watch;
    m->fitted = s->chooser.mesh_route = -1, s->chooser.scout.model = m;
    m->scaling.sign = BDCI_R(config->goal == BDC_MINIMIZE ? -0.25 : 0.25);
#ifndef BDC_ONLY_SEARCH
    m->cosines.listed = s->config.probes, m->cosines.listed_count = config->probe_count;
    if (m->cosines.count > 0) bdci_list_cosines(&m->cosines);
#endif
    *study = s;
    return BDC_OK;
}

/* ==== [study] =================================================================================
 * Ask and tell. */

static int bdci_idle(const bdc_study *study) { return study && !study->busy; }
static void bdci_enter(bdc_study *study) { study->busy = 1, study->watch.cancelled = 0; }

static bdc_status bdci_leave(bdc_study *study, bdc_status status) {
    study->busy = 0;
    return study->watch.cancelled ? BDC_CANCELLED : status;
}

static int bdci_ready(bdc_study *study) { return bdci_update(&study->model, &study->chooser.fitter); }

bdc_status bdc_ask_probe(bdc_study *study, bdc_real *x, bdc_probe *probe) {
    if (!bdci_idle(study) || !x || (!probe && bdci_lists_probes(&study->config))) return BDC_INVALID;
    const bdci_readings *r = &study->readings;
    bdci_chooser *c = &study->chooser;
    bdci_enter(study);
    bdci_open_windows(&study->space, r->count > 0 ? bdci_x_of(r, &study->space, r->count - 1) : NULL);
    bdci_gather(&study->model);
    int starting = study->watch.cancelled || bdci_start(c);
    if (!starting && bdci_ready(study)) bdci_choose(c);
    if (study->watch.cancelled || c->scout.list.count == 0) return bdci_leave(study, BDC_EXHAUSTED);
    bdci_rank_rivals(&c->scout, &study->explained);
    bdci_copy(x, study->explained.x, study->space.dim);
    if (probe) *probe = *bdci_listed(&study->config, study->explained.rivals[0].probe);
    if (starting) study->explained.count = 0;
    return bdci_leave(study, BDC_OK);
}

bdc_status bdc_ask(bdc_study *study, bdc_real *x) { return bdc_ask_probe(study, x, NULL); }

int bdc_rival_count(const bdc_study *study) { return study ? study->explained.count : 0; }

bdc_status bdc_get_rival(const bdc_study *study, int rank, bdc_real *x, bdc_rival *rival) {
    if (rank < 0 || rank >= bdc_rival_count(study)) return BDC_INVALID;
    const bdci_rival *found = study->explained.rivals + rank;
    if (x) bdci_copy(x, study->explained.x + bdci_at(rank, study->space.dim), study->space.dim);
    if (!rival) return BDC_OK;
    rival->probe = *bdci_listed(&study->config, found->probe);
    rival->dcor = found->dcor, rival->merit = found->merit;
    return BDC_OK;
}

/* Notes a change at reading i, to the successful readings or only to the others. */
static void bdci_note_change(bdc_study *study, int i) {
    bdci_readings *r = &study->readings;
    bdci_outdate(&study->model, bdci_count_in(r, BDC_READING_DONE, 0, r->state[i] == BDC_READING_DONE ? i : r->count));
    r->changes++, study->explained.count = 0;
}

static void bdci_remove(bdc_study *study, int i) {
    bdci_model *m = &study->model;
    if (study->readings.state[i] == BDC_READING_DONE && m->contradicted) m->contradicted = m->fitted = -1;
    bdci_note_change(study, i);
    bdci_delete(&study->readings, study->space.dim, i);
}

/* The reading that can best be spared, judged without the model so that telling stays cheap: the older
 * of the closest two, since to drop the worse would keep only lucky ones. A search measures closeness
 * against the distance from its best reading, and so keeps detail round that, and an outline of the rest. */
static int bdci_least_useful(bdc_study *study) {
    const bdci_readings *r = &study->readings;
    bdci_model *m = &study->model;
    int best = bdci_searching(m) ? bdci_highest(r, m->space, m->scaling.sign) : -1, found = -1;
    bdc_real least = BDCI_HUGE;
    bdci_outdate(m, 0); /* its sites are borrowed */
    for (int i = 0; i < r->count; i++) bdci_locate(m, bdci_x_of(r, m->space, i), bdci_cube_of(m, m->sites, i));
    for (int i = 0; i < r->count; i++) {
        const bdc_real *cube = bdci_cube_of(m, m->sites, i);
        bdc_real nearest = BDCI_FAR * BDCI_FAR;
        if (r->state[i] == BDC_READING_PENDING) continue;
        for (int k = i + 1; k < r->count; k++) {
            if (r->state[k] != r->state[i]) continue;
            bdc_real apart = bdci_separation(m, cube, bdci_cube_of(m, m->sites, k), 0);
            if (bdci_keeps_probes(r) && !bdci_same_shape(r->probes + i, r->probes + k)) apart += BDCI_R(0.01);
            if (apart < nearest) nearest = apart;
        }
        if (best >= 0) nearest /= bdci_separation(m, cube, bdci_cube_of(m, m->sites, best), 0) + BDCI_R(1e-3);
        if (i == best) nearest = BDCI_HUGE / 2;
        if (nearest < least) least = nearest, found = i;
    }
    return found;
}

static int bdci_reading_valid(const bdc_study *study, const bdc_real *x, const bdc_probe *probe) {
    return x && bdci_all_finite(x, (size_t)study->space.dim) && !bdci_check_probe(probe, study->space.dim) &&
           (bdci_is_point(probe) || bdci_takes_wide_probes(&study->config));
}

/* Every tell. A NULL probe settles a pending reading of any shape. */
static bdc_status bdci_tell(bdc_study *study, const bdc_real *x, const bdc_probe *probe, bdc_real y, bdc_state state) {
    if (!bdci_idle(study) || !bdci_reading_valid(study, x, probe ? probe : &bdci_point_probe)) return BDC_INVALID;
    bdci_readings *r = &study->readings;
    bdci_model *m = &study->model;
    int gone = state == BDC_READING_PENDING ? -1 : bdci_find_pending(r, m->space, x, probe);
    bdc_probe used = probe ? *probe : gone >= 0 ? *bdci_probe_of(r, gone) : bdci_point_probe;
    if (gone < 0 && r->count == r->capacity) {
        if (study->config.forget == BDC_FORGET_NOTHING ||
            bdci_count_in(r, BDC_READING_PENDING, 0, r->count) == r->count)
            return BDC_FULL;
        gone = study->config.forget == BDC_FORGET_OLDEST ? 0 : bdci_least_useful(study);
        while (r->state[gone] == BDC_READING_PENDING) gone++;
        r->forgotten++;
    }
    if (gone >= 0) bdci_remove(study, gone), r->changes--;
    bdci_append(r, m->dim, x, &used, y, state);
    bdci_note_change(study, r->count - 1);
    if (state == BDC_READING_DONE && m->contradicted == 0 && bdci_contradicts(r, m->space, r->count - 1))
        m->contradicted = 1, m->fitted = -1;
    return BDC_OK;
}

bdc_status bdc_tell_probe(bdc_study *study, const bdc_real *x, const bdc_probe *probe, bdc_real y) {
    return bdci_tell(study, x, probe ? probe : &bdci_point_probe, y,
                     bdci_finite(y) ? BDC_READING_DONE : BDC_READING_FAILED);
}

bdc_status bdc_tell(bdc_study *study, const bdc_real *x, bdc_real y) { return bdc_tell_probe(study, x, NULL, y); }

bdc_status bdc_tell_failed(bdc_study *study, const bdc_real *x) {
    return bdci_tell(study, x, NULL, 0, BDC_READING_FAILED);
}

bdc_status bdc_tell_pending(bdc_study *study, const bdc_real *x, const bdc_probe *probe) {
    return bdci_tell(study, x, probe, 0, BDC_READING_PENDING);
}

int bdc_count(const bdc_study *study) { return study ? study->readings.count : 0; }

bdc_status bdc_get(const bdc_study *study, int number, bdc_real *x, bdc_reading *reading) {
    if (number < 0 || number >= bdc_count(study)) return BDC_INVALID;
    const bdci_readings *r = &study->readings;
    if (x) bdci_copy(x, bdci_x_of(r, &study->space, number), study->space.dim);
    if (!reading) return BDC_OK;
    reading->state = (bdc_state)r->state[number];
    reading->y = reading->state == BDC_READING_DONE ? r->y[number] : bdci_nan();
    reading->probe = *bdci_probe_of(r, number), reading->probe.noise = r->noise[number];
    return BDC_OK;
}

bdc_status bdc_remove(bdc_study *study, int number) {
    if (!bdci_idle(study) || number < 0 || number >= bdc_count(study)) return BDC_INVALID;
    bdci_remove(study, number);
    return BDC_OK;
}

bdc_status bdc_withdraw(bdc_study *study, const bdc_real *x, const bdc_probe *probe) {
    if (!probe) probe = &bdci_point_probe;
    if (!study || !bdci_reading_valid(study, x, probe)) return BDC_INVALID;
    return bdc_remove(study, bdci_find_pending(&study->readings, &study->space, x, probe));
}

/* ==== [reports] ===============================================================================
 * What the study has learned. */

/* Begins a report that needs a reading and the model. Anything but BDC_OK also ends it. */
static bdc_status bdci_begin_report(bdc_study *study) {
    if (!bdci_idle(study)) return BDC_INVALID;
    if (bdci_count_in(&study->readings, BDC_READING_DONE, 0, study->readings.count) == 0) return BDC_EMPTY;
    bdci_enter(study);
    return bdci_ready(study) ? BDC_OK : bdci_leave(study, BDC_CANCELLED);
}

/* Whether readings cannot be taken at their word: the user says so, or the fit is sure of it. */
static int bdci_is_noisy(const bdci_model *m) {
    int noisy = bdci_by_cosines(m) || m->contradicted || m->config->noise == BDC_NOISE_PRESENT;
    for (int row = 0; row < m->done; row++) noisy |= bdci_stated(m, m->readings->noise[m->order[row]]) > 0;
    /* A hundredth of a typical gap or more, and its deviation known to within a quarter. */
    return noisy || (m->noise * m->variance > BDCI_R(1e-4) && m->noise_doubt < BDCI_HALF);
}

/* An outlier, or a freak that was clipped and has an ordinary reading right beside it. */
static int bdci_is_refuted(const bdci_model *m, int row) {
    const bdc_real *cube = bdci_cube_of(m, m->sites, row);
    int freak = m->scaling.deepest > 0 && bdci_value_of(m, row) > m->scaling.top && m->config->noise != BDC_NOISE_NONE;
    for (int other = 0; freak && other < m->done; other++)
        if (other != row && bdci_separation(m, cube, bdci_cube_of(m, m->sites, other), 0) < BDCI_R(1e-3)) return 1;
    return row == m->outlier;
}

/* The best row, or -1, and its y. */
static int bdci_find_best(bdc_study *study, bdc_real *y) {
    bdci_model *m = &study->model;
    bdci_scout *s = &study->chooser.scout;
    const bdc_real sign = study->config.goal == BDC_MAXIMIZE ? 1 : -1;
    const int noisy = bdci_is_noisy(m);
    int best = -1;
    bdci_find_standings(s, m->done, &bdci_point_probe);
    for (int row = 0; row < m->done && !m->watch->cancelled; row++) {
        if (s->standing[row] == -BDCI_HUGE) continue;
        bdc_real value = m->readings->y[m->order[row]], modelled = bdci_unwarp(&m->scaling, s->standing[row], 1);
        if (noisy || (sign * modelled < sign * value && bdci_is_refuted(m, row))) value = modelled;
        if (best < 0 || sign * value > sign * *y) best = row, *y = value;
    }
    return best;
}

bdc_status bdc_best(bdc_study *study, bdc_real *x, bdc_real *y) {
    bdc_status status = bdci_begin_report(study);
    bdc_real value = 0;
    if (status != BDC_OK) return status;
    int row = bdci_find_best(study, &value);
    if (row < 0 || study->watch.cancelled) return bdci_leave(study, BDC_EMPTY);
    bdc_get(study, study->model.order[row], x, NULL);
    if (y) *y = value;
    return bdci_leave(study, BDC_OK);
}

bdc_status bdc_predict_probe(bdc_study *study, const bdc_real *x, const bdc_probe *probe, bdc_real *mean,
                             bdc_real *deviation) {
    if (!probe) probe = &bdci_point_probe;
    if (!study || !bdci_reading_valid(study, x, probe)) return BDC_INVALID;
    bdci_model *m = &study->model;
    bdci_forecast forecast;
    bdc_status status = bdci_begin_report(study);
    if (status != BDC_OK) return status;
    if (bdci_is_wide(probe) && !bdci_by_cosines(m)) return bdci_leave(study, BDC_INVALID);
    bdci_place(m, m->batch, 0, x, probe);
    const bdc_real run = bdci_run(m->space, probe), middle = bdci_lone_mean(m);
    if (deviation && bdci_working(m->watch)) {
        bdci_load_lanes(m, m->batch, 0, 1);
        bdci_forecast_lanes(m, m->done, &forecast);
        bdc_real doubt = bdci_sqrt(forecast.variance[0] + m->variance * m->nugget[0]);
        bdc_real high = bdci_unwarp(&m->scaling, middle + doubt, 0), low = bdci_unwarp(&m->scaling, middle - doubt, 0);
        if (!m->watch->cancelled) *deviation = bdci_abs(high / 2 - low / 2) / run;
    }
    if (mean && !m->watch->cancelled) *mean = bdci_unwarp(&m->scaling, middle, bdci_is_slope(probe) ? 0 : 1) / run;
    return bdci_leave(study, BDC_OK);
}

bdc_status bdc_predict(bdc_study *study, const bdc_real *x, bdc_real *mean, bdc_real *deviation) {
    return bdc_predict_probe(study, x, NULL, mean, deviation);
}

/* Shortlists the points, anywhere in the box, whose values may be highest. */
static void bdci_scout_hopes(bdc_study *study) {
    bdci_open_windows(&study->space, NULL);
    bdci_begin_round(&study->chooser, BDCI_BY_HOPE);
    bdci_scout_probe(&study->chooser.scout, 0, study->chooser.room);
}

bdc_status bdc_headroom(bdc_study *study, bdc_real *gain) {
    bdc_status status = study && study->model.searching ? bdci_begin_report(study) : BDC_INVALID;
    if (status != BDC_OK) return status;
    const bdci_shortlist *list = &study->chooser.scout.list;
    const bdci_scaling *scaling = &study->model.scaling;
    bdc_real best = 0;
    if (bdci_find_best(study, &best) < 0) return bdci_leave(study, BDC_EMPTY);
    bdci_scout_hopes(study);
    bdc_real hope =
        list->count > 0 ? bdci_unwarp(scaling, list->rivals[bdci_extreme_rival(list, 0, 1)].promise, 1) : best;
    if (gain && !study->watch.cancelled)
        *gain = 4 * bdci_clamp(scaling->sign * hope - scaling->sign * best, 0, BDCI_HUGE / 4);
    return bdci_leave(study, BDC_OK);
}

/* Sobol's total effects of the posterior mean, by Jansen's estimator: how much it changes when one
 * axis alone is drawn again. */
bdc_status bdc_importance(bdc_study *study, bdc_real *shares) {
    bdc_status status = bdci_begin_report(study);
    if (status != BDC_OK) return status;
    bdci_model *m = &study->model;
    bdci_random random = bdci_stream(study->config.seed, 0);
    bdc_real *x = study->chooser.scout.queue, *effects = x + m->dim, means[BDCI_LANES], total = 0;
    bdci_zero(effects, (size_t)m->dim);
    for (int k = 0; k < 128 * m->dim && bdci_working(m->watch); k++) {
        for (int draw = 0; draw < m->dim + BDCI_LANES; draw++) {
            int j = draw < m->dim ? draw : k % m->dim;
            x[j] = bdci_along(m->space->axes + j, bdci_whole_axis(m->space->axes + j), bdci_uniform(&random));
            if (draw >= m->dim) bdci_place(m, m->batch, draw - m->dim, x, &bdci_point_probe);
        }
        bdci_load_lanes(m, m->batch, 0, BDCI_LANES);
        bdci_find_means(m, m->done, means);
        for (int l = 0; l < BDCI_LANES; l++) effects[k % m->dim] += bdci_square(means[l] - means[(l + 1) % BDCI_LANES]);
    }
    for (int j = 0; j < m->dim; j++) total += effects[j];
    for (int j = 0; shares && !m->watch->cancelled && j < m->dim; j++) shares[j] = total > 0 ? effects[j] / total : 0;
    return bdci_leave(study, BDC_OK);
}

bdc_status bdc_fitted(bdc_study *study, bdc_real *lengths, bdc_summary *summary) {
    bdc_status status = bdci_begin_report(study);
    if (status != BDC_OK) return status;
    const bdci_model *m = &study->model;
    for (int j = 0; lengths && j < m->dim; j++)
        lengths[j] = 2 * bdci_min(bdci_half_range(m->space->axes + j) * bdci_exp(m->theta[j]), BDCI_HUGE / 2);
    if (!summary) return bdci_leave(study, BDC_OK);
    bdc_real signal = 4 * bdci_in_values(m, bdci_sqrt(m->variance));
    summary->mean = bdci_unwarp(&m->scaling, m->mean, 1);
    summary->signal_deviation = bdci_min(signal * bdci_sqrt(1 + m->kernel.additive * (bdc_real)m->dim), BDCI_HUGE);
    summary->noise_deviation = study->config.noise_deviation > 0 ? study->config.noise_deviation
                                                                 : bdci_min(signal * bdci_sqrt(m->noise), BDCI_HUGE);
    summary->warped = m->scaling.bend != 0;
    summary->log_likelihood =
        m->likelihood - (bdc_real)m->done * (bdci_log(m->scaling.spread) + bdci_log(32 * BDCI_PI) / 2);
    for (int row = 0; row < m->done; row++)
        summary->log_likelihood += bdci_log(bdci_run(m->space, bdci_probe_of(m->readings, m->order[row])));
    return bdci_leave(study, BDC_OK);
}

#ifndef BDC_ONLY_SEARCH
/* ==== [draws] =================================================================================
 * Reports that are made of sampled functions. */

bdc_status bdc_draw(bdc_study *study, uint64_t seed, const bdc_real *points, int count, bdc_real *values) {
    if (!bdci_idle(study) || count < 0 || !points || !bdci_all_finite(points, bdci_at(count, study->space.dim)))
        return BDC_INVALID;
    bdci_model *m = &study->model;
    bdci_chooser *c = &study->chooser;
    bdci_enter(study);
    if (bdci_ready(study)) bdci_draw_functions(m, &c->sampler, m->done, seed, 0);
    for (int first = 0; values && first < count && bdci_working(m->watch); first += BDCI_LANES) {
        int some = bdci_fewer(count - first, BDCI_LANES);
        for (int i = 0; i < some; i++)
            bdci_place(m, m->batch, i, points + bdci_at(first + i, m->dim), &bdci_point_probe);
        bdci_read_functions(m, &c->sampler, m->done, m->batch, some, c->values);
        for (int i = 0; i < some; i++) values[first + i] = bdci_unwarp(&m->scaling, c->values[bdci_row(i)], 1);
    }
    return bdci_leave(study, BDC_OK);
}

/* Each function's highest value over the hopeful points, the readings, and a mesh, eight points at a time. */
static void bdci_find_optima(bdc_study *study, bdc_real *optima) {
    bdci_model *m = &study->model;
    bdci_chooser *c = &study->chooser;
    const bdci_scout *s = &c->scout;
    const int mesh = study->config.candidates ? bdci_fewer(study->config.candidate_count, 256) : 256;
    const int known = s->list.count + m->done;
    for (int l = 0; l < BDCI_LANES; l++) optima[l] = -BDCI_HUGE;
    for (int i = 0, some = 0; i < known + mesh && bdci_working(m->watch); i++) {
        const bdc_real *x = i >= known          ? bdci_mesh_x(c, i - known, mesh, s->queue)
                            : i < s->list.count ? s->list.x + bdci_at(i, m->dim)
                                                : bdci_x_of(m->readings, m->space, m->order[i - s->list.count]);
        if (bdci_in_bounds(m->space, x) && bdci_allowed(m->space, x))
            bdci_place(m, m->batch, some++, x, &bdci_point_probe);
        if (some == 0 || (some < BDCI_LANES && i + 1 < known + mesh)) continue;
        bdci_read_functions(m, &c->sampler, m->done, m->batch, some, c->values);
        for (int k = 0; k < some * BDCI_LANES; k++)
            optima[k % BDCI_LANES] = bdci_max(optima[k % BDCI_LANES], c->values[k]);
        some = 0;
    }
}

/* Welford's running mean and sum of squares, kept as: count, mean, a scale, and squares over scale^2. */
static void bdci_tally_answer(bdc_real *tally, bdc_real answer) {
    if (!bdci_finite(answer)) return;
    bdc_real half = answer / 2 - tally[1] / 2, count = ++tally[0];
    tally[1] += half / count + half / count;
    if (count == 1 || half == 0) return;
    if (bdci_abs(half) > tally[2]) tally[3] *= bdci_square(tally[2] / half), tally[2] = bdci_abs(half);
    tally[3] += bdci_square(half / tally[2]) * (count - 1) / count;
}

static void bdci_tally_answers(bdc_study *study) {
    bdci_model *m = &study->model;
    bdci_chooser *c = &study->chooser;
    const int count = c->scout.mesh_count,
              line = m->dim == 1 && !study->config.candidates && m->space->axes->step == 0 && count > 1;
    bdc_real optima[BDCI_LANES], level = -bdci_gap(&m->scaling, m->scaling.sign * study->config.level, 1);
    if (bdci_searching(m))
        bdci_find_optima(study, optima);
    else
        bdci_read_functions(m, &c->sampler, m->done, c->sites, count, c->values);
    for (int l = 0; l < BDCI_LANES && !m->watch->cancelled; l++) {
        bdc_real sum = 0;
        if (study->config.goal == BDC_CUSTOM) {
            bdci_put_question(c, l);
            for (int j = 0; j < c->comparison.answers.dim; j++)
                bdci_tally_answer(c->tallies + bdci_at(j, 4), c->answer[j]);
            continue;
        }
        for (int i = 0; i < count && !bdci_searching(m); i++) { /* on a line, the trapezium rule */
            bdc_real value = c->values[i * BDCI_LANES + l], weight = line && (i == 0 || i == count - 1) ? BDCI_HALF : 1;
            sum += weight * (study->config.goal == BDC_ESTIMATE ? value : value > level ? 1 : 0);
        }
        sum = bdci_searching(m) ? optima[l] : sum / (bdc_real)(count - line);
        bdci_tally_answer(c->tallies, study->config.goal == BDC_CONTOUR ? sum : bdci_unwarp(&m->scaling, sum, 1));
    }
}

/* Redraws the hyperparameters from the Gaussian that the fit left, and the signal's size from its own
 * posterior. The best-fitting ones alone would make the answer too sure. Both draws in full make it too
 * unsure, with 98% of truths within two deviations, so the variance is shrunk a little. */
static void bdci_doubt_model(bdci_model *m, const bdc_real *fitted, bdc_real signal, bdc_real *panel,
                             bdci_random *random) {
    const int count = m->parameters, freedom = bdci_more(m->done - 1, 4);
    bdc_real squares = 0;
    for (int k = 0; k < bdci_padded(count) * BDCI_LANES; k++)
        panel[k] = k % BDCI_LANES ? 0 : bdci_nearly_normal(random);
    bdci_solve_upper(m->curvature, 0, bdci_blocks(count), panel);
    for (int p = 0; p < count; p++)
        m->theta[p] = fitted[p] + (bdci_finite(panel[bdci_row(p)]) ? bdci_clamp(panel[bdci_row(p)], -3, 3) : 0);
    m->signal =
        m->pinned ? signal * bdci_exp((m->theta[m->dim + BDCI_SIGNAL] - fitted[m->dim + BDCI_SIGNAL]) / 2) : signal;
    bdci_apply(m);
    bdci_grow_factor(m, m->done);
    if (m->watch->cancelled) return;
    m->toll = 12 * bdci_uniform(random); /* a few readings often favour a warp by luck, and it caps the optimum */
    bdci_condition(m, m->done);
    m->toll = 0;
    for (int k = 0; k < freedom; k++) squares += bdci_square(bdci_normal(random));
    if (!m->pinned) m->variance *= BDCI_R(0.85) * (bdc_real)(freedom - 2) / squares; /* 0.85 on average: see above */
}

bdc_status bdc_answer(bdc_study *study, bdc_real *mean, bdc_real *deviation) {
    bdc_status status = bdci_begin_report(study);
    if (status != BDC_OK) return status;
    bdci_model *m = &study->model;
    bdci_chooser *c = &study->chooser;
    bdci_random random = bdci_stream(study->config.seed, ~(uint64_t)0);
    const int numbers = study->config.goal == BDC_CUSTOM ? c->comparison.answers.dim : 1;
    const bdc_real signal = m->signal;
    if (bdci_searching(m)) bdci_scout_hopes(study);
    if (bdci_searching(m) && c->scout.leader < 0) return bdci_leave(study, BDC_EMPTY);
    bdci_place_mesh(c);
    bdci_zero(c->tallies, bdci_at(numbers, 4));
    bdci_copy(c->fitted, m->theta, m->parameters);
    for (int drawn = 0; drawn < bdci_more(c->samples, 192) && bdci_working(m->watch); drawn += BDCI_LANES) {
        bdci_doubt_model(m, c->fitted, signal, c->doubts, &random);
        bdc_real lift = m->mean_doubt * bdci_normal(&random);
        if (!m->watch->cancelled) bdci_draw_functions(m, &c->sampler, m->done, bdci_next(&random), lift);
        if (!m->watch->cancelled) bdci_tally_answers(study);
    }
    bdci_copy(m->theta, c->fitted, m->parameters);
    bdci_apply(m);
    m->signal = signal, m->ready = 0;
    for (int j = 0; j < numbers && !m->watch->cancelled; j++) {
        const bdc_real *tally = c->tallies + bdci_at(j, 4);
        if (mean) mean[j] = tally[0] > 0 ? tally[1] : bdci_nan();
        if (deviation) deviation[j] = tally[0] > 1 ? 2 * bdci_sqrt(tally[3] / (tally[0] - 1)) * tally[2] : bdci_nan();
    }
    return bdci_leave(study, BDC_OK);
}
#endif /* BDC_ONLY_SEARCH */

/* ==== [saving] ================================================================================
 * The format is in the manual. Only integers touch a number of the other width, so a float build
 * reads a double's save without double arithmetic. */

enum { BDCI_FORMAT = 1, BDCI_HEAD_BYTES = 48, BDCI_AXIS_BYTES = 13, BDCI_CRC_BYTES = 4 };
enum { BDCI_AT_FORMAT = 4, BDCI_AT_HEAD = 6, BDCI_AT_LENGTH = 8, BDCI_AT_COUNTER = 12, BDCI_AT_SEED = 20 };
#define BDCI_MAGIC UINT32_C(0x1A434442) /* "BDC" and an end-of-file mark, which text transfers break */

static void bdci_put(unsigned char **at, uint64_t value, int bytes) {
    for (; bytes > 0; bytes--, value >>= 8) *(*at)++ = (unsigned char)(value & 0xFF);
}

static uint64_t bdci_peek(const unsigned char *at, int bytes) {
    uint64_t value = 0;
    while (bytes > 0) value = value << 8 | at[--bytes];
    return value;
}

static uint64_t bdci_take(const unsigned char **at, int bytes) {
    *at += bytes;
    return bdci_peek(*at - bytes, bytes);
}

/* The CRC-32 of zlib and PNG. */
static uint32_t bdci_crc(const unsigned char *bytes, size_t count) {
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < count; i++) {
        crc ^= bytes[i];
        BDCI_UNROLL for (int k = 0; k < 8; k++) crc = crc >> 1 ^ ((0 - (crc & 1)) & UINT32_C(0xEDB88320));
    }
    return ~crc;
}

/* A double's bits to a float's: the nearest, ties to even, and finite if the double is. */
static uint32_t bdci_narrow(uint64_t bits) {
    uint32_t sign = (uint32_t)(bits >> 63) << 31;
    int power = (int)(bits >> 52 & 0x7FF) - (1023 - 127), lost = 29 + bdci_more(1 - power, 0);
    if (power == 0x7FF - (1023 - 127)) return sign | UINT32_C(0x7FC00000);
    if (lost > 54) return sign;
    uint64_t mantissa = (bits << 12 >> 12) | UINT64_C(1) << 52;
    mantissa = (mantissa + (UINT64_C(1) << (lost - 1)) - 1 + (mantissa >> lost & 1)) >> lost;
    mantissa += (uint64_t)bdci_more(power - 1, 0) << 23;
    return sign | (mantissa < UINT32_C(0x7F800000) ? (uint32_t)mantissa : UINT32_C(0x7F7FFFFF));
}

static uint32_t bdci_single(bdc_real x) {
    uint32_t bits = sizeof x == 4 ? (uint32_t)bdci_to_bits(x) : bdci_narrow(bdci_to_bits(x));
    return bits << 1 == 0 ? 0 : bits; /* -0 is 0 */
}

static bdc_real bdci_take_real(const unsigned char **at, int width) {
    union {
        uint32_t bits;
        float real;
    } single;
    uint64_t bits = bdci_take(at, width);
    if (width == (int)sizeof(bdc_real)) return bdci_from_bits((bdci_bits)bits);
    single.bits = width == 4 ? (uint32_t)bits : bdci_narrow(bits);
    return (bdc_real)single.real;
}

static void bdci_put_axis(unsigned char **at, const bdc_axis *axis) {
    bdci_put(at, bdci_single(axis->lower), 4);
    bdci_put(at, bdci_single(axis->upper), 4);
    bdci_put(at, bdci_single(axis->step), 4);
    bdci_put(at, (uint64_t)axis->scale, 1);
}

static size_t bdci_reading_bytes(int dim, int width, int probes) { return 2 + bdci_at(dim + (probes ? 5 : 2), width); }

size_t bdc_save_size(const bdc_study *study) {
    if (!study) return 0;
    size_t reading = bdci_reading_bytes(study->space.dim, sizeof(bdc_real), bdci_keeps_probes(&study->readings));
    return BDCI_HEAD_BYTES + bdci_at(study->space.dim, BDCI_AXIS_BYTES) + (size_t)study->readings.count * reading +
           BDCI_CRC_BYTES;
}

bdc_status bdc_save(const bdc_study *study, void *out, size_t bytes) {
    if (!study || !out) return BDC_INVALID;
    if (bytes < bdc_save_size(study)) return BDC_NO_MEMORY;
    const bdci_readings *r = &study->readings;
    const int dim = study->space.dim, width = sizeof(bdc_real);
    unsigned char *at = (unsigned char *)out;
    bdci_put(&at, BDCI_MAGIC, 4), bdci_put(&at, BDCI_FORMAT, 2), bdci_put(&at, BDCI_HEAD_BYTES, 2);
    bdci_put(&at, bdc_save_size(study), 4), bdci_put(&at, r->changes, 8);
    bdci_put(&at, study->config.seed, 8), bdci_put(&at, r->forgotten, 8);
    bdci_put(&at, (uint64_t)r->count, 4), bdci_put(&at, (uint64_t)dim, 2);
    bdci_put(&at, (uint64_t)width, 1), bdci_put(&at, (uint64_t)study->config.goal, 1);
    bdci_put(&at, (uint64_t)bdci_keeps_probes(r), 4);
    for (int j = 0; j < dim; j++) bdci_put_axis(&at, study->space.axes + j);
    for (int i = 0; i < r->count; i++) {
        const bdc_probe *probe = bdci_probe_of(r, i);
        const bdc_real rest[] = {r->y[i], r->noise[i], probe->size, probe->angle, probe->cost};
        bdci_put(&at, r->state[i], 1), bdci_put(&at, (uint64_t)probe->shape, 1);
        for (int j = 0; j < dim + (bdci_keeps_probes(r) ? 5 : 2); j++)
            bdci_put(&at, bdci_to_bits(j < dim ? bdci_x_of(r, &study->space, i)[j] : rest[j - dim]), width);
    }
    bdci_put(&at, bdci_crc((unsigned char *)out, bdc_save_size(study) - BDCI_CRC_BYTES), BDCI_CRC_BYTES);
    return BDC_OK;
}

/* The magic number, the length, the counter and the CRC keep their places in every format. */
bdc_status bdc_save_counter(const void *in, size_t bytes, uint64_t *counter) {
    const unsigned char *start = (const unsigned char *)in;
    if (!in) return BDC_INVALID;
    if (bytes < BDCI_HEAD_BYTES + BDCI_CRC_BYTES || bdci_peek(start, 4) != BDCI_MAGIC) return BDC_CORRUPT;
    uint64_t length = bdci_peek(start + BDCI_AT_LENGTH, 4);
    if (length > bytes || length < BDCI_HEAD_BYTES + BDCI_CRC_BYTES) return BDC_CORRUPT;
    if (bdci_peek(start + length - BDCI_CRC_BYTES, BDCI_CRC_BYTES) != bdci_crc(start, (size_t)length - BDCI_CRC_BYTES))
        return BDC_CORRUPT;
    if (counter) *counter = bdci_peek(start + BDCI_AT_COUNTER, 8);
    return BDC_OK;
}

/* A value saved in the other width returns to the bound, step or candidate that it was rounded from. */
static void bdci_restore_point(const bdc_study *study, bdc_real *x) {
    const bdc_config *config = &study->config;
    for (int j = 0; j < config->dim; j++) {
        const bdc_axis *axis = config->axes + j;
        bdc_real step = bdci_snap(axis, bdci_whole_axis(axis), x[j]),
                 size = bdci_max(bdci_abs(x[j]), bdci_abs(axis->lower));
        if (axis->step > 0 && bdci_abs(x[j] - step) <= 4 * BDCI_R(FLT_EPSILON) * size) x[j] = step;
        if (bdci_single(x[j]) == bdci_single(axis->lower)) x[j] = axis->lower;
        if (bdci_single(x[j]) == bdci_single(axis->upper)) x[j] = axis->upper;
    }
    for (int i = 0; i < config->candidate_count; i++) {
        const bdc_real *row = config->candidates + bdci_at(i, config->dim);
        int j = 0;
        while (j < config->dim && bdci_single(row[j]) == bdci_single(x[j])) j++;
        if (j == config->dim) bdci_copy(x, row, config->dim);
    }
}

static void bdci_restore_probe(const bdc_config *config, bdc_probe *probe) {
    for (int k = 0; BDCI_SURVEYS && k < config->probe_count; k++) {
        const bdc_probe *listed = config->probes + k;
        if (bdci_single(listed->size) == bdci_single(probe->size) &&
            bdci_single(listed->angle) == bdci_single(probe->angle))
            probe->size = listed->size, probe->angle = listed->angle;
    }
}

/* Checks the saved readings, or if `keep`, takes them. */
static bdc_status bdci_read_readings(bdc_study *study, const unsigned char *at, int count, int width, int probes,
                                     int keep) {
    bdc_real *x = study->chooser.scout.queue;
    for (int i = 0; i < count; i++) {
        uint64_t state = bdci_take(&at, 1), shape = bdci_take(&at, 1);
        bdc_real rest[5] = {0, 0, 0, 0, 0};
        for (int j = 0; j < study->space.dim; j++) x[j] = bdci_take_real(&at, width);
        for (int k = 0; k < (probes ? 5 : 2); k++) rest[k] = bdci_take_real(&at, width);
        if (state > BDC_READING_PENDING || shape > BDC_PROBE_LINE || !bdci_finite(rest[0])) return BDC_CORRUPT;
        bdc_probe probe = {(bdc_shape)shape, rest[2], rest[3], rest[4], rest[1]};
        if (!bdci_all_finite(x, (size_t)study->space.dim) || bdci_check_probe(&probe, study->space.dim))
            return BDC_CORRUPT;
        if (!bdci_reading_valid(study, x, &probe)) return BDC_MISMATCH;
        if (!keep) continue;
        if (width != (int)sizeof(bdc_real)) bdci_restore_point(study, x), bdci_restore_probe(&study->config, &probe);
        bdci_append(&study->readings, study->space.dim, x, &probe, rest[0], (bdc_state)state);
    }
    return BDC_OK;
}

bdc_status bdc_load(bdc_study *study, const void *in, size_t bytes) {
    uint64_t changes;
    bdc_status status = bdci_idle(study) ? bdc_save_counter(in, bytes, &changes) : BDC_INVALID;
    if (status != BDC_OK) return status;
    const unsigned char *start = (const unsigned char *)in, *at = start + BDCI_AT_SEED;
    uint64_t format = bdci_peek(start + BDCI_AT_FORMAT, 2), head = bdci_peek(start + BDCI_AT_HEAD, 2);
    if (format != BDCI_FORMAT) return format > BDCI_FORMAT ? BDC_MISMATCH : BDC_CORRUPT;
    uint64_t seed = bdci_take(&at, 8), forgotten = bdci_take(&at, 8), count = bdci_take(&at, 4);
    int dim = (int)bdci_take(&at, 2), width = (int)bdci_take(&at, 1), goal = (int)bdci_take(&at, 1);
    int probes = (int)(bdci_take(&at, 4) & 1);
    uint64_t needed =
        head + bdci_at(dim, BDCI_AXIS_BYTES) + count * bdci_reading_bytes(dim, width, probes) + BDCI_CRC_BYTES;
    if ((width != 4 && width != 8) || head < BDCI_HEAD_BYTES || needed > bdci_peek(start + BDCI_AT_LENGTH, 4))
        return BDC_CORRUPT;
    if (dim != study->space.dim || goal != (int)study->config.goal) return BDC_MISMATCH;
    at = start + head;
    for (int j = 0; j < dim; j++, at += BDCI_AXIS_BYTES) {
        unsigned char ours[BDCI_AXIS_BYTES], *end = ours;
        bdci_put_axis(&end, study->space.axes + j);
        if (memcmp(ours, at, sizeof ours) != 0) return BDC_MISMATCH;
    }
    if (count > (uint64_t)study->readings.capacity) return BDC_FULL;
    status = bdci_read_readings(study, at, (int)count, width, probes, 0);
    if (status != BDC_OK) return status;
    study->readings.count = study->explained.count = 0;
    study->readings.changes = changes, study->readings.forgotten = forgotten, study->config.seed = seed;
    study->model.fitted = study->model.contradicted = -1;
    bdci_outdate(&study->model, 0);
    return bdci_read_readings(study, at, (int)count, width, probes, 1);
}

#endif /* BDC_IMPLEMENTATION */

/* MIT License

   Copyright (c) 2026 The bdc.h authors

   Permission is hereby granted, free of charge, to any person obtaining a copy
   of this software and associated documentation files (the "Software"), to deal
   in the Software without restriction, including without limitation the rights
   to use, copy, modify, merge, publish, distribute, sublicense, and/or sell
   copies of the Software, and to permit persons to whom the Software is
   furnished to do so, subject to the following conditions:

   The above copyright notice and this permission notice shall be included in all
   copies or substantial portions of the Software.

   THE SOFTWARE IS PROVIDED "AS IS", WITHOUT WARRANTY OF ANY KIND, EXPRESS OR
   IMPLIED, INCLUDING BUT NOT LIMITED TO THE WARRANTIES OF MERCHANTABILITY,
   FITNESS FOR A PARTICULAR PURPOSE AND NONINFRINGEMENT. IN NO EVENT SHALL THE
   AUTHORS OR COPYRIGHT HOLDERS BE LIABLE FOR ANY CLAIM, DAMAGES OR OTHER
   LIABILITY, WHETHER IN AN ACTION OF CONTRACT, TORT OR OTHERWISE, ARISING FROM,
   OUT OF OR IN CONNECTION WITH THE SOFTWARE OR THE USE OR OTHER DEALINGS IN THE
   SOFTWARE.
*/
