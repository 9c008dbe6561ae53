# `make` builds the loadable extension and installs nothing. The included files add the other targets.

BUILD ?= build
CFLAGS ?= -O2 -g

# What the compiler builds for. SQLITE_INCLUDE names the folder of sqlite3ext.h, if it needs naming.
MACHINE := $(shell $(CC) -dumpmachine 2>/dev/null)
ifneq ($(findstring -apple-,$(MACHINE)),)
  SO := dylib
  SHARED := -dynamiclib
  # Apple's SQLite cannot load extensions, and its headers say so. Homebrew's can.
  SQLITE_INCLUDE ?= $(addsuffix /include,$(shell brew --prefix sqlite 2>/dev/null))
else ifneq ($(findstring mingw,$(MACHINE))$(findstring windows,$(MACHINE)),)
  SO := dll
  # The threads library goes inside, so that the DLL needs only what Windows has.
  SHARED := -shared -static
else
  SO := so
  SHARED := -shared
endif

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
  -Wmissing-prototypes -Wvla -Wundef
# ASSERTS=1 compiles the assertions in. Give such a build a BUILD folder of its own.
COMPILE = $(CC) -std=c11 -fPIC -pthread $(WARNINGS) $(SQLITE_INCLUDE:%=-isystem %) \
  $(if $(ASSERTS),-DSFX_DEBUG) $(CPPFLAGS) $(CFLAGS)

LAYERS := ext/core ext/host ext/index ext/api
SOURCES := $(sort ext/suffix.c $(shell find $(LAYERS) -name '*.c'))
OBJECTS := $(SOURCES:%.c=$(BUILD)/obj/%.o)
EXTENSION := $(BUILD)/suffix.$(SO)

.PHONY: all clean
.DELETE_ON_ERROR:

all: $(EXTENSION)

$(EXTENSION): $(OBJECTS)
	$(COMPILE) $(SHARED) $(LDFLAGS) -o $@ $^

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -Iext -fvisibility=hidden -MMD -MP -c -o $@ $<

clean:
	rm -rf $(BUILD)

-include $(OBJECTS:.o=.d)
include $(sort $(wildcard ext/*.mk playground/*.mk sql/*.mk test/*.mk test/*/*.mk))
