/* The text of a case: its records, how they are read and masked, and which part is asked about. */
#ifndef CASES_SUBJECT_H
#define CASES_SUBJECT_H

#include "cases/alphabets.h"
#include "cases/word.h"

enum {
    MOST_MASKED = 3,
    MOST_FILES_OF_CASE = 6
};

struct subject {
    struct alphabet alphabet;
    const char *shape;

    /* What the library is given. */
    struct word input; /* with a barrier between records */
    cst_format format;
    cst_case letter_case;
    bool u_as_t;
    uint32_t mask[MOST_MASKED];
    uint32_t mask_size;
    bool is_joined;
    uint32_t files;                         /* of a text that is joined and not sliced, or else 1 */
    uint32_t file_ends[MOST_FILES_OF_CASE]; /* the records up to the end of each */
    cst_span part;                          /* all of the input, or a slice */
    bool masks_unknown;                     /* by cst_text_mask_unknown */

    /* What it should make of that: the part, folded, and again with barriers where it is masked. */
    struct word spelled, word;
};

struct subject draw_subject(struct draws *draws, uint32_t longest);

/*
 * The *short words* are all those over a and b of up to 11 letters, and all over a, b and c of up
 * to 7, once as they are and once with c masked.
 */
enum {
    SHORT_WORDS = 4095 + 2 * 3280
};
struct subject short_word(uint32_t number);

void subject_free(struct subject *subject);

static inline bool has_words(const struct subject *subject)
{
    return subject->alphabet.kind == TOKENS && !subject->alphabet.id_format;
}

static inline bool is_sliced(const struct subject *subject)
{
    return subject->word.n < subject->input.n;
}

/* The record and the file of each position of the word, and of its end. The caller frees both. */
struct owners {
    uint32_t *record, *file;
};
struct owners find_owners(const struct subject *subject);

/* Returns the symbol that U or u reads as, or a token that starts with U; any other stays. */
uint32_t with_t_for_u(const struct subject *subject, uint32_t symbol);

/* Whether cst_text_mask_unknown takes it for nucleotides. */
bool is_of_nucleotides(const struct subject *subject);

/* Returns what cst_text_mask_unknown should make of it, for the caller to free. */
struct word without_unknown(const struct subject *subject);

#endif
