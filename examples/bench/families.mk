# SEEDS=4 FIRST=100 AXES=20,40 FAMILY=wells METHODS=bdc.h,float choose what runs. PEERS=no builds and runs the
# library alone, in double, which is the quickest way to try a change.
.PHONY: bench-families bench-antenna bench-batches

bench-families: build/bench-families$(if $(filter no,$(PEERS)),-alone) ## score searches on turned and moved problems, beside dlib and NLopt
	@OPENBLAS_NUM_THREADS=1 $< $(FAMILY_OPTIONS) $(addprefix --methods ,$(METHODS))
	@$(if $(AXES)$(FAMILY),,$(MAKE) -s bench-antenna bench-batches)

bench-antenna: build/bench-antenna ## count the readings that match an antenna, beside Nelder-Mead
	@$< $(call seed_options,4)

bench-batches: build/bench-batches ## measure how far a large batch spreads
	@$< $(call seed_options,1)

build/bench-families: examples/bench/families.c examples/bench/search_dlib.cpp build/bdc.o build/search_float.o $(BENCH_HEADERS)
	$(if $(HAVE_DLIB),$(MAKE) -s build/search_dlib.o)
	$(COMPILE) -D_POSIX_C_SOURCE=200809L $< build/bdc.o -DWITH_FLOAT build/search_float.o -o $@ \
	    $(WITH_DLIB) $(WITH_NLOPT) -pthread -lm

build/bench-families-alone: examples/bench/families.c build/bdc.o $(BENCH_HEADERS)
	$(COMPILE) -D_POSIX_C_SOURCE=200809L $< build/bdc.o -o $@ -pthread -lm

build/search_float.o: examples/bench/search_float.c examples/bench/search.h examples/bench/problems.h bdc.h | build
	$(COMPILE) -c $< -o $@

build/bench-antenna build/bench-batches: build/bench-%: examples/bench/%.c build/bdc.o $(BENCH_HEADERS)
	$(COMPILE) $< build/bdc.o -o $@ $(WITH_NLOPT) -pthread -lm

# The analyser goes through the implementation in lint-bdc.h, so here it does not follow calls.
lint-examples/bench/search_float.c: TIDY_FLAGS += -Xclang -analyzer-config -Xclang ipa=none
