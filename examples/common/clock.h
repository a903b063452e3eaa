/* Times one job among several. It needs _POSIX_C_SOURCE. */
#ifndef COMMON_CLOCK_H
#define COMMON_CLOCK_H
#include <time.h>

/* The CPU time of the calling thread alone. */
static inline double thread_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

#endif
