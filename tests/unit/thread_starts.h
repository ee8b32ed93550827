/* The linker sends pthread_create here, so that some of the library's threads can fail to start. */
#ifndef UNIT_THREAD_STARTS_H
#define UNIT_THREAD_STARTS_H

#include <pthread.h>

/* From now on, about one thread in `share` starts. */
void ration_threads(unsigned share);

/* Returns how many were refused. */
unsigned end_rationing(void);

/* A test's own thread, which is never refused. */
pthread_t start_thread(void *(*work)(void *), void *argument);

#endif
