/* Starts a test on a Cortex-M. Newlib's semihosted _start does the rest, and brings stdio, files and a heap. */
#include <stdlib.h>

void _start(void);

static void reset(void) {
#ifdef __ARM_FP
    *(volatile unsigned long *)0xE000ED88 |= 0xFul << 20; /* CPACR: switch the FPU on */
#endif
    _start();
}

static const struct {
    unsigned long stack;
    void (*handlers[3])(void);
} vectors __attribute__((section(".vectors"), used)) = {0x20001000, {reset, abort, abort}};
