/* Every answer of cst.h. */
#include "cases/answer.h"

#define ANSWERS(ROW)                                                                               \
    ROW(description)                                                                               \
    ROW(nodes)                                                                                     \
    ROW(maximal_repeats)                                                                           \
    ROW(summary)                                                                                   \
    ROW(runs)                                                                                      \
    ROW(squares)                                                                                   \
    ROW(best_by_length)                                                                            \
    ROW(maximal_covers)                                                                            \
    ROW(partial_covers)                                                                            \
    ROW(all_partial_covers)                                                                        \
    ROW(top_repeats)                                                                               \
    ROW(covers)                                                                                    \
    ROW(seeds)                                                                                     \
    ROW(partial_seeds)                                                                             \
    ROW(repeated_spans)                                                                            \
    ROW(arrays)                                                                                    \
    ROW(queries)                                                                                   \
    ROW(search)

#define DECLARATION(name) extern const struct answer name##_answer;
ANSWERS(DECLARATION)

#define ENTRY(name) {#name, &name##_answer},
const struct named_answer answers[] = {ANSWERS(ENTRY)};
const size_t answer_count = COUNT_OF(answers);
