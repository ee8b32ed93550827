#include "scan/tally.h"

/* The cell that holds a needle, or the free one where it belongs. */
static uint32_t *cell_of(const struct tallies *tallies, uint32_t needle)
{
    const uint64_t golden_ratio = UINT64_C(0x9e3779b97f4a7c15);
    size_t at = (size_t)(needle * golden_ratio >> (64 - tallies->cell_bits));
    while (tallies->cells[at] && tallies->list.items[tallies->cells[at] - 1].needle != needle)
        at = (at + 1) & (((size_t)1 << tallies->cell_bits) - 1);
    return &tallies->cells[at];
}

static bool grow_cells(struct tallies *tallies)
{
    free(tallies->cells);
    tallies->cell_bits += 2;
    tallies->cells = new_zeroed_array((size_t)1 << tallies->cell_bits, sizeof *tallies->cells);
    for (uint32_t i = 0; tallies->cells && i < tallies->list.count; i++)
        *cell_of(tallies, tallies->list.items[i].needle) = i + 1;
    return tallies->cells != NULL;
}

struct tally *tally_of(struct tallies *tallies, uint32_t needle)
{
    if (tallies->list.count >= ((size_t)1 << tallies->cell_bits) / 2 && !grow_cells(tallies))
        return NULL;
    uint32_t *cell = cell_of(tallies, needle);
    if (!*cell) {
        if (!PUSH(&tallies->list, (struct tally){.needle = needle}))
            return NULL;
        *cell = (uint32_t)tallies->list.count;
    }
    return &tallies->list.items[*cell - 1];
}

static int compare_tallies(const void *left, const void *right)
{
    const struct tally *a = left, *b = right;
    return (a->needle > b->needle) - (a->needle < b->needle);
}

void sort_tallies(struct tallies *tallies)
{
    if (tallies->list.count > 1)
        qsort(tallies->list.items, tallies->list.count, sizeof(struct tally), compare_tallies);
}

void tallies_free(struct tallies *tallies)
{
    for (size_t i = 0; i < tallies->list.count; i++)
        free(tallies->list.items[i].starts.items);
    free(tallies->list.items);
    free(tallies->cells);
}
