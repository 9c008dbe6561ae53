# `make soak` runs the tests of faults, damage, crashes and concurrency at length, and counts what
# they tried. SCALE multiplies the random work of the quick versions, and SEED varies it. Besides,
# every allocation and every call on a file fails once, unless SWEEP=0.
# `make test-threads` runs the tests that start threads under ThreadSanitizer.

SOAK_TESTS := fault-memory fault-disk damage fault-stop fault-denial crash concurrency fault-functions fault-long
SOAK_TALLY := $(abspath $(BUILD))/soak.tally

.PHONY: soak test-threads

soak:
	@test/need $(TEST_PACKAGES)
	@rm -f $(SOAK_TALLY)
	@SCALE=$(or $(SCALE),12) SWEEP=$(or $(SWEEP),1) TALLY=$(SOAK_TALLY) \
	  $(MAKE) --no-print-directory suite BUILD=$(BUILD)/asserts ASSERTS=1 \
	  TESTS="$(or $(TESTS),$(SOAK_TESTS))"; status=$$?; \
	  echo "Tried:" && sort $(SOAK_TALLY) | uniq -c && exit $$status

# Tcl is not built with the sanitizer, so its runtime is preloaded. It needs a fixed memory layout.
THREADS_ENV = TSAN_OPTIONS=halt_on_error=1 \
  setarch -R env LD_PRELOAD=$$(gcc -print-file-name=libtsan.so)

test-threads:
	@test/need $(TEST_PACKAGES)
	@$(MAKE) --no-print-directory suite CC=gcc BUILD=$(BUILD)/threads ASSERTS=1 \
	  CFLAGS='-O1 -g -fsanitize=thread' TEST_ENV="$(THREADS_ENV)" TESTS="$(or $(TESTS),concurrency)"
