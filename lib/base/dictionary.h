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

struct queued_spelling {
    uint64_t end;   /* in the queue's bytes */
    uint32_t place; /* for the caller */
    uint32_t number;
};

/* Spellings that wait to be interned together. Starts zeroed. */
struct spelling_queue {
    byte_vector bytes;
    VECTOR(struct queued_spelling) entries;
};

static inline struct spelling spelling_in_queue(const struct spelling_queue *queue, size_t k)
{
    uint64_t start = k > 0 ? queue->entries.items[k - 1].end : 0;
    return (struct spelling){queue->bytes.items + start,
                             (size_t)(queue->entries.items[k].end - start)};
}

/* Gives each entry its number. */
bool intern_queue(struct interner *interner, struct spelling_queue *queue);
void spelling_queue_free(struct spelling_queue *queue);

/*
 * Makes the dictionary, and an array that gives each number's code. The caller frees both. The
 * interner loses its table, and can then only be freed.
 */
bool interner_sort(struct interner *interner, unsigned threads, struct dictionary *dictionary,
                   uint32_t **code_of_number);

/*
 * Returns the spellings by number, and so not in order. They are valid until the next is interned.
 */
struct dictionary interned_spellings(const struct interner *interner);

void interner_free(struct interner *interner);

#endif
