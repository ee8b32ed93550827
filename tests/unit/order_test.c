/* The door to the sorted suffixes keeps its promises, whichever sorter serves. */
#include <string.h>

#include "order/order.h"
#include "unit/words.h"

enum {
    MOST_LETTERS = 600
};

struct walked {
    const char *letters;
    uint32_t n;
    const uint64_t *marked;
    uint64_t seen[MOST_LETTERS / 64 + 1];
    rows unreleased; /* the place and the start of each leaf */
    bool has_last, has_ended, saw_subtree, saw_other;
    uint32_t last, shared_outside;
};

static uint32_t true_lcp(const struct walked *walked, uint32_t a, uint32_t b)
{
    uint32_t lcp = 0;
    while (MAX(a, b) + lcp < walked->n && walked->letters[a + lcp] != 'N' &&
           walked->letters[a + lcp] == walked->letters[b + lcp])
        lcp++;
    return lcp;
}

static void check_leaf(struct walked *walked, leaf_bits leaf, uint32_t lcp_before)
{
    uint32_t start = (uint32_t)start_of(leaf);
    CHECK(start < walked->n && !bit_test(walked->seen, start));
    CHECK_EQUAL(is_marked(leaf), walked->marked && bit_test(walked->marked, start));
    CHECK_EQUAL(lcp_before, walked->has_last ? true_lcp(walked, walked->last, start) : 0);
    /* Both may go on with the NUL that ends the letters, or with the masked N. */
    CHECK(!walked->has_last ||
          walked->letters[walked->last + lcp_before] <= walked->letters[start + lcp_before]);
    bit_set(walked->seen, start);
    walked->has_last = true;
    walked->last = start;
}

static cst_status check_block(void *context, const struct sorted_block *block, uint32_t lcp_before)
{
    struct walked *walked = context;
    CHECK(!walked->has_ended && lcp_before <= walked->shared_outside);
    CHECK(lcp_before <= block->shared_outside);
    walked->has_ended = block->count == 0;
    walked->shared_outside = block->shared_outside;
    walked->saw_subtree |= block->is_subtree;
    walked->saw_other |= !block->is_subtree && block->count > 0;
    for (uint32_t k = 0; k < block->count; k++) {
        check_leaf(walked, block->leaves[k], k > 0 ? lcp_after(block, k - 1) : lcp_before);
        CHECK(lcp_after(block, k) <= block->deepest);
        ADD_ROW(&walked->unreleased, block->place + k, walked->last);
    }
    return CST_OK;
}

static cst_status check_held(void *context, struct held_leaves held)
{
    rows *unreleased = &((struct walked *)context)->unreleased;
    for (size_t i = 0; i < unreleased->count; i += 2)
        CHECK_EQUAL(held_start(held, unreleased->items[i]), unreleased->items[i + 1]);
    unreleased->count = 0;
    return CST_OK;
}

/* Returns whether the sorter has changed on the way. */
static bool check_walk(const char *letters, uint32_t n, unsigned trial, uint64_t *random)
{
    uint64_t marked[MOST_LETTERS / 64 + 1];
    for (size_t k = 0; k < COUNT_OF(marked); k++)
        marked[k] = (uint64_t)random_below(random, UINT32_MAX) * GOLDEN_RATIO;
    cst_text *text =
        read_text(letters, n, (cst_read_options){.format = CST_FORMAT_TEXT, .mask = "N"});
    struct tuning tuning = tiny_tuning(random);
    tuning.work_per_suffix = random_below(random, 3); /* so that many budgets end midway */
    text->tuning = &tuning;
    CHECK_OK(cst_text_set_sorter(text, trial % 2 ? CST_SORTER_AUTO : (cst_sorter)(trial / 2 % 4)));

    struct order order;
    CHECK_OK(order_open(&order, text, &(cst_options){.threads = 1 + random_below(random, 3)},
                        (struct order_needs){.whole_array = random_below(random, 4) == 0}));
    struct order_request request = {.marked = trial % 3 ? marked : NULL,
                                    .only_marked = trial % 3 == 1,
                                    .passes = 1 + random_below(random, 20),
                                    .slots = count_slots(&order, 1 + random_below(random, 4))};
    struct walked walked = {letters, n, .marked = request.marked};
    CHECK_OK(order_walk(&order, &request,
                        &(struct order_visitor){NULL, check_block, check_held, &walked}));
    CHECK(walked.has_ended && walked.unreleased.count == 0);
    for (uint32_t start = 0; start < n; start++)
        CHECK(bit_test(walked.seen, start) || letters[start] == 'N' ||
              (request.only_marked && !bit_test(marked, start)));
    CHECK(text->sorter == CST_SORTER_AUTO ||
          !(text->sorter == CST_SORTER_BUCKETS ? walked.saw_other : walked.saw_subtree));
    free(walked.unreleased.items);
    order_close(&order);
    cst_text_free(text);
    return walked.saw_subtree && walked.saw_other;
}

TEST(a_walk_on_threads_gives_each_suffix_once_and_in_order)
{
    char letters[MOST_LETTERS + 1];
    uint64_t random = 1;
    unsigned changes = 0;
    for (unsigned trial = 0; trial < 1500; trial++) {
        uint32_t n = 8 + random_below(&random, MOST_LETTERS - 8);
        write_genome(letters, n, &random);
        letters[n] = '\0';
        set_case("trial %u: %s", trial, letters);
        changes += check_walk(letters, n, trial, &random) ? 1 : 0;
    }
    CHECK(changes > 100);
}
