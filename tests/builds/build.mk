SOURCES = $(sort $(wildcard $(foreach folder,tests tests/* examples examples/* examples/*/*,$(folder)/*.[ch] $(folder)/*.cpp $(folder)/*.ino)))
LINT_CC = gcc
LINT_FLAGS = -std=c99 -I. -D_POSIX_C_SOURCE=200809L $(WARNINGS) -Werror
LINTED = $(addprefix lint-,$(filter-out tests/builds/macros.c,$(filter %.c,$(SOURCES))))

.PHONY: test-warnings test-mingw lint lint-format lint-python lint-bdc.h $(LINTED)
test-warnings: ## build the header in each language and precision, with warnings as errors
	@sh tests/run.sh tests/builds/warnings.sh

test-mingw: ## compile and link for Windows, with MinGW; nothing is run
	@sh tests/run.sh tests/builds/mingw.sh

lint: lint-bdc.h lint-format lint-python $(LINTED) ## check all code with clang-format, clang-tidy, warnings and mypy

lint-format:
	clang-format --dry-run --Werror bdc.h $(SOURCES)

lint-python:
	mypy --strict --cache-dir=build/mypy $(wildcard examples/*/*.py tests/*/*.py)

lint-bdc.h:
	clang-tidy --quiet bdc.h -- -x c -std=c99 -DBDC_IMPLEMENTATION

# The analyser has been through the implementation above. So in the tests it does not follow calls, and in the examples
# it gives up on a function sooner, since most of the paths that it would follow are in the library.
lint-examples/%: TIDY_FLAGS += -Xclang -analyzer-config -Xclang max-nodes=20000
lint-tests/%: TIDY_FLAGS += -Xclang -analyzer-config -Xclang ipa=none
lint-examples/mpi/%: LINT_FLAGS += $(patsubst -I%,-isystem %,$(shell pkg-config --cflags-only-I mpich))
lint-examples/firmware/% lint-tests/boards/%: LINT_CC = $(FIRMWARE_CC)
lint-examples/firmware/% lint-tests/boards/%: TIDY_FLAGS += --target=arm-none-eabi $(CORTEX_M4F) -DBDC_FLOAT \
	-isystem $(dir $(firstword $(filter %/stdio.h,$(shell $(FIRMWARE_CC) -M -include stdio.h -x c /dev/null))))
lint-tests/boards/avr.c: LINT_CC = $(atmega_CC)
lint-tests/boards/avr.c: TIDY_FLAGS = --target=avr -mmcu=atmega1284p -isystem /usr/lib/avr/include
$(LINTED): lint-%:
	@$(LINT_CC) $(LINT_FLAGS) -S $* -o /dev/null
	@clang-tidy --quiet --checks='clang-diagnostic-*' $* -- $(LINT_FLAGS) $(TIDY_FLAGS) -fno-caret-diagnostics
