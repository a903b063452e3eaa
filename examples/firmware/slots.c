#include "slots.h"
#include "flash.h"
#include <string.h>

static size_t fewer(size_t a, size_t b) { return a < b ? a : b; }

/* Copies a page, up to its first word that cannot be read. Returns the number of bytes copied. */
static size_t read_page(int page, unsigned char *out, size_t room) {
    unsigned char word[SLOT_FLASH_WORD_BYTES];
    const size_t count = fewer(room, SLOT_FLASH_PAGE_BYTES);
    for (size_t at = 0; at < count; at += sizeof word) {
        if (!slot_flash_read(page, at, word)) return at;
        memcpy(out + at, word, fewer(count - at, sizeof word));
    }
    return count;
}

/* Erases a page and programs it, with the last word padded. Returns whether every word read back. */
static int write_page(int page, const unsigned char *bytes, size_t count) {
    unsigned char word[SLOT_FLASH_WORD_BYTES], read_back[SLOT_FLASH_WORD_BYTES];
    if (!slot_flash_erase(page)) return 0;
    for (size_t at = 0; at < count; at += sizeof word) {
        memset(word, 0xFF, sizeof word);
        memcpy(word, bytes + at, fewer(count - at, sizeof word));
        if (!slot_flash_program(page, at, word) || !slot_flash_read(page, at, read_back)) return 0;
        if (memcmp(word, read_back, sizeof word) != 0) return 0;
    }
    return 1;
}

/* The page with the newest whole save, or -1. A save with a torn word is cut short there, or fails its CRC. */
static int newest_page(unsigned char *scratch, size_t bytes) {
    uint64_t counters[2];
    int newest = -1;
    for (int page = 0; page < 2; page++) {
        if (bdc_save_counter(scratch, read_page(page, scratch, bytes), &counters[page]) != BDC_OK) continue;
        if (newest < 0 || counters[page] > counters[newest]) newest = page;
    }
    return newest;
}

bdc_status slots_load(bdc_study *study, unsigned char *scratch, size_t bytes) {
    const int page = newest_page(scratch, bytes);
    return page < 0 ? BDC_EMPTY : bdc_load(study, scratch, read_page(page, scratch, bytes));
}

bdc_status slots_save(const bdc_study *study, unsigned char *scratch, size_t bytes) {
    const int page = newest_page(scratch, bytes) == 0 ? 1 : 0;
    const bdc_status status = bdc_save(study, scratch, fewer(bytes, SLOT_FLASH_PAGE_BYTES));
    if (status != BDC_OK) return status;
    return write_page(page, scratch, bdc_save_size(study)) ? BDC_OK : BDC_CORRUPT;
}

/* The old save may have the higher counter, so it must go, but only once the new one is whole. */
bdc_status slots_import(bdc_study *study, unsigned char *scratch, size_t bytes) {
    const int old = newest_page(scratch, bytes);
    bdc_status status = old < 0 ? BDC_EMPTY : bdc_import(study, scratch, read_page(old, scratch, bytes));
    if (status == BDC_OK) status = slots_save(study, scratch, bytes);
    return status == BDC_OK && !slot_flash_erase(old) ? BDC_CORRUPT : status;
}

bdc_status slots_clear(void) { return slot_flash_erase(0) && slot_flash_erase(1) ? BDC_OK : BDC_CORRUPT; }
