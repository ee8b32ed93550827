/* The checks of all tests in C. The first that fails ends the program. */
#ifndef TESTS_FAILURE_H
#define TESTS_FAILURE_H

#include <stdlib.h>
#include <sys/param.h> /* MIN, MAX */

#include "cst.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Says what is being tested, for the report of a failure. */
__attribute__((format(printf, 1, 2))) void set_case(const char *format, ...);

_Noreturn void fail_check(const char *file, int line, const char *what, uint64_t got,
                          uint64_t wanted);

static inline void check_equal(const char *file, int line, const char *what, uint64_t got,
                               uint64_t wanted)
{
    if (got != wanted)
        fail_check(file, line, what, got, wanted);
}

#define CHECK_EQUAL(got, wanted)                                                                   \
    check_equal(__FILE__, __LINE__, #got, (uint64_t)(got), (uint64_t)(wanted))
#define CHECK(condition) ((condition) ? (void)0 : fail_check(__FILE__, __LINE__, #condition, 0, 1))
#define CHECK_OK(call) CHECK_EQUAL(call, CST_OK)

/* Returns a zeroed array, or fails. */
static inline void *allocate(size_t count, size_t item_size)
{
    void *array = calloc(MAX(count, 1), item_size);
    CHECK(array);
    return array;
}

#endif
