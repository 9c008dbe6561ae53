# `make bench` compares the extension with its peers, and `make bench-scale` does so on 400 MB.
# `make bench-report` writes the results of both into doc/benchmarks.md.
#
#   ONLY="group ..."     runs these groups; the others keep their rows in results.tsv
#   MB=4                 cuts each corpus to 4 MB, with results in a folder of their own
#   CLOCK=cpu            measures processor time, which is steadier on a busy machine
#   UNDER="perf record"  runs the program under a profiler
#   CORPORA=folder       keeps the corpora there

BENCH_PACKAGES := gcc libc6-dev libsqlite3-dev sqlite3 libedlib-dev libdivsufsort-dev python3
CORPORA ?= $(BUILD)/corpora

BENCH := $(BUILD)/bench/bench
BENCH_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(sort $(wildcard test/bench/*.c)))
BENCH_FOLDER := $(BUILD)/bench$(MB:%=/first-%-mb)
BENCH_CORPORA := english words japanese dna typos $(if $(filter scale,$(ONLY)),code)
BENCH_COLUMNS := group work peer ours p95 theirs ratio target verdict headline note

.PHONY: bench bench-scale bench-smoke bench-report bench-run

bench:
	@test/need $(BENCH_PACKAGES)
	@$(MAKE) --no-print-directory bench-run

bench-scale:
	@$(MAKE) --no-print-directory bench ONLY=scale

# Shows that the benchmark still builds and runs, on a corpus that is quick to fetch.
bench-smoke:
	@$(MAKE) --no-print-directory bench ONLY=spelling MB=1 BENCH_CORPORA="words typos"

bench-report:
	$(PYTHON) test/bench/report.py $(BENCH_FOLDER)/results.tsv doc/benchmarks.md doc/benchmarks.svg

bench-run: $(BENCH) $(EXTENSION) $(BENCH_CORPORA:%=$(CORPORA)/%$(MB:%=-%).db)
	@mkdir -p $(BENCH_FOLDER)/rows
	@BENCH_FOLDER=$(BENCH_FOLDER) BENCH_EXTENSION=$(abspath $(EXTENSION)) BENCH_MB=$(MB) \
	  BENCH_CLOCK=$(CLOCK) CORPORA=$(CORPORA) $(UNDER) $(BENCH) $(ONLY); status=$$?; \
	  { echo $(BENCH_COLUMNS) | tr ' ' '\t'; find $(BENCH_FOLDER)/rows -type f | sort | xargs cat; } \
	    >$(BENCH_FOLDER)/results.tsv; \
	  exit $$status

$(CORPORA)/%.db:
	$(PYTHON) test/bench/corpora.py $@

$(BENCH): $(BENCH_OBJECTS) $(OBJECTS)
	@mkdir -p $(@D)
	$(COMPILE) $(LDFLAGS) -o $@ $^ -lsqlite3 -ledlib -ldivsufsort

$(BENCH_OBJECTS): WARNINGS := -Wall -Wextra -Wno-missing-field-initializers -D_GNU_SOURCE

-include $(BENCH_OBJECTS:.o=.d)
