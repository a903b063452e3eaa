/* An example has no better answer to an error than to say what it was, and stop. */
#ifndef COMMON_MUST_H
#define COMMON_MUST_H
#include <stdio.h>
#include <stdlib.h>
#include "bdc.h"

static inline void fail(const char *subject, const char *cause) {
    fprintf(stderr, "%s: %s\n", subject, cause);
    exit(EXIT_FAILURE);
}

static inline void must(bdc_status status) {
    if (status != BDC_OK) fail("bdc", bdc_strerror(status));
}

/* Zeroed memory, for the caller to free. */
static inline void *must_allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    if (!memory) fail("calloc", "out of memory");
    return memory;
}

/* Starts a study on the heap. Returns its memory, for the caller to free. */
static inline void *must_init(bdc_study **study, const bdc_config *config) {
    const char *cause = bdc_check(config);
    if (cause) fail("bdc_config", cause);
    void *memory = must_allocate(bdc_size(config), 1);
    must(bdc_init(study, config, memory, bdc_size(config)));
    return memory;
}

#endif
