# TASK=heater SEEDS=8 FIRST=100 runs less.
RESULTS = $(wildcard examples/bench/results/*.[ch]) examples/bench/questions/bench.c $(TABLE_READER)

.PHONY: bench-results
build/bench-results: $(RESULTS) examples/bench/questions/bench.h build/bdc.o $(BENCH_HEADERS)
	$(COMPILE) -D_POSIX_C_SOURCE=200809L $(filter %.c,$(RESULTS)) build/bdc.o -o $@ -pthread -lm

bench-results: build/bench-results ## measure limits, fronts, pass or fail, held axes and mixtures
	@$< --data $(DATA) $(call seed_options,1) $(addprefix --task ,$(filter-out all quick,$(TASK)))
