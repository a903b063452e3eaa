#include "axis.h"
#include "number.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Cuts off the text before the next mark that has no backslash. In a list, \: is a colon that makes no range. */
static char *take_part(char **text, char mark) {
    char *part = *text, *out = part, *at = part;
    for (; *at && *at != mark; at++) *out++ = *(at += *at == '\\' && (at[1] == mark || (mark == ',' && at[1] == ':')));
    *text = *at ? at + 1 : NULL;
    *out = 0;
    return text_trim(part);
}

/* LOW:HIGH, and then a step, or log or log+SHIFT, or both. Gives 0 if the text is not of that form. */
static int parse_range(axis *a, char *text) {
    double numbers[3] = {0, 0, 0};
    int count = 0, is_log = 0;
    while (text) {
        const char *part = take_part(&text, ':');
        if (count >= 2 &&
            (text_same(part, "log") || (strncmp(part, "log+", 4) == 0 && number_read_plain(part + 4, &a->shift))))
            is_log = 1;
        else if (count == 3 || !number_read_plain(part, numbers + count++))
            return 0;
    }
    if (count < 2) return 0;
    if (numbers[0] > numbers[1]) misuse("axis %s: the lower bound is above the upper one", a->name);
    if (count == 3 && numbers[2] <= 0) misuse("axis %s: the step must be above 0", a->name);
    if (is_log && numbers[0] + a->shift <= 0)
        misuse("axis %s: a log scale needs a lower bound above 0, or a shift such as log+1", a->name);
    a->range = (bdc_axis){numbers[0] + a->shift, numbers[1] + a->shift, numbers[2],
                          is_log ? BDC_SCALE_LOG : BDC_SCALE_LINEAR, 0};
    return 1;
}

int axis_find_label(const axis *a, const char *text) {
    int found = -1, alike = 0;
    for (int k = 0; k < a->label_count; k++)
        if (strcmp(a->labels[k], text) == 0) return k;
    for (int k = 0; k < a->label_count; k++)
        if (text_same(a->labels[k], text)) found = k, alike++;
    if (alike > 0) return alike == 1 ? found : -1;
    double value, level;
    if (!number_read_plain(text, &value)) return -1;
    for (int k = 0; k < a->label_count; k++) /* 3.0 is the 3 of 3,5,none */
        if (number_read_plain(a->labels[k], &level) && value == level) return k;
    return -1;
}

void axis_add_label(axis *a, const char *text) {
    if (!a->labels) a->labels = NEW(const char *, MAX_LABELS);
    if (a->label_count == MAX_LABELS) die("axis %s: the limit is %d words", a->name, MAX_LABELS);
    a->range = (bdc_axis){0, a->label_count, 0, BDC_SCALE_CATEGORY, 0};
    a->labels[a->label_count++] = text;
}

void axis_order_levels(axis *a) {
    double *levels = NEW(double, a->label_count), value;
    const char **labels = NEW(const char *, a->label_count);
    for (int k = 0; k < a->label_count; k++) {
        int at = k;
        if (!number_read_plain(a->labels[k], &value)) return;
        for (; at > 0 && levels[at - 1] > value; at--) levels[at] = levels[at - 1], labels[at] = labels[at - 1];
        if (at > 0 && levels[at - 1] == value) return;
        levels[at] = value, labels[at] = a->labels[k];
    }
    a->levels = levels, a->labels = labels, a->range.scale = BDC_SCALE_LINEAR, a->range.step = 1;
}

static void parse_list(axis *a, char *text) {
    if (!*text) misuse("axis %s has no values", a->name);
    while (text) {
        const char *label = take_part(&text, ',');
        if (!*label) label = EMPTY_LABEL;
        for (int k = 0; k < a->label_count; k++)
            if (strcmp(a->labels[k], label) == 0) misuse("axis %s lists \"%s\" twice", a->name, label);
        axis_add_label(a, label);
    }
    axis_order_levels(a);
}

/* The likes of 20-80 and 20..80, which must not pass for a single word. */
static int is_botched_range(const char *text) {
    const size_t length = strlen(text);
    if (strchr(text, ',') || number_is(text)) return 0;
    return (strchr(text, ':') && !strchr(text, '/')) || (length > 0 && strspn(text, "0123456789.- ") == length);
}

axis axis_parse(const char *text) {
    axis a = {0};
    char *rest = formatted("%s", text);
    a.name = take_part(&rest, '=');
    a.is_given = rest != NULL;
    if (!*a.name) misuse("--axis %s has no name", text);
    if (!rest) return a;
    if (parse_range(&a, formatted("%s", rest))) {
        if (a.range.lower < a.range.upper) return a;
        rest = written(axis_value(&a, a.range.lower));
    }
    a.shift = 0;
    if (is_botched_range(rest))
        misuse("--axis %s: write LOW:HIGH, LOW:HIGH:STEP, LOW:HIGH:log, or a list with commas", text);
    parse_list(&a, rest);
    return a;
}

const char *axis_values(const axis *a, int most) {
    const bdc_axis *r = &a->range;
    const char *list = "";
    const int offered = a->label_count - a->retired;
    for (int k = 0; k < offered && k < most; k++)
        list = formatted("%s%s%s", list, k ? "," : "", escaped(a->labels[k], ",:"));
    if (a->held) return a->held;
    if (a->labels) return formatted("%s%s", list, offered > most ? ",..." : "");
    return formatted("%s:%s%s%s%s", axis_argument(a, r->lower), axis_argument(a, r->upper),
                     r->step > 0 ? formatted(":%s", written(r->step)) : "", r->scale == BDC_SCALE_LOG ? ":log" : "",
                     a->shift != 0 ? formatted("+%s", written(a->shift)) : "");
}

const char *axis_describe(const axis *a) {
    enum { MOST_SHOWN = 20 };
    return formatted("%s=%s", a->name, one_line(axis_values(a, MOST_SHOWN)));
}

/* A value between two of a list's levels lies between their places. */
double axis_place(const axis *a, double value) {
    int k = 0;
    if (!a->levels) return value + a->shift;
    if (a->label_count == 1) return 0;
    while (k + 2 < a->label_count && a->levels[k + 1] <= value) k++;
    return k + (value - a->levels[k]) / (a->levels[k + 1] - a->levels[k]);
}

int axis_has_words(const axis *a) { return a->labels && !a->levels; }

int axis_moves(const axis *a) {
    return a->labels ? a->label_count - a->retired > 1 : !a->held && a->range.lower < a->range.upper;
}

int axis_spans(const axis *a, double x) {
    return a->held ? x == a->held_at : x >= a->range.lower && x <= a->range.upper - a->retired;
}

int axis_offers(const axis *a, double x) {
    const double steps = a->labels ? x : a->range.step > 0 ? (x - a->range.lower) / a->range.step : 0;
    return axis_spans(a, x) && fabs(steps - round(steps)) < 1e-9;
}

double axis_value(const axis *a, double x) {
    enum { SURE_DIGITS = 12 }; /* 0.1 + 0.01 - 0.01 is then 0.1 */
    if (a->shift != 0) return number_round(x - a->shift, SURE_DIGITS);
    if (!a->levels) return x;
    if (a->label_count == 1) return a->levels[0];
    const int k = (int)fmax(0, fmin(x, a->label_count - 2));
    return a->levels[k] + (x - k) * (a->levels[k + 1] - a->levels[k]);
}

double axis_number(const axis *a, double x) {
    char *end;
    if (!axis_has_words(a)) return axis_value(a, x);
    const double above = strtod(a->labels[(int)x], &end), below = *end == ':' ? strtod(end + 1, &end) : 0;
    return below > 0 && !*end ? above / below : (double)NAN;
}

double axis_nearest(const axis *a, double value) {
    const bdc_axis *r = &a->range;
    if (a->held) return a->held_at;
    if (a->levels) return fmax(0, fmin(round(axis_place(a, value)), a->label_count - 1));
    const double x = fmax(r->lower, fmin(axis_place(a, value), r->upper));
    if (r->step == 0) return x;
    const double steps = fmin(round((x - r->lower) / r->step), floor((r->upper - r->lower) / r->step + 1e-9));
    return axis_round(a, r->lower + steps * r->step, 17);
}

double axis_share(const axis *a, double x) {
    const bdc_axis *r = &a->range;
    if (r->lower == r->upper) return 0;
    if (r->scale == BDC_SCALE_LOG) return (log(x) - log(r->lower)) / (log(r->upper) - log(r->lower));
    return (x / 2 - r->lower / 2) / (r->upper / 2 - r->lower / 2);
}

double axis_at_share(const axis *a, double share) {
    const bdc_axis *r = &a->range;
    if (a->held) return a->held_at;
    if (a->labels) return fmin(floor(share * (a->label_count - a->retired)), a->label_count - a->retired - 1);
    if (r->scale == BDC_SCALE_LOG) return exp(log(r->lower) * (1 - share) + log(r->upper) * share);
    return r->lower * (1 - share) + r->upper * share;
}

double axis_read(const axis *a, const sheet *s, int row, int column) {
    const char *cell = table_cell(&s->table, row, column);
    double value = 0;
    if (!*cell && axis_find_label(a, EMPTY_LABEL) < 0)
        sheet_refuse(s, row, column, "is empty: fill it in, give --fill, or leave the column out");
    if (axis_has_words(a)) {
        const int k = axis_find_label(a, *cell ? cell : EMPTY_LABEL);
        return k < 0 ? (double)NAN : k;
    }
    if (sheet_number(s, row, column, &value) != CELL_NUMBER) {
        sheet_check_units(s, column);
        sheet_refuse(s, row, column,
                     "is not a number like the others: correct it, or list the column's words with --axis");
    }
    if (a->range.scale == BDC_SCALE_LOG && value + a->shift <= 0)
        sheet_refuse(s, row, column, "is not above 0, as a log scale needs");
    return axis_place(a, value);
}

double axis_last_digit(const axis *a, double x, int digits) {
    const bdc_axis *r = &a->range;
    const double range = r->upper / 2 - r->lower / 2, scale = r->scale == BDC_SCALE_LOG ? fmin(x, range) : range;
    const double grain =
        r->step > 0 ? fmax(r->step * 1e-12, fmin(fabs(x) * 1e-13, r->step / 8)) : scale * pow(10, 1 - digits);
    return pow(10, floor(log10(grain)));
}

double axis_round(const axis *a, double x, int digits) {
    const bdc_axis *r = &a->range;
    const double value = x - a->shift;
    if (x == r->lower || x == r->upper || value == 0 || a->labels || a->held) return x;
    const double kept = floor(log10(fabs(value))) - round(log10(axis_last_digit(a, x, digits))) + 1;
    return fmax(r->lower, fmin(r->upper, a->shift + (kept < 1 ? 0 : number_round(value, (int)fmin(kept, 17)))));
}

const char *axis_cell(const axis *a, const sheet *s, double x) {
    if (axis_has_words(a)) return a->labels[(int)x];
    return sheet_numeral(s, a->column, a->levels ? a->levels[(int)x] : axis_value(a, x));
}

const char *axis_argument(const axis *a, double x) {
    if (a->held && x == a->held_at) return a->held;
    return a->labels ? a->labels[(int)x] : written(axis_value(a, x));
}
