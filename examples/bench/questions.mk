QUESTIONS = $(wildcard examples/bench/questions/*.[ch])
TASK ?= $(if $(QUICK),quick,all)

.PHONY: bench-questions
build/bench-questions: $(QUESTIONS) build/bdc.o $(wildcard examples/common/*.h)
	$(COMPILE) $(filter %.c,$(QUESTIONS)) build/bdc.o -o $@ -pthread -lm

bench-questions: build/bench-questions ## measure other questions and sensors; TASK=zoom SEEDS=8 runs less
	build/bench-questions $(DATA) $(TASK) $(SEEDS)
