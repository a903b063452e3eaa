# The benchmarks. QUICK=1 runs each on a few seeds, only to show that it works.
SEARCH_SEEDS = $(or $(SEEDS),$(if $(QUICK),2,60))
BENCH_HEADERS = $(wildcard examples/bench/*.h) $(COMMON)
TABLE_READER = $(addprefix examples/cli/,table.c csv.c number.c text.c)
# Expanded only when the benchmark is built.
HAVE_DLIB = $(shell echo 'int main() {}' | $(CXX) -x c++ - -o /dev/null -ldlib 2>/dev/null && echo yes)
HAVE_NLOPT = $(shell echo 'int main(void) {}' | $(CC) -include nlopt.h -x c - -o /dev/null -lnlopt 2>/dev/null && echo yes)
WITH_DLIB = $(if $(HAVE_DLIB),-DWITH_DLIB build/search_dlib.o -ldlib -llapack -lblas -lstdc++)
WITH_NLOPT = $(if $(HAVE_NLOPT),-DWITH_NLOPT -lnlopt)
lint-examples/bench/%: LINT_FLAGS += $(filter -D%,$(WITH_NLOPT))

# $(1) is the number of seeds under QUICK.
seed_options = $(addprefix --seeds ,$(or $(SEEDS),$(if $(QUICK),$(1)))) $(addprefix --first ,$(FIRST))
FAMILY_OPTIONS = $(call seed_options,1) $(addprefix --axes ,$(or $(AXES),$(if $(QUICK),2))) $(addprefix --family ,$(FAMILY))

include $(filter-out %/build.mk,$(wildcard examples/bench/*.mk))

.PHONY: bench bench-search bench-tables bench-experiments
bench: ## run every benchmark, one after another (QUICK=1 for a taste)
	@for part in search families tables experiments calibration questions results formulas asks ablation speed dcor; do $(MAKE) -s bench-$$part || exit 1; done

bench-search: build/bench-search build/bench-search-float ## score searches, beside dlib and the recorded peers
	@OPENBLAS_NUM_THREADS=1 build/bench-search $(SEARCH_SEEDS) && build/bench-search-float $(SEARCH_SEEDS)

bench-tables: build/bench-tables ## search six tables of laboratory results
	@build/bench-tables $(DATA)/tables $(if $(QUICK),5,400)

bench-experiments: build/bench-experiments ## measure failures, outliers and forgetting
	@build/bench-experiments $(if $(QUICK),1,20)

build/bench-search: examples/bench/search.c examples/bench/search_dlib.cpp build/bdc.o $(BENCH_HEADERS)
	$(if $(HAVE_DLIB),$(MAKE) -s build/search_dlib.o)
	$(COMPILE) -D_POSIX_C_SOURCE=200809L $< build/bdc.o -o $@ $(WITH_DLIB) -pthread -lm

build/search_dlib.o: examples/bench/search_dlib.cpp examples/bench/search.h examples/bench/problems.h | build
	$(CXX) -I. $(CFLAGS) -c $< -o $@

build/bench-search-float: examples/bench/search.c $(BENCH_HEADERS) | build
	$(COMPILE) -D_POSIX_C_SOURCE=200809L -DBDC_FLOAT -DBDC_IMPLEMENTATION $< -o $@ -pthread -lm

build/bench-tables: examples/bench/tables.c $(TABLE_READER) build/bdc.o $(BENCH_HEADERS)
	$(COMPILE) $< $(TABLE_READER) build/bdc.o -o $@ -lm

build/bench-experiments: examples/bench/experiments.c build/bdc.o $(BENCH_HEADERS)
	$(COMPILE) $< build/bdc.o -o $@ -lm
