/* bdc report: what the rows have shown so far. */
#include "picture.h"
#include "derived.h"
#include "front.h"
#include "number.h"
#include "prediction.h"
#include "repeats.h"
#include "rules.h"
#include <math.h>
#include <string.h>

enum { MOST_ROWS_NAMED = 8, SURVEY_POINTS = 4000 }; /* so many points give a share to within 1% */
enum { TABLE_DIGITS = 12 };                         /* hides the 0.052306615999999986 of a computed cell */

static int widest_name(const experiment *e) {
    int width = 0;
    for (int j = 0; j < e->dim; j++)
        if (text_length(e->axes[j].name) > width) width = text_length(e->axes[j].name);
    for (int j = 0; j < e->column_count; j++) {
        const int is_shown = e->columns[j].role == ROLE_RESULT || e->columns[j].role == ROLE_DERIVED;
        if (is_shown && text_length(sheet_name(e->sheet, j)) > width) width = text_length(sheet_name(e->sheet, j));
    }
    return width;
}

static void print_entry(FILE *out, const experiment *e, const char *name, const char *value) {
    fprintf(out, "  %s%*s  %s\n", name, widest_name(e) - text_length(name), "", one_line(value));
}

static void print_counts(FILE *out, const experiment *e) {
    int counts[3] = {0, 0, 0}, partial = 0, breaking = 0;
    for (const reading *r = e->readings; r < e->readings + e->count; r++) {
        int is_partial = 0, breaks = 0;
        counts[r->state]++;
        for (int k = 0; k < e->result_count && r->state == BDC_READING_DONE; k++) {
            is_partial |= is_modelled(e->results + k) && isnan(r->y[k]);
            breaks |= r->y[k] < e->results[k].at_least || r->y[k] > e->results[k].at_most;
        }
        partial += is_partial;
        breaking += breaks;
    }
    fprintf(out, "Rows: %d done, %d failed, %d pending\n", counts[BDC_READING_DONE], counts[BDC_READING_FAILED],
            counts[BDC_READING_PENDING]);
    if (partial > 0) fprintf(out, "Done, but lacking a result: %d\n", partial);
    if (limits_results(e)) fprintf(out, "Past a limit on a result: %d\n", breaking);
}

/* As the row has it, which may be between two levels, or a little off a mixture's sum. */
static const char *setting(const experiment *e, const reading *r, int j) {
    const axis *a = e->axes + j;
    double value = 0;
    if (axis_has_words(a) || r->row < 0) return axis_argument(a, r->x[j]);
    sheet_number(e->sheet, r->row, a->column, &value);
    return written(value);
}

static void print_settings(FILE *out, const experiment *e, const reading *r) {
    for (int j = 0; j < e->dim; j++) print_entry(out, e, e->axes[j].name, setting(e, r, j));
    for (int j = 0; j < e->column_count; j++)
        if (e->columns[j].role == ROLE_DERIVED)
            print_entry(out, e, sheet_name(e->sheet, j),
                        r->row < 0 ? derived_cell(e, j, r->x) : table_cell(&e->sheet->table, r->row, j));
}

/* The rows that were run at a place, such as "4, 9". */
static const char *list_rows(const experiment *e, const reading *place, int *count) {
    const char *rows = "";
    *count = 0;
    for (const reading *r = e->readings; r < e->readings + e->count; r++)
        if (r->state == BDC_READING_DONE && compare_places(r, place) == 0 && (*count)++ < MOST_ROWS_NAMED)
            rows = joined(rows, formatted("%d", sheet_row(e->sheet, r->row)));
    return *count > MOST_ROWS_NAMED ? joined(rows, "...") : rows;
}

static const char *write_mean(replicates runs) {
    const double mean = runs.deviation > 0 ? round_prediction(runs.mean, runs.deviation) : runs.mean;
    return runs.count == 0 ? "-" : written(mean);
}

/* A setting that was run several times is given with its mean, and not with its luckiest row. */
static void print_place(FILE *out, const experiment *e, const char *title, const reading *first) {
    int count;
    const char *rows = list_rows(e, first, &count);
    fprintf(out, "\n%s: row%s %s\n", title, count > 1 ? "s" : "", rows);
    print_settings(out, e, first);
    for (int k = 0; k < e->result_count; k++) {
        const replicates runs = sum_up_replicates(e->readings, e->count, first, k);
        if (is_setting(e->results + k)) continue;
        const char *spread =
            formatted(" (the mean of %d rows, whose standard deviation is %.3g)", runs.count, runs.deviation);
        print_entry(out, e, experiment_result_name(e, k),
                    formatted("%s%s", write_mean(runs), runs.count > 1 ? spread : ""));
    }
}

/* Where results are noisy, the model's best row need not be the one with the best result. Both are shown. */
static void print_best(FILE *out, const search *s, const reading *best, double expected) {
    const experiment *e = s->experiment;
    const reading *record = best;
    for (const reading *r = e->readings; r < e->readings + e->count; r++)
        if (keeps_limits(e, r) && merit(e->results, *r->y) > merit(e->results, *record->y)) record = r;
    print_place(out, e, limits_results(e) ? "Best that keeps the limits" : "Best", best);
    if (e->results->is_pass_fail) {
        double means[MAX_RESULTS], deviations[MAX_RESULTS];
        search_model(s, best->x, means, deviations);
        fprintf(out, "A repeat of this setting has a chance of %.0f%% of passing.\n", 100 * *means);
        return;
    }
    if (expected != *best->y && !isnan(*best->y))
        fprintf(out, "Results are noisy: a repeat of this setting is expected to give %.6g.\n", expected);
    if (compare_places(record, best) == 0) return;
    fprintf(out, "\nBest single result, which may be luck or outside the axes: row %d\n",
            sheet_row(e->sheet, record->row));
    print_settings(out, e, record);
    print_entry(out, e, experiment_result_name(e, 0), written(*record->y));
}

static void print_front(FILE *out, const experiment *e, const front *f) {
    int columns = 1 + e->dim;
    for (int k = 0; k < e->result_count; k++) columns += !is_setting(e->results + k);
    const char **cells = NEW(const char *, (f->count + 1) * columns), **cell = cells;
    int has_repeats = 0, count;
    *cell++ = "row";
    for (int j = 0; j < e->dim; j++) *cell++ = e->axes[j].name;
    for (int k = 0; k < e->result_count; k++)
        if (!is_setting(e->results + k)) *cell++ = experiment_result_name(e, k);
    for (const reading *r = f->places; r < f->places + f->count; r++) {
        *cell++ = list_rows(e, r, &count);
        has_repeats |= count > 1;
        for (int j = 0; j < e->dim; j++) *cell++ = one_line(setting(e, r, j));
        for (int k = 0; k < e->result_count; k++) {
            if (is_setting(e->results + k)) continue;
            replicates runs =
                count > 1 ? sum_up_replicates(e->readings, e->count, r, k) : sum_up_replicates(r, 1, r, k);
            runs.mean = number_round(runs.mean, TABLE_DIGITS);
            *cell++ = write_mean(runs);
        }
    }
    fprintf(out, "\nThe front: %d setting%s that %sno other beats in every goal\n", f->count, f->count > 1 ? "s" : "",
            limits_results(e) ? formatted("keep%s the limits, and that ", f->count > 1 ? "" : "s") : "");
    print_table(out, cells, f->count + 1, columns);
    if (has_repeats) fputs("A setting with several rows has their means.\n", out);
}

/* Where results are noisy, the study judges rows by the model's means, and may doubt some of the front. */
static void print_lucky_rows(FILE *out, const search *s, const front *f) {
    const experiment *e = s->experiment;
    const char *rows = "";
    double x[BDC_MAX_AXES];
    const reading believed = {.x = x, .dim = e->dim};
    int *numbers = NEW(int, bdc_count(s->study)), count = 0;
    require(bdc_front(s->study, numbers, &count));
    for (const reading *r = f->places; r < f->places + f->count && !s->untold; r++) {
        int is_believed = 0;
        for (int i = 0; i < count && !is_believed; i++)
            is_believed = bdc_get(s->study, numbers[i], x, NULL) == BDC_OK && compare_places(r, &believed) == 0;
        if (!is_believed) rows = joined(rows, formatted("%d", sheet_row(e->sheet, r->row)));
    }
    if (*rows) fprintf(out, "Results look noisy, and by the model's means these rows may be there by luck: %s\n", rows);
}

static const char *write_prediction(double mean, double deviation) {
    return formatted("%s +- %.2g", written(round_prediction(mean, deviation)), deviation);
}

static double percent_chance(const search *s, const double *x) {
    double chance;
    require(bdc_chance(s->study, x, &chance));
    return 100 * chance;
}

static void print_choice(FILE *out, const search *s, const reading *choice) {
    const experiment *e = s->experiment;
    double means[MAX_RESULTS], deviations[MAX_RESULTS];
    search_predict(s, choice->x, means, deviations);
    fprintf(out, "\nThe model's choice%s, tried or not:\n",
            is_survey(e->options)     ? ", the surest to be above the level"
            : count_objectives(e) > 1 ? formatted(" for %s alone", experiment_result_name(e, 0))
                                      : "");
    print_settings(out, e, choice);
    for (int k = 0; k < e->result_count; k++)
        if (!isnan(means[k]))
            print_entry(out, e, experiment_result_name(e, k), write_prediction(means[k], deviations[k]));
    if (limits_results(e)) fprintf(out, "Its chance of keeping the limits is %.0f%%.\n", percent_chance(s, choice->x));
}

/* The model's bound grows without limit where it knows little, and past the span of the results it says only that. */
static void print_gain(FILE *out, const search *s) {
    const span results = result_span(s->experiment, 0);
    const double width = results.high - results.low;
    double gain;
    if (bdc_headroom(s->study, &gain) != BDC_OK) return;
    const int is_bounded = gain <= width || width == 0;
    fprintf(out, "\nMay still be gained: up to about %.3g in %s%s\n", is_bounded ? gain : width,
            experiment_result_name(s->experiment, 0),
            is_bounded ? ""
                       : ", or more. That is the span of the results so far,\n"
                         "and the rows are too few or too scattered to set a closer bound.");
}

/* The model's own doubt, at points spread over the axes. */
static void print_certainty(FILE *out, const search *s) {
    const experiment *e = s->experiment;
    const request *goal = e->results->request;
    const char *name = experiment_result_name(e, 0);
    double means[MAX_RESULTS], deviations[MAX_RESULTS], usual = 0, widest = 0;
    span all = EMPTY_SPAN;
    int count = SURVEY_POINTS, above = 0, in_doubt = 0;
    const double *points = sample_settings(e, &count);
    for (int i = 0; i < count; i++) {
        search_model(s, points + i * e->dim, means, deviations);
        const double mean = *means, deviation = *deviations;
        all = widened(all, mean);
        usual += deviation / count;
        widest = fmax(widest, deviation);
        above += mean > goal->level;
        in_doubt += fabs(mean - goal->level) < 2 * deviation;
    }
    if (e->results->is_pass_fail) name = "the chance of a pass";
    fprintf(out, "\nThe model puts %s between %.4g and %.4g.\n", name, all.low, all.high);
    fprintf(out, "Its standard deviation is %.2g on average, and %.2g at most.\n", usual, widest);
    if (goal->aim != AIM_CONTOUR) return;
    fprintf(out, "\nAbove %g: about %.0f%% of the settings\n", goal->level, 100.0 * above / count);
    fprintf(out, "In doubt, within two deviations of %g: %.0f%% of the settings\n", goal->level,
            100.0 * in_doubt / count);
}

static void print_predictions(FILE *out, const search *s) {
    const experiment *e = s->experiment;
    int pending = 0;
    for (const reading *r = e->readings; r < e->readings + e->count; r++) {
        double means[MAX_RESULTS], deviations[MAX_RESULTS];
        if (r->state == BDC_READING_FAILED || (r->state == BDC_READING_DONE && !lacks_objective(e, r))) continue;
        if (pending++ == 0) fputs("\nPredicted for the pending rows, with one standard deviation:\n", out);
        search_predict(s, r->x, means, deviations);
        for (int k = 0; k < e->result_count; k++)
            if (!isnan(means[k]) && isnan(r->y[k]))
                fprintf(out, "  row %d: %s %s\n", sheet_row(e->sheet, r->row), experiment_result_name(e, k),
                        write_prediction(means[k], deviations[k]));
        if (limits_results(e))
            fprintf(out, "  row %d: a chance of %.0f%% of keeping the limits\n", sheet_row(e->sheet, r->row),
                    percent_chance(s, r->x));
    }
    if (pending == 0) note("there is no pending row to predict");
}

static void print_importance(FILE *out, const search *s, int k) {
    const experiment *e = s->experiment;
    double shares[BDC_MAX_AXES];
    require(bdc_importance(k == 0 ? s->study : s->alone[k], shares));
    fprintf(out, "\nWhich columns matter%s, as shares of the model's variation:\n",
            e->result_count > 1 ? formatted(" to %s", experiment_result_name(e, k)) : "");
    for (int rank = 0; rank < e->dim; rank++) {
        int most = 0;
        for (int j = 1; j < e->dim; j++)
            if (shares[j] > shares[most]) most = j;
        print_entry(out, e, e->axes[most].name, formatted("%3.0f%%", 100 * shares[most]));
        shares[most] = -1;
    }
}

/* A survey's picture goes through the row nearest the contour's level, or else nearest the middle of the results. */
static const reading *typical_row(const experiment *e) {
    const request *goal = e->results->request;
    const reading *found = NULL;
    const span results = result_span(e, 0);
    const double level = goal->aim == AIM_CONTOUR ? goal->level : results.low / 2 + results.high / 2;
    for (const reading *r = e->readings; r < e->readings + e->count; r++)
        if (r->state == BDC_READING_DONE && !isnan(*r->y) && (!found || fabs(*r->y - level) < fabs(*found->y - level)))
            found = r;
    return found;
}

/* What the report has found. Each pointer is NULL, and the front is empty, where there is no such thing. */
typedef struct {
    front front;
    const reading *best, *choice;
    double expected; /* of the best */
} findings;

/* The model chooses where the best row is a poor guide: few rows are at a held value, a target or a limit's edge. */
static const reading *ask_for_choice(const search *s, int has_best) {
    const experiment *e = s->experiment;
    const result_aim aim = e->results->request->aim;
    const int is_wanted =
        !has_best || holds_a_setting(e) || limits_results(e) || aim == AIM_MATCH || e->results->is_pass_fail;
    reading *choice = NEW(reading, 1);
    double deviations[MAX_RESULTS];
    *choice = (reading){.x = NEW(double, e->dim), .y = NEW(double, e->result_count), .row = -1, .dim = e->dim};
    if (aim == AIM_MAP || !is_wanted || !search_recommend(s, choice->x)) return NULL;
    search_model(s, choice->x, choice->y, deviations);
    return choice;
}

static findings find(const search *s) {
    const experiment *e = s->experiment;
    findings f = {.best = NULL};
    if (count_objectives(e) > 1) f.front = find_front(e, e->readings, e->count);
    if (f.front.count > 0) f.best = f.front.places;
    if (count_objectives(e) == 1) f.best = search_best(s, e->readings, e->count, &f.expected);
    f.choice = ask_for_choice(s, f.best != NULL);
    return f;
}

static void print_outcome(FILE *out, const search *s, const findings *f) {
    const experiment *e = s->experiment;
    if (is_survey(e->options)) {
        print_certainty(out, s);
    } else if (f->front.count > 0) {
        print_front(out, e, &f->front);
        print_lucky_rows(out, s, &f->front);
    } else if (f->best) {
        print_best(out, s, f->best, f->expected);
    } else {
        fprintf(out, "\nNo row %s%s%s.\n", holds_a_setting(e) ? "has the held values" : "is within the axes",
                count_objectives(e) > 1 ? " and has every result" : "",
                limits_results(e) || e->options->limits.count > 0 ? " and keeps the limits" : "");
    }
    if (f->choice) print_choice(out, s, f->choice);
    if (!f->choice && limits_results(e))
        fputs("\nThe model knows no setting that is likely to keep the limits.\n", out);
    if (f->best && count_objectives(e) == 1 && !is_setting(e->results) && !e->results->is_pass_fail) print_gain(out, s);
}

int run_report(const options *o) {
    const int draws_to_output = o->svg && strcmp(o->svg, "-") == 0;
    FILE *out = draws_to_output ? stderr : stdout;
    if (o->svg && are_same_file(o->svg, o->file)) misuse("--svg %s would overwrite the table", o->svg);
    experiment *e = experiment_open(o, sheet_open(o->file, o->results->name, o), NULL);
    experiment_read_rows(e);
    const search *s = search_open(e, 0, NULL, 0);
    search_drop_pending(s);
    const int lead = (int)(leading_result(e) - e->results);
    if (s->measured[lead] == 0) die("%s has no result yet for %s", e->sheet->path, experiment_result_name(e, lead));
    const findings f = find(s);
    const reading *shown = f.best && !(f.choice && holds_a_setting(e)) ? f.best : f.choice;
    if (!shown || (is_survey(o) && !holds_a_setting(e))) shown = typical_row(e);
    if (o->svg) draw_report(draws_to_output ? "/dev/stdout" : o->svg, s, shown, &f.front);
    print_counts(out, e);
    print_outcome(out, s, &f);
    if (o->predicts) print_predictions(out, s);
    for (int k = 0; k < e->result_count; k++)
        if (s->measured[k] > 0) print_importance(out, s, k);
    if (search_is_rough(s)) note("with so few rows, the model's figures are rough");
    return 0;
}
