#include "base/hash_table.h"

enum {
    LEAST_BITS = 4
};

bool grow_hash_table(struct hash_table *table)
{
    struct hash_table larger = {.bits = MAX(table->bits + 1, LEAST_BITS)};
    larger.cells = new_zeroed_dense_array((size_t)1 << larger.bits, sizeof *larger.cells);
    if (!larger.cells)
        return false;
    for (size_t at = 0; table->cells && at < (size_t)1 << table->bits; at++) {
        const struct hash_cell *old = &table->cells[at];
        if (is_free(old))
            continue;
        struct hash_cell *cell = find_cell(&larger, old->key);
        while (!is_free(cell))
            cell = find_next_cell(&larger, cell);
        fill_cell(&larger, cell, old->key, number_in(old));
    }
    free(table->cells);
    *table = larger;
    return true;
}
