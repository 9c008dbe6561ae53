# `make test` runs the Tcl suite; TESTS="name ..." picks files from test/*.test.

TEST_PACKAGES := gcc libc6-dev libsqlite3-dev sqlite3 tcl libsqlite3-tcl unicode-data bzip2 \
  python3 libpcre2-8-0 nodejs
TCLSH ?= tclsh
KIT := $(BUILD)/kit.$(SO)

.PHONY: test suite

# The suite runs on a build with assertions. The release build is made too, as `make` makes it.
test:
	@test/need $(TEST_PACKAGES)
	@$(MAKE) --no-print-directory all
	@$(MAKE) --no-print-directory suite BUILD=$(BUILD)/asserts ASSERTS=1

# The suite alone, with nothing installed. TEST_ENV is put before the interpreter.
suite: $(EXTENSION) $(KIT)
	@$(TEST_ENV) $(TCLSH) test/run.tcl $(BUILD) $(TESTS)

$(KIT): $(wildcard test/kit/*.[ch])
	@mkdir -p $(@D)
	$(CC) -std=c11 -fPIC -pthread -Wall -Wextra $(CPPFLAGS) $(CFLAGS) -shared $(LDFLAGS) -o $@ \
	  $(filter %.c,$^)
