#!/bin/sh
# Runs a program that is linked with avr.c on an ATmega1284P. Prints its output, and fails unless main returned 0.
# simavr writes the UART's lines to stderr, in colour, and shows each newline as a full stop.
escape=$(printf '\033')
simavr -m atmega1284p -f 16000000 "$1" 2>&1 >/dev/null | sed -e "s/$escape\[[0-9]*m//g" -e 's/\.$//' -e '/^$/d' |
    awk '/^status / { ended = $2 == 0; next } { print } END { exit !ended }'
