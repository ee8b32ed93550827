#include <string.h>

#include "base/minima.h"
#include "base/radix_sort.h"
#include "order/array/lcp.h"
#include "order/array/suffix_array.h"
#include "tree/depth_set.h"
#include "unit/words.h"

TEST(radix_sort_is_stable_for_keys_of_any_size)
{
    uint64_t random = 1;
    for (unsigned bits = 0; bits <= 32; bits++) {
        struct item {
            uint32_t place, key;
        };
        VECTOR(struct item) list = {0};
        uint32_t count = random_below(&random, bits % 2 ? 5000 : 50);
        uint32_t places = 0;
        for (uint32_t i = 0; i < count; i++) {
            CHECK(PUSH(&list, (struct item){i, random_below(&random, UINT64_C(1) << bits)}));
            places += i * list.items[i].key;
        }
        CHECK(SORT_BY(&list, key));
        for (uint32_t i = 0; i < count; i++) {
            struct item item = list.items[i];
            struct item before = list.items[i - (i > 0)];
            CHECK(i == 0 || before.key < item.key ||
                  (before.key == item.key && before.place < item.place));
            places -= item.place * item.key;
        }
        CHECK_EQUAL(places, 0);
        free(list.items);
    }
}

TEST(a_depth_set_gives_up_its_deepest_first)
{
    uint64_t random = 1;
    for (uint32_t max_depth = 1; max_depth < 1 << 20; max_depth *= 8) {
        struct depth_set set;
        bool *present = calloc(max_depth + 1, sizeof *present);
        CHECK(present && depth_set_init(&set, max_depth));
        for (unsigned i = 0; i < 300; i++) {
            uint32_t depth = i ? 1 + random_below(&random, max_depth) : max_depth;
            CHECK_EQUAL(depth_set_add(&set, depth), !present[depth]);
            present[depth] = true;
        }
        for (uint32_t depth = max_depth; depth > 0; depth--)
            if (present[depth]) {
                CHECK_EQUAL(set.deepest, depth);
                depth_set_drop_deepest(&set);
            }
        CHECK_EQUAL(set.deepest, 0);
        depth_set_free(&set);
        free(present);
    }
}

static bool load_scrambled(const void *source, size_t first, size_t count, uint64_t *keys)
{
    (void)source;
    for (size_t i = 0; i < count; i++)
        keys[i] = random_below(&(uint64_t){first + i}, 1000000);
    return true;
}

TEST(range_minima_on_four_levels)
{
    uint64_t random = 1;
    struct minima minima = {.load = load_scrambled, .count = 600000};
    CHECK(minima_build(&minima));
    for (unsigned trial = 0; trial < 200; trial++) {
        size_t from = trial % 20 ? random_below(&random, minima.count) : 0;
        size_t to = from + 1 + random_below(&random, MAX((minima.count - from) >> trial % 10, 1));
        uint64_t least = UINT64_MAX;
        uint64_t got;
        uint64_t key;
        size_t first_least = to;
        size_t found = from;
        size_t missed = from;
        for (size_t i = from; i < to; i++)
            if (load_scrambled(NULL, i, 1, &key) && key < least) {
                least = key;
                first_least = i;
            }
        CHECK(minima_least(&minima, from, to, &got) && got == least);
        CHECK(minima_seek(&minima, &found, to, least) && found == first_least);
        CHECK(least == 0 || (minima_seek(&minima, &missed, to, least - 1) && missed == to));
    }
    free((void *)minima.levels.bytes);
}

static void check_suffix_order(const struct string *string)
{
    uint32_t n = string->length;
    uint32_t *order = new_array(n, sizeof *order);
    uint32_t *lcp = new_array(n, sizeof *lcp);
    CHECK(order && lcp && sort_suffixes(string, CST_SORTER_AUTO, order));
    uint32_t *samples = sample_lcps(string, order, 1 + n % 7);
    CHECK(samples);
    compute_lcp(&(struct suffixes){*string, order, samples}, 0, n, lcp);
    for (uint32_t rank = 0; rank + 1 < n; rank++) {
        uint32_t a = order[rank];
        uint32_t b = order[rank + 1];
        while (MAX(a, b) < n && code_at(string, a) == code_at(string, b))
            a++, b++;
        CHECK(b < n && (a == n || code_at(string, a) < code_at(string, b)));
        CHECK_EQUAL(lcp[rank], a - order[rank]);
    }
    CHECK_OK(check_suffixes(string, order));
    uint32_t middle = order[n / 2];
    order[n / 2] = order[n / 2 - 1];
    order[n / 2 - 1] = middle;
    CHECK_EQUAL(check_suffixes(string, order), CST_BAD_INDEX);
    free(samples);
    free(order);
    free(lcp);
}

TEST(suffix_and_lcp_arrays_of_both_widths)
{
    static const uint32_t alphabets[] = {1, 2, 4, 256, 257, 5000, 1000000};
    static const uint32_t lengths[] = {2, 150, 3000, 70000};
    static uint32_t codes[70000];
    uint64_t random = 1;
    for (size_t a = 0; a < COUNT_OF(alphabets); a++)
        for (size_t l = 0; l < COUNT_OF(lengths) - (a == 0); l++) {
            set_case("%u symbols of %u", lengths[l], alphabets[a]);
            struct string string = {(const uint8_t *)codes, lengths[l], alphabets[a],
                                    alphabets[a] > 256 ? WIDE_SHIFT : 0};
            for (uint32_t i = 0; i < string.length; i++)
                store_code(codes, string.shift, i,
                           i > 70 && i % 200 > 50 ? code_at(&string, i - 1 - i / 200 % 70)
                                                  : random_below(&random, string.alphabet));
            check_suffix_order(&string);
        }
}
