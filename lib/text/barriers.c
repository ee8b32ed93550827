#include "text/barriers.h"

#include "base/threads.h"
#include "text/mask.h"

struct barrier_search {
    struct position_set *barriers;
    const struct string *string;
    struct mask mask;
    struct division division;
};

static cst_status search_part(void *context, unsigned part)
{
    const struct barrier_search *search = context;
    struct range range = part_of(search->division, part, POSITION_BLOCK);
    for (uint32_t first = range.from; first < range.to; first += 64)
        position_set_add_word(search->barriers, first,
                              masked_from(&search->mask, search->string, first));
    return CST_OK;
}

bool find_barriers(struct position_set *barriers, const cst_text *text, const struct string *string,
                   unsigned threads)
{
    *barriers = (struct position_set){.length = string->length};
    if (text->unmasked == text->length || !text->masked)
        return true;
    if (!position_set_open(barriers, string->length))
        return false;
    struct barrier_search search = {barriers, string, prepare_mask(text->masked, string),
                                    divide_text(string->length, threads, text->tuning)};
    (void)run_parts(search.division, search_part, &search);
    position_set_seal(barriers);
    return true;
}
