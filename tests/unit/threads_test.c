/* Texts long enough for libdivsufsort, for many blocks of leaves, and for threads. */
#include <string.h>

#include "unit/answers.h"
#include "unit/thread_starts.h"
#include "unit/words.h"

enum {
    LENGTH = 80000,
    NODES_BETWEEN_CHECKS = 997
};

static char letters[LENGTH];

static cst_status check_by_scan(void *context, const cst_node *node)
{
    if (++*(unsigned *)context % NODES_BETWEEN_CHECKS != 0)
        return CST_OK;
    /* Morris and Pratt, on the factor and then the text. */
    static uint32_t border[LENGTH + 1];
    const char *factor = letters + node->start;
    uint32_t m = node->length;
    uint32_t occurrences = 0;
    uint32_t nov = 0;
    uint32_t coverage = 0;
    uint32_t covered_to = 0;
    for (uint32_t i = 1, matched = 0; i < m + LENGTH; i++) {
        const char *next = i < m ? &factor[i] : &letters[i - m];
        matched = i == m ? 0 : matched;
        while (matched > 0 && (matched == m || factor[matched] != *next))
            matched = border[matched];
        matched += factor[matched] == *next;
        if (i < m) {
            border[i + 1] = matched;
        } else if (matched == m) {
            uint32_t end = i - m + 1;
            occurrences++;
            nov += end - m >= covered_to;
            coverage += end - MAX(end - m, covered_to);
            covered_to = end;
        }
    }
    CHECK_EQUAL(node->occurrences, occurrences);
    CHECK_EQUAL(node->nov, nov);
    CHECK_EQUAL(node->coverage, coverage);
    CHECK_EQUAL(node->last_start + m, covered_to);
    return CST_OK;
}

static void check_letters(const char *mask)
{
    cst_text *text = read_text(letters, LENGTH, (cst_read_options){.mask = mask});
    unsigned nodes = 0;
    CHECK_OK(cst_nodes(text, false, &(cst_options){.threads = 2}, check_by_scan, &nodes));
    CHECK(nodes > NODES_BETWEEN_CHECKS);
    cst_text_free(text);
}

TEST(threads_give_nodes_that_a_scan_confirms)
{
    uint64_t random = 1;
    for (const struct family *family = families; family->name; family++) {
        set_case("%s", family->name);
        family->write(letters, LENGTH, &random);
        check_letters(NULL);
    }
    set_case("random, with a mask");
    for (size_t i = 0; i < LENGTH; i++)
        letters[i] = "ACGTN"[i % 5000 < 40 ? 4 : random_below(&random, 4)];
    check_letters("N");
    set_case("a genome");
    write_genome(letters, LENGTH, &random);
    check_letters(NULL);
}

TEST(threads_that_cannot_start_cost_only_time)
{
    uint64_t random = 4;
    set_case("a genome");
    write_genome(letters, LENGTH, &random);
    cst_text *text = read_text(letters, LENGTH, (cst_read_options){.mask = "N"});
    uint64_t alone = 0;
    uint64_t together = 0;
    CHECK_OK(digest_answers(text, 1, &alone));
    ration_threads(3);
    CHECK_OK(digest_answers(text, 4, &together));
    CHECK(end_rationing() > 0);
    CHECK_EQUAL(together, alone);
    cst_text_free(text);
}

TEST(the_bytes_of_an_index_depend_on_neither_threads_nor_budgets)
{
    static const char *const masks[] = {NULL, "N", NULL, "Nacgt"};
    uint64_t random = 3;
    for (unsigned trial = 0; trial < 60; trial++) {
        size_t n =
            trial % 10 ? 20 + random_below(&random, 600) : 10000 + random_below(&random, 9000);
        set_case("trial %u, %zu letters", trial, n);
        write_genome(letters, n, &random);
        cst_text *text = read_text(letters, n, (cst_read_options){.mask = masks[trial % 4]});
        struct tuning tiny = tiny_tuning(&random);
        uint64_t index_alone = 0;
        uint64_t index_together = 0;
        if (trial % 3 == 0)
            hold_only_packed(text);
        text->tuning = &tiny;
        CHECK_OK(digest_index(text, 3, &index_together));
        tiny.work_per_suffix = tiny.work_per_suffix < 100 ? 1000 : 1;
        CHECK_OK(digest_index(text, 1, &index_alone));
        CHECK_EQUAL(index_together, index_alone);
        cst_text_free(text);
    }
}

struct sharer {
    const cst_text *text;
    uint64_t digest;
    cst_status status;
};

static void *share(void *context)
{
    struct sharer *sharer = context;
    sharer->status = digest_answers(sharer->text, 1, &sharer->digest);
    return NULL;
}

TEST(threads_may_share_a_stored_text)
{
    uint64_t random = 2;
    write_repetitive(letters, 5000, &random);
    cst_text *fresh = read_text(letters, 5000, (cst_read_options){0});
    byte_vector file = store_index(fresh);
    cst_text *stored = read_text(file.items, file.count, (cst_read_options){0});
    struct sharer first = {.text = stored};
    struct sharer second = first;
    pthread_t thread = start_thread(share, &first);
    share(&second);
    CHECK(pthread_join(thread, NULL) == 0);
    CHECK(first.status == CST_OK && second.status == CST_OK && first.digest == second.digest);
    cst_text_free(stored);
    cst_text_free(fresh);
    free(file.items);
}
