#include "text/interning.h"

static cst_status intern_sent(void *context, unsigned number)
{
    (void)number;
    struct interning *interning = context;
    return intern_queue(&interning->interner, &interning->sent) ? CST_OK : CST_NO_MEMORY;
}

/* Waits until the queue that was sent is interned, and puts its numbers in their places. */
static bool receive_numbers(struct interning *interning)
{
    struct spelling_queue *sent = &interning->sent;
    if (finish_background_task(&interning->background) != CST_OK)
        return false;
    for (size_t k = 0; k < sent->entries.count; k++)
        interning->numbers.items[sent->entries.items[k].place] = sent->entries.items[k].number;
    sent->bytes.count = sent->entries.count = 0;
    return true;
}

static bool send_on(struct interning *interning, unsigned threads)
{
    if (!receive_numbers(interning))
        return false;
    struct spelling_queue empty = interning->sent;
    interning->sent = interning->queue;
    interning->queue = empty;
    start_background_task(&interning->background, threads, intern_sent, interning);
    return true;
}

bool send_queue(struct interning *interning)
{
    return send_on(interning, interning->threads);
}

bool intern_now(struct interning *interning, struct spelling spelling, uint32_t *number)
{
    return receive_numbers(interning) && intern(&interning->interner, spelling, number);
}

bool finish_interning(struct interning *interning, struct dictionary *dictionary,
                      uint32_t **code_of_number)
{
    return send_on(interning, 1) && receive_numbers(interning) &&
           interner_sort(&interning->interner, interning->threads, dictionary, code_of_number);
}

void interning_free(struct interning *interning)
{
    (void)finish_background_task(&interning->background);
    free(interning->numbers.items);
    spelling_queue_free(&interning->queue);
    spelling_queue_free(&interning->sent);
    interner_free(&interning->interner);
    *interning = (struct interning){0};
}
