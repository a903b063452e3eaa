# SEEDS, FIRST and AXES are as for bench-families. FAMILY names any of the families and the suite's problems.
.PHONY: bench-calibration
bench-calibration: build/bench-calibration build/bench-headroom ## check the deviations of predictions, and headroom
	@build/bench-calibration $(FAMILY_OPTIONS)
	@$(if $(AXES)$(FAMILY),,build/bench-headroom --tables $(DATA)/tables $(call seed_options,1))

build/bench-calibration: examples/bench/calibration.c build/bdc.o $(BENCH_HEADERS)
	$(COMPILE) $< build/bdc.o -o $@ -pthread -lm

build/bench-headroom: examples/bench/headroom.c $(TABLE_READER) build/bdc.o $(BENCH_HEADERS)
	$(COMPILE) $< $(TABLE_READER) build/bdc.o -o $@ -lm
