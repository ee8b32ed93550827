/* Which sorter a text gets. The other tests force each, and check the answers. */
#include <string.h>

#include "tree/traversal.h"
#include "unit/words.h"

enum {
    LENGTH = 200000
};

static char letters[LENGTH];

static cst_status ignore(void *context, const void *nodes, size_t size)
{
    (void)context, (void)nodes, (void)size;
    return CST_OK;
}

static void expect_change(const char *name, const struct tuning *tuning, unsigned threads,
                          enum sorter first, enum sorter last)
{
    struct tree tree;
    cst_text *text = read_text(letters, LENGTH, (cst_read_options){0});
    set_case("%s", name);
    text->tuning = tuning;
    CHECK_OK(tree_build(&tree, text, &(cst_options){.threads = threads}, (struct tree_needs){0}));
    CHECK_EQUAL(tree.order.sorter, first);
    CHECK(cst_text_progress(text) == 0);
    CHECK_OK(traverse_tree(&tree, &(struct sweep_plan){.take = ignore}));
    CHECK_EQUAL(tree.order.sorter, last);
    CHECK(cst_text_progress(text) == 1);
    tree_free(&tree);
    cst_text_free(text);
}

static void expect_sorter(const char *name, unsigned threads, enum sorter sorter)
{
    expect_change(name, &standard_tuning, threads, sorter, sorter);
}

static void write_random(const char *alphabet)
{
    uint64_t random = 1;
    for (size_t i = 0; i < LENGTH; i++)
        letters[i] = alphabet[random_below(&random, strlen(alphabet))];
}

static void repeat_back(size_t from, size_t to, size_t distance)
{
    for (size_t i = from; i < to; i++)
        letters[i] = letters[i - distance];
}

/* A sample finds nothing against the buckets here, but the codes are no bytes. */
TEST(a_dictionary_that_is_all_masked_gets_a_suffix_array)
{
    struct tree tree;
    for (size_t i = 0; i < 80; i++)
        letters[i] = "\303\251"[i % 2];
    cst_text *text = read_text(letters, 80, (cst_read_options){.mask = "\303\251"});
    CHECK_OK(tree_build(&tree, text, NULL, (struct tree_needs){0}));
    CHECK(text->unmasked == 0 && uses_array(&tree.order));
    tree_free(&tree);
    cst_text_free(text);
}

TEST(ordinary_genomes_stay_in_buckets)
{
    write_random("ACGU");
    expect_sorter("RNA", 1, PACKED_BUCKETS);
    write_random("ACGT");
    for (size_t i = 0; i < LENGTH; i++)
        letters[i] |= i % 700 < 300 ? 0x20 : 0;
    expect_sorter("soft-masked", 1, PACKED_BUCKETS);
    write_random("ACGT");
    repeat_back(LENGTH / 2, LENGTH, LENGTH / 2 - 999);
    expect_sorter("an exact copy", 1, PACKED_BUCKETS);
    write_random("ACGT");
    repeat_back(1000, 50000, 171);
    repeat_back(60000, 100000, 6);
    memset(letters + 120000, 'N', 50000);
    expect_sorter("satellites and N", 1, PACKED_BUCKETS);
}

/* An array of diverged units, and many strains, in as many passes as a genome has. */
TEST(near_copies_stay_in_buckets)
{
    for (size_t unit = 171; unit < 5000; unit *= 20) {
        uint64_t random = unit;
        write_random("ACGT");
        for (size_t i = unit; i < LENGTH; i++)
            if (random_below(&random, 200) > 0)
                letters[i] = letters[i - unit];
        struct tuning in_passes = standard_tuning;
        in_passes.least_pass = 1;
        expect_change("near copies", &in_passes, 1, PACKED_BUCKETS, PACKED_BUCKETS);
    }
}

TEST(other_alphabets_are_coded_unless_a_few_strings_are_common)
{
    write_random("ACGTacgt");
    expect_sorter("case that changes at random", 1, FLAT_BUCKETS);
    write_random("ACDEFGHIKLMNPQRSTVWY");
    expect_sorter("protein", 1, FLAT_BUCKETS);
    for (size_t line = 0; line < LENGTH; line += 200)
        memset(letters + line, ' ', 40);
    expect_sorter("indented, on one thread", 1, SUFFIX_ARRAY);
    expect_sorter("indented, on two", 2, FLAT_BUCKETS);
    for (size_t line = 0; line < LENGTH; line += 200)
        memset(letters + line, ' ', 120);
    expect_sorter("a padded table", 2, SUFFIX_ARRAY);
}

TEST(periodic_texts_get_a_suffix_array)
{
    families[0].write(letters, LENGTH, &(uint64_t){1});
    for (size_t i = 0; i < LENGTH; i++)
        letters[i] = letters[i] == 'a' ? 'A' : 'T';
    expect_sorter("a Fibonacci word of bases", 1, SUFFIX_ARRAY);

    struct tuning frugal = standard_tuning;
    frugal.work_per_suffix = 1;
    frugal.bucket_leaves = 100;
    write_random("ACGT");
    repeat_back(LENGTH / 9, LENGTH, LENGTH / 9);
    expect_change("copies beyond the budget", &frugal, 1, PACKED_BUCKETS, SUFFIX_ARRAY);
    write_random("ACDEFGHIKLMNPQRSTVWY");
    repeat_back(LENGTH / 9, LENGTH, LENGTH / 9);
    expect_change("copies of protein", &frugal, 2, FLAT_BUCKETS, SUFFIX_ARRAY);
}

TEST(a_long_run_shares_its_markers_except_in_an_index)
{
    write_random("ACGT");
    repeat_back(1000, 60000, 500);
    cst_text *text = read_text(letters, LENGTH, (cst_read_options){0});
    struct tree tree;
    CHECK_OK(tree_build(&tree, text, NULL, (struct tree_needs){.least_length = 20}));
    CHECK(tree.marks.lists.slot_count < 60000 / 32);
    tree_free(&tree);
    CHECK_OK(tree_build(&tree, text, NULL, (struct tree_needs){.least_length = 20, .index = true}));
    CHECK(tree.marks.lists.slot_count > 58000);
    tree_free(&tree);
    cst_text_free(text);
}
