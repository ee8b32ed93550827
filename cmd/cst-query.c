/* cst-query(1): a pattern's counts, or its occurrences. */
#include "options/command_line.h"
#include "queries/queries.h"

static const struct tool tool = {
    .name = "cst-query",
    .operands = "PATTERN [FILE]...",
    .purpose = "Count a pattern's occurrences and overlaps, and the positions that it covers.",
    .groups = READS_TEXTS | TAKES_MASK | TAKES_JOIN | TAKES_PATTERNS,
    .options = (const struct option_spec[]){{FIRST_OWN_OPTION, "locate", NULL,
                                             "list the occurrences instead", .heading = MODE},
                                            {0}},
    .examples = "  cst-query --mask N -e TTAGGG -e CCCTAA genome.fa.gz\n"
                "  cst-query --join AGATCGGAAGAGC reads.fq.gz\n"
                "  cst-query --locate -f primers.fa genome.cst\n"};

static cst_status put_match(struct query *query)
{
    struct table *table = query->table;
    cst_match match;
    cst_status status = cst_lookup(query->index, query->pattern, &match);
    if (status != CST_OK)
        return status;
    if (match.occurrences > 0)
        begin_row(table, match.start, match.start + query->length);
    else
        begin_whole_row(table);
    PUT_NUMBERS(table, query->length, match.occurrences, match.overlaps, match.coverage);
    if (table->settings->join)
        put_word(table, ".");
    else
        PUT_NUMBERS(table, match.seed_coverage);
    return end_query_row(query);
}

static cst_status put_occurrence(void *context, uint32_t start)
{
    const struct query *query = context;
    begin_row(query->table, start, start + query->length);
    return end_query_row(query);
}

static cst_status locate(struct query *query)
{
    return cst_locate(query->index, query->pattern, put_occurrence, query);
}

int main(int argc, char **argv)
{
    const struct settings *settings = parse_command_line(&tool, argc, argv);
    if (settings->mode)
        run_queries(settings, QUERY_COLUMNS, locate);
    else
        run_queries(settings,
                    "length\toccurrences\toverlaps\tcoverage\tseed_coverage\t" QUERY_COLUMNS,
                    put_match);
    return 0;
}
