/*
 * The stored form of an index. cst-index(5) describes it, and released files must stay
 * readable: a change here needs a new version, with the old one still read.
 */
#ifndef INDEX_FORMAT_H
#define INDEX_FORMAT_H

#include <assert.h>
#include <endian.h>
#include <stddef.h>
#include <xxhash.h>

#include "text/text.h"
#include "tree/pending.h"

#define INDEX_MAGIC "\211CST\r\n\032\n"

enum {
    INDEX_MAGIC_SIZE = 8,
    INDEX_VERSION = 2, /* the latest; each entry has the first one that can hold it */
    SECTION_ALIGNMENT = 8,
    /* Arrays are used where they lie in the file, which is little-endian. */
    HOST_CAN_STORE_INDEX = __BYTE_ORDER == __LITTLE_ENDIAN
};

enum section {
    NAME, /* and after its NUL, the field of JSON lines */
    ENCODING,
    MASKED_CODES,
    SPELLING_ENDS,
    SPELLINGS,
    CODES,
    SUFFIXES, /* from here on: what a query needs beside the text */
    FIRST_START_MINIMA,
    LAST_START_MINIMA,
    TRIE_NODES,
    TRIE_EDGES,
    LOWER_MARKS,
    PERIOD_MINIMA,
    RUN_ENDS,
    SECTION_COUNT
};

enum entry_kind {
    RECORD_ENTRY = 1,
    END_ENTRY
};

struct entry_header {
    char magic[INDEX_MAGIC_SIZE];
    uint32_t version;
    uint8_t kind, format, folded;
    uint8_t symbol_kind; /* 0 in version 1, where it follows from the format */
    uint32_t length, unmasked;
    uint64_t records; /* before an END_ENTRY */
    uint64_t sizes[SECTION_COUNT];
    uint64_t checksum; /* of the fields above */
};

static inline uint32_t version_for(const cst_text *text)
{
    return text->format <= CST_FORMAT_RAW && text->kind == usual_kind_of(text->format) ? 1 : 2;
}

static inline uint64_t header_checksum(const struct entry_header *header)
{
    return XXH3_64bits(header, offsetof(struct entry_header, checksum));
}

/* Nodes come children first, so a node's last child is just before it, and the root is last. */
struct trie_node {
    uint32_t start, length;        /* an occurrence of its label */
    struct stored_sums sums;       /* of the marks in its subtree */
    uint32_t first_mark, end_mark; /* the lower marks in its subtree */
};

/* A cell of the hash table of all other children. No parent is node 0, which marks a free cell. */
struct trie_edge {
    uint32_t parent, child;
};

/* Returns the cell at which the search for a child starts. The hash is part of the format. */
static inline size_t edge_cell(uint32_t parent, uint32_t code, size_t cells)
{
    uint64_t hash = ((uint64_t)parent << 32 | code) * UINT64_C(0x9e3779b97f4a7c15);
    hash = (hash ^ hash >> 32) * UINT64_C(0x9e3779b97f4a7c15);
    return (size_t)((hash >> 32) * cells >> 32);
}

/* In each of `weight` runs from `first_run` on, a pair starts `reach` symbols before the end. */
struct lower_mark {
    uint32_t reach, period, first_run, weight;
};

static_assert(sizeof(struct entry_header) == 152 && sizeof(struct trie_node) == 24 &&
                  sizeof(struct trie_edge) == 8 && sizeof(struct lower_mark) == 16,
              "the stored form has no padding");

#endif
