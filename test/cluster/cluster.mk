# `make test-cluster` runs the index on three dqlite nodes, on 127.0.0.1.

.PHONY: test-cluster cluster-suite

test-cluster:
	@test/need $(TEST_PACKAGES) libdqlite-dev go-dqlite
	@$(MAKE) --no-print-directory cluster-suite

cluster-suite: $(BUILD)/dqlite-node
	@$(MAKE) --no-print-directory suite TESTS=cluster/dqlite

$(BUILD)/dqlite-node: test/cluster/node.c $(ARCHIVE)
	$(COMPILE) -Iext $(LDFLAGS) -o $@ $^ -ldqlite -lsqlite3
