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

/* Sorts the runs of a search into classes, list by list. Set the first three fields. */
struct classifier {
    struct run_search search; /* without its sink */
    bool keep_members;
    uint32_t least_length; /* runs that mark only shorter factors are left out */
    struct class_list *lists;
};

/* Makes it the search's sink. False if memory is short; free it either way. */
bool classifier_open(struct classifier *classifier);

/* After the search, moves all classes to `classes`. False if memory is short; free them anyway. */
bool gather_classes(struct classifier *classifier, struct run_classes *classes);

void classifier_free(struct classifier *classifier);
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
