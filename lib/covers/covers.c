/*
 * All covers, with no suffix sort. A cover is a border whose consecutive occurrences are at most
 * its length apart. The prefix of length d occurs where the prefix match is at least d, so as d
 * grows, occurrences only vanish and gaps only widen.
 */
#include "covers/covers.h"

#include "periods/borders.h"
#include "tree/edges.h"

/* The occurrences that the prefix loses when it grows beyond some length. */
struct loss {
    uint32_t occurrences;
    uint32_t widest_gap; /* that their loss opens */
};

/*
 * Finds the loss at each length. A position is lost with the length of its match. The gap that
 * opens then reaches from the nearest position on its left to the nearest on its right whose
 * matches are no shorter, and a stack finds both.
 */
static bool find_losses(const uint32_t *matches, uint32_t n, struct loss *losses)
{
    uint32_vector stack = {0};
    bool has_memory = PUSH(&stack, 0);
    for (uint32_t next = 1; has_memory && next <= n; next++) {
        while (stack.count > 1 &&
               (next == n || matches[stack.items[stack.count - 1]] < matches[next])) {
            stack.count--;
            struct loss *loss = &losses[matches[stack.items[stack.count]]];
            loss->occurrences++;
            loss->widest_gap = MAX(loss->widest_gap, next - stack.items[stack.count - 1]);
        }
        has_memory = PUSH(&stack, next);
    }
    free(stack.items);
    return has_memory;
}

static cst_status visit_covering_borders(const uint32_t *matches, uint32_t n,
                                         struct lengths lengths, cst_factor_visitor *visit,
                                         void *context)
{
    uint32_t longest = 0;
    for (uint32_t i = 1; i < n; i++)
        longest = MAX(longest, matches[i]);
    struct loss *losses = new_zeroed_array((size_t)longest + 1, sizeof *losses);
    cst_status status = losses && find_losses(matches, n, losses) ? CST_OK : CST_NO_MEMORY;

    uint32_t occurrences = n;
    uint32_t widest_gap = 0;
    for (uint32_t length = 1; status == CST_OK && length <= longest; length++) {
        occurrences -= losses[length - 1].occurrences;
        widest_gap = MAX(widest_gap, losses[length - 1].widest_gap);
        if (matches[n - length] == length && widest_gap <= length && has_length(lengths, length))
            status = visit(context, &(cst_factor){0, length, occurrences, n});
    }
    free(losses);
    return status;
}

cst_status cst_covers(const cst_text *text, const cst_options *options, cst_factor_visitor *visit,
                      void *context)
{
    struct window window;
    cst_status status = view_coverable(text, &window);
    if (status != CST_OK)
        return status;
    uint32_t n = text->length;
    uint32_t *matches = prefix_matches(&window.string);
    free(window.copy);
    if (!matches)
        return CST_NO_MEMORY;
    report_phase(text, "borders", "by matching the text's prefixes, as covers need no tree");
    struct lengths lengths = allowed_lengths(options);
    status = visit_covering_borders(matches, n, lengths, visit, context);
    free(matches);
    if (status == CST_OK && has_length(lengths, n))
        status = visit(context, &(cst_factor){0, n, 1, n});
    return status;
}
