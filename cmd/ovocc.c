/* ovocc(1): the pairs of consecutive occurrences of a pattern. */
#include "options/command_line.h"
#include "queries/queries.h"

enum {
    ALL_GAPS = FIRST_OWN_OPTION,
    MIN_GAP
};

static cst_question question = {.max_gap = UINT32_MAX};

static void take_option(struct settings *settings, int id, const char *value)
{
    (void)settings;
    question.all_gaps |= id == ALL_GAPS;
    if (id == MIN_GAP)
        question.min_gap = parse_size("--min-gap", value, 0);
    if (id == 'b')
        question.max_gap = parse_size("--max-gap", value, 0);
}

static const struct tool tool = {
    .name = "ovocc",
    .operands = "PATTERN [FILE]...",
    .purpose = "Report the consecutive occurrences of a pattern that overlap each other.",
    .groups =
        READS_TEXTS | TAKES_MASK | TAKES_WINDOWS | TAKES_PATTERNS | TAKES_STRANDS | WRITES_BED,
    .yielding_groups = TAKES_WINDOWS,
    .options =
        (const struct option_spec[]){
            {ALL_GAPS, "all-gaps", NULL, "the pairs that do not overlap, too", .heading = SELECTION,
             .yields = true},
            {MIN_GAP, "min-gap", "N", "only pairs that start at least N apart",
             .heading = SELECTION, .yields = true},
            {'b', "max-gap", "N", "only pairs that start at most N apart", .heading = SELECTION},
            {'c', "count", NULL, "print the number of pairs instead", .heading = MODE},
            {0}},
    .take_option = take_option,
    .examples = "  ovocc --mask N --max-gap 2 CACACACACACA genome.fa.gz\n"
                "  ovocc --all-gaps GAATTC genome.fa.gz\n"
                "  partial-covers --best --min-length 20 -n 1 genome.cst |\n"
                "      ovocc --count --patterns-at - genome.cst\n"};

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
    const struct settings *settings = parse_command_line(&tool, argc, argv);
    if (question.min_gap > question.max_gap)
        bad_usage("--min-gap is above --max-gap");
    if (settings->mode == 'c') {
        refuse_with_mode(settings, settings->bed, "--bed");
        question.wanted = CST_WANT_PAIR_COUNT | (settings->min_count ? 0 : CST_WANT_ABSENT);
        run_queries(settings, "pairs\t", question, put_count);
        return 0;
    }
    if (settings->has_min_count)
        bad_usage("--min-count needs --count");
    question.wanted = CST_WANT_PAIRS;
    run_queries(settings, "next\tgap\t", question, put_pairs);
    return 0;
}
