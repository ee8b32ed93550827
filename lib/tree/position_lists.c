#include "tree/position_lists.h"

#include "base/memory.h"

enum {
    PART_ALIGNMENT = 64, /* so that no two threads write to one limb of `occupied` */
    /* Fewer than 64 primitive squares start at one position, so such a part's slots fit 32 bits. */
    SAFE_PART = 1 << 26
};

struct list_builder {
    struct position_lists *lists;
    const struct ranged_entries *entries;
    uint64_t length; /* rounded up to whole limbs */
};

static struct wide_range positions_in_part(const struct list_builder *builder, uint64_t number)
{
    uint64_t size = builder->lists->part_size;
    return (struct wide_range){number * size, MIN((number + 1) * size, builder->length)};
}

static struct ranged_entry entry_in_part(const struct list_builder *builder, size_t number,
                                         struct wide_range part)
{
    struct ranged_entry ranged = builder->entries->get(builder->entries->context, number);
    ranged.range = intersect_wide(part, ranged.range);
    return ranged;
}

/* Returns the lists of an occupied range, which may be empty. */
static inline struct range lists_of(const struct position_lists *lists, struct wide_range range)
{
    if (range.from >= range.to)
        return (struct range){0, 0};
    return (struct range){position_list(lists, range.from), position_list(lists, range.to - 1) + 1};
}

/* Occupies a part, and returns how many lists it has. No limb is shared that a range cuts. */
static uint32_t number_lists(const struct list_builder *builder, struct wide_range positions)
{
    struct position_lists *lists = builder->lists;
    for (uint64_t limb = positions.from / 64; limb < positions.to / 64; limb++) {
        lists->occupied[limb] = 0;
        lists->limbs[limb] = (struct limb_lists){.is_shared = builder->entries->may_share};
    }
    for (size_t k = 0; k < builder->entries->count; k++) {
        struct wide_range range = entry_in_part(builder, k, positions).range;
        (void)set_bits(lists->occupied, range.from, range.to);
        if (range.from < range.to && range.from % 64 != 0)
            lists->limbs[range.from / 64].is_shared = false;
        if (range.from < range.to && range.to % 64 != 0)
            lists->limbs[range.to / 64].is_shared = false;
    }
    uint32_t before = 0;
    for (uint64_t limb = positions.from / 64; limb < positions.to / 64; limb++) {
        lists->limbs[limb].before = before & INT32_MAX;
        if (lists->occupied[limb])
            before += lists->limbs[limb].is_shared ? 1 : count_bits(lists->occupied[limb]);
    }
    return before;
}

/* Sets each bound to the end of its list. Its entries will bring it down to the start. */
static cst_status measure_lists(void *context, unsigned number)
{
    const struct list_builder *builder = context;
    struct wide_range positions = positions_in_part(builder, number);
    uint32_t count = number_lists(builder, positions);
    uint32_t *bounds = new_zeroed_dense_array((size_t)count + 1, sizeof *bounds);
    if (!bounds)
        return CST_NO_MEMORY;
    for (size_t k = 0; k < builder->entries->count; k++) {
        struct range own = lists_of(builder->lists, entry_in_part(builder, k, positions).range);
        for (uint32_t list = own.from; list < own.to; list++)
            bounds[list]++;
    }
    for (uint32_t list = 0; list < count; list++)
        bounds[list + 1] += bounds[list];
    builder->lists->parts[number] = (struct list_part){bounds, .slots = bounds[count]};
    return CST_OK;
}

static cst_status fill_lists(void *context, unsigned number)
{
    const struct list_builder *builder = context;
    struct wide_range positions = positions_in_part(builder, number);
    const struct list_part part = builder->lists->parts[number];
    for (size_t k = 0; k < builder->entries->count; k++) {
        struct ranged_entry ranged = entry_in_part(builder, k, positions);
        struct range own = lists_of(builder->lists, ranged.range);
        for (uint32_t list = own.from; list < own.to; list++) {
            assert(part.bounds[list] > 0 && part.bounds[list] <= part.slots);
            part.bounds[list]--;
            builder->lists->in_slot[part.first_slot + part.bounds[list]] = ranged.entry;
        }
    }
    return CST_OK;
}

static uint64_t count_entries(const struct ranged_entries *entries)
{
    uint64_t slots = 0;
    for (size_t k = 0; k < entries->count; k++) {
        struct wide_range range = entries->get(entries->context, k).range;
        slots += range.to - range.from;
    }
    return slots;
}

/*
 * Each part goes through all entries. So there is one for each thread, unless its lists might not
 * fit 31 bits.
 */
static uint64_t choose_part_size(const struct list_builder *builder, unsigned threads)
{
    uint64_t size = roundup(howmany(builder->length, threads), (uint64_t)PART_ALIGNMENT);
    return size > SAFE_PART && count_entries(builder->entries) > INT32_MAX ? SAFE_PART : size;
}

bool position_lists_build(struct position_lists *lists, uint64_t length,
                          const struct ranged_entries *entries, unsigned threads)
{
    size_t limbs = bit_limbs(length);
    struct list_builder builder = {lists, entries, (uint64_t)limbs * 64};
    uint64_t part_size = choose_part_size(&builder, threads);
    unsigned parts = (unsigned)howmany(builder.length, part_size);
    *lists = (struct position_lists){.occupied = new_dense_array(limbs, sizeof *lists->occupied),
                                     .limbs = new_dense_array(limbs, sizeof *lists->limbs),
                                     .part_size = part_size,
                                     .parts = new_zeroed_array(parts, sizeof *lists->parts),
                                     .part_count = parts};
    if (!lists->occupied || !lists->limbs || !lists->parts ||
        run_tasks(parts, threads, measure_lists, &builder) != CST_OK)
        return false;
    for (unsigned number = 0; number < parts; number++) {
        lists->parts[number].first_slot = lists->slot_count;
        lists->slot_count += lists->parts[number].slots;
    }
    lists->in_slot = new_dense_array(lists->slot_count, sizeof *lists->in_slot);
    return lists->in_slot && run_tasks(parts, threads, fill_lists, &builder) == CST_OK;
}

void position_lists_forget_positions(struct position_lists *lists)
{
    for (unsigned number = 0; lists->parts && number < lists->part_count; number++)
        free(lists->parts[number].bounds);
    free(lists->occupied);
    free(lists->limbs);
    free(lists->parts);
    *lists = (struct position_lists){.in_slot = lists->in_slot, .slot_count = lists->slot_count};
}

void position_lists_free(struct position_lists *lists)
{
    position_lists_forget_positions(lists);
    free(lists->in_slot);
}
