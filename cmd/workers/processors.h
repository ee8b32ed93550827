/* The default number of threads. */
#ifndef WORKERS_PROCESSORS_H
#define WORKERS_PROCESSORS_H

/*
 * Returns the processors that this process may run on, or fewer if a control group limits its share
 * of time.
 */
unsigned available_processors(void);

#endif
