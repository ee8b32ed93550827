#include "base/radix_sort.h"

#include <string.h>

#include "base/bits.h"
#include "base/memory.h"

enum {
    MAX_ITEM_SIZE = 32,
    MAX_FIELD_BITS = 11,
    FEW_ITEMS = 24
};

static uint32_t key_at(const char *key)
{
    uint32_t value;
    memcpy(&value, key, sizeof value);
    return value;
}

/*
 * Copies an item four bytes at a time: a memcpy of a size unknown to the compiler would be a call
 * for each item.
 */
static void copy_item(char *to, const char *from, size_t item_size)
{
    for (size_t at = 0; at < item_size; at += sizeof(uint32_t))
        memcpy(to + at, from + at, sizeof(uint32_t));
}

static void insertion_sort(char *items, size_t count, size_t item_size, size_t key_offset)
{
    char held[MAX_ITEM_SIZE];
    for (size_t i = 1; i < count; i++) {
        char *hole = items + i * item_size;
        uint32_t key = key_at(hole + key_offset);
        copy_item(held, hole, item_size);
        for (; hole > items && key_at(hole - item_size + key_offset) > key; hole -= item_size)
            copy_item(hole, hole - item_size, item_size);
        copy_item(hole, held, item_size);
    }
}

bool radix_sort(void *items, size_t count, size_t item_size, size_t key_offset)
{
    assert(item_size <= MAX_ITEM_SIZE && item_size % sizeof(uint32_t) == 0);
    assert(key_offset + sizeof(uint32_t) <= item_size);
    if (count <= FEW_ITEMS) {
        insertion_sort(items, count, item_size, key_offset);
        return true;
    }
    char *from = items;
    size_t size = count * item_size;
    uint32_t all_keys = 1;
    for (size_t at = key_offset; at < size; at += item_size)
        all_keys |= key_at(from + at);

    /*
     * The keys are divided into the fewest equal fields whose tables are no larger than the input.
     */
    uint32_t key_bits = highest_bit(all_keys) + 1;
    uint32_t field_bits = MIN(highest_bit(count), MAX_FIELD_BITS);
    field_bits = howmany(key_bits, howmany(key_bits, field_bits));
    uint32_t field_mask = (1U << field_bits) - 1;

    char *spare = new_dense_array(count, item_size);
    char *to = spare;
    if (!spare)
        return false;
    for (uint32_t shift = 0; shift < key_bits; shift += field_bits) {
        size_t heads[1 << MAX_FIELD_BITS];
        memset(heads, 0, sizeof *heads << field_bits);
        for (size_t at = key_offset; at < size; at += item_size)
            heads[key_at(from + at) >> shift & field_mask] += item_size;
        for (size_t field = 0, total = 0; field <= field_mask; field++) {
            total += heads[field];
            heads[field] = total - heads[field];
        }
        for (size_t at = 0; at < size; at += item_size) {
            size_t *head = &heads[key_at(from + at + key_offset) >> shift & field_mask];
            copy_item(to + *head, from + at, item_size);
            *head += item_size;
        }
        char *sorted = to;
        to = from;
        from = sorted;
    }
    if (from != items)
        memcpy(items, from, size);
    free(spare);
    return true;
}

bool radix_sort_wide(void *items, size_t count, size_t item_size)
{
    size_t low_half = BYTE_ORDER == LITTLE_ENDIAN ? 0 : sizeof(uint32_t);
    size_t high_half = sizeof(uint32_t) - low_half;
    uint32_t any_high = 0;
    for (size_t i = 0; i < count; i++)
        any_high |= key_at((const char *)items + i * item_size + high_half);
    return radix_sort(items, count, item_size, low_half) &&
           (any_high == 0 || radix_sort(items, count, item_size, high_half));
}
