#include "text/nucleotides.h"

#include <sys/param.h>

void add_to_composition(struct composition *composition, const uint8_t *bytes, size_t count,
                        bool has_separators)
{
    uint8_t separator = has_separators ? SEPARATOR_BYTE : 'N';
    for (size_t first = 0; first < count; first += COUNTED_IN_A_BYTE) {
        uint8_t bases = 0;
        uint8_t neutral = 0;
        for (size_t i = first; i < MIN(count, first + COUNTED_IN_A_BYTE); i++) {
            uint8_t base = is_base(bytes[i]);
            uint8_t unknown = is_unknown_base(bytes[i]);
            uint8_t separating = bytes[i] == separator;
            bases = (uint8_t)(bases + base);
            neutral = (uint8_t)(neutral + (unknown | separating));
        }
        composition->bases += bases;
        composition->neutral += neutral;
    }
}
