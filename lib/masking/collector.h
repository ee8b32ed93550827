/*
 * In sorted order, the suffixes that start with the same factor of some length stand side by side.
 * They are that factor's *copies*. A collector takes them one by one, and flags the starts of those
 * that the rule calls repeated.
 */
#ifndef MASKING_COLLECTOR_H
#define MASKING_COLLECTOR_H

#include "text/text.h"

enum {
    FLAGGED_AT_ONCE = 256
};

/* One thread's. */
struct collector {
    cst_repeat_rule rule;
    uint32_t strand_length;
    uint64_t *flags; /* a bit for each position of the first strand; all threads set them */

    uint64_t copies; /* of the current factor, so far */
    uint32_t first;  /* the least start among them, if that is to be kept */
    /* The starts to be flagged, and after those the current factor's, while it has too few. */
    uint32_vector starts;
    size_t certain;
    bool no_memory;
};

/* Sets a collector up, to set the bits of `flags` for a strand of this length. */
void collector_open(struct collector *collector, cst_repeat_rule rule, uint32_t strand_length,
                    uint64_t *flags);

/* Flags what it is certain of, and frees it. False if it has been short of memory. */
bool collector_close(struct collector *collector);

/* Flags the starts that are certain. No factor may be under way that has too few copies. */
void flag_starts(struct collector *collector);

/* Takes the next suffix. A copy on the other strand counts where its mirror image starts. */
static inline void collect_suffix(struct collector *collector, uint64_t suffix, bool is_last_copy)
{
    if (is_last_copy && collector->copies == 0)
        return;
    const cst_repeat_rule *rule = &collector->rule;
    uint64_t strands_length = 2 * (uint64_t)collector->strand_length + 1;
    uint32_t start =
        (uint32_t)(suffix > collector->strand_length ? strands_length - suffix - rule->length
                                                     : suffix);
    if (collector->copies == 0)
        collector->first = start;
    collector->copies++;
    /* A palindrome gives each start twice, so the first may come again. */
    if (!rule->keep_first || start != collector->first) {
        uint32_t flagged = rule->keep_first ? MAX(start, collector->first) : start;
        collector->first = MIN(start, collector->first);
        if (!PUSH(&collector->starts, flagged))
            collector->no_memory = true;
    }
    if (collector->copies >= rule->min_count) {
        collector->certain = collector->starts.count;
        if (collector->certain >= FLAGGED_AT_ONCE)
            flag_starts(collector);
    }
    if (is_last_copy) {
        collector->starts.count = collector->certain;
        collector->copies = 0;
    }
}

#endif
