# `make` builds the loadable extension and installs nothing. The included files add the other targets.

BUILD ?= build
CFLAGS ?= -O2 -g
SO := so

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
  -Wmissing-prototypes -Wvla -Wundef
COMPILE = $(CC) -std=c11 -fPIC -pthread $(WARNINGS) $(CPPFLAGS) $(CFLAGS)

SOURCES := $(sort $(wildcard ext/*.c ext/api/*.c ext/api/*/*.c ext/index/*.c ext/index/*/*.c \
  ext/core/*/*.c))
OBJECTS := $(SOURCES:%.c=$(BUILD)/obj/%.o)
EXTENSION := $(BUILD)/suffix.$(SO)

.PHONY: all clean
.DELETE_ON_ERROR:

all: $(EXTENSION)

$(EXTENSION): $(OBJECTS)
	$(COMPILE) -shared $(LDFLAGS) -o $@ $^

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -Iext -fvisibility=hidden -MMD -MP -c -o $@ $<

clean:
	rm -rf $(BUILD)

-include $(OBJECTS:.o=.d)
include $(sort $(wildcard ext/*.mk test/*.mk test/*/*.mk))
