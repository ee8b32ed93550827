/* What a tool inherits from its parent: descriptors, and what signals do. */
#ifndef CONSOLE_PROCESS_H
#define CONSOLE_PROCESS_H

#include <signal.h>

/* To be called first. From then on, a signal that ends the tool undoes its output too. */
void settle_process(void);

/* For a step that must not be cut in two, while there is one thread. Returns what to restore. */
sigset_t block_signals(void);
void restore_signals(sigset_t before);

#endif
