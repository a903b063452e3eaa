# Each tests/*.c is a program, and each tests/*/test.sh a script. `make test TESTS=kernels` runs one topic.
TOPICS = $(sort $(basename $(notdir $(wildcard tests/*.c))) $(patsubst tests/%/test.sh,%,$(wildcard tests/*/test.sh)))
# `make test` leaves these to `make test-all`. Most of them spend their time compiling the header again.
SLOW_TOPICS = basis builds classifier compatibility examples fitting mpi one_search packaging properties reference \
	rivals sampling sliced_reports
CHOSEN_TOPICS = $(or $(TESTS),$(TOPICS))
TEST_PROGRAMS = $(basename $(notdir $(wildcard $(CHOSEN_TOPICS:%=tests/%.c))))
TEST_SCRIPTS = $(wildcard $(CHOSEN_TOPICS:%=tests/%/test.sh))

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

# A script builds what it needs, but on one core, so the larger things are built ahead of it.
cli_NEEDS = build/bdc
compatibility_NEEDS = shared
examples_NEEDS = all build/paper
packaging_NEEDS = build/bdc shared

.PHONY: test test-all test-variants $(VARIANTS:%=test-%)
test: ## run the quick tests; TESTS=kernels runs one topic
	@$(MAKE) -s test-all TESTS="$(or $(TESTS),$(filter-out $(SLOW_TOPICS),$(TOPICS)))"
	@$(if $(TESTS),,echo 'make test-all also runs $(SLOW_TOPICS)')

test-all: ## run every topic, the slow ones too
	@$(MAKE) -s $(EVERY_CORE) build/bdc.o $(foreach topic,$(CHOSEN_TOPICS),$($(topic)_NEEDS)) $(TEST_PROGRAMS:%=build/tests/%)
	@CC="$(CC)" DATA="$(DATA)" sh tests/run.sh $(TEST_PROGRAMS:%=build/tests/%) $(TEST_SCRIPTS)

test-variants: $(VARIANTS:%=test-%) ## run the C tests under ASan and UBSan, in float, without SIMD and with CBLAS

# $(1) is the folder, $(2) the variant and $(3) the implementation. That is in an archive, so that a program may bring
# its own.
define test_rules
$(1)/libbdc.a: $(3)
	@mkdir -p $(1)
	$$(AR) rcs $$@ $$<

$(1)/%: tests/%.c $(1)/libbdc.a $$(wildcard tests/*.h)
	$$(COMPILE) $$($(2)_FLAGS) $$< $(1)/libbdc.a -o $$@ $$($(2)_LIBS) -lm
endef

define variant_rules
build/tests-$(1)/bdc.o: bdc.h tests/harness.h
	@mkdir -p $$(@D)
	echo '#include "bdc.h"' | $$(COMPILE) $$($(1)_FLAGS) -include tests/harness.h -DBDC_IMPLEMENTATION -x c -c - -o $$@

$(call test_rules,build/tests-$(1),$(1),build/tests-$(1)/bdc.o)
test-$(1): $$(addprefix build/tests-$(1)/,$$(filter $$(or $$($(1)_TOPICS),%),$$(TEST_PROGRAMS)))
	@OPENBLAS_NUM_THREADS=1 $$($(1)_ENVIRONMENT) DATA="$$(DATA)" sh tests/run.sh $$^
endef

$(eval $(call test_rules,build/tests,default,build/bdc.o))
$(foreach variant,$(VARIANTS),$(eval $(call variant_rules,$(variant))))
