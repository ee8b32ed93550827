#include "queries/pattern_set.h"

#include <stdio.h>
#include <stdlib.h>

#include "queries/patterns.h"

static void explain_iupac_fault(const struct pattern_set *set, size_t faulty,
                                char cause[CAUSE_SIZE])
{
    unsigned escapes = escapes_for(cst_text_describe(set->source));
    struct buffer symbol = {0};
    for (uint32_t at = set->spans[faulty].start; at < set->spans[faulty].end; at++) {
        symbol.size = 0;
        (void)add_factor(&symbol, set->source, at, at + 1, 1, escapes);
        if (symbol.size != 1 || !strchr(IUPAC_CODES, symbol.bytes[0]))
            break;
    }
    (void)snprintf(
        cause, CAUSE_SIZE,
        "has a symbol that is no IUPAC code, '%.20s'; use the letters ACGTU, RYSWKM, BDHV "
        "and N, or leave out --iupac",
        buffer_string(&symbol));
    free(symbol.bytes);
}

cst_status prepare_set(struct pattern_set *set, size_t count, const struct table *table,
                       size_t *faulty, char cause[CAUSE_SIZE])
{
    const struct settings *settings = table->settings;
    cst_pattern_options options = {.iupac = settings->iupac,
                                   .both_strands = settings->both_strands ? table->subject->molecule
                                                                          : CST_NO_NUCLEOTIDES};
    cst_status status =
        cst_patterns_new(set->source, set->spans, count, options, &set->patterns, faulty);
    if (status == CST_BAD_INPUT)
        explain_iupac_fault(set, *faulty, cause);
    return status;
}

void pattern_set_free(struct pattern_set *set)
{
    cst_patterns_free(set->patterns);
    free(set->spans);
    free((void *)set->intervals);
}
