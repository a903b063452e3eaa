/* The command line. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H
#include "bdc.h"

typedef enum { NEXT = 1, REPORT = 2, DCOR = 4, TUNE = 8 } command;
enum { MAX_COUNT = 1000, MAX_TRIALS = 10000, MAX_JOBS = 256, MAX_RESULTS = 16 };

typedef struct {
    const char **items;
    int count;
} word_list;

typedef enum { AIM_RECORD, AIM_MAXIMIZE, AIM_MINIMIZE, AIM_MATCH, AIM_MAP, AIM_CONTOUR, AIM_EXPLAIN } result_aim;
typedef enum { FROM_LAST_NUMBER, FROM_TEXT, FROM_CLOCK, FROM_SETTING } result_source;

/* A result that the command line names. */
typedef struct {
    const char *name;
    result_aim aim;
    double level;         /* of a contour, or the value to match */
    result_source source; /* where tune finds it; for any command, whether it is also an axis */
    const char *text;     /* that comes before it in the output */
} request;

typedef struct {
    command command;
    const char *file;             /* for tune, the log, or NULL */
    request results[MAX_RESULTS]; /* those with an aim come first */
    int result_count;
    word_list axes; /* of --axis, --setting and --given, in order */
    int infers;     /* there is no --axis, so other columns may be settings too */
    word_list givens, derived, lookups, fills, limits, ranges, measured, ignored, reads, program;
    const char *pool, *svg, *build;
    int count, trials, jobs, warmup, repeat;
    int noisy, exact, cautious, predicts, independent, is_timed;
    double timeout; /* in seconds; 0 is none */
    uint64_t seed;
    char decimal;
} options;

/* Does not return after --help, --version or a mistake. */
options parse_options(int argc, char **argv);
/* Whether the whole function or a contour is wanted, and not an optimum. */
int is_survey(const options *o);

int print_help(int topic); /* of a command, or 0; gives the exit status */
int run_next(const options *o);
int run_report(const options *o);
int run_dcor(const options *o);
int run_tune(const options *o);

#endif
