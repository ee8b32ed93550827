/* Whole cases, whose draws are the fuzzer's bytes. */
#include "cases/case.h"
#include "fuzz/fuzz.h"

enum {
    LONGEST = 3000,
    BYTES_FOR_A_QUESTION = 160 /* and for its way. The rest make the subject. */
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct draws draws = {.bytes = data, .size = size};
    struct draws question = split_draws(&draws, BYTES_FOR_A_QUESTION);
    check_case(draw_subject(&draws, LONGEST), &question,
               &(struct case_plan){.threaded_percent = 3, .asks_once = true});
    return 0;
}
