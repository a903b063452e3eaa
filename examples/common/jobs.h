/* Runs independent jobs on every core, or on $JOBS threads, and shows progress. Link with -pthread. */
#ifndef COMMON_JOBS_H
#define COMMON_JOBS_H
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { JOBS_MOST_THREADS = 256 };

typedef struct {
    const char *label;
    void (*job)(int number, void *context);
    void *context;
    int count, started, finished;
    pthread_mutex_t lock;
} jobs_queue;

/* A terminal gets one line that counts up and then vanishes. A log gets a line a quarter. */
static inline void jobs_progress(const char *label, int finished, int count) {
    if (isatty(STDERR_FILENO)) {
        fputs("\r\033[K", stderr);
        if (finished < count) fprintf(stderr, "%s: %d of %d", label, finished, count);
    } else if (finished > 0 && 4L * finished / count > 4L * (finished - 1) / count) {
        fprintf(stderr, "%s: %d of %d\n", label, finished, count);
    }
}

static inline void *jobs_work(void *shared) {
    jobs_queue *queue = shared;
    pthread_mutex_lock(&queue->lock);
    while (queue->started < queue->count) {
        int number = queue->started++;
        pthread_mutex_unlock(&queue->lock);
        queue->job(number, queue->context);
        pthread_mutex_lock(&queue->lock);
        jobs_progress(queue->label, ++queue->finished, queue->count);
    }
    pthread_mutex_unlock(&queue->lock);
    return NULL;
}

/* Under _POSIX_C_SOURCE, macOS and FreeBSD hide _SC_NPROCESSORS_ONLN, and their <sys/sysctl.h> does not compile. */
#if defined(_SC_NPROCESSORS_ONLN)
static inline long jobs_cores(void) { return sysconf(_SC_NPROCESSORS_ONLN); }
#elif defined(__APPLE__) || defined(__FreeBSD__)
#ifdef __APPLE__
int sysctlbyname(const char *name, void *value, size_t *size, void *new_value, size_t new_size);
#else
int sysctlbyname(const char *name, void *value, size_t *size, const void *new_value, size_t new_size);
#endif
static inline long jobs_cores(void) {
    int cores = 1;
    size_t size = sizeof cores;
    return sysctlbyname("hw.ncpu", &cores, &size, NULL, 0) == 0 ? cores : 1;
}
#else
static inline long jobs_cores(void) { return 1; }
#endif

static inline long jobs_threads(void) {
    const char *text = getenv("JOBS");
    long wanted = text ? strtol(text, NULL, 10) : 0;
    if (wanted < 1) wanted = jobs_cores();
    return wanted < JOBS_MOST_THREADS ? wanted : JOBS_MOST_THREADS;
}

/* Calls job(0, context) .. job(count - 1, context), several at once: each must write only its own results. */
static inline void jobs_run(const char *label, int count, void (*job)(int number, void *context), void *context) {
    jobs_queue queue = {label, job, context, count, 0, 0, PTHREAD_MUTEX_INITIALIZER};
    pthread_t threads[JOBS_MOST_THREADS];
    long others = jobs_threads() - 1;
    int running = 0;
    fflush(stdout);
    jobs_progress(label, 0, count);
    while (running < others && pthread_create(&threads[running], NULL, jobs_work, &queue) == 0) running++;
    jobs_work(&queue);
    while (running > 0) pthread_join(threads[--running], NULL);
}

#endif
