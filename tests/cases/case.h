/*
 * A *case* is one subject and some questions about it, all drawn. Each question is asked in the
 * plain way and in drawn ones (ways.h), which must agree. If the subject is short enough, the
 * rows must also be those of the answer's definition.
 */
#ifndef CASES_CASE_H
#define CASES_CASE_H

#include "cases/subject.h"

struct case_plan {
    uint32_t threaded_percent; /* of the drawn ways */
    bool asks_once;            /* as a fuzzer likes; else a shorter subject gets more questions */
    bool is_verbose;
    cst_phase_observer *observe; /* of the drawn ways, or NULL */
};

/* Draws the rest of a case, and returns if it passes. Frees the subject. */
void check_case(struct subject subject, struct draws *draws, const struct case_plan *plan);

#endif
