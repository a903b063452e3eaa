# The bare-metal example and its budgets, on an emulated Cortex-M4F. FIRMWARE_SEEDS multiplies the runs.
ARM = arm-none-eabi-
CORTEX_M4F = -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16
CORTEX_M0 = -mcpu=cortex-m0 -mthumb
SEMIHOSTED = -display none -monitor none -serial none -nic none -chardev stdio,id=console,signal=off \
	-semihosting-config enable=on,target=native,chardev=console
BARE_METAL = -nostartfiles --specs=nano.specs -Wl,--gc-sections
CORTEX_BOARD = $(BARE_METAL) -T examples/firmware/board.ld -Wl,--defsym=RAM_BYTES=4M
FIRMWARE_SEEDS ?= 1

CORTEX_CC = $(ARM)gcc -std=c99 $(WARNINGS) -I. -Os -DBDC_FLOAT -ffp-contract=off -ffunction-sections -fdata-sections
FIRMWARE_CC = $(CORTEX_CC) $(CORTEX_M4F)
FIRMWARE_RUN = timeout --foreground $$((300 * $(FIRMWARE_SEEDS))) qemu-system-arm -M mps2-an386 $(SEMIHOSTED) -icount shift=7,align=off,sleep=off -kernel
FIRMWARE_BASE = $(addprefix examples/firmware/,board.c meter.c plant.c board.ld) $(wildcard examples/firmware/*.h)
search_DEFINES = -DBDC_ONLY_SEARCH
# A symbol is a function's name, and suffixes that tell builds apart.
search_CALLS = $(shell $(ARM)nm -gj --defined-only build/firmware/search.o | \
	grep -E '^bdc_(init_sized|ask|tell|best|save|load)(_float)?(_short_enums)?$$')
whole_CALLS = $(shell $(ARM)nm -gj --defined-only build/firmware/whole.o)

.PHONY: firmware
firmware: $(addprefix build/firmware/,pid.elf search.elf whole.elf O2.ci O3.ci measured.txt no_fpu.txt slices.txt) ## tune a PID loop on an emulated Cortex-M4F, and check its budgets
	$(FIRMWARE_RUN) build/firmware/pid.elf </dev/null
	@ARM=$(ARM) sh examples/firmware/budgets.sh build/firmware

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

build/firmware/pid.elf: $(addprefix examples/firmware/,main.c slots.c flash.c) $(FIRMWARE_BASE) build/firmware/search.o
	$(FIRMWARE_CC) $(CORTEX_BOARD) $(filter %.c %.o,$^) -o $@

.PHONY: build/firmware/measured.txt
build/firmware/measured.txt: $(addprefix examples/firmware/,budgets.c searches.c) $(FIRMWARE_BASE) build/firmware/whole.o
	$(FIRMWARE_CC) $(CORTEX_BOARD) -DSEEDS=$(FIRMWARE_SEEDS) $(filter %.c %.o,$^) -lm -o $(@D)/budgets.elf
	$(FIRMWARE_RUN) $(@D)/budgets.elf </dev/null >$@

# The search with the longest ask, again in a Cortex-M0's instructions. The same board runs them, since it has the timer.
build/firmware/no_fpu.txt: $(addprefix examples/firmware/,budgets.c searches.c) $(FIRMWARE_BASE) build/firmware/measured.txt
	$(CORTEX_CC) $(CORTEX_M0) -DBDC_ONLY_SEARCH -DBDC_IMPLEMENTATION -x c -c bdc.h -o $(@D)/m0.o
	$(CORTEX_CC) $(CORTEX_M0) $(CORTEX_BOARD) -DONLY_RUN=$$(sed -n 's/^search.worst_run //p' $(@D)/measured.txt) \
		$(filter %.c,$^) $(@D)/m0.o -lm -o $(@D)/no_fpu.elf
	$(FIRMWARE_RUN) $(@D)/no_fpu.elf </dev/null >$@

build/firmware/slices.txt: $(addprefix examples/firmware/,slices.c searches.c) $(FIRMWARE_BASE) build/firmware/search.o
	$(FIRMWARE_CC) $(CORTEX_BOARD) $(filter %.c %.o,$^) -lm -o $(@D)/slices.elf
	$(FIRMWARE_RUN) $(@D)/slices.elf </dev/null >$@.part && mv $@.part $@

build/tests/power_cut: $(wildcard examples/firmware/flash* examples/firmware/slots.*)
