CLI_SOURCES = $(wildcard examples/cli/*.[ch])
FUZZ_ROUNDS ?= 20000
FUZZ_SEED ?= 1

.PHONY: test-cli
test-cli: build/tests-cli/fuzz build/tests-cli/bdc ## fuzz the table reader, and test the command, under ASan and UBSan
	build/tests-cli/fuzz $(FUZZ_ROUNDS) $(FUZZ_SEED)
	@ASAN_OPTIONS=detect_leaks=0 BDC=build/tests-cli/bdc DATA="$(DATA)" sh tests/run.sh tests/cli/test.sh

build/tests-cli/fuzz: tests/cli/fuzz.c $(CLI_SOURCES)
	@mkdir -p $(@D)
	$(COMPILE) $(sanitize_FLAGS) $< $(addprefix examples/cli/,table.c csv.c number.c text.c) -o $@ -lm

# The command keeps its memory until it ends, so leaks are sought only in the reader.
build/tests-cli/bdc: $(CLI_SOURCES) build/bdc.o
	@mkdir -p $(@D)
	$(COMPILE) $(sanitize_FLAGS) $(filter-out %.h,$^) -o $@ -lm
