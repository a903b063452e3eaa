/* The firmware example's slots, when new firmware has other bounds than the save in flash. */
#include "tests/harness.h"

#include "examples/firmware/flash.c" /* NOLINT(bugprone-suspicious-include): a test is one file */
#include "examples/firmware/slots.c" /* NOLINT(bugprone-suspicious-include) */

enum { CAPACITY = 8, OLD_READINGS = 4, OLD_UPPER = 1, NEW_UPPER = 2 };
static unsigned char memory[BDC_BYTES(1, CAPACITY)], scratch[BDC_SAVE_BYTES(1, CAPACITY)];
static bdc_study *study;

static bdc_status power_up(double upper, int capacity) {
    const bdc_axis axis = {.upper = upper};
    const bdc_config config = {.axes = &axis, .dim = 1, .capacity = capacity};
    simulated_flash.cut_at = simulated_flash.off = 0;
    CHECK(bdc_init(&study, &config, memory, sizeof memory) == BDC_OK);
    return slots_load(study, scratch, sizeof scratch);
}

static void tell_and_save(double x) {
    CHECK(bdc_tell(study, &x, x * x) == BDC_OK);
    CHECK(slots_save(study, scratch, sizeof scratch) == BDC_OK);
}

/* Removing readings runs the old counter far past any that the import gives. */
static void run_old_firmware(int tear) {
    simulated_flash = (flash_simulator){.tear = (flash_tear)tear, .erase_order = ERASE_SCATTERED};
    CHECK(power_up(OLD_UPPER, CAPACITY) == BDC_EMPTY);
    for (int i = 0; i < 3 * OLD_READINGS; i++) {
        if (i >= OLD_READINGS) CHECK(bdc_remove(study, 0) == BDC_OK);
        tell_and_save(i / 16.0);
    }
}

TEST(a_cut_at_any_word_of_an_import_loses_no_reading) {
    for (int tear = 0; tear < TEARS; tear++) {
        run_old_firmware(tear);
        const flash_simulator kept = simulated_flash;
        bdc_status status = BDC_CORRUPT;
        for (int cut = 1; status == BDC_CORRUPT; cut++) {
            simulated_flash = kept;
            REQUIRE(power_up(NEW_UPPER, CAPACITY) == BDC_MISMATCH);
            simulated_flash.cut_at = cut;
            status = slots_import(study, scratch, sizeof scratch);
            if (power_up(NEW_UPPER, CAPACITY) == BDC_MISMATCH)
                REQUIRE(status != BDC_OK && slots_import(study, scratch, sizeof scratch) == BDC_OK);
            tell_and_save(1.5);
            REQUIRE(power_up(NEW_UPPER, CAPACITY) == BDC_OK && bdc_count(study) == OLD_READINGS + 1);
            REQUIRE(simulated_flash.breaches == 0);
        }
        CHECK(status == BDC_OK);
    }
}

TEST(an_import_that_does_not_fit_leaves_the_flash_alone) {
    run_old_firmware(TEAR_FAULTS);
    CHECK(power_up(NEW_UPPER, OLD_READINGS - 1) != BDC_OK);
    CHECK(slots_import(study, scratch, sizeof scratch) == BDC_FULL);
    CHECK(power_up(OLD_UPPER, CAPACITY) == BDC_OK && bdc_count(study) == OLD_READINGS);
}

RUN_TESTS(CASE(a_cut_at_any_word_of_an_import_loses_no_reading),
          CASE(an_import_that_does_not_fit_leaves_the_flash_alone))
