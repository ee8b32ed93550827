/*
 * A *trace* tells which bytes of an input spell which symbols, while a parser reads them. Its
 * visitor gets every byte once and in order, so it can copy a file and change only some symbols.
 * The parser names only the bytes that have a role, and all between them are framing.
 */
#ifndef TEXT_TRACE_H
#define TEXT_TRACE_H

#include "base/dictionary.h"
#include "cst.h"

enum byte_role {
    FRAMING, /* headers, comments, qualities, and line ends and white space that do not count */
    BYTE_ORDER_MARK,
    RECORD_START,  /* has no bytes. Those from here to the next belong to one record */
    SYMBOL_EACH,   /* each byte spells a symbol */
    ONE_SYMBOL,    /* the bytes spell one together, or start a word */
    REST_OF_WORD,  /* more of the latest symbol */
    BETWEEN_WORDS, /* white space */
    HELD_LINE_END  /* spells a line feed, unless only line ends follow in its record */
};

struct traced_bytes {
    enum byte_role role;
    struct spelling source; /* valid during the visit */
    uint64_t position;      /* in the record, of the first symbol that they spell, or of the next */
};

typedef cst_status trace_visitor(void *context, const struct traced_bytes *traced);

struct trace {
    trace_visitor *visit;
    void *context;
    cst_status status;     /* the visitor's; after a failure it is not called again */
    const uint8_t *untold; /* the first byte that the visitor has not had, in the stream's buffer */
    bool has_record;
    uint64_t position;
    /* The visitor may set this. Bytes that stay short of this position then come as framing. */
    uint64_t first_watched;
};

/* Returns how far some bytes move the position. */
static inline uint64_t symbols_started(enum byte_role role, size_t size)
{
    if (role == SYMBOL_EACH)
        return size;
    return role == ONE_SYMBOL || role == HELD_LINE_END ? 1 : 0;
}

/* Returns how many more symbols a trace, which may be NULL, lets pass without their bytes. */
static inline uint64_t count_unwatched(const struct trace *trace)
{
    if (!trace)
        return UINT64_MAX;
    return trace->first_watched - MIN(trace->position + 1, trace->first_watched);
}

/* Tells the visitor of the framing before some bytes, and then of these. */
void tell_trace(struct trace *trace, enum byte_role role, struct spelling source);

/* Does as tell_trace, unless the trace is NULL or does not watch these bytes. */
static inline void trace_bytes(struct trace *trace, enum byte_role role, const uint8_t *bytes,
                               size_t size)
{
    if (__builtin_expect(trace == NULL, true))
        return;
    uint64_t next = trace->position + symbols_started(role, size);
    if (role > RECORD_START && next < trace->first_watched)
        trace->position = next;
    else
        tell_trace(trace, role, (struct spelling){bytes, size});
}

#endif
