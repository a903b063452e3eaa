MAP = examples/terrain/jacksboro.pgm

.PHONY: run
all: build/terrain

build/terrain: examples/terrain/main.c build/bdc.o $(COMMON)
	$(COMPILE) $< build/bdc.o -o $@ -pthread -lm

run: build/terrain ## survey an elevation map and find its summit; MAP=any.pgm names another
	@build/terrain "$(MAP)" build/survey.svg
