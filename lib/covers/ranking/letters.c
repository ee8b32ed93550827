#include "covers/ranking/letters.h"

#include "text/complement.h"

enum {
    MOST_LETTERS = 1024, /* a frequent letter covers more than the text's length over this */
    LONGEST_READ = 256   /* a longer repeat is taken to stay whole */
};

/* Returns the code of the complement on two strands, if there is one; or the alphabet's size. */
static uint32_t partner_of(const cst_text *text, uint32_t code)
{
    if (!text->two_strands)
        return text->alphabet;
    uint32_t symbol = complement_of(symbol_of_code(text, code), text->is_rna);
    bool is_found = symbol >= FIRST_MULTIBYTE_SYMBOL ||
                    text_find_code(text, (struct spelling){&(uint8_t){(uint8_t)symbol}, 1}, &code);
    return is_found && !text_is_masked(text, code) ? code : text->alphabet;
}

/* Lists the frequent letters at their first positions. It uses up the counts of the codes. */
static bool list_letters(const cst_text *text, struct letters *letters, uint32_t *counts)
{
    uint8_t buffer[PIECE_LENGTH];
    for (uint32_t from = 0; from < text->length; from += PIECE_LENGTH) {
        struct string piece = read_piece(&letters->symbols, from, text->length, buffer);
        for (uint32_t i = 0; i < piece.length; i++) {
            uint32_t code = code_at(&piece, i);
            if (counts[code] == 0 || text_is_masked(text, code))
                continue;
            uint32_t partner = partner_of(text, code);
            uint32_t count = counts[code] + counts[partner];
            counts[code] = counts[partner] = 0;
            if (count > 1 + text->length / MOST_LETTERS &&
                !PUSH(&letters->rows, (cst_factor){from + i, 1, count, count}))
                return false;
        }
    }
    return true;
}

cst_status rank_letters(const cst_text *text, struct letters *letters)
{
    if (!text_symbols(text, &letters->symbols))
        return CST_BAD_INDEX;
    uint32_t *by_code = new_zeroed_array((size_t)text->alphabet + 1, sizeof *by_code);
    letters->row_of = by_code;
    if (!by_code)
        return CST_NO_MEMORY;
    uint8_t buffer[PIECE_LENGTH];
    for (uint32_t from = 0; from < text->length; from += PIECE_LENGTH) {
        struct string piece = read_piece(&letters->symbols, from, text->length, buffer);
        for (uint32_t i = 0; i < piece.length; i++)
            by_code[code_at(&piece, i)]++;
    }
    if (!list_letters(text, letters, by_code))
        return CST_NO_MEMORY;
    if (letters->rows.count > 1)
        qsort(letters->rows.items, letters->rows.count, sizeof(cst_factor), compare_ranks);
    memset(by_code, UINT8_MAX, text->alphabet * sizeof *by_code);
    for (uint32_t row = 0; row < letters->rows.count; row++) {
        uint32_t code = symbol_at(&letters->symbols, letters->rows.items[row].start);
        by_code[code] = row;
        by_code[partner_of(text, code)] = row;
    }
    return CST_OK;
}

/* Returns the length of a repeat's longest part without the letters of the first `rows` rows. */
static uint32_t longest_part(const struct letters *letters, cst_factor repeat, size_t rows)
{
    if (repeat.length > LONGEST_READ)
        return repeat.length;
    uint32_t longest = 0;
    for (uint32_t i = 0, length = 0; i < repeat.length; i++) {
        bool is_taken = letters->row_of[symbol_at(&letters->symbols, repeat.start + i)] < rows;
        length = is_taken ? 0 : length + 1;
        longest = MAX(longest, length);
    }
    return longest;
}

void challenge_letters(struct letters *letters, cst_factor repeat)
{
    /* A letter wins a tie, as it is shorter. The bound holds for this row and all later ones. */
    uint64_t bound = repeat.coverage;
    for (size_t row = 0; bound > last_letter(letters).coverage; row++) {
        uint32_t to_beat = letters->rows.items[row].coverage;
        if (bound <= to_beat)
            continue;
        uint64_t longest = longest_part(letters, repeat, row);
        bound = longest > 1 ? longest * repeat.occurrences : 0;
        if (bound > to_beat) {
            letters->rows.count = row;
            return;
        }
    }
}

void take_letters(const struct letters *letters, struct taken *taken)
{
    uint32_t length = letters->symbols.string.length;
    uint8_t buffer[PIECE_LENGTH];
    for (uint32_t from = 0; from < length; from += PIECE_LENGTH) {
        struct string piece = read_piece(&letters->symbols, from, length, buffer);
        for (uint32_t i = 0; i < piece.length; i++) {
            uint32_t first = i;
            while (i < piece.length && letters->row_of[code_at(&piece, i)] < letters->rows.count)
                i++;
            if (i > first)
                take_positions(taken, from + first, from + i);
        }
    }
}
