/*
 * In sorted order, the suffixes that start with the same factor of some length stand side by side.
 * They are that factor's *copies*. A collector takes them one by one, counts those in the pool, and
 * flags their starts if there are enough.
 */
#ifndef MASKING_COLLECTOR_H
#define MASKING_COLLECTOR_H

#include "masking/ledger.h"
#include "text/text.h"

enum {
    FLAGGED_AT_ONCE = 256
};

struct copy_search {
    uint32_t length;
    bool keeps_first;
    uint32_t least[MEASURES];

    /*
     * The sorted text is all of the pool, or else has two *sides*: the starts before `pool_start`
     * are flagged, and the others are counted. Those lie in the pool from `pool_offset` on.
     */
    const cst_text *pool;
    uint32_t pool_start, pool_offset;

    uint64_t *flags; /* a bit for each position of the first strand; all threads set them */
    /*
     * If not NULL, it is told what the pool has of each factor whose starts are flagged. The flags
     * must be clear at first.
     */
    const struct ledger_page *page;
};

/* The records, or the files, that hold a copy of the current factor. */
struct holders {
    uint32_t wanted;    /* no more are sought; 0 if they are not counted */
    uint64_t *has_copy; /* a bit for each of the pool's */
    uint32_vector numbers;
};

/* One thread's. */
struct collector {
    struct copy_search search;
    uint32_t strand_length;
    bool is_plain; /* it counts all copies, and nothing else */

    /* Of the current factor, so far. */
    uint64_t copies, copies_in_pool;
    struct holders holders[HOLDER_KINDS];
    uint32_t first; /* the least start, if that is to be kept */

    /* The starts to be flagged, and after those the current factor's, while it has too few. */
    uint32_vector starts;
    size_t certain;
    bool no_memory;
};

void collector_open(struct collector *collector, const struct copy_search *search,
                    uint32_t strand_length);

/* Flags what it is certain of, and frees it. False if it has been short of memory. */
bool collector_close(struct collector *collector);

/* Flags the starts that are certain. No factor may be under way that has too few copies. */
void flag_certain_starts(struct collector *collector);

/* The parts of collect_suffix for a collector that is not plain. The first returns if it has
 * enough. */
bool count_in_pool(struct collector *collector, uint32_t start);
void end_factor(struct collector *collector);

static inline void await_verdict(struct collector *collector, uint32_t start)
{
    if (collector->copies == 0)
        collector->first = start;
    /* A palindrome gives each start twice, so the first may come again. */
    bool keeps_first = collector->search.keeps_first;
    if (keeps_first && start == collector->first)
        return;
    uint32_t flagged = keeps_first ? MAX(start, collector->first) : start;
    collector->first = MIN(start, collector->first);
    if (!PUSH(&collector->starts, flagged))
        collector->no_memory = true;
}

/* Takes the next suffix. A copy on the other strand counts where its mirror image starts. */
static inline void collect_suffix(struct collector *collector, uint64_t suffix, bool is_last_copy)
{
    if (is_last_copy && collector->copies == 0)
        return;
    const struct copy_search *search = &collector->search;
    uint64_t strands_length = 2 * (uint64_t)collector->strand_length + 1;
    uint32_t start =
        (uint32_t)(suffix > collector->strand_length ? strands_length - suffix - search->length
                                                     : suffix);
    if (search->pool_start == 0 || start < search->pool_start)
        await_verdict(collector, start);
    collector->copies++;
    if (collector->is_plain ? collector->copies >= search->least[COPIES]
                            : count_in_pool(collector, start)) {
        collector->certain = collector->starts.count;
        if (collector->certain >= FLAGGED_AT_ONCE)
            flag_certain_starts(collector);
    }
    if (!is_last_copy)
        return;
    if (!collector->is_plain)
        end_factor(collector);
    collector->starts.count = collector->certain;
    collector->copies = 0;
}

#endif
