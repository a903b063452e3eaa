/* bdc report: what the rows have shown so far. */
#include "picture.h"
#include "number.h"
#include <string.h>

static int widest_name(const experiment *e) {
    int width = text_length(sheet_name(e->sheet, e->result));
    for (int j = 0; j < e->dim; j++)
        if (text_length(e->axes[j].name) > width) width = text_length(e->axes[j].name);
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

static void print_row(FILE *out, const experiment *e, const char *title, const reading *r) {
    fprintf(out, "\n%s: row %d\n", title, sheet_row(e->sheet, r->row));
    for (int j = 0; j < e->dim; j++) print_entry(out, e, e->axes[j].name, setting(e, r, j));
    print_entry(out, e, sheet_name(e->sheet, e->result), number_write(r->y, '.').text);
}

/* Where results are noisy, the model's best row need not be the one with the best result. Both are shown. */
static void print_best(FILE *out, const experiment *e, const reading *best, double expected) {
    const double sign = e->options->goal == BDC_MAXIMIZE ? 1 : -1;
    const reading *record = best;
    for (const reading *r = e->readings; r < e->readings + e->count; r++)
        if (r->state == BDC_READING_DONE && sign * r->y > sign * record->y) record = r;
    print_row(out, e, "Best", best);
    if (expected != best->y)
        fprintf(out, "Results are noisy: a repeat of this row is expected to give %.6g.\n", expected);
    if (record != best) print_row(out, e, "Best single result, which may be luck or outside the axes", record);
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

int run_report(const options *o) {
    const int draws_to_output = o->svg && strcmp(o->svg, "-") == 0;
    FILE *out = draws_to_output ? stderr : stdout;
    if (o->svg && are_same_file(o->svg, o->file)) misuse("--svg %s would overwrite the table", o->svg);
    experiment *e = experiment_open(o, sheet_open(o->file, o->result, o->decimal), NULL);
    experiment_read_rows(e);
    const search *s = search_open(e, 0, NULL, 0);
    double expected, gain;
    const reading *best = search_best(s, e->readings, e->count, &expected);
    if (!best) die("%s has no result yet within the axes", e->sheet->path);
    require(bdc_headroom(s->study, &gain));
    if (o->svg) draw_report(draws_to_output ? "/dev/stdout" : o->svg, s, best);
    print_counts(out, e);
    print_best(out, e, best, expected);
    fprintf(out, "\nMay still be gained: up to about %.3g in %s\n", gain, sheet_name(e->sheet, e->result));
    print_importance(out, s);
    if (bdc_count(s->study) < 2 * e->dim + 3) note("with so few rows, the gain and the shares are rough");
    return 0;
}
