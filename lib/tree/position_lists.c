/* Each thread builds the lists of one part of the text, from the items that reach into it. */
#include "tree/position_lists.h"

#include "base/memory.h"

enum {
    PART_ALIGNMENT = 64 * 64 /* a word of `occupied_words` */
};

struct totals {
    uint32_t lists, slots;
};

struct list_builder {
    struct position_lists *lists;
    const struct ranged_items *items;
    struct division division; /* of the positions, rounded up to whole words */
    struct totals
        before[MAX_THREADS]; /* those of all earlier parts; at first, of the part itself */
};

static cst_status count_lists(void *context, unsigned number)
{
    struct list_builder *builder = context;
    struct position_lists *lists = builder->lists;
    struct range part = part_of(builder->division, number, PART_ALIGNMENT);
    struct totals totals = {0};
    memset(lists->occupied + part.from / 64, 0, (part.to - part.from) / 8);
    for (size_t item = 0; item < builder->items->count; item++) {
        struct range range = intersect(part, builder->items->range(builder->items->context, item));
        for (uint32_t position = range.from; position < range.to; position++, totals.slots++) {
            totals.lists += bit_test(lists->occupied, position) ? 0 : 1;
            bit_set(lists->occupied, position);
        }
    }
    builder->before[number] = totals;
    return CST_OK;
}

static cst_status fill_lists(void *context, unsigned number)
{
    const struct list_builder *builder = context;
    struct position_lists *lists = builder->lists;
    struct range part = part_of(builder->division, number, PART_ALIGNMENT);
    uint32_t first_list = builder->before[number].lists;
    uint32_t end_list = first_list;
    for (uint32_t word = part.from / 64; word < part.to / 64; word++) {
        lists->occupied_before[word] = end_list;
        if (lists->occupied[word]) {
            bit_set(lists->occupied_words, word);
            end_list += count_bits(lists->occupied[word]);
        }
    }
    memset(lists->bounds + first_list, 0, (end_list - first_list) * sizeof *lists->bounds);
    for (size_t item = 0; item < builder->items->count; item++) {
        struct range range = intersect(part, builder->items->range(builder->items->context, item));
        uint32_t list = range.from < range.to ? position_list(lists, range.from) : 0;
        for (uint32_t position = range.from; position < range.to; position++)
            lists->bounds[list++]++;
    }
    /* Each bound starts at the end of its list, and its entries bring it down to the start. */
    for (uint32_t list = first_list, slots = builder->before[number].slots; list < end_list;
         list++) {
        slots += lists->bounds[list];
        lists->bounds[list] = slots;
    }
    builder->items->put(builder->items->context, lists, part);
    return CST_OK;
}

bool position_lists_build(struct position_lists *lists, uint32_t length,
                          const struct ranged_items *items, unsigned threads)
{
    size_t words = bit_words(length);
    *lists = (struct position_lists){
        .occupied = new_dense_array(words, sizeof *lists->occupied),
        .occupied_words = new_zeroed_array(bit_words(words), sizeof *lists->occupied_words),
        .occupied_before = new_dense_array(words, sizeof *lists->occupied_before)};
    if (!lists->occupied || !lists->occupied_words || !lists->occupied_before)
        return false;

    struct list_builder builder; /* no initializer: a short read cannot afford to clear the totals */
    builder.lists = lists;
    builder.items = items;
    builder.division = (struct division){(uint32_t)words * 64, threads, threads};
    (void)run_parts(builder.division, count_lists, &builder);
    struct totals all = {0};
    for (unsigned part = 0; part < threads; part++) {
        struct totals inside = builder.before[part];
        builder.before[part] = all;
        all = (struct totals){all.lists + inside.lists, all.slots + inside.slots};
    }
    lists->slot_count = all.slots;
    lists->bounds = new_dense_array((size_t)all.lists + 1, sizeof *lists->bounds);
    lists->in_slot = new_dense_array(all.slots, sizeof *lists->in_slot);
    if (!lists->bounds || !lists->in_slot)
        return false;
    lists->bounds[all.lists] = all.slots;
    return run_parts(builder.division, fill_lists, &builder) == CST_OK;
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
