# `make paper ONLY=boxes` runs one experiment, and ONLY="--defaults boxes" leaves out the paper's procedure.
PAPER_SOURCES = $(wildcard examples/paper/*.c)
CANYON = $(wildcard $(DATA)/terrain/grand_canyon.pgm)

.PHONY: paper
build/paper: $(PAPER_SOURCES) $(wildcard examples/paper/*.h) examples/bench/problems.h build/bdc.o $(COMMON)
	@mkdir -p build/figures
	$(COMPILE) $(PAPER_SOURCES) build/bdc.o -o $@ -pthread -lm

paper: build/paper ## repeat the paper's experiments, in minutes; QUICK=1 takes seconds
	build/paper $(if $(filter-out 0,$(QUICK)),--quick) $(if $(CANYON),--canyon $(CANYON)) $(ONLY)
