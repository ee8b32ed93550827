/*
 * A text is an array of codes whose order is that of its symbols. Bytes and ASCII characters are
 * their own codes. Anything else has a dictionary, and a code is the rank of a spelling in it.
 */
#ifndef TEXT_TEXT_H
#define TEXT_TEXT_H

#include "base/stored.h"
#include "base/threads.h"
#include "cst.h"
#include "text/dictionary.h"
#include "text/string_view.h"

enum {
    BYTE_ALPHABET = 256
};

struct cst_text {
    atomic_size_t references;
    char *name;
    char *encoding; /* as the user named it, or NULL */
    cst_format format;
    bool folded; /* patterns are folded to upper case; so is the text, unless it is soft-masked */
    const struct tuning *tuning;
    _Atomic float progress;     /* of the latest sweep, over it or a working copy */
    const cst_text *stands_for; /* the text of which this is a working copy, or NULL */
    bool two_strands;           /* it is its own reverse complement, with a barrier in the middle */

    cst_phase_observer *observe; /* or NULL */
    void *observer_context;

    uint32_t length;
    uint32_t unmasked;
    uint32_t alphabet;
    struct stored codes;
    struct dictionary dictionary; /* `ends` is NULL if there is none */
    const uint64_t *masked;       /* a bit for each code, or NULL */

    /* The arrays above belong to the first of these that is not NULL, or else to this text. */
    cst_text *whole;               /* of which this is a slice */
    struct checked_bytes *checked; /* of an index file */

    struct stored *sections; /* the rest of that index */
    struct stored suffixes;  /* its suffix array */
};

/* Returns an empty text over bytes with a copy of the name, or NULL. */
cst_text *text_new(const char *name, cst_format format, bool folded);
cst_text *text_retain(const cst_text *text);
bool text_set_encoding(cst_text *text, const char *encoding);

static inline bool has_dictionary(const cst_text *text)
{
    return text->dictionary.ends != NULL;
}

static inline bool is_from_index(const cst_text *text)
{
    return text->sections != NULL;
}

static inline unsigned threads_for(const cst_text *text, const cst_options *options)
{
    return useful_threads(options, text->length, text->tuning);
}

/*
 * Whether a text is *long*: too large for a suffix array, so that what the buckets cannot do is
 * refused.
 */
static inline bool is_long(const cst_text *text)
{
    return text->length > text->tuning->most_unpacked;
}

/* Publishes the progress of a sweep, for cst_text_progress. */
static inline void note_swept(const cst_text *text, uint32_t leaves, uint32_t all_leaves)
{
    cst_text *shown = (cst_text *)(text->stands_for ? text->stands_for : text);
    atomic_store_explicit(&shown->progress, (float)leaves / (float)all_leaves,
                          memory_order_relaxed);
}

/* Tells the observer, if there is one, that a phase has ended. Only the calling thread may. */
void report_phase(const cst_text *text, const char *name, const char *way);

static inline unsigned shift_for_alphabet(uint32_t alphabet)
{
    return alphabet > BYTE_ALPHABET ? WIDE_SHIFT : 0;
}

/* Gives the symbols [start, end), checked if they come from a file. False if they are damaged. */
bool text_view(const cst_text *text, uint32_t start, uint32_t end, struct string *view);

static inline bool text_is_masked(const cst_text *text, uint32_t code)
{
    return text->masked && bit_test(text->masked, code);
}

/* Returns the spelling of a code. For a text without a dictionary, that is put in `*byte`. */
struct spelling text_spelling(const cst_text *text, uint32_t code, uint8_t *byte);
/* Finds the code of a spelling. False if the text's alphabet lacks it. */
bool text_find_code(const cst_text *text, struct spelling spelling, uint32_t *code);

/* Sets the bit of a spelling's code in `masked`, if the text has that spelling. */
void text_mask_spelling(const cst_text *text, struct spelling spelling, uint64_t *masked);

/* Takes over a bit for each code. The text must own its arrays. */
void text_set_mask(cst_text *text, const uint64_t *masked);

#endif
