/*
 * Two shapes of parallel work. In both the caller works too, so a thread that cannot be started
 * costs only time.
 */
#ifndef BASE_THREADS_H
#define BASE_THREADS_H

#include "cst.h"

/* The threads that `options` allows and that a text of this length can repay. */
unsigned useful_threads(const cst_options *options, uint32_t length);

typedef cst_status task(void *context, unsigned number);

/* Runs the tasks 0 to count - 1, starting them in order. Returns the status of one that failed. */
cst_status run_tasks(unsigned count, unsigned threads, task *run, void *context);

/*
 * Any thread may produce a block, into one of PIPELINE_SLOTS buffers that the caller keeps; the
 * calling thread consumes the blocks in order. One thread uses slot 0 alone.
 */
enum {
    PIPELINE_SLOTS = 8
};

struct pipeline {
    size_t blocks;
    void (*produce)(void *context, size_t block, unsigned slot);
    cst_status (*consume)(void *context, unsigned slot);
    void *context;
};

cst_status run_pipeline(const struct pipeline *pipeline, unsigned threads);

#endif
