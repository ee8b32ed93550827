#include "text/builder.h"

#include <unicase.h>
#include <unictype.h>
#include <unistr.h>

enum {
    BYTES_AT_ONCE = 1 << 14, /* to fold and to pack: enough for vectors, and still in the cache */
    LEAST_SEGMENT = 16,      /* on average; shorter ones take about as much memory as bytes */
    SPARE_SEGMENTS = 1024
};

static uint8_t fold_ascii(uint8_t byte)
{
    return (uint8_t)(byte - 'a') < 26 ? (uint8_t)(byte - 'a' + 'A') : byte;
}

static void drop_symbols(struct builder *builder)
{
    free(builder->bytes.items);
    packed_text_free(builder->packer.packed);
    builder->packer.packed = NULL;
    free(builder->numbers.items);
    builder->bytes = (byte_vector){0};
    builder->numbers = (uint32_vector){0};
}

/* Returns the composition of all symbols so far, after counting those that are new. */
static struct composition composition_of(struct builder *builder)
{
    if (builder->counted < builder->bytes.count)
        add_to_composition(&builder->composition, builder->bytes.items + builder->counted,
                           builder->bytes.count - builder->counted, builder->has_separators);
    builder->counted = builder->bytes.count;
    return builder->composition;
}

bool builder_has_nucleotides(struct builder *builder)
{
    return !builder->interning && is_nucleotide(composition_of(builder), builder->length);
}

enum overflow judge_length(struct builder *builder, bool complete)
{
    uint64_t length = joined_length(builder);
    if (length <= CST_MAX_LENGTH)
        return FITS;
    if (!builder->allows_long)
        return OVER_USUAL_LIMIT;
    /* At best, all symbols that may still come, up to the limit, are bases. */
    struct composition best = composition_of(builder);
    if (builder->whole) {
        best.bases += composition_of(builder->whole).bases;
        best.neutral += composition_of(builder->whole).neutral;
    }
    bool may_grow = !complete || builder->whole;
    uint64_t final = may_grow ? MAX(length, CST_MAX_NUCLEOTIDES) : length;
    best.bases += final - length;
    if (builder->interning || (builder->whole && builder->whole->interning) ||
        !is_nucleotide(best, final))
        return OVER_LIMIT_OF_OTHER_TEXT;
    return length > CST_MAX_NUCLEOTIDES ? OVER_LIMIT_OF_NUCLEOTIDES : FITS;
}

void builder_drop_and_count(struct builder *builder)
{
    (void)composition_of(builder);
    drop_symbols(builder);
    interner_free(&builder->interner);
    builder->only_counts = true;
}

void builder_count_as(struct builder *builder, struct builder *other)
{
    builder->length += other->length;
    builder->interning |= other->interning;
    builder->composition.bases += composition_of(other).bases;
    builder->composition.neutral += composition_of(other).neutral;
}

static bool push_symbol(struct builder *builder, struct spelling spelling)
{
    uint32_t number;
    return intern(&builder->interner, spelling, &number) && PUSH(&builder->numbers, number);
}

static bool push_bytes_as_symbols(struct builder *builder, const uint8_t *bytes, size_t count)
{
    if (!RESERVE(&builder->numbers, count))
        return false;
    for (size_t i = 0; i < count; i++) {
        uint32_t *known = &builder->byte_numbers[bytes[i]];
        if (!*known) {
            uint8_t byte = builder->fold ? fold_ascii(bytes[i]) : bytes[i];
            size_t size = builder->has_separators && byte == SEPARATOR_BYTE ? 0 : 1;
            if (!intern(&builder->interner, (struct spelling){&byte, size}, known))
                return false;
            ++*known;
        }
        builder->numbers.items[builder->numbers.count++] = *known - 1;
    }
    return true;
}

static void fold_kept_bytes(struct builder *builder)
{
    uint8_t *bytes = builder->bytes.items;
    size_t count = builder->bytes.count;
    if (builder->fold)
        for (size_t i = builder->folded_count; i < count; i++)
            bytes[i] = fold_ascii(bytes[i]);
    builder->folded_count = count;
}

/* ---- Packing ---- */

static bool is_packing(const struct builder *builder)
{
    return builder->packer.packed != NULL;
}

static bool has_too_many_segments(const struct packed_text *packed)
{
    return packed->segments.count > packed->length / LEAST_SEGMENT + SPARE_SEGMENTS;
}

static void forget_kept_bytes(struct builder *builder)
{
    (void)composition_of(builder);
    builder->bytes.count = builder->counted = builder->folded_count = 0;
}

static bool move_bytes_to_packer(struct builder *builder)
{
    struct packer *packer = &builder->packer;
    size_t count = builder->bytes.count;
    size_t segments = packer->packed->segments.count;
    fold_kept_bytes(builder);
    if (count > 0 && !packer_add(packer, builder->bytes.items, count))
        return false;
    /* Mostly they have all gone into one segment of bases, and need not be read again to count. */
    size_t packed = count - MIN(count, packer->waiting_count);
    if (packer->packed->segments.count == segments && is_base(packer->kin[0]) &&
        packed > builder->counted) {
        builder->composition.bases += packed - builder->counted;
        builder->counted = packed;
    }
    forget_kept_bytes(builder);
    return true;
}

/* Ends the packing, and returns all symbols so far; or NULL. */
static struct packed_text *finish_packing(struct builder *builder)
{
    return move_bytes_to_packer(builder) ? packer_finish(&builder->packer) : NULL;
}

/* Turns all symbols back into bytes. */
static bool undo_packing(struct builder *builder)
{
    struct packed_text *packed = finish_packing(builder);
    bool has_memory = packed && reserve_dense_bytes(&builder->bytes, packed->length);
    if (has_memory) {
        unpack_symbols(packed, 0, packed->length, builder->bytes.items);
        builder->bytes.count = packed->length;
        builder->counted = packed->length;
        builder->folded_count = packed->length;
    }
    packed_text_free(packed);
    return has_memory;
}

/* Packs the bytes so far, unless they turn out to have too many segments. */
static bool try_packing(struct builder *builder)
{
    struct packer *packer = &builder->packer;
    byte_vector *bytes = &builder->bytes;
    if (!packer_open(packer, guess_fourth_base(bytes->items, bytes->count), NULL, 0))
        return false;
    for (size_t done = 0; done < bytes->count; done += BYTES_AT_ONCE) {
        if (!packer_add(packer, bytes->items + done, MIN(bytes->count - done, BYTES_AT_ONCE)))
            return false;
        if (has_too_many_segments(packer->packed)) {
            packed_text_free(packer->packed);
            packer->packed = NULL;
            return true;
        }
    }
    forget_kept_bytes(builder);
    free(bytes->items);
    *bytes = (byte_vector){0};
    return true;
}

/*
 * Folds the latest bytes, and packs them if that pays. A text may change its nature on the way. So
 * packing may be given up, and is tried again whenever the text has doubled.
 */
static bool settle_bytes(struct builder *builder)
{
    if (is_packing(builder)) {
        builder->next_packing = 2 * builder->length;
        return move_bytes_to_packer(builder) &&
               (!has_too_many_segments(builder->packer.packed) || undo_packing(builder));
    }
    fold_kept_bytes(builder);
    if (builder->length < MAX(builder->next_packing, LEAST_HELD_PACKED))
        return true;
    builder->next_packing = 2 * builder->length;
    return !builder_has_nucleotides(builder) || try_packing(builder);
}

/* ---- Adding symbols ---- */

/* Turns the bytes so far into numbers of spellings, as all later symbols will be. */
static bool start_interning(struct builder *builder)
{
    bool moved = (!is_packing(builder) || undo_packing(builder)) &&
                 push_bytes_as_symbols(builder, builder->bytes.items, builder->bytes.count);
    free(builder->bytes.items);
    builder->bytes = (byte_vector){0};
    builder->folded_count = 0;
    builder->interning = true;
    return moved;
}

static bool store_bytes(struct builder *builder, const uint8_t *bytes, size_t count)
{
    return builder->interning ? push_bytes_as_symbols(builder, bytes, count)
                              : append_dense_bytes(&builder->bytes, bytes, count);
}

static bool store_symbol_spelled(struct builder *builder, struct spelling spelling)
{
    if (!builder->interning && !start_interning(builder))
        return false;
    return push_symbol(builder, spelling);
}

static inline void add_some_bytes(struct builder *builder, const uint8_t *bytes, size_t count)
{
    uint64_t limit =
        builder->allows_long && !builder->interning ? CST_MAX_NUCLEOTIDES : CST_MAX_LENGTH;
    builder->length += count;
    if (!builder->only_counts && (builder->length > limit || !store_bytes(builder, bytes, count)))
        builder_drop_and_count(builder);
    if (builder->only_counts)
        add_to_composition(&builder->composition, bytes, count, builder->has_separators);
    else if (builder->bytes.count - builder->folded_count >= BYTES_AT_ONCE &&
             !settle_bytes(builder))
        builder_drop_and_count(builder);
}

void builder_add_bytes(struct builder *builder, const uint8_t *bytes, size_t count)
{
    for (; count > BYTES_AT_ONCE; count -= BYTES_AT_ONCE, bytes += BYTES_AT_ONCE)
        add_some_bytes(builder, bytes, BYTES_AT_ONCE);
    add_some_bytes(builder, bytes, count);
}

void builder_add_symbol(struct builder *builder, struct spelling spelling)
{
    builder->length++;
    if (!builder->only_counts &&
        (builder->length > CST_MAX_LENGTH || !store_symbol_spelled(builder, spelling)))
        builder_drop_and_count(builder);
    builder->interning = true;
}

static void extend_token(struct builder *builder, const uint8_t *bytes, size_t size)
{
    builder->in_token = true;
    if (!builder->only_counts && !append_bytes(&builder->token, bytes, size))
        builder_drop_and_count(builder);
}

static void end_token(struct builder *builder)
{
    if (builder->in_token)
        builder_add_symbol(builder, (struct spelling){builder->token.items, builder->token.count});
    builder->in_token = false;
    builder->token.count = 0;
}

static void add_ascii_tokens(struct builder *builder, const uint8_t *bytes, size_t size)
{
    for (size_t at = 0; at < size; at++) {
        size_t start = at;
        size_t folded = builder->token.count;
        while (at < size && !is_ascii_space(bytes[at]))
            at++;
        if (at > start)
            extend_token(builder, bytes + start, at - start);
        if (builder->fold)
            for (; folded < builder->token.count; folded++)
                builder->token.items[folded] = fold_ascii(builder->token.items[folded]);
        if (at < size)
            end_token(builder);
    }
}

static void add_character(struct builder *builder, ucs4_t character)
{
    uint8_t bytes[MAX_CHARACTER_SIZE];
    size_t size =
        (size_t)u8_uctomb(bytes, builder->fold ? uc_toupper(character) : character, sizeof bytes);
    if (builder->format != CST_FORMAT_TOKENS)
        builder_add_symbol(builder, (struct spelling){bytes, size});
    else if (uc_is_property_white_space(character))
        end_token(builder);
    else
        extend_token(builder, bytes, size);
}

static size_t ascii_prefix(const uint8_t *bytes, size_t size)
{
    size_t at = 0;
    while (at + 8 <= size && !(load_word(bytes + at) & in_each_byte(0x80)))
        at += 8;
    while (at < size && bytes[at] < 0x80)
        at++;
    return at;
}

size_t builder_add_utf8(struct builder *builder, const uint8_t *bytes, size_t size)
{
    size_t at = 0;
    while (at < size) {
        size_t ascii = ascii_prefix(bytes + at, size - at);
        if (builder->format == CST_FORMAT_TOKENS)
            add_ascii_tokens(builder, bytes + at, ascii);
        else
            builder_add_bytes(builder, bytes + at, ascii);
        at += ascii;

        ucs4_t character;
        int taken = at < size ? u8_mbtoucr(&character, bytes + at, size - at) : 0;
        if (taken <= 0)
            break;
        add_character(builder, character);
        at += (size_t)taken;
    }
    return at;
}

/*
 * Returns the bytes as the codes of the text. They are handed over, so that a genome is never in
 * memory twice.
 */
static void *byte_codes(struct builder *builder)
{
    byte_vector *bytes = &builder->bytes;
    fold_kept_bytes(builder);
    if (bytes->capacity != bytes->count || !bytes->items)
        shrink_array(&bytes->items, &bytes->capacity, bytes->count, 1);
    void *codes = bytes->items;
    if (codes)
        *bytes = (byte_vector){0};
    return codes;
}

/*
 * Sorts the spellings into the text's dictionary, and returns each symbol's rank there as its code.
 */
static void *ranked_codes(const struct builder *builder, cst_text *text)
{
    uint32_t *code_of_number;
    if (!interner_sort(&builder->interner, &text->dictionary, &code_of_number))
        return NULL;
    text->owns_dictionary = true;
    text->alphabet = text->dictionary.count;
    unsigned shift = shift_for_alphabet(text->alphabet);
    void *codes = new_dense_array(builder->numbers.count, (size_t)1 << shift);
    for (size_t i = 0; codes && i < builder->numbers.count; i++)
        store_code(codes, shift, i, code_of_number[builder->numbers.items[i]]);
    free(code_of_number);
    return codes;
}

cst_status builder_finish(struct builder *builder, const char *name, cst_text **text)
{
    *text = NULL;
    end_token(builder);
    if (judge_length(builder, true) != FITS)
        return CST_TOO_LONG;
    cst_text *built = builder->only_counts ? NULL : text_new(name, builder->format, builder->fold);
    if (!built)
        return CST_NO_MEMORY;
    built->length = (uint32_t)builder->length;
    built->unmasked = built->length;
    if (is_packing(builder))
        text_hold_packed(built, finish_packing(builder));
    else
        text_hold_flat(built,
                       builder->interning ? ranked_codes(builder, built) : byte_codes(builder));
    if (!built->codes.bytes && !built->packed) {
        cst_text_free(built);
        return CST_NO_MEMORY;
    }
    *text = built;
    return CST_OK;
}

void builder_free(struct builder *builder)
{
    drop_symbols(builder);
    interner_free(&builder->interner);
    free(builder->token.items);
}

/* Adds a number as one symbol. Big-endian spellings sort as the numbers do. */
static void add_number(struct builder *builder, uint32_t number)
{
    uint32_t spelled = htobe32(number);
    builder_add_symbol(builder, (struct spelling){(const uint8_t *)&spelled, sizeof spelled});
}

cst_status cst_text_new(const void *symbols, size_t length, size_t width, cst_text **text)
{
    *text = NULL;
    if (width != 1 && width != sizeof(uint32_t))
        return CST_BAD_ARGUMENT;
    if (length > CST_MAX_LENGTH)
        return CST_TOO_LONG;
    struct builder builder = {.format = CST_FORMAT_RAW};
    if (width == 1)
        builder_add_bytes(&builder, symbols, length);
    else
        for (size_t i = 0; i < length; i++)
            add_number(&builder, ((const uint32_t *)symbols)[i]);
    cst_status status = builder_finish(&builder, "", text);
    builder_free(&builder);
    return status;
}
