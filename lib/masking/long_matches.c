/*
 * A sparse sample of the pool's k-mers are *anchors*, and a table has one place for each hash.
 * Where a sampled k-mer meets an anchor, the symbols around both are compared. The next try comes
 * after that match, and looks back little further than its end, so all of them take linear time.
 */
#include "masking/long_matches.h"

enum {
    KMERS_PER_ANCHOR = 32,
    PLACES_PER_ANCHOR = 2,
    MOST_LOOKED_BACK = 256 /* into the match before */
};

struct matching {
    const struct order *order;
    const struct copy_search *search;
    struct sampler sampler;
    struct division division;
    uint32_t *anchors; /* each one's start plus 1, or 0 */
    uint64_t places;
};

static inline uint32_t *anchor_of(const struct matching *matching, uint64_t hash)
{
    return &matching->anchors[place_of_hash(hash, matching->places)];
}

static cst_status note_anchors(void *context, unsigned part)
{
    const struct matching *matching = context;
    struct range range = part_of(matching->division, part, 1);
    struct sample sample = {0};
    for (uint32_t from = range.from; from < range.to; from += SAMPLED_AT_ONCE) {
        take_sample(&matching->sampler, (struct range){from, MIN(from + SAMPLED_AT_ONCE, range.to)},
                    &sample);
        for (uint32_t k = 0; k < sample.count; k++)
            __atomic_store_n(anchor_of(matching, sample.hashes[k]), sample.starts[k] + 1,
                             __ATOMIC_RELAXED);
    }
    return CST_OK;
}

/* Flags the starts of the factors in so many symbols from `start` on. */
static void flag_factors(const struct copy_search *search, uint32_t start, uint32_t symbols)
{
    uint32_t end = start + symbols - search->length + 1;
    for (uint32_t at = start; at < end;) {
        uint32_t count = MIN(end - at, 64 - at % 64);
        (void)__atomic_fetch_or(&search->flags[at / 64], UINT64_MAX >> (64 - count) << at % 64,
                                __ATOMIC_RELAXED);
        at += count;
    }
}

/* Flags the match around two positions, as far as the first stays in a range. Returns its end. */
static uint32_t flag_match(const struct matching *matching, uint32_t own, uint32_t other,
                           struct range range)
{
    const struct order *order = matching->order;
    const struct copy_search *search = matching->search;
    /* Equal symbols are masked alike, so one side's barriers stop both. */
    uint32_t room_after =
        MIN(MIN(range.to, tract_end(&order->barriers, own)) - own, order->text->length - other);
    uint32_t room_before =
        MIN(own - MAX(range.from, after_previous_member(&order->barriers, own)), other);
    uint32_t after = match_symbols_forward(&order->symbols, own, other, room_after);
    uint32_t before =
        after < MOST_KMER ? 0 : match_symbols_backward(&order->symbols, own, other, room_before);
    if (before + after >= search->length)
        flag_factors(search, own - before, before + after);
    return own + after;
}

static cst_status match_at_anchors(void *context, unsigned part)
{
    const struct matching *matching = context;
    uint32_t length = matching->search->length;
    struct range range = part_of(matching->division, part, 1);
    uint32_t limit = (uint32_t)MIN((uint64_t)range.to + length, matching->division.length);
    struct sample sample = {0};
    for (uint32_t done = range.from; done < range.to;) {
        uint32_t to = MIN(done + SAMPLED_AT_ONCE, range.to);
        take_sample(&matching->sampler, (struct range){done, to}, &sample);
        for (uint32_t k = 0; k < sample.count; k++)
            prefetch(anchor_of(matching, sample.hashes[k]));
        for (uint32_t k = 0; k < sample.count; k++) {
            uint32_t start = sample.starts[k];
            uint32_t anchor = start < done ? 0 : *anchor_of(matching, sample.hashes[k]);
            if (anchor != 0)
                done = flag_match(matching, start, anchor - 1,
                                  (struct range){done - MIN(done, MOST_LOOKED_BACK), limit});
        }
        done = MAX(done, to);
    }
    return CST_OK;
}

bool flag_long_matches(const struct order *order, const struct copy_search *search)
{
    uint32_t n = order->text->length;
    struct matching matching = {
        order,
        search,
        {&order->strands, MOST_KMER, .inner = {search->pool_start, n}, .reads_inner = true},
        divide_text(n, order->threads, order->text->tuning),
        .places = (n - search->pool_start) / (KMERS_PER_ANCHOR / PLACES_PER_ANCHOR) + 1};
    set_sampling_rate(&matching.sampler, KMERS_PER_ANCHOR);
    matching.anchors = new_zeroed_dense_array(matching.places, sizeof *matching.anchors);
    if (!matching.anchors)
        return false;
    (void)run_parts(matching.division, note_anchors, &matching);
    matching.sampler.reads_inner = false;
    (void)run_parts(matching.division, match_at_anchors, &matching);
    free(matching.anchors);
    return true;
}
