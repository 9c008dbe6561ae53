# `make amalgamation` and `make dist` write to build/dist. `make install` and `make uninstall` obey
# PREFIX and DESTDIR.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
PYTHON ?= python3

VERSION := $(shell sed -n 's/.*SQLITE_SUFFIX_VERSION "\(.*\)"/\1/p' ext/suffix.h)
DIST := $(BUILD)/dist
HEADERS := ext/suffix.h $(shell find $(LAYERS) -name '*.h')
ARCHIVE := $(BUILD)/libsqlite-suffix.a

.PHONY: amalgamation install uninstall dist dist-python dist-node

amalgamation: $(DIST)/suffix.c $(DIST)/suffix.h

$(DIST)/suffix.c: ext/amalgamate.awk $(SOURCES) $(HEADERS)
	@mkdir -p $(@D)
	@awk -f $< $(SOURCES) >$@

$(DIST)/suffix.h: ext/suffix.h
	@mkdir -p $(@D)
	@cp $< $@

# From the amalgamation, where nothing but the entry point has a name that could clash.
$(ARCHIVE): $(DIST)/suffix.c
	$(COMPILE) -DSQLITE_CORE -c -o $(@:.a=.o) $<
	$(AR) rcs $@ $(@:.a=.o)

install: $(EXTENSION) $(ARCHIVE)
	install -d "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(INCLUDEDIR)"
	install -m 755 $(EXTENSION) "$(DESTDIR)$(LIBDIR)"
	install -m 644 $(ARCHIVE) "$(DESTDIR)$(LIBDIR)"
	install -m 644 ext/suffix.h "$(DESTDIR)$(INCLUDEDIR)"
	@printf '%s\n' 'prefix=$(PREFIX)' 'libdir=$(LIBDIR)' 'includedir=$(INCLUDEDIR)' \
	  'extension=$${libdir}/suffix.$(SO)' '' 'Name: sqlite-suffix' \
	  'Description: Substring search, exact or with typos, for SQLite' 'Version: $(VERSION)' \
	  'Requires: sqlite3 >= 3.40.0' 'Cflags: -I"$${includedir}"' \
	  'Libs: -L"$${libdir}" -lsqlite-suffix -pthread' >$(BUILD)/sqlite-suffix.pc
	install -m 644 $(BUILD)/sqlite-suffix.pc "$(DESTDIR)$(LIBDIR)/pkgconfig"

uninstall:
	rm -f "$(DESTDIR)$(LIBDIR)/suffix.$(SO)" "$(DESTDIR)$(LIBDIR)/$(notdir $(ARCHIVE))" \
	  "$(DESTDIR)$(LIBDIR)/pkgconfig/sqlite-suffix.pc" "$(DESTDIR)$(INCLUDEDIR)/suffix.h"

dist: amalgamation dist-python dist-node

dist-python: $(EXTENSION)
	@mkdir -p $(DIST)
	$(PYTHON) ext/bindings/python/backend.py $(EXTENSION) $(DIST)

# The package is marked with this machine's platform, so npm refuses to install it on another.
dist-node: $(EXTENSION)
	rm -rf $(BUILD)/node && mkdir -p $(BUILD)/node $(DIST)
	cp ext/bindings/node/* doc/unicode-licence.txt $(EXTENSION) $(BUILD)/node
	cd $(BUILD)/node && npm pkg set version=$(VERSION) "os[0]=$$(node -p process.platform)" \
	  "cpu[0]=$$(node -p process.arch)" && \
	  npm pack --loglevel=error --pack-destination "$(abspath $(DIST))"
