/* Cancels a carrier leak with a step attenuator and a phase shifter. The leak is 4 to 16 dB down, at any phase. The
 * shifter has 0.3 dB of gain ripple and 2 degrees of nonlinearity, which the user does not know of. The detector reads
 * the residue in dB relative to the leak, with 0.2 dB of noise, over a noisy floor at -55 dB. */
#include "formulas.h"

enum { READINGS = 12, SPECIFICATION = -30 };
enum { ATTENUATION, PHASE, AXES };
#define TURN 6.283185307179586
#define DEGREE (TURN / 360)
#define PHASE_STEP (360.0 / 1024)
static const double floor_power = 3.2e-6, detector_noise = 0.2;
static const bdc_axis axes[AXES] = {{.upper = 20, .step = 1.0 / 16}, {.upper = 360 - PHASE_STEP, .step = PHASE_STEP}};

typedef struct {
    double leak, phase, ripple_phase; /* an amplitude, and radians */
    rng noise;
} canceller;

static canceller make_canceller(int seed) {
    rng random = stream_of(seed, UNIT_STREAM);
    canceller c = {.noise = stream_of(seed, NOISE_STREAM)};
    c.leak = pow(10, -rng_between(&random, 4, 16) / 20);
    c.phase = rng_between(&random, 0, TURN);
    c.ripple_phase = rng_between(&random, 0, TURN);
    return c;
}

static double on_step(const double *x, int axis) { return round(x[axis] / axes[axis].step) * axes[axis].step; }

static double residual_power(const canceller *c, const double *x) {
    const double set_phase = on_step(x, PHASE) * DEGREE;
    const double gain = pow(10, (0.3 * sin(2 * set_phase + c->ripple_phase) - on_step(x, ATTENUATION)) / 20) / c->leak;
    const double phase = set_phase + 2 * DEGREE * sin(set_phase + c->ripple_phase);
    return square(gain * cos(phase) - cos(c->phase)) + square(gain * sin(phase) - sin(c->phase));
}

static double read_detector(void *unit, const double *x) {
    canceller *c = unit;
    const double power = residual_power(c, x) + floor_power * exp(0.3 * rng_normal(&c->noise));
    return 10 * log10(power) + detector_noise * rng_normal(&c->noise);
}

/* The unknowns are the attenuation and the phase that would cancel the leak. */
static double ideal_residue(const double *x, const double *null, void *user) {
    const double gain = pow(10, (null[ATTENUATION] - x[ATTENUATION]) / 20);
    (void)user;
    return 10 * log10(gain * gain + 1 - 2 * gain * cos((x[PHASE] - null[PHASE]) * DEGREE) + 3e-6);
}

/* ---- By hand. The power is a round paraboloid in I and Q, which weighted least squares can fit. ---- */

enum { CURVATURE, SLOPE_I, SLOPE_Q, CONSTANT, TERMS };
typedef struct {
    double matrix[TERMS * TERMS], right[TERMS];
} normal_equations;

static void add_power(normal_equations *e, double i, double q, double power, double deviation) {
    const double row[TERMS] = {i * i + q * q, i, q, 1}, weight = 1 / square(deviation);
    for (int j = 0; j < TERMS; j++) {
        e->right[j] += weight * row[j] * power;
        for (int k = 0; k < TERMS; k++) e->matrix[j * TERMS + k] += weight * row[j] * row[k];
    }
}

static void fit_paraboloid(normal_equations e, double *terms) {
    const size_t bytes = bdc_cholesky_size(TERMS);
    void *memory = must_allocate(bytes, 1);
    for (int j = 0; j < TERMS; j++) {
        e.matrix[j * TERMS + j] *= 1 + 1e-13; /* so that rounding leaves it positive definite */
        terms[j] = e.right[j];
    }
    must(bdc_cholesky(e.matrix, TERMS, memory, bytes));
    must(bdc_solve(e.matrix, TERMS, terms));
    free(memory);
}

static void nearest_setting(double i, double q, double *x) {
    x[ATTENUATION] = clamp(-10 * log10(i * i + q * q + 1e-12), 0, axes[ATTENUATION].upper);
    x[PHASE] = fmod(atan2(q, i) / DEGREE + 360, 360);
    for (int j = 0; j < AXES; j++) x[j] = on_step(x, j);
}

/* Reads in rounds of four, and fits after each. The first round is of four phases. A later one is the estimate, and
 * then a triangle round it, as far off as its residue says that the null is. */
static void null_by_hand(canceller *c, double *x) {
    normal_equations equations = {{0}, {0}};
    double centre_i = 0, centre_q = 0, radius = 0.3, terms[TERMS];
    add_power(&equations, 0, 0, 1, 0.05); /* with no cancelling, the residue is the leak */
    for (int k = 0; k < READINGS; k++) {
        const int rounds_done = k / 4, at_centre = rounds_done > 0 && k % 4 == 0;
        const double angle = rounds_done == 0 ? k * TURN / 4 : k * TURN / 3 + rounds_done;
        const double reach = at_centre ? 0 : radius;
        nearest_setting(centre_i + reach * cos(angle), centre_q + reach * sin(angle), x);
        const double gain = pow(10, -x[ATTENUATION] / 20), power = pow(10, read_detector(c, x) / 10);
        add_power(&equations, gain * cos(x[PHASE] * DEGREE), gain * sin(x[PHASE] * DEGREE), power, 0.05 * power + 2e-5);
        if (k < 3) continue;
        fit_paraboloid(equations, terms);
        if (at_centre) radius = fmax(sqrt(power / fabs(terms[CURVATURE])), 0.01 * hypot(centre_i, centre_q));
        if (k % 4 != 3) continue;
        centre_i = -terms[SLOPE_I] / (2 * terms[CURVATURE]);
        centre_q = -terms[SLOPE_Q] / (2 * terms[CURVATURE]);
    }
    nearest_setting(centre_i, centre_q, x);
}

static double final_residue(int method, int seed, void *context) {
    static const bdc_axis unknowns[AXES] = {{.lower = 3, .upper = 17}, {.lower = 0, .upper = 360}};
    const bdc_config config = {.axes = axes,
                               .dim = AXES,
                               .capacity = READINGS,
                               .noise_deviation = detector_noise,
                               .formula = ideal_residue,
                               .parameters = unknowns,
                               .parameter_count = AXES};
    canceller c = make_canceller(seed);
    estimate null = {{0}, {0}, 0};
    (void)context;
    if (method == BY_HAND)
        null_by_hand(&c, null.means);
    else
        null = estimate_unknowns(config, method, seed, read_detector, &c);
    return 10 * log10(residual_power(&c, null.means) + floor_power);
}

void bench_null(const settings *s) {
    scores residues;
    run_trials(s, METHODS, final_residue, NULL, &residues);
    print_figures(s, &residues, "by hand: fit a paraboloid, and close in", SPECIFICATION);
}
