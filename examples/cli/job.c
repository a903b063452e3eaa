#define _POSIX_C_SOURCE 200809L
#include "job.h"
#include "messages.h"
#include "options.h"
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

/* ---- The last number ---- */

/* A number may follow punctuation, as in t=1.5s, but not a letter, as in x86. */
static void end_word(job *j) {
    j->word[j->length] = 0, j->length = 0;
    for (char *at = j->word, *end; *at; at++) {
        if (at > j->word && (isalnum((unsigned char)at[-1]) || at[-1] == '_')) continue;
        if (*at == '.' && at > j->word && at[-1] == '.') continue;
        const double number = strtod(at, &end);
        if (end == at || (!isfinite(number) && isalpha((unsigned char)*end))) continue; /* "info" is not inf */
        j->number = number, j->has_number = 1;
        at = end - 1;
    }
}

static void scan(job *j, char c) {
    const int is_escape = j->in_escape || c == '\033'; /* colour codes have digits too */
    j->in_escape = is_escape && !isalpha((unsigned char)c) && c != '\n';
    if (is_escape || (unsigned char)c <= ' ') {
        end_word(j);
        return;
    }
    if (j->length + 1 == sizeof j->word) { /* only the end of a very long word matters */
        const size_t half = sizeof j->word / 2;
        memmove(j->word, j->word + half, j->length -= half);
    }
    j->word[j->length++] = c;
}

/* Reads what is ready, up to what a pipe can hold. */
static void read_output(job *j) {
    char bytes[4096];
    for (int round = 0; round < 256 && j->output >= 0; round++) {
        const ssize_t count = read(j->output, bytes, sizeof bytes);
        for (ssize_t i = 0; i < count; i++) scan(j, bytes[i]);
        if (count < 0) return;
        if (count == 0) close(j->output), j->output = -1;
    }
}

/* ---- Signals. A handler writes to a pipe, so that none can slip in just before a wait. ---- */

static volatile sig_atomic_t stop_requested;
static int wakeups[2];

static void on_signal(int number) {
    const int saved = errno;
    if (number != SIGCHLD) stop_requested = number;
    if (write(wakeups[1], "", 1) < 0) errno = saved; /* a full pipe wakes us just as well */
}

static void open_pipe(int ends[2]) {
    if (pipe(ends) != 0) die("cannot open a pipe: %s", strerror(errno));
    fcntl(ends[0], F_SETFD, FD_CLOEXEC), fcntl(ends[1], F_SETFD, FD_CLOEXEC);
}

void jobs_begin(void) {
    static const int signals[] = {SIGCHLD, SIGINT, SIGTERM, SIGQUIT, SIGHUP};
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART}, before;
    sigemptyset(&action.sa_mask);
    open_pipe(wakeups);
    fcntl(wakeups[0], F_SETFL, O_NONBLOCK), fcntl(wakeups[1], F_SETFL, O_NONBLOCK);
    for (size_t k = 0; k < sizeof signals / sizeof *signals; k++) {
        sigaction(signals[k], &action, &before);
        if (signals[k] == SIGHUP && before.sa_handler == SIG_IGN) sigaction(SIGHUP, &before, NULL); /* nohup */
    }
}

int stop_signal(void) { return stop_requested; }

/* ---- Processes ---- */

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + (double)t.tv_nsec * 1e-9;
}

/* The program leads a process group, so that a time-out ends its children too. */
NEVER_RETURNS static void become(char *const *arguments, int output, int errors) {
    const int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    setpgid(0, 0);
    signal(SIGTTOU, SIG_IGN); /* it may still write to the terminal */
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL); /* an orphan of kill -9 would disturb the resumed run */
#endif
    if (nothing >= 0 && dup2(nothing, STDIN_FILENO) >= 0 && dup2(output, STDOUT_FILENO) >= 0)
        execvp(arguments[0], arguments);
    const int error = errno;
    _exit(write(errors, &error, sizeof error) < 0 ? 126 : 127);
}

int job_start(job *j, char *const *arguments, double timeout) {
    int output[2], errors[2], error = 0;
    open_pipe(output), open_pipe(errors);
    const pid_t process = fork();
    if (process == 0) become(arguments, output[1], errors[1]);
    if (process < 0) error = errno;
    close(output[1]), close(errors[1]);
    const int started = read(errors[0], &error, sizeof error) <= 0 && process > 0; /* a successful exec closes it */
    close(errors[0]);
    fcntl(output[0], F_SETFL, O_NONBLOCK);
    if (started)
        *j = (job){.process = process, .output = output[0], .deadline = timeout > 0 ? now() + timeout : HUGE_VAL};
    return error;
}

/* Ends what is left of the group before reaping its leader, whose number is not free until then. */
static int reap(job *j) {
    int status = 0;
    kill(-j->process, SIGKILL), kill(j->process, SIGKILL);
    waitpid(j->process, &status, 0);
    read_output(j), end_word(j);
    if (j->output >= 0) close(j->output);
    j->process = 0;
    return status;
}

static int has_ended(job *j) {
    siginfo_t info = {0};
    waitid(P_PID, (id_t)j->process, &info, WEXITED | WNOHANG | WNOWAIT);
    if (!info.si_pid && now() < j->deadline) return 0;
    const int status = reap(j);
    j->failure = !info.si_pid               ? "it timed out"
                 : WIFSIGNALED(status)      ? formatted("it was ended by signal %d", WTERMSIG(status))
                 : WEXITSTATUS(status) != 0 ? formatted("it exited with status %d", WEXITSTATUS(status))
                 : !j->has_number           ? "it printed no number on standard output"
                 : !isfinite(j->number)     ? "its last number is not finite"
                                            : NULL;
    return 1;
}

job *jobs_ended(job *jobs, int count) {
    char spent[64];
    while (read(wakeups[0], spent, sizeof spent) > 0) continue;
    for (job *j = jobs; j < jobs + count; j++) {
        if (j->process) read_output(j);
        if (j->process && has_ended(j)) return j;
    }
    return NULL;
}

void jobs_wait(const job *jobs, int count) {
    struct pollfd watched[MAX_JOBS + 1] = {{wakeups[0], POLLIN, 0}};
    nfds_t watching = 1;
    double wait = 60;
    for (const job *j = jobs; j < jobs + count; j++) {
        if (!j->process) continue;
        watched[watching++] = (struct pollfd){j->output, POLLIN, 0};
        wait = fmin(wait, j->deadline - now());
    }
    poll(watched, watching, (int)ceil(1000 * fmax(wait, 0)));
}

void jobs_kill(job *jobs, int count) {
    for (job *j = jobs; j < jobs + count; j++)
        if (j->process) reap(j);
}
