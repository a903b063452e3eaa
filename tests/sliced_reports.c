/* A long report that is cancelled keeps its progress, as an ask does. Each is held to the bits of an unbroken call
 * on a new study, and its work is counted in polls. */
#include "several.h"

/* ---- The poll ---- */

enum { NEVER = 0 };
static long polls, patience; /* so far; until it cancels */

static int poll(void *user) {
    (void)user;
    polls++;
    return patience != NEVER && --patience == 0;
}

/* ---- The studies ---- */

typedef enum { ASK, RECOMMEND, HEADROOM, IMPORTANCE, ANSWER, JOBS } job;
static const char *const job_names[] = {"ask", "recommend", "headroom", "importance", "answer"};

static const bdc_result two_objectives[] = {LOWEST, HIGHEST}, under_a_limit[] = {LOWEST, AT_MOST(0.6)};
static const bdc_probe wide[] = {PROBE(BDC_PROBE_BOX, 0.1, 0)};

static void ends(const bdc_sample *sample, bdc_real *answer, void *user) {
    (void)user;
    answer[0] = sample->values[0], answer[1] = sample->values[sample->count - 1];
}

static double steep(const bdc_real *x) { return x[0] > R(0.85) ? MISSING : exp(12 * bowl(x)); }
static double dome(const bdc_real *x) { return -bowl(x); }
static double passes(const bdc_real *x) { return bowl(x) < 0.1; }

typedef struct {
    const char *name;
    const char *jobs; /* the first letter of each report that it gives */
    objective *f;
    bdc_config config;
} problem;

static const problem problems[] = {
    {"a search", "rhia", bowl, {.dim = 2}},
    {"a warped search with failures", "rhia", steep, {.dim = 2}},
    {"a front", "rhia", bowl, {.dim = 2, .results = two_objectives, .result_count = 2}},
    {"a limit", "rhi", bowl, {.dim = 2, .results = under_a_limit, .result_count = 2}},
    {"a contour", "ria", dome, {.dim = 2, .goal = BDC_CONTOUR, .level = R(-0.1)}},
    {"a search by pass or fail", "rhia", passes, {.dim = 2, .goal = BDC_MAXIMIZE, .noise = BDC_NOISE_PASS_FAIL}},
    {"a contour by pass or fail", "ria", passes, {.dim = 2, .goal = BDC_CONTOUR, .noise = BDC_NOISE_PASS_FAIL}},
    {"an estimate", "ia", bowl, {.dim = 2, .goal = BDC_ESTIMATE}},
    {"an estimate by probes", "ia", ripple, {.dim = 1, .goal = BDC_ESTIMATE, .probes = wide, .probe_count = 1}},
    {"a question", "ia", ripple, {.dim = 1, .goal = BDC_CUSTOM, .question = ends, .answer_dim = 2}}};

enum { READINGS = 18 };
static double barred_from = 2; /* on the first axis */
static int short_of_the_bar(const bdc_real *x, void *user) { return (void)user, (double)x[0] < barred_from; }

static int gives(const problem *p, job j) { return j == ASK || strchr(p->jobs, "-rhia"[j]) != NULL; }

static void tell_at(bdc_study *study, const problem *p, const bdc_real *x) {
    const bdc_real y[] = {R(p->f(x)), x[1]};
    CHECK((p->config.probes ? bdc_tell_probe(study, x, wide, y[0]) : bdc_tell_results(study, x, y)) == BDC_OK);
}

/* It has been told its readings, and has not yet fitted them. */
static bdc_study *open_problem(const problem *p) {
    bdc_config config = p->config;
    config.axes = unit_box, config.capacity = READINGS + 1, config.poll = poll, config.allowed = short_of_the_bar;
    config.mesh = 32, config.samples = 16, config.frequencies = 32;
    bdc_study *study = open_study(&config);
    for (int i = 0; i < READINGS; i++) {
        const bdc_real x[] = {R((i + 0.5) / READINGS), R(fmod(0.618034 * i, 1))};
        tell_at(study, p, x);
    }
    return study;
}

/* ---- The calls ---- */

/* Numbers that a call does not write keep the bytes that they are given here. */
typedef struct {
    bdc_real numbers[12];
    bdc_status status;
    long polls;
} output;

static output blank(void) {
    output out;
    memset(&out, 0x5A, sizeof out);
    return out;
}

static int same_numbers(output a, output b) {
    return memcmp((const unsigned char *)a.numbers, (const unsigned char *)b.numbers, sizeof a.numbers) == 0;
}

static bdc_status dispatch(bdc_study *study, job j, bdc_real *first, bdc_real *second) {
    bdc_probe probe;
    switch (j) {
    case RECOMMEND: return bdc_recommend(study, first, second);
    case HEADROOM: return bdc_headroom(study, first);
    case IMPORTANCE: return bdc_importance(study, first);
    case ANSWER: return bdc_answer(study, first, second);
    default: return bdc_ask_probe(study, first, &probe);
    }
}

/* One call, which is cancelled at poll number `slice`. Calls in a row have their outputs in different places. */
static output call(bdc_study *study, job j, long slice) {
    static output places[2];
    static int turn;
    output *out = places + (turn ^= 1);
    *out = blank();
    polls = 0, patience = slice;
    out->status = dispatch(study, j, out->numbers, out->numbers + 2);
    out->polls = polls, patience = NEVER;
    CHECK(out->status != BDC_CANCELLED || same_numbers(*out, blank()));
    return *out;
}

static output unbroken(const problem *p, job j) {
    static output known[COUNT(problems)][JOBS];
    output *out = &known[p - problems][j];
    if (out->polls > 0) return *out;
    bdc_study *study = open_problem(p);
    *out = call(study, j, NEVER);
    if (!CHECK(out->status == BDC_OK && out->polls > 20)) printf("%s of %s\n", job_names[j], p->name);
    close_study(study);
    return *out;
}

static output short_reports(bdc_study *study) {
    static const bdc_real x[] = {R(0.3), R(0.6)};
    output out = blank();
    bdc_real *numbers = out.numbers;
    bdc_summary summary = {0};
    CHECK(bdc_best(study, numbers, numbers + 2) == BDC_OK && bdc_predict(study, x, numbers + 3, numbers + 4) == BDC_OK);
    CHECK(bdc_fitted(study, numbers + 5, &summary) == BDC_OK && bdc_get(study, 3, numbers + 7, NULL) == BDC_OK);
    numbers[9] = summary.signal_deviation, numbers[10] = summary.log_likelihood, numbers[11] = summary.mean;
    return out;
}

/* Calls until the job is finished, or has polled more than `most` times. If `between` is not NULL, the short reports
 * come between the slices, and must give that. */
static output in_slices(bdc_study *study, job j, long slice, long most, const output *between) {
    output out = call(study, j, slice);
    while (out.status == BDC_CANCELLED && out.polls <= most) {
        const long so_far = out.polls;
        if (between && !CHECK(same_numbers(short_reports(study), *between))) break;
        out = call(study, j, slice);
        if (out.status == BDC_CANCELLED && !CHECK(out.polls > 0)) break;
        out.polls += so_far;
    }
    return out;
}

static int agrees(output got, output wanted, const problem *p, job j) {
    if (CHECK(got.status == wanted.status && same_numbers(got, wanted))) return 1;
    printf("%s of %s: %s, after %ld polls; unbroken, it takes %ld\n", job_names[j], p->name, bdc_strerror(got.status),
           got.polls, wanted.polls);
    return 0;
}

/* ---- The tests ---- */

static void check_slices(job j) {
    static const long slices[] = {1, 23};
    for (const problem *p = problems; p < problems + COUNT(problems); p++)
        for (int k = 0; gives(p, j) && k < COUNT(slices); k++) {
            const output whole = unbroken(p, j);
            const long most = whole.polls + whole.polls / 4 + 16;
            bdc_study *study = open_problem(p);
            const output sliced = in_slices(study, j, slices[k], most, NULL);
            close_study(study);
            if (!agrees(sliced, whole, p, j)) break;
            CHECK(sliced.polls <= most);
        }
}

TEST(an_ask_in_slices_gives_the_same_for_little_more_work) { check_slices(ASK); }
TEST(so_does_a_recommendation) { check_slices(RECOMMEND); }
TEST(so_does_headroom) { check_slices(HEADROOM); }
TEST(so_does_importance) { check_slices(IMPORTANCE); }
TEST(so_does_an_answer) { check_slices(ANSWER); }

TEST(short_reports_between_the_slices_neither_change_nor_stop_a_long_one) {
    for (const problem *p = problems; p < problems + COUNT(problems); p++) {
        const output between = short_reports(open_problem(p));
        for (job j = ASK; j < JOBS; j++) {
            if (!gives(p, j)) continue;
            const output whole = unbroken(p, j);
            bdc_study *study = open_problem(p);
            short_reports(study); /* so that the first slice is not spent on the fit */
            agrees(in_slices(study, j, 11 + whole.polls / 200, 3 * whole.polls, &between), whole, p, j);
            CHECK(same_numbers(short_reports(study), between));
            close_study(study);
        }
    }
}

typedef enum { TELL, FAIL, REMOVE, NARROW, LOAD, CHANGES } change;

static void make_change(bdc_study *study, const problem *p, change kind) {
    static const bdc_real x[] = {R(0.42), R(0.66)};
    if (kind == TELL) tell_at(study, p, x);
    if (kind == FAIL) CHECK(bdc_tell_failed(study, x) == BDC_OK);
    if (kind == REMOVE) CHECK(bdc_remove(study, 6) == BDC_OK);
    if (kind == NARROW) CHECK(bdc_narrow(study, 0, R(0.5), 1) == BDC_OK);
    if (kind != LOAD) return;
    bdc_study *other = open_problem(p); /* with as many readings, so that only their values tell */
    CHECK(bdc_remove(other, 6) == BDC_OK);
    tell_at(other, p, x);
    const snapshot save = saved(other);
    CHECK(bdc_load(study, save.bytes, save.size) == BDC_OK);
    close_study(other);
}

TEST(a_change_to_the_study_starts_a_report_again) {
    int turn = 0;
    for (const problem *p = problems; p < problems + COUNT(problems); p++)
        for (job j = RECOMMEND; j < JOBS; j++)
            for (int again = 0; gives(p, j) && again < 2; again++, turn++) {
                const change kind = (change)((turn + turn / 8) % CHANGES);
                bdc_study *study = open_problem(p), *fresh = open_problem(p);
                CHECK(call(study, j, unbroken(p, j).polls * (again ? 9 : 6) / 10).status == BDC_CANCELLED);
                if (turn % 3 == 0) short_reports(study);
                make_change(study, p, kind);
                make_change(fresh, p, kind);
                if (!agrees(call(study, j, NEVER), call(fresh, j, NEVER), p, j)) printf("after change %d\n", (int)kind);
                close_study(study);
                close_study(fresh);
            }
}

TEST(a_sliced_recommendation_obeys_what_is_allowed_when_it_ends) {
    const output whole = unbroken(problems, RECOMMEND);
    REQUIRE(whole.numbers[0] > R(0.3));
    for (int tenths = 1; tenths < 10; tenths++) {
        bdc_study *study = open_problem(problems);
        CHECK(call(study, RECOMMEND, whole.polls * tenths / 10).status == BDC_CANCELLED);
        if (tenths % 2) short_reports(study);
        barred_from = 0.25;
        const output out = call(study, RECOMMEND, NEVER);
        CHECK(out.status == BDC_OK && out.numbers[0] < R(0.25));
        barred_from = 2;
        close_study(study);
    }
}

/* Another long job may drop the progress of the first, but must not leave it half done and pass for whole. */
TEST(long_jobs_that_break_into_each_other_all_give_the_same_bits) {
    seed_chance(1);
    for (const problem *p = problems; p < problems + COUNT(problems); p++) {
        bdc_study *study = open_problem(p);
        const snapshot before = saved(study);
        for (int round = 0; round < 10; round++) {
            const job first = (job)below(JOBS), second = (job)below(JOBS);
            if (!gives(p, first) || !gives(p, second)) continue;
            const job order[] = {first, second, first};
            for (int k = 0; k < COUNT(order); k++) {
                const output whole = unbroken(p, order[k]);
                const output out = call(study, order[k], k == 2 ? NEVER : 1 + below((int)whole.polls));
                if (k == 2 || out.status != BDC_CANCELLED) agrees(out, whole, p, order[k]);
            }
        }
        CHECK(unchanged(study, &before));
        close_study(study);
    }
}

TEST(a_report_that_began_with_no_outputs_can_end_with_them) {
    for (job j = RECOMMEND; j < JOBS; j++) {
        const output whole = unbroken(problems, j);
        bdc_study *study = open_problem(problems);
        patience = whole.polls * 19 / 20;
        CHECK(dispatch(study, j, NULL, NULL) == BDC_CANCELLED);
        agrees(call(study, j, NEVER), whole, problems, j);
        close_study(study);
    }
}

RUN_TESTS(CASE(an_ask_in_slices_gives_the_same_for_little_more_work), CASE(so_does_a_recommendation),
          CASE(so_does_headroom), CASE(so_does_importance), CASE(so_does_an_answer),
          CASE(short_reports_between_the_slices_neither_change_nor_stop_a_long_one),
          CASE(a_change_to_the_study_starts_a_report_again),
          CASE(a_sliced_recommendation_obeys_what_is_allowed_when_it_ends),
          CASE(long_jobs_that_break_into_each_other_all_give_the_same_bits),
          CASE(a_report_that_began_with_no_outputs_can_end_with_them))
