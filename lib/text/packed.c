#include "text/packed.h"

enum {
    DECISIVE_LEAD = 8,
    MOST_ZONE_BITS = 16, /* so that a patch of many breaks slows only its own neighbourhood */
    LEAST_ZONES = 64,    /* so that most have no break, even in a short text */
    UNPACKED_AT_ONCE = 24
};

void packed_text_free(struct packed_text *packed)
{
    if (!packed)
        return;
    free(packed->padded_digits.items);
    free(packed->segments.items);
    free(packed->zones);
    free(packed);
}

/* ---- Unpacking ---- */

/* The letters of each byte of digits, in upper case and with T. */
#define LETTERS_1(before) before "A", before "C", before "G", before "T"
#define LETTERS_2(before)                                                                          \
    LETTERS_1(before "A"), LETTERS_1(before "C"), LETTERS_1(before "G"), LETTERS_1(before "T")
#define LETTERS_3(before)                                                                          \
    LETTERS_2(before "A"), LETTERS_2(before "C"), LETTERS_2(before "G"), LETTERS_2(before "T")
static const char letters_of_byte[256][DIGITS_IN_BYTE + 1] = {LETTERS_3("A"), LETTERS_3("C"),
                                                              LETTERS_3("G"), LETTERS_3("T")};

static inline void spell_digits(uint64_t digits, uint8_t out[UNPACKED_AT_ONCE])
{
    for (size_t k = 0; k < UNPACKED_AT_ONCE / DIGITS_IN_BYTE; k++)
        memcpy(out + DIGITS_IN_BYTE * k, letters_of_byte[digits >> (56 - 8 * k) & 0xff],
               DIGITS_IN_BYTE);
}

/* Turns bases in upper case and with T into those of a bank. */
__attribute__((noinline)) static void respell(uint8_t *bases, size_t count, uint8_t fourth_base,
                                              uint8_t case_bit)
{
    for (size_t k = 0; k < count; k++)
        bases[k] = (bases[k] == 'T' ? fourth_base : bases[k]) | case_bit;
}

/* Writes `count` bases of one segment. */
static void unpack_bases(const struct packed_text *packed, uint8_t bank, uint32_t from,
                         uint32_t count, uint8_t *out)
{
    const uint8_t *digits = packed->digits;
    uint32_t done = 0;
    for (; count - done >= UNPACKED_AT_ONCE; done += UNPACKED_AT_ONCE)
        spell_digits(load_digits(digits, from + done), out + done);
    uint64_t rest = load_digits(digits, from + done);
    if (count < DIGITS_IN_BYTE) {
        for (uint32_t k = 0; k < count; k++)
            out[k] = (uint8_t)letters_of_byte[rest >> 56][k];
    } else {
        for (; count - done > DIGITS_IN_BYTE; done += DIGITS_IN_BYTE, rest <<= 8)
            memcpy(out + done, letters_of_byte[rest >> 56], DIGITS_IN_BYTE);
        /* The last four may overlap those before. */
        rest = load_digits(digits, from + count - DIGITS_IN_BYTE);
        memcpy(out + count - DIGITS_IN_BYTE, letters_of_byte[rest >> 56], DIGITS_IN_BYTE);
    }

    if (packed->fourth_base != 'T' || bank & CASE_BIT)
        respell(out, count, packed->fourth_base, bank & CASE_BIT);
}

void unpack_symbols(const struct packed_text *packed, uint32_t from, uint32_t to, uint8_t *out)
{
    assert(from <= to && to <= packed->length);
    for (const struct segment_start *segment = segment_holding(packed, from); from < to;
         segment++) {
        uint32_t count = MIN(segment[1].position, to) - from;
        if (packed->is_banked[segment->bank])
            unpack_bases(packed, segment->bank, from, count, out);
        else
            memset(out, segment->bank, count);
        from += count;
        out += count;
    }
}

/* ---- Matching ---- */

typedef uint64_t two_limbs __attribute__((vector_size(16)));

/* Returns the first byte in which a vector is not 0. There must be one. */
static inline size_t first_set_byte(two_limbs vector)
{
    return vector[0] ? lowest_bit(le64toh(vector[0])) / 8 : 8 + lowest_bit(le64toh(vector[1])) / 8;
}

/*
 * The bytes of a are compared whole, and those of b are shifted to lie as they do. So the digits of
 * a's byte that come before a take part.
 */
uint32_t skip_equal_digits(const struct packed_text *packed, uint32_t a, uint32_t b, uint32_t limit)
{
    uint32_t lead = a % DIGITS_IN_BYTE; /* those digits */
    const uint8_t *bytes_of_a = packed->digits + a / DIGITS_IN_BYTE;
    const uint8_t *bytes_of_b = packed->digits + (b - lead) / DIGITS_IN_BYTE;
    unsigned shift = (b - a) % DIGITS_IN_BYTE * 2;
    uint64_t own = in_each_byte((uint8_t)(0xff << shift)); /* the other bits are the next byte's */
    size_t at = 0;
    for (; DIGITS_IN_BYTE * at < (size_t)limit + lead; at += sizeof(two_limbs)) {
        two_limbs of_a;
        two_limbs of_b;
        two_limbs next_of_b;
        memcpy(&of_a, bytes_of_a + at, sizeof of_a);
        memcpy(&of_b, bytes_of_b + at, sizeof of_b);
        memcpy(&next_of_b, bytes_of_b + at + 1, sizeof next_of_b);
        two_limbs shifted = (of_b << shift & own) | (next_of_b >> (8 - shift) & ~own);
        two_limbs difference = of_a ^ shifted;
        if (difference[0] | difference[1]) {
            at += first_set_byte(difference);
            break;
        }
    }
    return at ? (uint32_t)(DIGITS_IN_BYTE * at - lead) : 0;
}

/* Returns the bits in which `count` digits at a and b differ, the last digit in the lowest. */
static inline uint64_t difference_of_digits(const struct packed_text *packed, uint32_t a,
                                            uint32_t b, uint32_t count)
{
    assert(count > 0 && count <= DIGITS_AT_ONCE);
    return (load_digits(packed->digits, a) ^ load_digits(packed->digits, b)) >> (64 - 2 * count);
}

static uint32_t match_digits_forward(const struct packed_text *packed, uint32_t a, uint32_t b,
                                     uint32_t limit)
{
    for (uint32_t length = 0; length < limit;) {
        uint32_t step = MIN(limit - length, DIGITS_PER_STEP);
        uint64_t difference = difference_of_digits(packed, a + length, b + length, step);
        length += step;
        if (difference)
            return length - 1 - highest_bit(difference) / 2;
        if (length < limit)
            length += skip_equal_digits(packed, a + length, b + length, limit - length);
    }
    return limit;
}

static uint32_t match_digits_backward(const struct packed_text *packed, uint32_t a, uint32_t b,
                                      uint32_t limit)
{
    for (uint32_t length = 0; length < limit;) {
        uint32_t step = MIN(limit - length, DIGITS_PER_STEP);
        uint64_t difference =
            difference_of_digits(packed, a - length - step, b - length - step, step);
        if (difference)
            return length + lowest_bit(difference) / 2;
        length += step;
    }
    return limit;
}

uint32_t match_packed_forward(const struct packed_text *packed, uint32_t a, uint32_t b,
                              uint32_t limit)
{
    uint32_t length = 0;
    for (uint32_t room = 0; length == room && length < limit;) {
        const struct segment_start *of_a = segment_holding(packed, a + length);
        const struct segment_start *of_b = segment_holding(packed, b + length);
        if (of_a->bank != of_b->bank)
            break;
        room = MIN(MIN(of_a[1].position - a, of_b[1].position - b), limit);
        length += match_digits_forward(packed, a + length, b + length, room - length);
    }
    return length;
}

uint32_t match_packed_backward(const struct packed_text *packed, uint32_t a, uint32_t b,
                               uint32_t limit)
{
    uint32_t length = 0;
    for (uint32_t room = 0; length == room && length < limit;) {
        const struct segment_start *of_a = segment_holding(packed, a - length - 1);
        const struct segment_start *of_b = segment_holding(packed, b - length - 1);
        if (of_a->bank != of_b->bank)
            break;
        room = MIN(MIN(a - of_a->position, b - of_b->position), limit);
        length += match_digits_backward(packed, a - length, b - length, room - length);
    }
    return length;
}

/* ---- Packing ---- */

/* The sample goes at ever wider steps, and ends once one of the two leads clearly. */
uint8_t guess_fourth_base(const uint8_t *bytes, size_t count)
{
    int lead_of_u = 0;
    for (size_t i = 0; i < count && abs(lead_of_u) < DECISIVE_LEAD; i += 1 + i / 256) {
        uint8_t lower = bytes[i] | CASE_BIT;
        lead_of_u += lower == 'u' ? 1 : 0;
        lead_of_u -= lower == 't' ? 1 : 0;
    }
    return lead_of_u > 0 ? 'U' : 'T';
}

static bool masks_some_bases(const struct packed_text *packed, const uint64_t *masked,
                             uint8_t model)
{
    unsigned count = 0;
    for (unsigned digit = 0; digit < 4; digit++)
        count += masked && bit_test(masked, base_of(packed, model, digit)) ? 1 : 0;
    return count > 0 && count < 4;
}

bool splits_a_bank(const struct packed_text *packed, const uint64_t *masked)
{
    return masks_some_bases(packed, masked, 'A') || masks_some_bases(packed, masked, 'a');
}

/* Makes a bank of the bases that have the case of `model`. */
static void form_bank(struct packer *packer, const uint64_t *masked, uint8_t model)
{
    bool leaves_some_out = masks_some_bases(packer->packed, masked, model);
    uint8_t name = 0;
    for (unsigned digit = 0; digit < 4; digit++) {
        uint8_t base = base_of(packer->packed, model, digit);
        if (leaves_some_out && bit_test(masked, base))
            continue;
        name = name ? name : base;
        packer->bank_of[base] = name;
        packer->packed->is_banked[base] = true;
    }
}

static const uint8_t padding[DIGIT_PADDING];

bool packer_open(struct packer *packer, uint8_t fourth_base, const uint64_t *masked,
                 uint32_t expected)
{
    *packer = (struct packer){.packed = calloc(1, sizeof *packer->packed)};
    if (!packer->packed)
        return false;
    packer->packed->fourth_base = fourth_base;
    for (unsigned symbol = 0; symbol < BYTE_ALPHABET; symbol++)
        packer->bank_of[symbol] = (uint8_t)symbol;
    form_bank(packer, masked, 'A');
    form_bank(packer, masked, 'a');
    byte_vector *digits = &packer->packed->padded_digits;
    return reserve_dense_bytes(digits, expected / DIGITS_IN_BYTE + 3 * (size_t)DIGIT_PADDING) &&
           append_bytes(digits, padding, sizeof padding);
}

static bool are_all_kin(const uint8_t *bytes, const uint8_t kin[4])
{
    uint8_t all = 1;
    for (size_t k = 0; k < 64; k++)
        all &= (bytes[k] == kin[0]) | (bytes[k] == kin[1]) | (bytes[k] == kin[2]) |
               (bytes[k] == kin[3]);
    return all;
}

/* Packs 64 symbols, four at a time, as digit_of would one by one. */
static void pack_64_digits(const uint8_t *restrict bytes, uint8_t *restrict digits)
{
    for (size_t k = 0; k < 64 / DIGITS_IN_BYTE; k++) {
        uint32_t four;
        memcpy(&four, bytes + DIGITS_IN_BYTE * k, sizeof four);
        four = le32toh(four);
        four = (four >> 1 ^ four >> 2) & 0x03030303;
        /* Two shifts gather the four digits in the highest byte, the first one highest. */
        four |= four << 10;
        four |= four << 20;
        digits[k] = (uint8_t)(four >> 24);
    }
}

/* Returns a bit for each of 64 symbols that starts a segment. */
static uint64_t find_breaks(const struct packer *packer, const uint8_t *bytes)
{
    uint8_t banks[65] = {packer->bank_of[packer->kin[0]]};
    uint8_t flags[64];
    for (size_t k = 0; k < 64; k++)
        banks[k + 1] = packer->bank_of[bytes[k]];
    for (size_t k = 0; k < 64; k++)
        flags[k] = banks[k + 1] != banks[k];
    return pack_flags(flags) | (packer->packed->length == 0 ? 1 : 0);
}

/* Whether all symbols of a bank have come. */
static bool is_complete(const struct packer *packer, uint8_t bank)
{
    const uint64_t *seen = packer->packed->symbols;
    bool all = bit_test(seen, bank);
    for (unsigned digit = 0; digit < 4; digit++) {
        uint8_t base = base_of(packer->packed, bank, digit);
        all &= packer->bank_of[base] != bank || bit_test(seen, base);
    }
    return all;
}

static void list_kin(struct packer *packer, uint8_t symbol)
{
    for (unsigned digit = 0; digit < 4; digit++) {
        uint8_t base = base_of(packer->packed, symbol, digit);
        bool is_kin = packer->bank_of[base] == packer->bank_of[symbol] &&
                      bit_test(packer->packed->symbols, base);
        packer->kin[digit] = is_kin ? base : symbol;
    }
}

/* Adds the segments that start among 64 symbols, and notes any symbol that is new to the text. */
static bool note_segments(struct packer *packer, const uint8_t *bytes)
{
    struct packed_text *packed = packer->packed;
    bool may_have_new_symbols = !is_complete(packer, packer->bank_of[bytes[0]]);
    for (uint64_t breaks = find_breaks(packer, bytes); breaks; breaks &= breaks - 1) {
        uint8_t bank = packer->bank_of[bytes[lowest_bit(breaks)]];
        if (!PUSH(&packed->segments,
                  (struct segment_start){packed->length + lowest_bit(breaks), bank}))
            return false;
        may_have_new_symbols |= !is_complete(packer, bank);
    }
    if (may_have_new_symbols)
        for (size_t k = 0; k < 64; k++)
            bit_set(packed->symbols, bytes[k]);
    list_kin(packer, bytes[63]);
    return true;
}

static bool pack_blocks(struct packer *packer, const uint8_t *bytes, size_t blocks)
{
    const size_t block_size = 64 / DIGITS_IN_BYTE;
    struct packed_text *packed = packer->packed;
    byte_vector *digits = &packed->padded_digits;
    if (!reserve_dense_bytes(digits, blocks * block_size))
        return false;
    for (size_t block = 0; block < blocks; block++, bytes += 64) {
        bool is_plain = packed->length > 0 && are_all_kin(bytes, packer->kin);
        if (!is_plain && !note_segments(packer, bytes))
            return false;
        assert(digits->count + block_size <= digits->capacity);
        pack_64_digits(bytes, digits->items + digits->count);
        digits->count += block_size;
        packed->length += 64;
    }
    return true;
}

bool packer_add(struct packer *packer, const uint8_t *bytes, size_t count)
{
    assert(packer->waiting_count < sizeof packer->waiting);
    if (packer->waiting_count > 0) {
        size_t filling = MIN(count, 64 - packer->waiting_count);
        memcpy(packer->waiting + packer->waiting_count, bytes, filling);
        packer->waiting_count += filling;
        if (packer->waiting_count < 64)
            return true;
        if (!pack_blocks(packer, packer->waiting, 1))
            return false;
        bytes += filling;
        count -= filling;
    }
    packer->waiting_count = count % 64;
    memcpy(packer->waiting, bytes + count - packer->waiting_count, packer->waiting_count);
    return pack_blocks(packer, bytes, count / 64);
}

/* Packs the symbols that still wait, as a block that is filled up with the last of them. */
static bool pack_last_block(struct packer *packer)
{
    size_t count = packer->waiting_count;
    if (count == 0)
        return true;
    memset(packer->waiting + count, packer->waiting[count - 1], 64 - count);
    bool has_memory = pack_blocks(packer, packer->waiting, 1);
    packer->packed->length -= (uint32_t)(64 - count);
    return has_memory;
}

static bool find_zones(struct packed_text *packed)
{
    size_t last = packed->segments.count - 2; /* the first that starts at the end */
    packed->zone_bits =
        MIN(highest_bit(packed->length / (last + LEAST_ZONES) | 64), MOST_ZONE_BITS);
    size_t zones = ((size_t)packed->length >> packed->zone_bits) + 2;
    packed->zones = new_dense_array(zones, sizeof *packed->zones);
    if (!packed->zones)
        return false;
    uint32_t segment = 0;
    for (size_t zone = 0; zone < zones; zone++) {
        uint64_t first = (uint64_t)zone << packed->zone_bits;
        while (segment < last && packed->segments.items[segment + 1].position <= first)
            segment++;
        const struct segment_start *holding = &packed->segments.items[segment];
        packed->zones[zone] =
            (struct zone){segment, holding[holding->position < first ? 1 : 0].position};
    }
    return true;
}

struct packed_text *packer_finish(struct packer *packer)
{
    struct packed_text *packed = packer->packed;
    byte_vector *digits = &packed->padded_digits;
    bool has_memory =
        pack_last_block(packer) && append_dense_bytes(digits, padding, sizeof padding);
    struct segment_start end = {.position = packed->length};
    packer->packed = NULL;
    if (!has_memory || !PUSH(&packed->segments, end) || !PUSH(&packed->segments, end) ||
        !find_zones(packed)) {
        packed_text_free(packed);
        return NULL;
    }
    packed->digits = digits->items + DIGIT_PADDING;
    return packed;
}
