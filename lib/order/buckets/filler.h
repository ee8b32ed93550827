/*
 * Puts the suffixes of one part of the text in the buckets of a pass. Their suffixes wait in a
 * small buffer, and go to their buckets in batches; keyed_suffix.h says why.
 */
#ifndef ORDER_BUCKETS_FILLER_H
#define ORDER_BUCKETS_FILLER_H

#include "order/buckets/buckets.h"

enum {
    MOST_WAITING = 512,
    SUFFIXES_AHEAD = 16 /* are prefetched beyond a cursor, so a pass has room for so many more */
};

struct filler {
    const struct strands *strands;
    const uint64_t *marked;
    bool files_only_marked;
    keyed_suffix *suffixes;
    uint32_t count; /* of those, as the pass has been counted */
    uint32_t *cursors;
    struct range pass;
    uint32_t first_rank; /* modulo 2^32, as the cursors are */

    size_t waiting; /* in text order */
    keyed_suffix waiting_suffixes[MOST_WAITING];
    uint32_t waiting_buckets[MOST_WAITING];
};

/* Sets the fields one by one, since a short read cannot afford to clear the waiting suffixes. */
static inline void open_filler(struct filler *filler, const struct buckets *buckets, unsigned part)
{
    filler->strands = buckets->strands;
    filler->marked = buckets->marked;
    filler->files_only_marked = buckets->files_only_marked;
    filler->suffixes = buckets->suffixes;
    filler->count = (uint32_t)suffixes_in_pass(buckets);
    filler->cursors = cursors_of(buckets, part);
    filler->pass = buckets->pass;
    filler->first_rank = (uint32_t)buckets->ranks[buckets->pass.from];
    filler->waiting = 0;
}

static inline bool is_in_pass(const struct filler *filler, uint32_t bucket)
{
    return bucket - filler->pass.from < filler->pass.to - filler->pass.from;
}

static inline void file_waiting_suffixes(struct filler *filler)
{
    keyed_suffix *suffixes = filler->suffixes;
    uint32_t *cursors = filler->cursors;
    uint32_t first_rank = filler->first_rank;
    size_t i = 0;
    size_t count = filler->waiting;
    for (; count - i >= BATCH; i += BATCH) {
        uint32_t buckets[BATCH];
        uint32_t places[BATCH];
        for (unsigned k = 0; k < BATCH; k++)
            buckets[k] = filler->waiting_buckets[i + k];
        KEEP_ORDER();
        for (unsigned k = 0; k < BATCH; k++)
            places[k] = cursors[buckets[k]]++ - first_rank;
        KEEP_ORDER();
        for (unsigned k = 0; k < BATCH; k++) {
            assert(places[k] < filler->count);
            /* The processor cannot follow so many streams on its own. */
            prefetch_to_write(suffixes + places[k] + SUFFIXES_AHEAD);
            suffixes[places[k]] = filler->waiting_suffixes[i + k];
        }
    }
    for (; i < count; i++) {
        uint32_t place = cursors[filler->waiting_buckets[i]] - first_rank;
        cursors[filler->waiting_buckets[i]]++;
        assert(place < filler->count);
        suffixes[place] = filler->waiting_suffixes[i];
    }
    filler->waiting = 0;
}

static inline void make_room_to_wait(struct filler *filler, size_t suffixes)
{
    assert(suffixes <= MOST_WAITING);
    if (filler->waiting + suffixes > MOST_WAITING)
        file_waiting_suffixes(filler);
}

static inline void put_suffix(struct filler *filler, uint32_t bucket, keyed_suffix suffix)
{
    assert(filler->waiting <= MOST_WAITING);
    if (filler->waiting == MOST_WAITING)
        file_waiting_suffixes(filler);
    filler->waiting_buckets[filler->waiting] = bucket;
    filler->waiting_suffixes[filler->waiting] = suffix;
    filler->waiting++;
}

#endif
