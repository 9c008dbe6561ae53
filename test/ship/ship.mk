# `make test-ship` tries each way of installing, and the other platforms (TESTS="ship/arm64" picks
# one). `make test-current` runs the suite on a current SQLite.

CURRENT_OPTIONS := -DSQLITE_ENABLE_FTS5 -DSQLITE_ENABLE_COLUMN_METADATA -DSQLITE_USE_URI \
  -DSQLITE_ENABLE_DBSTAT_VTAB -DSQLITE_ENABLE_UNLOCK_NOTIFY -DSQLITE_ENABLE_PREUPDATE_HOOK \
  -DSQLITE_ENABLE_MATH_FUNCTIONS -DSQLITE_ENABLE_STMTVTAB

SHIP_PACKAGES = $(TEST_PACKAGES) $(NODE_PACKAGES) g++ git pkgconf python3 python3-venv mypy \
  qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-mingw-w64-x86-64-posix wine wine64
SHIP_TESTS := $(patsubst test/%.test,%,$(wildcard test/ship/*.test))

.PHONY: test-ship test-current ship-suite current-suite

test-ship:
	@test/need $(SHIP_PACKAGES)
	@$(MAKE) --no-print-directory ship-suite

ship-suite: $(NODE_CLIENT)/build/Release/better_sqlite3.node $(NPM_CACHE)/sqlite3-arm64.o \
  $(NPM_CACHE)/sqlite3-windows.o
	@NPM_CACHE=$(NPM_CACHE) $(MAKE) --no-print-directory suite TESTS="$(or $(TESTS),$(SHIP_TESTS))"

test-current:
	@test/need $(TEST_PACKAGES) $(NODE_PACKAGES)
	@$(MAKE) --no-print-directory current-suite

# The package has no source for the shell, and the system's shell runs only on its own library.
# So the tests that start a shell get one that does not see the current library.
CURRENT_ENV = LD_LIBRARY_PATH=$(NPM_CACHE)/lib PATH=$(abspath $(BUILD))/current:"$$PATH"

current-suite: $(NPM_CACHE)/lib/libsqlite3.so.0
	@mkdir -p $(BUILD)/current
	@printf '#!/bin/sh\nunset LD_LIBRARY_PATH\nexec %s "$$@"\n' "$$(command -v sqlite3)" \
	  >$(BUILD)/current/sqlite3 && chmod +x $(BUILD)/current/sqlite3
	@version=$$(echo 'package require sqlite3; sqlite3 db {}; puts [db version]' | \
	  $(CURRENT_ENV) $(TCLSH)) && echo "Testing on SQLite $$version" && \
	  grep -q "define SQLITE_VERSION  *\"$$version\"" $(CURRENT_SOURCE:.c=.h)
	@$(CURRENT_ENV) $(MAKE) --no-print-directory suite

# Against the headers that came with Node, so that nothing is downloaded.
$(NODE_CLIENT)/build/Release/better_sqlite3.node: | $(CURRENT_SOURCE)
	cd $(NODE_CLIENT) && env -u MAKEFLAGS CFLAGS='-O0 -w' CXXFLAGS='-O0 -w' JOBS=2 \
	  npm_config_nodedir="$$(node -p 'path.resolve(process.execPath, "../..")')" \
	  npm run build-release >build.log 2>&1 || { cat build.log; exit 1; }

$(NPM_CACHE)/lib/libsqlite3.so.0: | $(CURRENT_SOURCE)
	@mkdir -p $(@D)
	$(CC) -O1 -w -shared -fPIC -pthread -Wl,-soname,$(@F) $(CURRENT_OPTIONS) -o $@ \
	  $(CURRENT_SOURCE) -lm

$(NPM_CACHE)/sqlite3-arm64.o: | $(CURRENT_SOURCE)
	aarch64-linux-gnu-gcc -w -c $(CURRENT_OPTIONS) -o $@ $(CURRENT_SOURCE)

$(NPM_CACHE)/sqlite3-windows.o: | $(CURRENT_SOURCE)
	x86_64-w64-mingw32-gcc-posix -w -c $(CURRENT_OPTIONS) -o $@ $(CURRENT_SOURCE)
