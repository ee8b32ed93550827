/* A status line on the terminal, for work that lasts over a second. */
#ifndef COMMON_PROGRESS_H
#define COMMON_PROGRESS_H

#include <stdint.h>

/* Does nothing unless standard error is a terminal. */
void progress_start(void);
void progress_stop(void);

void progress_working_on(const char *record);
void progress_done(uint64_t symbols);

#endif
