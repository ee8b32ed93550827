#include "buckets/packed.h"

#include <stdatomic.h>

enum {
    SHORT_SEGMENT = 1024,
    DECISIVE_LEAD = 8,
    PADDING = 32 /* bytes after the digits, so that a vector can be loaded from any of them */
};

/*
 * Returns whichever of T and U first leads clearly, in a sample at ever wider steps. The other one
 * is a lone symbol.
 */
static uint8_t fourth_base(const struct string *string)
{
    int lead_of_u = 0;
    for (uint32_t i = 0; i < string->length && abs(lead_of_u) < DECISIVE_LEAD; i += 1 + i / 256) {
        uint8_t lower = string->bytes[i] | CASE_BIT;
        lead_of_u += lower == 'u' ? 1 : 0;
        lead_of_u -= lower == 't' ? 1 : 0;
    }
    return lead_of_u > 0 ? 'U' : 'T';
}

/*
 * Puts a symbol in the bank `*name`. While that is -1 the bank is empty, and takes this symbol as
 * its name.
 */
static void put_in_bank(struct packed_text *packed, uint8_t symbol, enum bank_kind kind, int *name)
{
    if (*name < 0)
        *name = symbol;
    packed->bank_of[symbol] = (uint8_t)*name;
    packed->kind_of[symbol] = (uint8_t)kind;
}

static void assign_banks(struct packed_text *packed, const uint64_t *masked)
{
    for (unsigned symbol = 0; symbol < BYTE_ALPHABET; symbol++) {
        packed->bank_of[symbol] = (uint8_t)symbol;
        packed->kind_of[symbol] = LONE_SYMBOL;
    }
    int masked_name = -1;
    int base_names[2] = {-1, -1};
    for (uint32_t first = 0; masked && first < packed->string.alphabet; first += 64)
        for (uint64_t bits = masked[first / 64]; bits; bits &= bits - 1)
            put_in_bank(packed, (uint8_t)(first + lowest_bit(bits)), MASKED_SYMBOLS, &masked_name);
    for (unsigned k = 0; k < 8; k++) {
        uint8_t base = base_of(packed, k < 4 ? 'A' : 'a', k % 4);
        if (packed->kind_of[base] == LONE_SYMBOL)
            put_in_bank(packed, base, BASES, &base_names[k / 4]);
    }
}

/*
 * Lists a symbol's *kin*, which may follow it without a break: the bases of its bank, filled up
 * with the symbol itself.
 */
static void list_kin(const struct packed_text *packed, uint8_t symbol, uint8_t kin[4])
{
    for (unsigned digit = 0; digit < 4; digit++) {
        uint8_t base = base_of(packed, symbol, digit);
        kin[digit] = packed->bank_of[base] == packed->bank_of[symbol] ? base : symbol;
    }
}

static bool are_all_kin(const uint8_t *bytes, const uint8_t kin[4])
{
    uint8_t all = 1;
    for (size_t k = 0; k < 64; k++)
        all &= (bytes[k] == kin[0]) | (bytes[k] == kin[1]) | (bytes[k] == kin[2]) |
               (bytes[k] == kin[3]);
    return all;
}

/* Packs 64 symbols, eight at a time, as digit_of would one by one. */
static void pack_64_digits(const uint8_t *restrict bytes, uint8_t *restrict digits)
{
    for (size_t k = 0; k < 8; k++) {
        uint64_t word = load_word(bytes + 8 * k);
        word = (word >> 1 ^ word >> 2) & in_each_byte(3);
        /* The product gathers the four digits of each half in its highest byte. */
        word *= UINT64_C(0x40100401);
        digits[2 * k] = (uint8_t)(word >> 24);
        digits[2 * k + 1] = (uint8_t)(word >> 56);
    }
}

/* Returns a bit for each of 64 symbols, set where its bank is not that of the symbol before. */
static uint64_t find_breaks(const struct packed_text *packed, uint8_t before, const uint8_t *bytes)
{
    uint8_t banks[65] = {packed->bank_of[before]};
    uint8_t flags[64];
    for (size_t k = 0; k < 64; k++)
        banks[k + 1] = packed->bank_of[bytes[k]];
    for (size_t k = 0; k < 64; k++)
        flags[k] = banks[k + 1] != banks[k];
    return pack_flags(flags);
}

struct packing {
    struct packed_text *packed;
    struct division division;
    _Atomic uint32_t breaks;
    _Atomic uint64_t symbols[BYTE_ALPHABET / 64];
};

/* Lists the kin of a segment's first symbol, and notes that they may occur in the text. */
static void note_kin(struct packing *packing, uint8_t symbol, uint8_t kin[4])
{
    list_kin(packing->packed, symbol, kin);
    for (unsigned k = 0; k < 4 && packing->packed->kind_of[symbol] != MASKED_SYMBOLS; k++) {
        uint64_t bit = UINT64_C(1) << kin[k] % 64;
        if (!(packing->symbols[kin[k] / 64] & bit))
            packing->symbols[kin[k] / 64] |= bit;
    }
}

static cst_status pack_part(void *context, unsigned part)
{
    struct packing *packing = context;
    struct packed_text *packed = packing->packed;
    struct range range = part_of(packing->division, part, POSITION_BLOCK);
    if (range.from == range.to)
        return CST_OK;
    uint8_t before = packed->string.bytes[range.from > 0 ? range.from - 1 : 0];
    uint8_t kin[4];
    uint8_t last_word[64]; /* the end of the text, filled up with its last symbol */
    uint32_t break_count = 0;
    note_kin(packing, before, kin);
    for (uint32_t first = range.from; first < range.to; first += 64) {
        const uint8_t *bytes = packed->string.bytes + first;
        if (range.to - first < 64) {
            memset(last_word, bytes[range.to - first - 1], sizeof last_word);
            bytes = memcpy(last_word, bytes, range.to - first);
        }
        pack_64_digits(bytes, packed->digits + first / 4);
        uint64_t breaks = are_all_kin(bytes, kin) ? 0 : find_breaks(packed, before, bytes);
        position_set_add_word(&packed->breaks, first, breaks);
        for (; breaks; breaks &= breaks - 1, break_count++)
            note_kin(packing, bytes[lowest_bit(breaks)], kin);
        before = bytes[63];
    }
    packing->breaks += break_count;
    return CST_OK;
}

bool pack_text(struct packed_text *packed, const struct string *string, const struct tuning *tuning,
               const uint64_t *masked, unsigned threads)
{
    size_t size = string->length / 4;
    packed->string = *string;
    packed->tuning = tuning;
    packed->fourth_base = fourth_base(string);
    packed->digits = new_dense_array(size + PADDING, 1);
    if (!position_set_open(&packed->breaks, string->length) || !packed->digits)
        return false;
    memset(packed->digits + size, 0, PADDING);
    assign_banks(packed, masked);

    struct packing packing = {packed, divide_text(string->length, threads, tuning), 0, {0}};
    (void)run_parts(packing.division, pack_part, &packing);
    packed->has_short_segments = packing.breaks > string->length / SHORT_SEGMENT;
    position_set_seal(&packed->breaks);
    for (size_t word = 0; word < COUNT_OF(packed->symbols); word++)
        packed->symbols[word] = packing.symbols[word];
    return true;
}

void packed_text_free(struct packed_text *packed)
{
    free(packed->digits);
    packed->digits = NULL;
    position_set_free(&packed->breaks);
}

/*
 * Returns the digits that stand for the text from a break on, in the bank of the segment before it.
 * They are all zeros if the next symbol is less than the whole bank; else the digit of the greatest
 * symbol that is less, and then all ones.
 */
static uint64_t nearest_digits(const struct packed_text *packed, uint32_t end)
{
    if (end == packed->string.length)
        return 0;
    uint8_t inside = packed->string.bytes[end - 1];
    uint8_t outside = packed->string.bytes[end];
    if (packed->kind_of[inside] != BASES)
        return outside < inside ? 0 : UINT64_MAX;
    uint64_t less = 0;
    for (unsigned digit = 0; digit < 4; digit++)
        if (base_of(packed, inside, digit) < outside)
            less++;
    return less ? (less << 62) - 1 : 0;
}

uint64_t digits_cut_at(const struct packed_text *packed, uint32_t position, uint32_t end)
{
    assert(end > 0 && end >= position && end - position < DIGITS_AT_ONCE);
    unsigned bits = 2 * (end - position);
    return (digits_at(packed, position) & ~(UINT64_MAX >> bits)) |
           nearest_digits(packed, end) >> bits;
}
