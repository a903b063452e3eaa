/* The console. board.c also starts the processor, and ends the emulator with what main returns. */
#ifndef BOARD_H
#define BOARD_H
#include <stdint.h>

void board_print(const char *text);

/* Prints `before`, then number / 10^decimals, then `after`. printf would bring in the heap and doubles. */
static inline void board_print_number(const char *before, uint32_t number, int decimals, const char *after) {
    char digits[16], *first = digits + sizeof digits - 1;
    *first = '\0';
    for (int place = 0; number > 0 || place <= decimals; place++, number /= 10) {
        if (place > 0 && place == decimals) *--first = '.';
        *--first = (char)('0' + number % 10);
    }
    board_print(before), board_print(first), board_print(after);
}

#endif
