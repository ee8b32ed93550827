/* What the repeats of a text cover together, and what it shares with a reference. */
#include <string.h>

#include "cases/answer.h"
#include "cases/internals.h"

enum {
    MOST_PARTS = 12,
    LEAST_FOR_LONG_FACTORS = 200,
    MOST_FOR_TINY_PARTS = 100 /* symbols */
};

static uint32_t draw_least(struct draws *draws, uint32_t most)
{
    return one_in(draws, 3) ? draw_scaled(draws, 1, most) : 0;
}

static cst_sharing_rule draw_rule(struct asking *asking, bool counts_holders)
{
    struct draws *draws = asking->draws;
    uint32_t n = asking->subject->word.n;
    cst_sharing_rule sharing = {.size = sizeof sharing};
    cst_repeat_rule *rule = &sharing.repeat;
    rule->length =
        one_in(draws, 2) ? draw_factor_length(asking) : 1 + draw(draws, 1 + MIN(n / 3, 64));
    if (one_in(draws, 2))
        rule->min_count = draw_scaled(draws, 2, 2 + MIN(n / 8, 300));
    rule->both_strands = draw_strands(asking);
    rule->keep_first = one_in(draws, 3);
    rule->invert = one_in(draws, 4);
    if (counts_holders) {
        sharing.min_records = draw_least(draws, 5);
        sharing.min_files = draw_least(draws, asking->subject->files + 1);
    }
    return sharing;
}

/* ---- The definition ---- */

/* The positions in `pool` count, and those in `text` get rows. */
struct sides {
    cst_span text, pool;
    uint32_t border; /* between them, or beyond the word */
};

/* Counts the distinct owners of some positions. One owner is two if the border divides it. */
static uint32_t count_owners(const uint32_t *owner, const bool *is_copy, uint32_t n,
                             uint32_t border)
{
    uint32_t count = 0;
    for (uint32_t i = 0, last = 0; i < n; i++)
        if (is_copy[i]) {
            count += count == 0 || owner[i] != owner[last] || (i > border && last < border);
            last = i;
        }
    return count;
}

/* Whether the factor at `start` makes its positions shared, in a word of n symbols. */
static bool is_shared(const struct oracle *oracle, uint32_t n, cst_sharing_rule rule,
                      struct sides sides, struct owners owners, uint32_t start)
{
    uint32_t length = rule.repeat.length;
    bool *is_copy = allocate(n + 1, sizeof *is_copy);
    uint32_t count = 0;
    bool is_first = true; /* the reference comes first */
    for (uint32_t i = 0; i < oracle->n; i++) {
        if (common_prefix(oracle, start, i) < length)
            continue;
        uint32_t place = i < n ? i : oracle->n - i - length;
        if (place < sides.pool.start || place >= sides.pool.end)
            continue;
        count++;
        is_copy[place] = true;
        is_first &= place >= start && place < sides.text.end;
    }
    uint32_t least = sides.pool.start <= start && start < sides.pool.end ? 2 : 1;
    bool has_enough = count >= MAX(rule.repeat.min_count, least) &&
                      count_owners(owners.record, is_copy, n, sides.border) >= rule.min_records &&
                      count_owners(owners.file, is_copy, n, sides.border) >= rule.min_files;
    free(is_copy);
    return has_enough && !(rule.repeat.keep_first && is_first);
}

static void define_spans(const struct subject *subject, cst_sharing_rule rule, struct sides sides,
                         rows *wanted)
{
    struct word word = copy_word(subject->word);
    if (sides.border < word.n)
        word.symbols[sides.border] = BARRIER;
    struct oracle oracle = open_oracle(word, rule.repeat.both_strands);
    struct owners owners = find_owners(subject);
    bool *inside = allocate(word.n + 1, sizeof *inside);
    for (uint32_t start = sides.text.start; start < sides.text.end; start++)
        if (is_shared(&oracle, word.n, rule, sides, owners, start))
            memset(inside + start, true, rule.repeat.length);
    for (uint32_t i = sides.text.start; rule.repeat.invert && i < sides.text.end; i++)
        inside[i] = !inside[i] && word.symbols[i] != BARRIER;
    for (uint32_t i = 0; i <= word.n; i++)
        if (inside[i] != (i > 0 && inside[i - 1]))
            ADD_ROW(wanted, i - sides.text.start);
    free(inside);
    free(owners.record);
    free(owners.file);
    oracle_free(&oracle);
    free(word.symbols);
}

/* ---- A text as its own pool ---- */

static cst_status ask_repeated(struct asking *asking, rows *got)
{
    cst_repeat_rule rule = draw_rule(asking, false).repeat;
    cst_options options = draw_options(asking);
    return cst_repeated_spans(asking->text, rule, &options, add_span_row, got);
}

static cst_status ask_shared(struct asking *asking, rows *got)
{
    cst_sharing_rule rule = draw_rule(asking, true);
    cst_options options = draw_options(asking);
    return cst_shared_spans(asking->text, &rule, &options, add_span_rows, got);
}

static void define_within(struct asking *asking, bool counts_holders, rows *wanted)
{
    cst_span all = {0, asking->subject->word.n};
    define_spans(asking->subject, draw_rule(asking, counts_holders),
                 (struct sides){all, all, UINT32_MAX}, wanted);
}

static void define_repeated(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    define_within(asking, false, wanted);
}

static void define_shared(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    define_within(asking, true, wanted);
}

const struct answer repeated_spans_answer = {ask_repeated, define_repeated, .most_defined = 2000};
const struct answer shared_spans_answer = {ask_shared, define_shared, 2000, NEEDS_RECORDS};

/* ---- The text on one side of a border, against that on the other ---- */

struct comparing {
    cst_sharing_rule rule;
    struct sides sides;
    cst_span reference;
};

static struct comparing draw_comparing(struct asking *asking)
{
    struct draws *draws = asking->draws;
    struct word word = asking->subject->word;
    struct comparing comparing = {.rule = draw_rule(asking, one_in(draws, 2))};
    cst_repeat_rule *rule = &comparing.rule.repeat;
    /* Holders are telling for factors that some records have, and the filter for long ones. */
    if (asking->subject->is_joined && one_in(draws, 2)) {
        rule->length = 1 + draw(draws, 4);
        rule->min_count = 0;
        comparing.rule.min_records = 2 + draw(draws, 3);
    } else if (word.n > LEAST_FOR_LONG_FACTORS && one_in(draws, 2)) {
        comparing.rule =
            (cst_sharing_rule){comparing.rule.size,
                               {28 + draw(draws, 12), .both_strands = rule->both_strands},
                               .flags = 0};
    }
    uint32_t border =
        one_in(draws, 2) ? draw(draws, MAX(word.n, 1)) : draw_scaled(draws, 0, word.n / 2);
    cst_span halves[] = {{0, border}, {MIN(border + 1, word.n), word.n}};
    bool text_is_second = one_in(draws, 2);
    comparing.reference = halves[!text_is_second];
    comparing.sides = (struct sides){halves[text_is_second], comparing.reference, border};
    if (one_in(draws, 3)) {
        comparing.rule.flags = CST_AND_SELF;
        comparing.sides.pool = (cst_span){0, word.n};
    } else {
        rule->keep_first = false;
        rule->min_count = one_in(draws, 2) ? draw(draws, 2) : rule->min_count;
    }
    if (rule->both_strands != CST_NO_NUCLEOTIDES)
        rule->both_strands = has_any_of(word, "EFILPQefilpq") || one_in(draws, 4)
                                 ? CST_DNA + draw(draws, 2)
                                 : CST_DNA_OR_RNA;
    return comparing;
}

/* Returns a span of the subject as a text of its own, with the records and files that it has. */
static cst_text *text_of_span(const struct asking *asking, struct owners owners, cst_span span)
{
    uint32_t first = owners.record[span.start];
    uint32_t count = owners.record[span.end] - first + 1;
    uint32_t records[MOST_FILES_OF_CASE] = {0};
    cst_text **slices = allocate(count, sizeof(cst_text *));
    for (uint32_t k = 0; k < count; k++) {
        cst_span record = cst_text_record_span(asking->text, first + k);
        uint32_t start = MAX(record.start, span.start);
        CHECK_OK(cst_text_slice(asking->text, start, MIN(record.end, span.end), &slices[k]));
        records[owners.file[start] - owners.file[span.start]]++;
    }
    cst_text *text = slices[0];
    if (count > 1 || span.end % 2) {
        CHECK_OK(cst_text_join(slices, count, &text));
        for (uint32_t k = 0; k < count; k++)
            cst_text_free(slices[k]);
    }
    free(slices);
    CHECK_OK(
        cst_text_set_files(text, records, owners.file[span.end] - owners.file[span.start] + 1));
    sort_alike(text, asking->text);
    return text;
}

static cst_status add_parts(struct asking *asking, struct owners owners,
                            const struct comparing *comparing, cst_comparison *comparison)
{
    cst_span left = comparing->reference;
    uint32_t n = left.end - left.start;
    uint32_t overlap = comparing->rule.repeat.length - 1;
    uint32_t least_step = n <= MOST_FOR_TINY_PARTS ? 1 : n / MOST_PARTS;
    uint32_t most_step = draw_scaled(asking->draws, least_step, 2 * n + 1);
    for (;;) {
        uint32_t step = draw_scaled(asking->draws, least_step, most_step);
        cst_span span = {left.start, MIN(left.start + step + overlap, left.end)};
        cst_text *text = text_of_span(asking, owners, span);
        cst_reference_part part = {sizeof part, text, owners.record[span.start],
                                   owners.file[span.start]};
        cst_status status = cst_comparison_add(comparison, &part);
        cst_text_free(text);
        if (status != CST_OK || span.end == left.end)
            return status;
        left.start += step;
    }
}

static cst_status ask_comparison(struct asking *asking, rows *got)
{
    struct comparing comparing = draw_comparing(asking);
    cst_options options = draw_options(asking);
    struct owners owners = find_owners(asking->subject);
    cst_text *text = text_of_span(asking, owners, comparing.sides.text);
    cst_span all = {0, cst_text_describe(text).length};
    uint32_t late_records = one_in(asking->draws, 2) ? comparing.rule.min_records : 0;
    if (late_records > 0)
        comparing.rule.min_records = UINT32_MAX;
    cst_comparison *comparison;
    cst_status status = cst_comparison_new(text, &comparing.rule, &options, &comparison);
    cst_text_free(text);
    if (status == CST_OK)
        status = add_parts(asking, owners, &comparing, comparison);
    if (status == CST_OK)
        status = cst_comparison_finish(comparison, late_records);
    if (status == CST_OK)
        status = cst_comparison_spans(comparison, all, add_span_rows, got);
    cst_comparison_free(comparison);
    free(owners.record);
    free(owners.file);
    return status;
}

/* Returns the molecule of the reference, or of the text too. */
static cst_molecule molecule_of_sides(const struct subject *subject,
                                      const struct comparing *comparing, bool with_text)
{
    cst_molecule own = molecule_by_bases(factor_of(subject->spelled, comparing->sides.text));
    cst_molecule other = molecule_by_bases(factor_of(subject->spelled, comparing->reference));
    return with_text ? MIN(own, other) : other;
}

static void define_comparison(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    struct comparing comparing = draw_comparing(asking);
    cst_molecule *molecule = &comparing.rule.repeat.both_strands;
    if (*molecule == CST_DNA_OR_RNA)
        *molecule =
            molecule_of_sides(asking->subject, &comparing, comparing.rule.flags & CST_AND_SELF);
    if (*molecule == CST_DNA_OR_RNA)
        *molecule = molecule_of_sides(asking->subject, &comparing, true);
    define_spans(asking->subject, comparing.rule, comparing.sides, wanted);
}

const struct answer comparison_answer = {ask_comparison, define_comparison, 2000,
                                         NEEDS_RECORDS | JOINS_TEXTS};
