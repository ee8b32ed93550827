#include "text/dictionary.h"

#include <string.h>
#include <xxhash.h>

static int compare_spellings(struct spelling a, struct spelling b)
{
    size_t shared = MIN(a.size, b.size);
    int order = shared ? memcmp(a.bytes, b.bytes, shared) : 0;
    return order ? order : (a.size > b.size) - (a.size < b.size);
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

/* A spelling of up to 8 bytes is told by its cell alone, with no further cache miss. */
struct interned {
    uint64_t prefix;
    uint32_t hash : 31;
    uint32_t is_whole : 1;    /* the prefix is the spelling, and does not end with a NUL */
    uint32_t number_plus_one; /* 0 in an empty cell */
};

/* The first 8 bytes, padded with zeros, as a number that sorts as they do. */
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

static bool double_table(struct interner *interner)
{
    size_t size = MAX(2 * interner->table_size, 64);
    struct interned *table = new_zeroed_dense_array(size, sizeof *table);
    if (!table)
        return false;
    for (size_t i = 0; i < interner->table_size; i++) {
        if (!interner->table[i].number_plus_one)
            continue;
        size_t at = interner->table[i].hash & (size - 1);
        while (table[at].number_plus_one)
            at = (at + 1) & (size - 1);
        table[at] = interner->table[i];
    }
    free(interner->table);
    interner->table = table;
    interner->table_size = size;
    return true;
}

bool intern(struct interner *interner, struct spelling spelling, uint32_t *number)
{
    if (interner->ends.count >= interner->table_size / 4 * 3 && !double_table(interner))
        return false;
    struct dictionary known = interned_spellings(interner);
    uint64_t prefix = prefix_of(spelling);
    uint32_t hash = XXH3_64bits(spelling.bytes, spelling.size) & INT32_MAX;
    bool is_whole = spelling.size > 0 && spelling.size <= sizeof prefix &&
                    spelling.bytes[spelling.size - 1] != '\0';
    size_t mask = interner->table_size - 1, at = hash & mask;
    for (; interner->table[at].number_plus_one; at = (at + 1) & mask) {
        *number = interner->table[at].number_plus_one - 1;
        if (interner->table[at].hash == hash && interner->table[at].prefix == prefix &&
            ((is_whole && interner->table[at].is_whole) ||
             compare_spellings(dictionary_spelling(&known, *number), spelling) == 0))
            return true;
    }
    /* The spare byte keeps `bytes` from being NULL when the only spelling is empty. */
    if (!RESERVE(&interner->bytes, spelling.size + 1) ||
        !append_bytes(&interner->bytes, spelling.bytes, spelling.size) ||
        !PUSH(&interner->ends, interner->bytes.count))
        return false;
    *number = known.count;
    interner->table[at] = (struct interned){prefix, hash & INT32_MAX, is_whole, known.count + 1};
    return true;
}

struct sort_key {
    uint64_t prefix; /* settles most comparisons */
    uint32_t number;
};

static int compare_keys(const void *left, const void *right, void *dictionary)
{
    const struct sort_key *a = left, *b = right;
    if (a->prefix != b->prefix)
        return a->prefix < b->prefix ? -1 : 1;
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
    qsort_r(keys, known->count, sizeof *keys, compare_keys, known);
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
            ends[code] = used += spelling.size;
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
    free(interner->table);
    *interner = (struct interner){0};
}
