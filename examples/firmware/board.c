/* Start-up and a console for a Cortex-M, by semihosting: under QEMU, or with a debug probe attached. */
#include "board.h"
#include <string.h>

extern char data_image[], data_start[], data_end[], bss_end[], stack_top[]; /* from board.ld */
int main(void);

enum { WRITE_STRING = 0x04, EXIT_WITH_STATUS = 0x20, APPLICATION_ENDED = 0x20026 };

static void ask_host(int operation, const void *argument) {
    register int r0 __asm__("r0") = operation;
    register const void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

void board_print(const char *text) { ask_host(WRITE_STRING, text); }

static void halt(int status) {
    const int reason[] = {APPLICATION_ENDED, status};
    for (;;) ask_host(EXIT_WITH_STATUS, reason);
}

static void fault(void) {
    board_print("the processor faulted\n");
    halt(1);
}

void reset(void) {
#ifdef __ARM_FP
    *(volatile uint32_t *)0xE000ED88 |= 0xFu << 20; /* CPACR: switch the FPU on */
    __asm__ volatile("dsb\n isb");
#endif
    memcpy(data_start, data_image, (size_t)(data_end - data_start));
    memset(data_end, 0, (size_t)(bss_end - data_end));
    halt(main());
}

static const struct {
    char *stack;
    void (*handlers[3])(void);
} vectors __attribute__((section(".vectors"), used)) = {stack_top, {reset, fault, fault}};
