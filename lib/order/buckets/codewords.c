/*
 * The symbols that occur stand in a row, in order, after the end of the text. The row is split
 * where the occurrences on the two sides are most nearly equal. The left side's codewords go on
 * with 0, the right side's with 1, and each side is split again until it is one symbol.
 *
 * From a symbol upwards, the occurrences in its sides grow at least as Fibonacci's numbers do.
 * Hence a codeword is not much longer than its symbol's information, and none of a flat text has 50
 * bits.
 */
#include "order/buckets/codewords.h"

enum {
    TABLES = 4,
    MOST_LENGTH = 64 - CODEWORD_LENGTH_BITS,
    SYMBOLS_PER_COUNTER = 8 /* a part has counters of its own only if it has so many for each */
};

struct census {
    const struct string *string;
    struct division division;
    uint32_t *counts; /* [part][symbol] */
};

static cst_status count_part(void *context, unsigned part)
{
    const struct census *census = context;
    const struct string string = *census->string;
    struct range range = part_of(census->division, part, 1);
    uint32_t *counts = census->counts + (size_t)part * string.alphabet;
    /* Bytes take turns at several tables, or in a row of spaces each would wait for the last. */
    uint32_t tables[TABLES][BYTE_ALPHABET] = {0};
    for (; string.shift == 0 && range.to - range.from >= TABLES; range.from += TABLES)
        for (uint32_t table = 0; table < TABLES; table++)
            tables[table][string.bytes[range.from + table]]++;
    for (uint32_t table = 0; table < TABLES; table++)
        for (uint32_t code = 0; code < MIN(string.alphabet, BYTE_ALPHABET); code++)
            counts[code] += tables[table][code];
    for (uint32_t position = range.from; position < range.to; position++)
        counts[code_at(&string, position)]++;
    return CST_OK;
}

/* Returns the occurrences of each symbol, or NULL. */
static uint32_t *count_symbols(const struct string *string, struct division division)
{
    uint32_t affordable = string->length / SYMBOLS_PER_COUNTER / string->alphabet;
    division.parts = MAX(MIN(MIN(division.parts, division.threads), affordable), 1);
    size_t counters = (size_t)division.parts * string->alphabet;
    struct census census = {string, division, new_zeroed_array(counters, sizeof(uint32_t))};
    if (!census.counts)
        return NULL;
    (void)run_parts(division, count_part, &census);
    for (size_t first = string->alphabet; first < counters; first += string->alphabet)
        for (uint32_t symbol = 0; symbol < string->alphabet; symbol++)
            census.counts[symbol] += census.counts[first + symbol];
    return census.counts;
}

/* A place in the row. The first is the end of the text, and the last only closes the row. */
struct place {
    uint32_t symbol;
    uint32_t before; /* the occurrences at all earlier places */
};

/* Some places, whose codewords start alike. */
struct side {
    uint32_t from, to;
    codeword start;
};

/* Returns the first place of the right half of a side that has two places or more. */
static uint32_t find_split(const struct place *row, struct side side)
{
    uint64_t twice_middle = (uint64_t)row[side.from].before + row[side.to].before;
    uint32_t low = side.from + 1;
    uint32_t high = side.to - 1;
    while (low < high) {
        uint32_t place = low + (high - low) / 2;
        bool lies_mostly_left = (uint64_t)row[place].before + row[place + 1].before < twice_middle;
        low = lies_mostly_left ? place + 1 : low;
        high = lies_mostly_left ? high : place;
    }
    return low;
}

static void split_row(const struct place *row, uint32_t places, codeword *codewords)
{
    struct side unsplit[MOST_LENGTH + 1] = {{0, places, 0}};
    for (size_t count = 1; count > 0;) {
        count--;
        struct side side = unsplit[count];
        if (side.to - side.from == 1) {
            if (side.from > 0)
                codewords[row[side.from].symbol] = side.start;
            continue;
        }
        assert(length_of(side.start) < MOST_LENGTH && count + 2 <= COUNT_OF(unsplit));
        uint32_t split = find_split(row, side);
        codeword with_zero = side.start + 1;
        codeword with_one = with_zero | UINT64_C(1) << (63 - length_of(side.start));
        unsplit[count] = (struct side){split, side.to, with_one};
        unsplit[count + 1] = (struct side){side.from, split, with_zero};
        count += 2;
    }
}

/* Notes the lengths of the unmasked symbols' codewords, and makes the others endless. */
static void measure_codewords(struct codebook *codebook, const uint32_t *counts,
                              const uint64_t *masked)
{
    uint64_t bits = 1;
    uint64_t occurrences = 1;
    codebook->shortest = MOST_LENGTH;
    for (uint32_t symbol = 0; symbol < codebook->string.alphabet; symbol++) {
        if (counts[symbol] == 0)
            continue;
        if (masked && bit_test(masked, symbol)) {
            codebook->codewords[symbol] |= ENDLESS;
            continue;
        }
        unsigned length = length_of(codebook->codewords[symbol]);
        codebook->unmasked_alphabet++;
        codebook->shortest = MIN(codebook->shortest, length);
        codebook->longest = MAX(codebook->longest, length);
        bits += (uint64_t)counts[symbol] * length;
        occurrences += counts[symbol];
    }
    codebook->mean_length = (float)bits / (float)occurrences;
}

struct codebook *make_codebook(const struct strands *strands, unsigned threads)
{
    struct codebook *codebook = malloc(sizeof *codebook);
    if (!codebook)
        return NULL;
    uint32_t alphabet = strands->flat.alphabet;
    *codebook = (struct codebook){.string = strands->flat,
                                  .codewords = new_dense_array(alphabet, sizeof(codeword))};
    uint32_t *counts =
        count_symbols(&codebook->string, divide_text(strands->middle, threads, strands->tuning));
    struct place *row = new_array((size_t)alphabet + 2, sizeof *row);
    bool has_memory = counts && row && codebook->codewords;
    if (has_memory) {
        uint32_t places = 1;
        uint32_t before = 1; /* the text ends once */
        row[0] = (struct place){0};
        for (uint32_t symbol = 0; symbol < alphabet; symbol++) {
            if (counts[symbol] > 0)
                row[places++] = (struct place){symbol, before};
            before += counts[symbol];
        }
        row[places].before = before;
        split_row(row, places, codebook->codewords);
        measure_codewords(codebook, counts, strands->masked);
    }
    free(counts);
    free(row);
    if (has_memory)
        return codebook;
    codebook_free(codebook);
    return NULL;
}

void codebook_free(struct codebook *codebook)
{
    if (codebook)
        free(codebook->codewords);
    free(codebook);
}
