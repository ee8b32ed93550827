/*
 * Runs from Lyndon roots (Bannai et al.), in linear time (Ellert and Fischer).
 *
 * Under one of the two symbol orders, the symbol that ends a run is less than the one that would
 * have continued it. Then a rotation [i, j) of its period is a Lyndon word, and j is the first
 * suffix after i that is smaller than i. So one pass with a stack of rising suffixes meets every
 * such *root*, and a root belongs to a run if it extends left and right by j - i symbols in all.
 *
 * A root of two symbols or more ends with a greater symbol than it starts with, so the last root of
 * a run starts and ends at a *descent*: a symbol that is less than the one before it. The pass
 * visits only those, 3 positions in 8 of random DNA. Runs of period 1 need only a scan.
 *
 * Extending naively is quadratic on periodic text. So a *long* extension first looks at the match
 * that has reached furthest: inside it the text is a copy, the same extension was made at the
 * source, and comparing resumes only where that match ends. Right extensions go left to right, in
 * the main pass; long left extensions are put off to a second pass, from right to left.
 *
 * Real text has few long extensions, so their memo comes in pages that are allocated on first use.
 */
#include "periods/roots.h"

#define ALWAYS_INLINE __attribute__((always_inline)) static inline

enum {
    NEAR = 32, /* symbols */
    PAGE = 128,
    BATCH = 256
};

/*
 * Each comparison of suffixes i < j is the last for i, if it pops i, or else the last for j.
 * So one slot at each end keeps them all.
 */
struct memo {
    uint32_t partner; /* of the last comparison with a later suffix */
    uint32_t lcp_partner;
    union {
        uint32_t lcp_earlier; /* in the main pass */
        uint32_t left;        /* in the second */
    };
};

struct page {
    uint64_t put_off[PAGE / 64]; /* [i, partner) is a root with a long left extension */
    struct memo memos[PAGE];
};

struct root_finder {
    const struct run_search *search;
    struct root_task task;
    struct stretch stretch;
    struct range piece; /* of the stretch in the part */
    suffix_stack stack;

    struct page **pages; /* from that of the part's start */
    bool any_put_off;
    uint32_t copy_end, copy_distance; /* the match that reaches furthest right */
    uint64_t far_to_the_left;         /* symbols compared before the part */

    bool no_memory;
    struct memo spare; /* stands in for a page that could not be allocated */
    size_t found_count;
    cst_repetition found[BATCH];
};

static size_t page_number(const struct root_finder *finder, uint32_t position)
{
    return position / PAGE - finder->task.part.from / PAGE;
}

static struct page *page_at(struct root_finder *finder, uint32_t position)
{
    if (!finder->pages)
        finder->pages =
            new_zeroed_array(page_number(finder, finder->task.part.to) + 1, sizeof(struct page *));
    struct page **page = finder->pages ? &finder->pages[page_number(finder, position)] : NULL;
    if (page && (*page || (*page = new_zeroed_array(1, sizeof **page))))
        return *page;
    finder->no_memory = true;
    return NULL;
}

static struct memo *memo_at(struct root_finder *finder, uint32_t position)
{
    struct page *page = page_at(finder, position);
    return page ? &page->memos[position % PAGE] : &finder->spare;
}

/* The common prefix of the suffixes i < j, which is at least `known`. */
static uint32_t extend_right(struct root_finder *finder, uint32_t i, uint32_t j, uint32_t known)
{
    const struct string *string = &finder->stretch.string;
    uint32_t room = finder->stretch.end - j;
    if (known < NEAR)
        known += match_forward(string, i + known, j + known, MIN(room, NEAR) - known);
    if (known < NEAR || finder->no_memory)
        return known;

    if (j + known < finder->copy_end) {
        uint32_t source_j = j - finder->copy_distance;
        const struct memo *source = memo_at(finder, i - finder->copy_distance);
        known = source->partner == source_j ? source->lcp_partner
                                            : memo_at(finder, source_j)->lcp_earlier;
        known = MIN(known, finder->copy_end - j);
    }
    if (j + known >= finder->copy_end) {
        known += match_forward(string, i + known, j + known, room - known);
        finder->copy_end = j + known;
        finder->copy_distance = j - i;
    }
    struct memo *memo = memo_at(finder, i);
    memo->partner = j;
    memo->lcp_partner = known;
    memo_at(finder, j)->lcp_earlier = known;
    return known;
}

static void flush(struct root_finder *finder, bool last)
{
    const struct run_search *search = finder->search;
    if (!finder->no_memory &&
        !search->sink(search->context, finder->task.list, finder->found, finder->found_count, last))
        finder->no_memory = true;
    finder->found_count = 0;
}

static inline void add_run(struct root_finder *finder, cst_repetition run)
{
    finder->found[finder->found_count++] = run;
    if (finder->found_count == BATCH)
        flush(finder, false);
}

static bool crosses_parts(const struct run_search *search, uint32_t i, uint32_t j)
{
    return (i - 1) / search->part_size != (j - 1) / search->part_size;
}

static inline void report(struct root_finder *finder, uint32_t i, uint32_t j, uint32_t left,
                          uint32_t right)
{
    if (reports_run(&finder->stretch, i, j, left, right) &&
        (!finder->task.only_crossing || crosses_parts(finder->search, i, j)))
        add_run(finder, (cst_repetition){i - left, j + right, j - i});
}

static void extend_left_or_put_off(struct root_finder *finder, uint32_t i, uint32_t j,
                                   uint32_t right)
{
    uint32_t left =
        match_backward(&finder->stretch.string, i, j, MIN(i - finder->stretch.begin, NEAR));
    if (left < NEAR) {
        report(finder, i, j, left, right);
        return;
    }
    struct page *page = page_at(finder, i);
    if (!page)
        return;
    bit_set(page->put_off, i % PAGE);
    page->memos[i % PAGE].partner = j;
    page->memos[i % PAGE].lcp_partner = right;
    finder->any_put_off = true;
}

/* Pops the suffixes that are greater than j, each of which starts a root, and pushes j. */
ALWAYS_INLINE struct stacked *push_suffix(struct root_finder *finder, const struct stretch *stretch,
                                          struct stacked *top, uint32_t j)
{
    const struct string *string = &stretch->string;
    uint32_t word_symbols = 8 >> string->shift, bits_shift = 3 + string->shift;
    bool whole_word = j + word_symbols <= stretch->end;
    uint64_t ahead_of_j = whole_word ? load_word(symbol_address(string, j)) : 0;
    uint32_t lcp = 0, lcp_below_popped = 0;

    for (; top > finder->stack.items; top--) {
        uint32_t i = top[-1].suffix;
        uint64_t ahead_of_i = whole_word ? load_word(symbol_address(string, i)) : 0;
        if (ahead_of_i != ahead_of_j) {
            lcp = lowest_bit(ahead_of_i ^ ahead_of_j) >> bits_shift;
            if (__builtin_bswap64(ahead_of_i ^ stretch->flip) <
                __builtin_bswap64(ahead_of_j ^ stretch->flip))
                break;
        } else {
            /* The suffix just popped lies between them: it tells all, unless it ties with both. */
            lcp = lcp == lcp_below_popped ? extend_right(finder, i, j, lcp)
                                          : MIN(lcp, lcp_below_popped);
            if (finder->no_memory || !later_is_smaller(&finder->stretch, i, j, lcp))
                break;
        }
        lcp_below_popped = top[-1].lcp_below;

        uint64_t behind = 0;
        if (i - stretch->begin >= word_symbols)
            behind =
                load_word(symbol_address(string, i) - 8) ^ load_word(symbol_address(string, j) - 8);
        if (behind)
            report(finder, i, j, leading_zeros(behind) >> bits_shift, lcp);
        else
            extend_left_or_put_off(finder, i, j, lcp);
    }
    *top = (struct stacked){j, lcp};
    return top + 1;
}

/*
 * A bit for each of the positions from `first` to the stretch's end, 64 at most: whether its symbol
 * is less than the one before, and whether it is greater.
 */
static void compare_neighbours(const struct stretch *stretch, uint32_t first, uint64_t *less,
                               uint64_t *greater)
{
    uint8_t falls[64] = {0}, rises[64] = {0};
    const uint8_t *before = symbol_address(&stretch->string, first - 1);
    size_t count = MIN(stretch->end - first, 64), width = (size_t)1 << WIDE_SHIFT;
    if (stretch->string.shift == 0)
        for (size_t k = 0; k < count; k++) {
            falls[k] = before[k + 1] < before[k];
            rises[k] = before[k + 1] > before[k];
        }
    else
        for (size_t k = 0; k < count; k++) {
            int order = memcmp(before + (k + 1) * width, before + k * width, width);
            falls[k] = order < 0;
            rises[k] = order > 0;
        }
    *less = pack_flags(falls);
    *greater = pack_flags(rises);
}

/* A bit for each of the positions from `first` to the piece's end, which is one of them. */
static uint64_t in_piece(const struct root_finder *finder, uint32_t first)
{
    return UINT64_MAX >> (63 - MIN(finder->piece.to - first, 63));
}

/* A run that began in an earlier part is followed back only if it ends in this one. */
static uint32_t start_of_first_run(const struct root_finder *finder)
{
    const struct stretch *stretch = &finder->stretch;
    uint32_t from = finder->piece.from, inside = MIN(finder->piece.to + 1, stretch->end) - from - 1;
    if (from == stretch->begin ||
        (finder->piece.to < stretch->end &&
         match_forward(&stretch->string, from, from + 1, inside) == inside))
        return from;
    return from - match_backward(&stretch->string, from, from + 1, from - stretch->begin);
}

static void find_runs_of_one_symbol(struct root_finder *finder)
{
    uint32_t start = start_of_first_run(finder), end = finder->stretch.end;
    uint64_t last_changed = start == finder->piece.from;
    for (uint32_t first = finder->piece.from + 1; first <= finder->piece.to; first += 64) {
        uint64_t less, greater;
        compare_neighbours(&finder->stretch, first, &less, &greater);
        uint64_t changes = less | greater;
        if (end - first < 64)
            changes |= UINT64_MAX << (end - first);
        for (uint64_t ends = changes & ~(changes << 1 | last_changed) & in_piece(finder, first);
             ends; ends &= ends - 1) {
            uint64_t earlier = changes & ((ends & -ends) - 1);
            add_run(finder, (cst_repetition){earlier ? first + highest_bit(earlier) : start,
                                             first + lowest_bit(ends), 1});
        }
        start = changes ? first + highest_bit(changes) : start;
        last_changed = changes >> 63;
    }
}

/* Compiled once for each width of codes. */
ALWAYS_INLINE void visit_descents(struct root_finder *finder, unsigned shift)
{
    struct stretch stretch = finder->stretch;
    stretch.string.shift = shift;
    suffix_stack *stack = &finder->stack;
    struct seam *seam = stretch.begin < finder->piece.from ? finder->task.seam : NULL;
    stack->count = 0;
    for (uint32_t first = finder->piece.from + 1; first <= finder->piece.to && !finder->no_memory;
         first += 64) {
        if (!RESERVE(stack, 64)) {
            finder->no_memory = true;
            return;
        }
        uint64_t less, greater;
        compare_neighbours(&finder->stretch, first, &less, &greater);
        uint64_t descents = stretch.flip ? greater : less;
        /* The empty suffix is the least under both orders, and pops all that are left. */
        if (stretch.end - first < 64)
            descents |= UINT64_C(1) << (stretch.end - first);
        struct stacked *top = stack->items + stack->count;
        for (descents &= in_piece(finder, first); descents; descents &= descents - 1) {
            top = push_suffix(finder, &stretch, top, first + lowest_bit(descents));
            if (top == stack->items + 1 && seam && !PUSH(&seam->falling, top[-1]))
                finder->no_memory = true;
        }
        stack->count = (size_t)(top - stack->items);
    }
}

static void extend_roots_put_off(struct root_finder *finder)
{
    const struct stretch *stretch = &finder->stretch;
    uint32_t copy_start = stretch->end,
             copy_distance = 0; /* the match that reaches furthest left */
    for (uint32_t i = finder->piece.to; i-- > finder->piece.from && !finder->no_memory;) {
        struct page *page = finder->pages[page_number(finder, i)];
        if (!page) {
            i -= i % PAGE;
            continue;
        }
        if (!bit_test(page->put_off, i % PAGE))
            continue;
        struct memo *memo = &page->memos[i % PAGE];
        uint32_t j = memo->partner, left = NEAR;
        if (i - left > copy_start)
            left = MIN(memo_at(finder, i + copy_distance)->left, i - copy_start);
        if (i - left <= copy_start) {
            left += match_backward(&stretch->string, i - left, j - left, i - left - stretch->begin);
            copy_start = i - left;
            copy_distance = j - i;
        }
        memo->left = left;
        report(finder, i, j, left, memo->lcp_partner);
    }
    finder->far_to_the_left += finder->task.part.from - MIN(finder->task.part.from, copy_start);
}

static void search_piece(struct root_finder *finder)
{
    finder->any_put_off = false;
    if (finder->task.symbol_order == 0 && !finder->task.only_crossing)
        find_runs_of_one_symbol(finder);
    if (finder->stretch.string.shift == 0)
        visit_descents(finder, 0);
    else
        visit_descents(finder, WIDE_SHIFT);
    if (finder->any_put_off && !finder->no_memory)
        extend_roots_put_off(finder);
    if (finder->piece.to < finder->stretch.end) {
        finder->task.seam->rising = finder->stack;
        finder->stack = (suffix_stack){0};
    }
}

bool find_roots(struct run_search *search, struct root_task task)
{
    struct root_finder finder; /* no initializer: a short read cannot afford to clear the batch */
    memset(&finder, 0, offsetof(struct root_finder, found));
    finder.search = search;
    finder.task = task;
    struct stretch *stretch = &finder.stretch;
    *stretch = (struct stretch){*search->string, .flip = task.symbol_order ? UINT64_MAX : 0};
    for (uint32_t from = next_non_member(search->barriers, task.part.from);
         from < task.part.to && !finder.no_memory;
         from = next_non_member(search->barriers, stretch->end)) {
        stretch->begin =
            from > task.part.from ? from : after_previous_member(search->barriers, from);
        stretch->end = stretch_end(search->barriers, from);
        finder.piece = (struct range){from, MIN(stretch->end, task.part.to)};
        if (stretch->end - stretch->begin >= 2)
            search_piece(&finder);
    }
    flush(&finder, true);
    if (task.seam)
        search->far_symbols +=
            finder.far_to_the_left + MAX(finder.copy_end, task.part.to) - task.part.to;

    for (size_t page = 0; finder.pages && page <= page_number(&finder, task.part.to); page++)
        free(finder.pages[page]);
    free(finder.pages);
    free(finder.stack.items);
    return !finder.no_memory;
}
