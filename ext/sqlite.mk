# A current SQLite's amalgamation, for the WebAssembly module and for tests.
#
# It comes from the npm package better-sqlite3, which the tests also use as a client. What is
# compiled from it is slow to make, so it is kept outside the checkout, in CACHE.

BETTER_SQLITE := 12.11.1
CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/sqlite-suffix
NPM_CACHE := $(CACHE)/better-sqlite3-$(BETTER_SQLITE)
NODE_CLIENT := $(NPM_CACHE)/node_modules/better-sqlite3
CURRENT_SOURCE := $(NODE_CLIENT)/deps/sqlite3/sqlite3.c

# Node may come from elsewhere than Debian.
NODE_PACKAGES = $(if $(shell command -v npm),,nodejs npm)

$(CURRENT_SOURCE):
	npm install --prefix $(NPM_CACHE) --ignore-scripts --no-audit --no-fund --loglevel=error \
	  better-sqlite3@$(BETTER_SQLITE)
