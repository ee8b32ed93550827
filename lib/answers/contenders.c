/*
 * A repeat that can grow by a symbol and keep its occurrences lies inside a better one. So only the
 * maximal repeats need contend, and those of the greatest length allowed. Testing for that costs a
 * cache miss a leaf, so repeats that are short for their text are spared it: they lead only by
 * having many occurrences, and then nearly all of them are maximal.
 */
#include "answers/contenders.h"

#include "tree/traversal.h"

enum {
    COST_OF_SYMBOL = 4, /* of a pattern, in occurrences */
    MOST_COST = 1 << 27 /* the occurrences wait in memory */
};

struct contest {
    const cst_text *text;
    struct lengths lengths;
    uint32_t least_tested; /* length */
    struct contenders *contenders;
    _Atomic uint32_t least_coverage; /* a bound */
    uint64_t cost, budget;
    size_t kept; /* at the latest sort; the list doubles before the next */
};

static uint64_t cost_of(const struct contender *contender)
{
    return contender->factor.occurrences + COST_OF_SYMBOL * (uint64_t)contender->telling;
}

static cst_status sift_contenders(void *context, const cst_node *nodes, size_t count,
                                  byte_vector *found)
{
    struct contest *contest = context;
    uint32_t least = READ_BOUND(contest->least_coverage);
    for (const cst_node *node = nodes; node < nodes + count; node++) {
        if (node->coverage < least)
            continue;
        struct lengths edge = clip_edge(node, contest->lengths);
        bool can_grow = node->length >= contest->least_tested && !(node->kind & MAXIMAL_REPEAT) &&
                        edge.max < contest->lengths.max;
        if (edge.min > edge.max || can_grow || !is_candidate(contest->text, node, edge.max))
            continue;
        struct contender contender = {factor_at(node, edge.max), edge.min};
        if (!ADD_FINDING(found, contender))
            return CST_NO_MEMORY;
    }
    return CST_OK;
}

static int compare_contenders(const void *left, const void *right)
{
    cst_factor a = ((const struct contender *)left)->factor,
               b = ((const struct contender *)right)->factor;
    return outranks(b, a) - outranks(a, b);
}

/* The best one stays whatever it costs. */
static void keep_within_budget(struct contest *contest)
{
    struct contenders *contenders = contest->contenders;
    struct contender *list = contenders->list.items;
    if (contenders->list.count == 0)
        return;
    qsort(list, contenders->list.count, sizeof *list, compare_contenders);
    size_t kept = 1;
    for (contest->cost = 0;
         kept < contenders->list.count && contest->cost + cost_of(&list[kept]) <= contest->budget;)
        contest->cost += cost_of(&list[kept++]);
    contest->kept = kept;
    if (kept < contenders->list.count) {
        contenders->floor = list[kept].factor;
        contenders->list.count = kept;
        SET_BOUND(contest->least_coverage, contenders->floor.coverage);
    }
}

static cst_status take_contenders(void *context, const void *findings, size_t size)
{
    struct contest *contest = context;
    FOR_EACH_FINDING (struct contender, contender, findings, size) {
        if (!outranks(contender->factor, contest->contenders->floor))
            continue;
        if (!PUSH(&contest->contenders->list, *contender))
            return CST_NO_MEMORY;
        contest->cost += cost_of(contender);
        if (contest->cost > 2 * contest->budget &&
            contest->contenders->list.count >= 2 * contest->kept)
            keep_within_budget(contest);
    }
    return CST_OK;
}

cst_status find_contenders(const cst_text *text, const cst_options *options,
                           struct contenders *contenders)
{
    struct lengths lengths = allowed_lengths(options);
    struct contest contest = {
        .text = text,
        .lengths = lengths,
        .least_tested = MAX(lengths.min, text->length / text->tuning->untested_share),
        .contenders = contenders,
        .least_coverage = contenders->floor.coverage,
        .budget = MIN(text->length / text->tuning->contender_share, MOST_COST)};
    struct sweep_plan plan = {.least_length = lengths.min,
                              .least_maximal = contest.least_tested,
                              .sift = sift_contenders,
                              .take = take_contenders,
                              .context = &contest};
    cst_status status = traverse_text(text, options, &plan);
    keep_within_budget(&contest);
    return status;
}
