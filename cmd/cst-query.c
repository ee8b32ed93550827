/* cst-query(1): a pattern's counts, or its occurrences. */
#include "options/command_line.h"
#include "queries/queries.h"

/*
 * Whether the rows have a seed coverage. That needs the two ends of one record, and one string that
 * hangs over them.
 */
static bool has_seed_coverage(const struct settings *settings)
{
    return !settings->join && !settings->iupac;
}

static cst_status put_match(const struct query *query, const cst_result *result)
{
    struct table *table = query->table;
    cst_match match = result->match;
    cst_span first = {match.start, match.start + query->length};
    if (match.occurrences < table->settings->min_count)
        return CST_OK;
    if (table->settings->bed)
        return match.occurrences > 0 ? put_query_as_bed(query, first, match.coverage) : CST_OK;
    if (match.occurrences > 0)
        begin_row(table, first.start, first.end);
    else
        begin_whole_row(table);
    PUT_NUMBERS(table, query->length, match.occurrences, match.overlaps);
    if (table->settings->disjoint)
        PUT_NUMBERS(table, result->disjoint);
    PUT_NUMBERS(table, match.coverage);
    if (has_seed_coverage(table->settings))
        PUT_NUMBERS(table, match.seed_coverage);
    else
        put_cell(table, ".");
    return end_query_row(query);
}

static cst_status put_occurrences(const struct query *query, const cst_result *result)
{
    cst_status status = CST_OK;
    for (size_t i = 0; status == CST_OK && i < result->start_count; i++) {
        cst_span span = {result->starts[i], result->starts[i] + query->length};
        if (query->table->settings->bed) {
            status = put_query_as_bed(query, span, 0);
        } else {
            begin_row(query->table, span.start, span.end);
            status = end_query_row(query);
        }
    }
    return status;
}

int main(int argc, char **argv)
{
    const struct settings *settings = parse_command_line(&cst_query_tool, argc, argv);
    if (settings->mode == MODE_LOCATE) {
        run_queries(settings, "", (cst_question){.wanted = CST_WANT_STARTS}, put_occurrences);
        return 0;
    }
    cst_question question = {.wanted =
                                 CST_WANT_MATCH | (settings->disjoint ? CST_WANT_DISJOINT : 0) |
                                 (has_seed_coverage(settings) ? CST_WANT_OVERHANGS : 0) |
                                 (settings->min_count || settings->bed ? 0 : CST_WANT_ABSENT)};
    run_queries(settings,
                settings->disjoint
                    ? "length\toccurrences\toverlaps\tdisjoint\tcoverage\tseed_coverage\t"
                    : "length\toccurrences\toverlaps\tcoverage\tseed_coverage\t",
                question, put_match);
    return 0;
}
