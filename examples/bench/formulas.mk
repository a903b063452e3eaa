# TASK=null SEEDS=8 FIRST=100 runs less.
FORMULAS = $(wildcard examples/bench/formulas/*.[ch]) examples/bench/questions/bench.c

.PHONY: bench-formulas
build/bench-formulas: $(FORMULAS) examples/bench/questions/bench.h examples/bench/results/results.h build/bdc.o $(BENCH_HEADERS)
	$(COMPILE) $(filter %.c,$(FORMULAS)) build/bdc.o -o $@ -pthread -lm

bench-formulas: build/bench-formulas ## measure the user's own formula on four rigs, beside hand-written routines
	@$< $(call seed_options,2) $(addprefix --task ,$(filter-out all quick,$(TASK)))
