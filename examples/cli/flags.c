#include "flags.h"
#include "limit.h"
#include <string.h>

const char *quoted(const char *argument) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.,:=+-/%";
    const char *done = "";
    if (!argument[strspn(argument, plain)]) return argument;
    for (const char *mark; (mark = strchr(argument, '\'')) != NULL; argument = mark + 1)
        done = formatted("%s%.*s'\\''", done, (int)(mark - argument), argument);
    return formatted("'%s%s'", done, argument);
}

/* Its name, or its number where the name would not find it. */
static const char *column_key(const experiment *e, int column) {
    const char *name = e->sheet->table.column[column].name;
    const int finds_it =
        *name && !strpbrk(name, "=\r\n") && *name != '-' && table_find(&e->sheet->table, name) == column;
    return finds_it ? name : formatted("%d", column + 1);
}

const char *column_argument(const experiment *e, int column) { return quoted(column_key(e, column)); }

/* An argument that starts with two dashes would be taken for a flag. */
static const char *flag(const char *name, const char *argument) {
    return formatted("%s%c%s", name, strncmp(argument, "--", 2) == 0 ? '=' : ' ', quoted(argument));
}

const char *derive_flag(const experiment *e, int column, const char *text) {
    return flag("--derive", formatted("%s = %s", formula_name(e, column), text));
}

const char *lookup_flag(const experiment *e, int column, int leader) {
    return flag("--lookup", formatted("%s=%s", formula_name(e, column), formula_name(e, leader)));
}

const char *fill_flag(const experiment *e, int column, const char *with) {
    return flag("--fill", formatted("%s%s%s", column_key(e, column), *with ? "=" : "", with));
}

/* Under --from, --axis would leave the pool's other columns out of a new file, and --ignore would copy its results. */
static const char *role_flag(const experiment *e, int column) {
    const column_use *use = e->columns + column;
    const char *key = column_key(e, column), *as_axis = e->pool && e->options->infers ? "--setting" : "--axis";
    const axis *a = e->axes + (use->role == ROLE_SETTING ? experiment_axis_of(e, column) : 0);
    if (use->role == ROLE_SETTING && !a->is_given)
        return flag(as_axis,
                    formatted("%s=%s", use->is_stated ? escaped(a->name, "=") : key, axis_values(a, MAX_LABELS)));
    if (use->is_stated || !e->options->infers || use->kind == COLUMN_BLANK || use->kind == COLUMN_PREDICTIONS)
        return NULL;
    switch (use->role) {
    case ROLE_CONSTANT: return flag(as_axis, key);
    case ROLE_DERIVED:
        return use->leader >= 0 ? lookup_flag(e, column, use->leader) : derive_flag(e, column, use->derivation);
    case ROLE_RESULT: return NULL;
    case ROLE_OTHER_RESULT: return flag(e->pool ? "--result" : "--ignore", key);
    default: return flag("--ignore", key);
    }
}

static const char *with(const char *flags, const char *another) {
    return another ? formatted("%s %s", flags, another) : flags;
}

void print_flags(const experiment *e) {
    const char *flags = "";
    for (int j = 0; j < e->column_count; j++) {
        flags = with(flags, role_flag(e, j));
        if (e->columns[j].fill) flags = with(flags, fill_flag(e, j, e->columns[j].fill));
    }
    for (int k = e->options->result_count; k < e->result_count && e->options->infers; k++)
        flags = with(flags, flag("--result", column_key(e, e->results[k].column)));
    for (const limit *l = e->limits; l < e->limits + e->limit_count; l++)
        if (l->origin == LIMIT_FOUND && !continues_limit(e, l)) flags = with(flags, flag("--limit", l->text));
    if (!*flags) return;
    note("these flags say all that was guessed; add them to the command, and correct any that is wrong:");
    fprintf(stderr, " %s%s\n", flags, e->options->independent ? "" : " --independent");
}
