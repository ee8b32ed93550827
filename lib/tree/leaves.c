#include "tree/leaves.h"

#include "base/threads.h"

/* A leaf whose position has the slots [first_slot, end_slot). */
struct listed_leaf {
    uint32_t index; /* in the block */
    uint32_t first_slot, end_slot;
};

struct block_buffer {
    struct leaf_block block;
    struct listed_leaf *listed;
    bool complete; /* false if memory was short */
};

struct leaf_stream {
    const struct leaf_source *source;
    leaf_consumer *consume;
    void *context;
    struct block_buffer buffers[PIPELINE_SLOTS];
};

static void cut_at_barriers(const struct barriers *barriers, struct leaf_block *block)
{
    for (uint32_t k = 0; k < block->count; k++) {
        uint32_t room = stretch_end(barriers, block->starts[k]) - block->starts[k];
        block->with_next[k] = MIN(block->with_next[k], room);
    }
}

static uint32_t find_nearly_listed(const struct position_lists *lists,
                                   const struct leaf_block *block, struct listed_leaf *listed)
{
    uint32_t found = 0;
    for (uint32_t first = 0; first < block->count; first += 64) {
        uint64_t bits = 0;
        for (uint32_t k = MIN(block->count, first + 64); k-- > first;)
            bits = bits << 1 | bit_test(lists->occupied_words, block->starts[k] / 64);
        for (; bits; bits &= bits - 1)
            listed[found++].index = first + lowest_bit(bits);
    }
    return found;
}

/* One loop for each dependent load, so that the processor overlaps their cache misses. */
static uint32_t find_listed(const struct position_lists *lists, const struct leaf_block *block,
                            struct listed_leaf *listed)
{
    const uint32_t *starts = block->starts;
    uint32_t near = find_nearly_listed(lists, block, listed), found = 0;
    for (uint32_t i = 0; i < near; i++)
        listed[i].end_slot = bit_test(lists->occupied, starts[listed[i].index]);
    for (uint32_t i = 0; i < near; i++) {
        listed[found].index = listed[i].index;
        found += listed[i].end_slot;
    }
    for (uint32_t i = 0; i < found; i++)
        listed[i].first_slot = position_list(lists, starts[listed[i].index]);
    for (uint32_t i = 0; i < found; i++) {
        const uint32_t *bounds = &lists->bounds[listed[i].first_slot];
        listed[i].first_slot = bounds[0];
        listed[i].end_slot = bounds[1];
    }
    return found;
}

static bool gather_entries(const struct position_lists *lists, struct leaf_block *block,
                           struct listed_leaf *listed)
{
    uint32_t found = find_listed(lists, block, listed);
    size_t count = 0;
    for (uint32_t i = 0; i < found; i++)
        count += listed[i].end_slot - listed[i].first_slot;
    block->entries.count = 0;
    if (!RESERVE(&block->entries, count + 1))
        return false;
    struct leaf_entry *entries = block->entries.items, *next = entries;
    for (uint32_t i = 0; i < found; i++)
        for (uint32_t slot = listed[i].first_slot; slot < listed[i].end_slot; slot++)
            *next++ = (struct leaf_entry){.leaf = listed[i].index, .slot = slot};
    next->leaf = block->count;
    for (size_t i = 0; i < count; i++)
        entries[i].entry = lists->in_slot[entries[i].slot];
    block->entries.count = count;
    return true;
}

static void produce(void *context, size_t number, unsigned slot)
{
    struct leaf_stream *stream = context;
    const struct leaf_source *source = stream->source;
    struct block_buffer *buffer = &stream->buffers[slot];
    struct leaf_block *block = &buffer->block;
    block->first_rank = (uint32_t)number * BLOCK_LEAVES;
    block->count = MIN(source->suffixes->string.length - block->first_rank, BLOCK_LEAVES);
    block->starts = source->suffixes->order + block->first_rank;
    compute_lcp(source->suffixes, block->first_rank, block->count, block->with_next);
    if (source->barriers->bits)
        cut_at_barriers(source->barriers, block);
    buffer->complete = gather_entries(source->lists, block, buffer->listed);
}

static cst_status consume_slot(void *context, unsigned slot)
{
    struct leaf_stream *stream = context;
    const struct block_buffer *buffer = &stream->buffers[slot];
    return buffer->complete ? stream->consume(stream->context, &buffer->block) : CST_NO_MEMORY;
}

cst_status stream_leaves(const struct leaf_source *source, leaf_consumer *consume, void *context)
{
    uint32_t n = source->suffixes->string.length;
    size_t slots = source->threads > 1 ? PIPELINE_SLOTS : 1, room = MIN(n, BLOCK_LEAVES);
    uint32_t *with_next = new_array(slots * room, sizeof *with_next);
    struct listed_leaf *listed = new_array(slots * room, sizeof *listed);
    cst_status status = CST_NO_MEMORY;
    if (with_next && listed) {
        struct leaf_stream stream = {.source = source, .consume = consume, .context = context};
        for (size_t slot = 0; slot < slots; slot++) {
            stream.buffers[slot].block.with_next = with_next + slot * room;
            stream.buffers[slot].listed = listed + slot * room;
        }
        struct pipeline pipeline = {howmany(n, BLOCK_LEAVES), produce, consume_slot, &stream};
        status = run_pipeline(&pipeline, source->threads);
        for (size_t slot = 0; slot < slots; slot++)
            free(stream.buffers[slot].block.entries.items);
    }
    free(with_next);
    free(listed);
    return status;
}
