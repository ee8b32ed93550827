/* A program that was written against cst.h of release 1.0, and calls each of its functions. */
#include <cst.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MUST(call) (printf("\n%s:", #call), (call) == CST_OK ? (void)0 : exit(1))

static cst_status show_node(void *context, const cst_node *node)
{
    (void)context;
    printf(" %u,%u,%u,%u,%u,%u,%u,%u", node->start, node->last_start, node->length,
           node->parent_length, node->occurrences, node->nov, node->coverage, node->kind);
    return CST_OK;
}

static cst_status show_factor(void *context, const cst_factor *factor)
{
    (void)context;
    printf(" %u,%u,%u,%u", factor->start, factor->length, factor->occurrences, factor->coverage);
    return CST_OK;
}

static cst_status show_package(void *context, const cst_package *package)
{
    (void)context;
    printf(" %u,%u,%u,%d", package->start, package->min_length, package->max_length,
           package->reverse);
    return CST_OK;
}

static cst_status show_repetition(void *context, const cst_repetition *repetition)
{
    (void)context;
    printf(" %u,%u,%u", repetition->start, repetition->end, repetition->period);
    return CST_OK;
}

static cst_status show_position(void *context, uint32_t start)
{
    (void)context;
    printf(" %u", start);
    return CST_OK;
}

static cst_status show_overlap(void *context, uint32_t start, uint32_t gap)
{
    show_position(context, start);
    return show_position(context, gap);
}

static char file[1 << 14];
static size_t file_size;

static cst_status store(void *context, const void *bytes, size_t size)
{
    (void)context;
    if (size > sizeof file - file_size)
        return CST_IO_ERROR;
    memcpy(file + file_size, bytes, size);
    file_size += size;
    return CST_OK;
}

static void show_warning(void *context, cst_warning kind, const char *message)
{
    (void)context, (void)message;
    printf(" warning %d", (int)kind);
}

static void show_tree(const cst_text *text)
{
    const cst_options options = {2, 9, 2};
    cst_summary summary;
    uint64_t seeds;
    uint32_t shortest;
    MUST(cst_nodes(text, true, &options, show_node, NULL));
    MUST(cst_summarize(text, NULL, &summary));
    printf(" %u %u %u %u %u", summary.alphabet, summary.branches, summary.squares, summary.runs,
           summary.best_coverage);
    MUST(cst_best_by_length(text, &options, show_factor, NULL));
    MUST(cst_frontier(text, NULL, show_factor, NULL));
    MUST(cst_all_partial_covers(text, NULL, show_factor, NULL));
    MUST(cst_maximal_covers(text, NULL, show_factor, NULL));
    MUST(cst_partial_covers(text, 12, &options, show_factor, NULL));
    MUST(cst_covers(text, NULL, show_factor, NULL));
    MUST(cst_partial_seeds(text, 17, NULL, show_factor, NULL));
    MUST(cst_seeds(text, NULL, show_package, NULL));
    MUST(cst_seeds_per_edge(text, NULL, show_package, NULL));
    MUST(cst_count_seeds(text, NULL, &seeds, &shortest));
    printf(" %u %u", (unsigned)seeds, shortest);
    MUST(cst_runs(text, NULL, show_repetition, NULL));
    MUST(cst_squares(text, NULL, show_repetition, NULL));
}

static void show_queries(const cst_text *text)
{
    cst_index *index;
    cst_text *pattern;
    cst_match match;
    uint32_t pairs;
    MUST(cst_index_new(text, NULL, &index));
    MUST(cst_text_parse(text, "aab\\x61a", 8, &pattern));
    MUST(cst_lookup(index, pattern, &match));
    printf(" %u %u %u %u %u %u %u", match.start, match.occurrences, match.overlaps, match.coverage,
           match.seed_coverage, match.left_overhang, match.right_overhang);
    MUST(cst_locate(index, pattern, show_position, NULL));
    MUST(cst_overlaps(index, pattern, 4, show_overlap, NULL));
    MUST(cst_count_overlaps(index, pattern, 3, &pairs));
    printf(" %u", pairs);
    MUST(cst_index_write(index, store, NULL));
    MUST(cst_index_write_end(1, store, NULL));
    cst_text_free(pattern);
    cst_index_free(index);
}

static void show_files(void)
{
    static const char fasta[] = ">one\nacNNac\n>one\nA>\n";
    const cst_read_options options = {CST_FORMAT_FASTA, CST_CASE_FOLD, "L1", "n",
                                      show_warning,     NULL};
    cst_reader *reader;
    cst_text *parts[2];
    cst_text *joined;
    const char *line;
    char spelled[32];
    size_t size = sizeof spelled;
    MUST(cst_reader_from_memory(file, file_size, "index", NULL, &reader));
    MUST(cst_reader_next(reader, &parts[0]));
    MUST(cst_text_spell(parts[0], 1, 6, spelled, &size));
    printf(" %.*s", (int)size, spelled);
    cst_text_free(parts[0]);
    cst_reader_close(reader);

    MUST(cst_reader_from_memory(fasta, strlen(fasta), "file", &options, &reader));
    MUST(cst_reader_next(reader, &parts[0]));
    MUST(cst_text_slice(parts[0], 1, 5, &parts[1]));
    MUST(cst_text_join(parts, 2, &joined));
    cst_text_info info = cst_text_describe(joined);
    printf(" %s %u %u %d %d", info.name, info.length, info.unmasked, (int)info.format,
           info.has_mask);
    cst_text_free(joined);
    cst_status status = cst_reader_next(reader, &joined);
    printf(" %d %d %.7s", (int)status, cst_status_message(status)[0] != '\0',
           cst_reader_error(reader));
    cst_reader_close(reader);
    cst_text_free(parts[0]);
    cst_text_free(parts[1]);

    MUST(cst_reader_from_fd(0, "stdin", NULL, &reader));
    MUST(cst_reader_line(reader, &line, &size));
    printf(" %s %u", line, (unsigned)size);
    cst_reader_close(reader);
}

int main(void)
{
    cst_text *text;
    printf("%u %d %d %d", CST_MAX_LENGTH, CST_BRANCH, CST_SQUARE, CST_LEAF);
    MUST(cst_text_new("aaabaabaabaaabaaaa", 18, 1, &text));
    show_tree(text);
    show_queries(text);
    show_files();
    cst_text_free(text);
    return puts("") == EOF;
}
