#include "tree/leaves.h"

#include "base/threads.h"

struct leaf_stream {
    const struct leaf_source *source;
    leaf_consumer *consume;
    void *context;
    struct leaf_block blocks[PIPELINE_SLOTS];
};

static void cut_at_barriers(const struct barriers *barriers, struct leaf_block *block)
{
    for (uint32_t k = 0; k < block->count; k++) {
        uint32_t room = stretch_end(barriers, block->starts[k]) - block->starts[k];
        block->with_next[k] = MIN(block->with_next[k], room);
    }
}

static uint32_t find_nearly_listed(const struct position_lists *lists, struct leaf_block *block)
{
    uint32_t found = 0;
    for (uint32_t first = 0; first < block->count; first += 64) {
        uint64_t bits = 0;
        for (uint32_t k = MIN(block->count, first + 64); k-- > first;)
            bits = bits << 1 | bit_test(lists->occupied_words, block->starts[k] / 64);
        for (; bits; bits &= bits - 1)
            block->listed[found++].index = first + lowest_bit(bits);
    }
    return found;
}

/* One loop for each dependent load, so that the processor overlaps their cache misses. */
static void find_listed(const struct position_lists *lists, struct leaf_block *block)
{
    struct listed_leaf *listed = block->listed;
    const uint32_t *starts = block->starts;
    uint32_t near = find_nearly_listed(lists, block), found = 0;
    for (uint32_t i = 0; i < near; i++)
        listed[i].end_slot = bit_test(lists->occupied, starts[listed[i].index]);
    for (uint32_t i = 0; i < near; i++) {
        listed[found].index = listed[i].index;
        found += listed[i].end_slot;
    }
    listed[found].index = block->count;
    block->listed_count = found;
    for (uint32_t i = 0; i < found; i++)
        listed[i].first_slot = position_list(lists, starts[listed[i].index]);
    for (uint32_t i = 0; i < found; i++) {
        const uint32_t *bounds = &lists->bounds[listed[i].first_slot];
        listed[i].first_slot = bounds[0];
        listed[i].end_slot = bounds[1];
    }
}

static void produce(void *context, size_t number, unsigned slot)
{
    struct leaf_stream *stream = context;
    const struct leaf_source *source = stream->source;
    struct leaf_block *block = &stream->blocks[slot];
    block->first_rank = (uint32_t)number * BLOCK_LEAVES;
    block->count = MIN(source->suffixes->string.length - block->first_rank, BLOCK_LEAVES);
    block->starts = source->suffixes->order + block->first_rank;
    compute_lcp(source->suffixes, block->first_rank, block->count, block->with_next);
    if (source->barriers->bits)
        cut_at_barriers(source->barriers, block);
    find_listed(source->lists, block);
}

static cst_status consume_slot(void *context, unsigned slot)
{
    struct leaf_stream *stream = context;
    return stream->consume(stream->context, &stream->blocks[slot]);
}

cst_status stream_leaves(const struct leaf_source *source, leaf_consumer *consume, void *context)
{
    uint32_t n = source->suffixes->string.length;
    size_t slots = source->threads > 1 ? PIPELINE_SLOTS : 1, room = MIN(n, BLOCK_LEAVES) + 1;
    uint32_t *with_next = new_array(slots * room, sizeof *with_next);
    struct listed_leaf *listed = new_array(slots * room, sizeof *listed);
    cst_status status = CST_NO_MEMORY;
    if (with_next && listed) {
        struct leaf_stream stream = {.source = source, .consume = consume, .context = context};
        for (size_t slot = 0; slot < slots; slot++) {
            stream.blocks[slot].with_next = with_next + slot * room;
            stream.blocks[slot].listed = listed + slot * room;
        }
        struct pipeline pipeline = {howmany(n, BLOCK_LEAVES), produce, consume_slot, &stream};
        status = run_pipeline(&pipeline, source->threads);
    }
    free(with_next);
    free(listed);
    return status;
}
