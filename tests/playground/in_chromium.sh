#!/bin/sh
# Builds the playground and runs visits.py on it. It is not named test.sh, so `make test` leaves it out.
: "${CHROMIUM:=chromium}" "${WASM_CC:=clang}"
for tool in "$WASM_CC" wasm-ld "$CHROMIUM" python3; do
    command -v "$tool" >/dev/null || { echo "skipped playground, for want of $tool"; exit 0; }
done
MAKEFLAGS= "${MAKE:-make}" -s WASM_CC="$WASM_CC" build/playground.html || exit
exec python3 -B tests/playground/visits.py "$CHROMIUM" build/playground.html
