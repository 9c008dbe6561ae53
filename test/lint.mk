# `make lint` runs the linters; `make -k lint` goes on after one complains.
# `make sanitize` runs the suite under AddressSanitizer and UndefinedBehaviorSanitizer.

LINT_PACKAGES := gcc clang clang-format clang-tidy shellcheck python3 flake8 mypy libc6-dev libsqlite3-dev \
  libedlib-dev libdivsufsort-dev libpcre2-dev libdqlite-dev
LINTERS := lint-includes lint-format lint-warnings lint-shell lint-python lint-javascript lint-tidy

LINT_FILES = $(shell find ext test doc sql .ci -type f 2>/dev/null | sort)
LINT_C = $(filter %.c %.h,$(LINT_FILES))
LINT_PYTHON = $(filter %.py,$(LINT_FILES))
LINT_SHELL = $(shell grep -lE '^.!/.*(/| )(ba)?sh$$' $(LINT_FILES))

.PHONY: lint $(LINTERS) sanitize

lint:
	@test/need $(LINT_PACKAGES) $(NODE_PACKAGES)
	@$(MAKE) --no-print-directory $(LINTERS)

# The layers and the absence of cycles, after a test that the check can fail.
lint-includes:
	@echo includes && python3 test/lint/includes_test.py -q && python3 test/lint/includes.py ext

lint-format:
	@echo clang-format && clang-format --dry-run --Werror $(LINT_C)
	@# That is how clang-format leaves a line of a block comment that was too long.
	@! grep -nE '^ *\*( [^=]*|[A-Za-z][^ ]*( [a-z][^;=]*)?[^;,)])$$' $(LINT_C)

# A whole build, since some warnings come only from the optimiser.
lint-warnings:
	@for compiler in gcc clang; do echo $$compiler -Werror && \
	  $(MAKE) -s CC=$$compiler BUILD=$(BUILD)/lint/$$compiler CFLAGS='-O2 -Werror' || exit; done

lint-shell:
	@echo shellcheck && shellcheck $(LINT_SHELL)

lint-python:
	@echo flake8 && flake8 --max-line-length=100 $(LINT_PYTHON)
	@echo mypy && mypy --strict --no-error-summary --cache-dir=$(BUILD)/lint/mypy $(LINT_PYTHON)

lint-tidy:
	@echo clang-tidy && printf '%s\n' $(filter %.c,$(LINT_C)) | \
	  xargs -P "$$(getconf _NPROCESSORS_ONLN)" -I FILE \
	  clang-tidy --quiet FILE -- -std=c11 -D_GNU_SOURCE -DSFX_DEBUG -Iext -fno-caret-diagnostics

# Tcl is not built with the sanitizers, so their runtime is preloaded. Tcl leaks on its way out:
# the harness looks for the extension's leaks itself.
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
SANITIZE_ENV = LD_PRELOAD=$$(gcc -print-file-name=libasan.so) UBSAN_OPTIONS=print_stacktrace=1 \
  ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1

sanitize:
	@test/need $(TEST_PACKAGES)
	@$(MAKE) --no-print-directory suite CC=gcc BUILD=$(BUILD)/sanitize ASSERTS=1 \
	  CFLAGS='-O1 -g $(SANITIZERS)' TEST_ENV="$(SANITIZE_ENV)"
