# `make wasm` builds SQLite and the extension as one ES module, build/wasm/index.mjs, with its type
# declarations beside it.

EMCC ?= emcc
WASM := $(BUILD)/wasm
WASM_OBJ := $(BUILD)/obj/wasm
WASM_SOURCE := ext/bindings/wasm
WASM_PACKAGES = $(NODE_PACKAGES) $(if $(shell command -v $(EMCC)),,emscripten)

WASM_FEATURES := -mbulk-memory -msign-ext -mnontrapping-fptoint
WASM_COMPILE = $(EMCC) -std=gnu11 -O2 $(WASM_FEATURES) $(WARNINGS) -DSQLITE_CORE \
  $(if $(ASSERTS),-DSFX_DEBUG) -isystem $(dir $(CURRENT_SOURCE))

# SQLite gets no files and no threads: system.c is its whole operating system. The cached object is
# named for its flags, so that changing them compiles it again.
WASM_SQLITE_FLAGS := -Os $(WASM_FEATURES) -DSQLITE_OS_OTHER -DSQLITE_THREADSAFE=0 \
  -DSQLITE_TEMP_STORE=3 -DSQLITE_OMIT_LOAD_EXTENSION -DSQLITE_OMIT_SHARED_CACHE -DSQLITE_OMIT_WAL \
  -DHAVE_LOCALTIME_R -DSQLITE_ENABLE_FTS5 -DSQLITE_ENABLE_MATH_FUNCTIONS
WASM_SQLITE := $(NPM_CACHE)/sqlite3-wasm-$(firstword $(shell echo $(WASM_SQLITE_FLAGS) | cksum)).o

.PHONY: wasm wasm-module

wasm:
	@test/need $(WASM_PACKAGES)
	@$(MAKE) --no-print-directory wasm-module

wasm-module: $(WASM)/index.mjs $(WASM)/index.d.mts $(WASM)/unicode-licence.txt

$(WASM_SQLITE): | $(CURRENT_SOURCE)
	$(EMCC) -w $(WASM_SQLITE_FLAGS) -c -o $@ $(CURRENT_SOURCE)

$(WASM_OBJ)/suffix.o: $(DIST)/suffix.c | $(CURRENT_SOURCE)
	@mkdir -p $(@D)
	$(WASM_COMPILE) -c -o $@ $<

$(WASM_OBJ)/system.o: $(WASM_SOURCE)/system.c ext/suffix.h | $(CURRENT_SOURCE)
	@mkdir -p $(@D)
	$(WASM_COMPILE) -Iext -c -o $@ $<

# The binary exports the SQLite functions that module.mjs names. It is standalone, so that
# module.mjs replaces Emscripten's JavaScript and defines the symbols that are left undefined.
$(WASM_OBJ)/sqlite.wasm: $(WASM_OBJ)/suffix.o $(WASM_OBJ)/system.o $(WASM_SQLITE) \
  $(WASM_SOURCE)/module.mjs
	$(EMCC) -O1 --no-entry -sSTANDALONE_WASM -sWASM_BIGINT -sALLOW_MEMORY_GROWTH \
	  -sTOTAL_STACK=4MB -sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0 \
	  -Wl,--strip-all -o $@ $(filter %.o,$^) \
	  -sEXPORTED_FUNCTIONS=$$(grep -o 'sqlite3_[a-z0-9_]*' $(WASM_SOURCE)/module.mjs | sort -u | \
	  sed 's/^/_/' | paste -sd, -)

# The binary goes inside the module, so that there is no second file to fetch or to bundle.
$(WASM)/index.mjs: $(WASM_SOURCE)/module.mjs $(WASM_OBJ)/sqlite.wasm
	@mkdir -p $(@D)
	{ sed '/^const BINARY = "";$$/d' $<; printf 'const BINARY = "'; \
	  base64 <$(WASM_OBJ)/sqlite.wasm | tr -d '\n'; echo '";'; } >$@

$(WASM)/index.d.mts: $(WASM_SOURCE)/index.d.mts
	@mkdir -p $(@D)
	cp $< $@

$(WASM)/unicode-licence.txt: doc/unicode-licence.txt
	@mkdir -p $(@D)
	cp $< $@
