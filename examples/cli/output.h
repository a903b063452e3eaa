/* The numbers in what a program prints. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H
#include "options.h"

typedef struct {
    const options *options;
    char line[8192]; /* the one that is being printed, or the end of it */
    size_t length;
    int in_escape, is_binary;
    int saw_comma; /* the last number ended the likes of 0,731, which may have been meant as one */
    int is_found[MAX_RESULTS];
    int says_pass[MAX_RESULTS];     /* of the words pass and fail, or their kin, the last was a pass */
    int says_fail[MAX_RESULTS];     /* or a fail */
    double values[MAX_RESULTS];     /* of the options' results */
    const char *units[MAX_RESULTS]; /* of time or size, after those; or NULL */
} output;

void output_take(output *out, const char *bytes, size_t count);
void output_end(output *out);
/* Why result k is not to be had from it, or NULL. */
const char *output_fault(const output *out, int k);

#endif
