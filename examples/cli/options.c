#include "options.h"
#include "messages.h"
#include "number.h"
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const help[] = {
    "Chooses the next experiment, by Bayesian optimisation with distance correlation.\n"
    "\n"
    "Usage:\n"
    "  bdc next FILE --maximize COLUMN [--axis AXIS]... [--count N] [--from POOL]\n"
    "      Prints the next rows to try, in FILE's own dialect. FILE is never changed.\n"
    "  bdc report FILE --maximize COLUMN [--axis AXIS]... [--svg [PICTURE]]\n"
    "      Gives the best row, what may still be gained, and which columns matter.\n"
    "  bdc dcor FILE --target COLUMN\n"
    "      Ranks the columns by distance correlation, which sees curves as well as lines.\n"
    "  bdc tune --minimize --axis AXIS... [--trials N] [--log FILE] -- PROGRAM [ARGUMENT]...\n"
    "      Runs PROGRAM, without a shell, with each {name} replaced by that axis's value.\n"
    "      The result is the last number on its standard output. A crash, a non-zero exit\n"
    "      or a time-out is a failed trial. Run it again to resume from the log.\n"
    "\n"
    "Examples:\n"
    "  bdc next runs.csv --maximize yield --axis temp=20:80 --axis solvent=water,ethanol\n"
    "  bdc next runs.csv --maximize yield --count 4 >> runs.csv\n"
    "  bdc report runs.csv --maximize yield --svg report.svg\n"
    "  bdc dcor data.csv --target yield\n"
    "  bdc tune --minimize --axis block=16:512:16 --trials 40 --log runs.csv -- ./bench --block {block}\n",

    "Axes:\n"
    "  temp=20:80             any value from 20 to 80\n"
    "  rate=0.01:10:log       on a logarithmic scale\n"
    "  layers=1:8:1           in steps of 1 (and 1:4096:1:log is both)\n"
    "  size=8,16,64           one of these numbers\n"
    "  solvent=water,ethanol  one of these words (write \\, for a comma in one)\n"
    "  temp                   with its range inferred from the file\n"
    "  Without --axis, every other column is one, except notes, dates and row numbers.\n"
    "\n"
    "Options:\n"
    "  --maximize, --minimize COLUMN  the result (for tune, \"result\" unless named)\n"
    "  --ignore COLUMN    leave a column out\n"
    "  --count N          rows to print (1)\n"
    "  --from POOL        choose among the untried rows of this file\n"
    "  --svg [PICTURE]    draw the progress and the model (to standard output, unless named)\n"
    "  --trials N         trials in all, those in the log included (40)\n"
    "  --jobs N           trials at once (1)\n"
    "  --timeout SECONDS  for each trial (none)\n"
    "  --noisy            results are noisy, so a row may be worth repeating\n"
    "  --decimal MARK     . or , where a file does not show whether 1,234 is a thousand\n"
    "  --seed N           another number gives other suggestions (0)\n"
    "  --help, --version\n",

    "Files:\n"
    "  CSV as any spreadsheet saves it; - is standard input. A row with an empty result is\n"
    "  pending, and \"failed\" or \"nan\" is a failure. Rows appended with >> come without a header.\n"
    "  A column is given by its name, in any letter case, or by its number from 1: --maximize 4.\n"
    "  If a file has no header and you name all its columns, the axes come in order, then the result.\n"
    "\n"
    "Limits: 128 MiB, 1,100,000 rows, 16,384 columns, 20,000,000 cells, 256 axes, 1,000 words\n"
    "on an axis, --count 1000, --trials 10000, --jobs 256. Past 1,000 different rows, the model\n"
    "takes the best 500 and an even sample of the rest.\n"
    "Exit status: 0 for success, 1 for an error, 2 for a wrong command line."};

typedef enum {
    MAXIMIZE,
    MINIMIZE,
    TARGET,
    AXIS,
    IGNORE,
    COUNT,
    FROM,
    SVG,
    TRIALS,
    LOG,
    JOBS,
    TIMEOUT,
    NOISY,
    DECIMAL,
    SEED
} flag;
enum { SEARCHES = NEXT | REPORT | TUNE, ALL = SEARCHES | DCOR };
static const struct {
    const char *name;
    flag flag;
    int commands;
} flags[] = {{"--maximize", MAXIMIZE, SEARCHES},
             {"--maximise", MAXIMIZE, SEARCHES},
             {"--minimize", MINIMIZE, SEARCHES},
             {"--minimise", MINIMIZE, SEARCHES},
             {"--target", TARGET, DCOR},
             {"--axis", AXIS, SEARCHES},
             {"--ignore", IGNORE, NEXT | REPORT | DCOR},
             {"--count", COUNT, NEXT},
             {"--from", FROM, NEXT},
             {"--svg", SVG, REPORT},
             {"--trials", TRIALS, TUNE},
             {"--log", LOG, TUNE},
             {"--jobs", JOBS, TUNE},
             {"--timeout", TIMEOUT, TUNE},
             {"--noisy", NOISY, SEARCHES},
             {"--decimal", DECIMAL, ALL},
             {"--seed", SEED, ALL}};

static void answer_questions(int argc, char **argv) {
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++) {
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0 || strcmp(argv[1], "help") == 0)
            exit(printf("%s\n%s\n%s\n", help[0], help[1], help[2]) < 0);
        if (strcmp(argv[i], "--version") == 0 || strcmp(argv[i], "-V") == 0) exit(puts("bdc " BDC_VERSION) < 0);
    }
}

static command find_command(const char *word) {
    static const char *const names[] = {"next", "report", "dcor", "tune"};
    for (int k = 0; word && k < 4; k++)
        if (strcmp(word, names[k]) == 0) return (command)(1 << k);
    if (word) misuse("\"%s\" is not a command: they are next, report, dcor and tune", word);
    misuse("give a command: next, report, dcor or tune");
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

static void set(options *o, flag which, const char *name, const char *value) {
    switch (which) {
    case MAXIMIZE:
    case MINIMIZE:
    case TARGET:
        if (o->result) misuse("%s: there can be only one result", name);
        o->result = value, o->goal = which == MAXIMIZE ? BDC_MAXIMIZE : BDC_MINIMIZE;
        break;
    case AXIS: o->axes.items[o->axes.count++] = value; break;
    case IGNORE: o->ignored.items[o->ignored.count++] = value; break;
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
        if (which == NOISY && joined) misuse("%s takes no value", name);
        const int follows = !joined && which != NOISY && words[1] && strncmp(words[1], "--", 2) != 0;
        const char *usual = which == SVG                              ? "-"
                            : which == NOISY                          ? ""
                            : which <= MINIMIZE && o->command == TUNE ? "result"
                                                                      : NULL;
        const char *value = joined ? joined : follows ? words[1] : usual;
        if (!value) misuse("%s needs %s", name, which <= TARGET ? "a column's name or number" : "a value");
        set(o, which, name, value);
        return 1 + follows;
    }
    misuse("there is no option %s", *words);
}

static void check_tune(const options *o) {
    if (!o->result) misuse("say whether to --minimize or --maximize");
    if (o->axes.count == 0) misuse("tune needs at least one --axis");
    if (o->program.count == 0) misuse("give the program to run, after --");
    if (o->file && strcmp(o->file, "-") == 0) misuse("--log needs a file, since it is read back to resume");
}

options parse_options(int argc, char **argv) {
    options o = {.count = 1, .trials = 40, .jobs = 1};
    answer_questions(argc, argv);
    o.command = find_command(argv[1]);
    o.axes.items = NEW(const char *, argc), o.ignored.items = NEW(const char *, argc),
    o.program.items = NEW(const char *, argc);
    for (int i = 2, options_ended = 0; i < argc; i++) {
        if (!options_ended && strcmp(argv[i], "--") == 0)
            options_ended = 1;
        else if (!options_ended && argv[i][0] == '-' && argv[i][1])
            i += take_option(&o, argv + i) - 1;
        else if (o.command == TUNE && options_ended)
            o.program.items[o.program.count++] = argv[i];
        else if (o.command == TUNE)
            misuse("put -- before the program, \"%s\"", argv[i]);
        else if (o.file)
            misuse("give one file, not both \"%s\" and \"%s\"", o.file, argv[i]);
        else
            o.file = argv[i];
    }
    if (o.axes.count > BDC_MAX_AXES) misuse("the limit is %d axes", BDC_MAX_AXES);
    if (o.command == TUNE)
        check_tune(&o);
    else if (!o.file)
        misuse("give a file, or - for standard input");
    if (!o.result)
        misuse("name the result, with %s",
               o.command == DCOR ? "--target COLUMN" : "--maximize COLUMN or --minimize COLUMN");
    if (o.pool && o.file && strcmp(o.pool, "-") == 0 && strcmp(o.file, "-") == 0)
        misuse("only one file can be standard input");
    return o;
}
