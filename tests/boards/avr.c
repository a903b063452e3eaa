/* Runs a program on an ATmega under simavr: stdout goes to UART 0, and the last line is what main returned.
 * Link with -Wl,--wrap=main. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdio.h>

int __real_main(void);

static int send(char byte, FILE *stream) {
    (void)stream;
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = (uint8_t)byte;
    return 0;
}

int __wrap_main(void) {
    UCSR0B = _BV(TXEN0);
    fdevopen(send, NULL);
    printf("status %d\n", __real_main());
    cli(); /* simavr ends when the processor sleeps and nothing can wake it */
    sleep_mode();
    return 0;
}
