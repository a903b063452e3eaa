/* The command line. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H
#include "bdc.h"

typedef enum { NEXT = 1, REPORT = 2, DCOR = 4, TUNE = 8 } command;
enum { MAX_COUNT = 1000, MAX_TRIALS = 10000, MAX_JOBS = 256 };

typedef struct {
    const char **items;
    int count;
} word_list;

typedef struct {
    command command;
    const char *file;   /* for tune, the log, or NULL */
    const char *result; /* the column to maximise, minimise or explain */
    bdc_goal goal;
    word_list axes, ignored, program;
    const char *pool, *svg;
    int count, trials, jobs, noisy;
    double timeout; /* in seconds; 0 is none */
    uint64_t seed;
    char decimal;
} options;

/* Does not return after --help, --version or a mistake. */
options parse_options(int argc, char **argv);

int run_next(const options *o);
int run_report(const options *o);
int run_dcor(const options *o);
int run_tune(const options *o);

#endif
