# Each tests/*.c is a program, and each tests/*/test.sh a script. `make test TESTS=kernels` runs one topic.
TESTS ?= $(sort $(basename $(notdir $(wildcard tests/*.c))) $(patsubst tests/%/test.sh,%,$(wildcard tests/*/test.sh)))
TEST_PROGRAMS = $(basename $(notdir $(wildcard $(TESTS:%=tests/%.c))))
TEST_SCRIPTS = $(wildcard $(TESTS:%=tests/%/test.sh))

# A variant builds the programs with its own flags, into build/tests-NAME/.
VARIANTS = sanitize float plain cblas
sanitize_FLAGS = -O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -DTEST_POISON
sanitize_ENVIRONMENT = TEST_SEEDS=$${TEST_SEEDS:-30}
float_FLAGS = -DBDC_FLOAT
plain_FLAGS = -DBDC_NO_SIMD
cblas_FLAGS = -DBDC_USE_CBLAS
cblas_LIBS = -lopenblas

# Those two change only the arithmetic, so they run the topics that lean on it.
ARITHMETIC_TOPICS = vectors linear_algebra kernels basis gaussian_process fitting sampling distance_correlation reference \
	choosing local_model
plain_TOPICS = $(ARITHMETIC_TOPICS)
cblas_TOPICS = $(ARITHMETIC_TOPICS)

# Compiling is most of the time, so it uses every core.
EVERY_CORE = $(if $(findstring -j,$(MAKEFLAGS)),,-j$(shell getconf _NPROCESSORS_ONLN || echo 1))

.PHONY: test test-variants $(VARIANTS:%=test-%)
test: ## run the tests
	@$(MAKE) -s $(EVERY_CORE) build/bdc.o $(TEST_PROGRAMS:%=build/tests/%)
	@CC="$(CC)" DATA="$(DATA)" sh tests/run.sh $(TEST_PROGRAMS:%=build/tests/%) $(TEST_SCRIPTS)

test-variants: $(VARIANTS:%=test-%) ## run the C tests under ASan and UBSan, in float, without SIMD and with CBLAS

# $(1) is the folder, and $(2) the variant. The implementation is in an archive, so that a program may bring its own.
define test_rules
$(1)/libbdc.a: bdc.h tests/harness.h
	@mkdir -p $(1)
	echo '#include "bdc.h"' | $$(COMPILE) $$($(2)_FLAGS) -include tests/harness.h -DBDC_IMPLEMENTATION -x c -c - -o $(1)/bdc.o
	$$(AR) rcs $$@ $(1)/bdc.o

$(1)/%: tests/%.c $(1)/libbdc.a $$(wildcard tests/*.h)
	$$(COMPILE) $$($(2)_FLAGS) $$< $(1)/libbdc.a -o $$@ $$($(2)_LIBS) -lm
endef

define variant_rules
$(call test_rules,build/tests-$(1),$(1))
test-$(1): $$(addprefix build/tests-$(1)/,$$(filter $$(or $$($(1)_TOPICS),%),$$(TEST_PROGRAMS)))
	@OPENBLAS_NUM_THREADS=1 $$($(1)_ENVIRONMENT) DATA="$$(DATA)" sh tests/run.sh $$^
endef

$(eval $(call test_rules,build/tests,default))
$(foreach variant,$(VARIANTS),$(eval $(call variant_rules,$(variant))))
