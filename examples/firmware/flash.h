/* What the slots need of a flash driver. It is the contract of flash with ECC, such as the STM32L4's, and
 * plainer flash keeps it too.
 *
 * There are two pages. A page is erased whole, after which its bytes read as 0xFF. It is programmed in whole,
 * aligned words, each at most once after an erase that finished, whatever it reads as.
 *
 * A power cut tears the word that is being programmed, or any words of the page that is being erased, and
 * harms nothing else. A torn word may hold anything, or fail to read. It is taken to read the same way each
 * time, until its page is erased.
 *
 * `page` is 0 or 1, and `offset` is in bytes from its start. Each function returns non-zero if it succeeded. */
#ifndef SLOT_FLASH_H
#define SLOT_FLASH_H
#include <stddef.h>

/* For another chip, change these two, here or with -D. The slots, the simulator and the tests follow them. */
#ifndef SLOT_FLASH_WORD_BYTES
#define SLOT_FLASH_WORD_BYTES 8 /* the write size; a save keeps two words on the stack */
#endif
/* A whole number of words, with room for the longest save. If the chip's erase unit is smaller than that, let the
 * driver erase several as one page. */
#ifndef SLOT_FLASH_PAGE_BYTES
#define SLOT_FLASH_PAGE_BYTES 2048
#endif
#if SLOT_FLASH_PAGE_BYTES % SLOT_FLASH_WORD_BYTES != 0
#error "a page must be a whole number of words"
#endif

int slot_flash_erase(int page);
int slot_flash_program(int page, size_t offset, const unsigned char word[SLOT_FLASH_WORD_BYTES]);
/* Where the chip faults on a torn word (the STM32L4 raises an NMI), the driver must catch that and return 0. */
int slot_flash_read(int page, size_t offset, unsigned char word[SLOT_FLASH_WORD_BYTES]);

#endif
