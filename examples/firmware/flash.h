/* What the slots need of a flash driver: two pages that are erased one at a time. */
#ifndef FLASH_H
#define FLASH_H
#include <stddef.h>

enum { FLASH_PAGE_BYTES = 2048 };

const unsigned char *flash_page(int page); /* 0 or 1 */
void flash_erase(int page);
void flash_program(int page, const unsigned char *bytes, size_t count);

#endif
