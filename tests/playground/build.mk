CHROMIUM ?= chromium

.PHONY: test-playground playground-picture
test-playground: ## use the playground in headless Chromium
	@CHROMIUM="$(CHROMIUM)" WASM_CC="$(WASM_CC)" sh tests/playground/in_chromium.sh

playground-picture: build/playground.html ## take the README's picture of the playground again; needs pngquant
	python3 -B tests/playground/picture.py "$(CHROMIUM)" $< build/playground.png
	pngquant --force --strip --nofs --speed 1 --output examples/playground/playground.png 64 build/playground.png
