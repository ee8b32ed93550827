#include "base/memory.h"

#include <string.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE = 2 << 20,
    LEAST_CAPACITY = 16
};

static bool overflows(size_t count, size_t item_size)
{
    size_t size;
    return __builtin_mul_overflow(count, item_size, &size) || size > PTRDIFF_MAX;
}

void *new_array(size_t count, size_t item_size)
{
    return overflows(count, item_size) ? NULL : malloc(MAX(count * item_size, 1));
}

void *new_zeroed_array(size_t count, size_t item_size)
{
    return calloc(MAX(count, 1), item_size);
}

void *new_dense_array(size_t count, size_t item_size)
{
    char *array = new_array(count, item_size);
    size_t size = count * item_size;
    if (array && size >= 2 * (size_t)HUGE_PAGE) {
        /* Only whole huge pages inside the array, so that it takes no more memory. */
        size_t lead = -(uintptr_t)array % HUGE_PAGE;
        (void)madvise(array + lead, (size - lead) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    }
    return array;
}

bool grow_array(void *items_address, size_t *capacity, size_t needed, size_t item_size)
{
    size_t wanted = MAX(MAX(needed, *capacity + *capacity / 2), LEAST_CAPACITY);
    void *items;
    memcpy(&items, items_address, sizeof items);
    if (overflows(wanted, item_size) || !(items = realloc(items, wanted * item_size)))
        return false;
    memcpy(items_address, &items, sizeof items);
    *capacity = wanted;
    return true;
}

bool append_bytes(byte_vector *vector, const void *bytes, size_t size)
{
    if (size == 0)
        return true;
    if (!RESERVE(vector, size))
        return false;
    memcpy(vector->items + vector->count, bytes, size);
    vector->count += size;
    return true;
}
