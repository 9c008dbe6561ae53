# `make playground` builds a static page on the WebAssembly module, in build/playground, and serves
# it on 127.0.0.1. PORT=0 takes any free port.

PORT ?= 8000
PLAYGROUND := $(BUILD)/playground

.PHONY: playground playground-page

playground:
	@test/need $(WASM_PACKAGES) python3
	@$(MAKE) --no-print-directory playground-page
	@$(PYTHON) -u -m http.server --bind 127.0.0.1 --directory $(PLAYGROUND) $(PORT)

playground-page: wasm-module
	@rm -rf $(PLAYGROUND) && mkdir -p $(PLAYGROUND)
	@cp -R $(filter-out %.mk,$(wildcard playground/*)) $(WASM) $(PLAYGROUND)
