/* Where the occurrences of some factors lie. */
#include <string.h>

#include "cases/answer.h"

enum {
    MOST_FACTORS = 6
};

static cst_spread_request draw_request(struct asking *asking, cst_span factors[static MOST_FACTORS])
{
    struct word word = asking->subject->word;
    cst_spread_request request = {sizeof request, sizeof(cst_spread), factors, .count = 0};
    if (draw_strands(asking) != CST_NO_NUCLEOTIDES)
        request.both_strands = molecule_by_bases(asking->subject->spelled);
    for (uint32_t tries = draw(asking->draws, MOST_FACTORS + 1); tries > 0 && word.n > 0; tries--) {
        uint32_t start = draw(asking->draws, word.n);
        uint32_t most = one_in(asking->draws, 2) ? draw_factor_length(asking) : 2;
        cst_span factor = {start, start};
        while (factor.end < MIN(start + most, word.n) && word.symbols[factor.end] != BARRIER)
            factor.end++;
        if (factor.start < factor.end)
            factors[request.count++] = factor;
    }
    return request;
}

static cst_status add_spreads(void *got, const cst_spread *spreads, size_t count)
{
    cst_status status = CST_OK;
    for (size_t i = 0; status == CST_OK && i < count; i++)
        status = ADD_ROW(got, spreads[i].covered, spreads[i].records, spreads[i].files);
    return status;
}

static cst_status ask(struct asking *asking, rows *got)
{
    cst_span factors[MOST_FACTORS];
    cst_spread_request request = draw_request(asking, factors);
    cst_options options = draw_options(asking);
    cst_status status = cst_spreads(asking->text, &request, &options, add_spreads, got);
    for (size_t i = 0; status == CST_OK && request.both_strands && i < request.count; i++)
        status = ADD_ROW(got, cst_is_palindrome(asking->text, factors[i], request.both_strands));
    return status;
}

static void define(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    cst_span factors[MOST_FACTORS];
    cst_spread_request request = draw_request(asking, factors);
    uint32_t n = asking->subject->word.n;
    struct oracle oracle = open_oracle(asking->subject->word, request.both_strands);
    struct owners owners = find_owners(asking->subject);
    for (size_t k = 0; k < request.count; k++) {
        uint32_t length = factors[k].end - factors[k].start;
        bool *is_covered = allocate(n, sizeof *is_covered);
        for (uint32_t i = 0; i < oracle.n; i++)
            if (common_prefix(&oracle, factors[k].start, i) >= length)
                memset(is_covered + (i < n ? i : oracle.n - i - length), true, length);
        cst_spread spread = {0};
        for (uint32_t i = 0, last = 0; i < n; i++)
            if (is_covered[i]) {
                spread.records += spread.covered == 0 || owners.record[i] != owners.record[last];
                spread.files += spread.covered == 0 || owners.file[i] != owners.file[last];
                spread.covered++;
                last = i;
            }
        add_spreads(wanted, &spread, 1);
        free(is_covered);
    }
    for (size_t k = 0; request.both_strands && k < request.count; k++)
        ADD_ROW(wanted, common_prefix(&oracle, factors[k].start, oracle.n - factors[k].end) >=
                            factors[k].end - factors[k].start);
    free(owners.record);
    free(owners.file);
    oracle_free(&oracle);
}

const struct answer spread_answer = {ask, define, 2000, NEEDS_RECORDS};
