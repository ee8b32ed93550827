#include "buckets/landmarks.h"

enum {
    LOOK_AHEAD = 16
};

static bool load_common_prefixes(const void *source, size_t first, size_t count, uint64_t *keys)
{
    const uint32_t *with_next = source;
    for (size_t k = 0; k < count; k++)
        keys[k] = with_next[first + k];
    return true;
}

static void prefetch_block(const struct landmarks *landmarks, const suffix_word *words,
                           uint32_t count, uint32_t k)
{
    if (k < count)
        __builtin_prefetch(&landmarks->blocks[start_of(words[k]) / 64]);
}

bool landmarks_open(struct landmarks *landmarks, const struct buckets *buckets)
{
    uint32_t count = suffixes_in_pass(buckets);
    size_t block_count = bit_words(buckets->packed->string.length);
    *landmarks = (struct landmarks){
        .blocks = new_zeroed_dense_array(block_count, sizeof *landmarks->blocks),
        .rank_of_number = new_dense_array(count, sizeof *landmarks->rank_of_number),
        .with_next = new_dense_array(count, sizeof *landmarks->with_next),
        .first_rank = buckets->ranks[buckets->pass.from]};
    landmarks->minima = (struct minima){load_common_prefixes, landmarks->with_next, count, {0}};
    if (!landmarks->blocks || !landmarks->rank_of_number || !landmarks->with_next)
        return false;

    for (uint32_t k = 0; k < count; k++) {
        prefetch_block(landmarks, buckets->words, count, k + LOOK_AHEAD);
        uint32_t start = start_of(buckets->words[k]);
        landmarks->blocks[start / 64].bits |= UINT64_C(1) << start % 64;
    }
    uint32_t before = 0;
    for (size_t block = 0; block < block_count; block++) {
        landmarks->blocks[block].before = before;
        before += count_bits(landmarks->blocks[block].bits);
    }
    return true;
}

void landmarks_add(struct landmarks *landmarks, struct bucket sorted)
{
    uint32_t first = sorted.rank - landmarks->first_rank;
    for (uint32_t k = 0; k < sorted.count; k++) {
        prefetch_block(landmarks, sorted.words, sorted.count, k + LOOK_AHEAD);
        uint32_t number = landmark_number(landmarks, start_of(sorted.words[k]));
        landmarks->rank_of_number[number] = first + k;
        landmarks->with_next[first + k] = with_next_of(sorted.words[k]);
    }
}

bool landmarks_seal(struct landmarks *landmarks)
{
    return minima_build(&landmarks->minima);
}

void landmarks_free(struct landmarks *landmarks)
{
    free(landmarks->blocks);
    free(landmarks->rank_of_number);
    free(landmarks->with_next);
    free((void *)landmarks->minima.levels.bytes);
    *landmarks = (struct landmarks){0};
}
