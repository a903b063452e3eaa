/* The paper's Algorithm 1, in its symbols and with its line numbers: map f on [0, 1] by choosing the place and the
 * width of each observation. There is no study here, only the library's parts. The prior has mean 0 and variance 1. */
#include "common/must.h"
#include "common/rng.h"

enum { N = 120, M = 200, J = 9, T = 20, NODES = 64 }; /* mesh points, samples, widths, observations, quadrature nodes */
static const double w[J] = {0, 0.0875, 0.175, 0.2625, 0.35, 0.4375, 0.525, 0.6125, 0.7};
static const double noise = 0.01, jitter = 1e-9; /* an observation's deviation; a variance that outweighs rounding */
typedef struct {
    int j, n; /* the width is w[j], and the place x_hat(n) */
    double y;
} observation;
static double G[J][N][N];               /* observing f at x_hat(n) with width w[j] gives G[j][n] . f */
static double mu[N], Sigma[N][N];       /* the posterior of f on the mesh */
static double L[N][N], work[2 * N * M]; /* Sigma's Cholesky factor; memory for the parts */
static double x_hat(int n) { return n / (N - 1.0); }

static double dot(const double *a, const double *b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) sum += a[i] * b[i];
    return sum;
}

/* Fills G[j][n], taking f to be straight between mesh points and constant past the ends. */
static void weigh(int j, int n) {
    const bdc_config chi = {.axes = &(bdc_axis){.upper = 1}, .dim = 1, .edge = BDC_EDGE_CLAMP};
    const bdc_probe box = {.shape = BDC_PROBE_BOX, .size = w[j]};
    double x = x_hat(n), nodes[NODES], weights[NODES];
    must(bdc_quadrature(&chi, &x, &box, NODES, nodes, weights));
    for (size_t i = 0; i < bdc_quadrature_count(&box, 1, NODES); i++)
        for (int a = 0; a < N; a++) G[j][n][a] += weights[i] * fmax(0, 1 - fabs(nodes[i] * (N - 1) - a));
}

/* Line 5: mu and Sigma, given t observations. Returns their leave-one-out log probability, less a constant. */
static double condition(const observation *D, int t, double length) {
    double k[N][T], K[T * T]; /* prior covariances: of the mesh with the observations, and among those */
    double P[T][T] = {{0}}, alpha[T] = {0}, v[T], score = 0;
    for (int a = 0; a < N; a++) {
        for (int b = 0; b < N; b++) Sigma[a][b] = bdc_kernel_value(BDC_KERNEL_MATERN52, 0, x_hat(abs(a - b)) / length);
        for (int i = 0; i < t; i++) k[a][i] = dot(Sigma[a], G[D[i].j][D[i].n], N);
    }
    for (int i = 0; i < t * t; i++) {
        K[i] = i / t == i % t ? noise * noise : 0;
        for (int a = 0; a < N; a++) K[i] += G[D[i / t].j][D[i / t].n][a] * k[a][i % t];
    }
    must(bdc_cholesky(K, t, work, sizeof work));
    for (int i = 0; i < t; i++) { /* P = K^-1 and alpha = P y. Left out, y_i is missed by alpha_i / P_ii. */
        P[i][i] = 1;
        must(bdc_solve(K, t, P[i]));
        for (int h = 0; h < t; h++) alpha[i] += P[i][h] * D[h].y;
        score += (log(P[i][i]) - alpha[i] * alpha[i] / P[i][i]) / 2;
    }
    for (int a = 0; a < N; a++) { /* mu = k alpha, and Sigma = prior - k P k' */
        mu[a] = dot(k[a], alpha, t);
        for (int i = 0; i < t; i++) v[i] = dot(P[i], k[a], t);
        for (int b = 0; b < N; b++) Sigma[a][b] -= dot(k[b], v, t);
    }
    return score;
}

/* Lines 9 and 10: the mesh point where an observation of width w[j] has the largest variance, G Sigma G'. */
static int most_uncertain(int j) {
    double variance[N] = {0};
    int top = 0;
    for (int n = 0; n < N; n++) {
        for (int a = 0; a < N; a++) variance[n] += G[j][n][a] * dot(Sigma[a], G[j][n], N);
        if (variance[n] > variance[top]) top = n;
    }
    return top;
}

/* Lines 6 to 14: returns the best j. Its place is x_hat(n_tilde[j]). */
static int choose(rng *random, int *n_tilde, double *dc_list) {
    static double f[M][N], z[N], f_j[M];
    const bdc_pairs pairs = {.count = M, .x = *f, .x_dim = N, .y = f_j};
    int j_tilde = 0;
    for (int i = 0; i < N * N; i++) L[i / N][i % N] = Sigma[i / N][i % N] + (i / N == i % N ? jitter : 0);
    must(bdc_cholesky(*L, N, work, sizeof work));
    for (int m = 0; m < M; m++) { /* line 6: f_m = mu + L z, for standard normal z */
        for (int n = 0; n < N; n++) z[n] = rng_normal(random);
        for (int n = 0; n < N; n++) f[m][n] = mu[n] + dot(L[n], z, n + 1);
    }
    for (int j = 0; j < J; j++) { /* line 8 */
        bdc_dependence found;
        n_tilde[j] = most_uncertain(j);
        for (int m = 0; m < M; m++) f_j[m] = dot(G[j][n_tilde[j]], f[m], N); /* line 11 */
        must(bdc_dcor(&pairs, work, sizeof work, &found));                   /* line 12 */
        dc_list[j] = found.dcor;                                             /* line 13 */
        if (dc_list[j] > dc_list[j_tilde]) j_tilde = j;                      /* line 14 */
    }
    return j_tilde;
}

int main(void) {
    double f[N], dc_list[J];
    int n_tilde[J];
    rng random = {1};
    for (int n = 0; n < N; n++) f[n] = sin(5 * x_hat(n)) + 0.6 * sin(17 * x_hat(n)) + 0.3 * cos(37 * x_hat(n));
    for (int i = 0; i < J * N; i++) weigh(i / N, i % N);
    observation D[T] = {{0, N / 3, f[N / 3]}}; /* lines 1 and 2 */
    puts(" t  length  RMS error      x       w    DC");
    for (int t = 1; t < T; t++) { /* line 3 */
        double length = 0.05, squares = 0;
        for (int i = 1; i < 8; i++) /* line 4: the best of eight lengths */
            if (condition(D, t, 0.05 * pow(1.4, i)) > condition(D, t, length)) length = 0.05 * pow(1.4, i);
        condition(D, t, length);
        const int j = choose(&random, n_tilde, dc_list), n = n_tilde[j];
        D[t] = (observation){j, n, dot(G[j][n], f, N) + noise * rng_normal(&random)}; /* lines 15 and 16 */
        for (int a = 0; a < N; a++) squares += (mu[a] - f[a]) * (mu[a] - f[a]);
        printf("%2d %7.3f %10.3f %6.3f %7.4f %5.2f\n", t, length, sqrt(squares / N), x_hat(n), w[j], dc_list[j]);
    }
    return 0;
}
