/*
 * A growing hash table from 64-bit keys to numbers, with linear probing. The number is usually a
 * place in an array of the caller's. A key may itself be a hash of something larger: the caller
 * then checks each cell that has the key, and may store the key more than once.
 */
#ifndef BASE_HASH_TABLE_H
#define BASE_HASH_TABLE_H

#include "base/bits.h"
#include "base/memory.h"

struct __attribute__((packed, aligned(4))) hash_cell {
    uint64_t key;
    uint32_t number_plus_one; /* 0 in a free cell */
};

/* Starts zeroed. Free `cells`. */
struct hash_table {
    struct hash_cell *cells;
    unsigned bits; /* there are 2^bits cells */
    size_t count;
};

bool grow_hash_table(struct hash_table *table);

/* Makes room for one more key, which may move the cells. It must come before the first search. */
static inline bool reserve_cell(struct hash_table *table)
{
    size_t three_quarters = ((size_t)1 << table->bits) / 4 * 3;
    return table->count < three_quarters || grow_hash_table(table);
}

static inline struct hash_cell *search_from(const struct hash_table *table, size_t at, uint64_t key)
{
    for (size_t mask = ((size_t)1 << table->bits) - 1;; at++) {
        struct hash_cell *cell = &table->cells[at & mask];
        if (!cell->number_plus_one || cell->key == key)
            return cell;
    }
}

/* Returns the cell at which the search for a key starts. */
static inline const struct hash_cell *home_cell(const struct hash_table *table, uint64_t key)
{
    return &table->cells[hash_to_bits(key ^ key >> 32, table->bits)];
}

/* Returns the first cell that has the key, or else the free one where it belongs. */
static inline struct hash_cell *find_cell(const struct hash_table *table, uint64_t key)
{
    assert(table->count < (size_t)1 << table->bits && table->cells);
    return search_from(table, (size_t)(home_cell(table, key) - table->cells), key);
}

/* Returns the next cell that has the same key as this one, or else a free one. */
static inline struct hash_cell *find_next_cell(const struct hash_table *table,
                                               const struct hash_cell *cell)
{
    return search_from(table, (size_t)(cell - table->cells) + 1, cell->key);
}

static inline bool is_free(const struct hash_cell *cell)
{
    return cell->number_plus_one == 0;
}

static inline uint32_t number_in(const struct hash_cell *cell)
{
    return cell->number_plus_one - 1;
}

/* Fills the free cell that a search has just given. */
static inline void fill_cell(struct hash_table *table, struct hash_cell *cell, uint64_t key,
                             uint32_t number)
{
    assert(is_free(cell) && number < UINT32_MAX);
    *cell = (struct hash_cell){key, number + 1};
    table->count++;
}

#endif
