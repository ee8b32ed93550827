# README.md lists the targets. Everything is built under $(BUILD).
VERSION := $(shell sed -n 's/^.define CST_VERSION "\(.*\)"/\1/p' lib/cst.h)
BUILD ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O3 -g
OBJCOPY ?= objcopy

WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
SOURCE_FLAGS = -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -Ilib -Icmd -Itests $(WARNINGS)
LIBS = -ldivsufsort -lz -llzma -lzstd -lbz2 -lxxhash -lunistring -pthread
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(filter %.a,$^) $(LIBS) $(LDLIBS)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $1))
LIB_OBJECTS = $(call objects,lib/*/*.c)
TOOLS = $(patsubst cmd/%.c,%,$(wildcard cmd/*.c))
PROGRAMS = $(TOOLS:%=$(BUILD)/bin/%)
E_COLI = /usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz

.PHONY: all demo clean
.SECONDARY:
.DELETE_ON_ERROR:

all: $(PROGRAMS) $(BUILD)/libcst.a

demo:
	@.ci/packages build demo
	@$(MAKE) --no-print-directory all
	$(BUILD)/bin/cst-build --summary $(E_COLI)
	$(BUILD)/bin/partial-covers --by-length --min-length 20 -n 5 $(E_COLI)

clean:
	rm -rf $(BUILD)

HEADERS_AND_PACKAGES = stdio.h:libc6-dev divsufsort.h:libdivsufsort-dev zlib.h:zlib1g-dev \
	lzma.h:liblzma-dev zstd.h:libzstd-dev bzlib.h:libbz2-dev xxhash.h:libxxhash-dev \
	unistr.h:libunistring-dev

$(BUILD)/headers-found:
	@command -v $(firstword $(CC)) >/dev/null || \
		{ echo "Missing: the C compiler '$(CC)'. 'make demo' installs gcc." >&2; exit 1; }
	@missing=; for pair in $(HEADERS_AND_PACKAGES); do \
		$(CC) $(CPPFLAGS) $(CFLAGS) -E -include $${pair%:*} -x c /dev/null >/dev/null 2>&1 || \
		missing="$$missing $${pair#*:}"; done; \
	[ -z "$$missing" ] || { echo "Missing, by Debian name:$$missing." \
		"'make demo' installs them." >&2; exit 1; }
	@mkdir -p $(@D) && touch $@

$(BUILD)/obj/%.o: %.c | $(BUILD)/headers-found
	@mkdir -p $(@D)
	$(CC) $(SOURCE_FLAGS) $(CPPFLAGS) $(CFLAGS) $(OBJECT_FLAGS) -pthread -MMD -MP -c -o $@ $<

# The library is linked into one object, in which only the cst_ names stay global. That needs
# machine code, so link-time optimization stops at its edge.
$(LIB_OBJECTS): OBJECT_FLAGS = -fPIC -fno-semantic-interposition -fno-lto
$(BUILD)/libcst.a: $(LIB_OBJECTS)
	$(LD) -r -o $(BUILD)/obj/cst.o $^
	$(OBJCOPY) --wildcard --keep-global-symbol='cst_*' $(BUILD)/obj/cst.o
	rm -f $@ && $(AR) rcs $@ $(BUILD)/obj/cst.o

$(BUILD)/obj/common.a: $(call objects,cmd/*/*.c)
	rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/bin/%: $(BUILD)/obj/cmd/%.o $(BUILD)/obj/common.a $(BUILD)/libcst.a
	@mkdir -p $(@D)
	$(LINK)

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d)
