#include "base/threads.h"

#include <pthread.h>
#include <stdatomic.h>

#include "base/memory.h"

enum {
    LEAST_SHARED_LENGTH = 1 << 15,
    MAX_HELPERS = PIPELINE_SLOTS - 1,
    STACK_SIZE = 1 << 19
};

struct helpers {
    pthread_t threads[MAX_HELPERS];
    unsigned count;
};

static void start_helpers(struct helpers *helpers, unsigned wanted, void *(*work)(void *),
                          void *shared)
{
    pthread_attr_t attributes;
    helpers->count = 0;
    if (wanted == 0 || pthread_attr_init(&attributes) != 0)
        return;
    /* The default stack would take 8 MB of a limited address space. */
    (void)pthread_attr_setstacksize(&attributes, STACK_SIZE);
    while (helpers->count < MIN(wanted, MAX_HELPERS) &&
           pthread_create(&helpers->threads[helpers->count], &attributes, work, shared) == 0)
        helpers->count++;
    pthread_attr_destroy(&attributes);
}

static void join_helpers(const struct helpers *helpers)
{
    for (unsigned i = 0; i < helpers->count; i++)
        pthread_join(helpers->threads[i], NULL);
}

unsigned useful_threads(const cst_options *options, uint32_t length)
{
    return options && length >= LEAST_SHARED_LENGTH ? MAX(options->threads, 1) : 1;
}

struct task_list {
    task *run;
    void *context;
    unsigned count;
    atomic_uint next;
    _Atomic cst_status status;
};

static void *work_on_tasks(void *shared)
{
    struct task_list *list = shared;
    for (unsigned number; list->status == CST_OK && (number = list->next++) < list->count;) {
        cst_status status = list->run(list->context, number);
        if (status != CST_OK)
            list->status = status;
    }
    return NULL;
}

cst_status run_tasks(unsigned count, unsigned threads, task *run, void *context)
{
    struct task_list list = {.run = run, .context = context, .count = count};
    struct helpers helpers;
    start_helpers(&helpers, MIN(threads, count) - 1, work_on_tasks, &list);
    work_on_tasks(&list);
    join_helpers(&helpers);
    return list.status;
}

struct ring {
    const struct pipeline *pipeline;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    size_t claimed, consumed; /* blocks */
    bool ready[PIPELINE_SLOTS];
    bool closed;
};

/* Produces the next block if its slot is free, and otherwise waits. The lock is held around it. */
static void produce_or_wait(struct ring *ring)
{
    if (ring->claimed == MIN(ring->pipeline->blocks, ring->consumed + PIPELINE_SLOTS)) {
        pthread_cond_wait(&ring->changed, &ring->lock);
        return;
    }
    size_t block = ring->claimed++;
    pthread_mutex_unlock(&ring->lock);
    ring->pipeline->produce(ring->pipeline->context, block, block % PIPELINE_SLOTS);
    pthread_mutex_lock(&ring->lock);
    ring->ready[block % PIPELINE_SLOTS] = true;
    pthread_cond_broadcast(&ring->changed);
}

static void *produce_blocks(void *shared)
{
    struct ring *ring = shared;
    pthread_mutex_lock(&ring->lock);
    while (!ring->closed)
        produce_or_wait(ring);
    pthread_mutex_unlock(&ring->lock);
    return NULL;
}

static cst_status consume_blocks(struct ring *ring)
{
    cst_status status = CST_OK;
    pthread_mutex_lock(&ring->lock);
    while (status == CST_OK && ring->consumed < ring->pipeline->blocks) {
        unsigned slot = ring->consumed % PIPELINE_SLOTS;
        while (!ring->ready[slot])
            produce_or_wait(ring);
        pthread_mutex_unlock(&ring->lock);
        status = ring->pipeline->consume(ring->pipeline->context, slot);
        pthread_mutex_lock(&ring->lock);
        ring->ready[slot] = false;
        /* Waking the helpers for half a ring at a time saves system calls. */
        if (++ring->consumed % (PIPELINE_SLOTS / 2) == 0)
            pthread_cond_broadcast(&ring->changed);
    }
    ring->closed = true;
    pthread_cond_broadcast(&ring->changed);
    pthread_mutex_unlock(&ring->lock);
    return status;
}

cst_status run_pipeline(const struct pipeline *pipeline, unsigned threads)
{
    cst_status status = CST_OK;
    if (threads == 1) {
        for (size_t block = 0; status == CST_OK && block < pipeline->blocks; block++) {
            pipeline->produce(pipeline->context, block, 0);
            status = pipeline->consume(pipeline->context, 0);
        }
        return status;
    }
    struct ring ring = {.pipeline = pipeline,
                        .lock = PTHREAD_MUTEX_INITIALIZER,
                        .changed = PTHREAD_COND_INITIALIZER};
    struct helpers helpers;
    start_helpers(&helpers, threads - 1, produce_blocks, &ring);
    status = consume_blocks(&ring);
    join_helpers(&helpers);
    pthread_cond_destroy(&ring.changed);
    pthread_mutex_destroy(&ring.lock);
    return status;
}
