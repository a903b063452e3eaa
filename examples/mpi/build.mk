MPICC ?= mpicc

.PHONY: mpi bench-workers
mpi: build/mpi-search ## build the example for a cluster (needs MPICH or Open MPI)

build/mpi-search: examples/mpi/search.c build/bdc.o examples/common/must.h examples/common/sync.h
	$(MPICC) -std=c99 -I. $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $< build/bdc.o -o $@ -lm

bench-workers: build/mpi-workers ## measure how many workers one study can keep busy
	@build/mpi-workers

build/mpi-workers: examples/mpi/workers.c build/bdc.o examples/bench/problems.h $(wildcard examples/common/*.h)
	$(COMPILE) $< build/bdc.o -o $@ -lm
