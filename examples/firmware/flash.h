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
#ifndef FLASH_H
#define FLASH_H
#include <stddef.h>

enum {
    FLASH_WORD_BYTES = 8,   /* the write size */
    FLASH_PAGE_BYTES = 2048 /* the erase size: a whole number of words, with room for one save */
};

int flash_erase(int page);
int flash_program(int page, size_t offset, const unsigned char word[FLASH_WORD_BYTES]);
/* Where the chip faults on a torn word (the STM32L4 raises an NMI), the driver must catch that and return 0. */
int flash_read(int page, size_t offset, unsigned char word[FLASH_WORD_BYTES]);

#endif
