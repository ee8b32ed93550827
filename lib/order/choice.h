/* Tells from a sample which sorter suits a text. A wrong guess costs only time. */
#ifndef ORDER_CHOICE_H
#define ORDER_CHOICE_H

#include "text/text.h"

struct sorter_choice {
    enum sorter sorter;
    const char *reason; /* for a report */
};

/* Whether a text can be packed, however many breaks it would have. */
bool can_be_packed(const cst_text *text, const struct symbols *symbols);

/* Returns the fastest sorter, whether or not the text is too long for it. */
struct sorter_choice choose_sorter(const cst_text *text, const struct symbols *symbols,
                                   unsigned threads);

#endif
