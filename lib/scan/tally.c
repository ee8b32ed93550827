#include "scan/tally.h"

struct tally *tally_of(struct tallies *tallies, uint32_t needle)
{
    if (!reserve_cell(&tallies->places))
        return NULL;
    struct hash_cell *cell = find_cell(&tallies->places, needle);
    if (is_free(cell)) {
        if (!PUSH(&tallies->list, (struct tally){.needle = needle}))
            return NULL;
        fill_cell(&tallies->places, cell, needle, (uint32_t)tallies->list.count - 1);
    }
    return &tallies->list.items[number_in(cell)];
}

static int compare_tallies(const void *left, const void *right)
{
    const struct tally *a = left;
    const struct tally *b = right;
    return COMPARE(a->needle, b->needle);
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
    free(tallies->places.cells);
    *tallies = (struct tallies){0};
}
