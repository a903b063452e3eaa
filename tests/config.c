/* Checking a config, and the memory that a study needs. */
#include "several.h"
#include <limits.h>

static bdc_config c;
static bdc_axis axis, many_axes[BDC_MAX_AXES + 1];
static bdc_probe probe, many_probes[BDC_MAX_PROBES + 1];

static void start_afresh(void) {
    bdc_probe box = PROBE(BDC_PROBE_BOX, 0.1, 0);
    axis = unit_box[0], probe = box;
    c = search_in(&axis, 1, 10), c.probes = &probe, c.probe_count = 1;
    for (int j = 0; j < COUNT(many_axes); j++) many_axes[j] = axis;
}

static int is_refused_for(const char *field) {
    unsigned char memory[64] = {0}, untouched[sizeof memory] = {0};
    bdc_study *study = NULL;
    const char *fault = bdc_check(&c);
    return fault && strstr(fault, field) && bdc_size(&c) == 0 &&
           bdc_init(&study, &c, memory, sizeof memory) == BDC_INVALID && !study &&
           memcmp(memory, untouched, sizeof memory) == 0;
}

/* After these changes to a sound config, bdc_check's sentence has the field's name in it. */
#define NAMES(field, ...) (start_afresh(), __VA_ARGS__, check(is_refused_for(field), #__VA_ARGS__, __FILE__, __LINE__))

TEST(a_wrong_axis_is_named) {
    start_afresh();
    CHECK(bdc_check(&c) == NULL);
    NAMES("axes", c.axes = NULL);
    NAMES("lower", axis.lower = 2);
    NAMES("lower", axis.lower = R(NAN));
    NAMES("lower", axis.lower = R(-INFINITY));
    NAMES("upper", axis.upper = R(NAN));
    NAMES("upper", axis.upper = R(INFINITY));
    NAMES("step", axis.step = -1);
    NAMES("step", axis.step = R(NAN));
    NAMES("step", axis.step = R(1e-30), axis.upper = LARGEST);
    NAMES("scale", axis.scale = (bdc_scale)3);
    NAMES("max_move", axis.max_move = -1);
    NAMES("max_move", axis.step = R(0.5), axis.max_move = R(0.25));
    NAMES("log", axis.scale = BDC_SCALE_LOG);
    NAMES("category", axis.scale = BDC_SCALE_CATEGORY, axis.upper = R(2.5));
    NAMES("category", axis.scale = BDC_SCALE_CATEGORY, axis.upper = R(1e30));
    NAMES("step", axis.scale = BDC_SCALE_CATEGORY, axis.step = R(0.5));
    NAMES("max_move", axis.scale = BDC_SCALE_CATEGORY, axis.max_move = 1);
    NAMES("axes", c.axes = many_axes, c.dim = 200, many_axes[199].upper = -1);
}

TEST(a_wrong_probe_is_named) {
    NAMES("probes", c.probes = NULL);
    NAMES("shape", probe.shape = (bdc_shape)5);
    NAMES("dim", probe.shape = BDC_PROBE_DISK, c.axes = unit_box, c.dim = 3);
    NAMES("dim", probe.shape = BDC_PROBE_LINE);
    NAMES("size", probe.size = -1);
    NAMES("size", probe.size = R(INFINITY));
    NAMES("angle", probe.angle = R(NAN));
    NAMES("cost", probe.cost = -1);
    NAMES("noise", probe.noise = R(NAN));
    NAMES("probes", axis.scale = BDC_SCALE_CATEGORY);
}

TEST(any_other_wrong_field_is_named) {
    const bdc_real zero = 0, unknown = R(NAN);
    NAMES("goal", c.goal = (bdc_goal)5);
    NAMES("rule", c.rule = (bdc_rule)3);
    NAMES("samples", c.samples = -1);
    NAMES("samples", c.samples = 1);
    NAMES("candidates", c.candidate_count = 1);
    NAMES("candidate_count", c.candidates = &zero);
    NAMES("candidates", c.candidates = &unknown, c.candidate_count = 1);
    NAMES("edge", c.edge = (bdc_edge)3);
    NAMES("level", c.goal = BDC_CONTOUR, c.level = unknown);
    NAMES("question", c.goal = BDC_CUSTOM);
    NAMES("answer_dim", c.answer_dim = -1);
    NAMES("noise", c.noise = (bdc_noise)3);
    NAMES("forget", c.forget = (bdc_forget)3);
    NAMES("kernel", c.kernel = (bdc_kernel)7);
    NAMES("alpha", c.alpha = -1);
    NAMES("fit", c.fit = (bdc_fit)2);
    NAMES("lengths", c.lengths = &zero);
    NAMES("lengths", c.lengths = &unknown);
    NAMES("signal_deviation", c.signal_deviation = -1);
    NAMES("noise_deviation", c.noise_deviation = unknown);
    NAMES("noise_deviation", c.noise_deviation = 1, c.noise = BDC_NOISE_NONE);
    NAMES("procedure", c.procedure = (bdc_procedure)2);
    NAMES("candidates", c.procedure = BDC_PROCEDURE_PAPER);
    NAMES("exponent", c.exponent = 2);
    NAMES("exponent", c.exponent = -1);
    NAMES("exponent", c.exponent = unknown);
    NAMES("starts", c.starts = -1);
    NAMES("rivals", c.rivals = -1);
    NAMES("mesh", c.mesh = -1);
    NAMES("frequencies", c.frequencies = -1);
}

static bdc_result results[BDC_MAX_RESULTS];

static void use_results(int count) {
    const bdc_result lowest = LOWEST;
    for (int k = 0; k < COUNT(results); k++) results[k] = lowest;
    c.results = results;
    c.result_count = count;
    c.probe_count = 0;
}

TEST(a_wrong_result_is_named) {
    const bdc_result under_all = {BDC_ROLE_AT_MOST, -1, 0, 100, 0}, over_all = {BDC_ROLE_AT_LEAST, 101, 0, 100, 0};
    const bdc_result never_negative = {BDC_ROLE_AT_MOST, 0, 0, R(INFINITY), 1};
    start_afresh();
    use_results(BDC_MAX_RESULTS);
    results[3] = never_negative;
    c.cautious = 1;
    CHECK(bdc_check(&c) == NULL);
    NAMES("results", c.result_count = 1);
    NAMES("result_count", use_results(-1));
    NAMES("BDC_MAX_RESULTS", use_results(BDC_MAX_RESULTS + 1));
    NAMES("role", use_results(16), results[15].role = (bdc_role)6);
    NAMES("value", use_results(2), results[1].value = R(NAN));
    NAMES("value", use_results(2), results[1].value = R(INFINITY));
    NAMES("lower", use_results(2), results[1].lower = 1);
    NAMES("lower", use_results(2), results[1].lower = R(NAN));
    NAMES("upper", use_results(2), results[1].upper = R(NAN));
    NAMES("noise", use_results(2), results[1].noise = -1);
    NAMES("noise", use_results(2), results[1].noise = R(INFINITY));
    NAMES("BDC_NOISE_NONE", use_results(2), results[1].noise = 1, c.noise = BDC_NOISE_NONE);
    NAMES("limit", use_results(2), results[1] = under_all);
    NAMES("limit", use_results(2), results[1] = over_all);
}

TEST(what_does_not_go_with_results_is_named) {
    const bdc_real zero = 0;
    NAMES("cautious", c.cautious = 1);
    NAMES("cautious", use_results(2), c.cautious = 1);
    NAMES("goal", use_results(1), c.goal = BDC_MAXIMIZE);
    NAMES("goal", use_results(2), c.goal = BDC_ESTIMATE);
    NAMES("probes", use_results(2), c.probe_count = 1);
    NAMES("probes", use_results(1), c.probe_count = 1, results[0].role = BDC_ROLE_TARGET);
    NAMES("rule", use_results(2), c.rule = BDC_RULE_X);
    NAMES("procedure", use_results(2), c.procedure = BDC_PROCEDURE_PAPER, c.candidates = &zero, c.candidate_count = 1);
    NAMES("zero_mean", use_results(2), c.zero_mean = 1);
    NAMES("signal_deviation", use_results(2), c.signal_deviation = 1);
    NAMES("noise_deviation", use_results(2), c.noise_deviation = 1);
}

static bdc_real weights[2];
static bdc_constraint rules[16];

/* Adds the rule that the sum of two axes from 0 to 1 is between these. */
static void add_rule(double lower, double upper) {
    const bdc_constraint rule = RULE(weights, lower, upper);
    weights[0] = weights[1] = 1;
    c.axes = many_axes;
    c.dim = 2;
    c.constraints = rules;
    rules[c.constraint_count++] = rule;
}

static void add_loose_rules(int count) {
    for (int k = 0; k < count; k++) add_rule(-k, 2 + k);
}

TEST(a_wrong_constraint_is_named) {
    const bdc_real rows[] = {0, 0, 1, 1};
    start_afresh();
    add_rule(-ENDLESS, ENDLESS);
    add_rule(2, 2);
    CHECK(bdc_check(&c) == NULL);
    NAMES("constraints", c.constraint_count = 1);
    NAMES("constraint_count", add_rule(0, 1), c.constraint_count = -1);
    NAMES("constraint_count", add_rule(0, 1), c.constraint_count = INT_MAX);
    NAMES("weights", add_rule(0, 1), rules[0].weights = NULL);
    NAMES("weights", add_rule(0, 1), weights[1] = R(INFINITY));
    NAMES("lower", add_rule(1, 0));
    NAMES("lower", add_rule(MISSING, 1));
    NAMES("upper", add_rule(0, MISSING));
    NAMES("bounds", add_rule(2.001, 3));
    NAMES("bounds", add_rule(-1, -0.001));
    NAMES("bounds", add_rule(ENDLESS, ENDLESS));
    NAMES("bounds", add_rule(-ENDLESS, -ENDLESS));
    NAMES("bounds", add_rule(1, 1), weights[0] = weights[1] = 0);
    NAMES("bounds", add_rule(1.9, 2), many_axes[0].step = R(0.4));
    NAMES("steps", add_rule(0.6, 0.7), many_axes[0].step = R(0.5), many_axes[1].step = R(0.25));
    NAMES("steps", add_rule(0.5, 0.5), many_axes[0].scale = many_axes[1].scale = BDC_SCALE_CATEGORY, c.probe_count = 0);
    NAMES("all at once", add_rule(0, 0.9), add_rule(1, 2));
    NAMES("all at once", add_rule(0, 0.9), add_loose_rules(14), add_rule(1, 2));
    NAMES("candidates", add_rule(1, 1), c.candidates = rows, c.candidate_count = 2);
}

/* The arrays are far shorter than the counts, so ASan would see any look at them. */
TEST(a_count_past_its_limit_is_refused_at_once) {
    const bdc_real zero = 0;
    CHECK(BDC_MAX_AXES >= 256 && BDC_MAX_READINGS >= 10000 && BDC_MAX_CANDIDATES >= 1000000);
    NAMES("dim", c.dim = 0);
    NAMES("capacity", c.capacity = 0);
    NAMES("BDC_MAX_AXES", c.dim = BDC_MAX_AXES + 1);
    NAMES("BDC_MAX_READINGS", c.capacity = BDC_MAX_READINGS + 1);
    NAMES("BDC_MAX_CANDIDATES", c.candidates = &zero, c.candidate_count = BDC_MAX_CANDIDATES + 1);
    NAMES("BDC_MAX_PROBES", c.probe_count = BDC_MAX_PROBES + 1);
    for (int k = 0; k < 2; k++) {
        int extreme = k ? INT_MIN : INT_MAX;
        NAMES("dim", c.dim = extreme);
        NAMES("capacity", c.capacity = extreme);
        NAMES("candidate_count", c.candidates = &zero, c.candidate_count = extreme);
        NAMES("probe_count", c.probe_count = extreme);
        NAMES("samples", c.samples = extreme);
        NAMES("answer_dim", c.answer_dim = extreme);
        NAMES("rivals", c.rivals = extreme);
        NAMES("mesh", c.mesh = extreme);
        NAMES("frequencies", c.frequencies = extreme);
    }
}

/* A size that wrapped round would be below that of the covariance's factor, or of a smaller study. */
TEST(no_size_overflows_at_the_limits) {
    start_afresh();
    for (int k = 0; k < COUNT(many_probes); k++) many_probes[k] = probe;
    for (int k = 0; k < 16; k++) {
        size_t smaller = 0;
        c = search_in(many_axes, k & 1 ? BDC_MAX_AXES : 2, 1), c.goal = k & 2 ? BDC_ESTIMATE : BDC_MINIMIZE;
        if (k & 4) c.probes = many_probes, c.probe_count = BDC_MAX_PROBES;
        if (k & 8) c.samples = 4096, c.rivals = 1024, c.mesh = 65536, c.frequencies = 32768;
        for (c.capacity = BDC_MAX_READINGS / 8; c.capacity <= BDC_MAX_READINGS; c.capacity += BDC_MAX_READINGS / 8) {
            size_t size = bdc_size(&c);
            if (size == 0 && sizeof size < 8 && CHECK(strstr(bdc_check(&c), "memory"))) break;
            CHECK(size > smaller && (double)size > square(c.capacity) / 2 * sizeof(bdc_real));
            smaller = size;
        }
    }
}

static double sphere(const bdc_real *x) {
    double sum = 0;
    for (int j = 0; j < BDC_MAX_AXES; j++) sum += parabola(x + j);
    return sum;
}

TEST(a_search_runs_on_the_most_axes) {
    start_afresh();
    c = search_in(many_axes, BDC_MAX_AXES, 12), c.starts = 9;
    CHECK(bdc_rival_count(after_run(&c, sphere, 12)) == 0);
}

TEST(init_needs_exactly_bdc_size) {
    static unsigned char memory[2 * BDC_BYTES(2, 10)], untouched[sizeof memory];
    bdc_config config = search_in(unit_box, 2, 10);
    bdc_study *study = NULL;
    size_t size = bdc_size(&config);
    REQUIRE(size <= sizeof memory);
    CHECK(bdc_check(NULL) && bdc_size(NULL) == 0);
    CHECK(bdc_init(NULL, &config, memory, size) == BDC_INVALID && bdc_init(&study, NULL, memory, size) == BDC_INVALID);
    CHECK(bdc_init(&study, &config, NULL, size) == BDC_INVALID);
    CHECK(bdc_init(&study, &config, memory, size - 1) == BDC_NO_MEMORY);
    CHECK(!study && memcmp(memory, untouched, sizeof memory) == 0);
    REQUIRE(bdc_init(&study, &config, memory, size) == BDC_OK);
    CHECK(run(study, bowl, 10) == BDC_OK && memcmp(memory + size, untouched, sizeof memory - size) == 0);
    CHECK(bdc_init(&study, &config, memory, size) == BDC_OK && bdc_count(study) == 0);
}

static int anywhere(const bdc_real *x, void *user) { return x != user; }

TEST(bdc_bytes_holds_any_default_search) {
    static const bdc_real rows[3 * BDC_MAX_AXES];
#ifdef TEST_POISON
    SKIP(); /* the gaps take room */
#endif
    start_afresh();
    for (int dim = 1; dim <= BDC_MAX_AXES; dim++) {
        for (int capacity = 1; capacity <= BDC_MAX_READINGS; capacity += 1 + capacity / 50 * 7) {
            c = search_in(many_axes, dim, capacity), c.goal = (bdc_goal)below(2);
            c.forget = (bdc_forget)below(3), c.noise = (bdc_noise)below(3);
            if (below(2)) c.allowed = anywhere;
            if (below(2)) c.candidates = rows, c.candidate_count = 3;
            size_t size = bdc_size(&c), bound = BDC_BYTES(dim, capacity);
            if (size == 0 && sizeof size < 8) break;
            if (CHECK(size > 0 && size <= bound && bound / 3 < size)) continue;
            printf("%d axes and %d readings need %.0f, and get %.0f\n", dim, capacity, (double)size, (double)bound);
            return;
        }
    }
}

TEST(bdc_results_bytes_holds_any_default_search_with_results) {
#ifdef TEST_POISON
    SKIP(); /* the gaps take room */
#endif
    start_afresh();
    for (int round = 0; round < 20000; round++) {
        const int dim = (int)pow(BDC_MAX_AXES + 1, uniform()), capacity = (int)pow(2000, uniform());
        const int count = (int)pow(BDC_MAX_RESULTS + 1, uniform()), roles = below(2) ? 2 : 6;
        c = search_in(many_axes, dim, capacity);
        use_results(count);
        for (int k = 0; k < count; k++) results[k].role = (bdc_role)below(roles);
        c.forget = (bdc_forget)below(3);
        const size_t size = bdc_size(&c), bound = BDC_RESULTS_BYTES(dim, capacity, count);
        if (CHECK(size > 0 && size <= bound && bound / 3 < size)) continue;
        printf("%d axes, %d readings and %d results need %.0f, and get %.0f\n", dim, capacity, count, (double)size,
               (double)bound);
        return;
    }
}

TEST(the_macros_for_results_size_a_static_buffer) {
    static unsigned char memory[BDC_RESULTS_BYTES(1 + 1, 4 + 4, 1 + 2) + 2 * GAP_BYTES];
    static unsigned char slot[BDC_RESULTS_SAVE_BYTES(1 + 1, 4 + 4, 1 + 2)];
    bdc_study *study = NULL;
    c = search_in(unit_box, 2, 8);
    use_results(3);
    REQUIRE(bdc_init(&study, &c, memory, sizeof memory) == BDC_OK);
    memset(results, 0xFF, sizeof results);
    CHECK(run(study, bowl, 8) == BDC_OK && bdc_save(study, slot, sizeof slot) == BDC_OK);
}

/* As a program that was built against an earlier release, or a later one, would call. */
TEST(a_config_of_another_size_is_read_as_far_as_it_goes) {
    static unsigned char memory[BDC_BYTES(1, 8) + GAP_BYTES];
    const size_t old_bytes = offsetof(bdc_config, frequencies) + sizeof(int);
    struct {
        bdc_config config;
        void *appended;
    } later = {search_in(unit_box, 1, 8), NULL};
    bdc_config earlier = later.config;
    bdc_study *study = NULL;
    memset((unsigned char *)&earlier + old_bytes, 0xFF, sizeof earlier - old_bytes);
    CHECK(bdc_check(&earlier) && !bdc_check_sized(&earlier, old_bytes));
    CHECK(bdc_size_sized(&earlier, old_bytes) == bdc_size(&later.config));
    REQUIRE(bdc_init_sized(&study, &earlier, old_bytes, memory, sizeof memory) == BDC_OK);
    CHECK(run(study, ripple, 8) == BDC_OK && same_path(study, after_run(&later.config, ripple, 8)));
    CHECK(bdc_size_sized(&later.config, sizeof later) == bdc_size(&later.config));
    later.appended = memory;
    const char *fault = bdc_check_sized(&later.config, sizeof later);
    CHECK(fault && strstr(fault, "later release") && bdc_size_sized(&later.config, sizeof later) == 0);
    CHECK(bdc_init_sized(&study, &later.config, sizeof later, memory, sizeof memory) == BDC_INVALID);
}

TEST(three_axes_and_forty_readings_fit_in_12_kib_of_floats) {
    const size_t wide_pointers = sizeof(void *) > 4; /* which take up to 1 KiB more */
    CHECK(BDC_BYTES(3, 40) <= (BY_PRECISION(24, 12) + wide_pointers) * 1024);
}

TEST(init_copies_the_config_and_its_arrays) {
    bdc_real length = R(0.2);
    start_afresh();
    c.lengths = &length, c.samples = 16;
    bdc_study *kept = after_run(&c, ripple, 10), *study = open_study(&c);
    memset(&c, 0xFF, sizeof c), memset(&axis, 0xFF, sizeof axis), memset(&probe, 0xFF, sizeof probe);
    memset(&length, 0xFF, sizeof length);
    CHECK(run(study, ripple, 10) == BDC_OK && same_path(study, kept));
}

TEST(each_status_has_its_own_words) {
    for (int a = BDC_OK; a <= BDC_CANCELLED + 1; a++)
        for (int b = BDC_OK; b < a; b++) CHECK(strcmp(bdc_strerror((bdc_status)a), bdc_strerror((bdc_status)b)) != 0);
}

RUN_TESTS(CASE(a_wrong_axis_is_named), CASE(a_wrong_probe_is_named), CASE(any_other_wrong_field_is_named),
          CASE(a_wrong_result_is_named), CASE(what_does_not_go_with_results_is_named),
          CASE(a_wrong_constraint_is_named), CASE(a_count_past_its_limit_is_refused_at_once),
          CASE(no_size_overflows_at_the_limits), CASE(a_search_runs_on_the_most_axes),
          CASE(init_needs_exactly_bdc_size), CASE(bdc_bytes_holds_any_default_search),
          CASE(bdc_results_bytes_holds_any_default_search_with_results),
          CASE(the_macros_for_results_size_a_static_buffer), CASE(a_config_of_another_size_is_read_as_far_as_it_goes),
          CASE(three_axes_and_forty_readings_fit_in_12_kib_of_floats), CASE(init_copies_the_config_and_its_arrays),
          CASE(each_status_has_its_own_words))
