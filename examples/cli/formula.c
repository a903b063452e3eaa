#include "formula.h"
#include "experiment.h"
#include "number.h"
#include <math.h>
#include <string.h>

enum { LONGEST_NAME = 200 }; /* bytes; it bounds the time that a long formula takes to read */
#define OPERATORS "+-*/^<>=" /* in a name, these and LIST_MARKS must be written exactly */
#define LIST_MARKS ",;&"

/* A step is one of these, or an operator's own character. */
enum { NUMBER = 'n', COLUMN = 'c', WORD = 'w', NEGATE = '~', COMPARE = '?', BRACKET = '(' };

typedef struct formula_step {
    int kind, column;
    datum value;
    const relation *relation;
} step;

typedef struct formula_operand {
    datum value;
    double slope;
    int degree; /* 0 for a constant, 1 if it is linear in the columns, and otherwise more */
} operand;

/* ---- Names and numbers ---- */

const relation *relation_at(const char *text) {
    static const relation relations[] = {{"<=", -1, 0}, {"=<", -1, 0}, {"≤", -1, 0}, {"<", -1, 1}, {">=", 1, 0},
                                         {"=>", 1, 0},  {"≥", 1, 0},   {">", 1, 1},  {"==", 0, 0}, {"=", 0, 0}};
    for (const relation *r = relations; r < relations + sizeof relations / sizeof *relations; r++)
        if (strncmp(text, r->sign, strlen(r->sign)) == 0) return r;
    return NULL;
}

int formula_number(const char *text, double *number) {
    const size_t length = strlen(text);
    if (length == 0 || text[length - 1] == ',') return 0; /* in a<=2,b<=3 it parts two limits */
    return number_read_plain(trimmed(text, length - (text[length - 1] == '%')), number);
}

static int has_paired_brackets(const char *text) {
    int depth = 0;
    for (; *text && depth >= 0; text++) depth += (*text == '(') - (*text == ')');
    return depth == 0;
}

/* Names are matched loosely, but a-b must not pass for a column called ab. A file without a header has only the names
 * that the command line gives its columns. */
int formula_column(const experiment *e, const char *name) {
    const table *t = &e->sheet->table;
    const int is_loose = !strpbrk(name, OPERATORS LIST_MARKS "\"") && *name != '(' && has_paired_brackets(name);
    if (*name == '#' && number_is(name + 1)) return table_find(t, name + 1);
    if (!*name || number_is(name)) return TABLE_ABSENT;
    for (int j = 0; !t->has_header && j < e->dim; j++)
        if (strcmp(e->axes[j].name, name) == 0) return e->axes[j].column;
    for (int k = 0; !t->has_header && k < e->result_count; k++)
        if (strcmp(e->results[k].request->name, name) == 0) return e->results[k].column;
    const int column = table_find(t, name);
    if (column == TABLE_AMBIGUOUS && is_loose) misuse("more than one column is called %s: write #NUMBER", name);
    return column >= 0 && (is_loose || text_same(t->column[column].name, name)) ? column : TABLE_ABSENT;
}

const char *formula_name(const experiment *e, int column) {
    const char *name = e->sheet->table.column[column].name;
    int is_plain = *name && *name != '#' && !number_is(name) && strlen(name) < LONGEST_NAME &&
                   !strpbrk(name, "\"\r\n") && has_paired_brackets(name) &&
                   table_find(&e->sheet->table, name) == column;
    for (const char *at = name; *at; at++) is_plain &= !relation_at(at);
    return is_plain ? name : formatted("#%d", column + 1);
}

/* ---- Working it out ---- */

static int compares(const relation *r, datum a, datum b) {
    if (a.word && b.word) return r->order == 0 && text_same(a.word, b.word);
    return a.number == b.number ? !r->is_strict : r->order * (a.number - b.number) > 0;
}

/* Slopes are kept only as far as a linear formula needs them. */
static operand combine(const step *s, operand left, operand right) {
    const double a = left.value.number, b = right.value.number;
    const int higher = left.degree > right.degree ? left.degree : right.degree, curved = higher > 0 ? 2 : 0;
    switch (s->kind) {
    case '+': return (operand){{a + b, NULL}, left.slope + right.slope, higher};
    case '-': return (operand){{a - b, NULL}, left.slope - right.slope, higher};
    case '*': return (operand){{a * b, NULL}, left.slope * b + a * right.slope, left.degree + right.degree};
    case '/': return (operand){{a / b, NULL}, left.slope / b, right.degree > 0 ? curved : left.degree};
    case '^': return (operand){{pow(a, b), NULL}, 0, curved};
    default: return (operand){{compares(s->relation, left.value, right.value), NULL}, 0, curved};
    }
}

/* The value, and its slope along one column. Without a row, every column is 0. */
static operand evaluate(const formula *f, const datum *row, int along) {
    operand *end = f->stack;
    for (const step *s = f->steps; s < f->steps + f->count; s++) {
        if (s->kind == NUMBER || s->kind == WORD) {
            *end++ = (operand){s->value, 0, 0};
        } else if (s->kind == COLUMN) {
            *end++ = (operand){row ? row[s->column] : (datum){0, NULL}, s->column == along, 1};
        } else if (s->kind == NEGATE) {
            end[-1] = (operand){{-end[-1].value.number, NULL}, -end[-1].slope, end[-1].degree};
        } else {
            end--;
            end[-1] = combine(s, end[-1], *end);
        }
    }
    return *f->stack;
}

double formula_value(const formula *f, const datum *row) { return evaluate(f, row, -1).value.number; }

double formula_weight(const formula *f, int column) {
    return column < 0 ? formula_value(f, NULL) : evaluate(f, NULL, column).slope;
}

int formula_uses(const formula *f, int column) {
    for (const step *s = f->steps; s < f->steps + f->count; s++)
        if (s->kind == COLUMN && s->column == column) return 1;
    return 0;
}

/* ---- Reading it, by Dijkstra's shunting yard ---- */

static int ends_operand(const char *at) { return strchr(OPERATORS ")", *at) || relation_at(at); }

/* Gives the bytes taken, or 0. It takes the longest that makes sense, so that flow-rate and 1e-3 are not cut in two. */
static size_t take_operand(const experiment *e, const char *text, int except, step *s) {
    const size_t longest = strlen(text) < LONGEST_NAME ? strlen(text) : LONGEST_NAME;
    const char *closing = *text == '"' ? strchr(text + 1, '"') : NULL;
    if (closing) {
        *s = (step){.kind = WORD, .value = {(double)NAN, trimmed(text + 1, (size_t)(closing - text) - 1)}};
        return (size_t)(closing - text) + 1;
    }
    for (size_t length = longest; length > 0; length--) {
        *s = (step){.kind = COLUMN,
                    .column = ends_operand(text + length) ? formula_column(e, trimmed(text, length)) : -1};
        if (s->column >= 0 && s->column != except) return length;
    }
    s->kind = NUMBER;
    for (size_t length = longest; length > 0 && !strchr("+-(", *text); length--)
        if (formula_number(trimmed(text, length), &s->value.number)) return length;
    return 0;
}

static int precedence(int kind) {
    static const char *const ranks[] = {"(", "?", "+-", "*/", "~", "^"};
    int rank = 0;
    while (!strchr(ranks[rank], kind)) rank++;
    return rank;
}

typedef struct {
    formula formula;
    step *waiting; /* operators and open brackets */
    int depth;
} parser;

/* Moves on the waiting operators that bind at least as tightly as this one. */
static void release(parser *p, int kind) {
    while (p->depth > 0 && precedence(p->waiting[p->depth - 1].kind) >= precedence(kind))
        p->formula.steps[p->formula.count++] = p->waiting[--p->depth];
}

/* Takes an operand, with the signs and brackets round it. Gives what follows, or NULL. */
static const char *take_term(parser *p, const experiment *e, const char *text, int except) {
    size_t taken;
    text += strspn(text, " ");
    while ((taken = take_operand(e, text, except, p->formula.steps + p->formula.count)) == 0) {
        if (!*text || !strchr("+-(", *text)) {
            p->formula.unread = trimmed(text, strcspn(text, OPERATORS));
            return NULL;
        }
        if (*text != '+') p->waiting[p->depth++].kind = *text == '-' ? NEGATE : BRACKET;
        text += 1 + strspn(text + 1, " ");
    }
    p->formula.count++;
    for (text += taken + strspn(text + taken, " "); *text == ')'; text += 1 + strspn(text + 1, " ")) {
        release(p, COMPARE);
        if (p->depth == 0) return NULL;
        p->depth--;
    }
    return text;
}

formula formula_parse(const experiment *e, const char *text, int except) {
    const size_t most = 2 * strlen(text) + 1;
    parser p = {{.steps = NEW(step, most), .stack = NEW(operand, most), .unread = ""}, NEW(step, most), 0};
    const char *product = NULL; /* the start of the likes of 2a, which has no sign */
    for (;;) {
        const char *rest = take_term(&p, e, text, except);
        if (!rest && product) p.formula.unread = trimmed(product, strcspn(product, OPERATORS));
        if (!rest) return p.formula;
        if (!*rest) break;
        const relation *r = relation_at(rest);
        product = ends_operand(rest) ? NULL : text;
        const step sign = {.kind = r ? COMPARE : product ? '*' : *rest, .relation = r};
        release(&p, sign.kind);
        p.waiting[p.depth++] = sign;
        p.formula.has_condition |= r != NULL;
        text = rest + (r ? strlen(r->sign) : !product);
    }
    release(&p, COMPARE);
    if (p.depth > 0) return p.formula;
    p.formula.unread = NULL;
    p.formula.is_linear = evaluate(&p.formula, NULL, -1).degree <= 1;
    return p.formula;
}

void formula_require(const experiment *e, const formula *f, const char *option, const char *argument) {
    const char *part = f->unread, *where = formatted("%s '%s'", option, argument);
    if (!part) return;
    if (!*part) misuse("%s: a name, a number or a bracket is missing", where);
    if (strpbrk(part, LIST_MARKS)) misuse("%s: give each one a %s of its own", where, option);
    if (strchr(DIGITS, *part))
        misuse("%s: \"%s\" is not a column; write a number in the column's own unit, without naming that", where, part);
    if (e->options->command == TUNE) misuse("%s: no --axis or --read is called %s", where, part);
    sheet_column(e->sheet, part);
    misuse("%s: \"%s\" cannot stand there; a word goes in double quotes", where, part);
}
