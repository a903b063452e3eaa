# The playground needs clang and lld, and no C library: freestanding/ has the little that bdc.h takes from one.
WASM_CC ?= clang
WASM_COMPILE = $(WASM_CC) --target=wasm32 -std=c99 -O2 -mbulk-memory -ffreestanding -nostdlib \
	-I. -isystem examples/playground/freestanding

.PHONY: playground
playground: build/playground.html ## build a page that shows the method at work; needs clang and lld
	@echo "open $< in a browser"

build/wasm/bdc.o: bdc.h $(wildcard examples/playground/freestanding/*.h)
	@mkdir -p $(@D)
	$(WASM_COMPILE) -DBDC_IMPLEMENTATION -x c -c bdc.h -o $@

build/wasm/playground.wasm: examples/playground/playground.c build/wasm/bdc.o
	$(WASM_COMPILE) -fvisibility=default $^ -Wl,--no-entry,--export-dynamic,--export=bdc_strerror,--strip-all -o $@

build/wasm/module.js: build/wasm/playground.wasm
	{ echo 'const WASM_BASE64 = `' && base64 <$< && echo '`;'; } >$@.part && mv $@.part $@

build/playground.html: $(wildcard $(addprefix examples/playground/*.,html css js awk)) build/wasm/module.js
	awk -f examples/playground/inline.awk examples/playground/page.html >$@.part && mv $@.part $@
