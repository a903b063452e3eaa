CLI_OBJECTS = $(patsubst examples/cli/%.c,build/cli/%.o,$(wildcard examples/cli/*.c))

all: build/bdc

build/bdc: $(CLI_OBJECTS) build/bdc.o
	$(COMPILE) $^ -o $@ -lm

build/cli/%.o: examples/cli/%.c bdc.h $(wildcard examples/cli/*.h examples/common/*.h)
	@mkdir -p $(@D)
	$(CC) -std=c99 -I. $(CPPFLAGS) $(CFLAGS) -c $< -o $@
