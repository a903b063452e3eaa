# The bare-metal example and its budgets, on an emulated Cortex-M4F. FIRMWARE_SEEDS multiplies the runs.
# PARTS="code heater" checks only those. Parts run side by side under -j, and again only when their sources change.
ARM = arm-none-eabi-
CORTEX_M4F = -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16
CORTEX_M0 = -mcpu=cortex-m0 -mthumb
SEMIHOSTED = -display none -monitor none -serial none -nic none -chardev stdio,id=console,signal=off \
	-semihosting-config enable=on,target=native,chardev=console
BARE_METAL = -nostartfiles --specs=nano.specs -Wl,--gc-sections
CORTEX_BOARD = $(BARE_METAL) -T examples/firmware/board.ld -Wl,--defsym=RAM_BYTES=4M
FIRMWARE_SEEDS ?= 1
FIRMWARE_PARTS = example code optimised searches no_fpu forgetting reports slices survey heater eye formula

CORTEX_CC = $(ARM)gcc -std=c99 $(WARNINGS) -I. -Os -DBDC_FLOAT -ffp-contract=off -ffunction-sections -fdata-sections
FIRMWARE_CC = $(CORTEX_CC) $(CORTEX_M4F)
FIRMWARE_RUN = timeout --foreground $$((300 * $(FIRMWARE_SEEDS))) qemu-system-arm -M mps2-an386 $(SEMIHOSTED) -icount shift=7,align=off,sleep=off -kernel
FIRMWARE_BASE = $(addprefix examples/firmware/,board.c meter.c plant.c board.ld) $(wildcard examples/firmware/*.h examples/common/*.h)
search_DEFINES = -DBDC_ONLY_SEARCH
# A symbol is a function's name, and suffixes that tell builds apart.
search_CALLS = $(shell $(ARM)nm -gj --defined-only build/firmware/search.o | \
	grep -E '^bdc_(init_sized|ask|tell|best|save|load)(_float)?(_short_enums)?$$')
whole_CALLS = $(shell $(ARM)nm -gj --defined-only build/firmware/whole.o)

FIRMWARE_RUNS = build/firmware/seeds-$(FIRMWARE_SEEDS)
CHOSEN_PARTS = $(or $(PARTS),$(FIRMWARE_PARTS))
# What a part needs, if that is not a run.
code_FILES = build/firmware/search.elf build/firmware/constant.elf build/firmware/whole.elf
optimised_FILES = build/firmware/O2.ci build/firmware/O3.ci

.PHONY: firmware
firmware: $(foreach part,$(CHOSEN_PARTS),$(or $($(part)_FILES),$(FIRMWARE_RUNS)/$(part).txt)) ## tune a heater on an emulated Cortex-M4F, and check the budgets; PARTS="code heater" runs less
	@ARM=$(ARM) sh examples/firmware/budgets.sh build/firmware $(FIRMWARE_RUNS) $(CHOSEN_PARTS)

build/firmware/search.o build/firmware/whole.o: build/firmware/%.o: bdc.h
	@mkdir -p $(@D)
	$(FIRMWARE_CC) $($*_DEFINES) -DBDC_IMPLEMENTATION -fcallgraph-info=su -x c -c $< -o $@

# The call graph, with the size of each frame, at another level of optimisation.
build/firmware/O%.ci: bdc.h
	@mkdir -p $(@D)
	$(FIRMWARE_CC) -O$* -DBDC_IMPLEMENTATION -fcallgraph-info=su -x c -c $< -o $(@:.ci=.o)

# The library alone, with what it takes from libc, libm and libgcc: these are only weighed.
build/firmware/search.elf build/firmware/whole.elf: build/firmware/%.elf: build/firmware/%.o
	@$(FIRMWARE_CC) $(BARE_METAL) -e $(firstword $($*_CALLS)) $($*_CALLS:%=-Wl,--require-defined=%) $< -lm -o $@

build/firmware/constant.elf: examples/firmware/constant.c build/firmware/whole.o
	@$(FIRMWARE_CC) $(BARE_METAL) -e main $^ -lm -o $@

build/firmware/m0.o: bdc.h
	@mkdir -p $(@D)
	$(CORTEX_CC) $(CORTEX_M0) -DBDC_ONLY_SEARCH -DBDC_IMPLEMENTATION -x c -c $< -o $@

build/firmware/example.elf: $(addprefix examples/firmware/,main.c rig.c slots.c flash.c) $(FIRMWARE_BASE) build/firmware/whole.o
	$(FIRMWARE_CC) $(CORTEX_BOARD) $(filter %.c %.o,$^) -lm -o $@

build/firmware/slices.elf: $(addprefix examples/firmware/,slices.c searches.c) $(FIRMWARE_BASE) build/firmware/search.o
	$(FIRMWARE_CC) $(CORTEX_BOARD) $(filter %.c %.o,$^) -lm -o $@

# Runs the program $(1) into the target. A run that fails shows what it printed, and leaves no target.
emulate = mkdir -p $(@D) && $(FIRMWARE_RUN) $(1) </dev/null >$@.part && mv $@.part $@ || { cat $@.part; exit 1; }
BUDGET_SOURCES = $(addprefix examples/firmware/,budgets.c searches.c rig.c) $(FIRMWARE_BASE)

$(FIRMWARE_RUNS)/example.txt $(FIRMWARE_RUNS)/slices.txt: $(FIRMWARE_RUNS)/%.txt: build/firmware/%.elf
	@$(call emulate,$<)

$(FIRMWARE_RUNS)/searches.txt: build/firmware/search.o
$(patsubst %,$(FIRMWARE_RUNS)/%.txt,forgetting reports survey heater eye formula): build/firmware/whole.o
$(patsubst %,$(FIRMWARE_RUNS)/%.txt,searches forgetting reports survey heater eye formula): $(FIRMWARE_RUNS)/%.txt: $(BUDGET_SOURCES)
	@mkdir -p $(@D)
	$(FIRMWARE_CC) $(CORTEX_BOARD) -DPART=measure_$* -DSEEDS=$(FIRMWARE_SEEDS) $(filter %.c %.o,$^) -lm -o $(@:.txt=.elf)
	@$(call emulate,$(@:.txt=.elf))

# The search with the longest ask, again in a Cortex-M0's instructions. The same board runs them, since it has the timer.
$(FIRMWARE_RUNS)/no_fpu.txt: $(FIRMWARE_RUNS)/searches.txt $(BUDGET_SOURCES) build/firmware/m0.o
	$(CORTEX_CC) $(CORTEX_M0) $(CORTEX_BOARD) -DPART=measure_no_fpu -DWORST_RUN=$$(sed -n 's/^search.worst_run //p' $<) \
		$(filter %.c %.o,$^) -lm -o $(@:.txt=.elf)
	@$(call emulate,$(@:.txt=.elf))

build/tests/power_cut: $(wildcard examples/firmware/flash* examples/firmware/slots.*)
