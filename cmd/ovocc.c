/* ovocc(1): the pairs of consecutive occurrences of a pattern. */
#include "options/command_line.h"
#include "queries/queries.h"

static cst_status put_pairs(const struct query *query, const cst_result *result)
{
    cst_status status = CST_OK;
    for (size_t i = 0; status == CST_OK && i < result->start_count; i += 2) {
        uint32_t start = result->starts[i];
        uint32_t next = result->starts[i + 1];
        if (query->table->settings->bed) {
            status = put_query_as_bed(query, (cst_span){start, next + query->length}, 0);
        } else {
            begin_row(query->table, start, next + query->length);
            PUT_NUMBERS(query->table, query->table->subject->offset + next, next - start);
            status = end_query_row(query);
        }
    }
    return status;
}

static cst_status put_count(const struct query *query, const cst_result *result)
{
    if (result->pairs < query->table->settings->min_count)
        return CST_OK;
    begin_whole_row(query->table);
    PUT_NUMBERS(query->table, result->pairs);
    return end_query_row(query);
}

int main(int argc, char **argv)
{
    const struct settings *settings = parse_command_line(&ovocc_tool, argc, argv);
    cst_question question = {CST_WANT_PAIRS, settings->min_gap, settings->max_gap,
                             settings->all_gaps};
    if (settings->mode == MODE_COUNT) {
        question.wanted = CST_WANT_PAIR_COUNT | (settings->min_count ? 0 : CST_WANT_ABSENT);
        run_queries(settings, "pairs\t", question, put_count);
    } else {
        run_queries(settings, "next\tgap\t", question, put_pairs);
    }
    return 0;
}
