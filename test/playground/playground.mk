# `make test-playground` tests the playground in headless Chromium. With SCREENSHOT=doc/playground.png
# it also takes the README's picture.

SCREENSHOT_FONTS := fonts-inter fonts-droid-fallback

.PHONY: test-playground playground-suite

test-playground:
	@test/need $(TEST_PACKAGES) $(WASM_PACKAGES) python3 $(if $(SCREENSHOT),$(SCREENSHOT_FONTS)) \
	  fonts-dejavu-core $(if $(CHROMIUM),,chromium chromium-sandbox)
	@$(MAKE) --no-print-directory playground-suite

playground-suite: playground-page $(EXTENSION) $(NODE_TOOLS_READY)
	@env -u MAKEFLAGS BUILD=$(BUILD) EXTENSION=$(abspath $(EXTENSION)) NODE_TOOLS=$(NODE_TOOLS) \
	  node --test --test-reporter=spec $(wildcard test/playground/*.test.mjs)
