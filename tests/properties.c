/* Random configs and random calls, with the interface's promises checked after each call. A list kept
 * here says what the study must hold, and a new study given that list says what it must answer.
 * TEST_FIRST and TEST_SEEDS in the environment choose the seeds. */
#include "several.h"

enum { MOST_HELD = 28, MOST_CANDIDATES = 40, MOST_PROBES = 3, MOST_RESULTS = MOST_AXES, MOST_RULES = 2, CALLS = 70 };

typedef struct {
    point at;
    bdc_reading reading;
    bdc_real y[MOST_RESULTS];
} entry;

static struct {
    bdc_config config;
    bdc_axis axes[MOST_AXES];
    bdc_probe probes[MOST_PROBES];
    bdc_real candidates[MOST_CANDIDATES * MOST_AXES], lengths[MOST_AXES];
    bdc_result results[MOST_RESULTS];
    bdc_constraint rules[MOST_RULES];
    bdc_real weights[MOST_RULES][MOST_AXES];
    point lowest, highest;      /* the bounds, as narrowed */
    int has_front;              /* more is wanted than the optimum of one result */
    double unit, offset, noise; /* of y */
    int cancelled;              /* a bit for each query that was cancelled since the fence moved */
    double fence;               /* the share of the first axis that is allowed */
    int polls_left;             /* before a cancel; negative for never */
    bdc_study *study;
    entry held[MOST_HELD + 1];
    int count, has_forgotten;
} t;

/* ---- A random problem ---- */

static double range_of(int j) { return (double)t.axes[j].upper - (double)t.axes[j].lower; }
static double step_of(int j) { return t.axes[j].scale == BDC_SCALE_CATEGORY ? 1 : (double)t.axes[j].step; }
static double share_of(const bdc_real *x, int j) {
    return range_of(j) > 0 ? ((double)x[j] - (double)t.axes[j].lower) / range_of(j) : 0;
}
static double slack_of(int j) { return 4 * ROUNDING * (fabs((double)t.axes[j].lower) + range_of(j)); }

static int allowed(const bdc_real *x, void *user) { return share_of(x, 0) <= *(const double *)user; }

static int poll(void *user) {
    (void)user;
    return t.polls_left >= 0 && t.polls_left-- == 0;
}

/* The first value and the last; the last is missing whenever it is the lower. */
static void question(const bdc_sample *sample, bdc_real *answer, void *user) {
    (void)user;
    answer[0] = sample->values[0];
    if (t.config.answer_dim > 1)
        answer[1] = sample->values[sample->count - 1] < answer[0] ? R(NAN) : sample->values[sample->count - 1];
}

static bdc_axis any_axis(int linear) {
    double size = one_in(3) ? pow(10, below(17) - 8) : 1, lower = size * (below(9) - 4) * 0.7;
    bdc_axis axis = LINEAR(lower, lower + size * (0.3 + uniform()));
    bdc_axis logarithmic = LOGARITHMIC(size * 0.003, size * 10), category = CATEGORY(-1, below(4) - 1);
    if (!linear && one_in(5)) return category;
    if (!linear && one_in(5)) axis = logarithmic;
    if (one_in(2)) axis.step = R(size * (one_in(2) ? 0.1 : one_in(2) ? 0.45 : 0.001));
    if (one_in(8)) axis.upper = axis.lower;
    if (one_in(5)) axis.max_move = axis.step > 0 ? axis.step * R(1 + below(3)) : R(size * 0.2);
    return axis;
}

static bdc_probe any_probe(void) {
    bdc_probe probe = PROBE((bdc_shape)below(5), one_in(4) ? 0 : range_of(0) * uniform(), 0);
    if (t.config.dim != 2 && (probe.shape == BDC_PROBE_DISK || probe.shape == BDC_PROBE_LINE))
        probe.shape = BDC_PROBE_BOX;
    if (one_in(2)) probe.angle = R(7 * uniform());
    if (one_in(3)) probe.cost = R(0.1 + 3 * uniform());
    if (one_in(6)) probe.noise = R(0.1 * t.unit);
    return probe;
}

/* In bounds and on the steps. */
static point any_point(void) {
    point at = {{0}};
    for (int j = 0; j < t.config.dim; j++) {
        double way = uniform() * range_of(j), step = step_of(j);
        if (step > 0) way = step * below(1 + (int)(range_of(j) / step));
        at.x[j] = R(fmin((double)t.axes[j].lower + way, (double)t.axes[j].upper));
    }
    return at;
}

static void choose_model(bdc_config *c) {
    c->kernel = one_in(2) ? (bdc_kernel)below(5) : BDC_KERNEL_DEFAULT;
    c->fit = one_in(8) ? BDC_FIT_LEAVE_ONE_OUT : BDC_FIT_LIKELIHOOD;
    c->noise = (bdc_noise)(below(4) % 3);
    for (int j = 0; j < c->dim; j++) t.lengths[j] = R(range_of(j) > 0 ? range_of(j) * (0.05 + uniform()) : 1);
    if (one_in(8)) c->lengths = t.lengths;
    if (one_in(8)) c->signal_deviation = R(t.unit);
    if (one_in(8) && c->noise != BDC_NOISE_NONE) c->noise_deviation = R(0.05 * t.unit);
    c->one_length = one_in(8), c->zero_mean = one_in(8), c->no_warp = one_in(8);
}

static void choose_method(bdc_config *c) {
    c->rule = (bdc_rule)below(3);
    c->samples = c->goal <= BDC_MAXIMIZE && c->probe_count == 0 && one_in(2) ? 0 : 2 + below(20);
    c->mesh = 1 + below(20), c->frequencies = 1 + below(80);
    if (one_in(4) || c->goal == BDC_CUSTOM) c->rivals = 1 + below(20);
    if (one_in(4)) c->starts = 1 + below(4);
    if (one_in(6)) c->exponent = R(0.1 + 1.8 * uniform());
    if (c->candidates && one_in(3)) c->procedure = BDC_PROCEDURE_PAPER;
}

static int result_count(void) { return t.config.result_count > 0 ? t.config.result_count : 1; }

/* Also takes away what does not go with them. */
static void choose_results(bdc_config *c) {
    c->results = t.results;
    c->result_count = 1 + below(MOST_RESULTS);
    c->goal = BDC_MINIMIZE;
    for (bdc_result *r = t.results; r < t.results + c->result_count; r++) {
        r->role = (bdc_role)below(BDC_ROLE_MUST_PASS + 1);
        r->value = R(t.offset + t.unit * uniform());
        if (one_in(4)) {
            r->lower = R(t.offset - t.unit);
            r->upper = one_in(2) ? R(INFINITY) : R(t.offset + 2 * t.unit);
        }
        if (one_in(6) && c->noise != BDC_NOISE_NONE) r->noise = R(0.05 * t.unit);
        c->cautious |= is_limit(r) && one_in(4);
    }
    t.has_front = c->result_count > 1 || t.results[0].role > BDC_ROLE_MAXIMIZE;
    if (!t.has_front) return;
    c->probe_count = c->zero_mean = 0;
    c->rule = BDC_RULE_DEFAULT;
    c->procedure = BDC_PROCEDURE_DEFAULT;
    if (c->result_count > 1) c->signal_deviation = c->noise_deviation = 0;
}

static point candidate(int i) {
    point at = {{0}};
    for (int j = 0; j < t.config.dim; j++) at.x[j] = t.candidates[i % t.config.candidate_count * t.config.dim + j];
    return at;
}

/* One point keeps them all. */
static void choose_rules(bdc_config *c) {
    const point kept = c->candidates ? candidate(0) : any_point();
    c->constraints = t.rules;
    c->constraint_count = 1 + below(MOST_RULES);
    for (int k = 0; k < c->constraint_count; k++) {
        double sum = 0;
        for (int j = 0; j < c->dim; j++) {
            t.weights[k][j] = range_of(j) > 0 ? R((below(5) - 1) / range_of(j)) : 0;
            sum += (double)t.weights[k][j] * (double)kept.x[j];
        }
        const double room = one_in(3) ? 0 : uniform();
        const bdc_constraint rule = RULE(t.weights[k], one_in(3) ? -ENDLESS : sum - room, sum + room);
        t.rules[k] = rule;
    }
}

static void choose_problem(void) {
    bdc_config *c = &t.config;
    memset(&t, 0, sizeof t);
    t.unit = one_in(3) ? pow(10, below(41) - 20) : 1, t.offset = one_in(4) ? 100 * t.unit : 0;
    t.noise = one_in(3) ? 0.1 : 0, t.fence = 1, t.polls_left = -1;
    c->axes = t.axes, c->dim = 1 + below(MOST_AXES), c->capacity = 1 + below(MOST_HELD);
    c->goal = (bdc_goal)(below(7) % 5), c->forget = (bdc_forget)below(3), c->edge = (bdc_edge)below(3);
    c->seed = chance, c->poll = poll, c->user = &t.fence, c->level = R(t.offset);
    c->question = question, c->answer_dim = below(3);
    if (one_in(2)) c->allowed = allowed;
    if (one_in(3)) c->probes = t.probes, c->probe_count = 1 + below(MOST_PROBES);
    for (int j = 0; j < c->dim; j++) t.axes[j] = any_axis(c->probe_count > 0);
    for (int k = 0; k < c->probe_count; k++) t.probes[k] = any_probe();
    if (one_in(4)) c->candidates = t.candidates, c->candidate_count = 1 + below(MOST_CANDIDATES);
    for (int i = 0; i < c->candidate_count; i++) {
        point at = any_point();
        for (int j = 0; j < c->dim; j++) t.candidates[i * c->dim + j] = at.x[j];
    }
    choose_model(c), choose_method(c);
    if (one_in(2)) choose_results(c);
    if (one_in(4)) choose_rules(c);
    for (int j = 0; j < c->dim; j++) {
        t.lowest.x[j] = t.axes[j].lower;
        t.highest.x[j] = t.axes[j].upper;
    }
}

static int must_pass(int result) { return t.results[result].role == BDC_ROLE_MUST_PASS; }

static bdc_real any_result(point at, int result) {
    double sum = t.noise * normal();
    if (one_in(12)) return one_in(2) ? R(NAN) : one_in(2) ? R(INFINITY) : R(-INFINITY);
    if (one_in(60) && !must_pass(result)) return one_in(2) ? LARGEST : one_in(2) ? -LARGEST : 0;
    for (int j = 0; j < t.config.dim; j++) sum += sin((4 + j) * share_of(at.x, j) + result);
    return must_pass(result) ? R(sum > 0) : R(t.offset + t.unit * sum);
}

/* An infinity is a value only of a limit on a number. */
static int is_value(bdc_real y, int result) {
    return is_limit(t.results + result) && !must_pass(result) ? !isnan(y) : isfinite(y);
}

/* ---- What the promises mean ---- */

static const bdc_probe plain = PROBE(BDC_PROBE_POINT, 0, 0);

static bdc_probe listed(int k) { return t.config.probe_count > 0 ? t.probes[k % t.config.probe_count] : plain; }
static int is_wide(bdc_probe p) { return p.shape == BDC_PROBE_SLOPE || (p.shape != BDC_PROBE_POINT && p.size > 0); }

static int same_place(point a, point b) {
    int same = 1;
    for (int j = 0; j < t.config.dim; j++)
        same &= fabs((double)a.x[j] - (double)b.x[j]) <= (step_of(j) > 0 ? slack_of(j) : 0);
    return same;
}

static int reads_the_same(const entry *e, point at, bdc_probe b) {
    bdc_probe a = e->reading.probe;
    int turns = a.shape == BDC_PROBE_SLOPE || a.shape == BDC_PROBE_LINE;
    return same_place(e->at, at) &&
           (is_wide(a) ? a.shape == b.shape && a.size == b.size && (!turns || a.angle == b.angle) : !is_wide(b));
}

static int find(bdc_state state, point at, bdc_probe probe) {
    for (int i = 0; i < t.count; i++)
        if (t.held[i].reading.state == state && reads_the_same(t.held + i, at, probe)) return i;
    return -1;
}

static int count_of(bdc_state state) {
    int count = 0;
    for (int i = 0; i < t.count; i++) count += t.held[i].reading.state == state;
    return count;
}

static int is_measured(int result) {
    int measured = 0;
    for (int i = 0; i < t.count; i++) measured |= !isnan(t.held[i].y[result]);
    return measured;
}

static int may_repeat(bdc_probe probe) {
    int noisy = t.config.noise == BDC_NOISE_PRESENT || t.config.noise_deviation > 0 || probe.noise > 0;
    for (int k = 0; k < result_count(); k++) {
        noisy |= t.results[k].noise > 0;
        for (const entry *a = t.held; a < t.held + t.count; a++)
            for (const entry *b = t.held; b < a; b++)
                noisy |= reads_the_same(b, a->at, a->reading.probe) && (a->y[k] < b->y[k] || a->y[k] > b->y[k]);
    }
    return noisy;
}

/* Whether one point has both failed and succeeded. */
static int has_fluke(void) {
    for (const entry *e = t.held; e < t.held + t.count; e++)
        if (e->reading.state == BDC_READING_FAILED && find(BDC_READING_DONE, e->at, e->reading.probe) >= 0) return 1;
    return 0;
}

static int is_taken(point at, bdc_probe probe, int repeats) {
    const int failed = find(BDC_READING_FAILED, at, probe) >= 0, done = find(BDC_READING_DONE, at, probe) >= 0;
    return find(BDC_READING_PENDING, at, probe) >= 0 || (repeats ? failed && !has_fluke() : failed || done);
}

/* Rounding decides on the edge of a constraint, and on a step at the edge of a narrowed axis. */
typedef enum { SURELY, PERHAPS } certainty;

static int is_eligible(point at, certainty how) {
    int inside = (!t.config.allowed || allowed(at.x, &t.fence)) && keeps_rules(&t.config, at.x, how == SURELY ? -8 : 8);
    for (int j = 0; j < t.config.dim; j++) {
        const double slack = how == PERHAPS ? step_of(j) / 1000 : 0, x = (double)at.x[j];
        inside &= at.x[j] >= t.axes[j].lower && at.x[j] <= t.axes[j].upper;
        inside &= x >= (double)t.lowest.x[j] - slack && x <= (double)t.highest.x[j] + slack;
    }
    return inside;
}

/* A narrowed axis may end between two steps. */
static int is_on_step(point at) {
    int on = 1;
    for (int j = 0; j < t.config.dim; j++)
        if (step_of(j) > 0 && at.x[j] != t.lowest.x[j] && at.x[j] != t.highest.x[j])
            on &= fabs(remainder((double)at.x[j] - (double)t.axes[j].lower, step_of(j))) <= slack_of(j);
    return on;
}

/* A last x outside the bounds counts from the nearest bound. A step may be missed by rounding. */
static int is_in_reach(point at) {
    int near = 1;
    for (int j = 0; j < t.config.dim && t.count > 0; j++) {
        const bdc_axis *axis = t.axes + j;
        double from = fmin(fmax((double)t.held[t.count - 1].at.x[j], (double)t.lowest.x[j]), (double)t.highest.x[j]);
        double most = (double)axis->max_move + (axis->step > 0 ? 2 * slack_of(j) : 0);
        near &= axis->max_move == 0 || fabs((double)at.x[j] - from) <= most;
    }
    return near;
}

static void check_setting(point at) {
    int is_candidate = !t.config.candidates;
    for (int i = 0; i < t.config.candidate_count; i++) is_candidate |= same_point(candidate(i), at);
    CHECK(is_candidate);
    CHECK(is_eligible(at, PERHAPS));
    CHECK(is_on_step(at));
    CHECK(is_in_reach(at));
}

/* Under max_move, the way to a far point may cross the study's own trail. */
static void check_suggestion(point at, bdc_probe probe) {
    int is_listed = 0, travels = 0;
    for (int k = 0; k < MOST_PROBES; k++) is_listed |= same_probe(listed(k), probe);
    for (int j = 0; j < t.config.dim; j++) travels |= t.axes[j].max_move > 0;
    CHECK(is_listed);
    check_setting(at);
    CHECK(travels ? find(BDC_READING_PENDING, at, probe) < 0 : !is_taken(at, probe, may_repeat(probe)));
}

static void check_nothing_is_left(void) {
    for (int i = 0; i < 200; i++) {
        point at = t.config.candidates ? candidate(i) : any_point();
        bdc_probe probe = listed(below(MOST_PROBES));
        REQUIRE(!is_eligible(at, SURELY) || !is_in_reach(at) || is_taken(at, probe, 0));
    }
}

static int same_number(bdc_real a, bdc_real b) { return a == b || (isnan(a) && isnan(b)); }

static int holds(int number, const entry *e) {
    bdc_reading got = reading_of(t.study, number);
    bdc_real y[MOST_RESULTS];
    int same = bdc_get_results(t.study, number, y) == BDC_OK && same_number(got.y, e->y[0]);
    for (int k = 0; k < result_count(); k++) same &= same_number(y[k], e->y[k]);
    return same && same_point(told(t.study, number), e->at) && got.state == e->reading.state &&
           same_probe(got.probe, e->reading.probe);
}

static void check_readings(void) {
    REQUIRE(bdc_count(t.study) == t.count);
    for (int i = 0; i < t.count; i++) REQUIRE(holds(i, t.held + i));
}

/* ---- Calls that change the study ---- */

static void drop(int i) { memmove(t.held + i, t.held + i + 1, (size_t)(--t.count - i) * sizeof *t.held); }

static bdc_status pass_on(bdc_study *study, const entry *e) {
    if (e->reading.state == BDC_READING_PENDING) return bdc_tell_pending(study, e->at.x, &e->reading.probe);
    if (result_count() > 1) return bdc_tell_results(study, e->at.x, e->y);
    return bdc_tell_probe(study, e->at.x, &e->reading.probe, e->reading.y);
}

/* The study chooses what to forget, but never a pending reading. */
static void follow_forgetting(void) {
    int gone = 0, oldest = 0;
    while (gone < t.count - 1 && holds(gone, t.held + gone)) gone++;
    while (t.held[oldest].reading.state == BDC_READING_PENDING) oldest++;
    if (t.config.forget == BDC_FORGET_OLDEST) gone = oldest;
    CHECK(t.held[gone].reading.state != BDC_READING_PENDING);
    drop(gone), t.has_forgotten = 1;
}

static void record(point at, bdc_probe probe, int pending) {
    entry e = {at, {pending ? BDC_READING_PENDING : BDC_READING_FAILED, R(NAN), probe}, {0}};
    const int lost = pending || (result_count() > 1 && one_in(12));
    for (int k = result_count() - 1; k >= 0; k--) {
        if (!lost) e.reading.y = any_result(at, k);
        e.y[k] = is_value(e.reading.y, k) ? e.reading.y : R(NAN);
        if (!isnan(e.y[k])) e.reading.state = BDC_READING_DONE;
    }
    int settled = pending ? -1 : find(BDC_READING_PENDING, at, probe);
    int full = settled < 0 && t.count == t.config.capacity;
    snapshot before = saved(t.study);
    bdc_status status = pass_on(t.study, &e);
    if (full && (t.config.forget == BDC_FORGET_NOTHING || count_of(BDC_READING_PENDING) == t.count)) {
        CHECK(status == BDC_FULL && unchanged(t.study, &before));
        return;
    }
    REQUIRE(status == BDC_OK);
    if (settled >= 0) drop(settled);
    if (full) follow_forgetting();
    t.held[t.count++] = e;
}

static void tell_unasked(void) {
    point at = t.count > 0 && one_in(3) ? t.held[below(t.count)].at : any_point();
    bdc_probe probe = t.config.probe_count > 0 && one_in(2) ? any_probe() : plain;
    int j = below(t.config.dim);
    double stride = range_of(j) + step_of(j);
    if (one_in(4)) at.x[j] = R((double)t.axes[j].upper + (1 + below(3)) * (stride > 0 ? stride : 1));
    if (one_in(10) && result_count() == 1) probe.noise = R(0.2 * t.unit);
    record(at, probe, one_in(6));
}

static void settle_or_withdraw(void) {
    int i = below(t.count);
    while (i < t.count && t.held[i].reading.state != BDC_READING_PENDING) i++;
    if (i == t.count) return;
    entry e = t.held[i];
    if (one_in(3)) {
        CHECK(bdc_withdraw(t.study, e.at.x, &e.reading.probe) == BDC_OK);
        drop(find(BDC_READING_PENDING, e.at, e.reading.probe));
    } else {
        record(e.at, e.reading.probe, 0);
    }
}

static void remove_one(void) {
    int i = below(t.count);
    CHECK(bdc_remove(t.study, i) == (t.count > 0 ? BDC_OK : BDC_INVALID));
    if (t.count > 0) drop(i);
}

static void narrow_as_listed(bdc_study *study) {
    for (int j = 0; j < t.config.dim; j++) CHECK(bdc_narrow(study, j, t.lowest.x[j], t.highest.x[j]) == BDC_OK);
}

/* Undoes a narrowing, or makes one, which may hold the axis and may be off its steps. */
static void narrow(void) {
    const int j = below(t.config.dim), undoes = one_in(2);
    bdc_real a = any_point().x[j], b = any_point().x[j];
    if (t.axes[j].scale != BDC_SCALE_CATEGORY && one_in(2)) a += (b - a) * R(0.37);
    if (one_in(3)) b = a;
    t.lowest.x[j] = undoes ? t.axes[j].lower : a < b ? a : b;
    t.highest.x[j] = undoes ? t.axes[j].upper : a < b ? b : a;
    narrow_as_listed(t.study);
}

/* Imports some of the study's own readings, from a study with other steps and another seed. */
static void import_some(void) {
    bdc_axis axes[MOST_AXES];
    bdc_config config = t.config;
    for (int j = 0; j < config.dim; j++) {
        axes[j] = t.axes[j];
        axes[j].step = 0;
    }
    config.axes = axes;
    config.seed++;
    bdc_study *old = open_study(&config);
    const int first = below(t.count), count = first + 2 <= t.count ? 1 + below(2) : 0;
    for (int i = first; i < first + count; i++) CHECK(pass_on(old, t.held + i) == BDC_OK);
    const snapshot save = saved(old), before = saved(t.study);
    const int settled = bdc_count(old) < count;
    close_study(old);
    if (settled) return;
    if (t.count + count > t.config.capacity) {
        CHECK(bdc_import(t.study, save.bytes, save.size) == BDC_FULL && unchanged(t.study, &before));
        return;
    }
    CHECK(bdc_import(t.study, save.bytes, save.size) == BDC_OK);
    for (int i = first; i < first + count; i++) t.held[t.count++] = t.held[i];
}

static void reload(void) {
    snapshot save = saved(t.study);
    if (one_in(2)) close_study(t.study), t.study = open_in(&t.config, below(64), below(256));
    narrow_as_listed(t.study);
    CHECK(bdc_load(t.study, save.bytes, save.size) == BDC_OK && unchanged(t.study, &save));
}

/* ---- Calls that must not ---- */

typedef enum {
    ASK,
    BEST,
    FRONT,
    RECOMMEND,
    PREDICT,
    PREDICT_RESULTS,
    CHANCE,
    HEADROOM,
    IMPORTANCE,
    FITTED,
    DRAW,
    ANSWER,
    QUERIES
} query;

typedef struct {
    bdc_status status;
    point first, second;
    bdc_probe probe;
    int count, numbers[MOST_HELD];
} reply;

static reply put(bdc_study *study, query q, point at) {
    reply r = {BDC_OK, {{0}}, {{0}}, plain, 0, {0}};
    bdc_real *a = r.first.x, *b = r.second.x;
    bdc_summary summary = {0};
    switch (q) {
    case ASK: r.status = bdc_ask_probe(study, a, &r.probe); break;
    case BEST: r.status = bdc_best(study, a, b); break;
    case PREDICT: r.status = bdc_predict(study, at.x, a, b); break;
    case FRONT: r.status = bdc_front(study, r.numbers, &r.count); break;
    case RECOMMEND: r.status = bdc_recommend(study, a, b); break;
    case CHANCE: r.status = bdc_chance(study, at.x, b); break;
    case PREDICT_RESULTS:
        r.status = bdc_predict_results(study, at.x, a, b);
        for (int k = 0; r.status == BDC_OK && k < result_count(); k++)
            if (!is_measured(k) && CHECK(isnan(a[k]) && isnan(b[k]))) a[k] = b[k] = 0;
        break;
    case HEADROOM: r.status = bdc_headroom(study, b); break;
    case IMPORTANCE: r.status = bdc_importance(study, b); break;
    case DRAW: r.status = bdc_draw(study, 7, at.x, 1, a); break;
    case ANSWER: r.status = bdc_answer(study, a, b), a[1] = b[1] = 0; break; /* the second may be missing */
    default:
        r.status = bdc_fitted(study, b, &summary);
        a[0] = summary.mean, a[1] = summary.signal_deviation, a[2] = summary.noise_deviation;
    }
    return r;
}

/* The list cannot be told again if that would settle a pending reading, or once any was forgotten. */
static bdc_study *open_twin(void) {
    bdc_config config = t.config;
    config.capacity = t.count + 1 + below(20), config.poll = NULL, config.forget = BDC_FORGET_NOTHING;
    bdc_study *twin = open_in(&config, below(64), one_in(2) ? 0xFF : below(256));
    for (int i = 0; i < t.count; i++) CHECK(pass_on(twin, t.held + i) == BDC_OK);
    snapshot save = saved(t.study);
    if (t.has_forgotten || bdc_count(twin) < t.count) CHECK(bdc_load(twin, save.bytes, save.size) == BDC_OK);
    narrow_as_listed(twin);
    return twin;
}

/* Asks in slices of one length. Some reports may come between the first few. */
static reply ask_in_slices(point at) {
    const int polls = (int)pow(300, uniform());
    for (int slice = 0;; slice++) {
        t.polls_left = polls;
        const reply r = put(t.study, ASK, at);
        t.polls_left = -1;
        if (r.status != BDC_CANCELLED || !CHECK(slice < 1000000)) return r;
        if (slice < 40 && one_in(20)) put(t.study, (query)(BEST + below(CHANCE)), at);
    }
}

/* Perhaps cancels a query, then puts another to the study and to its twin. */
static reply compare(query q) {
    snapshot before = saved(t.study);
    point at = any_point();
    if (one_in(3)) {
        t.polls_left = (int)pow(2000, uniform()) - 1;
        const query first = one_in(2) ? q : (query)below(ANSWER + one_in(4));
        const reply cut = put(t.study, first, at);
        if (cut.status == BDC_CANCELLED) t.cancelled |= 1 << first;
        CHECK((cut.status == BDC_CANCELLED) == (t.polls_left < 0));
        t.polls_left = -1;
    }
    bdc_study *twin = open_twin();
    const reply got = q == ASK && one_in(3) ? ask_in_slices(at) : put(t.study, q, at), wanted = put(twin, q, at);
    close_study(twin);
    CHECK(got.status == wanted.status && unchanged(t.study, &before));
    for (int j = 0; j < MOST_AXES; j++) {
        CHECK(isfinite(got.first.x[j]) && isfinite(got.second.x[j]));
        CHECK(q == BEST || q == RECOMMEND || got.second.x[j] >= 0);
    }
    CHECK(same_point(got.first, wanted.first) && same_point(got.second, wanted.second));
    CHECK(same_probe(got.probe, wanted.probe));
    CHECK(got.count == wanted.count && memcmp(got.numbers, wanted.numbers, sizeof got.numbers) == 0);
    CHECK(q != CHANCE || got.second.x[0] <= 1);
    if (test_outcome == FAILED) printf("in query %d\n", (int)q);
    return got;
}

/* The result of a cancelled call may rest on the old fence, unlike the twin's. So those are taken first. */
static void move_fence(void) {
    for (int q = 0; q < QUERIES; q++)
        if (t.cancelled >> q & 1) put(t.study, (query)q, t.lowest);
    t.cancelled = 0;
    t.fence = one_in(8) ? -1 : 0.2 + uniform();
}

static void ask_and_tell(void) {
    reply r = compare(ASK);
    if (t.config.cautious && (r.status == BDC_EMPTY || r.status == BDC_EXHAUSTED)) return;
    REQUIRE(r.status == BDC_OK || r.status == BDC_EXHAUSTED);
    if (r.status == BDC_EXHAUSTED) {
        check_nothing_is_left();
        return;
    }
    check_suggestion(r.first, r.probe);
    if (!one_in(10)) record(r.first, r.probe, one_in(6));
}

/* With limits or missing results, an eligible reading need not be on the front. */
static void ask_for_best(void) {
    const reply r = compare(BEST);
    int eligible = 0, found = 0;
    for (const entry *e = t.held; e < t.held + t.count; e++) {
        if (e->reading.state != BDC_READING_DONE) continue;
        eligible |= is_eligible(e->at, SURELY) && !t.has_front;
        found |= is_eligible(e->at, PERHAPS) && same_point(e->at, r.first);
    }
    CHECK(r.status == BDC_OK ? found : r.status == BDC_EMPTY && !eligible);
}

static void ask_for_front(void) {
    const reply r = compare(FRONT), first = put(t.study, BEST, any_point());
    REQUIRE(r.status == (t.config.goal > BDC_MAXIMIZE ? BDC_INVALID : count_of(BDC_READING_DONE) ? BDC_OK : BDC_EMPTY));
    if (r.status != BDC_OK) return;
    CHECK(r.count > 0 ? same_point(t.held[r.numbers[0]].at, first.first) : first.status == BDC_EMPTY);
    for (int k = 0; k < r.count; k++) {
        const entry *e = t.held + r.numbers[k];
        CHECK(e->reading.state == BDC_READING_DONE && is_eligible(e->at, PERHAPS));
        for (int result = 0; result < t.config.result_count && !may_repeat(plain); result++)
            CHECK(result_count() == 1 || !is_limit(t.results + result) ||
                  !(goodness(t.results + result, e->y[result]) < 0));
    }
}

static void ask_for_recommendation(void) {
    const reply r = compare(RECOMMEND);
    if (t.config.goal == BDC_ESTIMATE || t.config.goal == BDC_CUSTOM)
        CHECK(r.status == BDC_INVALID);
    else if (r.status != BDC_EMPTY && CHECK(r.status == BDC_OK))
        check_setting(r.first);
}

static int has_no_answer(void) {
    int none = t.results[0].role == BDC_ROLE_TARGET;
    for (int k = 0; k < t.config.result_count; k++) none |= is_limit(t.results + k);
    const int on_mesh = (t.config.goal == BDC_ESTIMATE || t.config.goal == BDC_CONTOUR) && !t.config.candidates;
    for (int k = 0; on_mesh && k < t.config.constraint_count; k++) none |= t.rules[k].lower == t.rules[k].upper;
    return none;
}

static int has_objective(void) {
    int found = 0;
    for (int k = 0; k < result_count(); k++) found |= !is_limit(t.results + k);
    return found;
}

static void ask_for_report(void) {
    query q = (query)(PREDICT + below(ANSWER - PREDICT + one_in(8))); /* an answer is slow */
    const int searching = t.config.goal <= BDC_MAXIMIZE;
    const int known = q == PREDICT_RESULTS || q == CHANCE ? count_of(BDC_READING_DONE) > 0 : is_measured(0);
    bdc_status status = compare(q).status;
    if (q == HEADROOM && !(searching && has_objective()))
        CHECK(status == BDC_INVALID);
    else if (q != DRAW && !known)
        CHECK(status == BDC_EMPTY);
    else if (q == ANSWER && has_no_answer())
        CHECK(status == BDC_INVALID);
    else
        CHECK(status == BDC_OK || (status == BDC_EMPTY && searching && (q == HEADROOM || q == ANSWER)));
}

static void call_wrongly(void) {
    snapshot before = saved(t.study), damaged = before;
    point at = any_point();
    at.x[below(t.config.dim)] = one_in(2) ? R(NAN) : R(INFINITY);
    damaged.bytes[below((int)damaged.size)] ^= 1;
    CHECK(bdc_tell(t.study, at.x, 1) == BDC_INVALID && bdc_tell_pending(t.study, at.x, NULL) == BDC_INVALID);
    CHECK(bdc_predict(t.study, at.x, NULL, NULL) == BDC_INVALID && bdc_remove(t.study, t.count) == BDC_INVALID);
    CHECK(bdc_tell_results(t.study, at.x, t.held[0].y) == BDC_INVALID && bdc_narrow(t.study, 0, 1, 0) == BDC_INVALID);
    CHECK(bdc_load(t.study, damaged.bytes, damaged.size) == BDC_CORRUPT);
    CHECK(bdc_import(t.study, damaged.bytes, damaged.size) == BDC_CORRUPT);
    CHECK(unchanged(t.study, &before));
}

static void (*const calls[])(void) = {ask_and_tell,   ask_and_tell,   ask_and_tell,  ask_and_tell,
                                      ask_and_tell,   ask_and_tell,   ask_and_tell,  tell_unasked,
                                      tell_unasked,   tell_unasked,   remove_one,    settle_or_withdraw,
                                      move_fence,     reload,         ask_for_best,  call_wrongly,
                                      ask_for_report, ask_for_report, ask_for_front, ask_for_recommendation,
                                      narrow,         import_some};

static int keeps_its_promises(int seed) {
    test_outcome = PASSED;
    seed_chance(seed);
    choose_problem();
    t.study = open_in(&t.config, below(64), below(256));
    for (int call = 0; call < CALLS && test_outcome == PASSED; call++) {
        calls[below(COUNT(calls))]();
        check_readings();
        if (test_outcome == FAILED) printf("at call %d of seed %d\n", call, seed);
    }
    close_study(t.study);
    return test_outcome == PASSED;
}

TEST(random_calls_on_random_studies_keep_every_promise) {
    int first = setting("TEST_FIRST", 1), seeds = setting("TEST_SEEDS", 100), broken = 0;
    for (int seed = first; seed < first + seeds; seed++) broken += !keeps_its_promises(seed);
    CHECK(broken == 0);
}

RUN_TESTS(CASE(random_calls_on_random_studies_keep_every_promise))
