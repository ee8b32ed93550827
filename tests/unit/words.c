#include "unit/words.h"

#include <string.h>

#include "order/buckets/keyed_suffix.h"
#include "periods/probes.h"

cst_text *read_text(const void *bytes, size_t size, cst_read_options options)
{
    cst_reader *reader;
    cst_text *text;
    CHECK_OK(cst_reader_from_memory(bytes, size, "word", &options, &reader));
    CHECK_OK(cst_reader_next(reader, &text));
    CHECK(text);
    cst_reader_close(reader);
    return text;
}

byte_vector store_index(const cst_text *text)
{
    byte_vector file = {0};
    cst_index *index;
    CHECK_OK(cst_index_new(text, NULL, &index));
    CHECK_OK(cst_index_write(index, add_to_bytes, &file));
    CHECK_OK(cst_index_write_end(1, add_to_bytes, &file));
    cst_index_free(index);
    return file;
}

struct tuning tiny_tuning(uint64_t *random)
{
    /* Work is counted in whole rounds, so these budgets end at the first tie, midway, or never. */
    static const uint32_t work[] = {0, 1, 2, 3, 1000, 1000, 1000, 1000};
    return (struct tuning){.least_shared = 1,
                           .least_part = 1U << random_below(random, 8),
                           .seam_effort = random_below(random, 4) ? 1000 : 0,
                           .most_unpacked = CST_MAX_LENGTH,
                           .most_coverage = UINT32_MAX,
                           .least_recomputed =
                               random_below(random, 3) ? MAX_LCP : 1U << random_below(random, 6),
                           .forced_sorter = random_below(random, 3) ? PACKED_BUCKETS : FLAT_BUCKETS,
                           .least_filtered = random_below(random, 4) ? 0 : UINT32_MAX,
                           .bucket_leaves = 1U << 2 * random_below(random, 5),
                           .least_pass = 1U << 2 * random_below(random, 6),
                           .most_held = 1U << 3 * random_below(random, 3),
                           .least_reach = 1U << 2 * random_below(random, 4),
                           .least_remembered = 1U << 2 * random_below(random, 4),
                           .work_per_suffix = work[random_below(random, COUNT_OF(work))],
                           .rounds_for_landmarks = random_below(random, 3) ? 0 : 2,
                           .rounds_for_denser = random_below(random, 2) ? 0 : 1000,
                           .least_probed = PROBE_LENGTH,
                           .probe_effort = random_below(random, 4) ? 1000000 : 1,
                           .index_cost = random_below(random, 3) * 10,
                           .most_cells = UINT32_MAX,
                           .starts_per_row = 1U << 3 * random_below(random, 6),
                           .untested_share = 1U << 2 * random_below(random, 6),
                           .remnant_effort = random_below(random, 4) ? 1000000 : 1,
                           .scan_block = 1U << 2 * random_below(random, 4)};
}

/* Grows by copies of its own factors and of its last period, with a rare new letter. */
void write_repetitive(char *letters, size_t n, uint64_t *random)
{
    size_t length = 0;
    size_t alphabet = 2 + random_below(random, 2);
    for (size_t start = 2 + random_below(random, 5); length < n;) {
        if (length < start || random_below(random, 3) == 0) {
            letters[length++] = (char)('a' + random_below(random, alphabet));
            continue;
        }
        size_t from = random_below(random, length);
        for (size_t copied = random_below(random, 2 * (length - from)) + 1;
             copied > 0 && length < n; copied--)
            letters[length++] = letters[from++];
    }
}

static void change_case(char *letters, size_t count)
{
    for (size_t i = 0; i < count; i++)
        letters[i] ^= 0x20;
}

void write_genome(char *letters, size_t n, uint64_t *random)
{
    static const char *const alphabets[] = {"ACGT", "ACGT", "AAATTTCG", "ACGU", "acgt", "ACGTTU"};
    static const char others[] = "NNNN-BRWn~";
    const char *bases = alphabets[random_below(random, COUNT_OF(alphabets))];
    for (size_t length = 0, size; length < n; length += size) {
        size = 1 + random_below(random, 1 + (n >> (1 + random_below(random, 6))));
        size = MIN(size, n - length);
        uint32_t kind = length > 0 ? random_below(random, 9) : 0;
        size_t back = length > 0 ? 1 + random_below(random, kind < 5 ? length : MIN(length, 7)) : 0;
        if (kind == 8) {
            size = random_below(random, 2) ? 1 : size;
            memset(letters + length, others[random_below(random, strlen(others))], size);
        }
        for (size_t i = length; kind < 8 && i < length + size; i++)
            letters[i] =
                (char)(kind < 3 ? bases[random_below(random, strlen(bases))] : letters[i - back]);
        if (kind == 2 && random_below(random, 2))
            change_case(letters + length, size);
    }
}
