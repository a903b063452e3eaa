# Everything is built into build/. Each folder's rules are in its own build.mk.
CFLAGS ?= -O2
WARNINGS = -Wall -Wextra -pedantic -Wconversion -Wshadow -Wvla -Wdouble-promotion -Wcast-align
COMPILE = $(CC) -std=c99 -I. $(CPPFLAGS) $(CFLAGS) $(LDFLAGS)
# Data that is too large to ship. What needs it says "skipped" when it is absent.
DATA ?= ../shared/data

.PHONY: all help clean
all: ## build the command and the lessons

include $(sort $(wildcard examples/build.mk examples/*/build.mk tests/build.mk tests/*/build.mk))

build:
	mkdir -p build

# The implementation, compiled once for the programs that have several files.
build/bdc.o: bdc.h | build
	$(CC) -std=c99 $(CPPFLAGS) $(CFLAGS) -DBDC_IMPLEMENTATION -x c -c bdc.h -o $@

help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' $(MAKEFILE_LIST) | awk -F'|' '{ printf "make %-17s %s\n", $$1, $$2 }'

clean: ## remove build/
	rm -rf build
