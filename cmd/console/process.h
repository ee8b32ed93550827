/* The state of the whole process: its descriptors, its allocator, and what signals do. */
#ifndef CONSOLE_PROCESS_H
#define CONSOLE_PROCESS_H

/*
 * Undoes what the parent left that would harm a tool, and tunes the allocator. It must be called
 * first. From then on, a signal that ends the tool undoes its output too.
 */
void settle_process(void);

/*
 * These enclose a step that must not be cut in two. A signal that any thread takes in between ends
 * the tool in resume_signals. They do not nest.
 */
void defer_signals(void);
void resume_signals(void);

#endif
