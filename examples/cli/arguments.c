#include "arguments.h"
#include <string.h>

/* The axis whose {name} starts the text, or NULL. */
static const axis *placeholder(const experiment *e, const char *text) {
    const axis *found = NULL;
    for (const axis *a = e->axes; *text == '{' && a < e->axes + e->dim; a++) {
        const size_t length = strlen(a->name);
        if (strncmp(text + 1, a->name, length) == 0 && text[length + 1] == '}') found = a;
    }
    return found;
}

static const char *value_of(const experiment *e, const axis *a, const double *x) {
    const char *value = axis_argument(a, x[a - e->axes]);
    return strcmp(value, EMPTY_LABEL) == 0 ? "" : value;
}

/* In one pass, so that a value is never read as a placeholder. Other braces stay as they are. */
static char *substitute(const experiment *e, const char *text, const double *x) {
    char *done = formatted("%s", "");
    for (const char *at = text; *at; at++) {
        const axis *a = placeholder(e, at);
        if (!a) continue;
        done = formatted("%s%.*s%s", done, (int)(at - text), text, value_of(e, a, x));
        at += strlen(a->name) + 1;
        text = at + 1;
    }
    return formatted("%s%s", done, text);
}

/* An empty value takes away an argument that is nothing else, or an option that it would complete, as in -O{level}. */
static int is_left_out(const experiment *e, const char *text, const double *x) {
    const char *brace = strchr(text, '{');
    const axis *a = brace ? placeholder(e, brace) : NULL;
    if (!a) return 0;
    if (!*substitute(e, text, x)) return 1;
    return *text == '-' && !strchr(text, ' ') && !brace[strlen(a->name) + 2] && !*value_of(e, a, x);
}

char **program_arguments(const experiment *e, const double *x) {
    const word_list *program = &e->options->program;
    char **arguments = NEW(char *, program->count + 2);
    int count = 0;
    for (int k = 0; k < program->count; k++)
        if (!is_left_out(e, program->items[k], x)) arguments[count++] = substitute(e, program->items[k], x);
    if (count == 0) arguments[0] = formatted("%s", "");
    return arguments;
}

char **build_arguments(const experiment *e, const double *x) {
    char **arguments = NEW(char *, 4);
    arguments[0] = formatted("sh");
    arguments[1] = formatted("-c");
    arguments[2] = substitute(e, e->options->build, x);
    return arguments;
}

void check_placeholders(const experiment *e) {
    const options *o = e->options;
    for (const axis *a = e->axes; a < e->axes + e->dim; a++) {
        const char *braced = formatted("{%s}", a->name);
        int is_used = a->is_context || (o->build && strstr(o->build, braced));
        for (int k = 0; k < o->program.count; k++) is_used |= strstr(o->program.items[k], braced) != NULL;
        if (!is_used) note("no argument has %s, so the program cannot see that axis", braced);
    }
}
