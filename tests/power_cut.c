/* The firmware example's two slots, on a flash whose power fails at every byte of an erase and a write. */
#include "harness.h"
#define BDC_IMPLEMENTATION
#include "bdc.h"

#include "examples/firmware/slots.c" /* NOLINT(bugprone-suspicious-include): a test is one file */

enum { DIM = 3, CAPACITY = 6, STEPS = 9, MAINS = -1 };
enum { SAVE_BYTES = BDC_SAVE_BYTES(DIM, CAPACITY) };

static unsigned char pages[2][FLASH_PAGE_BYTES];
static long power = MAINS; /* bytes that can still be changed; the last is changed only in part */
static int erase_backwards;

static void change(unsigned char *byte, int value) {
    if (power == 0) return;
    int reached = power == 1 ? 0x55 : 0xFF;
    *byte = (unsigned char)((value & reached) | (*byte & ~reached));
    if (power != MAINS) power--;
}

const unsigned char *flash_page(int page) { return pages[page]; }

void flash_erase(int page) {
    for (int i = 0; i < FLASH_PAGE_BYTES; i++)
        change(&pages[page][erase_backwards ? FLASH_PAGE_BYTES - 1 - i : i], 0xFF);
}

void flash_program(int page, const unsigned char *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) change(&pages[page][i], pages[page][i] & bytes[i]);
}

typedef struct {
    bdc_study *study;
    unsigned char memory[BDC_BYTES(DIM, CAPACITY) + GAP_BYTES];
} board;

/* It forgets, so that the newer of two saves need not be the longer. */
static bdc_status power_up(board *b) {
    static const bdc_axis axes[DIM] = {{.upper = 1}, {.upper = 1}, {.upper = 1}};
    const bdc_config config = {.axes = axes, .dim = DIM, .capacity = CAPACITY, .forget = BDC_FORGET_OLDEST};
    power = MAINS;
    CHECK(bdc_init(&b->study, &config, b->memory, sizeof b->memory) == BDC_OK);
    return slots_load(b->study);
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

static board running, before, restarted;

/* Each cut starts from the flash as it was, and a save that reported success must be there. */
static void cut_every_byte_of_a_save(void) {
    unsigned char kept[sizeof pages];
    const long bytes = FLASH_PAGE_BYTES + (long)bdc_save_size(running.study);
    const bdc_status earlier = power_up(&before);
    memcpy(kept, pages, sizeof pages);
    for (long cut = 0; cut <= bytes + 1; cut++) {
        memcpy(pages, kept, sizeof pages);
        power = cut;
        const int saved = save(&running) == BDC_OK;
        REQUIRE(power_up(&restarted) == (saved ? BDC_OK : earlier));
        REQUIRE(same_study(&restarted, saved ? &running : &before));
        REQUIRE(cut > bytes ? saved : cut > FLASH_PAGE_BYTES || !saved);
    }
}

TEST(a_cut_at_any_byte_loses_at_most_the_last_reading) {
    for (erase_backwards = 0; erase_backwards < 2; erase_backwards++) {
        memset(pages, 0, sizeof pages);
        REQUIRE(power_up(&running) == BDC_EMPTY);
        for (int step = 0; step < STEPS; step++) take_reading(&running), cut_every_byte_of_a_save();
    }
}

/* The save after a cut must go to the spoiled page again, and leave the only good one alone. */
TEST(a_run_with_repeated_cuts_ends_as_an_unbroken_one) {
    slots_clear();
    REQUIRE(power_up(&running) == BDC_EMPTY && power_up(&restarted) == BDC_EMPTY);
    for (int step = 0; step < STEPS; step++) {
        for (long cut = 10; cut < FLASH_PAGE_BYTES + 50; cut += FLASH_PAGE_BYTES / 2) {
            take_reading(&restarted);
            power = cut;
            CHECK(save(&restarted) != BDC_OK);
            power_up(&restarted);
            REQUIRE(same_study(&restarted, &running));
        }
        take_reading(&running), take_reading(&restarted);
        REQUIRE(save(&restarted) == BDC_OK);
    }
    CHECK(power_up(&restarted) == BDC_OK && same_study(&restarted, &running));
}

RUN_TESTS(CASE(a_cut_at_any_byte_loses_at_most_the_last_reading),
          CASE(a_run_with_repeated_cuts_ends_as_an_unbroken_one))
