#include "tree/leaves.h"

enum {
    RING_SLOTS = 8 /* one sweep keeps no more threads busy */
};

/* A leaf whose position has so many slots. */
struct listed_leaf {
    uint32_t index; /* in the block */
    uint32_t slots;
    size_t first_slot; /* among those of all parts */
};

static struct listed_leaf *listed_of(const struct leaf_block *block)
{
    return (struct listed_leaf *)(block->starts + block->count);
}

/* Makes room for a block. Its scratch holds its starts, its listed leaves and its lcps. */
static bool open_block(struct leaf_block *block, uint32_t count)
{
    const size_t bytes_a_leaf = sizeof(uint64_t) + sizeof(uint32_t) + sizeof(struct listed_leaf);
    assert(count <= BLOCK_LEAVES);
    if (!RESERVE(&block->scratch, howmany(count * bytes_a_leaf, sizeof(uint64_t))))
        return false;
    block->count = count;
    block->starts = block->scratch.items;
    block->lcp_next = (uint32_t *)(listed_of(block) + count);
    return true;
}

void leaf_block_free(struct leaf_block *block)
{
    free(block->entries.items);
    free(block->scratch.items);
}

/* Ends each lcp at the next barrier, and makes it 0 if it is then too small to matter. */
static void cut_lcps(const struct leaf_source *source, struct leaf_block *block)
{
    uint32_t *lcp_next = block->lcp_next;
    uint32_t count = block->count;
    uint32_t least = source->least_length;
    if (source->barriers && source->barriers->bits)
        for (uint32_t k = 0; k < count; k++) {
            uint64_t room = next_barrier(source->barriers, block->starts[k]) - block->starts[k];
            lcp_next[k] = (uint32_t)MIN(lcp_next[k], room);
        }
    if (least > 1)
        for (uint32_t k = 0; k < count; k++)
            lcp_next[k] = lcp_next[k] < least ? 0 : lcp_next[k];
}

/*
 * Lists the leaves whose positions are occupied, and returns how many. Here and in gather_entries,
 * each load that depends on another has a loop of its own, so that the processor overlaps the cache
 * misses. Until then, `slots` only says whether a position is occupied.
 */
static uint32_t find_listed(const struct position_lists *lists, const struct leaf_block *block)
{
    struct listed_leaf *listed = listed_of(block);
    uint32_t near = 0;
    uint32_t found = 0;
    for (uint32_t first = 0; first < block->count; first += 64) {
        uint64_t bits = 0;
        for (uint32_t k = MIN(block->count, first + 64); k-- > first;)
            bits = bits << 1 | bit_test(lists->occupied_words, block->starts[k] / 64);
        for (; bits; bits &= bits - 1)
            listed[near++].index = first + lowest_bit(bits);
    }
    for (uint32_t i = 0; i < near; i++)
        listed[i].slots = bit_test(lists->occupied, block->starts[listed[i].index]);
    for (uint32_t i = 0; i < near; i++) {
        listed[found].index = listed[i].index;
        found += listed[i].slots;
    }
    return found;
}

/*
 * Copies the entries of the `found` listed leaves into the block. On the way, `first_slot` holds
 * the number of a list.
 */
static bool gather_entries(const struct position_lists *lists, struct leaf_block *block,
                           uint32_t found)
{
    struct listed_leaf *listed = listed_of(block);
    size_t count = 0;
    for (uint32_t i = 0; i < found; i++)
        listed[i].first_slot = position_list(lists, block->starts[listed[i].index]);
    for (uint32_t i = 0; i < found; i++) {
        const struct list_part *part = part_holding(lists, block->starts[listed[i].index]);
        const uint32_t *bounds = &part->bounds[listed[i].first_slot];
        listed[i].first_slot = (size_t)(part->in_slot - lists->in_slot) + bounds[0];
        listed[i].slots = bounds[1] - bounds[0];
        count += listed[i].slots;
    }
    block->entries.count = 0;
    if (!RESERVE(&block->entries, count + 1))
        return false;
    struct leaf_entry *entries = block->entries.items;
    struct leaf_entry *next = entries;
    for (uint32_t i = 0; i < found; i++)
        for (size_t slot = listed[i].first_slot; slot < listed[i].first_slot + listed[i].slots;
             slot++)
            *next++ = (struct leaf_entry){.leaf = listed[i].index, .slot = slot};
    next->leaf = block->count;
    for (size_t i = 0; i < count; i++)
        entries[i].entry = lists->in_slot[entries[i].slot];
    block->entries.count = count;
    return true;
}

/* Completes each lcp of the first `count` leaves that their words hold only as a lower bound. */
static void complete_lcps(struct leaf_block *block, struct matcher *matcher,
                          const suffix_word *words, uint32_t count)
{
    uint32_t least = matcher->strands->tuning->least_recomputed;
    assert(least > 0 && least <= MAX_LCP);
    for (uint32_t k = 0; k < count; k++)
        if (block->lcp_next[k] >= least)
            block->lcp_next[k] =
                extend_lcp(matcher, start_of(words[k]), start_of(words[k + 1]), least);
}

bool unpack_leaves(struct leaf_block *block, const struct leaf_source *source,
                   struct matcher *matcher, struct leaf_words leaves)
{
    uint32_t count = leaves.count;
    if (!open_block(block, count))
        return false;
    struct listed_leaf *listed = listed_of(block);
    uint64_t *starts = block->starts;
    uint32_t *lcp_next = block->lcp_next;
    uint32_t lcp_bits = 0; /* no lcp is greater */
    for (uint32_t k = 0; k < count; k++) {
        starts[k] = start_of(leaves.words[k]);
        lcp_next[k] = lcp_next_of(leaves.words[k]);
        lcp_bits |= lcp_next[k];
    }
    uint32_t stored = leaves.last_lcp == AS_STORED ? count : count - 1;
    if (stored < count)
        lcp_next[stored] = leaves.last_lcp;
    if (lcp_bits >= matcher->strands->tuning->least_recomputed)
        complete_lcps(block, matcher, leaves.words, stored);

    uint32_t found = 0;
    for (uint32_t k = 0; k < count; k++) {
        listed[found].index = k;
        found += is_marked(leaves.words[k]) ? 1 : 0;
    }
    cut_lcps(source, block);
    return gather_entries(source->lists, block, found);
}

struct leaf_stream {
    const struct leaf_source *source;
    uint32_t first_rank;
    unsigned slots;
    leaf_consumer *consume;
    void *context;
    struct leaf_block blocks[RING_SLOTS];
    bool complete[RING_SLOTS]; /* false if memory was short */
};

static bool fill_block(struct leaf_block *block, const struct leaf_source *source, uint32_t rank)
{
    if (!open_block(block, MIN(source->suffixes->string.length - rank, BLOCK_LEAVES)))
        return false;
    for (uint32_t k = 0; k < block->count; k++)
        block->starts[k] = source->suffixes->order[rank + k];
    compute_lcp(source->suffixes, rank, block->count, block->lcp_next);
    cut_lcps(source, block);
    return gather_entries(source->lists, block, find_listed(source->lists, block));
}

static void produce(void *context, size_t number, unsigned worker)
{
    struct leaf_stream *stream = context;
    size_t slot = number % stream->slots;
    (void)worker;
    stream->complete[slot] = fill_block(&stream->blocks[slot], stream->source,
                                        stream->first_rank + (uint32_t)number * BLOCK_LEAVES);
}

static cst_status consume_block(void *context, size_t number)
{
    struct leaf_stream *stream = context;
    size_t slot = number % stream->slots;
    return stream->complete[slot] ? stream->consume(stream->context, &stream->blocks[slot])
                                  : CST_NO_MEMORY;
}

cst_status stream_leaves(const struct leaf_source *source, uint32_t first_rank,
                         leaf_consumer *consume, void *context)
{
    struct leaf_stream stream = {source, first_rank, source->threads > 1 ? RING_SLOTS : 1, consume,
                                 .context = context};
    size_t blocks = howmany(source->suffixes->string.length - first_rank, BLOCK_LEAVES);
    cst_status status = run_pipeline(
        &(struct pipeline){blocks, stream.slots, produce, consume_block, &stream}, source->threads);
    for (size_t slot = 0; slot < stream.slots; slot++)
        leaf_block_free(&stream.blocks[slot]);
    return status;
}
