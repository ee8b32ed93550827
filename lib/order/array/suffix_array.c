#include "order/array/suffix_array.h"

#include <divsufsort.h>

#include "base/memory.h"
#include "base/radix_sort.h"
#include "order/array/induced_sort.h"

enum {
    /* Below this length, setting up libdivsufsort's 65,536 bins costs more than it saves. */
    LEAST_FOR_DIVSUFSORT = 1 << 14,
    LOOK_AHEAD = 32
};

/* These two number the distinct symbols from 0, and return how many there are; 0 is a failure. */
static uint32_t rank_bytes(const struct string *string, uint32_t *ranks)
{
    uint8_t present[UINT8_MAX + 1] = {0};
    uint8_t rank_of[UINT8_MAX + 1];
    uint8_t least = UINT8_MAX;
    uint8_t most = 0;
    for (uint32_t i = 0; i < string->length; i++) {
        present[string->bytes[i]] = 1;
        least = MIN(least, string->bytes[i]);
        most = MAX(most, string->bytes[i]);
    }
    uint32_t distinct = 0;
    for (unsigned byte = least; byte <= most; byte++) {
        rank_of[byte] = (uint8_t)distinct;
        distinct += present[byte];
    }
    for (uint32_t i = 0; i < string->length; i++)
        ranks[i] = rank_of[string->bytes[i]];
    return distinct;
}

static uint32_t rank_wide(const struct string *string, uint32_t *ranks)
{
    struct placed {
        uint32_t code, position;
    } *placed = new_array(string->length, sizeof *placed);
    if (!placed)
        return 0;
    for (uint32_t i = 0; i < string->length; i++)
        placed[i] = (struct placed){code_at(string, i), i};
    uint32_t distinct = 0;
    if (radix_sort(placed, string->length, sizeof *placed, offsetof(struct placed, code)))
        for (uint32_t i = 0; i < string->length; i++) {
            if (i == 0 || placed[i].code != placed[i - 1].code)
                distinct++;
            ranks[placed[i].position] = distinct - 1;
        }
    free(placed);
    return distinct;
}

bool sorts_by_induction(const struct string *string, cst_sorter asked)
{
    return asked == CST_SORTER_LINEAR || string->shift != 0 ||
           string->length < LEAST_FOR_DIVSUFSORT;
}

bool sort_suffixes(const struct string *string, cst_sorter asked, uint32_t *order)
{
    if (string->length == 0)
        return true;
    if (!sorts_by_induction(string, asked))
        return divsufsort(string->bytes, (saidx_t *)order, (saidx_t)string->length) == 0;
    if (string->shift != 0 && string->alphabet <= string->length)
        return induced_sort((const uint32_t *)(const void *)string->bytes, string->length,
                            string->alphabet, order);

    /* A short record or a window must not pay for a bin of each symbol that it lacks. */
    uint32_t *ranks = new_array(string->length, sizeof *ranks);
    if (!ranks)
        return false;
    uint32_t distinct = string->shift == 0 ? rank_bytes(string, ranks) : rank_wide(string, ranks);
    bool sorted = distinct > 0 && induced_sort(ranks, string->length, distinct, order);
    free(ranks);
    return sorted;
}

/* The ranks of the suffixes that start with one symbol, and are not yet checked. */
struct bin {
    uint32_t next, end;
};

/*
 * Whether the suffixes of each bin come in the order of what follows their first symbol, which
 * makes the array the suffix array.
 */
static bool follows_induced_order(const struct string *string, const uint32_t *order,
                                  struct bin *bins)
{
    uint32_t n = string->length;
    for (uint32_t rank = 0; rank <= n; rank++) {
        if (rank + LOOK_AHEAD < n && order[rank + LOOK_AHEAD] < n)
            prefetch(code_address(string, order[rank + LOOK_AHEAD]));
        if (rank > 0 && order[rank - 1] >= n)
            return false;
        uint32_t suffix = rank == 0 ? n : order[rank - 1];
        if (suffix == 0)
            continue;
        struct bin *bin = &bins[code_at(string, suffix - 1)];
        if (bin->next == bin->end || order[bin->next] != suffix - 1)
            return false;
        bin->next++;
    }
    return true;
}

cst_status check_suffixes(const struct string *string, const uint32_t *order)
{
    struct bin *bins = new_zeroed_array(string->alphabet, sizeof *bins);
    if (!bins)
        return CST_NO_MEMORY;
    for (uint32_t i = 0; i < string->length; i++)
        bins[code_at(string, i)].end++;
    for (uint32_t code = 0, total = 0; code < string->alphabet; code++) {
        bins[code].next = total;
        total += bins[code].end;
        bins[code].end = total;
    }
    bool sorted = follows_induced_order(string, order, bins);
    free(bins);
    return sorted ? CST_OK : CST_BAD_INDEX;
}
