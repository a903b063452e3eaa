/* What the experiments share: the command's options, the paper's settings, and ways to report. */
#ifndef PAPER_H
#define PAPER_H
#include "../common/plot.h"
#include "../common/stats.h"

enum { MOST_RUNS = 256, MOST_READINGS = 50, LINE_MESH = 120, PLANE_MESH = 30 };

typedef struct {
    const char *canyon; /* the path of the Grand Canyon's map */
    int quick;          /* few runs, few samples and coarse scoring */
    int defaults_only;  /* leave out the paper's procedure */
    int first_seed;
} options;

/* One method's results. A run's seed is the same for every method, so differences are paired. */
typedef struct {
    const char *name, *colour;
    plot_style style;
    int runs;                                /* 0 if the method was left out */
    double at[MOST_READINGS + 1][MOST_RUNS]; /* R^2 or regret, after each number of readings */
    double score[MOST_RUNS];                 /* the whole run in one number */
} series;

/* surveys.c and searches.c */
void survey_with_boxes(const options *chosen);
void survey_with_slopes(const options *chosen);
void survey_the_canyon(const options *chosen);
void search_curves(const options *chosen);
void search_benchmarks(const options *chosen);

/* setup.c */
int count_runs(const options *chosen, int in_paper);
int count_samples(const options *chosen, int in_paper);
int fill_mesh(const bdc_axis *axes, int dim, double *mesh); /* returns the number of points */
void follow_the_paper(bdc_config *config, const double *mesh, int count, int samples);

/* report.c */
typedef enum { CLAIM, TARGET } statement; /* made by the paper, or set for our defaults */
void verdict(statement kind, int holds, const char *format, ...);
void verdict_ahead(statement kind, const char *text, const double *high, const double *low, int runs);
void verdict_no_worse(const double *high, const double *low, int runs);
void print_tally(void);
plot open_figure(const char *name, const char *suffix);
void draw_series(plot *p, const series *method, int readings, const series *unit);

#endif
