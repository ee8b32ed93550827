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
    /* What a code that stands for so many bases tells: log2(4 / bases), in tenths of a bit. */
    static const uint32_t information_of[BASE_COUNT + 1] = {0, 20, 10, 4, 0};
    if (!needles->iupac)
        return (struct range){0, needle->length};
    struct range best = {0, 1};
    uint32_t most_information = 0;
    struct range part = {0, 0}; /* slides along the needle */
    uint32_t information = 0;
    uint32_t variants = 1;
    while (part.to < needle->length) {
        uint32_t bases = bases_at(needles, needle, part.to);
        part.to++;
        variants *= bases;
        information += information_of[bases];
        for (; part.from < part.to; part.from++) {
            bases = bases_at(needles, needle, part.from);
            /* An N at the start tells nothing, and makes four times the variants. */
            if (variants <= MAX_VARIANTS && part.to - part.from <= LONGEST_ANCHOR &&
                bases < BASE_COUNT)
                break;
            variants /= bases;
            information -= information_of[bases];
        }
        if (information > most_information) {
            most_information = information;
            best = part;
        }
    }
    return best;
}
