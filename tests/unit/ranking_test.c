/* What the ranked repeats cost, and their rare alphabets. */
#include <string.h>

#include "unit/near_copies.h"

static void count_trees(void *trees, const cst_phase *phase)
{
    *(unsigned *)trees += strcmp(phase->name, "sorter") == 0;
}

/* The definition, with one tree for each row: other tests hold cst_maximal_covers to its own. */
static rows rank_by_masking(char *letters, uint32_t n, uint32_t count, cst_options bounds)
{
    rows ranking = {0};
    for (bool found = true; found && count > 0; count--) {
        cst_text *text = read_text(letters, n, (cst_read_options){.mask = "N"});
        rows best = {0};
        rows starts = {0};
        CHECK_OK(cst_maximal_covers(text, &bounds, add_factor_row, &best));
        found = best.count > 0;
        if (found)
            add_row(&ranking, 4, best.items);
        for (uint32_t i = 0; found && i + best.items[1] <= n; i++)
            if (memcmp(letters + i, letters + best.items[0], best.items[1]) == 0)
                ADD_ROW(&starts, i);
        for (size_t k = 0; k < starts.count; k++)
            memset(letters + starts.items[k], 'N', best.items[1]);
        free(starts.items);
        free(best.items);
        cst_text_free(text);
    }
    return ranking;
}

/* These have contenders beyond the horizon of the outlooks, and long rows that overlap. */
TEST(long_near_copies_are_ranked_from_one_tree_on_threads)
{
    static char letters[300000];
    uint64_t random = 7;
    for (unsigned trial = 0; trial < 6; trial++) {
        uint32_t n = trial % 2 ? sizeof letters : sizeof letters / 10;
        cst_options bounds = {.min_length = 20, .threads = 2};
        set_case("trial %u", trial);
        write_near_copies(letters, n, trial % 3 ? '\0' : 'N', n / 4, &random);
        cst_text *text = read_text(letters, n, (cst_read_options){.mask = "N"});
        unsigned trees = 0;
        rows got = {0};
        rows wanted = rank_by_masking(letters, n, 8, bounds);
        cst_text_observe(text, count_trees, &trees);
        CHECK_OK(cst_top_repeats(text, 8, &bounds, add_factor_row, &got));
        CHECK_ROWS(&got, &wanted);
        CHECK_EQUAL(trees, 1);
        cst_text_free(text);
    }
}

TEST(a_ranking_of_all_256_bytes_finds_a_barrier)
{
    uint8_t bytes[256 + 5] = {[256] = 255, 255, 255, 7, 7};
    for (unsigned i = 0; i < 256; i++)
        bytes[i] = (uint8_t)i;
    cst_text *text;
    rows got = {0};
    rows wanted = {0};
    CHECK_OK(cst_text_new(bytes, sizeof bytes, 1, &text));
    CHECK_OK(cst_top_repeats(text, 9, NULL, add_factor_row, &got));
    ADD_ROW(&wanted, 255, 1, 4, 4, 7, 1, 3, 3);
    CHECK_ROWS(&got, &wanted);
    cst_text_free(text);
}
