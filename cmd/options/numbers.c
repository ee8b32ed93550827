#include "options/numbers.h"

#include <string.h>
#include <sys/param.h>

const char *scan_decimal(const char *text, struct decimal *decimal)
{
    static const char digits[] = "0123456789";
    size_t whole = strspn(text, digits);
    size_t fraction = text[whole] == '.' ? strspn(text + whole + 1, digits) : 0;
    *decimal = (struct decimal){text, fraction ? whole + 1 + fraction : whole};
    return decimal->size ? text + decimal->size : NULL;
}

uint64_t scale_widely(struct decimal decimal, uint64_t factor, unsigned shift, bool *exact)
{
    const char *point = memchr(decimal.digits, '.', decimal.size);
    size_t whole_digits = point ? (size_t)(point - decimal.digits) : decimal.size;
    uint64_t whole = 0;
    uint64_t carry = 0;
    bool remainder = false;

    /* The fraction is multiplied as on paper, from its last digit. */
    for (size_t at = decimal.size; at > whole_digits + 1; at--) {
        carry += (uint64_t)(decimal.digits[at - 1] - '0') * factor;
        remainder |= carry % 10 != 0;
        carry /= 10;
    }
    for (size_t at = 0; at < whole_digits; at++)
        whole = MIN(whole * 10 + (uint64_t)(decimal.digits[at] - '0'), UINT32_MAX);
    uint64_t product = whole * factor + carry;
    for (; shift > 0; shift--, product /= 10)
        remainder |= product % 10 != 0;
    if (exact)
        *exact = !remainder;
    return remainder ? product + 1 : product;
}

uint32_t scale_decimal(struct decimal decimal, uint32_t factor, unsigned shift, bool *exact)
{
    uint64_t product = scale_widely(decimal, factor, shift, exact);
    return (uint32_t)MIN(product, UINT32_MAX);
}

static uint32_t unit_of(const char *suffix)
{
    if (strcmp(suffix, "k") == 0 || strcmp(suffix, "K") == 0)
        return 1000;
    if (strcmp(suffix, "M") == 0)
        return 1000000;
    if (strcmp(suffix, "G") == 0)
        return 1000000000;
    return suffix[0] == '\0' ? 1 : 0;
}

bool scan_size(const char *text, uint32_t *size)
{
    struct decimal decimal;
    const char *suffix = scan_decimal(text, &decimal);
    uint32_t unit = suffix ? unit_of(suffix) : 0;
    /* "1.000" may mean a thousand, and an alpha of "1.0" everything. */
    if (unit == 0 || (unit == 1 && strchr(text, '.')))
        return false;
    bool exact;
    *size = scale_decimal(decimal, unit, 0, &exact);
    return exact;
}

uint32_t amount_of(struct amount amount, uint64_t total)
{
    if (amount.number || !amount.percent.digits)
        return amount.number;
    uint64_t number = scale_widely(amount.percent, total, 2, NULL);
    return (uint32_t)MIN(number, UINT32_MAX);
}
