/* The copies and the maximal pairs of matches, against the definitions in cst-matches(1). */
#include <string.h>

#include "cases/answer.h"

enum {
    REFUSED = INT32_MAX /* the only cell of an answer that has too many rows */
};

struct match_case {
    cst_match_request request;
    cst_options options;
    bool wants_pairs, tries_limit;
};

static struct match_case draw_case(struct asking *asking)
{
    struct draws *draws = asking->draws;
    uint32_t n = asking->subject->word.n;
    bool wants_pairs = one_in(draws, 2);
    cst_match_request request = {sizeof request,
                                 .row_size = wants_pairs ? sizeof(cst_pair) : sizeof(cst_copy)};
    request.both_strands = draw_strands(asking);
    request.flags |= one_in(draws, 2) ? CST_BY_START : 0;
    if (one_in(draws, 3))
        request.min_count = draw_scaled(draws, 2, 3 + MIN(n / 8, 300));
    if (one_in(draws, 3))
        request.max_count = MAX(request.min_count, 2) + draw_scaled(draws, 0, 50);
    if (asking->subject->is_joined || one_in(draws, 16)) {
        request.flags |= one_in(draws, 6) ? CST_ONCE_PER_RECORD : 0;
        request.flags |= one_in(draws, 6) ? CST_ONCE_PER_FILE : 0;
        request.min_records = one_in(draws, 2) ? draw_scaled(draws, 1, 4) : 0;
        request.min_files = one_in(draws, 2) ? draw_scaled(draws, 1, 3) : 0;
    }
    request.max_rows = 5000 + 4 * (uint64_t)n;
    cst_options options = draw_options(asking);
    /* Only the many copies of short matches mix their left symbols and their holders well. */
    if (wants_pairs && asking->subject->is_joined && one_in(draws, 2)) {
        options = (cst_options){draw_scaled(draws, 1, 6), .threads = asking->threads};
        request.flags = 0;
        request.min_files = 1 + draw(draws, MIN(asking->subject->files, 2));
        request.min_records = 2;
    }
    return (struct match_case){request, options, wants_pairs, one_in(draws, 4)};
}

static cst_status add_copies(void *list, const cst_copy *copies, size_t count)
{
    CHECK(count > 0);
    return add_row(list, count * sizeof *copies / sizeof(uint32_t), (const void *)copies);
}

static cst_status add_pairs(void *list, const cst_pair *pairs, size_t count)
{
    CHECK(count > 0);
    return add_row(list, count * sizeof *pairs / sizeof(uint32_t), (const void *)pairs);
}

static cst_status ask_case(const cst_text *text, const struct match_case *asked, rows *got)
{
    return asked->wants_pairs
               ? cst_match_pairs(text, &asked->request, &asked->options, add_pairs, got)
               : cst_match_copies(text, &asked->request, &asked->options, add_copies, got);
}

static size_t count_rows(const struct match_case *asked, const rows *list)
{
    return list->count * sizeof(uint32_t) / asked->request.row_size;
}

/* The rows are counted before they are made, so just their number is allowed, and one less not. */
static void try_limit(const cst_text *text, struct match_case asked, size_t count)
{
    rows again = {.enough = 1};
    asked.request.max_rows = count - 1;
    CHECK_EQUAL(ask_case(text, &asked, &again), CST_TOO_MANY_ROWS);
    CHECK_EQUAL(again.count, 0);
    asked.request.max_rows = count;
    CHECK_EQUAL(ask_case(text, &asked, &again), CST_STOPPED);
    free(again.items);
}

static cst_status ask(struct asking *asking, rows *got)
{
    struct match_case asked = draw_case(asking);
    cst_status status = ask_case(asking->text, &asked, got);
    if (status == CST_OK && asked.tries_limit && count_rows(&asked, got) > 1)
        try_limit(asking->text, asked, count_rows(&asked, got));
    return status == CST_TOO_MANY_ROWS ? ADD_ROW(got, REFUSED) : status;
}

/* ---- The definition ---- */

struct copy {
    uint32_t start, reverse;
    uint32_t before, after; /* on its strand */
    uint32_t record, file;
};

struct definition {
    struct match_case asked;
    struct oracle oracle;
    struct owners owners;
    uint32_t n;
    struct copy *copies; /* of the current factor */
    uint32_t count;
    uint32_t matches;
};

static void list_copies(struct definition *definition, uint32_t first, uint32_t length)
{
    const struct oracle *oracle = &definition->oracle;
    definition->count = 0;
    for (uint32_t start = 0; start + length <= definition->n; start++)
        for (uint32_t reverse = 0; reverse < (oracle->n > definition->n ? 2 : 1); reverse++) {
            uint32_t at = reverse ? oracle->n - start - length : start;
            if (common_prefix(oracle, first, at) >= length)
                definition->copies[definition->count++] =
                    (struct copy){start,
                                  reverse,
                                  at > 0 ? oracle->symbols[at - 1] : BARRIER,
                                  at + length < oracle->n ? oracle->symbols[at + length] : BARRIER,
                                  definition->owners.record[start],
                                  definition->owners.file[start]};
        }
}

static bool differ(uint32_t a, uint32_t b)
{
    return a != b || a == BARRIER;
}

static void define_pairs(const struct definition *definition, uint32_t length, rows *wanted)
{
    const cst_match_request *request = &definition->asked.request;
    const struct copy *end = definition->copies + definition->count;
    for (const struct copy *a = definition->copies; a < end; a++)
        for (const struct copy *b = a + 1; b < end; b++)
            if (differ(a->before, b->before) && differ(a->after, b->after) &&
                (request->min_records < 2 || a->record != b->record) &&
                (request->min_files < 2 || a->file != b->file))
                ADD_ROW(wanted, a->start, b->start, length, a->reverse != b->reverse);
}

/* Adds the rows of the current factor, if this is its first copy and it is a match that is wanted.
 */
static void define_match(struct definition *definition, uint32_t first, uint32_t length,
                         rows *wanted)
{
    const cst_match_request *request = &definition->asked.request;
    const struct copy *copies = definition->copies;
    uint32_t count = definition->count;
    bool differ_before = false;
    bool differ_after = false;
    uint32_t records = 1;
    uint32_t files = 1;
    for (uint32_t k = 1; k < count; k++) {
        differ_before |= differ(copies[k - 1].before, copies[k].before);
        differ_after |= differ(copies[k - 1].after, copies[k].after);
        records += copies[k - 1].record != copies[k].record;
        files += copies[k - 1].file != copies[k].file;
    }
    if (copies[0].start != first || copies[0].reverse || !differ_before || !differ_after ||
        !in_bounds(definition->asked.options, length) || count < request->min_count ||
        (request->max_count && count > request->max_count) || records < request->min_records ||
        files < request->min_files || (request->flags & CST_ONCE_PER_RECORD && records < count) ||
        (request->flags & CST_ONCE_PER_FILE && files < count))
        return;
    definition->matches++;
    if (definition->asked.wants_pairs)
        define_pairs(definition, length, wanted);
    for (uint32_t k = 0; !definition->asked.wants_pairs && k < count; k++)
        ADD_ROW(wanted, copies[k].start, length, copies[k].reverse, definition->matches, count,
                records, files, first);
}

/* Compares two rows by their first four cells. */
static int compare_rows(const void *left, const void *right)
{
    const uint32_t *a = left;
    const uint32_t *b = right;
    unsigned k = 0;
    while (k < 3 && a[k] == b[k])
        k++;
    return (a[k] > b[k]) - (a[k] < b[k]);
}

/* Sorts the rows, and drops the second of two equal ones, which the copies of a palindrome give. */
static void sort_rows(rows *list, size_t row_size)
{
    size_t cells = row_size / sizeof(uint32_t);
    size_t kept = cells;
    qsort(list->items, list->count / cells, row_size, compare_rows);
    for (size_t at = cells; at < list->count; at += cells)
        if (memcmp(list->items + at, list->items + kept - cells, row_size) != 0) {
            memmove(list->items + kept, list->items + at, row_size);
            kept += cells;
        }
    list->count = kept;
}

static void define(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    struct match_case asked = draw_case(asking);
    struct word word = asking->subject->word;
    struct definition definition = {asked, open_oracle(word, asked.request.both_strands),
                                    find_owners(asking->subject), word.n,
                                    .copies = allocate(2 * word.n + 1, sizeof(struct copy))};
    for (uint32_t first = 0; first < word.n; first++)
        for (uint32_t length = longest_repeat(&definition.oracle, first), k = 1; k <= length; k++) {
            list_copies(&definition, first, k);
            define_match(&definition, first, k, wanted);
        }
    if (wanted->count > 0 && (asked.wants_pairs || asked.request.flags & CST_BY_START))
        sort_rows(wanted, asked.request.row_size);
    if (count_rows(&asked, wanted) > asked.request.max_rows) {
        wanted->count = 0;
        ADD_ROW(wanted, REFUSED);
    }
    free(definition.copies);
    free(definition.owners.record);
    free(definition.owners.file);
    oracle_free(&definition.oracle);
}

const struct answer matches_answer = {ask, define, .most_defined = 400, NEEDS_RECORDS};
