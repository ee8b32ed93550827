#include "output/batch_order.h"

#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t turn_ended = PTHREAD_COND_INITIALIZER;
static uint64_t current;

void await_turn(uint64_t batch)
{
    pthread_mutex_lock(&lock);
    while (current != batch)
        pthread_cond_wait(&turn_ended, &lock);
    pthread_mutex_unlock(&lock);
}

void end_turn(void)
{
    pthread_mutex_lock(&lock);
    current++;
    pthread_cond_broadcast(&turn_ended);
    pthread_mutex_unlock(&lock);
}
