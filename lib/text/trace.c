#include "text/trace.h"

static void visit(struct trace *trace, enum byte_role role, struct spelling source)
{
    uint64_t position = trace->position - (role == REST_OF_WORD ? 1 : 0);
    if (trace->status == CST_OK && (source.size > 0 || role == RECORD_START))
        trace->status =
            trace->visit(trace->context, &(struct traced_bytes){role, source, position});
}

void tell_trace(struct trace *trace, enum byte_role role, struct spelling source)
{
    assert(trace->untold <= source.bytes);
    visit(trace, FRAMING, (struct spelling){trace->untold, (size_t)(source.bytes - trace->untold)});
    trace->untold = source.bytes + source.size;
    /* A FASTA record without a header starts with its first symbol. */
    if (role == RECORD_START || (!trace->has_record && role == SYMBOL_EACH && source.size > 0)) {
        trace->has_record = true;
        trace->position = 0;
        visit(trace, RECORD_START, (struct spelling){source.bytes, 0});
    }
    if (role != RECORD_START)
        visit(trace, role, source);
    trace->position += symbols_started(role, source.size);
}
