/* The paper's section 3: its three surveys, what it says of them, and what we find. */
#include "survey.h"

/* Of each run's readings first..last, the share whose width's number is in narrowest..widest. */
static average find_shares(const survey *s, survey_method method, const int readings[2], const int widths[2],
                           double *shares) {
    for (int run = 0; run < s->runs; run++) {
        shares[run] = 0;
        for (int reading = readings[0]; reading <= readings[1]; reading++) {
            int width = s->chose[method][run][reading];
            shares[run] += (width >= widths[0] && width <= widths[1]) / (readings[1] - readings[0] + 1.0);
        }
    }
    return stats_average(shares, s->runs);
}

static void claim_majority(const survey *s, survey_method method, const char *text, const int readings[2],
                           const int widths[2]) {
    double shares[MOST_RUNS], share = find_shares(s, method, readings, widths, shares).mean;
    verdict(CLAIM, share > 0.5, "%s (%.0f%% of readings %d to %d)", text, 100 * share, readings[0], readings[1]);
}

static void claim_drift_to_narrowest(const survey *s, survey_method method) {
    const int narrowest[2] = {0, 0};
    double middle[MOST_RUNS], late[MOST_RUNS];
    find_shares(s, method, (int[]){11, 20}, narrowest, middle);
    find_shares(s, method, (int[]){26, 35}, narrowest, late);
    verdict_ahead(CLAIM, "the narrowest probe's share grows from readings 11-20 to 26-35", late, middle, s->runs);
}

static void claim_ahead(const survey *s, const char *text, survey_method high, survey_method low) {
    verdict_ahead(CLAIM, text, s->r2[high].score, s->r2[low].score, s->runs);
}

static void draw_widths(const survey *s, survey_method method, const char *suffix) {
    static const char *const colours[WIDTHS] = {"#2b1456", "#453781", "#39608d", "#2a858e", "#21a685",
                                                "#54c568", "#a5db36", "#f1e51d", "#fdf3b0"};
    plot p = open_figure(s->plan.name, suffix);
    int first = s->plan.shape == BDC_PROBE_SLOPE ? 3 : 1;
    char text[128];
    double shares[MOST_RUNS];
    p.x[0] = first - 0.5, p.x[1] = s->plan.readings + 0.5, p.y[1] = 1;
    snprintf(text, sizeof text, "%s: the sizes chosen (%s)", s->plan.title, s->r2[method].name);
    plot_axes(&p, text, "reading", "share of runs");
    for (int k = WIDTHS - 1; k >= 0; k--) {
        for (int reading = first; reading <= s->plan.readings; reading++) {
            double top = find_shares(s, method, (int[]){reading, reading}, (int[]){0, k}, shares).mean;
            plot_bar(&p, reading - 0.45, 0, reading + 0.45, top, colours[k]);
        }
        snprintf(text, sizeof text, "%g", s->plan.widths[k]);
        plot_legend(&p, text, colours[k], PLOT_DOT);
    }
    svg_close(p.file);
}

static void draw_progress(const survey *s) {
    plot p = open_figure(s->plan.name, "");
    p.x[0] = 1, p.x[1] = s->plan.readings, p.y[0] = -0.4, p.y[1] = 1;
    plot_axes(&p, s->plan.title, "readings", "R², with one standard error");
    for (int m = 0; m < SURVEY_METHODS; m++) draw_series(&p, &s->r2[m], s->plan.readings, NULL);
    svg_close(p.file);
}

static void print_table(const survey *s) {
    printf("\n%s: R² over %d runs\n  %-26s", s->plan.title, s->runs, "readings");
    for (int k = 0; k < CHECKPOINTS; k++) printf("%16d", checkpoints[k]);
    printf("%16s\n", "mean");
    for (const series *r2 = s->r2; r2 < s->r2 + SURVEY_METHODS && r2->runs; r2++) {
        printf("  %-26s", r2->name);
        for (int k = 0; k <= CHECKPOINTS; k++) {
            average value = stats_average(k < CHECKPOINTS ? r2->at[checkpoints[k]] : r2->score, s->runs);
            printf("%8.3f ± %.3f", value.mean, value.error);
        }
        putchar('\n');
    }
}

static void judge_defaults(const survey *s) {
    const series *ours = &s->r2[BY_DEFAULTS];
    verdict_ahead(TARGET, "the defaults beat random probes", ours->score, s->r2[BY_RANDOM].score, s->runs);
    verdict_ahead(TARGET, "the defaults beat the narrowest probe", ours->score, s->r2[BY_NARROWEST].score, s->runs);
    for (int k = 0; k < CHECKPOINTS; k++) {
        double r2 = stats_average(ours->at[checkpoints[k]], s->runs).mean;
        verdict(TARGET, r2 >= s->plan.targets[k], "R² reaches %.2f at %d readings (%.3f)", s->plan.targets[k],
                checkpoints[k], r2);
    }
    if (s->r2[BY_PAPER].runs) verdict_no_worse(ours->score, s->r2[BY_PAPER].score, s->runs);
}

static void report(const survey_plan *plan, const options *chosen, void (*judge_claims)(const survey *s)) {
    survey *s = survey_run(plan, chosen);
    print_table(s);
    judge_defaults(s);
    draw_progress(s);
    draw_widths(s, BY_DEFAULTS, "-sizes-defaults");
    if (!chosen->defaults_only) {
        claim_ahead(s, "Algorithm 1 beats random probes", BY_PAPER, BY_PAPER_RANDOM);
        judge_claims(s);
        draw_widths(s, plan->exponents ? BY_PAPER_HALF : BY_PAPER, "-sizes-paper");
    }
    free(s);
}

static average lead_over_narrowest(const survey *s, int reading) {
    return stats_paired(s->r2[BY_PAPER].at[reading], s->r2[BY_PAPER_NARROWEST].at[reading], s->runs);
}

static void judge_boxes(const survey *s) {
    int leads = 0;
    for (int reading = 3; reading <= 32; reading++) leads += lead_over_narrowest(s, reading).mean > 0;
    verdict(CLAIM, leads == 30, "it is ahead of points from reading 3 to 32 (at %d of those 30)", leads);
    double effect = 0;
    for (int m = BY_PAPER_HALF; m <= BY_PAPER_THREE_HALVES; m++)
        effect = fmax(effect, fabs(stats_paired(s->r2[m].score, s->r2[BY_PAPER].score, s->runs).mean));
    verdict(CLAIM, effect < 0.02, "the exponent hardly matters: under 0.02 of R² (%.3f)", effect);
    claim_majority(s, BY_PAPER_HALF, "it starts with widths of 0.175 or more", (int[]){3, 10}, (int[]){2, 8});
    claim_majority(s, BY_PAPER_HALF, "then 0.0875 prevails", (int[]){11, 25}, (int[]){1, 1});
    claim_drift_to_narrowest(s, BY_PAPER_HALF);
}

static void judge_slopes(const survey *s) {
    claim_ahead(s, "it beats the narrowest slope", BY_PAPER, BY_PAPER_NARROWEST);
    average lead = lead_over_narrowest(s, 35);
    verdict(CLAIM, lead.mean <= 2 * lead.error, "the narrowest catches up by reading 35 (behind by %.3f ± %.3f)",
            lead.mean, lead.error);
    double ratio = stats_average(s->r2[BY_PAPER].score, s->runs).error /
                   stats_average(s->r2[BY_PAPER_NARROWEST].score, s->runs).error;
    verdict(CLAIM, ratio < 1, "it varies less between functions than the narrowest (%.2f of its deviation)", ratio);
    claim_drift_to_narrowest(s, BY_PAPER);
}

static void judge_canyon(const survey *s) {
    claim_ahead(s, "points do worse even than random disks", BY_PAPER_RANDOM, BY_PAPER_NARROWEST);
    claim_majority(s, BY_PAPER, "it starts with radii of 0.3 or more", (int[]){3, 6}, (int[]){6, 8});
    claim_majority(s, BY_PAPER, "it ends with radii of 0.15 or less", (int[]){41, 50}, (int[]){0, 3});
    puts("  Seconds a survey, scoring included, here and in the paper's Table 1 (another machine, in Python):");
    static const int in_paper[] = {44286, 5070, 1440};
    for (int m = BY_PAPER; m <= BY_PAPER_NARROWEST; m++)
        printf("  %-26s%8.2f%8d\n", s->r2[m].name, stats_average(s->seconds[m], s->runs).mean, in_paper[m - BY_PAPER]);
}

void survey_with_boxes(const options *chosen) {
    const survey_plan plan = {.name = "boxes",
                              .title = "Random curves, read through boxes",
                              .shape = BDC_PROBE_BOX,
                              .widths = {0, 0.0875, 0.175, 0.2625, 0.35, 0.4375, 0.525, 0.6125, 0.7},
                              .runs = 64,
                              .readings = 35,
                              .samples = 200,
                              .exponents = 1,
                              .targets = {0.32, 0.63, 0.84}};
    report(&plan, chosen, judge_boxes);
}

void survey_with_slopes(const options *chosen) {
    const survey_plan plan = {.name = "slopes",
                              .title = "Random curves, read as smoothed slopes",
                              .shape = BDC_PROBE_SLOPE,
                              .widths = {0.02, 0.06, 0.12, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7},
                              .runs = 48,
                              .readings = 35,
                              .samples = 300,
                              .targets = {0.33, 0.67, 0.89}};
    report(&plan, chosen, judge_slopes);
}

void survey_the_canyon(const options *chosen) {
    int present = chosen->canyon != NULL;
    terrain map = terrain_load(present ? chosen->canyon : "examples/terrain/jacksboro.pgm");
    const survey_plan plan = {.name = "canyon",
                              .title =
                                  present ? "The Grand Canyon, read through disks" : "Jacksboro, read through disks",
                              .shape = BDC_PROBE_DISK,
                              .widths = {0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4},
                              .runs = 16,
                              .readings = 50,
                              .samples = 200,
                              .targets = {0.47, 0.61, 0.68},
                              .map = &map};
    report(&plan, chosen, judge_canyon);
    if (present)
        printf("  The map is %s, which is not the paper's own.\n", chosen->canyon);
    else
        puts("  No map of the Grand Canyon was given, so this is Jacksboro. The R² targets were set on the canyon.");
    terrain_free(&map);
}
