/* What the library says of itself: its version, and what each status means. */
#include "cst.h"

const char *cst_version(void)
{
    return CST_VERSION;
}

const char *cst_status_message(cst_status status)
{
    switch (status) {
    case CST_OK:
        return "no error";
    case CST_STOPPED:
        return "stopped by the caller";
    case CST_NO_MEMORY:
        return "out of memory";
    case CST_TOO_LONG:
        return "over the limit of 2,000,000,000 symbols";
    case CST_BAD_ARGUMENT:
        return "invalid argument";
    case CST_BAD_INPUT:
        return "invalid input";
    case CST_BAD_INDEX:
        return "the index is damaged";
    case CST_IO_ERROR:
        return "input or output failed";
    case CST_TOO_MANY:
        return "a count or a coverage is over 4,294,967,295";
    case CST_TOO_MANY_ROWS:
        return "the answer has more rows than the request allows";
    }
    return "unknown status";
}
