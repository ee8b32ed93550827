/*
 * Every answer of cst.h, with its weight. The nodes weigh most, since their rows show all that a
 * sorter and the sweep have done, where most other answers show only the best of it.
 */
#include "cases/answer.h"

#define ANSWERS(ROW)                                                                               \
    ROW(description, 1)                                                                            \
    ROW(lines, 1)                                                                                  \
    ROW(nodes, 8)                                                                                  \
    ROW(maximal_repeats, 8)                                                                        \
    ROW(summary, 1)                                                                                \
    ROW(runs, 1)                                                                                   \
    ROW(squares, 1)                                                                                \
    ROW(best_by_length, 2)                                                                         \
    ROW(maximal_covers, 1)                                                                         \
    ROW(partial_covers, 1)                                                                         \
    ROW(all_partial_covers, 1)                                                                     \
    ROW(top_repeats, 3)                                                                            \
    ROW(covers, 1)                                                                                 \
    ROW(seeds, 1)                                                                                  \
    ROW(partial_seeds, 1)                                                                          \
    ROW(repeated_spans, 4)                                                                         \
    ROW(shared_spans, 1)                                                                           \
    ROW(comparison, 4)                                                                             \
    ROW(spread, 1)                                                                                 \
    ROW(matches, 3)                                                                                \
    ROW(minimal_unique, 1)                                                                         \
    ROW(mappable_spans, 1)                                                                         \
    ROW(shortest_unique, 2)                                                                        \
    ROW(unique_by_length, 2)                                                                       \
    ROW(rewriting, 1)                                                                              \
    ROW(arrays, 1)                                                                                 \
    ROW(families, 1)                                                                               \
    ROW(queries, 1)                                                                                \
    ROW(search, 2)

#define DECLARATION(name, weight) extern const struct answer name##_answer;
ANSWERS(DECLARATION)

#define ENTRY(name, weight) {#name, &name##_answer, weight},
const struct named_answer answers[] = {ANSWERS(ENTRY)};
const size_t answer_count = COUNT_OF(answers);

const struct named_answer *draw_answer(struct draws *draws)
{
    uint32_t total = 0;
    for (size_t k = 0; k < answer_count; k++)
        total += answers[k].weight;
    const struct named_answer *named = answers;
    for (uint32_t lot = draw(draws, total); lot >= named->weight; named++)
        lot -= named->weight;
    return named;
}
