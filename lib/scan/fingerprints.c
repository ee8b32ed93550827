/*
 * Karp and Rabin's search, for many needles in a short text. Its table takes a few bytes a needle,
 * and nothing of it is translated for a text. Needles whose lengths have the same highest bit form
 * a class. Their anchors are prefixes as long as the shortest, and a text is read once for each
 * class.
 */
#include <xxhash.h>

#include "scan/scan.h"

enum {
    CLASSES = 32
};

#define RADIX UINT64_C(0xd6e8feb86659fd93)

/* The needles of one bucket are chained. A needle is known by its number plus 1, and 0 is none. */
struct link {
    uint32_t next, check;
};

struct fingerprints {
    uint32_t anchor_lengths[CLASSES]; /* 0 for an empty class */
    unsigned bits;                    /* there are 2^bits buckets */
    uint32_t *first;                  /* of each bucket; they follow the links */
    struct link links[];
};

/* Returns a number for a symbol of a text, which is the same in any text that has that symbol. */
static uint64_t term_of(const cst_text *text, uint32_t symbol)
{
    if (symbol < FIRST_MULTIBYTE_SYMBOL || !has_dictionary(text))
        return symbol + 1;
    struct spelling spelling =
        dictionary_spelling(&text->dictionary, symbol - FIRST_MULTIBYTE_SYMBOL);
    return XXH3_64bits(spelling.bytes, spelling.size);
}

struct fingerprints *fingerprints_new(const struct needles *needles)
{
    unsigned bits = highest_bit(needles->count | 2);
    size_t links = (size_t)needles->count + 1;
    size_t size = links * sizeof(struct link) + (sizeof(uint32_t) << bits);
    struct fingerprints *table = calloc(1, sizeof *table + size);
    if (!table)
        return NULL;
    table->bits = bits;
    table->first = (uint32_t *)&table->links[links];
    for (uint32_t number = 0; number < needles->count; number++) {
        uint32_t length = needles->items[number].length;
        uint32_t *shortest = &table->anchor_lengths[highest_bit(length)];
        *shortest = *shortest ? MIN(*shortest, length) : length;
    }
    for (uint32_t number = 0; number < needles->count; number++) {
        const struct needle *needle = &needles->items[number];
        uint32_t length = table->anchor_lengths[highest_bit(needle->length)];
        uint64_t print = 0;
        for (uint32_t at = 0; at < length; at++)
            print = print * RADIX + term_of(needles->source, needle_symbol(needles, needle, at));
        uint32_t *first = &table->first[hash_to_bits(print, bits)];
        table->links[number + 1] = (struct link){*first, (uint32_t)print};
        *first = number + 1;
    }
    return table;
}

struct matching {
    const struct scan_request *request;
    struct string string;
    struct tallies *tallies;
    uint64_t compared;
};

/* Tallies a needle if it occurs at `start`. */
static cst_status compare_needle(struct matching *matching, uint32_t number, uint32_t start)
{
    const struct scan_request *request = matching->request;
    const struct needle *needle = &request->needles->items[number];
    uint32_t most = MIN(needle->length, matching->string.length - start);
    uint32_t at = 0;
    uint32_t code;
    while (at < most &&
           find_symbol(request->needles, needle_symbol(request->needles, needle, at), request->text,
                       &code) &&
           code == code_at(&matching->string, start + at))
        at++;
    matching->compared += at + 1;
    if (matching->compared > request->most_occurrences)
        return CST_STOPPED;
    if (at < needle->length)
        return CST_OK;
    struct tally *tally = tally_of(matching->tallies, number);
    return tally && add_occurrence(tally, &request->question, start, at) ? CST_OK : CST_NO_MEMORY;
}

static uint64_t term_at(const struct matching *matching, uint32_t at)
{
    const cst_text *text = matching->request->text;
    return term_of(text, symbol_of_code(text, code_at(&matching->string, at)));
}

/* Slides a window of `length` symbols over the text, for the needles with anchors of that length.
 */
static cst_status slide(const struct fingerprints *table, struct matching *matching,
                        uint32_t length)
{
    const struct needle *needles = matching->request->needles->items;
    cst_status status = CST_OK;
    uint64_t print = 0;
    uint64_t weight = 1; /* of the window's first term */
    for (uint32_t end = 1; status == CST_OK && end <= matching->string.length; end++) {
        print = print * RADIX + term_at(matching, end - 1);
        if (end < length) {
            weight *= RADIX;
            continue;
        }
        for (uint32_t k = table->first[hash_to_bits(print, table->bits)]; k && status == CST_OK;
             k = table->links[k].next)
            if (table->links[k].check == (uint32_t)print &&
                highest_bit(needles[k - 1].length) == highest_bit(length))
                status = compare_needle(matching, k - 1, end - length);
        print -= weight * term_at(matching, end - length);
    }
    return status;
}

cst_status match_fingerprints(const struct fingerprints *table, const struct scan_request *request,
                              struct tallies *tallies, uint64_t *steps)
{
    struct window window;
    cst_status status = text_window(request->text, 0, request->text->length, &window);
    struct matching matching = {request, window.string, .tallies = tallies};
    *steps = 0;
    for (unsigned k = 0; status == CST_OK && k < CLASSES; k++)
        if (table->anchor_lengths[k] > 0) {
            status = slide(table, &matching, table->anchor_lengths[k]);
            *steps += window.string.length;
        }
    *steps += matching.compared;
    free(window.copy);
    return status;
}
