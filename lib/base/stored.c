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

struct region *region_new(void *memory, size_t mapped_size, const uint8_t *bytes, size_t size,
                          uint64_t seed)
{
    struct region *region =
        calloc(1, sizeof *region + howmany(size, CHECKED_BLOCK) * sizeof *region->verified);
    if (!region) {
        release(memory, mapped_size);
        return NULL;
    }
    region->bytes = bytes;
    region->size = size;
    region->seed = seed;
    region->memory = memory;
    region->mapped_size = mapped_size;
    return region;
}

void region_free(struct region *region)
{
    if (region)
        release(region->memory, region->mapped_size);
    free(region);
}

uint64_t block_checksum(const void *bytes, size_t size, uint64_t seed, size_t block)
{
    /* The block's number is added so that blocks cannot change places unnoticed. */
    return XXH3_64bits(bytes, size) ^ (seed + block);
}

bool region_verify_block(struct region *region, size_t block)
{
    size_t offset = block * CHECKED_BLOCK, size = MIN(region->size - offset, CHECKED_BLOCK);
    uint64_t expected;
    memcpy(&expected, region->bytes + region->size + block * sizeof expected, sizeof expected);
    if (block_checksum(region->bytes + offset, size, region->seed, block) != expected)
        return false;
    atomic_store_explicit(&region->verified[block], true, memory_order_relaxed);
    return true;
}
