#include "options/processors.h"

#include <limits.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

/* The number at a place in a file's first line. 0 for "max", and if it cannot be read. */
static long read_number(const char *folder, const char *name, unsigned place)
{
    char path[2 * PATH_MAX], line[64], *at = line;
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    long number = 0;
    if (file && fgets(line, sizeof line, file))
        for (unsigned k = 0; k <= place; k++)
            number = strtol(at, &at, 10);
    return file && fclose(file) == 0 ? number : 0;
}

/* A group is held to the quotas of all groups above it. A container sees its own at the top. */
static long within_quotas(long processors, const char *group, bool is_version_2)
{
    char folder[PATH_MAX];
    const char *top = is_version_2 ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu";
    (void)snprintf(folder, sizeof folder, "%s%s", top, group);
    for (; strlen(folder) >= strlen(top); *strrchr(folder, '/') = '\0') {
        long quota = read_number(folder, is_version_2 ? "cpu.max" : "cpu.cfs_quota_us", 0);
        long period = is_version_2 ? read_number(folder, "cpu.max", 1)
                                   : read_number(folder, "cpu.cfs_period_us", 0);
        if (quota > 0 && period > 0)
            processors = MIN(processors, (quota - 1) / period + 1);
    }
    return processors;
}

static bool lists_cpu(char *controllers)
{
    for (const char *name; (name = strsep(&controllers, ","));)
        if (strcmp(name, "cpu") == 0)
            return true;
    return false;
}

unsigned available_processors(void)
{
    cpu_set_t allowed;
    long count = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                     ? CPU_COUNT(&allowed)
                     : sysconf(_SC_NPROCESSORS_ONLN);
    FILE *groups = fopen("/proc/self/cgroup", "re");
    /* A line is NUMBER:CONTROLLERS:GROUP, with no controllers in version 2. */
    for (char line[PATH_MAX]; groups && fgets(line, sizeof line, groups);) {
        char *group = line;
        line[strcspn(line, "\n")] = '\0';
        (void)strsep(&group, ":");
        char *controllers = strsep(&group, ":");
        bool is_version_2 = group && !controllers[0];
        if (is_version_2 || (group && lists_cpu(controllers)))
            count = within_quotas(count, group, is_version_2);
    }
    if (groups)
        (void)fclose(groups); /* it was only read */
    return count > 0 ? (unsigned)count : 1;
}
