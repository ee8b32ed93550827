/* How many threads work, and how they are started. */
#ifndef WORKERS_PROCESSORS_H
#define WORKERS_PROCESSORS_H

#include "options/settings.h"

/*
 * Returns --threads or, by default, the processors that this process may run on, or fewer if a
 * control group limits its share of time.
 */
unsigned threads_wanted(const struct settings *settings);

/* Works on the calling thread and on helpers. A helper that cannot be started costs only time. */
void run_on_threads(unsigned threads, void *(*work)(void *), void *shared);

#endif
