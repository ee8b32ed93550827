/* A *way* is how the library holds a text and works on it. No row may depend on it. */
#ifndef CASES_WAYS_H
#define CASES_WAYS_H

#include "cases/internals.h"
#include "cases/subject.h"

/* When a text passes through an index file, or is packed. */
enum stage {
    NEVER,
    AS_READ,
    AS_ASKED /* after the slice is made and N is masked */
};

struct way {
    cst_sorter sorter;
    unsigned threads;
    struct tuning tuning;
    enum stage indexed, packed;
    uint32_t most_in_array; /* the positions beyond which the text counts as oversize */
};

/* A suffix array with the standard tuning, on one thread. */
struct way draw_plain_way(struct draws *draws);

struct way draw_way(struct draws *draws, const struct subject *subject, bool has_threads);

/* Makes the text of a subject. The way must outlive it. */
cst_text *open_text(struct draws *draws, const struct subject *subject, struct way *way);

/* Does the same from the text of another way. That is faster, but has no stage AS_READ. */
cst_text *reopen_text(const cst_text *other, struct way *way);

/* Whether the library may refuse to sort so many positions of the subject. */
bool may_refuse_to_sort(const struct way *way, const struct subject *subject, uint64_t positions);

/* Returns a description, which lives until the next call. */
const char *describe_way(const struct way *way);

#endif
