# The programs that tests/examples/test.sh runs.
build/tests-examples/%: tests/examples/%.c tests/harness.h $(wildcard examples/paper/*.[ch]) build/bdc.o $(COMMON)
	@mkdir -p $(@D)
	$(COMPILE) $< examples/paper/baselines.c examples/paper/curves.c build/bdc.o -o $@ -pthread -lm

build/tests-examples/update: $(wildcard examples/firmware/flash* examples/firmware/slots.*)
