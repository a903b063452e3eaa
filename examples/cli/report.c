/* bdc report: what the rows have shown so far. */
#include "picture.h"
#include "mixture.h"
#include "number.h"
#include "examples/common/rng.h"
#include "prediction.h"
#include <math.h>
#include <string.h>

enum { MOST_ROWS_NAMED = 8, SURVEY_POINTS = 4000 }; /* so many points give a share to within 1% */

static int widest_name(const experiment *e) {
    int width = 0;
    for (int j = 0; j < e->dim; j++)
        if (text_length(e->axes[j].name) > width) width = text_length(e->axes[j].name);
    for (int j = 0; j < e->column_count; j++) {
        const int is_shown = e->columns[j].role == ROLE_RESULT || e->columns[j].role == ROLE_TWIN;
        if (is_shown && text_length(sheet_name(e->sheet, j)) > width) width = text_length(sheet_name(e->sheet, j));
    }
    return width;
}

static void print_entry(FILE *out, const experiment *e, const char *name, const char *value) {
    fprintf(out, "  %s%*s  %s\n", name, widest_name(e) - text_length(name), "", one_line(value));
}

static void print_counts(FILE *out, const experiment *e) {
    int counts[3] = {0, 0, 0};
    for (int i = 0; i < e->count; i++) counts[e->readings[i].state]++;
    fprintf(out, "Rows: %d done, %d failed, %d pending\n", counts[BDC_READING_DONE], counts[BDC_READING_FAILED],
            counts[BDC_READING_PENDING]);
}

static const char *setting(const experiment *e, const reading *r, int j) {
    const axis *a = e->axes + j;
    double value = 0;
    if (!a->levels) return axis_argument(a, r->x[j]);
    sheet_number(e->sheet, r->row, a->column, &value); /* it may lie between two levels */
    return formatted("%s", number_write(value, '.').text);
}

static void print_settings(FILE *out, const experiment *e, const reading *r) {
    for (int j = 0; j < e->dim; j++) print_entry(out, e, e->axes[j].name, setting(e, r, j));
    for (int j = 0; j < e->column_count; j++)
        if (e->columns[j].role == ROLE_TWIN)
            print_entry(out, e, sheet_name(e->sheet, j), table_cell(&e->sheet->table, r->row, j));
}

/* A setting that was run several times is given with its mean, and not with its luckiest row. */
static void print_place(FILE *out, const experiment *e, const char *title, const reading *first) {
    const char *rows = "";
    int count = 0;
    for (const reading *r = e->readings; r < e->readings + e->count; r++)
        if (r->state == BDC_READING_DONE && compare_places(r, first) == 0 && count++ < MOST_ROWS_NAMED)
            rows = joined(rows, formatted("%d", sheet_row(e->sheet, r->row)));
    fprintf(out, "\n%s: row%s %s%s\n", title, count > 1 ? "s" : "", rows, count > MOST_ROWS_NAMED ? ", ..." : "");
    print_settings(out, e, first);
    for (int k = 0; k < e->result_count; k++) {
        const replicates runs = sum_up_replicates(e->readings, e->count, first, k);
        const double mean = runs.deviation > 0 ? round_prediction(runs.mean, runs.deviation) : runs.mean;
        const char *spread =
            formatted(" (the mean of %d rows, whose standard deviation is %.3g)", runs.count, runs.deviation);
        print_entry(out, e, experiment_result_name(e, k),
                    formatted("%s%s", number_write(mean, '.').text, runs.count > 1 ? spread : ""));
    }
}

/* Where results are noisy, the model's best row need not be the one with the best result. Both are shown. */
static void print_best(FILE *out, const experiment *e, const reading *best, double expected) {
    const double sign = better_sign(e->options);
    const reading *record = best;
    for (const reading *r = e->readings; r < e->readings + e->count; r++)
        if (r->state == BDC_READING_DONE && sign * *r->y > sign * *record->y) record = r;
    print_place(out, e, "Best", best);
    if (expected != *best->y)
        fprintf(out, "Results are noisy: a repeat of this setting is expected to give %.6g.\n", expected);
    if (compare_places(record, best) == 0) return;
    fprintf(out, "\nBest single result, which may be luck or outside the axes: row %d\n",
            sheet_row(e->sheet, record->row));
    print_settings(out, e, record);
    print_entry(out, e, experiment_result_name(e, 0), number_write(*record->y, '.').text);
}

/* The model's bound grows without limit where it knows little, and past the span of the results it says only that. */
static void print_gain(FILE *out, const search *s) {
    const experiment *e = s->experiment;
    double gain, edges[2];
    require(bdc_headroom(s->study, &gain));
    result_span(e, edges);
    const double span = edges[1] - edges[0];
    if (gain <= span || span == 0)
        fprintf(out, "\nMay still be gained: up to about %.3g in %s\n", gain, experiment_result_name(e, 0));
    else
        fprintf(out,
                "\nMay still be gained: up to about %.3g in %s, or more. That is the span of the results so far,\n"
                "and the rows are too few or too scattered to set a closer bound.\n",
                span, experiment_result_name(e, 0));
}

/* The model's own doubt, at points spread over the axes. */
static void print_certainty(FILE *out, const search *s) {
    const experiment *e = s->experiment;
    const request *goal = e->results->request;
    const char *name = experiment_result_name(e, 0);
    double x[BDC_MAX_AXES], mean, deviation, least = HUGE_VAL, most = -HUGE_VAL, usual = 0, widest = 0;
    int count = SURVEY_POINTS, above = 0, in_doubt = 0;
    const double *blends = e->mixture_count > 0 ? sample_mixtures(e, &count) : NULL;
    rng random = {e->options->seed};
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < e->dim; j++)
            x[j] = blends ? blends[i * e->dim + j] : axis_at_share(e->axes + j, rng_uniform(&random));
        require(bdc_predict(s->study, x, &mean, &deviation));
        least = fmin(least, mean);
        most = fmax(most, mean);
        usual += deviation / count;
        widest = fmax(widest, deviation);
        above += mean > goal->level;
        in_doubt += fabs(mean - goal->level) < 2 * deviation;
    }
    fprintf(out, "\nThe model puts %s between %.4g and %.4g.\n", name, least, most);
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
        if (r->state != BDC_READING_PENDING) continue;
        if (pending++ == 0) fputs("\nPredicted for the pending rows, with one standard deviation:\n", out);
        search_predict(s, r->x, means, deviations);
        for (int k = 0; k < e->result_count; k++)
            if (!isnan(means[k]))
                fprintf(out, "  row %d: %s %s +- %.2g\n", sheet_row(e->sheet, r->row), experiment_result_name(e, k),
                        number_write(round_prediction(means[k], deviations[k]), '.').text, deviations[k]);
    }
    if (pending == 0) note("there is no pending row to predict");
}

static void print_importance(FILE *out, const search *s) {
    const experiment *e = s->experiment;
    double shares[BDC_MAX_AXES];
    require(bdc_importance(s->study, shares));
    fputs("\nWhich columns matter, as shares of the model's variation:\n", out);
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
    double edges[2];
    result_span(e, edges);
    const double level = goal->aim == AIM_CONTOUR ? goal->level : edges[0] / 2 + edges[1] / 2;
    for (const reading *r = e->readings; r < e->readings + e->count; r++)
        if (r->state == BDC_READING_DONE && (!found || fabs(*r->y - level) < fabs(*found->y - level))) found = r;
    return found;
}

int run_report(const options *o) {
    const int draws_to_output = o->svg && strcmp(o->svg, "-") == 0;
    FILE *out = draws_to_output ? stderr : stdout;
    if (o->svg && are_same_file(o->svg, o->file)) misuse("--svg %s would overwrite the table", o->svg);
    experiment *e = experiment_open(o, sheet_open(o->file, o->results->name, o), NULL);
    experiment_read_rows(e);
    const search *s = search_open(e, 0, NULL, 0);
    double expected = 0;
    search_drop_pending(s);
    const reading *shown = is_survey(o) ? typical_row(e) : search_best(s, e->readings, e->count, &expected);
    if (!shown) die("%s has no result yet within the axes", e->sheet->path);
    if (o->svg) draw_report(draws_to_output ? "/dev/stdout" : o->svg, s, shown);
    if (o->svg && e->mixture_count > 0) note("the picture varies each share alone, so it leaves the mixture's sum");
    print_counts(out, e);
    if (is_survey(o)) {
        print_certainty(out, s);
    } else {
        print_best(out, e, shown, expected);
        print_gain(out, s);
    }
    if (o->predicts) print_predictions(out, s);
    print_importance(out, s);
    if (bdc_count(s->study) < 2 * e->dim + 3) note("with so few rows, the model's figures are rough");
    return 0;
}
