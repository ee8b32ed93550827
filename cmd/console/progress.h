/* A status line on the terminal, for work that lasts over a second. */
#ifndef CONSOLE_PROGRESS_H
#define CONSOLE_PROGRESS_H

#include "cst.h"

/* Does nothing unless standard error is a terminal. */
void progress_start(void);
void progress_stop(void);

void progress_working_on(const char *record);

/* Shows the share done of one text, which must live until the next call. NULL for none. */
void progress_follow(const cst_text *text);

void progress_done(uint64_t symbols);

#endif
