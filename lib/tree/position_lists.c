#include "tree/position_lists.h"

#include "base/memory.h"

enum {
    PART_ALIGNMENT = 64, /* so that no two threads write to one limb of `occupied` */
    /* Fewer than 64 primitive squares start at one position, so such a part's slots fit 32 bits. */
    SAFE_PART = 1 << 26
};

struct list_builder {
    struct position_lists *lists;
    const struct ranged_items *items;
    uint64_t length; /* rounded up to whole limbs */
};

static struct wide_range positions_in_part(const struct list_builder *builder, uint64_t number)
{
    uint64_t size = builder->lists->part_size;
    return (struct wide_range){number * size, MIN((number + 1) * size, builder->length)};
}

static struct wide_range item_in_part(const struct list_builder *builder, size_t item,
                                      struct wide_range part)
{
    return intersect_wide(part, builder->items->range(builder->items->context, item));
}

static cst_status count_lists(void *context, unsigned number)
{
    const struct list_builder *builder = context;
    uint64_t *occupied = builder->lists->occupied;
    struct wide_range positions = positions_in_part(builder, number);
    struct list_part part = {0};
    memset(occupied + positions.from / 64, 0, (size_t)(positions.to - positions.from) / 8);
    for (size_t item = 0; item < builder->items->count; item++) {
        struct wide_range range = item_in_part(builder, item, positions);
        for (uint64_t position = range.from; position < range.to; position++, part.slots++) {
            part.lists += bit_test(occupied, position) ? 0 : 1;
            bit_set(occupied, position);
        }
    }
    builder->lists->parts[number] = part;
    return CST_OK;
}

static cst_status fill_lists(void *context, unsigned number)
{
    const struct list_builder *builder = context;
    struct position_lists *lists = builder->lists;
    struct wide_range positions = positions_in_part(builder, number);
    const struct list_part part = lists->parts[number];
    uint32_t before = 0;
    for (uint64_t limb = positions.from / 64; limb < positions.to / 64; limb++) {
        lists->occupied_before[limb] = before;
        if (lists->occupied[limb])
            before += count_bits(lists->occupied[limb]);
    }
    memset(part.bounds, 0, ((size_t)part.lists + 1) * sizeof *part.bounds);
    for (size_t item = 0; item < builder->items->count; item++) {
        struct wide_range range = item_in_part(builder, item, positions);
        uint32_t list = range.from < range.to ? position_list(lists, range.from) : 0;
        for (uint64_t position = range.from; position < range.to; position++)
            part.bounds[list++]++;
    }
    /* Each bound starts at the end of its list, and its entries bring it down to the start. */
    for (uint32_t list = 0; list < part.lists; list++)
        part.bounds[list + 1] += part.bounds[list];
    builder->items->put(builder->items->context, lists, positions);
    return CST_OK;
}

static uint64_t count_entries(const struct ranged_items *items)
{
    uint64_t slots = 0;
    for (size_t item = 0; item < items->count; item++) {
        struct wide_range range = items->range(items->context, item);
        slots += range.to - range.from;
    }
    return slots;
}

/*
 * Each part goes through all items. So there is one for each thread, unless its slots might not fit
 * 32 bits.
 */
static uint64_t choose_part_size(const struct list_builder *builder, unsigned threads)
{
    uint64_t size = roundup(howmany(builder->length, threads), (uint64_t)PART_ALIGNMENT);
    return size > SAFE_PART && count_entries(builder->items) > UINT32_MAX ? SAFE_PART : size;
}

/* Gives each part its share of the bounds and the slots. */
static bool allocate_slots(struct position_lists *lists, unsigned parts)
{
    size_t bound_count = 0;
    for (unsigned number = 0; number < parts; number++) {
        bound_count += (size_t)lists->parts[number].lists + 1;
        lists->slot_count += lists->parts[number].slots;
    }
    uint32_t *bounds = new_dense_array(bound_count, sizeof *bounds);
    struct entry *in_slot = new_dense_array(lists->slot_count, sizeof *in_slot);
    lists->bounds = bounds;
    lists->in_slot = in_slot;
    if (!bounds || !in_slot)
        return false;
    for (struct list_part *part = lists->parts; part < lists->parts + parts; part++) {
        part->bounds = bounds;
        part->in_slot = in_slot;
        bounds += (size_t)part->lists + 1;
        in_slot += part->slots;
    }
    return true;
}

bool position_lists_build(struct position_lists *lists, uint64_t length,
                          const struct ranged_items *items, unsigned threads)
{
    size_t limbs = bit_limbs(length);
    struct list_builder builder = {lists, items, (uint64_t)limbs * 64};
    uint64_t part_size = choose_part_size(&builder, threads);
    unsigned parts = (unsigned)howmany(builder.length, part_size);
    *lists = (struct position_lists){.occupied = new_dense_array(limbs, sizeof *lists->occupied),
                                     .occupied_before =
                                         new_dense_array(limbs, sizeof *lists->occupied_before),
                                     .part_size = part_size,
                                     .parts = new_array(parts, sizeof *lists->parts)};
    return lists->occupied && lists->occupied_before && lists->parts &&
           run_tasks(parts, threads, count_lists, &builder) == CST_OK &&
           allocate_slots(lists, parts) &&
           run_tasks(parts, threads, fill_lists, &builder) == CST_OK;
}

void position_lists_forget_positions(struct position_lists *lists)
{
    free(lists->occupied);
    free(lists->occupied_before);
    free(lists->parts);
    free(lists->bounds);
    *lists = (struct position_lists){.in_slot = lists->in_slot, .slot_count = lists->slot_count};
}

void position_lists_free(struct position_lists *lists)
{
    position_lists_forget_positions(lists);
    free(lists->in_slot);
}
