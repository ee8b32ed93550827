#include "order/buckets/landmarks.h"

enum {
    LOOK_AHEAD = 16,
    /* A start has more than 32 bits, and an lcp fewer. So these lowest ones wait below the lcp. */
    MOVED_BITS = MARKED_SHIFT - 32
};

static uint64_t start_of_rank(const struct landmarks *landmarks, uint32_t rank)
{
    return (uint64_t)landmarks->starts[rank] << MOVED_BITS |
           (landmarks->lcp_next[rank] & low_bits(MOVED_BITS));
}

static bool load_lcps(const void *source, size_t first, size_t count, uint64_t *keys)
{
    const uint32_t *lcp_next = source;
    for (size_t k = 0; k < count; k++)
        keys[k] = lcp_next[first + k];
    return true;
}

bool landmarks_open(struct landmarks *landmarks, const struct buckets *buckets)
{
    uint32_t count = (uint32_t)suffixes_in_pass(buckets);
    *landmarks =
        (struct landmarks){count, buckets->telling_symbols, buckets->ranks[buckets->pass.from],
                           .lcp_next = new_dense_array(count, sizeof(uint32_t)),
                           .starts = new_dense_array(count, sizeof(uint32_t))};
    return landmarks->lcp_next && landmarks->starts;
}

void landmarks_add(struct landmarks *landmarks, struct bucket sorted)
{
    size_t first = (size_t)(sorted.rank - landmarks->first_rank);
    assert(first + sorted.count <= landmarks->count);
    for (size_t k = 0; k < sorted.count; k++) {
        uint64_t start = start_of(sorted.suffixes[k]);
        landmarks->starts[first + k] = (uint32_t)(start >> MOVED_BITS);
        landmarks->lcp_next[first + k] =
            stored_lcp(sorted.suffixes[k]) << MOVED_BITS | (uint32_t)(start & low_bits(MOVED_BITS));
    }
}

static void prefetch_block(const struct landmarks *landmarks, uint32_t rank, uint32_t end)
{
    if (rank < end)
        prefetch(&landmarks->blocks[start_of_rank(landmarks, rank) / 64]);
}

static void fill_blocks(struct landmarks *landmarks, size_t block_count)
{
    for (uint32_t rank = 0; rank < landmarks->count; rank++) {
        prefetch_block(landmarks, rank + LOOK_AHEAD, landmarks->count);
        uint64_t start = start_of_rank(landmarks, rank);
        landmarks->blocks[start / 64].bits |= UINT64_C(1) << start % 64;
    }
    uint32_t before = 0;
    for (size_t block = 0; block < block_count; block++) {
        landmarks->blocks[block].before = before;
        before += count_bits(landmarks->blocks[block].bits);
    }
}

struct numbering {
    struct landmarks *landmarks;
    struct division ranks;
};

/*
 * Fills `rank_of_number` for some ranks. The numbers first replace the starts, so that no store
 * waits for a load that misses the cache.
 */
static cst_status number_part(void *context, unsigned part)
{
    const struct numbering *numbering = context;
    struct landmarks *landmarks = numbering->landmarks;
    struct range ranks = part_of(numbering->ranks, part, 1);
    uint32_t *numbers = landmarks->starts;
    for (uint32_t rank = ranks.from; rank < ranks.to; rank++) {
        prefetch_block(landmarks, rank + LOOK_AHEAD, ranks.to);
        numbers[rank] = landmark_number(landmarks, start_of_rank(landmarks, rank));
        landmarks->lcp_next[rank] >>= MOVED_BITS;
    }
    for (uint32_t rank = ranks.from; rank < ranks.to; rank++)
        landmarks->rank_of_number[numbers[rank]] = rank;
    return CST_OK;
}

bool landmarks_seal(struct landmarks *landmarks, const struct buckets *buckets)
{
    const struct strands *strands = buckets->strands;
    size_t block_count = bit_limbs(strands->length);
    landmarks->blocks = new_zeroed_dense_array(block_count, sizeof *landmarks->blocks);
    landmarks->rank_of_number = new_dense_array(landmarks->count, sizeof(uint32_t));
    if (!landmarks->blocks || !landmarks->rank_of_number)
        return false;
    fill_blocks(landmarks, block_count);
    struct numbering numbering = {
        landmarks, divide_text(landmarks->count, buckets->division.threads, strands->tuning)};
    (void)run_parts(numbering.ranks, number_part, &numbering);
    free(landmarks->starts);
    landmarks->starts = NULL;

    landmarks->minima = (struct minima){load_lcps, landmarks->lcp_next, landmarks->count, {0}};
    return minima_build(&landmarks->minima);
}

void landmarks_free(struct landmarks *landmarks)
{
    free(landmarks->starts);
    free(landmarks->blocks);
    free(landmarks->rank_of_number);
    free(landmarks->lcp_next);
    free((void *)landmarks->minima.levels.bytes);
    *landmarks = (struct landmarks){0};
}
