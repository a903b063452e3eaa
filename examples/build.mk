# Each examples/*.c is a lesson: one program, which may draw a picture into build/.
LESSONS = $(patsubst examples/%.c,build/%,$(sort $(wildcard examples/*.c)))
COMMON = bdc.h $(wildcard examples/common/*.h)

.PHONY: lessons
all: $(LESSONS)

$(LESSONS): build/%: examples/%.c build/bdc.o $(COMMON)
	$(COMPILE) $< build/bdc.o -o $@ -pthread -lm

lessons: $(LESSONS) ## run the short examples
	@for lesson in $(LESSONS); do printf '\n== %s\n' $$lesson; $$lesson || exit 1; done
