/*
 * Runs, with equal short ones counted together as they are found. A genome has a run at every
 * fourth position, and nearly all are copies of a few thousand. Two equal runs may still land in
 * different classes, which costs time and changes no answer.
 */
#ifndef TREE_RUN_CLASSES_H
#define TREE_RUN_CLASSES_H

#include "periods/runs.h"

struct run_class {
    cst_repetition run; /* the first found */
    uint32_t copies;
};

struct class_member {
    uint32_t class_number;
    uint32_t end;
};

struct run_classes {
    VECTOR(struct run_class) classes;
    VECTOR(struct class_member) members; /* if asked for: each run longer than its square */
    uint32_t run_count;
};

/* Both return false if memory is short. Free the classes either way. */
bool classify_runs(struct run_classes *classes, const struct string *string,
                   const struct barriers *barriers, unsigned symbol_order, bool keep_members);
bool run_classes_append(struct run_classes *classes, const struct run_classes *more);

void run_classes_free(struct run_classes *classes);

static inline uint32_t run_length(cst_repetition run)
{
    return run.end - run.start;
}

/* The positions of a run at which a square of its period starts. */
static inline uint32_t square_starts(cst_repetition run)
{
    return run_length(run) - 2 * run.period + 1;
}

#endif
