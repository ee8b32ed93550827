/* A test is a function that returns if all is well. The first failed check ends the program. */
#ifndef UNIT_CHECK_H
#define UNIT_CHECK_H

#include "base/memory.h"
#include "cst.h"

struct test {
    const char *name, *file;
    void (*run)(void);
    struct test *next;
};

void register_test(struct test *test);

#define TEST(name)                                                                                 \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        static struct test test = {#name, __FILE__, name, NULL};                                   \
        register_test(&test);                                                                      \
    }                                                                                              \
    static void name(void)

/* Defines what the linker calls in place of a function, which becomes real_NAME. */
#define WRAPPED(type, name, ...)                                                                   \
    type real_##name(__VA_ARGS__) __asm__("__real_" #name);                                        \
    type wrap_##name(__VA_ARGS__) __asm__("__wrap_" #name);                                        \
    type wrap_##name(__VA_ARGS__)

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

/* Answers as a flat list of numbers, so that any two can be compared. */
typedef uint32_vector rows;

void add_row(rows *list, size_t count, const uint32_t *cells);
#define ADD_ROW(list, ...)                                                                         \
    add_row(list, COUNT_OF(((const uint32_t[]){__VA_ARGS__})), (const uint32_t[]){__VA_ARGS__})

/* Empties both. */
void check_rows(const char *file, int line, rows *got, rows *wanted);
#define CHECK_ROWS(got, wanted) check_rows(__FILE__, __LINE__, got, wanted)

/* Visitors whose context is a list of rows; they add the fields in their order. */
cst_node_visitor add_node_row;
cst_factor_visitor add_factor_row;
cst_package_visitor add_package_row;
cst_repetition_visitor add_repetition_row;
cst_position_visitor add_position_row;
cst_overlap_visitor add_overlap_row;
cst_span_visitor add_span_row;
cst_array_visitor add_array_row;
cst_sink add_to_bytes; /* of a byte_vector */

#endif
