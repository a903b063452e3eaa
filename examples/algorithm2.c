/* The paper's Algorithm 2, in its symbols and with its line numbers: find the maximum of f on [0, 1].
 * There is no study here, only the library's parts. The prior has mean 0 and variance 1. */
#include "common/must.h"
#include "common/rng.h"

enum { N = 120, M = 300, T = 16 };               /* mesh points, samples and observations */
static const double noise = 0.01, jitter = 1e-9; /* an observation's deviation; a variance that outweighs rounding */
typedef struct {
    int n; /* the place is x_hat(n) */
    double y;
} observation;
static double mu[N], Sigma[N][N];       /* the posterior of f on the mesh */
static double L[N][N], work[2 * N * N]; /* Sigma's Cholesky factor; memory for the parts */
static double x_hat(int n) { return n / (N - 1.0); }

static double dot(const double *a, const double *b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) sum += a[i] * b[i];
    return sum;
}

/* Line 5: mu and Sigma, given t observations. Returns their leave-one-out log probability, less a constant. */
static double condition(const observation *D, int t, double length) {
    double k[N][T], K[T * T]; /* prior covariances: of the mesh with the observations, and among those */
    double P[T][T] = {{0}}, alpha[T] = {0}, v[T], score = 0;
    for (int a = 0; a < N; a++) {
        for (int b = 0; b < N; b++) Sigma[a][b] = bdc_kernel_value(BDC_KERNEL_MATERN52, 0, x_hat(abs(a - b)) / length);
        for (int i = 0; i < t; i++) k[a][i] = Sigma[a][D[i].n];
    }
    for (int i = 0; i < t * t; i++) K[i] = k[D[i / t].n][i % t] + (i / t == i % t ? noise * noise : 0);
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

/* Lines 6 to 13: returns the best n. BDC-y asks for each sample's maximum, and BDC-X for where that is. */
static int choose(bdc_rule rule, rng *random, double *dc_list) {
    static double f[N][M], z[N], f_max[M], x_max[M];
    const double *answers = rule == BDC_RULE_X ? x_max : f_max;
    int n_tilde = 0;
    for (int i = 0; i < N * N; i++) L[i / N][i % N] = Sigma[i / N][i % N] + (i / N == i % N ? jitter : 0);
    must(bdc_cholesky(*L, N, work, sizeof work));
    for (int m = 0; m < M; m++) {
        int top = 0;
        for (int n = 0; n < N; n++) z[n] = rng_normal(random);
        for (int n = 0; n < N; n++) f[n][m] = mu[n] + dot(L[n], z, n + 1); /* line 6: f_m = mu + L z */
        for (int n = 0; n < N; n++) top = f[n][m] > f[top][m] ? n : top;   /* line 7 */
        f_max[m] = f[top][m];
        x_max[m] = x_hat(top);
    }
    for (int n = 0; n < N; n++) { /* line 9 */
        bdc_dependence found;
        const bdc_pairs pairs = {.count = M, .x = answers, .y = f[n]}; /* line 10 */
        must(bdc_dcor(&pairs, work, sizeof work, &found));             /* line 11 */
        dc_list[n] = found.dcor;                                       /* line 12 */
        if (dc_list[n] > dc_list[n_tilde]) n_tilde = n;                /* line 13 */
    }
    return n_tilde;
}

int main(void) {
    double f[N], dc_list[N], highest = -HUGE_VAL;
    for (int n = 0; n < N; n++) f[n] = sin(5 * x_hat(n)) + 0.6 * sin(17 * x_hat(n)) + 0.3 * cos(37 * x_hat(n));
    for (int n = 0; n < N; n++) highest = fmax(highest, f[n]);
    for (bdc_rule rule = BDC_RULE_Y; rule <= BDC_RULE_X; rule++) {
        observation D[T] = {{N - 1, f[N - 1]}}; /* lines 1 and 2 */
        double best = D[0].y;
        rng random = {1};
        printf("%s  length      x    DC  regret\n", rule == BDC_RULE_X ? "BDC-X" : "BDC-y");
        for (int t = 1; t < T; t++) { /* line 3 */
            double length = 0.05;
            for (int i = 1; i < 8; i++) /* line 4: the best of eight lengths */
                if (condition(D, t, 0.05 * pow(1.4, i)) > condition(D, t, length)) length = 0.05 * pow(1.4, i);
            condition(D, t, length);
            const int n = choose(rule, &random, dc_list);
            D[t] = (observation){n, f[n]}; /* lines 14 and 15 */
            best = fmax(best, f[n]);
            printf("%5d %7.3f %6.3f %5.2f %7.3f\n", t, length, x_hat(n), dc_list[n], highest - best);
        }
    }
    return 0;
}
