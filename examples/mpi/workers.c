/* How many workers can one study keep busy, and how many are worth having?
 * Rank 0's work (tell, save to memory, ask) is really done and timed. The workers are a simulated queue, whose
 * evaluations take from half to one and a half times a mean. The network and the disk are left out. */
#include "examples/bench/problems.h"
#include "examples/common/must.h"
#include "examples/common/rng.h"
#include "examples/common/stats.h"
#include <time.h>

enum { DIM = 6, MOST_WORKERS = 256, TRIALS = 768, SEEDS = 9 };
#define GOOD_ENOUGH (-3.1) /* Hartmann's two deepest wells reach -3.32 and -3.20 */

typedef struct {
    double elapsed, serving; /* seconds in all, and those of rank 0's work */
    double evaluating;       /* summed over the workers, from when the last one began */
    double all_began;
    int served;
} tally;

typedef struct {
    double x[DIM], began, ends;
} worker;

/* Gives the seconds that rank 0 took to settle a worker's point, if it has one, and choose its next. */
static double serve(bdc_study *study, worker *w) {
    static char saved[BDC_SAVE_BYTES(DIM, TRIALS)];
    const clock_t start = clock();
    if (w->ends > 0) must(bdc_tell(study, w->x, hartmann(w->x, DIM))), must(bdc_save(study, saved, sizeof saved));
    must(bdc_ask(study, w->x));
    must(bdc_tell_pending(study, w->x, NULL));
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

/* Runs until the trials are handed out, or a result is below `enough`. */
static tally simulate(int count, double seconds, double enough, uint64_t seed) {
    bdc_axis axes[DIM];
    for (int j = 0; j < DIM; j++) axes[j] = (bdc_axis){.upper = 1};
    const bdc_config config = {.axes = axes, .dim = DIM, .capacity = TRIALS, .seed = seed};
    bdc_study *study;
    void *memory = must_init(&study, &config);
    worker *workers = must_allocate((size_t)count, sizeof *workers);
    rng random = {seed};
    tally t = {0};
    for (; t.served < TRIALS; t.served++) {
        worker *next = workers;
        for (worker *w = workers; w < workers + count; w++)
            if (w->ends < next->ends) next = w;
        t.elapsed = fmax(t.elapsed, next->ends);
        if (next->ends > 0 && hartmann(next->x, DIM) < enough) break;
        const double service = serve(study, next);
        t.evaluating += fmax(0, next->ends - fmax(next->began, t.all_began));
        t.elapsed += service, t.serving += service;
        if (t.served < count) t.all_began = t.elapsed;
        next->began = t.elapsed, next->ends = t.elapsed + seconds * rng_between(&random, 0.5, 1.5);
    }
    for (const worker *w = workers; w < workers + count; w++)
        t.evaluating += fmax(0, fmin(w->ends, t.elapsed) - fmax(w->began, t.all_began));
    free(workers), free(memory);
    return t;
}

static double busy_percent(tally t, int count) { return 100 * t.evaluating / (count * (t.elapsed - t.all_began)); }

int main(void) {
    printf("Hartmann's function on %d axes. The share of time that workers are busy, over %d trials:\n", DIM, TRIALS);
    puts("workers  ms a suggestion  at 1 s an evaluation  at 60 s");
    for (int count = 4; count <= MOST_WORKERS; count *= 4) {
        const tally quick = simulate(count, 1, -HUGE_VAL, 1), slow = simulate(count, 60, -HUGE_VAL, 1);
        printf("%7d  %15.1f  %19.1f%%  %6.1f%%\n", count, 1000 * slow.serving / slow.served, busy_percent(quick, count),
               busy_percent(slow, count));
        fflush(stdout);
    }
    printf("\nHours to get below %g, at an hour an evaluation (median of %d seeds):\nworkers  hours  trials\n",
           GOOD_ENOUGH, SEEDS);
    for (int count = 1; count <= MOST_WORKERS; count *= 4) {
        double hours[SEEDS], trials[SEEDS];
        for (int seed = 0; seed < SEEDS; seed++) {
            const tally t = simulate(count, 3600, GOOD_ENOUGH, (uint64_t)seed);
            hours[seed] = t.elapsed / 3600, trials[seed] = t.served;
        }
        printf("%7d  %5.1f  %6.0f\n", count, stats_median(hours, SEEDS), stats_median(trials, SEEDS));
    }
    return 0;
}
