#include "text/barriers.h"

bool barriers_find(struct barriers *barriers, const cst_text *text, const struct string *string)
{
    *barriers = (struct barriers){.length = string->length};
    if (text->unmasked == text->length || !text->masked)
        return true;
    size_t words = bit_words(string->length);
    barriers->bits = new_zeroed_array(words, sizeof *barriers->bits);
    barriers->next_beyond = new_array(words, sizeof *barriers->next_beyond);
    if (!barriers->bits || !barriers->next_beyond)
        return false;
    for (uint32_t i = 0; i < string->length; i++)
        if (text_is_masked(text, symbol_at(string, i)))
            bit_set(barriers->bits, i);
    for (uint32_t word = (uint32_t)words, next = string->length; word-- > 0;) {
        barriers->next_beyond[word] = next;
        if (barriers->bits[word])
            next = word * 64 + lowest_bit(barriers->bits[word]);
    }
    return true;
}

void barriers_free(struct barriers *barriers)
{
    free(barriers->bits);
    free(barriers->next_beyond);
}
