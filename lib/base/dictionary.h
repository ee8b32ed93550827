/*
 * The distinct symbols of a text, as strings of bytes in ascending order. UTF-8 sorts as its code
 * points do, so one dictionary serves characters and tokens.
 */
#ifndef BASE_DICTIONARY_H
#define BASE_DICTIONARY_H

#include "base/hash_table.h"

struct spelling {
    const uint8_t *bytes;
    size_t size;
};

struct dictionary {
    const uint8_t *bytes;
    const uint64_t *ends; /* of each spelling in `bytes` */
    uint32_t count;
};

static inline struct spelling dictionary_spelling(const struct dictionary *dictionary,
                                                  uint32_t code)
{
    uint64_t start = code ? dictionary->ends[code - 1] : 0;
    return (struct spelling){dictionary->bytes + start, (size_t)(dictionary->ends[code] - start)};
}

/* Finds the code of a spelling by binary search. False if the dictionary lacks it. */
bool dictionary_find(const struct dictionary *dictionary, struct spelling spelling, uint32_t *code);
void dictionary_free(struct dictionary *dictionary);

/* Numbers spellings in the order in which it meets them. Starts zeroed. */
struct interner {
    byte_vector bytes;
    VECTOR(uint64_t) ends;
    struct hash_table numbers;
};

/* Gives the number of a spelling, which is the next free one if the spelling is new. */
bool intern(struct interner *interner, struct spelling spelling, uint32_t *number);

enum {
    QUEUE_LENGTH = 32
};

/*
 * Spellings that wait to be interned together, so that their cache misses overlap. The bytes after
 * the last one are the start of the next. Starts zeroed; free `bytes.items`.
 */
struct spelling_queue {
    byte_vector bytes;
    uint32_t count;
    uint64_t ends[QUEUE_LENGTH];   /* in `bytes` */
    uint32_t places[QUEUE_LENGTH]; /* of their numbers */
};

/* Puts the number of each spelling at its place in `numbers`, and empties the queue. */
bool intern_queue(struct interner *interner, struct spelling_queue *queue, uint32_t *numbers);

/* Makes the dictionary, and an array that gives each number's code. The caller frees both. */
bool interner_sort(const struct interner *interner, struct dictionary *dictionary,
                   uint32_t **code_of_number);

/*
 * Returns the spellings by number, and so not in order. They are valid until the next is interned.
 */
struct dictionary interned_spellings(const struct interner *interner);

void interner_free(struct interner *interner);

#endif
