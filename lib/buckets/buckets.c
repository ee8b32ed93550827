/*
 * Each part of the text counts its suffixes in every bucket, so the parts can later fill the
 * buckets side by side, and in text order. A pass is a range of *granules*: the buckets that share
 * four symbols, which are one byte of digits. So vectors of bytes find its positions, and only
 * those are looked at.
 */
#include "buckets/buckets.h"

enum {
    MAX_DEPTH = 9,        /* with more buckets, a pass would miss the cache at every suffix */
    FIRST_PASS_SHARE = 8, /* of a usual one */
    SCAN_WORDS = 32,
    MOST_WAITING = 512,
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

/* Returns the first position from `from` on that has a barrier within least_length symbols. */
static uint32_t end_of_filed(const struct buckets *buckets, uint32_t from)
{
    if (buckets->least_length <= 1)
        return UINT32_MAX;
    uint32_t barrier = stretch_end(buckets->barriers, from);
    return barrier - MIN(barrier - from, buckets->least_length - 1);
}

/* Moves to the next piece before `limit` whose suffixes are filed. Start with `end` alone set. */
static inline bool next_piece(const struct buckets *buckets, struct piece *piece, uint32_t limit)
{
    const struct packed_text *packed = buckets->packed;
    do {
        if (piece->end >= limit)
            return false;
        piece->from = piece->end;
        piece->end = next_break(packed, piece->from + 1);
        piece->to = MIN(MIN(piece->end, limit), end_of_filed(buckets, piece->from));
        piece->symbol = packed->string.bytes[piece->from];
    } while (packed->kind_of[piece->symbol] == MASKED_SYMBOLS || piece->from == piece->to);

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
    for (struct piece piece = {.end = range.from}; next_piece(buckets, &piece, range.to);)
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
    return MAX(suffixes_in_all(buckets) / buckets->passes, buckets->packed->tuning->least_pass);
}

/*
 * Long runs of N make one huge bucket. It starts a pass that is full without it, so that the other
 * threads have work in the meantime.
 */
static uint32_t end_of_pass(const struct buckets *buckets, uint32_t first)
{
    uint32_t room = usual_pass(buckets), end = first;
    if (suffixes_in_all(buckets) <= room)
        return buckets->count;
    if (first == 0)
        room = howmany(room, FIRST_PASS_SHARE);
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

bool buckets_open(struct buckets *buckets, unsigned threads)
{
    const struct packed_text *packed = buckets->packed;
    uint32_t n = packed->string.length;
    buckets->division = divide_text(n, threads, packed->tuning);
    buckets->depth = 1;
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

    /* Words wait here, in text order, so that they can go to their buckets in batches. */
    size_t waiting;
    suffix_word waiting_words[MOST_WAITING];
    uint32_t waiting_buckets[MOST_WAITING];
};

static void file_waiting_words(struct filler *filler)
{
    suffix_word *words = filler->words;
    uint32_t *cursors = filler->cursors, first_rank = filler->first_rank;
    size_t i = 0, count = filler->waiting;
    for (; count - i >= BATCH; i += BATCH) {
        uint32_t buckets[BATCH], places[BATCH];
        for (unsigned k = 0; k < BATCH; k++)
            buckets[k] = filler->waiting_buckets[i + k];
        KEEP_ORDER();
        for (unsigned k = 0; k < BATCH; k++)
            places[k] = cursors[buckets[k]]++ - first_rank;
        KEEP_ORDER();
        for (unsigned k = 0; k < BATCH; k++) {
            /* The processor cannot follow so many streams on its own. */
            __builtin_prefetch(words + places[k] + WORDS_AHEAD, 1);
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

static inline suffix_word first_key_of(const struct piece *piece, uint64_t window,
                                       uint64_t left_digit)
{
    return (without_left_digit(window << 2 * piece->depth) >> KEY_SHIFT | left_digit) << KEY_SHIFT;
}

/* For a suffix that may be cut, or belong to another pass. */
static inline void put_with_care(struct filler *filler, const struct piece *piece,
                                 uint32_t position)
{
    const struct packed_text *packed = filler->packed;
    bool meets_break = piece->end - position < piece->depth + FIRST_KEY_SYMBOLS;
    uint64_t window =
        meets_break ? window_cut_at(packed, position, piece->end) : window_at(packed, position);
    uint32_t bucket = bucket_of(piece, window);
    if (bucket - filler->pass.from >= filler->pass.to - filler->pass.from)
        return;
    bool follows_break = position == piece->from && starts_segment(packed, position);
    unsigned left_digit = follows_break ? 0 : digit_at(packed, position - 1);
    make_room_to_wait(filler, 1);
    filler->waiting_buckets[filler->waiting] = bucket;
    filler->waiting_words[filler->waiting++] =
        first_key_of(piece, window, left_digit) | position |
        (uint64_t)bit_test(filler->marked, position) << MARKED_SHIFT |
        (uint64_t)(meets_break || follows_break) << CUT_SHIFT;
}

/* For suffixes of the pass that are not cut: those at the bits of `hits`, counted from `first`. */
static inline void put_uncut(struct filler *filler, const struct piece *piece, uint32_t first,
                             uint64_t hits)
{
    make_room_to_wait(filler, 64);
    const struct packed_text *packed = filler->packed;
    uint64_t marked = filler->marked[first / 64];
    size_t waiting = filler->waiting;
    for (; hits; hits &= hits - 1, waiting++) {
        uint32_t position = first + lowest_bit(hits);
        uint64_t from_left = window_at(packed, position - 1), window = from_left << 2;
        filler->waiting_buckets[waiting] = bucket_of(piece, window);
        filler->waiting_words[waiting] = first_key_of(piece, window, from_left >> 62) | position |
                                         (marked >> lowest_bit(hits) & 1) << MARKED_SHIFT;
    }
    filler->waiting = waiting;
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

static void fill_from_bases(struct filler *filler, struct piece piece, struct range granules)
{
    uint32_t uncut_end = end_of_uncut(&piece, piece.depth + FIRST_KEY_SYMBOLS);
    uint32_t scanned_end = end_of_uncut(&piece, GRANULE_SYMBOLS);
    for (uint32_t first = piece.from - piece.from % 64; first < scanned_end;) {
        uint8_t bits[SCAN_WORDS * 8];
        size_t words = MIN(howmany(scanned_end - first, 64), SCAN_WORDS);
        find_granules(digits_address(filler->packed, first), words, granules, bits);
        for (size_t word = 0; word < words; word++, first += 64) {
            uint64_t hits = load_word(bits + 8 * word);
            if (first > piece.from && first + 64 <= uncut_end) {
                put_uncut(filler, &piece, first, hits);
                continue;
            }
            hits &= bits_below(first, scanned_end) & ~bits_below(first, piece.from);
            for (; hits; hits &= hits - 1)
                put_with_care(filler, &piece, first + lowest_bit(hits));
        }
    }
    for (uint32_t position = MAX(scanned_end, piece.from); position < piece.to; position++)
        put_with_care(filler, &piece, position);
}

static cst_status fill_part(void *context, unsigned part)
{
    const struct buckets *buckets = context;
    struct range range = part_of(buckets->division, part, 1), pass = buckets->pass;
    struct range upper = granules_in_pass(buckets, 'A'), lower = granules_in_pass(buckets, 'a');
    struct filler own, *filler = &own; /* no initializer, for the sake of short reads */
    filler->packed = buckets->packed;
    filler->marked = buckets->marked;
    filler->words = buckets->words;
    filler->cursors = cursors_of(buckets, part);
    filler->pass = pass;
    filler->first_rank = buckets->ranks[pass.from];
    filler->waiting = 0;
    for (struct piece piece = {.end = range.from}; next_piece(buckets, &piece, range.to);) {
        struct range granules = piece.symbol < 'a' ? upper : lower;
        if (buckets->packed->kind_of[piece.symbol] == BASES) {
            if (granules.from < granules.to)
                fill_from_bases(filler, piece, granules);
        } else if (piece.first_of_digit[0] - pass.from < pass.to - pass.from) {
            for (uint32_t position = piece.from; position < piece.to; position++)
                put_with_care(filler, &piece, position);
        }
    }
    file_waiting_words(filler);
    return CST_OK;
}

/* Most passes are of one size. The memory of a larger one is given back after it. */
static bool make_room(struct buckets *buckets, size_t needed)
{
    size_t usual = MIN(usual_pass(buckets), suffixes_in_all(buckets));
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
    if (!make_room(buckets, suffixes_in_pass(buckets)))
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

uint32_t rank_in_suffix_array(struct buckets *buckets, uint32_t number)
{
    buckets->least_length = 0;
    (void)run_parts(buckets->division, count_part, buckets);
    counts_to_ranks(buckets);

    const struct packed_text *packed = buckets->packed;
    uint8_t first_symbol = symbol_of(buckets, number);
    uint32_t masked_before = 0;
    for (uint32_t i = 0; i < packed->string.length; i++) {
        uint8_t symbol = packed->string.bytes[i];
        masked_before += symbol < first_symbol && packed->kind_of[symbol] == MASKED_SYMBOLS;
    }
    return buckets->ranks[number] + masked_before;
}
