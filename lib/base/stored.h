/*
 * Arrays that were either built a moment ago or come from an index file. Code reads both kinds
 * through stored_view, which checks bounds and, the first time that a block of a file is read,
 * its checksum. So a query touches only the blocks that it needs and never believes a damaged one.
 */
#ifndef BASE_STORED_H
#define BASE_STORED_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    CHECKED_BLOCK = 4096
};

/* Bytes from a file, followed by one 64-bit checksum for each block of them. */
struct checked_bytes {
    const uint8_t *bytes;
    size_t size;
    uint64_t seed;
    void *memory;       /* holds the bytes and the checksums */
    size_t mapped_size; /* 0 if `memory` is from malloc */
    atomic_bool verified[];
};

/* Takes over `memory`, even when it fails, and then returns NULL. */
struct checked_bytes *checked_bytes_new(void *memory, size_t mapped_size, const uint8_t *bytes,
                                        size_t size, uint64_t seed);
void checked_bytes_free(struct checked_bytes *checked);
/* Compares a block with its checksum, and remembers if they agree. Any thread may call it. */
bool verify_block(struct checked_bytes *checked, size_t block);

uint64_t block_checksum(const void *bytes, size_t size, uint64_t seed, size_t block);

struct stored {
    const void *bytes;
    size_t size;
    struct checked_bytes *checked; /* NULL if not from a file */
};

/* Returns the items [first, first + count), or NULL if they are out of bounds or damaged. */
static inline const void *stored_view(const struct stored *array, uint64_t first, uint64_t count,
                                      size_t item_size)
{
    if ((first + count) * item_size > array->size)
        return NULL;
    if (count == 0)
        return array; /* any pointer but NULL will do, and `bytes` may be NULL */
    const uint8_t *items = (const uint8_t *)array->bytes + first * item_size;
    struct checked_bytes *checked = array->checked;
    if (checked) {
        size_t offset = (size_t)(items - checked->bytes);
        size_t last = (offset + (size_t)count * item_size - 1) / CHECKED_BLOCK;
        for (size_t block = offset / CHECKED_BLOCK; block <= last; block++)
            if (!atomic_load_explicit(&checked->verified[block], memory_order_relaxed) &&
                !verify_block(checked, block))
                return NULL;
    }
    return items;
}

#endif
