/* Every case in tests/reference/, whose values were computed independently. Each file gives its format. */
#include "parts.h"

static FILE *file;
static char name[32]; /* of the case at hand */

static const char *word(void) {
    static char text[32];
    if (fscanf(file, "%31s", text) != 1) abort();
    return text;
}

static double number(void) { return strtod(word(), NULL); }
static int integer(void) { return (int)number(); }

static bdc_kernel kernel_named(const char *text) {
    const char *const names[] = {"matern12", "matern32", "matern52", "rq"};
    for (int k = 0; k < COUNT(names); k++)
        if (strcmp(text, names[k]) == 0) return every_kernel[k];
    abort();
}

static void check_each_case(const char *path, int (*agrees)(void)) {
    int c;
    file = fopen(path, "r");
    REQUIRE(file);
    while ((c = fgetc(file)) == '#')
        while (c != '\n' && c != EOF) c = fgetc(file);
    ungetc(c, file);
    int cases = integer();
    for (int i = 1; i <= cases; i++) {
        snprintf(name, sizeof name, "%s", word());
        if (!agrees()) printf("in case %d (%s) of %s\n", i, name, path);
    }
    CHECK(cases > 0 && fscanf(file, "%31s", name) == EOF);
    fclose(file);
}

/* ---- Distance correlation: rounding alone, in sums of up to 40^2 terms that partly cancel ---- */

static int dcor_agrees(void) {
    static bdc_real x[40 * 3], y[40 * 3];
    bdc_pairs pairs = {.count = (size_t)integer(), .x = x, .y = y};
    pairs.x_dim = integer(), pairs.y_dim = integer(), pairs.exponent = R(number());
    int single = integer();
    for (int i = 0; i < (int)pairs.count; i++) {
        for (int j = 0; j < pairs.x_dim; j++) x[i * pairs.x_dim + j] = R(number());
        for (int j = 0; j < pairs.y_dim; j++) y[i * pairs.y_dim + j] = R(number());
    }
    double dcov = number(), dcor = number(), unbiased = number(), tolerance = 64 * EPSILON;
    if (!single && BY_PRECISION(0, 1)) return 1; /* a float cannot hold the inputs */
    bdc_dependence got = {0};
    size_t bytes = bdc_dcor_size(&pairs);
    int agrees = CHECK(bdc_dcor(&pairs, fresh_memory(bytes), bytes, &got) == BDC_OK);
    agrees &= CHECK_NEAR(got.dcov, dcov, tolerance * dcov);
    agrees &= CHECK_NEAR(got.dcor, dcor, tolerance);
    return agrees &
           (isnan(unbiased) ? CHECK(isnan(got.dcor2_unbiased)) : CHECK_NEAR(got.dcor2_unbiased, unbiased, tolerance));
}

TEST(distance_correlations) { check_each_case("tests/reference/dcor.txt", dcor_agrees); }

/* ---- Regression. The model adds a jitter, of 1e-12 of the signal's variance or 1e-6 in float, and the
 * reference has none. Results move by about that over the noise's share, so that is the tolerance. ---- */

static int regression_agrees(void) {
    enum { MOST = 25 };
    const bdc_axis axes[] = {{.upper = 1}, {.upper = 1}, {.upper = 1}};
    bdc_real lengths[3], x[MOST][3], y[MOST], query[3], mean = 0, deviation = 0;
    bdc_config config = {
        .axes = axes, .kernel = kernel_named(word()), .lengths = lengths, .zero_mean = 1, .no_warp = 1};
    config.dim = integer(), config.capacity = integer();
    int queries = integer(), agrees = 1;
    double signal = number(), noise = number(), left_out[MOST];
    double tolerance = 4 * (double)BDCI_JITTER * signal / noise;
    if (config.dim > 3 || config.capacity > MOST) abort();
    config.signal_deviation = R(sqrt(signal)), config.noise_deviation = R(sqrt(noise)), config.alpha = R(number());
    for (int j = 0; j < config.dim; j++) lengths[j] = R(number());
    bdc_study *study = fresh_study(&config);
    for (int i = 0; i < config.capacity; i++) {
        for (int j = 0; j < config.dim; j++) x[i][j] = R(number());
        y[i] = R(number()), left_out[i] = number();
        bdc_tell(study, x[i], y[i]);
    }
    for (int i = 0; i < queries; i++) {
        for (int j = 0; j < config.dim; j++) query[j] = R(number());
        agrees &= CHECK(bdc_predict(study, query, &mean, &deviation) == BDC_OK);
        agrees &= CHECK_NEAR(mean, number(), tolerance * sqrt(signal));
        agrees &= CHECK_NEAR(deviation * deviation, number(), tolerance * signal);
    }
    bdc_summary summary = {0};
    agrees &= CHECK(bdc_fitted(study, NULL, &summary) == BDC_OK);
    agrees &= CHECK_NEAR(summary.log_likelihood, number(), tolerance * config.capacity);
    for (int i = 0; i < config.capacity && config.capacity > 1; i++) {
        agrees &= CHECK(bdc_remove(study, 0) == BDC_OK && bdc_predict(study, x[i], &mean, NULL) == BDC_OK);
        agrees &= CHECK_NEAR(mean, left_out[i], tolerance * sqrt(signal));
        bdc_tell(study, x[i], y[i]);
    }
    return agrees;
}

TEST(regression_on_points) { check_each_case("tests/reference/gp_point.txt", regression_agrees); }

/* ---- The prior covariance of two probes, by both routes ---- */

typedef struct {
    int dim;
    bdc_real length, x[2][2];
    bdc_probe probes[2];
} probe_pair;

static double span_of(const bdc_probe *probe) {
    return (double)probe->size * (probe->shape == BDC_PROBE_SLOPE ? 13 : probe->shape == BDC_PROBE_DISK ? 2 : 1);
}

static double by_quadrature(const probe_pair *pair, double nodes_per_length) {
    static rule rules[2];
    const bdc_axis axes[] = {{.upper = 1}, {.upper = 1}};
    const bdc_kernel kernel = kernel_named(name);
    double sum = 0;
    for (int s = 0; s < 2; s++) {
        int order =
            (pair->dim == 1 ? 24 : 16) + (int)(nodes_per_length * span_of(pair->probes + s) / (double)pair->length);
        make_rule(rules + s, &(bdc_config){.axes = axes, .dim = pair->dim}, pair->x[s], pair->probes + s, order);
    }
    for (int i = 0; i < rules[0].count; i++) {
        for (int k = 0; k < rules[1].count; k++) {
            bdc_real r2 = 0;
            for (int j = 0; j < pair->dim; j++)
                r2 += bdci_square(rules[0].nodes[i * pair->dim + j] - rules[1].nodes[k * pair->dim + j]);
            sum += (double)(rules[0].weights[i] * rules[1].weights[k] *
                            bdc_kernel_value(kernel, 1, bdci_sqrt(r2) / pair->length));
        }
    }
    return sum;
}

/* The reference has no boundary, so the box reaches some lengths past both probes. */
static double by_cosines(const probe_pair *pair, double lengths_clear, int frequencies) {
    const bdc_real lengths[] = {pair->length, pair->length};
    const bdc_probe listed[] = {pair->probes[0], pair->probes[1], {.shape = BDC_PROBE_BOX, .size = pair->length}};
    bdc_real clear = R(fmax(span_of(listed), span_of(listed + 1)) / 2 + lengths_clear * (double)pair->length);
    bdc_axis axes[2];
    for (int j = 0; j < 2; j++)
        axes[j] = (bdc_axis){.lower = bdci_min(pair->x[0][j], pair->x[1][j]) - clear,
                             .upper = bdci_max(pair->x[0][j], pair->x[1][j]) + clear};
    bdc_config config = {.axes = axes, .dim = pair->dim, .capacity = 1, .probes = listed, .probe_count = 3};
    config.kernel = kernel_named(name), config.lengths = lengths, config.frequencies = frequencies;
    config.goal = BDC_ESTIMATE, config.mesh = config.rivals = 1;
    return prior_covariance(fresh_study(&config), pair->x[0], listed, pair->x[1], listed + 1);
}

/* Errors are relative to the readings' size, which for a slope is 1 over a length. Quadrature is limited by
 * the kink of Matern 3/2, and the cosines by their last frequency and the rational kernel's long tail.
 * A float cannot follow thousands of frequencies, so it gets a smaller box. */
static int interval_agrees(void) {
    probe_pair pair = {.dim = 1, .length = R(number())};
    double scale = 1;
    for (int s = 0; s < 2; s++) {
        char shape = word()[0];
        pair.probes[s].shape = shape == 'p' ? BDC_PROBE_POINT : shape == 'b' ? BDC_PROBE_BOX : BDC_PROBE_SLOPE;
        pair.x[s][0] = R(number()), pair.probes[s].size = R(number());
        if (shape == 's') scale /= (double)bdci_max(pair.length, pair.probes[s].size);
    }
    double wanted = number();
    int agrees = CHECK_NEAR(by_quadrature(&pair, 8), wanted, 2e-5 * scale);
    return agrees & CHECK_NEAR(by_cosines(&pair, BY_PRECISION(100, 12), BY_PRECISION(8192, 1024)), wanted,
                               BY_PRECISION(1e-6, 2e-3) * scale);
}

static int disk_agrees(void) {
    probe_pair pair = {.dim = 2, .length = R(number())};
    for (int s = 0; s < 2; s++) pair.probes[s] = (bdc_probe){.shape = BDC_PROBE_DISK, .size = R(number())};
    pair.x[1][0] = R(number());
    double wanted = number();
    int agrees = CHECK_NEAR(by_quadrature(&pair, 0.75), wanted, 5e-5);
    return agrees & CHECK_NEAR(by_cosines(&pair, 4, 8192), wanted, 5e-5);
}

TEST(boxes_and_slopes_on_a_line) { check_each_case("tests/reference/integral_1d.txt", interval_agrees); }
TEST(disks_on_a_plane) { check_each_case("tests/reference/integral_disk.txt", disk_agrees); }

RUN_TESTS(CASE(distance_correlations), CASE(regression_on_points), CASE(boxes_and_slopes_on_a_line),
          CASE(disks_on_a_plane))
