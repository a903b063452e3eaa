/* The cost of the cheapest way between opposite corners of a grid with diagonals. An edge is priced at its middle. */
#include "asks.h"

enum { SIDE = 10, NODES = SIDE * SIDE, HALF_STEPS = 2 * SIDE - 1 };

static double price(const instance *a, const double *x) { return exp(0.6 * random_field(a, x, 0.2)); }

/* The number of the middle at half-steps i and j, of which at least one is odd. */
static int middle_at(int i, int j) { return i / 2 * (SIDE - 1 + HALF_STEPS) + (i % 2 ? SIDE - 1 + j : j / 2); }

static void place_middles(const instance *a, mesh *m) {
    (void)a;
    m->count = HALF_STEPS * HALF_STEPS - NODES;
    for (int i = 0; i < HALF_STEPS; i++)
        for (int j = 0; j < HALF_STEPS; j++) {
            if (i % 2 == 0 && j % 2 == 0) continue;
            m->x[2 * middle_at(i, j)] = i / (HALF_STEPS - 1.0);
            m->x[2 * middle_at(i, j) + 1] = j / (HALF_STEPS - 1.0);
        }
}

/* Dijkstra's algorithm. A node is open once it is reached, until its cost is known. */
typedef struct {
    double cost[NODES];
    int open[NODES], open_count;
} frontier;

static int close_cheapest(frontier *f) {
    int cheapest = 0;
    for (int k = 1; k < f->open_count; k++)
        if (f->cost[f->open[k]] < f->cost[f->open[cheapest]]) cheapest = k;
    const int node = f->open[cheapest];
    f->open[cheapest] = f->open[--f->open_count];
    return node;
}

static void reach_neighbours(frontier *f, int node, const double *prices) {
    const int i = node / SIDE, j = node % SIDE;
    for (int row = i - (i > 0); row <= i + (i < SIDE - 1); row++)
        for (int column = j - (j > 0); column <= j + (j < SIDE - 1); column++) {
            const int next = SIDE * row + column;
            if (next == node) continue;
            const double length = row != i && column != j ? sqrt(2) : 1;
            const double cost = f->cost[node] + length * fmax(prices[middle_at(i + row, j + column)], 0.01);
            if (cost >= f->cost[next]) continue;
            if (f->cost[next] == HUGE_VAL) f->open[f->open_count++] = next;
            f->cost[next] = cost;
        }
}

static void cheapest_cost(const instance *a, sampled prices, double *answer) {
    frontier f = {.open = {0}, .open_count = 1};
    (void)a;
    for (int node = 1; node < NODES; node++) f.cost[node] = HUGE_VAL;
    for (int node = close_cheapest(&f); node != NODES - 1; node = close_cheapest(&f))
        reach_neighbours(&f, node, prices.y);
    *answer = f.cost[NODES - 1];
}

const task path_task = {.name = "path",
                        .dim = 2,
                        .budget = 35,
                        .numbers = 1,
                        .least_error = 1e-4,
                        .function = price,
                        .place = place_middles,
                        .question = cheapest_cost,
                        .error = relative_error};
