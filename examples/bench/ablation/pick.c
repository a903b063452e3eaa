/* A rival's acquisition is not public. To read it, and for nothing else, this file holds the implementation. */
#define BDC_IMPLEMENTATION
#include "bdc.h"
#undef BDC_IMPLEMENTATION
#include "ablation.h"

static int favourite_rank(const bdc_study *study) { return bdci_extreme_rival(&study->explained, 0, 1); }

void ask_and_pick(picker *p, bdc_study *study, double *x, bdc_probe *probe) {
    must(bdc_ask_probe(study, x, probe));
    const int count = bdc_rival_count(study);
    p->steps++;
    if (count < 2) return;
    p->choices++;
    const int ranks[PICKS] = {[PICK_CORRELATION] = 0,
                              [PICK_FAVOURITE] = favourite_rank(study),
                              [PICK_RANDOM] = rng_below(&p->random, count),
                              [PICK_WORST] = count - 1};
    bdc_rival rival = {.dcor = 0};
    must(bdc_get_rival(study, ranks[p->how], x, &rival));
    if (probe) *probe = rival.probe;
}
