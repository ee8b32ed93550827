#include "tree/leaves.h"

/* A leaf whose position has so many slots. */
struct listed_leaf {
    uint32_t index; /* among the unpacked leaves */
    uint32_t slots;
    size_t first_slot; /* among those of all parts */
};

static struct listed_leaf *listed_of(const struct unpacked_leaves *leaves)
{
    return (struct listed_leaf *)(leaves->starts + leaves->count);
}

/* Makes room for so many leaves. The scratch holds their starts, the listed ones, and the lcps. */
static bool make_room(struct unpacked_leaves *leaves, uint32_t count)
{
    const size_t bytes_a_leaf = sizeof(uint64_t) + sizeof(struct listed_leaf) + sizeof(uint32_t);
    if (!RESERVE(&leaves->scratch, howmany(count * bytes_a_leaf, sizeof(uint64_t))))
        return false;
    leaves->count = count;
    leaves->starts = leaves->scratch.items;
    leaves->lcp_next = (uint32_t *)(listed_of(leaves) + count);
    assert((void *)(leaves->lcp_next + count) <=
           (void *)(leaves->scratch.items + leaves->scratch.capacity));
    return true;
}

void unpacked_leaves_free(struct unpacked_leaves *leaves)
{
    free(leaves->entries.items);
    free(leaves->scratch.items);
}

/*
 * Copies the entries of the `found` listed leaves. Each load that depends on another has a loop of
 * its own, so that the processor overlaps the cache misses. On the way, `first_slot` holds the
 * number of a list.
 */
static bool gather_entries(const struct position_lists *lists, struct unpacked_leaves *leaves,
                           uint32_t found)
{
    struct listed_leaf *listed = listed_of(leaves);
    size_t count = 0;
    for (uint32_t i = 0; i < found; i++)
        listed[i].first_slot = position_list(lists, leaves->starts[listed[i].index]);
    for (uint32_t i = 0; i < found; i++) {
        const struct list_part *part = part_holding(lists, leaves->starts[listed[i].index]);
        const uint32_t *bounds = &part->bounds[listed[i].first_slot];
        listed[i].first_slot = part->first_slot + bounds[0];
        listed[i].slots = bounds[1] - bounds[0];
        count += listed[i].slots;
    }
    leaves->entries.count = 0;
    if (!RESERVE(&leaves->entries, count + 1))
        return false;
    struct leaf_entry *entries = leaves->entries.items;
    struct leaf_entry *next = entries;
    for (uint32_t i = 0; i < found; i++)
        for (size_t slot = listed[i].first_slot; slot < listed[i].first_slot + listed[i].slots;
             slot++)
            *next++ = (struct leaf_entry){.leaf = listed[i].index, .slot = slot};
    next->leaf = leaves->count;
    for (size_t i = 0; i < count; i++)
        entries[i].entry = lists->in_slot[entries[i].slot];
    leaves->entries.count = count;
    return true;
}

bool unpack_leaves(struct unpacked_leaves *leaves, const struct sorted_block *block,
                   struct range part, const struct position_lists *lists, uint32_t least_length)
{
    assert(part.from < part.to && part.to <= block->count);
    uint32_t count = part.to - part.from;
    if (!make_room(leaves, count))
        return false;
    const leaf_bits *packed = block->leaves + part.from;
    uint64_t *starts = leaves->starts;
    uint32_t *lcp_next = leaves->lcp_next;
    for (size_t k = 0; k < count; k++)
        starts[k] = start_of(packed[k]);
    if (block->lcps)
        memcpy(lcp_next, block->lcps + part.from, count * sizeof *lcp_next);
    else
        for (size_t k = 0; k < count; k++)
            lcp_next[k] = stored_lcp(packed[k]);
    for (uint32_t k = 0; least_length > 1 && k < count; k++)
        lcp_next[k] = lcp_next[k] < least_length ? 0 : lcp_next[k];

    struct listed_leaf *listed = listed_of(leaves);
    struct listed_leaf *next = listed;
    for (uint32_t k = 0; k < count; k++) {
        next->index = k;
        next += is_marked(packed[k]) ? 1 : 0;
    }
    return gather_entries(lists, leaves, (uint32_t)(next - listed));
}
