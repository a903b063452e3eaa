/* A program that was compiled against release 0.2.0, and is linked with today's library. It has that release's
 * sizes compiled in. Its config and its buffers end right at an unreadable page. */
#define _POSIX_C_SOURCE 200809L
#include "page_end.h"
#include "frozen/0.2.0/bdc.h"

#define R(x) ((bdc_real)(x))
enum { MOST_RULES = 24 };
static bdc_axis axes[BDC_MAX_AXES];
static bdc_real ones[BDC_MAX_AXES];
static bdc_result results[BDC_MAX_RESULTS];
static bdc_constraint rules[MOST_RULES];

/* A search in the unit box. Its first `objectives` results take the roles of objectives in turn, and the rest those of
 * limits. Every rule says that the settings sum to at least a tenth. The config is valid until the next call. */
static bdc_config *search(int dim, int capacity, int result_count, int objectives, int rule_count) {
    static bdc_config *config;
    if (!config) config = before_an_unreadable_page(sizeof *config);
    for (int j = 0; j < dim; j++) axes[j].upper = ones[j] = 1;
    for (int k = 0; k < result_count; k++) {
        results[k].role = (bdc_role)(k < objectives ? k % 3 : BDC_ROLE_AT_MOST + k % 2);
        results[k].value = R(results[k].role == BDC_ROLE_AT_MOST ? 9 : -1);
    }
    for (int k = 0; k < rule_count; k++) rules[k] = (bdc_constraint){ones, R(0.1), R(INFINITY)};
    /* An appended field could also lie in the struct's last padding, which holds anything. */
    memset(config, 0, offsetof(bdc_config, constraint_count));
    config->axes = axes, config->dim = dim, config->capacity = capacity;
    config->results = results, config->result_count = result_count;
    config->constraints = rules, config->constraint_count = rule_count;
    return config;
}

/* What that release's header told a program to set aside. */
static size_t promised(const bdc_config *c) {
    const size_t for_rules = (size_t)c->constraint_count * (size_t)(c->dim + 4) * 8;
    return for_rules + (c->result_count > 0 ? BDC_RESULTS_BYTES(c->dim, c->capacity, c->result_count)
                                            : BDC_BYTES(c->dim, c->capacity));
}

static bdc_study *open_in_the_promised_bytes(const bdc_config *config) {
    bdc_study *study = NULL;
    CHECK(bdc_check(config) == NULL);
    CHECK(bdc_init(&study, config, before_an_unreadable_page(promised(config)), promised(config)) == BDC_OK);
    return study;
}

static bdc_status tell_bowl(bdc_study *study, const bdc_real *x, int dim) {
    bdc_real y[BDC_MAX_RESULTS] = {0};
    for (int j = 0; j < dim; j++) y[0] += (x[j] - R(0.3)) * (x[j] - R(0.3));
    for (int k = 1; k < BDC_MAX_RESULTS; k++) y[k] = x[k % dim];
    return bdc_tell_results(study, x, y);
}

/* Fills a study from a safe reading on, saves it, and gives the best first result of another that loads the save. */
static double best_of_a_run(const bdc_config *c) {
    const size_t bytes = c->result_count > 0 ? BDC_RESULTS_SAVE_BYTES(c->dim, c->capacity, c->result_count)
                                             : BDC_SAVE_BYTES(c->dim, c->capacity);
    bdc_study *study = open_in_the_promised_bytes(c), *loaded = open_in_the_promised_bytes(c);
    void *save = before_an_unreadable_page(bytes);
    bdc_real x[BDC_MAX_AXES], y = R(NAN);
    for (int j = 0; j < c->dim; j++) x[j] = R(0.6);
    while (tell_bowl(study, x, c->dim) == BDC_OK && CHECK(bdc_ask(study, x) == BDC_OK)) continue;
    CHECK(bdc_count(study) == c->capacity);
    CHECK(bdc_save(study, save, bytes) == BDC_OK && bdc_load(loaded, save, bytes) == BDC_OK);
    CHECK(bdc_recommend(loaded, x, NULL) == BDC_OK && bdc_best(loaded, x, &y) == BDC_OK);
    return (double)y;
}

/* The first reading is 0.09 above the optimum for each axis. */
TEST(a_search_runs_in_its_old_buffers) {
    CHECK_NEAR(best_of_a_run(search(1, 15, 0, 0, 0)), 0, 0.001);
    CHECK_NEAR(best_of_a_run(search(3, 24, 0, 0, 0)), 0, 0.01);
}

#ifdef BDC_ONLY_SEARCH
/* Under this macro, BDC_BYTES had no room for a local model. bdc_size may ask for more, but bdc_init must not. */
TEST(the_smaller_buffers_of_a_search_alone_are_accepted) {
    const size_t most = BDC_BYTES(20, 200);
    unsigned char *end = (unsigned char *)before_an_unreadable_page(most) + most;
    for (int dim = 1; dim <= 20; dim++)
        for (int capacity = 1; capacity <= 200; capacity++) {
            const bdc_config *config = search(dim, capacity, 0, 0, 0);
            bdc_study *study;
            if (CHECK(bdc_init(&study, config, end - promised(config), promised(config)) == BDC_OK)) continue;
            printf("with %d axes and %d readings\n", dim, capacity);
            return;
        }
}

TEST(a_search_of_many_axes_runs_in_the_smaller_buffer) { CHECK_NEAR(best_of_a_run(search(6, 32, 0, 0, 0)), 0, 0.1); }

RUN_TESTS(CASE(a_search_runs_in_its_old_buffers), CASE(the_smaller_buffers_of_a_search_alone_are_accepted),
          CASE(a_search_of_many_axes_runs_in_the_smaller_buffer))
#else
TEST(results_and_rules_run_in_their_old_buffers) {
    CHECK_NEAR(best_of_a_run(search(2, 16, 0, 0, 2)), 0, 0.01);
    CHECK_NEAR(best_of_a_run(search(1, 8, 3, 2, 1)), 0, 0.05);
    bdc_config *config = search(1, 8, 2, 1, 0);
    config->cautious = 1;
    CHECK_NEAR(best_of_a_run(config), 0, 0.05);
}

TEST(the_last_old_field_is_still_read) {
    const bdc_config *config = search(1, 8, 0, 0, -1);
    const char *cause = bdc_check(config);
    CHECK(cause && strstr(cause, "constraint_count"));
    CHECK(bdc_size(config) == 0);
}

static int fits(const bdc_config *c) {
    const size_t size = bdc_size(c);
    if (size == 0 && sizeof size < 8 && c->capacity > 2000) return 1; /* more than can be addressed */
    if (CHECK(size > 0 && size <= promised(c))) return 1;
    printf("%d axes, %d readings, %d results and %d rules need %.0f bytes, and have %.0f\n", c->dim, c->capacity,
           c->result_count, c->constraint_count, (double)size, (double)promised(c));
    return 0;
}

/* Arrays are padded to eight rows, so the capacities that fill them are the tightest. */
static int next_capacity(int capacity, int coarseness) {
    return capacity < 8 ? capacity + 7 : capacity + 8 * (1 + capacity / coarseness);
}

TEST(the_old_bdc_bytes_is_large_enough) {
    for (int dim = 1; dim <= BDC_MAX_AXES; dim += 1 + dim / 17)
        for (int capacity = 1; capacity <= BDC_MAX_READINGS; capacity = next_capacity(capacity, 100))
            for (int k = 0; k < 6; k++) {
                bdc_config *config = search(dim, capacity - (capacity > 1 ? k : 0), 0, 0, 0);
                config->goal = (bdc_goal)(k % 2), config->forget = (bdc_forget)(k % 3);
                config->noise = (bdc_noise)(k / 2);
                if (k == 5) config->candidates = ones, config->candidate_count = 1;
                if (!fits(config)) return;
            }
}

TEST(the_old_bdc_results_bytes_is_large_enough) {
    for (int dim = 1; dim <= BDC_MAX_AXES; dim += 1 + dim / 6)
        for (int capacity = 1; capacity <= BDC_MAX_READINGS; capacity = next_capacity(capacity, 24))
            for (int count = 1; count <= BDC_MAX_RESULTS; count += count < 4 ? 1 : 6)
                for (int k = 0; k < 5; k++) {
                    const int objectives = k < 3 && k < count ? k : k == 3 ? count - 1 : count;
                    bdc_config *config = search(dim, capacity, count, objectives, 0);
                    config->cautious = objectives < count && k % 2;
                    if (count == 1 && k == 2) results->role = BDC_ROLE_TARGET;
                    if (!fits(config)) return;
                }
}

/* Rules are slow to check, so these are fewer. */
TEST(the_old_bytes_for_each_constraint_are_enough) {
    int turn = 0;
    for (int dim = 1; dim <= 24; dim += 1 + dim / 4)
        for (int capacity = 8; capacity <= 128; capacity = next_capacity(capacity, 24))
            for (int count = 0; count < 3; count++, turn++)
                if (!fits(search(dim, capacity, count, count, turn % 29 == 0 ? MOST_RULES : 1 + turn % 2))) return;
}

RUN_TESTS(CASE(a_search_runs_in_its_old_buffers), CASE(results_and_rules_run_in_their_old_buffers),
          CASE(the_last_old_field_is_still_read), CASE(the_old_bdc_bytes_is_large_enough),
          CASE(the_old_bdc_results_bytes_is_large_enough), CASE(the_old_bytes_for_each_constraint_are_enough))
#endif
