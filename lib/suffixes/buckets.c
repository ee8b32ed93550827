/*
 * Each part of the text counts its suffixes in every bucket, so the parts can later fill the
 * buckets side by side, and in text order. A pass finds the positions with its prefix 28 at a
 * time, by bit operations on the digits, and looks only at those.
 */
#include "suffixes/buckets.h"

enum {
    MAX_DEPTH = 12, /* so that it and a key fit a window, and 16 positions share one */
    PASSES = 12,
    SOUGHT_DIGITS = 3,
    SCAN_STEP = 28,
    SCAN_BATCH = 64 * SCAN_STEP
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

/* The shortest prefixes that fit a pass, or that are a single bucket. */
static bool list_prefixes(struct buckets *buckets, uint8_t symbol, uint32_t room)
{
    uint32_t all = buckets_of(buckets, symbol);
    for (uint32_t done = 0, span; done < all; done += span) {
        uint32_t first = buckets->first_of[symbol] + done;
        span = all;
        while (span > 1 && (done % span != 0 || suffixes_in(buckets, first, first + span) > room))
            span /= 4;
        if (suffixes_in(buckets, first, first + span) > 0 &&
            !PUSH(&buckets->prefixes, (struct prefix){first, first + span, symbol, false}))
            return false;
    }
    return true;
}

/*
 * Returns the most suffixes in a pass. Long runs of N make one huge bucket. It starts a pass that
 * is full without it, so that the other threads have work in the meantime.
 */
static uint32_t group_prefixes(struct buckets *buckets, uint32_t room)
{
    uint32_t most = 0, held = 0, counted = 0;
    for (size_t i = 0; i < buckets->prefixes.count; i++) {
        struct prefix *prefix = &buckets->prefixes.items[i];
        uint32_t size = suffixes_in(buckets, prefix->first, prefix->end);
        bool huge = buckets->packed->kind_of[prefix->symbol] == LONE_SYMBOL && size > room / 8;
        prefix->starts_pass = i == 0 || huge || counted + size > room;
        if (prefix->starts_pass)
            held = counted = 0;
        held += size;
        counted += huge ? 0 : size;
        most = MAX(most, held);
    }
    return most;
}

static bool plan_passes(struct buckets *buckets, const uint8_t *symbols, unsigned symbol_count)
{
    uint32_t room =
        MAX(buckets->ranks[buckets->count] / PASSES, buckets->packed->tuning->least_pass);
    for (unsigned k = 0; k < symbol_count; k++)
        if (!list_prefixes(buckets, symbols[k], room))
            return false;
    buckets->words = new_dense_array(group_prefixes(buckets, room), sizeof *buckets->words);
    return buckets->words != NULL;
}

bool buckets_open(struct buckets *buckets, const struct packed_text *packed, const uint64_t *marked,
                  unsigned threads)
{
    uint32_t n = packed->string.length;
    *buckets = (struct buckets){.packed = packed,
                                .marked = marked,
                                .division = divide_text(n, threads, packed->tuning),
                                .depth = 1};
    while (buckets->depth < MAX_DEPTH && n >> 2 * buckets->depth > packed->tuning->bucket_leaves)
        buckets->depth++;

    uint8_t symbols[BYTE_ALPHABET];
    unsigned symbol_count = 0;
    for (uint32_t word = 0; word < COUNT_OF(packed->symbols); word++)
        for (uint64_t bits = packed->symbols[word]; bits; bits &= bits - 1) {
            uint8_t symbol = symbols[symbol_count++] = (uint8_t)(word * 64 + lowest_bit(bits));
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
    return plan_passes(buckets, symbols, symbol_count);
}

void buckets_free(struct buckets *buckets)
{
    free(buckets->ranks);
    free(buckets->prefixes.items);
    free(buckets->words);
}

/* What one part needs to put its suffixes in some buckets. */
struct filler {
    const struct packed_text *packed;
    const uint64_t *marked;
    suffix_word *words;
    uint32_t *cursors;
    uint32_t first_rank; /* of the pass */
    struct range wanted; /* buckets */
};

static inline void put_suffix(const struct filler *filler, const struct piece *piece,
                              uint32_t position, uint64_t window, bool cut)
{
    uint32_t bucket = bucket_of(piece, window);
    if (bucket - filler->wanted.from >= filler->wanted.to - filler->wanted.from)
        return;
    suffix_word word = position | (uint64_t)bit_test(filler->marked, position) << MARKED_SHIFT;
    filler->words[filler->cursors[bucket]++ - filler->first_rank] =
        word | (uint64_t)cut << CUT_SHIFT | window << 2 * piece->depth >> KEY_SHIFT << KEY_SHIFT;
}

/* The leading digits of a prefix, each repeated through a word, and all ones for those it has. */
struct sought {
    uint64_t digits[SOUGHT_DIGITS], known[SOUGHT_DIGITS];
};

static struct sought seek_prefix(const struct buckets *buckets, struct prefix prefix)
{
    struct sought sought = {{0}, {0}};
    uint32_t span = buckets_of(buckets, prefix.symbol);
    uint32_t path =
        digit_of(prefix.symbol) * span + prefix.first - buckets->first_of[prefix.symbol];
    for (unsigned k = 0; k < SOUGHT_DIGITS && span >= prefix.end - prefix.first; k++, span /= 4) {
        sought.digits[k] = path / span % 4 * UINT64_C(0x5555555555555555);
        sought.known[k] = UINT64_MAX;
    }
    return sought;
}

/* Lists the positions in [from, to) that have the sought digits, and may write 4 more. */
static uint32_t find_sought(const struct packed_text *packed, struct sought sought, uint32_t from,
                            uint32_t to, uint32_t *restrict found)
{
    const uint64_t low_bits = UINT64_C(0x5555555555555500), guard = UINT64_C(1) << 63;
    size_t count = 0;
    uint64_t allowed = low_bits & UINT64_MAX >> from % 4 * 2;
    for (uint32_t first = from - from % 4; first < to; first += SCAN_STEP, allowed = low_bits) {
        uint64_t window = window_at(packed, first), differ = window ^ sought.digits[0];
        for (unsigned k = 1; k < SOUGHT_DIGITS; k++)
            differ |= (window << 2 * k ^ sought.digits[k]) & sought.known[k];
        if (to - first < SCAN_STEP)
            allowed &= ~(UINT64_MAX >> (to - first) * 2);
        /* Four at a time, whether there are so many or not: that spares a branch for each. */
        uint64_t hits = ~(differ | differ >> 1) & allowed;
        do
            for (unsigned k = 0; k < 4; k++) {
                found[count] = first + 31 - lowest_bit(hits | guard) / 2;
                count += hits != 0;
                hits &= hits - 1;
            }
        while (hits);
    }
    return (uint32_t)count;
}

/* Looks at every position, unless there is something to seek. */
static void fill_piece(struct filler filler, struct piece piece, const struct sought *sought)
{
    const struct packed_text *packed = filler.packed;
    uint32_t position = piece.from, uncut_end = end_of_uncut(&piece, piece.depth + KEY_SYMBOLS);
    uint32_t sought_end = sought ? end_of_uncut(&piece, SOUGHT_DIGITS) : position;
    while (position < sought_end) {
        uint32_t found[SCAN_BATCH + 4], to = position + MIN(sought_end - position, SCAN_BATCH);
        uint32_t count = find_sought(packed, *sought, position, to, found);
        for (const uint32_t *at = found; at < found + count; at++)
            if (*at < uncut_end)
                put_suffix(&filler, &piece, *at, window_at(packed, *at), false);
            else
                put_suffix(&filler, &piece, *at, window_cut_at(packed, *at, piece.end), true);
        position = to;
    }
    for (; position < uncut_end; position++)
        put_suffix(&filler, &piece, position, window_at(packed, position), false);
    for (; position < piece.to; position++)
        put_suffix(&filler, &piece, position, window_cut_at(packed, position, piece.end), true);
}

static cst_status fill_part(void *context, unsigned part)
{
    const struct buckets *buckets = context;
    const struct packed_text *packed = buckets->packed;
    struct range range = part_of(buckets->division, part, 1);
    struct filler filler = {packed,
                            buckets->marked,
                            buckets->words,
                            cursors_of(buckets, part),
                            buckets->ranks[buckets->pass.from],
                            buckets->pass};
    if (buckets->end_prefix - buckets->first_prefix == buckets->prefixes.count) {
        for (struct piece piece = {.to = range.from}; next_piece(buckets, &piece, range.to);)
            fill_piece(filler, piece, NULL);
        return CST_OK;
    }
    for (size_t i = buckets->first_prefix; i < buckets->end_prefix; i++) {
        struct prefix prefix = buckets->prefixes.items[i];
        struct sought sought = seek_prefix(buckets, prefix);
        filler.wanted = (struct range){prefix.first, prefix.end};
        for (struct piece piece = {.to = range.from}; next_piece(buckets, &piece, range.to);)
            if (packed->bank_of[piece.symbol] == packed->bank_of[prefix.symbol])
                fill_piece(filler, piece, packed->kind_of[piece.symbol] == BASES ? &sought : NULL);
    }
    return CST_OK;
}

bool fill_next_pass(struct buckets *buckets)
{
    const struct prefix *prefixes = buckets->prefixes.items;
    size_t first = buckets->first_prefix = buckets->end_prefix, end = first + 1;
    if (first == buckets->prefixes.count)
        return false;
    while (end < buckets->prefixes.count && !prefixes[end].starts_pass)
        end++;
    buckets->end_prefix = end;
    buckets->pass = (struct range){prefixes[first].first, prefixes[end - 1].end};
    (void)run_parts(buckets->division, fill_part, buckets);
    return true;
}

struct bucket bucket_at(const struct buckets *buckets, uint32_t number)
{
    const struct prefix *prefix = &buckets->prefixes.items[buckets->first_prefix];
    while (prefix->end <= number)
        prefix++;
    uint32_t rank = buckets->ranks[number];
    return (struct bucket){buckets->words + (rank - buckets->ranks[buckets->pass.from]),
                           suffixes_in(buckets, number, number + 1), rank,
                           depth_of(buckets, prefix->symbol), prefix->symbol};
}
