# Other processors, under QEMU. A target is a compiler, what its programs link with, and a way to run them.
BOARDS = m4f m0 rv32 aarch64 powerpc
m4f_CC = $(ARM)gcc -Os $(CORTEX_M4F)
m4f_RUN = qemu-system-arm -M mps2-an386 $(SEMIHOSTED) -kernel
m0_CC = $(ARM)gcc -Os $(CORTEX_M0)
m0_RUN = qemu-system-arm -M microbit -global nrf51-soc.sram-size=16777216 -global nrf51-soc.flash-size=1048576 \
	$(SEMIHOSTED) -kernel
m4f_LINK = --specs=rdimon.specs tests/boards/vectors.c -Wl,--section-start=.vectors=0 -Wl,-Tdata=0x20001000
m0_LINK = $(m4f_LINK)
rv32_CC = riscv64-unknown-elf-gcc -Os -march=rv32imac -mabi=ilp32 --specs=picolibc.specs
rv32_LINK = --crt0=semihost --oslib=semihost -Wl,--defsym=__flash=0x80000000,--defsym=__flash_size=4M \
	-Wl,--defsym=__ram=0x80400000,--defsym=__ram_size=64M,--defsym=__stack_size=1M
rv32_RUN = qemu-system-riscv32 -M virt -bios none $(SEMIHOSTED),arg= -kernel
aarch64_CC = aarch64-linux-gnu-gcc -O2
aarch64_LINK = -static
aarch64_RUN = qemu-aarch64
powerpc_CC = powerpc-linux-gnu-gcc -O2
powerpc_LINK = -static -fno-builtin-sin -fno-builtin-cos tests/boards/powerpc.c
powerpc_RUN = qemu-ppc
gcc_CC = gcc -O2
clang_CC = clang -O2

.PHONY: test-boards test-same-bits
test-boards: test-same-bits ## run a study and the tests that fit on six other processors, under QEMU and simavr

REPLAYS = $(patsubst %,build/boards/%/replay.txt,gcc clang $(BOARDS))
test-same-bits: $(REPLAYS)
	@cat $<
	@for replay in $^; do diff $< $$replay && echo "the same bits in $$replay" || exit 1; done

build/boards/%/replay.txt: tests/boards/replay.c examples/firmware/plant.c bdc.h
	@mkdir -p $(@D)
	$($*_CC) -std=c99 -I. -DBDC_FLOAT -DBDC_NO_SIMD -ffp-contract=off $(filter %.c,$^) $($*_LINK) -lm -o $(@D)/replay
	timeout --foreground 300 $($*_RUN) $(@D)/replay </dev/null >$@.part && mv $@.part $@

# The smallest parts, with the memory that they really have. Only the size of a study may differ from the desk's.
SMALL_PARTS = microbit atmega
microbit_CC = $(m0_CC) -DOWN_CONSOLE
microbit_LINK = $(BARE_METAL) examples/firmware/board.c -T examples/firmware/board.ld -Wl,--defsym=RAM_BYTES=16K
microbit_RUN = qemu-system-arm -M microbit $(SEMIHOSTED) -kernel
atmega_CC = avr-gcc -Os -mmcu=atmega1284p -mcall-prologues
atmega_LINK = tests/boards/avr.c -Wl,--gc-sections,--wrap=main
atmega_RUN = sh tests/boards/simavr.sh

.PHONY: test-small-parts test-avr
test-boards: test-small-parts test-avr
test-avr:
	@sh tests/run.sh tests/boards/avr.sh

test-small-parts: $(patsubst %,build/boards/%/small.txt,gcc $(SMALL_PARTS))
	@grep '^size' $(filter-out $<,$^) /dev/null
	@for run in $(filter-out $<,$^); do diff -I '^size' $< $$run && echo "the same bits in $$run" || exit 1; done

build/boards/%/small.txt: tests/boards/small.c bdc.h
	@mkdir -p $(@D)
	$($*_CC) -std=c99 -I. -DBDC_FLOAT -DBDC_NO_SIMD -ffp-contract=off -ffunction-sections -fdata-sections $< $($*_LINK) \
		-lm -o $(@D)/small
	timeout --foreground 300 $($*_RUN) $(@D)/small </dev/null >$@.part || { cat $@.part; exit 1; }
	@mv $@.part $@

# What fits in CI's time. Only AArch64 has wide loops, so there both precisions run.
m4f_TOPICS = float/vectors float/kernels
m0_TOPICS = float/kernels
rv32_TOPICS = float/vectors float/kernels
aarch64_TOPICS = $(foreach topic,vectors linear_algebra kernels,float/$(topic) double/$(topic)) double/reference
powerpc_TOPICS = double/saving double/config
# Of these topics, only the tests whose names hold one of these words.
aarch64_reference_ONLY = correlations points
powerpc_saving_ONLY = manual format truncation
powerpc_config_ONLY = limit bdc_size bdc_bytes

# $(1) is the board, and $(2) the precision. Beside each test is a script that emulates it, for tests/run.sh.
define board_rules
build/boards/$(1)/$(2)/%.sh: tests/%.c $$(wildcard tests/*.h) bdc.h
	@mkdir -p $$(@D)
	$$($(1)_CC) -std=c99 -I. $$($(2)_FLAGS) -DBDC_IMPLEMENTATION= -DBDC_STATIC= $$< $$($(1)_LINK) -lm -o $$(@:.sh=.elf)
	@printf 'timeout --foreground 600 $$($(1)_RUN) $$(@:.sh=.elf) %s </dev/null || exit\n' $$($(1)_$$*_ONLY) >$$@
endef
$(foreach board,$(BOARDS),$(foreach precision,float double,$(eval $(call board_rules,$(board),$(precision)))))
$(foreach board,$(BOARDS),$(eval test-$(board): $($(board)_TOPICS:%=build/boards/$(board)/%.sh)))

.PHONY: $(BOARDS:%=test-%)
test-boards: $(BOARDS:%=test-%)
$(BOARDS:%=test-%):
	@sh tests/run.sh $^
