/* The settings that the paper uses throughout. */
#include "paper.h"

int count_runs(const options *chosen, int in_paper) { return chosen->quick ? 2 + in_paper / 100 : in_paper; }
int count_samples(const options *chosen, int in_paper) { return chosen->quick ? 32 : in_paper; }

/* Evenly spaced, ends included. The paper names these sizes for its surveys, and none for its searches. */
int fill_mesh(const bdc_axis *axes, int dim, double *mesh) {
    int side = dim == 1 ? LINE_MESH : PLANE_MESH, count = dim == 1 ? side : side * side;
    for (int i = 0; i < count; i++)
        for (int j = 0; j < dim; j++) {
            double share = (j == 0 ? i % side : i / side) / (side - 1.0);
            mesh[i * dim + j] = (1 - share) * axes[j].lower + share * axes[j].upper;
        }
    return count;
}

void follow_the_paper(bdc_config *config, const double *mesh, int count, int samples) {
    config->procedure = BDC_PROCEDURE_PAPER;
    config->candidates = mesh;
    config->candidate_count = count;
    config->samples = samples;
    config->kernel = BDC_KERNEL_MATERN52;
    config->fit = BDC_FIT_LEAVE_ONE_OUT;
    config->one_length = 1;
    config->no_warp = 1;
}
