# Each tests/*.c is a program, and each tests/*/test.sh a script. `make test TESTS=kernels` runs one topic.
TESTS ?= $(sort $(basename $(notdir $(wildcard tests/*.c))) $(patsubst tests/%/test.sh,%,$(wildcard tests/*/test.sh)))
TEST_PROGRAMS = $(basename $(notdir $(wildcard $(TESTS:%=tests/%.c))))
TEST_SCRIPTS = $(wildcard $(TESTS:%=tests/%/test.sh))
TEST_HEADERS = bdc.h $(wildcard tests/*.h)

# A variant builds the programs with its own flags, into build/tests-NAME/.
VARIANTS = sanitize float plain cblas
sanitize_FLAGS = -O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -DTEST_POISON
float_FLAGS = -DBDC_FLOAT
plain_FLAGS = -DBDC_NO_SIMD
cblas_FLAGS = -DBDC_USE_CBLAS
cblas_LIBS = -lopenblas

.PHONY: test test-variants $(VARIANTS:%=test-%)
test: $(TEST_PROGRAMS:%=build/tests/%) ## run the tests
	@CC="$(CC)" MAKE="$(MAKE)" DATA="$(DATA)" sh tests/run.sh $(TEST_PROGRAMS:%=build/tests/%) $(TEST_SCRIPTS)

test-variants: $(VARIANTS:%=test-%) ## run the C tests under ASan and UBSan, in float, without SIMD and with CBLAS

# $(1) is the folder, and $(2) the variant.
define test_rule
$(1)/%: tests/%.c $$(TEST_HEADERS)
	@mkdir -p $$(@D)
	$$(COMPILE) $$($(2)_FLAGS) $$< -o $$@ $$($(2)_LIBS) -lm
endef

define variant_rules
$(call test_rule,build/tests-$(1),$(1))
test-$(1): $$(TEST_PROGRAMS:%=build/tests-$(1)/%)
	@OPENBLAS_NUM_THREADS=1 DATA="$$(DATA)" sh tests/run.sh $$^
endef

$(eval $(call test_rule,build/tests,default))
$(foreach variant,$(VARIANTS),$(eval $(call variant_rules,$(variant))))
