#include "input/warnings.h"

#include <xxhash.h>

enum {
    MAX_NAMES = 1 << 18, /* so that memory does not follow the file */
    LEAST_RUN_OF_N = 100,
    DNA_SAMPLES = 4096
};

static cst_status check_name(struct input *input, struct hash_table *seen, const char *name,
                             uint64_t line)
{
    if (!reserve_cell(seen))
        return input_fail_for_memory(input);
    uint64_t hash = XXH3_64bits(name, strlen(name));
    struct hash_cell *cell = find_cell(seen, hash);
    if (!is_free(cell)) {
        input_warn(input, line, CST_WARN_REPEATED_NAME,
                   "the name '%.100s' repeats, so the rows of these records look alike; rename "
                   "them, as with seqkit rename",
                   name);
    } else if (seen->count < MAX_NAMES) {
        fill_cell(seen, cell, hash, 0);
    }
    return CST_OK;
}

static bool looks_like_dna(const struct symbols *symbols)
{
    uint32_t length = symbols->string.length;
    size_t samples = 0;
    size_t bases = 0;
    for (uint32_t at = 0; at < length; at += length / DNA_SAMPLES + 1, samples++)
        if (is_base_or_n((uint8_t)symbol_at(symbols, at)))
            bases++;
    return is_nucleotide((struct composition){.bases = bases}, samples);
}

/*
 * Returns N or n if the text has LEAST_RUN_OF_N of them in a row, unmasked; else 0. Any such run
 * holds one of the positions that are sampled.
 */
static uint8_t letter_of_run_of_n(const cst_text *text, const struct symbols *symbols)
{
    if (text_is_masked(text, 'N') && (text->folded || text_is_masked(text, 'n')))
        return 0;
    for (uint32_t at = LEAST_RUN_OF_N - 1; at < text->length; at += LEAST_RUN_OF_N) {
        uint8_t letter = (uint8_t)symbol_at(symbols, at);
        if (!is_unknown_base(letter) || text_is_masked(text, letter))
            continue;
        uint32_t before = match_symbols_backward(symbols, at, at + 1, LEAST_RUN_OF_N - 1);
        uint32_t after =
            match_symbols_forward(symbols, at, at + 1, MIN(text->length - at - 1, LEAST_RUN_OF_N));
        if (before + 1 + after >= LEAST_RUN_OF_N)
            return letter;
    }
    return 0;
}

cst_status warn_about_record(struct input *input, struct hash_table *seen, const cst_text *text,
                             uint64_t line)
{
    if (text->length > 0 && text->unmasked == 0)
        input_warn(input, line, CST_WARN_ALL_MASKED,
                   "the mask leaves nothing of record '%.100s'; to mask only lower-case letters, "
                   "use --keep-case",
                   text->name);
    struct symbols symbols;
    if (input_wants_warning(input, CST_WARN_RUN_OF_N) && !has_dictionary(text) &&
        text_symbols(text, &symbols)) {
        uint8_t letter = letter_of_run_of_n(text, &symbols);
        if (letter && looks_like_dna(&symbols))
            input_warn(input, line, CST_WARN_RUN_OF_N,
                       "record '%.100s' has long runs of %c, which match each other; use --mask %s",
                       text->name, letter, letter == 'N' ? "N" : "Nn");
    }
    if (text->format == CST_FORMAT_FASTA && input_wants_warning(input, CST_WARN_REPEATED_NAME))
        return check_name(input, seen, text->name, line);
    return CST_OK;
}
