#include "covers/ranking/outlooks.h"

enum {
    MOST_SUMMED = 1 << 16, /* lengths under the horizon whose sum fits 32 bits */
    BLOCK_LENGTH = 2048,
    MOST_BLOCKS_READ = 256
};

bool outlooks_open(struct outlooks *outlooks, size_t starts, uint64_t positions)
{
    int16_t *all = new_zeroed_array(4 * starts + howmany(positions, BLOCK_LENGTH), sizeof *all);
    if (all)
        *outlooks = (struct outlooks){all, all + starts, all + 2 * starts,
                                      (uint16_t *)all + 3 * starts, all + 4 * starts};
    return all != NULL;
}

static inline int16_t larger(int16_t a, int16_t b)
{
    return (int16_t)MAX(a, b);
}

uint64_t bound_by_outlooks(const struct outlooks *outlooks, const struct contender *contender,
                           uint32_t min_length)
{
    int16_t to_horizon = (int16_t)(HORIZON - contender->factor.length);
    int16_t least = (int16_t)min_length;
    size_t end = contender->first_place + contender->factor.occurrences;
    uint64_t bound = 0;
    for (size_t from = contender->first_place; from < end; from += MOST_SUMMED) {
        uint32_t sum = 0;
        for (size_t i = from; i < MIN(end, from + MOST_SUMMED); i++) {
            /* The first free span, as far as the contender goes; and all from the second one on. */
            int16_t first_end = (int16_t)(HORIZON - larger(outlooks->first_ends[i], to_horizon));
            int16_t first = (int16_t)(first_end - outlooks->first_begins[i]);
            int16_t rest = (int16_t)(outlooks->second_begins[i] - to_horizon);
            int16_t longest = larger(first, rest);
            sum += (uint16_t)(longest >= least ? longest : 0);
        }
        bound += sum;
    }
    return bound;
}

uint32_t renew_outlooks(struct outlooks *outlooks, const struct contender *contender,
                        const struct stored_start *all_starts, const struct taken *taken)
{
    uint32_t renewed = 0;
    uint16_t version = (uint16_t)taken->version; /* if it wraps, a bound is only looser */
    size_t end = contender->first_place + contender->factor.occurrences;
    for (size_t i = contender->first_place; i < end; i++) {
        if (outlooks->versions[i] == version)
            continue;
        uint64_t start = load_start(all_starts[i]);
        uint64_t horizon = start + HORIZON;
        uint64_t limit = MIN(horizon, taken->length);
        struct wide_range first =
            next_free_span(taken, start + (uint16_t)outlooks->first_begins[i], limit);
        uint64_t second_start = next_position(taken, first.to, limit, false);
        outlooks->first_begins[i] = (int16_t)(first.from - start);
        outlooks->first_ends[i] = (int16_t)(horizon - first.to);
        outlooks->second_begins[i] = (int16_t)(horizon - second_start);
        outlooks->versions[i] = version;
        renewed++;
    }
    return renewed;
}

uint64_t bound_by_survey(const struct outlooks *outlooks, const struct contender *contender,
                         const struct stored_start *all_starts, uint32_t to_beat)
{
    uint32_t length = contender->factor.length;
    if (length < BLOCK_LENGTH || length > BLOCK_LENGTH * MOST_BLOCKS_READ)
        return UINT64_MAX;
    uint64_t bound = 0;
    for (size_t k = 0; k < contender->factor.occurrences && bound < to_beat; k++) {
        uint64_t start = load_start(all_starts[contender->first_place + k]);
        int16_t short_by = HORIZON;
        for (size_t block = start / BLOCK_LENGTH; block <= (start + length - 1) / BLOCK_LENGTH;
             block++)
            short_by = (int16_t)MIN(short_by, outlooks->survey[block]);
        bound += short_by > 0 ? MIN((uint32_t)(HORIZON - short_by), length) : length;
    }
    return bound < to_beat ? bound : UINT64_MAX;
}

uint64_t renew_survey(struct outlooks *outlooks, const struct taken *taken)
{
    uint64_t steps = howmany(taken->length, BLOCK_LENGTH);
    for (size_t block = 0; block < steps; block++)
        outlooks->survey[block] = HORIZON;
    for (struct wide_range span = {0}; span.to < taken->length; steps++) {
        span = next_free_span(taken, span.to, taken->length);
        int16_t short_by = (int16_t)(HORIZON - MIN(span.to - span.from, HORIZON));
        for (size_t block = span.from / BLOCK_LENGTH; block * BLOCK_LENGTH < span.to; block++)
            outlooks->survey[block] = (int16_t)MIN(short_by, outlooks->survey[block]);
    }
    return steps;
}
