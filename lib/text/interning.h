/*
 * Turns the spellings of a text into numbers, and at last into ranks. Spellings wait in a queue, so
 * that their cache misses overlap, and so that a second thread can intern one queue while the
 * caller fills the next.
 */
#ifndef TEXT_INTERNING_H
#define TEXT_INTERNING_H

#include "base/dictionary.h"
#include "base/threads.h"

enum {
    FULL_QUEUE = 1 << 15, /* spellings, which repay the start of a thread */
    FULL_QUEUE_SIZE = 1 << 20,
    CACHE_LINE_PAIR = 128
};

/* Starts zeroed. Once a function has returned false for lack of memory, it can only be freed. */
struct interning {
    unsigned threads;            /* it uses two at most */
    uint32_vector numbers;       /* of the symbols; that of a queued one is filled in later */
    struct spelling_queue queue; /* its last bytes may be the start of a further spelling */

    uint8_t apart[CACHE_LINE_PAIR]; /* what follows is the background task's while that runs */
    struct background_task background;
    struct spelling_queue sent;
    struct interner interner;
};

/* Interns the queue, or has that started, and leaves an empty one. */
bool send_queue(struct interning *interning);

/* Ends the spelling at the end of the queue's bytes, as the next symbol. */
static inline bool queue_spelling(struct interning *interning)
{
    struct spelling_queue *queue = &interning->queue;
    struct queued_spelling entry = {queue->bytes.count, (uint32_t)interning->numbers.count, 0};
    if (!PUSH(&queue->entries, entry) || !PUSH(&interning->numbers, 0))
        return false;
    return (queue->entries.count < FULL_QUEUE && queue->bytes.count < FULL_QUEUE_SIZE) ||
           send_queue(interning);
}

/* Gives the number of a spelling at once, and adds no symbol. */
bool intern_now(struct interning *interning, struct spelling spelling, uint32_t *number);

/* Does as interner_sort, once all `numbers` are filled in. */
bool finish_interning(struct interning *interning, struct dictionary *dictionary,
                      uint32_t **code_of_number);

/* Leaves it zeroed. */
void interning_free(struct interning *interning);

#endif
