# `make test-wasm` tests the WebAssembly module under Node.

.PHONY: test-wasm wasm-suite

test-wasm:
	@test/need $(TEST_PACKAGES) $(WASM_PACKAGES)
	@$(MAKE) --no-print-directory wasm-suite

wasm-suite: wasm-module amalgamation
	@WASM=$(WASM) node --test --test-reporter=spec test/wasm/module.test.mjs
	@NPM_CACHE=$(NPM_CACHE) $(MAKE) --no-print-directory suite TESTS="wasm/manual wasm/sample"
