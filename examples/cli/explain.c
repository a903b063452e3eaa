#include "explain.h"
#include "flags.h"
#include "front.h"
#include "limit.h"
#include "names.h"
#include <string.h>

enum { MOST_LINES = 40, WIDEST_ALIGNED = 56 }; /* settings are listed past the last line too */

typedef struct {
    const char *name, *taken_for, *change;
} line;

static const result_column *result_in(const experiment *e, int column) {
    for (const result_column *r = e->results; r < e->results + e->result_count; r++)
        if (r->column == column) return r;
    return NULL;
}

static const char *describe_aim(const result_column *r) {
    static const char *const aims[] = {
        " to record", " to maximise", " to minimise", " to match", " to map", " to find a contour of", ""};
    const result_aim aim = r->request->aim;
    if (aim == AIM_RECORD && is_limited(r)) return "";
    return aim == AIM_MATCH ? formatted("%s with %g", aims[aim], r->request->level) : aims[aim];
}

static const char *describe_result(const experiment *e, const result_column *r) {
    return formatted("%s result%s%s%s", e->result_count > 1 ? "a" : "the", describe_aim(r),
                     is_limited(r) ? formatted(", to keep %s", describe_limits(r)) : "",
                     r->is_pass_fail ? ", as pass (1) or fail (0)" : "");
}

static const char *describe_setting(const axis *a) {
    const char *retired = "";
    for (int k = a->label_count - a->retired; k < a->label_count; k++) retired = joined(retired, a->labels[k]);
    const char *kind = a->is_context ? "recorded and not set, now"
                       : a->held     ? "a setting, held at"
                       : a->is_given ? "a setting,"
                                     : "a setting, inferred";
    return formatted("%s %s%s", kind, axis_describe(a),
                     *retired ? formatted("; rows with %s only inform the model", shortened(retired, 60)) : "");
}

/* The command line does not say that a limited column is a result, nor a goal among the settings, nor what 1 and 0 are.
 */
static const char *change_result(const experiment *e, const result_column *r, const char *argument,
                                 const char *to_setting) {
    double value;
    if (r - e->results >= e->options->result_count) return to_setting;
    if (r->is_pass_fail && table_number(&e->sheet->table, 0, r->column, &value) == CELL_NUMBER)
        return formatted("--range %s=0:", argument);
    for (int k = 0; k < e->result_count && is_objective(r); k++)
        if (e->results[k].column > r->column && name_mentions(sheet_name(e->sheet, r->column), NAME_SETTING))
            return to_setting;
    return "";
}

static line describe(const experiment *e, int column) {
    const column_use *use = e->columns + column;
    const char *argument = column_argument(e, column);
    const int j = experiment_axis_of(e, column);
    const result_column *result = result_in(e, column);
    line l = {shortened(sheet_name(e->sheet, column), 30), "",
              formatted("%s %s", e->options->infers ? "--setting" : "--axis", argument)};
    switch (use->role) {
    case ROLE_UNNAMED: l.taken_for = "left out and empty, as no --axis names it"; break;
    case ROLE_SETTING:
        l.taken_for =
            formatted("%s%s%s", describe_setting(e->axes + j), result ? "," : "", result ? describe_aim(result) : "");
        l.change = use->is_stated || use->is_summed
                       ? ""
                       : formatted("%s %s", use->is_limited ? "--result" : "--ignore", argument);
        break;
    case ROLE_RESULT:
        l.taken_for = describe_result(e, result);
        l.change = change_result(e, result, argument, l.change);
        break;
    case ROLE_OTHER_RESULT: l.taken_for = "another result, left empty"; break;
    case ROLE_CONSTANT:
        l.taken_for = formatted("kept at %s, its only value", shortened(use->constant, 30));
        l.change = formatted("--setting %s=%s", argument, use->kind == COLUMN_WORDS ? "WORD,WORD" : "LOW:HIGH");
        break;
    case ROLE_DERIVED:
        l.taken_for = formatted("%s %s", use->leader >= 0 ? "follows" : "worked out as", use->derivation);
        if (!use->is_stated)
            l.taken_for = formatted("%s, as in every row%s", l.taken_for, use->strays ? use->strays : "");
        l.change = use->is_stated ? "" : "--independent";
        break;
    case ROLE_BOOKKEEPING: l.taken_for = formatted("%s, left out", describe_kind(use->kind)); break;
    case ROLE_IGNORED:
        l.taken_for = "ignored";
        l.change = "";
        break;
    }
    return l;
}

static void print_line(line l, int name_width, int width) {
    const int gap = *l.change ? 2 + (width > text_length(l.taken_for) ? width - text_length(l.taken_for) : 0) : 0;
    fprintf(stderr, "  %s%*s  %s%*s%s\n", l.name, name_width - text_length(l.name), "", l.taken_for, gap, "", l.change);
}

static void explain_rules(const experiment *e) {
    for (const limit *l = e->limits; l < e->limits + e->limit_count; l++) {
        if (continues_limit(e, l)) continue;
        if (l->origin == LIMIT_FOUND)
            note("%s in every row%s, so suggestions keep that; --independent lets it vary", l->text, l->strays);
        else if (l->origin == LIMIT_STATED)
            note("%s is a limit on settings, so every suggestion keeps it", l->text);
    }
}

/* tune says nothing where its command line has said it all. */
static int is_all_stated(const experiment *e) {
    for (int j = 0; j < e->column_count; j++)
        if (e->columns[j].role == ROLE_UNNAMED) return 0;
    for (int j = 0; j < e->dim; j++)
        if (e->axes[j].retired > 0) return 0;
    return e->options->command == TUNE;
}

void explain_columns(const experiment *e) {
    line *lines = NEW(line, e->column_count + 1);
    int count = 1, unlisted = 0, name_width = 0, width = 0;
    if (is_all_stated(e)) return;
    lines[0] = (line){"column", "taken for", "to change that"};
    for (int j = 0; j < e->column_count; j++) {
        const column_use *use = e->columns + j;
        if (use->kind == COLUMN_BLANK && !*e->sheet->table.column[j].name) continue;
        if (count <= MOST_LINES || use->role == ROLE_SETTING || use->role == ROLE_RESULT)
            lines[count++] = describe(e, j);
        else
            unlisted++;
    }
    for (const line *l = lines; l < lines + count; l++) {
        if (text_length(l->name) > name_width) name_width = text_length(l->name);
        if (text_length(l->taken_for) > width && text_length(l->taken_for) <= WIDEST_ALIGNED)
            width = text_length(l->taken_for);
    }
    note("%s is read as follows", e->sheet->path);
    for (const line *l = lines; l < lines + count; l++) print_line(*l, name_width, width);
    if (unlisted > 0) fprintf(stderr, "  and %d more, which are not searched\n", unlisted);
    explain_rules(e);
}
