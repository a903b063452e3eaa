/* Running programs, timing them and ending them. This is the part that needs POSIX. */
#ifndef CLI_JOB_H
#define CLI_JOB_H
#include "output.h"
#include <sys/types.h>

typedef enum { OUTPUT_READ, OUTPUT_DISCARDED, OUTPUT_SHOWN } output_use; /* it is shown on standard error */

typedef struct {
    volatile pid_t process; /* 0 when there is none */
    int pipe;               /* from it, or -1 */
    double started, deadline;
    volatile double ended; /* 0 until then */
    int is_ending;         /* it has been sent SIGTERM, and the deadline is that of its grace */
    int is_reaped;
    volatile int was_paused; /* the command was suspended while it ran */
    output output;
    const char *failure; /* once it has ended: what went wrong, or NULL */
} job;

/* Gives `count` idle jobs. From now on, Ctrl-C and its kin only set what stop_signal gives, and end a wait.
 * Ctrl-Z suspends the jobs too, and their clocks. */
job *jobs_begin(const options *o, int count);
int stop_signal(void);

/* Gives 0, or the errno that kept it from starting. A timeout of 0 is none. */
int job_start(job *j, char *const *arguments, output_use use, double timeout);
/* Reads their output, and gives a job that has just ended, or NULL. */
job *jobs_ended(void);
/* Sleeps until there is output, a deadline, or a signal since the last jobs_ended. */
void jobs_wait(void);
/* Asks them all to end, and waits until they have. A second Ctrl-C cuts their grace short. */
void jobs_end(void);

#endif
