#include "scan/anchors.h"

enum {
    LONGEST_ANCHOR = 32
};

static uint32_t bases_at(const struct needles *needles, const struct needle *needle, uint32_t at)
{
    return count_bits(iupac_set(needle_symbol(needles, needle, at)));
}

struct range anchor_of(const struct needles *needles, const struct needle *needle)
{
    static const uint32_t tenths_of_bits[BASE_COUNT + 1] = {0, 20, 10, 4, 0};
    if (!needles->iupac)
        return (struct range){0, needle->length};
    struct range best = {0, 1}, part = {0, 0};
    for (uint32_t most_told = 0, told = 0, variants = 1; part.to < needle->length;) {
        uint32_t bases = bases_at(needles, needle, part.to++);
        variants *= bases;
        told += tenths_of_bits[bases];
        /* An N at the start tells nothing, and makes four times the variants. */
        while (part.from < part.to &&
               (variants > MAX_VARIANTS || part.to - part.from > LONGEST_ANCHOR ||
                bases_at(needles, needle, part.from) == BASE_COUNT)) {
            bases = bases_at(needles, needle, part.from++);
            variants /= bases;
            told -= tenths_of_bits[bases];
        }
        if (told > most_told) {
            most_told = told;
            best = part;
        }
    }
    return best;
}
