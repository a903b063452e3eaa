/* The paper's section 4: its two search experiments, what it says of them, and what we find. */
#include "search.h"
#include "wilcoxon.h"

enum { BENCHMARKS = 4 };

/* The paper's Table 2, for RANDOM to BDC_X, and what the defaults should reach. */
static const struct {
    const char *name;
    double in_paper[DEFAULTS], target;
} table_2[BENCHMARKS] = {{"goldstein_price", {1, 2.09, 71.1, 1.37, 1.38, 1.86, 1.39, 0.711, 1.08}, 0.55},
                         {"himmelblau", {1, 1.95, 9.65, 0.448, 1.20, 1.58, 0.657, 0.903, 0.873}, 0.45},
                         {"eggholder", {1, 1.03, 2.13, 0.828, 0.960, 1.42, 0.893, 0.971, 0.880}, 0.85},
                         {"branin", {1, 1.10, 7.63, 0.400, 0.724, 0.725, 0.455, 0.507, 0.418}, 0.40}};

static average cumulative(const search *s, int method) { return stats_average(s->regret[method].score, s->runs); }

/* The mean regret after some readings, as a multiple of the unit's if there is a unit. */
static double mean_regret(const series *regret, int readings, const series *unit) {
    double mean = stats_average(regret->at[readings], regret->runs).mean;
    return unit ? mean / (stats_average(unit->at[readings], unit->runs).mean + 1e-12) : mean;
}

static void draw_regret(const search *s, const char *name, const char *title, const series *unit) {
    plot p = open_figure(name, unit ? "-relative" : "");
    double low = HUGE_VAL, high = 0;
    for (const series *regret = s->regret; regret < s->regret + SEARCH_METHODS; regret++)
        for (int readings = 2; regret->runs && readings <= MOST_READINGS; readings++) {
            low = fmin(low, mean_regret(regret, readings, unit));
            high = fmax(high, mean_regret(regret, readings, unit));
        }
    p.x[0] = 2, p.x[1] = MOST_READINGS, p.y[0] = fmax(low, high * 1e-7) / 1.5, p.y[1] = high * 1.5, p.log_y = 1;
    plot_axes(&p, title, "readings", unit ? "regret, as a multiple of MES's" : "regret, with one standard error");
    for (int m = 0; m < SEARCH_METHODS; m++) draw_series(&p, &s->regret[m], MOST_READINGS, unit);
    svg_close(p.file);
}

static void draw_cumulative(const search *s) {
    plot p = open_figure("curves", "-cumulative");
    p.width = 720, p.x[1] = SEARCH_METHODS;
    for (int m = 0; m < SEARCH_METHODS; m++)
        p.y[1] = fmax(p.y[1], 1.05 * (cumulative(s, m).mean + cumulative(s, m).error));
    plot_axes(&p, "Searching random curves", NULL, "regret summed over readings 2 to 50");
    for (int m = 0; m < SEARCH_METHODS; m++) {
        average sum = cumulative(s, m);
        plot_bar(&p, m + 0.15, 0, m + 0.85, sum.mean,
                 s->regret[m].style == PLOT_SOLID ? s->regret[m].colour : "#bbbbbb");
        plot_segment(&p, m + 0.5, sum.mean - sum.error, m + 0.5, sum.mean + sum.error, PLOT_INK, PLOT_SOLID);
        svg_text(p.file, plot_x(&p, m + 0.5), p.top + p.height + 18, 12, "middle", s->regret[m].name);
    }
    svg_close(p.file);
}

static void draw_examples(const options *chosen) {
    curve *curves = curves_draw(chosen->first_seed, 2);
    double x[CURVE_SEGMENTS + 1];
    for (int i = 0; i <= CURVE_SEGMENTS; i++) x[i] = (double)i / CURVE_SEGMENTS;
    plot p = open_figure("curves", "-examples");
    p.width = 720, p.x[1] = 1, p.y[0] = -5, p.y[1] = 5;
    plot_axes(&p, "Two of the random curves", "x", "f(x)");
    for (int k = 0; k < 2; k++)
        plot_line(&p, x, curves[k].knots, CURVE_SEGMENTS + 1, k ? PLOT_RED : PLOT_BLUE, PLOT_SOLID);
    svg_close(p.file);
    free(curves);
}

/* Against the better of the paper's two rules. */
static void judge_defaults(const search *s) {
    int better = cumulative(s, BDC_Y).mean < cumulative(s, BDC_X).mean ? BDC_Y : BDC_X;
    verdict_no_worse(s->regret[better].score, s->regret[DEFAULTS].score, s->runs);
}

static void claim_five_alike(const search *s) {
    static const search_method alike[] = {EI, GP_MI, MES, BDC_Y, BDC_X};
    double least = 1;
    printf("  Wilcoxon's p for each pair of the paper's five best:");
    for (int a = 0, pairs = 0; a < 5; a++)
        for (int b = a + 1; b < 5; b++) {
            const series *first = &s->regret[alike[a]], *second = &s->regret[alike[b]];
            double p = wilcoxon(first->score, second->score, s->runs);
            printf("%s%6s / %-6s%7.4f", pairs++ % 4 ? "  " : "\n  ", first->name, second->name, p);
            least = fmin(least, p);
        }
    putchar('\n');
    verdict(CLAIM, least > 0.05 / 10, "no two of those differ, at 5%% over the ten tests (least p %.2g)", least);
}

static void judge_curves(const search *s) {
    const series *regret = s->regret;
    claim_five_alike(s);
    verdict_ahead(CLAIM, "Brent's method sticks: it ends with more regret than Random", regret[BRENT].at[MOST_READINGS],
                  regret[RANDOM].at[MOST_READINGS], s->runs);
    verdict_ahead(CLAIM, "Random is slower than BDC-y", regret[RANDOM].score, regret[BDC_Y].score, s->runs);
    verdict_ahead(CLAIM, "VarMax is slower than BDC-y", regret[VARMAX].score, regret[BDC_Y].score, s->runs);
    verdict_ahead(CLAIM, "GP-UCB is behind MES at reading 40", regret[GP_UCB].at[40], regret[MES].at[40], s->runs);
}

void search_curves(const options *chosen) {
    search *s = search_run(NULL, chosen);
    printf("\nSearching random curves: regret over %d runs\n  %-10s%19s%16s\n", s->runs, "", "summed from 2 to 50",
           "at 50");
    for (int m = 0; m < SEARCH_METHODS; m++)
        if (s->regret[m].runs)
            printf("  %-10s%11.2f ± %5.2f%16.3f\n", s->regret[m].name, cumulative(s, m).mean, cumulative(s, m).error,
                   mean_regret(&s->regret[m], MOST_READINGS, NULL));
    draw_examples(chosen);
    draw_regret(s, "curves", "Searching random curves", NULL);
    if (!chosen->defaults_only) {
        judge_curves(s);
        judge_defaults(s);
        draw_regret(s, "curves", "Searching random curves", &s->regret[MES]);
        draw_cumulative(s);
    }
    free(s);
}

static const problem *find_benchmark(const char *name) {
    const problem *found = suite;
    while (strcmp(found->name, name) != 0) found++;
    return found;
}

/* Prints one column of Table 2, and returns its means through `ours`. */
static void report_benchmark(int column, const options *chosen, double *ours) {
    const char *name = table_2[column].name;
    search *s = search_run(find_benchmark(name), chosen);
    double unit = cumulative(s, RANDOM).mean;
    printf("\n%s: regret summed from 4 to 50, as a share of Random's, over %d runs\n  %-10s%15s%10s\n", name, s->runs,
           "", "here", "paper");
    for (int m = 0; m <= DEFAULTS; m++) {
        if (!s->regret[m].runs) continue;
        for (int run = 0; run < s->runs; run++) s->regret[m].score[run] /= unit;
        ours[m] = cumulative(s, m).mean;
        printf("  %-10s%7.3f ± %.3f", s->regret[m].name, ours[m], cumulative(s, m).error);
        if (m < DEFAULTS) printf("%10.3f", table_2[column].in_paper[m]);
        putchar('\n');
    }
    verdict(TARGET, ours[DEFAULTS] <= table_2[column].target, "the defaults reach %.2f on %s (%.3f)",
            table_2[column].target, name, ours[DEFAULTS]);
    if (!chosen->defaults_only) judge_defaults(s);
    draw_regret(s, name, name, NULL);
    free(s);
}

/* 1 for the lowest of the paper's nine methods. */
static int rank_of(const double *regrets, int method) {
    int rank = 1;
    for (int m = 0; m < DEFAULTS; m++) rank += regrets[m] < regrets[method];
    return rank;
}

void search_benchmarks(const options *chosen) {
    double ours[BENCHMARKS][SEARCH_METHODS] = {{0}}, mean[DEFAULTS] = {0};
    for (int column = 0; column < BENCHMARKS; column++) {
        report_benchmark(column, chosen, ours[column]);
        for (int m = 0; m < DEFAULTS; m++) mean[m] += ours[column][m] / BENCHMARKS;
    }
    if (chosen->defaults_only) return;
    puts("\nTable 2 as a whole, by the mean of its four columns");
    verdict(CLAIM, rank_of(ours[0], BDC_Y) == 1, "BDC-y is best on Goldstein-Price (it ranks %d of 9)",
            rank_of(ours[0], BDC_Y));
    verdict(CLAIM, rank_of(mean, EI) == 1, "EI is best on average (it ranks %d)", rank_of(mean, EI));
    verdict(CLAIM, mean[PI_RULE] > 1, "PI is worse than Random (%.2f)", mean[PI_RULE]);
    verdict(CLAIM, rank_of(mean, GP_MI) >= 8, "GP-MI is among the worst two (it ranks %d)", rank_of(mean, GP_MI));
    double low = fmin(mean[MES], fmin(mean[BDC_Y], mean[BDC_X])),
           high = fmax(mean[MES], fmax(mean[BDC_Y], mean[BDC_X]));
    verdict(CLAIM, high < 1.25 * low, "MES, BDC-y and BDC-X are within a quarter of each other (%.2f, %.2f, %.2f)",
            mean[MES], mean[BDC_Y], mean[BDC_X]);
}
