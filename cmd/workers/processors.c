#include "workers/processors.h"

#include <errno.h>
#include <sched.h>
#include <stdbool.h>
#include <sys/param.h>
#include <unistd.h>

#include "workers/cpu_quota.h"

enum {
    MAX_PROCESSORS = 1 << 20
};

/*
 * Counts the processors that this process may run on. The kernel refuses a set that is smaller than
 * its own and does not say what size that is, so ever larger ones are tried.
 */
static long processors_bound_to(void)
{
    bool is_too_small = true;
    for (size_t capacity = CPU_SETSIZE; is_too_small && capacity <= MAX_PROCESSORS; capacity *= 2) {
        cpu_set_t *allowed = CPU_ALLOC(capacity);
        if (!allowed)
            break;
        size_t size = CPU_ALLOC_SIZE(capacity);
        int count = sched_getaffinity(0, size, allowed) == 0 ? CPU_COUNT_S(size, allowed) : 0;
        is_too_small = errno == EINVAL;
        CPU_FREE(allowed);
        if (count > 0)
            return count;
    }
    return sysconf(_SC_NPROCESSORS_ONLN);
}

unsigned available_processors(void)
{
    long bound = processors_bound_to();
    long quota = cpu_quota();
    return bound > 0 ? (unsigned)MIN(bound, quota) : 1;
}
