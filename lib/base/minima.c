#include "base/minima.h"

#include "base/memory.h"

enum {
    FAN_BITS = 6,
    FAN = 1 << FAN_BITS,
    TOP_LEVEL = 5 /* 64^6 exceeds any count */
};

/* Returns where a level, from 1 up, starts in `levels`. */
static size_t level_offset(const struct minima *minima, unsigned level)
{
    size_t offset = 0;
    for (unsigned below = 1; below < level; below++)
        offset += minima->count >> below * FAN_BITS;
    return offset;
}

/* Returns at most FAN entries of a level, perhaps in `buffer`; or NULL if they are damaged. */
static const uint64_t *load_entries(const struct minima *minima, unsigned level, size_t first,
                                    size_t count, uint64_t *buffer)
{
    assert(count <= FAN);
    if (level == 0)
        return minima->load(minima->source, first, count, buffer) ? buffer : NULL;
    return stored_view(&minima->levels, level_offset(minima, level) + first, count, sizeof *buffer);
}

/* Lowers `*least` to the least of a level's entries [from, to). False if they are damaged. */
static bool lower_to_least(const struct minima *minima, unsigned level, size_t from, size_t to,
                           uint64_t *least)
{
    uint64_t buffer[FAN];
    uint64_t lowest = *least;
    for (; from < to; from += FAN) {
        size_t count = MIN(to - from, FAN);
        const uint64_t *entries = load_entries(minima, level, from, count, buffer);
        if (!entries)
            return false;
        for (size_t i = 0; i < count; i++)
            lowest = MIN(lowest, entries[i]);
    }
    *least = lowest;
    return true;
}

bool minima_build(struct minima *minima)
{
    size_t total = level_offset(minima, TOP_LEVEL + 1);
    uint64_t *entry = new_array(total, sizeof *entry);
    if (!entry)
        return false;
    minima->levels = (struct stored){.bytes = entry, .size = total * sizeof *entry};
    for (unsigned level = 1; level <= TOP_LEVEL; level++)
        for (size_t i = 0; i < minima->count >> level * FAN_BITS; i++, entry++) {
            *entry = UINT64_MAX;
            (void)lower_to_least(minima, level - 1, i * FAN, (i + 1) * FAN, entry);
        }
    return true;
}

bool minima_least(const struct minima *minima, size_t from, size_t to, uint64_t *least)
{
    *least = UINT64_MAX;
    /*
     * Each level takes the two ragged ends of the range, and leaves the whole blocks to the next.
     */
    for (unsigned level = 0;; level++) {
        size_t whole_from = howmany(from, FAN);
        size_t whole_to = to / FAN;
        if (whole_from >= whole_to)
            return lower_to_least(minima, level, from, to, least);
        if (!lower_to_least(minima, level, from, whole_from * FAN, least) ||
            !lower_to_least(minima, level, whole_to * FAN, to, least))
            return false;
        from = whole_from;
        to = whole_to;
    }
}

/*
 * Returns the highest level, up to `ceiling`, that has an entry which starts at the key `from` and
 * ends by `to`.
 */
static unsigned widest_level(size_t from, size_t to, unsigned ceiling)
{
    unsigned level = 0;
    for (uint64_t span = FAN; level < ceiling && from % span == 0 && to - from >= span; span *= FAN)
        level++;
    return level;
}

bool minima_seek(const struct minima *minima, size_t *from, size_t to, uint64_t bound)
{
    for (unsigned ceiling = TOP_LEVEL; *from < to;) {
        unsigned level = widest_level(*from, to, ceiling);
        unsigned shift = level * FAN_BITS;
        size_t first = *from >> shift;
        size_t count = MIN(FAN - first % FAN, (to >> shift) - first);
        uint64_t buffer[FAN];
        const uint64_t *entries = load_entries(minima, level, first, count, buffer);
        if (!entries)
            return false;
        size_t skipped = 0;
        while (skipped < count && entries[skipped] > bound)
            skipped++;
        *from = (first + skipped) << shift;
        if (skipped < count && level == 0)
            break;
        if (skipped < count)
            ceiling = level - 1; /* the key lies below that entry */
    }
    return true;
}
