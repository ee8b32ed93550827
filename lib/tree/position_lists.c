#include "tree/position_lists.h"

#include "base/memory.h"

bool position_lists_init(struct position_lists *lists, uint32_t length, struct ranged_items items)
{
    size_t words = bit_words(length);
    *lists = (struct position_lists){
        .occupied = new_zeroed_dense_array(words, sizeof *lists->occupied),
        .occupied_words = new_zeroed_array(bit_words(words), sizeof *lists->occupied_words),
        .occupied_before = new_array(words, sizeof *lists->occupied_before)};
    if (!lists->occupied || !lists->occupied_words || !lists->occupied_before)
        return false;

    uint32_t first, count, list_count = 0;
    for (size_t item = 0; item < items.count; item++) {
        items.range(items.context, item, &first, &count);
        for (uint32_t k = 0; k < count; k++)
            bit_set(lists->occupied, first + k);
        lists->slot_count += count;
    }
    for (size_t word = 0; word < words; word++) {
        lists->occupied_before[word] = list_count;
        if (lists->occupied[word])
            bit_set(lists->occupied_words, word);
        list_count += count_bits(lists->occupied[word]);
    }

    uint32_t *bounds = lists->bounds =
        new_zeroed_dense_array((size_t)list_count + 1, sizeof *bounds);
    lists->in_slot = new_dense_array(lists->slot_count, sizeof *lists->in_slot);
    if (!bounds || !lists->in_slot)
        return false;
    for (size_t item = 0; item < items.count; item++) {
        items.range(items.context, item, &first, &count);
        for (uint32_t list = position_list(lists, first); count > 0; count--)
            bounds[list++]++;
    }
    /* Each bound starts at the end of its list, and its entries bring it down to the start. */
    for (uint32_t list = 0; list < list_count; list++)
        bounds[list + 1] += bounds[list];
    return true;
}

void position_lists_forget_positions(struct position_lists *lists)
{
    free(lists->occupied);
    free(lists->occupied_words);
    free(lists->occupied_before);
    free(lists->bounds);
    *lists = (struct position_lists){.in_slot = lists->in_slot, .slot_count = lists->slot_count};
}

void position_lists_free(struct position_lists *lists)
{
    position_lists_forget_positions(lists);
    free(lists->in_slot);
}
