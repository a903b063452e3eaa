# TASK=path METHODS=custom SEEDS=8 FIRST=100 runs less. SAMPLES=256 adds BDC_CUSTOM with that many samples.
ASKS = $(wildcard examples/bench/asks/*.[ch])

.PHONY: bench-asks
build/bench-asks: $(ASKS) build/bdc.o $(BENCH_HEADERS)
	$(COMPILE) -D_POSIX_C_SOURCE=200809L $(filter %.c,$(ASKS)) build/bdc.o -o $@ -pthread -lm

bench-asks: build/bench-asks ## measure BDC_CUSTOM on eight questions, beside surveys and random readings
	@$< $(call seed_options,1) $(addprefix --task ,$(filter-out all quick,$(TASK))) $(addprefix --methods ,$(METHODS)) $(addprefix --samples ,$(SAMPLES))
