#include "unit/near_copies.h"

#include <string.h>

enum {
    MOST_COPIES = 64
};

static void write_founder(char *letters, size_t length, uint64_t *random)
{
    for (size_t i = 0; i < length; i++)
        letters[i] = "ACGT"[random_below(random, 4)];
    if (random_below(random, 2))
        return;
    size_t period = 1 + random_below(random, 5);
    size_t from = random_below(random, length);
    for (size_t i = from + period; i < MIN(length, from + 24); i++)
        letters[i] = letters[i - period];
}

void write_near_copies(char *letters, size_t n, char border, size_t letters_per_change,
                       uint64_t *random)
{
    static const char changes[] = "ACGTACGTACGTNRa";
    size_t unit = n / (2 + random_below(random, 12));
    size_t length = unit;
    size_t copies = 1;
    size_t starts[MOST_COPIES] = {0};
    write_founder(letters, unit, random);
    while (length < n) {
        if (border)
            letters[length++] = border;
        size_t from = starts[random_below(random, copies)] + random_below(random, 2);
        if (copies < MOST_COPIES)
            starts[copies++] = length;
        for (size_t k = 0; k < unit && length < n && from < length; k++) {
            enum {
                SUBSTITUTE,
                INSERT,
                DELETE,
                KEEP
            } step = KEEP;
            if (random_below(random, letters_per_change) == 0)
                step = random_below(random, 3);
            if (step == SUBSTITUTE || step == INSERT)
                letters[length++] = changes[random_below(random, strlen(changes))];
            else if (step == KEEP)
                letters[length++] = letters[from];
            from += step != INSERT;
        }
    }
}
