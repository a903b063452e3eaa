# Speed, as ratios of processor times in one run. A peer that is not installed is skipped.
.PHONY: bench-speed bench-dcor

build/speed-%: examples/bench/speed_%.c examples/bench/speed.h build/bdc.o
	$(COMPILE) $< build/bdc.o -o $@ $(SPEED_LIBS) -lm
build/speed-cholesky: SPEED_LIBS = -lopenblas

build/speed-search-plain: examples/bench/speed_search.c examples/bench/speed.h bdc.h | build
	$(COMPILE) -DBDC_NO_SIMD -DBDC_IMPLEMENTATION $< -o $@ -lm

HAS_OPENBLAS = echo 'int main(void) { return 0; }' | $(CC) $(LDFLAGS) -x c - -lopenblas -o /dev/null 2>/dev/null
LIKE_FOR_LIKE = OPENBLAS_NUM_THREADS=1 $$(grep -qs avx2 /proc/cpuinfo && echo OPENBLAS_CORETYPE=Haswell)

bench-speed: build/speed-search build/speed-search-plain build/speed-survey ## time Cholesky, search steps and survey steps
	@if $(HAS_OPENBLAS); then $(MAKE) -s build/speed-cholesky && env $(LIKE_FOR_LIKE) build/speed-cholesky; \
	else echo "skipped Cholesky beside OpenBLAS, which is not installed"; fi
	@build/speed-search beside $$(build/speed-search-plain step)
	@build/speed-survey
	@build/speed-search curve $(if $(QUICK),500,2000)

build/bench-dcor: examples/bench/dcor.c examples/bench/speed.h build/bdc.o
	$(COMPILE) $< build/bdc.o -o $@ -lm

# Rows, columns, R's runs, and the goal.
beside_energy = build/bench-dcor $(1) $(2) build/dcor.bin | Rscript examples/bench/dcor.R build/dcor.bin $(3) $(4)

bench-dcor: build/bench-dcor ## time bdc_dcor beside R's energy
	@if Rscript -e 'library(energy)' >/dev/null 2>&1; then \
	    $(call beside_energy,$(if $(QUICK),50000,1000000),1,1,5) && $(call beside_energy,2000,5,3,10); \
	else \
	    echo "skipped R's energy, which is not installed"; build/bench-dcor 1000000 1 && build/bench-dcor 2000 5; \
	fi
