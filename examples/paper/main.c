/* Repeats the experiments of T. Kanazawa, "Using Distance Correlation for Efficient Bayesian
 * Optimization", with the paper's procedure and with this library's defaults. */
#include "paper.h"

static const struct {
    const char *name;
    void (*run)(const options *chosen);
} experiments[] = {{"boxes", survey_with_boxes},
                   {"slopes", survey_with_slopes},
                   {"canyon", survey_the_canyon},
                   {"curves", search_curves},
                   {"table2", search_benchmarks}};
enum { EXPERIMENTS = sizeof experiments / sizeof *experiments };

static const char usage[] = "paper [OPTION]... [boxes] [slopes] [canyon] [curves] [table2]\n"
                            "  --quick       a few runs of each: it shows that all works, and settles nothing\n"
                            "  --defaults    leave out the paper's procedure\n"
                            "  --seed N      start from seed N\n"
                            "  --canyon PGM  a map of the Grand Canyon\n"
                            "Run it from the project's root. It draws into build/figures/.";

static int parse_seed(const char *text) {
    char *end;
    long seed = strtol(text, &end, 10);
    if (end == text || *end || seed < 0 || seed > 1000000000) fail("--seed", "must be from 0 to 1000000000");
    return (int)seed;
}

static int find_experiment(const char *name) {
    int k = 0;
    while (k < EXPERIMENTS && strcmp(name, experiments[k].name) != 0) k++;
    if (k == EXPERIMENTS) fail("usage", usage);
    return k;
}

int main(int argc, char **argv) {
    options chosen = {0};
    unsigned named = 0;
    for (int i = 1; i < argc; i++) {
        if (!strcmp(argv[i], "--quick"))
            chosen.quick = 1;
        else if (!strcmp(argv[i], "--defaults"))
            chosen.defaults_only = 1;
        else if (!strcmp(argv[i], "--seed") && i + 1 < argc)
            chosen.first_seed = parse_seed(argv[++i]);
        else if (!strcmp(argv[i], "--canyon") && i + 1 < argc)
            chosen.canyon = argv[++i];
        else
            named |= 1U << find_experiment(argv[i]);
    }
    puts("A claim is the paper's, tested on its procedure. A target is ours, for the defaults.\n"
         "± is one standard error, and to beat is to lead by more than two, paired by seed.");
    for (int k = 0; k < EXPERIMENTS; k++)
        if (!named || named >> k & 1) experiments[k].run(&chosen);
    print_tally();
    if (chosen.quick) puts("A quick run has too few seeds and samples to judge by.");
    puts("The figures are in build/figures/.");
    return 0;
}
