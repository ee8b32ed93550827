#include <inttypes.h>
#include <stdio.h>

#include "buffers/digits.h"
#include "unit/check.h"

static void check_number(uint64_t number)
{
    char got[MAX_DIGITS + 1];
    char wanted[MAX_DIGITS + 1];
    *write_number(got, number) = '\0';
    CHECK(snprintf(wanted, sizeof wanted, "%" PRIu64, number) > 0);
    set_case("%s", wanted);
    CHECK(strcmp(got, wanted) == 0);
}

TEST(numbers_are_written_as_printf_writes_them)
{
    for (uint64_t group = 0; group < 10000; group++) {
        check_number(group);
        check_number(group * 10001);
        check_number(group * UINT64_C(1000100010001000));
    }
    for (uint64_t power = 1, digits = 1; digits <= MAX_DIGITS; digits++, power *= 10) {
        check_number(power - 1);
        check_number(power);
    }
    check_number(UINT64_MAX);
}
