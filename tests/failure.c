#include "failure.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

static char current_case[512];

void set_case(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(current_case, sizeof current_case, format, arguments);
    va_end(arguments);
}

void fail_check(const char *file, int line, const char *what, uint64_t got, uint64_t wanted)
{
    printf("FAILED\n%s:%d: %s is %" PRIu64 ", not %" PRIu64 "\ncase: %s\n", file, line, what, got,
           wanted, current_case);
    (void)fflush(stdout);
    abort();
}
