/* The default number of threads. */
#ifndef OPTIONS_PROCESSORS_H
#define OPTIONS_PROCESSORS_H

/*
 * Returns the processors that this process may run on, or fewer if a control group limits its share
 * of time.
 */
unsigned available_processors(void);

#endif
