/* One search on many machines. Rank 0 asks, the other ranks evaluate, and results return in any order.
 *
 *     make mpi
 *     mpiexec -n 4 build/mpi-search CHECKPOINT [TRIALS]
 *
 * The same command resumes a run that was stopped, on any number of ranks. Put your own work in `evaluate`. */
#define _POSIX_C_SOURCE 200809L
#define _DARWIN_C_SOURCE
#include "examples/common/must.h"
#include "examples/common/sync.h"
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <math.h>
#include <mpi.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { DIM = 3, WORK = 1, RESULT, STOP }; /* the last three tag messages */
static const bdc_axis axes[DIM] = {{.lower = -2, .upper = 2}, {.lower = -2, .upper = 2}, {.lower = -2, .upper = 2}};

/* A slow simulation whose time varies, and which fails in one corner. Its least value is 0, at (1, -0.5, 0.25). */
static double evaluate(const double *x) {
    const struct timespec pause = {0, (long)(1e7 + 4e7 * fabs(sin(100 * x[0])))};
    nanosleep(&pause, NULL);
    if (x[0] < -1 && x[1] > 1) return (double)NAN;
    return pow(x[0] - 1, 2) + 2 * pow(x[1] + 0.5, 2) + 1 - cos(x[2] - 0.25);
}

/* A result is x and then y, so rank 0 need not remember who had what. */
static void work(void) {
    for (;;) {
        double trial[DIM + 1];
        MPI_Status status;
        MPI_Recv(trial, DIM, MPI_DOUBLE, 0, MPI_ANY_TAG, MPI_COMM_WORLD, &status);
        if (status.MPI_TAG == STOP) return;
        trial[DIM] = evaluate(trial);
        MPI_Send(trial, DIM + 1, MPI_DOUBLE, 0, RESULT, MPI_COMM_WORLD);
    }
}

/* A rename changes the folder, and a power cut can undo it until that is synced too. Some file systems cannot. */
static void sync_folder(const char *folder) {
    const int descriptor = open(folder, O_RDONLY);
    if (descriptor < 0) return;
    if (sync_to_disk(descriptor) != 0 && errno != EINVAL) fail(folder, strerror(errno));
    close(descriptor);
}

/* Written beside the old one and then renamed, so that there is always a whole checkpoint. */
static void save(const bdc_study *study, const char *path) {
    const size_t size = bdc_save_size(study);
    char *bytes = must_allocate(size, 1), beside[4096];
    must(bdc_save(study, bytes, size));
    if (snprintf(beside, sizeof beside, "%s.new", path) >= (int)sizeof beside) fail(path, "the name is too long");
    FILE *file = fopen(beside, "wb");
    if (!file || fwrite(bytes, 1, size, file) != size || fflush(file) || sync_to_disk(fileno(file)) || fclose(file) ||
        rename(beside, path))
        fail(path, strerror(errno));
    sync_folder(dirname(beside));
    free(bytes);
}

/* What was being evaluated when the last run stopped will never return, so it is taken back. */
static void load(bdc_study *study, const char *path) {
    static char bytes[BDC_SAVE_BYTES(DIM, BDC_MAX_READINGS)];
    bdc_reading reading;
    FILE *file = fopen(path, "rb");
    if (!file && errno == ENOENT) return;
    if (!file) fail(path, strerror(errno));
    const bdc_status status = bdc_load(study, bytes, fread(bytes, 1, sizeof bytes, file));
    fclose(file);
    if (status != BDC_OK)
        fail(path, status == BDC_FULL ? "it holds more trials than were asked for" : bdc_strerror(status));
    for (int i = bdc_count(study) - 1; bdc_get(study, i, NULL, &reading) == BDC_OK; i--)
        if (reading.state == BDC_READING_PENDING) must(bdc_remove(study, i));
    printf("resumed with %d trials\n", bdc_count(study));
}

/* Gives a worker its next point and returns 1, or sends it home. Marked as pending, the point repels later ones. */
static int hand_out(bdc_study *study, int worker, int trials) {
    double x[DIM] = {0};
    const int has_work = bdc_count(study) < trials && bdc_ask(study, x) == BDC_OK;
    if (has_work) must(bdc_tell_pending(study, x, NULL));
    MPI_Send(x, DIM, MPI_DOUBLE, worker, has_work ? WORK : STOP, MPI_COMM_WORLD);
    return has_work;
}

static void lead(int ranks, const char *checkpoint, int trials) {
    const bdc_config config = {.axes = axes, .dim = DIM, .capacity = trials, .goal = BDC_MINIMIZE};
    bdc_study *study;
    void *memory = must_init(&study, &config);
    double trial[DIM + 1];
    int busy = 0;
    load(study, checkpoint);
    for (int worker = 1; worker < ranks; worker++) busy += hand_out(study, worker, trials);
    while (busy > 0) {
        MPI_Status status;
        MPI_Recv(trial, DIM + 1, MPI_DOUBLE, MPI_ANY_SOURCE, RESULT, MPI_COMM_WORLD, &status);
        must(bdc_tell(study, trial, trial[DIM]));
        save(study, checkpoint);
        printf("trial %d from rank %d: %g\n", bdc_count(study) - --busy, status.MPI_SOURCE, trial[DIM]);
        fflush(stdout);
        busy += hand_out(study, status.MPI_SOURCE, trials);
    }
    must(bdc_best(study, trial, trial + DIM));
    printf("best %g at %.3f %.3f %.3f\n", trial[DIM], trial[0], trial[1], trial[2]);
    free(memory);
}

int main(int argc, char **argv) {
    int rank, ranks;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    const long trials = argc > 2 ? strtol(argv[2], NULL, 10) : 60;
    const int is_usable = ranks > 1 && (argc == 2 || argc == 3) && trials > 0 && trials <= BDC_MAX_READINGS;
    if (!is_usable && rank == 0)
        fputs("usage: mpiexec -n RANKS mpi-search CHECKPOINT [TRIALS], with 2 ranks or more\n", stderr);
    if (is_usable && rank == 0) lead(ranks, argv[1], (int)trials);
    if (is_usable && rank > 0) work();
    MPI_Finalize();
    return !is_usable;
}
