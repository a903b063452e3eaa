/* The front of a table of chemical reactions with two results, from a few of its rows. */
#include "../pool.h"
#include "hypervolume.h"
#include "results.h"

enum { ROWS = 40, OBJECTIVES = 2 };
enum { RANDOM_CHOICE = FIRST_PEER, METHODS };

typedef struct {
    pool rows;
    losses worst; /* the reference point */
    double whole; /* the hypervolume of every row */
} reactions;

static losses losses_of(const pool *p, int row) { return (losses){{p->losses[row][0], p->losses[row][1]}}; }

static void choose_by_study(const pool *p, int method, int seed, losses *found) {
    static const bdc_result results[OBJECTIVES] = {{.role = BDC_ROLE_MINIMIZE}, {.role = BDC_ROLE_MINIMIZE}};
    bdc_config config = pool_config(p, ROWS, seed);
    bdc_study *study;
    config.rivals = rivals_for(method);
    config.results = results;
    config.result_count = OBJECTIVES;
    void *memory = must_init(&study, &config);
    for (int i = 0; i < ROWS; i++) {
        const int row = pool_ask(p, study);
        must(bdc_tell_results(study, pool_inputs(p, row), p->losses[row]));
        found[i] = losses_of(p, row);
    }
    free(memory);
}

/* Without repeats, by Knuth's selection sampling. */
static void choose_at_random(const pool *p, int seed, losses *found) {
    rng random = {(uint64_t)seed};
    for (int row = 0, taken = 0; taken < ROWS; row++)
        if (rng_below(&random, p->count - row) < ROWS - taken) found[taken++] = losses_of(p, row);
}

static double share_missing(int method, int seed, void *context) {
    const reactions *r = context;
    losses found[ROWS];
    if (method == RANDOM_CHOICE)
        choose_at_random(&r->rows, seed, found);
    else
        choose_by_study(&r->rows, method, seed, found);
    return 1 - hypervolume(found, ROWS, OBJECTIVES, r->worst) / r->whole;
}

static void measure_whole_table(reactions *r) {
    losses *all = must_allocate((size_t)r->rows.count, sizeof *all);
    r->worst = losses_of(&r->rows, 0);
    for (int row = 0; row < r->rows.count; row++) {
        all[row] = losses_of(&r->rows, row);
        for (int k = 0; k < OBJECTIVES; k++) r->worst.of[k] = fmax(r->worst.of[k], all[row].of[k]);
    }
    r->whole = hypervolume(all, r->rows.count, OBJECTIVES, r->worst);
    free(all);
}

void bench_reactions(const settings *s) {
    char folder[2048];
    snprintf(folder, sizeof folder, "%s/tables", s->data);
    for (const pool_source *source = pool_sources; source < pool_sources + POOL_SOURCES; source++) {
        reactions r;
        scores missing;
        if (source->results != OBJECTIVES || !pool_load(&r.rows, folder, source)) continue;
        if (r.rows.count < ROWS) fail(source->name, "too few rows");
        measure_whole_table(&r);
        run_trials(s, METHODS, share_missing, &r, &missing);
        printf("  %s, %d rows\n", source->name, r.rows.count);
        print_scores(s, "bdc.h", missing.of[DEFAULTS]);
        print_scores(s, "acquisition alone", missing.of[ACQUISITION_ALONE]);
        print_scores(s, "random choice", missing.of[RANDOM_CHOICE]);
        print_at_most(s, "half of random choice's", missing.of[DEFAULTS], 0.5, missing.of[RANDOM_CHOICE]);
        pool_free(&r.rows);
    }
}
