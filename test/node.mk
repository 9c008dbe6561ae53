# The npm packages of test/package.json, and `make lint-javascript`.
#
# The packages are installed in the cache, in a folder named for that file's checksum. The folder is
# below better-sqlite3's, so Node finds that package from there too.

NODE_TOOLS := $(NPM_CACHE)/tools-$(firstword $(shell cksum <test/package.json))
NODE_BIN := $(NODE_TOOLS)/node_modules/.bin
NODE_TOOLS_READY := $(NODE_TOOLS)/installed

# No package's script runs but that of `node`, which fetches the binary for this platform.
$(NODE_TOOLS_READY): | $(CURRENT_SOURCE)
	@mkdir -p $(@D)
	@cp test/package.json $(@D)
	cd $(@D) && npm install --ignore-scripts --no-audit --no-fund --loglevel=error
	cd $(@D)/node_modules/node && npm run --silent preinstall
	@touch $@

JAVASCRIPT = $(shell find ext playground test -name '*.js' -o -name '*.[cm]js' -o -name '*.d.*ts' | sort)

.PHONY: lint-javascript

# tsc reads the types in the comments. It is told where the packages are by a file made here.
lint-javascript: $(NODE_TOOLS_READY)
	@echo prettier && $(NODE_BIN)/prettier --check --log-level=warn --print-width=100 $(JAVASCRIPT) \
	  $(wildcard playground/*.html playground/*.css)
	@mkdir -p $(BUILD)/lint
	@printf '{"extends": "%s", "compilerOptions": {"typeRoots": ["%s/@types"], "paths": {"*": ["%s/*"]}}}' \
	  "$(abspath test/tsconfig.json)" $(foreach _,1 2,"$(NODE_TOOLS)/node_modules") \
	  >$(BUILD)/lint/tsconfig.json
	@echo tsc && $(NODE_BIN)/tsc --project $(BUILD)/lint
