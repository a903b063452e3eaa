/* An elevation map as a function, and as something to point a probe at. Its longer side has length 1,
 * x runs east and y north from the south-west corner, and past an edge the map is mirrored. */
#ifndef COMMON_TERRAIN_H
#define COMMON_TERRAIN_H
#include "pgm.h"
#include "stats.h"

typedef struct {
    pgm_image image;
    bdc_axis axes[2];
    double lowest, highest;
} terrain;

static inline terrain terrain_load(const char *path) {
    terrain map = {.image = pgm_load(path), .lowest = HUGE_VAL};
    double longer = fmax(map.image.columns, map.image.rows);
    map.axes[0].upper = map.image.columns / longer;
    map.axes[1].upper = map.image.rows / longer;
    for (int i = 0; i < map.image.columns * map.image.rows; i++) {
        map.lowest = fmin(map.lowest, map.image.pixels[i]);
        map.highest = fmax(map.highest, map.image.pixels[i]);
    }
    return map;
}

static inline void terrain_free(terrain *map) { free(map->image.pixels); }

static inline int terrain_mirror(int cell, int count) {
    cell = (cell < 0 ? -1 - cell : cell) % (2 * count);
    return cell < count ? cell : 2 * count - 1 - cell;
}

static inline double terrain_pixel(const pgm_image *image, int column, int row) {
    return image->pixels[terrain_mirror(row, image->rows) * image->columns + terrain_mirror(column, image->columns)];
}

/* The height, interpolated between the centres of the four nearest pixels. */
static inline double terrain_at(const terrain *map, double x, double y) {
    const pgm_image *image = &map->image;
    double across = x / map->axes[0].upper * image->columns - 0.5;
    double down = (1 - y / map->axes[1].upper) * image->rows - 0.5;
    int column = (int)floor(across), row = (int)floor(down);
    double u = across - column, v = down - row;
    return (1 - v) * ((1 - u) * terrain_pixel(image, column, row) + u * terrain_pixel(image, column + 1, row)) +
           v * ((1 - u) * terrain_pixel(image, column, row + 1) + u * terrain_pixel(image, column + 1, row + 1));
}

/* What a probe centred on x reads. */
static inline double terrain_read(const terrain *map, const double *x, const bdc_probe *probe) {
    enum { ORDER = 64 };
    bdc_config plane = {.axes = map->axes, .dim = 2};
    size_t count = bdc_quadrature_count(probe, 2, ORDER);
    double *nodes = must_allocate(3 * count, sizeof *nodes), *weights = nodes + 2 * count, sum = 0;
    must(bdc_quadrature(&plane, x, probe, ORDER, nodes, weights));
    for (size_t i = 0; i < count; i++) sum += weights[i] * terrain_at(map, nodes[2 * i], nodes[2 * i + 1]);
    free(nodes);
    return sum;
}

/* The centre of a cell of a side x side grid. Cells are counted by rows, from the north-west. */
static inline void terrain_grid_point(const terrain *map, int side, int cell, double *x) {
    int column = cell % side, row = cell / side;
    x[0] = (column + 0.5) / side * map->axes[0].upper;
    x[1] = (1 - (row + 0.5) / side) * map->axes[1].upper;
}

/* The study's estimate on that grid, or without a study the map itself. For the caller to free. */
static inline double *terrain_grid(const terrain *map, bdc_study *study, int side) {
    double *values = must_allocate((size_t)side * (size_t)side, sizeof *values), x[2];
    for (int cell = 0; cell < side * side; cell++) {
        terrain_grid_point(map, side, cell, x);
        values[cell] = terrain_at(map, x[0], x[1]);
        if (study) must(bdc_predict(study, x, &values[cell], NULL));
    }
    return values;
}

/* R^2 of the study's estimate, over a grid. */
static inline double terrain_r2(const terrain *map, bdc_study *study, int side) {
    double *truth = terrain_grid(map, NULL, side), *estimate = terrain_grid(map, study, side);
    double r2 = stats_r2(truth, estimate, side * side);
    free(truth);
    free(estimate);
    return r2;
}

#endif
