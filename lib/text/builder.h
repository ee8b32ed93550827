/*
 * Collects the symbols of one text. They are kept as bytes until one needs a dictionary. Once many
 * have come and they are nucleotides, they go on to a packer, and only the latest few are bytes.
 *
 * When memory runs out the builder drops what it has and goes on counting, so that the error can
 * give the record's length. builder_finish reports that, and a text that is over its limit.
 */
#ifndef TEXT_BUILDER_H
#define TEXT_BUILDER_H

#include "text/nucleotides.h"
#include "text/text.h"

/* Set what is needed of the first five fields, and zero the rest. */
struct builder {
    cst_format format;
    bool fold;
    bool allows_oversize;  /* nucleotides may exceed CST_MAX_LENGTH */
    bool has_separators;   /* SEPARATOR_BYTE is one, and in a dictionary the empty spelling */
    struct builder *whole; /* to which this text will be joined: the limit is on both together */

    uint64_t length;
    bool only_counts; /* it has dropped its symbols, for lack of memory or over its limit */
    byte_vector bytes;
    size_t folded_count;            /* of the bytes */
    struct composition composition; /* found only when it is needed */
    size_t counted;                 /* of the bytes, in the composition */
    struct packer packer;           /* while it is open, it holds all symbols before the bytes */
    uint64_t next_packing;          /* the length at which packing is next tried */
    bool interning;                 /* `numbers` has taken the place of `bytes` */
    uint32_vector numbers;
    struct interner interner;
    uint32_t byte_numbers[BYTE_ALPHABET]; /* each plus 1, to spare most of prose the hashing */

    struct spelling_queue queue; /* the latest symbols of more than a byte, still without numbers */
    bool in_symbol;              /* the queue holds the start of one more */
};

enum overflow {
    FITS,
    OVER_USUAL_LIMIT, /* where long texts are not allowed */
    OVER_LIMIT_OF_OTHER_TEXT,
    OVER_LIMIT_OF_NUCLEOTIDES
};

/*
 * Tells whether the text is within its limit. Nucleotides have the greater limit. A text that is
 * not `complete`, or is part of a collection, counts as nucleotides if it would be so with only
 * bases from here to that limit.
 */
enum overflow judge_length(struct builder *builder, bool complete);

bool builder_has_nucleotides(struct builder *builder);

/* Frees the symbols. From now on they are only counted. */
void builder_drop_and_count(struct builder *builder);

/* Adds the counts of another builder to one that only counts. */
void builder_count_as(struct builder *builder, struct builder *other);

static inline uint8_t fold_ascii(uint8_t byte)
{
    return (uint8_t)(byte - 'a') < 26 ? (uint8_t)(byte - 'a' + 'A') : byte;
}

/* Adds one symbol for each byte, folding ASCII letters if asked to. */
void builder_add_bytes(struct builder *builder, const uint8_t *bytes, size_t count);

/* Adds one symbol, as it is. */
void builder_add_symbol(struct builder *builder, struct spelling spelling);

/* These do the same for a spelling that comes in pieces. With no piece, there is no symbol. */
void builder_extend_symbol(struct builder *builder, const uint8_t *bytes, size_t size);
void builder_end_symbol(struct builder *builder);

/* Makes the text. The builder must still be freed. */
cst_status builder_finish(struct builder *builder, const char *name, cst_text **text);
void builder_free(struct builder *builder);

#endif
