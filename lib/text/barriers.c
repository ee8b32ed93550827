#include "text/barriers.h"

#include "base/threads.h"
#include "text/mask.h"

struct barrier_search {
    struct position_set *barriers;
    const struct symbols *symbols;
    struct mask mask;
    struct division division;
};

static cst_status search_part(void *context, unsigned part)
{
    const struct barrier_search *search = context;
    struct range range = part_of(search->division, part, POSITION_BLOCK);
    uint8_t buffer[PIECE_LENGTH];
    for (uint32_t from = range.from; from < range.to; from += PIECE_LENGTH) {
        struct string piece = read_piece(search->symbols, from, range.to, buffer);
        for (uint32_t first = 0; first < piece.length; first += 64)
            position_set_add_limb(search->barriers, from + first,
                                  masked_from(&search->mask, &piece, first));
    }
    return CST_OK;
}

bool find_barriers(struct position_set *barriers, const cst_text *text,
                   const struct symbols *symbols, unsigned threads)
{
    *barriers = (struct position_set){.length = text->length};
    if (text->unmasked == text->length || !text->masked)
        return true;
    if (!position_set_open(barriers, text->length))
        return false;
    struct barrier_search search = {barriers, symbols, prepare_mask(text->masked, &symbols->string),
                                    divide_text(text->length, threads, text->tuning)};
    (void)run_parts(search.division, search_part, &search);
    position_set_seal(barriers);
    return true;
}
