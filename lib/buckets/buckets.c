/*
 * Each part of the text counts its suffixes in every bucket, so the parts can later fill the
 * buckets side by side, and in text order. A pass is a range of *granules*: the buckets that share
 * four symbols, which are one byte of digits. So vectors of bytes find its positions, and only
 * those are looked at.
 */
#include "buckets/buckets.h"

enum {
    MAX_DEPTH = 9, /* with more buckets, a pass would miss the cache at every suffix */
    GRANULE_SYMBOLS = 4,
    SCAN_WORDS = 32,
    WORDS_AHEAD = 16
};

/* Some positions of a segment, and the way from their windows to their buckets. */
struct piece {
    uint32_t from, to;
    uint32_t end; /* of the segment */
    uint8_t symbol;
    unsigned depth;
    uint32_t first_of_digit[4];
};

static unsigned depth_of(const struct buckets *buckets, uint8_t symbol)
{
    return buckets->packed->kind_of[symbol] == BASES ? buckets->depth : 1;
}

static uint32_t buckets_of(const struct buckets *buckets, uint8_t symbol)
{
    return UINT32_C(1) << 2 * (depth_of(buckets, symbol) - 1);
}

/* Moves to the next piece before `limit` that is not masked. Start with `to` alone set. */
static inline bool next_piece(const struct buckets *buckets, struct piece *piece, uint32_t limit)
{
    const struct packed_text *packed = buckets->packed;
    do {
        if (piece->to == limit)
            return false;
        piece->from = piece->to;
        piece->end = next_break(packed, piece->from + 1);
        piece->to = MIN(piece->end, limit);
        piece->symbol = packed->string.bytes[piece->from];
    } while (packed->kind_of[piece->symbol] == MASKED_SYMBOLS);

    piece->depth = depth_of(buckets, piece->symbol);
    bool lone = packed->kind_of[piece->symbol] == LONE_SYMBOL;
    for (unsigned digit = 0; digit < 4; digit++)
        piece->first_of_digit[digit] =
            buckets->first_of[lone ? piece->symbol : base_of(packed, piece->symbol, digit)];
    return true;
}

static inline uint32_t bucket_of(const struct piece *piece, uint64_t window)
{
    return piece->first_of_digit[window >> 62] +
           (uint32_t)((window & UINT64_MAX >> 2) >> (64 - 2 * piece->depth));
}

/* The end of those positions of a piece that have `symbols` more in their segment. */
static uint32_t end_of_uncut(const struct piece *piece, uint32_t symbols)
{
    return MIN(piece->to, piece->end - MIN(piece->end - piece->from, symbols - 1));
}

static uint32_t *cursors_of(const struct buckets *buckets, unsigned part)
{
    return buckets->cursors + (size_t)part * buckets->count;
}

static void count_piece(const struct packed_text *packed, struct piece piece,
                        uint32_t *restrict counts)
{
    uint32_t position = piece.from, uncut_end = end_of_uncut(&piece, piece.depth);
    if (packed->kind_of[piece.symbol] == LONE_SYMBOL) {
        counts[piece.first_of_digit[0]] += piece.to - piece.from;
        return;
    }
    for (; uncut_end - position >= 16; position += 16) {
        uint64_t window = window_at(packed, position);
        for (unsigned k = 0; k < 16; k++)
            counts[bucket_of(&piece, window << 2 * k)]++;
    }
    for (; position < uncut_end; position++)
        counts[bucket_of(&piece, window_at(packed, position))]++;
    for (; position < piece.to; position++)
        counts[bucket_of(&piece, window_cut_at(packed, position, piece.end))]++;
}

static cst_status count_part(void *context, unsigned part)
{
    const struct buckets *buckets = context;
    struct range range = part_of(buckets->division, part, 1);
    uint32_t *counts = memset(cursors_of(buckets, part), 0, buckets->count * sizeof *counts);
    for (struct piece piece = {.to = range.from}; next_piece(buckets, &piece, range.to);)
        count_piece(buckets->packed, piece, counts);
    return CST_OK;
}

static void counts_to_ranks(struct buckets *buckets)
{
    uint32_t rank = 0;
    for (uint32_t bucket = 0; bucket < buckets->count; bucket++) {
        buckets->ranks[bucket] = rank;
        for (unsigned part = 0; part < buckets->division.parts; part++) {
            uint32_t *cursor = &cursors_of(buckets, part)[bucket], count = *cursor;
            *cursor = rank;
            rank += count;
        }
    }
    buckets->ranks[buckets->count] = rank;
}

static uint32_t suffixes_in(const struct buckets *buckets, uint32_t first, uint32_t end)
{
    return buckets->ranks[end] - buckets->ranks[first];
}

static uint8_t symbol_of(const struct buckets *buckets, uint32_t bucket)
{
    unsigned k = buckets->symbol_count - 1;
    while (buckets->first_of[buckets->symbols[k]] > bucket)
        k--;
    return buckets->symbols[k];
}

static uint32_t usual_pass(const struct buckets *buckets)
{
    return MAX(buckets->ranks[buckets->count] / buckets->passes,
               buckets->packed->tuning->least_pass);
}

/*
 * Long runs of N make one huge bucket. It starts a pass that is full without it, so that the other
 * threads have work in the meantime.
 */
static uint32_t end_of_pass(const struct buckets *buckets, uint32_t first)
{
    uint32_t room = usual_pass(buckets), end = first;
    if (buckets->ranks[buckets->count] <= room)
        return buckets->count;
    for (uint32_t held = 0; end < buckets->count && held < room;) {
        uint8_t symbol = symbol_of(buckets, end);
        uint32_t next = end + MAX(buckets_of(buckets, symbol) >> 2 * (GRANULE_SYMBOLS - 1), 1);
        uint32_t size = suffixes_in(buckets, end, next);
        bool huge = buckets->packed->kind_of[symbol] == LONE_SYMBOL && size > room / 8;
        if (end > first && (huge || held + size > room + room / 4))
            break;
        held += huge ? 0 : size;
        end = next;
    }
    return end;
}

bool buckets_open(struct buckets *buckets, const struct packed_text *packed, const uint64_t *marked,
                  unsigned passes, unsigned threads)
{
    uint32_t n = packed->string.length;
    *buckets = (struct buckets){.packed = packed,
                                .marked = marked,
                                .passes = passes,
                                .division = divide_text(n, threads, packed->tuning),
                                .depth = 1};
    while (buckets->depth < MAX_DEPTH && n >> 2 * buckets->depth > packed->tuning->bucket_leaves)
        buckets->depth++;
    for (uint32_t word = 0; word < COUNT_OF(packed->symbols); word++)
        for (uint64_t bits = packed->symbols[word]; bits; bits &= bits - 1) {
            uint8_t symbol = (uint8_t)(word * 64 + lowest_bit(bits));
            buckets->symbols[buckets->symbol_count++] = symbol;
            buckets->first_of[symbol] = buckets->count;
            buckets->count += buckets_of(buckets, symbol);
        }
    buckets->ranks = new_dense_array((size_t)buckets->count * (buckets->division.parts + 1) + 1,
                                     sizeof(uint32_t));
    if (!buckets->ranks)
        return false;
    buckets->cursors = buckets->ranks + buckets->count + 1;
    (void)run_parts(buckets->division, count_part, buckets);
    counts_to_ranks(buckets);
    return true;
}

void buckets_free(struct buckets *buckets)
{
    free(buckets->ranks);
    free(buckets->words);
}

/* What one part needs to put its suffixes in the buckets of the pass. */
struct filler {
    const struct packed_text *packed;
    const uint64_t *marked;
    suffix_word *words;
    uint32_t *cursors;
    struct range pass;
    uint32_t first_rank;
};

static inline void put_word(const struct filler *filler, const struct piece *piece, uint32_t bucket,
                            uint64_t window, suffix_word word)
{
    suffix_word *place = &filler->words[filler->cursors[bucket]++ - filler->first_rank];
    /* The processor cannot follow so many streams on its own. */
    __builtin_prefetch(place + WORDS_AHEAD, 1);
    *place = word | window << 2 * piece->depth >> KEY_SHIFT << KEY_SHIFT;
}

/* For a suffix that may be cut, or belong to another pass. */
static inline void put_with_care(const struct filler *filler, const struct piece *piece,
                                 uint32_t position)
{
    bool cut = piece->end - position < piece->depth + KEY_SYMBOLS;
    uint64_t window = cut ? window_cut_at(filler->packed, position, piece->end)
                          : window_at(filler->packed, position);
    uint32_t bucket = bucket_of(piece, window);
    if (bucket - filler->pass.from < filler->pass.to - filler->pass.from)
        put_word(filler, piece, bucket, window,
                 position | (uint64_t)bit_test(filler->marked, position) << MARKED_SHIFT |
                     (uint64_t)cut << CUT_SHIFT);
}

/* The bytes of digits that start the suffixes of a pass in one bank. Empty if from = to. */
static struct range granules_in_pass(const struct buckets *buckets, uint8_t model)
{
    const struct packed_text *packed = buckets->packed;
    struct range granules = {0, 0};
    for (uint32_t digit = 0; digit < 4; digit++) {
        uint8_t base = base_of(packed, model, digit);
        if (packed->kind_of[base] != BASES || !bit_test(packed->symbols, base))
            continue;
        uint32_t first = buckets->first_of[base], span = buckets_of(buckets, base);
        struct range own = intersect(buckets->pass, (struct range){first, first + span});
        if (own.from >= own.to)
            continue;
        if (granules.to == 0)
            granules.from = 64 * digit + 64 * (own.from - first) / span;
        granules.to = 64 * digit + 64 * (own.to - first) / span;
    }
    return granules;
}

/* Sets a bit for each position whose four digits are among the granules, 64 in each word. */
static void find_granules(const uint8_t *restrict digits, size_t words, struct range granules,
                          uint8_t *restrict bits)
{
    uint8_t nibbles[SCAN_WORDS * 16];
    uint8_t least = (uint8_t)granules.from, spread = (uint8_t)(granules.to - granules.from - 1);
    for (size_t k = 0; k < words * 16; k++) {
        uint8_t byte = digits[k], next = digits[k + 1];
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

static inline uint64_t bits_below(uint32_t first, uint32_t end)
{
    return end - MIN(end, first) >= 64 ? UINT64_MAX : (UINT64_C(1) << (end - MIN(end, first))) - 1;
}

static void fill_from_bases(struct filler filler, struct piece piece, struct range granules)
{
    uint32_t uncut_end = end_of_uncut(&piece, piece.depth + KEY_SYMBOLS);
    uint32_t scanned_end = end_of_uncut(&piece, GRANULE_SYMBOLS);
    for (uint32_t first = piece.from - piece.from % 64; first < scanned_end;) {
        uint8_t bits[SCAN_WORDS * 8];
        size_t words = MIN(howmany(scanned_end - first, 64), SCAN_WORDS);
        find_granules(digits_address(filler.packed, first), words, granules, bits);
        for (size_t word = 0; word < words; word++, first += 64) {
            uint64_t hits = load_word(bits + 8 * word), marked = filler.marked[first / 64];
            if (first < piece.from || first + 64 > uncut_end) {
                hits &= bits_below(first, scanned_end) & ~bits_below(first, piece.from);
                for (; hits; hits &= hits - 1)
                    put_with_care(&filler, &piece, first + lowest_bit(hits));
            }
            for (; hits; hits &= hits - 1) {
                uint32_t position = first + lowest_bit(hits);
                uint64_t window = window_at(filler.packed, position);
                put_word(&filler, &piece, bucket_of(&piece, window), window,
                         position | (marked >> lowest_bit(hits) & 1) << MARKED_SHIFT);
            }
        }
    }
    for (uint32_t position = MAX(scanned_end, piece.from); position < piece.to; position++)
        put_with_care(&filler, &piece, position);
}

static cst_status fill_part(void *context, unsigned part)
{
    const struct buckets *buckets = context;
    struct range range = part_of(buckets->division, part, 1), pass = buckets->pass;
    struct range upper = granules_in_pass(buckets, 'A'), lower = granules_in_pass(buckets, 'a');
    struct filler filler = {
        buckets->packed,          buckets->marked, buckets->words, cursors_of(buckets, part), pass,
        buckets->ranks[pass.from]};
    for (struct piece piece = {.to = range.from}; next_piece(buckets, &piece, range.to);) {
        struct range granules = piece.symbol < 'a' ? upper : lower;
        if (buckets->packed->kind_of[piece.symbol] == BASES) {
            if (granules.from < granules.to)
                fill_from_bases(filler, piece, granules);
        } else if (piece.first_of_digit[0] - pass.from < pass.to - pass.from) {
            for (uint32_t position = piece.from; position < piece.to; position++)
                put_with_care(&filler, &piece, position);
        }
    }
    return CST_OK;
}

/* Most passes are of one size. The memory of a larger one is given back after it. */
static bool make_room(struct buckets *buckets, size_t needed)
{
    size_t usual = MIN(usual_pass(buckets), buckets->ranks[buckets->count]);
    size_t room = MAX(needed, usual + usual / 4) + WORDS_AHEAD;
    if (room != buckets->room) {
        free(buckets->words);
        buckets->words = new_dense_array(buckets->room = room, sizeof *buckets->words);
    }
    return buckets->words != NULL;
}

bool fill_next_pass(struct buckets *buckets)
{
    buckets->pass = (struct range){buckets->pass.to, end_of_pass(buckets, buckets->pass.to)};
    if (!make_room(buckets, suffixes_in(buckets, buckets->pass.from, buckets->pass.to)))
        return false;
    (void)run_parts(buckets->division, fill_part, buckets);
    return true;
}

struct bucket bucket_at(const struct buckets *buckets, uint32_t number)
{
    uint32_t rank = buckets->ranks[number];
    uint8_t symbol = symbol_of(buckets, number);
    return (struct bucket){buckets->words + (rank - buckets->ranks[buckets->pass.from]),
                           suffixes_in(buckets, number, number + 1), rank,
                           depth_of(buckets, symbol), symbol};
}
