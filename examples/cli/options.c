#include "options.h"
#include "axis.h"
#include "number.h"
#include "text.h"
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SEARCHES = NEXT | REPORT | TUNE, SHEETS = NEXT | REPORT, ALL = SEARCHES | DCOR };

/* What a flag takes, and so what is done with it. The first five only fill in their field of the options. */
typedef enum {
    SWITCH,
    TEXT,
    TEXTS,
    COLUMNS,
    WHOLE,
    GOAL,
    GOAL_AT_LEVEL,
    AXIS,
    SETTING,
    GIVEN,
    PICTURE,
    SECONDS,
    MARK,
    SEED
} flag_form;

typedef struct {
    const char *name;
    int commands;
    flag_form form;
    size_t field;
    int least, most; /* of a whole number */
    result_aim aim;
} flag;

#define FIELD(name) .field = offsetof(options, name)
static const flag flags[] = {
    {"--maximize", SEARCHES, GOAL, .aim = AIM_MAXIMIZE},
    {"--maximise", SEARCHES, GOAL, .aim = AIM_MAXIMIZE},
    {"--minimize", SEARCHES, GOAL, .aim = AIM_MINIMIZE},
    {"--minimise", SEARCHES, GOAL, .aim = AIM_MINIMIZE},
    {"--map", SEARCHES, GOAL, .aim = AIM_MAP},
    {"--target", DCOR, GOAL, .aim = AIM_EXPLAIN},
    {"--match", SEARCHES, GOAL_AT_LEVEL, .aim = AIM_MATCH},
    {"--contour", SEARCHES, GOAL_AT_LEVEL, .aim = AIM_CONTOUR},
    {"--limit", SEARCHES, TEXTS, FIELD(limits)},
    {"--cautious", SEARCHES, SWITCH, FIELD(cautious)},
    {"--range", SEARCHES, TEXTS, FIELD(ranges)},
    {"--result", SHEETS, COLUMNS, FIELD(measured)},
    {"--axis", SEARCHES, AXIS, FIELD(axes)},
    {"--setting", SHEETS, SETTING, FIELD(axes)},
    {"--given", SEARCHES, GIVEN, FIELD(givens)},
    {"--ignore", SHEETS | DCOR, COLUMNS, FIELD(ignored)},
    {"--independent", SHEETS, SWITCH, FIELD(independent)},
    {"--derive", SHEETS, TEXTS, FIELD(derived)},
    {"--lookup", SHEETS, TEXTS, FIELD(lookups)},
    {"--fill", SHEETS, TEXTS, FIELD(fills)},
    {"--count", NEXT, WHOLE, FIELD(count), 1, MAX_COUNT},
    {"--from", NEXT, TEXT, FIELD(pool)},
    {"--predict", SEARCHES, SWITCH, FIELD(predicts)},
    {"--svg", REPORT, PICTURE, FIELD(svg)},
    {"--trials", TUNE, WHOLE, FIELD(trials), 1, MAX_TRIALS},
    {"--log", TUNE, TEXT, FIELD(file)},
    {"--jobs", TUNE, WHOLE, FIELD(jobs), 1, MAX_JOBS},
    {"--timeout", TUNE, SECONDS, FIELD(timeout)},
    {"--time", TUNE, SWITCH, FIELD(is_timed)},
    {"--warmup", TUNE, WHOLE, FIELD(warmup), 0, MAX_TRIALS},
    {"--repeat", TUNE, WHOLE, FIELD(repeat), 1, MAX_TRIALS},
    {"--read", TUNE, TEXTS, FIELD(reads)},
    {"--build", TUNE, TEXT, FIELD(build)},
    {"--noisy", SEARCHES, SWITCH, FIELD(noisy)},
    {"--exact", SEARCHES, SWITCH, FIELD(exact)},
    {"--decimal", ALL, MARK, FIELD(decimal)},
    {"--seed", ALL, SEED, FIELD(seed)},
};

int is_survey(const options *o) { return o->results->aim == AIM_MAP || o->results->aim == AIM_CONTOUR; }

/* Gives 0 if the word names no command. */
static int find_command(const char *word) {
    static const char *const names[] = {"next", "report", "dcor", "tune"};
    for (int k = 0; word && k < 4; k++)
        if (strcmp(word, names[k]) == 0) return 1 << k;
    return 0;
}

static void answer_questions(int argc, char **argv) {
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++) {
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0 || strcmp(argv[1], "help") == 0)
            exit(print_help(find_command(argv[i == 1 ? 2 : 1])));
        if (strcmp(argv[i], "--version") == 0 || strcmp(argv[i], "-V") == 0) exit(puts("bdc " BDC_VERSION) < 0);
    }
}

static uint64_t whole_number(const char *name, const char *text, uint64_t least, uint64_t most) {
    char *end;
    errno = 0;
    const unsigned long long value = strtoull(text, &end, 10);
    if (*text < '0' || *text > '9' || *end || errno || value < least || value > most)
        misuse("%s takes a whole number from %llu to %llu, not \"%s\"", name, (unsigned long long)least,
               (unsigned long long)most, text);
    return value;
}

static double seconds(const char *text) {
    numeral n;
    if (!number_read(text, '.', &n) || n.grouped || n.value <= 0 || (*n.unit && strcmp(n.unit, "s") != 0))
        misuse("--timeout takes a number of seconds above 0, not \"%s\"", text);
    return n.value;
}

static request *add_result(options *o, const char *name) {
    if (o->result_count == MAX_RESULTS) misuse("the limit is %d results", MAX_RESULTS);
    o->results[o->result_count].name = name;
    return o->results + o->result_count++;
}

static void add_aim(options *o, const char *flag_name, const char *column, result_aim aim) {
    if (o->result_count > 0 && (is_survey(o) || aim >= AIM_MAP))
        misuse("%s: %s only one result", flag_name, o->command == DCOR ? "dcor takes" : "--map and --contour go with");
    if (o->result_count > 0 && (!*column || !*o->results->name))
        misuse("%s: where there are several goals, each needs a name", flag_name);
    add_result(o, column)->aim = aim;
}

/* COLUMN=NUMBER. For tune, the number alone will do. The contour of "pass" is where that is as likely as not. */
static void add_aim_at_level(options *o, const char *flag_name, const char *text, result_aim aim) {
    const char *equals = strrchr(text, '=');
    const char *level = equals ? equals + 1 : text;
    const int is_verdict = aim == AIM_CONTOUR && !isnan(verdict_of(level));
    numeral n = {.value = 0.5};
    if ((!is_verdict && (!number_read(level, strchr(level, ',') ? ',' : '.', &n) || n.grouped)) ||
        (!equals && o->command != TUNE))
        misuse("%s takes %s, and not \"%s\"", flag_name,
               aim == AIM_MATCH ? "COLUMN=VALUE, such as viscosity=40" : "COLUMN=LEVEL, such as yield=80", text);
    add_aim(o, flag_name, formatted("%.*s", equals ? (int)(equals - text) : 0, text), aim);
    o->results[o->result_count - 1].level = n.value;
}

static void append(word_list *list, const char *word) {
    const char **longer = realloc((void *)list->items, ((size_t)list->count + 1) * sizeof word);
    if (!longer) die("there is not enough memory");
    longer[list->count++] = word;
    list->items = longer;
}

/* An axis that was only named may be given again, with its range. */
static void add_axis(options *o, const char *text) {
    for (int k = 0; k < o->axes.count; k++) {
        const axis old = axis_parse(o->axes.items[k]), again = axis_parse(text);
        if (old.is_given || !again.is_given || strcmp(old.name, again.name) != 0) continue;
        o->axes.items[k] = text;
        return;
    }
    append(&o->axes, text);
}

static void set(options *o, const flag *f, const char *value) {
    void *field = (char *)o + f->field;
    switch (f->form) {
    case SWITCH: *(int *)field = 1; break;
    case PICTURE:
    case TEXT: *(const char **)field = value; break;
    case COLUMNS:
    case TEXTS: append(field, value); break;
    case WHOLE: *(int *)field = (int)whole_number(f->name, value, (uint64_t)f->least, (uint64_t)f->most); break;
    case GOAL: add_aim(o, f->name, value, f->aim); break;
    case GOAL_AT_LEVEL: add_aim_at_level(o, f->name, value, f->aim); break;
    case GIVEN:
    case SETTING:
    case AXIS:
        if (f->form == GIVEN) append(&o->givens, value);
        add_axis(o, value);
        o->infers &= f->form != AXIS;
        break;
    case SECONDS: o->timeout = seconds(value); break;
    case MARK:
        if (strcmp(value, ".") != 0 && strcmp(value, ",") != 0) misuse("--decimal takes . or , and not \"%s\"", value);
        o->decimal = *value;
        break;
    case SEED: o->seed = whole_number(f->name, value, 0, UINT64_MAX); break;
    }
}

/* Takes --name value or --name=value, and gives the number of words used. */
static int take_option(options *o, char **words) {
    const size_t length = strcspn(*words, "=");
    const char *joined = (*words)[length] ? *words + length + 1 : NULL;
    for (const flag *f = flags; f < flags + sizeof flags / sizeof *flags; f++) {
        if (strlen(f->name) != length || strncmp(*words, f->name, length) != 0) continue;
        if (!(f->commands & (int)o->command)) misuse("%s does not go with this command", f->name);
        if (f->form == SWITCH && joined) misuse("%s takes no value", f->name);
        const int follows = !joined && f->form != SWITCH && words[1] && strncmp(words[1], "--", 2) != 0;
        const int may_be_bare = f->form == SWITCH || (f->form == GOAL && o->command == TUNE);
        const char *usual = f->form == PICTURE ? "-" : may_be_bare ? "" : NULL;
        const char *value = joined ? joined : follows ? words[1] : usual;
        if (!value)
            misuse("%s needs %s", f->name,
                   f->form == GOAL || f->form == COLUMNS ? "a column's name or number" : "a value");
        set(o, f, value);
        return 1 + follows;
    }
    misuse("there is no option %s", *words);
}

static request *find_or_add_result(options *o, const char *name) {
    for (request *r = o->results; r < o->results + o->result_count; r++)
        if (text_same_name(r->name, name)) return r;
    return add_result(o, name);
}

/* NAME=TEXT */
static void add_read(options *o, const char *text) {
    const char *equals = strchr(text, '=');
    if (!equals || equals == text || !equals[1])
        misuse("--read takes NAME=TEXT, such as size=bytes:, and not \"%s\"", text);
    const char *name = formatted("%.*s", (int)(equals - text), text);
    if (!*o->results->name) o->results->name = name;
    request *r = find_or_add_result(o, name);
    if (r->source != FROM_LAST_NUMBER) misuse("--read names %s twice, or it is an axis", name);
    r->source = FROM_TEXT;
    r->text = equals + 1;
}

/* A goal may be a setting, as when the least catalyst is wanted that still gives a yield. Gives how many are. */
static int find_set_goals(options *o) {
    int count = 0;
    for (request *r = o->results; r < o->results + o->result_count && !is_survey(o); r++) {
        for (int j = 0; j < o->axes.count; j++)
            if (strcmp(axis_parse(o->axes.items[j]).name, r->name) == 0) r->source = FROM_SETTING;
        count += r->source == FROM_SETTING;
    }
    if (count > 0 && count == o->result_count && o->limits.count == 0)
        misuse("%s cannot be both an axis and the only result", o->results->name);
    return count;
}

/* The clock gives the result called time, or else the first goal that no --read gives. */
static void find_clock(options *o) {
    request *clock = NULL;
    for (request *r = o->results; r < o->results + o->result_count; r++)
        if (r->source == FROM_LAST_NUMBER && (!clock || text_same_name(r->name, "time"))) clock = r;
    if (!clock) clock = find_or_add_result(o, "time");
    if (clock->source != FROM_LAST_NUMBER)
        misuse("--time gives a result called %s, and so does --read or --axis", clock->name);
    clock->source = FROM_CLOCK;
}

/* Says where tune finds each result, and names the goal's if the command line did not. */
static void find_sources(options *o) {
    request *goal = o->results;
    if (o->result_count == 0 && o->is_timed) add_aim(o, "--time", "", AIM_MINIMIZE);
    if (o->result_count == 0) misuse("say whether to --minimize or --maximize, or give --time");
    if (!*goal->name && (o->is_timed || o->reads.count == 0)) goal->name = o->is_timed ? "time" : "result";
    for (int k = 0; k < o->reads.count; k++) add_read(o, o->reads.items[k]);
    if (o->is_timed) find_clock(o);
    for (int k = 0, last_numbers = o->reads.count; k < o->result_count; k++)
        if (o->results[k].source == FROM_LAST_NUMBER && last_numbers++ > 0)
            misuse("no --read gives %s", o->results[k].name);
}

static void check_tune(const options *o) {
    if (o->trials * o->repeat > MAX_TRIALS) misuse("the limit is %d for --trials times --repeat", MAX_TRIALS);
    if (o->exact && o->repeat > 1) misuse("--repeat measures noise, and --exact says that there is none");
    if (o->axes.count == o->givens.count) misuse("tune needs at least one --axis");
    if (o->program.count == 0) misuse("give the program to run, after --");
    if (o->file && strcmp(o->file, "-") == 0) misuse("--log needs a file, since it is read back to resume");
}

options parse_options(int argc, char **argv) {
    options o = {.infers = 1, .count = 1, .trials = 40, .jobs = 1, .repeat = 1};
    answer_questions(argc, argv);
    if (argc < 2) misuse("give a command: next, report, dcor or tune");
    if (!find_command(argv[1])) misuse("\"%s\" is not a command: they are next, report, dcor and tune", argv[1]);
    o.command = (command)find_command(argv[1]);
    for (int i = 2, options_ended = 0; i < argc; i++) {
        if (!options_ended && strcmp(argv[i], "--") == 0)
            options_ended = 1;
        else if (!options_ended && argv[i][0] == '-' && argv[i][1])
            i += take_option(&o, argv + i) - 1;
        else if (o.command == TUNE && options_ended)
            append(&o.program, argv[i]);
        else if (o.command == TUNE)
            misuse("put -- before the program, \"%s\"", argv[i]);
        else if (o.file)
            misuse("give one file, not both \"%s\" and \"%s\"", o.file, argv[i]);
        else
            o.file = argv[i];
    }
    if (o.axes.count > BDC_MAX_AXES) misuse("the limit is %d axes", BDC_MAX_AXES);
    if (o.noisy && o.exact) misuse("give --noisy or --exact, and not both");
    const int are_all_set = o.result_count > 0 && find_set_goals(&o) == o.result_count;
    if (o.command == TUNE && are_all_set && !o.is_timed && o.reads.count == 0) add_result(&o, "result");
    if (o.command == TUNE) find_sources(&o);
    if (o.command == TUNE)
        check_tune(&o);
    else if (!o.file)
        misuse("give a file, or - for standard input");
    if (o.result_count == 0)
        misuse("name the result, with %s", o.command == DCOR
                                               ? "--target COLUMN"
                                               : "--maximize COLUMN, --minimize COLUMN, --match, --map or --contour");
    for (int k = 0; k < o.measured.count; k++) find_or_add_result(&o, o.measured.items[k]);
    if (o.pool && o.file && strcmp(o.pool, "-") == 0 && strcmp(o.file, "-") == 0)
        misuse("only one file can be standard input");
    return o;
}
