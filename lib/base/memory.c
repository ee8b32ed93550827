#include "base/memory.h"

#include <malloc.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    HUGE_PAGE = 2 << 20,
    LEAST_CAPACITY = 16,
    MALLOC_OVERHEAD = 64 /* at least what it adds to a block that it maps */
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
    if (overflows(count, item_size) || count * item_size < HUGE_PAGE)
        return new_array(count, item_size);
    size_t size = howmany(count * item_size, HUGE_PAGE) * HUGE_PAGE;
    void *array = aligned_alloc(HUGE_PAGE, size);
    /* A huge page at the end would be resident in full, however little of it is used. */
    if (array)
        (void)madvise(array, count * item_size / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    return array;
}

void *new_zeroed_dense_array(size_t count, size_t item_size)
{
    void *array = new_dense_array(count, item_size);
    return array ? memset(array, 0, count * item_size) : NULL;
}

/*
 * Asks for huge pages on all pages of an array. Advice on only some would split the mapping, and
 * realloc would then copy it.
 */
static void ask_for_huge_pages(void *items)
{
    size_t lead = (uintptr_t)items % (size_t)sysconf(_SC_PAGESIZE);
    (void)madvise((char *)items - lead, lead + malloc_usable_size(items), MADV_HUGEPAGE);
}

static bool resize_array(void *items_address, size_t *capacity, size_t wanted, size_t item_size)
{
    void *items;
    memcpy(&items, items_address, sizeof items);
    items = overflows(wanted, item_size) ? NULL : realloc(items, wanted * item_size);
    if (!items)
        return false;
    memcpy(items_address, &items, sizeof items);
    *capacity = wanted;
    if (wanted * item_size >= 4 * (size_t)HUGE_PAGE)
        ask_for_huge_pages(items);
    return true;
}

bool grow_array(void *items_address, size_t *capacity, size_t needed, size_t item_size)
{
    size_t wanted = MAX(MAX(needed, *capacity + *capacity / 2), LEAST_CAPACITY);
    return resize_array(items_address, capacity, wanted, item_size);
}

void shrink_array(void *items_address, size_t *capacity, size_t kept, size_t item_size)
{
    (void)resize_array(items_address, capacity, MAX(kept, LEAST_CAPACITY), item_size);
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

bool reserve_dense_bytes(byte_vector *vector, size_t size)
{
    size_t needed = vector->count + size;
    if (needed <= vector->capacity || needed <= HUGE_PAGE / 2)
        return RESERVE(vector, size);
    /* The kernel aligns a mapping of whole huge pages, so they survive when it is moved. */
    size_t pages = howmany(needed + needed / 8 + MALLOC_OVERHEAD, HUGE_PAGE);
    if (!resize_array(&vector->items, &vector->capacity, pages * HUGE_PAGE - MALLOC_OVERHEAD, 1))
        return false;
    ask_for_huge_pages(vector->items);
    return true;
}

bool append_dense_bytes(byte_vector *vector, const void *bytes, size_t size)
{
    return reserve_dense_bytes(vector, size) && append_bytes(vector, bytes, size);
}
