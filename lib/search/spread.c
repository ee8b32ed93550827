/* Where the occurrences of some factors lie, on one strand or on both. */
#include "base/request.h"
#include "text/complement.h"

struct spreading {
    const cst_text *text;
    cst_spread_request request;
    uint32_vector
        forward; /* the starts of the current factor, while those of its image are sought */
    cst_spread *rows;
};

/* Counts the occurrences of one length at two ascending lists of starts. */
static cst_spread count_spread(const cst_text *text, uint32_t length, const uint32_vector *some,
                               const uint32_t *others, size_t other_count)
{
    cst_spread spread = {0};
    uint32_t covered_end = 0;
    uint32_t record_end = 0;
    uint32_t file = UINT32_MAX;
    for (size_t i = 0, k = 0; i < some->count || k < other_count;) {
        bool takes_other = i == some->count || (k < other_count && others[k] < some->items[i]);
        uint32_t start = takes_other ? others[k] : some->items[i];
        if (takes_other)
            k++;
        else
            i++;
        spread.covered += start + length - MAX(start, covered_end);
        covered_end = start + length;
        if (start < record_end)
            continue;
        spread.records++;
        record_end = cst_text_record_span(text, cst_text_record_at(text, start)).end;
        spread.files += cst_text_file_at(text, start) != file ? 1 : 0;
        file = cst_text_file_at(text, start);
    }
    return spread;
}

static cst_status take_starts(void *context, const cst_result *result)
{
    struct spreading *spreading = context;
    uint32_vector *forward = &spreading->forward;
    if (spreading->request.both_strands != CST_NO_NUCLEOTIDES && !result->reverse) {
        forward->count = 0;
        if (!RESERVE(forward, result->start_count))
            return CST_NO_MEMORY;
        for (; forward->count < result->start_count; forward->count++)
            forward->items[forward->count] = result->starts[forward->count];
        return CST_OK;
    }
    cst_span factor = spreading->request.factors[result->pattern];
    spreading->rows[result->pattern] = count_spread(spreading->text, factor.end - factor.start,
                                                    forward, result->starts, result->start_count);
    return CST_OK;
}

cst_status cst_spreads(const cst_text *text, const cst_spread_request *request,
                       const cst_options *options, cst_spread_visitor *visit, void *context)
{
    struct spreading spreading = {.text = text};
    const cst_spread_request *own = &spreading.request;
    if (!TAKE_REQUEST(&spreading.request, request, both_strands) ||
        own->row_size != sizeof(cst_spread))
        return CST_BAD_ARGUMENT;
    if (own->count == 0)
        return CST_OK;
    cst_patterns *patterns = NULL;
    spreading.rows = new_array(own->count, sizeof *spreading.rows);
    cst_status status = CST_NO_MEMORY;
    if (spreading.rows)
        status = cst_patterns_new(text, own->factors, own->count,
                                  (cst_pattern_options){.both_strands = own->both_strands},
                                  &patterns, &(size_t){0});
    if (status == CST_OK)
        status =
            cst_search(text, patterns, (cst_question){.wanted = CST_WANT_STARTS | CST_WANT_ABSENT},
                       options, take_starts, &spreading);
    if (status == CST_OK)
        status = visit(context, spreading.rows, own->count);
    cst_patterns_free(patterns);
    free(spreading.forward.items);
    free(spreading.rows);
    return status;
}

bool cst_is_palindrome(const cst_text *text, cst_span factor, cst_molecule molecule)
{
    struct window window = {0};
    bool is_palindrome = factor.start < factor.end && factor.end <= text->length &&
                         text_window(text, factor.start, factor.end, &window) == CST_OK;
    const struct string *string = &window.string;
    bool is_rna = is_palindrome && complements_as_rna(text, string, molecule);
    for (uint32_t i = 0; is_palindrome && 2 * (uint64_t)i < string->length; i++)
        is_palindrome = symbol_of_code(text, code_at(string, string->length - 1 - i)) ==
                        complement_of(symbol_of_code(text, code_at(string, i)), is_rna);
    free(window.copy);
    return is_palindrome;
}
