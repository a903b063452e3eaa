#include "limit.h"
#include "number.h"
#include <math.h>
#include <string.h>

enum { MOST_SIDES = 3 };       /* as in 2<=ph<=5 */
#define PUNCTUATION "+-*/^,;&" /* that means something in a limit */

/* ---- A sum of columns, such as 2*a + b - 1 ---- */

typedef struct {
    double *weights; /* one for each column */
    double constant;
    const char *unread; /* the first term that made no sense, or NULL */
} sum;

static char *trimmed(const char *text, size_t length) { return text_trim(formatted("%.*s", (int)length, text)); }

static int read_constant(const char *text, double *value) {
    const size_t length = strlen(text);
    if (length == 0 || text[length - 1] == ',') return 0; /* in a<=2,b<=3 it parts two limits */
    return number_read_plain(trimmed(text, length - (text[length - 1] == '%')), value);
}

/* A file without a header has only the names that the command line gives its columns. */
static int find_in_order(const experiment *e, const char *name) {
    for (int j = 0; j < e->dim; j++)
        if (strcmp(e->axes[j].name, name) == 0) return e->axes[j].column;
    for (int k = 0; k < e->result_count; k++)
        if (strcmp(e->results[k].request->name, name) == 0) return e->results[k].column;
    return TABLE_ABSENT;
}

/* Names are matched loosely, but a-b must not pass for a column called ab. */
static int find_column(const experiment *e, const char *name) {
    const table *t = &e->sheet->table;
    const int is_loose = !strpbrk(name, PUNCTUATION);
    if (*name == '#' && number_is(name + 1)) return table_find(t, name + 1);
    if (!*name || number_is(name)) return TABLE_ABSENT;
    if (!t->has_header) return find_in_order(e, name);
    const int column = table_find(t, name);
    if (column == TABLE_AMBIGUOUS && is_loose)
        misuse("--limit: more than one column is called %s: write #NUMBER", name);
    return column >= 0 && (is_loose || text_same(t->column[column].name, name)) ? column : TABLE_ABSENT;
}

static int add_column(const experiment *e, sum *s, const char *name, double weight) {
    const int column = find_column(e, name);
    if (column >= 0) s->weights[column] += weight;
    return column >= 0;
}

/* A name, a number, 2*name, 2name, name*2 or name/2. Gives 0 if the text is none of these. */
static int add_term(const experiment *e, sum *s, const char *text, double sign) {
    double number;
    if (add_column(e, s, text, sign)) return 1;
    if (read_constant(text, &number)) {
        s->constant += sign * number;
        return 1;
    }
    for (size_t cut = strlen(text); cut > 0; cut--) {
        const char mark = text[cut], *before = trimmed(text, cut);
        const char *rest = text + cut + (mark == '*' || mark == '/'), *after = trimmed(rest, strlen(rest));
        if (mark != '/' && read_constant(before, &number) && add_column(e, s, after, sign * number)) return 1;
        if (rest == text + cut || !read_constant(after, &number) || (mark == '/' && number == 0)) continue;
        if (add_column(e, s, before, mark == '/' ? sign / number : sign * number)) return 1;
    }
    return 0;
}

/* Each term is the longest that makes sense, so that flow-rate and 1e-3 are not cut in two. */
static sum read_sum(const experiment *e, const char *text) {
    sum s = {NEW(double, e->sheet->table.columns), 0, *text ? NULL : text};
    while (*text && !s.unread) {
        const double sign = *text == '-' ? -1 : 1;
        text += *text == '-' || *text == '+';
        size_t length = strlen(text);
        while (length > 0 && !(strchr("+-", text[length]) && add_term(e, &s, trimmed(text, length), sign))) length--;
        if (length == 0) s.unread = trimmed(text, strcspn(text, "+-"));
        text += length;
    }
    return s;
}

/* ---- A comparison of sums ---- */

typedef struct {
    const char *sign;
    int order; /* -1 if the left is less, 1 if it is more, and 0 if they are equal */
    int is_strict;
} relation;

typedef struct {
    const char *sides[MOST_SIDES];
    const relation *relations[MOST_SIDES - 1];
    int side_count;
} comparison;

static const relation *relation_at(const char *text) {
    static const relation relations[] = {{"<=", -1, 0}, {"=<", -1, 0}, {"\xE2\x89\xA4", -1, 0}, {"<", -1, 1},
                                         {">=", 1, 0},  {"=>", 1, 0},  {"\xE2\x89\xA5", 1, 0},  {">", 1, 1},
                                         {"==", 0, 0},  {"=", 0, 0}};
    for (const relation *r = relations; r < relations + sizeof relations / sizeof *relations; r++)
        if (strncmp(text, r->sign, strlen(r->sign)) == 0) return r;
    return NULL;
}

NEVER_RETURNS static void refuse_form(const char *text) {
    misuse("--limit takes the likes of 'impurity<=2', '2<=ph<=5' or 'a+b+c=100', in quotes, and not \"%s\"", text);
}

static comparison split_comparison(const char *text) {
    comparison c = {.side_count = 0};
    const char *side = text;
    for (const char *at = text; *at; at++) {
        const relation *r = relation_at(at);
        if (!r) continue;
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

static sum require_sum(const experiment *e, const char *text, const char *side) {
    const sum s = read_sum(e, side);
    if (!s.unread) return s;
    if (!*s.unread) refuse_form(text);
    if (strpbrk(s.unread, ",;&")) misuse("--limit '%s': give each limit a --limit of its own", text);
    if (strchr("0123456789", *s.unread) && !strpbrk(s.unread, "*/^"))
        misuse("--limit '%s': \"%s\" is not a column; write a number in the column's own unit, without naming that",
               text, s.unread);
    if (strpbrk(s.unread, "*/^")) misuse("--limit '%s': \"%s\" is not a column, or a number times one", text, s.unread);
    if (e->options->command == TUNE) misuse("--limit '%s': no --axis or --read is called %s", text, s.unread);
    sheet_column(e->sheet, s.unread);
    refuse_form(text);
}

/* ok=pass asks that a pass be likelier than not. */
static int read_verdict_limit(const experiment *e, const comparison *c, int at, limit *l) {
    const double verdict = verdict_of(c->sides[at + 1]);
    l->column = find_column(e, c->sides[at]);
    if (isnan(verdict) || l->column < 0 || c->relations[at]->order != 0 || find_column(e, c->sides[at + 1]) >= 0)
        return 0;
    l->weights[l->column] = 1;
    *(verdict > 0 ? &l->lower : &l->upper) = 0.5;
    return 1;
}

static limit read_limit(const experiment *e, const char *text, const comparison *c, int at) {
    const relation *r = c->relations[at];
    limit l = {text, NEW(double, e->column_count), -HUGE_VAL, HUGE_VAL, r->is_strict, -1};
    if (read_verdict_limit(e, c, at, &l)) return l;
    const int is_numbered = c->side_count == 2 && number_is(c->sides[0]) && number_is(c->sides[1]);
    const sum left = require_sum(e, text, is_numbered ? formatted("#%s", c->sides[0]) : c->sides[at]);
    const sum right = require_sum(e, text, c->sides[at + 1]);
    int terms = 0;
    for (int j = 0; j < e->column_count; j++) {
        l.weights[j] = left.weights[j] - right.weights[j];
        if (!isfinite(l.weights[j])) refuse_form(text);
        if (l.weights[j] != 0) l.column = terms++ == 0 ? j : -1;
    }
    if (terms == 0) misuse("--limit '%s' limits no column", text);
    const double scale = terms == 1 ? l.weights[l.column] : 1, bound = (right.constant - left.constant) / scale;
    if (!isfinite(bound)) refuse_form(text);
    if (terms == 1) l.weights[l.column] = 1;
    if (r->order * scale >= 0) l.lower = bound;
    if (r->order * scale <= 0) l.upper = bound;
    return l;
}

/* ---- The limits of an experiment ---- */

void add_limited_columns(experiment *e) {
    for (int k = 0; k < e->options->limits.count && e->options->command != TUNE; k++) {
        const comparison c = split_comparison(e->options->limits.items[k]);
        for (int i = 0; i < c.side_count; i++) {
            const char *side = c.sides[i], *unread = read_sum(e, side).unread;
            const int is_name = unread && *unread && strncmp(side, unread, strlen(unread)) == 0 && !strpbrk(side, "+*");
            if (is_name && (i == 0 || isnan(plain_verdict_of(side)))) sheet_add_column(e->sheet, side);
        }
    }
}

static void mark_columns(experiment *e, const limit *l) {
    for (int j = 0; j < e->column_count; j++) {
        column_use *use = e->columns + j;
        const char *name = sheet_name(e->sheet, j);
        if (l->weights[j] == 0) continue;
        use->is_limited = 1;
        if (use->role == ROLE_IGNORED) misuse("--limit '%s' needs %s, which --ignore leaves out", l->text, name);
        if (l->column >= 0) continue;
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

static result_column *find_result(experiment *e, int column) {
    for (result_column *r = e->results; r < e->results + e->result_count; r++)
        if (r->column == column) return r;
    return NULL;
}

static void limit_result(experiment *e, const limit *l) {
    const char *name = sheet_name(e->sheet, l->column);
    result_column *r = find_result(e, l->column);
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
    r->at_least = fmax(r->at_least, l->is_strict && isfinite(l->lower) ? nextafter(l->lower, HUGE_VAL) : l->lower);
    r->at_most = fmin(r->at_most, l->is_strict && isfinite(l->upper) ? nextafter(l->upper, -HUGE_VAL) : l->upper);
}

/* NAME=LOW:HIGH, where either number may be left out. */
static void read_range(experiment *e, const char *text) {
    const char *equals = strrchr(text, '='), *after = equals ? equals + 1 : text, *colon = strchr(after, ':');
    double lower = -HUGE_VAL, upper = HUGE_VAL;
    if (!colon || (!equals && e->options->command != TUNE) ||
        (colon > after && !read_constant(trimmed(after, (size_t)(colon - after)), &lower)) ||
        (colon[1] && !read_constant(colon + 1, &upper)) || lower >= upper)
        misuse("--range takes COLUMN=LOW:HIGH, such as yield=0:100 or cost=0:, and not \"%s\"", text);
    const char *name = equals ? trimmed(text, (size_t)(equals - text)) : e->results->request->name;
    const int column = find_column(e, name) >= 0 ? find_column(e, name) : sheet_column(e->sheet, name);
    result_column *r = find_result(e, column);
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
        if (l->column >= 0 && e->columns[l->column].role != ROLE_SETTING)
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
