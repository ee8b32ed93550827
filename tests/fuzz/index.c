/* The index loader and all that reads an index, with the checksums repaired to get past them. */
#include "fuzz/fuzz.h"
#include "index/load.h"

static void repair_checksums(uint8_t *file, size_t size)
{
    struct entry_header header;
    for (size_t at = 0, body; size - at >= sizeof header;) {
        memcpy(&header, file + at, sizeof header);
        header.checksum = header_checksum(&header);
        memcpy(file + at, &header, sizeof header);
        at += sizeof header;
        if (!entry_body_size(&header, &body))
            return;
        size_t blocks = howmany(body, CHECKED_BLOCK);
        if (body + blocks * sizeof(uint64_t) > size - at)
            return;
        for (size_t block = 0; block < blocks; block++) {
            size_t offset = block * CHECKED_BLOCK;
            uint64_t checksum = block_checksum(
                file + at + offset, MIN(body - offset, CHECKED_BLOCK), header.checksum, block);
            memcpy(file + at + body + block * sizeof checksum, &checksum, sizeof checksum);
        }
        at += body + blocks * sizeof(uint64_t);
    }
}

static void expect_answer_or_refusal(cst_status status)
{
    REQUIRE(status == CST_OK || status == CST_BAD_INDEX || status == CST_BAD_ARGUMENT);
}

static cst_status check_span(const cst_text *text, uint32_t start, uint32_t end)
{
    char spelled[64];
    size_t size = sizeof spelled;
    REQUIRE(start < end && end <= text->length);
    return cst_text_spell(text, start, end, spelled, &size);
}

static cst_status check_position(void *text, uint32_t start)
{
    return check_span(text, start, start + 1);
}

static cst_status check_pair(void *text, uint32_t start, uint32_t gap)
{
    return check_span(text, start, start + gap + 1);
}

static cst_status check_factor(void *text, const cst_factor *factor)
{
    REQUIRE(factor->coverage <= cst_text_describe(text).unmasked);
    return check_span(text, factor->start, factor->start + factor->length);
}

static cst_status check_package(void *text, const cst_package *package)
{
    return check_span(text, package->start, package->start + package->max_length);
}

static cst_status discard(void *context, const void *bytes, size_t size)
{
    (void)context, (void)bytes, (void)size;
    return CST_OK;
}

static void query(cst_text *text, const cst_index *index, cst_status made, cst_text *pattern)
{
    cst_match match;
    uint32_t pairs;
    expect_answer_or_refusal(made);
    if (made != CST_OK)
        return;
    expect_answer_or_refusal(cst_lookup(index, pattern, &match));
    expect_answer_or_refusal(cst_locate(index, pattern, check_position, text));
    expect_answer_or_refusal(cst_overlaps(index, pattern, UINT32_MAX, check_pair, text));
    expect_answer_or_refusal(cst_count_overlaps(index, pattern, 2, &pairs));
    cst_text_free(pattern);
}

static void examine(cst_text *text)
{
    cst_index *index;
    cst_text *other;
    REQUIRE(cst_index_new(text, NULL, &index) == CST_OK);
    const char *pattern = text->kind == CST_INTEGER_SYMBOLS ? "1 1 2" : "aabaa";
    cst_status made = cst_text_parse(text, pattern, strlen(pattern), &other);
    query(text, index, made, other);
    for (uint32_t length = 1; length < 12; length += 2) {
        made = cst_text_slice(text, length / 3, length / 3 + length, &other);
        query(text, index, made, other);
    }
    expect_answer_or_refusal(cst_index_write(index, discard, NULL));
    cst_index_free(index);

    expect_answer_or_refusal(cst_all_partial_covers(text, NULL, check_factor, text));
    expect_answer_or_refusal(cst_partial_seeds(text, text->length / 2, NULL, check_factor, text));
    expect_answer_or_refusal(cst_seeds_per_edge(text, NULL, check_package, text));
    expect_answer_or_refusal(cst_text_join((cst_text *[]){text, text}, 2, &other));
    if (other)
        expect_answer_or_refusal(cst_maximal_covers(other, NULL, check_factor, other));
    cst_text_free(other);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < INDEX_MAGIC_SIZE || memcmp(data, INDEX_MAGIC, INDEX_MAGIC_SIZE) != 0)
        return 0;
    uint8_t *file = malloc(size);
    REQUIRE(file);
    repair_checksums(memcpy(file, data, size), size);
    cst_reader *reader;
    cst_text *text;
    REQUIRE(cst_reader_from_memory(file, size, "input", NULL, &reader) == CST_OK);
    while (cst_reader_next(reader, &text) == CST_OK && text) {
        examine(text);
        cst_text_free(text);
    }
    cst_reader_close(reader);
    free(file);
    return 0;
}
