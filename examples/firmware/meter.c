#include "meter.h"

/* The CMSDK timer counts down every 40 ns, and under -icount shift=7 an instruction takes 128 ns. */
#define TIMER ((volatile uint32_t *)0x40000000)
enum { CONTROL, VALUE, RELOAD };
enum { PAINTED_WORDS = 512, PAINT = 0x5AC3E14B };

static uint32_t last_poll, longest_gap; /* in ticks */
static volatile uint32_t *caller_frame;

static uint32_t ticks(void) { return UINT32_MAX - TIMER[VALUE]; }
static uint32_t instructions_in(uint32_t count) { return (uint32_t)((uint64_t)count * 40 / 128); }
static uint32_t larger(uint32_t a, uint32_t b) { return a > b ? a : b; }

/* It calls nothing, so all of the stack below its own frame is free to be painted. */
void meter_start(void) {
    volatile uint32_t *word;
    __asm__ volatile("mov %0, sp" : "=r"(word));
    caller_frame = (volatile uint32_t *)__builtin_dwarf_cfa();
    while (word > caller_frame - PAINTED_WORDS) *--word = PAINT;
    last_poll = longest_gap = 0;
    TIMER[RELOAD] = TIMER[VALUE] = UINT32_MAX, TIMER[CONTROL] = 1;
}

uint32_t meter_instructions(void) { return instructions_in(ticks()); }

int meter_poll(void *user) {
    uint32_t now = ticks();
    longest_gap = larger(longest_gap, now - last_poll), last_poll = now;
    (void)user;
    return 0;
}

void meter_stop(cost *worst) {
    volatile uint32_t *word = caller_frame - PAINTED_WORDS;
    meter_poll(0);
    while (*word == PAINT) word++;
    worst->instructions = larger(worst->instructions, instructions_in(last_poll));
    worst->unpolled = larger(worst->unpolled, instructions_in(longest_gap));
    worst->stack = larger(worst->stack, (uint32_t)(caller_frame - word) * sizeof *word);
}
