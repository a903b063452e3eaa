#include "search.h"
#include "front.h"
#include "repeats.h"
#include "rules.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MERGE_ABOVE = 300, /* the model's cost is cubic in its rows: these two keep a command to seconds */
    MOST_MODELLED = 1000,
    MOST_PENDING = 250,   /* of those, in a longer file */
    LISTED_POINTS = 4000, /* to choose among, under a narrow rule; each is scored for every suggestion */
    MOST_LAYERS = 8,      /* of fronts behind the front; each takes a sort of the whole file */
    USUAL_DIGITS = 4,     /* are enough for an instrument */
    ALL_DIGITS = 17
};

#define CHANCE_LOST 0.005 /* to rounding, at most, where a point was chosen for being safe */

void require(bdc_status status) {
    if (status != BDC_OK) die("%s", bdc_strerror(status));
}

/* Whether the goal is the chance of a pass. Beside other results, such a goal is a number from 0 to 1. */
static int is_classified(const experiment *e) {
    for (int k = 1; k < e->result_count; k++)
        if (is_modelled(e->results + k)) return 0;
    return e->results->is_pass_fail && !is_limited(e->results) && e->results->request->aim != AIM_MATCH;
}

/* ---- Which rows the model is told ---- */

/* A classifier cannot be told the mean of several verdicts. */
static int can_merge_repeats(const experiment *e) {
    for (int k = 0; k < e->result_count; k++)
        if (has_verdict_limit(e->results + k)) return 0;
    return !is_classified(e);
}

static int by_row(const void *a, const void *b) { return ((const reading *)a)->row - ((const reading *)b)->row; }

static void swap(reading *a, reading *b) {
    const reading held = *a;
    *a = *b;
    *b = held;
}

/* Moves the best readings to the start: the front, then the front of the rest, and so on. */
static void lift_best(const experiment *e, reading *r, int count, int room) {
    int lifted = 0;
    sort_by_merit(e, r, count);
    for (int layer = 0; layer < MOST_LAYERS && lifted < room && count_objectives(e) > 1; layer++) {
        lifted += lift_front(e, r + lifted, count - lifted, room - lifted);
        sort_by_merit(e, r + lifted, count - lifted);
    }
}

/* Moves the latest pending readings and the best to the start, followed by an even sample of the others. */
static void thin(const experiment *e, reading *r, int count) {
    const int best = is_survey(e->options) || is_classified(e) ? 0 : MOST_MODELLED / 2;
    int kept = 0;
    note("modelling %d of %d different rows: %s", MOST_MODELLED, count,
         best ? formatted("the best %d, and an even sample of the rest", best) : "an even sample");
    for (int i = count - MOST_PENDING; i < count; i++)
        if (r[i].state == BDC_READING_PENDING) swap(r + kept++, r + i);
    if (best > 0) lift_best(e, r + kept, count - kept, best);
    kept += best;
    const size_t sampled = (size_t)(MOST_MODELLED - kept);
    for (size_t i = 0; i < sampled; i++) swap(r + kept + i, r + kept + i * (size_t)(count - kept) / sampled);
}

/* Gives how many of the readings, now at the start and in the file's order, the model is to be told. */
static int choose_readings(search *s, reading *r, int count, int *is_noisy) {
    if (count > MERGE_ABOVE && can_merge_repeats(s->experiment))
        count = merge_repeats(s->experiment, r, count, is_noisy);
    if (count > MOST_MODELLED) {
        qsort(r, (size_t)count, sizeof *r, by_row);
        thin(s->experiment, r, count);
        s->untold = r + MOST_MODELLED;
        qsort(r, MOST_MODELLED, sizeof *r, compare_places);
        for (int i = MOST_MODELLED; i < count; i++) /* a place that failed once may also hold the best row */
            if (!bsearch(r + i, r, MOST_MODELLED, sizeof *r, compare_places)) s->untold[s->untold_count++] = r[i];
        qsort(s->untold, (size_t)s->untold_count, sizeof *r, compare_places);
        count = MOST_MODELLED;
    }
    qsort(r, (size_t)count, sizeof *r, by_row);
    return count;
}

/* ---- Where it may look ---- */

static int was_told(const search *s, const reading *wanted) {
    double told[BDC_MAX_AXES];
    const reading other = {.x = told};
    for (int i = 0; bdc_get(s->study, i, told, NULL) == BDC_OK; i++)
        if (compare_places(wanted, &other) == 0) return 1;
    return 0;
}

/* Whether the row is in the file, where the study does not know that or would repeat it. */
static int is_spent(const search *s, const double *x) {
    double rounded[BDC_MAX_AXES];
    const reading key = {.x = rounded, .dim = s->experiment->dim};
    if (!s->untold && !s->bars_repeats) return 0;
    for (int j = 0; j < key.dim; j++)
        rounded[j] =
            s->experiment->axes[j].range.step > 0 ? axis_round(s->experiment->axes + j, x[j], ALL_DIGITS) : x[j];
    if (s->untold && bsearch(&key, s->untold, (size_t)s->untold_count, sizeof key, compare_places)) return 1;
    return s->bars_repeats && was_told(s, &key);
}

static int is_allowed(const bdc_real *x, void *user) {
    const search *s = user;
    const experiment *e = s->experiment;
    if (!(e->pool ? rules_roughly_hold(e, x) : rules_hold(e, x))) return 0;
    return !is_spent(s, x) && (!s->batch || batch_has_room(s->batch, x));
}

/* A rule that is not linear in the study's numbers is left to is_allowed. If it is narrow, points that keep it are
 * listed. */
static void set_rules(bdc_config *config, const experiment *e) {
    bdc_constraint *constraints = NEW(bdc_constraint, e->rule_count);
    bdc_config plain = {.axes = config->axes, .dim = config->dim, .capacity = 1};
    int needs_points = 0;
    if (bdc_check(&plain)) return;
    for (const rule *r = e->rules; r < e->rules + e->rule_count; r++) {
        if (rule_as_constraint(e, r, constraints + config->constraint_count)) {
            plain.constraints = constraints + config->constraint_count++;
            plain.constraint_count = 1;
            if (bdc_check(&plain)) refuse_rules(r, 1);
        } else {
            needs_points |= rule_is_narrow(r);
        }
    }
    plain.constraints = config->constraints = constraints;
    plain.constraint_count = config->constraint_count;
    if (bdc_check(&plain)) refuse_rules(e->rules, e->rule_count);
    if (!needs_points) return;
    int count = LISTED_POINTS;
    const double *samples = sample_settings(e, &count);
    double *points = NEW(double, count * e->dim);
    for (const double *x = samples; x < samples + count * e->dim; x += e->dim)
        config->candidate_count += round_within_rules(e, x, USUAL_DIGITS, points + config->candidate_count * e->dim);
    config->candidates = points;
}

/* The model keeps the whole of an axis that is held, or that has retired words. */
static void narrow_axes(const search *s) {
    for (int j = 0; j < s->experiment->dim; j++) {
        const axis *a = s->experiment->axes + j;
        if (a->held) require(bdc_narrow(s->study, j, a->held_at, a->held_at));
        if (a->retired > 0) require(bdc_narrow(s->study, j, 0, a->label_count - a->retired - 1));
    }
}

/* ---- What it is after ---- */

static void add_output(search *s, bdc_result *outputs, int k, bdc_role role, double value) {
    const result_column *r = s->experiment->results + k;
    const int has_range = isfinite(r->lower) || isfinite(r->upper);
    if (s->output_count == BDC_MAX_RESULTS) misuse("the limit is %d goals and bounds on results", BDC_MAX_RESULTS);
    outputs[s->output_count] = (bdc_result){role, value, has_range ? r->lower : 0, has_range ? r->upper : 0, 0};
    s->is_verdict[s->output_count] = role == BDC_ROLE_MUST_PASS;
    s->outputs[s->output_count++] = k;
}

static void set_goal(bdc_config *config, search *s) {
    const experiment *e = s->experiment;
    bdc_result *outputs = NEW(bdc_result, BDC_MAX_RESULTS);
    if (is_survey(e->options) || is_classified(e)) {
        const result_aim aim = e->results->request->aim;
        config->goal = aim == AIM_MAP        ? BDC_ESTIMATE
                       : aim == AIM_CONTOUR  ? BDC_CONTOUR
                       : aim == AIM_MAXIMIZE ? BDC_MAXIMIZE
                                             : BDC_MINIMIZE;
        config->level = e->results->request->level;
        s->output_count = 1;
        return;
    }
    for (int k = 0; k < e->result_count; k++) {
        const result_column *r = e->results + k;
        if (r->request->aim == AIM_MAXIMIZE) add_output(s, outputs, k, BDC_ROLE_MAXIMIZE, 0);
        if (r->request->aim == AIM_MINIMIZE) add_output(s, outputs, k, BDC_ROLE_MINIMIZE, 0);
        if (r->request->aim == AIM_MATCH) add_output(s, outputs, k, BDC_ROLE_TARGET, r->request->level);
        if (has_verdict_limit(r)) {
            add_output(s, outputs, k, BDC_ROLE_MUST_PASS, 0);
            continue;
        }
        if (isfinite(r->at_least)) add_output(s, outputs, k, BDC_ROLE_AT_LEAST, r->at_least);
        if (isfinite(r->at_most)) add_output(s, outputs, k, BDC_ROLE_AT_MOST, r->at_most);
    }
    config->results = outputs;
    config->result_count = s->output_count;
    config->cautious = e->options->cautious;
}

static bdc_study *open_study(const bdc_config *config) {
    bdc_study *study;
    if (bdc_check(config)) die("%s", bdc_check(config));
    require(bdc_init(&study, config, NEW(char, bdc_size(config)), bdc_size(config)));
    return study;
}

/* The study knows nothing of a result that is only recorded, and gives the axes' importance only for its first. */
static void open_side_studies(search *s, const bdc_config *of_all) {
    const experiment *e = s->experiment;
    bdc_config config = {.axes = of_all->axes, .dim = e->dim, .capacity = of_all->capacity, .noise = of_all->noise};
    for (int k = 1; k < e->result_count; k++) {
        config.goal = e->results[k].request->aim == AIM_MINIMIZE ? BDC_MINIMIZE : BDC_MAXIMIZE;
        if (e->options->command == REPORT || (e->options->predicts && !is_modelled(e->results + k)))
            s->alone[k] = open_study(&config);
    }
}

/* ---- Telling and asking ---- */

void search_tell(search *s, const reading *r) {
    const bdc_probe point = {.noise = r->noise};
    double y[BDC_MAX_RESULTS];
    if (r->state == BDC_READING_FAILED) {
        require(bdc_tell_failed(s->study, r->x));
        return;
    }
    for (int k = 0; k < s->output_count; k++) {
        y[k] = r->y[s->outputs[k]];
        if (s->is_verdict[k] && !isnan(y[k])) y[k] = is_within_limits(s->experiment->results + s->outputs[k], y[k]);
    }
    require(s->output_count == 1 ? bdc_tell_probe(s->study, r->x, &point, *y) : bdc_tell_results(s->study, r->x, y));
    for (int k = 0; k < s->experiment->result_count; k++) {
        s->measured[k] += !isnan(r->y[k]) && !is_setting(s->experiment->results + k);
        if (s->alone[k] && !isnan(r->y[k])) require(bdc_tell(s->alone[k], r->x, r->y[k]));
    }
}

/* A row whose cost is known, but not yet its yield, is pending as well. */
static int is_awaited(const experiment *e, const reading *r) {
    return r->state == BDC_READING_PENDING || (r->state == BDC_READING_DONE && lacks_objective(e, r));
}

static int expects_noise(const experiment *e) {
    for (const result_column *r = e->results; r < e->results + e->result_count; r++)
        if (r->request->source == FROM_CLOCK && is_modelled(r)) return 1;
    return e->options->noisy || e->options->repeat > 1;
}

search *search_open(const experiment *e, int more, const double *candidates, int candidate_count) {
    const options *o = e->options;
    search *s = NEW(search, 1);
    reading *r = copy_readings(e, e->readings, e->count);
    bdc_axis axes[BDC_MAX_AXES];
    int is_noisy = expects_noise(e);
    s->experiment = e;
    const int count = choose_readings(s, r, e->count, &is_noisy);
    for (int j = 0; j < e->dim; j++) axes[j] = e->axes[j].range;
    for (int i = 0; i < count && o->exact; i++) r[i].noise = 0;
    for (int i = 0; i < count; i++) more += r[i].state == BDC_READING_DONE && is_awaited(e, r + i);
    bdc_config config = {.axes = axes,
                         .dim = e->dim,
                         .capacity = count + more + 1,
                         .seed = o->seed,
                         .candidates = candidates,
                         .candidate_count = candidate_count,
                         .allowed = is_allowed,
                         .user = s,
                         .noise = o->exact   ? BDC_NOISE_NONE
                                  : is_noisy ? BDC_NOISE_PRESENT
                                             : BDC_NOISE_UNKNOWN};
    set_goal(&config, s);
    if (!candidates) set_rules(&config, e);
    s->has_candidates = config.candidates != NULL;
    open_side_studies(s, &config);
    if (is_classified(e)) config.noise = BDC_NOISE_PASS_FAIL;
    s->study = open_study(&config);
    narrow_axes(s);
    for (int i = 0; i < count; i++)
        if (r[i].state != BDC_READING_PENDING) search_tell(s, r + i);
    for (int i = 0; i < count; i++) /* last, or a result at the same place would settle them */
        if (is_awaited(e, r + i)) require(bdc_tell_pending(s->study, r[i].x, NULL));
    return s;
}

void search_drop_pending(const search *s) {
    bdc_reading told;
    for (int i = bdc_count(s->study) - 1; bdc_get(s->study, i, NULL, &told) == BDC_OK; i--)
        if (told.state == BDC_READING_PENDING) require(bdc_remove(s->study, i));
}

/* Where the model is sure of a limit's edge, a point may be nearer to it than its last digit. */
static int is_as_safe(const search *s, const double *exact, const double *rounded) {
    double before, after;
    if (bdc_chance(s->study, exact, &before) != BDC_OK || bdc_chance(s->study, rounded, &after) != BDC_OK) return 1;
    return after >= before - CHANCE_LOST;
}

/* To as few digits as keep the rules, keep a safe point safe, and do not turn a suggestion into an old row. */
static void round_point(const search *s, const double *exact, int is_suggestion, double *x) {
    const experiment *e = s->experiment;
    const int must_be_safe = is_suggestion ? e->options->cautious : limits_results(e);
    int is_rounded = 0;
    for (int digits = USUAL_DIGITS; !s->has_candidates && digits <= ALL_DIGITS; digits++) {
        is_rounded = round_within_rules(e, exact, digits, x) && (!must_be_safe || is_as_safe(s, exact, x));
        if (is_rounded && !(is_suggestion && was_told(s, &(reading){.x = x, .dim = e->dim}))) break;
    }
    if (!is_rounded) memcpy(x, exact, (size_t)e->dim * sizeof *x);
}

NEVER_RETURNS static void refuse_caution(const experiment *e) {
    die("--cautious starts from a row on these axes that keeps every limit, and %s has none: %s", e->sheet->path,
        e->options->command == TUNE ? "first log a safe trial, with --log, one value for each --axis, and no --cautious"
                                    : "add one that is known to be safe, with its results");
}

/* Whether the model is ready, and yet no row has the held values. Its best guess is then the first thing to try. */
static int is_new_context(const search *s) {
    const experiment *e = s->experiment;
    double x[BDC_MAX_AXES];
    if (!holds_a_setting(e) || is_survey(e->options) || e->options->cautious || search_is_rough(s)) return 0;
    for (int i = 0; bdc_get(s->study, i, x, NULL) == BDC_OK; i++) {
        int is_held = 1;
        for (int j = 0; j < e->dim; j++) is_held &= axis_moves(e->axes + j) || axis_spans(e->axes + j, x[j]);
        if (is_held) return 0;
    }
    return 1;
}

int search_next(search *s, double *x) {
    const experiment *e = s->experiment;
    double exact[BDC_MAX_AXES];
    s->bars_repeats = is_classified(e) && !expects_noise(e);
    bdc_status status = is_new_context(s) ? bdc_recommend(s->study, exact, NULL) : BDC_EMPTY;
    if (status != BDC_OK) status = bdc_ask(s->study, exact);
    while (status == BDC_EXHAUSTED && s->batch && batch_relax(s->batch)) status = bdc_ask(s->study, exact);
    s->bars_repeats = 0;
    if (status == BDC_EMPTY && e->options->cautious) refuse_caution(e);
    if (status == BDC_EXHAUSTED && e->rule_count > 0 && !e->pool)
        sample_settings(e, &(int){LISTED_POINTS}); /* refuses rules that nothing keeps */
    if (status == BDC_EXHAUSTED) return 0;
    require(status);
    round_point(s, exact, 1, x);
    require(bdc_tell_pending(s->study, x, NULL));
    if (s->batch) batch_add(s->batch, x);
    return 1;
}

/* ---- What it has learned ---- */

int search_is_rough(const search *s) {
    const experiment *e = s->experiment;
    return s->measured[leading_result(e) - e->results] < 2 * e->dim + 3;
}

void search_model(const search *s, const double *x, double *means, double *deviations) {
    const experiment *e = s->experiment;
    double of_outputs[BDC_MAX_RESULTS], spreads[BDC_MAX_RESULTS];
    const int has_model = bdc_predict_results(s->study, x, of_outputs, spreads) == BDC_OK;
    for (int k = 0; k < e->result_count; k++) {
        const result_column *r = e->results + k;
        int output = 0;
        while (output < s->output_count && s->outputs[output] != k) output++;
        means[k] = deviations[k] = (double)NAN;
        if (output < s->output_count && has_model) {
            means[k] = s->is_verdict[output] && wants_no(r) ? 1 - of_outputs[output] : of_outputs[output];
            deviations[k] = spreads[output];
        } else if (s->alone[k] && s->measured[k] > 0) {
            require(bdc_predict(s->alone[k], x, means + k, deviations + k));
        }
        if (isnan(means[k])) continue;
        means[k] = fmax(r->lower, fmin(means[k], r->upper));
        deviations[k] = fmin(deviations[k], r->upper / 2 - r->lower / 2);
    }
}

void search_predict(const search *s, const double *x, double *means, double *deviations) {
    search_model(s, x, means, deviations);
    for (int k = 0; k < s->experiment->result_count; k++)
        if (s->measured[k] < 2) means[k] = deviations[k] = (double)NAN;
}

const reading *search_best(const search *s, const reading *readings, int count, double *y) {
    double x[BDC_MAX_AXES];
    const reading best = {.x = x, .dim = s->experiment->dim};
    if (bdc_best(s->study, x, y) != BDC_OK) return NULL;
    for (const reading *r = readings; r < readings + count; r++)
        if (r->state == BDC_READING_DONE && compare_places(r, &best) == 0) return r;
    return NULL;
}

int search_recommend(const search *s, double *x) {
    double exact[BDC_MAX_AXES];
    if (bdc_recommend(s->study, exact, NULL) != BDC_OK) return 0;
    round_point(s, exact, 0, x);
    return 1;
}
