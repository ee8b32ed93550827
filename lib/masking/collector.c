#include "masking/collector.h"

void collector_open(struct collector *collector, cst_repeat_rule rule, uint32_t strand_length,
                    uint64_t *flags)
{
    *collector = (struct collector){.rule = rule, .strand_length = strand_length};
    collector->flags = flags;
}

bool collector_close(struct collector *collector)
{
    collector->starts.count = collector->certain;
    flag_starts(collector);
    free(collector->starts.items);
    return !collector->no_memory;
}

void flag_starts(struct collector *collector)
{
    const size_t ahead = 16;
    const uint32_t *starts = collector->starts.items;
    size_t count = collector->certain;
    assert(count == collector->starts.count);
    for (size_t k = 0; k < count; k++) {
        if (k + ahead < count)
            prefetch_to_write(&collector->flags[starts[k + ahead] / 64]);
        (void)__atomic_fetch_or(&collector->flags[starts[k] / 64], UINT64_C(1) << starts[k] % 64,
                                __ATOMIC_RELAXED);
    }
    collector->starts.count = collector->certain = 0;
}
