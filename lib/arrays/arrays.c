/* Tandem arrays whose copies differ: the links, their chains, and then each array's columns. */
#include "arrays/chains.h"
#include "arrays/describe.h"
#include "text/molecule.h"

enum {
    KMER_OF_BASES = 12
};

struct described_array {
    cst_array array;
    bool has_memory;
};

struct array_report {
    cst_array_rule rule;
    link_list links;
    range_list spans;
    struct described_array *described; /* by slot */
    unsigned slots;
    cst_array_visitor *visit;
    void *context;
};

static void describe_span(void *context, size_t number, unsigned thread)
{
    const struct array_report *report = context;
    struct described_array *described = &report->described[number % report->slots];
    (void)thread;
    described->has_memory = describe_array(&report->links, report->rule.word_length,
                                           report->spans.items[number], &described->array);
}

static cst_status visit_array(void *context, size_t number)
{
    const struct array_report *report = context;
    const struct described_array *described = &report->described[number % report->slots];
    if (!described->has_memory)
        return CST_NO_MEMORY;
    return described->array.period >= MAX(report->rule.min_period, 1)
               ? report->visit(report->context, &described->array)
               : CST_OK;
}

/* Describes the arrays of min_length or more on all threads, and visits them in order. */
static cst_status report_arrays(struct array_report *report, unsigned threads)
{
    range_list *spans = &report->spans;
    size_t kept = 0;
    for (size_t k = 0; k < spans->count; k++)
        if (spans->items[k].to - spans->items[k].from >= report->rule.min_length)
            spans->items[kept++] = spans->items[k];
    report->slots = (unsigned)MIN(kept + 1, MAX_SLOTS);
    report->described = new_array(report->slots, sizeof *report->described);
    if (!report->described)
        return CST_NO_MEMORY;
    cst_status status = run_pipeline(
        &(struct pipeline){kept, report->slots, describe_span, visit_array, report}, threads);
    free(report->described);
    return status;
}

/* Finds the occurrences of the commonest unmasked symbol. */
static bool count_commonest(const cst_text *text, const struct symbols *symbols, uint32_t *most)
{
    uint32_t *counts = new_zeroed_array(text->alphabet, sizeof *counts);
    if (!counts)
        return false;
    uint8_t buffer[PIECE_LENGTH];
    for (uint32_t from = 0; from < text->length; from += PIECE_LENGTH) {
        struct string piece = read_piece(symbols, from, text->length, buffer);
        for (uint32_t k = 0; k < piece.length; k++)
            counts[code_at(&piece, k)]++;
    }
    *most = 0;
    for (uint32_t code = 0; code < text->alphabet; code++)
        *most = MAX(*most, text_is_masked(text, code) ? 0 : counts[code]);
    free(counts);
    return true;
}

/*
 * Finds the length of k-mers that suits a text: the least at which even one of its commonest symbol
 * is no likelier than twelve bases.
 */
static bool choose_kmer_length(const cst_text *text, const struct symbols *symbols,
                               bool is_nucleotides, uint32_t *length)
{
    uint32_t commonest;
    *length = KMER_OF_BASES;
    if (is_nucleotides)
        return true;
    if (!count_commonest(text, symbols, &commonest))
        return false;
    uint32_t rarity = MAX(text->unmasked / MAX(commonest, 1), 2);
    *length = 0;
    for (uint64_t odds = 1; odds < UINT64_C(1) << 2 * KMER_OF_BASES; odds *= rarity)
        ++*length;
    return true;
}

/* Finds the links, and first the length of their k-mers unless that has been chosen. */
static cst_status link_kmers(const cst_text *text, struct array_report *report, unsigned threads)
{
    cst_text *masked;
    bool is_nucleotides;
    cst_status status = mask_unknown_bases(text, &masked, &is_nucleotides);
    if (status != CST_OK)
        return status;
    cst_array_rule *rule = &report->rule;
    struct symbols symbols;
    struct position_set barriers;
    (void)text_symbols(masked, &symbols);
    status = CST_NO_MEMORY;
    if (find_barriers(&barriers, masked, &symbols, threads) &&
        (rule->word_length > 0 ||
         choose_kmer_length(masked, &symbols, is_nucleotides, &rule->word_length)))
        status = find_links(&(struct link_search){&symbols, &barriers, text->tuning,
                                                  rule->word_length, rule->max_period, threads},
                            &report->links);
    position_set_free(&barriers);
    cst_text_free(masked);
    return status;
}

static cst_status find_arrays(const cst_text *text, struct array_report *report, unsigned threads)
{
    cst_status status = link_kmers(text, report, threads);
    if (status != CST_OK)
        return status;
    report_phase(text, "links", "between the consecutive occurrences of each word");
    if (!find_array_spans(&report->links, MIN(report->rule.max_period, text->length),
                          report->rule.word_length, &report->spans))
        return CST_NO_MEMORY;
    report_phase(text, "chains", "of links with like gaps, joined into arrays");
    return report_arrays(report, threads);
}

cst_status cst_arrays(const cst_text *text, cst_array_rule rule, const cst_options *options,
                      cst_array_visitor *visit, void *context)
{
    rule.min_length = rule.min_length ? rule.min_length : CST_ARRAY_MIN_LENGTH;
    rule.max_period = rule.max_period ? rule.max_period : CST_ARRAY_MAX_PERIOD;
    if (text->length < rule.min_length)
        return CST_OK;
    struct array_report report = {rule, .visit = visit, .context = context};
    cst_status status = find_arrays(text, &report, threads_for(text, options));
    free(report.links.items);
    free(report.spans.items);
    return status;
}
