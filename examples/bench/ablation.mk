# TASK=contour,front SEEDS=8 FIRST=100 runs less.
ABLATION = $(wildcard examples/bench/ablation/*.[ch])

.PHONY: bench-ablation
bench-ablation: build/bench-ablation ## measure what distance correlation's final pick adds, for every goal
	@$< $(call seed_options,1) $(addprefix --task ,$(filter-out all quick,$(TASK)))

build/bench-ablation: $(filter-out %/pick.c,$(ABLATION)) build/ablation_pick.o $(wildcard examples/bench/*/*.h) $(BENCH_HEADERS)
	$(COMPILE) -D_POSIX_C_SOURCE=200809L $(filter %.c %.o,$^) -o $@ -pthread -lm

build/ablation_pick.o: examples/bench/ablation/pick.c examples/bench/ablation/ablation.h $(COMMON) | build
	$(COMPILE) -c $< -o $@

# The analyser goes through the implementation in lint-bdc.h, so here it does not follow calls.
lint-examples/bench/ablation/pick.c: TIDY_FLAGS += -Xclang -analyzer-config -Xclang ipa=none
