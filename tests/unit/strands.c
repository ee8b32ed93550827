#include "unit/strands.h"

#include <ctype.h>
#include <string.h>

static bool has_letter(const char *letters, size_t n, char upper)
{
    return memchr(letters, upper, n) || memchr(letters, tolower(upper), n);
}

cst_molecule molecule_of(const char *letters, size_t n)
{
    if (has_letter(letters, n, 'T'))
        return CST_DNA;
    return has_letter(letters, n, 'U') ? CST_RNA : CST_DNA_OR_RNA;
}

void write_reverse_complement(char *out, const char *letters, size_t n, cst_molecule molecule)
{
    if (molecule == CST_DNA_OR_RNA)
        molecule = molecule_of(letters, n);
    const char *pairs =
        molecule == CST_RNA ? "AUCGRYKMBVDHaucgrykmbvdh" : "ATCGRYKMBVDHatcgrykmbvdh";
    for (size_t i = 0; i < n; i++) {
        const char *paired = strchr(pairs, letters[i]);
        out[n - 1 - i] = *(paired ? &pairs[(paired - pairs) ^ 1] : &letters[i]);
    }
}

bool iupac_matches(char code, char symbol)
{
    static const char bases[] = "ACGTU";
    static const char *const codes_of[] = {"ARWMDHVN", "CYSMBHVN", "GRSKBDVN", "TUYWKBDHN",
                                           "TUYWKBDHN"};
    const char *base = strchr(bases, toupper(symbol));
    return base && strchr(codes_of[base - bases], toupper(code));
}
