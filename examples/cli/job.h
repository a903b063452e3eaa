/* Running a program, and reading the last number that it prints. This is the part that needs POSIX. */
#ifndef CLI_JOB_H
#define CLI_JOB_H
#include <stddef.h>
#include <sys/types.h>

typedef struct {
    pid_t process; /* 0 when there is none */
    int output;    /* the pipe from it, or -1 */
    double deadline;
    char word[512]; /* the word that it is printing */
    size_t length;
    int in_escape, has_number;
    double number;
    const char *failure; /* once it has ended: why there is no result, or NULL */
} job;

/* From now on, Ctrl-C and its kin only set what stop_signal gives, and end a wait. */
void jobs_begin(void);
int stop_signal(void);

/* Gives 0, or the errno that kept it from starting. */
int job_start(job *j, char *const *arguments, double timeout);
/* Reads their output, and gives a job that has just ended, or NULL. */
job *jobs_ended(job *jobs, int count);
/* Sleeps until there is output, a deadline, or a signal since the last jobs_ended. */
void jobs_wait(const job *jobs, int count);
void jobs_kill(job *jobs, int count);

#endif
