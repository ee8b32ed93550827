/*
 * A pass reads all of the strands, and files each suffix whose bucket is in its range. Each part of
 * the text has counted its suffixes in every bucket, so the parts fill the buckets side by side,
 * and in text order.
 *
 * With 16 passes or more, finding a pass's few positions must cost little. So a pass is a range of
 * *granules*: the buckets that share their first four symbols. Those are one byte of digits, so
 * vectors of bytes find the positions, and only those are looked at. The digits of the other strand
 * are made for that, a few thousand at a time.
 *
 * Nearly all suffixes are far from any break, and take a short path (put_uncut). The words then
 * wait in a small buffer and go to their buckets in batches; suffix_word.h says why.
 */
#include "buckets/passes.h"

enum {
    FIRST_PASS_SHARE = 8, /* of a usual one */
    SCAN_WORDS = 32,      /* of 64 positions, whose granules are found at once */
    SCAN_BUFFER = SCAN_WORDS * 64 / DIGITS_IN_BYTE + 3 * sizeof(uint64_t),
    MOST_WAITING = 512,
    WORDS_AHEAD = 16
};

static uint64_t usual_pass(const struct buckets *buckets)
{
    return MAX(suffixes_in_all(buckets) / buckets->passes, buckets->strands->tuning->least_pass);
}

/*
 * Returns where the pass that starts at a bucket ends: after whole granules of about the usual
 * size. The runs of N in a genome make one huge bucket. It starts a pass that is full without it,
 * so that the other threads have work in the meantime.
 */
static uint32_t end_of_pass(const struct buckets *buckets, uint32_t first)
{
    uint64_t room = usual_pass(buckets);
    uint32_t end = first;
    if (suffixes_in_all(buckets) <= room)
        return buckets->count;
    if (first == 0)
        room = howmany(room, FIRST_PASS_SHARE);
    for (uint64_t held = 0; end < buckets->count && held < room;) {
        uint8_t symbol = symbol_of(buckets, end);
        uint32_t next = end + MAX(buckets_of(buckets, symbol) >> 2 * (GRANULE_SYMBOLS - 1), 1);
        uint64_t size = suffixes_in(buckets, end, next);
        bool huge = buckets->strands->kind_of[symbol] == LONE_SYMBOL && size > room / 8;
        if (end > first && (huge || held + size > room + room / 4))
            break;
        held += huge ? 0 : size;
        end = next;
    }
    return end;
}

/* What one part needs to put its suffixes in the buckets of the pass. */
struct filler {
    const struct strands *strands;
    const uint64_t *marked;
    suffix_word *words;
    uint32_t *cursors;
    struct range pass;
    uint32_t first_rank; /* modulo 2^32, as the cursors are */

    uint8_t other_strand[SCAN_BUFFER]; /* the digits that are being scanned, if they are on it */

    /* Words wait here, in text order, so that they can go to their buckets in batches. */
    size_t waiting;
    suffix_word waiting_words[MOST_WAITING];
    uint32_t waiting_buckets[MOST_WAITING];
};

static void file_waiting_words(struct filler *filler)
{
    suffix_word *words = filler->words;
    uint32_t *cursors = filler->cursors;
    uint32_t first_rank = filler->first_rank;
    size_t i = 0;
    size_t count = filler->waiting;
    for (; count - i >= BATCH; i += BATCH) {
        uint32_t buckets[BATCH];
        uint32_t places[BATCH];
        for (unsigned k = 0; k < BATCH; k++)
            buckets[k] = filler->waiting_buckets[i + k];
        KEEP_ORDER();
        for (unsigned k = 0; k < BATCH; k++)
            places[k] = cursors[buckets[k]]++ - first_rank;
        KEEP_ORDER();
        for (unsigned k = 0; k < BATCH; k++) {
            /* The processor cannot follow so many streams on its own. */
            prefetch_to_write(words + places[k] + WORDS_AHEAD);
            words[places[k]] = filler->waiting_words[i + k];
        }
    }
    for (; i < count; i++)
        words[cursors[filler->waiting_buckets[i]]++ - first_rank] = filler->waiting_words[i];
    filler->waiting = 0;
}

static inline void make_room_to_wait(struct filler *filler, size_t words)
{
    if (filler->waiting + words > MOST_WAITING)
        file_waiting_words(filler);
}

/*
 * Returns the high bits of a word as it is filed: the digits after the bucket's prefix, and the
 * left digit.
 */
static inline suffix_word first_key_of(const struct piece *piece, uint64_t digits,
                                       uint64_t left_digit)
{
    return (without_left_digit(digits << 2 * piece->depth) >> KEY_SHIFT | left_digit) << KEY_SHIFT;
}

/* Files a suffix that may be cut by a break, if it belongs to this pass. */
static inline void put_with_care(struct filler *filler, const struct piece *piece,
                                 uint64_t position)
{
    const struct strands *strands = filler->strands;
    bool meets_break = piece->end - position < piece->depth + FIRST_KEY_SYMBOLS;
    uint64_t digits =
        meets_break ? digits_cut_at(strands, position, piece->end) : digits_at(strands, position);
    uint32_t bucket = bucket_of(piece, digits);
    if (bucket - filler->pass.from >= filler->pass.to - filler->pass.from)
        return;
    bool follows_break = position == piece->from && starts_segment(strands, position);
    unsigned left_digit = follows_break ? 0 : digit_at(strands, position - 1);
    make_room_to_wait(filler, 1);
    filler->waiting_buckets[filler->waiting] = bucket;
    filler->waiting_words[filler->waiting++] =
        first_key_of(piece, digits, left_digit) | position |
        (uint64_t)bit_test(filler->marked, position) << MARKED_SHIFT |
        (uint64_t)(meets_break || follows_break) << CUT_SHIFT;
}

/*
 * Files suffixes of this pass that are not cut: those at the bits of `hits`, counted from `first`.
 * The digits of that position are at `digits`.
 */
static inline void put_uncut(struct filler *filler, const struct piece *piece, uint64_t first,
                             const uint8_t *digits, uint64_t hits)
{
    make_room_to_wait(filler, 64);
    uint64_t marked = filler->marked[first / 64];
    size_t waiting = filler->waiting;
    for (; hits; hits &= hits - 1, waiting++) {
        uint32_t offset = lowest_bit(hits);
        uint64_t from_left = load_digits(digits - 1, offset + DIGITS_IN_BYTE - 1);
        uint64_t own = from_left << 2;
        filler->waiting_buckets[waiting] = bucket_of(piece, own);
        filler->waiting_words[waiting] = first_key_of(piece, own, from_left >> 62) |
                                         (first + offset) | (marked >> offset & 1) << MARKED_SHIFT;
    }
    filler->waiting = waiting;
}

/*
 * Returns the bytes of digits that start the pass's suffixes, in the bank of bases whose case
 * `model` has.
 */
static struct range granules_in_pass(const struct buckets *buckets, uint8_t model)
{
    const struct strands *strands = buckets->strands;
    struct range granules = {0, 0};
    for (uint32_t digit = 0; digit < 4; digit++) {
        uint8_t base = base_of(strands->packed, model, digit);
        if (strands->kind_of[base] != BASES || !bit_test(strands->symbols, base))
            continue;
        uint32_t first = buckets->first_of[base];
        uint32_t span = buckets_of(buckets, base);
        struct range own = intersect(buckets->pass, (struct range){first, first + span});
        if (own.from >= own.to)
            continue;
        if (granules.to == 0)
            granules.from = 64 * digit + 64 * (own.from - first) / span;
        granules.to = 64 * digit + 64 * (own.to - first) / span;
    }
    return granules;
}

/*
 * Sets a bit for each position whose four digits are among the granules. A byte of digits starts
 * four positions, which give a nibble of bits.
 */
static void find_granules(const uint8_t *restrict digits, size_t words, struct range granules,
                          uint8_t *restrict bits)
{
    uint8_t nibbles[SCAN_WORDS * 16];
    uint8_t least = (uint8_t)granules.from;
    uint8_t spread = (uint8_t)(granules.to - granules.from - 1);
    for (size_t k = 0; k < words * 16; k++) {
        uint8_t byte = digits[k];
        uint8_t next = digits[k + 1];
        uint8_t second = (uint8_t)(byte << 2) | (uint8_t)(next >> 6);
        uint8_t third = (uint8_t)(byte << 4) | (uint8_t)(next >> 4);
        uint8_t fourth = (uint8_t)(byte << 6) | (uint8_t)(next >> 2);
        nibbles[k] = (uint8_t)(((uint8_t)(byte - least) <= spread ? 1 : 0) |
                               ((uint8_t)(second - least) <= spread ? 2 : 0) |
                               ((uint8_t)(third - least) <= spread ? 4 : 0) |
                               ((uint8_t)(fourth - least) <= spread ? 8 : 0));
    }
    for (size_t k = 0; 2 * k + 1 < words * 16; k++)
        bits[k] = nibbles[2 * k] | (uint8_t)(nibbles[2 * k + 1] << 4);
}

/* Returns a bit for each of the 64 positions from `first` on that comes before `end`. */
static inline uint64_t bits_below(uint64_t first, uint64_t end)
{
    uint64_t count = end - MIN(end, first);
    return count >= 64 ? UINT64_MAX : low_bits((unsigned)count);
}

/*
 * Returns the digits of so many words of positions, on the strand of a piece. They can be loaded
 * from a byte before, and up to a word after. Those of the other strand are written into `buffer`.
 */
static const uint8_t *digits_of_words(const struct strands *strands, const struct piece *piece,
                                      uint64_t first, size_t words, uint8_t buffer[SCAN_BUFFER])
{
    if (!is_on_other_strand(strands, piece->from))
        return strands->digits + first / DIGITS_IN_BYTE;
    int64_t end = (int64_t)(strands->length - first) + DIGITS_IN_BYTE;
    size_t size = 1 + words * 64 / DIGITS_IN_BYTE + sizeof(uint64_t);
    size_t at = 0;
    do {
        uint64_t bytes = htobe64(load_digits_backwards(strands->digits, end));
        memcpy(buffer + at, &bytes, sizeof bytes);
        at += DIGITS_PER_STEP / DIGITS_IN_BYTE;
        end -= DIGITS_PER_STEP;
    } while (at < size);
    return buffer + 1;
}

/*
 * Files the pass's suffixes in a piece of bases. The last three of a segment have no whole granule,
 * and are looked at one by one.
 */
static void fill_from_bases(struct filler *filler, struct piece piece, struct range granules)
{
    uint64_t uncut_end = end_of_uncut(&piece, piece.depth + FIRST_KEY_SYMBOLS);
    uint64_t scanned_end = end_of_uncut(&piece, GRANULE_SYMBOLS);
    for (uint64_t first = piece.from - piece.from % 64; first < scanned_end;) {
        uint8_t bits[SCAN_WORDS * 8];
        size_t words = (size_t)MIN(howmany(scanned_end - first, 64), SCAN_WORDS);
        const uint8_t *digits =
            digits_of_words(filler->strands, &piece, first, words, filler->other_strand);
        find_granules(digits, words, granules, bits);
        for (size_t word = 0; word < words; word++, first += 64) {
            uint64_t hits = load_word(bits + 8 * word);
            if (first > piece.from && first + 64 <= uncut_end) {
                put_uncut(filler, &piece, first, digits + word * 64 / DIGITS_IN_BYTE, hits);
                continue;
            }
            hits &= bits_below(first, scanned_end) & ~bits_below(first, piece.from);
            for (; hits; hits &= hits - 1)
                put_with_care(filler, &piece, first + lowest_bit(hits));
        }
    }
    for (uint64_t position = MAX(scanned_end, piece.from); position < piece.to; position++)
        put_with_care(filler, &piece, position);
}

static cst_status fill_part(void *context, unsigned part)
{
    const struct buckets *buckets = context;
    struct wide_range range = positions_of_part(buckets, part);
    struct range pass = buckets->pass;
    struct range upper = granules_in_pass(buckets, 'A');
    struct range lower = granules_in_pass(buckets, 'a');
    struct filler own; /* no initializer: a short read cannot afford to clear the waiting words */
    struct filler *filler = &own;
    filler->strands = buckets->strands;
    filler->marked = buckets->marked;
    filler->words = buckets->words;
    filler->cursors = cursors_of(buckets, part);
    filler->pass = pass;
    filler->first_rank = (uint32_t)buckets->ranks[pass.from];
    filler->waiting = 0;
    for (struct piece piece = {.end = range.from}; next_piece(buckets, &piece, range.to);) {
        struct range granules = piece.symbol < 'a' ? upper : lower;
        if (buckets->strands->kind_of[piece.symbol] == BASES) {
            if (granules.from < granules.to)
                fill_from_bases(filler, piece, granules);
        } else if (piece.first_of_digit[0] - pass.from < pass.to - pass.from) {
            for (uint64_t position = piece.from; position < piece.to; position++)
                put_with_care(filler, &piece, position);
        }
    }
    file_waiting_words(filler);
    return CST_OK;
}

/*
 * Provides the words of a pass. Most passes are of one size, and the memory of a larger one is
 * given back after it.
 */
static bool make_room(struct buckets *buckets, size_t needed)
{
    size_t usual = (size_t)MIN(usual_pass(buckets), suffixes_in_all(buckets));
    size_t room = MAX(needed, usual + usual / 4) + WORDS_AHEAD;
    if (room != buckets->room) {
        free(buckets->words);
        buckets->room = room;
        buckets->words = new_dense_array(room, sizeof *buckets->words);
    }
    return buckets->words != NULL;
}

cst_status fill_next_pass(struct buckets *buckets)
{
    buckets->pass = (struct range){buckets->pass.to, end_of_pass(buckets, buckets->pass.to)};
    if (suffixes_in_pass(buckets) > UINT32_MAX)
        return CST_TOO_MANY;
    if (!make_room(buckets, (size_t)suffixes_in_pass(buckets)))
        return CST_NO_MEMORY;
    return run_tasks(count_parts(buckets), buckets->division.threads, fill_part, buckets);
}

struct bucket bucket_at(const struct buckets *buckets, uint32_t number)
{
    assert(number >= buckets->pass.from && number < buckets->pass.to);
    uint64_t rank = buckets->ranks[number];
    uint8_t symbol = symbol_of(buckets, number);
    return (struct bucket){buckets->words + (rank - buckets->ranks[buckets->pass.from]),
                           (uint32_t)suffixes_in(buckets, number, number + 1), rank,
                           depth_of(buckets, symbol), symbol};
}
