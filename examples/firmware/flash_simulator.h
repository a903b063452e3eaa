/* The state of the flash that flash.c simulates, for tests that cut its power. A real driver has none of this. */
#ifndef FLASH_SIMULATOR_H
#define FLASH_SIMULATOR_H
#include "flash.h"

enum { SLOT_FLASH_PAGE_WORDS = SLOT_FLASH_PAGE_BYTES / SLOT_FLASH_WORD_BYTES };

/* How a torn word reads. */
typedef enum { TEAR_FAULTS, TEAR_HALF_DONE, TEAR_LOOKS_UNTOUCHED, TEAR_LOOKS_DONE, TEARS } flash_tear;
/* The order in which an erase reaches the words of a page. */
typedef enum { ERASE_FORWARDS, ERASE_BACKWARDS, ERASE_SCATTERED, ERASE_ORDERS } flash_erase_order;

typedef struct {
    unsigned char bytes[SLOT_FLASH_WORD_BYTES];
    unsigned char programmable, faults;
} flash_word;

/* All zero is a powered chip that has never been erased. */
typedef struct {
    flash_word pages[2][SLOT_FLASH_PAGE_WORDS];
    int cut_at; /* the power fails while the cut_at-th word from now is erased or programmed; 0 is never */
    int off;    /* it has failed, and nothing works */
    flash_tear tear;
    flash_erase_order erase_order;
    int breaches; /* calls that broke the contract in flash.h, and were refused */
} flash_simulator;

extern flash_simulator simulated_flash;

#endif
