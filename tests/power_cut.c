/* The firmware example's two slots, on a flash whose power fails at every word of an erase and a write. */
#include "harness.h"

#include "examples/firmware/flash.c" /* NOLINT(bugprone-suspicious-include): a test is one file */
#include "examples/firmware/slots.c" /* NOLINT(bugprone-suspicious-include) */

enum { DIM = 3, CAPACITY = 6, STEPS = 9 };
enum { SAVE_BYTES = BDC_SAVE_BYTES(DIM, CAPACITY) };

typedef struct {
    bdc_study *study;
    unsigned char memory[BDC_BYTES(DIM, CAPACITY) + GAP_BYTES];
} board;

static board running, before, restarted;

static void fit_new_flash(int tear, int erase_order) {
    simulated_flash = (flash_simulator){.tear = (flash_tear)tear, .erase_order = (flash_erase_order)erase_order};
}

static void restore_power(void) { simulated_flash.cut_at = simulated_flash.off = 0; }

/* It forgets, so that the newer of two saves need not be the longer. */
static bdc_status power_up(board *b) {
    static const bdc_axis axes[DIM] = {{.upper = 1}, {.upper = 1}, {.upper = 1}};
    const bdc_config config = {.axes = axes, .dim = DIM, .capacity = CAPACITY, .forget = BDC_FORGET_OLDEST};
    unsigned char scratch[SAVE_BYTES];
    restore_power();
    CHECK(bdc_init(&b->study, &config, b->memory, sizeof b->memory) == BDC_OK);
    return slots_load(b->study, scratch, sizeof scratch);
}

static bdc_status save(const board *b) {
    unsigned char scratch[SAVE_BYTES];
    return slots_save(b->study, scratch, sizeof scratch);
}

static void take_reading(const board *b) {
    bdc_real x[DIM] = {0};
    CHECK(bdc_ask(b->study, x) == BDC_OK);
    CHECK((x[0] > x[1] + x[2] ? bdc_tell_failed(b->study, x) : bdc_tell(b->study, x, x[0] - x[1] * x[2])) == BDC_OK);
}

static int same_study(const board *a, const board *b) {
    unsigned char first[SAVE_BYTES] = {0}, second[SAVE_BYTES] = {0};
    CHECK(bdc_save(a->study, first, SAVE_BYTES) == BDC_OK && bdc_save(b->study, second, SAVE_BYTES) == BDC_OK);
    return memcmp(first, second, SAVE_BYTES) == 0;
}

/* The words that a save erases, and then programs. */
static int words_changed(const board *b) {
    return SLOT_FLASH_PAGE_WORDS + (int)((bdc_save_size(b->study) + SLOT_FLASH_WORD_BYTES - 1) / SLOT_FLASH_WORD_BYTES);
}

static const unsigned char pattern[SLOT_FLASH_WORD_BYTES] = {0xA5};

TEST(the_flash_refuses_what_breaks_its_contract) {
    const int can_misalign = SLOT_FLASH_WORD_BYTES > 1;
    unsigned char word[SLOT_FLASH_WORD_BYTES];
    fit_new_flash(TEAR_FAULTS, ERASE_FORWARDS);
    CHECK(!slot_flash_program(0, 0, pattern));
    REQUIRE(slot_flash_erase(0) && slot_flash_program(0, 0, pattern));
    CHECK(slot_flash_read(0, 0, word) && memcmp(word, pattern, sizeof word) == 0);
    CHECK(!slot_flash_program(0, 0, pattern));
    if (can_misalign) CHECK(!slot_flash_program(0, SLOT_FLASH_WORD_BYTES + 1, pattern));
    CHECK(!slot_flash_program(0, SLOT_FLASH_PAGE_BYTES, pattern));
    CHECK(!slot_flash_erase(2));
    CHECK(simulated_flash.breaches == 4 + can_misalign);
}

TEST(a_torn_word_faults_until_it_is_erased) {
    unsigned char word[SLOT_FLASH_WORD_BYTES];
    fit_new_flash(TEAR_FAULTS, ERASE_FORWARDS);
    REQUIRE(slot_flash_erase(0));
    simulated_flash.cut_at = 1;
    CHECK(!slot_flash_program(0, 0, pattern) && !slot_flash_erase(1));
    restore_power();
    CHECK(!slot_flash_read(0, 0, word) && !slot_flash_program(0, 0, pattern));
    CHECK(slot_flash_erase(0) && slot_flash_read(0, 0, word) && word[0] == 0xFF);
}

TEST(a_page_that_only_looks_erased_cannot_be_programmed) {
    unsigned char word[SLOT_FLASH_WORD_BYTES];
    for (int order = 0; order < ERASE_ORDERS; order++) {
        fit_new_flash(TEAR_LOOKS_DONE, order);
        simulated_flash.cut_at = SLOT_FLASH_PAGE_WORDS;
        CHECK(!slot_flash_erase(0));
        restore_power();
        for (size_t at = 0; at < SLOT_FLASH_PAGE_BYTES; at += sizeof word)
            REQUIRE(slot_flash_read(0, at, word) && word[0] == 0xFF && !slot_flash_program(0, at, pattern));
    }
}

/* Each cut starts from the flash as it was. Only a tear in the very last word can leave the new save whole. */
static void cut_every_word_of_a_save(void) {
    const int words = words_changed(&running);
    const bdc_status earlier = power_up(&before);
    const flash_simulator kept = simulated_flash;
    for (int cut = 1; cut <= words + 1; cut++) {
        simulated_flash = kept;
        simulated_flash.cut_at = cut;
        REQUIRE(save(&running) == (cut > words ? BDC_OK : BDC_CORRUPT));
        const bdc_status status = power_up(&restarted);
        const int has_new = status == BDC_OK && same_study(&restarted, &running);
        const int has_old = status == earlier && same_study(&restarted, &before);
        REQUIRE(cut < words ? has_old : cut > words ? has_new : has_old || has_new);
        REQUIRE(simulated_flash.breaches == 0);
    }
}

TEST(a_cut_at_any_word_loses_at_most_the_last_reading) {
    for (int kind = 0; kind < TEARS * ERASE_ORDERS; kind++) {
        fit_new_flash(kind % TEARS, kind / TEARS);
        REQUIRE(power_up(&running) == BDC_EMPTY);
        for (int step = 0; step < STEPS; step++) {
            take_reading(&running);
            cut_every_word_of_a_save();
        }
    }
}

/* The save after a cut must go to the spoiled page again, and leave the only good one alone. */
static void run_with_repeated_cuts(void) {
    enum { ERASED = SLOT_FLASH_PAGE_WORDS, IN_HEADER = 1 + 32 / SLOT_FLASH_WORD_BYTES }; /* in words */
    static const int cuts[] = {ERASED + IN_HEADER, 1, ERASED, ERASED + 1, ERASED / 2};
    REQUIRE(power_up(&running) == BDC_EMPTY && power_up(&restarted) == BDC_EMPTY);
    for (int step = 0; step < STEPS; step++) {
        for (int k = 0; k < COUNT(cuts); k++) {
            take_reading(&restarted);
            simulated_flash.cut_at = cuts[k] < words_changed(&restarted) ? cuts[k] : ERASED; /* never the last word */
            CHECK(save(&restarted) != BDC_OK);
            power_up(&restarted);
            REQUIRE(same_study(&restarted, &running));
        }
        take_reading(&running);
        take_reading(&restarted);
        REQUIRE(save(&restarted) == BDC_OK);
    }
    CHECK(power_up(&restarted) == BDC_OK && same_study(&restarted, &running));
}

TEST(a_run_with_repeated_cuts_ends_as_an_unbroken_one) {
    for (int tear = 0; tear < TEARS; tear++) {
        fit_new_flash(tear, ERASE_SCATTERED);
        run_with_repeated_cuts();
        CHECK(simulated_flash.breaches == 0);
    }
}

TEST(a_save_that_does_not_fit_leaves_the_flash_alone) {
    unsigned char scratch[SAVE_BYTES];
    fit_new_flash(TEAR_FAULTS, ERASE_FORWARDS);
    REQUIRE(power_up(&running) == BDC_EMPTY);
    take_reading(&running);
    REQUIRE(save(&running) == BDC_OK);
    CHECK(slots_save(running.study, scratch, bdc_save_size(running.study) - 1) == BDC_NO_MEMORY);
    CHECK(power_up(&restarted) == BDC_OK && same_study(&restarted, &running));
    CHECK(slots_clear() == BDC_OK && power_up(&restarted) == BDC_EMPTY);
}

RUN_TESTS(CASE(the_flash_refuses_what_breaks_its_contract), CASE(a_torn_word_faults_until_it_is_erased),
          CASE(a_page_that_only_looks_erased_cannot_be_programmed),
          CASE(a_cut_at_any_word_loses_at_most_the_last_reading),
          CASE(a_run_with_repeated_cuts_ends_as_an_unbroken_one), CASE(a_save_that_does_not_fit_leaves_the_flash_alone))
