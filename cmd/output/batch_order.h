/* Batches are analysed side by side, and take turns at the output in the order of their numbers. */
#ifndef OUTPUT_BATCH_ORDER_H
#define OUTPUT_BATCH_ORDER_H

#include <stdint.h>

/* Returns at once if it is this batch's turn already. */
void await_turn(uint64_t batch);
void end_turn(void);

#endif
