/* A test is a function that returns if all is well. The first failed check ends the program. */
#ifndef UNIT_CHECK_H
#define UNIT_CHECK_H

#include "base/memory.h"
#include "rows.h"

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

cst_sink add_to_bytes; /* of a byte_vector */

#endif
