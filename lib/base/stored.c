#include "base/stored.h"

#include <string.h>
#include <sys/mman.h>
#include <xxhash.h>

#include "base/memory.h"

#if XXH_VERSION_NUMBER < 800
#error "xxHash 0.8 or later is needed: before it, XXH3 gave other checksums than indexes hold"
#endif

static void release(void *memory, size_t mapped_size)
{
    if (mapped_size)
        munmap(memory, mapped_size);
    else
        free(memory);
}

struct checked_bytes *checked_bytes_new(void *memory, size_t mapped_size, const uint8_t *bytes,
                                        size_t size, uint64_t seed)
{
    struct checked_bytes *checked =
        calloc(1, sizeof *checked + howmany(size, CHECKED_BLOCK) * sizeof *checked->verified);
    if (!checked) {
        release(memory, mapped_size);
        return NULL;
    }
    checked->bytes = bytes;
    checked->size = size;
    checked->seed = seed;
    checked->memory = memory;
    checked->mapped_size = mapped_size;
    return checked;
}

void checked_bytes_free(struct checked_bytes *checked)
{
    if (checked)
        release(checked->memory, checked->mapped_size);
    free(checked);
}

uint64_t block_checksum(const void *bytes, size_t size, uint64_t seed, size_t block)
{
    /* The block's number is added so that blocks cannot change places unnoticed. */
    return XXH3_64bits(bytes, size) ^ (seed + block);
}

bool verify_block(struct checked_bytes *checked, size_t block)
{
    size_t offset = block * CHECKED_BLOCK;
    size_t size = MIN(checked->size - offset, CHECKED_BLOCK);
    uint64_t expected;
    memcpy(&expected, checked->bytes + checked->size + block * sizeof expected, sizeof expected);
    if (block_checksum(checked->bytes + offset, size, checked->seed, block) != expected)
        return false;
    atomic_store_explicit(&checked->verified[block], true, memory_order_relaxed);
    return true;
}
