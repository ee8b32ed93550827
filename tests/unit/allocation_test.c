/* The linker sends the allocator's calls here, in all of the unit tests and the library. */
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <zlib.h>

#include "unit/answers.h"
#include "unit/near_copies.h"

static atomic_long until_failure = -1, live_blocks;

static bool fails_now(void)
{
    return until_failure >= 0 && until_failure-- == 0;
}

static void *counted(void *block)
{
    live_blocks += block != NULL;
    return block;
}

WRAPPED(void *, malloc, size_t size)
{
    return fails_now() ? NULL : counted(real_malloc(size));
}

WRAPPED(void *, calloc, size_t count, size_t size)
{
    return fails_now() ? NULL : counted(real_calloc(count, size));
}

WRAPPED(void *, aligned_alloc, size_t alignment, size_t size)
{
    return fails_now() ? NULL : counted(real_aligned_alloc(alignment, size));
}

WRAPPED(void *, realloc, void *block, size_t size)
{
    if (fails_now())
        return NULL;
    return block ? real_realloc(block, size) : counted(real_realloc(NULL, size));
}

WRAPPED(void, free, void *block)
{
    live_blocks -= block != NULL;
    real_free(block);
}

/* A file to read, or else a text. */
struct subject {
    const void *bytes;
    size_t size;
    cst_read_options options;
    const cst_text *text;
    unsigned threads;
    text_digester *ask;
};

static cst_status digest_subject(const void *given, uint64_t *digest)
{
    const struct subject *subject = given;
    *digest = 0;
    return subject->text
               ? subject->ask(subject->text, subject->threads, digest)
               : digest_file(subject->bytes, subject->size, subject->options, subject->ask, digest);
}

typedef cst_status digester(const void *subject, uint64_t *digest);

/* Makes every `step`th allocation fail in turn, and returns how many there were. */
static long fail_in_turn(const char *name, digester *digest_of, const void *subject, long step)
{
    uint64_t wanted;
    uint64_t digest;
    CHECK_OK(digest_of(subject, &wanted));
    long failures = 0;
    for (bool failed = true; failed; failures += step) {
        set_case("%s, allocation %ld", name, failures);
        long before = live_blocks;
        until_failure = failures;
        cst_status status = digest_of(subject, &digest);
        failed = until_failure < 0;
        until_failure = -1;
        CHECK_EQUAL(live_blocks, before);
        CHECK(status == CST_OK ? digest == wanted : failed && status == CST_NO_MEMORY);
    }
    return failures;
}

static void fail_allocations(const char *name, struct subject subject, long step)
{
    long allocations = 0;
    for (size_t k = 0; k <= ROW_GROUP_COUNT; k++) {
        subject.ask = k < ROW_GROUP_COUNT ? ROW_GROUPS[k] : digest_index;
        allocations += fail_in_turn(name, digest_subject, &subject, step) - step;
    }
    CHECK(allocations > 100);
}

static void fail_each_allocation(const char *name, const void *bytes, size_t size,
                                 cst_read_options options)
{
    fail_allocations(name, (struct subject){bytes, size, .options = options}, 1);
}

static void ignore_warning(void *context, cst_warning kind, const char *message)
{
    (void)context, (void)kind, (void)message;
}

static size_t gzip(const char *text, uint8_t *packed, unsigned room)
{
    z_stream stream = {.next_in = (uint8_t *)text,
                       .avail_in = (unsigned)strlen(text),
                       .next_out = packed,
                       .avail_out = room};
    CHECK(deflateInit2(&stream, 6, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY) == Z_OK &&
          deflate(&stream, Z_FINISH) == Z_STREAM_END && deflateEnd(&stream) == Z_OK);
    return room - stream.avail_out;
}

static cst_status add_up_spans(void *digest, const cst_span *spans, size_t count)
{
    for (size_t i = 0; i < count; i++)
        *(uint64_t *)digest = *(uint64_t *)digest * 1000003 + spans[i].start + spans[i].end;
    return CST_OK;
}

static cst_status add_up_spreads(void *digest, const cst_spread *spreads, size_t count)
{
    return add_up_spans(digest, &(cst_span){spreads[count - 1].covered, spreads[0].records}, 1);
}

static cst_status compare_with_fragment(void *comparison, cst_text *fragment)
{
    cst_reference_part part = {sizeof part, .text = fragment};
    cst_status status = cst_comparison_add(comparison, &part);
    cst_text_free(fragment);
    return status;
}

/* A text is compared with the fragments of its own file. */
struct comparing {
    const char *file;
    uint64_t read_flags;
    cst_sharing_rule rule;
};

static cst_status digest_comparison(const void *given, uint64_t *digest)
{
    const struct comparing *comparing = given;
    const cst_sharing_rule *rule = &comparing->rule;
    cst_read_settings settings = {sizeof settings, .flags = comparing->read_flags};
    cst_reader *readers[2] = {0};
    cst_text *text = NULL;
    cst_text *last_fragment = NULL;
    cst_comparison *comparison = NULL;
    cst_status status = CST_OK;
    *digest = 0;
    for (size_t k = 0; k < 2; k++) {
        THEN(cst_reader_from_memory(comparing->file, strlen(comparing->file), "file", NULL,
                                    &readers[k]));
        THEN(cst_reader_configure(readers[k], &settings));
    }
    THEN(cst_reader_next(readers[0], &text));
    THEN(cst_text_set_files(text, (uint32_t[]){0, 1}, 2));
    THEN(cst_comparison_new(text, rule, NULL, &comparison));
    THEN(cst_reader_divide(readers[1], 20, rule->repeat.length - 1, compare_with_fragment,
                           comparison));
    THEN(cst_reader_next(readers[1], &last_fragment));
    THEN(compare_with_fragment(comparison, last_fragment));
    THEN(cst_comparison_finish(comparison, 0));
    THEN(cst_comparison_spans(comparison, cst_text_record_span(text, 0), add_up_spans, digest));
    cst_spread_request request = {sizeof request, sizeof(cst_spread), (cst_span[]){{0, 1}, {1, 3}},
                                  2, rule->repeat.both_strands};
    THEN(cst_spreads(text, &request, NULL, add_up_spreads, digest));
    cst_comparison_free(comparison);
    cst_text_free(text);
    cst_reader_close(readers[0]);
    cst_reader_close(readers[1]);
    return status;
}

TEST(each_allocation_of_a_comparison_may_fail)
{
    static char bases[6000] = ">x\n";
    uint64_t random = 1;
    for (size_t i = strlen(bases); i + 1 < sizeof bases; i++) {
        random = random * 6364136223846793005 + 1;
        bases[i] = "ACGU\n"[i == 3000 ? 4 : random >> 62];
    }
    const char *words = "a b c d e f g\nh a b c d e f\ng h a b c d e\nf g h i j k l\nm a b c d";
    const size_t size = sizeof(cst_sharing_rule);
    const struct comparing cases[] = {
        {bases, 0, {size, {30, .both_strands = CST_DNA_OR_RNA}, .flags = 0}},
        {words,
         CST_READ_WORDS | CST_READ_LINE_NUMBERS,
         {size, {2, 3, .invert = true}, 2, 2, CST_AND_SELF}}};
    for (size_t k = 0; k < COUNT_OF(cases); k++)
        CHECK(fail_in_turn("a comparison", digest_comparison, &cases[k], 1) > 50);
}

TEST(each_allocation_may_fail)
{
    char text[2000];
    uint64_t random = 1;
    families[0].write(text, 700, &random);
    fail_each_allocation("a Fibonacci word", text, 700, (cst_read_options){0});

    size_t size = 0;
    for (unsigned k = 0; k < 300; k++)
        size += (size_t)sprintf(text + size, "%u ", k < 20 ? k % 2 : k);
    fail_each_allocation("tokens", text, size, (cst_read_options){.format = CST_FORMAT_TOKENS});
    fail_each_allocation("ids", text, 200, (cst_read_options){CST_FORMAT_U16, .mask = "8240"});

    static const char json[] = "{\"a\": [{}], \"text\": \"aba\\u00e9aba\"}\n{\"text\": \"ababab\"}";
    fail_each_allocation("JSON lines", json, strlen(json),
                         (cst_read_options){.format = CST_FORMAT_JSONL});

    static const char latin1[] = "aba\351aba\351aba\r\n";
    static const char fastq[] = "@r\nACACACACA\n+\nIIIIIIIII\n";
    fail_each_allocation("Latin-1", latin1, strlen(latin1), (cst_read_options){.encoding = "L1"});
    fail_each_allocation("FASTQ", fastq, strlen(fastq), (cst_read_options){0});

    uint8_t packed[200];
    size = gzip(">one\nAABAABAANNAABAA\n>one\nACACACACAC\n", packed, sizeof packed);
    cst_read_options masked = {.mask = "N", .warn = ignore_warning};
    fail_each_allocation("gzip", packed, size, masked);

    masked.encoding = "L1";
    cst_text *indexed = read_text(latin1, strlen(latin1), masked);
    byte_vector file = store_index(indexed);
    fail_each_allocation("an index", file.items, file.count, masked);
    free(file.items);
    cst_text_free(indexed);
}

/* Joins a file to itself, and gives the line of the last symbol. */
static cst_status digest_lines(const void *file, uint64_t *digest)
{
    cst_read_settings settings = {sizeof settings, .flags = CST_READ_LINE_NUMBERS};
    cst_collection *collection;
    cst_text *joined = NULL;
    cst_status status = cst_collection_new(&collection);
    for (unsigned k = 0; status == CST_OK && k < 2; k++) {
        cst_reader *reader;
        status = cst_reader_from_memory(file, strlen(file), "file", NULL, &reader);
        if (status == CST_OK)
            status = cst_reader_configure(reader, &settings);
        if (status == CST_OK)
            status = cst_reader_collect(reader, collection, &(const char *){0}, &(uint32_t){0});
        cst_reader_close(reader);
    }
    if (status == CST_OK)
        status = cst_collection_finish(collection, &joined);
    *digest = joined ? cst_text_line_at(joined, cst_text_describe(joined).length - 1) : 0;
    cst_text_free(joined);
    cst_collection_free(collection);
    return status;
}

TEST(line_numbers_are_never_lost_for_lack_of_memory)
{
    char file[1001] = {0};
    for (size_t at = 0; at + 1 < sizeof file; at++)
        file[at] = at % 2 ? '\n' : 'x';
    uint64_t last_line;
    CHECK_OK(digest_lines(file, &last_line));
    CHECK_EQUAL(last_line, 500);
    CHECK(fail_in_turn("line numbers", digest_lines, file, 1) > 10);
}

/* On more threads than one, only some allocations fail, as their order differs from run to run. */
static long step_for(unsigned threads)
{
    return threads == 1 ? 1 : 37;
}

static void fail_in_buckets(unsigned threads)
{
    static const char genome[] =
        "GATTACAGATTACAGATTACANNNNNNACGTacgtacgtGATTACAGATTACAGATTACAGRTTTTT"
        "TTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTCATG";
    struct tuning tuning = {.least_shared = 1,
                            .least_part = 50,
                            .least_probed = 8,
                            .most_unpacked = CST_MAX_LENGTH,
                            .most_coverage = UINT32_MAX,
                            .least_recomputed = 20,
                            .forced_sorter = PACKED_BUCKETS,
                            .bucket_leaves = 10,
                            .least_pass = 40,
                            .most_held = 20,
                            .least_reach = 4,
                            .least_remembered = 4,
                            .scan_block = 40,
                            .starts_per_row = 1000,
                            .untested_share = 100,
                            .remnant_effort = 100};
    for (unsigned trial = 0; trial < 4; trial++) {
        bool ample = trial % 2;
        tuning.forced_sorter = trial < 2 ? PACKED_BUCKETS : FLAT_BUCKETS;
        tuning.probe_effort = ample ? 0 : 100000;
        cst_text *text =
            read_text(genome, strlen(genome), (cst_read_options){.mask = ample ? NULL : "N"});
        if (ample)
            hold_only_packed(text);
        tuning.work_per_suffix = ample ? 1000 : 1;
        tuning.seam_effort = tuning.index_cost = tuning.most_cells = ample ? 1000 : 0;
        text->tuning = &tuning;
        fail_allocations("buckets", (struct subject){.text = text, .threads = threads},
                         step_for(threads));
        cst_text_free(text);
    }
}

/* Reads two records, joins them and digests a slice. */
static cst_status digest_joined(const void *given, uint64_t *digest)
{
    const byte_vector *file = given;
    cst_reader *reader = NULL;
    cst_text *texts[4] = {0};
    cst_status status = cst_reader_from_memory(file->items, file->count, "file", NULL, &reader);
    for (size_t k = 0; status == CST_OK && k < 2; k++)
        status = cst_reader_next(reader, &texts[k]);
    if (status == CST_OK)
        status = cst_text_join(texts, 2, &texts[2]);
    if (status == CST_OK)
        status = cst_text_slice(texts[0], 1, texts[0]->length, &texts[3]);
    *digest = status == CST_OK ? texts[2]->unmasked + texts[3]->packed->segments.count : 0;
    for (size_t k = 0; k < 4; k++)
        cst_text_free(texts[k]);
    cst_reader_close(reader);
    return status;
}

/* The first record is packed, and the second is until its protein comes. */
TEST(allocations_may_fail_while_packing)
{
    byte_vector file = {0};
    uint64_t random = 1;
    for (unsigned record = 0; record < 2; record++) {
        CHECK(append_bytes(&file, record ? "\n>y\n" : ">x\n", 3 + record));
        for (unsigned i = 0; i < 2 * LEAST_HELD_PACKED; i++) {
            const char *alphabet = record && i > 3 * LEAST_HELD_PACKED / 2 ? "ADEG"
                                   : i % 999                               ? "ACGT"
                                                                           : "NNRY";
            CHECK(PUSH(&file, (uint8_t)alphabet[random_below(&random, 4)]));
        }
    }
    CHECK(fail_in_turn("packing", digest_joined, &file, 1) > 50);
    free(file.items);
}

static void fail_on_near_copies(unsigned threads)
{
    char letters[240];
    uint64_t random = 1;
    for (unsigned trial = 0; trial < 4; trial++) {
        write_near_copies(letters, sizeof letters, trial % 2 ? 'N' : '\0', 40, &random);
        cst_text *text = read_text(letters, sizeof letters, (cst_read_options){.mask = "N"});
        struct tuning tuning = tiny_tuning(&random);
        tuning.least_pass = tuning.bucket_leaves = 16;
        tuning.rounds_for_landmarks = tuning.rounds_for_denser = 0;
        tuning.probe_effort = tuning.remnant_effort = 100000;
        tuning.work_per_suffix = trial < 3 ? 1000 : 1;
        tuning.starts_per_row = trial < 2 ? 1000 : 20;
        text->tuning = &tuning;
        struct subject subject = {.text = text, .threads = threads, .ask = digest_long_repeats};
        CHECK(fail_in_turn("near copies", digest_subject, &subject, step_for(threads)) > 100);
        cst_text_free(text);
    }
}

TEST(allocations_may_fail_in_buckets)
{
    fail_in_buckets(1);
    fail_on_near_copies(1);
}

TEST(allocations_may_fail_on_threads)
{
    fail_in_buckets(2);
    fail_on_near_copies(2);
}
