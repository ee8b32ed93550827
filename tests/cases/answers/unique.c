/* What occurs only once. Every definition here asks only whether one factor is unique. */
#include <string.h>

#include "cases/answer.h"

/* A word, and for each position the lengths between which its factors are unique. */
struct uniqueness {
    uint32_t n;
    uint32_t *repeated_up_to, *unmasked_up_to;
};

static struct uniqueness open_uniqueness(struct word word, cst_molecule both_strands)
{
    struct oracle oracle = open_oracle(word, both_strands);
    struct uniqueness known = {word.n, allocate(word.n + 1, sizeof(uint32_t)),
                               allocate(word.n + 1, sizeof(uint32_t))};
    for (uint32_t start = word.n; start-- > 0;) {
        known.repeated_up_to[start] = longest_repeat(&oracle, start);
        if (word.symbols[start] != BARRIER)
            known.unmasked_up_to[start] = known.unmasked_up_to[start + 1] + 1;
    }
    oracle_free(&oracle);
    return known;
}

static void uniqueness_free(struct uniqueness known)
{
    free(known.repeated_up_to);
    free(known.unmasked_up_to);
}

static bool is_factor(struct uniqueness known, uint32_t start, uint32_t length)
{
    return length <= known.unmasked_up_to[start];
}

static bool is_unique(struct uniqueness known, uint32_t start, uint32_t length)
{
    return is_factor(known, start, length) && length > known.repeated_up_to[start];
}

static cst_unique_request draw_request(struct asking *asking, size_t row_size)
{
    return (cst_unique_request){sizeof(cst_unique_request), row_size,
                                .both_strands = draw_strands(asking)};
}

/* Adds rows of `width` numbers one by one, so that the list may have enough within a block. */
static cst_status add_block(rows *list, const void *block, size_t count, size_t width)
{
    CHECK(count > 0);
    cst_status status = CST_OK;
    for (size_t i = 0; status == CST_OK && i < count; i++)
        status = add_row(list, width, (const uint32_t *)block + i * width);
    return status;
}

static cst_status add_spans(void *list, const cst_span *block, size_t count)
{
    return add_block(list, block, count, 2);
}

/* ---- The minimal factors ---- */

static cst_status ask_minimal(struct asking *asking, rows *got)
{
    cst_unique_request request = draw_request(asking, sizeof(cst_span));
    cst_options options = draw_options(asking);
    return cst_minimal_unique(asking->text, &request, &options, add_spans, got);
}

static void define_minimal(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    struct uniqueness known = open_uniqueness(asking->subject->word, draw_strands(asking));
    cst_options bounds = draw_options(asking);
    for (uint32_t start = 0; start < known.n; start++)
        for (uint32_t length = 1; is_factor(known, start, length); length++)
            if (in_bounds(bounds, length) && is_unique(known, start, length) &&
                !is_unique(known, start, length - 1) && !is_unique(known, start + 1, length - 1))
                ADD_ROW(wanted, start, start + length);
    uniqueness_free(known);
}

const struct answer minimal_unique_answer = {ask_minimal, define_minimal, .most_defined = 2000};

/* ---- The shortest at each position ---- */

static cst_status add_lengths(void *list, const uint32_t *block, size_t count)
{
    return add_block(list, block, count, 1);
}

static cst_status ask_shortest(struct asking *asking, rows *got)
{
    cst_unique_request request = draw_request(asking, sizeof(uint32_t));
    cst_options options = draw_options(asking);
    return cst_shortest_unique(asking->text, &request, &options, add_lengths, got);
}

static void define_shortest(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    struct uniqueness known = open_uniqueness(asking->subject->word, draw_strands(asking));
    for (uint32_t start = 0; start < known.n; start++) {
        uint32_t length = 1;
        while (is_factor(known, start, length) && !is_unique(known, start, length))
            length++;
        ADD_ROW(wanted, is_unique(known, start, length) ? length : 0);
    }
    uniqueness_free(known);
}

const struct answer shortest_unique_answer = {ask_shortest, define_shortest, .most_defined = 2000};

/* ---- Every length ---- */

static cst_status add_length_rows(void *list, const cst_length_row *block, size_t count)
{
    return add_block(list, block, count, sizeof *block / sizeof(uint32_t));
}

static cst_status ask_by_length(struct asking *asking, rows *got)
{
    cst_unique_request request = draw_request(asking, sizeof(cst_length_row));
    cst_options options = draw_options(asking);
    return cst_unique_by_length(asking->text, &request, &options, add_length_rows, got);
}

static cst_length_row count_length(struct uniqueness known, uint32_t length)
{
    cst_length_row row = {.length = length};
    uint32_t mappable_end = 0;
    uint32_t repeated_end = 0;
    for (uint32_t at = 0; at < known.n; at++) {
        if (is_unique(known, at, length)) {
            row.unique++;
            mappable_end = at + length;
        } else if (is_factor(known, at, length)) {
            repeated_end = at + length;
        }
        row.factors += is_factor(known, at, length) ? 1 : 0;
        row.mappable += at < mappable_end ? 1 : 0;
        row.repeated += at < repeated_end ? 1 : 0;
    }
    return row;
}

static void define_by_length(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    struct uniqueness known = open_uniqueness(asking->subject->word, draw_strands(asking));
    cst_options bounds = draw_options(asking);
    for (uint32_t length = 1; length <= known.n; length++) {
        cst_length_row row = count_length(known, length);
        if (in_bounds(bounds, length) && row.factors > 0)
            ADD_ROW(wanted, length, row.factors, row.unique, row.mappable, row.repeated);
    }
    uniqueness_free(known);
}

const struct answer unique_by_length_answer = {ask_by_length, define_by_length,
                                               .most_defined = 2000};

/* ---- One length ---- */

static cst_unique_request draw_one_length(struct asking *asking)
{
    cst_unique_request request = draw_request(asking, sizeof(cst_span));
    request.length = draw_factor_length(asking);
    request.flags |= one_in(asking->draws, 3) ? CST_UNIQUE_STARTS : 0;
    request.flags |= one_in(asking->draws, 3) ? CST_UNIQUE_INVERT : 0;
    return request;
}

static cst_status ask_mappable(struct asking *asking, rows *got)
{
    cst_unique_request request = draw_one_length(asking);
    cst_options options = draw_options(asking);
    return cst_mappable_spans(asking->text, &request, &options, add_spans, got);
}

static void define_mappable(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    cst_unique_request request = draw_one_length(asking);
    struct uniqueness known = open_uniqueness(asking->subject->word, request.both_strands);
    bool *inside = allocate(known.n + 1, sizeof *inside);
    for (uint32_t start = 0; start < known.n; start++)
        if (is_unique(known, start, request.length))
            memset(inside + start, true, request.flags & CST_UNIQUE_STARTS ? 1 : request.length);
    for (uint32_t i = 0; request.flags & CST_UNIQUE_INVERT && i < known.n; i++)
        inside[i] = !inside[i] && is_factor(known, i, 1);
    for (uint32_t i = 0; i <= known.n; i++)
        if (inside[i] != (i > 0 && inside[i - 1]))
            ADD_ROW(wanted, i);
    free(inside);
    uniqueness_free(known);
}

const struct answer mappable_spans_answer = {ask_mappable, define_mappable, .most_defined = 2000};
