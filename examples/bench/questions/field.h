/* Surveys and summits of a field. */
#ifndef QUESTIONS_FIELD_H
#define QUESTIONS_FIELD_H
#include "../../common/field.h"

static inline bdc_config unit_config(int dim, bdc_goal goal, int capacity, int seed) {
    return (bdc_config){.axes = unit_axes,
                        .dim = dim,
                        .capacity = capacity,
                        .goal = goal,
                        .seed = (uint64_t)seed,
                        .edge = BDC_EDGE_REFLECT};
}

/* Takes the readings that the study asks for, up to the first that the budget cannot pay for. */
static inline void field_survey(field f, bdc_study *study, double budget, rng *random) {
    for (;;) {
        double x[2];
        bdc_probe probe;
        must(bdc_ask_probe(study, x, &probe));
        budget -= probe.cost > 0 ? probe.cost : 1;
        if (budget < 0) return;
        must(bdc_tell_probe(study, x, &probe, field_read(f, x, &probe, random)));
    }
}

/* Where the field is highest: the best cell of a grid, then of ever finer grids round that. */
static inline void field_summit(field f, double *summit) {
    double highest = -HUGE_VAL, width = 1;
    summit[0] = summit[1] = 0.5;
    for (int round = 0; round < 4; round++) {
        const int side = round == 0 ? 32 : 8;
        const double centre[] = {summit[0], summit[1]};
        for (int cell = 0; cell < side * side; cell++) {
            double x[2];
            field_cell(cell, side, x);
            for (int j = 0; j < 2; j++) x[j] = fmin(fmax(centre[j] + width * (x[j] - 0.5), 0), 1);
            double value = f.at(f.shape, x);
            if (value > highest) highest = value, summit[0] = x[0], summit[1] = x[1];
        }
        width *= 2.0 / side;
    }
}

#endif
