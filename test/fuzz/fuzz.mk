# `make fuzz` runs each libFuzzer target for SECONDS, under AddressSanitizer and
# UndefinedBehaviorSanitizer; ONLY="name ..." picks some. `make fuzz-smoke` runs each briefly.
#
# A target is NAME.c, and NAME.seeds has one first input on each line. The inputs that it finds are
# kept in build/fuzz/NAME.inputs. Give the file of a failure to build/fuzz/NAME to repeat it.

SECONDS ?= 120
FUZZ := $(BUILD)/fuzz
FUZZ_NAMES := $(or $(ONLY),$(basename $(notdir $(wildcard test/fuzz/*.seeds))))
FUZZ_PACKAGES = clang libc6-dev libsqlite3-dev libpcre2-dev \
  libclang-rt-$$(clang -dumpversion | cut -d . -f 1)-dev
FUZZ_FLAGS := -std=c11 -D_GNU_SOURCE -DSFX_DEBUG -Iext -O1 -g -pthread -Wall -Wextra \
  -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_LIMIT ?= -max_total_time=$(SECONDS)
FUZZ_OBJECTS := $(SOURCES:%.c=$(FUZZ)/obj/%.o) $(FUZZ)/obj/test/fuzz/fuzz.o \
  $(patsubst %,$(FUZZ)/kit/%.o,kit distance match search structure)

.PHONY: fuzz fuzz-smoke fuzz-run

fuzz:
	@test/need clang && test/need $(FUZZ_PACKAGES)
	@$(MAKE) --no-print-directory fuzz-run

fuzz-smoke:
	@$(MAKE) --no-print-directory fuzz FUZZ_LIMIT='-seed=1 -max_total_time=3'

fuzz-run: $(FUZZ_NAMES:%=$(FUZZ)/%)
	@for name in $(FUZZ_NAMES); do \
	  mkdir -p $(FUZZ)/$$name.inputs && \
	  awk -v to=$(FUZZ)/$$name.inputs/seed- '{ printf "%s", $$0 >(to NR); close(to NR) }' \
	    test/fuzz/$$name.seeds || exit; \
	  $(FUZZ)/$$name $(FUZZ_LIMIT) -max_len=600 -len_control=10 \
	    -timeout=30 -rss_limit_mb=2000 -malloc_limit_mb=500 \
	    -artifact_prefix=$(FUZZ)/$$name- $(FUZZ)/$$name.inputs >$(FUZZ)/$$name.log 2>&1 || \
	    { tail -n 60 $(FUZZ)/$$name.log; exit 1; }; \
	  echo "$$name: $$(tail -n 1 $(FUZZ)/$$name.log)"; \
	done

$(FUZZ_NAMES:%=$(FUZZ)/%): $(FUZZ)/%: $(FUZZ)/obj/test/fuzz/%.o $(FUZZ_OBJECTS)
	clang $(FUZZ_FLAGS) -fsanitize=fuzzer -o $@ $^ -lsqlite3 -lpcre2-8

$(FUZZ)/obj/%.o: %.c
	@mkdir -p $(@D)
	clang $(FUZZ_FLAGS) -fsanitize=fuzzer-no-link -MMD -MP -c -o $@ $<

# The oracles neither steer the fuzzer nor slow it down.
$(FUZZ)/kit/%.o: test/kit/%.c test/kit/kit.h
	@mkdir -p $(@D)
	clang -std=c11 -O2 -g -DSQLITE_CORE -c -o $@ $<

-include $(FUZZ_OBJECTS:.o=.d) $(FUZZ_NAMES:%=$(FUZZ)/obj/test/fuzz/%.d)
