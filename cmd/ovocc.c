/* ovocc(1): the pairs of consecutive occurrences of a pattern. */
#include "options/command_line.h"
#include "queries/queries.h"

static uint32_t max_gap = UINT32_MAX;

static void take_option(struct settings *settings, int id, const char *value)
{
    (void)settings;
    if (id == 'b')
        max_gap = parse_size("--max-gap", value, 0);
}

static const struct tool tool = {
    .name = "ovocc",
    .operands = "PATTERN [FILE]...",
    .purpose = "Report the consecutive occurrences of a pattern that overlap each other.",
    .groups = READS_TEXTS | TAKES_MASK | TAKES_PATTERNS,
    .options =
        (const struct option_spec[]){
            {'b', "max-gap", "N", "only pairs that start at most N apart", .heading = SELECTION},
            {'c', "count", NULL, "print the number of pairs instead", .heading = MODE},
            {0}},
    .take_option = take_option,
    .examples = "  ovocc --mask N --max-gap 2 CACACACACACA genome.fa.gz\n"
                "  ovocc --count -f motifs.txt genome.cst\n"
                "  partial-covers --best --min-length 20 -n 1 genome.cst |\n"
                "      ovocc --patterns-at - genome.cst\n"};

static cst_status put_pair(void *context, uint32_t start, uint32_t gap)
{
    const struct query *query = context;
    begin_row(query->table, start, start + gap + query->length);
    PUT_NUMBERS(query->table, start + gap, gap);
    return end_query_row(query);
}

static cst_status list_pairs(struct query *query)
{
    return cst_overlaps(query->index, query->pattern, max_gap, put_pair, query);
}

static cst_status count_pairs(struct query *query)
{
    uint32_t pairs;
    cst_status status = cst_count_overlaps(query->index, query->pattern, max_gap, &pairs);
    if (status != CST_OK)
        return status;
    begin_whole_row(query->table);
    PUT_NUMBERS(query->table, pairs);
    return end_query_row(query);
}

int main(int argc, char **argv)
{
    const struct settings *settings = parse_command_line(&tool, argc, argv);
    if (settings->mode)
        run_queries(settings, "pairs\t" QUERY_COLUMNS, count_pairs);
    else
        run_queries(settings, "next\tgap\t" QUERY_COLUMNS, list_pairs);
    return 0;
}
