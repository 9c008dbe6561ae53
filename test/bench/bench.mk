# `make bench` compares the extension with its peers, and `make bench-scale` does so on 400 MB.
# `make bench-report` writes the results of both into doc/benchmarks.md and README.md.
#
#   ONLY="group ..."     runs these groups; the others keep their rows in results.tsv
#   MB=4                 cuts each corpus to 4 MB, with results in a folder of their own
#   CLOCK=cpu            measures processor time, which is steadier on a busy machine
#   UNDER="perf record"  runs the program under a profiler
#   CORPORA=folder       keeps the corpora and the downloaded peers there
#   BASELINE=revision    compares counting with this git revision in place of the last release

BENCH_PACKAGES := gcc libc6-dev libsqlite3-dev sqlite3 libedlib-dev libdivsufsort-dev python3 \
  libpcre2-dev ripgrep dpkg-dev $(if $(shell command -v npm),,nodejs npm)
CORPORA ?= $(BUILD)/corpora
BASELINE ?= 64eeb33

BENCH := $(BUILD)/bench/bench
BENCH_SOURCES := $(sort $(wildcard test/bench/*.c test/bench/frame/*.c))
BENCH_OBJECTS := $(BENCH_SOURCES:%.c=$(BUILD)/obj/%.o)
BENCH_LIBRARIES := -lsqlite3 -ledlib -ldivsufsort -lpcre2-8 -lm
BENCH_FOLDER := $(BUILD)/bench$(MB:%=/first-%-mb)
BENCH_COLUMNS := group work peer runs ours our_p95 theirs their_p95 ratio target verdict headline note

# The program has make build each corpus and each of these peers when a group first needs it.
BENCH_SPELLFIX := $(CORPORA)/spellfix.$(SO)
BENCH_MINISEARCH := $(CORPORA)/npm/node_modules/minisearch
# This is empty in a checkout that lacks the revision.
BENCH_REVISION = $(shell git rev-parse -q --verify --short '$(BASELINE)^{commit}' 2>/dev/null)
BENCH_BASELINE = $(BENCH_REVISION:%=$(CORPORA)/revision-%/build/suffix.$(SO))

.PHONY: bench bench-scale bench-smoke bench-report bench-run

bench:
	@test/need $(BENCH_PACKAGES)
	@$(MAKE) --no-print-directory bench-run

bench-scale:
	@$(MAKE) --no-print-directory bench ONLY="$(or $(ONLY),--scale)"

# Shows that the benchmark and its report still work, on a few groups and a megabyte of text.
bench-smoke:
	@$(MAKE) --no-print-directory bench ONLY="pages ranked spelling" MB=1
	@$(MAKE) --no-print-directory bench-report MB=1

# The figures of a run with MB= are not for publication, so they go into copies of the pages.
bench-report:
ifdef MB
	@cp --parents README.md doc/benchmarks.md $(BENCH_FOLDER)
endif
	$(PYTHON) test/bench/report.py $(BENCH_FOLDER)/results.tsv $(if $(MB),$(BENCH_FOLDER),.) \
	  $(CORPORA) $(MB)

bench-run: $(BENCH) $(EXTENSION)
	@rm -rf $(BENCH_FOLDER)/this-run
	@mkdir -p $(BENCH_FOLDER)/rows $(BENCH_FOLDER)/databases $(BENCH_FOLDER)/this-run
	@BENCH_FOLDER=$(BENCH_FOLDER) BENCH_MB=$(MB) BENCH_CLOCK=$(CLOCK) CORPORA=$(CORPORA) \
	  BENCH_MAKE=$(MAKE) BENCH_EXTENSION=$(abspath $(EXTENSION)) BENCH_BASELINE=$(BENCH_BASELINE) \
	  BENCH_SPELLFIX=$(BENCH_SPELLFIX) BENCH_MINISEARCH=$(BENCH_MINISEARCH) \
	  $(UNDER) $(BENCH) $(ONLY); status=$$?; \
	  { echo $(BENCH_COLUMNS) | tr ' ' '\t'; find $(BENCH_FOLDER)/rows -type f | sort | xargs cat; } \
	    >$(BENCH_FOLDER)/results.tsv; \
	  exit $$status

$(BENCH): $(BENCH_OBJECTS) $(OBJECTS)
	@mkdir -p $(@D)
	$(COMPILE) $(LDFLAGS) -o $@ $^ $(BENCH_LIBRARIES)

$(BENCH_OBJECTS): WARNINGS := -Wall -Wextra -Wno-missing-field-initializers -D_GNU_SOURCE

$(CORPORA)/%.db:
	$(PYTHON) test/bench/corpora.py $@

$(CORPORA)/sqlite3-source:
	test/bench/fetch-source sqlite3 $@

$(BENCH_SPELLFIX): | $(CORPORA)/sqlite3-source
	$(CC) $(CFLAGS) -w -fPIC $(SHARED) -o $@ $(CORPORA)/sqlite3-source/ext/misc/spellfix.c

$(BENCH_MINISEARCH):
	npm install --prefix $(CORPORA)/npm --ignore-scripts --no-audit --no-fund --loglevel=error \
	  minisearch@7.2.0

$(CORPORA)/revision-%/build/suffix.$(SO):
	mkdir -p $(CORPORA)/revision-$*
	git archive $* Makefile ext | tar -x -C $(CORPORA)/revision-$*
	$(MAKE) -C $(CORPORA)/revision-$* BUILD=build

-include $(BENCH_OBJECTS:.o=.d)
