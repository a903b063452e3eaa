/* What a call costs on QEMU's MPS2 boards. These are instructions, not cycles. */
#ifndef METER_H
#define METER_H
#include <stdint.h>

typedef struct {
    uint32_t instructions; /* from meter_start to meter_stop */
    uint32_t unpolled;     /* the most of them without a call of meter_poll */
    uint32_t stack;        /* bytes below the caller's frame, callbacks included */
} cost;

void meter_start(void);
uint32_t meter_instructions(void); /* since meter_start */
int meter_poll(void *user);        /* for bdc_config's `poll` */
/* Raises each field of `worst` to what was just measured. */
void meter_stop(cost *worst);

#endif
