#include "unit/answers.h"

#include <string.h>
#include <xxhash.h>

static cst_status mix(void *digest, const void *bytes, size_t size)
{
    *(uint64_t *)digest = XXH3_64bits_withSeed(bytes, size, *(uint64_t *)digest);
    return CST_OK;
}

static cst_status mix_node(void *digest, const cst_node *node)
{
    return mix(digest, node, sizeof *node);
}

static cst_status mix_factor(void *digest, const cst_factor *factor)
{
    return mix(digest, factor, sizeof *factor);
}

static cst_status mix_package(void *digest, const cst_package *package)
{
    return mix(digest, package, offsetof(cst_package, reverse) + sizeof package->reverse);
}

static cst_status mix_repetition(void *digest, const cst_repetition *repetition)
{
    return mix(digest, repetition, sizeof *repetition);
}

static cst_status mix_span(void *digest, const cst_span *span)
{
    return mix(digest, span, sizeof *span);
}

static cst_status mix_array(void *digest, const cst_array *array)
{
    return mix(digest, array, sizeof *array);
}

static cst_status mix_copies(void *digest, const cst_copy *copies, size_t count)
{
    return mix(digest, copies, count * sizeof *copies);
}

static cst_status mix_pairs(void *digest, const cst_pair *pairs, size_t count)
{
    return mix(digest, pairs, count * sizeof *pairs);
}

static cst_status mix_position(void *digest, uint32_t start)
{
    return mix(digest, &start, sizeof start);
}

static cst_status mix_overlap(void *digest, uint32_t start, uint32_t gap)
{
    return mix_position(digest, start) == CST_OK ? mix_position(digest, gap) : CST_STOPPED;
}

static cst_status digest_queries(const cst_text *text, const cst_options *options, uint64_t *digest)
{
    cst_index *index = NULL;
    cst_text *pattern = NULL;
    cst_text *parsed = NULL;
    cst_match match;
    cst_status status = cst_index_new(text, options, &index);
    THEN(cst_text_slice(text, 1, 6, &pattern));
    const char *written = cst_text_symbol_kind(text) == CST_INTEGER_SYMBOLS ? "1 2" : "aba\\xe9";
    THEN(cst_text_parse(text, written, strlen(written), &parsed));
    THEN(cst_lookup(index, pattern, &match));
    THEN(mix(digest, &match, sizeof match));
    THEN(cst_locate(index, pattern, mix_position, digest));
    THEN(cst_locate(index, parsed, mix_position, digest));
    THEN(cst_overlaps(index, pattern, UINT32_MAX, mix_overlap, digest));
    cst_text_free(parsed);
    cst_text_free(pattern);
    cst_index_free(index);
    return status;
}

static cst_status mix_result(void *digest, const cst_result *result)
{
    cst_status status = mix(digest, &result->match, sizeof result->match);
    return THEN(mix(digest, result->starts, result->start_count * sizeof *result->starts));
}

static cst_status digest_search(const cst_text *text, const cst_options *options, uint64_t *digest)
{
    static const cst_span spans[] = {{0, 1}, {1, 6}, {2, 4}};
    cst_question question = {.wanted = CST_WANT_MATCH | CST_WANT_OVERHANGS | CST_WANT_STARTS |
                                       CST_WANT_ABSENT};
    cst_patterns *patterns;
    size_t faulty;
    cst_status status =
        cst_patterns_new(text, spans, COUNT_OF(spans),
                         (cst_pattern_options){.both_strands = CST_DNA}, &patterns, &faulty);
    THEN(cst_search(text, patterns, question, options, mix_result, digest));
    cst_patterns_free(patterns);
    patterns = NULL;
    cst_text *codes = NULL;
    THEN(cst_text_new("ANNNNNRA", 8, 1, &codes));
    THEN(cst_patterns_new(codes, &(cst_span){0, 8}, 1, (cst_pattern_options){.iupac = true},
                          &patterns, &faulty));
    THEN(cst_search(text, patterns, question, options, mix_result, digest));
    cst_patterns_free(patterns);
    cst_text_free(codes);
    return status;
}

/* A byte at a time, since the pieces in which bytes come may vary. */
static cst_status mix_bytes(void *digest, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        *(uint64_t *)digest = *(uint64_t *)digest * 1000003 + ((const uint8_t *)bytes)[i];
    return CST_OK;
}

static cst_status format_as_is(void *context, const cst_node *nodes, size_t count, cst_sink *sink,
                               void *sink_context)
{
    (void)context;
    return sink(sink_context, nodes, count * sizeof *nodes);
}

/* The counts are bounded, or a periodic text would have too many rows. */
static cst_status digest_matches(const cst_text *text, const cst_options *options, uint64_t *digest)
{
    cst_match_request request = {sizeof request, sizeof(cst_copy), .max_count = 40};
    cst_status status = cst_match_copies(text, &request, options, mix_copies, digest);
    request.flags = CST_BY_START;
    THEN(cst_match_copies(text, &request, options, mix_copies, digest));
    request.row_size = sizeof(cst_pair);
    request.both_strands = CST_DNA;
    return THEN(cst_match_pairs(text, &request, options, mix_pairs, digest));
}

static cst_status mix_spans(void *digest, const cst_span *block, size_t count)
{
    return mix_bytes(digest, block, count * sizeof *block);
}

static cst_status mix_lengths(void *digest, const uint32_t *block, size_t count)
{
    return mix_bytes(digest, block, count * sizeof *block);
}

static cst_status mix_length_rows(void *digest, const cst_length_row *block, size_t count)
{
    return mix_bytes(digest, block, count * sizeof *block);
}

static cst_status digest_unique(const cst_text *text, const cst_options *options, uint64_t *digest)
{
    cst_unique_request request = {sizeof request, .row_size = sizeof(cst_span)};
    cst_status status = cst_minimal_unique(text, &request, options, mix_spans, digest);
    request.row_size = sizeof(uint32_t);
    THEN(cst_shortest_unique(text, &request, options, mix_lengths, digest));
    request.row_size = sizeof(cst_length_row);
    request.both_strands = CST_DNA;
    THEN(cst_unique_by_length(text, &request, options, mix_length_rows, digest));
    request.row_size = sizeof(cst_span);
    request.length = 5;
    return THEN(cst_mappable_spans(text, &request, options, mix_spans, digest));
}

struct first_arrays {
    cst_array items[4];
    size_t count;
};

static cst_status keep_first_arrays(void *context, const cst_array *arrays, size_t count)
{
    struct first_arrays *first = context;
    for (size_t k = 0; k < count && first->count < COUNT_OF(first->items); k++)
        first->items[first->count++] = arrays[k];
    return CST_OK;
}

static cst_status mix_families(void *digest, const cst_family *families, size_t count)
{
    return mix(digest, families, count * sizeof *families);
}

static cst_status digest_families(const cst_text *text, const cst_options *options,
                                  uint64_t *digest)
{
    struct first_arrays first = {0};
    cst_array_request arrays = {
        sizeof arrays, sizeof(cst_array), {1, .word_length = 4}, .flags = CST_CUT_INVERSIONS};
    cst_status status = cst_find_arrays(text, &arrays, options, keep_first_arrays, &first);
    cst_family_request request = {sizeof request,     sizeof(cst_family_member),
                                  sizeof(cst_family), first.count,
                                  first.items,        (const cst_text *[]){text, text, text, text}};
    cst_text *consensuses = NULL;
    THEN(cst_array_families(&request, options, &consensuses, NULL, mix_families, digest));
    cst_text_free(consensuses);
    return status;
}

cst_status digest_index(const cst_text *text, unsigned threads, uint64_t *digest)
{
    cst_index *index;
    cst_status status = cst_index_new(text, &(cst_options){.threads = threads}, &index);
    THEN(cst_index_write(index, mix_bytes, digest));
    cst_index_free(index);
    return status;
}

static cst_status digest_occurrences(const cst_text *text, unsigned threads, uint64_t *digest)
{
    const char *name = cst_text_describe(text).name;
    const cst_options *options = &(cst_options){.threads = threads};
    cst_status status = mix(digest, name, strlen(name));
    THEN(digest_queries(text, options, digest));
    return THEN(digest_search(text, options, digest));
}

static cst_status digest_nodes(const cst_text *text, unsigned threads, uint64_t *digest)
{
    const cst_options long_ones = {.min_length = 3, .threads = threads};
    cst_status status = cst_nodes(text, true, &(cst_options){.threads = threads}, mix_node, digest);
    THEN(cst_format_nodes(text, false, &long_ones, format_as_is, mix_bytes, digest));
    return THEN(cst_best_by_length(text, &long_ones, mix_factor, digest));
}

static cst_status digest_partial_covers(const cst_text *text, unsigned threads, uint64_t *digest)
{
    const cst_options *options = &(cst_options){.threads = threads};
    uint32_t coverage = cst_text_describe(text).length / 4 * 3;
    cst_status status = cst_all_partial_covers(text, options, mix_factor, digest);
    THEN(cst_partial_covers(text, coverage, options, mix_factor, digest));
    return THEN(cst_maximal_covers(text, options, mix_factor, digest));
}

static cst_status digest_rankings(const cst_text *text, unsigned threads, uint64_t *digest)
{
    const cst_options long_ones = {.min_length = 3, .threads = threads};
    cst_status status = cst_top_repeats(text, 3, &long_ones, mix_factor, digest);
    return THEN(
        cst_on_both_strands(text, CST_DNA, CST_MAXIMAL_COVERS, 0, &long_ones, mix_factor, digest));
}

static cst_status digest_repeats(const cst_text *text, unsigned threads, uint64_t *digest)
{
    const cst_options *options = &(cst_options){.threads = threads};
    const cst_options long_ones = {.min_length = 3, .threads = threads};
    cst_status status = cst_maximal_repeats(text, &long_ones, mix_node, digest);
    THEN(cst_repeated_spans(text, (cst_repeat_rule){.length = 3}, options, mix_span, digest));
    return THEN(digest_matches(text, &long_ones, digest));
}

static cst_status digest_uniqueness(const cst_text *text, unsigned threads, uint64_t *digest)
{
    return digest_unique(text, &(cst_options){.threads = threads}, digest);
}

static cst_status digest_tandems(const cst_text *text, unsigned threads, uint64_t *digest)
{
    const cst_options *options = &(cst_options){.threads = threads};
    cst_status status =
        cst_arrays(text, (cst_array_rule){.min_length = 1}, options, mix_array, digest);
    THEN(digest_families(text, options, digest));
    THEN(cst_runs(text, options, mix_repetition, digest));
    return THEN(cst_squares(text, options, mix_repetition, digest));
}

static cst_status digest_doubled(const cst_text *text, unsigned threads, uint64_t *digest)
{
    cst_text *joined = NULL;
    cst_summary summary;
    cst_status status =
        cst_text_join((cst_text *[]){(cst_text *)text, (cst_text *)text}, 2, &joined);
    THEN(cst_summarize(joined, &(cst_options){.threads = threads}, &summary));
    THEN(mix(digest, &summary, sizeof summary));
    cst_text_free(joined);
    return status;
}

static cst_status digest_seeds(const cst_text *text, unsigned threads, uint64_t *digest)
{
    const cst_options *options = &(cst_options){.threads = threads};
    cst_text_info info = cst_text_describe(text);
    if (info.has_mask)
        return CST_OK;
    cst_status status = cst_covers(text, options, mix_factor, digest);
    THEN(cst_seeds(text, options, mix_package, digest));
    THEN(cst_seeds_per_edge(text, options, mix_package, digest));
    return THEN(cst_partial_seeds(text, info.length - 2, options, mix_factor, digest));
}

text_digester *const ROW_GROUPS[ROW_GROUP_COUNT] = {
    digest_occurrences, digest_nodes,   digest_partial_covers, digest_rankings, digest_repeats,
    digest_uniqueness,  digest_tandems, digest_doubled,        digest_seeds};

cst_status digest_rows(const cst_text *text, unsigned threads, uint64_t *digest)
{
    cst_status status = CST_OK;
    for (size_t k = 0; k < ROW_GROUP_COUNT; k++)
        THEN(ROW_GROUPS[k](text, threads, digest));
    return status;
}

cst_status digest_long_repeats(const cst_text *text, unsigned threads, uint64_t *digest)
{
    const cst_options long_ones = {.min_length = 8, .threads = threads};
    const cst_options bounded = {.min_length = 2, .max_length = 12, .threads = threads};
    cst_status status = cst_maximal_repeats(text, &long_ones, mix_node, digest);
    THEN(cst_best_by_length(text, &long_ones, mix_factor, digest));
    THEN(cst_repeated_spans(text, (cst_repeat_rule){.length = 30, .both_strands = CST_DNA},
                            &long_ones, mix_span, digest));
    THEN(cst_top_repeats(text, 9, &bounded, mix_factor, digest));
    THEN(cst_top_repeats(text, 5, &(cst_options){.threads = threads}, mix_factor, digest));
    THEN(cst_first_covers(text, CST_DNA, CST_TOP_REPEATS, 9, 9, &long_ones, mix_factor, digest));
    return THEN(cst_first_covers(text, CST_NO_NUCLEOTIDES, CST_PARTIAL_COVERS,
                                 cst_text_describe(text).length / 2, 1, &long_ones, mix_factor,
                                 digest));
}

cst_status digest_answers(const cst_text *text, unsigned threads, uint64_t *digest)
{
    cst_status status = digest_index(text, threads, digest);
    return THEN(digest_rows(text, threads, digest));
}

cst_status digest_file(const void *bytes, size_t size, cst_read_options options, text_digester *ask,
                       uint64_t *digest)
{
    cst_reader *reader;
    cst_text *text = NULL;
    *digest = 0;
    cst_status status = cst_reader_from_memory(bytes, size, "file", &options, &reader);
    while (THEN(cst_reader_next(reader, &text)) == CST_OK && text) {
        status = ask(text, 1, digest);
        cst_text_free(text);
    }
    cst_reader_close(reader);
    return status;
}
