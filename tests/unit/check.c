/* Usage: unit [FILE_test.c] [WORD]... runs the tests of that file whose names hold the words. */
#include "unit/check.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static struct test *first_test, **last_link = &first_test;
static char current_case[512];
static unsigned passed;

void register_test(struct test *test)
{
    *last_link = test;
    last_link = &test->next;
}

void set_case(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(current_case, sizeof current_case, format, arguments);
    va_end(arguments);
}

void fail_check(const char *file, int line, const char *what, uint64_t got, uint64_t wanted)
{
    printf("FAILED\n%s:%d: %s is %" PRIu64 ", not %" PRIu64 "\ncase: %s\n%u passed, 1 failed\n",
           file, line, what, got, wanted, current_case, passed);
    (void)fflush(stdout);
    _exit(1);
}

void add_row(rows *list, size_t count, const uint32_t *cells)
{
    for (size_t i = 0; i < count; i++)
        CHECK(PUSH(list, cells[i]));
}

void check_rows(const char *file, int line, rows *got, rows *wanted)
{
    for (size_t i = 0; i < MIN(got->count, wanted->count); i++)
        check_equal(file, line, "a cell", got->items[i], wanted->items[i]);
    check_equal(file, line, "the number of cells", got->count, wanted->count);
    free(got->items);
    free(wanted->items);
    *got = *wanted = (rows){0};
}

cst_status add_node_row(void *context, const cst_node *node)
{
    ADD_ROW(context, node->start, node->last_start, node->length, node->parent_length,
            node->occurrences, node->nov, node->coverage, node->kind);
    return CST_OK;
}

cst_status add_factor_row(void *context, const cst_factor *factor)
{
    ADD_ROW(context, factor->start, factor->length, factor->occurrences, factor->coverage);
    return CST_OK;
}

cst_status add_package_row(void *context, const cst_package *package)
{
    ADD_ROW(context, package->start, package->min_length, package->max_length, package->reverse);
    return CST_OK;
}

cst_status add_repetition_row(void *context, const cst_repetition *repetition)
{
    ADD_ROW(context, repetition->start, repetition->end, repetition->period);
    return CST_OK;
}

cst_status add_position_row(void *context, uint32_t start)
{
    ADD_ROW(context, start);
    return CST_OK;
}

cst_status add_overlap_row(void *context, uint32_t start, uint32_t gap)
{
    ADD_ROW(context, start, gap);
    return CST_OK;
}

cst_status add_span_row(void *context, const cst_span *span)
{
    ADD_ROW(context, span->start, span->end);
    return CST_OK;
}

cst_status add_array_row(void *context, const cst_array *array)
{
    ADD_ROW(context, array->start, array->end, array->period, array->monomer, array->matched,
            array->unit_start);
    return CST_OK;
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
    for (const struct test *test = first_test; test; test = test->next) {
        if (argc > 1 && !is_chosen(test, argv + 1))
            continue;
        printf("%s ... ", test->name);
        (void)fflush(stdout);
        current_case[0] = '\0';
        test->run();
        puts("ok");
        passed++;
    }
    printf("%u passed, 0 failed\n", passed);
    return passed == 0;
}
