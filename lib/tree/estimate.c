/* What a tree will take in memory, from the figures of cst-bench(7). */
#include "buckets/suitability.h"
#include "text/nucleotides.h"

enum {
    BYTES_IN_BUCKETS = 3, /* for each symbol, the text included */
    BYTES_IN_SUFFIX_ARRAY = 8,
    BYTES_OF_WIDE_TEXT = 20,
    BYTES_IN_RUN_OF_N = 40, /* each has a mark and a node, all on one path */
    FIXED_BYTES = 4000000
};

uint64_t cst_estimate_memory(const cst_text *text)
{
    struct string string;
    if (!text_view(text, 0, text->length, &string) || string.shift != 0)
        return (uint64_t)text->length * BYTES_OF_WIDE_TEXT + FIXED_BYTES;
    struct composition composition = {0};
    if (!has_dictionary(text) && !text_is_masked(text, 'N') && !text_is_masked(text, 'n'))
        add_to_composition(&composition, string.bytes, string.length, false);
    uint64_t unknown = is_nucleotide(composition, text->length) ? composition.neutral : 0;
    uint64_t each =
        reason_for_suffix_array(text, &string) ? BYTES_IN_SUFFIX_ARRAY : BYTES_IN_BUCKETS;
    return text->length * each + unknown * BYTES_IN_RUN_OF_N + FIXED_BYTES;
}
