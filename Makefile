# Everything is built into build/. Each folder's rules are in its own build.mk.
CFLAGS ?= -O2
WARNINGS = -Wall -Wextra -pedantic -Wconversion -Wshadow -Wvla -Wdouble-promotion -Wcast-align
COMPILE = $(CC) -std=c99 -I. $(CPPFLAGS) $(CFLAGS) $(LDFLAGS)
# Data that is too large to ship. What needs it says "skipped" when it is absent.
DATA ?= ../shared/data

.PHONY: all help help-all clean
all: ## build the command and the lessons

include $(sort $(wildcard examples/build.mk examples/*/build.mk tests/build.mk tests/*/build.mk))

build:
	mkdir -p build

# The implementation, compiled once for the programs that have several files.
build/bdc.o: bdc.h | build
	$(CC) -std=c99 $(CPPFLAGS) $(CFLAGS) -DBDC_IMPLEMENTATION -x c -c bdc.h -o $@

FIRST_TARGETS = all run lessons playground test firmware paper bench install clean
# Prints the ## comment of each target whose name matches $(1).
describe = sed -n "s/^\($(1)\):.*\#\# /\1|/p" $(MAKEFILE_LIST) | awk -F'|' '{ printf "make %-18s %s\n", $$1, $$2 }'

help: ## list the targets to start with
	@for target in $(FIRST_TARGETS); do $(call describe,$$target); done
	@printf '\nmake help-all lists the rest.\n'

help-all: ## list these targets
	@$(call describe,[a-z-]*)

clean: ## remove build/
	rm -rf build
