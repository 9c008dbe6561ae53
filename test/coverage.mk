# `make coverage` runs the suite and reports the lines and branches of ext/ that it reached.
# It fails below either floor. The pages in build/coverage/report show what was missed.

COVERAGE := $(BUILD)/coverage
COVERAGE_LINES := 95
COVERAGE_BRANCHES := 90
# Atomic counters would make the suite several times slower. Without them, the threads that sort
# suffixes can garble a count, which gcovr is told to bear.
COVERAGE_FLAGS := -O0 -g --coverage -fprofile-update=single

.PHONY: coverage coverage-report

coverage:
	@test/need $(TEST_PACKAGES) gcovr
	@mkdir -p $(COVERAGE) && find $(COVERAGE) -name '*.gcda' -delete
	@$(MAKE) --no-print-directory $(COVERAGE)/kit.$(SO) CC=gcc BUILD=$(COVERAGE)
	@$(MAKE) --no-print-directory suite CC=gcc BUILD=$(COVERAGE) CFLAGS='$(COVERAGE_FLAGS)'
	@$(MAKE) --no-print-directory coverage-report

coverage-report:
	@mkdir -p $(COVERAGE)/report
	@gcovr --root . --filter ext/ --gcov-ignore-parse-errors --print-summary --txt - \
	  --html-details $(COVERAGE)/report/index.html --fail-under-line $(COVERAGE_LINES) \
	  --fail-under-branch $(COVERAGE_BRANCHES) $(COVERAGE)/obj
