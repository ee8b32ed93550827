/* A program that was written against cst.h of release 1.1, and calls each function new in that. */
#include <cst.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MUST(call) (printf("\n%s:", #call), (call) == CST_OK ? (void)0 : exit(1))

static cst_status show_node(void *context, const cst_node *node)
{
    (void)context;
    printf(" %u,%u,%u,%u", node->start, node->length, node->occurrences, node->coverage);
    return CST_OK;
}

static cst_status show_factor(void *context, const cst_factor *factor)
{
    (void)context;
    printf(" %u,%u,%u,%u", factor->start, factor->length, factor->occurrences, factor->coverage);
    return CST_OK;
}

static cst_status show_result(void *context, const cst_result *result)
{
    (void)context;
    printf(" %zu,%d,%u,%u,%u", result->pattern, result->reverse, result->match.occurrences,
           result->disjoint, result->pairs);
    for (size_t k = 0; k < result->start_count; k++)
        printf("@%u", result->starts[k]);
    return CST_OK;
}

static cst_status format_lengths(void *context, const cst_node *nodes, size_t count, cst_sink *sink,
                                 void *sink_context)
{
    cst_status status = CST_OK;
    (void)context;
    for (size_t k = 0; k < count && status == CST_OK; k++) {
        char letter = (char)('a' + nodes[k].length);
        status = sink(sink_context, &letter, 1);
    }
    return status;
}

static cst_status show_bytes(void *context, const void *bytes, size_t size)
{
    (void)context;
    return fwrite(bytes, 1, size, stdout) == size ? CST_OK : CST_IO_ERROR;
}

static cst_text *collect(void)
{
    static const char file[] = ">one\nGATTACAgattacaTGTAATC\n>two\nCAGCAGCAGNNGATTACA\n";
    cst_read_options options = {CST_FORMAT_FASTA, CST_CASE_SOFT_MASK, NULL, "N", NULL, NULL};
    cst_reader *reader;
    cst_collection *collection;
    cst_text *first;
    cst_text *joined;
    const char *name;
    uint32_t length;
    MUST(cst_reader_from_memory(file, strlen(file), "file", &options, &reader));
    cst_reader_allow_long(reader);
    MUST(cst_collection_new(&collection));
    MUST(cst_reader_next(reader, &first));
    MUST(cst_collection_add(collection, first));
    MUST(cst_reader_collect(reader, collection, &name, &length));
    printf(" %s %u %u", name, length, (unsigned)cst_collection_length(collection));
    MUST(cst_collection_finish(collection, &joined));
    cst_collection_free(collection);
    cst_text_free(first);
    cst_reader_close(reader);
    return joined;
}

static void search(const cst_text *text)
{
    const cst_span spans[] = {{0, 4}, {22, 28}};
    cst_pattern_options both = {false, CST_DNA};
    cst_question question = {
        CST_WANT_MATCH | CST_WANT_DISJOINT | CST_WANT_PAIR_COUNT | CST_WANT_STARTS, 1, 99, true};
    cst_patterns *patterns;
    size_t faulty;
    MUST(cst_patterns_new(text, spans, 2, both, &patterns, &faulty));
    MUST(cst_search(text, patterns, question, NULL, show_result, NULL));
    cst_patterns_free(patterns);
}

int main(void)
{
    const cst_options options = {3, 0, 2};
    const cst_repetition run = {22, 31, 3};
    cst_text *text = collect();
    cst_text *motif;
    cst_molecule molecule;
    char letters[3];
    size_t size = sizeof letters;
    MUST(cst_text_molecule(text, &molecule));
    printf(" %d %d %d %d", (int)molecule, (int)cst_text_guess_molecule(text),
           cst_text_whole(text) == text, cst_estimate_memory(text) > 0);
    MUST(cst_maximal_repeats(text, &options, show_node, NULL));
    printf(" %.1f", cst_text_progress(text));
    MUST(cst_format_nodes(text, false, &options, format_lengths, show_bytes, NULL));
    MUST(cst_format_maximal_repeats(text, NULL, format_lengths, show_bytes, NULL));
    MUST(cst_top_repeats(text, 2, &options, show_factor, NULL));
    MUST(cst_on_both_strands(text, molecule, CST_TOP_REPEATS, 2, &options, show_factor, NULL));
    MUST(cst_run_motif(text, &run, molecule, &motif));
    MUST(cst_text_spell(motif, 0, 3, letters, &size));
    printf(" %.3s", letters);
    search(text);
    cst_text_free(motif);
    cst_text_free(text);
    return puts("") < 0;
}
