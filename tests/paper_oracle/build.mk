# Each program includes its lesson, which is in double, so these stand apart from the tests that also run in float.
build/tests-paper_oracle/%: tests/paper_oracle/%.c examples/%.c tests/paper_oracle/oracle.h tests/harness.h \
		build/bdc.o $(COMMON)
	@mkdir -p $(@D)
	$(COMPILE) $< build/bdc.o -o $@ -lm
