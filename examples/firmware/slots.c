#include "slots.h"
#include "flash.h"
#include <string.h>

/* The page with the newest whole save, or -1. A page that is half erased or half written fails its CRC. */
static int newest_page(void) {
    uint64_t counters[2];
    int newest = -1;
    for (int page = 0; page < 2; page++) {
        if (bdc_save_counter(flash_page(page), FLASH_PAGE_BYTES, &counters[page]) != BDC_OK) continue;
        if (newest < 0 || counters[page] > counters[newest]) newest = page;
    }
    return newest;
}

bdc_status slots_load(bdc_study *study) {
    int page = newest_page();
    return page < 0 ? BDC_EMPTY : bdc_load(study, flash_page(page), FLASH_PAGE_BYTES);
}

bdc_status slots_save(const bdc_study *study, unsigned char *scratch, size_t bytes) {
    bdc_status status = bdc_save(study, scratch, bytes < FLASH_PAGE_BYTES ? bytes : FLASH_PAGE_BYTES);
    if (status != BDC_OK) return status;
    int page = newest_page() == 0 ? 1 : 0;
    flash_erase(page);
    flash_program(page, scratch, bdc_save_size(study));
    return memcmp(flash_page(page), scratch, bdc_save_size(study)) == 0 ? BDC_OK : BDC_CORRUPT;
}

void slots_clear(void) { flash_erase(0), flash_erase(1); }
