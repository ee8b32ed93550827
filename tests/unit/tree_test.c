#include <string.h>

#include "unit/words.h"

static const char figure_text[] = "aaabaabaabaaabaaaa";

static cst_status check_figure_node(void *context, const cst_node *node)
{
    static const struct {
        const char *factor;
        uint32_t coverage, nov, kind;
    } figure[] = {{"aaabaa", 12, 2, CST_BRANCH},
                  {"aaa", 10, 3, CST_BRANCH},
                  {"aabaaa", 10, 1, CST_BRANCH},
                  {"aabaabaa", 11, 1, CST_BRANCH},
                  {"aabaa", 15, 1, CST_BRANCH},
                  {"aaba", 14, 2, CST_SQUARE},
                  {"aab", 12, 4, CST_SQUARE},
                  {"aa", 14, 5, CST_BRANCH | CST_SQUARE},
                  {"abaaa", 9, 1, CST_BRANCH},
                  {"abaabaa", 10, 1, CST_BRANCH},
                  {"abaa", 14, 2, CST_BRANCH | CST_SQUARE},
                  {"aba", 12, 4, CST_SQUARE},
                  {"a", 14, 14, CST_BRANCH | CST_SQUARE},
                  {"baaa", 8, 2, CST_BRANCH | CST_SQUARE},
                  {"baabaa", 9, 1, CST_BRANCH},
                  {"baa", 12, 4, CST_BRANCH | CST_SQUARE}};
    size_t at = (*(size_t *)context)++;
    CHECK(at < COUNT_OF(figure));
    set_case("%s", figure[at].factor);
    CHECK_EQUAL(node->length, strlen(figure[at].factor));
    CHECK(memcmp(figure_text + node->start, figure[at].factor, node->length) == 0);
    CHECK_EQUAL(node->coverage, figure[at].coverage);
    CHECK_EQUAL(node->nov, figure[at].nov);
    CHECK_EQUAL(node->kind, figure[at].kind);
    return CST_OK;
}

TEST(the_16_annotated_nodes_of_figure_1)
{
    cst_text *text;
    size_t count = 0;
    CHECK_OK(cst_text_new(figure_text, strlen(figure_text), 1, &text));
    CHECK_OK(cst_nodes(text, false, NULL, check_figure_node, &count));
    CHECK_EQUAL(count, 16);
    cst_text_free(text);
}
