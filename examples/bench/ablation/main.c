/* Runs every pick on the same seeds, and prints how far each is behind distance correlation's. */
#include "../options.h"
#include "ablation.h"
#include "examples/common/clock.h"
#include "examples/common/jobs.h"
#include "examples/common/stats.h"

static const char usage[] = "bench-ablation [--seeds COUNT] [--first 0] "
                            "[--task suite,families,limit,front,estimate,disks,contour,crossing,eye]";

typedef struct {
    const char *name, *loss_name;
    double (*loss)(picker *p);
    const char *seeds; /* by default: fewer where a run is slow */
} task;

static const task tasks[] = {
    {"suite", "log10 of regret over random search's", suite_loss, "40"},
    {"families", "log10 of regret over random search's", families_loss, "32"},
    {"limit", "log10 of regret over random search's", limits_loss, "40"},
    {"front", "the same, of the hypervolume missing", fronts_loss, "32"},
    {"estimate", "% of a map's variance left, by points", points_estimate_loss, "16"},
    {"disks", "the same, by disks of three sizes", disks_estimate_loss, "10"},
    {"contour", "% of a map on the wrong side", contour_loss, "16"},
    {"crossing", "log10 of the first crossing's error", crossing_loss, "24"},
    {"eye", "% of the margin lost, by pass or fail", eye_loss, "48"},
};
enum { TASKS = sizeof tasks / sizeof *tasks };

/* Each array has a row of seeds for each pick. */
typedef struct {
    const task *task;
    seed_range seeds;
    double *losses, *choice_shares, *seconds;
} contest;

static void run(int number, void *context) {
    const contest *c = context;
    const int seed = c->seeds.first + number % c->seeds.count;
    picker p = {.how = (pick)(number / c->seeds.count), .seed = seed, .random = {~(uint64_t)seed}};
    const double start = thread_seconds();
    c->losses[number] = c->task->loss(&p);
    c->seconds[number] = thread_seconds() - start;
    c->choice_shares[number] = (double)p.choices / p.steps;
}

static void print_row(const contest *c) {
    const int seeds = c->seeds.count;
    const average ours = stats_average(c->losses, seeds);
    printf("%-9s %5d %6.2f +- %4.2f", c->task->name, seeds, ours.mean, ours.error);
    for (int how = PICK_FAVOURITE; how < PICKS; how++) {
        const average behind = stats_paired(c->losses + (size_t)how * (size_t)seeds, c->losses, seeds);
        printf(" %+7.2f +- %4.2f", behind.mean, behind.error);
    }
    printf(" %7.0f%% %6.1f  %s\n", 100 * stats_average(c->choice_shares, seeds).mean,
           stats_average(c->seconds, PICKS * seeds).mean * PICKS * seeds, c->task->loss_name);
}

static void hold_contest(const task *chosen, seed_range seeds) {
    const int runs = PICKS * seeds.count;
    contest c = {.task = chosen, .seeds = seeds, .losses = must_allocate(3 * (size_t)runs, sizeof *c.losses)};
    c.choice_shares = c.losses + runs;
    c.seconds = c.choice_shares + runs;
    jobs_run(chosen->name, runs, run, &c);
    print_row(&c);
    free(c.losses);
}

int main(int argc, char **argv) {
    const options given = options_read(argc, argv, usage);
    int chosen = 0;
    for (int k = 0; k < TASKS; k++) chosen += option_has(given, "--task", tasks[k].name);
    if (chosen == 0) fail("usage", usage);

    puts("The loss with distance correlation's pick, and what each other pick adds to it, paired by seed.\n"
         "Positive is worse. Each +- is a standard error, and a difference within two is a tie. \"Choice\" is the\n"
         "share of steps with more than one rival. The crossing's shortlist is random, and so is its favourite.\n");
    printf("%-9s %5s %14s %15s %15s %15s %8s %6s  %s\n", "", "seeds", "correlation", "favourite", "random rival",
           "worst rival", "choice", "CPU s", "loss");
    for (int k = 0; k < TASKS; k++)
        if (option_has(given, "--task", tasks[k].name)) hold_contest(tasks + k, option_seeds(given, tasks[k].seeds));
    return 0;
}
