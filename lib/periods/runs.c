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
#include "periods/runs.h"

enum {
    LONG = 32, /* symbols */
    PAGE = 128,
    BATCH = 256
};

/*
 * Each comparison of suffixes i < j is the last for i, if it pops i, or else the last for j.
 * So one slot at each end keeps them all.
 */
struct memo {
    uint32_t partner : 31; /* of the last comparison with a later suffix */
    uint32_t put_off : 1;  /* [i, partner) is a root with a long left extension */
    uint32_t with_partner;
    union {
        uint32_t with_earlier; /* in the main pass */
        uint32_t left;         /* in the second */
    };
};

struct stacked {
    uint32_t suffix;
    uint32_t with_below; /* common prefix */
};

struct search {
    struct string string;
    uint32_t begin, end; /* of the stretch */
    uint64_t flip;       /* all ones under the second order */
    VECTOR(struct stacked) stack;

    struct memo **pages;
    bool any_put_off;
    uint32_t copy_end, copy_distance; /* the match that reaches furthest right */

    run_sink *sink;
    void *context;
    cst_repetition found[BATCH];
    size_t found_count;
    bool failed;
    struct memo spare; /* stands in for a page that could not be allocated */
};

static struct memo *memo_at(struct search *search, uint32_t position)
{
    if (!search->pages)
        search->pages = new_zeroed_array(search->string.length / PAGE + 1, sizeof(struct memo *));
    struct memo **page = search->pages ? &search->pages[position / PAGE] : NULL;
    if (page && (*page || (*page = new_zeroed_array(PAGE, sizeof **page))))
        return &(*page)[position % PAGE];
    search->failed = true;
    return &search->spare;
}

/* The common prefix of the suffixes i < j, which is at least `known`. */
static uint32_t extend_right(struct search *search, uint32_t i, uint32_t j, uint32_t known)
{
    const struct string *string = &search->string;
    uint32_t room = search->end - j;
    if (known < LONG)
        known += match_forward(string, i + known, j + known, MIN(room, LONG) - known);
    if (known < LONG || search->failed)
        return known;

    if (j + known < search->copy_end) {
        uint32_t source_j = j - search->copy_distance;
        const struct memo *source = memo_at(search, i - search->copy_distance);
        known = source->partner == source_j ? source->with_partner
                                            : memo_at(search, source_j)->with_earlier;
        known = MIN(known, search->copy_end - j);
    }
    if (j + known >= search->copy_end) {
        known += match_forward(string, i + known, j + known, room - known);
        search->copy_end = j + known;
        search->copy_distance = j - i;
    }
    struct memo *memo = memo_at(search, i);
    memo->partner = j & INT32_MAX;
    memo->with_partner = known;
    memo_at(search, j)->with_earlier = known;
    return known;
}

static void flush(struct search *search)
{
    if (!search->failed && !search->sink(search->context, search->found, search->found_count))
        search->failed = true;
    search->found_count = 0;
}

static inline void add_run(struct search *search, cst_repetition run)
{
    search->found[search->found_count++] = run;
    if (search->found_count == BATCH)
        flush(search);
}

/*
 * Only the last root of a run reports it. A run that ends the stretch has roots under both orders,
 * and is left to the first.
 */
static inline void report(struct search *search, uint32_t i, uint32_t j, uint32_t left,
                          uint32_t right)
{
    uint32_t period = j - i;
    if (left + right >= period && right < period && period > 1 &&
        (j + right < search->end || !search->flip))
        add_run(search, (cst_repetition){i - left, j + right, period});
}

static void extend_left_or_put_off(struct search *search, uint32_t i, uint32_t j, uint32_t right)
{
    uint32_t left = match_backward(&search->string, i, j, MIN(i - search->begin, LONG));
    if (left < LONG) {
        report(search, i, j, left, right);
        return;
    }
    struct memo *memo = memo_at(search, i);
    memo->partner = j & INT32_MAX;
    memo->put_off = search->any_put_off = true;
    memo->with_partner = right;
}

/* Whether suffix j is less than suffix i < j, after `common` equal symbols. Orders by memory. */
static bool later_is_smaller(const struct search *search, uint32_t i, uint32_t j, uint32_t common)
{
    const struct string *string = &search->string;
    if (j + common == search->end)
        return true;
    const uint8_t *earlier = symbol_address(string, i + common);
    const uint8_t *later = symbol_address(string, j + common);
    while (*earlier == *later) {
        earlier++;
        later++;
    }
    return (*later < *earlier) != (search->flip != 0);
}

/* Pops the suffixes that are greater than j, each of which starts a root, and pushes j. */
static inline struct stacked *push_suffix(struct search *search, const struct string *string,
                                          struct stacked *top, uint32_t j)
{
    uint32_t word_symbols = 8 >> string->shift, bits_shift = 3 + string->shift;
    bool whole_word = j + word_symbols <= search->end;
    uint64_t ahead_of_j = whole_word ? load_word(symbol_address(string, j)) : 0;
    uint32_t common = 0, with_popped = 0;

    for (; top > search->stack.items; top--) {
        uint32_t i = top[-1].suffix;
        uint64_t ahead_of_i = whole_word ? load_word(symbol_address(string, i)) : 0;
        if (ahead_of_i != ahead_of_j) {
            common = lowest_bit(ahead_of_i ^ ahead_of_j) >> bits_shift;
            if (__builtin_bswap64(ahead_of_i ^ search->flip) <
                __builtin_bswap64(ahead_of_j ^ search->flip))
                break;
        } else {
            /* The suffix just popped lies between them: it tells all, unless it ties with both. */
            common = common == with_popped ? extend_right(search, i, j, common)
                                           : MIN(common, with_popped);
            if (search->failed || !later_is_smaller(search, i, j, common))
                break;
        }
        with_popped = top[-1].with_below;

        uint64_t behind = 0;
        if (i >= search->begin + word_symbols)
            behind =
                load_word(symbol_address(string, i) - 8) ^ load_word(symbol_address(string, j) - 8);
        if (behind)
            report(search, i, j, leading_zeros(behind) >> bits_shift, common);
        else
            extend_left_or_put_off(search, i, j, common);
    }
    *top = (struct stacked){j, common};
    return top + 1;
}

/*
 * A bit for each of the positions from `first` to the stretch's end, 64 at most: whether its symbol
 * is less than the one before, and whether it is greater.
 */
static void compare_neighbours(const struct search *search, uint32_t first, uint64_t *less,
                               uint64_t *greater)
{
    uint8_t falls[64] = {0}, rises[64] = {0};
    const uint8_t *before = symbol_address(&search->string, first - 1);
    size_t count = MIN(search->end - first, 64), width = (size_t)1 << WIDE_SHIFT;
    if (search->string.shift == 0)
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

static void find_runs_of_one_symbol(struct search *search)
{
    uint32_t start = search->begin;
    uint64_t last_changed = 1;
    for (uint32_t first = search->begin + 1; first <= search->end; first += 64) {
        uint64_t less, greater;
        compare_neighbours(search, first, &less, &greater);
        uint64_t changes = less | greater;
        if (search->end - first < 64)
            changes |= UINT64_MAX << (search->end - first);
        for (uint64_t ends = changes & ~(changes << 1 | last_changed); ends; ends &= ends - 1) {
            uint64_t earlier = changes & ((ends & -ends) - 1);
            add_run(search, (cst_repetition){earlier ? first + highest_bit(earlier) : start,
                                             first + lowest_bit(ends), 1});
        }
        start = changes ? first + highest_bit(changes) : start;
        last_changed = changes >> 63;
    }
}

static void find_roots(struct search *search)
{
    const struct string string = search->string;
    search->stack.count = 0;
    for (uint32_t first = search->begin + 1; first <= search->end && !search->failed; first += 64) {
        if (!RESERVE(&search->stack, 64)) {
            search->failed = true;
            return;
        }
        uint64_t less, greater;
        compare_neighbours(search, first, &less, &greater);
        uint64_t descents = search->flip ? greater : less;
        /* The empty suffix is the least under both orders, and pops all that are left. */
        if (search->end - first < 64)
            descents |= UINT64_C(1) << (search->end - first);
        struct stacked *top = search->stack.items + search->stack.count;
        for (; descents; descents &= descents - 1)
            top = push_suffix(search, &string, top, first + lowest_bit(descents));
        search->stack.count = (size_t)(top - search->stack.items);
    }
}

static void extend_roots_put_off(struct search *search)
{
    uint32_t copy_start = search->end, copy_distance = 0; /* the match that reaches furthest left */
    for (uint32_t i = search->end; i-- > search->begin && !search->failed;) {
        struct memo *page = search->pages[i / PAGE];
        if (!page) {
            i -= i % PAGE;
            continue;
        }
        struct memo *memo = &page[i % PAGE];
        if (!memo->put_off)
            continue;
        uint32_t j = memo->partner, left = LONG;
        if (i - left > copy_start)
            left = MIN(memo_at(search, i + copy_distance)->left, i - copy_start);
        if (i - left <= copy_start) {
            left += match_backward(&search->string, i - left, j - left, i - left - search->begin);
            copy_start = i - left;
            copy_distance = j - i;
        }
        memo->left = left;
        report(search, i, j, left, memo->with_partner);
    }
}

bool find_runs(const struct string *string, const struct barriers *barriers, unsigned symbol_order,
               run_sink *sink, void *context)
{
    struct search search = {
        .string = *string, .flip = symbol_order ? UINT64_MAX : 0, .sink = sink, .context = context};
    for (; search.begin < string->length && !search.failed; search.begin = search.end + 1) {
        search.end = stretch_end(barriers, search.begin);
        search.any_put_off = false;
        if (search.end - search.begin < 2)
            continue;
        if (symbol_order == 0)
            find_runs_of_one_symbol(&search);
        find_roots(&search);
        if (search.any_put_off && !search.failed)
            extend_roots_put_off(&search);
    }
    flush(&search);

    for (size_t page = 0; search.pages && page <= string->length / PAGE; page++)
        free(search.pages[page]);
    free(search.pages);
    free(search.stack.items);
    return !search.failed;
}
