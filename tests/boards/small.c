/* Searches that fit the smallest parts: 2 axes and 16 readings. Like replay.c, it prints a hash of each number
 * that they return and each byte that they save, which must be the same on every processor. */
#define BDC_ONLY_SEARCH
#define BDC_IMPLEMENTATION
#include "bdc.h"
#include "examples/firmware/board.h"
#include <string.h>

#ifndef OWN_CONSOLE
#include <stdio.h>
void board_print(const char *text) { fputs(text, stdout); }
#endif

enum { DIM = 2, READINGS = 16 };
enum { MOST_BYTES = 7168 }; /* the budget of such a study on a microcontroller */

static unsigned char memory[BDC_BYTES(DIM, READINGS)], save[BDC_SAVE_BYTES(DIM, READINGS)];
static uint32_t hash;
static int faults;

static void note(uint32_t word) { hash = ((hash << 5 | hash >> 27) ^ word) * 16777619; }
static void expect_ok(bdc_status status) { faults += status != BDC_OK; }

static void note_numbers(bdc_status status, const float *numbers, int count) {
    expect_ok(status);
    for (int i = 0; i < count; i++) {
        uint32_t bits;
        memcpy(&bits, numbers + i, sizeof bits);
        note(bits);
    }
}

/* Its least value is 0, at (0.3, 0.6). */
static float bowl(const float *x) { return (x[0] - 0.3f) * (x[0] - 0.3f) + 2 * (x[1] - 0.6f) * (x[1] - 0.6f); }

/* Half way, the study is saved and a new one is loaded in its place. Returns the best result. */
static float search(const char *name, const bdc_config *config, int steps) {
    bdc_study *study = NULL;
    float x[DIM] = {0}, y = 1;
    hash = 0;
    expect_ok(bdc_init(&study, config, memory, sizeof memory));
    for (int step = 0; step < steps; step++) {
        note_numbers(bdc_ask(study, x), x, DIM);
        expect_ok(x[0] > 0.8f ? bdc_tell_failed(study, x) : bdc_tell(study, x, bowl(x)));
        if (step != steps / 2) continue;
        expect_ok(bdc_save(study, save, sizeof save));
        for (size_t i = 0; i < bdc_save_size(study); i++) note(save[i]);
        expect_ok(bdc_init(&study, config, memory, sizeof memory));
        expect_ok(bdc_load(study, save, sizeof save));
    }
    note_numbers(bdc_best(study, x, &y), x, DIM);
    board_print(name);
    board_print_number(": hash ", hash, 0, "\n");
    return y;
}

int main(void) {
    static const bdc_axis square[DIM] = {{.upper = 1}, {.upper = 1}};
    /* More points than a 16-bit int can count. */
    static const bdc_axis fine[DIM] = {{.upper = 1, .step = 0.004f},
                                       {.lower = 0.01f, .upper = 1, .step = 0.005f, .scale = BDC_SCALE_LOG}};
    static const float rows[][DIM] = {{0, 0},    {0.9f, 0}, {0.5f, 0.5f}, {0.2f, 0.9f}, {0.3f, 0.6f},
                                      {0.7f, 1}, {0, 1},    {0.4f, 0.1f}, {0.1f, 0.4f}, {0.6f, 0.7f}};
    const bdc_config plain = {.axes = square, .dim = DIM, .capacity = READINGS};
    bdc_config config = plain;
    board_print_number("size: ", (uint32_t)bdc_size(&plain), 0, " bytes for 2 axes and 16 readings\n");
    faults += sizeof(void *) <= 4 && bdc_size(&plain) > MOST_BYTES;
    faults += !(search("a bowl", &plain, READINGS) < 0.01f);

    config.axes = fine;
    config.seed = UINT64_MAX;
    config.capacity = 6;
    config.forget = BDC_FORGET_LEAST_USEFUL;
    search("fine steps and forgetting", &config, 8);

    config = plain;
    config.candidates = rows[0];
    config.candidate_count = sizeof rows / sizeof *rows;
    config.capacity = 8;
    search("candidates", &config, 8);
    return faults > 0;
}
