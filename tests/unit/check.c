/* Usage: unit [FILE_test.c] [WORD]... runs the tests of that file whose names hold the words. */
#include "unit/check.h"

#include <stdio.h>
#include <string.h>

static struct test *first_test, **last_link = &first_test;

void register_test(struct test *test)
{
    *last_link = test;
    last_link = &test->next;
}

cst_status add_to_bytes(void *context, const void *bytes, size_t size)
{
    return append_bytes(context, bytes, size) ? CST_OK : CST_NO_MEMORY;
}

/* Each argument keeps only the tests of one file, or those with it in their names. */
static bool is_chosen(const struct test *test, char **arguments)
{
    for (; *arguments; arguments++)
        if (!strstr(test->name, *arguments) && strcmp(basename(test->file), *arguments) != 0)
            return false;
    return true;
}

int main(int argc, char **argv)
{
    unsigned passed = 0;
    for (const struct test *test = first_test; test; test = test->next) {
        if (argc > 1 && !is_chosen(test, argv + 1))
            continue;
        printf("%s ... ", test->name);
        (void)fflush(stdout);
        set_case("%s", test->name);
        test->run();
        puts("ok");
        passed++;
    }
    printf("%u passed, 0 failed\n", passed);
    return passed == 0;
}
