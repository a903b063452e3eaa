/* Flash simulated in RAM. It refuses whatever breaks the contract in flash.h, and its power can be cut. */
#include "flash_simulator.h"
#include <string.h>

flash_simulator simulated_flash;

static int contract_holds(int condition) {
    simulated_flash.breaches += !condition;
    return condition;
}

static flash_word *word_at(int page, size_t offset) {
    const int valid = (page == 0 || page == 1) && offset < SLOT_FLASH_PAGE_BYTES && offset % SLOT_FLASH_WORD_BYTES == 0;
    if (simulated_flash.off || !contract_holds(valid)) return NULL;
    return &simulated_flash.pages[page][offset / SLOT_FLASH_WORD_BYTES];
}

/* Returns 0 if the power failed, and tore the word. */
static int change(flash_word *word, const unsigned char *bytes) {
    static const unsigned char bits_reached[TEARS] = {[TEAR_HALF_DONE] = 0x55, [TEAR_LOOKS_DONE] = 0xFF};
    const int torn = simulated_flash.cut_at > 0 && --simulated_flash.cut_at == 0;
    const int reached = torn ? bits_reached[simulated_flash.tear] : 0xFF;
    for (int i = 0; i < SLOT_FLASH_WORD_BYTES; i++)
        word->bytes[i] = (unsigned char)((bytes[i] & reached) | (word->bytes[i] & ~reached));
    word->faults = torn && simulated_flash.tear == TEAR_FAULTS;
    word->programmable = 0;
    simulated_flash.off = torn;
    return !torn;
}

static int erased_in_turn(int turn) {
    enum { STRIDE = SLOT_FLASH_PAGE_WORDS % 37 ? 37 : 41 }; /* a prime that is no factor, so it reaches every word */
    if (simulated_flash.erase_order == ERASE_FORWARDS) return turn;
    if (simulated_flash.erase_order == ERASE_BACKWARDS) return SLOT_FLASH_PAGE_WORDS - 1 - turn;
    return (turn + 1) * STRIDE % SLOT_FLASH_PAGE_WORDS;
}

int slot_flash_erase(int page) {
    unsigned char ones[SLOT_FLASH_WORD_BYTES];
    flash_word *words = word_at(page, 0);
    if (!words) return 0;
    memset(ones, 0xFF, sizeof ones);
    for (int i = 0; i < SLOT_FLASH_PAGE_WORDS; i++) words[i].programmable = 0;
    for (int i = 0; i < SLOT_FLASH_PAGE_WORDS; i++)
        if (!change(&words[erased_in_turn(i)], ones)) return 0;
    for (int i = 0; i < SLOT_FLASH_PAGE_WORDS; i++) words[i].programmable = 1;
    return 1;
}

int slot_flash_program(int page, size_t offset, const unsigned char word[SLOT_FLASH_WORD_BYTES]) {
    flash_word *target = word_at(page, offset);
    return target && contract_holds(target->programmable) && change(target, word);
}

int slot_flash_read(int page, size_t offset, unsigned char word[SLOT_FLASH_WORD_BYTES]) {
    const flash_word *source = word_at(page, offset);
    if (!source || source->faults) return 0;
    memcpy(word, source->bytes, SLOT_FLASH_WORD_BYTES);
    return 1;
}
