/* bdc tune: a search that runs a program for each reading. A trial is a build, its warm-up runs and its measured runs.
 */
#include "arguments.h"
#include "front.h"
#include "job.h"
#include "log.h"
#include "number.h"
#include "prediction.h"
#include "repeats.h"
#include "results.h"
#include <math.h>
#include <signal.h>
#include <string.h>

enum { TIME_DIGITS = 6 }; /* more than any wall time repeats to */

typedef struct {
    double *x;
    double *y; /* the results of each measured run in turn */
    int step;  /* -1 is the build; then come the warm-up runs and the measured ones */
} trial;

typedef struct {
    const options *options;
    experiment *experiment;
    search *search;
    FILE *log; /* or NULL */
    job *jobs;
    trial trials[MAX_JOBS]; /* one for each job */
    reading *runs;          /* of the finished trials, those of the log included */
    const char ***rows;     /* the cells of each */
    int run_count, finished, failed, running, has_warned;
    const char *units[MAX_RESULTS]; /* the first that each result was printed in, or NULL */
    double best;                    /* of the first result, among the trials that keep the limits; or NaN */
} tuner;

/* ---- What has finished ---- */

static void count_trial(tuner *t, const reading *runs, int count) {
    const experiment *e = t->experiment;
    double means[MAX_RESULTS];
    for (int k = 0; k < e->result_count; k++) means[k] = sum_up_replicates(runs, count, runs, k).mean;
    const reading whole = {.y = means, .state = runs->state};
    if (keeps_limits(e, &whole) && merit(e->results, *means) > merit(e->results, t->best)) t->best = *means;
    t->failed += runs->state == BDC_READING_FAILED;
    t->finished++;
}

/* A trial in the log is a failure, or up to --repeat rows in a run at one place. */
static void count_logged_trials(tuner *t) {
    const experiment *e = t->experiment;
    for (const reading *r = e->readings; r < e->readings + e->count; r++) {
        if (r->state == BDC_READING_PENDING) continue;
        const char **cells = NEW(const char *, e->column_count);
        for (int j = 0; j < e->column_count; j++) cells[j] = table_cell(&e->sheet->table, r->row, j);
        t->rows[t->run_count] = cells;
        t->runs[t->run_count++] = *r;
    }
    for (const reading *first = t->runs, *end; first < t->runs + t->run_count; first = end) {
        end = first + 1;
        while (end < t->runs + t->run_count && end - first < t->options->repeat && first->state == BDC_READING_DONE &&
               end->state == BDC_READING_DONE && compare_places(first, end) == 0)
            end++;
        count_trial(t, first, (int)(end - first));
    }
}

/* Where the result is pass or fail, a trial that gives no pass is a fail, as it is when the log is read back. But
 * it must not thereby keep a limit such as burnt=no. */
static void count_as_fail(const experiment *e, reading *run) {
    const result_column *lead = leading_result(e);
    if (run->state != BDC_READING_FAILED || !lead->is_pass_fail || wants_no(lead)) return;
    run->state = BDC_READING_DONE;
    for (int k = 0; k < e->result_count; k++) {
        const int j = experiment_axis_of(e, e->results[k].column);
        run->y[k] = e->results + k == lead ? 0 : j >= 0 ? axis_value(e->axes + j, run->x[j]) : (double)NAN;
    }
}

static void open_search(tuner *t) {
    const options *o = t->options;
    t->search =
        search_open(t->experiment, t->finished < o->trials ? (o->trials - t->finished) * o->repeat : 0, NULL, 0);
}

/* Only its first pass shows that a result is pass or fail. That needs another kind of model. */
static void start_again_as_pass_fail(tuner *t, int k, const trial *current) {
    experiment *e = t->experiment;
    note("the program printed a pass and no number, so %s is taken as pass or fail", experiment_result_name(e, k));
    take_as_pass_fail(e->results + k);
    for (int i = 0; i < t->run_count; i++) {
        count_as_fail(e, t->runs + i);
        t->runs[i].row = i;
    }
    e->readings = t->runs;
    e->count = t->run_count;
    open_search(t);
    for (const trial *other = t->trials; other < t->trials + t->options->jobs; other++)
        if (other == current || t->jobs[other - t->trials].process)
            require(bdc_tell_pending(t->search->study, other->x, NULL));
}

static void finish_trial(tuner *t, const trial *done, const char *failure) {
    const experiment *e = t->experiment;
    const int count = failure ? 1 : t->options->repeat;
    reading *runs = t->runs + t->run_count;
    t->running--;
    if (failure && stop_signal()) return; /* the same signal may have ended it */
    require(bdc_withdraw(t->search->study, done->x, NULL));
    for (int i = 0; i < count; i++) {
        runs[i] = (reading){.x = done->x,
                            .y = done->y + i * e->result_count,
                            .state = failure ? BDC_READING_FAILED : BDC_READING_DONE,
                            .dim = e->dim};
        count_as_fail(e, runs + i);
        const char **cells = log_cells(e, runs + i);
        const int width = t->options->predicts ? add_predictions(t->search, done->x, cells) : e->sheet->table.columns;
        if (t->log) csv_write(t->log, &e->sheet->table.dialect, cells, width);
        t->rows[t->run_count++] = cells;
    }
    const int error = t->log ? log_flush(t->log) : 0;
    if (error) {
        jobs_end();
        die("%s: %s", t->options->file, strerror(error));
    }
    for (int i = 0; i < count; i++) search_tell(t->search, runs + i);
    count_trial(t, runs, count);
    if (failure) note("trial %d failed: %s", t->finished, failure);
}

/* ---- What is running ---- */

static int reads_output(const options *o) {
    for (int k = 0; k < o->result_count; k++)
        if (o->results[k].source == FROM_LAST_NUMBER || o->results[k].source == FROM_TEXT) return 1;
    return 0;
}

static void start_step(tuner *t, int slot) {
    const options *o = t->options;
    const trial *current = t->trials + slot;
    const int is_build = current->step < 0;
    char **arguments = (is_build ? build_arguments : program_arguments)(t->experiment, current->x);
    const output_use use = is_build ? OUTPUT_SHOWN : reads_output(o) ? OUTPUT_READ : OUTPUT_DISCARDED;
    const int error = job_start(t->jobs + slot, arguments, use, is_build ? 0 : o->timeout);
    if (!error) return;
    jobs_end();
    die("cannot run %s: %s", arguments[0], strerror(error));
}

/* Gives 0 if there is nothing to try. */
static int start_trial(tuner *t) {
    const options *o = t->options;
    double *x = NEW(double, t->experiment->dim);
    int slot = 0;
    if (!search_next(t->search, x)) return 0;
    while (t->jobs[slot].process) slot++;
    t->trials[slot] = (trial){x, NEW(double, o->repeat * o->result_count), o->build ? -1 : 0};
    t->running++;
    start_step(t, slot);
    return 1;
}

/* 900 ms would lose to 1.2 s. The log has no units, so a resumed search could not convert them. */
static void check_unit(tuner *t, int k, const char *unit) {
    if (!t->units[k]) t->units[k] = unit;
    if (!unit || strcmp(unit, t->units[k]) == 0) return;
    jobs_end();
    die("the program printed %s in %s and then in %s: make it keep to one unit",
        experiment_result_name(t->experiment, k), t->units[k], unit);
}

/* 1 or 0, or NaN if the program printed neither. Under a limit, a fail leaves the trial its other results, and a
 * number will do for a word. */
static double printed_verdict(const output *out, int k, const result_column *r) {
    if (out->is_binary) return (double)NAN;
    if (out->says_pass[k]) return 1;
    if (!has_verdict_limit(r)) return (double)NAN;
    return out->says_fail[k] ? 0 : output_fault(out, k) ? (double)NAN : (double)(out->values[k] >= 0.5);
}

/* Gives why the run has no result, or NULL. One that is only recorded may be missing. */
static const char *take_results(tuner *t, const job *j, const trial *current, double *y) {
    const options *o = t->options;
    const experiment *e = t->experiment;
    for (int k = 0; k < o->result_count; k++) {
        const double verdict = printed_verdict(&j->output, k, e->results + k);
        if (verdict == 1 && !j->output.is_found[k] && !e->results[k].is_pass_fail && t->search->measured[k] == 0)
            start_again_as_pass_fail(t, k, current);
        const char *fault = !e->results[k].is_pass_fail ? output_fault(&j->output, k)
                            : !isnan(verdict)           ? NULL
                            : wants_no(e->results + k)  ? "it printed neither yes nor no"
                                                        : "it did not print a pass";
        if (fault && is_modelled(t->experiment->results + k)) return fault;
        if (fault) note("trial %d has no %s: %s", t->finished + 1, o->results[k].name, fault);
        if (!fault) check_unit(t, k, j->output.units[k]);
        const int on_axis = experiment_axis_of(e, e->results[k].column);
        y[k] = fault ? (double)NAN : e->results[k].is_pass_fail ? verdict : j->output.values[k];
        if (on_axis >= 0) y[k] = axis_value(e->axes + on_axis, current->x[on_axis]);
        if (o->results[k].source == FROM_CLOCK) y[k] = number_round(j->ended - j->started, TIME_DIGITS);
    }
    if (j->output.saw_comma && !o->decimal && !t->has_warned++)
        note("a comma in the output was taken to part two numbers: give --decimal , if it marks decimals");
    return NULL;
}

static void finish_step(tuner *t, const job *j) {
    const options *o = t->options;
    const int slot = (int)(j - t->jobs);
    trial *current = t->trials + slot;
    const int measured = current->step - o->warmup;
    if (j->was_paused && measured >= 0 && o->is_timed && !stop_signal()) {
        note("a timed run was suspended, so it is taken again");
        start_step(t, slot);
        return;
    }
    if (j->was_paused && measured >= 0 && !o->is_timed)
        note("trial %d was suspended, which spoils any time that the program measures itself", t->finished + 1);
    const char *failure =
        j->failure && current->step < 0 ? formatted("its build failed, as %s", j->failure) : j->failure;
    if (!failure && measured >= 0) failure = take_results(t, j, current, current->y + measured * o->result_count);
    current->step++;
    if (failure || measured + 1 == o->repeat)
        finish_trial(t, current, failure);
    else if (stop_signal())
        t->running--;
    else
        start_step(t, slot);
}

static void run_trials(tuner *t) {
    const options *o = t->options;
    t->jobs = jobs_begin(o, o->jobs);
    for (int is_spent = 0;;) {
        const job *ended = jobs_ended(); /* logged before the next, perhaps slow, suggestion */
        if (ended) {
            finish_step(t, ended);
            is_spent = 0;
        } else if (!stop_signal() && !is_spent && t->running < o->jobs && t->finished + t->running < o->trials) {
            is_spent = !start_trial(t);
        } else if (stop_signal() || t->running == 0) {
            break;
        } else {
            show_progress("%d of %d trials, %d failed, %d running%s", t->finished, o->trials, t->failed, t->running,
                          !isnan(t->best) && !is_survey(o) ? formatted(", best %g", t->best) : "");
            jobs_wait();
        }
    }
    jobs_end();
    clear_progress();
}

/* ---- The outcome ---- */

static void print_rows(const tuner *t, const char **const *rows, int count) {
    const sheet *s = t->experiment->sheet;
    csv_dialect dialect = sheet_printed_dialect(s);
    dialect.is_verbatim = 1;
    sheet_write_header(s, stdout, &dialect);
    for (int i = 0; i < count; i++) csv_write(stdout, &dialect, rows[i], s->table.columns);
}

/* A setting that was run several times is given with its means, and not with its luckiest run. */
static const char **mean_cells(const tuner *t, const reading *place) {
    const experiment *e = t->experiment;
    const reading *first = t->runs;
    while (first->state != BDC_READING_DONE || compare_places(first, place) != 0) first++;
    const char **cells = t->rows[first - t->runs];
    for (int k = 0; k < e->result_count; k++) {
        const replicates runs = sum_up_replicates(t->runs, t->run_count, place, k);
        const int column = e->results[k].column;
        if (runs.deviation > 0)
            cells[column] = sheet_numeral(e->sheet, column, round_prediction(runs.mean, runs.deviation));
    }
    return cells;
}

NEVER_RETURNS static void refuse_outcome(const tuner *t) {
    die("no trial on these axes has %s", limits_results(t->experiment) ? "kept every limit" : "succeeded");
}

static void print_front(const tuner *t) {
    const front f = find_front(t->experiment, t->runs, t->run_count);
    const char ***rows = NEW(const char **, f.count);
    if (f.count == 0) refuse_outcome(t);
    for (int i = 0; i < f.count; i++) rows[i] = mean_cells(t, f.places + i);
    print_rows(t, rows, f.count);
    note("that is the front: no other trial is as good in every goal");
}

static void print_best(const tuner *t) {
    double expected;
    const reading *best = search_best(t->search, t->runs, t->run_count, &expected);
    if (!best) refuse_outcome(t);
    const char **cells = mean_cells(t, best);
    const replicates runs = sum_up_replicates(t->runs, t->run_count, best, 0);
    print_rows(t, &cells, 1);
    if (runs.count > 1)
        note("that is the mean of %d runs, whose standard deviation is %.2g", runs.count, runs.deviation);
    else if (expected != *best->y && !t->experiment->results->is_pass_fail)
        note("results are noisy: the model expects %g of this trial", expected);
}

int run_tune(const options *o) {
    tuner *t = NEW(tuner, 1);
    for (int j = 0; j < o->axes.count; j++)
        if (!axis_parse(o->axes.items[j]).is_given)
            misuse("--axis %s needs a range, such as %s=1:10", o->axes.items[j], o->axes.items[j]);
    experiment *e = log_resume(o, &t->log);
    t->options = o;
    t->experiment = e;
    t->best = (double)NAN;
    t->runs = NEW(reading, e->count + o->trials * o->repeat);
    t->rows = NEW(const char **, e->count + o->trials * o->repeat);
    check_placeholders(e);
    if (o->jobs > 1 && o->is_timed) note("trials that run at once disturb each other's times");
    if (o->jobs > 1 && o->build) note("trials are built at once, so each needs files of its own");
    count_logged_trials(t);
    if (t->finished > 0) note("%s holds %d of %d trials", o->file, t->finished, o->trials);
    open_search(t);
    run_trials(t);
    if (stop_signal()) {
        note("stopped after %d trials%s", t->finished, t->log ? "; the same command will resume" : "");
        signal(stop_signal(), SIG_DFL);
        raise(stop_signal()); /* so that a calling script stops too */
        return 1;
    }
    if (t->finished < o->trials)
        note("every setting%s has been tried, in %d trials", o->cautious ? " that is safe enough" : "", t->finished);
    if (t->finished == t->failed) die("no trial has succeeded");
    if (is_survey(o))
        print_rows(t, t->rows, t->run_count);
    else if (count_objectives(e) > 1)
        print_front(t);
    else
        print_best(t);
    return 0;
}
