# The shared library as `make shared CPPFLAGS=-DBDC_FLOAT` builds it. Unoptimised, it compiles quickly.
build/tests-compatibility/libbdc.so.0: bdc.h examples/packaging/build.mk
	@mkdir -p $(@D)
	$(COMPILE_SHARED) -O0 -DBDC_FLOAT -o $@ -lm
