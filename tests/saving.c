/* Saving and loading. The files in tests/saves/ were written by a double and by a float build, and every
 * later version must open them. Those of passes are in format 3, those of results in format 2, and the others in 1. */
#include "several.h"

enum { AT_FORMAT = 4, AT_HEAD = 6, AT_LENGTH = 8, AT_COUNTER = 12, AT_SEED = 20, AT_FORGOTTEN = 28, AT_COUNT = 36 };
enum { AT_DIM = 40, AT_WIDTH = 42, AT_GOAL = 43, AT_FLAGS = 44, HEAD = 48, AXIS_BYTES = 13 };

static const bdc_axis mixed[] = {LINEAR(0.3, 0.9), STEPPED(0, 0.7, 0.1), LOGARITHMIC(0.003, 10), CATEGORY(1, 3)};
static const bdc_probe probes[] = {PROBE(BDC_PROBE_DISK, 0.1, 0),
                                   {BDC_PROBE_LINE, R(0.3), R(0.7), R(2.5), R(0.01)},
                                   PROBE(BDC_PROBE_SLOPE, 0.05, 1.1)};

static const bdc_result results[] = {HIGHEST, AT_MOST(2), TARGET(0.5)};
static const bdc_result with_a_pass[] = {HIGHEST, AT_MOST(2), MUST_PASS};

typedef enum { SEARCH, SURVEY, RESULTS, PASSES, KINDS } kind;

static bdc_config config_for(kind k, int capacity) {
    bdc_config config = search_in(k == SURVEY ? unit_box : mixed, k == SURVEY ? 2 : 4, capacity);
    config.seed = UINT64_C(0xFEDCBA9876543210), config.goal = k == SURVEY ? BDC_ESTIMATE : BDC_MAXIMIZE;
    if (k >= RESULTS) {
        config.goal = BDC_MINIMIZE;
        config.results = k == PASSES ? with_a_pass : results;
        config.result_count = COUNT(results);
    }
    if (k != SURVEY) return config;
    config.probes = probes, config.probe_count = COUNT(probes);
    config.samples = config.mesh = 16, config.frequencies = 60;
    return config;
}

static bdc_study *open_empty(kind k) {
    bdc_config config = config_for(k, 12);
    config.seed = 0;
    return open_study(&config);
}

/* The readings of the committed files: both ends of each axis, every state, every probe, missing results, and in
 * format 3 both infinities. */
static bdc_study *open_known(kind k) {
    static const double rows[][MOST_AXES] = {{0.3, 0, 0.003, 1}, {0.9, 0.7, 10, 3},    {0.5, 0.2, 0.1, 2},
                                             {0.7, 0.4, 1, 1},   {1.25, 0.1, 0.02, 2}, {0.4, 0.5, 3, 3}};
    bdc_config config = config_for(k, COUNT(rows));
    bdc_study *study = open_study(&config);
    for (int i = 0; i < COUNT(rows); i++) {
        bdc_real x[MOST_AXES];
        bdc_probe probe = {.noise = R(i == 4 ? 0.2 : 0)};
        for (int j = 0; j < MOST_AXES; j++) x[j] = R(rows[i][j]);
        if (k == SURVEY && i != 4) probe = probes[i % COUNT(probes)];
        if (k == PASSES && (i < 2 || i == 5)) {
            const bdc_real y[] = {R(0.1 - i / 3.0), R(i == 0 ? 0.7 : i == 1 ? ENDLESS : -ENDLESS), R(i != 1)};
            CHECK(bdc_tell_results(study, x, y) == BDC_OK);
            continue;
        }
        if (k == RESULTS && (i < 2 || i == 5)) {
            const bdc_real y[] = {i == 5 ? R(NAN) : R(0.1 - i / 3.0), R(0.7 * i), i == 1 ? R(NAN) : R(-0.3)};
            CHECK(bdc_tell_results(study, x, y) == BDC_OK);
            continue;
        }
        CHECK((i == 3 ? bdc_tell_pending(study, x, &probe)
                      : bdc_tell_probe(study, x, &probe, i == 2 ? R(NAN) : R(0.1 - i / 3.0))) == BDC_OK);
    }
    return study;
}

static bdc_status load(bdc_study *study, const snapshot *save) { return bdc_load(study, save->bytes, save->size); }

/* ---- The format, read and written apart from the library ---- */

static uint64_t number_at(const snapshot *save, size_t at, size_t width) {
    uint64_t number = 0;
    for (size_t k = 0; k < width; k++) number += (uint64_t)save->bytes[at + k] << 8 * k;
    return number;
}

static void write_at(snapshot *save, size_t at, size_t width, uint64_t number) {
    for (size_t k = 0; k < width; k++) save->bytes[at + k] = (unsigned char)(number >> 8 * k);
}

/* A normal IEEE 754 number, zero, an infinity or NaN. */
static double real_at(const snapshot *save, size_t at, size_t width) {
    int digits = width == 4 ? 23 : 52, bias = width == 4 ? 127 : 1023;
    uint64_t bits = number_at(save, at, width), one = (uint64_t)1 << digits;
    int power = (int)(bits >> digits) & (2 * bias + 1);
    if (power == 2 * bias + 1 && bits % one) return MISSING;
    const double size = power == 2 * bias + 1 ? ENDLESS : ldexp((double)(one + bits % one), power - bias - digits);
    return power ? size * (bits >> (8 * width - 1) ? -1 : 1) : 0;
}

/* By long division, most significant bit first, which mirrors the usual way. */
static uint32_t crc_of(const unsigned char *bytes, size_t count) {
    uint32_t rest = UINT32_MAX, mirrored = 0;
    for (size_t bit = 0; bit < 8 * count; bit++)
        rest = rest << 1 ^ (((rest >> 31) ^ (uint32_t)bytes[bit / 8] >> bit % 8) & 1 ? UINT32_C(0x04C11DB7) : 0);
    for (int k = 0; k < 32; k++) mirrored |= (rest >> k & 1) << (31 - k);
    return ~mirrored;
}

static void seal(snapshot *save) {
    write_at(save, AT_LENGTH, 4, save->size);
    write_at(save, save->size - 4, 4, crc_of(save->bytes, save->size - 4));
}

static snapshot edited(snapshot save, size_t at, size_t width, uint64_t number) {
    write_at(&save, at, width, number);
    seal(&save);
    return save;
}

static size_t check_saved_reals(const snapshot *save, size_t at, const bdc_real *wanted, int count) {
    for (int j = 0; j < count; j++, at += sizeof(bdc_real)) {
        const double got = real_at(save, at, sizeof(bdc_real));
        CHECK(isnan(wanted[j]) ? isnan(got) : got == (double)wanted[j]);
    }
    return at;
}

static size_t check_saved_reading(const snapshot *save, size_t at, const bdc_study *study, int i, int result_count) {
    const bdc_reading r = reading_of(study, i);
    const bdc_real rest[] = {r.probe.noise, r.probe.size, r.probe.angle, r.probe.cost};
    bdc_real y[COUNT(results)] = {0};
    CHECK(r.state != BDC_READING_DONE || bdc_get_results(study, i, y) == BDC_OK);
    CHECK(save->bytes[at] == r.state && save->bytes[at + 1] == r.probe.shape);
    at = check_saved_reals(save, at + 2, told(study, i).x, (int)number_at(save, AT_DIM, 2));
    at = check_saved_reals(save, at, y, result_count);
    return check_saved_reals(save, at, rest, number_at(save, AT_FLAGS, 4) ? 4 : 1);
}

TEST(the_bytes_are_as_the_manual_says) {
    CHECK(crc_of((const unsigned char *)"123456789", 9) == 0xCBF43926); /* CRC-32's published check value */
    for (kind k = SEARCH; k < KINDS; k++) {
        const bdc_config config = config_for(k, 6);
        const bdc_study *study = open_known(k);
        const snapshot save = saved(study);
        size_t at = HEAD;
        CHECK(memcmp(save.bytes, "BDC\x1A", 4) == 0 && number_at(&save, AT_FORMAT, 2) == (k == PASSES    ? 3U
                                                                                          : k == RESULTS ? 2U
                                                                                                         : 1U));
        CHECK(number_at(&save, AT_HEAD, 2) == HEAD && number_at(&save, AT_LENGTH, 4) == save.size);
        CHECK(number_at(&save, AT_COUNTER, 8) == 6 && number_at(&save, AT_SEED, 8) == config.seed);
        CHECK(number_at(&save, AT_FORGOTTEN, 8) == 0 && number_at(&save, AT_COUNT, 4) == 6);
        CHECK(number_at(&save, AT_DIM, 2) == (uint64_t)config.dim && save.bytes[AT_WIDTH] == sizeof(bdc_real));
        CHECK(save.bytes[AT_GOAL] == (k == SURVEY ? BDC_ESTIMATE : BDC_MAXIMIZE));
        CHECK(number_at(&save, AT_FLAGS, 4) == (k == SURVEY));
        for (const bdc_axis *axis = config.axes; axis < config.axes + config.dim; axis++, at += AXIS_BYTES) {
            const bdc_real reals[] = {axis->lower, axis->upper, axis->scale == BDC_SCALE_CATEGORY ? 1 : axis->step};
            for (size_t j = 0; j < 3; j++) CHECK_NEAR(real_at(&save, at + 4 * j, 4), reals[j], 6e-8 * (double)reals[j]);
            CHECK(save.bytes[at + 12] == axis->scale);
        }
        if (k >= RESULTS) CHECK(save.bytes[at++] == COUNT(results));
        for (int r = 0; r < config.result_count; r++) CHECK(save.bytes[at++] == config.results[r].role);
        for (int i = 0; i < 6; i++) at = check_saved_reading(&save, at, study, i, k >= RESULTS ? COUNT(results) : 1);
        CHECK(at + 4 == save.size && number_at(&save, at, 4) == crc_of(save.bytes, at));
    }
}

TEST(one_plain_result_is_saved_in_format_1_with_or_without_constraints) {
    static const bdc_real weights[] = {1, 1, 0, 0};
    static const bdc_constraint rule = RULE(weights, 0, 1);
    const snapshot plain = saved(open_known(SEARCH));
    bdc_config config = config_for(RESULTS, 6);
    config.result_count = 1;
    config.constraints = &rule;
    for (config.constraint_count = 0; config.constraint_count < 2; config.constraint_count++) {
        bdc_study *study = open_study(&config);
        CHECK(load(study, &plain) == BDC_OK && unchanged(study, &plain));
    }
}

/* ---- Going on ---- */

/* Every seventh reading fails, and every fifth is pending for a while. */
static void take_step(bdc_study *study, kind k, int step) {
    point at = {{0}};
    bdc_probe probe;
    REQUIRE(bdc_ask_probe(study, at.x, &probe) == BDC_OK);
    if (step % 5 == 1) {
        CHECK(bdc_tell_pending(study, at.x, &probe) == BDC_OK);
        return;
    }
    bdc_real y[] = {R(ripple(at.x) - bowl(at.x)), at.x[0] * at.x[3], step % 3 ? at.x[1] : R(NAN)};
    if (k == PASSES) y[2] = R(at.x[1] < R(0.45));
    if (step % 7 == 3) y[0] = y[1] = y[2] = R(NAN);
    CHECK((k >= RESULTS ? bdc_tell_results(study, at.x, y) : bdc_tell_probe(study, at.x, &probe, y[0])) == BDC_OK);
    for (int i = 0; step % 5 == 4 && i < bdc_count(study); i++) {
        bdc_reading reading = reading_of(study, i);
        if (reading.state == BDC_READING_PENDING)
            CHECK(bdc_tell_probe(study, told(study, i).x, &reading.probe, 1) == BDC_OK);
    }
}

TEST(a_study_loaded_at_every_step_goes_on_exactly) {
    for (int k = 0; k < KINDS * 3; k++) {
        bdc_config config = config_for((kind)(k % KINDS), k < KINDS ? 40 : 14);
        config.forget = (bdc_forget)(k / KINDS);
        bdc_study *unbroken = open_study(&config);
        snapshot save = saved(unbroken);
        for (int step = 0; step < 40; step++) {
            config.seed++, config.capacity += k < KINDS;
            bdc_study *resumed = open_in(&config, step, 0xFF);
            REQUIRE(load(resumed, &save) == BDC_OK);
            take_step(unbroken, (kind)(k % KINDS), step);
            take_step(resumed, (kind)(k % KINDS), step);
            save = saved(resumed);
            REQUIRE(unchanged(unbroken, &save));
            close_study(resumed);
        }
    }
}

TEST(a_save_is_exactly_its_size_and_within_the_macros) {
    CHECK(BDC_SAVE_BYTES(3, 40) < BY_PRECISION(4096, 2048));
    for (kind k = SEARCH; k < KINDS; k++) {
        bdc_study *study = open_known(k);
        snapshot slot, blank, before = saved(study);
        memset(&blank, 0xFF, sizeof blank);
        slot = blank;
        CHECK(k >= RESULTS || before.size <= BDC_SAVE_BYTES(config_for(k, 6).dim, 6));
        CHECK(bdc_save(study, slot.bytes, before.size - 1) == BDC_NO_MEMORY);
        CHECK(memcmp(slot.bytes, blank.bytes, sizeof slot.bytes) == 0);
        CHECK(bdc_load(study, slot.bytes, sizeof slot.bytes) == BDC_CORRUPT);
        CHECK(bdc_save(study, slot.bytes + 1, sizeof slot.bytes - 1) == BDC_OK && slot.bytes[0] == 0xFF);
        CHECK(memcmp(slot.bytes + 1 + before.size, blank.bytes, sizeof slot.bytes - 1 - before.size) == 0);
        study = open_empty(k);
        CHECK(bdc_load(study, slot.bytes + 1, sizeof slot.bytes - 1) == BDC_OK && unchanged(study, &before));
    }
}

TEST(bdc_results_save_bytes_holds_any_full_study) {
    static bdc_axis axes[40];
    static const bdc_real zeros[COUNT(axes)];
    bdc_result targets[BDC_MAX_RESULTS];
    for (int j = 0; j < COUNT(axes); j++) axes[j] = unit_box[0];
    for (int k = 0; k < COUNT(targets); k++) targets[k] = results[2];
    for (int round = 0; round < 200; round++) {
        const int dim = 1 + below(COUNT(axes)), capacity = 1 + below(40), count = 1 + round % BDC_MAX_RESULTS;
        const bdc_config config = results_in(axes, dim, capacity, targets, count);
        bdc_study *study = open_study(&config);
        while (bdc_tell_results(study, zeros, zeros) == BDC_OK) continue;
        const size_t size = bdc_save_size(study), bound = BDC_RESULTS_SAVE_BYTES(dim, capacity, count);
        CHECK(bdc_count(study) == capacity && size <= bound && bound < 3 * size);
        close_study(study);
    }
}

static uint64_t counter_of(const bdc_study *study) {
    snapshot save = saved(study);
    uint64_t counter = 0;
    CHECK(bdc_save_counter(save.bytes, save.size, &counter) == BDC_OK);
    return counter;
}

TEST(every_change_raises_the_counter) {
    bdc_config config = search_in(unit_box, 1, 2);
    bdc_real x = R(0.5);
    config.forget = BDC_FORGET_OLDEST;
    bdc_study *study = open_study(&config);
    CHECK(counter_of(study) == 0);
    CHECK(bdc_tell_pending(study, &x, NULL) == BDC_OK && counter_of(study) == 1);
    CHECK(bdc_withdraw(study, &x, NULL) == BDC_OK && counter_of(study) == 2);
    CHECK(bdc_tell_pending(study, &x, NULL) == BDC_OK && bdc_tell_failed(study, &x) == BDC_OK &&
          counter_of(study) == 4);
    CHECK(run(study, ripple, 3) == BDC_OK && counter_of(study) == 7);
    CHECK(bdc_remove(study, 0) == BDC_OK && bdc_remove(study, 1) == BDC_INVALID && counter_of(study) == 8);
    snapshot late = edited(saved(study), AT_COUNTER, 8, UINT32_MAX);
    CHECK(load(study, &late) == BDC_OK && run(study, ripple, 1) == BDC_OK && counter_of(study) == (uint64_t)1 << 32);
    CHECK(bdc_save_counter(NULL, 100, NULL) == BDC_INVALID);
}

/* ---- Other builds ---- */

static void check_close(bdc_real got, bdc_real wanted) {
    if (got != wanted && (!isnan(got) || !isnan(wanted)))
        CHECK_NEAR(got, wanted, isinf(wanted) ? 0 : 1.2e-7 * fabs((double)wanted));
}

static void check_file(const char *path, kind k, size_t width) {
    FILE *file = fopen(path, "rb");
    snapshot save;
    REQUIRE(file);
    save.size = fread(save.bytes, 1, sizeof save.bytes, file);
    fclose(file);
    bdc_study *study = open_empty(k), *known = open_known(k);
    REQUIRE(save.bytes[AT_WIDTH] == width && load(study, &save) == BDC_OK && bdc_count(study) == bdc_count(known));
    for (int i = 0; i < bdc_count(known); i++) {
        bdc_reading got = reading_of(study, i), wanted = reading_of(known, i);
        CHECK(got.state == wanted.state && got.probe.shape == wanted.probe.shape);
        bdc_real got_y[COUNT(results)] = {0}, wanted_y[COUNT(results)] = {0};
        CHECK(bdc_get_results(study, i, got_y) == BDC_OK && bdc_get_results(known, i, wanted_y) == BDC_OK);
        for (int r = 0; r < COUNT(results); r++) check_close(got_y[r], wanted_y[r]);
        check_close(got.probe.size, wanted.probe.size), check_close(got.probe.angle, wanted.probe.angle);
        check_close(got.probe.cost, wanted.probe.cost), check_close(got.probe.noise, wanted.probe.noise);
        for (int j = 0; j < MOST_AXES; j++) check_close(told(study, i).x[j], told(known, i).x[j]);
    }
    CHECK(width != sizeof(bdc_real) || unchanged(known, &save)); /* it still writes the same bytes */
    bdc_study *imported = open_empty(k);
    CHECK(bdc_import(imported, save.bytes, save.size) == BDC_OK && same_path(imported, study));
    /* A bound is still a bound, and a pending reading can be settled with the config's own probe. */
    bdc_probe pending = reading_of(known, 3).probe;
    CHECK(k == SURVEY || (same_point(told(study, 0), told(known, 0)) && same_point(told(study, 1), told(known, 1))));
    CHECK(counter_of(study) == 6 && bdc_withdraw(study, told(study, 3).x, &pending) == BDC_OK);
    CHECK(run(study, bowl, 5) == BDC_OK);
}

TEST(files_in_format_1_open_whole_in_either_precision) {
    check_file("tests/saves/search-double.bdc", SEARCH, 8);
    check_file("tests/saves/search-float.bdc", SEARCH, 4);
    check_file("tests/saves/survey-double.bdc", SURVEY, 8);
    check_file("tests/saves/survey-float.bdc", SURVEY, 4);
}

TEST(files_in_format_2_open_whole_in_either_precision) {
    check_file("tests/saves/results-double.bdc", RESULTS, 8);
    check_file("tests/saves/results-float.bdc", RESULTS, 4);
}

TEST(files_in_format_3_open_whole_in_either_precision) {
    check_file("tests/saves/passes-double.bdc", PASSES, 8);
    check_file("tests/saves/passes-float.bdc", PASSES, 4);
}

/* Reading 2 failed. All ones are a NaN in either width. */
TEST(a_failed_reading_loads_with_nan_in_place_of_0) {
    for (kind k = SEARCH; k < KINDS; k++) {
        const bdc_config config = config_for(k, 6);
        const size_t width = sizeof(bdc_real), dim = (size_t)config.dim, count = k >= RESULTS ? COUNT(results) : 1;
        const size_t first = HEAD + dim * AXIS_BYTES + (k >= RESULTS ? 1 + count : 0);
        const size_t at = first + 2 * (2 + (dim + count + (k == SURVEY ? 4 : 1)) * width);
        const snapshot save = saved(open_known(k));
        snapshot other = save;
        bdc_study *study = open_empty(k);
        REQUIRE(save.bytes[at] == BDC_READING_FAILED);
        for (size_t r = 0; r < count; r++) other = edited(other, at + 2 + (dim + r) * width, width, UINT64_MAX);
        CHECK(load(study, &other) == BDC_OK && unchanged(study, &save));
    }
}

TEST(a_longer_head_and_a_longer_tail_are_skipped) {
    for (kind k = SEARCH; k < KINDS; k++) {
        snapshot save = saved(open_known(k)), grown = save;
        bdc_study *study = open_empty(k);
        memcpy(grown.bytes + HEAD + 7, save.bytes + HEAD, save.size - HEAD);
        grown.size += 7 + 9;
        grown = edited(grown, AT_HEAD, 2, HEAD + 7);
        CHECK(load(study, &grown) == BDC_OK && unchanged(study, &save));
    }
}

/* ---- Refusing ---- */

static int refuses(bdc_study *study, const snapshot *save, bdc_status status) {
    snapshot before = saved(study);
    return load(study, save) == status && unchanged(study, &before);
}

/* From a block of exactly its size, so that ASan sees a read past the end. */
static bdc_status read_closely(bdc_status (*reader)(bdc_study *, const void *, size_t), bdc_study *study,
                               const snapshot *save) {
    unsigned char *block = malloc(save->size + 1);
    if (!block) abort();
    bdc_status status = reader(study, memcpy(block + 1, save->bytes, save->size), save->size);
    free(block);
    return status;
}

TEST(every_truncation_and_flipped_bit_is_refused) {
    for (kind k = SEARCH; k < KINDS; k++) {
        bdc_study *study = open_empty(k);
        CHECK(run(study, bowl, 9) == BDC_OK);
        const snapshot save = saved(open_known(k)), before = saved(study);
        point next = asked(study);
        for (snapshot cut = save; cut.size-- > 0;)
            REQUIRE(read_closely(cut.size % 2 ? bdc_load : bdc_import, study, &cut) == BDC_CORRUPT);
        for (size_t bit = 0; bit < 8 * save.size; bit++) {
            snapshot flipped = save;
            flipped.bytes[bit / 8] ^= (unsigned char)(1 << bit % 8);
            REQUIRE(read_closely(bit % 2 ? bdc_load : bdc_import, study, &flipped) == BDC_CORRUPT);
            REQUIRE(bdc_save_counter(flipped.bytes, sizeof flipped.bytes, NULL) == BDC_CORRUPT);
        }
        CHECK(unchanged(study, &before) && same_point(asked(study), next));
    }
}

TEST(another_problem_or_a_later_format_is_a_mismatch) {
    const snapshot search = saved(open_known(SEARCH)), survey = saved(open_known(SURVEY));
    const snapshot later = edited(search, AT_FORMAT, 2, 4);
    CHECK(refuses(open_known(SEARCH), &later, BDC_MISMATCH) &&
          bdc_save_counter(later.bytes, later.size, NULL) == BDC_OK);
    for (int change = 0; change < 6; change++) {
        bdc_axis axes[] = {mixed[0], mixed[1], mixed[2], mixed[3]};
        bdc_config config = config_for(SEARCH, 6);
        config.axes = axes;
        if (change == 0) config.dim = 3;
        if (change == 1) config.goal = BDC_MINIMIZE;
        if (change == 2) axes[0].lower = R(0.300001);
        if (change == 3) axes[3].upper = 4;
        if (change == 4) axes[1].step = 0;
        if (change == 5) axes[2].scale = BDC_SCALE_LINEAR;
        CHECK(refuses(open_study(&config), &search, BDC_MISMATCH));
    }
    bdc_config no_probes = config_for(SURVEY, 6), too_small = config_for(SEARCH, 5);
    no_probes.probe_count = 0;
    CHECK(refuses(open_study(&no_probes), &survey, BDC_MISMATCH));
    CHECK(refuses(open_study(&too_small), &search, BDC_FULL));
}

TEST(other_roles_are_a_mismatch_but_a_limit_may_move) {
    const snapshot plain = saved(open_known(SEARCH)), several = saved(open_known(RESULTS));
    bdc_result changed[] = {results[0], results[1], results[2]};
    bdc_config config = config_for(RESULTS, 6);
    CHECK(refuses(open_known(RESULTS), &plain, BDC_MISMATCH) && refuses(open_known(SEARCH), &several, BDC_MISMATCH));
    CHECK(refuses(open_known(PASSES), &several, BDC_MISMATCH));
    config.results = changed;
    changed[1].value = 3;
    CHECK(load(open_study(&config), &several) == BDC_OK);
    config.result_count = 2;
    CHECK(refuses(open_study(&config), &several, BDC_MISMATCH));
    config.result_count = 3;
    changed[1].role = BDC_ROLE_AT_LEAST;
    CHECK(refuses(open_study(&config), &several, BDC_MISMATCH));
}

/* Random damage, or a real's top bytes made extreme, and then a valid CRC. */
static snapshot mutated(snapshot save) {
    static const uint64_t extremes[] = {0, 1, 0x7F7F, 0x7F80, 0x7FEF, 0x7FF0, 0x7FFF, 0x8000, 0xFF7F, 0xFFEF, 0xFFFF};
    for (int edits = 1 + below(4); edits > 0; edits--) {
        size_t at = (size_t)below(below(4) ? (int)save.size - 2 : HEAD);
        if (below(2))
            write_at(&save, at, 1, (uint64_t)below(below(2) ? 256 : 9));
        else
            write_at(&save, at, 2, extremes[below(COUNT(extremes))]);
    }
    if (below(8) == 0) save.size = HEAD + (size_t)below((int)save.size);
    seal(&save);
    return save;
}

TEST(damage_under_a_valid_crc_is_refused_or_harmless) {
    int accepted = 0, refused = 0;
    for (kind k = SEARCH; k < KINDS; k++) {
        bdc_study *study = open_empty(k);
        const snapshot sound = saved(open_known(k));
        for (int round = 0; round < 1500; round++) {
            snapshot save = mutated(sound), before = saved(study);
            const int imports = bdc_count(study) <= 6 && below(2);
            if (read_closely(imports ? bdc_import : bdc_load, study, &save) != BDC_OK) {
                refused++;
                REQUIRE(unchanged(study, &before));
                continue;
            }
            if (++accepted % 4) continue;
            bdc_real mean = 0, deviation = 0;
            point at = asked(study);
            for (int j = 0; j < 2; j++) REQUIRE(at.x[j] >= 0 && at.x[j] <= 1);
            bdc_predict(study, at.x, &mean, &deviation);
            REQUIRE(isfinite(mean) && deviation >= 0);
            REQUIRE(bdc_chance(study, at.x, &mean) != BDC_OK || (mean >= 0 && mean <= 1));
            int numbers[12], count = 0;
            bdc_front(study, numbers, &count);
            REQUIRE(count <= bdc_count(study));
        }
    }
    CHECK(accepted > 300 && refused > 300);
}

RUN_TESTS(CASE(the_bytes_are_as_the_manual_says),
          CASE(one_plain_result_is_saved_in_format_1_with_or_without_constraints),
          CASE(a_study_loaded_at_every_step_goes_on_exactly), CASE(a_save_is_exactly_its_size_and_within_the_macros),
          CASE(bdc_results_save_bytes_holds_any_full_study), CASE(every_change_raises_the_counter),
          CASE(files_in_format_1_open_whole_in_either_precision),
          CASE(files_in_format_2_open_whole_in_either_precision),
          CASE(files_in_format_3_open_whole_in_either_precision), CASE(a_failed_reading_loads_with_nan_in_place_of_0),
          CASE(a_longer_head_and_a_longer_tail_are_skipped), CASE(every_truncation_and_flipped_bit_is_refused),
          CASE(another_problem_or_a_later_format_is_a_mismatch), CASE(other_roles_are_a_mismatch_but_a_limit_may_move),
          CASE(damage_under_a_valid_crc_is_refused_or_harmless))
