#include "limit.h"
#include "derived.h"
#include "number.h"
#include <math.h>
#include <string.h>

enum { MOST_SIDES = 3 }; /* as in 2<=ph<=5 */

/* ---- A comparison of formulas ---- */

typedef struct {
    const char *sides[MOST_SIDES];
    const relation *relations[MOST_SIDES - 1];
    int side_count;
} comparison;

NEVER_RETURNS static void refuse_form(const char *text) {
    misuse("--limit takes the likes of 'impurity<=2', '2<=ph<=5' or 'a+b+c=100', in quotes, and not \"%s\"", text);
}

static comparison split_comparison(const char *text) {
    comparison c = {.side_count = 0};
    const char *side = text;
    int depth = 0, is_quoted = 0;
    for (const char *at = text; *at; at++) {
        const relation *r = relation_at(at);
        is_quoted ^= *at == '"' && depth > 0;
        if (!is_quoted) depth += (*at == '(') - (*at == ')');
        if (!r || depth > 0) continue;
        if (c.side_count == MOST_SIDES - 1) refuse_form(text);
        c.sides[c.side_count] = trimmed(side, (size_t)(at - side));
        c.relations[c.side_count++] = r;
        side = at + strlen(r->sign);
        at = side - 1;
    }
    if (c.side_count == 0) refuse_form(text);
    if (c.side_count == 2 && c.relations[0]->order != c.relations[1]->order) refuse_form(text);
    c.sides[c.side_count++] = trimmed(side, strlen(side));
    return c;
}

static formula require_side(const experiment *e, const char *text, const char *side) {
    const formula f = formula_parse(e, side, -1);
    if (f.unread && !*f.unread) refuse_form(text);
    formula_require(e, &f, "--limit", text);
    return f;
}

/* The likes of ok=pass and burnt=no. */
static int read_verdict_limit(const experiment *e, const comparison *c, int at, limit *l) {
    const double verdict = verdict_of(c->sides[at + 1]);
    l->column = formula_column(e, c->sides[at]);
    if (isnan(verdict) || l->column < 0 || c->relations[at]->order != 0 || formula_column(e, c->sides[at + 1]) >= 0)
        return 0;
    l->weights[l->column] = 1;
    *(verdict > 0 ? &l->lower : &l->upper) = 0.5;
    l->is_verdict = 1;
    return 1;
}

static limit read_limit(const experiment *e, const char *text, const comparison *c, int at) {
    const relation *r = c->relations[at];
    limit l = {.text = text,
               .relation = r,
               .weights = NEW(double, e->column_count),
               .lower = -HUGE_VAL,
               .upper = HUGE_VAL,
               .column = -1};
    if (read_verdict_limit(e, c, at, &l)) return l;
    const int is_numbered = c->side_count == 2 && number_is(c->sides[0]) && number_is(c->sides[1]);
    l.left = require_side(e, text, is_numbered ? formatted("#%s", c->sides[0]) : c->sides[at]);
    l.right = require_side(e, text, c->sides[at + 1]);
    if (!l.left.is_linear || !l.right.is_linear) {
        if (r->order == 0 && !l.left.has_condition && !l.right.has_condition)
            misuse("--limit '%s': an equality must be linear; to work one column out from others, give --derive", text);
        l.weights = NULL;
        return l;
    }
    int terms = 0;
    for (int j = 0; j < e->column_count; j++) {
        l.weights[j] = formula_weight(&l.left, j) - formula_weight(&l.right, j);
        if (!isfinite(l.weights[j])) refuse_form(text);
        if (l.weights[j] != 0) l.column = terms++ == 0 ? j : -1;
    }
    if (terms == 0) misuse("--limit '%s' limits no column", text);
    const double scale = terms == 1 ? l.weights[l.column] : 1;
    const double bound = (formula_weight(&l.right, -1) - formula_weight(&l.left, -1)) / scale;
    if (!isfinite(bound)) refuse_form(text);
    if (terms == 1) l.weights[l.column] = 1;
    if (r->order * scale >= 0) l.lower = bound;
    if (r->order * scale <= 0) l.upper = bound;
    return l;
}

limit parse_limit(const experiment *e, const char *text) {
    const comparison c = split_comparison(text);
    return read_limit(e, text, &c, 0);
}

int limit_uses(const limit *l, int column) {
    return l->weights ? l->weights[column] != 0 : formula_uses(&l->left, column) || formula_uses(&l->right, column);
}

double limit_miss(const experiment *e, const limit *l, const double *x) {
    const datum *row = row_values(e, x);
    const double left = formula_value(&l->left, row), right = formula_value(&l->right, row);
    const double miss = l->relation->order == 0 ? fabs(left - right) : l->relation->order * (right - left);
    const double rounding = ROUNDING * (fabs(left) + fabs(right));
    if (!isfinite(miss)) return 1;
    return fmax(0, l->relation->is_strict ? miss + rounding + DBL_MIN : miss - rounding);
}

/* ---- The limits of an experiment ---- */

/* What the command line says of some columns overrules what the rows suggest, and so does a sum that was found earlier.
 */
static int is_overruled(const experiment *e, const limit *found) {
    for (const limit *l = e->limits; l < e->limits + e->limit_count; l++) {
        int same = 0;
        if (l->origin != LIMIT_STATED && (l->text == found->text || !l->weights || !found->weights)) continue;
        while (same < e->column_count && limit_uses(l, same) == limit_uses(found, same)) same++;
        if (same == e->column_count) return 1;
    }
    return 0;
}

void add_found_limit(experiment *e, const char *text, limit_origin origin, const char *strays) {
    const comparison c = split_comparison(text);
    e->limits = memcpy(NEW(limit, e->limit_count + MOST_SIDES), e->limits, (size_t)e->limit_count * sizeof(limit));
    for (int at = 0; at + 1 < c.side_count; at++) {
        limit found = read_limit(e, text, &c, at);
        found.origin = origin;
        found.strays = strays;
        if (!is_overruled(e, &found)) e->limits[e->limit_count++] = found;
    }
}

int continues_limit(const experiment *e, const limit *l) { return l > e->limits && l->text == l[-1].text; }

void add_limited_columns(experiment *e) {
    for (int k = 0; k < e->options->limits.count && e->options->command != TUNE; k++) {
        const comparison c = split_comparison(e->options->limits.items[k]);
        for (int i = 0; i < c.side_count; i++) {
            const char *side = c.sides[i], *unread = formula_parse(e, side, -1).unread;
            const int is_name = unread && *unread && strncmp(side, unread, strlen(unread)) == 0 && !strpbrk(side, "+*");
            if (is_name && (i == 0 || isnan(plain_verdict_of(side)))) sheet_add_column(e->sheet, side);
        }
    }
}

static void mark_columns(experiment *e, const limit *l) {
    for (int j = 0; j < e->column_count; j++) {
        column_use *use = e->columns + j;
        const char *name = sheet_name(e->sheet, j);
        if (!limit_uses(l, j)) continue;
        use->is_limited = 1;
        if (use->role == ROLE_IGNORED) misuse("--limit '%s' needs %s, which --ignore leaves out", l->text, name);
        if (l->column >= 0 || use->role == ROLE_DERIVED) continue;
        if (use->role == ROLE_RESULT)
            misuse("--limit '%s': a sum can be only of settings, and %s is a result", l->text, name);
        if (use->role == ROLE_UNNAMED && !e->options->infers)
            misuse("--limit '%s': a sum can be only of settings, and no --axis names %s", l->text, name);
        use->role = ROLE_SETTING;
        use->is_summed = 1;
    }
}

void read_limits(experiment *e) {
    const word_list *texts = &e->options->limits;
    e->limits = NEW(limit, (MOST_SIDES - 1) * texts->count);
    for (int k = 0; k < texts->count; k++) {
        const comparison c = split_comparison(texts->items[k]);
        for (int at = 0; at + 1 < c.side_count; at++) {
            e->limits[e->limit_count] = read_limit(e, texts->items[k], &c, at);
            mark_columns(e, e->limits + e->limit_count++);
        }
    }
}

static void limit_result(experiment *e, const limit *l) {
    const char *name = sheet_name(e->sheet, l->column);
    result_column *r = result_in(e, l->column);
    if (!r && e->options->command == TUNE) misuse("--limit '%s': no --axis or --read is called %s", l->text, name);
    if (is_survey(e->options))
        misuse("--limit '%s' is on a result, and --map and --contour take limits only on settings", l->text);
    if (l->lower == l->upper)
        misuse("--limit '%s': %s is a result, so it is never exactly that; give --match, or two bounds", l->text, name);
    if (!r) {
        request *named = NEW(request, 1);
        named->name = name;
        r = experiment_add_result(e, named, l->column);
    }
    r->needs_verdict |= l->is_verdict;
    r->at_least =
        fmax(r->at_least, l->relation->is_strict && isfinite(l->lower) ? nextafter(l->lower, HUGE_VAL) : l->lower);
    r->at_most =
        fmin(r->at_most, l->relation->is_strict && isfinite(l->upper) ? nextafter(l->upper, -HUGE_VAL) : l->upper);
}

/* NAME=LOW:HIGH, where either number may be left out. */
static void read_range(experiment *e, const char *text) {
    const char *equals = strrchr(text, '='), *after = equals ? equals + 1 : text, *colon = strchr(after, ':');
    double lower = -HUGE_VAL, upper = HUGE_VAL;
    if (!colon || (!equals && e->options->command != TUNE) ||
        (colon > after && !formula_number(trimmed(after, (size_t)(colon - after)), &lower)) ||
        (colon[1] && !formula_number(colon + 1, &upper)) || lower >= upper)
        misuse("--range takes COLUMN=LOW:HIGH, such as yield=0:100 or cost=0:, and not \"%s\"", text);
    const char *name = equals ? trimmed(text, (size_t)(equals - text)) : e->results->request->name;
    const int column = formula_column(e, name) >= 0 ? formula_column(e, name) : sheet_column(e->sheet, name);
    result_column *r = result_in(e, column);
    if (e->columns[column].role == ROLE_SETTING)
        misuse("--range is for results, and %s is a setting: give %s %s, or --result if it is measured", name,
               e->options->infers ? "--setting" : "--axis", text);
    if (!r) return;
    r->lower = lower;
    r->upper = upper;
}

void bound_results(experiment *e) {
    const options *o = e->options;
    int kept = 0;
    for (const limit *l = e->limits; l < e->limits + e->limit_count; l++) {
        if (l->column >= 0 && e->columns[l->column].role != ROLE_SETTING && e->columns[l->column].role != ROLE_DERIVED)
            limit_result(e, l);
        else
            e->limits[kept++] = *l;
    }
    if (o->cautious && kept == e->limit_count)
        misuse("--cautious needs a --limit on a result%s",
               kept > 0 && o->infers ? "; if a limited column is measured, and not set, name it with --result" : "");
    e->limit_count = kept;
    for (int k = 0; k < o->ranges.count; k++) read_range(e, o->ranges.items[k]);
    for (const result_column *r = e->results; r < e->results + e->result_count; r++) {
        const char *name = sheet_name(e->sheet, r->column);
        if (fmax(r->at_least, r->lower) > fmin(r->at_most, r->upper))
            misuse("no value of %s keeps its limits%s", name, r->at_least > r->at_most ? "" : " within its --range");
        if (r->request->aim != AIM_MATCH && r->request->aim != AIM_CONTOUR) continue;
        if (r->request->level < r->lower || r->request->level > r->upper)
            misuse("%g is outside the --range of %s", r->request->level, name);
    }
}
