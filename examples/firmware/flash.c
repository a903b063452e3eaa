/* The emulated board has no flash controller, so RAM stands in. Put your chip's driver here. */
#include "flash.h"
#include <string.h>

static unsigned char pages[2][FLASH_PAGE_BYTES];

const unsigned char *flash_page(int page) { return pages[page]; }
void flash_erase(int page) { memset(pages[page], 0xFF, FLASH_PAGE_BYTES); }

void flash_program(int page, const unsigned char *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) pages[page][i] &= bytes[i]; /* flash can only clear bits */
}
