# `make test-frameworks` runs the recipes of doc/frameworks.md, on the packages that `make dist` builds
# (TESTS="frameworks/django" picks one).

FRAMEWORK_TESTS := $(patsubst test/%.test,%,$(wildcard test/frameworks/*.test))

.PHONY: test-frameworks frameworks-suite

test-frameworks:
	@test/need $(TEST_PACKAGES) $(NODE_PACKAGES) g++ python3-django python3-sqlalchemy python3-alembic
	@$(MAKE) --no-print-directory frameworks-suite

frameworks-suite: dist-python dist-node $(NODE_TOOLS_READY) \
  $(NODE_CLIENT)/build/Release/better_sqlite3.node
	@NODE_CLIENT=$(NODE_CLIENT) NODE_TOOLS=$(NODE_TOOLS) $(MAKE) --no-print-directory suite \
	  TESTS="$(or $(TESTS),$(FRAMEWORK_TESTS))"
