#include "options.h"
#include "axis.h"
#include "number.h"
#include "text.h"
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
    MAXIMIZE,
    MINIMIZE,
    MATCH,
    LIMIT,
    CAUTIOUS,
    RANGE,
    RESULT,
    GIVEN,
    MAP,
    CONTOUR,
    TARGET,
    AXIS,
    SETTING,
    IGNORE,
    INDEPENDENT,
    DERIVE,
    LOOKUP,
    FILL,
    COUNT,
    FROM,
    PREDICT,
    SVG,
    TRIALS,
    LOG,
    JOBS,
    TIMEOUT,
    TIME,
    WARMUP,
    REPEAT,
    READ,
    BUILD,
    NOISY,
    EXACT,
    DECIMAL,
    SEED
} flag;
typedef enum { TAKES_NOTHING, TAKES_VALUE, TAKES_COLUMN } flag_form;
enum { SEARCHES = NEXT | REPORT | TUNE, ALL = SEARCHES | DCOR };

static const struct {
    const char *name;
    flag flag;
    flag_form form;
    int commands;
} flags[] = {{"--maximize", MAXIMIZE, TAKES_COLUMN, SEARCHES},
             {"--maximise", MAXIMIZE, TAKES_COLUMN, SEARCHES},
             {"--minimize", MINIMIZE, TAKES_COLUMN, SEARCHES},
             {"--minimise", MINIMIZE, TAKES_COLUMN, SEARCHES},
             {"--match", MATCH, TAKES_VALUE, SEARCHES},
             {"--limit", LIMIT, TAKES_VALUE, SEARCHES},
             {"--cautious", CAUTIOUS, TAKES_NOTHING, SEARCHES},
             {"--range", RANGE, TAKES_VALUE, SEARCHES},
             {"--result", RESULT, TAKES_COLUMN, NEXT | REPORT},
             {"--given", GIVEN, TAKES_VALUE, SEARCHES},
             {"--map", MAP, TAKES_COLUMN, SEARCHES},
             {"--contour", CONTOUR, TAKES_VALUE, SEARCHES},
             {"--target", TARGET, TAKES_COLUMN, DCOR},
             {"--axis", AXIS, TAKES_VALUE, SEARCHES},
             {"--setting", SETTING, TAKES_VALUE, NEXT | REPORT},
             {"--ignore", IGNORE, TAKES_COLUMN, NEXT | REPORT | DCOR},
             {"--independent", INDEPENDENT, TAKES_NOTHING, NEXT | REPORT},
             {"--derive", DERIVE, TAKES_VALUE, NEXT | REPORT},
             {"--lookup", LOOKUP, TAKES_VALUE, NEXT | REPORT},
             {"--fill", FILL, TAKES_VALUE, NEXT | REPORT},
             {"--count", COUNT, TAKES_VALUE, NEXT},
             {"--from", FROM, TAKES_VALUE, NEXT},
             {"--predict", PREDICT, TAKES_NOTHING, SEARCHES},
             {"--svg", SVG, TAKES_VALUE, REPORT},
             {"--trials", TRIALS, TAKES_VALUE, TUNE},
             {"--log", LOG, TAKES_VALUE, TUNE},
             {"--jobs", JOBS, TAKES_VALUE, TUNE},
             {"--timeout", TIMEOUT, TAKES_VALUE, TUNE},
             {"--time", TIME, TAKES_NOTHING, TUNE},
             {"--warmup", WARMUP, TAKES_VALUE, TUNE},
             {"--repeat", REPEAT, TAKES_VALUE, TUNE},
             {"--read", READ, TAKES_VALUE, TUNE},
             {"--build", BUILD, TAKES_VALUE, TUNE},
             {"--noisy", NOISY, TAKES_NOTHING, SEARCHES},
             {"--exact", EXACT, TAKES_NOTHING, SEARCHES},
             {"--decimal", DECIMAL, TAKES_VALUE, ALL},
             {"--seed", SEED, TAKES_VALUE, ALL}};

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

static void append(word_list *list, const char *word) { list->items[list->count++] = word; }

/* An axis that was only named may be given again, with its range. */
static void add_axis(options *o, const char *text) {
    for (const char **old = o->axes.items; old < o->axes.items + o->axes.count; old++) {
        if (axis_parse(*old).is_given || strcmp(axis_parse(*old).name, axis_parse(text).name) != 0 ||
            !axis_parse(text).is_given)
            continue;
        *old = text;
        return;
    }
    append(&o->axes, text);
}

static void set(options *o, flag which, const char *name, const char *value) {
    switch (which) {
    case MAXIMIZE: add_aim(o, name, value, AIM_MAXIMIZE); break;
    case MINIMIZE: add_aim(o, name, value, AIM_MINIMIZE); break;
    case MAP: add_aim(o, name, value, AIM_MAP); break;
    case CONTOUR: add_aim_at_level(o, name, value, AIM_CONTOUR); break;
    case MATCH: add_aim_at_level(o, name, value, AIM_MATCH); break;
    case LIMIT: append(&o->limits, value); break;
    case CAUTIOUS: o->cautious = 1; break;
    case RANGE: append(&o->ranges, value); break;
    case RESULT: append(&o->measured, value); break;
    case GIVEN:
        append(&o->givens, value);
        append(&o->axes, value);
        break;
    case TARGET: add_aim(o, name, value, AIM_EXPLAIN); break;
    case AXIS:
    case SETTING:
        add_axis(o, value);
        o->infers &= which == SETTING;
        break;
    case INDEPENDENT: o->independent = 1; break;
    case DERIVE: append(&o->derived, value); break;
    case LOOKUP: append(&o->lookups, value); break;
    case FILL: append(&o->fills, value); break;
    case PREDICT: o->predicts = 1; break;
    case TIME: o->is_timed = 1; break;
    case WARMUP: o->warmup = (int)whole_number(name, value, 0, MAX_TRIALS); break;
    case REPEAT: o->repeat = (int)whole_number(name, value, 1, MAX_TRIALS); break;
    case READ: append(&o->reads, value); break;
    case BUILD: o->build = value; break;
    case EXACT: o->exact = 1; break;
    case IGNORE: append(&o->ignored, value); break;
    case COUNT: o->count = (int)whole_number(name, value, 1, MAX_COUNT); break;
    case FROM: o->pool = value; break;
    case SVG: o->svg = value; break;
    case TRIALS: o->trials = (int)whole_number(name, value, 1, MAX_TRIALS); break;
    case LOG: o->file = value; break;
    case JOBS: o->jobs = (int)whole_number(name, value, 1, MAX_JOBS); break;
    case TIMEOUT: o->timeout = seconds(value); break;
    case NOISY: o->noisy = 1; break;
    case DECIMAL:
        if (strcmp(value, ".") != 0 && strcmp(value, ",") != 0) misuse("--decimal takes . or , and not \"%s\"", value);
        o->decimal = *value;
        break;
    case SEED: o->seed = whole_number(name, value, 0, UINT64_MAX); break;
    }
}

/* Takes --name value or --name=value, and gives the number of words used. */
static int take_option(options *o, char **words) {
    const size_t length = strcspn(*words, "=");
    const char *joined = (*words)[length] ? *words + length + 1 : NULL;
    for (size_t k = 0; k < sizeof flags / sizeof *flags; k++) {
        const char *name = flags[k].name;
        const flag which = flags[k].flag;
        if (strlen(name) != length || strncmp(*words, name, length) != 0) continue;
        if (!(flags[k].commands & (int)o->command)) misuse("%s does not go with this command", name);
        const flag_form form = flags[k].form;
        if (form == TAKES_NOTHING && joined) misuse("%s takes no value", name);
        const int follows = !joined && form != TAKES_NOTHING && words[1] && strncmp(words[1], "--", 2) != 0;
        const int may_be_bare = form == TAKES_NOTHING || (form == TAKES_COLUMN && o->command == TUNE);
        const char *usual = which == SVG ? "-" : may_be_bare ? "" : NULL;
        const char *value = joined ? joined : follows ? words[1] : usual;
        if (!value) misuse("%s needs %s", name, form == TAKES_COLUMN ? "a column's name or number" : "a value");
        set(o, which, name, value);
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
    word_list *const lists[] = {&o.axes,   &o.givens,   &o.derived, &o.lookups, &o.fills,  &o.limits,
                                &o.ranges, &o.measured, &o.ignored, &o.reads,   &o.program};
    for (size_t k = 0; k < sizeof lists / sizeof(word_list *); k++) lists[k]->items = NEW(const char *, argc);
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
