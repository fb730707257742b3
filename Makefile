# rectkit. Everything built goes to $(BUILD); README.md lists the targets.
VERSION = 0.1.0
PREFIX = /usr/local
BUILD = build
CFLAGS ?= -O2 -g

COMMANDS = $(basename $(notdir $(wildcard cmd/*.c)))
PROGRAMS = $(COMMANDS:%=$(BUILD)/bin/%)
LIB_OBJECTS = $(patsubst %.c,$(BUILD)/%.o,$(wildcard lib/*/*.c))
UNIT_OBJECTS = $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/unit/*.c))

# links HEADER,LIBRARY: "yes" if a program can use both.
links = $(shell echo 'int main(void) { return 0; }' | \
	$(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -include $(1) -x c - -o /dev/null $(2) 2>/dev/null && echo yes)

# ISA-L inflates twice as fast as zlib; ISAL=no does without it. Asked once, and only when needed, so after `deps`.
ISAL = $(eval ISAL := $(call links,isa-l/igzip_lib.h,-lisal))$(ISAL)
with_isal = $(if $(filter yes,$(ISAL)),$(1))

OWN_CFLAGS = -std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DRECTKIT_VERSION='"$(VERSION)"' $(call with_isal,-DHAVE_ISAL) \
	-Ilib -pthread -ffp-contract=off -ftree-vectorize -Wall
COMPILE = $(CC) $(OWN_CFLAGS) $(CPPFLAGS) $(CFLAGS)
LIBRARIES = -Wl,--as-needed -lcsv -lz $(call with_isal,-lisal) -lm $(LDLIBS)
LINK = $(CC) -pthread $(CFLAGS) $(LDFLAGS)
AFTER_DEPS = $(filter deps,$(MAKECMDGOALS))

all: $(PROGRAMS)

# Changes when the flags do, and so rebuilds everything.
$(BUILD)/flags: FORCE | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@echo '$(subst ',,$(COMPILE) $(LINK) $(LIBRARIES))' >$@.new
	@if cmp -s $@.new $@; then rm $@.new; else \
		CC='$(CC)' FLAGS='$(subst ',,$(CPPFLAGS) $(CFLAGS) $(LDFLAGS))' sh .ci/deps.sh verify && mv $@.new $@; fi

$(BUILD)/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c $< -o $@

$(BUILD)/librectkit.a: $(LIB_OBJECTS)
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/bin/%: $(BUILD)/cmd/%.o $(BUILD)/librectkit.a
	@mkdir -p $(@D)
	$(LINK) $^ $(LIBRARIES) -o $@

deps:
	@sh .ci/deps.sh install $(filter-out deps,$(MAKECMDGOALS))

clean:
	rm -rf $(BUILD)

.PHONY: all deps clean FORCE
.SECONDARY:
.DELETE_ON_ERROR:
-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d)
