#!/bin/sh
# AVR, where an int has 16 bits and a double 32.
. tests/builds/objects.sh
small='-Os -mcall-prologues -ffunction-sections -fdata-sections -Wl,--gc-sections'

# Most constants that overflow an int show up here.
the_header_has_no_warning() {
    needs avr-gcc
    strictly avr-gcc -mmcu=atmega1284p -std=c99 -Wno-sign-conversion -DBDC_FLOAT -DBDC_IMPLEMENTATION -fsyntax-only \
        -x c "$root/bdc.h"
}

a_short_double_is_refused() {
    needs avr-gcc
    avr-gcc -mmcu=atmega1284p -std=c99 -fsyntax-only -x c "$root/bdc.h" 2>errors && complain "it compiled"
    contains errors '#error.*BDC_FLOAT'
}

# x^2 - x is least at 1/2.
the_program_in_the_manual_runs() {
    needs avr-gcc simavr
    manual_program >first.c
    avr-gcc -mmcu=atmega1284p -std=c99 $small -I"$root" -DBDC_FLOAT -DBDC_ONLY_SEARCH first.c "$root/tests/boards/avr.c" \
        -Wl,--wrap=main,-u,vfprintf -lprintf_flt -lm -o first.elf
    timeout --foreground 300 sh "$root/tests/boards/simavr.sh" first.elf >output
    contains output '^f(0\.\(4[7-9]\|5[0-3]\)) = -0\.25$'
}

# Built as the Arduino IDE builds it, with those of the core's files that it calls.
the_sketch_fits_a_mega() {
    needs avr-g++
    arduino=${ARDUINO_AVR:-/usr/share/arduino/hardware/arduino/avr}
    core=$arduino/cores/arduino
    [ -d "$core" ] || skip
    set -- -mmcu=atmega2560 -DF_CPU=16000000L -DARDUINO=10807 -Os -ffunction-sections -fdata-sections \
        -I"$core" -I"$arduino/variants/mega"
    avr-gcc "$@" -std=gnu11 -c "$core"/hooks.c "$core"/wiring.c "$core"/wiring_analog.c "$core"/wiring_digital.c
    set -- "$@" -std=gnu++11 -fno-exceptions -fno-threadsafe-statics
    for part in main abi Print HardwareSerial HardwareSerial0; do avr-g++ "$@" -c "$core/$part.cpp"; done
    avr-g++ "$@" -Wall -Wextra -Werror -I"$root" -include Arduino.h -x c++ -c "$root/examples/arduino/dimmer/dimmer.ino"
    avr-gcc -mmcu=atmega2560 -Wl,--gc-sections ./*.o -lm -o dimmer.elf
    ram=$(avr-size dimmer.elf | awk 'NR == 2 { print $2 + $3 }')
    [ "$ram" -le $((7 * 1024)) ] || complain "$ram bytes of the 8 KiB leave less than 1 KiB for the stack"
}

# The sketch itself, on a stand-in for Arduino.h, with a lamp that gives 600 at a drive of 150.
the_sketch_finds_the_drive() {
    needs c++
    cat >lamp.cpp <<'END'
#include <stdio.h>
#define F(text) text
enum { A0 };
static int drive;
static void analogWrite(int, int value) { drive = value; }
static int analogRead(int) { return 4 * drive; }
static void delay(int) {}
static float sq(float x) { return x * x; }
static struct {
    void begin(int) {}
    void print(...) {}
    void println(float, int) {}
    void println(const char *fault) { puts(fault); }
} Serial;
#include "examples/arduino/dimmer/dimmer.ino"
int main() {
    for (setup(); searching;) loop();
    printf("drive %d\n", drive);
}
END
    runs c++ lamp.cpp >output
    equal "$(cat output)" 'drive 150'
}

# Debian's core uses DECIMAL_DIG, which its compiler does not define in C++.
the_arduino_builder_takes_the_zip() {
    needs arduino-builder avr-g++ zip unzip
    [ -d /usr/share/arduino-builder ] || skip
    build dist-arduino
    unzip -q "$root/build/bdc-$(sed -n 's/^#define BDC_VERSION "\(.*\)"/\1/p' "$root/bdc.h")-arduino.zip" -d libraries
    mkdir out
    arduino-builder -compile -hardware /usr/share/arduino/hardware -hardware /usr/share/arduino-builder -tools /usr/bin \
        -libraries libraries -fqbn arduino:avr:mega:cpu=atmega2560 -build-path "$PWD/out" \
        -prefs compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__ libraries/bdc/examples/dimmer/dimmer.ino
    [ -s out/dimmer.ino.hex ]
}

run_tests the_header_has_no_warning a_short_double_is_refused the_program_in_the_manual_runs the_sketch_fits_a_mega \
    the_sketch_finds_the_drive the_arduino_builder_takes_the_zip
