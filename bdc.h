/* bdc.h 0.3.0 - tells a program what to measure next. MIT licence; the text is at the end.

   It fits a model to your readings, draws plausible functions from it, and picks the reading whose
   outcome has the greatest distance correlation with what you want to know. The model is a Gaussian
   process, or a formula of your own. The method is from T. Kanazawa, "Using Distance Correlation for
   Efficient Bayesian Optimization".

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

   A study holds a config and readings. A reading is a position, a probe and one or more results. A probe
   is what the instrument does there: it reads a point, the mean over a box, disk or line, or a slope. A
   goal is what you want to know. After a few well-spread readings, every step is the same:

     1. Fit a model to the readings.
     2. Shortlist a few rival readings by an acquisition function.
     3. Draw functions from the model. Each has an answer, and an outcome for each rival.
     4. Take the rival whose outcomes have the greatest distance correlation with the answers.

       goal                         a function's answer               the acquisition function
       BDC_MINIMIZE, BDC_MAXIMIZE   its best value among the rivals   expected improvement
                                    and the best reading, or which
       BDC_ESTIMATE                 its values on a mesh              the variance that a reading removes
       BDC_CONTOUR                  where it is above `level`         the same, where the side is in doubt
       BDC_CUSTOM                   what `question` says of it        none; as an estimate, if there are
                                                                      probes and 16 or more numbers
       `results`                    how far the front would reach     expected gain in hypervolume, times
                                                                      the chance of keeping the limits
       a `formula`                  its `wanted` unknowns, or what    distance correlation itself
                                    `question` says of them

   Distance correlation measures how much two things depend on each other, in any way, from samples alone.
   It decides for your own question, for your own formula, and under the paper's procedure. Elsewhere the
   shortlist keeps only rivals close to its favourite, within a factor of 1.6 in a search and 8% in a
   survey, and distance correlation mostly breaks ties. It is squared, discounted for noise and divided by
   cost; bdc_get_rival shows it. Choosing readings for any computed property of a function is Bayesian
   algorithm execution (Neiswanger, Wang and Ermon, 2021), which uses mutual information in its place.

   A search has three habits of its own. On up to 16 axes, with one result, it shares its steps with a
   second model, of the readings nearest the best, which can follow a tilted valley. On more than two axes,
   it looks inside the box before it looks near the walls. And where it expects no gain, it improves on the
   best of another category, or reads the emptiest place.

   A study's state is its seed and its readings, and the rest is a cache. So asking twice, cancelling,
   predicting, and saving and loading never change a run. Suggestions may change between releases.

GLOSSARY

       here        in the field                       here        in the field
       study       an optimiser's state and data      rival       a shortlisted candidate query
       reading     an observation                     headroom    an upper bound on simple regret
       probe       a linear functional of f           mesh        the paper's representative points
       axis        an input dimension                 length      a kernel's length scale
       search      Bayesian optimisation              survey      active learning
       limit       a black-box constraint             front       the Pareto front

RECIPES

   Each starts from a `config` of three `axes`, and arrays `x` and `y`. Three dots stand for bdc_init and
   some asking and telling.

   Steps, decades and categories. Each axis has its own kind, and equal bounds fix one.

       axes[0] = (bdc_axis){.lower = 0, .upper = 255, .step = 1, .max_move = 16};
       axes[1] = (bdc_axis){.lower = 1e-5, .upper = 0.1, .scale = BDC_SCALE_LOG};
       axes[2] = (bdc_axis){.lower = 0, .upper = 3, .scale = BDC_SCALE_CATEGORY};

     A log axis's step is in its own units. `max_move` limits the distance from the last x told. The study
     then travels towards the best place that it knows of, and may repeat a point on the way. It does not
     find a way round what `allowed` bars, and narrowed bounds come first.

   Only some places. Say which with a function, or list them as rows of `candidates`.

       static int in_disk(const bdc_real *x, void *user) { return x[0] * x[0] + x[1] * x[1] < 1; }
       config.allowed = in_disk;

     It sees each final, rounded point, hundreds of times a step, so keep it cheap. A candidate that is out
     of bounds or off the steps is never suggested.

   Mixtures, and other linear rules. Here three shares add up to 1.

       const bdc_real ones[] = {1, 1, 1};
       const bdc_constraint total = {.weights = ones, .lower = 1, .upper = 1};
       config.constraints = &total, config.constraint_count = 1;

     Suggestions keep the rules exactly, and on the steps. An x that you tell, as it was weighed, may miss
     a rule by a thousandth of that rule's range over the box. bdc_check looks for conflicts among the first
     16 rules, and in the steps of each alone; any other conflict gives BDC_EXHAUSTED.

   Something that you can measure but not set. Make it an axis, and hold that at what was measured.

       ...
       bdc_narrow(study, 2, temperature, temperature);
       bdc_recommend(study, x, y);

     bdc_recommend never explores, so call bdc_ask in its place now and then.

   Several results. Each is an objective, a target or a limit. bdc_front lists the trade-offs.

       const bdc_result results[] = {{.role = BDC_ROLE_MAXIMIZE},
                                     {.role = BDC_ROLE_AT_MOST, .value = 80},
                                     {.role = BDC_ROLE_MUST_PASS}};
       config.results = results, config.result_count = 3;
       ...
       bdc_tell_results(study, x, (const bdc_real[]){yield, temperature, film_held});

     Tell NaN for a result that you could not get: the study learns where that happens. An infinity breaks
     or keeps a limit, and on an objective counts as NaN. A reading exactly on its limit keeps it. Results do
     not go with probes, BDC_NOISE_PASS_FAIL, a formula, or the paper's procedure.

   A limit that is dear to break. With `cautious`, the study suggests only settings near a reading that
     kept the limits, and only where it expects them to be kept.

       const bdc_result results[] = {{.role = BDC_ROLE_MAXIMIZE}, {.role = BDC_ROLE_AT_MOST, .value = 80}};
       config.results = results, config.result_count = 2, config.cautious = 1;
       ...
       bdc_tell_results(study, known_to_be_safe, (const bdc_real[]){yield, temperature});

     Until a safe reading is told, asks give BDC_EMPTY. This makes a violation rare, but does not rule one
     out. Near means within an eighth of the box, or one step of a coarse axis, and in the same categories;
     only `candidates` or narrowed bounds can force it further. It wants three deviations inside each limit,
     or more after an overstep, and goes at most 60% of the way from that reading to the limit, or less
     while readings are pending. Where no setting is so safe, it takes the least unsafe.

   Readings that fail. Tell NaN, or say so.

       ...
       bdc_tell_failed(study, x);

     The model ignores them, and a classifier learns where they happen. About one reading in eight is spent
     on failures, to close in on an optimum at their edge; more, if a small study forgets its oldest. Those
     that successes surround are put down to chance. A point that failed is not suggested again, unless the
     readings are noisy and some point has both failed and succeeded.

   Noise. It is learned, for each result. Say what you know, and the study needs fewer readings.

       config.noise = BDC_NOISE_PRESENT;
       config.noise_deviation = 0.05;

     A point is repeated only if noise is stated, or one x has given two results that differ by more than a
     rounding. A probe or a result can state its own `noise`. BDC_NOISE_NONE has every reading believed.

     Otherwise, one reading that its neighbours contradict is doubted, and the next suggestion is right
     beside it. Until that refutes it, reports give it back as it was told. Where no setting lies so close,
     on a list or on axes of under 100 steps, only a repeat can refute it. Two wild readings at once are
     taken for noise, or for detail.

   Tests that only pass or fail. Tell 1 or 0; any other number is BDC_INVALID.

       config.noise = BDC_NOISE_PASS_FAIL, config.goal = BDC_CONTOUR;
       ...
       bdc_recommend(study, x, y);

     That finds the middle of the region that passes. Predictions, samples and answers are of the chance of
     a 1. So is a contour's `level`, where 0 means a half. It takes no probes, and of the model's fields only
     `lengths` and `one_length`.

   Batches. Mark each suggestion as pending, and tell the results in any order.

       ...
       for (int k = 0; k < 4 && bdc_ask(study, batch[k]) == BDC_OK; k++) bdc_tell_pending(study, batch[k], NULL);

     A result settles a pending reading only at the same x. Otherwise call bdc_withdraw.

   Runs without end. A full study can drop a reading for each new one.

       config.forget = BDC_FORGET_LEAST_USEFUL;

     That suits a fixed plant, and BDC_FORGET_OLDEST one that drifts. A forgotten point may come again.

   When to stop. Headroom is how much better than bdc_best a search may still get.

       ...
       if (bdc_headroom(study, &gain) == BDC_OK && gain < worth_a_reading) stop();

     Do not rely on it where a better basin can hide. Over the benchmarks it covers what is left nine times
     in ten, but on functions with many basins only 18% to 72% of the time. It is the highest confidence
     bound that the model puts anywhere, widened by the spread of the best few readings.

   Sensors that average, or read a slope. List them, with their prices, and the study chooses among them.

       const bdc_probe probes[] = {{.shape = BDC_PROBE_POINT}, {.shape = BDC_PROBE_BOX, .size = 0.3, .cost = 2}};
       config.probes = probes, config.probe_count = 2, config.goal = BDC_ESTIMATE, config.dim = 1;
       ...
       bdc_ask_probe(study, x, &probe);
       bdc_tell_probe(study, x, &probe, measure(x));

     Set `edge` to what a probe sees past the bounds. On two axes, detail finer than about a thirtieth of
     the box is treated as noise, unless you raise `frequencies`. On more than three, only broad features
     are resolved.

   Your own question. Write a few numbers, of comparable scale, for each sampled function.

       static void first_crossing(const bdc_sample *f, bdc_real *answer, void *user) {
           *answer = NAN;
           for (int i = f->count - 1; i >= 0; i--)
               if (f->values[i] > 0.5) *answer = f->points[i];
       }
       config.goal = BDC_CUSTOM, config.question = first_crossing, config.dim = 1;
       ...
       bdc_answer(study, &mean, &deviation);

     NaN means that there is no answer, and bdc_answer passes over those. Its deviation leaves out the error
     of the mesh itself: raise `mesh` for more. For the best single estimate, put the same question to
     bdc_predict's mean on a fine mesh of your own, which typically halves the error.

   Your own formula. If you know the physics and lack only a few numbers, say so.

       static bdc_real peak(const bdc_real *x, const bdc_real *p, void *user) {
           return 1 / (1 + (x[0] - p[0]) * (x[0] - p[0]) / (p[1] * p[1]));
       }
       const bdc_axis unknowns[] = {{.upper = 1}, {.lower = 0.01, .upper = 0.1, .scale = BDC_SCALE_LOG}};
       config.formula = peak, config.parameters = unknowns, config.parameter_count = 2;
       config.goal = BDC_ESTIMATE, config.noise_deviation = 0.02, config.dim = 1;
       ...
       bdc_parameters(study, means, deviations, &misfit);

     A wrong formula gives a sure and wrong answer, so state the noise and look at `misfit`. To give that a
     chance, one numeric reading in four is taken in the emptiest place. BDC_CUSTOM asks any question of the
     unknowns, such as where the formula is least; other goals are refused. With BDC_NOISE_PASS_FAIL the
     formula gives the chance of a 1, and so a comparison of two settings is an x that holds both.

     NaN from the formula at a told x rules those values out; with none left, asks and reports give
     BDC_EMPTY. It is called some ten thousand times a step, and far more after a load, a removal, or a batch.
     It is neither saved nor compared. No unknown wraps round, so keep a phase away from the ends of its
     range. bdc_best, bdc_importance and bdc_fitted give BDC_INVALID, as do the reports of searches.

   Little memory. A map of one axis takes over 200 KB by default, and does as well in far less.

       config.goal = BDC_ESTIMATE, config.dim = 1, config.memory_limit = 32768;

     The defaults of `mesh`, `samples`, `rivals` and `frequencies` shrink together, and what you set stays.
     That costs a map or a search little, but makes a question's answer coarser. Next the classifier of
     failures loses rows, which blurs their edge. Last goes the local model, without which a search gains
     its last digits more slowly. Under a limit, `capacity` may change the suggestions.

   Plain regression. Tell the data, and call bdc_predict. This is the textbook Gaussian process:

       const bdc_real lengths[] = {0.2, 0.2, 0.5};
       config.goal = BDC_ESTIMATE, config.kernel = BDC_KERNEL_MATERN52, config.lengths = lengths;
       config.signal_deviation = 1, config.noise_deviation = 0.1, config.zero_mean = 1;

     Whatever you leave out is fitted. With stated lengths, a smooth kernel overshoots beside a cliff.

   The paper's procedure. Give its mesh as `candidates`, and its own `samples`, `exponent` and `rule`.

       config.procedure = BDC_PROCEDURE_PAPER, config.candidates = mesh, config.candidate_count = 120;
       config.kernel = BDC_KERNEL_MATERN52, config.fit = BDC_FIT_LEAVE_ONE_OUT;
       config.one_length = 1, config.no_warp = 1;

FIRMWARE AND THREADS

   Use BDC_FLOAT and a static buffer of BDC_BYTES. A study must not be moved or copied: save it instead.
   An int may have 16 bits. On a Cortex-M4F under gcc, no call needs more than 1 KiB of stack at -Os or
   -O2, or 1.25 KiB at -O3, plus your callbacks'. If the config is a constant and the build optimises, a
   linker that drops unused sections leaves out the goals and models that it does not use.

   Asking is long, and so is whichever report (bdc_best, bdc_predict and the rest) first follows a change,
   since it fits the model. bdc_recommend, bdc_headroom, bdc_importance and bdc_answer are always long.
   These call `poll` often. Telling, saving and loading are short and do not poll, though a tell that
   forgets the least useful reading takes O(capacity^2).

   In a main loop, let `poll` cancel when the time is up, and make the same call again later. A cancelled
   call finishes the small piece of work that it is in, and the next goes on from there, to the same result.
   A change to the study starts it again. Any other call in between first finishes the work, and keeps its
   result. If `allowed` changes meanwhile, the result may rest on what it said before, but a point that it
   no longer admits is never given.

   Under an RTOS, give the study to one task of low priority, which may be preempted anywhere. Other tasks
   send it results through a queue, or hold a mutex round every call. Never call it from an interrupt.
   Different studies share nothing, so a callback may use another study freely. On its own study it may
   call only what takes a const study; all else gives BDC_INVALID.

   To survive a power cut, save to two slots in turn, and at start-up load the one with the higher
   bdc_save_counter. If an update has changed the bounds, bdc_import keeps the readings. With BDC_FLOAT,
   BDC_NO_SIMD and -ffp-contract=off, a study has the same bits on every processor, so a save from the field
   replays at a desk. Your formula must then have the same bits too, which rules out libm. Leave
   flush-to-zero off, and avoid the x87.

BUILD MACROS

   BDC_IMPLEMENTATION  compile the code in this file
   BDC_FLOAT           bdc_real is float; define it in every file
   BDC_STATIC          make every function private to this file
   BDC_ONLY_SEARCH     leave out probes, the goals other than searches, `results`, `constraints`, pass or
                       fail, formulas, bdc_answer and bdc_draw. A search gives the same suggestions
   BDC_FULL_SEARCH     accepted, and does nothing
   BDC_NO_SIMD         portable C only; otherwise AVX2 with FMA, if the processor has them, or on AArch64 NEON
   BDC_USE_CBLAS       send large products, which are most of a Cholesky factorisation, to <cblas.h>, or
                       on macOS without one to Accelerate

   A float caller does not link with a double implementation: through any function that meets a real where
   objects are ELF, and elsewhere through bdc_init, bdc_ask and bdc_tell at least. On ARM, neither does a
   mixture of enum sizes: arm-none-eabi-gcc has short enums, and clang needs -fshort-enums to match it. On
   x86-64, finding AVX2 at run time needs the compiler's runtime library; BDC_NO_SIMD or -mavx2 -mfma does not.

   From another language, call bdc_check_sized, bdc_size_sized and bdc_init_sized. The symbols without
   `_sized` read a config only up to `frequencies`, and keep a default search within 0.1.0's BDC_BYTES.
   Where that is tight, they shrink it as `memory_limit` would.

LIMITS

   256 axes, 20,000 readings, 16 results, 16 unknowns, 256 probes, and 10,000,000 candidates (8,000 with a
   16-bit int). Memory and the time of a step grow with the square of the readings, and a refit with the
   cube. With passes and fails, every step grows with the cube. The hyperparameters are fitted to at most 192
   readings, half spread out and half in clusters. A search scores every candidate at every step. Wide probes
   need linear axes, and by default a few megabytes. A rational quadratic kernel is vectorised only at an
   alpha of 1. In float, the model takes every reading to have a noise of at least 0.1% of the signal. A
   formula has 128 particles, which may miss a region of under a thousandth of its prior.

THE SAVE FORMAT

   Version 3 for a study with BDC_ROLE_MUST_PASS; version 2, which is laid out alike, for one with several
   results, a target or a limit; and otherwise version 1. Every number is little-endian, and reals are
   IEEE 754. A later version keeps the first 20 bytes and the CRC where they are. A reader skips header
   bytes, and bytes between the readings and the CRC, that it does not know.

       bytes       what
       4           "BDC", 0x1A
       2, 2, 4     the version; the length of the header (48); the length of all, with the CRC
       8, 8, 8     the counter of changes; the seed; the number of readings forgotten
       4, 2        the number of readings; of axes
       1, 1, 4     w, the width of a real (4 or 8); the goal, which with `results` is 1 if the first is
                   maximised, and else 0; flags, where 1 says that probes follow
       13 an axis  lower, upper and step as floats, and the scale
       1, 1 each   from version 2 on, the number of results, and their roles
       a reading   its state and its probe's shape, a byte each; then reals of w bytes: x, each result and
                   noise, and with flag 1, the probe's size, angle and cost. A missing result is NaN. Those
                   of a failed or pending reading are written as 0, and never read
       4           the CRC-32, as in zlib, of all before it

THE SOURCE

   Search for a tag. Each section calls only those above it. To learn the method, read bdci_choose, at the
   end of [step]; then [goals], [acquisition], [gaussian process], [sampling], [distance correlation] and
   [fit]. [jobs] explains the macros that let long work pause. Someone who only searches can skip [probes],
   [basis], [mesh] and [formula].

   the parts    [declarations] [platform] [memory] [jobs] [random] [vectors] [linear algebra] [kernels]
                [distance correlation]
   the problem  [space] [constraints] [probes] [basis] [readings]
   the models   [covariance] [gaussian process] [fit] [sampling] [classifier] [warps] [outputs] [numbers]
                [pass or fail] [formula] [verdicts] [standings] [local model] [mesh] [front] [failures]
   the choice   [proposals] [shortlist] [acquisition] [goals] [step]
   the calls    [config] [parts] [layout] [study] [predictions] [optima] [reports] [draws] [saving]
                [old symbols]

       the paper's step                        Algorithm 1   Algorithm 2   function
       fit the hyperparameters                 line 4        line 4        bdci_fit_hyperparameters
       the posterior's mean and covariance     5             5             bdci_gp_predict, bdci_joint_grow
       draw M samples                          6             6             bdci_draw_paths, bdci_joint_sample
       maximise each sample                                  7             bdci_optimum_value, bdci_optimum_place
       each width's place of largest variance  9, 10                       bdci_value_variance, bdci_propose
       read the samples there                  11            10            bdci_note_samples
       distance correlation                    12            11            bdci_correlate_rival
       take the greatest                       14            13            bdci_rank_rivals
*/

/* ==== [declarations] ========================================================================== */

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
#define BDC_VERSION_MINOR 3
#define BDC_VERSION_PATCH 0
#define BDC_VERSION "0.3.0"

#define BDC_MAX_AXES 256
#define BDC_MAX_READINGS 20000
#if INT_MAX > 32767
#define BDC_MAX_CANDIDATES 10000000
#else
#define BDC_MAX_CANDIDATES 8000
#endif
#define BDC_MAX_PROBES 256
#define BDC_MAX_RESULTS 16
#define BDC_MAX_PARAMETERS 16

#ifdef BDC_FLOAT
typedef float bdc_real;
#else
typedef double bdc_real;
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
#define bdci_size_of_parts BDCI_SYMBOL(bdci_size_of_parts)
#define bdci_init_parts BDCI_SYMBOL(bdci_init_parts)
#define bdc_ask BDCI_SYMBOL(bdc_ask)
#define bdc_tell BDCI_SYMBOL(bdc_tell)
#define bdc_tell_results BDCI_SYMBOL(bdc_tell_results)
#define bdc_get_results BDCI_SYMBOL(bdc_get_results)
#define bdc_predict_results BDCI_SYMBOL(bdc_predict_results)
#define bdc_front BDCI_SYMBOL(bdc_front)
#define bdc_chance BDCI_SYMBOL(bdc_chance)
#define bdc_parameters BDCI_SYMBOL(bdc_parameters)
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
#define BDCI_INLINE inline __attribute__((always_inline))
#else
#define BDCI_MAYBE_UNUSED
#define BDCI_INLINE inline
#endif
#define BDCI_WRAPPER static BDCI_INLINE BDCI_MAYBE_UNUSED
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
    BDC_EMPTY,     /* there is no successful reading, or no point that keeps the limits or the level */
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

/* One of several results of a reading. The first three roles are objectives, and the rest limits. */
typedef enum {
    BDC_ROLE_MINIMIZE,
    BDC_ROLE_MAXIMIZE,
    BDC_ROLE_TARGET, /* as near to `value` as can be */
    BDC_ROLE_AT_MOST,
    BDC_ROLE_AT_LEAST,
    BDC_ROLE_MUST_PASS /* y is 1 or 0, and its prediction is the chance of a 1; it reads no other field */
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
    const bdc_real *parameters; /* with a `formula`, one draw of its unknowns, and `count` is 0; otherwise NULL */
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
    int constraint_count;
    int bdci_padding; /* never read: programs built against 0.2.0 leave these bytes unset */

    /* Your own model, in place of the Gaussian process: what a reading at x would be, without noise, if the unknowns
     * had these values. For pass or fail, the chance of a 1. It must depend on its arguments alone. */
    bdc_real (*formula)(const bdc_real *x, const bdc_real *parameters, void *user);
    const bdc_axis *parameters; /* each unknown is equally likely anywhere on its axis's scale and steps */
    int parameter_count;
    int wanted; /* BDC_ESTIMATE learns the first this many, and the rest are nuisances; 0 means all */

    size_t memory_limit; /* if not 0, the defaults shrink until bdc_size is at most this */
    /* A field appended here must start past any padding, or the config's size would not show it. */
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

/* Private. In firmware, bdc_size and bdc_init name only the parts of the library that their config needs. Where that is
 * a constant, the linker can then leave out the rest. Where there are shared libraries, they call the two above. */
struct bdci_rows;
typedef void bdci_part(struct bdci_rows *rows, const bdc_config *config);
typedef struct {
    bdci_part *use[6];
} bdci_parts;
BDCI_API bdci_part bdci_use_surveys, bdci_use_probes, bdci_use_pass_fail, bdci_use_results, bdci_use_constraints,
    bdci_use_formula;
BDCI_API size_t bdci_size_of_parts(const bdc_config *config, const bdci_parts *parts);
BDCI_API bdc_status bdci_init_parts(bdc_study **study, const bdc_config *config, const bdci_parts *parts, void *memory,
                                    size_t bytes);
BDCI_WRAPPER const bdci_parts *bdci_parts_for(const bdc_config *c, bdci_parts *parts) {
    parts->use[0] = c && (unsigned)c->goal > BDC_MAXIMIZE && !c->formula ? bdci_use_surveys : NULL;
    parts->use[1] = c && c->probe_count && !c->formula ? bdci_use_probes : NULL;
    parts->use[2] =
        c && (c->noise == BDC_NOISE_PASS_FAIL || c->result_count) && !c->formula ? bdci_use_pass_fail : NULL;
    parts->use[3] = c && c->result_count ? bdci_use_results : NULL;
    parts->use[4] = c && c->constraint_count ? bdci_use_constraints : NULL;
    parts->use[5] = c && c->formula ? bdci_use_formula : NULL;
    return parts;
}
#if defined(__OPTIMIZE__) && !defined(__unix__) && !defined(__APPLE__) && !defined(_WIN32)
#define BDCI_NAMES_PARTS 1
#else
#define BDCI_NAMES_PARTS 0
#endif

/* NULL, or a sentence that names the wrong field. */
BDCI_WRAPPER const char *bdc_check(const bdc_config *config) { return bdc_check_sized(config, sizeof *config); }
/* The bytes that bdc_init needs; 0 if the config is wrong. */
BDCI_WRAPPER size_t bdc_size(const bdc_config *config) {
    bdci_parts parts;
    return BDCI_NAMES_PARTS ? bdci_size_of_parts(config, bdci_parts_for(config, &parts))
                            : bdc_size_sized(config, sizeof *config);
}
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
    ((size_t)((d) <= 16 && (n) < 10 * (d) + 10) * (2 * (d) * (d) + (p) * ((p) / 2 + 14) + 128))
#define BDCI_EDGE_REALS(d, n) ((size_t)((d) > 3) * (((n) < 96 ? (n) : 96) * ((d) < 12 ? 4 * (d) : 48) + 24 * (d)))

/* The same for a search with this many results. */
#define BDC_RESULTS_BYTES(dim, capacity, results) \
    (BDC_BYTES(dim, capacity) + \
     BDCI_RESULTS_BYTES((size_t)(dim), BDCI_EIGHTS(capacity), BDCI_EIGHTS((dim) + 5), (size_t)(results)))
#define BDCI_RESULTS_BYTES(d, n, p, r) \
    (((r)-1) * (192 + 24 * sizeof(void *) + 2 * (n) + \
                sizeof(bdc_real) * ((n) * ((n) / 2 + (d) + 9) + (p) * ((p) / 2 + 5) + 3 * (d) + 440)) + \
     384 + sizeof(bdc_real) * (((n) + 1) * ((d) + 5) + ((r) > 1 ? 1200 + 260 * (r) : 128)))

/* The study lives in `memory`, of any alignment. There is nothing to free. */
BDCI_WRAPPER bdc_status bdc_init(bdc_study **study, const bdc_config *config, void *memory, size_t bytes) {
    bdci_parts parts;
    return BDCI_NAMES_PARTS ? bdci_init_parts(study, config, bdci_parts_for(config, &parts), memory, bytes)
                            : bdc_init_sized(study, config, sizeof *config, memory, bytes);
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
/* y has a number for each result. NaN is one that could not be had, and all NaN is a failed reading. An infinity on a
 * limit is kept as it is told. Every function that takes or gives one y speaks of the first result. */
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
/* For a search: how much better than bdc_best it may still get, in the units of the first objective; BDC_INVALID if
 * there is none. It is never negative, and is often too low where the function has many basins. */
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
    bdc_real dcor; /* between its sampled outcomes and the sampled answers */
    /* dcor squared, times the share of its variance that is not noise, over its cost. A young survey counts more noise.
     */
    bdc_real merit;
} bdc_rival;
BDCI_API int bdc_rival_count(const bdc_study *study);
BDCI_API bdc_status bdc_get_rival(const bdc_study *study, int rank, bdc_real *x, bdc_rival *rival);

#ifndef BDC_ONLY_SEARCH
/* The `question`'s numbers; for a search, the optimum's value; for a contour, the share of the box
 * above it; for an estimate, the function's mean over the box. Those two count only where the constraints hold, and
 * without `candidates` are BDC_INVALID under an equality. So is any answer with a target first, or any limit. */
BDCI_API bdc_status bdc_answer(bdc_study *study, bdc_real *mean, bdc_real *deviation);
/* The posterior means and deviations of a `formula`'s unknowns, not rounded to steps. `misfit` is the root mean square
 * of the readings' residuals, each over its stated noise: about 1 if the formula is right, and over 1.4 if it is wrong
 * or a reading is wild. It is NaN for pass or fail, and where no noise is stated. BDC_INVALID without a formula. */
BDCI_API bdc_status bdc_parameters(bdc_study *study, bdc_real *means, bdc_real *deviations, bdc_real *misfit);
/* One whole function from bdc_predict's posterior, or from the prior if there is no reading, at `count` rows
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

#if defined(BDC_IMPLEMENTATION) && !defined(BDCI_IMPLEMENTED)
#define BDCI_IMPLEMENTED

/* ==== [platform] ==============================================================================
 * The real type and its elementary functions. They are our own because every libm rounds in its
 * own way, and a run on a board must replay at a desk. Only the square root is exact everywhere. */

#include <math.h>
#include <string.h>

#define BDCI_R(x) ((bdc_real)(x))
#define BDCI_HALF BDCI_R(0.5)
#define BDCI_PI BDCI_R(3.14159265358979323846)
#define BDCI_ROOT_HALF BDCI_R(0.70710678118654752)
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
#define BDCI_JITTER BDCI_R(1e-6) /* Near-duplicate points fail to factor at a tenth of this. */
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

/* Hints that keep the stack and the flash small. BDCI_OWN_FRAME goes before a function whose frame must not be added to
 * its caller's, BDCI_FLATTEN before one that takes its own copy of all that it calls, and BDCI_ONE_COPY before a small
 * one that a compiler would copy too often when it aims at size. */
#if defined(__GNUC__) && defined(__OPTIMIZE_SIZE__) && !defined(__AVR__) /* avr-gcc 5 gives wrong numbers with it */
#define BDCI_ONE_COPY __attribute__((noinline))
#else
#define BDCI_ONE_COPY
#endif
#ifdef __GNUC__
#define BDCI_OWN_FRAME __attribute__((noinline))
#define BDCI_FLATTEN __attribute__((flatten))
#else
#define BDCI_OWN_FRAME
#define BDCI_FLATTEN
#endif

/* Before a short loop of fixed length, which is then unrolled even at -Os. */
#if defined(__clang__)
#define BDCI_UNROLL _Pragma("unroll")
#elif defined(__GNUC__) && __GNUC__ >= 8
#define BDCI_UNROLL _Pragma("GCC unroll 16")
#else
#define BDCI_UNROLL
#endif

/* Marks a row of a table that BDC_ONLY_SEARCH leaves out, or a fact that is false of every config that it accepts.
 * Under that macro it is the constant 0, and the compiler drops what depends on it. */
#ifdef BDC_ONLY_SEARCH
#define BDCI_OPTIONAL(what) (1 ? 0 : (what))
#else
#define BDCI_OPTIONAL(what) (what)
#endif

/* For sums over very many rows: double, unless that would have to be emulated. */
#if defined(BDC_FLOAT) && (DBL_MANT_DIG < 53 || (defined(__arm__) && !(defined(__ARM_FP) && (__ARM_FP & 8))) || \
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
BDCI_ONE_COPY static int bdci_finite(bdc_real x) {
    volatile bdci_bits bits = bdci_to_bits(x);
    return (bits >> BDCI_MANTISSA & (2 * BDCI_BIAS + 1)) != 2 * BDCI_BIAS + 1;
}

/* Finite or infinite, but not NaN. */
static int bdci_is_bound(bdc_real x) {
    volatile bdci_bits bits = bdci_to_bits(x);
    return bdci_finite(x) || (bits & (((bdci_bits)1 << BDCI_MANTISSA) - 1)) == 0;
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

BDCI_ONE_COPY static bdc_real bdci_abs(bdc_real x) { return bdci_from_bits(bdci_to_bits(x) & ~(bdci_bits)0 >> 1); }
BDCI_ONE_COPY static bdc_real bdci_min(bdc_real a, bdc_real b) { return a < b ? a : b; }
BDCI_ONE_COPY static bdc_real bdci_max(bdc_real a, bdc_real b) { return a > b ? a : b; }
BDCI_ONE_COPY static bdc_real bdci_clamp(bdc_real x, bdc_real low, bdc_real high) {
    const bdc_real raised = x > low ? x : low;
    return raised < high ? raised : high;
}
static int bdci_fewer(int a, int b) { return a < b ? a : b; }
static int bdci_more(int a, int b) { return a > b ? a : b; }
static bdc_real bdci_square(bdc_real x) { return x * x; }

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
    if (x > BDCI_EXP_LIMIT) x = BDCI_EXP_LIMIT;
    const int biased = (int)(x * BDCI_LOG2_E + ((bdc_real)BDCI_BIAS + BDCI_HALF));
    const bdc_real k = (bdc_real)(biased - BDCI_BIAS);
    const bdc_real r = x - k * BDCI_LN2_HIGH - k * BDCI_LN2_LOW;
    bdc_real sum = bdci_exp_series[BDCI_EXP_TERMS - 1];
    BDCI_UNROLL for (int n = BDCI_EXP_TERMS - 2; n >= 0; n--) sum = sum * r + bdci_exp_series[n];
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

/* ==== [memory] ================================================================================
 * Carving arrays out of the caller's buffer. Without a buffer the same code only measures, so that
 * bdc_size and bdc_init cannot disagree. */

#ifndef BDCI_GAP /* tests define these two, to keep poisoned gaps between arrays */
#define BDCI_GAP 0
#define BDCI_CARVED(pointer, bytes) ((void)0)
#endif
/* One AVX register, where there may be any. */
enum { BDCI_WIDEST_ALIGNMENT = 32, BDCI_ALIGNMENT = sizeof(void *) < 8 ? 8 : BDCI_WIDEST_ALIGNMENT };
#define BDCI_SMALL_ARENA 4096 /* Within this many bytes, the gaps would cost more than alignment gains. */

/* With no base, an arena only measures. A peak of SIZE_MAX means that the size overflowed. */
typedef struct {
    unsigned char *base;
    size_t used, peak;
    size_t scratch;          /* where the arrays that jobs share begin */
    void *stand_in;          /* while it measures, room for any one struct */
    unsigned char alignment; /* of panels; more than 8 is only for speed */
    unsigned char portable;  /* it measures a bound that is the same on every processor, but for the structs */
} bdci_arena;

static bdci_arena bdci_open_arena(void *memory, size_t alignment) {
    bdci_arena arena = {(unsigned char *)memory, 0, 0, 0, NULL, (unsigned char)alignment, 0};
    if (memory) arena.base += (alignment - (uintptr_t)memory % alignment) % alignment;
    return arena;
}

/* The bytes that a buffer of any alignment needs, or 0 if there is no such number. */
static size_t bdci_arena_size(const bdci_arena *arena) {
    return arena->peak == SIZE_MAX
               ? 0
               : arena->peak + (arena->portable ? (size_t)BDCI_WIDEST_ALIGNMENT : arena->alignment) - 1;
}

static void *bdci_carve(bdci_arena *arena, size_t rows, size_t columns, size_t size) {
    const size_t most = SIZE_MAX / 2;
    size_t alignment = columns % 8 == 0 && arena->used > BDCI_SMALL_ARENA ? arena->alignment
                       : size > 4 || rows == 1                            ? 8
                                                                          : 4;
    size_t start = (arena->used + BDCI_GAP + alignment - 1) / alignment * alignment;
    if (rows == 0 || columns == 0) return NULL;
    if (arena->portable) start = arena->used + BDCI_GAP + (columns % 8 == 0 ? BDCI_WIDEST_ALIGNMENT : 8);
    if (arena->portable && size > 8) size = (size + 7) / 8 * 8;
    if (start > most || rows > (most - start) / size / columns) arena->peak = SIZE_MAX;
    if (arena->peak == SIZE_MAX) return NULL;
    arena->used = start + rows * columns * size;
    if (arena->used > arena->peak) arena->peak = arena->used;
    if (!arena->base) return NULL;
    BDCI_CARVED(arena->base + start, rows * columns * size);
    return arena->base + start;
}
#define BDCI_CARVE(arena, type, count) ((type *)bdci_carve(arena, (size_t)(count), 1, sizeof(type)))

/* Zeroed structs. While the arena measures they all share the stand-in, so write to them and read nothing back. */
static void *bdci_carve_structs(bdci_arena *arena, int count, size_t size) {
    void *structs = arena->portable ? NULL : bdci_carve(arena, 1, 1, (size_t)count * size);
    return structs ? memset(structs, 0, (size_t)count * size) : arena->stand_in;
}
#define BDCI_NEW(arena, type, count) ((type *)bdci_carve_structs(arena, count, sizeof(type)))

/* A copy of `count` items. */
static void *bdci_carve_copy(bdci_arena *arena, const void *items, int count, size_t size) {
    void *copy = bdci_carve(arena, (size_t)count, 1, size);
    return copy && items ? memmove(copy, items, (size_t)count * size) : NULL;
}

static bdc_real *bdci_carve_reals(bdci_arena *arena, int rows, int columns) {
    return (bdc_real *)bdci_carve(arena, (size_t)rows, (size_t)columns, sizeof(bdc_real));
}

/* The offset of a row, which can be too large for an int. */
static size_t bdci_at(int row, int width) { return (size_t)row * (size_t)width; }

static void bdci_zero(bdc_real *values, size_t count) { memset(values, 0, count * sizeof *values); }
static void bdci_copy(bdc_real *to, const bdc_real *from, int count) { memmove(to, from, (size_t)count * sizeof *to); }

/* The numbers that size a study's arrays. */
typedef struct {
    int dim, results, objectives;
    int rows;       /* the capacity, padded to whole blocks */
    int parameters; /* of the model */
    int terms;      /* of the basis, or 0 */
    int room;       /* the most rivals for each probe */
    int rivals, samples, answer_dim;
    int mesh, whitened; /* its points; those of them whose covariances are kept */
    int sites;          /* at which the samples are read */
    int failure_rows;   /* of the classifier of failures */
    int shrink;         /* how many times the defaults have shrunk, to keep within a memory limit */
} bdci_sizes;

/* A default size, after that. */
static int bdci_shrunk(int size, int times, int least) {
    while (times-- > 0 && size > least) size = bdci_more(size - (size + 4) / 5, least);
    return size;
}

/* ==== [jobs] ==================================================================================
 * Long work that the caller can cancel and resume. A job is a function of ordinary loops and calls, between
 * BDCI_RESUME and BDCI_END (a protothread; Dunkels and others, 2006). At BDCI_PAUSE, or after a BDCI_PIECE of work,
 * it returns 0, and the next call goes on from there.
 * When it is done it returns 1. Local variables do not survive a pause, so a job counts
 * in job->i, or in its struct. A job that awaits another hands it the next frame, job + 1. */

typedef struct {
    int line; /* where it paused, or 0 */
    int i;
} bdci_job;
enum { BDCI_JOB_DEPTH = 10 }; /* The longest chain is an ask's, through a survey's fit by leave-one-out. */

static int bdci_take_line(bdci_job *job) {
    const int line = job->line;
    job->line = 0;
    return line;
}

/* clang-format off */
#define BDCI_HERE (__LINE__ % 255 + 1) /* No job is so long that two of its lines get one number. */
#define BDCI_RESUME switch (bdci_take_line(job)) { default:
#define BDCI_PAUSE do { job->line = BDCI_HERE; return 0; case BDCI_HERE:; } while (0)
#define BDCI_PIECE(work) do { work; BDCI_PAUSE; } while (0)
#define BDCI_AWAIT(call) while (!(call)) BDCI_PAUSE
#define BDCI_END } return 1
/* clang-format on */

/* The caller is polled at every pause, and often in between. A cancel is only noted, and work stops at a pause. */
typedef struct {
    int (*poll)(void *user);
    void *user;
    int cancelled;
} bdci_watch;

static void bdci_poll(bdci_watch *watch) {
    if (watch->poll && !watch->cancelled) watch->cancelled = watch->poll(watch->user) != 0;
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

static int32_t bdci_below(bdci_random *random, int32_t count) {
    return (int32_t)((bdci_next(random) >> 32) * (uint64_t)count >> 32);
}

/* Box and Muller's transform. */
static bdc_real bdci_normal(bdci_random *random) {
    bdc_real radius = bdci_sqrt(-2 * bdci_log(bdci_uniform(random)));
    return radius * bdci_sin(bdci_uniform(random));
}

/* Four uniforms summed, with mean 0 and variance 1: ten times cheaper, where the tails do not matter. */
static bdc_real bdci_nearly_normal(bdci_random *random) {
    uint64_t bits = bdci_next(random);
    uint32_t a = (uint32_t)bits, b = (uint32_t)(bits >> 32);
    int32_t sum = (int32_t)((a & 0xFFFF) + (a >> 16) + (b & 0xFFFF) + (b >> 16));
    return (bdc_real)(sum - 2 * INT32_C(0xFFFF)) * BDCI_R(1.7320508075688772 / 65536);
}

/* ==== [vectors] ===============================================================================
 * Hot loops work on panels: arrays of rows of eight numbers, one lane for each of eight problems.
 * Each loop has a plain form, which defines it, and a wide form for AVX2 and NEON. */

enum { BDCI_LANES = 8, BDCI_SQUARE = 64 }; /* a square is eight rows of a panel */

static int bdci_blocks(int rows) { return (rows + BDCI_LANES - 1) / BDCI_LANES; }
BDCI_ONE_COPY static int bdci_padded(int rows) { return bdci_blocks(rows) * BDCI_LANES; }
static size_t bdci_row(int row) { return bdci_at(row, BDCI_LANES); }
/* Runs a statement for each lane l. Unrolled, an array of eight stays in registers. */
#define BDCI_EACH_LANE BDCI_UNROLL for (int l = 0; l < BDCI_LANES; l++)

#if defined(BDC_NO_SIMD) || defined(__TINYC__) || defined(_WIN32) || defined(__CYGWIN__) || \
    !(defined(__clang__) || __GNUC__ >= 8)
/* Plain loops only. Under the Windows ABI, GCC does not align its stack for AVX. */
#elif defined(__x86_64__)
#include <immintrin.h>
#define BDCI_WIDE static __attribute__((target("avx2,fma")))
#if defined(__AVX2__) && defined(__FMA__)
#define BDCI_HAS_WIDE() 1
#else
#define BDCI_HAS_WIDE() (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
#endif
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
    bdc_real tilt;   /* its share in the quadratic term */
} bdci_metric;

/* k = (1 + first_order z + second_order z^2) e^-z + additive * sum of 1 / (1 + sharpness t)
 *     + quadratic * (1/2 + sum of tilt x x')^2,   where z = sqrt(twice_nu r^2). */
typedef struct {
    bdci_metric *metric;
    int dim;
    bdc_real twice_nu, first_order, second_order; /* a Matern kernel */
    bdc_real alpha;                               /* if not 0, the rational quadratic stands in for it */
    bdc_real additive, sharpness, quadratic;      /* all 0, or none */
    const struct bdci_covariance *covariance;     /* how it is worked out: by that formula, */
    struct bdci_basis *basis;                     /* or from this basis, with the first term's spectrum */
} bdci_kernel;

/* What a fit needs beside k: -2 dk/d(r^2), and the other two terms. Each is a square. They are
 * written after k, which may so share the memory of `quadratic`. */
typedef struct {
    bdc_real *slope, *additive, *quadratic;
} bdci_kernel_terms;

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
#define BDCI_EACH_PART BDCI_UNROLL for (int p = 0, l = 0; l < BDCI_LANES; l = ++p * BDCI_WIDTH)

BDCI_WIDE BDCI_INLINE bdci_register bdci_wide_polynomial(const bdc_real *coefficients, int count, bdci_register x) {
    bdci_register sum = BDCI_SPLAT(coefficients[count - 1]);
    BDCI_UNROLL for (int k = count - 2; k >= 0; k--) sum = BDCI_FMA(sum, x, BDCI_SPLAT(coefficients[k]));
    return sum;
}

/* e^-z for z >= 0. It stops far below rounding error, so that no later product is subnormal and slow. */
BDCI_WIDE BDCI_INLINE bdci_register bdci_wide_decay(bdci_register z) {
    bdci_register x = -BDCI_MIN(z, BDCI_SPLAT(BDCI_PRECISION(30, 60))), k = BDCI_ROUND(x * BDCI_SPLAT(BDCI_LOG2_E));
    bdci_register r = BDCI_FMA(k, BDCI_SPLAT(-BDCI_LN2_LOW), BDCI_FMA(k, BDCI_SPLAT(-BDCI_LN2_HIGH), x));
    bdci_register biased = k + BDCI_SPLAT(1 / BDCI_EPSILON + (bdc_real)BDCI_BIAS); /* k + bias, in the lowest bits */
    return bdci_wide_polynomial(bdci_exp_series, BDCI_EXP_TERMS, r) * BDCI_SHIFT(biased);
}

BDCI_WIDE BDCI_INLINE void bdci_wide_tile(bdc_real *out, bdc_real sign, const bdci_matrix *m, const bdc_real *a,
                                          int rows, const bdc_real *panel) {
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
                                bdc_real *out, const bdci_kernel_terms *parts) {
    const bdci_kernel k = *kernel;
    const bdci_register one = BDCI_SPLAT(1), sharpness = BDCI_SPLAT(k.sharpness);
    for (int i = 0; i < rows; i++, points += k.dim) {
        bdci_register r2[BDCI_PARTS], alone[BDCI_PARTS], along[BDCI_PARTS];
        BDCI_EACH_PART {
            r2[p] = alone[p] = BDCI_SPLAT(0);
            along[p] = BDCI_SPLAT(BDCI_HALF);
        }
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
            bdci_register rise = BDCI_FMA(BDCI_FMA(BDCI_SPLAT(k.second_order), z, BDCI_SPLAT(k.first_order)), z, one);
            bdci_register additive = alone[p] * BDCI_SPLAT(k.additive),
                          quadratic = along[p] * along[p] * BDCI_SPLAT(k.quadratic);
            if (k.alpha > 0) {
                rise = one;
                decay = one / BDCI_FMA(r2[p], BDCI_SPLAT(BDCI_HALF), one);
            }
            BDCI_STORE(out + bdci_row(i) + l, BDCI_FMA(rise, decay, additive + quadratic));
            if (!parts) continue;
            bdci_register fall =
                BDCI_FMA(BDCI_SPLAT(k.second_order), z, BDCI_SPLAT(k.first_order - 2 * k.second_order)) +
                BDCI_SPLAT(1 - k.first_order) / BDCI_MAX(z, BDCI_SPLAT(BDCI_EPSILON));
            fall *= BDCI_SPLAT(k.twice_nu);
            if (k.alpha > 0) fall = decay;
            BDCI_STORE(parts->slope + bdci_row(i) + l, fall * decay);
            BDCI_STORE(parts->additive + bdci_row(i) + l, additive);
            BDCI_STORE(parts->quadratic + bdci_row(i) + l, quadratic);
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

BDCI_WIDE void bdci_wide_sines(bdc_real *turns, int rows) {
    const bdci_register half = BDCI_SPLAT(BDCI_HALF);
    for (int i = 0; i < rows * BDCI_LANES; i += BDCI_WIDTH) {
        bdci_register angle = BDCI_LOAD(turns + i), t = angle - BDCI_ROUND(angle);
        bdci_register x = BDCI_MAX(BDCI_MIN(t, half - t), -half - t) * BDCI_SPLAT(2 * BDCI_PI);
        BDCI_STORE(turns + i, x * bdci_wide_polynomial(bdci_sin_series, BDCI_SIN_TERMS, -x * x));
    }
}
#else
#define BDCI_TRY_WIDE(call) ((void)0)
#endif /* BDCI_WIDE */

/* out += sign * M * panel */
BDCI_OWN_FRAME static void bdci_accumulate(bdc_real *out, bdc_real sign, const bdci_matrix *m, const bdc_real *panel) {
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
BDCI_OWN_FRAME static void bdci_substitute(const bdc_real *a, int row_step, int step, bdc_real *x, int x_step) {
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
BDCI_OWN_FRAME static void bdci_lane_dots(const bdc_real *a, const bdc_real *b, int rows, bdc_real *out) {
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
        plain += b[i];
        squares += b[i] * b[i];
        products += a[i] * b[i];
    }
    totals[0] = plain;
    totals[1] = squares;
    totals[2] = products;
}

static void bdci_sines(bdc_real *turns, int rows) {
    BDCI_TRY_WIDE(bdci_wide_sines(turns, rows));
    for (int i = 0; i < rows * BDCI_LANES; i++) turns[i] = bdci_sin(turns[i]);
}

static bdc_real bdci_dot(const bdc_real *a, const bdc_real *b, int count) {
    bdc_real sum = 0;
    for (int j = 0; j < count; j++) sum += a[j] * b[j];
    return sum;
}

/* ==== [linear algebra] ========================================================================
 * A Cholesky factor L is kept in blocks of eight rows. Block b is a panel of 8 (b + 1) rows, with
 * L(8 b + l, k) in row k and lane l, and reciprocals on the diagonal. So a block begins life as the
 * covariances of eight points with all before them, and is finished by the solve that also predicts.
 * A factor grown block by block has the same bits as a fresh one. */

#if defined(BDC_USE_CBLAS) && defined(__APPLE__)
#if __has_include(<cblas.h>)
#include <cblas.h>
#else
#include <Accelerate/Accelerate.h>
#endif
#elif defined(BDC_USE_CBLAS)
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

static void bdci_factor(bdc_real *factor, int rows, bdci_watch *watch) {
    for (int b = 0; b < bdci_blocks(rows); b++) {
        bdci_poll(watch);
        bdci_factor_block(factor, b, rows, 0);
    }
}

/* Puts L's own diagonal in place of the reciprocals: the factor can then multiply, and not solve. */
static void bdci_restore_diagonal(bdc_real *factor, int rows) {
    for (int i = 0; i < rows; i++) {
        bdc_real *entry = factor + bdci_entry_at(i, i);
        if (*entry > 0) *entry = 1 / *entry;
    }
}

/* Turns the pair (a, b) in its plane. */
static void bdci_givens(bdc_real *a, bdc_real *b, bdc_real cosine, bdc_real sine) {
    const bdc_real rotated = cosine * *a + sine * *b;
    *b = cosine * *b - sine * *a;
    *a = rotated;
}

size_t bdc_cholesky_size(int n) {
    bdci_arena arena = bdci_open_arena(NULL, BDCI_ALIGNMENT);
    if (n < 1 || n > BDC_MAX_READINGS) return 0;
    bdci_carve_factor(&arena, n);
    return bdci_arena_size(&arena);
}

bdc_status bdc_cholesky(bdc_real *a, int n, void *memory, size_t bytes) {
    size_t needed = bdc_cholesky_size(n);
    if (!a || !memory || needed == 0) return BDC_INVALID;
    if (bytes < needed) return BDC_NO_MEMORY;
    bdci_arena arena = bdci_open_arena(memory, BDCI_ALIGNMENT);
    bdci_watch watch = {NULL, NULL, 0};
    bdc_real *factor = bdci_carve_factor(&arena, n);
    for (int i = 0; i < n; i++) {
        bdc_real *lane = factor + bdci_entry_at(i, 0);
        if (i % BDCI_LANES == 0) bdci_zero(lane + bdci_row(i), BDCI_SQUARE);
        for (int k = 0; k <= i; k++) lane[bdci_row(k)] = a[bdci_at(i, n) + (size_t)k];
    }
    bdci_factor(factor, n, &watch);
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
    kernel->first_order = kernel->twice_nu > 1 ? 1 : 0;
    kernel->second_order = kernel->twice_nu > 3 ? BDCI_R(1. / 3) : 0;
    kernel->alpha = family != BDC_KERNEL_RATIONAL ? 0 : alpha > 0 ? alpha : 1;
}

/* The kernel's first term at r^2, and -2 times its derivative. */
static BDCI_INLINE bdc_real bdci_radial(const bdci_kernel *k, bdc_real r2, bdc_real *slope) {
    if (k->alpha > 0) {
        bdc_real base = 1 + bdci_min(r2 / 2 / k->alpha, BDCI_HUGE / 2), value = 1 / base;
        /* This is ln(base) as Goldberg (1991, theorem 4) takes it, so that a huge alpha loses nothing to rounding. */
        if (k->alpha != 1) value = bdci_exp(-r2 / 2 * (base > 1 ? bdci_log(base) / (base - 1) : 1));
        if (slope) *slope = value / base;
        return value;
    }
    const bdc_real z = bdci_sqrt(k->twice_nu * r2), decay = bdci_exp(-z);
    if (slope) {
        const bdc_real fall = k->first_order == 0 ? 1 / bdci_max(z, BDCI_EPSILON) : 1 + k->second_order * (z - 2);
        *slope = fall * decay * k->twice_nu;
    }
    return (1 + (k->first_order + k->second_order * z) * z) * decay;
}

bdc_real bdc_kernel_value(bdc_kernel kernel, bdc_real alpha, bdc_real distance) {
    bdci_kernel k;
    if (!bdci_kernel_valid(kernel) || !bdci_finite(alpha) || alpha < 0 || !bdci_finite(distance)) return bdci_nan();
    bdci_choose_family(&k, kernel, alpha);
    return bdci_radial(&k, bdci_min(distance * distance, BDCI_HUGE / 8), NULL);
}

/* The squared distance along one axis, before its length counts. */
static BDCI_INLINE bdc_real bdci_axis_distance(bdc_real gap, bdc_real cap) {
    const bdc_real squared = gap * gap;
    return squared < cap ? squared : cap;
}

/* The squared distance between two points of the cube, in the kernel's lengths or not. */
static bdc_real bdci_separation(const bdci_kernel *k, const bdc_real *a, const bdc_real *b, int in_lengths) {
    bdc_real sum = 0;
    for (const bdci_metric *metric = k->metric, *end = metric + k->dim; metric < end; metric++)
        sum += bdci_axis_distance(*a++ - *b++, metric->cap) * (in_lengths ? metric->weight : 1);
    return sum;
}

/* The kernel between `rows` points and the eight in `lanes`, a panel of dim rows. `parts` may be NULL. */
BDCI_OWN_FRAME static void bdci_kernel_panel(const bdci_kernel *k, const bdc_real *points, int rows,
                                             const bdc_real *lanes, bdc_real *out, const bdci_kernel_terms *parts) {
    if (k->alpha == 0 || k->alpha == 1) BDCI_TRY_WIDE(bdci_wide_kernel(k, points, rows, lanes, out, parts));
    const bdci_metric *end = k->metric + k->dim;
    const bdc_real sharpness = k->sharpness;
    for (size_t at = 0; at < bdci_row(rows); points += k->dim) {
        for (int l = 0; l < BDCI_LANES; l++, at++) {
            bdc_real r2 = 0, alone = 0, along = BDCI_HALF;
            const bdc_real *x = lanes + l, *point = points;
            for (const bdci_metric *metric = k->metric; metric < end; metric++, point++, x += BDCI_LANES) {
                const bdc_real t = bdci_axis_distance(*x - *point, metric->cap) * metric->weight;
                r2 += t;
                alone += 1 / (1 + sharpness * t);
                along += *x * (metric->tilt * *point);
            }
            const bdc_real additive = k->additive * alone, quadratic = k->quadratic * bdci_square(along);
            out[at] = bdci_radial(k, r2, parts ? parts->slope + at : NULL) + (additive + quadratic);
            if (parts) {
                parts->additive[at] = additive;
                parts->quadratic[at] = quadratic;
            }
        }
    }
}

static bdc_real bdci_kernel_variance(const bdci_kernel *k, const bdc_real *point) {
    bdc_real along = BDCI_HALF;
    for (int j = 0; j < k->dim; j++) along += point[j] * (k->metric[j].tilt * point[j]);
    return 1 + (k->additive * (bdc_real)k->dim + k->quadratic * along * along);
}

/* The derivative of a square of the kernel by ln(length) of one axis, given parts.slope.
 * The additive term's share of it is also added to `alone`. */
BDCI_OWN_FRAME static void bdci_length_slopes(const bdci_kernel *k, int axis, const bdc_real *points, int rows,
                                              const bdc_real *lanes, const bdc_real *slope, bdc_real *out,
                                              bdc_real *alone) {
    const bdci_metric metric = k->metric[axis];
    const bdc_real sharpness = k->sharpness, twice = 2 * k->additive * sharpness;
    for (int i = 0; i < rows; i++) {
        bdc_real point = points[i * k->dim + axis], whole[BDCI_LANES], share[BDCI_LANES];
        for (int l = 0; l < BDCI_LANES; l++) {
            const bdc_real gap = lanes[axis * BDCI_LANES + l] - point,
                           t = bdci_axis_distance(gap, metric.cap) * metric.weight;
            const bdc_real part = twice * t / bdci_square(1 + sharpness * t);
            whole[l] = slope[i * BDCI_LANES + l] * t + part;
            share[l] = alone[i * BDCI_LANES + l] + part;
        }
        memcpy(out + bdci_row(i), whole, sizeof whole);
        memcpy(alone + bdci_row(i), share, sizeof share);
    }
}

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
            if (gap < closest) {
                closest = gap;
                origin = value;
            }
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

/* ---- Many sets of outcomes against one set of answers, for the choosing loop ---- */

typedef struct {
    bdci_cloud answers;
    int count, corrected;
    bdc_real exponent;
    bdc_real *kept;            /* the answers' distances, as a triangle; NULL to work them out anew */
    bdc_real *a, *b;           /* one row of distances each */
    bdc_real *a_sums, *b_sums; /* row sums */
    bdc_real squares;          /* the sum of the answers' squared distances, over j < i */
    bdc_real variance;         /* their centred inner product with themselves */
} bdci_comparison;

static bdc_real bdci_centred(const bdci_comparison *c, bdc_real products, const bdc_real *a, const bdc_real *b) {
    bdc_real rows = 0, a_total = 0, b_total = 0, n = (bdc_real)c->count;
    for (int i = 0; i < c->count; i++) {
        rows += a[i] * b[i];
        a_total += a[i];
        b_total += b[i];
    }
    bdc_real p = c->corrected ? n - 2 : n, q = c->corrected ? (n - 1) * (n - 2) : n * n;
    bdc_real centred = 2 * products - 2 * rows / p + a_total * b_total / q;
    return bdci_abs(centred) > 64 * BDCI_EPSILON * products ? centred : 0;
}

/* Where the distances from answer i to those before it are, once bdci_distance_row has put them there. */
static bdc_real *bdci_answer_distances(const bdci_comparison *c, int i) {
    const int block = i / BDCI_LANES;
    return c->kept ? c->kept + bdci_block_at(block) + bdci_at(i % BDCI_LANES, (block + 1) * BDCI_LANES) : c->a;
}

/* Takes in answer i. Each is taken in turn, since one can be a whole mesh. */
static void bdci_take_answer(bdci_comparison *c, int i) {
    bdc_real totals[3], *a = bdci_answer_distances(c, i);
    if (i == 0) {
        bdci_normalise(c->answers, (size_t)c->count);
        bdci_zero(c->a_sums, (size_t)bdci_padded(c->count));
        c->squares = 0;
    }
    bdci_distance_row(c->answers, (size_t)i, 0, i, c->exponent, a);
    bdci_tally(a, a, bdci_blocks(i), c->a_sums, totals);
    c->a_sums[i] += totals[0];
    c->squares += totals[1];
    if (i + 1 == c->count) c->variance = bdci_centred(c, c->squares, c->a_sums, c->a_sums);
}

/* The squared distance correlation of the answers with a cloud of outcomes, which it rescales. */
static bdc_real bdci_compare(const bdci_comparison *c, bdci_cloud cloud) {
    bdc_real totals[3], squares = 0, products = 0;

    bdci_normalise(cloud, (size_t)c->count);
    bdci_zero(c->b_sums, (size_t)bdci_padded(c->count));
    for (int i = 1; i < c->count; i++) {
        if (!c->kept) bdci_distance_row(c->answers, (size_t)i, 0, i, c->exponent, c->a);
        bdci_distance_row(cloud, (size_t)i, 0, i, c->exponent, c->b);
        bdci_tally(bdci_answer_distances(c, i), c->b, bdci_blocks(i), c->b_sums, totals);
        c->b_sums[i] += totals[0];
        squares += totals[1];
        products += totals[2];
    }
    bdc_real variance = bdci_centred(c, squares, c->b_sums, c->b_sums);
    if (!(variance > 0 && c->variance > 0)) return 0;
    return bdci_clamp(bdci_centred(c, products, c->a_sums, c->b_sums) / bdci_sqrt(variance * c->variance), 0, 1);
}

/* ---- The user's own data: any number of rows, summed in the wider type ---- */

#define BDCI_CHUNK 512 /* distances summed in bdc_real before they join a total */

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
    bdci_arena arena = bdci_open_arena(NULL, BDCI_ALIGNMENT);
    bdci_table table;
    if (!pairs || pairs->count == 0 || pairs->x_dim < 0 || pairs->y_dim < 0) return 0;
    if (!bdci_exponent_valid(pairs->exponent)) return 0;
    bdci_lay_out_table(&table, pairs, &arena);
    return bdci_arena_size(&arena);
}

static void bdci_add_row_sums(bdci_table *t, bdci_total a, bdci_total b) {
    t->rows[0] += a * a;
    t->rows[1] += b * b;
    t->rows[2] += a * b;
    t->totals[0] += a;
    t->totals[1] += b;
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
            for (size_t j = 0; j < i; j++) {
                t->sums[s][j] += (bdci_total)t->recent[s][j];
                t->recent[s][j] = 0;
            }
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
        passed += share;
        keys += share * record.key;
        others += share * record.other;
        both += share * product;
        left += from_left;
        right += 1 - from_left;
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
        t->records = t->spare;
        t->spare = from;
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
        t->products[0] += r.key * r.key;
        t->products[1] += r.other * r.other;
        t->products[2] -= r.key * r.other;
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
    bdci_arena arena = bdci_open_arena(memory, BDCI_ALIGNMENT);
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
                a[j] = b[j];
                b[j] = kept;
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

#define BDCI_CATEGORY_GAP BDCI_HALF /* Two categories are this far apart. */
#define BDCI_FAR BDCI_R(100)        /* Readings outside the box are held within this, so that nothing overflows. */

typedef struct {
    bdc_real low, high;
} bdci_window;

typedef struct bdci_space {
    bdc_axis *axes;      /* as the model sees them: a category's step is 1, and a fixed axis spans what was told */
    bdci_window *bounds; /* the user's, as bdc_narrow has left them */
    bdci_window *window; /* those, narrowed by max_move */
    int dim, moving;     /* moving counts the axes that are not fixed */
    bdc_constraint *constraints;
    int constraint_count;
    bdc_real *scratch; /* two points, for keeping those */
    void (*keep_rules)(const struct bdci_space *space, bdc_real *x, bdci_random *random); /* NULL without any */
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

static void bdci_locate(const bdci_space *space, const bdc_real *x, bdc_real *cube) {
    for (int j = 0; j < space->dim; j++) cube[j] = bdci_to_cube(space->axes + j, x[j]);
}

/* The most that an axis adds to a squared distance. */
static bdc_real bdci_axis_cap(const bdc_axis *axis) {
    return bdci_ordered(axis) ? BDCI_HUGE : BDCI_CATEGORY_GAP * BDCI_CATEGORY_GAP;
}

/* The squared distance in the cube between two points in the user's units. */
static bdc_real bdci_apart(const bdci_space *space, const bdc_real *a, const bdc_real *b) {
    bdc_real sum = 0;
    for (const bdc_axis *axis = space->axes; axis < space->axes + space->dim; axis++, a++, b++)
        sum += bdci_axis_distance(bdci_to_cube(axis, *a) - bdci_to_cube(axis, *b), bdci_axis_cap(axis));
    return sum;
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

/* Coordinates round a point of the cube, turned and stretched: z = matrix (u - origin), and the rows are orthogonal. */
typedef struct {
    bdc_real *matrix, *origin, *scratch;
    bdc_real radius; /* of the trust region: the ball within which a local model proposes points */
} bdci_frame;

static void bdci_to_frame(const bdci_frame *frame, int dim, bdc_real *point) {
    for (int j = 0; j < dim; j++) frame->scratch[j] = point[j] - frame->origin[j];
    for (int i = 0; i < dim; i++) point[i] = bdci_dot(frame->matrix + bdci_at(i, dim), frame->scratch, dim);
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
        const bdci_window bounds = space->window[j] = space->bounds[j];
        if (!last || axis->max_move == 0) continue;
        bdc_real from = bdci_clamp(last[j], bounds.low, bounds.high);
        bdc_real rounding = axis->step > 0 ? 0 : BDCI_EPSILON * (bdci_abs(from) + axis->max_move);
        bdc_real move = bdci_max(axis->max_move - rounding, 0);
        space->window[j].low = bdci_max(from - move, bounds.low);
        space->window[j].high = bdci_min(from + move, bounds.high);
    }
}

/* How many moves of max_move it takes from one point to another: at least 1. */
static bdc_real bdci_moves_between(const bdci_space *space, const bdc_real *a, const bdc_real *b) {
    bdc_real moves = 1;
    for (int j = 0; j < space->dim; j++)
        if (space->axes[j].max_move > 0) moves = bdci_max(moves, bdci_abs(a[j] - b[j]) / space->axes[j].max_move);
    return moves;
}

/* The number of points in the windows, or 0 unless they are few enough to list. */
static int32_t bdci_grid_size(const bdci_space *space) {
    bdc_real size = 1;
    for (int j = 0; j < space->dim; j++) {
        const bdc_axis *axis = space->axes + j;
        bdci_window window = space->window[j];
        if (window.low == window.high) continue;
        if (axis->step == 0 || size > BDC_MAX_CANDIDATES) return 0;
        size *= bdci_max(bdci_step_beside(axis, window.high, 1) - bdci_step_beside(axis, window.low, -1) + 1, 1);
    }
    return size > BDC_MAX_CANDIDATES ? 0 : (int32_t)size;
}

static void bdci_grid_point(const bdci_space *space, int32_t number, bdc_real *x) {
    for (int j = 0; j < space->dim; j++) {
        const bdc_axis *axis = space->axes + j;
        x[j] = space->window[j].low;
        if (axis->step == 0) continue;
        bdc_real first = bdci_step_beside(axis, x[j], -1);
        int32_t count = (int32_t)bdci_max(bdci_step_beside(axis, space->window[j].high, 1) - first + 1, 1);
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

/* The nearest point to x within the bounds. `out` may be x. */
static void bdci_hold(const bdci_space *space, const bdc_real *x, bdc_real *out) {
    for (int j = 0; j < space->dim; j++) out[j] = bdci_clamp(x[j], space->bounds[j].low, space->bounds[j].high);
}

static int bdci_on_axes(const bdci_space *space, const bdc_real *x) {
    for (int j = 0; j < space->dim; j++) {
        const bdc_axis *axis = space->axes + j;
        if (x[j] < axis->lower || x[j] > axis->upper) return 0;
        if (axis->scale == BDC_SCALE_CATEGORY && x[j] != bdci_nearest(x[j])) return 0;
    }
    return 1;
}

static int bdci_in_bounds(const bdci_space *space, const bdc_real *x) {
    for (int j = 0; j < space->dim; j++)
        if (!bdci_same_value(space->axes + j, x[j], bdci_clamp(x[j], space->bounds[j].low, space->bounds[j].high)))
            return 0;
    return bdci_on_axes(space, x);
}

/* Whether a row of `candidates` is in the windows and on the steps. */
static int bdci_reachable(const bdci_space *space, const bdc_real *x) {
    for (int j = 0; j < space->dim; j++)
        if (!bdci_same_value(space->axes + j, x[j], bdci_snap(space->axes + j, space->window[j], x[j]))) return 0;
    return bdci_in_bounds(space, x);
}

/* ==== [constraints] ===========================================================================
 * Linear rules on the settings: whether a point keeps them, and moving one that does not. */

#define BDCI_PROJECTION_SWEEPS 32 /* A projection gives up after this many sweeps, and one more for each axis. */
#define BDCI_STALLED BDCI_R(0.9)  /* It also gives up if eight sweeps leave this share of the violation. */
/* A told x may miss a rule by this share of its range, as a weighing does. */
#define BDCI_TOLD_TOLERANCE BDCI_R(1e-3)

/* What must be added to a rule's sum to keep it, or 0 if that is no more than rounding, which it also gives. */
static bdc_real bdci_shortfall(const bdci_space *space, const bdc_constraint *rule, const bdc_real *x,
                               bdc_real *rounding) {
    bdc_real sum = 0, size = 0;
    for (int j = 0; j < space->dim; j++) { /* a value is counted from its lower bound, and rounded as that is */
        sum += rule->weights[j] * x[j];
        size += bdci_abs(rule->weights[j]) * bdci_max(bdci_abs(x[j]), -space->axes[j].lower);
    }
    const bdc_real shortfall = bdci_clamp(sum, rule->lower, rule->upper) - sum;
    *rounding = 4 * BDCI_EPSILON * size;
    return bdci_abs(shortfall) <= *rounding ? 0 : shortfall;
}

/* The sum of the rules' shortfalls, each as a share of its size. One within `tolerance` of its range does not count. */
static bdc_real bdci_violation(const bdci_space *space, const bdc_real *x, bdc_real tolerance) {
    bdc_real sum = 0, rounding;
    for (int k = 0; k < BDCI_OPTIONAL(space->constraint_count); k++) {
        const bdc_real shortfall = bdci_abs(bdci_shortfall(space, space->constraints + k, x, &rounding));
        bdc_real slack = 0;
        for (int j = 0; tolerance > 0 && j < space->dim; j++)
            slack +=
                tolerance * bdci_abs(space->constraints[k].weights[j]) * (space->axes[j].upper - space->axes[j].lower);
        if (!(shortfall <= slack)) sum += shortfall / (shortfall + rounding / BDCI_EPSILON);
    }
    return sum;
}

/* Whether x keeps the constraints, to that tolerance, and `allowed` admits it. */
static int bdci_admits(const bdci_space *space, const bdc_real *x, bdc_real tolerance) {
    return bdci_violation(space, x, tolerance) == 0 && (!space->allowed || space->allowed(x, space->user));
}

/* A suggestion keeps them exactly. */
static int bdci_allowed(const bdci_space *space, const bdc_real *x) { return bdci_admits(space, x, 0); }

/* How fast axis j moves to add to a sum in which it has this weight: 0 if it is at that end of its window. */
static bdc_real bdci_mobility(const bdci_space *space, int j, bdc_real x, bdc_real weight, int steps_too) {
    const bdci_window window = space->window[j];
    if (weight > 0 ? x >= window.high : x <= window.low) return 0;
    return steps_too || space->axes[j].step == 0 ? weight * bdci_square(window.high - window.low) : 0;
}

/* How far to move a rule's sum: to its bound, or a little inside that of an inequality. */
static bdc_real bdci_aim(const bdc_constraint *rule, bdc_real shortfall, bdc_real rounding) {
    const bdc_real inside = bdci_min(rounding / 2, rule->upper / 2 - rule->lower / 2);
    return shortfall > 0 ? shortfall + inside : shortfall < 0 ? shortfall - inside : 0;
}

/* The weight of axis j in a rule, for a move that leaves alone the axes at the ends of their windows. */
static bdc_real bdci_free_weight(const bdci_space *space, const bdc_constraint *rule, const bdc_real *x, int j,
                                 int steps_too) {
    const bdci_window window = space->window[j];
    const int is_free = x[j] > window.low && x[j] < window.high && (steps_too || space->axes[j].step == 0);
    return is_free ? rule->weights[j] * (window.high - window.low) : 0;
}

/* Takes half the sum of the squared distances from x to the equalities and the broken rules. Adds its steepest descent
 * to `descent`, unless that is NULL, and gives its curvature along `direction`. */
static bdc_real bdci_distance_to_rules(const bdci_space *space, const bdc_real *x, int steps_too,
                                       const bdc_real *direction, bdc_real *descent) {
    bdc_real curvature = 0, rounding;
    for (const bdc_constraint *rule = space->constraints; rule < space->constraints + space->constraint_count; rule++) {
        const bdc_real shortfall = bdci_shortfall(space, rule, x, &rounding);
        bdc_real squares = BDCI_TINY, along = 0;
        if (shortfall == 0 && rule->lower < rule->upper) continue;
        for (int j = 0; j < space->dim; j++) {
            const bdc_real weight = bdci_free_weight(space, rule, x, j, steps_too);
            squares += weight * weight;
            along += weight * direction[j];
        }
        curvature += along * along / squares;
        for (int j = 0; descent && j < space->dim; j++)
            descent[j] +=
                bdci_aim(rule, shortfall, rounding) * bdci_free_weight(space, rule, x, j, steps_too) / squares;
    }
    return curvature;
}

/* Moves x along `direction` by this stride, or until an axis meets the end of its window. Returns whether one did. */
static int bdci_advance(const bdci_space *space, bdc_real *x, const bdc_real *direction, bdc_real stride) {
    int first = -1;
    for (int j = 0; j < space->dim; j++) {
        const bdci_window window = space->window[j];
        const bdc_real speed = direction[j] * (window.high - window.low),
                       room = (speed > 0 ? window.high : window.low) - x[j];
        if (bdci_abs(stride * speed) <= bdci_abs(room)) continue;
        stride = room / speed;
        first = j;
    }
    for (int j = 0; j < space->dim; j++) {
        const bdci_window window = space->window[j];
        x[j] = bdci_clamp(x[j] + stride * direction[j] * (window.high - window.low), window.low, window.high);
        if (j == first) x[j] = direction[j] > 0 ? window.high : window.low;
    }
    return first >= 0;
}

/* Projects x onto all those rules at once, by conjugate gradients, which start again whenever an axis meets the end of
 * its window. One at a time, rules that meet at a sharp angle would take thousands of sweeps. */
BDCI_OWN_FRAME static void bdci_project_jointly(const bdci_space *space, bdc_real *x, int steps_too) {
    const int most = 2 * bdci_fewer(space->constraint_count, space->dim);
    bdc_real *descent = space->scratch, *direction = descent + space->dim, before = 0;
    bdci_zero(direction, (size_t)space->dim);
    for (int steps = 0; steps < most; steps++) {
        bdci_zero(descent, (size_t)space->dim);
        bdci_distance_to_rules(space, x, steps_too, direction, descent);
        const bdc_real squares = bdci_dot(descent, descent, space->dim);
        for (int j = 0; j < space->dim; j++)
            direction[j] = descent[j] + (steps > 0 ? squares / before * direction[j] : 0);
        before = squares;
        const bdc_real stride =
            bdci_dot(descent, direction, space->dim) / bdci_distance_to_rules(space, x, steps_too, direction, NULL);
        if (!bdci_finite(stride) || !(stride > 0)) return;
        if (bdci_advance(space, x, direction, stride)) steps = -1;
    }
}

/* Projects x onto one rule, within the windows. Returns whether it was broken, and an axis could move. */
static int bdci_project_onto_rule(const bdci_space *space, const bdc_constraint *rule, bdc_real *x, int steps_too) {
    bdc_real rounding, rate = 0;
    const bdc_real shortfall = bdci_shortfall(space, rule, x, &rounding), side = shortfall > 0 ? 1 : -1;
    for (int j = 0; shortfall != 0 && j < space->dim; j++)
        rate += side * rule->weights[j] * bdci_mobility(space, j, x[j], side * rule->weights[j], steps_too);
    if (!(rate > 0)) return 0;
    const bdc_real time = side * bdci_aim(rule, shortfall, rounding) / rate;
    for (int j = 0; j < space->dim; j++)
        x[j] = bdci_clamp(x[j] + time * bdci_mobility(space, j, x[j], side * rule->weights[j], steps_too),
                          space->window[j].low, space->window[j].high);
    return 1;
}

/* Projects x onto each broken rule in turn, and then onto all of those together. */
static void bdci_project_onto_rules(const bdci_space *space, bdc_real *x, int steps_too) {
    bdc_real before = bdci_violation(space, x, 0);
    for (int sweep = 0, count = 1; count > 0 && sweep < BDCI_PROJECTION_SWEEPS + space->dim; sweep++) {
        count = 0;
        for (int k = 0; k < space->constraint_count; k++)
            count += bdci_project_onto_rule(space, space->constraints + k, x, steps_too);
        if (count > 1 && sweep % 2) bdci_project_jointly(space, x, steps_too);
        if (sweep % BDCI_LANES < BDCI_LANES - 1) continue;
        const bdc_real violation = bdci_violation(space, x, 0);
        if (violation > BDCI_STALLED * before) return; /* the windows may hold no point that keeps them all */
        before = violation;
    }
}

/* Makes the one change of one axis, by whole steps, that most lessens the violation. Returns whether there is one. */
static int bdci_mend_on_steps(const bdci_space *space, bdc_real *x, int first_axis) {
    bdc_real least = bdci_violation(space, x, 0), value = 0, rounding;
    int best = -1;
    for (int k = 0; k < space->constraint_count && least > 0; k++) {
        const bdc_real shortfall = bdci_shortfall(space, space->constraints + k, x, &rounding);
        for (int turn = 0; shortfall != 0 && turn < space->dim; turn++) {
            const int j = (first_axis + turn) % space->dim;
            const bdc_real weight = space->constraints[k].weights[j], held = x[j], step = space->axes[j].step;
            if (weight == 0 || step == 0) continue;
            const bdc_real move = bdci_max(bdci_abs(shortfall / weight), step);
            x[j] = bdci_snap(space->axes + j, space->window[j], held + (shortfall / weight > 0 ? move : -move));
            x[j] = bdci_clamp(x[j], space->bounds[j].low, space->bounds[j].high);
            const bdc_real violation = bdci_violation(space, x, 0);
            if (violation < least) {
                least = violation;
                best = j;
                value = x[j];
            }
            x[j] = held;
        }
    }
    if (best >= 0) x[best] = value;
    return best >= 0;
}

/* Moves x, which is in the windows, to a point nearby that is on the steps and, if it can, keeps the rules. */
static void bdci_keep_rules(const bdci_space *space, bdc_real *x, bdci_random *random) {
    bdci_project_onto_rules(space, x, 1);
    for (int j = 0; j < space->dim; j++) x[j] = bdci_snap(space->axes + j, space->window[j], x[j]);
    bdci_hold(space, x, x);
    for (int round = 0; round < space->dim + BDCI_LANES; round++) {
        bdci_project_onto_rules(space, x, 0);
        if (!bdci_mend_on_steps(space, x, (int)bdci_below(random, space->dim))) return;
    }
}

/* ==== [probes] ================================================================================
 * What each shape reads: as nodes and weights, which is its definition. */

static const bdc_probe bdci_point_probe = {BDC_PROBE_POINT, 0, 0, 0, 0};

static int bdci_is_point(const bdc_probe *probe) {
    return probe->shape == BDC_PROBE_POINT || (probe->shape != BDC_PROBE_SLOPE && !(probe->size > 0));
}

/* These two are for probes that a study has accepted. */
static int bdci_is_slope(const bdc_probe *probe) { return BDCI_OPTIONAL(probe->shape == BDC_PROBE_SLOPE); }
static int bdci_is_wide(const bdc_probe *probe) { return BDCI_OPTIONAL(!bdci_is_point(probe)); }

static int bdci_lists_probes(const bdc_config *config) { return BDCI_OPTIONAL(config->probe_count > 0); }
static int bdci_probe_choices(const bdc_config *config) { return bdci_lists_probes(config) ? config->probe_count : 1; }

static const bdc_probe *bdci_listed(const bdc_config *config, int32_t k) {
    return bdci_lists_probes(config) ? config->probes + k : &bdci_point_probe;
}

static bdc_real bdci_cost(const bdc_config *config, int32_t k) {
    return bdci_listed(config, k)->cost > 0 ? bdci_listed(config, k)->cost : 1;
}

/* Whether two probes read the same thing, whatever their price and noise. */
static int bdci_same_shape(const bdc_probe *a, const bdc_probe *b) {
    if (!bdci_is_wide(a) || !bdci_is_wide(b)) return bdci_is_wide(a) == bdci_is_wide(b);
    int turns = a->shape == BDC_PROBE_SLOPE || a->shape == BDC_PROBE_LINE;
    return a->shape == b->shape && a->size == b->size && (!turns || a->angle == b->angle);
}

BDCI_ONE_COPY static int bdci_amount_valid(bdc_real amount) { return bdci_finite(amount) && amount >= 0; }

/* The checks of a config or a probe give NULL or a sentence. A copy of them that is not asked for words has no use
 * for the sentences, so only a program that calls bdc_check links those. */
#define BDCI_FAULT(sentence) (in_words ? (sentence) : "")

static const char *bdci_check_probe(const bdc_probe *probe, int dim, int in_words) {
    int planar = probe->shape == BDC_PROBE_DISK || probe->shape == BDC_PROBE_LINE;
    if ((unsigned)probe->shape > BDC_PROBE_LINE) return BDCI_FAULT("probes: a shape is unknown");
    if (planar && dim != 2) return BDCI_FAULT("probes: a shape of disk or line needs dim to be 2");
    if (!bdci_amount_valid(probe->size)) return BDCI_FAULT("probes: a size is negative or not finite");
    if (!bdci_finite(probe->angle)) return BDCI_FAULT("probes: an angle is not finite");
    if (!bdci_amount_valid(probe->cost)) return BDCI_FAULT("probes: a cost is negative or not finite");
    if (!bdci_amount_valid(probe->noise)) return BDCI_FAULT("probes: a noise is negative or not finite");
    return NULL;
}

BDCI_FLATTEN BDCI_OWN_FRAME static int bdci_probe_valid(const bdc_probe *probe, int dim) {
    return !bdci_check_probe(probe, dim, 0);
}

/* A slope times this run is in y's units, like any other reading. */
static bdc_real bdci_run(const bdci_space *space, const bdc_probe *probe) {
    if (!bdci_is_slope(probe)) return 1;
    return bdci_max(probe->size, bdci_half_range(space->axes) / 10);
}

#define BDCI_GAUSSIAN_REACH BDCI_R(6.5) /* Past this many deviations, a Gaussian holds under 1e-10. */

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

/* Bojanov and Petrova (1998): the mean over the unit disk, as a weighted sum of the means along `order`
 * parallel chords, is exact to degree 2 order - 1. They stand at the zeros of Chebyshev's U. */
static bdci_node bdci_chord(int order, int i, bdc_real *half_length) {
    bdc_real turns = (bdc_real)(i + 1) / (bdc_real)(2 * order + 2);
    *half_length = bdci_sin(turns);
    bdci_node node = {-bdci_cos(turns), 2 * bdci_square(*half_length) / (bdc_real)(order + 1)};
    return node;
}

#ifndef BDC_ONLY_SEARCH
/* Gauss-Legendre for the mean over [-1, 1], by Newton's method on the Legendre polynomial. */
static bdci_node bdci_legendre_node(int order, int i) {
    bdc_real n = (bdc_real)order, slope = 1;
    bdci_node node = {-bdci_cos(((bdc_real)i + BDCI_R(0.75)) / (2 * n + 1)), 0};
    for (int round = 0; round < 5; round++) {
        bdc_real before = 0, value = 1, x = node.at;
        slope = 0;
        for (int degree = 1; degree <= order; degree++) {
            bdc_real k = (bdc_real)degree, next = ((2 * k - 1) * x * value - (k - 1) * before) / k;
            slope = k * value + x * slope;
            before = value;
            value = next;
        }
        node.at -= value / slope;
    }
    node.weight = 1 / ((1 - node.at) * (1 + node.at) * slope * slope);
    return node;
}

/* The mean under a unit Gaussian, by evenly spaced nodes. On smooth functions these converge nearly as
 * fast as Gauss-Hermite's, and unlike those they also resolve a function much finer than the Gaussian. */
static void bdci_gaussian_rule(int order, bdc_real *nodes, int stride, bdc_real *weights) {
    bdc_real n = (bdc_real)order, gap = bdci_min(bdci_sqrt(2 * BDCI_PI / n), 2 * BDCI_GAUSSIAN_REACH / n);
    bdc_real mass = 0, variance = 0;
    for (int i = 0; i < order; i++) {
        bdc_real at = nodes[bdci_at(i, stride)] = ((bdc_real)i - (n - 1) / 2) * gap;
        weights[i] = bdci_exp(-at * at / 2);
        mass += weights[i];
        variance += weights[i] * at * at;
    }
    for (int i = 0; i < order; i++) { /* exact for a straight line at any order */
        weights[i] /= mass;
        nodes[bdci_at(i, stride)] /= bdci_sqrt(variance / mass);
    }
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
    if (!probe || dim < 1 || dim > BDC_MAX_AXES || order < 1 || order > 10000 || !bdci_probe_valid(probe, dim))
        return 0;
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
        row[1] *= at;
        row[0] = chord.at;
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
    if (used.shape == BDC_PROBE_SLOPE) bdci_gaussian_rule(order, nodes, dim, weights);
    for (int i = 0; wide && used.shape != BDC_PROBE_SLOPE && i < order; i++) {
        bdci_node node = bdci_legendre_node(order, i);
        nodes[bdci_at(i, dim)] = node.at;
        weights[i] = node.weight;
    }
    for (size_t i = count; i-- > 0;) {
        bdc_real *row = nodes + i * (size_t)dim;
        weights[i] = wide ? bdci_product_node(&used, dim, order, i, nodes, weights) : 1;
        for (int j = 0; j < dim; j++)
            row[j] = bdci_fold(config->axes + j, config->edge, wide ? x[j] + used.size * row[j] : x[j]);
    }
    return BDC_OK;
}
#endif

/* ==== [basis] =================================================================================
 * A Hilbert-space basis (Solin and Sarkka, 2020): the fast route to the covariances of wide probes.
 * The function is a sum of independent terms, each a product of one cosine from each axis, and a
 * reading's features are what it reads of each term. They never change: the kernel's lengths only move
 * variance between the terms, by its spectral density. The cosines reflect at the bounds, or for other
 * edges, at a margin far enough outside to leave the kernel stationary. A search by points skips all this. */

typedef struct bdci_basis {
    int dim, degree;    /* a term's frequencies, one for each axis, sum to at most `degree` */
    int count, highest; /* terms, the last `highest` of them of high degree */
    int clamped;
    bdc_real margin;    /* in the cube's units */
    uint16_t *picks;    /* count rows of dim offsets into `tables` */
    bdc_real *tables;   /* for each axis, a number for each frequency */
    bdc_real *sines;    /* the same for two axes, in quadrature */
    bdc_real *spectrum; /* each term's prior variance */
    bdc_real truncated; /* the variance beyond the last frequency */
    const struct bdci_covariance *covariance;
    const bdc_probe *listed;
    int listed_count, transfers_ready;
    bdc_real *transfers; /* two rows of `count` for each listed probe, and for one more */
} bdci_basis;

/* Sets the highest degree that gives at most `most` terms: there are (degree + dim choose dim). */
static void bdci_count_terms(bdci_basis *b, int dim, int most) {
    b->dim = dim;
    b->degree = 1;
    b->count = dim + 1;
    for (;;) {
        const int32_t next = (int32_t)b->count * (b->degree + 1 + dim) / (b->degree + 1);
        if (next > most) return;
        b->count = (int)next;
        b->degree++;
    }
}

/* Lists the terms like an odometer, the highest from the end backwards. */
static void bdci_list_terms(bdci_basis *b) {
    bdc_real *digits = b->tables;
    bdci_zero(digits, (size_t)b->dim);
    b->highest = 0;
    for (int k = 0, total = 0; k < b->count; k++) {
        int row = 4 * total >= 3 * b->degree ? b->count - ++b->highest : k - b->highest, j = 0;
        for (int i = 0; i < b->dim; i++)
            b->picks[bdci_at(row, b->dim) + (size_t)i] = (uint16_t)(i * (b->degree + 1) + (int)digits[i]);
        for (; total == b->degree; j++) {
            total -= (int)digits[j];
            digits[j] = 0;
        }
        if (j < b->dim) {
            digits[j]++;
            total++;
        }
    }
}

#define BDCI_LINE_TERMS 128  /* On one axis, this many terms for each width of the box are as fine as the mesh. */
#define BDCI_MAP_TERMS 1024  /* On two axes these reach the 43rd frequency, which suits maps. */
#define BDCI_FINE_TERMS 2048 /* A narrow peak needs the 62nd. */
#define BDCI_LEAST_MARGIN BDCI_R(0.25) /* A margin of this much of the box hides the reflection. */

/* The margin holds most of the widest probe. */
static bdci_basis *bdci_carve_basis(bdci_arena *arena, bdci_sizes *sizes, const bdc_config *config) {
    bdci_basis *b = BDCI_NEW(arena, bdci_basis, 1);
    b->margin = 0;
    b->clamped = config->edge == BDC_EDGE_CLAMP;
    for (int j = 0; config->edge != BDC_EDGE_REFLECT && j < config->dim; j++) {
        bdc_real reach = config->lengths ? 2 * config->lengths[j] : 0;
        for (int k = 0; !b->clamped && k < config->probe_count; k++)
            reach = bdci_max(reach, bdci_reach(config->probes + k));
        b->margin =
            bdci_clamp(reach / 2 / bdci_half_range(config->axes + j), bdci_max(b->margin, BDCI_LEAST_MARGIN), 1);
    }
    const int fine = config->goal <= BDC_MAXIMIZE || config->dim > 2;
    const int most = config->dim == 1 ? (int)(BDCI_LINE_TERMS * (1 + 2 * b->margin))
                     : fine           ? BDCI_FINE_TERMS
                                      : BDCI_MAP_TERMS;
    int wide = 0; /* if none is listed, the basis is only kept in case one is told, and so shrinks twice as fast */
    for (int k = 0; k < config->probe_count; k++) wide |= bdci_is_wide(config->probes + k);
    bdci_count_terms(b, config->dim,
                     config->frequencies > 0 ? config->frequencies
                                             : bdci_shrunk(most, sizes->shrink * (2 - wide), BDCI_LANES));
    sizes->terms = b->count;
    b->picks = (uint16_t *)bdci_carve(arena, (size_t)b->count, (size_t)b->dim, sizeof(uint16_t));
    b->tables = bdci_carve_reals(arena, b->dim, b->degree + 1);
    b->sines = bdci_carve_reals(arena, 2, b->degree + 1);
    b->spectrum = BDCI_CARVE(arena, bdc_real, b->count);
    b->transfers = bdci_carve_reals(arena, b->dim == 2 ? 2 * (config->probe_count + 1) : 0, b->count);
    if (arena->base) bdci_list_terms(b);
    return b;
}

static bdc_real *bdci_table_of(const bdci_basis *b, int axis) { return b->tables + bdci_at(axis, b->degree + 1); }

/* Adds to each term `weight` times the product of its entries in `tables`. */
static void bdci_add_products(const bdci_basis *b, bdc_real weight, bdc_real *out) {
    const uint16_t *pick = b->picks;
    for (int k = 0; k < b->count; k++) {
        bdc_real product = weight * b->tables[*pick++];
        for (int j = 1; j < b->dim; j++) product *= b->tables[*pick++];
        out[k] += product;
    }
}

/* out[k] = e^(-rate k^2), by products alone. */
static void bdci_fill_gaussian(bdc_real rate, int degree, bdc_real *out) {
    bdc_real value = 1, ratio = bdci_exp(-rate), shrink = ratio * ratio;
    for (int k = 0; k <= degree; k++) {
        out[k] = value;
        if (value * ratio < BDCI_EPSILON * BDCI_R(1e-3)) value = ratio = 0; /* before it is subnormal, and slow */
        value *= ratio;
        ratio *= shrink;
    }
}

/* The sum of e^(-rate k^2) over all whole k, by Jacobi's identity where that is shorter. */
static bdc_real bdci_theta_series(bdc_real rate) {
    bdc_real q = bdci_exp(rate > BDCI_PI ? -rate : -BDCI_PI * BDCI_PI / rate);
    return (1 + 2 * q + 2 * bdci_square(q * q)) * (rate > BDCI_PI ? 1 : bdci_sqrt(BDCI_PI / rate));
}

/* Gives each term the kernel's spectrum at its frequency, scaled to a variance of 1 at the centre, where
 * only even frequencies count. Returns the variance that is left over. The weight of one axis, unless that
 * is -1, is taken times `stretch`. */
static bdc_real bdci_fill_spectrum(const bdci_basis *b, const bdci_kernel *kernel, int axis, bdc_real stretch,
                                   bdc_real *spectrum) {
    const bdci_mixture mixture = bdci_mixture_of(kernel);
    bdc_real truncated = 0, fundamental = BDCI_PI / (1 + 2 * b->margin), tau;
    bdci_zero(spectrum, (size_t)b->count);
    for (int node = 0; node < BDCI_MIXTURE_NODES; node++) {
        bdc_real share = ((bdc_real)node + BDCI_HALF) / BDCI_MIXTURE_NODES, all = 1;
        bdc_real weight = bdci_mixture_at(&mixture, share, &tau) / BDCI_MIXTURE_NODES, each = weight;
        for (int j = 0; j < b->dim; j++) {
            bdc_real rate =
                bdci_square(fundamental) / (2 * tau * (kernel->metric[j].weight * (j == axis ? stretch : 1)));
            bdc_real even = bdci_theta_series(4 * rate);
            each /= even;
            all *= (bdci_theta_series(rate) + 1) / (2 * even);
            bdci_fill_gaussian(rate, b->degree, bdci_table_of(b, j));
        }
        truncated += weight * all;
        if (each > BDCI_EPSILON * BDCI_R(1e-3)) bdci_add_products(b, each, spectrum);
    }
    for (int k = 0; k < b->count; k++) truncated -= spectrum[k];
    return bdci_max(truncated, 0);
}

/* Positions along an axis are in turns of the first frequency. */
static bdc_real bdci_turns_at(const bdci_basis *b, bdc_real u) {
    return (u + BDCI_HALF + b->margin) / (2 + 4 * b->margin);
}

static bdc_real bdci_turns_per_unit(const bdci_basis *b, const bdc_axis *axis) {
    return bdci_ordered(axis) ? 1 / (2 * bdci_half_range(axis) * (2 + 4 * b->margin)) : 0;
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
    r->sine = r->sine * r->step_cosine + r->cosine * r->step_sine;
    r->cosine = cosine;
}

/* Adds `weight` times each cosine's mean over an interval: its value at the centre, times a sinc. */
static void bdci_add_interval(const bdci_basis *b, bdc_real centre, bdc_real half, bdc_real weight, bdc_real *table) {
    bdci_rotor place = bdci_rotor_of(centre), width = bdci_rotor_of(half);
    table[0] += weight;
    for (int k = 1; k <= b->degree; k++) {
        bdci_rotate(&place);
        bdci_rotate(&width);
        table[k] += weight * place.cosine * (half > BDCI_TINY ? width.sine / (2 * BDCI_PI * half * (bdc_real)k) : 1);
    }
}

/* What an interval reads of each cosine. What lies past a clamped edge reads the edge. */
static void bdci_read_interval(const bdci_basis *b, bdc_real centre, bdc_real half, bdc_real *table) {
    bdc_real first = bdci_turns_at(b, -BDCI_HALF), last = bdci_turns_at(b, BDCI_HALF);
    bdci_zero(table, (size_t)b->degree + 1);
    if (!b->clamped || (centre - half >= first && centre + half <= last)) {
        bdci_add_interval(b, centre, half, 1, table);
        return;
    }
    bdc_real low = bdci_clamp(centre - half, first, last), high = bdci_clamp(centre + half, first, last);
    bdc_real inside = high > low ? (high - low) / (2 * half) : 0;
    bdc_real before = high > low ? bdci_max(first - (centre - half), 0) / (2 * half) : low == first ? 1 : 0;
    bdci_add_interval(b, (low + high) / 2, (high - low) / 2, inside, table);
    bdci_add_interval(b, first, 0, before, table);
    bdci_add_interval(b, last, 0, 1 - inside - before, table);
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
    node.at = low + width * (piece + (i % 8 < 4 ? 1 + node.at : 1 - node.at) / 2);
    node.weight *= width;
    return node;
}

static bdc_real bdci_normal_density(bdc_real z) { return bdci_exp(-z * z / 2) * BDCI_R(0.39894228040143268); }

/* For the frequencies from `first` on, which turn many times within a deviation, the integral of a Gaussian
 * times a cosine depends only on its ends. This adds one end: six terms of integration by parts. */
static void bdci_add_gaussian_end(const bdci_basis *b, bdc_real centre, bdc_real deviation, int slope, bdc_real end,
                                  bdc_real sign, int first, bdc_real *table) {
    bdc_real z = (end - centre) / deviation, hermite[7], *h = hermite + slope;
    hermite[0] = sign * bdci_normal_density(z) / (slope ? deviation : 1);
    hermite[1] = z * hermite[0];
    for (int n = 2; n < 7; n++) hermite[n] = z * hermite[n - 1] - (bdc_real)(n - 1) * hermite[n - 2];
    bdci_rotor place = bdci_rotor_of(end);
    place.cosine = bdci_cos(end * (bdc_real)first);
    place.sine = bdci_sin(end * (bdc_real)first);
    for (int k = first; k <= b->degree; k++, bdci_rotate(&place)) {
        bdc_real t = 1 / (2 * BDCI_PI * (bdc_real)k * deviation), tt = t * t;
        table[k] +=
            place.sine * t * (h[0] - tt * (h[2] - tt * h[4])) - place.cosine * tt * (h[1] - tt * (h[3] - tt * h[5]));
    }
}

/* Adds what a Gaussian, or its derivative, reads of each clamped cosine between low and high, if those are within the
 * bounds. Returns its integral there. */
static bdc_real bdci_add_gaussian(const bdci_basis *b, bdc_real centre, bdc_real deviation, int slope, bdc_real low,
                                  bdc_real high, bdc_real *table) {
    bdc_real first = bdci_turns_at(b, -BDCI_HALF), last = bdci_turns_at(b, BDCI_HALF), integral = 0;
    int inside = low >= first && high <= last;
    low = bdci_max(low, centre - BDCI_GAUSSIAN_REACH * deviation);
    high = bdci_min(high, centre + BDCI_GAUSSIAN_REACH * deviation);
    if (high <= low) return 0;
    const int slow = inside ? (int)bdci_min(BDCI_R(1.5) / deviation, (bdc_real)b->degree) : 0; /* by quadrature */
    const int pieces = 1 + (int)((high - low) * (1 / (2 * deviation) + (bdc_real)slow / 2));
    for (int piece = 0; piece < pieces; piece++) {
        bdc_real now[8], before[8], twice[8]; /* cos(k t) = 2 cos(t) cos((k - 1) t) - cos((k - 2) t) */
        for (int l = 0; l < 8; l++) {
            bdci_node node = bdci_piecewise_node(low, high, pieces, 8 * piece + l);
            bdc_real z = (node.at - centre) / deviation;
            now[l] = node.weight * bdci_normal_density(z) / deviation * (slope ? z / deviation : 1);
            twice[l] = 2 * bdci_cos(node.at);
            before[l] = now[l] * twice[l] / 2;
            integral += now[l];
        }
        for (int k = 0; inside && k <= slow; k++) {
            table[k] += ((now[0] + now[4]) + (now[2] + now[6])) + ((now[1] + now[5]) + (now[3] + now[7]));
            for (int l = 0; l < 8; l++) {
                bdc_real next = twice[l] * now[l] - before[l];
                before[l] = now[l];
                now[l] = next;
            }
        }
    }
    for (int side = 0; inside && side < 2; side++)
        bdci_add_gaussian_end(b, centre, deviation, slope, side ? high : low, side ? 1 : -1, slow + 1, table);
    return integral;
}

/* What a Gaussian, or its derivative, reads of each cosine. */
static void bdci_read_gaussian(const bdci_basis *b, bdc_real centre, bdc_real deviation, int slope, bdc_real *table) {
    bdc_real first = bdci_turns_at(b, -BDCI_HALF), last = bdci_turns_at(b, BDCI_HALF),
             reach = BDCI_GAUSSIAN_REACH * deviation;
    int crosses = b->clamped && (centre - reach < first || centre + reach > last);
    if (crosses && deviation > 1024 * BDCI_EPSILON) {
        bdci_zero(table, (size_t)b->degree + 1);
        bdci_add_interval(b, first, 0, bdci_add_gaussian(b, centre, deviation, slope, -BDCI_HUGE, first, table), table);
        bdci_add_gaussian(b, centre, deviation, slope, first, last, table);
        bdci_add_interval(b, last, 0, bdci_add_gaussian(b, centre, deviation, slope, last, BDCI_HUGE, table), table);
        if (slope) table[0] = 0;
        return;
    }
    bdc_real held = crosses ? bdci_clamp(centre, first, last) : centre;
    bdci_rotor place = bdci_rotor_of(held);
    bdci_fill_gaussian(2 * bdci_square(BDCI_PI * deviation), b->degree, table);
    for (int k = 0; k <= b->degree; k++, bdci_rotate(&place))
        table[k] *= !slope ? place.cosine : held == centre ? -2 * BDCI_PI * (bdc_real)k * place.sine : 0;
}

/* Adds a product of the tables, with each cosine scaled to a mean square of 1. */
static void bdci_add_term(const bdci_basis *b, bdc_real weight, bdc_real *out) {
    for (int j = 0; j < b->dim; j++)
        for (int k = 1; k <= b->degree; k++) bdci_table_of(b, j)[k] *= BDCI_R(1.41421356237309504880);
    bdci_add_products(b, weight, out);
}

/* A probe's extent along an axis, in turns. It stops at a size that reads only the mean. */
static bdc_real bdci_extent(const bdci_basis *b, const bdc_axis *axis, const bdc_probe *probe) {
    return bdci_is_wide(probe) ? bdci_min(probe->size * bdci_turns_per_unit(b, axis), BDCI_FAR) : 0;
}

/* Enough chords to follow a cosine through this many turns of the radius. */
static int bdci_chords_for(bdc_real turns) { return 8 + (int)bdci_min(4 * turns, 1000); }

/* A disk or a line multiplies a plane wave by 2 J1(t) / t, or by a sinc. A product of two cosines is two
 * waves, so it reads even * cos cos - odd * sin sin of its centre. These are the rows `even` and `odd`. */
static void bdci_fill_transfer(const bdci_basis *b, const bdc_axis *axes, const bdc_probe *probe, bdc_real *even) {
    bdc_real *odd = even + b->count, across = bdci_extent(b, axes, probe), up = bdci_extent(b, axes + 1, probe);
    int chords = bdci_chords_for((bdc_real)b->degree * bdci_max(across, up)) / 2 * 2;
    bdci_zero(even, bdci_at(2, b->count));
    if (probe->shape == BDC_PROBE_LINE) {
        across *= bdci_direction(probe, 0) / 2;
        up *= bdci_direction(probe, 1) / 2;
    }
    for (int k = 0; k < b->count; k++) {
        bdc_real p = across * b->picks[2 * k], q = up * (bdc_real)((int)b->picks[2 * k + 1] - b->degree - 1), sinc[2];
        if (probe->shape == BDC_PROBE_DISK) {
            odd[k] = bdci_sqrt(p * p + q * q);
            continue;
        }
        for (int side = 0; side < 2; side++) {
            bdc_real turns = side ? p - q : p + q;
            sinc[side] = bdci_abs(turns) > BDCI_EPSILON ? bdci_sin(turns) / (2 * BDCI_PI * turns) : 1;
        }
        even[k] = (sinc[0] + sinc[1]) / 2;
        odd[k] = (sinc[0] - sinc[1]) / 2;
    }
    if (probe->shape == BDC_PROBE_LINE) return;
    for (int i = 0; i < chords / 2; i++) { /* a wave is constant along chords, so their rule gives J1 */
        bdc_real half_length;
        bdci_node chord = bdci_chord(chords, i, &half_length);
        for (int k = 0; k < b->count; k++) even[k] += 2 * chord.weight * bdci_cos(chord.at * odd[k]);
    }
    bdci_zero(odd, (size_t)b->count);
}

static const bdc_real *bdci_transfer(bdci_basis *b, const bdc_axis *axes, const bdc_probe *probe) {
    int slot = 0;
    while (slot < b->listed_count && !bdci_same_shape(b->listed + slot, probe)) slot++;
    for (; b->transfers_ready <= slot && b->transfers_ready < b->listed_count; b->transfers_ready++) {
        const bdc_probe *next = b->listed + b->transfers_ready;
        if (next->shape == BDC_PROBE_DISK || next->shape == BDC_PROBE_LINE)
            bdci_fill_transfer(b, axes, next, b->transfers + bdci_at(2 * b->transfers_ready, b->count));
    }
    bdc_real *rows = b->transfers + bdci_at(2 * slot, b->count);
    if (slot == b->listed_count) bdci_fill_transfer(b, axes, probe, rows);
    return rows;
}

/* A disk or a line: in closed form, or where it crosses a clamped edge, by quadrature. */
BDCI_OWN_FRAME static void bdci_read_planar(bdci_basis *b, const bdc_axis *axes, const bdc_real *u,
                                            const bdc_probe *probe, bdc_real *out) {
    const int disk = probe->shape == BDC_PROBE_DISK, width = b->degree + 1;
    bdc_real centre[2], half[2];
    int crosses = 0;
    for (int j = 0; j < 2; j++) {
        centre[j] = bdci_turns_at(b, u[j]);
        half[j] = bdci_extent(b, axes + j, probe) * (disk ? 1 : bdci_direction(probe, j) / 2);
        crosses |=
            b->clamped && bdci_abs(centre[j] - bdci_turns_at(b, 0)) + bdci_abs(half[j]) > 1 / (4 + 8 * b->margin);
        bdci_rotor place = bdci_rotor_of(centre[j]);
        for (int k = 0; k < width; k++, bdci_rotate(&place)) {
            bdc_real scale = k ? BDCI_R(1.41421356237309504880) : 1;
            b->tables[j * width + k] = scale * place.cosine;
            b->sines[j * width + k] = scale * place.sine;
        }
    }
    if (!crosses) {
        const bdc_real *even = bdci_transfer(b, axes, probe), *odd = even + b->count;
        for (int k = 0; k < b->count; k++) {
            const uint16_t p = b->picks[2 * k], q = b->picks[2 * k + 1];
            out[k] = even[k] * b->tables[p] * b->tables[q] - odd[k] * b->sines[p] * b->sines[q];
        }
        return;
    }
    int order = bdci_padded(bdci_chords_for((bdc_real)b->degree * bdci_max(bdci_abs(half[0]), bdci_abs(half[1]))));
    for (int i = 0; i < order; i++) {
        bdc_real length = 0;
        bdci_node node = disk ? bdci_chord(order, i, &length) : bdci_piecewise_node(-1, 1, order / 8, i);
        bdci_read_interval(b, centre[0] + node.at * half[0], 0, b->tables);
        bdci_read_interval(b, centre[1] + (disk ? 0 : node.at * half[1]), length * half[1], b->tables + width);
        bdci_add_term(b, disk ? node.weight : node.weight / 2, out);
    }
}

/* A reading's features, and after them its leak: how much it reads of the variance that is `truncated`,
 * judged by what it reads of the highest terms. The first feature is what it reads of a constant. Past the
 * margin of an open edge the cosines would only echo, so a leak of -1 says that they miss it all. */
static void bdci_features(bdci_basis *b, const bdci_space *space, const bdc_real *u, const bdc_probe *probe,
                          bdc_real *out) {
    const int slope = probe->shape == BDC_PROBE_SLOPE;
    bdc_real leak = 0;
    bdci_zero(out, (size_t)b->count);
    if (bdci_is_wide(probe) && !slope && probe->shape != BDC_PROBE_BOX) {
        bdci_read_planar(b, space->axes, u, probe, out);
    } else {
        for (int along = 0; along < (slope ? bdci_fewer(b->dim, 2) : 1); along++) {
            bdc_real rise = bdci_run(space, probe) * bdci_turns_per_unit(b, space->axes + along);
            for (int j = 0; j < b->dim; j++) {
                bdc_real centre = bdci_turns_at(b, u[j]), extent = bdci_extent(b, space->axes + j, probe);
                if (slope)
                    bdci_read_gaussian(b, centre, extent, j == along, bdci_table_of(b, j));
                else
                    bdci_read_interval(b, centre, extent / 2, bdci_table_of(b, j));
            }
            bdci_add_term(b, slope ? bdci_min(rise, BDCI_FAR) * bdci_direction(probe, along) : 1, out);
        }
    }
    for (int k = b->count - b->highest; k < b->count; k++) leak += out[k] * out[k];
    out[b->count] = leak / (bdc_real)b->highest;
    out[0] = slope ? 0 : 1;
    for (int j = 0; j < b->dim && b->margin > 0 && !b->clamped; j++) {
        if (!bdci_ordered(space->axes + j) || bdci_abs(u[j]) <= BDCI_HALF + b->margin) continue;
        bdci_zero(out + 1, (size_t)b->count - 1);
        out[b->count] = -1;
    }
}

/* ==== [readings] ==============================================================================
 * What the user has told. With the config and the seed, this is the whole state of a study. */

typedef struct {
    bdc_real *x, *y, *noise; /* in the user's units; y has a row of results, NaN where one is missing */
    bdc_probe *probes;       /* NULL where the config lists none */
    unsigned char *state;
    uint64_t changes, forgotten;
    int count;
    int16_t checked;             /* among the first this many, */
    unsigned char has_fluke;     /* whether one x has both failed and succeeded; and */
    bdc_real *repeat_difference; /* for each result, the most that two readings at one x differ, over 4 */
} bdci_readings;

/* All that the user has said. */
typedef struct {
    bdci_space space;
    bdci_readings readings;
    bdc_config config; /* its arrays are the study's own copies, but for `candidates` */
} bdci_problem;

static int bdci_is_search(const bdc_config *config) { return !BDCI_OPTIONAL((unsigned)config->goal > BDC_MAXIMIZE); }
static int bdci_is_pass_fail(const bdc_config *config) { return config->noise == BDC_NOISE_PASS_FAIL; }
static int bdci_has_formula(const bdc_config *config) { return BDCI_OPTIONAL(config->formula != NULL); }
static int bdci_follows_paper(const bdc_config *config) { return config->procedure == BDC_PROCEDURE_PAPER; }

static int bdci_results_in(const bdc_config *config) { return bdci_more(BDCI_OPTIONAL(config->result_count), 1); }
static int bdci_is_limit(const bdc_result *result) { return BDCI_OPTIONAL(result->role >= BDC_ROLE_AT_MOST); }

/* Whether more is wanted than the optimum of one result. */
static int bdci_has_front(const bdc_config *config) {
    return BDCI_OPTIONAL(config->result_count > 0) &&
           (config->result_count > 1 || config->results->role > BDC_ROLE_MAXIMIZE);
}

static bdc_real *bdci_y_of(const bdci_problem *p, int i) {
    return p->readings.y + bdci_at(i, bdci_results_in(&p->config));
}

static int bdci_passes_or_fails(const bdc_config *config, int result) {
    return BDCI_OPTIONAL(config->result_count > 0 ? config->results[result].role == BDC_ROLE_MUST_PASS
                                                  : bdci_is_pass_fail(config));
}

/* Whether y is a value of this result. An infinity is one only for a limit on a number. */
static int bdci_is_value(const bdc_config *config, int result, bdc_real y) {
    const int limit = BDCI_OPTIONAL(config->result_count > 0) && bdci_is_limit(config->results + result);
    return limit && !bdci_passes_or_fails(config, result) ? bdci_is_bound(y) : bdci_finite(y);
}

/* Whether reading i gave a value for this result. */
static int bdci_measured(const bdci_problem *p, int i, int result) {
    return p->readings.state[i] == BDC_READING_DONE &&
           (bdci_results_in(&p->config) == 1 || bdci_is_bound(bdci_y_of(p, i)[result]));
}

/* That value, with the largest real for an infinity. */
static bdc_real bdci_finite_y(const bdci_problem *p, int i, int result) {
    const bdc_real y = bdci_y_of(p, i)[result];
    if (!BDCI_OPTIONAL(p->config.result_count > 0) || bdci_finite(y)) return y;
    return bdci_from_bits(bdci_to_bits(y) - 1);
}

/* Whether reading i is over, and gave every result. */
static int bdci_is_whole(const bdci_problem *p, int i) {
    int whole = 1;
    for (int k = 0; k < bdci_results_in(&p->config); k++) whole &= bdci_measured(p, i, k);
    return whole;
}

static int bdci_count_measured(const bdci_problem *p, int result, int end) {
    int count = 0;
    for (int i = 0; i < end; i++) count += bdci_measured(p, i, result);
    return count;
}

static const bdc_real *bdci_x_of(const bdci_problem *p, int i) { return p->readings.x + bdci_at(i, p->space.dim); }
static uint32_t bdci_readings_ever(const bdci_readings *r) { return (uint32_t)r->forgotten + (uint32_t)r->count; }

static const bdc_real *bdci_last_x(const bdci_problem *p) {
    return p->readings.count > 0 ? bdci_x_of(p, p->readings.count - 1) : NULL;
}

static const bdc_probe *bdci_probe_of(const bdci_readings *r, int i) {
    return r->probes ? r->probes + i : &bdci_point_probe;
}

/* How many of the readings before `end` are in this state. */
static int bdci_count_in(const bdci_readings *r, bdc_state state, int end) {
    int count = 0;
    for (int i = 0; i < end; i++) count += r->state[i] == state;
    return count;
}

/* Whether reading i was taken at x with this probe, or with any if it is NULL. */
static int bdci_taken_at(const bdci_problem *p, int i, const bdc_real *x, const bdc_probe *probe) {
    return bdci_same_point(&p->space, bdci_x_of(p, i), x) &&
           (!probe || bdci_same_shape(bdci_probe_of(&p->readings, i), probe));
}

static int bdci_find_pending(const bdci_problem *p, const bdc_real *x, const bdc_probe *probe) {
    for (int i = 0; i < p->readings.count; i++)
        if (p->readings.state[i] == BDC_READING_PENDING && bdci_taken_at(p, i, x, probe)) return i;
    return -1;
}

/* A quarter of the difference between two readings of a result; 0 if one is missing, or it is only a rounding. */
static bdc_real bdci_difference(const bdci_problem *p, int a, int b, int result) {
    if (!bdci_measured(p, a, result) || !bdci_measured(p, b, result)) return 0;
    const bdc_real y = bdci_finite_y(p, a, result), difference = bdci_abs(y / 4 - bdci_finite_y(p, b, result) / 4);
    return difference > BDCI_EPSILON * bdci_abs(y) ? difference : 0;
}

static int bdci_all_alike(const bdci_problem *p) {
    for (int k = 0; k < bdci_results_in(&p->config); k++) {
        for (int i = 0, last = 0; i < p->readings.count; i++) {
            if (bdci_difference(p, i, last, k) > 0) return 0;
            if (bdci_measured(p, i, k)) last = i;
        }
    }
    return 1;
}

/* Compares each new reading with the earlier ones of the same thing. */
static int bdci_check_repeats(bdci_problem *p, bdci_job *job) {
    bdci_readings *r = &p->readings;
    BDCI_RESUME;
    if (r->checked == 0) bdci_zero(r->repeat_difference, (size_t)bdci_results_in(&p->config));
    if (r->checked == 0) r->has_fluke = 0;
    while (r->checked < r->count) {
        for (int i = r->checked++, other = 0; other < i; other++) {
            if (!bdci_taken_at(p, other, bdci_x_of(p, i), bdci_probe_of(r, i))) continue;
            if (r->state[i] + r->state[other] == BDC_READING_DONE + BDC_READING_FAILED) r->has_fluke = 1;
            for (int k = 0; k < bdci_results_in(&p->config); k++)
                r->repeat_difference[k] = bdci_max(r->repeat_difference[k], bdci_difference(p, i, other, k));
        }
        BDCI_PAUSE;
    }
    BDCI_END;
}

#define BDCI_ROUNDING_SHARE BDCI_R(1e-5) /* A sum in float, or a printed number, may be off by this share. */

/* Whether one x has given two values of a result, which differ by more than a rounding of most steps from one reading
 * to the next. The repeats have been checked. */
static int bdci_is_contradicted(const bdci_problem *p, int result) {
    const bdc_real repeat = p->readings.repeat_difference[result];
    int far_greater = 0;
    for (int i = 1; repeat > 0 && i < p->readings.count; i++)
        far_greater += bdci_difference(p, i, i - 1, result) * BDCI_ROUNDING_SHARE > repeat;
    return repeat > 0 && 2 * far_greater < p->readings.count;
}

/* The state of a reading that is over, whose first `given` results are y; or -1 if one cannot be such a result. */
static int bdci_state_of(const bdc_config *config, const bdc_real *y, int given) {
    int state = BDC_READING_FAILED;
    for (int k = 0; k < given; k++) {
        if (!bdci_is_value(config, k, y[k])) continue;
        if (bdci_passes_or_fails(config, k) && y[k] != 0 && y[k] != 1) return -1;
        state = BDC_READING_DONE;
    }
    return state;
}

static void bdci_append(bdci_problem *p, const bdc_real *x, const bdc_probe *probe, const bdc_real *y, int given,
                        int state) {
    bdci_readings *r = &p->readings;
    const int i = r->count++;
    bdci_copy(r->x + bdci_at(i, p->space.dim), x, p->space.dim);
    for (int k = 0; k < bdci_results_in(&p->config); k++)
        bdci_y_of(p, i)[k] = state != BDC_READING_DONE                         ? 0
                             : k < given && bdci_is_value(&p->config, k, y[k]) ? y[k]
                                                                               : bdci_nan();
    r->noise[i] = probe->noise;
    r->state[i] = (unsigned char)state;
    if (r->probes) r->probes[i] = *probe;
}

/* Closes the gap that item i leaves in an array, which then has `count` items. */
static void bdci_close_gap(void *items, size_t size, int i, int count) {
    unsigned char *gap = (unsigned char *)items + (size_t)i * size;
    memmove(gap, gap + size, (size_t)(count - i) * size);
}

static void bdci_delete(bdci_problem *p, int i) {
    bdci_readings *r = &p->readings;
    int repeats = r->has_fluke;
    for (int k = 0; i < r->checked && k < bdci_results_in(&p->config); k++) repeats |= r->repeat_difference[k] > 0;
    if (i < r->checked) r->checked = (int16_t)(repeats && r->state[i] != BDC_READING_PENDING ? 0 : r->checked - 1);
    r->count--;
    bdci_close_gap(r->x, (size_t)p->space.dim * sizeof *r->x, i, r->count);
    bdci_close_gap(r->y, (size_t)bdci_results_in(&p->config) * sizeof *r->y, i, r->count);
    bdci_close_gap(r->noise, sizeof *r->noise, i, r->count);
    bdci_close_gap(r->state, 1, i, r->count);
    if (r->probes) bdci_close_gap(r->probes, sizeof *r->probes, i, r->count);
}

/* An axis that is fixed now may have had other values, and the model must know how far those are apart. So
 * it sees that axis span all that was told. Returns whether any span has changed. */
static int bdci_span_fixed_axes(bdci_problem *p) {
    int changed = 0;
    p->space.moving = 0;
    for (int j = 0; j < p->space.dim; j++) {
        bdc_axis *axis = p->space.axes + j;
        bdci_window span = bdci_whole_axis(p->config.axes + j);
        const int fixed = span.low == span.high && axis->scale != BDC_SCALE_CATEGORY;
        for (int i = 0; fixed && i < p->readings.count; i++) {
            span.low = bdci_min(span.low, bdci_x_of(p, i)[j]);
            span.high = bdci_max(span.high, bdci_x_of(p, i)[j]);
        }
        changed |= span.low != axis->lower || span.high != axis->upper;
        axis->lower = span.low;
        axis->upper = span.high;
        p->space.moving += span.low < span.high;
    }
    return changed;
}

/* ==== [covariance] ============================================================================
 * Prior covariances, eight sites at a time. They come directly from the kernel, or from a basis. Each of
 * those is a row of functions, so their callers need not know which it is. */

/* Readings, taken or proposed, as a kernel knows them. */
typedef struct {
    bdc_real *cube;     /* rows of dim values */
    bdc_real *features; /* with a basis, a row of bdci_features for each */
} bdci_sites;

/* Scratch for any number of Gaussian processes. Nothing in it lasts from one piece of work to the next. */
typedef struct {
    bdci_watch watch;
    bdc_real *panel;  /* as long as the longest factor */
    bdc_real *point;  /* dim values */
    bdci_sites batch; /* room for eight sites */
    /* The eight sites that bdci_load_lanes was last given: */
    bdc_real *lanes;                  /* their coordinates, as a panel */
    bdc_real *weighted;               /* their features times the spectrum, as a panel */
    bdc_real mean_weight[BDCI_LANES]; /* what each reads of a constant: 1, or for a slope 0 */
    bdc_real variance[BDCI_LANES];    /* each one's prior variance */
    bdc_real nugget[BDCI_LANES];      /* and the variance that the basis misses */
} bdci_workspace;

struct bdci_gp;
struct bdci_fit;

/* One way to work out covariances. The rows are at the end of [fit]. A NULL has nothing to do. */
typedef struct bdci_covariance {
    void (*set)(const bdci_kernel *k); /* takes in new lengths */
    void (*place)(const bdci_kernel *k, const bdci_space *space, bdci_sites sites, int i, const bdc_probe *probe);
    void (*load)(const bdci_kernel *k, bdci_workspace *work, bdci_sites sites, int first, int end);
    void (*covary)(const bdci_kernel *k, const bdci_workspace *work, bdci_sites sites, int count, bdc_real *out);
    void (*sum_mean)(const struct bdci_gp *gp);                   /* readies `mean`, after conditioning */
    bdc_real (*mean)(const struct bdci_gp *gp, bdci_sites sites); /* the posterior's, of the first site alone */
    void (*differentiate)(const struct bdci_fit *f);              /* takes in one block column of each dK */
} bdci_covariance;

static bdci_sites bdci_carve_sites(bdci_arena *arena, const bdci_sizes *sizes, int count) {
    bdci_sites sites = {bdci_carve_reals(arena, count, sizes->dim), NULL};
    sites.features = bdci_carve_reals(arena, sizes->terms > 0 ? count : 0, sizes->terms + 1);
    return sites;
}

static void bdci_carve_workspace(bdci_workspace *work, bdci_arena *arena, const bdci_sizes *sizes) {
    work->panel = bdci_carve_reals(arena, sizes->rows, BDCI_LANES);
    work->lanes = bdci_carve_reals(arena, sizes->dim, BDCI_LANES);
    work->point = BDCI_CARVE(arena, bdc_real, sizes->dim);
    work->batch = bdci_carve_sites(arena, sizes, BDCI_LANES);
    work->weighted = bdci_carve_reals(arena, sizes->terms, BDCI_LANES);
}

static const bdci_basis *bdci_basis_of(const bdci_kernel *k) { return BDCI_OPTIONAL(k->basis); }
static bdc_real *bdci_cube_of(const bdci_kernel *k, bdci_sites sites, int i) { return sites.cube + bdci_at(i, k->dim); }

static bdc_real *bdci_features_of(const bdci_kernel *k, bdci_sites sites, int i) {
    return sites.features + bdci_at(i, k->basis->count + 1);
}

static bdci_matrix bdci_feature_rows(const bdci_kernel *k, bdci_sites sites, int first, int count) {
    return bdci_rows_of(bdci_features_of(k, sites, first), count, k->basis->count, k->basis->count + 1);
}

static bdc_real bdci_mean_weight(const bdci_kernel *k, bdci_sites sites, int i) {
    return bdci_basis_of(k) ? bdci_features_of(k, sites, i)[0] : 1;
}

/* The prior variance of a site that the basis misses. It is modelled as noise. */
static bdc_real bdci_nugget(const bdci_kernel *k, bdci_sites sites, int i) {
    if (!bdci_basis_of(k)) return 0;
    bdc_real leak = bdci_features_of(k, sites, i)[k->basis->count];
    return leak < 0 ? 1 : leak * k->basis->truncated;
}

/* Loads the next eight of the sites from `first` to `end`. The last fills any lanes that are left. */
static void bdci_load_lanes(const bdci_kernel *k, bdci_workspace *work, bdci_sites sites, int first, int end) {
    for (int l = 0; l < BDCI_LANES; l++) {
        const int i = bdci_fewer(first + l, end - 1);
        const bdc_real *cube = bdci_cube_of(k, sites, i);
        for (int j = 0; j < k->dim; j++) work->lanes[j * BDCI_LANES + l] = cube[j];
        work->mean_weight[l] = bdci_mean_weight(k, sites, i);
        work->variance[l] = bdci_kernel_variance(k, cube);
        work->nugget[l] = bdci_nugget(k, sites, i);
    }
    if (k->covariance->load) k->covariance->load(k, work, sites, first, end);
}

/* The prior covariances of the first `count` sites with the lanes, as a panel padded with zeros. */
static void bdci_covariances(const bdci_kernel *k, const bdci_workspace *work, bdci_sites sites, int count,
                             bdc_real *out) {
    bdci_zero(out + bdci_row(count), bdci_row(bdci_padded(count) - count));
    k->covariance->covary(k, work, sites, count, out);
}

static void bdci_covary_direct(const bdci_kernel *k, const bdci_workspace *work, bdci_sites sites, int count,
                               bdc_real *out) {
    bdci_kernel_panel(k, sites.cube, count, work->lanes, out, NULL);
}

static void bdci_set_basis(const bdci_kernel *k) {
    k->basis->truncated = bdci_fill_spectrum(k->basis, k, -1, 1, k->basis->spectrum);
}

static void bdci_place_basis(const bdci_kernel *k, const bdci_space *space, bdci_sites sites, int i,
                             const bdc_probe *probe) {
    bdci_features(k->basis, space, bdci_cube_of(k, sites, i), probe, bdci_features_of(k, sites, i));
}

/* Puts up to eight sites' features, times `spectrum`, in work->weighted, and sums their variances. */
static void bdci_weigh_features(const bdci_kernel *k, bdci_workspace *work, bdci_sites sites, int first, int count,
                                const bdc_real *spectrum) {
    const bdc_real *features[BDCI_LANES];
    bdc_real variance[BDCI_LANES] = {0}, *row = work->weighted;
    for (int l = 0; l < BDCI_LANES; l++) features[l] = bdci_features_of(k, sites, first + bdci_fewer(l, count - 1));
    for (int term = 0; term < k->basis->count; term++, row += BDCI_LANES)
        BDCI_EACH_LANE variance[l] += (row[l] = features[l][term] * spectrum[term]) * features[l][term];
    bdci_copy(work->variance, variance, BDCI_LANES);
}

static void bdci_load_basis(const bdci_kernel *k, bdci_workspace *work, bdci_sites sites, int first, int end) {
    bdci_weigh_features(k, work, sites, first, end - first, k->basis->spectrum);
}

static void bdci_covary_basis(const bdci_kernel *k, const bdci_workspace *work, bdci_sites sites, int count,
                              bdc_real *out) {
    bdci_zero(out, bdci_row(count));
    bdci_multiply(out, 1, bdci_feature_rows(k, sites, 0, count), work->weighted);
}

/* ==== [gaussian process] ======================================================================
 * Regression with a constant prior mean (Rasmussen and Williams, 2006, chapter 2): data, a kernel and
 * hyperparameters in; a posterior out. It knows nothing of studies. K is the covariance of the rows in
 * units of the signal's variance, and L its Cholesky factor. To use one:
 *     bdci_gp_set; bdci_gp_factor; fill bdci_gp_targets; bdci_gp_condition; and then bdci_gp_predict. */

/* The hyperparameters, theta, are logarithms: of a length scale for each axis, and then of these. The noise,
 * additive and quadratic terms are variances, as shares of the signal's. */
enum { BDCI_NOISE, BDCI_SIGNAL, BDCI_ADDITIVE, BDCI_SHARPNESS, BDCI_QUADRATIC, BDCI_EXTRA_PARAMETERS };
#define BDCI_ABSENT (-BDCI_EXP_LIMIT) /* This logarithm leaves a term out. */
/* The logarithm of a length in the cube is within this, so that nothing overflows. */
#define BDCI_LOG_LENGTH_LIMIT BDCI_PRECISION(14, 28)

#define BDCI_OUTLIER_ROWS 10            /* Fewer rows cannot outvote one of their own. */
#define BDCI_OUTLIER_ODDS 10            /* The prior log odds against an outlier are low enough to catch one early. */
#define BDCI_OUTLIER_REST BDCI_R(0.3)   /* Without an outlier, at most this share of the misfit is left. */
#define BDCI_OUTLIER_PINNING 30         /* The other rows narrow its variance this much: a lone find is no outlier. */
#define BDCI_OUTLIER_ERROR BDCI_R(0.02) /* A smaller error, in targets, is a kink at the optimum. */

typedef struct {
    bdci_sites sites;
    bdc_real *noise; /* each row's known deviation, or 0 for the learned one */
    bdc_real unit;   /* of the targets, in the units of `noise` and of the signal */
    int count;
    int observed; /* the first rows have targets. The rest take away variance, and leave the mean as it is */
} bdci_data;

typedef struct bdci_gp {
    bdci_workspace *work;
    bdci_data data;
    bdci_kernel kernel;
    bdc_real noise;             /* the learned variance of the noise, as a share of the signal's */
    bdc_real signal;            /* the prior deviation, in the units of data.noise */
    unsigned char known_signal; /* if 0, conditioning finds the targets' prior variance in closed form */
    unsigned char zero_mean;
    unsigned char robust; /* conditioning may set one outlier aside */

    int factored; /* the rows of L that are up to date */
    bdc_real *factor;
    bdc_real *white, *weights; /* L^-1 and K^-1 times the targets less their mean */
    bdc_real *mean_terms;      /* with a basis, the posterior mean's coefficient of each term */
    bdc_real mean, variance;   /* of the prior, in targets */
    bdc_real mean_deviation;   /* the standard error of `mean` */
    bdc_real log_likelihood;   /* without constants, and with log_jacobian */
    bdc_real log_jacobian;     /* of the targets that were chosen */
    int outlier;               /* a row whose target was replaced by what the others say, or -1, */
    bdc_real outlier_error;    /* and how far above that it was */
} bdci_gp;

/* Its arrays but for the factor, for up to `capacity` rows. */
static void bdci_carve_gp(bdci_gp *gp, bdci_arena *arena, const bdci_sizes *sizes, int capacity) {
    gp->kernel.dim = sizes->dim;
    gp->kernel.metric = BDCI_CARVE(arena, bdci_metric, sizes->dim);
    gp->data.sites = bdci_carve_sites(arena, sizes, capacity);
    gp->data.noise = BDCI_CARVE(arena, bdc_real, capacity);
    gp->white = BDCI_CARVE(arena, bdc_real, capacity);
    gp->weights = BDCI_CARVE(arena, bdc_real, bdci_padded(capacity));
    gp->mean_terms = BDCI_CARVE(arena, bdc_real, sizes->terms);
}

static int bdci_parameter_count(const bdci_gp *gp) { return gp->kernel.dim + BDCI_EXTRA_PARAMETERS; }

/* A deviation in targets, as one in the data's units that is neither 0 nor infinite. */
BDCI_ONE_COPY static bdc_real bdci_in_data_units(const bdci_gp *gp, bdc_real deviation) {
    return bdci_max(gp->data.unit * bdci_min(deviation, BDCI_HUGE / 4 / gp->data.unit), BDCI_TINY);
}

/* Sets the kernel and the noise from theta, and the signal's deviation in the data's units. */
static void bdci_gp_set(bdci_gp *gp, const bdc_real *theta, bdc_real signal) {
    bdci_kernel *k = &gp->kernel;
    const bdc_real *extra = theta + k->dim;
    for (int j = 0; j < k->dim; j++)
        k->metric[j].weight = bdci_exp(-2 * bdci_clamp(theta[j], -BDCI_LOG_LENGTH_LIMIT, BDCI_LOG_LENGTH_LIMIT));
    k->additive = bdci_exp(extra[BDCI_ADDITIVE]) / (bdc_real)k->dim;
    k->sharpness = bdci_exp(extra[BDCI_SHARPNESS]);
    k->quadratic = bdci_exp(extra[BDCI_QUADRATIC]);
    if (k->covariance->set) k->covariance->set(k);
    gp->noise = bdci_exp(extra[BDCI_NOISE]);
    gp->signal = signal;
    gp->factored = 0;
}

/* The variance of a noise of this known deviation, or of the learned one for 0, as a share of the signal's. */
BDCI_ONE_COPY static bdc_real bdci_gp_noise(const bdci_gp *gp, bdc_real known) {
    return known > 0 ? bdci_square(bdci_min(known / gp->signal, BDCI_R(1e6))) : gp->noise;
}

/* The least noise, as a share of a row's prior variance. Rounding errors add up along a row of the factor,
 * so it grows with the row. */
BDCI_ONE_COPY static bdc_real bdci_jitter(int row) {
    int steps = 1 + row / BDCI_PRECISION(16, 4096);
    return BDCI_JITTER * (bdc_real)steps;
}

/* Factors up to eight more rows. */
static void bdci_gp_grow(bdci_gp *gp) {
    bdci_workspace *work = gp->work;
    const int b = gp->factored / BDCI_LANES, first = b * BDCI_LANES;
    const int end = bdci_fewer(gp->data.count, first + BDCI_LANES);
    const bdc_real jitter = bdci_jitter(first);
    bdci_load_lanes(&gp->kernel, work, gp->data.sites, first, end);
    bdci_covariances(&gp->kernel, work, gp->data.sites, end, gp->factor + bdci_block_at(b));
    for (int row = first, l = 0; row < end; row++, l++)
        gp->factor[bdci_entry_at(row, row)] +=
            work->nugget[l] + bdci_gp_noise(gp, gp->data.noise[row]) + jitter * bdci_max(work->variance[l], 1);
    bdci_poll(&work->watch);
    bdci_factor_block(gp->factor, b, gp->data.count, jitter / 4);
    gp->factored = end;
}

static int bdci_gp_factor(bdci_gp *gp, bdci_job *job) {
    BDCI_RESUME;
    while (gp->factored < gp->data.count) BDCI_PIECE(bdci_gp_grow(gp));
    BDCI_END;
}

/* Multiplies a panel by L^-1 of the first `rows` rows. */
static void bdci_whiten(const bdci_gp *gp, int rows, bdc_real *panel) {
    bdci_poll(&gp->work->watch);
    bdci_solve_lower(gp->factor, 0, bdci_blocks(rows), panel);
    bdci_zero(panel + bdci_row(rows), bdci_row(bdci_padded(rows) - rows));
}

/* Puts the eight columns of K^-1 from block b on in the panel, but only their rows from that block on. */
static void bdci_invert_block(const bdci_gp *gp, int b) {
    const int rows = gp->data.observed, first = b * BDCI_LANES;
    bdc_real *panel = gp->work->panel;
    bdci_zero(panel + bdci_row(first), bdci_row(bdci_padded(rows) - first));
    for (int i = first; i < bdci_fewer(rows, first + BDCI_LANES); i++) panel[bdci_row(i) + (size_t)(i - first)] = 1;
    bdci_solve_lower(gp->factor, b, bdci_blocks(rows), panel);
    bdci_solve_upper(gp->factor, b, bdci_blocks(rows), panel);
}

/* The log likelihood of whitened residuals with this sum of squares, but for the determinant. */
static bdc_real bdci_residual_likelihood(const bdci_gp *gp, bdc_real squares, bdc_real *variance) {
    const bdc_real n = (bdc_real)gp->data.observed;
    *variance = squares > BDCI_TINY * n ? squares / n : 1;
    if (gp->known_signal) *variance = bdci_square(bdci_clamp(gp->signal / gp->data.unit, BDCI_R(1e-12), BDCI_R(1e12)));
    return -(n * bdci_log(*variance) + squares / *variance) / 2;
}

/* Where the caller writes up to seven versions of the targets: row i of version v is [bdci_row(i) + v]. */
static bdc_real *bdci_gp_targets(const bdci_gp *gp) {
    bdc_real *panel = gp->work->panel;
    bdci_zero(panel, bdci_row(bdci_padded(gp->data.observed)));
    for (int i = 0; i < gp->data.observed; i++) panel[bdci_row(i)] = bdci_mean_weight(&gp->kernel, gp->data.sites, i);
    return panel + 1;
}

/* Whitens that panel, and takes each lane's generalised least-squares mean out of it. */
static void bdci_find_residuals(const bdci_gp *gp, bdc_real *means, bdc_real *squares) {
    const int rows = gp->data.observed;
    bdc_real *panel = gp->work->panel;
    const bdci_matrix constant = {panel, 1, rows, 0, BDCI_LANES};
    bdci_whiten(gp, rows, panel);
    bdci_zero(means, BDCI_LANES);
    if (!gp->zero_mean) bdci_accumulate(means, 1, &constant, panel);
    for (int l = BDCI_LANES - 1; l >= 0; l--) means[l] = l > 0 && means[0] > 0 ? means[l] / means[0] : 0;
    for (bdc_real *row = panel; row < panel + bdci_row(rows); row += BDCI_LANES)
        for (int l = 1; l < BDCI_LANES; l++) row[l] -= means[l] * row[0];
    bdci_lane_dots(panel, panel, rows, squares);
}

static void bdci_find_weights(const bdci_gp *gp) {
    const int rows = gp->data.observed;
    bdc_real *panel = gp->work->panel;
    bdci_poll(&gp->work->watch);
    bdci_zero(panel, bdci_row(bdci_padded(rows)));
    for (int i = 0; i < rows; i++) panel[bdci_row(i)] = gp->white[i];
    bdci_solve_upper(gp->factor, 0, bdci_blocks(rows), panel);
    for (int i = 0; i < bdci_padded(rows); i++) gp->weights[i] = panel[bdci_row(i)];
}

/* If one row, which its neighbours pin down, is most of the misfit, gives it the target that they predict.
 * The suspects are the rows with the heaviest weights, one to a lane. */
BDCI_OWN_FRAME static void bdci_excuse_outlier(bdci_gp *gp, bdc_real misfit) {
    const int rows = gp->data.observed;
    bdc_real *panel = bdci_gp_targets(gp) - 1, means[BDCI_LANES], precisions[BDCI_LANES];
    bdc_real most = BDCI_OUTLIER_ODDS, shift = 0, variance, above = BDCI_HUGE;
    int suspects[BDCI_LANES] = {0}, lane = 0;
    for (int l = 1; l < BDCI_LANES; l++) {
        bdc_real heaviest = -1;
        for (int i = 0; i < rows; i++) {
            bdc_real weight = bdci_abs(gp->weights[i]);
            if (weight > heaviest && weight < above) {
                heaviest = weight;
                suspects[l] = i;
            }
        }
        above = heaviest;
        panel[bdci_row(suspects[l]) + (size_t)l] = 1;
    }
    bdci_find_residuals(gp, means, precisions);
    const bdc_real before = bdci_residual_likelihood(gp, misfit, &variance);
    for (int l = 1; l < BDCI_LANES; l++) {
        bdc_real error = gp->weights[suspects[l]] / bdci_max(precisions[l], BDCI_TINY); /* of leaving it out */
        bdc_real rest = bdci_max(misfit - error * error * precisions[l], misfit * BDCI_R(1e-4));
        bdc_real gain = bdci_residual_likelihood(gp, rest, &variance) - before;
        if (gain > most && rest < misfit * BDCI_OUTLIER_REST && precisions[l] > BDCI_OUTLIER_PINNING &&
            bdci_abs(error) > BDCI_OUTLIER_ERROR) {
            most = gain;
            lane = l;
            shift = error;
            gp->variance = variance;
        }
    }
    if (lane == 0) return;
    gp->outlier = suspects[lane];
    gp->outlier_error = shift;
    gp->log_likelihood += most - BDCI_OUTLIER_ODDS;
    gp->mean -= shift * means[lane];
    for (int i = 0; i < rows; i++) gp->white[i] -= shift * panel[bdci_row(i) + (size_t)lane];
    bdci_find_weights(gp);
}

/* Conditions on the likeliest version in bdci_gp_targets, and returns its number. Each version's likelihood
 * counts its log Jacobian, so that different transforms of the same data can be compared. */
static int bdci_gp_condition(bdci_gp *gp, int versions, const bdc_real *log_jacobians) {
    const int rows = gp->data.observed;
    bdc_real means[BDCI_LANES], squares[BDCI_LANES], variance;
    int best = 0;
    bdci_find_residuals(gp, means, squares);
    for (int v = 0; v < versions; v++) {
        bdc_real likelihood = bdci_residual_likelihood(gp, squares[1 + v], &variance) + log_jacobians[v];
        if (v == 0 || likelihood > gp->log_likelihood) {
            best = v;
            gp->log_likelihood = likelihood;
            gp->log_jacobian = log_jacobians[v];
            gp->variance = variance;
        }
    }
    gp->mean = means[1 + best];
    gp->mean_deviation = squares[0] > 0 && !gp->zero_mean ? bdci_sqrt(gp->variance / squares[0]) : 0;
    gp->outlier = -1;
    for (int i = 0; i < rows; i++) gp->white[i] = gp->work->panel[bdci_row(i) + 1 + (size_t)best];
    bdci_find_weights(gp);
    if (gp->robust && rows >= BDCI_OUTLIER_ROWS) bdci_excuse_outlier(gp, squares[1 + best]);
    for (int i = 0; i < rows; i++) { /* a dropped row counts as a complete surprise */
        bdc_real reciprocal = gp->factor[bdci_entry_at(i, i)];
        gp->log_likelihood += reciprocal > 0 ? bdci_log(reciprocal) : 0;
    }
    return best;
}

/* The log probability of each target given the others (Rasmussen and Williams, section 5.4.2). */
static bdc_real bdci_leave_one_out(const bdci_gp *gp) {
    bdc_real squares = 0, sum = gp->log_jacobian, variance;
    for (int i = 0; i < gp->data.observed; i++) {
        if (i % BDCI_LANES == 0) {
            bdci_poll(&gp->work->watch);
            bdci_invert_block(gp, i / BDCI_LANES);
        }
        bdc_real precision = gp->work->panel[bdci_row(i) + (size_t)(i % BDCI_LANES)];
        if (precision > 0) {
            squares += bdci_square(gp->weights[i]) / precision;
            sum += bdci_log(precision) / 2;
        }
    }
    return sum + bdci_residual_likelihood(gp, squares, &variance);
}

/* The posterior means of the next eight of the sites from `first` to `end`, which takes O(rows) each. It leaves
 * their covariances with the first `rows` rows in the panel. */
static void bdci_gp_means(const bdci_gp *gp, int rows, bdci_sites sites, int first, int end, bdc_real *means) {
    bdci_workspace *work = gp->work;
    bdci_load_lanes(&gp->kernel, work, sites, first, end);
    bdci_covariances(&gp->kernel, work, gp->data.sites, rows, work->panel);
    for (int l = 0; l < BDCI_LANES; l++) means[l] = gp->mean * work->mean_weight[l];
    bdci_multiply(means, 1, bdci_rows_of(gp->weights, 1, gp->data.observed, 0), work->panel);
}

/* Eight sites' posterior, in targets. */
typedef struct {
    bdc_real mean[BDCI_LANES], variance[BDCI_LANES];
} bdci_posterior;

/* After that, their variances given those rows, which takes O(rows^2). It leaves the covariances whitened. */
static void bdci_gp_variances(const bdci_gp *gp, int rows, bdc_real *variances) {
    const bdci_workspace *work = gp->work;
    bdci_whiten(gp, rows, work->panel);
    bdci_lane_dots(work->panel, work->panel, rows, variances);
    for (int l = 0; l < BDCI_LANES; l++) variances[l] = gp->variance * bdci_max(work->variance[l] - variances[l], 0);
}

static BDCI_INLINE void bdci_gp_predict(const bdci_gp *gp, int rows, bdci_sites sites, int first, int end,
                                        bdci_posterior *out) {
    bdci_gp_means(gp, rows, sites, first, end, out->mean);
    bdci_gp_variances(gp, rows, out->variance);
}

static bdc_real bdci_mean_direct(const bdci_gp *gp, bdci_sites sites) {
    bdc_real means[BDCI_LANES];
    bdci_gp_means(gp, gp->data.observed, sites, 0, 1, means);
    return means[0];
}

/* With a basis the posterior mean is itself a sum of its terms, so a picture of it costs nothing for each row. */
static void bdci_sum_mean_basis(const bdci_gp *gp) {
    const bdci_basis *basis = gp->kernel.basis;
    bdci_zero(gp->mean_terms, (size_t)basis->count);
    for (int i = 0; i < gp->data.observed; i++) {
        const bdc_real *features = bdci_features_of(&gp->kernel, gp->data.sites, i);
        for (int k = 0; k < basis->count; k++) gp->mean_terms[k] += gp->weights[i] * basis->spectrum[k] * features[k];
        bdci_poll(&gp->work->watch);
    }
    gp->mean_terms[0] += gp->mean;
}

static bdc_real bdci_mean_basis(const bdci_gp *gp, bdci_sites sites) {
    return bdci_dot(gp->mean_terms, sites.features, gp->kernel.basis->count);
}

/* ==== [fit] ===================================================================================
 * The hyperparameters of greatest posterior density (line 4 of both of the paper's algorithms), by
 * Newton's method with the average information matrix for the Hessian (Gilmour, Thompson and Cullis,
 * 1995). That needs so few steps that every fit can begin from the prior, so no fit depends on an earlier
 * one. With the working variate u = dK K^-1 y of each hyperparameter,
 *     gradient = (y' K^-1 u / variance - trace(K^-1 dK)) / 2,   information = U' K^-1 U / (2 variance). */

#define BDCI_FIT_ROWS 192                /* A fit takes at most this many rows, which bounds its time. */
#define BDCI_FIT_STEPS 7                 /* More steps gain nothing. */
#define BDCI_FIT_GAIN BDCI_R(0.1)        /* It stops when a step would add less than this to the log posterior. */
#define BDCI_FIT_FIRST_NOISE (-6)        /* From next to no noise, the gradient could not find its way up. */
#define BDCI_FIT_LONGEST_STEP 6          /* No step changes a logarithm by more. */
#define BDCI_FIT_SHORTEST BDCI_R(0.1)    /* The fit ends if not even this share of Newton's step gains. */
#define BDCI_FIT_NUDGE BDCI_R(0.02)      /* A gradient by differences moves each hyperparameter this far. */
#define BDCI_SPECTRUM_NUDGE BDCI_R(0.01) /* The spectrum has full relative precision, so it is moved less. */

typedef struct {
    bdc_real mean, deviation; /* a deviation of 0 holds it at the mean */
} bdci_gaussian;

typedef struct bdci_fit {
    /* What the caller sets. */
    bdci_gp *gp;
    void (*condition)(void *owner); /* gives the factored process its targets, and so its likelihood */
    void *owner;
    bdc_real *theta;        /* the start, and then the result */
    bdc_real *curvature;    /* the factor of the result's precision */
    bdci_gaussian *prior;   /* of each hyperparameter */
    bdc_real shared_length; /* the deviation of a term that all lengths share, so that each learns from the others */
    bdc_real signal;        /* the signal's deviation in the data's units, if it is not to be fitted */
    int one_length, leave_one_out, steps_left;

    int block;             /* the block column of the derivatives of K that is being taken in */
    bdc_real score, trial; /* the log posterior at `accepted`, and at theta */
    bdc_real stride;       /* the share of Newton's step that is on trial */
    bdc_real noise_error;  /* the standard error of the logarithm of the noise's variance */
    int likeliest;         /* for a caller that compares several fits: the best so far, */
    bdc_real best_score;   /* and its score */
    bdc_real *accepted, *gradient;
    bdc_real *variates;        /* U: a panel as long as the factor for each eight hyperparameters */
    bdc_real *squares;         /* three, for derivatives of K */
    bdc_real *step;            /* a panel, in the same memory once the gradient is found */
    bdc_real *spectrum_slopes; /* with a basis, the derivatives of its spectrum by each length */
} bdci_fit;

static void bdci_carve_fit(bdci_fit *f, bdci_arena *arena, const bdci_sizes *sizes) {
    f->variates = bdci_carve_reals(arena, bdci_fewer(sizes->rows, BDCI_FIT_ROWS), bdci_padded(sizes->parameters));
    f->step = f->squares = bdci_carve_reals(arena, bdci_more(bdci_blocks(sizes->parameters), 3), BDCI_SQUARE);
    f->prior = BDCI_CARVE(arena, bdci_gaussian, sizes->parameters);
    f->gradient = BDCI_CARVE(arena, bdc_real, sizes->parameters);
    f->accepted = BDCI_CARVE(arena, bdc_real, sizes->parameters);
    f->spectrum_slopes = bdci_carve_reals(arena, sizes->terms > 0 ? sizes->dim : 0, sizes->terms + 1);
}

static bdci_gaussian bdci_gaussian_of(bdc_real mean, bdc_real deviation) {
    bdci_gaussian gaussian = {mean, deviation};
    return gaussian;
}

/* The lengths' prior precision is I / deviation^2, less this number in every entry. */
static bdc_real bdci_length_coupling(const bdci_fit *f) {
    bdc_real own = bdci_square(f->prior[0].deviation), shared = bdci_square(f->shared_length);
    return own > 0 ? shared / (own * (own + (bdc_real)f->gp->kernel.dim * shared)) : 0;
}

/* The prior's log density at theta. Adds its gradient, if asked. */
static bdc_real bdci_log_prior(const bdci_fit *f, bdc_real *gradient) {
    const int dim = f->gp->kernel.dim;
    bdc_real sum = 0, lengths = 0, coupling = bdci_length_coupling(f);
    for (int p = 0; p < bdci_parameter_count(f->gp); p++) {
        if (f->prior[p].deviation == 0) continue;
        bdc_real offset = f->theta[p] - f->prior[p].mean, slope = offset / bdci_square(f->prior[p].deviation);
        sum -= offset * slope / 2;
        if (p < dim) lengths += offset;
        if (gradient) gradient[p] -= slope;
    }
    for (int j = 0; gradient && j < dim; j++) gradient[j] += coupling * lengths;
    return sum + coupling * lengths * lengths / 2;
}

/* Conditions the process under theta, and sets f->trial to what the fit maximises. */
static int bdci_try_theta(bdci_fit *f, bdci_job *job) {
    bdci_gp *gp = f->gp;
    const int signal = gp->kernel.dim + BDCI_SIGNAL;
    BDCI_RESUME;
    bdci_gp_set(gp, f->theta, f->signal > 0 ? f->signal : bdci_in_data_units(gp, bdci_exp(f->theta[signal] / 2)));
    BDCI_AWAIT(bdci_gp_factor(gp, job + 1));
    f->condition(f->owner);
    if (!gp->known_signal) { /* its closed form is the best, so its prior must not pull */
        f->theta[signal] = f->prior[signal].mean;
        gp->signal = bdci_in_data_units(gp, bdci_sqrt(gp->variance));
    }
    f->trial = (f->leave_one_out ? bdci_leave_one_out(gp) : gp->log_likelihood) + bdci_log_prior(f, NULL);
    BDCI_PAUSE;
    BDCI_END;
}

static bdc_real *bdci_variate(const bdci_fit *f, int p, int row) {
    return f->variates + bdci_row(p / BDCI_LANES * bdci_padded(f->gp->data.observed) + row) + p % BDCI_LANES;
}

/* Takes in `share` times one square of dK by hyperparameter p, at blocks (r, block) with r >= block, and its
 * mirror image. The panel holds that block column of K^-1. */
static void bdci_absorb(const bdci_fit *f, int p, int r, const bdc_real *square, bdc_real share) {
    const int c = f->block;
    const bdc_real *weights = f->gp->weights + bdci_row(c);
    bdc_real sums[BDCI_LANES], *down = bdci_variate(f, p, r * BDCI_LANES), *across = bdci_variate(f, p, c * BDCI_LANES);
    bdci_lane_dots(square, f->gp->work->panel + bdci_square_at(r), BDCI_LANES, sums);
    for (int l = 0; l < BDCI_LANES; l++) {
        f->gradient[p] -= sums[l] * (r == c ? share / 2 : share);
        sums[l] = 0;
    }
    bdci_multiply(sums, share, bdci_rows_of(f->gp->weights + bdci_row(r), 1, BDCI_LANES, 0), square);
    for (int l = 0; l < BDCI_LANES; l++) across[bdci_row(l)] += sums[l];
    for (int i = 0; r > c && i < BDCI_LANES; i++, square += BDCI_LANES) {
        bdc_real products[BDCI_LANES];
        BDCI_EACH_LANE products[l] = square[l] * weights[l];
        const bdc_real sum = ((products[0] + products[4]) + (products[2] + products[6])) +
                             ((products[1] + products[5]) + (products[3] + products[7]));
        down[bdci_row(i)] += share * sum;
    }
}

/* The same for one entry on the diagonal. */
static void bdci_absorb_entry(const bdci_fit *f, int p, int row, bdc_real slope) {
    f->gradient[p] -= slope * f->gp->work->panel[row * BDCI_LANES + row % BDCI_LANES] / 2;
    *bdci_variate(f, p, row) += slope * f->gp->weights[row];
}

static void bdci_differentiate_direct(const bdci_fit *f) {
    const bdci_gp *gp = f->gp;
    const bdci_kernel *k = &gp->kernel;
    const int rows = gp->data.observed;
    const bdci_kernel_terms parts = {f->squares, f->squares + bdci_square_at(1), f->squares + bdci_square_at(2)};
    bdc_real *square = parts.quadratic, *alone = parts.additive; /* once those two are taken in */
    bdci_load_lanes(k, gp->work, gp->data.sites, f->block * BDCI_LANES, rows);
    for (int r = f->block; r < bdci_blocks(rows); r++) {
        const bdc_real *points = bdci_cube_of(k, gp->data.sites, r * BDCI_LANES);
        const int count = bdci_fewer(rows - r * BDCI_LANES, BDCI_LANES);
        bdci_poll(&gp->work->watch);
        if (count < BDCI_LANES) bdci_zero(f->squares, bdci_square_at(3));
        bdci_kernel_panel(k, points, count, gp->work->lanes, square, &parts);
        for (int p = BDCI_ADDITIVE; k->additive > 0 && p <= BDCI_QUADRATIC; p += BDCI_QUADRATIC - BDCI_ADDITIVE) {
            const bdc_real *part = p == BDCI_ADDITIVE ? parts.additive : parts.quadratic;
            bdci_absorb(f, k->dim + p, r, part, 1);
            for (int l = 0, row = r * BDCI_LANES; r == f->block && l < count; l++, row++) /* the jitter grows with it */
                bdci_absorb_entry(f, k->dim + p, row, bdci_jitter(row) * part[l * BDCI_LANES + l]);
        }
        bdci_zero(alone, BDCI_SQUARE);
        for (int j = 0; j < k->dim; j++) {
            bdci_length_slopes(k, j, points, count, gp->work->lanes, parts.slope, square, alone);
            bdci_absorb(f, j, r, square, 1);
        }
        if (k->additive > 0) bdci_absorb(f, k->dim + BDCI_SHARPNESS, r, alone, -BDCI_HALF);
    }
}

/* By a forward difference. After each axis's slopes comes that of the truncated variance. */
static void bdci_differentiate_spectrum(const bdci_fit *f) {
    const bdci_kernel *k = &f->gp->kernel;
    const bdci_basis *basis = k->basis;
    for (int j = 0; j < k->dim; j++) {
        bdc_real *slopes = f->spectrum_slopes + bdci_at(j, basis->count + 1);
        bdci_poll(&f->gp->work->watch);
        bdc_real truncated = bdci_fill_spectrum(basis, k, j, bdci_exp(-2 * BDCI_SPECTRUM_NUDGE), slopes);
        slopes[basis->count] = (truncated - basis->truncated) / BDCI_SPECTRUM_NUDGE;
        for (int term = 0; term < basis->count; term++)
            slopes[term] = (slopes[term] - basis->spectrum[term]) / BDCI_SPECTRUM_NUDGE;
    }
}

static void bdci_differentiate_basis(const bdci_fit *f) {
    const bdci_gp *gp = f->gp;
    const bdci_kernel *k = &gp->kernel;
    const int rows = gp->data.observed, first = f->block * BDCI_LANES, last = k->basis->count;
    if (first == 0) bdci_differentiate_spectrum(f);
    for (int j = 0; j < k->dim; j++) {
        const bdc_real *slopes = f->spectrum_slopes + bdci_at(j, last + 1);
        bdci_weigh_features(k, gp->work, gp->data.sites, first, rows - first, slopes);
        for (int row = first; row < rows; row += BDCI_LANES) {
            bdci_poll(&gp->work->watch);
            bdci_zero(f->squares, BDCI_SQUARE);
            bdci_multiply(f->squares, 1, bdci_feature_rows(k, gp->data.sites, row, bdci_fewer(rows - row, BDCI_LANES)),
                          gp->work->weighted);
            bdci_absorb(f, j, row / BDCI_LANES, f->squares, 1);
        }
        for (int row = first; row < bdci_fewer(rows, first + BDCI_LANES); row++)
            bdci_absorb_entry(f, j, row, slopes[last] * bdci_max(bdci_features_of(k, gp->data.sites, row)[last], 0));
    }
}

/* Takes in one block column of every derivative of K. The signal scales all of K but the known noise. */
BDCI_OWN_FRAME static void bdci_differentiate_block(const bdci_fit *f) {
    const bdci_gp *gp = f->gp;
    const int first = f->block * BDCI_LANES;
    bdci_invert_block(gp, f->block);
    gp->kernel.covariance->differentiate(f);
    for (int row = first; row < bdci_fewer(gp->data.observed, first + BDCI_LANES); row++) {
        const bdc_real known = gp->data.noise[row], noise = bdci_gp_noise(gp, known);
        bdci_absorb_entry(f, gp->kernel.dim + (known > 0 ? BDCI_SIGNAL : BDCI_NOISE), row, known > 0 ? -noise : noise);
    }
}

/* Whitens U, and completes the gradient of the log posterior. */
static void bdci_finish_gradient(const bdci_fit *f) {
    const bdci_gp *gp = f->gp;
    const int rows = gp->data.observed, count = bdci_parameter_count(gp), signal = gp->kernel.dim + BDCI_SIGNAL;
    for (int p = 0; p < count; p += BDCI_LANES) bdci_whiten(gp, rows, bdci_variate(f, p, 0));
    for (int i = 0; i < rows; i++) *bdci_variate(f, signal, i) += gp->white[i];
    f->gradient[signal] -= (bdc_real)rows / 2;
    for (int p = 0; p < count; p++)
        for (int i = 0; i < rows; i++) f->gradient[p] += gp->white[i] * *bdci_variate(f, p, i) / (2 * gp->variance);
    bdci_log_prior(f, f->gradient);
}

static int bdci_find_gradient(bdci_fit *f, bdci_job *job) {
    const int rows = f->gp->data.observed, count = bdci_parameter_count(f->gp);
    BDCI_RESUME;
    bdci_zero(f->variates, bdci_at(bdci_padded(rows), bdci_padded(count)));
    bdci_zero(f->gradient, (size_t)count);
    for (f->block = 0; f->block < bdci_blocks(rows); f->block++) BDCI_PIECE(bdci_differentiate_block(f));
    bdci_finish_gradient(f);
    BDCI_END;
}

/* Leave-one-out has no gradient as cheap as the likelihood's. So it takes differences, and keeps only the likelihood's
 * curvature. Lengths that are tied move as one. */
static int bdci_difference_gradient(bdci_fit *f, bdci_job *job) {
    const int count = bdci_parameter_count(f->gp), tied = f->one_length ? f->gp->kernel.dim : 1;
    BDCI_RESUME;
    for (job->i = 0; job->i < count; job->i = bdci_more(job->i + 1, tied)) {
        if (f->prior[job->i].deviation == 0) continue;
        for (int p = job->i; p < bdci_more(job->i + 1, tied); p++) f->theta[p] += BDCI_FIT_NUDGE;
        BDCI_AWAIT(bdci_try_theta(f, job + 1));
        for (int p = job->i, end = bdci_more(p + 1, tied); p < end; p++)
            f->gradient[p] = (f->trial - f->score) / BDCI_FIT_NUDGE / (bdc_real)(end - job->i);
        bdci_copy(f->theta, f->accepted, count);
    }
    BDCI_AWAIT(bdci_try_theta(f, job + 1));
    BDCI_END;
}

/* Solves for Newton's step, and returns the gain that it predicts. */
BDCI_OWN_FRAME static bdc_real bdci_newton_step(bdci_fit *f) {
    const bdci_gp *gp = f->gp;
    const int dim = gp->kernel.dim, count = bdci_parameter_count(gp);
    bdc_real *noise = f->step + bdci_row(dim + BDCI_NOISE), *signal = f->step + bdci_row(dim + BDCI_SIGNAL);
    bdc_real gain = 0, coupling = bdci_length_coupling(f), mean_step = 0;
    bdci_zero(f->curvature, bdci_block_at(bdci_blocks(count)));
    bdci_zero(f->step, bdci_row(bdci_padded(count)));
    for (int p = 0; p < count; p++) {
        bdc_real deviation = f->prior[p].deviation, *diagonal = f->curvature + bdci_entry_at(p, p);
        for (int q = 0; p % BDCI_LANES == 0 && q <= p; q += BDCI_LANES) {
            bdci_poll(&gp->work->watch);
            bdci_multiply(f->curvature + bdci_entry_at(p, q), 1 / (2 * gp->variance),
                          bdci_lanes_of(bdci_variate(f, q, 0), gp->data.observed), bdci_variate(f, p, 0));
        }
        for (int q = 0; q <= p && p < dim; q++) f->curvature[bdci_entry_at(p, q)] -= coupling;
        /* Where the information is near 0, the last term keeps the step under 2 for a length, and 6 for the rest. */
        if (deviation > 0)
            *diagonal += 1 / (deviation * deviation) + bdci_abs(f->gradient[p]) / (p < dim ? 2 : BDCI_FIT_LONGEST_STEP);
        else
            *diagonal = -1; /* dropped from the factor, so it never moves */
        f->step[bdci_row(p)] = f->gradient[p];
    }
    noise[1] = signal[1] = 1; /* lane 1 finds the variance of their sum */
    bdci_factor(f->curvature, count, &gp->work->watch);
    bdci_solve_lower(f->curvature, 0, bdci_blocks(count), f->step);
    bdci_solve_upper(f->curvature, 0, bdci_blocks(count), f->step);
    f->noise_error = bdci_sqrt(noise[1] + signal[1]);
    for (int j = 0; j < dim; j++) mean_step += f->step[bdci_row(j)] / (bdc_real)dim;
    for (int j = 0; j < dim && f->one_length; j++) f->step[bdci_row(j)] = mean_step;
    for (int p = 0; p < count; p++) gain += f->step[bdci_row(p)] * f->gradient[p] / 2;
    return bdci_finite(gain) ? gain : 0;
}

/* Whether Newton's step is worth trying. The likelihood's curvature understates what leave-one-out can gain, so that
 * always tries its first step. Two targets can always be met exactly, by their mean and variance. */
static int bdci_step_pays(bdci_fit *f) {
    const bdc_real least = f->leave_one_out && f->steps_left == BDCI_FIT_STEPS ? BDCI_EPSILON : BDCI_FIT_GAIN;
    return bdci_newton_step(f) >= least && (f->gp->known_signal || f->gp->data.observed >= 3);
}

/* Moves theta along that step, by ever shorter strides until one gains. If none does, theta goes back to where it was,
 * and no steps are left. */
static int bdci_search_line(bdci_fit *f, bdci_job *job) {
    const int count = bdci_parameter_count(f->gp);
    BDCI_RESUME;
    f->stride = 1;
    while (f->steps_left-- > 0 && f->stride >= BDCI_FIT_SHORTEST) {
        for (int p = 0; p < count; p++)
            f->theta[p] = f->accepted[p] +
                          f->stride * bdci_clamp(f->step[bdci_row(p)], -BDCI_FIT_LONGEST_STEP, BDCI_FIT_LONGEST_STEP);
        BDCI_AWAIT(bdci_try_theta(f, job + 1));
        if (bdci_finite(f->trial) && f->trial > f->score) return 1;
        f->stride /= 3;
    }
    f->steps_left = 0;
    bdci_copy(f->theta, f->accepted, count);
    BDCI_AWAIT(bdci_try_theta(f, job + 1));
    BDCI_END;
}

/* Sets the usual start, from the priors. */
static void bdci_start_at_prior(bdci_fit *f) {
    const int noise = f->gp->kernel.dim + BDCI_NOISE;
    for (int p = 0; p < bdci_parameter_count(f->gp); p++) f->theta[p] = f->prior[p].mean;
    if (f->prior[noise].deviation > 0) f->theta[noise] = BDCI_FIT_FIRST_NOISE;
    f->steps_left = BDCI_FIT_STEPS;
}

/* Leaves the process conditioned under the theta that it finds, whose score is f->score. */
static int bdci_fit_hyperparameters(bdci_fit *f, bdci_job *job) {
    BDCI_RESUME;
    BDCI_AWAIT(bdci_try_theta(f, job + 1));
    for (f->score = f->trial; f->steps_left > 0; f->score = f->trial) {
        bdci_copy(f->accepted, f->theta, bdci_parameter_count(f->gp));
        BDCI_AWAIT(bdci_find_gradient(f, job + 1));
        if (f->leave_one_out) BDCI_AWAIT(bdci_difference_gradient(f, job + 1));
        if (!bdci_step_pays(f)) break;
        BDCI_PAUSE;
        BDCI_AWAIT(bdci_search_line(f, job + 1));
    }
    BDCI_END;
}

/* clang-format off */
static const bdci_covariance
    bdci_direct = {NULL, NULL, NULL, bdci_covary_direct, NULL, bdci_mean_direct, bdci_differentiate_direct},
    bdci_by_basis = {bdci_set_basis, bdci_place_basis, bdci_load_basis, bdci_covary_basis, bdci_sum_mean_basis,
                     bdci_mean_basis, bdci_differentiate_basis};
/* clang-format on */

/* ==== [sampling] ==============================================================================
 * Samples of the posterior, eight at a time (lines 5 and 6 of both of the paper's algorithms). At a few
 * sites they are exact. Whole functions are a draw from the prior, corrected by the data (pathwise
 * conditioning; Wilson and others, 2020). With a basis, the prior draw is a coefficient for each term.
 * Without one it is a sum of random Fourier features, which are made again from their seed when they
 * are needed, and so take no memory in any number of dimensions. Whole functions are not in the
 * covariance's row, since a search would then link them. */

#define BDCI_FOURIER_FEATURES 256 /* These are enough for one function to look Gaussian. */
#define BDCI_ADDITIVE_FEATURES 64 /* Each of these follows one axis, so fewer are needed. */
#define BDCI_QUADRATIC_FEATURES 8

/* The joint posterior at a few sites. */
typedef struct {
    bdc_real *means;
    bdc_real *root;  /* the factor of its covariance, prior - white' white */
    bdc_real *white; /* the sites' whitened covariances with the rows, in panels, but for the last */
} bdci_joint;

/* Finds block b of the joint posterior at `count` sites. */
static void bdci_joint_grow(const bdci_gp *gp, const bdci_joint *joint, bdci_sites sites, int count, int b) {
    bdci_workspace *work = gp->work;
    const int rows = gp->data.count, length = bdci_padded(rows);
    const int first = b * BDCI_LANES, end = bdci_fewer(count, first + BDCI_LANES);
    bdc_real *block = joint->root + bdci_block_at(b);
    bdci_gp_means(gp, rows, sites, first, end, joint->means + first);
    bdci_whiten(gp, rows, work->panel);
    bdci_covariances(&gp->kernel, work, sites, end, block);
    for (int a = 0; a <= b; a++) {
        const bdc_real *white = a < b ? joint->white + bdci_at(a * BDCI_LANES, length) : work->panel;
        bdci_multiply(block + bdci_square_at(a), -1, bdci_lanes_of(white, rows), work->panel);
    }
    bdci_factor_block(joint->root, b, count, bdci_jitter(rows) * work->variance[0] / 4);
    if (end < count)
        bdci_copy(joint->white + bdci_at(first, length), work->panel, length * BDCI_LANES);
    else
        bdci_restore_diagonal(joint->root, count);
}

/* Eight exact samples, in antithetic pairs, less `origin`. `normals` and `out` are panels with a row for each site. */
static void bdci_joint_sample(const bdci_gp *gp, const bdci_joint *joint, int count, bdc_real origin,
                              bdci_random *random, bdc_real *normals, bdc_real *out) {
    for (size_t at = 0; at < bdci_row(bdci_padded(count)); at++) {
        normals[at] = at % 2 ? -normals[at - 1] : bdci_nearly_normal(random);
        out[at] = joint->means[at / BDCI_LANES] - origin;
    }
    for (int b = 0; b < bdci_blocks(count); b++)
        bdci_multiply(out + bdci_square_at(b), bdci_sqrt(gp->variance),
                      bdci_lanes_of(joint->root + bdci_block_at(b), (b + 1) * BDCI_LANES), normals);
}

/* Eight whole functions. */
typedef struct {
    const bdci_gp *gp;
    int rows;                /* that they are conditioned on */
    bdc_real mean, variance; /* of the prior */
    uint64_t seed;
    bdci_mixture mixture;
    bdc_real *weights;      /* a panel as long as the factor */
    bdc_real *coefficients; /* with a basis, a panel with a row for each term */
    bdc_real *frequencies;  /* without one, a panel of dim rows */
    bdc_real *squares;      /* two, or a panel with a row for each hyperparameter */
} bdci_paths;

static void bdci_carve_paths(bdci_paths *s, bdci_arena *arena, const bdci_sizes *sizes) {
    s->weights = bdci_carve_reals(arena, sizes->rows, BDCI_LANES);
    s->coefficients = bdci_carve_reals(arena, sizes->terms, BDCI_LANES);
    s->frequencies = bdci_carve_reals(arena, sizes->dim, BDCI_LANES);
    s->squares = bdci_carve_reals(arena, bdci_more(bdci_blocks(sizes->parameters), 2), BDCI_SQUARE);
}

/* Sets each row of `angles` to the phases plus a site times each lane's frequencies. Categories are the
 * corners of a simplex, so each has a random coordinate in place of its own. */
static void bdci_project(const bdci_paths *s, const bdc_real *cube, int count, const bdc_real *phases, uint64_t seed,
                         bdc_real *angles) {
    const bdci_kernel *k = &s->gp->kernel;
    for (int i = 0; i < count; i++) bdci_copy(angles + bdci_row(i), phases, BDCI_LANES);
    bdci_multiply(angles, 1, bdci_rows_of(cube, count, k->dim, k->dim), s->frequencies);
    for (int j = 0; j < k->dim; j++) {
        for (int i = 0; k->metric[j].cap <= 1 && i < count; i++) {
            bdc_real own = cube[i * k->dim + j], corner = BDCI_CATEGORY_GAP * BDCI_ROOT_HALF;
            bdci_random random = bdci_stream(seed + (uint64_t)j, (uint64_t)bdci_to_bits(own + 2));
            for (int l = 0; l < BDCI_LANES; l++)
                angles[i * BDCI_LANES + l] +=
                    (bdci_normal(&random) * corner - own) * s->frequencies[j * BDCI_LANES + l];
        }
    }
}

/* Draws the frequencies of one feature into a lane, and returns its amplitude. The first stand for the
 * kernel's first term, one from each slice of the mixture; the rest each follow one axis. */
static bdc_real bdci_draw_feature(const bdci_paths *s, int feature, bdci_random *random) {
    const bdci_kernel *k = &s->gp->kernel;
    bdc_real tau, share = bdci_uniform(random), variance = k->additive * (bdc_real)k->dim / BDCI_ADDITIVE_FEATURES;
    const int only = feature < BDCI_FOURIER_FEATURES ? -1 : (int)bdci_below(random, k->dim);
    if (only < 0)
        variance = bdci_mixture_at(&s->mixture, ((bdc_real)feature + share) / BDCI_FOURIER_FEATURES, &tau) /
                   BDCI_FOURIER_FEATURES;
    else
        tau = -2 * k->sharpness * bdci_log(share); /* 1 / (1 + t) is the mean of e^(-t E), E exponential */
    for (int j = 0; j < k->dim; j++) {
        bdc_real scale = only < 0 || j == only ? bdci_sqrt(tau * k->metric[j].weight) / (2 * BDCI_PI) : 0;
        s->frequencies[j * BDCI_LANES + feature % BDCI_LANES] =
            k->metric[j].cap > 1 ? scale * bdci_normal(random) : scale;
    }
    return bdci_sqrt(2 * variance);
}

/* The squares of random planes, added and subtracted in turn, have the quadratic kernel's covariance. */
static void bdci_add_quadratics(const bdci_paths *s, bdci_random *random, const bdc_real *cube, int count,
                                bdc_real *out) {
    const bdci_kernel *k = &s->gp->kernel;
    bdc_real size = bdci_sqrt(k->quadratic * s->variance / (2 * BDCI_QUADRATIC_FEATURES));
    bdc_real heights[BDCI_LANES], plane[BDCI_LANES];
    for (int term = 0; term < BDCI_QUADRATIC_FEATURES; term++, size = -size) {
        bdci_poll(&s->gp->work->watch);
        for (int l = 0; l < BDCI_LANES; l++) heights[l] = bdci_normal(random) * BDCI_ROOT_HALF;
        for (int at = 0; at < k->dim * BDCI_LANES; at++)
            s->frequencies[at] = bdci_normal(random) * bdci_sqrt(k->metric[at / BDCI_LANES].tilt);
        for (int i = 0; i < count; i++) {
            bdci_project(s, cube + bdci_at(i, k->dim), 1, heights, 0, plane);
            for (size_t l = 0; l < BDCI_LANES; l++) out[bdci_row(i) + l] += size * plane[l] * plane[l];
        }
    }
}

/* Adds the eight prior functions, at `count` points of the cube, to a panel. */
static void bdci_add_fourier_features(const bdci_paths *s, const bdc_real *cube, int count, bdc_real *out) {
    const bdci_kernel *k = &s->gp->kernel;
    const int features = BDCI_FOURIER_FEATURES + (k->additive > 0 ? BDCI_ADDITIVE_FEATURES : 0);
    bdci_random random = bdci_stream(s->seed, 0);
    bdc_real *amplitudes = s->squares, *angles = s->squares + BDCI_SQUARE, phases[BDCI_LANES];
    for (int feature = 0; feature < features; feature += BDCI_LANES) {
        const uint64_t seed = bdci_next(&random);
        for (int i = 0; i < BDCI_LANES; i++) {
            bdc_real amplitude = bdci_draw_feature(s, feature + i, &random) * bdci_sqrt(s->variance);
            phases[i] = bdci_uniform(&random);
            for (int l = 0; l < BDCI_LANES; l++)
                amplitudes[i * BDCI_LANES + l] = amplitude * bdci_nearly_normal(&random);
        }
        for (int first = 0; first < count; first += BDCI_LANES) {
            const int rows = bdci_fewer(count - first, BDCI_LANES);
            bdci_poll(&s->gp->work->watch);
            bdci_project(s, cube + bdci_at(first, k->dim), rows, phases, seed, angles);
            bdci_sines(angles, rows);
            bdci_multiply(out + bdci_row(first), 1, bdci_rows_of(angles, rows, BDCI_LANES, BDCI_LANES), amplitudes);
        }
    }
    if (k->quadratic > 0) bdci_add_quadratics(s, &random, cube, count, out);
}

/* Turns s->weights from what the rows read of the prior draws into the weights that correct those. */
static void bdci_correct_paths(const bdci_paths *s) {
    const bdci_gp *gp = s->gp;
    bdci_whiten(gp, s->rows, s->weights);
    for (size_t at = 0; at < bdci_row(s->rows); at++)
        s->weights[at] = (at < bdci_row(gp->data.observed) ? gp->white[at / BDCI_LANES] : 0) - s->weights[at];
    bdci_solve_upper(gp->factor, 0, bdci_blocks(s->rows), s->weights);
}

static void bdci_read_features(const bdci_paths *s, bdci_sites sites, int count, bdc_real *out) {
    const bdci_gp *gp = s->gp;
    for (size_t at = 0; at < bdci_row(bdci_padded(count)); at++) out[at] = s->mean;
    bdci_add_fourier_features(s, sites.cube, count, out);
    for (int first = 0; first < count; first += BDCI_LANES) {
        bdci_poll(&gp->work->watch);
        bdci_load_lanes(&gp->kernel, gp->work, sites, first, count);
        bdci_covariances(&gp->kernel, gp->work, gp->data.sites, s->rows, gp->work->panel);
        bdci_multiply(out + bdci_row(first), 1, bdci_lanes_of(gp->work->panel, s->rows), s->weights);
    }
}

/* With a basis, the correction too is a sum of its terms. */
static void bdci_draw_basis(const bdci_paths *s, bdci_random *random) {
    const bdci_gp *gp = s->gp;
    const bdci_basis *basis = gp->kernel.basis;
    const bdci_matrix columns = {gp->data.sites.features, basis->count, s->rows, 1, basis->count + 1};
    bdc_real *correction = gp->work->weighted;
    for (int k = 0; k < basis->count; k++) {
        bdc_real size = bdci_sqrt(s->variance) * bdci_sqrt(basis->spectrum[k]);
        for (size_t l = 0; l < BDCI_LANES; l++) s->coefficients[bdci_row(k) + l] = size * bdci_nearly_normal(random);
    }
    bdci_poll(&gp->work->watch);
    bdci_multiply(s->weights, 1, bdci_feature_rows(&gp->kernel, gp->data.sites, 0, s->rows), s->coefficients);
    bdci_correct_paths(s);
    bdci_zero(correction, bdci_row(basis->count));
    bdci_multiply(correction, 1, columns, s->weights);
    for (size_t at = 0; at < bdci_row(basis->count); at++)
        s->coefficients[at] += basis->spectrum[at / BDCI_LANES] * correction[at];
    for (int l = 0; l < BDCI_LANES; l++) s->coefficients[l] += s->mean;
}

static void bdci_read_basis(const bdci_paths *s, bdci_sites sites, int count, bdc_real *out) {
    bdci_zero(out, bdci_row(bdci_padded(count)));
    for (int first = 0; first < count; first += BDCI_LANES) {
        const bdci_matrix rows = bdci_feature_rows(&s->gp->kernel, sites, first, bdci_fewer(count - first, BDCI_LANES));
        bdci_poll(&s->gp->work->watch);
        bdci_multiply(out + bdci_row(first), 1, rows, s->coefficients);
    }
}

/* Draws eight functions given the first `rows` rows, from a prior with this variance and a mean raised by `lift`. */
static void bdci_draw_paths(bdci_paths *s, const bdci_gp *gp, int rows, uint64_t seed, bdc_real variance,
                            bdc_real lift) {
    const bdci_kernel *k = &gp->kernel;
    bdci_random random = bdci_stream(seed, 1);
    s->gp = gp;
    s->rows = rows;
    s->seed = seed;
    s->mean = gp->mean + lift;
    s->variance = variance;
    bdci_zero(s->weights, bdci_row(bdci_padded(rows)));
    for (int i = 0; i < rows; i++) {
        bdc_real noise = bdci_gp_noise(gp, gp->data.noise[i]) + bdci_nugget(k, gp->data.sites, i) + bdci_jitter(i);
        noise = bdci_sqrt(variance) * bdci_sqrt(noise);
        for (size_t l = 0; l < BDCI_LANES; l++)
            s->weights[bdci_row(i) + l] =
                lift * bdci_mean_weight(k, gp->data.sites, i) + noise * bdci_nearly_normal(&random);
    }
    if (k->basis) {
        bdci_draw_basis(s, &random);
    } else {
        s->mixture = bdci_mixture_of(k);
        bdci_add_fourier_features(s, gp->data.sites.cube, rows, s->weights);
        bdci_correct_paths(s);
    }
}

/* What `count` sites read of the eight functions, in targets, as a padded panel. */
static void bdci_read_paths(const bdci_paths *s, bdci_sites sites, int count, bdc_real *out) {
    s->gp->kernel.basis ? bdci_read_basis(s, sites, count, out) : bdci_read_features(s, sites, count, out);
}

/* ==== [classifier] ============================================================================
 * A Gaussian process for readings that say only yes or no: yes where a latent function, plus a little
 * noise, is above 0. Expectation propagation (Rasmussen and Williams, section 3.6) stands a Gaussian
 * pseudo-observation in for each. It visits the readings in turn: it takes one's row out of the Cholesky
 * factor, predicts it from the rest, and appends the row that has the same effect on that prediction's
 * mean and variance. With room for fewer rows than readings, those that move it most are kept. */

#define BDCI_LATENT_CONSTANT 1       /* The latent mean has this prior variance: most of a box may give one answer. */
#define BDCI_MOST_SURPRISE 6         /* Past this many deviations, a chance would underflow in float. */
#define BDCI_LEAST_PULL BDCI_R(1e-4) /* A reading that moves the mean by fewer deviations needs no row. */

/* What is kept of a reading that has a row: L^-1 times the pseudo-observations; how far it moved its own prediction,
 * in deviations; the caller's number for it; and its point. */
enum { BDCI_WHITE, BDCI_PULL, BDCI_NAME, BDCI_POINT };

typedef struct {
    const bdci_kernel *kernel; /* for its metric alone */
    bdc_real scale;            /* of squared distances in the cube, or 0 for the kernel's own lengths */
    bdc_real noise;            /* a variance, as a share of the signal's */
    int rows, room;
    /* These have room + 1 rows. The one after the last is the point that is being predicted. */
    bdc_real *members;
    bdc_real *factor; /* L, whose row i begins at i (i + 1) / 2 */
} bdci_classifier;

/* A standard normal N, seen from a threshold z deviations below its mean. The chance that z + N > 0 is
 * factor * e^-exponent, which never underflows. */
typedef struct {
    bdc_real factor, exponent;
    bdc_real excess; /* the mean of z + N, where that is above 0 */
} bdci_tail;

/* For t >= 0, the mean excess of N over t is 1 / q, with q = t + 2 s / (1 + s t) and s = 0.6267 + 0.22 t: to
 * 1.1%, and exactly in both limits. The chance of N > t is then its density at t over t + 1 / q. */
static bdci_tail bdci_normal_tail(bdc_real z) {
    const bdc_real t = bdci_min(bdci_abs(z), BDCI_R(1e6)), s = BDCI_R(0.6267) + BDCI_R(0.22) * t;
    bdci_tail tail = {0, t * t / 2, 1 / (t + 2 * s / (1 + s * t))};
    tail.factor = BDCI_R(0.39894228) / (t + tail.excess);
    if (z < 0) return tail;
    const bdc_real below = tail.factor * bdci_exp(-tail.exponent);
    const bdci_tail above = {1 - below, 0, (z + below * tail.excess) / (1 - below)};
    return above;
}

static bdc_real bdci_log_normal_chance(bdc_real z) {
    const bdci_tail tail = bdci_normal_tail(z);
    return bdci_log(tail.factor) - tail.exponent;
}

static bdc_real bdci_normal_chance(bdc_real z) { return bdci_exp(bdci_log_normal_chance(z)); }

/* Its inverse, by bisection. */
static bdc_real bdci_probit(bdc_real chance) {
    bdc_real z = 0, step = 4;
    for (int k = 0; k < 16; k++, step /= 2) z += bdci_normal_chance(z) < chance ? step : -step;
    return z;
}

static void bdci_carve_classifier(bdci_classifier *c, bdci_arena *arena, int dim, int room) {
    c->room = room;
    c->members = bdci_carve_reals(arena, room + 1, BDCI_POINT + dim);
    c->factor = bdci_carve_reals(arena, room + 1, room / 2 + 1); /* `room` is even */
}

static BDCI_INLINE bdc_real *bdci_member(const bdci_classifier *c, int row) {
    return c->members + bdci_at(row, BDCI_POINT + c->kernel->dim);
}
static bdc_real *bdci_factor_row(const bdci_classifier *c, int row) { return c->factor + bdci_at(row, row + 1) / 2; }

/* The latent function at a point, noise included. Its kernel is a constant plus the rational quadratic, whose
 * long tail suits edges of any size. */
static bdci_gaussian bdci_predict_latent(const bdci_classifier *c, const bdc_real *cube) {
    bdc_real *whitened = bdci_factor_row(c, c->rows), mean = 0, variance = BDCI_LATENT_CONSTANT + 1;
    const bdc_real *entry = c->factor, *member = c->members, scale = c->scale > 0 ? c->scale : 1;
    const int in_lengths = c->scale == 0;
    for (int i = 0; i < c->rows; i++, member += BDCI_POINT + c->kernel->dim) {
        bdc_real rest =
            BDCI_LATENT_CONSTANT + 2 / (2 + scale * bdci_separation(c->kernel, cube, member + BDCI_POINT, in_lengths));
        for (const bdc_real *known = whitened; known < whitened + i; known++) rest -= *entry++ * *known;
        whitened[i] = rest = rest / *entry++;
        mean += rest * member[BDCI_WHITE];
        variance -= bdci_square(rest);
    }
    return bdci_gaussian_of(mean, bdci_sqrt(bdci_max(variance, 0) + c->noise));
}

/* Takes a row out. Givens rotations first fold its column into the later ones. */
static void bdci_drop_row(bdci_classifier *c, int gone) {
    bdc_real *to = bdci_factor_row(c, gone);
    for (int k = gone + 1; k < c->rows; k++) {
        bdc_real *const row = bdci_factor_row(c, k), *below = row;
        const bdc_real length = bdci_sqrt(row[k] * row[k] + row[gone] * row[gone]);
        const bdc_real cosine = row[k] / length, sine = row[gone] / length;
        for (int i = k; i < c->rows; below += ++i) bdci_givens(below + k, below + gone, cosine, sine);
        bdci_givens(bdci_member(c, k) + BDCI_WHITE, bdci_member(c, gone) + BDCI_WHITE, cosine, sine);
        for (int j = 0; j <= k; j++)
            if (j != gone) *to++ = row[j];
    }
    bdci_close_gap(c->members, (size_t)(BDCI_POINT + c->kernel->dim) * sizeof *c->members, gone, --c->rows);
}

/* Learns that the answer at a point was yes (side 1) or no (side -1), in place of what it had under that name.
 * `fluke` is the chance of this answer on the wrong side of 0. Returns the chance that the other rows gave its own
 * side. */
static bdc_real bdci_learn(bdci_classifier *c, int name, const bdc_real *cube, bdc_real side, bdc_real fluke) {
    for (int i = 0; i < c->rows; i++)
        if (bdci_member(c, i)[BDCI_NAME] == (bdc_real)name) bdci_drop_row(c, i);
    const bdci_gaussian cavity = bdci_predict_latent(c, cube);
    const bdc_real z = bdci_max(side * cavity.mean / cavity.deviation, -BDCI_MOST_SURPRISE);
    const bdci_tail tail = bdci_normal_tail(z);
    const bdc_real chance = tail.factor * bdci_exp(-tail.exponent), genuine = (1 - fluke) * chance;
    const bdc_real pull = (tail.excess - z) * genuine / (genuine + fluke);
    if (!(pull > BDCI_LEAST_PULL)) return chance;
    /* Squared, this is the share of the variance that goes. It leaves out the doubt about a fluke, which could make it
     * negative. */
    const bdc_real root = bdci_sqrt(pull * tail.excess);
    int last = c->rows++, weakest = 0;
    bdc_real *member = bdci_member(c, last);
    bdci_factor_row(c, last)[last] = cavity.deviation / root;
    member[BDCI_WHITE] = side * pull / root;
    member[BDCI_PULL] = pull;
    member[BDCI_NAME] = (bdc_real)name;
    bdci_copy(member + BDCI_POINT, cube, c->kernel->dim);
    for (int i = 1; i <= last; i++)
        if (bdci_member(c, i)[BDCI_PULL] < bdci_member(c, weakest)[BDCI_PULL]) weakest = i;
    if (last == c->room) bdci_drop_row(c, weakest);
    return chance;
}

/* The pseudo-observation in a row, and the deviation of its noise. */
static bdci_gaussian bdci_pseudo_observation(const bdci_classifier *c, int row) {
    const bdc_real *entries = bdci_factor_row(c, row);
    bdc_real mean = 0, variance = -(BDCI_LATENT_CONSTANT + 1);
    for (int k = 0; k <= row; k++) {
        mean += entries[k] * bdci_member(c, k)[BDCI_WHITE];
        variance += entries[k] * entries[k];
    }
    return bdci_gaussian_of(mean, bdci_sqrt(bdci_max(variance, c->noise)));
}

/* ==== [warps] =================================================================================
 * What a model sees of y. A reading's gap is how far it lies below the best, in units of a typical gap,
 * so nothing later depends on the units of y. Its target is -c ln(1 + gap / c): a small warp parameter c
 * tames a function that spans decades, a negative c opens up a plateau, and c = 0 stands for plain -gap. */

enum { BDCI_WARPS = BDCI_LANES - 1 };
/* A gap from a limit or a target is held within this, so that a huge reading overflows nothing. */
#define BDCI_WIDEST_GAP BDCI_R(1e9)
/* A penalty is what lies past a jump from one gap to the next. In the worse half of the readings the jump is more than
 * a warp can follow, or leads to a plateau of three readings or more. In the better half it is far greater, and must
 * lead to one fixed value. */
#define BDCI_PLATEAU_JUMP 4
#define BDCI_PENALTY_JUMP 100
#define BDCI_FIXED_PENALTY_JUMP BDCI_R(1e6)
#define BDCI_PENALTY_DEPTH 2  /* A penalty is clipped to this times the worst ordinary gap. */
#define BDCI_OUTLIER_MARGIN 8 /* A best that is ahead by this times the range of the rest would flatten them. */
#define BDCI_LEAST_TYPICAL_GAP BDCI_R(1e-9) /* With less of the deepest gap, a target could overflow when squared. */
#define BDCI_EARLY_READINGS 5               /* This many first readings are still well spread. */
#define BDCI_RANGE_VALUES 6                 /* It takes this many values to show that range. */

typedef struct {
    bdc_real sign;        /* times 1/4, so that no difference of two values overflows */
    bdc_real top, spread; /* a value is sign * y, and its gap is (top - value) / spread */
    bdc_real deepest;     /* differences from the top are clipped to 0..deepest; 0 for no clipping */
    bdc_real widest;      /* the same for gaps on both sides of a limit or a target */
    bdc_real parameter;   /* c */
    bdc_real narrower; /* the gap of the furthest reading, on the side where that is less, if it is a floor; else 0 */
    unsigned char two_sided;    /* `top` is a limit or a target, so gaps have either sign */
    unsigned char lone_penalty; /* just one reading is past the deepest gap */
    unsigned char mirrored;     /* a gap under 0 is warped as its opposite is */
    unsigned char moved;        /* `top` is a little past that limit */
    int distinct;               /* values: the likelihood of a few tied ones always favours the sharpest warp */
    bdc_real blur; /* for pass or fail, in place of all those: y is the normal distribution of target / blur */
} bdci_warp;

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

/* Puts an item among `count` that are sorted by ascending key. The arrays have room for one more. */
static void bdci_insert(bdc_real *keys, int16_t *items, int count, bdc_real key, int item) {
    for (; count > 0 && keys[count - 1] > key; count--) {
        keys[count] = keys[count - 1];
        items[count] = items[count - 1];
    }
    keys[count] = key;
    items[count] = (int16_t)item;
}

/* Sorts the values, and moves the distinct ones to the front. Returns how many those are. */
static int bdci_sort_distinct(bdc_real *values, int count) {
    int distinct = 0;
    bdci_sort(values, count);
    for (int i = 0; i < count; i++)
        if (i == 0 || values[i] > values[distinct - 1]) values[distinct++] = values[i];
    return distinct;
}

/* Sets a search's top and its clipping, so that an outlier at either end is held near the rest. It sorts the values. */
static void bdci_set_clipping(bdci_warp *w, bdc_real *values, int count) {
    int worst = count - 1;
    bdci_sort(values, count);
    for (; worst > 0; worst--) {
        const bdc_real gap = w->top - values[worst], next = w->top - values[worst - 1];
        const bdc_real jump = 2 * worst <= count               ? BDCI_PENALTY_JUMP
                              : values[worst - 1] == values[0] ? BDCI_FIXED_PENALTY_JUMP
                                                               : BDCI_HUGE;
        const int plateau = 2 * worst <= count && worst >= 3 && next / BDCI_PLATEAU_JUMP > gap &&
                            values[worst - 1] - values[0] < next - gap;
        if (gap > 0 && (next / jump > gap || plateau) && count - worst >= 3) break;
    }
    const bdc_real bottom = values[worst], rest = count > 1 ? values[count - 2] - bottom : 0;
    if (count >= BDCI_RANGE_VALUES && rest > 0 && (w->top - values[count - 2]) / BDCI_OUTLIER_MARGIN > rest)
        w->top = values[count - 2] + rest;
    w->lone_penalty = worst == 1;
    w->deepest = bdci_min(w->top - bottom, BDCI_HUGE / 2) * (worst > 0 ? BDCI_PENALTY_DEPTH : 1);
}

/* Sets the typical gap, from gaps in the order told. It is the median, counting equal ones once so that a fixed penalty
 * cannot be it. Readings gather at the top, so it is at least that of the first few. At a limit or a target
 * even those may gather, so there it is also at least half the upper quartile. */
static void bdci_set_spread(bdci_warp *w, bdc_real *gaps, int count) {
    const int early = bdci_fewer(count, BDCI_EARLY_READINGS);
    bdci_sort(gaps, early);
    const bdc_real least = bdci_max(gaps[early / 2], w->deepest * BDCI_LEAST_TYPICAL_GAP);
    w->distinct = bdci_sort_distinct(gaps, count);
    const bdc_real median = gaps[(w->distinct + (gaps[0] == 0 && w->distinct > 1)) / 2];
    w->spread = bdci_max(bdci_max(median, least), BDCI_OPTIONAL(w->two_sided) ? gaps[w->distinct * 3 / 4] / 2 : 0);
}

static int bdci_is_two_sided(const bdci_warp *w) { return BDCI_OPTIONAL(w->two_sided); }

static bdc_real bdci_gap(const bdci_warp *w, bdc_real value, bdc_real mean_weight) {
    bdc_real below = w->top * mean_weight - value;
    if (bdci_is_two_sided(w)) return bdci_clamp(below / w->spread, -w->widest, w->widest);
    return (w->deepest > 0 ? bdci_clamp(below, 0, w->deepest) : below) / w->spread;
}

/* Sets one of the warps on offer. The first is none. The last two have their pole a little past the deepest gap, or for
 * a limit or a target, past the furthest reading on its narrower side; the others are mirrored about those. */
static void bdci_choose_warp(bdci_warp *w, int choice) {
    static const bdc_real offered[BDCI_WARPS] = {0, 5, 1, BDCI_R(0.25), BDCI_R(0.05), BDCI_R(-1.3), BDCI_R(-1.03)};
    const bdc_real pole = bdci_is_two_sided(w) ? w->narrower : w->deepest;
    w->parameter = offered[choice] < 0 ? offered[choice] * pole / w->spread : offered[choice];
    w->mirrored = offered[choice] > 0 && w->two_sided;
}

static bdc_real bdci_warped(const bdci_warp *w, bdc_real gap) {
    const bdc_real c = BDCI_OPTIONAL(w->mirrored) && gap < 0 ? -w->parameter : w->parameter;
    return c == 0 ? -gap : -c * bdci_log(1 + gap / c);
}

/* From a target back to y. */
static bdc_real bdci_unwarp(const bdci_warp *w, bdc_real target, bdc_real mean_weight) {
    const bdc_real c = BDCI_OPTIONAL(w->mirrored) && target > 0 ? -w->parameter : w->parameter;
    const int straight = c == 0 || (c < 0 && target > 0 && !bdci_is_two_sided(w)); /* past the top, it would explode */
    const bdc_real gap = straight ? -target : c * (bdci_exp(bdci_min(-target / c, 30)) - 1);
    bdc_real most = BDCI_HUGE / 4, limit = most / bdci_max(w->spread, 1);
    return bdci_clamp(w->top * mean_weight - bdci_clamp(gap, -2 * limit, 2 * limit) * w->spread, -most, most) / w->sign;
}

/* ==== [outputs] ===============================================================================
 * The model of one result: a likelihood and a Gaussian process, kept up to date with the readings. Its rows are
 * the readings that gave it, then the missing, failed and pending ones, which take away variance but say nothing
 * of the value. All of it is a cache that the readings can rebuild, and it redoes no more than has changed. */

#define BDCI_CLUSTER_ROWS 12 /* A cluster of this many rows can show a curve on two or three axes. */
#define BDCI_FIT_GROWTH 12   /* The model is fitted again when the readings have grown by one part in this many. */

/* What is expected of one reading, in targets. */
typedef struct {
    bdc_real mean, variance, noise; /* the variances of the function there, and of the reading's noise */
} bdci_prediction;

/* Whether a result's readings can be taken at their word. */
typedef enum {
    BDCI_EXACT,
    BDCI_NOISE_INFERRED, /* the fit is sure that they cannot */
    BDCI_NOISE_KNOWN     /* the user has said so, or repeats have shown it */
} bdci_noise_state;

typedef struct {
    /* What is up to date. */
    int16_t fitted;             /* the successful readings that the fit spoke for, or -1 */
    int16_t placed, factored;   /* the rows that have their sites, and their part of the factor */
    unsigned char ready;        /* it is conditioned on all the readings */
    unsigned char fitted_noisy; /* the readings contradicted each other, when it was fitted */
    unsigned char literal;      /* it was fitted with no warp or clipping, whatever the config says */
    unsigned char sampled;      /* its rows are a sample, for the fit */
    unsigned char noise_state;  /* a bdci_noise_state */

    const bdci_problem *problem;
    const struct bdci_likelihood *likelihood;
    bdci_fit *fit;                    /* scratch */
    bdci_basis *basis;                /* if there can be wide probes */
    struct bdci_pass_fail *pass_fail; /* scratch, under that likelihood */
    struct bdci_particles *particles; /* what stands in for the process, under the user's formula */
    const bdci_frame *frame;          /* if it is a local model */
    int16_t *order;                   /* each row's reading */
    bdc_real *theta, *curvature;      /* what the fit found */
    bdc_real signal, noise_error;
    bdci_gp gp;
    bdci_warp warp;
    int top_row;       /* the row with the highest value, or -1 */
    int number;        /* which result it is, */
    bdc_result result; /* and what is wanted of that */
} bdci_output;

/* How a reading depends on the function: a row of the table of likelihoods. */
typedef struct bdci_likelihood {
    int (*fit)(bdci_output *o, bdci_job *job);         /* finds the hyperparameters, or NULL */
    int (*condition)(bdci_output *o, bdci_job *job);   /* on all the rows, under those */
    bdc_real (*level)(const bdci_warp *w, bdc_real y); /* a contour's, in targets */
    bdc_real (*unwarp)(const bdci_warp *w, bdc_real target, bdc_real mean_weight); /* from a target back to y */
    void (*expect)(const bdci_output *o, bdc_real *means); /* turns what bdci_gp_means has just given into y */
    bdc_real (*noise)(bdci_prediction p); /* of a Gaussian reading that would tell as much; NULL if it is one */
    struct bdci_pass_fail *(*carve)(bdci_arena *arena, const bdci_sizes *sizes); /* any scratch, beside the fit's */
    int number;                                                                  /* its row in [predictions] */
} bdci_likelihood;

static int bdci_has_basis(const bdci_output *o) { return bdci_basis_of(&o->gp.kernel) != NULL; }

/* A search by points, for which the warps and the richer kernel are made. */
static int bdci_is_point_search(const bdci_output *o) {
    return bdci_is_search(&o->problem->config) && !bdci_has_basis(o);
}

static const bdc_real *bdci_row_x(const bdci_output *o, int row) { return bdci_x_of(o->problem, o->order[row]); }

static bdc_real *bdci_row_cube(const bdci_output *o, int row) {
    return bdci_cube_of(&o->gp.kernel, o->gp.data.sites, row);
}

/* Makes site i the reading of a probe at x. */
static void bdci_place_for(const bdci_output *o, bdci_sites sites, int i, const bdc_real *x, const bdc_probe *probe) {
    const bdci_kernel *k = &o->gp.kernel;
    bdci_locate(&o->problem->space, x, bdci_cube_of(k, sites, i));
    if (k->covariance->place) k->covariance->place(k, &o->problem->space, sites, i, probe);
    if (o->frame) bdci_to_frame(o->frame, k->dim, bdci_cube_of(k, sites, i));
}

/* The deviation that the user has stated for a reading with this one of its own, or 0. */
static bdc_real bdci_stated_noise(const bdci_output *o, bdc_real own) {
    return own > 0 && o->number == 0 ? own : o->result.noise;
}

/* The same, in values. */
static bdc_real bdci_value_noise(const bdci_output *o, const bdc_probe *probe, bdc_real own) {
    return bdci_stated_noise(o, own) * bdci_run(&o->problem->space, probe) / 4;
}

/* How good a y is, in values; for a limit, how far inside it is. */
static bdc_real bdci_utility(const bdci_output *o, bdc_real y) {
    if (o->result.role <= BDC_ROLE_MAXIMIZE) return o->result.role == BDC_ROLE_MINIMIZE ? -y / 4 : y / 4;
    const bdc_real above = o->warp.sign * y - o->warp.sign * o->result.value;
    return o->result.role == BDC_ROLE_TARGET ? -bdci_abs(above) : above;
}

/* A y, within what that can physically be. */
static bdc_real bdci_physical(const bdci_output *o, bdc_real y) {
    return o->result.lower < o->result.upper ? bdci_clamp(y, o->result.lower, o->result.upper) : y;
}

static bdc_real bdci_as_result(const bdci_output *o, bdc_real target) {
    return bdci_physical(o, o->likelihood->unwarp(&o->warp, target, 1));
}

/* A contour's level, in targets; 0 for other goals. */
static bdc_real bdci_level_target(const bdci_output *o) {
    return o->problem->config.goal == BDC_CONTOUR ? o->likelihood->level(&o->warp, o->problem->config.level) : 0;
}

static int bdci_is_noisy(const bdci_output *o) { return o->noise_state != BDCI_EXACT; }

/* What a probe would read at the site in one lane, just after bdci_gp_predict. */
static bdci_prediction bdci_prediction_of(const bdci_output *o, const bdci_posterior *posterior, int lane,
                                          const bdc_probe *probe) {
    const bdci_gp *gp = &o->gp;
    const bdc_real jitter = gp->variance * bdci_jitter(gp->data.count) * bdci_max(gp->work->variance[lane], 1);
    const bdc_real noise = bdci_gp_noise(gp, bdci_value_noise(o, probe, probe->noise)) + gp->work->nugget[lane];
    bdci_prediction p = {posterior->mean[lane], bdci_max(posterior->variance[lane], bdci_max(jitter / 16, BDCI_TINY)),
                         gp->variance * noise + jitter};
    if (o->likelihood->noise && !bdci_is_limit(&o->result)) p.noise = o->likelihood->noise(p);
    return p;
}

/* The share of an improvement that is left once noise is counted, so that noise is not read for ever (Huang and
 * others, 2006): 1 - sqrt(noise / (noise + variance)). */
static bdc_real bdci_noise_discount(bdci_prediction p) {
    const bdc_real total = bdci_sqrt(p.variance + p.noise);
    return p.variance / (total * (total + bdci_sqrt(p.noise)));
}

/* ---- The priors, which are Gaussian in the logarithms ---- */

/* A length is in the cube, times the root of the number of axes. */
typedef struct {
    bdc_real median, own, shared; /* the deviations of each length alone, and of all together */
} bdci_length_prior;
#define BDCI_ONE_LENGTH_PRIOR BDCI_R(0.05) /* This stands for `own` where the lengths move as one. */

#define BDCI_SMALL_PART 20 /* Readings within one part in this many of an axis set its scale themselves, */
#define BDCI_SCALE_ROWS 6  /* once they are too many to be there by chance. */

/* The share of axis j that the prior's length is measured against. */
static bdc_real bdci_part_read(const bdci_output *o, int j) {
    bdc_real low = BDCI_FAR, high = -BDCI_FAR;
    if (o->gp.data.observed < BDCI_SCALE_ROWS || o->frame || bdci_has_basis(o) || o->problem->config.one_length)
        return 1;
    for (int row = 0; row < o->gp.data.observed; row++) {
        low = bdci_min(low, bdci_row_cube(o, row)[j]);
        high = bdci_max(high, bdci_row_cube(o, row)[j]);
    }
    return high > low && (high - low) * BDCI_SMALL_PART < 1 ? high - low : 1;
}

/* Gives the fit this model, with these lengths times `stretch`, and with every other term left out. */
static void bdci_open_fit(bdci_output *o, const bdci_length_prior *lengths, bdc_real stretch) {
    const bdc_config *config = &o->problem->config;
    const bdci_space *space = &o->problem->space;
    bdci_fit *f = o->fit;
    f->gp = &o->gp;
    f->owner = o;
    f->theta = o->theta;
    f->curvature = o->curvature;
    f->signal = config->signal_deviation / 4;
    f->one_length = config->one_length;
    f->leave_one_out = config->fit == BDC_FIT_LEAVE_ONE_OUT;
    for (int j = 0; j < space->dim; j++) {
        bdc_real length = config->lengths ? config->lengths[j] / 2 / bdci_half_range(space->axes + j)
                                          : stretch * lengths->median * bdci_part_read(o, j) *
                                                bdci_sqrt((bdc_real)bdci_more(space->moving, 1));
        bdc_real deviation = config->lengths ? 0 : config->one_length ? BDCI_ONE_LENGTH_PRIOR : lengths->own;
        f->prior[j] = bdci_gaussian_of(bdci_log(length), deviation);
    }
    f->shared_length = lengths->shared;
    for (int p = 0; p < BDCI_EXTRA_PARAMETERS; p++) f->prior[space->dim + p] = bdci_gaussian_of(BDCI_ABSENT, 0);
}

/* ---- Keeping it up to date ---- */

/* Drops its posterior, and all but this many of its sites and of the rows of its factor. Whatever writes in the
 * model's arrays for its own ends calls this first, and so has nothing to put back. */
static void bdci_keep_rows(bdci_output *o, int placed, int factored) {
    o->ready = 0;
    o->placed = (int16_t)bdci_fewer(o->placed, placed);
    o->factored = (int16_t)bdci_fewer(o->factored, factored);
}

/* Only the first `done` successful readings are as they were. */
static void bdci_outdate(bdci_output *o, int done) {
    bdci_keep_rows(o, done, done);
    if (done < o->fitted) o->fitted = -1;
}

/* Drops all that it has worked out, and takes its metric from the axes. */
static void bdci_reset_output(bdci_output *o) {
    const bdci_space *space = &o->problem->space;
    for (int j = 0; j < space->dim; j++) {
        const bdci_metric metric = {1, bdci_axis_cap(space->axes + j),
                                    bdci_ordered(space->axes + j) ? 4 / (bdc_real)space->moving : 0};
        o->gp.kernel.metric[j] = metric;
    }
    bdci_outdate(o, 0);
    o->fitted = -1;
    o->top_row = -1;
}

/* Lists every reading as a row, and uses the basis if any probe is wide. */
static void bdci_list_rows(bdci_output *o) {
    const bdci_readings *r = &o->problem->readings;
    const bdc_config *config = &o->problem->config;
    int wide = 0, rows = 0;
    for (int i = 0; i < r->count; i++)
        if (bdci_measured(o->problem, i, o->number)) o->order[rows++] = (int16_t)i;
    o->gp.data.observed = rows;
    for (int i = 0; i < r->count; i++) {
        if (!bdci_measured(o->problem, i, o->number)) o->order[rows++] = (int16_t)i;
        wide |= bdci_is_wide(bdci_probe_of(r, i));
    }
    o->gp.data.count = rows;
    for (int k = 0; k < config->probe_count; k++) wide |= bdci_is_wide(config->probes + k);
    if (o->sampled) bdci_keep_rows(o, 0, 0);
    o->sampled = 0;
    if (!wide == !bdci_has_basis(o)) return;
    o->gp.kernel.basis = wide ? o->basis : NULL;
    o->gp.kernel.covariance = wide ? o->basis->covariance : &bdci_direct;
    bdci_reset_output(o);
}

/* How many of the successful readings a fit speaks for. */
static int bdci_refit_size(const bdci_output *o) {
    const int done = o->gp.data.observed;
    int size = 0;
    while (size + 1 + size / BDCI_FIT_GROWTH <= done) size += 1 + size / BDCI_FIT_GROWTH;
    return bdci_follows_paper(&o->problem->config) ? done : size;
}

/* Of the rows from `first` to `end`, the nearest to row `centre`. */
static int bdci_closest_to_row(const bdci_output *o, int centre, int first, int end) {
    bdc_real least = BDCI_HUGE;
    int nearest = first;
    for (int row = first; row < end; row++) {
        const bdc_real apart = bdci_apart(&o->problem->space, bdci_row_x(o, row), bdci_row_x(o, centre));
        if (apart < least) {
            least = apart;
            nearest = row;
        }
        bdci_poll(&o->gp.work->watch);
    }
    return nearest;
}

/* Keeps, for the fit, the first `size` rows, or a sample of them. Half of a sample is one row from each equal slice,
 * which shows the broad shape. The rest is clusters round some of those, without which fine detail looks like noise
 * (Stein, Chi and Welty, 2004). */
static void bdci_sample_rows(bdci_output *o, int size) {
    const bdc_config *config = &o->problem->config;
    bdci_gp *gp = &o->gp;
    const int rows = bdci_fewer(size, BDCI_FIT_ROWS), slices = rows < size ? rows / 2 : rows;
    gp->known_signal = config->signal_deviation > 0 || o->result.noise > 0;
    for (int row = 0; row < rows; row++) {
        /* Not a fixed stride, which could fall in step with the rows of a grid. */
        const int32_t first = (int32_t)row * size / slices, choices = (int32_t)(row + 1) * size / slices - first;
        const int32_t chosen =
            row < slices ? first + (int32_t)row * row * 7 % 97 % choices
                         : bdci_closest_to_row(o, (row - slices) / BDCI_CLUSTER_ROWS * BDCI_CLUSTER_ROWS, row, size);
        const int16_t reading = o->order[chosen];
        o->order[chosen] = o->order[row];
        o->order[row] = reading;
        if (bdci_stated_noise(o, o->problem->readings.noise[reading]) > 0) gp->known_signal = 1;
    }
    gp->robust = !config->no_warp && config->noise != BDC_NOISE_NONE && !gp->known_signal && !bdci_is_limit(&o->result);
    gp->data.count = gp->data.observed = rows;
    o->fitted_noisy = (unsigned char)bdci_is_contradicted(o->problem, o->number);
    o->sampled = rows < size;
    bdci_keep_rows(o, o->sampled ? 0 : o->placed, 0);
}

static int bdci_place_rows(bdci_output *o, bdci_job *job) {
    const bdci_readings *r = &o->problem->readings;
    BDCI_RESUME;
    while (o->placed < o->gp.data.count) {
        BDCI_PAUSE;
        const int row = o->placed++, i = o->order[row];
        bdci_place_for(o, o->gp.data.sites, row, bdci_row_x(o, row), bdci_probe_of(r, i));
        o->gp.data.noise[row] = bdci_value_noise(o, bdci_probe_of(r, i), r->noise[i]);
    }
    BDCI_END;
}

static void bdci_keep_fit(bdci_output *o) {
    o->signal = o->gp.signal;
    o->noise_error = o->fit->noise_error;
    o->factored = (int16_t)o->gp.factored;
}

/* Makes it ready, with no warp or clipping if it is to be `literal`. The readings have been checked for repeats. */
static int bdci_update_output(bdci_output *o, int literal, bdci_job *job) {
    BDCI_RESUME;
    if (o->literal != literal) bdci_outdate(o, 0);
    o->literal = (unsigned char)literal;
    if (o->ready) return 1;
    bdci_list_rows(o);
    job->i = bdci_refit_size(o);
    if (o->likelihood->fit && (o->fitted != job->i || o->fitted_noisy != bdci_is_contradicted(o->problem, o->number))) {
        o->fitted = -1;
        bdci_sample_rows(o, job->i);
        BDCI_AWAIT(bdci_place_rows(o, job + 1));
        BDCI_AWAIT(o->likelihood->fit(o, job + 1));
        bdci_keep_fit(o);
        o->fitted = (int16_t)job->i;
        bdci_list_rows(o);
    }
    BDCI_AWAIT(bdci_place_rows(o, job + 1));
    BDCI_AWAIT(o->likelihood->condition(o, job + 1));
    o->ready = 1;
    BDCI_END;
}

/* ==== [numbers] ===============================================================================
 * The Gaussian likelihood: a reading is a number, and once it is warped, the function plus Gaussian noise. */

#define BDCI_WARP_VALUES 6            /* It takes this many distinct values to choose a warp. */
#define BDCI_PLATEAU_ODDS BDCI_R(1.5) /* The prior log odds against a negative warp. */
#define BDCI_ON_LIMIT BDCI_R(0.02)    /* A reading within this many typical gaps is on its limit or target. */

static bdc_real bdci_row_value(const bdci_output *o, int row) {
    const bdci_readings *r = &o->problem->readings;
    const int i = o->order[row];
    bdc_real run = bdci_run(&o->problem->space, bdci_probe_of(r, i)), most = BDCI_HUGE / 4 / bdci_max(run, 1);
    return bdci_clamp(o->warp.sign * bdci_finite_y(o->problem, i, o->number), -most, most) * run;
}

static bdc_real bdci_row_weight(const bdci_output *o, int row) {
    return bdci_mean_weight(&o->gp.kernel, o->gp.data.sites, row);
}

static int bdci_is_infinite(const bdci_output *o, int row) {
    return bdci_is_limit(&o->result) && bdci_abs(bdci_finite_y(o->problem, o->order[row], o->number)) == BDCI_HUGE;
}

/* A side ends in a floor if this many readings are in its outer half, and not just past the limit. */
#define BDCI_FLOOR_ROWS 3
#define BDCI_LOPSIDED 4 /* A typical gap is at most this times the narrower side, which among decades is tiny. */

/* Readies the warp of a limit or a target. `furthest` is the greatest finite distance from it, and an infinity is put a
 * little beyond that. A limit that readings meet, but that none is inside, as with "at most 0 errors", is moved half
 * way to the nearest that breaks it. */
static void bdci_scale_two_sided(bdci_output *o, bdc_real furthest) {
    bdci_warp *w = &o->warp;
    bdc_real most = -BDCI_HUGE, least = BDCI_HUGE, nearest = w->spread;
    int infinite = 0, near_end = 0;
    for (int row = 0; row < o->gp.data.observed; row++) {
        const bdc_real gap = w->top - bdci_row_value(o, row);
        most = bdci_max(most, gap);
        least = bdci_min(least, gap);
        if (gap > 0) nearest = bdci_min(nearest, gap);
        infinite |= bdci_is_infinite(o, row);
    }
    w->narrower = infinite || most <= 0 || least >= 0 ? 0 : most < -least ? most : least;
    for (int row = 0; w->narrower != 0 && row < o->gp.data.observed; row++)
        near_end += (w->top - bdci_row_value(o, row)) / w->narrower > BDCI_HALF;
    if (near_end < BDCI_FLOOR_ROWS) w->narrower = 0;
    if (w->narrower != 0)
        w->spread = BDCI_LOPSIDED *
                    bdci_clamp(bdci_abs(w->narrower), w->spread * BDCI_LEAST_TYPICAL_GAP, w->spread / BDCI_LOPSIDED);
    w->widest = infinite ? BDCI_PENALTY_DEPTH * bdci_clamp(furthest / w->spread, 1, BDCI_WIDEST_GAP) : BDCI_WIDEST_GAP;
    w->moved = bdci_is_limit(&o->result) && least == 0;
    if (w->moved) w->top -= nearest / 2;
}

/* Sets all of the warp but its parameter. */
static void bdci_scale_targets(bdci_output *o) {
    const bdc_config *config = &o->problem->config;
    const int rows = o->gp.data.observed;
    bdci_warp *w = &o->warp;
    bdc_real *values = o->gp.work->panel;
    int best = -1;
    w->top = w->spread = w->deepest = w->parameter = 0;
    for (int i = 0; i < rows; i++) {
        values[i] = bdci_row_value(o, i);
        if (bdci_row_weight(o, i) > 0 && !config->zero_mean && (best < 0 || values[i] > w->top)) {
            best = i;
            w->top = values[i];
        }
    }
    const int clips = bdci_is_point_search(o) && !config->no_warp && !o->literal && !config->zero_mean && rows > 0;
    if (bdci_is_two_sided(w))
        w->top = w->sign * o->result.value;
    else if (clips)
        bdci_set_clipping(w, values, rows);
    for (int i = 0; i < rows; i++) {
        values[i] = bdci_is_infinite(o, i) ? 0 : bdci_abs(w->top * bdci_row_weight(o, i) - bdci_row_value(o, i));
        if (w->deepest > 0) values[i] = bdci_min(values[i], w->deepest);
        w->spread = bdci_max(w->spread, values[i]);
    }
    const bdc_real furthest = w->spread;
    bdci_poll(&o->gp.work->watch);
    if (clips || (bdci_is_two_sided(w) && rows > 0)) bdci_set_spread(w, values, rows);
    if (!(w->spread > 0)) {
        w->spread = config->signal_deviation > 0 ? config->signal_deviation / 4 : bdci_abs(w->top);
        if (!(w->spread > BDCI_TINY)) w->spread = BDCI_R(0.25);
    }
    if (bdci_is_two_sided(w)) bdci_scale_two_sided(o, furthest);
    o->gp.data.unit = w->spread;
    o->top_row = best;
}

/* Conditions the process on the likeliest warp. Any but the plain one must gain `penalty` in log likelihood. */
static void bdci_condition_on_warp(bdci_output *o, bdc_real penalty) {
    bdci_warp *w = &o->warp;
    const int offered = bdci_is_two_sided(w) && !o->problem->config.no_warp && !o->literal
                            ? BDCI_WARPS - 2 * (w->narrower == 0)
                        : w->deepest > 0 ? BDCI_WARPS
                                         : 1;
    const int warps = !o->gp.known_signal && w->distinct >= BDCI_WARP_VALUES ? offered : 1;
    bdc_real log_jacobians[BDCI_WARPS], *targets = bdci_gp_targets(&o->gp);
    for (int v = 0; v < warps; v++) {
        bdc_real sum = 0;
        bdci_choose_warp(w, v);
        for (int i = 0; i < o->gp.data.observed; i++) {
            const bdc_real gap = bdci_gap(w, bdci_row_value(o, i), bdci_row_weight(o, i));
            const bdc_real target = targets[bdci_row(i) + (size_t)v] = bdci_warped(w, gap);
            /* Readings that gather on a limit or a target would favour the sharpest warp, so they count as typical. */
            sum += !BDCI_OPTIONAL(w->mirrored) ? target
                                               : -bdci_abs(bdci_abs(gap) < BDCI_ON_LIMIT ? bdci_warped(w, 1) : target);
        }
        log_jacobians[v] = v == 0 ? 0 : sum / w->parameter - penalty - (v >= BDCI_WARPS - 2 ? BDCI_PLATEAU_ODDS : 0);
        bdci_poll(&o->gp.work->watch);
    }
    bdci_choose_warp(w, bdci_gp_condition(&o->gp, warps, log_jacobians));
}

static void bdci_condition_for_fit(void *output) { bdci_condition_on_warp((bdci_output *)output, 0); }

/* ---- Telling fine detail from noise ---- */

#define BDCI_BESIDE BDCI_R(5e-4) /* A reading this close, on every axis, would share in any well that can be found. */
#define BDCI_FINE_STEP BDCI_R(0.0101) /* So would one a step away, on an axis of a hundred steps or more. */
#define BDCI_AGREEMENT BDCI_R(0.05)   /* Under fine detail, neighbours' standardised residuals differ by this median. */
#define BDCI_DETAIL_ODDS BDCI_R(4.5)  /* Noise reaches these log odds of being detail in about 1% of checks. */

/* How far, in the cube, another setting of an axis may be and still be beside one; 0 if none is so close. */
static bdc_real bdci_closeness(const bdc_axis *axis) {
    const bdc_real step = axis->step / 2 / (axis->upper / 2 - axis->lower / 2 + BDCI_TINY);
    return bdci_ordered(axis) && step <= BDCI_FINE_STEP ? bdci_max(BDCI_R(1.5) * step, BDCI_BESIDE) : 0;
}

static int bdci_beside(const bdci_space *space, const bdc_real *a, const bdc_real *b) {
    for (const bdc_axis *axis = space->axes; axis < space->axes + space->dim; axis++, a++, b++)
        if (bdci_abs(bdci_to_cube(axis, *a) - bdci_to_cube(axis, *b)) > bdci_max(bdci_closeness(axis), BDCI_BESIDE))
            return 0;
    return 1;
}

/* The last of the first `rows` rows that is beside this one, or -1. Only it can tell an outlier from a narrow well. */
static int bdci_near_neighbour(const bdci_output *o, int row, int rows) {
    const bdci_readings *r = &o->problem->readings;
    while (--rows >= 0)
        if (rows != row && bdci_beside(&o->problem->space, bdci_row_x(o, row), bdci_row_x(o, rows)) &&
            bdci_same_shape(bdci_probe_of(r, o->order[row]), bdci_probe_of(r, o->order[rows])))
            break;
    return rows;
}

/* How far a row lies above the posterior mean, in deviations of a noise that is only inferred; else 0. */
static bdc_real bdci_standardised_residual(const bdci_output *o, int row) {
    const int inferred =
        o->gp.robust && o->gp.noise > BDCI_JITTER && o->problem->config.noise == BDC_NOISE_UNKNOWN && !o->fitted_noisy;
    return inferred && o->warp.deepest > 0 ? o->gp.weights[row] * bdci_sqrt(o->gp.noise / o->gp.variance) : 0;
}

/* Whether the best reading has a large residual that its near neighbours share: then it is detail, and not noise. Under
 * noise their residuals are normal, and under detail they fall short of the best's by d with density b / (b + d)^2. */
static int bdci_shows_detail(const bdci_output *o) {
    const int top = o->top_row;
    const bdc_real own = top < 0 ? 0 : bdci_standardised_residual(o, top);
    bdc_real log_odds = 0;
    for (int row = o->gp.data.observed; own >= 1 && (row = bdci_near_neighbour(o, top, row)) >= 0;) {
        const bdc_real z = bdci_standardised_residual(o, row), spread = BDCI_AGREEMENT + bdci_abs(own - z);
        log_odds += z * bdci_abs(z) / 2 + bdci_log(bdci_sqrt(2 * BDCI_PI) * BDCI_AGREEMENT / (spread * spread));
    }
    return log_odds > BDCI_DETAIL_ODDS;
}

/* ---- The fit ---- */

/* From little noise, a fit may take it all for short lengths. So where noise is known, or a lucky reading would pass a
 * limit, it starts from this logarithm. */
#define BDCI_NOISY_START (-1)
#define BDCI_SHORTEST_START BDCI_R(0.005) /* No length starts shorter, even if the clusters repeat one point. */

/* A search's axes differ much. A survey has finer detail, on axes that are alike. */
static const bdci_length_prior bdci_search_lengths = {BDCI_R(0.25), BDCI_R(0.85), 1};
static const bdci_length_prior bdci_survey_lengths = {BDCI_R(0.08), BDCI_R(0.4), 1};
/* Noise that is present is about an eighth of the signal. Otherwise it is likely next to none, but may be anything. */
static const bdci_gaussian bdci_present_noise_prior = {-4, 2}, bdci_unknown_noise_prior = {-10, 5};
/* The signal is a little under a typical gap. Where it has a closed form, its prior is flat. */
static const bdci_gaussian bdci_known_signal_prior = {-1, 2}, bdci_free_signal_prior = {-1, 30};
/* The additive and quadratic terms may rule, or vanish. One axis alone shows finer detail than all together. */
static const bdci_gaussian bdci_additive_prior = {-BDCI_HALF, BDCI_R(2.5)}, bdci_quadratic_prior = {BDCI_HALF, 4};
static const bdci_gaussian bdci_sharpness_prior = {BDCI_R(1.5), 1};

static int bdci_has_default_kernel(const bdc_config *config) {
    return config->kernel == BDC_KERNEL_DEFAULT && !config->lengths && config->signal_deviation == 0;
}

/* The fit of a sample starts from lengths within its widest cluster. From longer ones, fine detail looks like noise. */
static void bdci_start_short(const bdci_output *o, bdci_fit *f) {
    const int spread = BDCI_FIT_ROWS / 2;
    bdc_real widest = BDCI_SHORTEST_START * BDCI_SHORTEST_START;
    for (int centre = 0; centre < spread; centre += BDCI_CLUSTER_ROWS) {
        const bdc_real *furthest = bdci_row_cube(o, spread + centre + BDCI_CLUSTER_ROWS - 1);
        widest = bdci_max(widest, bdci_separation(&o->gp.kernel, bdci_row_cube(o, centre), furthest, 0));
    }
    for (int j = 0; j < o->gp.kernel.dim; j++) f->theta[j] = bdci_min(f->theta[j], bdci_log(widest) / 2);
}

static int bdci_may_be_noisy(const bdci_output *o) {
    return o->problem->config.noise != BDC_NOISE_NONE || o->fitted_noisy;
}

/* Readies a fit of one kernel, with the prior's lengths times `stretch`. If `noisy`, it allows for noise. */
static void bdci_prepare_fit(bdci_output *o, bdc_kernel family, bdc_real stretch, int noisy) {
    const bdc_config *config = &o->problem->config;
    bdci_gaussian *extra = o->fit->prior + config->dim;
    bdci_choose_family(&o->gp.kernel, family, family == config->kernel ? config->alpha : 0);
    bdci_open_fit(o, bdci_is_point_search(o) ? &bdci_search_lengths : &bdci_survey_lengths, stretch);
    o->fit->condition = bdci_condition_for_fit;
    if (noisy && o->result.noise == 0)
        extra[BDCI_NOISE] =
            config->noise == BDC_NOISE_PRESENT || o->fitted_noisy ? bdci_present_noise_prior : bdci_unknown_noise_prior;
    extra[BDCI_SIGNAL] = o->gp.known_signal ? bdci_known_signal_prior : bdci_free_signal_prior;
    if (config->signal_deviation > 0) extra[BDCI_SIGNAL].deviation = 0;
    if (bdci_is_point_search(o) && bdci_has_default_kernel(config) && !o->frame) {
        extra[BDCI_ADDITIVE] = bdci_additive_prior;
        extra[BDCI_SHARPNESS] = bdci_sharpness_prior;
        extra[BDCI_QUADRATIC] = bdci_quadratic_prior;
    }
    bdci_start_at_prior(o->fit);
    if (extra[BDCI_NOISE].deviation > 0 &&
        (config->noise == BDC_NOISE_PRESENT || o->fitted_noisy || bdci_is_limit(&o->result)))
        o->theta[config->dim + BDCI_NOISE] = BDCI_NOISY_START;
    if (o->sampled && !config->lengths) bdci_start_short(o, o->fit);
}

/* By default a survey fits each of these, and keeps the likeliest. The last is rough, as land is, and the first is a
 * smooth curve that bends only a few times in the box. Wide probes go without that, since they blur what would tell it
 * apart, and so do contours, whose readings its large variance would draw away from the level. */
typedef struct {
    bdc_kernel family;
    bdc_real stretch; /* of the prior's lengths */
    bdc_real odds;    /* the prior log odds */
} bdci_hypothesis;
enum { BDCI_HYPOTHESES = 3 };
#define BDCI_LONG_START BDCI_R(1.5) /* This is added to the logarithm of each length. */
static const bdci_hypothesis bdci_hypotheses[BDCI_HYPOTHESES] = {
    {BDC_KERNEL_RATIONAL, 10, 0}, {BDC_KERNEL_MATERN52, 1, -1}, {BDC_KERNEL_MATERN32, 1, 0}};

/* The middle one starts from longer lengths. From short ones it would follow an outlier, and never see that it is one.
 */
static void bdci_prepare_hypothesis(bdci_output *o, const bdci_hypothesis *h) {
    bdci_prepare_fit(o, h->family, h->stretch, bdci_may_be_noisy(o));
    for (int j = 0; h->family == BDC_KERNEL_MATERN52 && !o->sampled && j < o->gp.kernel.dim; j++)
        o->theta[j] += o->fit->prior[j].deviation > 0 ? BDCI_LONG_START : 0;
}

static int bdci_fit_likeliest(bdci_output *o, bdci_job *job) {
    const int first = bdci_has_basis(o) || o->problem->config.goal == BDC_CONTOUR;
    bdci_fit *f = o->fit;
    BDCI_RESUME;
    bdci_scale_targets(o);
    for (job->i = first; job->i < BDCI_HYPOTHESES; job->i++) {
        bdci_prepare_hypothesis(o, bdci_hypotheses + job->i);
        BDCI_AWAIT(bdci_fit_hyperparameters(f, job + 1));
        if (job->i > first && f->score + bdci_hypotheses[job->i].odds < f->best_score) continue;
        f->likeliest = job->i;
        f->best_score = f->score + bdci_hypotheses[job->i].odds;
    }
    if (f->likeliest == BDCI_HYPOTHESES - 1) return 1; /* it was fitted last */
    bdci_prepare_hypothesis(o, bdci_hypotheses + f->likeliest);
    BDCI_AWAIT(bdci_fit_hyperparameters(f, job + 1));
    BDCI_END;
}

#define BDCI_MOST_MISFIT 4 /* A model that suits its readings has a misfit of 1 for each. */

/* Whether the fit was wrong about noise. Either it took fine detail for noise; or a smooth kernel of stated scale was
 * held to exact readings that it cannot follow, and would swing far outside them. */
static int bdci_mistook_noise(const bdci_output *o) {
    const bdci_gp *gp = &o->gp;
    if (bdci_may_be_noisy(o)) return bdci_shows_detail(o);
    return bdci_dot(gp->white, gp->white, gp->data.observed) >
           BDCI_MOST_MISFIT * gp->variance * (bdc_real)gp->data.observed;
}

/* Then it is made a second time, the other way. */
static int bdci_fit_numbers(bdci_output *o, bdci_job *job) {
    const bdc_config *config = &o->problem->config;
    if (!bdci_is_search(config) && config->kernel == BDC_KERNEL_DEFAULT) return bdci_fit_likeliest(o, job);
    BDCI_RESUME;
    bdci_scale_targets(o);
    for (job->i = 0; job->i == 0 || (job->i == 1 && bdci_mistook_noise(o)); job->i++) {
        bdci_prepare_fit(o, config->kernel, 1, bdci_may_be_noisy(o) != job->i);
        BDCI_AWAIT(bdci_fit_hyperparameters(o->fit, job + 1));
    }
    BDCI_END;
}

/* The fit shows noise if that has a deviation of a hundredth of a typical gap, and is known to within a quarter. */
#define BDCI_NOISY_VARIANCE BDCI_R(1e-4)
#define BDCI_NOISY_ERROR BDCI_HALF

/* A basis takes the detail that it misses for noise. */
static bdci_noise_state bdci_noise_of_numbers(const bdci_output *o) {
    int known = o->fitted_noisy || o->problem->config.noise == BDC_NOISE_PRESENT || bdci_has_basis(o);
    for (int row = 0; row < o->gp.data.observed; row++) known |= o->gp.data.noise[row] > 0;
    if (known || !bdci_may_be_noisy(o)) return known ? BDCI_NOISE_KNOWN : BDCI_EXACT;
    return o->gp.noise * o->gp.variance > BDCI_NOISY_VARIANCE && o->noise_error < BDCI_NOISY_ERROR ? BDCI_NOISE_INFERRED
                                                                                                   : BDCI_EXACT;
}

static int bdci_condition_numbers(bdci_output *o, bdci_job *job) {
    bdci_gp *gp = &o->gp;
    BDCI_RESUME;
    if (o->factored == 0) bdci_gp_set(gp, o->theta, o->signal);
    gp->factored = o->factored;
    BDCI_AWAIT(bdci_gp_factor(gp, job + 1));
    o->factored = (int16_t)gp->factored;
    bdci_scale_targets(o);
    bdci_condition_on_warp(o, 0);
    o->noise_state = (unsigned char)bdci_noise_of_numbers(o);
    if (gp->kernel.covariance->sum_mean) gp->kernel.covariance->sum_mean(gp);
    BDCI_PAUSE;
    BDCI_END;
}

static bdc_real bdci_level_of_numbers(const bdci_warp *w, bdc_real y) {
    return bdci_clamp(-bdci_gap(w, w->sign * y, 1), BDCI_R(-1e12), BDCI_R(1e12));
}

static void bdci_expect_numbers(const bdci_output *o, bdc_real *means) {
    for (int l = 0; l < BDCI_LANES; l++) means[l] = bdci_as_result(o, means[l]);
}

/* clang-format off */
static const bdci_likelihood bdci_numbers = {
    bdci_fit_numbers, bdci_condition_numbers, bdci_level_of_numbers, bdci_unwarp, bdci_expect_numbers, NULL, NULL, 0};
/* clang-format on */

/* ==== [pass or fail] ==========================================================================
 * The probit likelihood. The classifier turns the readings into pseudo-observations of the latent function, whose
 * signal is 1, and the process is the ordinary regression on those. The lengths and the noise, which blurs the
 * edge, are fitted by a search along one move at a time, since Newton's method stalls on a sharp edge. Its score is how
 * well each reading was predicted from those before it. */

#define BDCI_PROPAGATION_SWEEPS 3  /* More sweeps change nothing. */
#define BDCI_LENGTH_MOVE BDCI_HALF /* A move adds this to the logarithm of a length, */
#define BDCI_BLUR_MOVE BDCI_R(1.5) /* or this to that of the noise's variance. */
#define BDCI_MOST_GAINS 6          /* One move is made at most this often, so that a fit always ends. */
#define BDCI_MOST_MOVED_AXES 16    /* On more axes, so few bits cannot tell one length from another. */
#define BDCI_BLURRED BDCI_R(0.05)  /* With this much noise, a pass may be luck. */
#define BDCI_CHANCE_NODES 8        /* These give the deviation of a chance to a percent. */
/* Passes and fails show no fine detail, and most edges are sharp. */
static const bdci_length_prior bdci_latent_lengths = {BDCI_R(0.25), BDCI_R(0.4), BDCI_HALF};
static const bdci_gaussian bdci_blur_prior = {BDCI_R(-6.5), BDCI_R(1.5)};

typedef struct bdci_pass_fail {
    bdci_classifier classifier; /* its arrays are scratch */
    bdc_real *targets;          /* scratch: each row's pseudo-observation */
    int gains;                  /* of the move that is being made */
    bdc_real log_evidence;      /* of the first sweep */
} bdci_pass_fail;

static bdci_pass_fail *bdci_carve_pass_fail(bdci_arena *arena, const bdci_sizes *sizes) {
    bdc_real *targets = BDCI_CARVE(arena, bdc_real, sizes->rows);
    bdc_real *members = bdci_carve_reals(arena, sizes->rows + 1, BDCI_POINT + sizes->dim);
    arena->used = arena->peak; /* past all the scratch */
    bdci_pass_fail *b = BDCI_NEW(arena, bdci_pass_fail, 1);
    b->targets = targets;
    b->classifier.members = members;
    b->classifier.room = sizes->rows;
    return b;
}

/* Expectation propagation under theta: each sweep learns from every row in turn. */
static int bdci_propagate(bdci_output *o, int sweeps, bdci_job *job) {
    bdci_pass_fail *b = o->pass_fail;
    BDCI_RESUME;
    bdci_gp_set(&o->gp, o->theta, 1);
    b->classifier.kernel = &o->gp.kernel;
    b->classifier.factor = o->gp.factor; /* which is not needed until the sweeps are done */
    b->classifier.noise = o->gp.noise;
    b->classifier.rows = 0;
    b->log_evidence = 0;
    for (job[1].i = 0; job[1].i < sweeps; job[1].i++) {
        for (job->i = 0; job->i < o->gp.data.observed; job->i++) {
            BDCI_PAUSE;
            const int passed = bdci_y_of(o->problem, o->order[job->i])[o->number] > BDCI_HALF;
            const bdc_real side = passed == (o->warp.sign > 0) ? 1 : -1;
            const bdc_real chance = bdci_learn(&b->classifier, job->i, bdci_row_cube(o, job->i), side, 0);
            if (job[1].i == 0) b->log_evidence += bdci_log(chance);
        }
    }
    BDCI_END;
}

/* The moves go up and then down: in the blur, in all lengths, and in each. */
static void bdci_move_theta(const bdci_output *o, int move) {
    const int kind = move / 2, dim = o->gp.kernel.dim;
    const bdc_real side = move % 2 ? -1 : 1;
    if (kind == 0) o->theta[dim + BDCI_NOISE] += side * BDCI_BLUR_MOVE;
    for (int j = 0; j < dim; j++)
        if (kind == 1 || kind == 2 + j) o->theta[j] += side * BDCI_LENGTH_MOVE;
}

static int bdci_fit_passes(bdci_output *o, bdci_job *job) {
    const bdc_config *config = &o->problem->config;
    const int dim = config->dim, count = bdci_parameter_count(&o->gp);
    const int each = dim > 1 && dim <= BDCI_MOST_MOVED_AXES && !config->one_length ? dim : 0;
    bdci_pass_fail *b = o->pass_fail;
    bdci_fit *f = o->fit;
    BDCI_RESUME;
    bdci_choose_family(&o->gp.kernel, BDC_KERNEL_RATIONAL, 1);
    bdci_open_fit(o, &bdci_latent_lengths, 1);
    f->prior[dim + BDCI_NOISE] = bdci_blur_prior;
    for (int p = 0; p < count; p++) o->theta[p] = f->prior[p].mean;
    o->gp.data.unit = o->warp.spread = 1;
    o->gp.known_signal = 1;
    o->gp.robust = 0;
    BDCI_AWAIT(bdci_propagate(o, 1, job + 1));
    f->score = b->log_evidence + bdci_log_prior(f, NULL);
    for (job->i = 0; job->i < 2 * (config->lengths ? 1 : 2 + each); job->i++) {
        for (b->gains = 0; b->gains < BDCI_MOST_GAINS; b->gains++) {
            bdci_copy(f->accepted, o->theta, count);
            bdci_move_theta(o, job->i);
            BDCI_AWAIT(bdci_propagate(o, 1, job + 1));
            f->trial = b->log_evidence + bdci_log_prior(f, NULL);
            if (!(f->trial > f->score)) break;
            f->score = f->trial;
        }
        if (b->gains < BDCI_MOST_GAINS) bdci_copy(o->theta, f->accepted, count);
    }
    BDCI_END;
}

/* Hands the pseudo-observations to the process. A reading that needs none gets a noise that hides it. */
static void bdci_take_pseudo_observations(bdci_output *o) {
    bdci_pass_fail *b = o->pass_fail;
    for (int row = 0; row < o->gp.data.observed; row++) {
        b->targets[row] = 0;
        o->gp.data.noise[row] = 1 / BDCI_LEAST_PULL;
    }
    for (int i = 0; i < b->classifier.rows; i++) {
        const bdci_gaussian observation = bdci_pseudo_observation(&b->classifier, i);
        const int row = (int)bdci_member(&b->classifier, i)[BDCI_NAME];
        b->targets[row] = observation.mean;
        o->gp.data.noise[row] = observation.deviation;
    }
    o->warp.blur = 4 * o->warp.sign * bdci_sqrt(o->gp.noise);
}

static int bdci_condition_passes(bdci_output *o, bdci_job *job) {
    BDCI_RESUME;
    BDCI_AWAIT(bdci_propagate(o, BDCI_PROPAGATION_SWEEPS, job + 1));
    BDCI_PIECE(bdci_take_pseudo_observations(o));
    BDCI_AWAIT(bdci_gp_factor(&o->gp, job + 1));
    bdc_real *targets = bdci_gp_targets(&o->gp), no_jacobian = 0;
    for (int row = 0; row < o->gp.data.observed; row++) targets[bdci_row(row)] = o->pass_fail->targets[row];
    bdci_gp_condition(&o->gp, 1, &no_jacobian);
    o->gp.log_likelihood = o->pass_fail->log_evidence;
    o->noise_state = o->fitted_noisy || !bdci_is_limit(&o->result) ? BDCI_NOISE_KNOWN
                     : o->gp.noise > BDCI_BLURRED                  ? BDCI_NOISE_INFERRED
                                                                   : BDCI_EXACT;
    BDCI_END;
}

/* The mean and deviation of the chance of a pass at x. The variance is
 *     1 / (2 pi) times the integral, from 0 to asin(share), of e^(-z^2 / (1 + sin t)) dt
 * (Sheppard's formula), where `share` of the variance behind z is the latent function's. It is taken by the
 * midpoint rule in u = tan(t / 2). */
static void bdci_predict_chance(const bdci_output *o, const bdc_real *x, const bdc_probe *probe, bdc_real *mean,
                                bdc_real *deviation) {
    bdci_posterior latent;
    (void)probe; /* it is a point */
    bdci_locate(&o->problem->space, x, o->gp.work->batch.cube);
    bdci_gp_predict(&o->gp, o->gp.data.observed, o->gp.work->batch, 0, 1, &latent);
    const bdc_real total = latent.variance[0] + o->gp.noise, share = latent.variance[0] / total;
    const bdc_real z = 4 * o->warp.sign * latent.mean[0] / bdci_sqrt(total);
    const bdc_real width = share / (1 + bdci_sqrt(1 - share * share)) / BDCI_CHANCE_NODES;
    bdc_real variance = 0;
    for (int k = 0; k < BDCI_CHANCE_NODES; k++) {
        const bdc_real u = ((bdc_real)k + BDCI_HALF) * width;
        variance += bdci_exp(-z * z * (1 + u * u) / bdci_square(1 + u)) * width / (BDCI_PI * (1 + u * u));
    }
    *mean = bdci_normal_chance(z);
    if (deviation) *deviation = bdci_sqrt(variance);
}

static void bdci_expect_passes(const bdci_output *o, bdc_real *means) {
    bdc_real variances[BDCI_LANES];
    bdci_gp_variances(&o->gp, o->gp.data.observed, variances);
    for (int l = 0; l < BDCI_LANES; l++)
        means[l] = bdci_normal_chance(4 * o->warp.sign * means[l] / bdci_sqrt(variances[l] + o->gp.noise));
}

static bdc_real bdci_level_of_passes(const bdci_warp *w, bdc_real chance) {
    return chance == 0 ? 0 : w->blur * bdci_probit(chance);
}

static bdc_real bdci_unwarp_chance(const bdci_warp *w, bdc_real target, bdc_real mean_weight) {
    (void)mean_weight; /* there are no slopes */
    return bdci_normal_chance(target / w->blur);
}

/* The noise of a Gaussian reading that would remove as much variance as a pass or fail is expected to. */
static bdc_real bdci_pass_fail_noise(bdci_prediction p) {
    const bdc_real total = p.variance + p.noise, z = bdci_min(bdci_abs(p.mean) / bdci_sqrt(total), BDCI_MOST_SURPRISE);
    return 2 * BDCI_PI * total * bdci_exp(z * z + bdci_log_normal_chance(z) + bdci_log_normal_chance(-z)) - p.variance;
}

/* clang-format off */
static const bdci_likelihood bdci_passes = {
    bdci_fit_passes, bdci_condition_passes, bdci_level_of_passes, bdci_unwarp_chance, bdci_expect_passes,
    bdci_pass_fail_noise, bdci_carve_pass_fail, 1};
/* clang-format on */

/* ==== [formula] ===============================================================================
 * The user's own model. Its posterior is a set of weighted particles, each a value of every unknown, which take in the
 * readings one by one (Chopin, 2002). A reading that would leave too few is taken in by parts. After each part the
 * particles are resampled, and spread again by differential-evolution Metropolis moves (ter Braak, 2006). The noise is
 * one more unknown, and has Student's heavy tails, so that a wild reading or a wrong formula does not collapse them. */

#define BDCI_PARTICLES 128
/* After this many moves each, few particles are still near their copies. */
#define BDCI_MOVE_SWEEPS(unknowns) bdci_more(8, (unknowns) * (unknowns) / 4)
#define BDCI_MOST_PARTS 40 /* The rest of a reading is then taken in at once, so that the time is bounded. */
/* Heavy tails never need a smaller part of what is left. What is ruled out goes at once. */
#define BDCI_LEAST_PART BDCI_R(1e-3)
#define BDCI_FREEDOM 4 /* These are the degrees of freedom of the noise. */
/* Noise that is learned lies between this share of the formula's spread and all of it. */
#define BDCI_LEAST_NOISE BDCI_R(1e-5)
#define BDCI_MOST_EXCESS 30     /* Stated noise is right at even odds, and otherwise up to this many times too low. */
#define BDCI_LAPSE BDCI_R(2e-3) /* No pass or fail is quite impossible. */
#define BDCI_RULED_OUT BDCI_R(-1e9) /* This is the log likelihood where the formula gives no number. */

/* A particle is a row: its weight; the log likelihoods of the earlier readings, and of the latest; where each unknown
 * lies in its prior, from 0 to 1; and then their values. The noise is the last unknown. */
enum { BDCI_WEIGHT, BDCI_EARLIER, BDCI_LATEST, BDCI_SHARES };

typedef struct bdci_particles {
    int unknowns, absorbed; /* the noise included; the output's rows that are taken in, or -1 in the middle of one */
    int parts;              /* of the latest reading so far, */
    bdc_real taken;         /* and the power of its likelihood that they make up */
    bdc_real spread;        /* of the formula, over the box and the prior */
    bdci_random random;
    bdc_real *rows; /* with one to spare, for a move */
    bdc_real *y;    /* each of the output's rows' result; imagined if it is pending, and NaN if it failed */
} bdci_particles;

static int bdci_particle_width(const bdci_particles *c) { return BDCI_SHARES + 2 * c->unknowns; }
static bdc_real *bdci_particle(const bdci_particles *c, int i) { return c->rows + bdci_at(i, bdci_particle_width(c)); }
static bdc_real *bdci_unknowns_of(const bdci_particles *c, int i) {
    return bdci_particle(c, i) + BDCI_SHARES + c->unknowns;
}

static bdci_particles *bdci_carve_particles(bdci_arena *arena, const bdc_config *config) {
    bdci_particles *c = BDCI_NEW(arena, bdci_particles, 1);
    c->unknowns = config->parameter_count + 1;
    c->rows = bdci_carve_reals(arena, BDCI_PARTICLES + 1, bdci_particle_width(c));
    c->y = BDCI_CARVE(arena, bdc_real, config->capacity);
    return c;
}

/* What particle i expects at x, or NaN. */
static bdc_real bdci_evaluate(const bdci_output *o, int i, const bdc_real *x) {
    const bdc_config *config = &o->problem->config;
    const bdc_real y = config->formula(x, bdci_unknowns_of(o->particles, i), config->user);
    return !bdci_finite(y)             ? bdci_nan()
           : bdci_is_pass_fail(config) ? bdci_clamp(y, 0, 1)
                                       : bdci_clamp(y, -BDCI_HUGE / 4, BDCI_HUGE / 4);
}

/* The deviation that particle i gives the noise of a reading which states its `own`. */
static bdc_real bdci_particle_noise(const bdci_output *o, int i, bdc_real own) {
    const bdci_particles *c = o->particles;
    const bdc_real stated = bdci_stated_noise(o, own), *noise = bdci_unknowns_of(c, i) + c->unknowns - 1;
    return stated > 0 ? stated * *noise : c->spread * bdci_power(BDCI_LEAST_NOISE, 1 - noise[-c->unknowns]);
}

/* Sets a particle's values from its shares. That of the noise is its excess over a stated one. */
static void bdci_place_particle(const bdci_output *o, int i) {
    const bdc_config *config = &o->problem->config;
    const bdc_real *share = bdci_particle(o->particles, i) + BDCI_SHARES;
    bdc_real *value = bdci_unknowns_of(o->particles, i);
    for (const bdc_axis *axis = config->parameters; axis < config->parameters + config->parameter_count; axis++)
        *value++ = bdci_along(axis, bdci_whole_axis(axis), *share++);
    *value = bdci_power(BDCI_MOST_EXCESS, bdci_max(2 * *share - 1, 0));
}

/* Of the rows from `first` to `end`, under particle i. */
static bdc_real bdci_particle_likelihood(const bdci_output *o, int i, int first, int end) {
    bdc_real sum = 0, own = -1, noise = 1, log_noise = 0;
    for (int row = first; row < end; row++) {
        const bdc_real y = o->particles->y[row];
        if (!bdci_finite(y)) continue;
        const bdc_real expected = bdci_evaluate(o, i, bdci_row_x(o, row));
        if (row % BDCI_SQUARE == BDCI_SQUARE - 1) bdci_poll(&o->gp.work->watch);
        if (own != o->problem->readings.noise[o->order[row]]) {
            own = o->problem->readings.noise[o->order[row]];
            log_noise = bdci_log(noise = bdci_particle_noise(o, i, own));
        }
        if (!bdci_finite(expected))
            sum += BDCI_RULED_OUT;
        else if (bdci_is_pass_fail(&o->problem->config))
            sum += bdci_log(BDCI_LAPSE + (y > 0 ? expected : 1 - expected));
        else
            sum -= log_noise +
                   (BDCI_FREEDOM + 1) * BDCI_HALF *
                       bdci_log(BDCI_FREEDOM + bdci_square(bdci_min(bdci_abs(y - expected) / noise, BDCI_R(1e15))));
    }
    return sum;
}

/* Draws the particles from the prior. The spread is the upper decile of how much two differ, each at its own point. */
static int bdci_draw_prior(const bdci_output *o, bdci_job *job) {
    const bdc_config *config = &o->problem->config;
    bdci_particles *c = o->particles;
    bdc_real *x = o->gp.work->point, *differences = o->gp.work->panel;
    BDCI_RESUME;
    c->random = bdci_stream(~config->seed, 0);
    for (job->i = 0; job->i < BDCI_PARTICLES; job->i++) {
        BDCI_PAUSE;
        bdc_real *particle = bdci_particle(c, job->i);
        for (int k = 0; k < c->unknowns; k++) particle[BDCI_SHARES + k] = bdci_uniform(&c->random);
        for (int j = 0; j < config->dim; j++)
            x[j] = bdci_along(config->axes + j, bdci_whole_axis(config->axes + j), bdci_uniform(&c->random));
        bdci_place_particle(o, job->i);
        particle[BDCI_WEIGHT] = bdci_evaluate(o, job->i, x);
    }
    int count = 0;
    for (int i = 0; i < BDCI_PARTICLES; i++) {
        bdc_real *particle = bdci_particle(c, i);
        if (i % 2 == 0) differences[count] = bdci_abs(particle[BDCI_WEIGHT] - bdci_particle(c, i + 1)[BDCI_WEIGHT]);
        if (i % 2 == 0) count += bdci_finite(differences[count]) && differences[count] > 0;
        particle[BDCI_WEIGHT] = BDCI_R(1) / BDCI_PARTICLES;
        particle[BDCI_EARLIER] = particle[BDCI_LATEST] = 0;
    }
    bdci_sort(differences, count);
    c->spread = count > 0 ? bdci_max(differences[count * 9 / 10], BDCI_TINY / BDCI_LEAST_NOISE) : 1;
    BDCI_END;
}

/* Whether the formula gives a number at every reading, under any particle. */
static int bdci_any_possible(const bdci_particles *c) {
    int any = 0;
    for (int i = 0; i < BDCI_PARTICLES; i++) {
        const bdc_real *particle = bdci_particle(c, i);
        any |= particle[BDCI_WEIGHT] > 0 && particle[BDCI_EARLIER] + particle[BDCI_LATEST] > BDCI_RULED_OUT / 2;
    }
    return any;
}

/* The effective number of particles after this much more of the latest reading. If `keep`, it takes that in. */
static bdc_real bdci_reweigh(const bdci_particles *c, bdc_real power, int keep) {
    bdc_real most = -BDCI_HUGE, sum = 0, squares = 0;
    for (int i = 0; i < BDCI_PARTICLES; i++)
        if (bdci_particle(c, i)[BDCI_WEIGHT] > 0) most = bdci_max(most, bdci_particle(c, i)[BDCI_LATEST]);
    for (int i = 0; i < BDCI_PARTICLES; i++) {
        bdc_real *particle = bdci_particle(c, i);
        const bdc_real weight = particle[BDCI_WEIGHT] * bdci_exp(power * bdci_min(particle[BDCI_LATEST] - most, 0));
        sum += weight;
        squares += weight * weight;
        if (keep) particle[BDCI_WEIGHT] = weight;
    }
    for (int i = 0; keep && i < BDCI_PARTICLES; i++) bdci_particle(c, i)[BDCI_WEIGHT] /= sum;
    return sum * sum / bdci_max(squares, BDCI_TINY);
}

/* Takes in the rest of the latest reading, or as much as leaves a third of the particles. Returns whether they must
 * then be renewed: under half are left, or none is possible. */
static int bdci_take_part(const bdci_output *o) {
    bdci_particles *c = o->particles;
    const bdc_real rest = 1 - c->taken;
    bdc_real power = rest;
    while (c->parts < BDCI_MOST_PARTS && power > rest * BDCI_LEAST_PART &&
           3 * bdci_reweigh(c, power, 0) < BDCI_PARTICLES) {
        bdci_poll(&o->gp.work->watch);
        power /= 2;
    }
    c->taken = power < rest ? c->taken + power : 1;
    const int few = 2 * bdci_reweigh(c, power, 1) < BDCI_PARTICLES || power < rest;
    return c->parts++ <= BDCI_MOST_PARTS && (few || (c->parts <= BDCI_LANES && !bdci_any_possible(c)));
}

/* Systematic resampling, in place: the copies overwrite the particles that get none. */
static void bdci_resample(bdci_particles *c) {
    bdc_real reached = bdci_uniform(&c->random);
    for (int i = 0; i < BDCI_PARTICLES; i++) {
        bdc_real *weight = bdci_particle(c, i) + BDCI_WEIGHT;
        reached += *weight * BDCI_PARTICLES;
        reached -= *weight = bdci_floor(reached);
    }
    for (int i = 0, from = 0; i < BDCI_PARTICLES; i++) {
        if (bdci_particle(c, i)[BDCI_WEIGHT] > 0) continue;
        while (from < BDCI_PARTICLES - 1 && bdci_particle(c, from)[BDCI_WEIGHT] <= 1) from++;
        bdci_particle(c, from)[BDCI_WEIGHT] -= 1;
        bdci_copy(bdci_particle(c, i), bdci_particle(c, from), bdci_particle_width(c));
        bdci_particle(c, i)[BDCI_WEIGHT] = 1;
    }
    for (int i = 0; i < BDCI_PARTICLES; i++) bdci_particle(c, i)[BDCI_WEIGHT] = BDCI_R(1) / BDCI_PARTICLES;
}

/* One Metropolis move of particle i, whose latest reading is this row. Most go along the difference of two others, by
 * the usual 2.38 / sqrt(2 unknowns) or less, and some go all of it, to another mode. The rest move one unknown at any
 * scale, which frees particles that have all become alike. Shares wrap round, which keeps every move symmetric. */
static void bdci_move_particle(const bdci_output *o, int i, int row) {
    bdci_particles *c = o->particles;
    bdc_real *own = bdci_particle(c, i), *trial = bdci_particle(c, BDCI_PARTICLES);
    const bdc_real *a = bdci_particle(c, (int)bdci_below(&c->random, BDCI_PARTICLES));
    const bdc_real *b = bdci_particle(c, (int)bdci_below(&c->random, BDCI_PARTICLES));
    const int kind = (int)bdci_below(&c->random, 8), alone = BDCI_SHARES + (int)bdci_below(&c->random, c->unknowns);
    const bdc_real scale = bdci_exp(BDCI_R(kind == 0 ? -12 : -2) * bdci_square(bdci_uniform(&c->random)));
    const bdc_real along = kind == 0 ? 0 : kind == 1 ? 1 : scale * BDCI_R(1.68) / bdci_sqrt((bdc_real)c->unknowns);
    for (int k = BDCI_SHARES; k < BDCI_SHARES + c->unknowns; k++) {
        trial[k] = own[k] + (kind == 0 && k == alone ? scale * bdci_nearly_normal(&c->random) : along * (a[k] - b[k]));
        trial[k] -= bdci_floor(trial[k]);
    }
    bdci_place_particle(o, BDCI_PARTICLES);
    trial[BDCI_WEIGHT] = own[BDCI_WEIGHT];
    trial[BDCI_EARLIER] = bdci_particle_likelihood(o, BDCI_PARTICLES, 0, row);
    trial[BDCI_LATEST] = bdci_particle_likelihood(o, BDCI_PARTICLES, row, row + 1);
    const bdc_real gain = trial[BDCI_EARLIER] - own[BDCI_EARLIER] + c->taken * (trial[BDCI_LATEST] - own[BDCI_LATEST]);
    if (gain >= bdci_log(bdci_uniform(&c->random))) bdci_copy(own, trial, bdci_particle_width(c));
}

/* The particle at this share of the total weight. */
static int bdci_pick_particle(const bdci_particles *c, bdc_real share) {
    int picked = 0;
    for (int i = 0; i < BDCI_PARTICLES && share > 0; share -= bdci_particle(c, i++)[BDCI_WEIGHT])
        if (bdci_particle(c, i)[BDCI_WEIGHT] > 0) picked = i;
    return picked;
}

/* A pending reading is imagined to give what one particle expects, so that a batch goes on to learn something else. */
static bdc_real bdci_row_result(const bdci_output *o, int row) {
    bdci_particles *c = o->particles;
    const int state = o->problem->readings.state[o->order[row]];
    if (state != BDC_READING_PENDING)
        return state == BDC_READING_DONE ? *bdci_y_of(o->problem, o->order[row]) : bdci_nan();
    const bdc_real y = bdci_evaluate(o, bdci_pick_particle(c, bdci_uniform(&c->random)), bdci_row_x(o, row));
    return bdci_is_pass_fail(&o->problem->config) && bdci_finite(y) ? (bdc_real)(bdci_uniform(&c->random) < y) : y;
}

/* Takes in the rows up to `end`. None can be taken out, so after any other change it starts again from the prior. */
static int bdci_absorb_rows(bdci_output *o, int end, bdci_job *job) {
    bdci_particles *c = o->particles;
    BDCI_RESUME;
    if (c->absorbed != o->factored || c->absorbed > end) o->factored = 0;
    c->absorbed = -1;
    if (o->factored == 0) BDCI_AWAIT(bdci_draw_prior(o, job + 1));
    for (; o->factored < end; o->factored++) {
        c->random = bdci_stream(~o->problem->config.seed, 1 + (uint64_t)o->factored);
        c->y[o->factored] = bdci_row_result(o, o->factored);
        c->taken = 0;
        c->parts = 0;
        for (job->i = 0; job->i < BDCI_PARTICLES; job->i++) {
            BDCI_PAUSE;
            bdc_real *particle = bdci_particle(c, job->i);
            particle[BDCI_EARLIER] += particle[BDCI_LATEST];
            particle[BDCI_LATEST] = bdci_particle_likelihood(o, job->i, o->factored, o->factored + 1);
        }
        while (bdci_take_part(o)) {
            bdci_resample(c);
            for (job->i = 0; job->i < BDCI_MOVE_SWEEPS(c->unknowns) * BDCI_PARTICLES; job->i++)
                BDCI_PIECE(bdci_move_particle(o, job->i % BDCI_PARTICLES, o->factored));
        }
    }
    c->absorbed = end;
    BDCI_END;
}

static int bdci_condition_particles(bdci_output *o, bdci_job *job) {
    return bdci_absorb_rows(o, o->gp.data.observed, job);
}

/* The weighted mean and deviation over the particles: of what they expect at x, or if that is NULL, of unknown k. It
 * passes over any NaN. This is West's (1979) running sum, in units that cannot overflow. */
static bdci_gaussian bdci_average_particles(const bdci_output *o, const bdc_real *x, int k) {
    const bdci_particles *c = o->particles;
    const bdc_axis *axis = o->problem->config.parameters + k;
    const bdc_real unit = x ? c->spread : axis->upper / 2 - axis->lower / 2 + BDCI_TINY;
    bdc_real total = 0, mean = 0, squares = 0;
    for (int i = 0; i < BDCI_PARTICLES; i++) {
        const bdc_real weight = bdci_particle(c, i)[BDCI_WEIGHT];
        const bdc_real value = weight == 0 ? bdci_nan() : x ? bdci_evaluate(o, i, x) : bdci_unknowns_of(c, i)[k];
        if (!bdci_finite(value)) continue;
        const bdc_real before = total;
        total += weight;
        squares += before * weight / total * bdci_square(bdci_min(bdci_abs(value - mean) / unit, BDCI_R(1e15)));
        mean += (value - mean) * (weight / total);
        if (x) bdci_poll(&o->gp.work->watch);
    }
    return total > 0 ? bdci_gaussian_of(mean, unit * bdci_sqrt(squares / total))
                     : bdci_gaussian_of(bdci_nan(), bdci_nan());
}

static const bdci_likelihood bdci_users_formula = {NULL, bdci_condition_particles, NULL, NULL, NULL, NULL, NULL, 2};

/* ==== [verdicts] ==============================================================================
 * Whether a reading is believed. The model guards itself against any one reading: it clips a far one, and sets an
 * outlier aside. Here that becomes a verdict on each result of each reading, which asks and reports then follow. */

#define BDCI_SURPRISE 2 /* A search's best reading is doubted if it has a greater standardised residual. */

typedef enum {
    BDCI_BELIEVED,
    BDCI_DOUBTED,      /* a surprise. It is reported as it was told, and the next reading goes beside it */
    BDCI_REFUTED,      /* by a reading beside it */
    BDCI_BEYOND_RANGE, /* true, but further out than the model goes: a penalty, an exact pit, an infinity */
    BDCI_MISSING
} bdci_verdict;

/* Whether another setting can lie beside a reading. If not, only a repeat could refute it. */
static int bdci_can_check(const bdci_problem *p) {
    int close = 0;
    for (int j = 0; j < p->space.dim; j++) close |= bdci_closeness(p->config.axes + j) > 0;
    return close && !p->config.candidates;
}

static bdci_verdict bdci_verdict_on(const bdci_output *o, int row) {
    const bdci_warp *w = &o->warp;
    if (row < 0 || row >= o->gp.data.observed) return BDCI_MISSING;
    const bdc_real gap = w->top - bdci_row_value(o, row);
    const int far_ahead = w->deepest > 0 && gap < 0;
    const int far_behind = w->deepest > 0 && gap > w->deepest;
    const int alone = far_ahead || (far_behind && w->lone_penalty);
    const int wild = row == o->gp.outlier || (alone && o->problem->config.noise != BDC_NOISE_NONE);
    if (!wild && (far_ahead || far_behind || bdci_is_infinite(o, row))) return BDCI_BEYOND_RANGE;
    if (!wild && (row != o->top_row || bdci_standardised_residual(o, row) < BDCI_SURPRISE)) return BDCI_BELIEVED;
    if (bdci_near_neighbour(o, row, o->gp.data.observed) >= 0) return wild ? BDCI_REFUTED : BDCI_BELIEVED;
    return bdci_can_check(o->problem) ? BDCI_DOUBTED : BDCI_BELIEVED;
}

/* What the model leaves out of a row's value, and reports must put back: all that it clips or sets aside, unless
 * that is refuted. */
static bdc_real bdci_omitted(const bdci_output *o, int row) {
    const bdci_warp *w = &o->warp;
    const bdci_verdict verdict = bdci_verdict_on(o, row);
    if (verdict == BDCI_MISSING || verdict == BDCI_REFUTED) return 0;
    const bdc_real value = bdci_row_value(o, row), weight = bdci_row_weight(o, row);
    const bdc_real error = row == o->gp.outlier ? o->gp.outlier_error : 0;
    if (error == 0 && verdict != BDCI_BEYOND_RANGE &&
        (w->deepest == 0 || (value <= w->top && w->top - value <= w->deepest)))
        return 0;
    return value - w->sign * bdci_unwarp(w, bdci_warped(w, bdci_gap(w, value, weight)) - error, weight);
}

/* The y that reading i is taken to have, given what the model expects there. It stands as it was told, unless it is
 * noisy or refuted. Where the noise of a limit is only inferred, the model may deny that it was kept, but not that it
 * was broken. */
static bdc_real bdci_judge(const bdci_output *o, int i, bdc_real expected) {
    const bdci_problem *p = o->problem;
    const int stands = bdci_measured(p, i, o->number) && bdci_in_bounds(&p->space, bdci_x_of(p, i));
    const int row = stands ? bdci_count_measured(p, o->number, i) : -1;
    const bdci_verdict verdict = bdci_verdict_on(o, row);
    if (verdict == BDCI_MISSING || verdict == BDCI_REFUTED) return expected;
    const bdc_real told = bdci_finite_y(p, i, o->number);
    const int broken = bdci_is_limit(&o->result) && o->noise_state == BDCI_NOISE_INFERRED && bdci_utility(o, told) < 0;
    if (!bdci_is_noisy(o) || broken || verdict == BDCI_BEYOND_RANGE || bdci_omitted(o, row) != 0) return told;
    return expected;
}

/* A row that is doubted, and that has not even a pending or failed reading beside it; or -1. */
static int bdci_row_to_check(const bdci_output *o) {
    for (int row = 0; row < o->gp.data.observed; row++)
        if (bdci_verdict_on(o, row) == BDCI_DOUBTED && bdci_near_neighbour(o, row, o->gp.data.count) < 0) return row;
    return -1;
}

/* ==== [standings] =============================================================================
 * Which readings are best: as they were measured, or as the models judge them. */

typedef struct {
    const bdci_problem *problem;
    const bdci_output *outputs;
    int objectives;
    int first_objective; /* or the first result, if there is none */
    bdc_real *utilities; /* scratch: a row for each reading, with -huge for a result that is missing */
    /* Scratch: above -1 for a reading that keeps the limits, lower by how far it does not, or -huge if it cannot be
     * the best. */
    bdc_real *ranks;
} bdci_standings;

static int bdci_results(const bdci_standings *s) { return bdci_results_in(&s->problem->config); }
static int bdci_ranked(const bdci_standings *s) { return s->problem->readings.count; }
static bdc_real *bdci_utilities_of(const bdci_standings *s, int i) {
    return s->utilities + bdci_at(i, bdci_results(s));
}
static int bdci_is_feasible(const bdci_standings *s, int i) { return s->ranks[i] > -1; }

/* Ranks the readings of points by what was measured alone, which needs no model. */
static void bdci_rank_as_measured(const bdci_standings *s) {
    const bdci_problem *p = s->problem;
    for (int i = 0; i < p->readings.count; i++) {
        bdc_real *utilities = bdci_utilities_of(s, i);
        int feasible = p->readings.state[i] == BDC_READING_DONE && !bdci_is_wide(bdci_probe_of(&p->readings, i)) &&
                       bdci_on_axes(&p->space, bdci_x_of(p, i)) &&
                       bdci_violation(&p->space, bdci_x_of(p, i), BDCI_TOLD_TOLERANCE) == 0;
        for (int k = 0; k < bdci_results(s); k++) {
            utilities[k] = bdci_measured(p, i, k) ? bdci_utility(s->outputs + k, bdci_finite_y(p, i, k)) : -BDCI_HUGE;
            feasible &= utilities[k] >= 0 || !bdci_is_limit(&s->outputs[k].result);
        }
        s->ranks[i] = feasible ? 0 : -BDCI_HUGE;
    }
}

/* The posterior means of what a probe would read at the eight readings from `first` on, each held within the narrowed
 * bounds. Gives a bit for each that cannot be the best, since it failed or is off the axes or not allowed. */
static unsigned bdci_reading_means(const bdci_output *o, int first, const bdc_probe *probe, bdc_real *means) {
    const bdci_problem *p = o->problem;
    const int count = bdci_fewer(p->readings.count - first, BDCI_LANES);
    bdci_workspace *work = o->gp.work;
    unsigned excluded = 0;
    for (int l = 0, i = first; l < count; l++, i++) {
        bdci_hold(&p->space, bdci_x_of(p, i), work->point);
        bdci_place_for(o, work->batch, l, work->point, probe);
        if (p->readings.state[i] == BDC_READING_FAILED || !bdci_on_axes(&p->space, bdci_x_of(p, i)) ||
            !bdci_admits(&p->space, work->point, BDCI_TOLD_TOLERANCE))
            excluded |= 1U << l;
    }
    bdci_poll(&work->watch);
    bdci_gp_means(&o->gp, o->gp.data.observed, work->batch, 0, count, means);
    return excluded;
}

/* Ranks the eight readings from `first` on, by what the models make of their results. */
BDCI_OWN_FRAME static void bdci_rank_as_judged(const bdci_standings *s, int first) {
    const bdci_problem *p = s->problem;
    const int end = bdci_fewer(p->readings.count, first + BDCI_LANES);
    bdci_zero(s->ranks + first, (size_t)(end - first));
    for (int k = 0; k < bdci_results(s); k++) {
        const bdci_output *o = s->outputs + k;
        const int limit = bdci_is_limit(&o->result);
        bdc_real means[BDCI_LANES];
        const unsigned excluded = bdci_reading_means(o, first, &bdci_point_probe, means);
        bdci_poll(&o->gp.work->watch);
        o->likelihood->expect(o, means);
        for (int i = first; i < end; i++) {
            const bdc_real utility = bdci_utility(o, bdci_judge(o, i, means[i - first]));
            bdci_utilities_of(s, i)[k] = utility;
            if (limit && utility < 0) s->ranks[i] -= 1 + bdci_log(1 - utility / o->warp.spread);
            if (excluded >> (i - first) & 1) s->ranks[i] = -BDCI_HUGE;
            if (limit && p->config.cautious && !bdci_measured(p, i, k)) s->ranks[i] = -BDCI_HUGE; /* not shown safe */
        }
    }
}

static int bdci_judge_readings(const bdci_standings *s, bdci_job *job) {
    BDCI_RESUME;
    for (job->i = 0; job->i < bdci_ranked(s); job->i += BDCI_LANES) BDCI_PIECE(bdci_rank_as_judged(s, job->i));
    BDCI_END;
}

/* Whether reading i is feasible, and no other that is feasible is as good in every objective and better in one. */
static int bdci_on_front(const bdci_standings *s, int i) {
    const bdc_real *own = bdci_utilities_of(s, i);
    for (int other = 0; bdci_is_feasible(s, i) && other < bdci_ranked(s); other++) {
        int better = 0, worse = !bdci_is_feasible(s, other);
        for (int k = 0; !worse && k < bdci_results(s); k++) {
            if (bdci_is_limit(&s->outputs[k].result)) continue;
            better |= bdci_utilities_of(s, other)[k] > own[k];
            worse |= bdci_utilities_of(s, other)[k] < own[k];
        }
        if (better && !worse) return 0;
    }
    return bdci_is_feasible(s, i);
}

static bdc_real bdci_first_utility(const bdci_standings *s, int i) {
    return bdci_utilities_of(s, i)[s->first_objective];
}

/* The reading on the front that is best in the first objective, or -1. Of equals it is the earliest. */
static int bdci_best_reading(const bdci_standings *s) {
    bdc_real most = -BDCI_HUGE;
    for (int i = 0; i < bdci_ranked(s); i++)
        if (bdci_is_feasible(s, i)) most = bdci_max(most, bdci_first_utility(s, i));
    for (int i = 0; most > -BDCI_HUGE && i < bdci_ranked(s); i++)
        if (bdci_first_utility(s, i) == most && bdci_on_front(s, i)) return i;
    return -1;
}

/* ==== [local model] ===========================================================================
 * A stationary kernel with a length for each axis cannot follow a tilted valley, nor close in on a kink. So a
 * search shares its steps with a second model: of the readings nearest the best, in a frame in which the function
 * curves equally in all directions (compare LABCAT; Visser and others, 2023). The frame is found afresh at each
 * step. Each round fits a quadratic to the nearest readings, and stretches the frame by a power of its Hessian.
 * Only free axes take part: categories and held axes keep the best reading's values, and have rows of zeros in the
 * frame. */

#define BDCI_LOCAL_AXES 16                 /* On more axes, the neighbours are too few to show the frame. */
#define BDCI_MOST_NEIGHBOURS 100           /* This bounds the time of a step. A quadratic in ten axes has 66 terms. */
#define BDCI_LOCAL_UNKNOWNS 4              /* There is room for at least this many pending and failed readings. */
#define BDCI_NEIGHBOURHOOD BDCI_R(0.35)    /* The median neighbour is put as far out as a typical point of the cube. */
#define BDCI_FRAME_ROUNDS 5                /* More rounds stretch a curved valley until it is too thin to follow. */
#define BDCI_FRAME_POWER BDCI_R(0.3)       /* A round stretches by this power. At a half, one poor fit would decide. */
#define BDCI_LEAST_CURVATURE BDCI_R(0.015) /* Without this, a flat direction would be stretched for ever. */
#define BDCI_LOCAL_FIT_STEPS 3             /* The frame has already done most of what the lengths could. */
#define BDCI_JACOBI_SWEEPS 6               /* These are plenty, since they converge quadratically. */

/* It lasts for one step, and lies over the last blocks of the global model's factor. */
typedef struct {
    bdci_output output; /* whose rows are the neighbours, nearest first */
    bdci_frame frame;
    int best, axes;      /* the reading at the frame's origin; the axes that are free */
    bdc_real *distances; /* the neighbours', squared */
    bdc_real *hessian;
    bdc_real turn;       /* from 0 to 1, spread evenly over the steps */
    bdc_real negligible; /* a gain, in values, that is not worth a reading */
} bdci_local;

/* Not on a list, with probes or several results, or where the user has said what the model is. */
static int bdci_is_plain_search(const bdc_config *config) {
    return bdci_is_search(config) && !bdci_has_front(config) && !config->candidates && !bdci_lists_probes(config) &&
           bdci_has_default_kernel(config) && !config->zero_mean && config->noise != BDC_NOISE_PASS_FAIL;
}

static int bdci_may_localise(const bdc_config *config) {
    return bdci_is_plain_search(config) && config->dim <= BDCI_LOCAL_AXES;
}

/* A quadratic's terms, and some to spare. */
static int bdci_neighbours(int axes) {
    return bdci_fewer((axes + 1) * (axes + 2) / 2 + axes + 4, BDCI_MOST_NEIGHBOURS);
}

/* A slope and a curvature for each axis, and some to spare. */
static int bdci_fewest_neighbours(int axes) { return 2 * axes + 3; }

static int bdci_local_rows(const bdc_config *config) {
    return bdci_padded(bdci_fewer(bdci_neighbours(config->dim) + BDCI_LOCAL_UNKNOWNS, config->capacity));
}

/* Its arrays, but for those with an entry for each row, which it shares with the global model. */
static void bdci_carve_local(bdci_local *l, bdci_arena *arena, const bdc_config *config) {
    const int dim = config->dim, rows = bdci_local_rows(config);
    l->output.gp.kernel.metric = BDCI_CARVE(arena, bdci_metric, dim);
    l->output.theta = BDCI_CARVE(arena, bdc_real, dim + BDCI_EXTRA_PARAMETERS);
    l->output.curvature = bdci_carve_factor(arena, dim + BDCI_EXTRA_PARAMETERS);
    l->distances = BDCI_CARVE(arena, bdc_real, rows);
    l->hessian = bdci_carve_reals(arena, dim, dim);
    l->frame.matrix = bdci_carve_reals(arena, dim, dim);
    l->frame.origin = BDCI_CARVE(arena, bdc_real, dim);
    l->frame.scratch = BDCI_CARVE(arena, bdc_real, dim);
    l->output.gp.factor = bdci_carve_factor(arena, rows);
}

/* The global factor has just been carved. A local model lies over its end, where it costs the fewest rows. */
static bdci_local *bdci_overlay_local(bdci_arena *arena, const bdc_config *config) {
    const size_t factor = bdci_block_at(bdci_blocks(config->capacity)) * sizeof(bdc_real);
    bdci_arena own = {NULL, arena->portable ? 0 : sizeof(bdci_local), 0, 0, NULL, BDCI_ALIGNMENT, arena->portable};
    bdci_carve_local((bdci_local *)arena->stand_in, &own, config);
    arena->used -= own.used < factor ? own.used : factor;
    return (bdci_local *)bdci_carve(arena, 1, (own.used + 7) / 8 * 8, 1);
}

static int bdci_is_free(const bdci_space *space, int j) {
    return bdci_ordered(space->axes + j) && space->bounds[j].low < space->bounds[j].high;
}

/* Begins a local model round a reading, in the cube's own frame. The global model keeps its fit, and the
 * blocks of its factor that lie before `l`. */
static void bdci_begin_local(bdci_local *l, bdci_output *global, int best) {
    const bdci_problem *p = global->problem;
    const int dim = p->space.dim;
    bdci_arena arena = {(unsigned char *)l, sizeof *l, 0, 0, NULL, BDCI_ALIGNMENT, 0};
    int blocks = bdci_blocks(global->factored);
    while (global->gp.factor + bdci_block_at(blocks) > (bdc_real *)l) blocks--;
    bdci_keep_rows(global, 0, blocks * BDCI_LANES);
    memmove(&l->output, global, sizeof *global);
    bdci_carve_local(l, &arena, &p->config);
    bdci_reset_output(&l->output);
    l->output.frame = &l->frame;
    l->output.literal = 0;
    l->best = best;
    l->axes = 0;
    bdci_locate(&p->space, bdci_x_of(p, best), l->frame.origin);
    bdci_zero(l->frame.matrix, bdci_at(dim, dim));
    for (int j = 0; j < dim; j++) {
        l->frame.matrix[j * dim + j] = (bdc_real)bdci_is_free(&p->space, j);
        l->axes += bdci_is_free(&p->space, j);
    }
}

/* Makes the rows of a square matrix orthogonal by plane rotations (one-sided Jacobi; Hestenes, 1958). Those of a
 * symmetric matrix become its eigenvectors times their eigenvalues. */
static void bdci_orthogonalise(bdc_real *matrix, int dim, bdci_watch *watch) {
    for (int k = 0; k < BDCI_JACOBI_SWEEPS * dim; k++) {
        bdc_real *a = matrix + bdci_at(k % dim, dim);
        bdci_poll(watch);
        for (bdc_real *b = matrix; b < a; b += dim) {
            const bdc_real aa = bdci_dot(a, a, dim), bb = bdci_dot(b, b, dim), ab = bdci_dot(a, b, dim);
            if (!(ab * ab > BDCI_R(1e-8) * aa * bb)) continue;
            const bdc_real half = (bb - aa) / 2, root = bdci_sqrt(half * half + ab * ab);
            const bdc_real tangent = ab / (half < 0 ? half - root : half + root);
            const bdc_real cosine = 1 / bdci_sqrt(1 + tangent * tangent);
            for (int j = 0; j < dim; j++) {
                const bdc_real turned = cosine * (a[j] - tangent * b[j]);
                b[j] = cosine * (b[j] + tangent * a[j]);
                a[j] = turned;
            }
        }
    }
}

/* Reading i's squared distance from the best, in the frame. It is huge if they differ on an axis that is not free. */
static bdc_real bdci_local_distance(const bdci_local *l, int i) {
    const bdci_problem *p = l->output.problem;
    const bdci_sites site = l->output.gp.work->batch;
    const bdc_real *x = bdci_x_of(p, i);
    for (int j = 0; j < p->space.dim; j++)
        if (!bdci_is_free(&p->space, j) && x[j] != bdci_x_of(p, l->best)[j]) return BDCI_HUGE;
    bdci_poll(&l->output.gp.work->watch);
    bdci_place_for(&l->output, site, 0, x, &bdci_point_probe);
    return bdci_dot(site.cube, site.cube, p->space.dim);
}

/* Lists the nearest successful readings, and scales the frame to their median distance. Returns whether they
 * are enough for a local model. The trust region holds three for every two axes. */
BDCI_OWN_FRAME static int bdci_find_neighbours(bdci_local *l) {
    bdci_output *o = &l->output;
    const bdci_problem *p = o->problem;
    const int axes = l->axes, most = bdci_neighbours(axes), dim = p->space.dim;
    int count = 0;
    for (int i = 0; i < p->readings.count; i++) {
        const bdc_real distance = bdci_local_distance(l, i);
        if (!bdci_measured(p, i, 0) || !(distance < BDCI_HUGE)) continue;
        bdci_insert(l->distances, o->order, count, distance, i);
        count += count < most;
    }
    o->gp.data.count = o->gp.data.observed = count;
    if (count < bdci_fewest_neighbours(axes) || !(l->distances[count / 2] > BDCI_TINY)) return 0;
    const bdc_real scale = BDCI_NEIGHBOURHOOD * bdci_sqrt((bdc_real)axes / l->distances[count / 2]);
    for (int k = 0; k < dim * dim; k++) l->frame.matrix[k] *= scale;
    for (int row = 0; row < count; row++) {
        l->distances[row] *= scale * scale;
        bdci_place_for(o, o->gp.data.sites, row, bdci_row_x(o, row), &bdci_point_probe);
    }
    l->frame.radius = bdci_sqrt(l->distances[bdci_more(3 * axes / 2, 2)]);
    return 1;
}

#define BDCI_QUADRATIC_NOISE BDCI_R(1e-5) /* The noise is small, so that a true quadratic is found exactly. */
#define BDCI_GAP_NOISE 3                  /* A neighbour's gap weighs this much in it, against the cubic term. */
#define BDCI_LEAST_AWAY BDCI_R(0.1) /* This is added to each squared distance, or the nearest would decide alone. */

/* Fits a quadratic to the neighbours, as a Gaussian process with the kernel (1 + a.b)^2: that also serves where
 * they are fewer than its terms. A neighbour's noise is the cubic term that is left out, plus a share of its gap,
 * so that a cliff does not count. The Hessian is the sum of weight * a a', up to a factor. */
BDCI_OWN_FRAME static void bdci_fit_hessian(bdci_local *l) {
    bdci_output *o = &l->output;
    const int rows = o->gp.data.count, dim = o->gp.kernel.dim;
    const bdc_real unit = l->distances[rows / 2];
    bdc_real *factor = o->gp.factor, *weights = o->gp.work->panel;
    bdci_scale_targets(o);
    bdci_zero(factor, bdci_block_at(bdci_blocks(rows)));
    bdci_zero(weights, bdci_row(bdci_padded(rows)));
    for (int i = 0; i < rows; i++) {
        const bdc_real gap = weights[bdci_row(i)] = bdci_gap(&o->warp, bdci_row_value(o, i), 1);
        const bdc_real away = BDCI_LEAST_AWAY + l->distances[i] / unit;
        bdc_real *entry = factor + bdci_entry_at(i, 0);
        for (int k = 0; k <= i; k++)
            entry[bdci_row(k)] = bdci_square(1 + bdci_dot(bdci_row_cube(o, i), bdci_row_cube(o, k), dim) / unit);
        bdci_poll(&o->gp.work->watch);
        entry[bdci_row(i)] *= 1 + bdci_jitter(i);
        entry[bdci_row(i)] += BDCI_QUADRATIC_NOISE * (away * away * away + BDCI_GAP_NOISE * gap * gap);
    }
    bdci_factor(factor, rows, &o->gp.work->watch);
    bdci_solve_lower(factor, 0, bdci_blocks(rows), weights);
    bdci_solve_upper(factor, 0, bdci_blocks(rows), weights);
    for (int k = 0; k < dim * dim; k++) {
        l->hessian[k] = 0;
        for (int i = 0; i < rows; i++)
            l->hessian[k] += weights[bdci_row(i)] * bdci_row_cube(o, i)[k / dim] * bdci_row_cube(o, i)[k % dim];
    }
}

/* Turns the frame to the Hessian's eigenvectors, and stretches each by a power of its curvature. */
BDCI_OWN_FRAME static void bdci_stretch_frame(bdci_local *l) {
    const int dim = l->output.gp.kernel.dim;
    bdc_real *hessian = l->hessian, *frame = l->frame.matrix, *row = l->frame.scratch;
    const bdc_real size = bdci_sqrt(bdci_dot(hessian, hessian, dim * dim)) + BDCI_TINY;
    /* The small shift keeps an eigenvector from vanishing with its eigenvalue. */
    for (int k = 0; k < dim * dim; k++) hessian[k] = hessian[k] / size + (k % (dim + 1) ? 0 : BDCI_R(1e-5));
    bdci_orthogonalise(hessian, dim, &l->output.gp.work->watch);
    for (bdc_real *vector = hessian; vector < hessian + dim * dim; vector += dim) {
        const bdc_real curvature = bdci_sqrt(bdci_dot(vector, vector, dim)) + BDCI_TINY;
        const bdc_real stretch = bdci_power(curvature + BDCI_LEAST_CURVATURE, BDCI_FRAME_POWER) / curvature;
        bdci_zero(row, (size_t)dim);
        for (int k = 0; k < dim * dim; k++) row[k % dim] += stretch * vector[k / dim] * frame[k];
        bdci_copy(vector, row, dim);
    }
    bdci_copy(frame, hessian, dim * dim);
    bdci_orthogonalise(frame, dim, &l->output.gp.work->watch);
}

#define BDCI_TILT_MERIT BDCI_HALF    /* The tilt has this weight. It is about 0.7 for a condition number of 100. */
#define BDCI_LEAST_MERIT BDCI_R(0.6) /* Less merit means ripples or noise, where the global model does better. */
#define BDCI_MERIT_RANGE BDCI_HALF   /* With this much more, the local model takes every turn that it is offered. */

/* How well the neighbourhood suits a local model. It is one basin if its readings get worse with their distance, which
 * Kendall's tau measures. The global model cannot serve if it is tilted, which the log of Hadamard's ratio measures. */
BDCI_OWN_FRAME static bdc_real bdci_local_merit(const bdci_local *l) {
    const bdci_output *o = &l->output;
    const int rows = o->gp.data.count, dim = o->gp.kernel.dim;
    const bdc_real *frame = l->frame.matrix;
    bdc_real tilt = 0;
    int concordant = 0;
    for (int i = 2; i < rows; i++)
        for (int k = 1; k < i; k++) concordant += bdci_row_value(o, i) < bdci_row_value(o, k) ? 1 : -1;
    for (int j = 0; j < dim; j++) {
        bdc_real column = 0;
        for (int i = 0; i < dim; i++) column += bdci_square(frame[i * dim + j]);
        tilt += bdci_log(column) - bdci_log(bdci_dot(frame + j * dim, frame + j * dim, dim));
    }
    return 2 * (bdc_real)concordant / (bdc_real)((rows - 1) * (rows - 2)) + BDCI_TILT_MERIT * tilt / (bdc_real)l->axes;
}

/* The latest pending and failed readings nearby join the rows. */
static void bdci_add_unknowns(bdci_local *l) {
    const bdci_problem *p = l->output.problem;
    bdci_data *data = &l->output.gp.data;
    for (int i = p->readings.count - 1; i >= 0 && data->count < bdci_local_rows(&p->config); i--)
        if (p->readings.state[i] != BDC_READING_DONE && bdci_local_distance(l, i) < l->distances[data->observed - 1])
            l->output.order[data->count++] = (int16_t)i;
}

/* Finds the frame, and makes the model ready if the neighbourhood suits one. Its fit is short, and starts from the
 * prior's noise: from more, it would take a kink for noise. */
static int bdci_fit_local(bdci_local *l, bdci_job *job) {
    bdci_output *o = &l->output;
    const int noise = o->gp.kernel.dim + BDCI_NOISE;
    BDCI_RESUME;
    for (job->i = 0; job->i < BDCI_FRAME_ROUNDS; job->i++) {
        if (!bdci_find_neighbours(l)) return 1;
        bdci_fit_hessian(l);
        bdci_stretch_frame(l);
        BDCI_PAUSE;
    }
    if (!bdci_find_neighbours(l) || bdci_local_merit(l) < BDCI_LEAST_MERIT + BDCI_MERIT_RANGE * l->turn) return 1;
    bdci_sample_rows(o, o->gp.data.count);
    BDCI_AWAIT(bdci_place_rows(o, job + 1));
    bdci_scale_targets(o);
    bdci_prepare_fit(o, BDC_KERNEL_DEFAULT, 1, bdci_may_be_noisy(o));
    o->theta[noise] = o->fit->prior[noise].mean;
    o->fit->steps_left = BDCI_LOCAL_FIT_STEPS;
    BDCI_AWAIT(bdci_fit_hyperparameters(o->fit, job + 1));
    bdci_keep_fit(o);
    bdci_add_unknowns(l);
    BDCI_AWAIT(bdci_place_rows(o, job + 1));
    BDCI_AWAIT(bdci_condition_numbers(o, job + 1));
    o->ready = 1;
    BDCI_END;
}

/* ==== [mesh] ==================================================================================
 * The paper's representative points: where a survey reads its sampled functions, and over which it
 * integrates the variance that a reading would remove. A search by points has none. */

typedef struct {
    int count, placed, picked;
    const bdci_basis *basis; /* that they were placed with */
    int32_t *rows;           /* of `candidates`, where it holds only some of them */
    bdci_sites sites;
    bdc_real *x; /* its points in the user's units, for a `question` without `candidates` */
    /* The rest is scratch. */
    uint32_t *cells;     /* for picking the rows: a number for each cell and point */
    bdc_real *weights;   /* how much an error matters at each point */
    bdc_real *white;     /* its whitened covariances with the rows, in panels */
    bdc_real *panel;     /* a row for each point */
    bdc_real *integrals; /* of the eight lanes' squared covariances with it */
    bdc_real *function;  /* what a `question` is given */
} bdci_mesh;

/* Where point i of `count` lies along an axis, from 0 to 1, so that every pair of axes is filled evenly. The first
 * ascends, the second turns by the golden ratio, and the next six are Halton's, each with a prime of its own. Past
 * those a mesh has too few points for any pattern to beat chance. */
static bdc_real bdci_mesh_share(int axis, int i, int count) {
    static const unsigned char primes[] = {2, 3, 5, 7, 11, 13};
    bdci_random random = bdci_stream((uint64_t)axis, (uint64_t)i);
    bdc_real share = BDCI_HALF + (bdc_real)i * BDCI_R(0.61803398874989485), digit = 1;
    if (axis < 2) return axis == 0 ? (bdc_real)i / (bdc_real)bdci_more(count - 1, 1) : share - bdci_floor(share);
    share = 0;
    for (int rest = i, span = count; axis < 8 && span >= primes[axis - 2]; span /= primes[axis - 2]) {
        digit /= primes[axis - 2];
        share += digit * (bdc_real)(rest % primes[axis - 2]);
        rest /= primes[axis - 2];
    }
    return share + digit * (axis < 8 && digit < 1 ? BDCI_HALF : bdci_uniform(&random));
}

/* Which of `cells`, a power of two, holds a candidate. They halve the axes in turn, in Morton's order. */
static int32_t bdci_cell_of(const bdc_config *config, const bdc_real *x, int32_t cells) {
    int32_t cell = 0;
    for (int cut = 0; cells > 1; cut++, cells /= 2) {
        const bdc_axis *axis = config->axes + cut % config->dim;
        const bdc_real u = bdci_to_cube(axis, x[cut % config->dim]);
        const bdc_real share = bdci_ordered(axis) ? u + BDCI_HALF : u / (axis->upper - axis->lower + 1);
        cell = 2 * cell +
               ((int32_t)(bdci_clamp(share, 0, BDCI_R(0.99999)) * (bdc_real)((int32_t)2 << cut / config->dim)) & 1);
    }
    return cell;
}

static int32_t bdci_cells_for(int count) {
    int32_t cells = 1;
    while (cells < count) cells *= 2;
    return cells;
}

/* Picks a stratified sample of the candidates, whatever their order. Each cell gets its share of the mesh, and
 * each point the candidate in its cell with the least hash. */
static void bdci_pick_mesh_rows(const bdci_mesh *mesh, const bdci_problem *p) {
    const int dim = p->space.dim, listed = p->config.candidate_count;
    const int32_t cells = bdci_cells_for(mesh->count);
    uint32_t *ends = mesh->cells, *least = ends + cells, passed = 0;
    memset(ends, 0, (size_t)cells * sizeof *ends);
    memset(least, 0xFF, (size_t)mesh->count * sizeof *least);
    for (int row = 0; row < listed; row++)
        ends[bdci_cell_of(&p->config, p->config.candidates + bdci_at(row, dim), cells)]++;
    for (int32_t cell = 0; cell < cells; cell++) {
        passed += ends[cell];
        ends[cell] = (uint32_t)(((uint64_t)passed * (uint64_t)mesh->count + (uint64_t)listed / 2) / (uint64_t)listed);
    }
    for (int row = 0; row < listed; row++) {
        const bdc_real *x = p->config.candidates + bdci_at(row, dim);
        const int32_t cell = bdci_cell_of(&p->config, x, cells);
        bdci_random random = {0};
        for (int j = 0; j < dim; j++) random = bdci_stream(random.state, bdci_to_bits(x[j]));
        for (uint32_t i = cell > 0 ? ends[cell - 1] : 0; i < ends[cell]; i++) {
            const uint32_t hash = (uint32_t)bdci_next(&random);
            if (hash <= least[i]) {
                least[i] = hash;
                mesh->rows[i] = row;
            }
        }
    }
}

/* Point i of `count` that fill the bounds. */
static const bdc_real *bdci_mesh_point(const bdci_space *space, int i, int count, bdc_real *x) {
    for (int j = 0; j < space->dim; j++)
        x[j] = bdci_along(space->axes + j, space->bounds[j], bdci_mesh_share(j, i, count));
    bdci_hold(space, x, x);
    return x;
}

static const bdc_real *bdci_listed_mesh_point(const bdci_mesh *mesh, const bdci_problem *p, int i) {
    return p->config.candidates + bdci_at(mesh->rows ? (int)mesh->rows[i] : i, p->space.dim);
}

static int bdci_place_mesh(bdci_mesh *mesh, const bdci_output *o, bdci_job *job) {
    const bdci_problem *p = o->problem;
    BDCI_RESUME;
    if (mesh->rows && !mesh->picked) bdci_pick_mesh_rows(mesh, p);
    mesh->picked = 1;
    if (mesh->basis != o->gp.kernel.basis) mesh->placed = 0;
    mesh->basis = o->gp.kernel.basis;
    while (mesh->placed < mesh->count) {
        BDCI_PAUSE;
        const int i = mesh->placed++;
        bdc_real *room = mesh->x ? mesh->x + bdci_at(i, p->space.dim) : o->gp.work->point;
        const bdc_real *x = p->config.candidates ? bdci_listed_mesh_point(mesh, p, i)
                                                 : bdci_mesh_point(&p->space, i, mesh->count, room);
        bdci_place_for(o, mesh->sites, i, x, &bdci_point_probe);
    }
    BDCI_END;
}

#define BDCI_CONTOUR_FLOOR BDCI_R(1e-3)  /* With this much more variance, a known contour keeps its weight. */
#define BDCI_SKEW_READINGS 20            /* With fewer readings, a skew is chance, and would confirm itself. */
#define BDCI_CHANCE_SKEW BDCI_R(0.6)     /* A Gaussian field has this much skewness by chance. */
#define BDCI_HIDDEN_SKEW BDCI_R(2.2)     /* The function is this many times as skewed as its posterior mean. */
#define BDCI_LEAST_ROUGHNESS BDCI_R(0.2) /* The expansion holds from this times the usual variance, */
#define BDCI_MOST_ROUGHNESS 3            /* up to this times it. */

/* A contour cares where the side of the level is in doubt: about e^(-z^2), with heavier tails. */
static bdc_real bdci_contour_weight(bdc_real height, bdc_real variance) {
    variance += BDCI_CONTOUR_FLOOR;
    bdc_real root = 1 / (1 + bdci_min(height * height / variance, 1000) / 4);
    return bdci_square(root * root) / bdci_power(variance, BDCI_R(0.25));
}

/* A skewed function is a warped Gaussian one, and so is rougher on the side of its long tail: by the
 * Cornish-Fisher expansion, its variance at a standard score z is about 1 + skewness * z times the usual. */
static void bdci_follow_skew(const bdc_real *means, int count, bdc_real *weights) {
    bdc_real centre = 0, squares = 0, cubes = 0;
    for (int i = 0; i < count; i++) centre += means[i] / (bdc_real)count;
    for (int i = 0; i < count; i++) {
        bdc_real offset = means[i] - centre;
        squares += offset * offset;
        cubes += offset * offset * offset;
    }
    if (!(squares > BDCI_EPSILON)) return;
    bdc_real deviation = bdci_sqrt(squares / (bdc_real)count), skewness = cubes / squares / deviation;
    skewness -= bdci_clamp(skewness, -BDCI_CHANCE_SKEW, BDCI_CHANCE_SKEW);
    bdc_real slope = BDCI_HIDDEN_SKEW * skewness / deviation;
    for (int i = 0; i < count; i++)
        weights[i] *= bdci_sqrt(bdci_clamp(1 + slope * (means[i] - centre), BDCI_LEAST_ROUGHNESS, BDCI_MOST_ROUGHNESS));
}

/* Whitens the eight points from `first` on, and sets their weights, which do not count the variance that
 * reflection adds at an edge. */
BDCI_OWN_FRAME static void bdci_whiten_points(const bdci_mesh *mesh, const bdci_output *o, int first) {
    const bdci_gp *gp = &o->gp;
    const int contour = o->problem->config.goal == BDC_CONTOUR, rows = bdci_padded(gp->data.count);
    const bdc_real deviation = bdci_sqrt(gp->variance), level = bdci_level_target(o);
    bdc_real *heights = mesh->panel;
    bdci_posterior posterior;
    bdci_gp_predict(gp, gp->data.count, mesh->sites, first, mesh->count, &posterior);
    memcpy(mesh->white + bdci_at(first, rows), gp->work->panel, bdci_row(rows) * sizeof(bdc_real));
    for (int l = 0, i = first; l < BDCI_LANES; l++, i++) {
        heights[i] = bdci_clamp((posterior.mean[l] - level) / deviation, -BDCI_FAR, BDCI_FAR);
        mesh->weights[i] =
            contour ? bdci_contour_weight(heights[i], posterior.variance[l] / gp->variance + gp->work->nugget[l])
                    : 1 / bdci_sqrt(bdci_max(gp->work->variance[l], 1));
    }
}

/* It leaves each point's height above the level in mesh->panel. */
static int bdci_whiten_mesh(bdci_mesh *mesh, const bdci_output *o, bdci_job *job) {
    BDCI_RESUME;
    BDCI_AWAIT(bdci_place_mesh(mesh, o, job + 1));
    for (job->i = 0; job->i < mesh->count; job->i += BDCI_LANES) BDCI_PIECE(bdci_whiten_points(mesh, o, job->i));
    if (o->problem->config.goal != BDC_CONTOUR && o->gp.data.observed >= BDCI_SKEW_READINGS)
        bdci_follow_skew(mesh->panel, mesh->count, mesh->weights);
    BDCI_END;
}

/* After bdci_gp_predict: each lane's squared posterior covariances with the mesh, times the weights, summed. */
static void bdci_integrate_covariances(const bdci_mesh *mesh, const bdci_gp *gp) {
    const bdci_kernel *k = &gp->kernel;
    const int rows = gp->data.count;
    if (k->basis && k->dim == 2 && rows < k->basis->count / 4) {
        /* On a map the highest terms are nearly half of the work, and finer than few readings can tell. */
        bdci_matrix features = bdci_feature_rows(k, mesh->sites, 0, mesh->count);
        features.depth -= k->basis->highest;
        bdci_zero(mesh->panel, bdci_row(bdci_padded(mesh->count)));
        bdci_multiply(mesh->panel, 1, features, gp->work->weighted);
    } else {
        bdci_covariances(k, gp->work, mesh->sites, mesh->count, mesh->panel);
    }
    for (int first = 0; first < mesh->count; first += BDCI_LANES)
        bdci_multiply(mesh->panel + bdci_row(first), -1,
                      bdci_lanes_of(mesh->white + bdci_at(first, bdci_padded(rows)), rows), gp->work->panel);
    for (size_t at = 0; at < bdci_row(mesh->count); at++) mesh->panel[at] *= mesh->weights[at / BDCI_LANES];
    bdci_lane_dots(mesh->panel, mesh->panel, mesh->count, mesh->integrals);
}

/* ==== [front] =================================================================================
 * Several results. The hypervolume under the front is the mean, over directions, of how far the front
 * reaches along each, raised to the number of objectives (Golovin and Zhang, 2020). So the reaches are the
 * answer that distance correlation is given. Each direction also leads to a corner of the region that no reading
 * beats, and the acquisition is the volume that a reading is expected to gain above those corners. With one
 * objective there is one direction, and these are the paper's BDC-y and expected improvement. Limits multiply that
 * by their chance of being kept, and until a reading keeps them all, that chance alone guides the search. */

#define BDCI_DIRECTIONS 96        /* They are drawn afresh at each step, so every gap in the front is seen in time. */
#define BDCI_ANSWER_DIRECTIONS 32 /* This many of them make the answer. */
/* The reference point lies past the front's worst, so that its ends count too: by this share of its range, or since a
 * young front is short, by this share of the way to the worst reading. */
#define BDCI_REFERENCE_MARGIN BDCI_R(0.1)
#define BDCI_TOWARDS_WORST BDCI_R(0.25)
#define BDCI_LEAST_RANGE BDCI_R(0.1) /* A front of one reading is given a range of this many typical gaps. */
#define BDCI_MOST_RANGE 20 /* The worst reading counts as at most this many behind, or all gains would look small. */
#define BDCI_JUST_PAST BDCI_R(1.0001) /* A reach is taken times this, so that rounding does not leave it inside. */
#define BDCI_NEGLIGIBLE 12            /* A corner whose log chance is this far behind the best is passed over. */

typedef struct {
    const bdci_standings *standings;
    int directions, corner_count;
    int feasible, noisy; /* whether any reading keeps every limit; whether any result is noisy */
    /* The rest is scratch. */
    bdc_real *reference, *range; /* for each result, in utility */
    bdc_real *weights;           /* a row for each direction; those of limits are 0 */
    bdc_real *reaches;           /* for each direction */
    bdc_real *corners;           /* a row of utilities for each; */
    bdc_real *thresholds;        /* and the same in targets */
} bdci_front;

/* Puts the reference point a little past the worst of the front in each objective. */
static void bdci_find_reference(bdci_front *f) {
    const bdci_standings *s = f->standings;
    bdc_real *best = f->range;
    f->feasible = 0;
    for (int i = 0; i < bdci_ranked(s); i++) {
        bdci_poll(&s->outputs->gp.work->watch);
        if (!bdci_on_front(s, i)) continue;
        for (int k = 0; k < bdci_results(s); k++) {
            const bdc_real utility = bdci_utilities_of(s, i)[k];
            f->reference[k] = f->feasible ? bdci_min(f->reference[k], utility) : utility;
            best[k] = f->feasible ? bdci_max(best[k], utility) : utility;
        }
        f->feasible = 1;
    }
    for (int k = 0; f->feasible && k < bdci_results(s); k++) {
        bdc_real worst = f->reference[k];
        for (int i = 0; i < bdci_ranked(s); i++)
            if (s->ranks[i] > -BDCI_HUGE) worst = bdci_min(worst, bdci_utilities_of(s, i)[k]);
        worst = bdci_max(worst, f->reference[k] - BDCI_MOST_RANGE * s->outputs[k].warp.spread);
        const bdc_real span = bdci_max(best[k] - f->reference[k], BDCI_LEAST_RANGE * s->outputs[k].warp.spread);
        f->reference[k] -= bdci_max(BDCI_REFERENCE_MARGIN * span, BDCI_TOWARDS_WORST * (f->reference[k] - worst));
        f->range[k] = bdci_max(best[k] - f->reference[k], BDCI_TINY);
    }
}

/* How far a row of utilities reaches from the reference point along direction d. */
static bdc_real bdci_reach_along(const bdci_front *f, int d, const bdc_real *utilities) {
    const bdc_real *weights = f->weights + bdci_at(d, bdci_results(f->standings));
    bdc_real reach = BDCI_FAR;
    for (int k = 0; k < bdci_results(f->standings); k++)
        if (weights[k] > 0) reach = bdci_min(reach, (utilities[k] - f->reference[k]) / (f->range[k] * weights[k]));
    return bdci_max(reach, 0);
}

/* Draws direction d, and finds the front's reach along it. */
static void bdci_draw_direction(const bdci_front *f, int d, bdci_random *random) {
    const bdci_standings *s = f->standings;
    bdc_real *weights = f->weights + bdci_at(d, bdci_results(s)), squares = 0, reach = 0;
    for (int k = 0; k < bdci_results(s); k++) {
        weights[k] = bdci_is_limit(&s->outputs[k].result) ? 0 : bdci_abs(bdci_nearly_normal(random)) + BDCI_R(1e-3);
        squares += weights[k] * weights[k];
    }
    for (int k = 0; k < bdci_results(s); k++) weights[k] /= bdci_sqrt(squares);
    for (int i = 0; i < bdci_ranked(s); i++)
        if (bdci_is_feasible(s, i)) reach = bdci_max(reach, bdci_reach_along(f, d, bdci_utilities_of(s, i)));
    f->reaches[d] = reach;
}

/* Goes from where direction d leaves the front, down each objective in turn, as far as no reading beats it. Keeps
 * that corner if it is a new one. */
static void bdci_find_corner(bdci_front *f, int d) {
    const bdci_standings *s = f->standings;
    const bdc_real *weights = f->weights + bdci_at(d, bdci_results(s));
    const size_t row = bdci_at(f->corner_count, bdci_results(s));
    bdc_real *corner = f->corners + row;
    for (int k = 0; k < bdci_results(s); k++)
        corner[k] = weights[k] > 0 ? f->reference[k] + f->reaches[d] * BDCI_JUST_PAST * weights[k] * f->range[k] : 0;
    for (int k = 0; k < bdci_results(s); k++) {
        const bdci_warp *w = &s->outputs[k].warp;
        if (weights[k] == 0) continue;
        corner[k] = f->reference[k];
        for (int i = 0; i < bdci_ranked(s); i++) {
            int above = bdci_is_feasible(s, i);
            for (int other = 0; above && other < bdci_results(s); other++)
                above = other == k || weights[other] == 0 || bdci_utilities_of(s, i)[other] > corner[other];
            if (above) corner[k] = bdci_max(corner[k], bdci_utilities_of(s, i)[k]);
        }
        const bdc_real gap = ((bdci_is_two_sided(w) ? 0 : w->top) - corner[k]) / w->spread;
        const bdc_real held = w->deepest > 0 ? bdci_min(gap, w->deepest / w->spread) : w->parameter < 0 ? -gap : gap;
        f->thresholds[row + (size_t)k] = gap > 0 ? -bdci_abs(bdci_warped(w, held)) : -gap; /* away from any pole */
    }
    for (const bdc_real *known = f->corners; known < corner; known += bdci_results(s)) {
        int same = 0;
        while (same < bdci_results(s) && known[same] == corner[same]) same++;
        if (same == bdci_results(s)) return;
    }
    f->corner_count++;
}

/* Lowers the rank of a feasible reading by how far it is behind the front. */
static void bdci_rank_behind_front(const bdci_front *f, int i) {
    bdc_real behind = BDCI_FAR;
    for (int d = 0; d < f->directions; d++)
        behind = bdci_min(behind, f->reaches[d] - bdci_reach_along(f, d, bdci_utilities_of(f->standings, i)));
    f->standings->ranks[i] = -behind / (1 + behind);
}

/* Once the readings are judged: finds the front's reaches and corners. */
BDCI_OWN_FRAME static int bdci_survey_front(bdci_front *f, bdci_random *random, bdci_job *job) {
    const bdci_standings *s = f->standings;
    BDCI_RESUME;
    bdci_find_reference(f);
    f->corner_count = f->noisy = 0;
    for (int k = 0; k < bdci_results(s); k++) f->noisy |= bdci_is_noisy(s->outputs + k);
    if (!f->feasible || s->objectives == 0) return 1;
    for (job->i = 0; job->i < f->directions; job->i++) {
        BDCI_PAUSE;
        bdci_draw_direction(f, job->i, random);
        bdci_find_corner(f, job->i);
    }
    for (job->i = 0; job->i < bdci_ranked(s); job->i++)
        BDCI_PIECE(if (bdci_is_feasible(s, job->i)) bdci_rank_behind_front(f, job->i));
    BDCI_END;
}

/* The chance that an objective passes a threshold, and its mean excess in utility if it does. */
static bdci_tail bdci_objective_tail(const bdci_output *o, bdci_prediction p, bdc_real threshold) {
    const int target = o->result.role == BDC_ROLE_TARGET;
    const bdc_real deviation = bdci_sqrt(p.variance), c = target ? bdci_abs(o->warp.parameter) : o->warp.parameter;
    const bdc_real margin = (target ? -bdci_abs(p.mean) : p.mean) - threshold;
    bdci_tail tail = bdci_normal_tail(margin / deviation);
    bdc_real excess = tail.excess * deviation;
    if (target) { /* it must land in a band, which may be far narrower than its deviation */
        const bdc_real band = bdci_max(-2 * threshold, BDCI_TINY);
        tail.factor *= margin > deviation ? 1 : band / (band + excess);
        excess = bdci_min(excess, bdci_max(margin, band / 4));
    }
    tail.excess = excess * o->warp.spread * (c > 0 ? bdci_exp(-threshold / c) / (1 + excess / c) : 1);
    return tail;
}

/* The expected gain in hypervolume, in logarithms: over the corners, the sum of the product of each objective's
 * expected improvement. That is exact for a reading that can be above one corner only. */
static bdc_real bdci_log_hypervolume_improvement(const bdci_front *f, const bdci_prediction *p) {
    const bdci_standings *s = f->standings;
    bdc_real sum = 0, least = BDCI_HUGE, discount = f->noisy ? 0 : 1;
    for (size_t row = 0; row < bdci_at(f->corner_count, bdci_results(s)); row += (size_t)bdci_results(s)) {
        bdc_real gain = 1, exponent = 0;
        for (int k = 0; k < bdci_results(s) && exponent - BDCI_NEGLIGIBLE < least; k++) {
            const bdci_output *o = s->outputs + k;
            if (bdci_is_limit(&o->result)) continue;
            bdci_tail tail = bdci_objective_tail(o, p[k], f->thresholds[row + (size_t)k]);
            if (o->result.lower < o->result.upper && o->result.role != BDC_ROLE_TARGET) {
                const bdc_real best = bdci_max(bdci_utility(o, o->result.lower), bdci_utility(o, o->result.upper));
                tail.excess = bdci_clamp(best - f->corners[row + (size_t)k], 0, tail.excess);
            }
            gain *= tail.factor * tail.excess / f->range[k];
            exponent += tail.exponent;
        }
        if (exponent - BDCI_NEGLIGIBLE >= least) continue;
        if (exponent < least) {
            sum *= bdci_exp(exponent - least);
            least = exponent;
        }
        sum += gain * bdci_exp(least - exponent);
    }
    for (int k = 0; f->noisy && k < bdci_results(s); k++) discount = bdci_max(discount, bdci_noise_discount(p[k]));
    return bdci_log(sum * discount) - least;
}

#define BDCI_PASS_CREDIT BDCI_R(2.5) /* A pass shows no margin, so without this a cautious study would never move. */

/* Gives the fewest deviations by which a reading is expected to keep any limit. Adds the log chance that it keeps them
 * all to `log_chance`, unless that is NULL. */
static bdc_real bdci_deviations_inside(const bdci_standings *s, const bdci_prediction *p, bdc_real *log_chance) {
    bdc_real fewest = BDCI_FAR;
    for (int k = 0; k < bdci_results(s); k++) {
        if (!bdci_is_limit(&s->outputs[k].result)) continue;
        const bdc_real z = p[k].mean / bdci_sqrt(p[k].variance + (s->problem->config.cautious ? p[k].noise : 0));
        if (log_chance) *log_chance += bdci_log_normal_chance(z);
        fewest = bdci_min(fewest, s->outputs[k].pass_fail && s->problem->config.cautious ? BDCI_PASS_CREDIT * z : z);
    }
    return fewest;
}

#define BDCI_VERY_LIKELY 3              /* A cautious ask stays this many deviations inside each limit. */
#define BDCI_OVERSTEP_LESSON 3          /* It stays this many more for each overstep, */
#define BDCI_OVERSTEP_MEMORY 30         /* among the latest this many readings. */
#define BDCI_CAUTIOUS_STEP BDCI_R(0.12) /* It stays this near a safe reading, since a flat result can turn steep. */
#define BDCI_COARSE_STEP BDCI_R(0.1) /* A longer step of an axis counts as this, so that the others can still move. */
/* It uses at most this share of that reading's margin, as an interior-point method does. */
#define BDCI_USABLE_MARGIN BDCI_R(0.6)

/* The squared length of a step from a row to a point, in the cube. The next of an axis's own steps is never too far,
 * and another category always is. */
static bdc_real bdci_stride(const bdci_output *o, int row, const bdc_real *x, const bdc_real *cube) {
    const bdc_real *from = bdci_row_x(o, row), *from_cube = bdci_row_cube(o, row);
    bdc_real sum = 0;
    for (int j = 0; j < o->gp.kernel.dim; j++) {
        const bdc_axis *axis = o->problem->space.axes + j;
        const bdc_real way = bdci_abs(cube[j] - from_cube[j]);
        if (axis->scale == BDC_SCALE_CATEGORY && way > 0) return BDCI_FAR;
        sum += bdci_square(bdci_abs(x[j] - from[j]) < BDCI_R(1.5) * axis->step ? bdci_min(way, BDCI_COARSE_STEP) : way);
    }
    return sum;
}

/* The greatest share of a safe reading's margin, to any limit, that the predictions at a point use up. */
static bdc_real bdci_margin_used(const bdci_standings *s, int from, const bdci_prediction *p) {
    bdc_real most = 0;
    for (int k = 0; k < bdci_results(s); k++) {
        const bdci_output *o = s->outputs + k;
        const bdc_real margin = bdci_utilities_of(s, from)[k];
        if (!bdci_is_limit(&o->result) || margin <= 0) continue;
        const bdc_real left = bdci_utility(o, o->likelihood->unwarp(&o->warp, p[k].mean, 1));
        most = bdci_max(most, 1 - bdci_clamp(left, 0, margin) / margin);
    }
    return most;
}

/* How far a point, which keeps the limits by `inside` deviations, falls short of what a cautious ask needs: up to 1
 * for too few deviations or too little margin, and BDCI_FAR if it is too far, unless a list or narrowed bounds may
 * leave nothing nearer. Each of the latest readings that overstepped shows that the model was too sure, and so adds to
 * the deviations. A whole batch would share the model's error, so its nth ask may use only 1 / n as much margin. */
static bdc_real bdci_shortfall_of_caution(const bdci_standings *s, const bdc_real *x, const bdc_real *cube,
                                          const bdci_prediction *p, bdc_real inside) {
    const bdci_output *o = s->outputs;
    const bdci_readings *r = &s->problem->readings;
    const bdc_real usable = BDCI_USABLE_MARGIN / (bdc_real)(1 + bdci_count_in(r, BDC_READING_PENDING, r->count));
    bdc_real nearest = BDCI_FAR, needed = BDCI_VERY_LIKELY;
    int from = -1;
    while (!bdci_is_limit(&o->result)) o++;
    for (int row = 0; row < o->gp.data.observed; row++) {
        const int i = o->order[row];
        const bdc_real stride = bdci_is_feasible(s, i) ? bdci_stride(o, row, x, cube) : BDCI_FAR;
        if (stride < nearest) from = i;
        nearest = bdci_min(nearest, stride);
        if (!bdci_is_feasible(s, i) && s->ranks[i] > -BDCI_HUGE && i >= r->count - BDCI_OVERSTEP_MEMORY)
            needed += BDCI_OVERSTEP_LESSON;
    }
    if (bdci_sqrt(nearest) <= BDCI_CAUTIOUS_STEP)
        return bdci_max(bdci_max(1 - inside / needed, bdci_margin_used(s, from, p) - usable), 0);
    const int forced = from >= 0 && (s->problem->config.candidates ||
                                     !bdci_in_bounds(&s->problem->space, bdci_x_of(s->problem, from)));
    return forced ? 1 + nearest : BDCI_FAR;
}

/* ==== [failures] ==============================================================================
 * A failed reading has no value, so it cannot bend the model. A classifier learns where readings fail, or lack a
 * result, and allows that any may fail by a fluke. The acquisition function is multiplied by the chance of being on the
 * good side, raised to a price. At a price of 1, most readings fail when the optimum is on an edge, since all the gain
 * is beyond it. So the price rises with each failure and falls with each success (dual ascent), which holds failures to
 * a set share of a run of any length. */

#define BDCI_FAILURE_SHARE BDCI_R(0.12) /* A greater share would find an edge sooner. */
#define BDCI_FIRST_LOG_PRICE 1          /* The price starts above 1, since a short run has no time to learn it. */
#define BDCI_MOST_LOG_PRICE 7           /* It has a ceiling, so that a spell of failures is forgiven. */
#define BDCI_MOST_WEIGHT 4            /* A reading also stands for those that were forgotten, up to this many in all. */
#define BDCI_FAILURE_ROWS 8           /* The classifier has this many rows for each axis, from 3 axes to 12. */
#define BDCI_EDGE_NOISE BDCI_R(4e-6)  /* An edge is about as sharp as float can factor. */
#define BDCI_RARE_FLUKES BDCI_R(0.01) /* Some flukes are always allowed, to explain a failure among successes. */
#define BDCI_FITTING_PENALTY BDCI_R(1.5) /* Any explanation but the simplest must gain this much log evidence. */
#define BDCI_FAILURE_SWEEPS 2            /* More sweeps gain little, and are dear on a microcontroller. */

/* What may explain the failures, besides flukes alone. */
typedef struct {
    bdc_real length; /* of the regions that fail: in the cube, times the root of the number of axes; 0 for patches */
    int many_flukes; /* half of the failures are flukes */
    bdc_real penalty;
} bdci_explanation;
/* More patches than the classifier has rows for; bands and holes, which a longer length would take for flukes; a broad
 * region and many flukes; or a broad region. */
enum { BDCI_EXPLANATIONS = 4 };
static const bdci_explanation bdci_explanations[BDCI_EXPLANATIONS] = {{0, 0, BDCI_FITTING_PENALTY},
                                                                      {BDCI_R(0.07), 0, BDCI_FITTING_PENALTY},
                                                                      {BDCI_R(0.35), 1, BDCI_FITTING_PENALTY},
                                                                      {BDCI_R(0.35), 0, 0}};

typedef struct {
    bdci_classifier classifier;        /* its arrays are scratch */
    const bdci_explanation *likeliest; /* NULL for flukes alone, */
    int compared;                      /* once the explanations have been compared for these readings */
    int failed, done;                  /* readings */
    int priced;                        /* a reading has succeeded, so later ones were chosen with regard to the price */
    bdc_real log_evidence, most_evidence; /* of this sweep so far; of the likeliest */
    bdc_real flukes;                      /* the failures of whole readings that are put down to chance */
    bdc_real log_price;
} bdci_failures;

static bdc_real bdci_failed_share(const bdci_failures *f) {
    return (bdc_real)f->failed / (bdc_real)bdci_more(f->failed + f->done, 1);
}

static int bdci_failure_rows(int dim, int capacity) {
    return bdci_fewer(BDCI_FAILURE_ROWS * bdci_fewer(bdci_more(dim, 3), 12), bdci_padded(capacity));
}

/* The chance that x is in a good patch, by its distances to the nearest good and bad of the first `count` readings. */
static bdc_real bdci_patch_chance(const bdci_problem *p, const bdc_real *x, int count) {
    bdc_real nearest[2] = {1, 1};
    for (int i = 0; i < count; i++)
        if (p->readings.state[i] != BDC_READING_PENDING)
            nearest[bdci_is_whole(p, i)] =
                bdci_min(nearest[bdci_is_whole(p, i)], bdci_apart(&p->space, x, bdci_x_of(p, i)));
    return 1 / (1 + bdci_square((nearest[1] + BDCI_EPSILON) / (nearest[0] + BDCI_EPSILON)));
}

/* Learns from reading i, under one explanation. */
static void bdci_visit_reading(bdci_failures *f, const bdci_output *o, int i, const bdci_explanation *why) {
    const bdci_problem *p = o->problem;
    const int failed = !bdci_is_whole(p, i);
    const bdc_real fluke = why->many_flukes ? bdci_failed_share(f) / 2 : BDCI_RARE_FLUKES;
    bdci_locate(&p->space, bdci_x_of(p, i), o->gp.work->point);
    const bdc_real chance = why->length > 0
                                ? bdci_learn(&f->classifier, i, o->gp.work->point, failed ? -1 : 1, failed ? fluke : 0)
                                : bdci_abs((bdc_real)failed - bdci_patch_chance(p, bdci_x_of(p, i), i));
    const bdc_real likelihood = (1 - fluke) * chance + (failed ? fluke : 0);
    const bdc_real blame = failed ? chance / likelihood : 0; /* the chance that it failed for being where it was */
    f->log_evidence += bdci_log(likelihood);
    if (p->readings.state[i] == BDC_READING_FAILED) f->flukes += 1 - blame;
    f->priced |= !failed;
    const bdc_real stands_for =
        bdci_min((bdc_real)bdci_readings_ever(&p->readings) / (bdc_real)p->readings.count, BDCI_MOST_WEIGHT);
    if (f->priced)
        f->log_price = bdci_clamp(f->log_price + (blame - BDCI_FAILURE_SHARE) * stands_for, 0, BDCI_MOST_LOG_PRICE);
}

/* One sweep over the readings, under one explanation. */
static int bdci_sweep_failures(bdci_failures *f, const bdci_output *o, const bdci_explanation *why, bdci_job *job) {
    const bdci_problem *p = o->problem;
    BDCI_RESUME;
    f->classifier.scale = 1 / (why->length * why->length * (bdc_real)bdci_more(p->space.moving, 1) + BDCI_TINY);
    f->log_evidence = -why->penalty;
    f->classifier.noise = BDCI_EDGE_NOISE;
    f->flukes = 0;
    f->priced = 0;
    f->log_price = BDCI_FIRST_LOG_PRICE;
    for (job->i = 0; job->i < p->readings.count; job->i++) {
        if (p->readings.state[job->i] == BDC_READING_PENDING) continue;
        bdci_visit_reading(f, o, job->i, why);
        BDCI_PAUSE;
    }
    BDCI_END;
}

/* One sweep finds the evidence for each explanation. The likeliest is then learned afresh. */
static int bdci_classify_failures(bdci_failures *f, const bdci_output *o, bdci_job *job) {
    const bdci_readings *r = &o->problem->readings;
    BDCI_RESUME;
    if (!f->compared) {
        f->likeliest = NULL;
        f->done = 0;
        for (int i = 0; i < r->count; i++) f->done += bdci_is_whole(o->problem, i);
        f->failed = f->done > 0 ? r->count - f->done - bdci_count_in(r, BDC_READING_PENDING, r->count) : 0;
        f->most_evidence = (bdc_real)f->failed * bdci_log(bdci_failed_share(f)) +
                           (bdc_real)f->done * bdci_log(1 - bdci_failed_share(f)) - BDCI_FITTING_PENALTY;
    }
    job->i = r->count <= 2 * f->classifier.room; /* until then, the classifier does better than patches */
    for (; !f->compared && f->failed > 0 && job->i < BDCI_EXPLANATIONS; job->i++) {
        f->classifier.rows = 0;
        BDCI_AWAIT(bdci_sweep_failures(f, o, bdci_explanations + job->i, job + 1));
        if (f->log_evidence > f->most_evidence) f->likeliest = bdci_explanations + job->i;
        f->most_evidence = bdci_max(f->log_evidence, f->most_evidence);
    }
    f->compared = 1;
    f->flukes = (bdc_real)bdci_count_in(r, BDC_READING_FAILED, r->count);
    f->classifier.rows = 0;
    for (job->i = 0; f->likeliest && job->i < BDCI_FAILURE_SWEEPS; job->i++)
        BDCI_AWAIT(bdci_sweep_failures(f, o, f->likeliest, job + 1));
    BDCI_END;
}

/* The log chance that a point is on the good side. There, flukes / (flukes + done) of readings still fail. */
static bdc_real bdci_log_good_side(const bdci_failures *f, const bdci_output *o, const bdc_real *x) {
    if (!f->likeliest) return 0;
    if (f->likeliest->length == 0) return bdci_log(bdci_patch_chance(o->problem, x, o->problem->readings.count));
    bdci_locate(&o->problem->space, x, o->gp.work->point);
    const bdci_gaussian latent = bdci_predict_latent(&f->classifier, o->gp.work->point);
    return bdci_log_normal_chance(latent.mean / latent.deviation);
}

/* ==== [proposals] =============================================================================
 * The acquisition optimiser: it proposes points in the space's windows, is told their scores, and keeps the
 * best few as one probe's rivals. It knows nothing of goals or models. The results hardly depend on the
 * shares and scales here. */

#define BDCI_MOST_TRIES 12000          /* These find a region of a thousandth, and still give up promptly. */
#define BDCI_ENOUGH_ALLOWED 32         /* It goes on looking all over until this many points were allowed. */
#define BDCI_SCARCE 8                  /* After this many times the usual tries, the region is too small for chance. */
#define BDCI_TOURNAMENT 4              /* A move starts from the best of this many readings, taken at random. */
#define BDCI_ON_THE_BEST BDCI_R(0.6)   /* But this share of moves starts from the incumbent, or the best rival. */
#define BDCI_ALONG_AN_AXIS BDCI_R(0.4) /* This share of moves goes far, on an axis or two. */
#define BDCI_BETWEEN BDCI_R(0.4)       /* With several results, this share of tries goes between two good points. */
#define BDCI_OVERSHOOT BDCI_HALF       /* Such a try may go this much of their distance beyond either. */

/* The logarithms of a move's least and greatest size. */
typedef struct {
    bdc_real least, most;
} bdci_scales;
static const bdci_scales bdci_near_scales = {-6, BDCI_R(-1.2)}, bdci_axis_scales = {-3, -BDCI_HALF}; /* in the cube */
static const bdci_scales bdci_refining_scales = {-2, 1}; /* in a rival's distance from the readings */
static const bdci_scales bdci_local_scales = {-3, 0};    /* in the trust radius, or a rival's distance from the best */

/* A point of a higher tier beats any of a lower one. */
typedef enum {
    BDCI_FORBIDDEN, /* it may not be taken at all */
    BDCI_UNSAFE,    /* it may well break a limit, or lie outside what is wanted */
    BDCI_NO_GAIN,   /* it serves only if nothing promises more */
    BDCI_ORDINARY
} bdci_tier;

typedef struct {
    bdci_tier tier;
    bdc_real value;
} bdci_score;
static const bdci_score bdci_forbidden = {BDCI_FORBIDDEN, 0};

/* Whether a is ahead of b, by more than `margin` if they are of one tier. */
BDCI_ONE_COPY static int bdci_beats(const bdci_score *a, const bdci_score *b, bdc_real margin) {
    return a->tier == b->tier ? a->value - margin > b->value : a->tier > b->tier;
}

typedef struct {
    bdci_score score;
    bdc_real niche;        /* the squared distance, in lengths, within which another is much the same */
    bdc_real signal_share; /* of its outcome's variance; the rest is noise */
    bdc_real dcor, merit;
    int32_t probe;
} bdci_rival;

typedef struct {
    bdci_rival *rivals;
    bdc_real *x; /* in the user's units */
    int count;
} bdci_shortlist;

/* Which readings may be taken again: each adds one more bdc_state, in its order. */
typedef enum { BDCI_REPEAT_NONE, BDCI_REPEAT_DONE, BDCI_REPEAT_FAILED, BDCI_REPEAT_ANY } bdci_repeat;

typedef struct {
    const bdci_problem *problem;
    const bdci_kernel *kernel; /* whose lengths measure distances */
    const bdci_frame *frame;   /* if not NULL, it proposes only within this trust region */
    bdci_random random;
    bdci_shortlist list;
    bdc_real *cube; /* the rivals' points */

    /* What the caller sets. */
    void (*score_queue)(void *owner); /* adds the queued points that deserve it to the list */
    void *owner;
    int probe, room; /* the most rivals that this probe may have */
    bdc_real moves;  /* the share of exploring tries that are moves from a reading */
    bdci_repeat repeat;
    const bdc_real *ranks; /* how good each reading is, */
    int incumbent;         /* and the reading with the highest, or -1 if there are none */
    int many_best;         /* it is only one of a front */

    int32_t exploring, refining;  /* tries all over, and then close to the rivals */
    int32_t tries, listed, start; /* so far; the points of a list or a grid, or 0; where a scan began */
    int first;                    /* this probe's first rival */
    int allowed, queued;          /* points so far; those that wait to be scored */
    bdc_real *queue;              /* eight points in the user's units */
} bdci_proposer;

static bdci_shortlist bdci_carve_shortlist(bdci_arena *arena, const bdci_sizes *sizes) {
    bdci_shortlist list = {BDCI_CARVE(arena, bdci_rival, sizes->rivals), NULL, 0};
    list.x = bdci_carve_reals(arena, sizes->rivals, sizes->dim);
    return list;
}

static bdc_real *bdci_rival_x(const bdci_proposer *p, int k) { return p->list.x + bdci_at(k, p->kernel->dim); }
static bdc_real *bdci_queued_x(const bdci_proposer *p, int k) { return p->queue + bdci_at(k, p->kernel->dim); }
static int bdci_has_rivals(const bdci_proposer *p) { return p->list.count > p->first; }

static void bdci_drop_rival(bdci_proposer *p, int k) {
    const int last = --p->list.count, dim = p->kernel->dim;
    p->list.rivals[k] = p->list.rivals[last];
    bdci_copy(bdci_rival_x(p, k), bdci_rival_x(p, last), dim);
    bdci_copy(p->cube + bdci_at(k, dim), p->cube + bdci_at(last, dim), dim);
}

/* The rival from `first` on with the best score, or the worst. */
static int bdci_extreme_rival(const bdci_shortlist *list, int first, int best) {
    int found = first;
    for (int k = first + 1; k < list->count; k++)
        if (bdci_beats(&list->rivals[best ? k : found].score, &list->rivals[best ? found : k].score, 0)) found = k;
    return found;
}

static int bdci_in_niche(const bdci_proposer *p, int k, const bdc_real *cube) {
    bdc_real niche = p->list.rivals[k].niche;
    return niche >= 0 && bdci_separation(p->kernel, cube, p->cube + bdci_at(k, p->kernel->dim), 1) <= niche;
}

static int bdci_outclassed(const bdci_proposer *p, const bdc_real *cube, const bdci_score *score) {
    const bdci_shortlist *list = &p->list;
    if (score->tier == BDCI_FORBIDDEN) return 1;
    if (list->count == p->first + p->room &&
        !bdci_beats(score, &list->rivals[bdci_extreme_rival(list, p->first, 0)].score, 0))
        return 1;
    for (int k = p->first; k < list->count; k++)
        if (!bdci_beats(score, &list->rivals[k].score, 0) && bdci_in_niche(p, k, cube)) return 1;
    return 0;
}

#define BDCI_MOST_FLUKES 3 /* Where failures come by chance, it takes this many in a row to rule a point out. */

/* Whether x may not be taken again. Where points are repeated, and one has both failed and succeeded, a failure may be
 * a fluke. */
static int bdci_tried(const bdci_proposer *p, const bdc_real *x) {
    const bdci_readings *r = &p->problem->readings;
    int failures = 0;
    for (int i = 0; i < r->count; i++) {
        if (!bdci_taken_at(p->problem, i, x, bdci_listed(&p->problem->config, p->probe))) continue;
        if (r->state[i] != BDC_READING_FAILED && r->state[i] >= p->repeat) return 1;
        failures = r->state[i] == BDC_READING_FAILED ? failures + 1 : 0;
    }
    if (p->repeat > BDCI_REPEAT_DONE) return 0;
    return failures >= (r->has_fluke && p->repeat == BDCI_REPEAT_DONE ? BDCI_MOST_FLUKES : 1);
}

/* Adds a point that is not outclassed, in place of any like it, or of the worst. */
static bdci_rival *bdci_add_rival(bdci_proposer *p, const bdc_real *x, const bdc_real *cube, const bdci_score *score) {
    const bdci_rival rival = {*score, -1, 1, 0, 0, p->probe};
    const int dim = p->kernel->dim;
    for (int k = p->list.count - 1; k >= p->first; k--)
        if (bdci_in_niche(p, k, cube)) bdci_drop_rival(p, k);
    if (p->list.count == p->first + p->room) bdci_drop_rival(p, bdci_extreme_rival(&p->list, p->first, 0));
    bdci_copy(bdci_rival_x(p, p->list.count), x, dim);
    bdci_copy(p->cube + bdci_at(p->list.count, dim), cube, dim);
    p->list.rivals[p->list.count] = rival;
    return p->list.rivals + p->list.count++;
}

/* Queues the next point, which the caller has filled in, if the user allows it. */
static void bdci_enqueue(bdci_proposer *p) {
    if (!bdci_allowed(&p->problem->space, bdci_queued_x(p, p->queued))) return;
    p->allowed = bdci_fewer(p->allowed + 1, BDCI_ENOUGH_ALLOWED);
    p->queued++;
}

/* The same for a point that may be moved, into narrowed bounds that lie between two steps, and onto the rules. */
static void bdci_offer(bdci_proposer *p) {
    const bdci_space *space = &p->problem->space;
    bdc_real *x = bdci_queued_x(p, p->queued);
    bdci_hold(space, x, x);
    if (space->keep_rules) space->keep_rules(space, x, &p->random);
    bdci_enqueue(p);
}

/* Offers one row of `candidates`, or of the grid that stepped axes make. */
static void bdci_offer_row(bdci_proposer *p, int32_t row) {
    const bdci_space *space = &p->problem->space;
    const bdc_real *candidates = p->problem->config.candidates;
    bdc_real *x = bdci_queued_x(p, p->queued);
    if (candidates) {
        bdci_copy(x, candidates + bdci_at((int)row, space->dim), space->dim);
    } else {
        bdci_grid_point(space, row, x);
        bdci_hold(space, x, x);
    }
    if (!candidates || bdci_reachable(space, x)) bdci_enqueue(p);
}

/* Offers any point in the middle `part` of every axis. */
static void bdci_offer_anywhere(bdci_proposer *p, bdc_real part) {
    const bdci_space *space = &p->problem->space;
    bdc_real *x = bdci_queued_x(p, p->queued);
    for (int j = 0; j < space->dim; j++) {
        bdc_real offset = (bdci_uniform(&p->random) - BDCI_HALF) * (bdci_ordered(space->axes + j) ? part : 1);
        x[j] = bdci_along(space->axes + j, space->window[j], BDCI_HALF + offset);
    }
    bdci_offer(p);
}

/* Offers a point that is at a corner on all but a few axes. In many dimensions, a region such as "these sum to at
 * most 1" holds no point at random, and many of these. */
static void bdci_offer_sparse(bdci_proposer *p) {
    const bdci_space *space = &p->problem->space;
    const int32_t corner = bdci_below(&p->random, 3); /* the lowest, the highest, or any */
    const bdc_real free_share = bdci_square(bdci_uniform(&p->random));
    bdc_real *x = bdci_queued_x(p, p->queued);
    for (int j = 0; j < space->dim; j++) {
        bdc_real share = (bdc_real)(corner < 2 ? corner : bdci_below(&p->random, 2));
        if (bdci_uniform(&p->random) < free_share) share = bdci_uniform(&p->random);
        x[j] = bdci_along(space->axes + j, space->window[j], share);
    }
    bdci_offer(p);
}

/* One value of a move of about `radius` in the cube. If `surely`, a step or a category is likely to change. */
static bdc_real bdci_move(bdci_proposer *p, int j, bdc_real x, bdc_real radius, int surely) {
    const bdc_axis *axis = p->problem->space.axes + j;
    if (!bdci_ordered(axis)) {
        if (bdci_uniform(&p->random) >= (surely ? BDCI_HALF : radius)) return x;
        return bdci_along(axis, p->problem->space.window[j], bdci_uniform(&p->random));
    }
    bdc_real move = radius * bdci_nearly_normal(&p->random), moved = bdci_from_cube(axis, bdci_to_cube(axis, x) + move);
    if (!surely || bdci_abs(moved - x) >= axis->step || bdci_below(&p->random, 2)) return moved;
    return x + (move < 0 ? -axis->step : axis->step);
}

/* Offers a point about `radius` from `centre`, in the cube or in lengths, moving each axis with
 * probability `share`, and one in any case. */
static void bdci_offer_near(bdci_proposer *p, const bdc_real *centre, bdc_real radius, int in_lengths, bdc_real share) {
    const bdci_space *space = &p->problem->space;
    const int sure = (int)bdci_below(&p->random, space->dim);
    bdc_real *x = bdci_queued_x(p, p->queued);
    for (int j = 0; j < space->dim; j++) {
        bdc_real reach = in_lengths ? bdci_min(radius / bdci_sqrt(p->kernel->metric[j].weight), BDCI_HALF) : radius;
        int moves = j == sure || share == 1 || bdci_uniform(&p->random) < share;
        x[j] = bdci_snap(space->axes + j, space->window[j],
                         moves ? bdci_move(p, j, centre[j], reach, j == sure) : centre[j]);
    }
    bdci_offer(p);
}

/* Every ratio between the scales is equally likely. */
static bdc_real bdci_any_scale(bdci_random *random, bdci_scales scales) {
    return bdci_exp(scales.least + (scales.most - scales.least) * bdci_uniform(random));
}

/* A reading at random, and if there is an incumbent, a good one. */
static int bdci_pick_reading(bdci_proposer *p) {
    int best = (int)bdci_below(&p->random, p->problem->readings.count);
    for (int k = 1; p->incumbent >= 0 && k < BDCI_TOURNAMENT; k++) {
        const int other = (int)bdci_below(&p->random, p->problem->readings.count);
        if (p->ranks[other] > p->ranks[best]) best = other;
    }
    return best;
}

/* Offers a point on the line from `from` through a good reading, or a little beyond either. Fronts and the
 * edges of limits are thin, and such lines follow them. */
static void bdci_offer_between(bdci_proposer *p, const bdc_real *from) {
    const bdci_space *space = &p->problem->space;
    const bdc_real *to = bdci_x_of(p->problem, bdci_pick_reading(p));
    const bdc_real share = (1 + 2 * BDCI_OVERSHOOT) * bdci_uniform(&p->random) - BDCI_OVERSHOOT;
    bdc_real *x = bdci_queued_x(p, p->queued);
    for (int j = 0; j < space->dim; j++) {
        const bdc_axis *axis = space->axes + j;
        const bdc_real start = bdci_to_cube(axis, from[j]);
        x[j] = bdci_ordered(axis) ? bdci_from_cube(axis, start + share * (bdci_to_cube(axis, to[j]) - start)) : from[j];
        x[j] = bdci_snap(axis, space->window[j], x[j]);
    }
    bdci_offer(p);
}

static int bdci_goes_between(bdci_proposer *p) {
    return bdci_has_front(&p->problem->config) && p->incumbent >= 0 && bdci_uniform(&p->random) < BDCI_BETWEEN;
}

/* Offers a move from a reading. */
static void bdci_offer_move(bdci_proposer *p, bdci_scales scales) {
    const int dim = p->kernel->dim;
    int from = bdci_pick_reading(p);
    if (p->incumbent >= 0 && !p->many_best && bdci_uniform(&p->random) < BDCI_ON_THE_BEST) from = p->incumbent;
    if (bdci_goes_between(p)) {
        bdci_offer_between(p, bdci_x_of(p->problem, from));
        return;
    }
    const int along = dim > 1 && bdci_uniform(&p->random) < BDCI_ALONG_AN_AXIS;
    bdci_offer_near(p, bdci_x_of(p->problem, from), bdci_any_scale(&p->random, along ? bdci_axis_scales : scales), 0,
                    along ? BDCI_HALF / (bdc_real)dim : 1);
}

/* One try all over the box, or round a reading. Where little is allowed, it goes on to try points ever closer to the
 * readings, sparse points, and points near the middle. */
static void bdci_explore(bdci_proposer *p) {
    const int32_t tries = p->tries;
    const int readings = p->problem->readings.count, scarce = tries >= BDCI_SCARCE * p->exploring;
    bdci_scales scales = bdci_near_scales;
    if (scarce && readings > 0 && tries % 2) {
        scales.least = bdci_log(BDCI_EPSILON);
        bdci_offer_move(p, scales);
    } else if (scarce && tries % 4 == 0) {
        bdci_offer_sparse(p);
    } else if (bdci_uniform(&p->random) < p->moves && readings > 0) {
        bdci_offer_move(p, scales);
    } else { /* in many dimensions, no point at random is near the middle, which is the best first guess */
        const int central = (readings == 0 && tries < p->exploring) || (scarce && tries % 8 == 2);
        bdci_offer_anywhere(p, !central ? 1 : scarce ? bdci_uniform(&p->random) : BDCI_HALF);
    }
}

/* Where little is allowed, it explores for longer. A trust region that holds nothing is simply given up. */
static int bdci_has_explored(const bdci_proposer *p) {
    const int enough = p->allowed >= bdci_fewer((int)p->exploring / 4, BDCI_ENOUGH_ALLOWED) && bdci_has_rivals(p);
    return p->tries >= (enough || p->frame ? p->exploring : BDCI_MOST_TRIES);
}

static int bdci_good_rival(bdci_proposer *p) {
    const int k = p->first + (int)bdci_below(&p->random, p->list.count - p->first);
    return bdci_uniform(&p->random) < BDCI_ON_THE_BEST ? bdci_extreme_rival(&p->list, p->first, 1) : k;
}

/* One try close to a rival, on one axis or on all. */
static void bdci_refine(bdci_proposer *p) {
    const bdc_real dim = (bdc_real)p->kernel->dim;
    const int k = bdci_good_rival(p);
    if (bdci_goes_between(p)) {
        bdci_offer_between(p, bdci_rival_x(p, k));
        return;
    }
    bdc_real radius = bdci_sqrt(bdci_max(p->list.rivals[k].niche, BDCI_R(1e-12)) / dim);
    radius *= bdci_any_scale(&p->random, bdci_refining_scales);
    bdci_offer_near(p, bdci_rival_x(p, k), radius, 1, bdci_below(&p->random, 2) ? 1 : 1 / dim);
}

/* One try in the trust region: round its centre, or round a rival. */
static void bdci_offer_in_frame(bdci_proposer *p, int refining) {
    const bdci_space *space = &p->problem->space;
    const bdci_frame *frame = p->frame;
    const int dim = space->dim;
    bdc_real *z = frame->scratch, *x = bdci_queued_x(p, p->queued), reach = frame->radius;
    bdci_zero(z, (size_t)dim);
    if (refining) {
        bdci_copy(z, p->cube + bdci_at(bdci_good_rival(p), dim), dim);
        reach = bdci_sqrt(bdci_dot(z, z, dim));
    }
    reach *= bdci_any_scale(&p->random, bdci_local_scales) / bdci_sqrt((bdc_real)dim);
    for (int i = 0; i < dim; i++) z[i] += reach * bdci_nearly_normal(&p->random);
    const bdc_real shrink = frame->radius / bdci_max(bdci_sqrt(bdci_dot(z, z, dim)), frame->radius);
    bdci_copy(x, frame->origin, dim);
    for (const bdc_real *row = frame->matrix; row < frame->matrix + dim * dim; row += dim) {
        const bdc_real square = bdci_dot(row, row, dim), along = shrink * *z++;
        for (int j = 0; j < dim && square > 0; j++) x[j] += along / square * row[j];
    }
    for (int j = 0; j < dim; j++)
        x[j] = bdci_snap(space->axes + j, space->window[j], bdci_from_cube(space->axes + j, x[j]));
    bdci_offer(p);
}

static int bdci_list_is_short(const bdci_proposer *p) {
    return p->listed > 0 && p->listed <= 2 * (p->exploring + p->refining);
}

/* Begins one probe's proposals, with this many tries of each kind. */
static void bdci_begin_proposals(bdci_proposer *p, int32_t exploring, int32_t refining) {
    const bdc_config *config = &p->problem->config;
    p->exploring = exploring;
    p->refining = refining;
    p->listed = config->candidates ? config->candidate_count : p->frame ? 0 : bdci_grid_size(&p->problem->space);
    p->first = p->list.count;
    p->allowed = p->queued = 0;
}

static int bdci_searches_box(const bdci_proposer *p) {
    return !p->problem->config.candidates && !bdci_list_is_short(p);
}

/* Before the first try: offers points near x, which the tries might miss. */
static void bdci_offer_first(bdci_proposer *p, const bdc_real *x, bdc_real radius, int count) {
    for (int k = 0; k < count && bdci_searches_box(p); k++) bdci_offer_near(p, x, radius, 0, 1);
}

/* Has the queue scored, if it holds at least this many points. */
static void bdci_flush(bdci_proposer *p, int least) {
    if (p->queued < least) return;
    p->score_queue(p->owner);
    p->queued = 0;
}

/* Makes the tries. A long list is sampled, and a box is searched all over and then close to the rivals. A short list
 * is scanned, and so is any list or grid in which nothing else has turned up. */
static int bdci_propose(bdci_proposer *p, bdci_job *job) {
    BDCI_RESUME;
    if (bdci_searches_box(p)) {
        for (p->tries = 0; !bdci_has_explored(p); p->tries++) {
            p->frame ? bdci_offer_in_frame(p, 0) : bdci_explore(p);
            BDCI_PIECE(bdci_flush(p, BDCI_LANES));
        }
        bdci_flush(p, 1);
        for (p->tries = 0; p->tries < p->refining && bdci_has_rivals(p); p->tries++) {
            p->frame ? bdci_offer_in_frame(p, 1) : bdci_refine(p);
            BDCI_PIECE(bdci_flush(p, BDCI_LANES));
        }
    } else if (!bdci_list_is_short(p)) {
        for (p->tries = 0; p->tries < p->exploring + p->refining; p->tries++) {
            bdci_offer_row(p, bdci_below(&p->random, p->listed));
            BDCI_PIECE(bdci_flush(p, BDCI_LANES));
        }
    }
    bdci_flush(p, 1);
    if (p->listed == 0 || bdci_has_rivals(p)) return 1;
    p->start = bdci_below(&p->random, p->listed);
    for (p->tries = 0; p->tries < p->listed && (bdci_list_is_short(p) || !bdci_has_rivals(p)); p->tries++) {
        bdci_offer_row(p, (p->start + p->tries) % p->listed);
        BDCI_PIECE(bdci_flush(p, BDCI_LANES));
    }
    bdci_flush(p, 1);
    BDCI_END;
}

/* ==== [shortlist] =============================================================================
 * Distance correlation is too dear for every point of a box. So an acquisition function scores many points, and the
 * best few become rivals (Algorithm 1, lines 8 to 10). Reports that look for a point use the same code. */

#define BDCI_SEARCH_MOVES BDCI_R(0.7) /* Where there is an incumbent, this share of tries is round good readings. */
/* A rival's niche reaches half way to the nearest reading, and at most the root of this, in lengths. Within that, two
 * outcomes are closely correlated. */
#define BDCI_WIDEST_NICHE BDCI_R(0.1)

/* All that a step works with. */
typedef struct {
    bdci_problem *problem;
    const struct bdci_goal *goal;
    const struct bdci_acquisition *ask, *acquisition; /* the goal's own; the one in use */
    bdci_output *global;                              /* the models of all the readings, one for each result */
    bdci_local *local;                                /* where a local model goes, if there can be one */
    bdci_output *output;                              /* the one or the other: what the shortlist is made with */
    bdci_proposer proposer;
    bdci_standings standings;
    bdci_front *front; /* NULL unless bdci_has_front */
    bdci_mesh mesh;

    /* The shortlist. Its arrays are scratch. */
    int room, first_probe;        /* the rivals for each probe; the probe to begin with */
    bdci_prediction *predictions; /* for each of the eight queued points, a row of results */
    bdci_failures *failures;
    bdc_real incumbent; /* its posterior mean */
    int travelling;     /* it is looking for a destination, which max_move does not bind */
    bdc_real *waypoint; /* that destination, and then the point within reach nearest to it; or a reading to check */
    bdci_score worth;   /* the destination's score, for each move that it takes */

    /* The samples. But for the sites, their arrays are scratch. */
    bdci_sites sites;  /* where they are read: the mesh; a search's incumbent and rivals' centres; the rivals */
    int points, count; /* the sites that are points, which come first; and all */
    bdci_joint joint;  /* of the first result; those of the others follow it in its arrays */
    bdci_paths *paths;
    bdc_real *normals;
    bdc_real *values;   /* eight functions in targets: for each result, a panel with a row for each site */
    bdc_real *numbers;  /* what `question` writes, or a row of results */
    bdc_real *outcomes; /* a cloud of samples for each rival, or for one at a time */
    int16_t *picks;     /* with a formula, each sample's particle */
    int drawn;          /* the samples so far */
    bdci_comparison comparison;
} bdci_step;

/* A point that is being scored. */
typedef struct {
    int lane;
    const bdc_real *x, *cube;
    bdci_prediction *prediction; /* a row of results */
    bdci_score score;
} bdci_proposal;

/* The last two are given predictions. */
typedef enum { BDCI_WITHOUT_MODEL, BDCI_FOR_SAMPLES_ALONE, BDCI_FOR_ASK, BDCI_FOR_REPORT } bdci_purpose;

/* An acquisition function, and how it is optimised. The rows are in [acquisition]. */
typedef struct bdci_acquisition {
    int (*prepare)(bdci_step *s, bdci_job *job); /* any long work before a probe's points are scored, or NULL */
    void (*aim)(bdci_step *s);                   /* begins the proposals, with as much effort as they deserve */
    /* A point's value, which for an ask is a logarithm. It also sets the tier, if that is not the ordinary one. */
    bdc_real (*value)(bdci_step *s, bdci_proposal *q);
    /* Lowers the score of a point that is still in the running, for what is dearer to work out. */
    void (*weigh)(const bdci_step *s, bdci_proposal *q, bdc_real log_success);
    bdci_purpose purpose;
    int integrates; /* over the mesh, which lets it weigh one probe against another */
    /* A rival may be this far behind the best, so that sampling error cannot pick a poor one. The second is for wide
     * probes. With 0, a rival is dropped only for its tier, and never for being like another. */
    bdc_real slack, wide_slack;
} bdci_acquisition;

static int bdci_is_report(const bdci_step *s) { return s->acquisition->purpose == BDCI_FOR_REPORT; }
static int bdci_uses_model(const bdci_step *s) { return s->acquisition->purpose != BDCI_WITHOUT_MODEL; }
static int bdci_predicts(const bdci_step *s) { return s->acquisition->purpose >= BDCI_FOR_ASK; }
static int bdci_thins_out(const bdci_step *s) {
    return s->acquisition->slack > 0 && !bdci_follows_paper(&s->problem->config);
}

/* A probe is scored by what it would read, except that a search scores a slope by the point under it. */
static const bdc_probe *bdci_scored_probe(const bdci_step *s) {
    const bdc_probe *probe = bdci_listed(&s->problem->config, s->proposer.probe);
    const int as_point = bdci_is_report(s) || (bdci_is_search(&s->problem->config) && bdci_is_slope(probe));
    return as_point ? &bdci_point_probe : probe;
}

/* The squared distance to the nearest reading, in lengths, and at most 1. */
static bdc_real bdci_nearest_row(const bdci_output *o, const bdc_real *cube) {
    bdc_real nearest = 1;
    bdci_poll(&o->gp.work->watch);
    for (int row = 0; row < o->gp.data.count; row++)
        nearest = bdci_min(nearest, bdci_separation(&o->gp.kernel, cube, bdci_row_cube(o, row), 1));
    return nearest;
}

/* Lets a queued point into the shortlist if it is new, and better than the worst and than any like it. */
static void bdci_consider(bdci_step *s, int lane) {
    const bdci_space *space = &s->problem->space;
    const bdci_gp *gp = &s->output->gp;
    bdci_proposer *p = &s->proposer;
    bdci_proposal q = {lane,
                       bdci_queued_x(p, lane),
                       bdci_cube_of(&gp->kernel, gp->work->batch, lane),
                       s->predictions + lane * bdci_results(&s->standings),
                       {BDCI_ORDINARY, 0}};
    q.score.value = s->acquisition->value(s, &q);
    if (!bdci_finite(q.score.value)) q.score.value = -BDCI_HUGE;
    if (s->travelling) q.score.value -= bdci_log(bdci_moves_between(space, bdci_last_x(s->problem), q.x));
    if (bdci_outclassed(p, q.cube, &q.score)) return;
    bdci_poll(&gp->work->watch);
    s->acquisition->weigh(s, &q, bdci_log_good_side(s->failures, s->output, q.x));
    if (bdci_outclassed(p, q.cube, &q.score) || bdci_tried(p, q.x)) return;
    bdci_rival *rival = bdci_add_rival(p, q.x, q.cube, &q.score);
    if (bdci_thins_out(s)) rival->niche = bdci_min(bdci_nearest_row(s->output, q.cube) / 4, BDCI_WIDEST_NICHE);
    if (bdci_predicts(s) && !bdci_follows_paper(&s->problem->config))
        rival->signal_share = q.prediction->variance / (q.prediction->variance + q.prediction->noise);
}

/* Predicts every result at the queued points, and leaves the first one's process loaded. A reading with no value makes
 * neither a report nor a cautious limit any surer. */
BDCI_OWN_FRAME static void bdci_predict_queue(const bdci_step *s) {
    for (int k = bdci_results(&s->standings) - 1; k >= 0; k--) {
        const bdci_gp *gp = &s->output[k].gp;
        const int wary = bdci_is_report(s) || (s->problem->config.cautious && bdci_is_limit(&s->output[k].result));
        const int rows = wary ? gp->data.observed : gp->data.count;
        bdci_posterior posterior;
        bdci_gp_predict(gp, rows, gp->work->batch, 0, s->proposer.queued, &posterior);
        for (int l = 0; l < s->proposer.queued; l++)
            s->predictions[l * bdci_results(&s->standings) + k] =
                bdci_prediction_of(s->output + k, &posterior, l, bdci_scored_probe(s));
    }
}

static void bdci_score_queue(void *step) {
    bdci_step *s = (bdci_step *)step;
    const bdci_proposer *p = &s->proposer;
    bdci_workspace *work = s->output->gp.work;
    for (int l = 0; l < p->queued; l++)
        bdci_place_for(s->output, work->batch, l, bdci_queued_x(p, l), bdci_scored_probe(s));
    if (bdci_predicts(s)) bdci_predict_queue(s);
    for (int l = 0; l < p->queued; l++) {
        bdci_poll(&work->watch);
        bdci_consider(s, l);
    }
}

/* A successful reading may be taken again once the readings are known to be noisy. */
static bdci_repeat bdci_repeats_allowed(const bdci_step *s) {
    const bdc_config *config = &s->problem->config;
    int noisy = config->noise >= BDC_NOISE_PRESENT;
    for (int k = 0; k < bdci_results(&s->standings); k++)
        noisy |= bdci_stated_noise(s->output + k, bdci_listed(config, s->proposer.probe)->noise) > 0 ||
                 (config->noise != BDC_NOISE_NONE && bdci_is_contradicted(s->problem, k));
    return bdci_is_report(s) ? BDCI_REPEAT_ANY : noisy ? BDCI_REPEAT_DONE : BDCI_REPEAT_NONE;
}

/* For an acquisition function's `aim`. A destination is not refined, since it will be looked at again from nearer. */
static void bdci_set_effort(bdci_step *s, int32_t exploring, int32_t refining) {
    bdci_begin_proposals(&s->proposer, exploring, s->travelling ? 0 : refining);
}

/* Makes a new shortlist, in the windows that are open. An ask gives each of `probes` probes its own rivals. Anything
 * else takes the first probe that has any. */
static int bdci_optimise(bdci_step *s, int probes, bdci_job *job) {
    bdci_proposer *p = &s->proposer;
    BDCI_RESUME;
    p->list.count = 0;
    p->room = bdci_uses_model(s) ? s->room : 1;
    for (job->i = 0; job->i < probes && (bdci_uses_model(s) || p->list.count == 0); job->i++) {
        p->probe = (s->first_probe + job->i) % bdci_probe_choices(&s->problem->config);
        p->incumbent = -1;
        if (s->acquisition->prepare) BDCI_AWAIT(s->acquisition->prepare(s, job + 1));
        p->moves = p->incumbent >= 0 ? BDCI_SEARCH_MOVES : 0;
        p->repeat = bdci_repeats_allowed(s);
        s->acquisition->aim(s);
        BDCI_AWAIT(bdci_propose(p, job + 1));
    }
    BDCI_END;
}

static int bdci_favourite(const bdci_step *s) { return bdci_extreme_rival(&s->proposer.list, 0, 1); }

static const bdci_score *bdci_best_score(const bdci_step *s) {
    return s->proposer.list.count > 0 ? &s->proposer.list.rivals[bdci_favourite(s)].score : &bdci_forbidden;
}

/* Drops the rivals that the acquisition function, for their cost, puts far behind. */
static void bdci_prune(bdci_step *s) {
    const bdc_config *config = &s->problem->config;
    const bdc_real slack = !bdci_thins_out(s)          ? BDCI_HUGE / 2
                           : bdci_has_basis(s->output) ? s->acquisition->wide_slack
                                                       : s->acquisition->slack;
    const bdci_shortlist *list = &s->proposer.list;
    for (int k = list->count - 1; k >= 0; k--) {
        const bdci_rival *own = list->rivals + k;
        int behind = 0;
        for (const bdci_rival *other = list->rivals; !behind && other < list->rivals + list->count; other++) {
            if (other->probe != own->probe && !s->acquisition->integrates) continue;
            const bdc_real dearer = bdci_cost(config, other->probe) / bdci_cost(config, own->probe);
            behind = bdci_beats(&other->score, &own->score, slack + bdci_log(dearer));
        }
        if (behind) bdci_drop_rival(&s->proposer, k);
    }
}

/* Sets the model and the acquisition function for the next shortlist, whose stream depends on the readings alone. */
static void bdci_use(bdci_step *s, bdci_output *output, const bdci_acquisition *acquisition) {
    const bdci_readings *r = &s->problem->readings;
    s->output = output;
    s->acquisition = acquisition;
    s->first_probe = s->travelling = 0;
    s->proposer.list.count = 0;
    s->proposer.kernel = &output->gp.kernel;
    s->proposer.frame = output->frame;
    s->proposer.random = bdci_stream(s->problem->config.seed, r->forgotten + (uint64_t)r->count);
}

/* ==== [acquisition] ===========================================================================
 * The acquisition functions, each with its row of the table. */

/* ---- What several of them share ---- */

/* Tries for one probe of a search: all over, and then close to the rivals. Far more gain nothing. */
#define BDCI_EXPLORING(axes) (64 + 24 * (axes))
#define BDCI_REFINING(axes) (32 + 32 * (axes))
#define BDCI_EFFORT_AXES 12   /* They grow with the axes, up to this many. */
#define BDCI_MOST_RIDGES 4    /* Each result, up to this many, narrows the ridge to follow, and so doubles them. */
#define BDCI_SURVEY_BLOCKS 72 /* A survey's tries are dear, so its probes share this many blocks of eight. */

/* `extra` is how many more times it is refined. A list is scored whole, and a trust region needs half. */
static void bdci_aim_closely(bdci_step *s, int extra) {
    const int axes = bdci_fewer(s->problem->space.moving, BDCI_EFFORT_AXES);
    const int narrowing = 1 << (bdci_fewer(bdci_results(&s->standings), BDCI_MOST_RIDGES) - 1);
    const int exploring = BDCI_EXPLORING(axes) * bdci_more(narrowing / 2, 1), share = s->output->frame ? 2 : 1;
    bdci_set_effort(s, s->problem->config.candidates ? BDC_MAX_CANDIDATES : exploring / share,
                    BDCI_REFINING(axes) * (narrowing + extra) / share);
}

static void bdci_aim_survey(bdci_step *s) {
    const int blocks = bdci_more(BDCI_SURVEY_BLOCKS / bdci_more(bdci_probe_choices(&s->problem->config), 3), 2);
    bdci_set_effort(s, (int32_t)blocks * BDCI_LANES, bdci_padded(blocks * BDCI_LANES / 3));
}

static void bdci_aim_search(bdci_step *s) {
    if (bdci_has_basis(s->output))
        bdci_aim_survey(s);
    else
        bdci_aim_closely(s, 0);
}

/* The incumbent is the reading of highest rank. To a report, a pending reading is none. */
static void bdci_find_incumbent(bdci_step *s) {
    const bdc_real *ranks = s->standings.ranks;
    int *best = &s->proposer.incumbent;
    for (int i = 0; i < s->problem->readings.count; i++)
        if (ranks[i] > (*best < 0 ? -BDCI_HUGE : ranks[*best])) *best = i;
    s->incumbent = s->front ? 0 : *best >= 0 ? ranks[*best] : s->output->gp.mean;
}

static void bdci_pass_over_pending(const bdci_step *s) {
    for (int i = 0; bdci_is_report(s) && i < s->problem->readings.count; i++)
        if (s->problem->readings.state[i] == BDC_READING_PENDING) s->standings.ranks[i] = -BDCI_HUGE;
}

static int bdci_rank_by_mean(bdci_step *s, bdci_job *job) {
    BDCI_RESUME;
    for (job->i = 0; job->i < s->problem->readings.count; job->i += BDCI_LANES) {
        BDCI_PAUSE;
        const unsigned excluded =
            bdci_reading_means(s->output, job->i, bdci_scored_probe(s), s->standings.ranks + job->i);
        for (int l = 0; l < BDCI_LANES; l++)
            if (excluded >> l & 1) s->standings.ranks[job->i + l] = -BDCI_HUGE;
    }
    bdci_pass_over_pending(s);
    bdci_find_incumbent(s);
    BDCI_END;
}

static int bdci_rank_by_front(bdci_step *s, bdci_job *job) {
    BDCI_RESUME;
    BDCI_AWAIT(bdci_judge_readings(&s->standings, job + 1));
    bdci_pass_over_pending(s);
    BDCI_AWAIT(bdci_survey_front(s->front, &s->proposer.random, job + 1));
    bdci_find_incumbent(s);
    BDCI_END;
}

/* An ask pays the price of failing. */
static void bdci_weigh_failure(const bdci_step *s, bdci_proposal *q, bdc_real log_success) {
    q->score.value += bdci_exp(s->failures->log_price) * log_success;
}

/* ---- Without a model ---- */

#define BDCI_START_TRIES 32     /* A start needs to be far from the others, and not the furthest. */
#define BDCI_LIST_START_TRIES 2 /* A list is dense where its maker had hopes, so its start stays near chance. */
#define BDCI_WALL_PENALTY 4     /* A start on a wall spends half of what it tells outside the box. */
#define BDCI_WAYPOINT_TRIES 64  /* Few are needed, since the straight way is among them. */

static void bdci_aim_start(bdci_step *s) {
    bdci_set_effort(s, s->problem->config.candidates ? BDCI_LIST_START_TRIES : BDCI_START_TRIES, 0);
}

/* As far as can be from the readings and, to a degree, from the walls; and where a formula gives a number. The paper
 * starts at random. */
static bdc_real bdci_value_spacing(bdci_step *s, bdci_proposal *q) {
    const bdci_problem *p = s->problem;
    const bdc_real *x = q->x;
    if (bdci_follows_paper(&p->config)) return bdci_uniform(&s->proposer.random);
    for (int i = 0; bdci_has_formula(&p->config) && i < BDCI_PARTICLES; i += BDCI_LANES)
        if (!bdci_finite(bdci_evaluate(s->global, i, x))) q->score.tier = BDCI_NO_GAIN;
    bdc_real nearest = BDCI_FAR, out = 0;
    for (int i = 0; i < p->readings.count; i++) nearest = bdci_min(nearest, bdci_apart(&p->space, x, bdci_x_of(p, i)));
    for (int j = 0; j < p->space.dim; j++)
        if (bdci_ordered(p->space.axes + j)) out += bdci_square(bdci_square(2 * bdci_to_cube(p->space.axes + j, x[j])));
    return bdci_log(nearest) - BDCI_WALL_PENALTY * out / (bdc_real)bdci_more(p->space.moving, 1);
}

/* The way to a destination may cross the study's own trail. */
static void bdci_aim_waypoint(bdci_step *s) {
    s->proposer.repeat = BDCI_REPEAT_FAILED;
    bdci_set_effort(s, s->problem->config.candidates ? BDC_MAX_CANDIDATES : BDCI_WAYPOINT_TRIES, 0);
    bdci_offer_first(&s->proposer, s->waypoint, 0, 1);
}

static bdc_real bdci_value_approach(bdci_step *s, bdci_proposal *q) {
    return -bdci_log(bdci_apart(&s->problem->space, q->x, s->waypoint));
}

/* Any point beside the waypoint will check it. These are offered at once, so it needs no `aim`. */
static bdc_real bdci_value_check(bdci_step *s, bdci_proposal *q) {
    if (!bdci_beside(&s->problem->space, q->x, s->waypoint)) q->score.tier = BDCI_FORBIDDEN;
    return 0;
}

/* clang-format off */
static const bdci_acquisition
    bdci_checking = {NULL, NULL,              bdci_value_check,    bdci_weigh_failure, BDCI_WITHOUT_MODEL, 0, 0, 0},
    bdci_spacing  = {NULL, bdci_aim_start,    bdci_value_spacing,  bdci_weigh_failure, BDCI_WITHOUT_MODEL, 0, 0, 0},
    bdci_approach = {NULL, bdci_aim_waypoint, bdci_value_approach, bdci_weigh_failure, BDCI_WITHOUT_MODEL, 0, 0, 0};
/* clang-format on */

/* ---- Searches ---- */

#define BDCI_GLOBAL_EXPLOITATION BDCI_R(0.85) /* Beside a local model, the global one can explore more. */
#define BDCI_LIST_EXPLOITATION 3 /* A list has no fine detail to come back for, so a search of one explores less. */
#define BDCI_WALL_DISCOUNT BDCI_R(4.5) /* A greater logarithm finds inner wells sooner, and outer ones later. */
#define BDCI_SLACK BDCI_HALF           /* Sampling error would outweigh a greater difference of log improvements. */
#define BDCI_WIDE_SLACK 3              /* Expected improvement knows less of a wide probe. */

/* Expected improvement over `incumbent`, in logarithms so that it never underflows (Ament and others, 2023). An
 * exploitation factor above 1 favours the mean over the variance. */
static bdc_real bdci_log_expected_improvement(bdci_prediction p, bdc_real incumbent, bdc_real exploitation) {
    const bdc_real deviation = bdci_sqrt(p.variance);
    const bdci_tail tail = bdci_normal_tail((p.mean - incumbent) / deviation * exploitation);
    return bdci_log(deviation * bdci_noise_discount(p)) + bdci_log(tail.factor * tail.excess) - tail.exponent;
}

/* The share of a point's variance that a search counts. The variance is greatest on the walls of the box, where a
 * reading tells least, and with each axis past two, more of the box is wall (the boundary issue; Siivola and others,
 * 2018). So it is discounted as far as a point lies further out than the best reading. The mean is not, so a search
 * still follows a slope to a wall. */
static bdc_real bdci_wall_discount(const bdci_space *space, const bdc_real *cube, const bdc_real *best) {
    const bdc_real axes = (bdc_real)space->moving;
    bdc_real out = 0;
    for (int j = 0; j < space->dim; j++)
        if (bdci_ordered(space->axes + j)) out += 4 * bdci_max(cube[j] * cube[j] - best[j] * best[j], 0);
    return axes > 2 ? bdci_exp(-BDCI_WALL_DISCOUNT * out / axes * (axes - 2) / (axes - 1)) : 1;
}

/* Where a search expects no gain, it also counts how empty a place is. That is under a log improvement of
 * BDCI_SMALL_GAIN, but one step in BDCI_POLISH_PERIOD polishes on, down to the least gain that is more than the
 * jitter's. */
#define BDCI_SMALL_GAIN (-11)
#define BDCI_POLISH_PERIOD 4
#define BDCI_NO_GAIN_AT_ALL (-22) /* Under this, only the emptiness counts. */
#define BDCI_LEAST_GAIN BDCI_PRECISION(-13, BDCI_NO_GAIN_AT_ALL)
/* Points are in one spot if they are within a twentieth of each axis. This is the mean square. */
#define BDCI_SPOT BDCI_R(0.0025)
#define BDCI_CROWD 4 /* This many pending readings in one spot cost a factor of e, so small batches can close in. */

/* Whether a search's global model shuns crowds, and gives up small gains. A list runs out of stale points by itself, so
 * it does that only to get away from failures. So does a cautious search, and one whose incumbent is a reading that was
 * moved into narrowed bounds, since to take that is a gain. */
static int bdci_spreads_out(const bdci_step *s) {
    const bdci_problem *p = s->problem;
    const int untried = s->proposer.incumbent >= 0 && !bdci_in_bounds(&p->space, bdci_x_of(p, s->proposer.incumbent));
    return !s->output->frame && ((!p->config.cautious && !p->config.candidates && !untried) || s->failures->likeliest);
}

static int bdci_is_small_gain(const bdci_step *s, bdc_real gain) {
    const int polishes = bdci_readings_ever(&s->problem->readings) % BDCI_POLISH_PERIOD == 0;
    return gain < (polishes ? BDCI_LEAST_GAIN : BDCI_SMALL_GAIN) && bdci_spreads_out(s);
}

/* Sets the tier of a point with this log improvement, and gives its value there. */
static bdc_real bdci_grade_gain(const bdci_step *s, bdci_proposal *q, bdc_real gain) {
    if (!bdci_is_small_gain(s, gain)) return gain;
    q->score.tier = BDCI_NO_GAIN;
    return bdci_max(gain, BDCI_NO_GAIN_AT_ALL);
}

/* The highest mean among the readings that have the categories of x; the incumbent's, if there are none. */
static bdc_real bdci_best_in_category(const bdci_step *s, const bdc_real *x) {
    const bdci_space *space = &s->problem->space;
    bdc_real best = -BDCI_HUGE;
    for (int i = 0; i < s->problem->readings.count; i++) {
        int same = s->standings.ranks[i] > best;
        for (int j = 0; same && j < space->dim; j++)
            same = space->axes[j].scale != BDC_SCALE_CATEGORY || x[j] == bdci_x_of(s->problem, i)[j];
        if (same) best = s->standings.ranks[i];
    }
    return best > -BDCI_HUGE ? best : s->incumbent;
}

/* One category may be far steeper than the model expects. So where there is no gain, each improves on its own best. */
static bdc_real bdci_value_improvement(bdci_step *s, bdci_proposal *q) {
    const bdci_output *o = s->output;
    bdci_prediction p = *q->prediction;
    bdc_real exploitation = s->problem->config.candidates ? BDCI_LIST_EXPLOITATION : 1;
    if (bdci_is_plain_search(&s->problem->config) && !o->frame && o->top_row >= 0) { /* its job is to find basins */
        p.variance *= bdci_wall_discount(&s->problem->space, q->cube, bdci_row_cube(o, o->top_row));
        exploitation = BDCI_GLOBAL_EXPLOITATION;
    }
    const bdc_real gain = bdci_grade_gain(s, q, bdci_log_expected_improvement(p, s->incumbent, exploitation));
    const bdc_real own = q->score.tier == BDCI_NO_GAIN ? bdci_best_in_category(s, q->x) : s->incumbent;
    return own < s->incumbent ? bdci_max(gain, bdci_log_expected_improvement(p, own, exploitation)) : gain;
}

/* A gain that is lost to a crowd of pending readings, or to the price of failing, is no gain. Then emptiness counts. */
static void bdci_weigh_improvement(const bdci_step *s, bdci_proposal *q, bdc_real log_success) {
    const bdci_output *o = s->output;
    bdc_real crowd = 0;
    for (int row = o->gp.data.observed; row < o->gp.data.count; row++)
        if (s->problem->readings.state[o->order[row]] == BDC_READING_PENDING)
            crowd += BDCI_SPOT / (BDCI_SPOT + bdci_separation(&o->gp.kernel, q->cube, bdci_row_cube(o, row), 0));
    if (bdci_spreads_out(s) && q->score.tier > BDCI_UNSAFE)
        q->score.value = bdci_grade_gain(s, q, q->score.value - bdci_square(crowd / BDCI_CROWD));
    if (q->score.tier == BDCI_NO_GAIN) q->score.value += bdci_log(bdci_nearest_row(o, q->cube));
    bdci_weigh_failure(s, q, log_success);
    if (q->score.tier == BDCI_ORDINARY && bdci_is_small_gain(s, q->score.value)) q->score.tier = BDCI_NO_GAIN;
}

#define BDCI_UNSAFE_PRICE BDCI_R(1e4) /* Among unsafe points, safety matters far more than any chance of failing. */

/* Sets the tier of a point that keeps the limits by `inside` deviations, where `needed` are enough unless the study is
 * cautious. Gives its value if it is not ordinary. A cautious study never takes a point that it expects to overstep,
 * nor one that is too far. */
static bdc_real bdci_grade_safety(const bdci_step *s, bdci_proposal *q, bdc_real inside, bdc_real needed) {
    const int cautious = s->problem->config.cautious;
    const bdc_real shortfall =
        cautious ? bdci_shortfall_of_caution(&s->standings, q->x, q->cube, q->prediction, inside) : needed - inside;
    if (shortfall > 0) q->score.tier = cautious && (inside < 0 || shortfall == BDCI_FAR) ? BDCI_FORBIDDEN : BDCI_UNSAFE;
    return -BDCI_UNSAFE_PRICE * shortfall;
}

static bdc_real bdci_value_front(bdci_step *s, bdci_proposal *q) {
    bdc_real value = 0;
    const bdc_real unsafe =
        bdci_grade_safety(s, q, bdci_deviations_inside(&s->standings, q->prediction, &value), -BDCI_HUGE);
    if (!s->front->noisy) q->prediction->noise = 0; /* so that the jitter does not discount its merit */
    if (q->score.tier != BDCI_ORDINARY) return unsafe;
    if (s->standings.objectives == 0)
        value += bdci_log(q->prediction->variance) / 2;
    else if (s->front->feasible)
        value += bdci_log_hypervolume_improvement(s->front, q->prediction);
    return bdci_grade_gain(s, q, value);
}

/* clang-format off */
static const bdci_acquisition
    bdci_improvement = {bdci_rank_by_mean, bdci_aim_search, bdci_value_improvement, bdci_weigh_improvement,
                        BDCI_FOR_ASK, 0, BDCI_SLACK, BDCI_WIDE_SLACK},
    bdci_front_improvement = {bdci_rank_by_front, bdci_aim_search, bdci_value_front, bdci_weigh_improvement,
                              BDCI_FOR_ASK, 0, BDCI_SLACK, 0};
/* clang-format on */

/* ---- Surveys ---- */

#define BDCI_EARLY_NOISE 8 /* Noise counts this much more at first, since later readings would tell as much. */
#define BDCI_SURVEY_SLACK BDCI_R(0.08)   /* These scores are nearly what distance correlation estimates. */
#define BDCI_STRADDLE_PULL BDCI_R(0.15)  /* The level pulls weakly, since a pass tells most near a half. */
#define BDCI_PAPER_TRIES 100             /* The paper thins its 30 x 30 mesh to this many points. */
#define BDCI_QUESTION_MOVES BDCI_R(0.25) /* This share of a question's tries is round the readings. */

/* The probes share the mesh, so the first whitens it. */
static int bdci_prepare_mesh(bdci_step *s, bdci_job *job) {
    return s->proposer.probe > 0 || bdci_whiten_mesh(&s->mesh, s->output, job);
}

/* Integrated variance reduction: what a reading takes from the whole mesh. */
static bdc_real bdci_value_reduction(bdci_step *s, bdci_proposal *q) {
    const bdci_gp *gp = &s->output->gp;
    bdci_prediction *p = q->prediction;
    if (q->lane == 0) bdci_integrate_covariances(&s->mesh, gp);
    p->noise *= 1 + BDCI_EARLY_NOISE * p->variance / gp->variance;
    return bdci_log(s->mesh.integrals[q->lane] * gp->variance / (p->variance + p->noise));
}

/* For a pass or fail: the share of the variance that it removes, times the doubt about the side of the level. */
static bdc_real bdci_value_straddle(bdci_step *s, bdci_proposal *q) {
    const bdci_prediction p = *q->prediction;
    const bdc_real height = p.mean - bdci_level_target(s->output);
    return bdci_log(p.variance / (p.variance + p.noise)) -
           BDCI_STRADDLE_PULL * bdci_square(height) / (p.variance + s->output->gp.noise);
}

/* The paper takes each probe's place of largest variance (Algorithm 1, line 10). */
static void bdci_aim_paper(bdci_step *s) { bdci_set_effort(s, BDCI_PAPER_TRIES, 0); }
static bdc_real bdci_value_variance(bdci_step *s, bdci_proposal *q) {
    (void)s;
    return bdci_log(q->prediction->variance);
}

/* Nothing cheap is known of a user's own question, so its rivals are taken at random. */
static void bdci_aim_question(bdci_step *s) {
    s->proposer.moves = BDCI_QUESTION_MOVES;
    bdci_set_effort(s, s->room, 0);
}

static bdc_real bdci_value_random(bdci_step *s, bdci_proposal *q) {
    (void)q;
    return bdci_uniform(&s->proposer.random);
}

/* A random score cannot pay the price of failing, so a point that would pay much serves only if all would. */
static void bdci_weigh_random(const bdci_step *s, bdci_proposal *q, bdc_real log_success) {
    if (bdci_exp(s->failures->log_price) * log_success < -1) q->score.tier = BDCI_NO_GAIN;
}

/* clang-format off */
static const bdci_acquisition
    bdci_reduction = {bdci_prepare_mesh, bdci_aim_survey, bdci_value_reduction, bdci_weigh_failure,
                      BDCI_FOR_ASK, 1, BDCI_SURVEY_SLACK, BDCI_SURVEY_SLACK},
    bdci_straddle = {NULL, bdci_aim_survey, bdci_value_straddle, bdci_weigh_failure,
                     BDCI_FOR_ASK, 0, BDCI_SURVEY_SLACK, 0},
    bdci_variance = {NULL, bdci_aim_paper, bdci_value_variance, bdci_weigh_failure, BDCI_FOR_ASK, 0, 0, 0},
    bdci_at_random = {NULL, bdci_aim_question, bdci_value_random, bdci_weigh_random, BDCI_FOR_ASK, 0, 0, 0};
/* clang-format on */

/* ==== [goals] =================================================================================
 * What is wanted of the function. A goal is a row of the table at the end of this section: how functions are
 * drawn, the answer that each gives, and the acquisition functions that serve it. */

/* ---- Drawing eight functions into s->values ---- */

static bdc_real *bdci_values_of(const bdci_step *s, int result) {
    return s->values + bdci_row(result * bdci_padded(s->count));
}

static bdci_joint bdci_joint_of(const bdci_step *s, int result) {
    bdci_joint joint = s->joint;
    joint.means += bdci_at(result, bdci_padded(s->count));
    joint.root += (size_t)result * bdci_block_at(bdci_blocks(s->count));
    return joint;
}

/* A search reads its functions at a few sites, where it can afford their exact joint posterior. */
static int bdci_find_joints(bdci_step *s, bdci_job *job) {
    const int blocks = bdci_blocks(s->count);
    BDCI_RESUME;
    for (job->i = 0; job->i < bdci_results(&s->standings) * blocks; job->i++) {
        BDCI_PAUSE;
        const bdci_joint joint = bdci_joint_of(s, job->i / blocks);
        bdci_joint_grow(&s->output[job->i / blocks].gp, &joint, s->sites, s->count, job->i % blocks);
    }
    BDCI_END;
}

static void bdci_draw_exactly(bdci_step *s) {
    for (int k = 0; k < bdci_results(&s->standings); k++) {
        const bdci_joint joint = bdci_joint_of(s, k);
        bdci_joint_sample(&s->output[k].gp, &joint, s->count, s->incumbent, &s->proposer.random, s->normals,
                          bdci_values_of(s, k));
    }
}

/* A survey reads whole functions, on the mesh. */
static int bdci_ready_mesh(bdci_step *s, bdci_job *job) { return bdci_place_mesh(&s->mesh, s->output, job); }

static void bdci_draw_on_mesh(bdci_step *s) {
    const bdci_gp *gp = &s->output->gp;
    bdci_draw_paths(s->paths, gp, gp->data.count, bdci_next(&s->proposer.random), gp->variance, 0);
    bdci_read_paths(s->paths, s->sites, s->count, s->values);
}

/* With a formula, a function is a particle. An ask also imagines the pending readings, which no report may then see. */
static int bdci_imagine_pending(bdci_step *s, bdci_job *job) {
    const bdci_readings *r = &s->problem->readings;
    if (bdci_count_in(r, BDC_READING_PENDING, r->count) == 0) return 1;
    s->output->ready = 0;
    return bdci_absorb_rows(s->output, s->output->gp.data.count, job);
}

/* Puts what a probe would read at x of each sample in s->outcomes. Gives the share of that which is not noise, and less
 * if some give no number. */
static bdc_real bdci_observe_particles(const bdci_step *s, const bdc_real *x, int probe) {
    const bdc_config *config = &s->problem->config;
    const bdci_output *o = s->global;
    const bdc_real unit = o->particles->spread;
    bdc_real known = 0, mean = 0, squares = 0, noise = BDCI_TINY;
    for (int i = 0; i < s->comparison.count; i++) {
        const bdc_real y = s->outcomes[i] = bdci_evaluate(o, s->picks[i], x);
        if (!bdci_finite(y)) continue;
        squares += bdci_square(bdci_min(bdci_abs(y - mean) / unit, BDCI_WIDEST_GAP)) * known / (known + 1);
        mean += (y - mean) / ++known;
        noise += bdci_is_pass_fail(config)
                     ? y * (1 - y) / (unit * unit)
                     : bdci_square(bdci_particle_noise(o, s->picks[i], bdci_listed(config, probe)->noise) / unit);
    }
    for (int i = 0; i < s->comparison.count; i++)
        if (!bdci_finite(s->outcomes[i])) s->outcomes[i] = mean;
    bdci_poll(&o->gp.work->watch);
    return squares / (squares + noise) * bdci_square(bdci_square(known / (bdc_real)s->comparison.count));
}

static void bdci_pick_particles(bdci_step *s) {
    for (int i = s->drawn; i < s->drawn + BDCI_LANES; i++)
        s->picks[i] = (int16_t)bdci_pick_particle(s->global->particles,
                                                  ((bdc_real)i + BDCI_HALF) / (bdc_real)s->comparison.count);
}

/* ---- The answer of the function in one lane. Its numbers are one row of a panel apart. ---- */

static int bdci_highest_site(const bdci_step *s, int lane) {
    const bdc_real *values = s->values + lane;
    int top = 0;
    for (int i = 1; i < s->points; i++)
        if (values[bdci_row(i)] > values[bdci_row(top)]) top = i;
    return top;
}

/* Algorithm 2, line 7, in BDC-y. */
static void bdci_optimum_value(const bdci_step *s, int lane, bdc_real *answer) {
    *answer = s->values[bdci_row(bdci_highest_site(s, lane)) + (size_t)lane];
}

/* The same line in BDC-X. */
static void bdci_optimum_place(const bdci_step *s, int lane, bdc_real *answer) {
    const bdc_real *cube = bdci_cube_of(&s->output->gp.kernel, s->sites, bdci_highest_site(s, lane));
    for (int j = 0; j < s->problem->space.dim; j++) answer[bdci_row(j)] = cube[j];
}

/* Algorithm 1, line 6. Each point has the weight that the acquisition function gave it. */
static void bdci_whole_function(const bdci_step *s, int lane, bdc_real *answer) {
    for (int i = 0; i < s->mesh.count; i++)
        answer[bdci_row(i)] = s->values[bdci_row(i) + (size_t)lane] * (s->ask->integrates ? s->mesh.weights[i] : 1);
}

static void bdci_side_of_level(const bdci_step *s, int lane, bdc_real *answer) {
    const bdc_real level = bdci_level_target(s->global);
    for (int i = 0; i < s->mesh.count; i++) answer[bdci_row(i)] = s->values[bdci_row(i) + (size_t)lane] > level ? 1 : 0;
}

static void bdci_ask_user(const bdci_step *s, const bdc_sample *sample, bdc_real *answer) {
    bdci_zero(s->numbers, (size_t)s->comparison.answers.dim);
    bdci_poll(&s->global->gp.work->watch);
    s->problem->config.question(sample, s->numbers, s->problem->config.user);
    for (int j = 0; j < s->comparison.answers.dim; j++) answer[bdci_row(j)] = s->numbers[j];
}

static void bdci_put_question(const bdci_step *s, int lane, bdc_real *answer) {
    const bdc_config *config = &s->problem->config;
    const bdci_output *o = s->global;
    const bdc_sample sample = {s->mesh.x ? s->mesh.x : config->candidates, s->mesh.function, s->mesh.count, config->dim,
                               NULL};
    for (int i = 0; i < sample.count; i++)
        s->mesh.function[i] = o->likelihood->unwarp(&o->warp, s->values[bdci_row(i) + (size_t)lane], 1);
    bdci_ask_user(s, &sample, answer);
}

static void bdci_question_unknowns(const bdci_step *s, int lane, bdc_real *answer) {
    const bdc_sample sample = {NULL, NULL, 0, s->problem->space.dim,
                               bdci_unknowns_of(s->global->particles, s->picks[s->drawn + lane])};
    bdci_ask_user(s, &sample, answer);
}

/* Each unknown counts as a share of its prior's range. */
static void bdci_wanted_unknowns(const bdci_step *s, int lane, bdc_real *answer) {
    const bdc_real *values = bdci_unknowns_of(s->global->particles, s->picks[s->drawn + lane]);
    for (int k = 0; k < s->comparison.answers.dim; k++)
        answer[bdci_row(k)] = bdci_to_cube(s->problem->config.parameters + k, values[k]);
}

/* How far the front would reach, with those of the sites that keep the limits. Until there is a front, the answer is
 * whether any does. */
static void bdci_sampled_reaches(const bdci_step *s, int lane, bdc_real *answer) {
    const bdci_front *f = s->front;
    const int directions = f->feasible ? bdci_fewer(f->directions, BDCI_ANSWER_DIRECTIONS) : 0;
    for (int d = 0; d < s->comparison.answers.dim; d++) answer[bdci_row(d)] = d < directions ? f->reaches[d] : 0;
    for (int i = 0; i < s->count; i++) {
        int kept = 1;
        for (int k = 0; k < bdci_results(&s->standings); k++) {
            const bdc_real target = bdci_values_of(s, k)[bdci_row(i) + (size_t)lane];
            kept &= target >= 0 || !bdci_is_limit(&s->global[k].result);
            s->numbers[k] = bdci_utility(s->global + k, bdci_as_result(s->global + k, target));
        }
        if (kept && directions == 0) *answer = 1;
        for (int d = 0; kept && d < directions; d++)
            answer[bdci_row(d)] = bdci_max(answer[bdci_row(d)], bdci_reach_along(f, d, s->numbers));
    }
}

/* ---- Once all the functions are drawn ---- */

static int bdci_site_of_rival(const bdci_step *s, int rival) { return s->count - s->proposer.list.count + rival; }

static bdci_cloud bdci_outcomes_of(const bdci_step *s, int rival) {
    const int results = bdci_results(&s->standings);
    const bdci_cloud cloud = {s->outcomes + bdci_at(rival * results, bdci_padded(s->comparison.count)), results};
    return cloud;
}

/* Among several results, an objective counts in its own deviations, and a limit by whether it is kept. */
static void bdci_standardise_outcomes(const bdci_step *s) {
    for (int at = 0; at < s->proposer.list.count * bdci_results(&s->standings); at++) {
        const int rival = at / bdci_results(&s->standings), k = at % bdci_results(&s->standings),
                  site = bdci_site_of_rival(s, rival);
        const bdci_joint joint = bdci_joint_of(s, k);
        bdc_real variance = 0;
        for (int i = 0; i <= site; i++)
            variance += s->output[k].gp.variance * bdci_square(joint.root[bdci_entry_at(site, i)]);
        for (size_t i = 0; i < (size_t)s->comparison.count; i++) {
            bdc_real *out = bdci_cloud_point(bdci_outcomes_of(s, rival), i) + bdci_row(k);
            *out = bdci_is_limit(&s->output[k].result) ? (*out >= 0 ? 1 : -1)
                                                       : (*out - joint.means[site]) / bdci_sqrt(variance + BDCI_TINY);
        }
    }
}

/* A question may have no answer for some functions, such as a crossing that never comes. That
 * is an answer too, set apart from the others. */
static void bdci_replace_missing(const bdci_step *s) {
    const bdci_cloud answers = s->comparison.answers;
    const size_t count = (size_t)s->comparison.count;
    for (size_t j = 0; j < bdci_row(answers.dim); j += BDCI_LANES) {
        bdc_real low = BDCI_HUGE / 4, high = -low;
        for (size_t i = 0; i < count; i++) {
            bdc_real *value = bdci_cloud_point(answers, i) + j;
            if (bdci_finite(*value)) {
                *value /= 4;
                low = bdci_min(low, *value);
                high = bdci_max(high, *value);
            }
        }
        bdc_real apart = high > low ? high + (high - low) : high == low && high != 0 ? 2 * high : 1;
        for (size_t i = 0; i < count; i++)
            if (!bdci_finite(bdci_cloud_point(answers, i)[j])) bdci_cloud_point(answers, i)[j] = apart;
    }
}

/* ---- A goal's own arrays. Those that last come first, and then it begins the scratch. ---- */

static void bdci_carve_mesh(bdci_step *s, bdci_arena *arena, const bdci_sizes *sizes, const bdc_config *config) {
    const int question = config->goal == BDC_CUSTOM, thinned = sizes->mesh < config->candidate_count;
    bdci_mesh *mesh = &s->mesh;
    mesh->x = bdci_carve_reals(arena, question && !config->candidates ? sizes->mesh : 0, sizes->dim);
    mesh->rows = BDCI_CARVE(arena, int32_t, thinned ? sizes->mesh : 0);
    arena->scratch = arena->used;
    mesh->cells = BDCI_CARVE(arena, uint32_t, thinned ? bdci_cells_for(sizes->mesh) + sizes->mesh : 0);
    mesh->weights = BDCI_CARVE(arena, bdc_real, sizes->whitened);
    mesh->white = bdci_carve_reals(arena, sizes->whitened, sizes->rows);
    mesh->panel = bdci_carve_reals(arena, sizes->whitened, BDCI_LANES);
    mesh->integrals = BDCI_CARVE(arena, bdc_real, BDCI_LANES);
    mesh->function = BDCI_CARVE(arena, bdc_real, question ? sizes->mesh : 0);
    s->numbers = BDCI_CARVE(arena, bdc_real, question ? sizes->answer_dim : 0);
}

static void bdci_carve_picks(bdci_step *s, bdci_arena *arena, const bdci_sizes *sizes, const bdc_config *config) {
    (void)config;
    s->picks = BDCI_CARVE(arena, int16_t, bdci_padded(sizes->samples));
    s->numbers = BDCI_CARVE(arena, bdc_real, sizes->answer_dim);
}

static int bdci_directions(const bdci_sizes *sizes) {
    return sizes->objectives > 1 ? BDCI_DIRECTIONS : sizes->objectives;
}

static void bdci_carve_front(bdci_step *s, bdci_arena *arena, const bdci_sizes *sizes, const bdc_config *config) {
    const int directions = bdci_directions(sizes), results = config->result_count;
    bdci_front *f = BDCI_NEW(arena, bdci_front, 1);
    arena->scratch = arena->used;
    s->front = f;
    s->proposer.many_best = sizes->objectives != 1;
    s->numbers = BDCI_CARVE(arena, bdc_real, results);
    f->standings = &s->standings;
    f->directions = directions;
    f->reference = BDCI_CARVE(arena, bdc_real, results);
    f->range = BDCI_CARVE(arena, bdc_real, results);
    f->weights = bdci_carve_reals(arena, directions, results);
    f->corners = bdci_carve_reals(arena, directions, results);
    f->thresholds = bdci_carve_reals(arena, directions, results);
    f->reaches = BDCI_CARVE(arena, bdc_real, directions);
}

/* ---- The table ---- */

typedef enum {
    BDCI_ONE_NUMBER,
    BDCI_EACH_AXIS,
    BDCI_EACH_POINT,
    BDCI_USERS_NUMBERS,
    BDCI_EACH_DIRECTION,
    BDCI_EACH_WANTED
} bdci_width;

typedef struct bdci_goal {
    void (*carve)(bdci_step *s, bdci_arena *arena, const bdci_sizes *sizes, const bdc_config *config); /* or NULL */
    int (*ready)(bdci_step *s, bdci_job *job);                             /* does what all the draws share */
    void (*sample)(bdci_step *s);                                          /* eight functions */
    void (*answer)(const bdci_step *s, int lane, bdc_real *answer);        /* of one of them */
    void (*adjust)(const bdci_step *s);                                    /* all the answers and outcomes, or NULL */
    bdc_real (*observe)(const bdci_step *s, const bdc_real *x, int probe); /* NULL if `sample` reads the rivals too */
    const bdci_acquisition *ask;
    bdci_width width; /* of its answer */
    /* Its defaults. */
    int16_t starts;  /* readings before the model is used; 0 for two more than the axes */
    int16_t rivals;  /* in all. A search's fill a panel with its incumbent; a question has only distance correlation */
    int16_t samples; /* a few exact sites need few, and more than a survey's made no better maps */
    int16_t mesh;    /* points, on two axes or more: an average needs the fewest, and an edge more; 0 for none */
} bdci_goal;

/* The rivals that have a site for the point under them. */
static int bdci_centres(const bdci_step *s) {
    return bdci_has_basis(s->output) && bdci_is_search(&s->problem->config) ? s->proposer.list.count : 0;
}

/* Places the next site. After the mesh, a search reads its functions at the incumbent and under each wide rival, since
 * the optimum is likely to be there. The rivals' own readings come last. */
static void bdci_add_site(bdci_step *s) {
    const bdci_proposer *p = &s->proposer;
    const int k = s->count - s->mesh.count - (p->incumbent >= 0), rival = k - bdci_centres(s);
    bdc_real *point = s->output->gp.work->point;
    if (rival < 0)
        bdci_hold(&s->problem->space, k < 0 ? bdci_x_of(s->problem, p->incumbent) : bdci_rival_x(p, k), point);
    if (rival < 0 || !bdci_has_basis(s->output)) s->points++;
    bdci_place_for(s->output, s->sites, s->count++, rival < 0 ? point : bdci_rival_x(p, rival),
                   rival < 0 ? &bdci_point_probe : bdci_listed(&s->problem->config, p->list.rivals[rival].probe));
}

/* The rivals that are read at sites, as the functions are drawn. */
static int bdci_sited_rivals(const bdci_step *s) {
    return BDCI_OPTIONAL(s->goal->observe) ? 0 : s->proposer.list.count;
}

/* Notes the answers of the latest eight functions, and what those rivals would read of them. */
static void bdci_note_samples(const bdci_step *s) {
    const size_t first = (size_t)s->drawn;
    for (int l = 0; l < BDCI_LANES; l++) s->goal->answer(s, l, bdci_cloud_point(s->comparison.answers, first) + l);
    for (int rival = 0; rival < bdci_sited_rivals(s); rival++)
        for (int k = 0; k < bdci_results(&s->standings); k++)
            bdci_copy(bdci_cloud_point(bdci_outcomes_of(s, rival), first) + bdci_row(k),
                      bdci_values_of(s, k) + bdci_row(bdci_site_of_rival(s, rival)), BDCI_LANES);
}

/* Draws the functions, and finds the distances between their answers. */
static int bdci_draw_functions(bdci_step *s, bdci_job *job) {
    BDCI_RESUME;
    s->points = s->count = s->mesh.count;
    for (job->i = (s->proposer.incumbent >= 0) + bdci_centres(s) + bdci_sited_rivals(s); job->i > 0; job->i--)
        BDCI_PIECE(bdci_add_site(s));
    BDCI_AWAIT(s->goal->ready(s, job + 1));
    for (s->drawn = 0; s->drawn < s->comparison.count; s->drawn += BDCI_LANES) {
        BDCI_PIECE(s->goal->sample(s));
        BDCI_PIECE(bdci_note_samples(s));
    }
    if (s->goal->adjust) s->goal->adjust(s);
    for (job->i = 0; job->i < s->comparison.count; job->i++) BDCI_PIECE(bdci_take_answer(&s->comparison, job->i));
    BDCI_END;
}

#define BDCI_MERIT_TRIES 48 /* A formula makes this many tries all over, and as many close to the best of those. */

/* A formula can be read anywhere once it is drawn, so its acquisition function is the merit itself. */
static void bdci_aim_merit(bdci_step *s) {
    s->proposer.moves = BDCI_QUESTION_MOVES;
    bdci_set_effort(s, BDCI_MERIT_TRIES, BDCI_MERIT_TRIES);
}

static bdc_real bdci_value_merit(bdci_step *s, bdci_proposal *q) {
    const bdc_real signal_share = bdci_observe_particles(s, q->x, s->proposer.probe);
    return bdci_log(signal_share * bdci_compare(&s->comparison, bdci_outcomes_of(s, 0)));
}

static const bdci_acquisition bdci_merit = {bdci_draw_functions,
                                            bdci_aim_merit,
                                            bdci_value_merit,
                                            bdci_weigh_failure,
                                            BDCI_FOR_SAMPLES_ALONE,
                                            0,
                                            BDCI_SLACK,
                                            0};

/* clang-format off */
static const bdci_goal
    bdci_by_value = {NULL, bdci_find_joints, bdci_draw_exactly, bdci_optimum_value, NULL, NULL,
                     &bdci_improvement, BDCI_ONE_NUMBER, 0, 7, 32, 0},
    bdci_by_place = {NULL, bdci_find_joints, bdci_draw_exactly, bdci_optimum_place, NULL, NULL,
                     &bdci_improvement, BDCI_EACH_AXIS, 0, 7, 32, 0},
    /* The paper's searches with probes have too many sites for exact samples. */
    bdci_by_value_on_mesh = {bdci_carve_mesh, bdci_ready_mesh, bdci_draw_on_mesh, bdci_optimum_value, NULL, NULL,
                             &bdci_improvement, BDCI_ONE_NUMBER, 0, 7, 128, 512},
    bdci_by_place_on_mesh = {bdci_carve_mesh, bdci_ready_mesh, bdci_draw_on_mesh, bdci_optimum_place, NULL, NULL,
                             &bdci_improvement, BDCI_EACH_AXIS, 0, 7, 128, 512},
    bdci_by_front = {bdci_carve_front, bdci_find_joints, bdci_draw_exactly, bdci_sampled_reaches,
                     bdci_standardise_outcomes, NULL,
                     &bdci_front_improvement, BDCI_EACH_DIRECTION, 0, 7, 32, 0},
    bdci_estimate = {bdci_carve_mesh, bdci_ready_mesh, bdci_draw_on_mesh, bdci_whole_function, NULL, NULL,
                     &bdci_reduction, BDCI_EACH_POINT, 1, 4, 128, 256},
    bdci_contour = {bdci_carve_mesh, bdci_ready_mesh, bdci_draw_on_mesh, bdci_side_of_level, NULL, NULL,
                    &bdci_reduction, BDCI_EACH_POINT, 4, 4, 128, 512},
    /* The region that passes must be found on a microcontroller. */
    bdci_passing = {bdci_carve_mesh, bdci_ready_mesh, bdci_draw_on_mesh, bdci_side_of_level, NULL, NULL,
                    &bdci_straddle, BDCI_EACH_POINT, 4, 4, 16, 128},
    bdci_question = {bdci_carve_mesh, bdci_ready_mesh, bdci_draw_on_mesh, bdci_put_question, bdci_replace_missing, NULL,
                     &bdci_at_random, BDCI_USERS_NUMBERS, 4, 256, 128, 1024},
    /* A question with probes, whose answer is a picture that sampling error would blur. */
    bdci_picture = {bdci_carve_mesh, bdci_ready_mesh, bdci_draw_on_mesh, bdci_put_question, bdci_replace_missing, NULL,
                    &bdci_reduction, BDCI_USERS_NUMBERS, 4, 4, 128, 512},
    bdci_unknowns = {bdci_carve_picks, bdci_imagine_pending, bdci_pick_particles, bdci_wanted_unknowns, NULL,
                     bdci_observe_particles, &bdci_merit, BDCI_EACH_WANTED, 0, 8, 64, 0},
    bdci_question_of_unknowns = {bdci_carve_picks, bdci_imagine_pending, bdci_pick_particles, bdci_question_unknowns,
                                 bdci_replace_missing, bdci_observe_particles,
                                 &bdci_merit, BDCI_USERS_NUMBERS, 0, 8, 64, 0};
/* clang-format on */

/* ==== [step] ==================================================================================
 * The method. The paper's Algorithms 1 and 2 are one function, bdci_choose, at the end of this section. */

/* ---- Which model serves this step: none at the start, a local one, or those of all the readings ---- */

#define BDCI_MOST_STARTS 24      /* On more axes than this, the model learns faster than a longer start would. */
#define BDCI_LIST_STARTS 3       /* A list is dense where its maker had hopes, so the model takes over early. */
#define BDCI_MOST_WIDE_STARTS 16 /* Wide probes cover the box twice, lest a peak hide, but in no more readings. */
#define BDCI_AUDIT_PERIOD 4      /* Without one reading in this many, a wrong formula is missed three times as often. */
#define BDCI_LOCAL_SHARE BDCI_R(0.9) /* Even a long, slow descent leaves some steps for other basins. */
#define BDCI_USED_UP BDCI_R(1e-4) /* A basin is used up when it promises less than this share of the best's margin. */
#define BDCI_PATIENCE(axes) (3 * (axes) + 4) /* After so many readings with no gain, half the turns are global. */

/* The start uses the probe that covers most of the box for its price. In a survey, noise is a price too. */
static int bdci_opening_probe(const bdci_problem *p, bdc_real *footprint) {
    const bdc_config *config = &p->config;
    int best = 0;
    *footprint = 0;
    for (int k = 0; k < config->probe_count; k++) {
        const bdc_probe *probe = config->probes + k, *held = config->probes + best;
        const bdc_real half_side =
            probe->size * (probe->shape == BDC_PROBE_DISK ? BDCI_R(0.886) : BDCI_HALF); /* by area */
        bdc_real share = probe->shape == BDC_PROBE_BOX || probe->shape == BDC_PROBE_DISK ? 1 : 0;
        bdc_real dearer = bdci_cost(config, k) / bdci_cost(config, best);
        for (int j = 0; j < config->dim; j++) share *= bdci_min(half_side / bdci_half_range(p->space.axes + j), 1);
        if (!bdci_is_search(config) && probe->noise > 0 && held->noise > 0)
            dearer *= bdci_square(probe->noise / held->noise);
        if (k == 0 || share + BDCI_R(1e-6) > (*footprint + BDCI_R(1e-6)) * dearer) {
            best = k;
            *footprint = share;
        }
    }
    return best;
}

/* The readings to take before the model is used. `footprint` is the opening probe's share of the box. */
static int bdci_starts(const bdci_step *s, bdc_real footprint) {
    const bdc_config *config = &s->problem->config;
    if (config->starts > 0) return config->starts;
    if (bdci_follows_paper(config)) return 2;
    if (s->goal->starts > 0) return s->goal->starts;
    int starts = config->candidates ? BDCI_LIST_STARTS : bdci_fewer(s->problem->space.moving, BDCI_MOST_STARTS) + 2;
    return footprint > 0 ? bdci_more(starts, (int)bdci_min(2 / footprint, BDCI_MOST_WIDE_STARTS)) : starts;
}

/* Whether to read the emptiest place: a study is too young for its model, or all its results are equal. A formula needs
 * no start, but a wrong one shows only where it sees no need to look. */
static int bdci_is_starting(const bdci_step *s, bdc_real footprint) {
    const bdci_problem *p = s->problem;
    const bdci_readings *r = &p->readings;
    const int starts = bdci_starts(s, footprint), done = bdci_count_in(r, BDC_READING_DONE, r->count);
    if (bdci_has_formula(&p->config))
        return r->count < p->config.starts ||
               (!bdci_is_pass_fail(&p->config) && bdci_readings_ever(r) % BDCI_AUDIT_PERIOD == 0);
    return done + bdci_count_in(r, BDC_READING_PENDING, r->count) < starts ||
           done < bdci_fewer(starts, bdci_is_search(&p->config) ? 3 : 1) ||
           (!bdci_follows_paper(&p->config) && done > 1 && bdci_all_alike(p));
}

/* How far a reading is ahead of the next best of those that are not in its spot, in values. */
static bdc_real bdci_margin(const bdci_step *s, int best) {
    const bdci_problem *p = s->problem;
    bdc_real margin = BDCI_HUGE;
    for (int i = 0; i < p->readings.count; i++) {
        const bdc_real gap = s->standings.utilities[best] - s->standings.utilities[i];
        if (bdci_measured(p, i, 0) && gap >= 0 && gap < margin &&
            bdci_apart(&p->space, bdci_x_of(p, i), bdci_x_of(p, best)) > BDCI_SPOT * (bdc_real)p->space.moving)
            margin = gap;
    }
    return margin;
}

/* The best reading; or the next best, if it is an outlier: one beside it falls short by over half of its margin. */
static int bdci_local_centre(const bdci_step *s) {
    const bdci_problem *p = s->problem;
    bdci_rank_as_measured(&s->standings);
    const int best = bdci_best_reading(&s->standings);
    if (best < 0 || p->config.noise != BDC_NOISE_UNKNOWN) return best;
    const bdc_real least = s->standings.utilities[best] - bdci_margin(s, best) / 2;
    for (int i = 0; i < p->readings.count; i++)
        if (bdci_measured(p, i, 0) && s->standings.utilities[i] < least &&
            bdci_beside(&p->space, bdci_x_of(p, i), bdci_x_of(p, best)))
            s->standings.ranks[best] = -BDCI_HUGE;
    return bdci_best_reading(&s->standings);
}

/* Begins a local model if it is its turn, which comes less often the older the best reading is. Turns follow the
 * golden ratio, which spreads any share evenly. Where distant readings tie for best, they are on a plateau that
 * tells a model nothing: then half of the turns only spread the readings. */
static void bdci_take_turns(bdci_step *s) {
    const bdci_problem *p = s->problem;
    const int best = bdci_local_centre(s);
    if (best < 0) return;
    bdci_poll(&s->global->gp.work->watch);
    const uint32_t golden = bdci_readings_ever(&p->readings) * UINT32_C(2654435769);
    const bdc_real turn = (bdc_real)(golden >> 16) / 65536, margin = bdci_margin(s, best);
    const bdc_real age = (bdc_real)(p->readings.count - 1 - best) / (bdc_real)BDCI_PATIENCE(p->space.moving);
    if (margin == 0 && turn >= BDCI_HALF) bdci_use(s, s->global, &bdci_spacing);
    if (margin == 0 || turn * (1 + age * age) > BDCI_LOCAL_SHARE || !bdci_in_bounds(&p->space, bdci_x_of(p, best)) ||
        bdci_moves_between(&p->space, bdci_last_x(p), bdci_x_of(p, best)) > 1)
        return;
    bdci_begin_local(s->local, s->global, best);
    s->local->turn = turn;
    s->local->negligible = margin < BDCI_HUGE ? BDCI_USED_UP * margin : 0;
    bdci_use(s, &s->local->output, s->ask);
}

/* A cautious study always goes by its models. */
BDCI_OWN_FRAME static void bdci_pick_model(bdci_step *s) {
    const bdc_config *config = &s->problem->config;
    bdc_real footprint;
    const int probe = bdci_opening_probe(s->problem, &footprint);
    bdci_use(s, s->global, s->ask);
    if (bdci_is_starting(s, footprint) && !config->cautious)
        s->acquisition = &bdci_spacing;
    else if (s->local)
        bdci_take_turns(s);
    if (bdci_uses_model(s)) return;
    s->first_probe =
        bdci_follows_paper(config) ? (int)bdci_below(&s->proposer.random, bdci_probe_choices(config)) : probe;
}

/* Hands a local model's turn to the global one, if it expects no gain worth a reading. Returns whether it did. */
static int bdci_leaves_basin(bdci_step *s) {
    if (!s->output->frame || (s->proposer.list.count > 0 &&
                              bdci_best_score(s)->value > bdci_log(s->local->negligible / s->output->warp.spread)))
        return 0;
    bdci_use(s, s->global, s->ask);
    return 1;
}

/* ---- The four parts of a step ---- */

static int bdci_update_outputs(bdci_step *s, bdci_job *job) {
    BDCI_RESUME;
    BDCI_AWAIT(bdci_check_repeats(s->problem, job + 1));
    for (job->i = 0; job->i < bdci_results(&s->standings); job->i++)
        BDCI_AWAIT(bdci_update_output(s->global + job->i, 0, job + 1));
    BDCI_END;
}

static int bdci_fit_model(bdci_step *s, bdci_job *job) {
    BDCI_RESUME;
    BDCI_AWAIT(bdci_check_repeats(s->problem, job + 1));
    if (s->output->frame) BDCI_AWAIT(bdci_fit_local(s->local, job + 1));
    if (s->output->frame && !s->output->ready) bdci_use(s, s->global, s->ask);
    if (!s->output->frame && (bdci_uses_model(s) || bdci_has_formula(&s->problem->config)))
        BDCI_AWAIT(bdci_update_outputs(s, job + 1));
    BDCI_END;
}

static int bdci_travels(const bdci_step *s) {
    const bdci_problem *p = s->problem;
    int limited = 0;
    for (int j = 0; j < p->space.dim; j++) limited |= p->space.axes[j].max_move > 0;
    return limited && p->readings.count > 0 && !bdci_is_report(s) && !p->config.cautious && !s->output->frame;
}

/* Under max_move: finds the best destination in the whole box, and if that is out of reach, a waypoint towards it. That
 * must beat standing still, and then s->worth is the destination's score. */
static int bdci_find_waypoint(bdci_step *s, bdci_job *job) {
    const bdci_space *space = &s->problem->space;
    const bdci_proposer *p = &s->proposer;
    const bdc_real *here = bdci_last_x(s->problem);
    BDCI_RESUME;
    job->i = bdci_uses_model(s);
    s->travelling = 1;
    bdci_open_windows(space, NULL);
    BDCI_AWAIT(bdci_optimise(s, 1, job + 1));
    s->travelling = 0;
    if (p->list.count == 0 || bdci_moves_between(space, here, bdci_rival_x(p, bdci_favourite(s))) <= 1) return 1;
    s->worth = *bdci_best_score(s);
    bdci_copy(s->waypoint, bdci_rival_x(p, bdci_favourite(s)), space->dim);
    s->acquisition = &bdci_approach;
    bdci_open_windows(space, here);
    BDCI_AWAIT(bdci_optimise(s, 1, job + 1));
    s->acquisition = job->i ? s->ask : &bdci_spacing;
    if (p->list.count > 0 && bdci_apart(space, p->list.x, s->waypoint) < bdci_apart(space, here, s->waypoint))
        bdci_copy(s->waypoint, p->list.x, space->dim);
    else
        s->worth = bdci_forbidden;
    BDCI_END;
}

#define BDCI_DETOUR_MARGIN 1 /* A destination must promise e times as much as any point within reach. */

/* Makes the waypoint the only rival, if the destination is worth the journey. */
static void bdci_weigh_waypoint(bdci_step *s) {
    bdci_proposer *p = &s->proposer;
    if (!bdci_beats(&s->worth, bdci_best_score(s), BDCI_DETOUR_MARGIN) ||
        !bdci_allowed(&s->problem->space, s->waypoint))
        return;
    s->acquisition = &bdci_approach;
    p->list.count = p->first = p->probe = 0;
    bdci_add_rival(p, s->waypoint, s->waypoint, &s->worth);
}

#define BDCI_CHECK_RADIUS BDCI_R(1e-4) /* A check is so close, in the cube, that only noise would change it. */

/* Makes the only rival a reading beside one that is doubted, with the same probe. Returns whether it could. */
BDCI_OWN_FRAME static int bdci_offer_check(bdci_step *s, const bdci_output *o) {
    const bdc_config *config = &s->problem->config;
    const int row = bdci_has_formula(config) ? -1 : bdci_row_to_check(o);
    bdci_proposer *p = &s->proposer;
    if (row < 0 || config->cautious) return 0;
    for (p->probe = bdci_probe_choices(config) - 1;
         !bdci_same_shape(bdci_listed(config, p->probe), bdci_probe_of(&s->problem->readings, o->order[row]));)
        if (p->probe-- == 0) return 0;
    s->acquisition = &bdci_checking;
    p->room = 1;
    p->repeat = bdci_repeats_allowed(s);
    bdci_copy(s->waypoint, bdci_row_x(o, row), config->dim);
    bdci_open_windows(&s->problem->space, bdci_last_x(s->problem));
    bdci_begin_proposals(p, 0, 0);
    bdci_offer_first(p, s->waypoint, BDCI_CHECK_RADIUS, BDCI_LANES);
    bdci_flush(p, 1);
    if (p->list.count == 0) s->acquisition = s->ask;
    return p->list.count;
}

static int bdci_make_shortlist(bdci_step *s, bdci_job *job) {
    BDCI_RESUME;
    BDCI_AWAIT(bdci_classify_failures(s->failures, s->output, job + 1));
    for (int k = 0; s->acquisition == s->ask && !s->output->frame && k < bdci_results(&s->standings); k++)
        if (bdci_offer_check(s, s->output + k)) return 1;
    s->worth = bdci_forbidden;
    if (bdci_travels(s)) BDCI_AWAIT(bdci_find_waypoint(s, job + 1));
    bdci_open_windows(&s->problem->space, bdci_last_x(s->problem));
    BDCI_AWAIT(bdci_optimise(s, bdci_is_report(s) ? 1 : bdci_probe_choices(&s->problem->config), job + 1));
    bdci_weigh_waypoint(s);
    if (!bdci_is_report(s)) bdci_prune(s);
    BDCI_END;
}

/* A rival's merit is how much its outcome depends on the answer, discounted for its noise and its cost. */
static void bdci_correlate_rival(bdci_step *s, int k) {
    bdci_rival *rival = s->proposer.list.rivals + k;
    if (BDCI_OPTIONAL(s->goal->observe))
        rival->signal_share = s->goal->observe(s, bdci_rival_x(&s->proposer, k), (int)rival->probe);
    const bdc_real squared = bdci_compare(&s->comparison, bdci_outcomes_of(s, k < bdci_sited_rivals(s) ? k : 0));
    rival->dcor = bdci_sqrt(squared);
    rival->merit = squared * rival->signal_share / bdci_cost(&s->problem->config, rival->probe);
}

/* Moves the rivals to `ranked` by falling merit. Where all merits are 0, as on a straight line, the acquisition
 * function decides. */
static void bdci_rank_rivals(bdci_proposer *p, bdci_shortlist *ranked) {
    const int dim = p->kernel->dim;
    for (ranked->count = 0; p->list.count > 0; ranked->count++) {
        int best = bdci_extreme_rival(&p->list, 0, 1);
        for (int k = 0; k < p->list.count; k++)
            if (p->list.rivals[k].merit > p->list.rivals[best].merit) best = k;
        ranked->rivals[ranked->count] = p->list.rivals[best];
        bdci_copy(ranked->x + bdci_at(ranked->count, dim), bdci_rival_x(p, best), dim);
        bdci_drop_rival(p, best);
    }
}

/* One step of the method. It leaves the rivals in `ranked`, and the first of them is the reading to take. */
static int bdci_choose(bdci_step *s, bdci_shortlist *ranked, bdci_job *job) {
    BDCI_RESUME;
    bdci_pick_model(s);
    do {
        BDCI_AWAIT(bdci_fit_model(s, job + 1));      /* line 4 of both algorithms */
        BDCI_AWAIT(bdci_make_shortlist(s, job + 1)); /* Algorithm 1, lines 8 to 10 */
    } while (bdci_leaves_basin(s));
    if (bdci_uses_model(s) && s->proposer.list.count > 0) {
        BDCI_AWAIT(bdci_draw_functions(s, job + 1)); /* lines 5 and 6; Algorithm 1, line 11; Algorithm 2, 7 and 10 */
        for (job->i = 0; job->i < s->proposer.list.count; job->i++)
            BDCI_PIECE(bdci_correlate_rival(s, job->i)); /* Algorithm 1, line 12; Algorithm 2, line 11 */
    }
    bdci_rank_rivals(&s->proposer, ranked); /* Algorithm 1, line 14; Algorithm 2, line 13 */
    BDCI_END;
}

/* ==== [config] ================================================================================
 * Checking a config. Each fault has its own sentence. */

const char *bdc_strerror(bdc_status status) {
    switch (status) {
    case BDC_OK: return "no error";
    case BDC_INVALID: return "an argument is wrong";
    case BDC_NO_MEMORY: return "the buffer is too small";
    case BDC_FULL: return "the study is full";
    case BDC_EMPTY: return "there is no successful reading, or no point that qualifies";
    case BDC_EXHAUSTED: return "no allowed point is left untried";
    case BDC_CORRUPT: return "the saved study is damaged or cut short";
    case BDC_MISMATCH: return "the saved study belongs to another problem, or to a later format";
    case BDC_CANCELLED: return "the poll callback asked to stop";
    }
    return "unknown status";
}

static int bdci_within(int value, int32_t least, int32_t most) { return value >= least && value <= most; }

static const char *bdci_check_axis(const bdc_axis *axis, int in_words) {
    if (!bdci_finite(axis->lower) || !bdci_finite(axis->upper))
        return BDCI_FAULT("axes: a lower or upper bound is not finite");
    if (axis->lower > axis->upper) return BDCI_FAULT("axes: a lower bound is above its upper bound");
    if ((unsigned)axis->scale > BDC_SCALE_CATEGORY) return BDCI_FAULT("axes: a scale is unknown");
    if (!bdci_amount_valid(axis->step)) return BDCI_FAULT("axes: a step is negative or not finite");
    if (!bdci_amount_valid(axis->max_move)) return BDCI_FAULT("axes: a max_move is negative or not finite");
    if (axis->max_move > 0 && axis->max_move < axis->step) return BDCI_FAULT("axes: a max_move is less than its step");
    if (axis->scale == BDC_SCALE_LOG && axis->lower < BDCI_TINY)
        return BDCI_FAULT("axes: a log scale needs a lower bound above 0");
    bdc_real half = axis->upper / 2 - axis->lower / 2, most = 1 / BDCI_EPSILON;
    if (axis->step > 0 && (half > BDCI_HUGE / 4 || half / (BDCI_HUGE / 4) > axis->step))
        return BDCI_FAULT("axes: a step is too small for its bounds");
    if (axis->scale != BDC_SCALE_CATEGORY) return NULL;
    if (axis->lower != bdci_nearest(axis->lower) || axis->upper != bdci_nearest(axis->upper) || axis->lower < -most ||
        axis->upper > most)
        return BDCI_FAULT("axes: a category's lower and upper must be whole numbers of modest size");
    return (axis->step != 0 && axis->step != 1) || axis->max_move != 0
               ? BDCI_FAULT("axes: a category takes no step or max_move")
               : NULL;
}

/* Wide probes have sizes in the axes' units, which only linear axes have. */
static int bdci_takes_wide_probes(const bdc_config *config) {
    for (int j = 0; j < config->dim; j++)
        if (config->axes[j].scale != BDC_SCALE_LINEAR) return 0;
    return bdci_lists_probes(config) && !bdci_has_formula(config);
}

static const char *bdci_check_problem(const bdc_config *c, int in_words) {
    const char *fault = NULL;
    if (!bdci_within(c->dim, 1, BDC_MAX_AXES)) return BDCI_FAULT("dim must be from 1 to BDC_MAX_AXES (256)");
    if (!bdci_within(c->capacity, 1, BDC_MAX_READINGS))
        return BDCI_FAULT("capacity must be from 1 to BDC_MAX_READINGS (20000)");
    if (!bdci_within(c->candidate_count, 0, BDC_MAX_CANDIDATES))
        return BDCI_FAULT("candidate_count must be from 0 to BDC_MAX_CANDIDATES");
    if (!c->axes) return BDCI_FAULT("axes is NULL");
    if (!c->candidates != !c->candidate_count) return BDCI_FAULT("candidates and candidate_count go together");
    if ((unsigned)c->noise > BDC_NOISE_PASS_FAIL) return BDCI_FAULT("noise is unknown");
    if ((unsigned)c->forget > BDC_FORGET_OLDEST) return BDCI_FAULT("forget is unknown");
    for (int j = 0; j < c->dim && !fault; j++) fault = bdci_check_axis(c->axes + j, in_words);
    return fault;
}

/* The goal, and the fields that a search by points never reads. */
static const char *bdci_check_survey(const bdc_config *c, int in_words) {
    if (!bdci_within(c->probe_count, 0, BDC_MAX_PROBES))
        return BDCI_FAULT("probe_count must be from 0 to BDC_MAX_PROBES (256)");
    if (!c->probes && c->probe_count > 0) return BDCI_FAULT("probes is NULL, but probe_count is not 0");
    if ((unsigned)c->goal > BDC_CUSTOM) return BDCI_FAULT("goal is unknown");
    if ((unsigned)c->edge > BDC_EDGE_CLAMP) return BDCI_FAULT("edge is unknown");
    if (!bdci_finite(c->level)) return BDCI_FAULT("level is not finite");
    if (c->goal == BDC_CUSTOM && !c->question) return BDCI_FAULT("question is NULL, and BDC_CUSTOM needs one");
    if (!bdci_within(c->answer_dim, 0, 65536)) return BDCI_FAULT("answer_dim must be from 0 to 65536");
    if (!bdci_within(c->mesh, 0, 65536)) return BDCI_FAULT("mesh must be from 0 to 65536");
    if (!bdci_within(c->frequencies, 0, 32768)) return BDCI_FAULT("frequencies must be from 0 to 32768");
    for (int k = 0; k < c->probe_count; k++) {
        const char *fault = bdci_check_probe(c->probes + k, c->dim, in_words);
        if (fault) return fault;
        if (bdci_is_wide(c->probes + k) && !bdci_takes_wide_probes(c))
            return BDCI_FAULT("probes that are wide need axes of linear scale, and no formula");
    }
    return NULL;
}

static const char *bdci_check_pass_fail(const bdc_config *c, int in_words) {
    if (c->noise != BDC_NOISE_PASS_FAIL) return NULL;
    if (c->goal == BDC_CONTOUR && (c->level < 0 || c->level >= 1))
        return BDCI_FAULT("level is a chance under BDC_NOISE_PASS_FAIL: above 0 and below 1, or 0 for a half");
    if (c->probe_count > 0 || c->result_count > 0 || bdci_follows_paper(c))
        return BDCI_FAULT("noise: BDC_NOISE_PASS_FAIL takes no probes, results or procedure");
    if (c->kernel || c->fit || c->signal_deviation > 0 || c->noise_deviation > 0 || c->zero_mean)
        return BDCI_FAULT(
            "noise: BDC_NOISE_PASS_FAIL takes no kernel, fit, signal_deviation, noise_deviation or zero_mean");
    return NULL;
}

static const char *bdci_check_formula(const bdc_config *c, int in_words) {
    if (!c->formula)
        return c->parameters || c->parameter_count || c->wanted
                   ? BDCI_FAULT("parameters, parameter_count and wanted need a formula")
                   : NULL;
    if (!bdci_within(c->parameter_count, 1, BDC_MAX_PARAMETERS))
        return BDCI_FAULT("parameter_count must be from 1 to BDC_MAX_PARAMETERS (16)");
    if (!c->parameters) return BDCI_FAULT("parameters is NULL");
    if (!bdci_within(c->wanted, 0, c->parameter_count)) return BDCI_FAULT("wanted must be from 0 to parameter_count");
    for (int k = 0; k < c->parameter_count; k++)
        if (bdci_check_axis(c->parameters + k, 0) || c->parameters[k].scale == BDC_SCALE_CATEGORY)
            return BDCI_FAULT("parameters: each must be a valid axis, of linear or log scale");
    if (c->result_count > 0 || bdci_follows_paper(c)) return BDCI_FAULT("a formula takes no results or procedure");
    if (c->goal != BDC_ESTIMATE && c->goal != BDC_CUSTOM)
        return BDCI_FAULT("goal must be BDC_ESTIMATE or BDC_CUSTOM, with a formula");
    if (c->kernel || c->alpha > 0 || c->fit || c->lengths || c->signal_deviation > 0 || c->one_length || c->zero_mean ||
        c->no_warp || c->frequencies || c->mesh || c->edge)
        return BDCI_FAULT("a formula takes no kernel, alpha, fit, lengths, signal_deviation, one_length, zero_mean, "
                          "no_warp, frequencies, mesh or edge");
    return NULL;
}

static const char *bdci_check_method(const bdc_config *c, int in_words) {
    if ((unsigned)c->rule > BDC_RULE_X) return BDCI_FAULT("rule is unknown");
    if (!bdci_kernel_valid(c->kernel)) return BDCI_FAULT("kernel is unknown");
    if ((unsigned)c->fit > BDC_FIT_LEAVE_ONE_OUT) return BDCI_FAULT("fit is unknown");
    if ((unsigned)c->procedure > BDC_PROCEDURE_PAPER) return BDCI_FAULT("procedure is unknown");
    if (c->samples != 0 && !bdci_within(c->samples, 2, 4096)) return BDCI_FAULT("samples must be 0, or from 2 to 4096");
    if (!bdci_finite(c->alpha) || (c->alpha != 0 && (c->alpha < BDCI_R(0.01) || c->alpha > 1000)))
        return BDCI_FAULT("alpha must be 0, or from 0.01 to 1000");
    for (int j = 0; c->lengths && j < c->dim; j++)
        if (!bdci_finite(c->lengths[j]) || c->lengths[j] <= 0) return BDCI_FAULT("lengths must be finite and above 0");
    if (!bdci_amount_valid(c->signal_deviation)) return BDCI_FAULT("signal_deviation is negative or not finite");
    if (!bdci_amount_valid(c->noise_deviation)) return BDCI_FAULT("noise_deviation is negative or not finite");
    if (c->noise_deviation > 0 && c->noise == BDC_NOISE_NONE)
        return BDCI_FAULT("noise_deviation contradicts BDC_NOISE_NONE");
    if (!bdci_exponent_valid(c->exponent)) return BDCI_FAULT("exponent must be between 0 and 2");
    if (c->starts < 0) return BDCI_FAULT("starts is negative");
    if (!bdci_within(c->rivals, 0, 1024)) return BDCI_FAULT("rivals must be from 0 to 1024");
    if (c->procedure == BDC_PROCEDURE_PAPER && !bdci_within(c->candidate_count, 1, 4096))
        return BDCI_FAULT("procedure: BDC_PROCEDURE_PAPER needs from 1 to 4096 candidates");
    return NULL;
}

static const char *bdci_check_result(const bdc_config *c, const bdc_result *result, int in_words) {
    if ((unsigned)result->role > BDC_ROLE_MUST_PASS) return BDCI_FAULT("results: a role is unknown");
    if (result->role == BDC_ROLE_MUST_PASS) return NULL;
    if (!bdci_finite(result->value)) return BDCI_FAULT("results: a value is not finite");
    if (!bdci_is_bound(result->lower) || !bdci_is_bound(result->upper) || result->lower > result->upper)
        return BDCI_FAULT("results: a lower bound is above its upper bound, or one is NaN");
    if (!bdci_amount_valid(result->noise)) return BDCI_FAULT("results: a noise is negative or not finite");
    if (result->noise > 0 && c->noise == BDC_NOISE_NONE)
        return BDCI_FAULT("results: a noise contradicts BDC_NOISE_NONE");
    const int unreachable =
        result->role == BDC_ROLE_AT_MOST ? result->value < result->lower : result->value > result->upper;
    if (bdci_is_limit(result) && result->lower < result->upper && unreachable)
        return BDCI_FAULT("results: a limit cannot be kept within its lower and upper bounds");
    return NULL;
}

static const char *bdci_check_results(const bdc_config *c, int in_words) {
    int limits = 0;
    if (!bdci_within(c->result_count, 0, BDC_MAX_RESULTS))
        return BDCI_FAULT("result_count must be from 0 to BDC_MAX_RESULTS (16)");
    if (!c->results && c->result_count > 0) return BDCI_FAULT("results is NULL, but result_count is not 0");
    for (int k = 0; k < c->result_count; k++) {
        const char *fault = bdci_check_result(c, c->results + k, in_words);
        if (fault) return fault;
        limits += bdci_is_limit(c->results + k);
    }
    if (c->cautious && limits == 0) return BDCI_FAULT("cautious needs a limit among the results");
    if (c->result_count > 0 && c->goal != BDC_MINIMIZE)
        return BDCI_FAULT("goal must be left at 0 where there are results");
    if (!bdci_has_front(c)) return NULL;
    if (c->probe_count > 0) return BDCI_FAULT("probes do not go with several results, a target or a limit");
    if (bdci_follows_paper(c) || c->rule == BDC_RULE_X)
        return BDCI_FAULT("procedure and rule: the paper's do not go with several results, a target or a limit");
    if (c->zero_mean) return BDCI_FAULT("zero_mean does not go with several results, a target or a limit");
    if (c->result_count > 1 && (c->signal_deviation > 0 || c->noise_deviation > 0))
        return BDCI_FAULT("signal_deviation and noise_deviation are of one result: give each of several its own noise");
    return NULL;
}

#define BDCI_CONFLICT_SWEEPS 512 /* A conflict that takes more sweeps to find shows as BDC_EXHAUSTED. */
#define BDCI_JOINT_RULES 16      /* The stack has room for the multipliers of this many constraints. */

/* Half of the span of the values that an axis can take. Also gives their middle. */
static bdc_real bdci_axis_span(const bdc_axis *axis, bdc_real *middle) {
    const bdc_real last = axis->step > 0 ? bdci_step_value(axis, bdci_step_beside(axis, axis->upper, 1)) : axis->upper;
    *middle = axis->lower / 2 + last / 2;
    return last / 2 - axis->lower / 2;
}

static bdc_real bdci_combined_weight(const bdc_constraint *rules, int count, const bdc_real *multipliers, int j) {
    bdc_real sum = 0;
    for (int k = 0; k < count; k++) sum += multipliers[k] * rules[k].weights[j];
    return sum;
}

/* Whether this sum of multiples of the rules is itself a rule that no point of the box can keep (Farkas's lemma). */
static int bdci_refutes(const bdc_config *c, const bdc_constraint *rules, int count, const bdc_real *multipliers) {
    bdc_real most = 0, size = 0, middle;
    for (int k = 0; k < count; k++) {
        if (multipliers[k] != 0) most -= multipliers[k] * (multipliers[k] > 0 ? rules[k].lower : rules[k].upper);
        for (int j = 0; j < c->dim; j++)
            size += bdci_abs(multipliers[k] * rules[k].weights[j]) * bdci_max(-c->axes[j].lower, c->axes[j].upper);
    }
    for (int j = 0; j < c->dim; j++) {
        const bdc_real weight = bdci_combined_weight(rules, count, multipliers, j),
                       half = bdci_axis_span(c->axes + j, &middle);
        most += weight * middle + bdci_abs(weight) * half;
    }
    return most < -16 * BDCI_EPSILON * size;
}

/* Looks for such multiples by Hildreth's method, which projects the middle of the box onto the rules. Where they
 * conflict its multipliers grow without end, and their drift soon points the way. Doubling them hastens that. */
BDCI_OWN_FRAME static int bdci_rules_conflict(const bdc_config *c, const bdc_constraint *rules, int count) {
    bdc_real multipliers[BDCI_JOINT_RULES] = {0}, drift[BDCI_JOINT_RULES], middle;
    for (int sweep = 1; sweep <= BDCI_CONFLICT_SWEEPS; sweep++) {
        for (int k = 0; k < count; k++) {
            bdc_real sum = 0, rate = 0;
            for (int j = 0; j < c->dim; j++) {
                const bdc_real half = bdci_axis_span(c->axes + j, &middle), weight = rules[k].weights[j];
                sum += weight *
                       (middle + half * bdci_clamp(half * bdci_combined_weight(rules, count, multipliers, j), -1, 1));
                rate += bdci_square(weight * half);
            }
            if (!(rate > 0)) rate = 1;
            sum -= rate * multipliers[k];
            drift[k] = (bdci_clamp(sum, rules[k].lower, rules[k].upper) - sum) / rate - multipliers[k];
            multipliers[k] = (bdci_clamp(sum, rules[k].lower, rules[k].upper) - sum) / rate;
        }
        if (sweep % 16 == 0 && (bdci_refutes(c, rules, count, multipliers) || bdci_refutes(c, rules, count, drift)))
            return 1;
        for (int k = 0; sweep % 64 == 0 && k < count; k++) multipliers[k] *= 2;
    }
    return 0;
}

/* Whether a rule's sum moves only by multiples of its smallest step, and steps over its bounds. */
static int bdci_steps_miss(const bdc_config *c, const bdc_constraint *rule) {
    bdc_real unit = BDCI_HUGE, base = 0, size = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (int j = 0; j < c->dim; j++) {
            const bdc_axis *axis = c->axes + j;
            const bdc_real step = bdci_abs(rule->weights[j]) * (axis->scale == BDC_SCALE_CATEGORY ? 1 : axis->step);
            if (pass == 0) base += rule->weights[j] * axis->lower;
            if (pass == 0) size += bdci_abs(rule->weights[j]) * bdci_max(-axis->lower, axis->upper);
            if (rule->weights[j] == 0 || axis->lower == axis->upper) continue;
            unit = bdci_min(unit, step);
            if (step == 0 || (pass == 1 && bdci_abs(step - unit * bdci_nearest(step / unit)) > 4 * BDCI_EPSILON * step))
                return 0;
        }
    }
    const bdc_real slack = 16 * BDCI_EPSILON * size;
    return bdci_finite(rule->lower) && bdci_finite(rule->upper) && unit < BDCI_HUGE &&
           base + unit * bdci_floor((rule->upper + slack - base) / unit) < rule->lower - slack;
}

static int bdci_candidates_miss(const bdc_config *c) {
    const bdci_space space = {(bdc_axis *)c->axes, NULL, NULL, c->dim, 0,   (bdc_constraint *)c->constraints,
                              c->constraint_count, NULL, NULL, NULL,   NULL};
    for (int i = 0; i < c->candidate_count; i++)
        if (bdci_violation(&space, c->candidates + bdci_at(i, c->dim), 0) == 0) return 0;
    return c->candidate_count > 0;
}

static const char *bdci_check_constraints(const bdc_config *c) {
    if (!bdci_within(c->constraint_count, 0, 1024)) return "constraint_count must be from 0 to 1024";
    if (!c->constraints && c->constraint_count > 0) return "constraints is NULL, but constraint_count is not 0";
    for (int k = 0; k < c->constraint_count; k++) {
        const bdc_constraint *rule = c->constraints + k;
        if (!rule->weights || !bdci_all_finite(rule->weights, (size_t)c->dim))
            return "constraints: weights are NULL or not finite";
        if (!bdci_is_bound(rule->lower) || !bdci_is_bound(rule->upper) || rule->lower > rule->upper)
            return "constraints: a lower bound is above its upper bound, or one is NaN";
        if (rule->lower > BDCI_HUGE || rule->upper < -BDCI_HUGE || bdci_rules_conflict(c, rule, 1))
            return "constraints: no point within the axes' bounds keeps one of them";
        if (bdci_steps_miss(c, rule)) return "constraints: no point on the axes' steps keeps one of them";
    }
    if (c->constraint_count > 1 &&
        bdci_rules_conflict(c, c->constraints, bdci_fewer(c->constraint_count, BDCI_JOINT_RULES)))
        return "constraints: no point keeps them all at once";
    return bdci_candidates_miss(c) ? "constraints: no row of candidates keeps them" : NULL;
}

static const char *bdci_find_fault(const bdc_config *c, int in_words) {
    const char *fault = bdci_check_problem(c, in_words);
#ifdef BDC_ONLY_SEARCH
    if ((unsigned)c->goal > BDC_MAXIMIZE || c->probe_count || bdci_is_pass_fail(c) || c->result_count ||
        c->constraint_count || c->formula || c->parameter_count)
        return BDCI_FAULT(
            "goal, probes, noise, results, constraints or formula: BDC_ONLY_SEARCH has only searches by points");
#endif
    if (!fault) fault = bdci_check_survey(c, in_words);
    if (!fault) fault = bdci_check_method(c, in_words);
    if (BDCI_OPTIONAL(!fault)) fault = bdci_check_formula(c, in_words);
    if (!fault) fault = bdci_check_results(c, in_words);
    if (!fault) fault = bdci_check_pass_fail(c, in_words);
    for (int i = 0; !fault && i < c->candidate_count; i++)
        if (!bdci_all_finite(c->candidates + bdci_at(i, c->dim), (size_t)c->dim))
            return BDCI_FAULT("candidates: a value is not finite");
    return fault;
}

BDCI_FLATTEN BDCI_OWN_FRAME static int bdci_is_valid(const bdc_config *config) { return !bdci_find_fault(config, 0); }

/* ==== [parts] =================================================================================
 * Which row of each table a config uses. A plain search needs none of the six parts, and nothing else names their
 * rows. So this is where BDC_ONLY_SEARCH leaves them out, and where a linker finds that they are not needed. */

#define BDCI_PICTURE_NUMBERS 16 /* An answer of this many numbers is a picture. */

typedef struct bdci_rows {
    bdci_basis *(*carve_basis)(bdci_arena *arena, bdci_sizes *sizes, const bdc_config *config);
    bdci_particles *(*carve_particles)(bdci_arena *arena, const bdc_config *config);
    void (*keep_rules)(const bdci_space *space, bdc_real *x, bdci_random *random);
    const char *(*check_rules)(const bdc_config *config);
    const bdci_covariance *wide;
    const bdci_likelihood *numbers, *passes;
    const bdci_goal *goal;
    const bdci_acquisition *ask; /* in place of the goal's own */
} bdci_rows;

void bdci_use_surveys(bdci_rows *rows, const bdc_config *c) {
    const int picture = bdci_lists_probes(c) && c->answer_dim >= BDCI_PICTURE_NUMBERS;
    rows->goal = BDCI_OPTIONAL(c->goal == BDC_ESTIMATE  ? &bdci_estimate
                               : c->goal == BDC_CONTOUR ? (bdci_is_pass_fail(c) ? &bdci_passing : &bdci_contour)
                               : picture                ? &bdci_picture
                                                        : &bdci_question);
    if (bdci_follows_paper(c)) rows->ask = BDCI_OPTIONAL(&bdci_variance);
}

/* Probes may be blurred, and then tell less of the optimum's value than of its place. */
void bdci_use_probes(bdci_rows *rows, const bdc_config *c) {
    rows->carve_basis = BDCI_OPTIONAL(bdci_takes_wide_probes(c) ? bdci_carve_basis : NULL);
    rows->wide = BDCI_OPTIONAL(&bdci_by_basis);
    if (bdci_is_search(c) && bdci_follows_paper(c))
        rows->goal = BDCI_OPTIONAL(c->rule == BDC_RULE_Y ? &bdci_by_value_on_mesh : &bdci_by_place_on_mesh);
    else if (bdci_is_search(c) && c->rule != BDC_RULE_Y)
        rows->goal = &bdci_by_place;
}

void bdci_use_pass_fail(bdci_rows *rows, const bdc_config *c) {
    for (int k = 0; k < bdci_results_in(c); k++)
        if (bdci_passes_or_fails(c, k)) rows->passes = BDCI_OPTIONAL(&bdci_passes);
}

void bdci_use_results(bdci_rows *rows, const bdc_config *c) {
    if (bdci_has_front(c)) rows->goal = BDCI_OPTIONAL(&bdci_by_front);
}

void bdci_use_constraints(bdci_rows *rows, const bdc_config *c) {
    (void)c;
    rows->keep_rules = BDCI_OPTIONAL(bdci_keep_rules);
    rows->check_rules = BDCI_OPTIONAL(bdci_check_constraints);
}

void bdci_use_formula(bdci_rows *rows, const bdc_config *c) {
    rows->carve_particles = BDCI_OPTIONAL(bdci_carve_particles);
    rows->numbers = rows->passes = BDCI_OPTIONAL(&bdci_users_formula);
    rows->goal = BDCI_OPTIONAL(c->goal == BDC_CUSTOM ? &bdci_question_of_unknowns : &bdci_unknowns);
}

/* For a config that is valid, but perhaps for its constraints. Returns what is wrong with those, or NULL. */
static const char *bdci_pick_rows(bdci_rows *rows, const bdc_config *c, const bdci_parts *parts) {
    memset(rows, 0, sizeof *rows);
    rows->numbers = &bdci_numbers;
    rows->goal = c->rule == BDC_RULE_X ? &bdci_by_place : &bdci_by_value;
    for (size_t k = 0; k < sizeof parts->use / sizeof *parts->use; k++)
        if (BDCI_OPTIONAL(parts->use[k])) parts->use[k](rows, c);
    if (!rows->ask) rows->ask = rows->goal->ask;
    return BDCI_OPTIONAL(rows->check_rules) ? rows->check_rules(c) : NULL;
}

/* ==== [layout] ================================================================================
 * Filling in the sizes that a config leaves to us, and laying a study out in the caller's buffer. What lasts comes
 * first. After it is the scratch, in which arrays that are never used together lie over each other. */

#define BDCI_PROBE_RIVALS 4    /* Each probe has at least this many rivals. */
#define BDCI_PROBE_SAMPLES 128 /* Probes are compared with each other, which takes as many samples as a survey. */
/* Under a memory limit, the defaults shrink by a fifth at a time, and the last two of these levels also take rows from
 * the classifier. The levels from there on are the same again, without a local model. */
#define BDCI_SHRINK_LEVELS 18
#define BDCI_LEAST_SIZE 16 /* Neither the samples nor the mesh shrink below this. */
#define BDCI_LINE_MESH 256 /* A mesh on one axis has this many points. */

/* A task is the outermost job of a call. These five keep their results until that call comes for them. */
typedef int bdci_task(bdc_study *study, bdci_job *job);
typedef enum { BDCI_ASK, BDCI_RECOMMEND, BDCI_HEADROOM, BDCI_IMPORTANCE, BDCI_ANSWER, BDCI_LONG_CALLS } bdci_call;

struct bdc_study {
    bdci_workspace *work;
    bdci_fit *fit;
    bdci_output *output;
    bdci_step *step;
    bdci_task *owner;                       /* of the scratch, or NULL */
    bdci_job *jobs;                         /* where the owner goes on, */
    unsigned char paused;                   /* if it has more to do */
    unsigned char busy;                     /* a call is under way, so this one comes from a callback */
    unsigned char retried[BDCI_LONG_CALLS]; /* whether each is being made a second time */
    unsigned char status[BDCI_LONG_CALLS];  /* of each long call, or BDC_CANCELLED until it has a result: */
    bdc_real headroom, *recommended, *effects, *tallies;
    bdci_shortlist explained;
    bdci_problem problem;
    /* Scratch. */
    bdc_real *cubes;   /* forgetting: the readings in the cube */
    bdc_real *answers; /* bdc_answer: a panel of eight answers, */
    bdc_real *theta;   /* and redrawn hyperparameters */
};

static int bdci_plan_room(const bdc_config *config, const bdci_goal *goal, int shrink) {
    if (config->rivals > 0) return config->rivals;
    if (bdci_follows_paper(config)) return bdci_is_search(config) ? config->candidate_count : 1;
    return bdci_shrunk(bdci_more(goal->rivals / bdci_probe_choices(config), BDCI_PROBE_RIVALS), shrink, 1);
}

static int bdci_plan_mesh(const bdc_config *config, const bdci_goal *goal, int shrink) {
    const int mesh = config->mesh > 0
                         ? config->mesh
                         : bdci_shrunk(config->dim == 1 ? BDCI_LINE_MESH : goal->mesh, shrink, BDCI_LEAST_SIZE);
    if (!config->candidates) return mesh;
    const int whole = bdci_follows_paper(config) || goal->width == BDCI_USERS_NUMBERS;
    return whole ? config->candidate_count : bdci_fewer(mesh, config->candidate_count);
}

static void bdci_plan(bdci_sizes *sizes, const bdc_config *config, const bdci_rows *rows, int shrink) {
    const bdci_goal *goal = rows->goal;
    const int search = bdci_is_search(config), probes = bdci_lists_probes(config), formula = bdci_has_formula(config);
    sizes->dim = config->dim;
    sizes->objectives = sizes->results = bdci_results_in(config);
    for (int k = 0; k < config->result_count; k++) sizes->objectives -= bdci_is_limit(config->results + k);
    sizes->rows = bdci_padded(config->capacity);
    sizes->parameters = config->dim + BDCI_EXTRA_PARAMETERS;
    sizes->terms = 0;
    sizes->shrink = shrink;
    sizes->samples = config->samples > 0 ? config->samples
                                         : bdci_shrunk(probes && !formula ? BDCI_PROBE_SAMPLES : goal->samples, shrink,
                                                       BDCI_LEAST_SIZE);
    sizes->room = bdci_plan_room(config, goal, shrink);
    sizes->rivals = sizes->room * bdci_probe_choices(config);
    sizes->failure_rows =
        bdci_failure_rows(config->dim, shrink < BDCI_SHRINK_LEVELS - 2
                                           ? sizes->rows
                                           : bdci_fewer(sizes->rows, BDCI_LANES * (BDCI_SHRINK_LEVELS - shrink)));
    sizes->mesh = BDCI_OPTIONAL(goal->mesh) > 0 ? bdci_plan_mesh(config, goal, shrink) : 0;
    sizes->whitened = rows->ask->integrates || (config->goal == BDC_CONTOUR && !bdci_is_pass_fail(config))
                          ? bdci_padded(sizes->mesh)
                          : 0;
    sizes->sites = formula ? 0 : sizes->mesh + search + (search && probes ? 2 : 1) * sizes->rivals;
    const int widths[] = {1,
                          config->dim,
                          sizes->mesh,
                          config->answer_dim,
                          bdci_fewer(bdci_directions(sizes), BDCI_ANSWER_DIRECTIONS),
                          config->wanted > 0 ? config->wanted : config->parameter_count};
    sizes->answer_dim = bdci_more(widths[goal->width], 1);
}

static void bdci_lay_out_problem(bdci_problem *p, bdci_arena *arena, const bdc_config *config) {
    const int dim = config->dim, capacity = config->capacity;
    bdci_space *space = &p->space;
    memmove(&p->config, config, sizeof *config);
    space->dim = dim;
    space->allowed = config->allowed;
    space->user = config->user;
    space->axes = (bdc_axis *)bdci_carve_copy(arena, config->axes, dim, sizeof(bdc_axis));
    space->bounds = BDCI_CARVE(arena, bdci_window, dim);
    space->window = BDCI_CARVE(arena, bdci_window, dim);
    for (int j = 0; arena->base && j < dim; j++) {
        if (space->axes[j].scale == BDC_SCALE_CATEGORY) space->axes[j].step = 1;
        space->bounds[j] = bdci_whole_axis(space->axes + j);
    }
    p->config.axes = (bdc_axis *)bdci_carve_copy(arena, space->axes, dim, sizeof(bdc_axis));
    p->config.probes = (bdc_probe *)bdci_carve_copy(arena, config->probes, config->probe_count, sizeof(bdc_probe));
    p->config.lengths =
        (bdc_real *)bdci_carve_copy(arena, config->lengths, config->lengths ? dim : 0, sizeof(bdc_real));
    p->config.parameters = (bdc_axis *)bdci_carve_copy(arena, config->parameters,
                                                       BDCI_OPTIONAL(config->parameter_count), sizeof(bdc_axis));
    p->config.results = (bdc_result *)bdci_carve_copy(arena, config->results, config->result_count, sizeof(bdc_result));
    if (config->result_count > 0 && config->results->role == BDC_ROLE_MAXIMIZE) p->config.goal = BDC_MAXIMIZE;
    const int rules = space->constraint_count = BDCI_OPTIONAL(config->constraint_count);
    p->config.constraints = space->constraints = (bdc_constraint *)bdci_carve_copy(
        arena, config->constraints, rules, arena->portable ? 24 : sizeof(bdc_constraint));
    for (int k = 0; k < rules; k++) {
        const void *weights = bdci_carve_copy(arena, config->constraints[k].weights, dim, sizeof(bdc_real));
        if (weights) space->constraints[k].weights = (const bdc_real *)weights;
    }
    p->readings.x = bdci_carve_reals(arena, capacity, dim);
    p->readings.y = bdci_carve_reals(arena, capacity, bdci_results_in(config));
    p->readings.noise = BDCI_CARVE(arena, bdc_real, capacity);
    p->readings.repeat_difference = BDCI_CARVE(arena, bdc_real, bdci_results_in(config));
    p->readings.probes = BDCI_CARVE(arena, bdc_probe, bdci_lists_probes(config) ? capacity : 0);
    p->readings.state = BDCI_CARVE(arena, unsigned char, capacity);
    if (arena->base) bdci_span_fixed_axes(p);
}

static void bdci_init_output(bdc_study *s, int number, const bdci_rows *rows, bdci_basis *basis) {
    const bdc_config *config = &s->problem.config;
    bdci_output *o = s->output + number;
    o->problem = &s->problem;
    o->likelihood = bdci_passes_or_fails(config, number) ? rows->passes : rows->numbers;
    o->fit = s->fit;
    o->number = number;
    o->result.role = config->goal == BDC_MAXIMIZE ? BDC_ROLE_MAXIMIZE : BDC_ROLE_MINIMIZE;
    if (config->result_count > 0) o->result = config->results[number];
    if (o->result.noise == 0) o->result.noise = config->noise_deviation;
    const bdc_result chance = {o->result.role, BDCI_HALF, 0, 1, 0};
    if (bdci_passes_or_fails(config, number)) o->result = chance;
    const int flipped = o->result.role == BDC_ROLE_MINIMIZE || o->result.role == BDC_ROLE_AT_MOST;
    o->warp.sign = BDCI_R(flipped && bdci_is_search(config) ? -0.25 : 0.25);
    o->warp.two_sided = o->result.role >= BDC_ROLE_TARGET && o->result.role != BDC_ROLE_MUST_PASS;
    o->gp.work = s->work;
    o->gp.kernel.covariance = &bdci_direct;
    /* Far from its readings, a cautious model expects a result to be at its limit. */
    o->gp.zero_mean = config->zero_mean || (config->cautious && bdci_is_limit(&o->result));
    bdci_reset_output(o);
    o->basis = basis;
    if (!basis) return;
    basis->covariance = rows->wide;
    basis->listed = config->probes;
    basis->listed_count = config->probe_count;
}

static void bdci_init_step(bdci_step *step, bdc_study *s, const bdci_rows *rows, const bdci_sizes *sizes) {
    const bdc_config *config = &s->problem.config;
    bdci_comparison *c = &step->comparison;
    step->standings.problem = step->proposer.problem = step->problem = &s->problem;
    step->proposer.owner = step;
    step->proposer.score_queue = bdci_score_queue;
    step->failures->classifier.kernel = &s->output->gp.kernel;
    step->goal = rows->goal;
    step->ask = rows->ask;
    step->standings.outputs = step->global = s->output;
    step->standings.objectives = sizes->objectives;
    for (int k = sizes->results - 1; k >= 0; k--)
        if (!bdci_is_limit(&s->output[k].result)) step->standings.first_objective = k;
    step->room = sizes->room;
    step->mesh.count = sizes->mesh;
    c->count = sizes->samples;
    c->answers.dim = sizes->answer_dim;
    c->exponent = config->exponent > 0 ? config->exponent : 1;
    /* Exact samples come in antithetic pairs, which would bias the correction. */
    c->corrected = !bdci_follows_paper(config) && !bdci_is_search(config) && c->count >= 4;
}

/* The scratch of the proposals. Only a front needs the readings' utilities beside the classifier of failures. */
static void bdci_carve_proposals(bdc_study *study, bdci_step *s, bdci_arena *arena, const bdci_sizes *sizes,
                                 int front) {
    s->proposer.queue = bdci_carve_reals(arena, BDCI_LANES, sizes->dim);
    s->waypoint = BDCI_CARVE(arena, bdc_real, sizes->dim);
    study->problem.space.scratch = bdci_carve_reals(arena, 2, sizes->dim);
    s->predictions = BDCI_CARVE(arena, bdci_prediction, BDCI_LANES * sizes->results);
    s->proposer.ranks = s->standings.ranks = BDCI_CARVE(arena, bdc_real, sizes->rows);
    const size_t before_utilities = arena->used;
    s->standings.utilities = bdci_carve_reals(arena, sizes->rows, sizes->results);
    const size_t after_utilities = arena->used;
    study->cubes = bdci_carve_reals(arena, sizes->rows, sizes->dim);
    arena->used = front ? after_utilities : before_utilities;
    bdci_carve_classifier(&(arena->base ? s->failures : (bdci_failures *)arena->stand_in)->classifier, arena,
                          sizes->dim, sizes->failure_rows);
}

/* The scratch of the samples. They are all drawn before any are compared. */
static void bdci_carve_samples(bdci_step *s, bdci_arena *arena, const bdci_sizes *sizes) {
    const int samples = bdci_padded(sizes->samples), joint = sizes->mesh > 0 ? 0 : bdci_padded(sizes->sites);
    bdci_comparison *c = &s->comparison;
    s->outcomes = bdci_carve_reals(arena, sizes->sites > 0 ? sizes->rivals * sizes->results : 1, samples);
    c->answers.panels = bdci_carve_reals(arena, sizes->answer_dim, samples);
    c->kept = bdci_carve_factor(arena, sizes->sites == 0 || (joint > 0 && sizes->rivals < BDCI_LANES) ? 0 : samples);
    const size_t before = arena->used;
    s->joint.white = bdci_carve_reals(arena, bdci_more(joint - BDCI_LANES, 0), sizes->rows);
    s->joint.root =
        (bdc_real *)bdci_carve(arena, (size_t)sizes->results, bdci_block_at(bdci_blocks(joint)), sizeof(bdc_real));
    s->joint.means = bdci_carve_reals(arena, sizes->results, joint);
    s->normals = bdci_carve_reals(arena, joint, BDCI_LANES);
    arena->used = before;
    c->a = bdci_carve_reals(arena, 1, samples);
    c->b = bdci_carve_reals(arena, 1, samples);
    c->a_sums = bdci_carve_reals(arena, 1, samples);
    c->b_sums = bdci_carve_reals(arena, 1, samples);
}

/* The scratch of whole functions, and of bdc_answer. */
static void bdci_carve_draws(bdc_study *study, bdci_paths *paths, bdci_arena *arena, const bdci_sizes *sizes) {
    bdci_carve_paths(paths, arena, sizes);
    const size_t after_paths = arena->used;
    study->answers = bdci_carve_reals(arena, sizes->mesh > 0 || sizes->sites == 0 ? sizes->answer_dim : 1, BDCI_LANES);
    study->theta = BDCI_CARVE(arena, bdc_real, sizes->parameters);
    arena->used = after_paths;
}

/* A survey draws whole functions beside its samples. A search draws them only for bdc_draw and bdc_answer. */
static void bdci_carve_scratch(bdc_study *study, bdci_step *s, bdci_paths *paths, bdci_arena *arena,
                               const bdci_sizes *sizes, int front) {
    s->proposer.list = bdci_carve_shortlist(arena, sizes);
    s->proposer.cube = bdci_carve_reals(arena, sizes->rivals, sizes->dim);
    const size_t after_shortlist = arena->used;
    bdci_carve_proposals(study, s, arena, sizes, front);
    if (sizes->sites > 0) arena->used = after_shortlist; /* a formula's proposals are scored by its samples */
    s->values = bdci_carve_reals(arena, sizes->results * bdci_padded(sizes->sites), BDCI_LANES);
    const size_t after_values = arena->used;
    if (paths || arena->portable) bdci_carve_draws(study, paths ? paths : (bdci_paths *)arena->stand_in, arena, sizes);
    if (sizes->mesh == 0) arena->used = after_values;
    bdci_carve_samples(s, arena, sizes);
}

/* No processor's structs take more than this. */
#define BDCI_STRUCT_BYTES(results) (2048 + 80 * sizeof(bdc_real) + (size_t)(results) * (400 + 14 * sizeof(bdc_real)))

/* Lays a study out in `memory`, if that is not NULL, at one level of shrinking. Gives the bytes that it needs, or if
 * `portable` a bound on them; or 0 if there is no such number. */
BDCI_OWN_FRAME static size_t bdci_lay_out(bdc_study **study, const bdc_config *config, const bdci_rows *rows, int level,
                                          int portable, void *memory) {
    union {
        bdc_study study;
        bdci_step step;
        bdci_local local;
    } stand_in;
    bdci_arena arena = bdci_open_arena(memory, level > 0 ? 8 : BDCI_ALIGNMENT);
    bdci_sizes sizes;
    arena.stand_in = &stand_in;
    arena.portable = (unsigned char)portable;
    arena.used = portable ? BDCI_STRUCT_BYTES(bdci_results_in(config)) : 0;
    bdci_plan(&sizes, config, rows, level % BDCI_SHRINK_LEVELS);
    bdc_study *s = BDCI_NEW(&arena, bdc_study, 1);
    bdci_step *step = s->step = BDCI_NEW(&arena, bdci_step, 1);
    step->failures = BDCI_NEW(&arena, bdci_failures, 1);
    bdci_output *outputs = s->output = BDCI_NEW(&arena, bdci_output, sizes.results);
    bdci_lay_out_problem(&s->problem, &arena, config);
    s->problem.space.keep_rules = rows->keep_rules;
    memset(s->status, BDC_CANCELLED, sizeof s->status);
    bdci_basis *basis = BDCI_OPTIONAL(rows->carve_basis) ? rows->carve_basis(&arena, &sizes, config) : NULL;
    bdci_workspace *work = s->work = BDCI_NEW(&arena, bdci_workspace, 1);
    work->watch.poll = config->poll;
    work->watch.user = config->user;
    bdci_carve_workspace(work, &arena, &sizes);
    bdci_paths *paths = step->paths = BDCI_OPTIONAL(BDCI_NEW(&arena, bdci_paths, 1));
    bdci_fit *fit = s->fit = BDCI_NEW(&arena, bdci_fit, 1);
    s->jobs = BDCI_NEW(&arena, bdci_job, BDCI_JOB_DEPTH);
    s->explained = bdci_carve_shortlist(&arena, &sizes);
    s->recommended = BDCI_CARVE(&arena, bdc_real, sizes.dim + 1);
    s->effects = BDCI_CARVE(&arena, bdc_real, sizes.dim);
    s->tallies = bdci_carve_reals(&arena, config->goal == BDC_CUSTOM ? sizes.answer_dim : 1, 4);
    step->mesh.sites = step->sites = bdci_carve_sites(&arena, &sizes, sizes.sites);
    for (int k = 0; k < sizes.results; k++) {
        bdci_output *o = outputs + (memory ? k : 0);
        o->order = BDCI_CARVE(&arena, int16_t, config->capacity);
        o->theta = BDCI_CARVE(&arena, bdc_real, sizes.parameters);
        o->curvature = bdci_carve_factor(&arena, sizes.parameters);
        bdci_carve_gp(&o->gp, &arena, &sizes, config->capacity);
        if (BDCI_OPTIONAL(rows->carve_particles))
            o->particles = rows->carve_particles(&arena, config);
        else
            o->gp.factor = bdci_carve_factor(&arena, config->capacity);
        if (memory) bdci_init_output(s, k, rows, basis);
    }
    if (bdci_may_localise(config) && level < BDCI_SHRINK_LEVELS) step->local = bdci_overlay_local(&arena, config);
    if (memory) bdci_init_step(step, *study = s, rows, &sizes);
    arena.scratch = arena.used;
    if (BDCI_OPTIONAL(rows->goal->carve)) rows->goal->carve(step, &arena, &sizes, config);
    bdci_carve_scratch(s, step, paths, &arena, &sizes, bdci_has_front(config));
    arena.used = arena.scratch;
    bdci_carve_fit(fit, &arena, &sizes);
    bdci_pass_fail *pass_fail =
        BDCI_OPTIONAL(rows->passes && rows->passes->carve) ? rows->passes->carve(&arena, &sizes) : NULL;
    for (int k = 0; memory && k < sizes.results; k++)
        if (bdci_passes_or_fails(config, k)) outputs[k].pass_fail = pass_fail;
    return bdci_arena_size(&arena);
}

/* Checks a config, and measures its study. If `study` is not NULL and `bytes` are enough, it also makes it. Gives 0 for
 * a wrong config. Its memory_limit is met by the portable bound, so that a study shrinks alike everywhere; or failing
 * that, by the smallest study. `old_limit`, if not 0, is an earlier release's BDC_BYTES, and is met as well as can be.
 */
static size_t bdci_open(bdc_study **study, const bdc_config *config, const bdci_parts *parts, size_t old_limit,
                        void *memory, size_t bytes) {
    bdci_rows rows;
    if (!config || !bdci_is_valid(config) || bdci_pick_rows(&rows, config, parts)) return 0;
    const size_t limit = config->memory_limit > 0 ? config->memory_limit : old_limit;
    int level = 0; /* a size of 0, less 1, is over any limit */
    while (limit > 0 && level < 2 * BDCI_SHRINK_LEVELS - 1 &&
           bdci_lay_out(NULL, config, &rows, level, config->memory_limit > 0, NULL) - 1 >= limit)
        level++;
    const size_t needed = bdci_lay_out(NULL, config, &rows, level, 0, NULL);
    if (config->memory_limit > 0 && needed > limit) return 0;
    if (study && memory && needed > 0 && bytes >= needed) bdci_lay_out(study, config, &rows, level, 0, memory);
    return needed;
}

static bdc_status bdci_init_status(bdc_study **study, const void *memory, size_t bytes, size_t needed) {
    return !study || !memory || needed == 0 ? BDC_INVALID : bytes < needed ? BDC_NO_MEMORY : BDC_OK;
}

size_t bdci_size_of_parts(const bdc_config *config, const bdci_parts *parts) {
    return bdci_open(NULL, config, parts, 0, NULL, 0);
}

bdc_status bdci_init_parts(bdc_study **study, const bdc_config *config, const bdci_parts *parts, void *memory,
                           size_t bytes) {
    return bdci_init_status(study, memory, bytes, bdci_open(study, config, parts, 0, memory, bytes));
}

/* A caller's config as this release's: fields that it lacks are 0. Returns 0 if it sets one that is unknown here. */
static int bdci_read_config(bdc_config *config, const bdc_config *given, size_t bytes) {
    if (!given) return 0;
    memset(config, 0, sizeof *config);
    memmove(config, given, bytes < sizeof *config ? bytes : sizeof *config);
    for (size_t i = sizeof *config; i < bytes; i++)
        if (((const unsigned char *)given)[i]) return 0;
    return 1;
}

/* The same as bdci_open, for a caller's config of `config_bytes`. */
static size_t bdci_open_sized(bdc_study **study, const bdc_config *given, size_t config_bytes, size_t old_limit,
                              void *memory, size_t bytes) {
    bdc_config config;
    bdci_parts parts;
    if (!bdci_read_config(&config, given, config_bytes)) return 0;
    return bdci_open(study, &config, bdci_parts_for(&config, &parts), old_limit, memory, bytes);
}

/* Why bdci_open_sized has refused a config. */
BDCI_OWN_FRAME static const char *bdci_name_fault(const bdc_config *given, size_t config_bytes) {
    bdc_config config;
    bdci_parts parts;
    bdci_rows rows;
    if (!bdci_read_config(&config, given, config_bytes))
        return given ? "config has a later release's fields" : "config is NULL";
    const char *fault = bdci_find_fault(&config, 1);
    if (!fault) fault = bdci_pick_rows(&rows, &config, bdci_parts_for(&config, &parts));
    if (fault) return fault;
    return config.memory_limit > 0 ? "memory_limit is too small, even for the least defaults"
                                   : "capacity, dim and candidate_count need more memory than can be addressed";
}

const char *bdc_check_sized(const bdc_config *config, size_t config_bytes) {
    return bdci_open_sized(NULL, config, config_bytes, 0, NULL, 0) > 0 ? NULL : bdci_name_fault(config, config_bytes);
}

size_t bdc_size_sized(const bdc_config *config, size_t config_bytes) {
    return bdci_open_sized(NULL, config, config_bytes, 0, NULL, 0);
}

/* Under BDC_ONLY_SEARCH, the BDC_BYTES of 0.2.0 had no room for a local model. A shared library may still be given a
 * buffer of just that size, and then shrinks the study to fit. */
bdc_status bdc_init_sized(bdc_study **study, const bdc_config *config, size_t config_bytes, void *memory,
                          size_t bytes) {
    size_t needed = bdci_open_sized(study, config, config_bytes, 0, memory, bytes);
    if (!BDCI_NAMES_PARTS && needed > bytes) {
        const size_t dim = (size_t)config->dim, rows = BDCI_EIGHTS(config->capacity);
        if (bytes == BDC_BYTES(dim, rows) - sizeof(bdc_real) * BDCI_LOCAL_REALS(dim, rows, BDCI_EIGHTS(dim + 5)))
            needed = bdci_open_sized(study, config, config_bytes, bytes, memory, bytes);
    }
    return bdci_init_status(study, memory, bytes, needed);
}

/* ==== [study] =================================================================================
 * Running tasks; asking and telling. The scratch has one owner at a time. A task that the user cancels stays paused in
 * it, and whatever needs the scratch next first finishes that task. Only a change to the study drops one. */

static int bdci_idle(const bdc_study *study) { return study && !study->busy; }

static void bdci_enter(bdc_study *study) {
    study->busy = 1;
    study->work->watch.cancelled = 0;
}

static int bdci_cancelled(const bdc_study *study) { return study->work->watch.cancelled; }

static bdc_status bdci_leave(bdc_study *study, bdc_status status) {
    study->busy = 0;
    return bdci_cancelled(study) ? BDC_CANCELLED : status;
}

/* Drops all that is in the scratch, and gives it to a task that is yet to begin. NULL is for work with no pause. */
static void bdci_claim(bdc_study *study, bdci_task *task) {
    if (study->paused) memset(study->jobs, 0, BDCI_JOB_DEPTH * sizeof *study->jobs);
    study->owner = task;
    study->paused = task != NULL;
    study->step->proposer.list.count = study->step->proposer.queued = 0;
}

/* Whether `allowed` still admits what is shortlisted or queued. It may have changed between two slices of a step. */
static int bdci_still_allowed(const bdci_proposer *p) {
    for (int k = 0; k < p->list.count + p->queued; k++)
        if (!bdci_allowed(&p->problem->space, k < p->queued ? bdci_queued_x(p, k) : bdci_rival_x(p, k - p->queued)))
            return 0;
    return 1;
}

/* Goes on with the task that is paused, if any. Returns 0 if the user has cancelled. */
static int bdci_finish(bdc_study *study) {
    if (study->paused && !bdci_cancelled(study) && !bdci_still_allowed(&study->step->proposer))
        bdci_claim(study, study->owner);
    while (study->paused && !bdci_cancelled(study)) {
        study->paused = !study->owner(study, study->jobs);
        bdci_poll(&study->work->watch);
    }
    return !bdci_cancelled(study);
}

/* Runs a task, once the one before is finished. Returns 0 if the user has cancelled. */
static int bdci_run_task(bdc_study *study, bdci_task *task) {
    if (bdci_finish(study)) bdci_claim(study, task);
    return bdci_finish(study);
}

/* Ends the task of a long call, whose result is now in the study. */
static int bdci_conclude(bdc_study *study, bdci_call call, bdc_status status) {
    study->status[call] = (unsigned char)status;
    return 1;
}

/* Makes a long call, or goes on with one, or takes the result that it has reached since it was cancelled. `allowed` may
 * have changed meanwhile. So a result with a point `x` is taken only if that is still allowed, and a call that found
 * no point is made once more. */
static bdc_status bdci_long_call(bdc_study *study, bdci_call call, bdci_task *task, const bdc_real *x) {
    unsigned char *kept = study->status + call;
    const int resumed = *kept != BDC_CANCELLED || (study->paused && study->owner == task);
    bdci_enter(study);
    if (*kept == BDC_OK && x && !bdci_allowed(&study->problem.space, x)) *kept = BDC_CANCELLED;
    if (*kept == BDC_CANCELLED) bdci_finish(study);
    if (resumed && *kept != BDC_OK && *kept != BDC_CANCELLED && study->problem.space.allowed && !study->retried[call]) {
        study->retried[call] = 1;
        *kept = BDC_CANCELLED;
    }
    if (*kept == BDC_CANCELLED) bdci_run_task(study, task);
    const bdc_status status = bdci_leave(study, (bdc_status)*kept);
    if (status == BDC_CANCELLED) return status;
    *kept = BDC_CANCELLED;
    study->retried[call] = 0;
    return status;
}

/* Whether the readings leave the user's formula no values. Its particles have taken them in. */
static int bdci_is_ruled_out(const bdc_study *study) {
    return bdci_has_formula(&study->problem.config) && !bdci_any_possible(study->output->particles);
}

static int bdci_ask_task(bdc_study *study, bdci_job *job) {
    bdci_step *step = study->step;
    if (!bdci_choose(step, &study->explained, job)) return 0;
    const int unsafe = BDCI_OPTIONAL(study->problem.config.cautious) && !step->front->feasible;
    const bdc_status status = unsafe || bdci_is_ruled_out(study) ? BDC_EMPTY
                              : study->explained.count == 0      ? BDC_EXHAUSTED
                                                                 : BDC_OK;
    if (status != BDC_OK || !bdci_uses_model(step)) study->explained.count = 0;
    return bdci_conclude(study, BDCI_ASK, status);
}

static int bdci_has_result(const bdc_study *study) {
    return bdci_count_in(&study->problem.readings, BDC_READING_DONE, study->problem.readings.count) > 0;
}

bdc_status bdc_ask_probe(bdc_study *study, bdc_real *x, bdc_probe *probe) {
    if (!bdci_idle(study) || !x || (!probe && bdci_lists_probes(&study->problem.config))) return BDC_INVALID;
    if (study->problem.config.cautious && !bdci_has_result(study)) return BDC_EMPTY;
    const bdc_status status = bdci_long_call(study, BDCI_ASK, bdci_ask_task, study->explained.x);
    if (status != BDC_OK) return status;
    bdci_copy(x, study->explained.x, study->problem.space.dim);
    if (probe) *probe = *bdci_listed(&study->problem.config, study->explained.rivals[0].probe);
    return BDC_OK;
}

bdc_status bdc_ask(bdc_study *study, bdc_real *x) { return bdc_ask_probe(study, x, NULL); }

int bdc_rival_count(const bdc_study *study) { return study ? study->explained.count : 0; }

bdc_status bdc_get_rival(const bdc_study *study, int rank, bdc_real *x, bdc_rival *rival) {
    if (rank < 0 || rank >= bdc_rival_count(study)) return BDC_INVALID;
    const int dim = study->problem.space.dim;
    const bdci_rival *found = study->explained.rivals + rank;
    if (x) bdci_copy(x, study->explained.x + bdci_at(rank, dim), dim);
    if (!rival) return BDC_OK;
    rival->probe = *bdci_listed(&study->problem.config, found->probe);
    rival->dcor = found->dcor;
    rival->merit = found->merit;
    return BDC_OK;
}

/* Drops all that was worked out from reading i on, if that is a successful one, and from any that is not. */
static void bdci_outdate_from(bdc_study *study, int i) {
    const bdci_problem *p = &study->problem;
    for (int k = 0; k < bdci_results_in(&p->config); k++)
        bdci_outdate(study->output + k,
                     bdci_count_measured(p, k, p->readings.state[i] == BDC_READING_DONE ? i : p->readings.count));
}

/* Drops every task, and every result that was kept. */
static void bdci_drop_tasks(bdc_study *study) {
    bdci_claim(study, NULL);
    memset(study->status, BDC_CANCELLED, sizeof study->status);
    memset(study->retried, 0, sizeof study->retried);
    study->explained.count = study->step->failures->compared = 0;
}

/* Ends every change to the readings. After one that leaves none in its place, `all` drops every model. */
static void bdci_end_change(bdc_study *study, int all) {
    if (bdci_span_fixed_axes(&study->problem) || all) {
        for (int k = 0; k < bdci_results_in(&study->problem.config); k++) bdci_reset_output(study->output + k);
        study->step->mesh.placed = 0;
    }
    study->problem.readings.changes++;
    bdci_drop_tasks(study);
}

static void bdci_remove(bdc_study *study, int i) {
    bdci_outdate_from(study, i);
    bdci_delete(&study->problem, i);
}

#define BDCI_OTHER_SHAPE BDCI_R(0.01) /* Readings by different probes count as at least a tenth of the box apart. */
#define BDCI_BEST_RADIUS BDCI_R(1e-3) /* Within this squared distance of the best, no finer detail is kept. */

/* The reading that can best be spared, judged without the model so that telling stays cheap: the older
 * of the closest two, since to drop the worse would keep only lucky ones. A search measures closeness
 * against the distance from its best reading, and so keeps detail round that, and an outline of the rest. A front goes
 * last. */
static int bdci_least_useful(bdc_study *study) {
    const bdci_problem *p = &study->problem;
    const bdci_readings *r = &p->readings;
    const bdci_kernel *kernel = &study->output->gp.kernel;
    const bdci_standings *standings = &study->step->standings;
    const bdci_sites sites = {study->cubes, NULL};
    bdc_real least = BDCI_HUGE;
    int found = -1;
    bdci_claim(study, NULL);
    bdci_rank_as_measured(standings);
    const int best = bdci_is_search(&p->config) ? bdci_best_reading(standings) : -1;
    for (int i = 0; i < r->count; i++) bdci_locate(&p->space, bdci_x_of(p, i), bdci_cube_of(kernel, sites, i));
    for (int i = 0; i < r->count; i++) {
        const bdc_real *cube = bdci_cube_of(kernel, sites, i);
        bdc_real nearest = BDCI_FAR * BDCI_FAR;
        if (r->state[i] == BDC_READING_PENDING) continue;
        for (int k = i + 1; k < r->count; k++) {
            if (r->state[k] != r->state[i]) continue;
            bdc_real apart = bdci_separation(kernel, cube, bdci_cube_of(kernel, sites, k), 0);
            if (r->probes && !bdci_same_shape(r->probes + i, r->probes + k)) apart += BDCI_OTHER_SHAPE;
            if (apart < nearest) nearest = apart;
        }
        if (standings->objectives > 1)
            nearest += bdci_on_front(standings, i) ? nearest * BDCI_FAR + BDCI_FAR : 0;
        else if (best >= 0)
            nearest /= bdci_separation(kernel, cube, bdci_cube_of(kernel, sites, best), 0) + BDCI_BEST_RADIUS;
        if (i == best) nearest = BDCI_HUGE / 2;
        if (nearest < least) {
            least = nearest;
            found = i;
        }
    }
    return found;
}

static int bdci_reading_valid(const bdc_study *study, const bdc_real *x, const bdc_probe *probe) {
    const bdc_config *config = &study->problem.config;
    return x && bdci_all_finite(x, (size_t)config->dim) && bdci_probe_valid(probe, config->dim) &&
           (bdci_is_point(probe) || bdci_takes_wide_probes(config));
}

/* Every tell. y has the first `given` results, or is NULL for a pending reading. A NULL probe settles a pending
 * reading of any shape. */
static bdc_status bdci_tell(bdc_study *study, const bdc_real *x, const bdc_probe *probe, const bdc_real *y, int given) {
    if (!bdci_idle(study) || !bdci_reading_valid(study, x, probe ? probe : &bdci_point_probe)) return BDC_INVALID;
    bdci_problem *p = &study->problem;
    bdci_readings *r = &p->readings;
    const int state = y ? bdci_state_of(&p->config, y, given) : BDC_READING_PENDING;
    if (state < 0) return BDC_INVALID;
    int gone = state == BDC_READING_PENDING ? -1 : bdci_find_pending(p, x, probe);
    const bdc_probe used = probe ? *probe : gone >= 0 ? *bdci_probe_of(r, gone) : bdci_point_probe;
    if (gone < 0 && r->count == p->config.capacity) {
        if (p->config.forget == BDC_FORGET_NOTHING || bdci_count_in(r, BDC_READING_PENDING, r->count) == r->count)
            return BDC_FULL;
        gone = p->config.forget == BDC_FORGET_OLDEST ? 0 : bdci_least_useful(study);
        while (r->state[gone] == BDC_READING_PENDING) gone++;
        r->forgotten++;
    }
    if (gone >= 0) bdci_remove(study, gone);
    bdci_append(p, x, &used, y, given, state);
    bdci_outdate_from(study, r->count - 1);
    bdci_end_change(study, 0);
    return BDC_OK;
}

bdc_status bdc_tell_probe(bdc_study *study, const bdc_real *x, const bdc_probe *probe, bdc_real y) {
    return bdci_tell(study, x, probe ? probe : &bdci_point_probe, &y, 1);
}

bdc_status bdc_tell(bdc_study *study, const bdc_real *x, bdc_real y) { return bdc_tell_probe(study, x, NULL, y); }

bdc_status bdc_tell_results(bdc_study *study, const bdc_real *x, const bdc_real *y) {
    return study && y ? bdci_tell(study, x, &bdci_point_probe, y, bdci_results_in(&study->problem.config))
                      : BDC_INVALID;
}

bdc_status bdc_tell_failed(bdc_study *study, const bdc_real *x) { return bdci_tell(study, x, NULL, x, 0); }

bdc_status bdc_tell_pending(bdc_study *study, const bdc_real *x, const bdc_probe *probe) {
    return bdci_tell(study, x, probe, NULL, 0);
}

int bdc_count(const bdc_study *study) { return study ? study->problem.readings.count : 0; }

bdc_status bdc_get(const bdc_study *study, int number, bdc_real *x, bdc_reading *reading) {
    if (number < 0 || number >= bdc_count(study)) return BDC_INVALID;
    const bdci_readings *r = &study->problem.readings;
    if (x) bdci_copy(x, bdci_x_of(&study->problem, number), study->problem.space.dim);
    if (!reading) return BDC_OK;
    reading->state = (bdc_state)r->state[number];
    reading->y = reading->state == BDC_READING_DONE ? *bdci_y_of(&study->problem, number) : bdci_nan();
    reading->probe = *bdci_probe_of(r, number);
    reading->probe.noise = r->noise[number];
    return BDC_OK;
}

bdc_status bdc_get_results(const bdc_study *study, int number, bdc_real *y) {
    if (number < 0 || number >= bdc_count(study)) return BDC_INVALID;
    const bdci_problem *p = &study->problem;
    for (int k = 0; y && k < bdci_results_in(&p->config); k++)
        y[k] = bdci_measured(p, number, k) ? bdci_y_of(p, number)[k] : bdci_nan();
    return BDC_OK;
}

bdc_status bdc_remove(bdc_study *study, int number) {
    if (!bdci_idle(study) || number < 0 || number >= bdc_count(study)) return BDC_INVALID;
    bdci_remove(study, number);
    bdci_end_change(study, 0);
    return BDC_OK;
}

bdc_status bdc_narrow(bdc_study *study, int axis, bdc_real lower, bdc_real upper) {
    if (!bdci_idle(study) || axis < 0 || axis >= study->problem.space.dim || !bdci_finite(lower) || !bdci_finite(upper))
        return BDC_INVALID;
    const bdc_axis *whole = study->problem.config.axes + axis;
    if (lower > upper || lower < whole->lower || upper > whole->upper) return BDC_INVALID;
    if (whole->scale == BDC_SCALE_CATEGORY && (lower != bdci_nearest(lower) || upper != bdci_nearest(upper)))
        return BDC_INVALID;
    bdci_window *bounds = study->problem.space.bounds + axis;
    if (bounds->low == lower && bounds->high == upper) return BDC_OK; /* a paused task keeps its progress */
    bounds->low = lower;
    bounds->high = upper;
    study->step->mesh.placed = 0;
    bdci_drop_tasks(study);
    return BDC_OK;
}

bdc_status bdc_withdraw(bdc_study *study, const bdc_real *x, const bdc_probe *probe) {
    if (!probe) probe = &bdci_point_probe;
    if (!study || !bdci_reading_valid(study, x, probe)) return BDC_INVALID;
    return bdc_remove(study, bdci_find_pending(&study->problem, x, probe));
}

/* ==== [predictions] ===========================================================================
 * What a model says of y at one point, in the user's units. The process is set right by the readings nearest the point,
 * in the same way for bdc_predict and for bdc_draw. */

#define BDCI_SIDE_DOUBT 4 /* A point may side with a reading twice as far as its nearest; this is squared. */
#define BDCI_FADE 8       /* A neighbour fades out over the last of this many parts of the way to the furthest. */
#define BDCI_WALL_VARIANCE BDCI_R(0.25) /* With a smaller share of the signal, valleys hold under 85% of truths. */
#define BDCI_WALL_REACH BDCI_R(0.01)    /* All of that counts from this squared distance to a reading, in lengths. */

/* The rows nearest to a point, nearest first, and their squared distances in lengths. */
typedef struct {
    int count;
    int16_t rows[BDCI_LANES + 1];
    bdc_real apart[BDCI_LANES + 1];
} bdci_nearest_rows;

/* Those of the batch's site i, which were read with this probe. A basis needs them only for an outlier. */
static void bdci_find_nearest(const bdci_output *o, int i, const bdc_probe *probe, bdci_nearest_rows *n) {
    const bdci_kernel *k = &o->gp.kernel;
    n->count = 0;
    n->rows[0] = -1;
    for (int row = 0; (!bdci_has_basis(o) || o->gp.outlier >= 0) && row < o->gp.data.observed; row++) {
        if (!bdci_same_shape(probe, bdci_probe_of(&o->problem->readings, o->order[row]))) continue;
        const bdc_real apart = bdci_separation(k, bdci_cube_of(k, o->gp.work->batch, i), bdci_row_cube(o, row), 1);
        bdci_insert(n->apart, n->rows, n->count, apart, row);
        n->count += n->count < BDCI_LANES;
    }
}

/* How far the point sides with neighbour l: 1 for the nearest, and falling to 0. */
static bdc_real bdci_affinity(const bdci_nearest_rows *n, int l) {
    const bdc_real reach = BDCI_SIDE_DOUBT * n->apart[0] + BDCI_TINY;
    return bdci_max(reach - n->apart[l], 0) / (reach - n->apart[0]);
}

/* The process allows even exact readings a little noise. This is what takes its mean back to them, in targets. */
static bdc_real bdci_nearby_residual(const bdci_output *o, const bdci_nearest_rows *n) {
    bdc_real sum = 0, total = BDCI_TINY;
    for (int l = 0; !bdci_is_noisy(o) && l < n->count; l++) {
        sum += bdci_affinity(n, l) * o->gp.weights[n->rows[l]] * o->gp.noise;
        total += bdci_affinity(n, l);
    }
    return sum / total;
}

/* From a target back to y, with what the model omits of one row, or for -1 of none. */
static bdc_real bdci_restore(const bdci_output *o, bdc_real target, int row) {
    const bdc_real value = o->warp.sign * o->likelihood->unwarp(&o->warp, target, 1) + bdci_omitted(o, row);
    return bdci_physical(o, bdci_clamp(value, -BDCI_HUGE / 4, BDCI_HUGE / 4) / o->warp.sign);
}

/* A search crowds its readings where the function is least like the rest, so its variance there is set right by how
 * well each neighbour is predicted from all other rows (Rasmussen and Williams, equation 5.12). It is scaled by the
 * worst standardised error. Between readings it also gains their mean squared error beyond the noise.
 * Under a sharp warp it gains room for a steep wall that no reading has met. This gives all that it gains. */
static bdc_real bdci_extra_variance(const bdci_output *o, const bdci_nearest_rows *n, bdc_real variance) {
    const bdc_config *config = &o->problem->config;
    const bdci_gp *gp = &o->gp;
    bdc_real *panel = gp->work->panel, precisions[BDCI_LANES], worst = 1, squares = 0, total = BDCI_TINY;
    if (o->warp.deepest == 0 || n->count < 2 || config->lengths || config->signal_deviation > 0) return 0;
    const bdc_real furthest = n->apart[n->count - 1] + BDCI_TINY;
    bdci_zero(panel, bdci_row(bdci_padded(gp->data.observed)));
    for (int l = 0; l < n->count; l++) panel[bdci_row(n->rows[l]) + (size_t)l] = 1;
    bdci_whiten(gp, gp->data.observed, panel);
    bdci_lane_dots(panel, panel, gp->data.observed, precisions);
    for (int l = 0; l < n->count; l++) {
        const bdc_real error = precisions[l] > 0 ? gp->weights[n->rows[l]] / precisions[l] : 0;
        const bdc_real share =
            n->count < BDCI_LANES
                ? 1
                : bdci_min(BDCI_FADE * (furthest - n->apart[l]) / (furthest - n->apart[0] + BDCI_TINY), 1);
        worst = bdci_max(worst, share * error * error * precisions[l] / gp->variance);
        squares += share * bdci_max(error * error - gp->variance * bdci_gp_noise(gp, gp->data.noise[n->rows[l]]), 0);
        total += share;
    }
    const int sharp = o->warp.parameter > 0 && o->warp.parameter < 1;
    const bdc_real wall = sharp ? BDCI_WALL_VARIANCE * bdci_min(n->apart[0] / BDCI_WALL_REACH, 1) : 0;
    return variance * (worst - 1) + squares / total * bdci_sqrt(n->apart[0] / furthest) + wall * gp->variance;
}

/* The process's own variance at the batch's first site. */
BDCI_OWN_FRAME static bdc_real bdci_own_variance(const bdci_gp *gp) {
    bdci_posterior posterior;
    bdci_gp_predict(gp, gp->data.observed, gp->work->batch, 0, 1, &posterior);
    return posterior.variance[0] + gp->variance * gp->work->nugget[0];
}

/* In y's units, of the batch's first site: how far it is from the median to the further of the quantiles at 16% and
 * 84%. Between an ordinary reading and a penalty or a pit, the truth may be with either; and at one that is doubted,
 * with it or with the model. */
static bdc_real bdci_deviation(const bdci_output *o, const bdci_nearest_rows *n, bdc_real middle) {
    const bdc_real variance = bdci_own_variance(&o->gp), omitted = bdci_omitted(o, n->rows[0]);
    const bdc_real outwards = (o->warp.mirrored && middle > 0) || o->warp.parameter < 0 ? 1 : -1;
    const bdc_real further = middle + outwards * bdci_sqrt(variance + bdci_extra_variance(o, n, variance));
    bdc_real quarter = bdci_abs(bdci_unwarp(&o->warp, further, 0) / 4 - bdci_unwarp(&o->warp, middle, 0) / 4);
    if (bdci_verdict_on(o, n->rows[0]) == BDCI_DOUBTED) quarter = bdci_max(quarter, bdci_abs(omitted));
    for (int l = 1; l < n->count && bdci_affinity(n, l) > 0; l++)
        quarter =
            bdci_max(quarter, bdci_min(2 * bdci_affinity(n, l), 1) * bdci_abs(bdci_omitted(o, n->rows[l]) - omitted));
    return 4 * bdci_min(quarter, BDCI_HUGE / 4);
}

/* A point shares the penalty, or the pit, of its nearest reading. */
static void bdci_predict_number(const bdci_output *o, const bdc_real *x, const bdc_probe *probe, bdc_real *mean,
                                bdc_real *deviation) {
    const bdci_sites site = o->gp.work->batch;
    bdci_nearest_rows n;
    bdci_place_for(o, site, 0, x, probe);
    bdci_find_nearest(o, 0, probe, &n);
    const bdc_real middle = o->gp.kernel.covariance->mean(&o->gp, site) + bdci_nearby_residual(o, &n);
    const bdc_real run = bdci_run(&o->problem->space, probe);
    *mean = bdci_is_slope(probe) ? (bdci_unwarp(&o->warp, middle, 0) + bdci_omitted(o, n.rows[0]) / o->warp.sign) / run
                                 : bdci_restore(o, middle, n.rows[0]);
    bdci_poll(&o->gp.work->watch);
    if (deviation) *deviation = bdci_deviation(o, &n, middle) / run;
}

static void bdci_summarise_numbers(const bdci_output *o, bdc_summary *summary) {
    const bdci_problem *p = o->problem;
    const bdci_gp *gp = &o->gp;
    const bdc_real signal = 4 * bdci_in_data_units(gp, bdci_sqrt(gp->variance));
    summary->mean = bdci_unwarp(&o->warp, gp->mean, 1);
    summary->signal_deviation =
        bdci_min(signal * bdci_sqrt(1 + gp->kernel.additive * (bdc_real)p->space.dim), BDCI_HUGE);
    summary->noise_deviation =
        o->result.noise > 0 ? o->result.noise : bdci_min(signal * bdci_sqrt(gp->noise), BDCI_HUGE);
    summary->warped = o->warp.parameter != 0;
    summary->log_likelihood =
        gp->log_likelihood - (bdc_real)gp->data.observed * (bdci_log(o->warp.spread) + bdci_log(32 * BDCI_PI) / 2);
    for (int row = 0; row < gp->data.observed; row++)
        summary->log_likelihood += bdci_log(bdci_run(&p->space, bdci_probe_of(&p->readings, o->order[row])));
}

/* The deviations are on the probit's scale, on which a reading's noise is 1. */
static void bdci_summarise_passes(const bdci_output *o, bdc_summary *summary) {
    summary->mean = bdci_normal_chance(4 * o->warp.sign * o->gp.mean / bdci_sqrt(1 + o->gp.noise));
    summary->signal_deviation = 1 / bdci_abs(o->warp.blur);
    summary->noise_deviation = 1;
    summary->log_likelihood = o->gp.log_likelihood;
    summary->warped = 1;
}

static void bdci_predict_particles(const bdci_output *o, const bdc_real *x, const bdc_probe *probe, bdc_real *mean,
                                   bdc_real *deviation) {
    const bdci_gaussian average = bdci_average_particles(o, x, 0);
    (void)probe; /* it is a point */
    *mean = average.mean;
    if (deviation) *deviation = average.deviation;
}

/* The rest of each likelihood's row. It stands apart so that a program which only asks and tells does not link it. */
typedef struct {
    /* What a probe would read at x. `deviation` may be NULL. */
    void (*predict)(const bdci_output *o, const bdc_real *x, const bdc_probe *probe, bdc_real *mean,
                    bdc_real *deviation);
    void (*summarise)(const bdci_output *o, bdc_summary *summary);
} bdci_reporter;
static const bdci_reporter bdci_reporters[] = {
    {bdci_predict_number, bdci_summarise_numbers},
    {BDCI_OPTIONAL(bdci_predict_chance), BDCI_OPTIONAL(bdci_summarise_passes)},
    {BDCI_OPTIONAL(bdci_predict_particles), NULL}};

static const bdci_reporter *bdci_reporter_of(const bdci_output *o) { return bdci_reporters + o->likelihood->number; }

/* ==== [optima] ================================================================================
 * The acquisition functions of the reports that look for a point. */

#define BDCI_BOUND_DEVIATIONS BDCI_R(2.5) /* The model is surer than it should be, and two are too often passed. */
#define BDCI_FEWER_DEVIATIONS BDCI_R(1.5) /* Fewer serve where the spacing of the best readings adds to the bound. */
#define BDCI_LIKELY BDCI_R(1.5)           /* A recommendation stays this many deviations inside each limit, */
#define BDCI_LIKELY_GOOD BDCI_R(-0.05)    /* and if it can, where the log chance of not failing is above this. */

/* A search by points that can read closer to its best: not on a list or a small grid. */
static int bdci_is_dense(const bdci_step *s) {
    return bdci_is_point_search(s->output) && bdci_searches_box(&s->proposer);
}

/* The upper confidence bound of the first objective, anywhere in the box that may keep the limits. */
static void bdci_aim_bound(bdci_step *s) {
    bdci_open_windows(&s->problem->space, NULL);
    bdci_aim_search(s);
}

static bdc_real bdci_value_bound(bdci_step *s, bdci_proposal *q) {
    const bdci_prediction p = q->prediction[s->standings.first_objective];
    const bdc_real deviations = bdci_is_dense(s) && !s->front ? BDCI_FEWER_DEVIATIONS : BDCI_BOUND_DEVIATIONS;
    if (bdci_deviations_inside(&s->standings, q->prediction, NULL) < -BDCI_LIKELY) q->score.tier = BDCI_UNSAFE;
    if (s->output[s->standings.first_objective].result.role != BDC_ROLE_TARGET)
        return p.mean + deviations * bdci_sqrt(p.variance);
    return bdci_min(deviations * bdci_sqrt(p.variance) - bdci_abs(p.mean), 0);
}

/* A recommendation has no second try, so it is refined further. */
static void bdci_aim_mean(bdci_step *s) {
    bdci_aim_closely(s, 1);
    if (s->proposer.incumbent >= 0) bdci_offer_first(&s->proposer, bdci_x_of(s->problem, s->proposer.incumbent), 0, 1);
}

/* The first objective's mean, where the limits are likely to be kept. With no objective, it is how far inside them. */
static bdc_real bdci_value_mean(bdci_step *s, bdci_proposal *q) {
    const bdci_standings *t = &s->standings;
    const bdc_real inside = bdci_deviations_inside(t, q->prediction, NULL),
                   mean = q->prediction[t->first_objective].mean;
    const bdc_real unsafe = bdci_grade_safety(s, q, inside, BDCI_LIKELY);
    for (const bdci_output *o = t->outputs; o < t->outputs + bdci_results(t); o++)
        if (o->warp.moved) q->score.tier = BDCI_FORBIDDEN; /* only a reading can show that such a limit is kept */
    if (q->score.tier != BDCI_ORDINARY) return unsafe;
    if (t->objectives == 0) return inside;
    return t->outputs[t->first_objective].result.role == BDC_ROLE_TARGET ? -bdci_abs(mean) : mean;
}

/* How far a point is above a contour's level. The mesh of passes and fails is too coarse to measure depth by. */
static bdc_real bdci_value_height(bdci_step *s, bdci_proposal *q) {
    const bdc_real height = q->prediction->mean - bdci_level_target(s->output);
    if (height <= 0) q->score.tier = BDCI_UNSAFE;
    return height;
}

static int bdci_rank_readings(bdci_step *s, bdci_job *job) {
    return s->front ? bdci_rank_by_front(s, job) : bdci_rank_by_mean(s, job);
}

static int bdci_prepare_depth(bdci_step *s, bdci_job *job) {
    BDCI_RESUME;
    BDCI_AWAIT(bdci_whiten_mesh(&s->mesh, s->output, job + 1));
    BDCI_AWAIT(bdci_rank_by_mean(s, job + 1));
    BDCI_END;
}

/* For a point above a contour's level: its squared distance, in lengths, from the nearest of the mesh below it. */
static bdc_real bdci_value_depth(bdci_step *s, bdci_proposal *q) {
    const bdci_kernel *k = &s->output->gp.kernel;
    const bdc_real height = bdci_value_height(s, q);
    bdc_real nearest = height > 0 ? BDCI_FAR + height : height;
    for (int i = 0; i < s->mesh.count; i++)
        if (s->mesh.panel[i] <= 0)
            nearest = bdci_min(nearest, bdci_separation(k, q->cube, bdci_cube_of(k, s->sites, i), 1));
    return nearest;
}

/* A report leaves out what is likely to fail. */
static void bdci_weigh_report(const bdci_step *s, bdci_proposal *q, bdc_real log_success) {
    (void)s;
    if (log_success < bdci_log(BDCI_HALF)) q->score.tier = BDCI_FORBIDDEN;
}

/* A search's recommendation also stays back from an edge of failures, if it can. */
static void bdci_weigh_mean(const bdci_step *s, bdci_proposal *q, bdc_real log_success) {
    if (log_success < BDCI_LIKELY_GOOD && q->score.tier == BDCI_ORDINARY) q->score.tier = BDCI_NO_GAIN;
    bdci_weigh_report(s, q, log_success);
}

/* clang-format off */
static const bdci_acquisition
    bdci_bound  = {bdci_rank_readings, bdci_aim_bound, bdci_value_bound,  bdci_weigh_report, BDCI_FOR_REPORT, 0, 1, 1},
    bdci_mean   = {bdci_rank_readings, bdci_aim_mean,  bdci_value_mean,   bdci_weigh_mean,   BDCI_FOR_REPORT, 0, 1, 1},
    bdci_height = {bdci_rank_readings, bdci_aim_mean,  bdci_value_height, bdci_weigh_report, BDCI_FOR_REPORT, 0, 1, 1},
    bdci_depth  = {bdci_prepare_depth, bdci_aim_mean,  bdci_value_depth,  bdci_weigh_report, BDCI_FOR_REPORT, 1, 1, 1};
/* clang-format on */

/* ---- The middle of a region that passes ---- */

#define BDCI_RAY_ROUNDS 12            /* Each round takes a point about 1 / dim of the way to the middle. */
#define BDCI_RAY_STEPS 12             /* These steps place an edge to a percent. */
#define BDCI_FIRST_REACH BDCI_R(0.05) /* The first is shorter, in the cube, than most gaps between two regions. */

/* Follows eight rays from a point above the level, by doubling and then by bisection, and moves the point to the
 * mean of where they cross it. Returns 0 if one never does. `rays` is a panel of dim rows. */
BDCI_OWN_FRAME static int bdci_move_to_middle(const bdci_output *o, bdc_real *cube, const bdc_real *rays) {
    const bdci_kernel *k = &o->gp.kernel;
    const bdci_sites batch = o->gp.work->batch;
    const bdc_real level = bdci_level_target(o);
    bdc_real reach[BDCI_LANES], stride[BDCI_LANES], means[BDCI_LANES];
    int crossed = 0; /* a bit for each lane */
    for (int l = 0; l < BDCI_LANES; l++) reach[l] = stride[l] = BDCI_FIRST_REACH;
    for (int step = 0; step < BDCI_RAY_STEPS; step++) {
        for (int at = 0; at < k->dim * BDCI_LANES; at++) {
            const int j = at / BDCI_LANES, l = at % BDCI_LANES;
            bdci_cube_of(k, batch, l)[j] =
                rays[at] == 0 ? cube[j] : bdci_clamp(cube[j] + reach[l] * rays[at], -BDCI_HALF, BDCI_HALF);
        }
        bdci_poll(&o->gp.work->watch);
        bdci_gp_means(&o->gp, o->gp.data.observed, batch, 0, BDCI_LANES, means);
        for (int l = 0; l < BDCI_LANES; l++) {
            crossed |= (means[l] <= level) << l;
            stride[l] *= crossed >> l & 1 ? BDCI_HALF : 2;
            reach[l] += means[l] > level ? stride[l] : -stride[l];
        }
    }
    for (int at = 0; at < k->dim * BDCI_LANES; at++)
        cube[at / BDCI_LANES] += reach[at % BDCI_LANES] * rays[at] / (bdc_real)BDCI_LANES;
    return crossed == (1 << BDCI_LANES) - 1;
}

/* Passes and fails pin down a region's edge far better than the latent function's peak. So where the region is closed,
 * this moves the best rival from the peak to the middle of the edge, if it may be suggested there. */
BDCI_OWN_FRAME static int bdci_centre_rival(bdci_step *s, bdci_job *job) {
    const bdci_space *space = &s->problem->space;
    const bdci_output *o = s->output;
    bdci_proposer *p = &s->proposer;
    bdc_real *cube = p->cube + bdci_at(bdci_favourite(s), space->dim), *rays = p->queue, *x = p->queue,
             means[BDCI_LANES];
    BDCI_RESUME;
    if (bdci_best_score(s)->tier <= BDCI_UNSAFE || s->problem->config.candidates) return 1;
    for (job->i = 0; job->i < BDCI_RAY_ROUNDS; job->i++) {
        for (int at = 0; at < space->dim * BDCI_LANES; at++) { /* in opposite pairs, along the axes that are free */
            const int j = at / BDCI_LANES;
            const int held = !bdci_ordered(space->axes + j) || space->window[j].low == space->window[j].high;
            rays[at] = held ? 0 : at % 2 ? -rays[at - 1] : bdci_nearly_normal(&p->random);
        }
        if (!bdci_move_to_middle(o, cube, rays)) return 1;
        BDCI_PAUSE;
    }
    for (int j = 0; j < space->dim; j++)
        x[j] = bdci_snap(space->axes + j, space->window[j], bdci_from_cube(space->axes + j, cube[j]));
    bdci_offer(p);
    bdci_place_for(o, o->gp.work->batch, 0, x, &bdci_point_probe);
    bdci_gp_means(&o->gp, o->gp.data.observed, o->gp.work->batch, 0, 1, means);
    if (p->queued > 0 && *means > bdci_level_target(o) && bdci_log_good_side(s->failures, o, x) >= bdci_log(BDCI_HALF))
        bdci_copy(bdci_rival_x(p, bdci_favourite(s)), x, space->dim);
    p->queued = 0;
    BDCI_END;
}

/* ==== [reports] ===============================================================================
 * What the study has learned. A short report brings the models up to date, and reads them. A long one is a task. */

static int bdci_update_task(bdc_study *study, bdci_job *job) { return bdci_update_outputs(study->step, job); }

/* Returns whether the models were up to date before the user cancelled. */
static int bdci_update(bdc_study *study) {
    int ready = bdci_finish(study);
    for (int k = 0; k < bdci_results(&study->step->standings); k++)
        ready &= study->output[k].ready && !study->output[k].literal;
    return ready || bdci_run_task(study, bdci_update_task);
}

/* Whether a report can be made. It needs a value of this result, or for -1 of any. */
static bdc_status bdci_may_report(const bdc_study *study, int result) {
    if (!bdci_idle(study)) return BDC_INVALID;
    const int known =
        result < 0 ? bdci_has_result(study) : bdci_count_measured(&study->problem, result, bdc_count(study));
    return known ? BDC_OK : BDC_EMPTY;
}

/* Begins a short report. Anything but BDC_OK also ends it. */
static bdc_status bdci_begin_report(bdc_study *study, int result) {
    const bdc_status status = bdci_may_report(study, result);
    if (status != BDC_OK) return status;
    bdci_enter(study);
    return bdci_update(study) && !bdci_is_ruled_out(study) ? BDC_OK : bdci_leave(study, BDC_EMPTY);
}

/* Some reports are of the Gaussian process alone. */
static int bdci_has_process(const bdc_study *study) { return study && !bdci_has_formula(&study->problem.config); }

/* ---- The best readings ---- */

/* Ranks the readings for a report: only what was measured, and is in bounds, counts. */
static int bdci_standings_task(bdc_study *study, bdci_job *job) {
    const bdci_problem *p = &study->problem;
    const bdci_standings *s = &study->step->standings;
    int any_whole = 0;
    if (!bdci_judge_readings(s, job)) return 0;
    for (int i = 0; i < p->readings.count; i++)
        any_whole |=
            p->readings.state[i] == BDC_READING_DONE && bdci_all_finite(bdci_y_of(p, i), (size_t)bdci_results(s));
    for (int i = 0; i < p->readings.count; i++) {
        if (p->readings.state[i] != BDC_READING_DONE || !bdci_in_bounds(&p->space, bdci_x_of(p, i)))
            s->ranks[i] = -BDCI_HUGE;
        for (int k = 0; k < bdci_results(s); k++)
            if (!bdci_measured(p, i, k) && (any_whole || s->outputs[k].gp.data.observed == 0)) s->ranks[i] = -BDCI_HUGE;
    }
    return 1;
}

/* One result of reading i, as its model judges it. */
BDCI_OWN_FRAME static bdc_real bdci_judged_y(const bdci_output *o, int i) {
    bdc_real means[BDCI_LANES];
    bdci_reading_means(o, i, &bdci_point_probe, means);
    o->likelihood->expect(o, means);
    return bdci_judge(o, i, *means);
}

bdc_status bdc_best(bdc_study *study, bdc_real *x, bdc_real *y) {
    const bdc_status status = bdci_has_process(study) ? bdci_begin_report(study, -1) : BDC_INVALID;
    if (status != BDC_OK) return status;
    const int best = bdci_run_task(study, bdci_standings_task) ? bdci_best_reading(&study->step->standings) : -1;
    const bdc_real value = best >= 0 ? bdci_judged_y(study->output, best) : 0;
    if (best < 0 || bdci_cancelled(study)) return bdci_leave(study, BDC_EMPTY);
    if (y) *y = value;
    return bdci_leave(study, bdc_get(study, best, x, NULL));
}

bdc_status bdc_front(bdc_study *study, int *numbers, int *count) {
    const bdc_status status =
        study && bdci_is_search(&study->problem.config) ? bdci_begin_report(study, -1) : BDC_INVALID;
    if (status != BDC_OK) return status;
    const bdci_standings *s = &study->step->standings;
    int found = 0;
    bdci_run_task(study, bdci_standings_task);
    for (int i = 0; i < bdc_count(study) && !bdci_cancelled(study); i++) {
        bdci_poll(&study->work->watch);
        if (!bdci_on_front(s, i) || (!study->step->front && found)) continue;
        int at = found++;
        for (; numbers && at > 0 && bdci_first_utility(s, numbers[at - 1]) < bdci_first_utility(s, i); at--)
            numbers[at] = numbers[at - 1];
        if (numbers) numbers[at] = i;
    }
    if (count && !bdci_cancelled(study)) *count = found;
    return bdci_leave(study, BDC_OK);
}

/* ---- Predictions ---- */

/* Ends a report of what a probe would read of the first `results` results. Either output may be NULL. */
BDCI_OWN_FRAME static bdc_status bdci_predict(bdc_study *study, const bdc_real *x, const bdc_probe *probe, int results,
                                              bdc_real *means, bdc_real *deviations) {
    if (bdci_is_wide(probe) && !bdci_has_basis(study->output)) return bdci_leave(study, BDC_INVALID);
    for (int k = 0; k < results; k++) {
        const bdci_output *o = study->output + k;
        bdc_real mean = bdci_nan(), deviation = mean;
        if (o->gp.data.observed > 0) bdci_reporter_of(o)->predict(o, x, probe, &mean, deviations ? &deviation : NULL);
        if (bdci_cancelled(study)) break;
        if (means) means[k] = mean;
        if (deviations) deviations[k] = deviation;
    }
    return bdci_leave(study, BDC_OK);
}

bdc_status bdc_predict_probe(bdc_study *study, const bdc_real *x, const bdc_probe *probe, bdc_real *mean,
                             bdc_real *deviation) {
    if (!probe) probe = &bdci_point_probe;
    const bdc_status status = study && bdci_reading_valid(study, x, probe) ? bdci_begin_report(study, 0) : BDC_INVALID;
    return status == BDC_OK ? bdci_predict(study, x, probe, 1, mean, deviation) : status;
}

bdc_status bdc_predict(bdc_study *study, const bdc_real *x, bdc_real *mean, bdc_real *deviation) {
    return bdc_predict_probe(study, x, NULL, mean, deviation);
}

bdc_status bdc_predict_results(bdc_study *study, const bdc_real *x, bdc_real *means, bdc_real *deviations) {
    const bdc_status status =
        study && bdci_reading_valid(study, x, &bdci_point_probe) ? bdci_begin_report(study, -1) : BDC_INVALID;
    if (status != BDC_OK) return status;
    return bdci_predict(study, x, &bdci_point_probe, bdci_results(&study->step->standings), means, deviations);
}

bdc_status bdc_fitted(bdc_study *study, bdc_real *lengths, bdc_summary *summary) {
    const bdc_status status = bdci_has_process(study) ? bdci_begin_report(study, 0) : BDC_INVALID;
    if (status != BDC_OK) return status;
    const bdci_space *space = &study->problem.space;
    for (int j = 0; lengths && j < space->dim; j++)
        lengths[j] = 2 * bdci_min(bdci_half_range(space->axes + j) * bdci_exp(study->output->theta[j]), BDCI_HUGE / 2);
    if (summary) bdci_reporter_of(study->output)->summarise(study->output, summary);
    return bdci_leave(study, BDC_OK);
}

static int bdci_failures_task(bdc_study *study, bdci_job *job) {
    return bdci_classify_failures(study->step->failures, study->output, job);
}

/* The log chance that a reading at x keeps one limit. An exact reading there settles it. */
BDCI_OWN_FRAME static bdc_real bdci_log_keeping(const bdci_output *o, const bdc_real *x) {
    bdci_posterior posterior;
    for (int row = 0; !bdci_is_noisy(o) && row < o->gp.data.observed; row++)
        if (bdci_taken_at(o->problem, o->order[row], x, NULL))
            return bdci_utility(o, bdci_finite_y(o->problem, o->order[row], o->number)) >= 0 ? 0 : -BDCI_EXP_LIMIT;
    bdci_place_for(o, o->gp.work->batch, 0, x, &bdci_point_probe);
    bdci_gp_predict(&o->gp, o->gp.data.observed, o->gp.work->batch, 0, 1, &posterior);
    const bdci_prediction p = bdci_prediction_of(o, &posterior, 0, &bdci_point_probe);
    return bdci_log_normal_chance(p.mean / bdci_sqrt(p.variance + p.noise));
}

/* The classifier of failures stays in the scratch, for the next call. */
bdc_status bdc_chance(bdc_study *study, const bdc_real *x, bdc_real *chance) {
    const bdc_status status =
        study && bdci_reading_valid(study, x, &bdci_point_probe) ? bdci_begin_report(study, -1) : BDC_INVALID;
    if (status != BDC_OK) return status;
    if (study->owner != bdci_failures_task && !bdci_run_task(study, bdci_failures_task))
        return bdci_leave(study, BDC_CANCELLED);
    const bdci_failures *f = study->step->failures;
    const int done = bdci_count_in(&study->problem.readings, BDC_READING_DONE, bdc_count(study));
    bdc_real log_chance = bdci_log_good_side(f, study->output, x) - bdci_log(1 + f->flukes / (bdc_real)done);
    for (int k = 0; k < bdci_results(&study->step->standings); k++)
        if (bdci_is_limit(&study->output[k].result)) log_chance += bdci_log_keeping(study->output + k, x);
    if (chance && !bdci_cancelled(study)) *chance = bdci_min(bdci_exp(log_chance), 1);
    return bdci_leave(study, BDC_OK);
}

/* ---- The setting to use now ---- */

/* Whether reading i could be suggested, but for having been tried. */
static int bdci_can_return_to(const bdci_problem *p, int i) {
    int listed = !p->config.candidates;
    for (int row = 0; !listed && row < p->config.candidate_count; row++)
        listed = bdci_taken_at(p, i, p->config.candidates + bdci_at(row, p->space.dim), NULL);
    return listed && bdci_reachable(&p->space, bdci_x_of(p, i)) && bdci_allowed(&p->space, bdci_x_of(p, i));
}

/* Where the models are sure of no point, as when a result sits on its limit, a reading that kept the limits serves. */
static int bdci_recommend_task(bdc_study *study, bdci_job *job) {
    const bdci_output *o = study->output;
    const int dim = study->problem.space.dim;
    bdci_step *s = study->step;
    BDCI_RESUME;
    BDCI_AWAIT(bdci_update_outputs(s, job + 1));
    bdci_use(s, s->global,
             bdci_is_search(&s->problem->config) ? &bdci_mean
             : o->pass_fail                      ? &bdci_height
                                                 : &bdci_depth);
    BDCI_AWAIT(bdci_make_shortlist(s, job + 1));
    if (s->acquisition == &bdci_height) BDCI_AWAIT(bdci_centre_rival(s, job + 1));
    if (bdci_best_score(s)->tier > BDCI_UNSAFE) {
        bdci_copy(study->recommended, bdci_rival_x(&s->proposer, bdci_favourite(s)), dim);
        bdci_reporter_of(o)->predict(o, study->recommended, &bdci_point_probe, study->recommended + dim, NULL);
        return bdci_conclude(study, BDCI_RECOMMEND, BDC_OK);
    }
    if (s->front) BDCI_AWAIT(bdci_standings_task(study, job + 1));
    job->i = s->front ? bdci_best_reading(&s->standings) : -1;
    if (job->i < 0 || !bdci_can_return_to(s->problem, job->i)) return bdci_conclude(study, BDCI_RECOMMEND, BDC_EMPTY);
    bdci_copy(study->recommended, bdci_x_of(s->problem, job->i), dim);
    study->recommended[dim] = bdci_judged_y(o, job->i);
    bdci_conclude(study, BDCI_RECOMMEND, BDC_OK);
    BDCI_END;
}

bdc_status bdc_recommend(bdc_study *study, bdc_real *x, bdc_real *y) {
    bdc_status status = study && (bdci_is_search(&study->problem.config) || study->problem.config.goal == BDC_CONTOUR)
                            ? bdci_may_report(study, 0)
                            : BDC_INVALID;
    if (status == BDC_OK) status = bdci_may_report(study, study->step->standings.first_objective);
    if (status == BDC_OK) status = bdci_long_call(study, BDCI_RECOMMEND, bdci_recommend_task, study->recommended);
    if (status == BDC_OK && x) bdci_copy(x, study->recommended, study->problem.space.dim);
    if (status == BDC_OK && y) *y = study->recommended[study->problem.space.dim];
    return status;
}

/* ---- What is left to gain ---- */

#define BDCI_SPACING_FACTOR BDCI_R(1.5) /* With this, headroom covers what is left about nine times in ten. */
#define BDCI_MOST_HEADROOM BDCI_R(1.9)  /* It is at most this times the range of the readings. */

/* Widens a gain, in values, by what the best readings themselves say. Where the best few still differ, more is left:
 * their spacing gives a confidence bound for an optimum (Zhigljavsky and Zilinskas, 2008, chapter 2), though not on
 * a list, where the next best may be the next there is. And readings say nothing of what is far outside their range. */
BDCI_OWN_FRAME static bdc_real bdci_temper_gain(const bdci_output *o, bdc_real gain, int dense) {
    bdc_real *gaps = o->gp.work->panel, lowest = BDCI_HUGE, highest = -BDCI_HUGE;
    int count = 0;
    for (int row = 0; row < o->gp.data.observed; row++) {
        const bdc_real value = bdci_row_value(o, row);
        lowest = bdci_min(lowest, value);
        highest = bdci_max(highest, value);
        if (bdci_verdict_on(o, row) != BDCI_REFUTED) gaps[count++] = bdci_gap(&o->warp, value, 1);
    }
    bdci_sort(gaps, count);
    const bdc_real spacing = gaps[bdci_fewer(o->problem->space.moving + 1, count - 1)] - gaps[0];
    if (dense) gain += bdci_min(BDCI_SPACING_FACTOR * spacing * o->warp.spread, BDCI_HUGE / 4);
    return highest > lowest ? bdci_min(gain, BDCI_MOST_HEADROOM * (highest - lowest)) : gain;
}

/* How much better than a y of `best` it may get, once the highest bounds are shortlisted. */
static bdc_real bdci_gain_over(const bdci_step *s, const bdci_output *o, bdc_real best) {
    const bdci_score *bound = bdci_best_score(s);
    bdc_real left = 0;
    if (bound->tier > BDCI_UNSAFE)
        left = bdci_max(bdci_utility(o, o->likelihood->unwarp(&o->warp, bound->value, 1)) - bdci_utility(o, best), 0);
    if (!s->front && !o->pass_fail) left = bdci_temper_gain(o, left, bdci_is_dense(s));
    const bdc_real ideal = o->result.role == BDC_ROLE_TARGET ? o->result.value : BDCI_HUGE / 4 / o->warp.sign;
    return 4 * bdci_clamp(bdci_min(left, bdci_utility(o, bdci_physical(o, ideal)) - bdci_utility(o, best)), 0,
                          BDCI_HUGE / 4);
}

static int bdci_headroom_task(bdc_study *study, bdci_job *job) {
    bdci_step *s = study->step;
    const bdci_output *o = s->global + s->standings.first_objective;
    BDCI_RESUME;
    BDCI_AWAIT(bdci_update_outputs(s, job + 1));
    BDCI_AWAIT(bdci_standings_task(study, job + 1));
    job->i = bdci_best_reading(&s->standings);
    if (job->i < 0) return bdci_conclude(study, BDCI_HEADROOM, BDC_EMPTY);
    bdci_use(s, s->global, &bdci_bound);
    BDCI_AWAIT(bdci_make_shortlist(s, job + 1));
    study->headroom = bdci_gain_over(s, o, bdci_judged_y(o, job->i));
    bdci_conclude(study, BDCI_HEADROOM, BDC_OK);
    BDCI_END;
}

bdc_status bdc_headroom(bdc_study *study, bdc_real *gain) {
    const int has_objective = study && bdci_is_search(&study->problem.config) && study->step->standings.objectives > 0;
    bdc_status status = has_objective ? bdci_may_report(study, -1) : BDC_INVALID;
    if (status == BDC_OK) status = bdci_long_call(study, BDCI_HEADROOM, bdci_headroom_task, NULL);
    if (status == BDC_OK && gain) *gain = study->headroom;
    return status;
}

/* ---- Which axes matter ---- */

#define BDCI_IMPORTANCE_DRAWS 128 /* This many draws of eight values on each axis give its share to a few percent. */

/* Whether the model's variation is unlike that of y, for any reason but one reading that may be wild. */
static int bdci_is_distorted(const bdci_output *o) {
    int omitted = 0;
    for (int row = 0; row < o->gp.data.observed; row++) omitted += bdci_omitted(o, row) != 0;
    return omitted > o->gp.robust || (omitted == 0 && o->warp.parameter != 0 && o->gp.outlier < 0);
}

/* Jansen's estimator of Sobol's total effect: how much the posterior mean changes when one axis alone is redrawn. */
BDCI_OWN_FRAME static void bdci_add_effect(const bdci_output *o, int redrawn, bdci_random *random, bdc_real *effect) {
    const bdci_problem *p = o->problem;
    const int dim = p->space.dim;
    const bdc_real unit = o->warp.spread > 0 ? 4 * o->warp.spread : 1;
    bdci_workspace *work = o->gp.work;
    bdc_real means[BDCI_LANES];
    for (int draw = 0; draw < dim + BDCI_LANES; draw++) {
        const int j = draw < dim ? draw : redrawn;
        work->point[j] = bdci_along(p->space.axes + j, bdci_whole_axis(p->config.axes + j), bdci_uniform(random));
        if (draw >= dim) bdci_place_for(o, work->batch, draw - dim, work->point, &bdci_point_probe);
    }
    bdci_gp_means(&o->gp, o->gp.data.observed, work->batch, 0, BDCI_LANES, means);
    for (int l = 0; l < BDCI_LANES; l++) means[l] = o->likelihood->unwarp(&o->warp, means[l], 0) / unit;
    for (int l = 0; l < BDCI_LANES; l++) *effect += bdci_square(means[l] - means[(l + 1) % BDCI_LANES]);
}

/* The effects are of y itself, so a model that warps or clips is fitted again without. */
static int bdci_importance_task(bdc_study *study, bdci_job *job) {
    const int dim = study->problem.space.dim;
    bdci_random *random = &study->step->proposer.random;
    BDCI_RESUME;
    BDCI_AWAIT(bdci_update_outputs(study->step, job + 1));
    if (bdci_is_distorted(study->output)) BDCI_AWAIT(bdci_update_output(study->output, 1, job + 1));
    *random = bdci_stream(study->problem.config.seed, 0);
    bdci_zero(study->effects, (size_t)dim);
    for (job->i = 0; job->i < BDCI_IMPORTANCE_DRAWS; job->i++) {
        for (job[1].i = 0; job[1].i < dim; job[1].i++)
            BDCI_PIECE(bdci_add_effect(study->output, job[1].i, random, study->effects + job[1].i));
    }
    bdci_conclude(study, BDCI_IMPORTANCE, BDC_OK);
    BDCI_END;
}

bdc_status bdc_importance(bdc_study *study, bdc_real *shares) {
    bdc_status status = bdci_has_process(study) ? bdci_may_report(study, 0) : BDC_INVALID;
    bdc_real total = 0;
    if (status == BDC_OK) status = bdci_long_call(study, BDCI_IMPORTANCE, bdci_importance_task, NULL);
    if (status != BDC_OK) return status;
    for (int j = 0; j < study->problem.space.dim; j++) total += study->effects[j];
    for (int j = 0; shares && j < study->problem.space.dim; j++) shares[j] = total > 0 ? study->effects[j] / total : 0;
    return BDC_OK;
}

#ifndef BDC_ONLY_SEARCH
/* ==== [draws] =================================================================================
 * Reports that are made of sampled functions. */

#define BDCI_ANSWER_SAMPLES 192 /* These give an answer's deviation to 5%. */
#define BDCI_OPTIMUM_MESH 256   /* An optimum is sought at this many points, besides the readings and highest bounds. */
#define BDCI_LARGEST_ERROR 3    /* Further from a fitted logarithm than this, the fit's Gaussian is no guide. */
#define BDCI_WARP_DOUBT 12      /* A few readings can favour a warp by up to this log likelihood, by chance. */
#define BDCI_ANSWER_SHRINK BDCI_R(0.85) /* Without this factor, 98% of truths would be within two deviations. */

/* The y at x of a function whose target there was drawn from the process. Each of the nearest readings lends it a
 * random number, and those give it the rest of what bdc_predict allows for. */
BDCI_OWN_FRAME static bdc_real bdci_finish_draw(const bdci_output *o, const bdc_real *x, bdc_real target,
                                                uint64_t seed) {
    bdci_nearest_rows n;
    bdc_real sum = 0, squares = BDCI_TINY, strongest = 0;
    int side = -1;
    if (o->pass_fail) return bdci_restore(o, target, -1);
    bdci_poll(&o->gp.work->watch);
    bdci_place_for(o, o->gp.work->batch, 0, x, &bdci_point_probe);
    bdci_find_nearest(o, 0, &bdci_point_probe, &n);
    for (int l = 0; l < n.count && bdci_affinity(&n, l) > 0; l++) {
        bdci_random random = bdci_stream(seed, 2 + (uint64_t)n.rows[l]);
        const bdc_real affinity = bdci_affinity(&n, l), strength = affinity * bdci_uniform(&random);
        sum += affinity * bdci_normal(&random);
        squares += affinity * affinity;
        if (strength > strongest)
            side = bdci_verdict_on(o, n.rows[l]) == BDCI_DOUBTED && bdci_below(&random, 3) == 0 ? -1 : n.rows[l];
        strongest = bdci_max(strongest, strength);
    }
    if (o->warp.deepest > 0) target += sum * bdci_sqrt(bdci_extra_variance(o, &n, bdci_own_variance(&o->gp)) / squares);
    return bdci_restore(o, target + bdci_nearby_residual(o, &n), side);
}

/* The first of the functions that were drawn last, at up to eight points. */
BDCI_OWN_FRAME static void bdci_read_draw(const bdci_step *step, const bdc_real *points, int count, bdc_real *values) {
    const bdci_output *o = step->global;
    const int dim = o->gp.kernel.dim;
    for (int i = 0; i < count; i++)
        bdci_place_for(o, o->gp.work->batch, i, points + bdci_at(i, dim), &bdci_point_probe);
    bdci_read_paths(step->paths, o->gp.work->batch, count, step->values);
    for (int i = 0; i < count; i++)
        values[i] = bdci_finish_draw(o, points + bdci_at(i, dim), step->values[bdci_row(i)], step->paths->seed);
}

static bdc_status bdci_draw_particle(bdc_study *study, uint64_t seed, const bdc_real *points, int count,
                                     bdc_real *values) {
    bdci_random random = bdci_stream(seed, 0);
    const int particle = bdci_pick_particle(study->output->particles, bdci_uniform(&random));
    for (int i = 0; values && i < count && !bdci_cancelled(study); i++) {
        values[i] = bdci_evaluate(study->output, particle, points + bdci_at(i, study->problem.space.dim));
        bdci_poll(&study->work->watch);
    }
    return BDC_OK;
}

bdc_status bdc_draw(bdc_study *study, uint64_t seed, const bdc_real *points, int count, bdc_real *values) {
    if (!bdci_idle(study) || count < 0 || !points || !bdci_all_finite(points, bdci_at(count, study->problem.space.dim)))
        return BDC_INVALID;
    const bdci_gp *gp = &study->output->gp;
    bdci_enter(study);
    if (!bdci_update(study) || bdci_is_ruled_out(study)) return bdci_leave(study, BDC_EMPTY);
    if (!bdci_has_process(study)) return bdci_leave(study, bdci_draw_particle(study, seed, points, count, values));
    bdci_claim(study, NULL);
    bdci_draw_paths(study->step->paths, gp, gp->data.observed, seed, gp->variance, 0);
    for (int first = 0; values && first < count && !bdci_cancelled(study); first += BDCI_LANES)
        bdci_read_draw(study->step, points + bdci_at(first, gp->kernel.dim), bdci_fewer(count - first, BDCI_LANES),
                       values + first);
    return bdci_leave(study, BDC_OK);
}

/* Point i of those where a search's optimum may be: the highest bounds, the readings, and a mesh. */
static const bdc_real *bdci_optimum_candidate(const bdci_step *s, int i) {
    const bdc_config *config = &s->problem->config;
    const bdci_output *o = s->global;
    const int bounds = s->proposer.list.count, known = bounds + o->gp.data.observed;
    if (i < known) return i < bounds ? bdci_rival_x(&s->proposer, i) : bdci_row_x(o, i - bounds);
    if (!config->candidates)
        return bdci_mesh_point(&s->problem->space, i - known, BDCI_OPTIMUM_MESH, o->gp.work->point);
    bdci_random random = bdci_stream(0, 0);
    random.state += (uint64_t)i * UINT64_C(0x9E3779B97F4A7C15);
    const int sampled = config->candidate_count >= BDCI_OPTIMUM_MESH;
    return config->candidates +
           bdci_at(sampled ? (int)bdci_below(&random, config->candidate_count) : i - known, config->dim);
}

/* Each of the eight functions' highest value among those, eight points at a time. */
BDCI_OWN_FRAME static int bdci_find_optima(const bdci_step *s, bdc_real *optima, bdci_job *job) {
    const bdci_problem *p = s->problem;
    const bdci_sites batch = s->global->gp.work->batch;
    const int mesh =
        p->config.candidates ? bdci_fewer(p->config.candidate_count, BDCI_OPTIMUM_MESH) : BDCI_OPTIMUM_MESH;
    const int count = s->proposer.list.count + s->global->gp.data.observed + mesh;
    BDCI_RESUME;
    for (int l = 0; l < BDCI_LANES; l++) optima[l] = -BDCI_HUGE;
    for (job->i = 0; job->i < count;) {
        BDCI_PAUSE;
        int some = 0;
        while (some < BDCI_LANES && job->i < count) {
            const bdc_real *x = bdci_optimum_candidate(s, job->i++);
            if (bdci_in_bounds(&p->space, x) && bdci_admits(&p->space, x, BDCI_TOLD_TOLERANCE))
                bdci_place_for(s->global, batch, some++, x, &bdci_point_probe);
        }
        bdci_read_paths(s->paths, batch, some, s->values);
        for (int k = 0; k < some * BDCI_LANES; k++)
            optima[k % BDCI_LANES] = bdci_max(optima[k % BDCI_LANES], s->values[k]);
    }
    BDCI_END;
}

/* The mean of one lane of a panel over the points of the mesh that keep the bounds and the constraints; on a line, by
 * the trapezium rule. On more than two axes, or with some points left out, a mesh is little better than a random
 * sample. Then the mean is given that error, as the differences between successive points show it (Wolter, 1984). */
static bdc_real bdci_mesh_mean(bdci_step *s, const bdc_real *lane) {
    const bdci_problem *p = s->problem;
    const bdci_mesh *mesh = &s->mesh;
    const bdc_real *listed = p->config.candidates;
    const int line = p->space.dim == 1 && !listed && p->space.axes->step == 0 && mesh->count > 1;
    const int sampled = (p->space.moving > 2 || p->space.constraint_count > 0) && (!listed || mesh->rows);
    bdc_real sum = 0, total = 0, squares = 0;
    for (int i = 0; i < mesh->count; i++) {
        if (listed || p->space.constraint_count > 0) {
            const bdc_real *x = listed ? bdci_listed_mesh_point(mesh, p, i)
                                       : bdci_mesh_point(&p->space, i, mesh->count, s->global->gp.work->point);
            if (!bdci_in_bounds(&p->space, x) || bdci_violation(&p->space, x, 0) > 0) continue;
        }
        const bdc_real weight = line && (i == 0 || i == mesh->count - 1) ? BDCI_HALF : 1;
        sum += weight * lane[bdci_row(i)];
        total += weight;
        if (sampled && i > 0) squares += bdci_square(lane[bdci_row(i)] - lane[bdci_row(i - 1)]) / 2;
    }
    return total > 0 ? (sum + (sampled ? bdci_sqrt(squares) * bdci_normal(&s->proposer.random) : 0)) / total
                     : bdci_nan();
}

/* Welford's running mean and sum of squares, kept as: count, mean, a scale, and squares over scale^2. */
static void bdci_tally_answer(bdc_real *tally, bdc_real answer) {
    if (!bdci_finite(answer)) return;
    const bdc_real half = answer / 2 - tally[1] / 2, count = ++tally[0];
    tally[1] += half / count + half / count;
    if (count == 1 || half == 0) return;
    if (bdci_abs(half) > tally[2]) {
        tally[3] *= bdci_square(tally[2] / half);
        tally[2] = bdci_abs(half);
    }
    tally[3] += bdci_square(half / tally[2]) * (count - 1) / count;
}

static int bdci_answer_numbers(const bdc_study *study) {
    return study->problem.config.goal == BDC_CUSTOM ? study->step->comparison.answers.dim : 1;
}

/* Tallies the answer of the function in one lane. An optimum has what the model omits of the best reading, and a whole
 * mesh is reported by its mean. */
BDCI_OWN_FRAME static void bdci_tally_lane(bdc_study *study, int lane) {
    const bdc_goal goal = study->problem.config.goal;
    const bdci_output *o = study->output;
    bdci_step *s = study->step;
    const int chances = goal == BDC_ESTIMATE && o->pass_fail; /* a chance is not linear in the target */
    const int top =
        goal < BDC_ESTIMATE && o->top_row >= 0 && bdci_in_bounds(&s->problem->space, bdci_row_x(o, o->top_row))
            ? o->top_row
            : -1;
    bdc_real *answer = study->answers + lane;
    if (goal > BDC_ESTIMATE) s->goal->answer(s, lane, answer);
    for (int i = 0; goal == BDC_ESTIMATE && i < s->mesh.count; i++) {
        const bdc_real target = s->values[bdci_row(i) + (size_t)lane];
        answer[bdci_row(i)] = chances ? o->likelihood->unwarp(&o->warp, target, 1) : target;
    }
    if (goal == BDC_ESTIMATE || goal == BDC_CONTOUR) *answer = bdci_mesh_mean(s, answer);
    if (goal <= BDC_ESTIMATE && !chances && bdci_finite(*answer)) *answer = bdci_restore(o, *answer, top);
    for (int j = 0; j < bdci_answer_numbers(study); j++)
        bdci_tally_answer(study->tallies + bdci_at(j, 4), answer[bdci_row(j)]);
}

/* Gives the process hyperparameters drawn from the Gaussian that the fit left. The best-fitting ones alone would make
 * the answer too sure. */
static void bdci_redraw_theta(bdc_study *study, bdci_random *random) {
    bdci_output *o = study->output;
    bdci_gp *gp = &o->gp;
    const int count = bdci_parameter_count(gp), signal = gp->kernel.dim + BDCI_SIGNAL;
    bdc_real *theta = study->theta, *errors = study->step->paths->squares;
    for (size_t at = 0; at < bdci_row(bdci_padded(count)); at++)
        errors[at] = at % BDCI_LANES ? 0 : bdci_nearly_normal(random);
    bdci_solve_upper(o->curvature, 0, bdci_blocks(count), errors);
    for (int p = 0; p < count; p++) {
        const bdc_real error = errors[bdci_row(p)];
        theta[p] = o->theta[p] + (bdci_finite(error) ? bdci_clamp(error, -BDCI_LARGEST_ERROR, BDCI_LARGEST_ERROR) : 0);
    }
    bdci_gp_set(gp, theta, gp->known_signal ? o->signal * bdci_exp((theta[signal] - o->theta[signal]) / 2) : o->signal);
}

/* Conditions it under those, and returns a prior variance drawn from its own posterior. */
static bdc_real bdci_redraw_variance(bdci_output *o, bdci_random *random) {
    const int freedom = bdci_more(o->gp.data.observed - 1, 4);
    bdc_real squares = 0;
    bdci_condition_on_warp(o, BDCI_WARP_DOUBT * bdci_uniform(random));
    for (int k = 0; k < freedom; k++) squares += bdci_square(bdci_normal(random));
    return o->gp.variance * (o->gp.known_signal ? 1 : BDCI_ANSWER_SHRINK * (bdc_real)(freedom - 2) / squares);
}

/* Draws eight functions. Passes and fails keep their hyperparameters, since new ones would need new sweeps. */
BDCI_OWN_FRAME static int bdci_redraw_paths(bdc_study *study, bdci_job *job) {
    bdci_output *o = study->output;
    bdci_random *random = &study->step->proposer.random;
    BDCI_RESUME;
    if (!o->pass_fail) {
        bdci_keep_rows(o, o->placed, 0);
        bdci_redraw_theta(study, random);
        while (o->gp.factored < o->gp.data.observed) BDCI_PIECE(bdci_gp_grow(&o->gp));
    }
    const bdc_real variance = o->pass_fail ? o->gp.variance : bdci_redraw_variance(o, random);
    const bdc_real lift = o->gp.mean_deviation * bdci_normal(random);
    bdci_draw_paths(study->step->paths, &o->gp, o->gp.data.observed, bdci_next(random), variance, lift);
    BDCI_END;
}

/* Reads the eight functions on the mesh. The points nearest an outlier that is not refuted share what was set aside. */
BDCI_OWN_FRAME static void bdci_read_mesh(const bdci_step *s) {
    const bdci_output *o = s->global;
    const int row = bdci_omitted(o, o->gp.outlier) != 0 ? o->gp.outlier : -1;
    bdci_read_paths(s->paths, s->mesh.sites, s->mesh.count, s->values);
    for (int i = 0; row >= 0 && bdci_row_weight(o, row) > 0 && i < s->mesh.count; i++) {
        const bdc_real *cube = bdci_cube_of(&o->gp.kernel, s->mesh.sites, i);
        if (bdci_separation(&o->gp.kernel, cube, bdci_row_cube(o, row), 1) > bdci_nearest_row(o, cube)) continue;
        for (size_t l = 0; l < BDCI_LANES; l += bdci_verdict_on(o, row) == BDCI_DOUBTED ? 2 : 1)
            s->values[bdci_row(i) + l] += o->gp.outlier_error;
    }
}

static int bdci_answer_task(bdc_study *study, bdci_job *job) {
    bdci_step *s = study->step;
    BDCI_RESUME;
    BDCI_AWAIT(bdci_update_outputs(s, job + 1));
    if (bdci_is_search(&s->problem->config)) {
        bdci_use(s, s->global, &bdci_bound);
        BDCI_AWAIT(bdci_make_shortlist(s, job + 1));
        if (s->proposer.list.count == 0 || s->proposer.incumbent < 0)
            return bdci_conclude(study, BDCI_ANSWER, BDC_EMPTY);
    }
    BDCI_AWAIT(bdci_place_mesh(&s->mesh, s->global, job + 1));
    s->proposer.random = bdci_stream(s->problem->config.seed, ~(uint64_t)0);
    bdci_zero(study->tallies, bdci_at(bdci_answer_numbers(study), 4));
    for (job->i = 0; job->i < bdci_more(s->comparison.count, BDCI_ANSWER_SAMPLES); job->i += BDCI_LANES) {
        BDCI_AWAIT(bdci_redraw_paths(study, job + 1));
        BDCI_PAUSE;
        if (bdci_is_search(&s->problem->config))
            BDCI_AWAIT(bdci_find_optima(s, study->answers, job + 1));
        else
            bdci_read_mesh(s);
        for (int l = 0; l < BDCI_LANES; l++) bdci_tally_lane(study, l);
        BDCI_PAUSE;
    }
    bdci_conclude(study, BDCI_ANSWER, BDC_OK);
    BDCI_END;
}

#define BDCI_MEAN_POINTS 256 /* A particle's mean over the box is taken at this many points. */

/* That mean, over the points that keep the bounds and the constraints. The points are a mesh with a random shift, so
 * that its error is in the deviation. */
BDCI_OWN_FRAME static bdc_real bdci_particle_mean(bdci_step *s, int particle) {
    const bdc_config *config = &s->problem->config;
    const bdci_space *space = &s->problem->space;
    const int count = config->candidates ? bdci_fewer(config->candidate_count, BDCI_MEAN_POINTS) : BDCI_MEAN_POINTS;
    const uint64_t seed = bdci_next(&s->proposer.random);
    bdc_real *x = s->global->gp.work->point, mean = 0, known = 0;
    for (int i = 0; i < count; i++) {
        bdci_random random = bdci_stream(seed, 0);
        for (int j = 0; j < space->dim; j++) {
            const bdc_real shifted =
                bdci_uniform(&random) + (j == 0 ? (bdc_real)i / (bdc_real)count : bdci_mesh_share(j, i, count));
            x[j] = bdci_along(space->axes + j, space->bounds[j], shifted - bdci_floor(shifted));
        }
        const int row =
            count < config->candidate_count ? (int)bdci_below(&s->proposer.random, config->candidate_count) : i;
        if (config->candidates) bdci_copy(x, config->candidates + bdci_at(row, space->dim), space->dim);
        const bdc_real y = bdci_in_bounds(space, x) && bdci_violation(space, x, 0) == 0
                               ? bdci_evaluate(s->global, particle, x)
                               : bdci_nan();
        if (bdci_finite(y)) mean += (y - mean) / ++known;
        bdci_poll(&s->global->gp.work->watch);
    }
    return known > 0 ? mean : bdci_nan();
}

static int bdci_particles_task(bdc_study *study, bdci_job *job) {
    bdci_step *s = study->step;
    BDCI_RESUME;
    BDCI_AWAIT(bdci_update_outputs(s, job + 1));
    if (bdci_is_ruled_out(study)) return bdci_conclude(study, BDCI_ANSWER, BDC_EMPTY);
    s->proposer.random = bdci_stream(s->problem->config.seed, ~(uint64_t)0);
    bdci_zero(study->tallies, bdci_at(bdci_answer_numbers(study), 4));
    for (s->drawn = job->i = 0; job->i < BDCI_ANSWER_SAMPLES; job->i++) {
        *s->picks =
            (int16_t)bdci_pick_particle(s->global->particles, ((bdc_real)job->i + BDCI_HALF) / BDCI_ANSWER_SAMPLES);
        if (s->problem->config.goal == BDC_CUSTOM)
            s->goal->answer(s, 0, study->answers);
        else
            *study->answers = bdci_particle_mean(s, *s->picks);
        for (int j = 0; j < bdci_answer_numbers(study); j++)
            bdci_tally_answer(study->tallies + bdci_at(j, 4), study->answers[bdci_row(j)]);
        BDCI_PAUSE;
    }
    bdci_conclude(study, BDCI_ANSWER, BDC_OK);
    BDCI_END;
}

bdc_status bdc_answer(bdc_study *study, bdc_real *mean, bdc_real *deviation) {
    bdc_status status = bdci_may_report(study, 0);
    if (status != BDC_OK) return status;
    const bdci_standings *standings = &study->step->standings;
    const bdc_config *config = &study->problem.config;
    if (study->output->warp.two_sided || standings->objectives < bdci_results(standings)) return BDC_INVALID;
    for (int k = 0; (config->goal == BDC_ESTIMATE || config->goal == BDC_CONTOUR) && !config->candidates &&
                    k < config->constraint_count;
         k++)
        if (config->constraints[k].lower == config->constraints[k].upper) return BDC_INVALID; /* the mesh misses it */
    status = bdci_long_call(study, BDCI_ANSWER, bdci_has_process(study) ? bdci_answer_task : bdci_particles_task, NULL);
    for (int j = 0; status == BDC_OK && j < bdci_answer_numbers(study); j++) {
        const bdc_real *tally = study->tallies + bdci_at(j, 4);
        if (mean) mean[j] = tally[0] > 0 ? tally[1] : bdci_nan();
        if (deviation) deviation[j] = tally[0] > 1 ? 2 * bdci_sqrt(tally[3] / (tally[0] - 1)) * tally[2] : bdci_nan();
    }
    return status;
}

/* The root mean square of the readings' residuals over their stated noises, or NaN if none is stated. */
BDCI_OWN_FRAME static bdc_real bdci_misfit(const bdci_output *o) {
    bdc_real squares = 0, count = 0;
    for (int row = 0; row < o->gp.data.observed && !bdci_is_pass_fail(&o->problem->config); row++) {
        const bdc_real noise = bdci_stated_noise(o, o->problem->readings.noise[o->order[row]]);
        if (noise == 0 || o->gp.work->watch.cancelled) continue;
        const bdc_real residual = o->particles->y[row] - bdci_average_particles(o, bdci_row_x(o, row), 0).mean;
        squares += bdci_square(bdci_min(bdci_abs(residual) / noise, BDCI_R(1e15)));
        count++;
    }
    return count > 0 ? bdci_sqrt(squares / count) : bdci_nan();
}

bdc_status bdc_parameters(bdc_study *study, bdc_real *means, bdc_real *deviations, bdc_real *misfit) {
    if (!bdci_idle(study) || bdci_has_process(study)) return BDC_INVALID;
    bdci_enter(study);
    if (!bdci_update(study) || bdci_is_ruled_out(study)) return bdci_leave(study, BDC_EMPTY);
    const bdc_real residual = misfit ? bdci_misfit(study->output) : 0;
    if (bdci_cancelled(study)) return bdci_leave(study, BDC_CANCELLED);
    for (int k = 0; k < study->problem.config.parameter_count; k++) {
        const bdci_gaussian average = bdci_average_particles(study->output, NULL, k);
        if (means) means[k] = average.mean;
        if (deviations) deviations[k] = average.deviation;
    }
    if (misfit) *misfit = residual;
    return bdci_leave(study, BDC_OK);
}
#endif /* BDC_ONLY_SEARCH */

/* ==== [saving] ================================================================================
 * The format is in the manual. Only integers touch a number of the other width, so a float build
 * reads a double's save without double arithmetic. */

enum { BDCI_FORMAT = 3, BDCI_HEAD_BYTES = 48, BDCI_AXIS_BYTES = 13, BDCI_CRC_BYTES = 4 };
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
        for (int k = 0; k < 8; k++) crc = crc >> 1 ^ ((0 - (crc & 1)) & UINT32_C(0xEDB88320));
    }
    return ~crc;
}

/* A double's bits to a float's: the nearest, ties to even, and finite if the double is. */
static uint32_t bdci_to_single(uint64_t bits) {
    uint32_t sign = (uint32_t)(bits >> 63) << 31;
    int power = (int)(bits >> 52 & 0x7FF) - (1023 - 127), lost = 29 + bdci_more(1 - power, 0);
    if (power == 0x7FF - (1023 - 127)) return sign | (bits << 12 ? UINT32_C(0x7FC00000) : UINT32_C(0x7F800000));
    if (lost > 54) return sign;
    uint64_t mantissa = (bits << 12 >> 12) | UINT64_C(1) << 52;
    mantissa = (mantissa + (UINT64_C(1) << (lost - 1)) - 1 + (mantissa >> lost & 1)) >> lost;
    mantissa += (uint64_t)bdci_more(power - 1, 0) << 23;
    return sign | (mantissa < UINT32_C(0x7F800000) ? (uint32_t)mantissa : UINT32_C(0x7F7FFFFF));
}

static uint32_t bdci_single(bdc_real x) {
    uint32_t bits = sizeof x == 4 ? (uint32_t)bdci_to_bits(x) : bdci_to_single(bdci_to_bits(x));
    return bits << 1 == 0 ? 0 : bits; /* -0 is 0 */
}

static bdc_real bdci_take_real(const unsigned char **at, int width) {
    union {
        uint32_t bits;
        float real;
    } single;
    uint64_t bits = bdci_take(at, width);
    if (width == (int)sizeof(bdc_real)) return bdci_from_bits((bdci_bits)bits);
    single.bits = width == 4 ? (uint32_t)bits : bdci_to_single(bits);
    return (bdc_real)single.real;
}

static void bdci_put_axis(unsigned char **at, const bdc_axis *axis) {
    bdci_put(at, bdci_single(axis->lower), 4);
    bdci_put(at, bdci_single(axis->upper), 4);
    bdci_put(at, bdci_single(axis->step), 4);
    bdci_put(at, (uint64_t)axis->scale, 1);
}

/* The reals of a reading: x, the results, the noise, and with probes three more. */
static int bdci_reading_reals(int dim, int results, int probes) { return dim + results + (probes ? 4 : 1); }

/* The oldest format that can hold a study. */
static int bdci_format_of(const bdc_config *config) {
    int format = 1 + bdci_has_front(config);
    for (int k = 0; bdci_has_front(config) && k < config->result_count; k++)
        if (bdci_passes_or_fails(config, k)) format = 3;
    return format;
}

/* From format 2 on, the number of results and their roles follow the axes. */
static int bdci_role_bytes(const bdc_config *config) { return bdci_has_front(config) ? 1 + config->result_count : 0; }

size_t bdc_save_size(const bdc_study *study) {
    if (!study) return 0;
    const bdci_problem *p = &study->problem;
    const int reals = bdci_reading_reals(p->space.dim, bdci_results_in(&p->config), bdci_lists_probes(&p->config));
    return BDCI_HEAD_BYTES + bdci_at(p->space.dim, BDCI_AXIS_BYTES) + (size_t)bdci_role_bytes(&p->config) +
           (size_t)p->readings.count * (2 + (size_t)reals * sizeof(bdc_real)) + BDCI_CRC_BYTES;
}

static void bdci_put_reals(unsigned char **at, const bdc_real *values, int count) {
    for (int i = 0; i < count; i++) bdci_put(at, bdci_to_bits(values[i]), sizeof(bdc_real));
}

bdc_status bdc_save(const bdc_study *study, void *out, size_t bytes) {
    if (!study || !out) return BDC_INVALID;
    const size_t length = bdc_save_size(study);
    if (bytes < length) return BDC_NO_MEMORY;
    const bdci_problem *p = &study->problem;
    const bdci_readings *r = &p->readings;
    unsigned char *at = (unsigned char *)out;
    bdci_put(&at, BDCI_MAGIC, 4);
    bdci_put(&at, (uint64_t)bdci_format_of(&p->config), 2);
    bdci_put(&at, BDCI_HEAD_BYTES, 2);
    bdci_put(&at, length, 4);
    bdci_put(&at, r->changes, 8);
    bdci_put(&at, p->config.seed, 8);
    bdci_put(&at, r->forgotten, 8);
    bdci_put(&at, (uint64_t)r->count, 4);
    bdci_put(&at, (uint64_t)p->space.dim, 2);
    bdci_put(&at, sizeof(bdc_real), 1);
    bdci_put(&at, (uint64_t)p->config.goal, 1);
    bdci_put(&at, (uint64_t)bdci_lists_probes(&p->config), 4);
    for (int j = 0; j < p->space.dim; j++) bdci_put_axis(&at, p->config.axes + j);
    for (int k = 0; k < bdci_role_bytes(&p->config); k++)
        bdci_put(&at, k == 0 ? (uint64_t)p->config.result_count : (uint64_t)p->config.results[k - 1].role, 1);
    for (int i = 0; i < r->count; i++) {
        const bdc_probe *probe = bdci_probe_of(r, i);
        const bdc_real rest[] = {r->noise[i], probe->size, probe->angle, probe->cost};
        bdci_put(&at, r->state[i], 1);
        bdci_put(&at, (uint64_t)probe->shape, 1);
        bdci_put_reals(&at, bdci_x_of(p, i), p->space.dim);
        bdci_put_reals(&at, bdci_y_of(p, i), bdci_results_in(&p->config));
        bdci_put_reals(&at, rest, bdci_lists_probes(&p->config) ? 4 : 1);
    }
    bdci_put(&at, bdci_crc((unsigned char *)out, length - BDCI_CRC_BYTES), BDCI_CRC_BYTES);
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
    const bdc_config *config = &study->problem.config;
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
    for (int k = 0; k < config->probe_count; k++) {
        const bdc_probe *listed = config->probes + k;
        if (bdci_single(listed->size) == bdci_single(probe->size) &&
            bdci_single(listed->angle) == bdci_single(probe->angle)) {
            probe->size = listed->size;
            probe->angle = listed->angle;
        }
    }
}

/* A save whose head has been read. */
typedef struct {
    const unsigned char *axes, *roles, *readings; /* there are no roles in format 1 */
    uint64_t changes, seed, forgotten;
    uint32_t count;
    int goal, width, probes;
} bdci_save;

/* Checks that a save is whole, and has the study's numbers of axes and results. */
static bdc_status bdci_open_save(const bdc_study *study, const void *in, size_t bytes, bdci_save *save) {
    bdc_status status = bdci_idle(study) ? bdc_save_counter(in, bytes, &save->changes) : BDC_INVALID;
    if (status != BDC_OK) return status;
    const unsigned char *start = (const unsigned char *)in, *at = start + BDCI_AT_SEED;
    const uint32_t format = (uint32_t)bdci_peek(start + BDCI_AT_FORMAT, 2),
                   head = (uint32_t)bdci_peek(start + BDCI_AT_HEAD, 2);
    const uint32_t end = (uint32_t)bdci_peek(start + BDCI_AT_LENGTH, 4) - BDCI_CRC_BYTES;
    if (format == 0 || format > BDCI_FORMAT) return format ? BDC_MISMATCH : BDC_CORRUPT;
    save->seed = bdci_take(&at, 8);
    save->forgotten = bdci_take(&at, 8);
    save->count = (uint32_t)bdci_take(&at, 4);
    const uint32_t dim = (uint32_t)bdci_take(&at, 2), roles = head + dim * BDCI_AXIS_BYTES;
    save->width = (int)bdci_take(&at, 1);
    save->goal = (int)bdci_take(&at, 1);
    save->probes = (int)(bdci_take(&at, 4) & 1);
    if ((save->width != 4 && save->width != 8) || head < BDCI_HEAD_BYTES || roles > end) return BDC_CORRUPT;
    const int results = format > 1 ? start[roles] : 1;
    const uint32_t first = roles + (format > 1 ? 1 + (uint32_t)results : 0);
    const uint32_t reading = 2 + (dim + (uint32_t)bdci_reading_reals(0, results, save->probes)) * (uint32_t)save->width;
    if (first > end || save->count > (end - first) / reading) return BDC_CORRUPT;
    save->axes = start + head;
    save->roles = format > 1 ? start + roles + 1 : NULL;
    save->readings = start + first;
    return dim == (uint32_t)study->problem.space.dim && results == bdci_results_in(&study->problem.config)
               ? BDC_OK
               : BDC_MISMATCH;
}

/* Checks the saved readings, or if `keep`, appends them. */
static bdc_status bdci_read_readings(bdc_study *study, const bdci_save *save, int keep) {
    const int dim = study->problem.space.dim, results = bdci_results_in(&study->problem.config);
    const unsigned char *at = save->readings;
    bdc_real *x = study->work->point, y[BDC_MAX_RESULTS];
    for (uint32_t i = 0; i < save->count; i++) {
        const int saved_state = *at++, shape = *at++;
        bdc_real rest[4] = {0, 0, 0, 0};
        int measured = 0;
        for (int j = 0; j < dim; j++) x[j] = bdci_take_real(&at, save->width);
        for (int k = 0; k < results; k++) measured |= bdci_is_bound(y[k] = bdci_take_real(&at, save->width));
        for (int k = 0; k < (save->probes ? 4 : 1); k++) rest[k] = bdci_take_real(&at, save->width);
        if (saved_state > BDC_READING_PENDING || shape > BDC_PROBE_LINE) return BDC_CORRUPT;
        if (saved_state == BDC_READING_DONE && !measured) return BDC_CORRUPT;
        const int state =
            saved_state == BDC_READING_DONE ? bdci_state_of(&study->problem.config, y, results) : saved_state;
        bdc_probe probe = {(bdc_shape)shape, rest[1], rest[2], rest[3], rest[0]};
        if (!bdci_all_finite(x, (size_t)dim) || !bdci_probe_valid(&probe, dim)) return BDC_CORRUPT;
        if (!bdci_reading_valid(study, x, &probe) || state < 0) return BDC_MISMATCH;
        if (!keep) continue;
        if (save->width != (int)sizeof(bdc_real)) {
            bdci_restore_point(study, x);
            bdci_restore_probe(&study->problem.config, &probe);
        }
        bdci_append(&study->problem, x, &probe, y, results, state);
    }
    return BDC_OK;
}

static int bdci_same_problem(const bdc_config *config, const bdci_save *save) {
    if (save->goal != (int)config->goal || !save->roles != !bdci_has_front(config)) return 0;
    for (int k = 0; bdci_has_front(config) && k < config->result_count; k++)
        if (save->roles[k] != config->results[k].role) return 0;
    for (int j = 0; j < config->dim; j++) {
        unsigned char ours[BDCI_AXIS_BYTES], *end = ours;
        bdci_put_axis(&end, config->axes + j);
        for (size_t k = 0; k < sizeof ours; k++)
            if (ours[k] != save->axes[bdci_at(j, BDCI_AXIS_BYTES) + k]) return 0;
    }
    return 1;
}

bdc_status bdc_load(bdc_study *study, const void *in, size_t bytes) {
    bdci_save save;
    bdc_status status = bdci_open_save(study, in, bytes, &save);
    if (status != BDC_OK) return status;
    if (!bdci_same_problem(&study->problem.config, &save)) return BDC_MISMATCH;
    status = save.count > (uint32_t)study->problem.config.capacity ? BDC_FULL : bdci_read_readings(study, &save, 0);
    if (status != BDC_OK) return status;
    bdci_readings *r = &study->problem.readings;
    r->count = r->checked = 0;
    bdci_read_readings(study, &save, 1);
    bdci_end_change(study, 1);
    r->changes = save.changes;
    r->forgotten = save.forgotten;
    study->problem.config.seed = save.seed;
    return BDC_OK;
}

bdc_status bdc_import(bdc_study *study, const void *in, size_t bytes) {
    bdci_save save;
    bdc_status status = bdci_open_save(study, in, bytes, &save);
    if (status != BDC_OK) return status;
    bdci_readings *r = &study->problem.readings;
    status = save.count > (uint32_t)(study->problem.config.capacity - r->count) ? BDC_FULL
                                                                                : bdci_read_readings(study, &save, 0);
    if (status != BDC_OK) return status;
    bdci_read_readings(study, &save, 1);
    if (r->changes < save.changes) r->changes = save.changes; /* so that its next save is the newer of the two */
    bdci_end_change(study, 1);
    return BDC_OK;
}

#ifndef BDC_STATIC
/* ==== [old symbols] ===========================================================================
 * What programs that were built against 0.1.0, or that load it by name, look for. Their config ends
 * with `frequencies`. */

#define BDCI_OLD_CONFIG (offsetof(bdc_config, frequencies) + sizeof(int))

/* Such a program may have that release's BDC_BYTES compiled in, which a default search must still fit. */
static size_t bdci_old_limit(const bdc_config *c) {
    if (!c || !bdci_is_search(c) || c->probe_count || c->rivals || c->samples || bdci_follows_paper(c)) return 0;
    const size_t dim = (size_t)c->dim, rows = BDCI_EIGHTS(c->capacity);
    return 768 + 16 * sizeof(void *) + 4 * rows + sizeof(bdc_real) * BDCI_MODEL_REALS(dim, rows, BDCI_EIGHTS(dim + 5));
}

#ifdef __cplusplus
extern "C" {
#endif
#undef bdc_check
#undef bdc_size
#undef bdc_init
#define BDCI_OLD(name) BDCI_PRECISION(name##_float, name)
const char *BDCI_OLD(bdc_check)(const bdc_config *config) { return bdc_check_sized(config, BDCI_OLD_CONFIG); }
size_t BDCI_OLD(bdc_size)(const bdc_config *config) {
    return bdci_open_sized(NULL, config, BDCI_OLD_CONFIG, bdci_old_limit(config), NULL, 0);
}
bdc_status BDCI_OLD(bdc_init)(bdc_study **study, const bdc_config *config, void *memory, size_t bytes) {
    const size_t needed = bdci_open_sized(study, config, BDCI_OLD_CONFIG, bdci_old_limit(config), memory, bytes);
    return bdci_init_status(study, memory, bytes, needed);
}
#define bdc_check bdci_check
#define bdc_size bdci_size
#define bdc_init bdci_init

#if defined(BDCI_FLOAT_SYMBOLS) && defined(__ELF__) && defined(__GNUC__)
#define BDCI_ALIAS(name) extern __typeof__(name) name##_alias __asm__(#name) __attribute__((alias(#name "_float")));
/* clang-format off */
BDCI_ALIAS(bdc_ask_probe) BDCI_ALIAS(bdc_tell_probe) BDCI_ALIAS(bdc_tell_failed) BDCI_ALIAS(bdc_tell_pending)
BDCI_ALIAS(bdc_withdraw) BDCI_ALIAS(bdc_get) BDCI_ALIAS(bdc_best) BDCI_ALIAS(bdc_predict) BDCI_ALIAS(bdc_predict_probe)
BDCI_ALIAS(bdc_headroom) BDCI_ALIAS(bdc_importance) BDCI_ALIAS(bdc_fitted) BDCI_ALIAS(bdc_get_rival)
BDCI_ALIAS(bdc_dcor_size)
#ifndef BDC_ONLY_SEARCH
BDCI_ALIAS(bdc_answer) BDCI_ALIAS(bdc_draw) BDCI_ALIAS(bdc_quadrature_count)
#endif
/* clang-format on */
#endif
#ifdef __cplusplus
}
#endif
#endif /* BDC_STATIC */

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
