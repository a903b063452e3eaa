#define _XOPEN_SOURCE 700
#include "job.h"
#include "messages.h"
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#define GRACE 3.0 /* seconds from SIGTERM to SIGKILL: enough to clean up, and short enough to wait for */
/* Seconds between looks at a group whose leader has gone, since no signal tells of the rest. */
#define GROUP_CHECK 0.02

static job *jobs;
static int job_count;
static volatile double time_suspended;

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + (double)t.tv_nsec * 1e-9 - time_suspended;
}

static void signal_group(const job *j, int number) {
    if (kill(-j->process, number) != 0 && !j->is_reaped) kill(j->process, number); /* it may have left its group */
}

static int has_exited(pid_t process) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)process, &info, WEXITED | WNOHANG | WNOWAIT) == 0 && info.si_pid != 0 &&
           info.si_code != CLD_STOPPED;
}

/* ---- The terminal, whose echo a program may turn off. In the background, its modes are the shell's. ---- */

static int terminal, has_modes;
static struct termios modes;

static void save_terminal(void) {
    if (!has_modes && tcgetpgrp(terminal) == getpgrp()) has_modes = tcgetattr(terminal, &modes) == 0;
}

static void restore_terminal(void) {
    if (has_modes && tcgetpgrp(terminal) == getpgrp()) tcsetattr(terminal, TCSANOW, &modes);
}

/* ---- Signals. A handler writes to a pipe, so that none can slip in just before a wait. ---- */

static volatile sig_atomic_t stop_requested, is_impatient;
static int wakeups[2];

static void signal_jobs(int number) {
    for (const job *j = jobs; j < jobs + job_count; j++)
        if (j->process) signal_group(j, number);
}

/* The jobs have process groups of their own, which Ctrl-Z does not reach. This returns when the shell resumes us. */
static void suspend(void) {
    const double start = now();
    struct sigaction stop = {.sa_handler = SIG_DFL}, handler;
    sigset_t only_stop;
    signal_jobs(SIGSTOP);
    restore_terminal();
    sigemptyset(&only_stop);
    sigaddset(&only_stop, SIGTSTP);
    sigaction(SIGTSTP, &stop, &handler);
    raise(SIGTSTP);
    sigprocmask(SIG_UNBLOCK, &only_stop, NULL);
    sigaction(SIGTSTP, &handler, NULL);
    time_suspended += now() - start;
    signal_jobs(SIGCONT);
}

/* The clock is read here, since the main loop may be busy choosing another job's trial. */
static void on_signal(int number) {
    const int saved = errno;
    if (number == SIGCHLD) {
        const double time = now();
        for (job *j = jobs; j < jobs + job_count; j++)
            if (j->process && j->ended == 0 && has_exited(j->process)) j->ended = time;
    } else if (number == SIGTSTP || number == SIGCONT) { /* SIGSTOP shows only by the SIGCONT that follows it */
        for (job *j = jobs; j < jobs + job_count; j++) j->was_paused |= j->ended == 0;
        if (number == SIGTSTP) suspend();
    } else {
        if (number == SIGINT && stop_requested) is_impatient = 1;
        stop_requested = number;
    }
    const ssize_t written = write(wakeups[1], "", 1); /* a full pipe wakes us just as well */
    (void)written;
    errno = saved;
}

static void open_pipe(int ends[2]) {
    if (pipe(ends) != 0) die("cannot open a pipe: %s", strerror(errno));
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
}

job *jobs_begin(const options *o, int count) {
    static const int signals[] = {SIGCHLD, SIGINT, SIGTERM, SIGQUIT, SIGHUP, SIGTSTP, SIGCONT};
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART}, before;
    jobs = NEW(job, count);
    job_count = count;
    for (job *j = jobs; j < jobs + count; j++) j->output.options = o;
    terminal = open("/dev/tty", O_RDWR | O_CLOEXEC);
    sigfillset(&action.sa_mask);
    open_pipe(wakeups);
    fcntl(wakeups[0], F_SETFL, O_NONBLOCK);
    fcntl(wakeups[1], F_SETFL, O_NONBLOCK);
    for (size_t k = 0; k < sizeof signals / sizeof *signals; k++) {
        sigaction(signals[k], NULL, &before); /* nohup, and a shell's &, mean what they ignore to stay ignored */
        if (signals[k] == SIGCHLD || before.sa_handler != SIG_IGN) sigaction(signals[k], &action, NULL);
    }
    return jobs;
}

int stop_signal(void) { return stop_requested; }

/* ---- Starting ---- */

/* The program leads a process group, so that a time-out ends its children too. */
NEVER_RETURNS static void become(char *const *arguments, output_use use, int pipe_end, int errors) {
    const int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    const int out = use == OUTPUT_READ ? pipe_end : use == OUTPUT_SHOWN ? STDERR_FILENO : nothing;
    setpgid(0, 0);
    signal(SIGTTOU, SIG_IGN); /* it may still write to the terminal */
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL); /* an orphan of kill -9 would disturb the resumed run */
#endif
    if (nothing >= 0 && dup2(nothing, STDIN_FILENO) >= 0 && dup2(out, STDOUT_FILENO) >= 0)
        execvp(arguments[0], arguments);
    const int error = errno;
    _exit(write(errors, &error, sizeof error) < 0 ? 126 : 127);
}

int job_start(job *j, char *const *arguments, output_use use, double timeout) {
    int ends[2], errors[2], error = 0;
    open_pipe(ends);
    open_pipe(errors);
    save_terminal();
    *j = (job){.pipe = ends[0], .output = {.options = j->output.options}};
    j->started = now();
    j->deadline = timeout > 0 ? j->started + timeout : HUGE_VAL;
    const pid_t process = fork();
    if (process == 0) become(arguments, use, ends[1], errors[1]);
    if (process < 0) error = errno;
    close(ends[1]);
    close(errors[1]);
    if (read(errors[0], &error, sizeof error) <= 0 && process > 0) j->process = process; /* an exec closes it */
    close(errors[0]);
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    if (j->process && has_exited(process)) j->ended = now(); /* before the handler could know of it */
    return error;
}

/* ---- Ending ---- */

/* Reads what is ready, up to what a pipe can hold. */
static void read_output(job *j) {
    char bytes[4096];
    for (int round = 0; round < 256 && j->pipe >= 0; round++) {
        const ssize_t count = read(j->pipe, bytes, sizeof bytes);
        if (count < 0) return;
        output_take(&j->output, bytes, (size_t)count);
        if (count > 0) continue;
        close(j->pipe);
        j->pipe = -1;
    }
}

static void ask_to_end(job *j, const char *cause) {
    j->failure = cause;
    j->is_ending = 1;
    j->deadline = now() + GRACE;
    signal_group(j, SIGTERM);
    signal_group(j, SIGCONT); /* a stopped process runs no trap */
}

/* Only the foreground may read a terminal. The system stops the whole of any other group that tries. */
static int wants_terminal(const job *j) {
    siginfo_t info = {0};
    waitid(P_PID, (id_t)j->process, &info, WSTOPPED | WNOHANG);
    return info.si_pid != 0 && info.si_code == CLD_STOPPED && (info.si_status == SIGTTIN || info.si_status == SIGTTOU);
}

/* A shell ends at once on SIGTERM, while the children that it started may still be cleaning up. */
static int has_group_ended(job *j) {
    if (!j->is_reaped) j->is_reaped = waitpid(j->process, NULL, WNOHANG) == j->process;
    return j->is_reaped && kill(-j->process, 0) != 0;
}

static void reap(job *j) {
    int status = 0;
    if (j->ended == 0) j->ended = now();
    signal_group(j, SIGKILL);
    if (!j->is_reaped) {
        kill(j->process, SIGKILL);
        waitpid(j->process, &status, 0);
    }
    j->process = 0;
    restore_terminal();
    read_output(j);
    output_end(&j->output);
    if (j->pipe >= 0) close(j->pipe);
    if (j->failure) return;
    if (WIFSIGNALED(status))
        j->failure = formatted("it was ended by signal %d", WTERMSIG(status));
    else if (WEXITSTATUS(status) != 0)
        j->failure = formatted("it exited with status %d", WEXITSTATUS(status));
}

static int is_over(job *j) {
    if (j->is_ending) return has_group_ended(j) || now() >= j->deadline || is_impatient;
    if (has_exited(j->process)) return 1;
    if (wants_terminal(j))
        ask_to_end(j, "it was stopped for reading the terminal");
    else if (now() >= j->deadline)
        ask_to_end(j, "it timed out");
    return 0;
}

job *jobs_ended(void) {
    char spent[64];
    while (read(wakeups[0], spent, sizeof spent) > 0) continue;
    for (job *j = jobs; j < jobs + job_count; j++) {
        if (!j->process) continue;
        read_output(j);
        if (!is_over(j)) continue;
        reap(j);
        return j;
    }
    return NULL;
}

void jobs_wait(void) {
    struct pollfd watched[MAX_JOBS + 1] = {{wakeups[0], POLLIN, 0}};
    nfds_t watching = 1;
    double wait = 60;
    for (const job *j = jobs; j < jobs + job_count; j++) {
        if (!j->process) continue;
        watched[watching++] = (struct pollfd){j->pipe, POLLIN, 0};
        wait = fmin(wait, j->is_ending ? GROUP_CHECK : j->deadline - now());
    }
    poll(watched, watching, (int)ceil(1000 * fmax(wait, 0)));
}

void jobs_end(void) {
    int running = 0;
    for (job *j = jobs; j < jobs + job_count; j++) {
        if (j->process && !j->is_ending) ask_to_end(j, "it was interrupted");
        running += j->process != 0;
    }
    while (running > 0) {
        if (jobs_ended())
            running--;
        else
            jobs_wait();
    }
}
