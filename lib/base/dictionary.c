#include "base/dictionary.h"

#include <string.h>
#include <xxhash.h>

#include "base/radix_sort.h"

static int compare_spellings(struct spelling a, struct spelling b)
{
    size_t shared = MIN(a.size, b.size);
    int order = shared ? memcmp(a.bytes, b.bytes, shared) : 0;
    return order ? order : COMPARE(a.size, b.size);
}

bool dictionary_find(const struct dictionary *dictionary, struct spelling spelling, uint32_t *code)
{
    for (uint32_t low = 0, high = dictionary->count; low < high;) {
        *code = low + (high - low) / 2;
        int order = compare_spellings(dictionary_spelling(dictionary, *code), spelling);
        if (order == 0)
            return true;
        if (order < 0)
            low = *code + 1;
        else
            high = *code;
    }
    return false;
}

void dictionary_free(struct dictionary *dictionary)
{
    free((void *)dictionary->bytes);
    free((void *)dictionary->ends);
}

/* Returns the first 8 bytes of a spelling, padded with zeros, as a number that sorts as they do. */
static uint64_t prefix_of(struct spelling spelling)
{
    uint64_t prefix = 0;
    for (size_t i = 0; i < MIN(spelling.size, sizeof prefix); i++)
        prefix |= (uint64_t)spelling.bytes[i] << (56 - 8 * i);
    return prefix;
}

struct dictionary interned_spellings(const struct interner *interner)
{
    return (struct dictionary){interner->bytes.items, interner->ends.items,
                               (uint32_t)interner->ends.count};
}

/* The last byte of a key is the size of a spelling that the other seven hold, or else HASHED. */
enum {
    HASHED = 0xff
};

/*
 * Returns a spelling's key. Up to 7 bytes are their own, so their cell tells them without a further
 * cache miss.
 */
static uint64_t key_of_spelling(struct spelling spelling)
{
    if (spelling.size < sizeof(uint64_t))
        return prefix_of(spelling) | spelling.size;
    return XXH3_64bits(spelling.bytes, spelling.size) | HASHED;
}

/* Does the same without a loop, for a spelling after whose start eight bytes may be read. */
static inline uint64_t key_of_padded(struct spelling spelling)
{
    if (spelling.size >= sizeof(uint64_t))
        return key_of_spelling(spelling);
    return __builtin_bswap64(load_limb(spelling.bytes) & low_bits(8 * (unsigned)spelling.size)) |
           spelling.size;
}

static inline bool intern_by_key(struct interner *interner, struct spelling spelling, uint64_t key,
                                 uint32_t *number)
{
    if (!reserve_cell(&interner->numbers))
        return false;
    struct dictionary known = interned_spellings(interner);
    struct hash_cell *cell = find_cell(&interner->numbers, key);
    for (; !is_free(cell); cell = find_next_cell(&interner->numbers, cell)) {
        *number = number_in(cell);
        if ((uint8_t)key != HASHED ||
            compare_spellings(dictionary_spelling(&known, *number), spelling) == 0)
            return true;
    }
    /* The spare byte keeps `bytes` from being NULL when the only spelling is empty. */
    if (!RESERVE(&interner->bytes, spelling.size + 1) ||
        !append_bytes(&interner->bytes, spelling.bytes, spelling.size) ||
        !PUSH(&interner->ends, interner->bytes.count))
        return false;
    *number = known.count;
    fill_cell(&interner->numbers, cell, key, *number);
    return true;
}

bool intern(struct interner *interner, struct spelling spelling, uint32_t *number)
{
    return intern_by_key(interner, spelling, key_of_spelling(spelling), number);
}

/*
 * Starts to load the cells of these keys, and then the spellings that the hashed ones must match.
 */
static void prefetch_keys(const struct interner *interner, const uint64_t *keys, uint32_t count)
{
    struct dictionary known = interned_spellings(interner);
    uint32_t numbers[QUEUE_LENGTH];
    uint32_t hashed = 0;
    for (uint32_t k = 0; k < count; k++)
        prefetch(home_cell(&interner->numbers, keys[k]));
    for (uint32_t k = 0; k < count; k++) {
        if ((uint8_t)keys[k] != HASHED)
            continue;
        const struct hash_cell *cell = find_cell(&interner->numbers, keys[k]);
        if (is_free(cell))
            continue;
        numbers[hashed++] = number_in(cell);
        prefetch(&known.ends[number_in(cell)]);
    }
    for (uint32_t k = 0; k < hashed; k++)
        prefetch(dictionary_spelling(&known, numbers[k]).bytes);
}

bool intern_queue(struct interner *interner, struct spelling_queue *queue, uint32_t *numbers)
{
    if (!RESERVE(&queue->bytes, sizeof(uint64_t)) || !reserve_cell(&interner->numbers))
        return false;
    struct dictionary queued = {queue->bytes.items, queue->ends, queue->count};
    uint64_t keys[QUEUE_LENGTH];
    memset(queue->bytes.items + queue->bytes.count, 0, sizeof(uint64_t));
    for (uint32_t k = 0; k < queued.count; k++)
        keys[k] = key_of_padded(dictionary_spelling(&queued, k));
    prefetch_keys(interner, keys, queued.count);
    for (uint32_t k = 0; k < queued.count; k++)
        if (!intern_by_key(interner, dictionary_spelling(&queued, k), keys[k],
                           &numbers[queue->places[k]]))
            return false;
    queue->bytes.count = queue->count = 0;
    return true;
}

struct sort_key {
    uint64_t prefix; /* settles most comparisons */
    uint32_t number;
};

static int compare_keys(const void *left, const void *right, void *dictionary)
{
    const struct sort_key *a = left;
    const struct sort_key *b = right;
    return compare_spellings(dictionary_spelling(dictionary, a->number),
                             dictionary_spelling(dictionary, b->number));
}

static struct sort_key *sorted_keys(struct dictionary *known)
{
    struct sort_key *keys = new_array(known->count, sizeof *keys);
    if (!keys)
        return NULL;
    for (uint32_t number = 0; number < known->count; number++)
        keys[number] = (struct sort_key){prefix_of(dictionary_spelling(known, number)), number};
    if (!radix_sort_wide(keys, known->count, sizeof *keys)) {
        free(keys);
        return NULL;
    }
    for (uint32_t first = 0, end = 1; first < known->count; first = end, end++) {
        while (end < known->count && keys[end].prefix == keys[first].prefix)
            end++;
        if (end - first > 1)
            qsort_r(keys + first, end - first, sizeof *keys, compare_keys, known);
    }
    return keys;
}

bool interner_sort(const struct interner *interner, struct dictionary *dictionary,
                   uint32_t **code_of_number)
{
    struct dictionary known = interned_spellings(interner);
    struct sort_key *keys = sorted_keys(&known);
    uint8_t *bytes = new_array(interner->bytes.count, 1);
    uint64_t *ends = new_array(known.count, sizeof *ends);
    uint32_t *codes = new_array(known.count, sizeof *codes);
    bool has_memory = keys && bytes && ends && codes;
    if (has_memory) {
        size_t used = 0;
        for (uint32_t code = 0; code < known.count; code++) {
            struct spelling spelling = dictionary_spelling(&known, keys[code].number);
            memcpy(bytes + used, spelling.bytes, spelling.size);
            used += spelling.size;
            ends[code] = used;
            codes[keys[code].number] = code;
        }
        *dictionary = (struct dictionary){bytes, ends, known.count};
        *code_of_number = codes;
    } else {
        free(bytes);
        free(ends);
        free(codes);
    }
    free(keys);
    return has_memory;
}

void interner_free(struct interner *interner)
{
    free(interner->bytes.items);
    free(interner->ends.items);
    free(interner->numbers.cells);
    *interner = (struct interner){0};
}
