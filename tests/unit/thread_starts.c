#include "unit/thread_starts.h"

#include <errno.h>
#include <stdatomic.h>

#include "unit/check.h"

/* More than 1 for qemu-user, which keeps 280 kB for each of the tests' many ended threads. */
#ifndef ONE_THREAD_IN
#define ONE_THREAD_IN 1
#endif

enum {
    STARTS_IN_A_ROW = 8
};

static unsigned one_thread_in = ONE_THREAD_IN;
static atomic_uint asked, refused;

WRAPPED(int, pthread_create, pthread_t *thread, const pthread_attr_t *attributes,
        void *(*work)(void *), void *argument)
{
    if (asked++ / STARTS_IN_A_ROW % one_thread_in == 0)
        return real_pthread_create(thread, attributes, work, argument);
    refused++;
    return EAGAIN;
}

void ration_threads(unsigned share)
{
    one_thread_in = share;
    refused = 0;
}

unsigned end_rationing(void)
{
    one_thread_in = ONE_THREAD_IN;
    return refused;
}

pthread_t start_thread(void *(*work)(void *), void *argument)
{
    pthread_t thread;
    CHECK(real_pthread_create(&thread, NULL, work, argument) == 0);
    return thread;
}
