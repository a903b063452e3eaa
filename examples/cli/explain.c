#include "explain.h"
#include "flags.h"
#include "front.h"
#include "limit.h"
#include "names.h"
#include <string.h>

enum { MOST_LINES = 40 }; /* settings are listed past the last line too */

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

static const char *describe_role(const experiment *e, int column) {
    const column_use *use = e->columns + column;
    const result_column *result = result_in(e, column);
    switch (use->role) {
    case ROLE_UNNAMED: return "left out and empty, as no --axis names it";
    case ROLE_SETTING:
        return formatted("%s%s%s", describe_setting(e->axes + experiment_axis_of(e, column)), result ? "," : "",
                         result ? describe_aim(result) : "");
    case ROLE_RESULT: return describe_result(e, result);
    case ROLE_OTHER_RESULT: return "another result, left empty";
    case ROLE_CONSTANT: return formatted("kept at %s, its only value", shortened(use->constant, 30));
    case ROLE_DERIVED:
        return formatted("%s %s%s%s", use->leader >= 0 ? "follows" : "worked out as", use->derivation,
                         use->is_stated ? "" : ", as in every row", use->strays ? use->strays : "");
    case ROLE_BOOKKEEPING: return formatted("%s, left out", describe_kind(use->kind));
    default: return "ignored";
    }
}

static const char *flag_to_change(const experiment *e, int column) {
    const column_use *use = e->columns + column;
    const char *argument = column_argument(e, column);
    const char *to_setting = formatted("%s %s", e->options->infers ? "--setting" : "--axis", argument);
    switch (use->role) {
    case ROLE_SETTING:
        return use->is_stated || use->is_summed
                   ? ""
                   : formatted("%s %s", use->is_limited ? "--result" : "--ignore", argument);
    case ROLE_RESULT: return change_result(e, result_in(e, column), argument, to_setting);
    case ROLE_CONSTANT:
        return formatted("--setting %s=%s", argument, use->kind == COLUMN_WORDS ? "WORD,WORD" : "LOW:HIGH");
    case ROLE_DERIVED: return use->is_stated ? "" : "--independent";
    case ROLE_IGNORED: return "";
    default: return to_setting;
    }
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
    const char **cells = NEW(const char *, 3 * (e->column_count + 1));
    int count = 1, unlisted = 0;
    if (is_all_stated(e)) return;
    memcpy(cells, (const char *[]){"column", "taken for", "to change that"}, 3 * sizeof *cells);
    for (int j = 0; j < e->column_count; j++) {
        const column_use *use = e->columns + j;
        if (use->kind == COLUMN_BLANK && !*e->sheet->table.column[j].name) continue;
        if (count > MOST_LINES && use->role != ROLE_SETTING && use->role != ROLE_RESULT) {
            unlisted++;
            continue;
        }
        const char *const line[] = {shortened(sheet_name(e->sheet, j), 30), describe_role(e, j), flag_to_change(e, j)};
        memcpy(cells + 3 * count++, line, sizeof line);
    }
    note("%s is read as follows", e->sheet->path);
    print_table(stderr, cells, count, 3);
    if (unlisted > 0) fprintf(stderr, "  and %d more, which are not searched\n", unlisted);
    explain_rules(e);
}
