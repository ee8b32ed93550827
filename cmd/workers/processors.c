#include "workers/processors.h"

#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "console/process.h"

/*
 * /proc/self/cgroup names the groups of this process, and /proc/self/mountinfo says where their
 * folders are; see cgroups(7) and proc(5). A file that cannot be read sets no quota.
 */
struct group {
    const char *path;
    bool is_version_2;
};

struct mount {
    char *root; /* the group that appears at the mount point */
    char *point;
    char *type;
    char *options;
};

/* Returns the number at a place in a file's first line; 0 for "max", and if it cannot be read. */
static long read_number(const char *folder, const char *name, unsigned place)
{
    char path[2 * PATH_MAX];
    char line[64];
    char *at = line;
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    long number = 0;
    if (file && fgets(line, sizeof line, file))
        for (unsigned k = 0; k <= place; k++)
            number = strtol(at, &at, 10);
    return file && fclose(file) == 0 ? number : 0;
}

static long quota_in(const char *folder, bool is_version_2)
{
    long quota = read_number(folder, is_version_2 ? "cpu.max" : "cpu.cfs_quota_us", 0);
    long period = is_version_2 ? read_number(folder, "cpu.max", 1)
                               : read_number(folder, "cpu.cfs_period_us", 0);
    return quota > 0 && period > 0 ? (quota - 1) / period + 1 : LONG_MAX;
}

/* Returns the least quota of a group and of all groups above it that a mount shows. */
static long quota_under(const struct mount *mount, struct group group)
{
    size_t root_size = strcmp(mount->root, "/") == 0 ? 0 : strlen(mount->root);
    if (strncmp(group.path, mount->root, root_size) != 0)
        return LONG_MAX;
    const char *below_root = group.path + root_size;
    if (below_root[0] && below_root[0] != '/')
        return LONG_MAX;
    char folder[PATH_MAX];
    (void)snprintf(folder, sizeof folder, "%s%s", mount->point, below_root);
    long quota = LONG_MAX;
    for (char *end = strchr(folder, '\0'); end && end >= folder + strlen(mount->point);
         end = strrchr(folder, '/')) {
        *end = '\0';
        long own = quota_in(folder, group.is_version_2);
        quota = MIN(quota, own);
    }
    return quota;
}

/* Turns the kernel's \040 for a space, and the like, back into bytes. */
static char *unescaped(char *path)
{
    char *to = path;
    for (const char *from = path; *from; from++, to++) {
        *to = *from;
        if (*from == '\\' && strspn(from + 1, "01234567") >= 3) {
            *to = (char)((from[1] - '0') << 6 | (from[2] - '0') << 3 | (from[3] - '0'));
            from += 3;
        }
    }
    *to = '\0';
    return path;
}

/*
 * Splits a line of mountinfo: ID PARENT DEVICE ROOT POINT OPTIONS [TAG...] - TYPE SOURCE OPTIONS.
 */
static bool parse_mount(char *line, struct mount *mount)
{
    char *after_tags = strstr(line, " - ");
    if (!after_tags)
        return false;
    after_tags += strlen(" - ");
    mount->type = strsep(&after_tags, " ");
    (void)strsep(&after_tags, " ");
    mount->options = strsep(&after_tags, " \n");
    for (int skipped = 0; skipped < 3; skipped++)
        (void)strsep(&line, " ");
    char *root = strsep(&line, " ");
    char *point = strsep(&line, " ");
    if (!point || !mount->options)
        return false;
    mount->root = unescaped(root);
    mount->point = unescaped(point);
    return true;
}

static bool lists_cpu(char *controllers)
{
    while (controllers)
        if (strcmp(strsep(&controllers, ","), "cpu") == 0)
            return true;
    return false;
}

static long quota_of(struct group group)
{
    long quota = LONG_MAX;
    FILE *mounts = fopen("/proc/self/mountinfo", "re");
    if (!mounts)
        return quota;
    for (char line[3 * PATH_MAX]; fgets(line, sizeof line, mounts);) {
        struct mount mount;
        if (!parse_mount(line, &mount))
            continue;
        bool holds_group = group.is_version_2
                               ? strcmp(mount.type, "cgroup2") == 0
                               : strcmp(mount.type, "cgroup") == 0 && lists_cpu(mount.options);
        long found = holds_group ? quota_under(&mount, group) : LONG_MAX;
        quota = MIN(quota, found);
    }
    (void)fclose(mounts); /* it was only read */
    return quota;
}

/* Returns the least quota, in processors and rounded up; LONG_MAX if none can be found. */
static long cpu_quota(void)
{
    long quota = LONG_MAX;
    FILE *groups = fopen("/proc/self/cgroup", "re");
    if (!groups)
        return quota;
    /* A line is NUMBER:CONTROLLERS:GROUP, with no controllers in version 2. */
    for (char line[PATH_MAX]; fgets(line, sizeof line, groups);) {
        char *path = line;
        line[strcspn(line, "\n")] = '\0';
        (void)strsep(&path, ":");
        char *controllers = strsep(&path, ":");
        if (!path)
            continue;
        struct group group = {.path = path, .is_version_2 = !controllers[0]};
        long found = group.is_version_2 || lists_cpu(controllers) ? quota_of(group) : LONG_MAX;
        quota = MIN(quota, found);
    }
    (void)fclose(groups); /* it was only read */
    return quota;
}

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

static unsigned available_processors(void)
{
    long bound = processors_bound_to();
    long quota = cpu_quota();
    return bound > 0 ? (unsigned)MIN(bound, quota) : 1;
}

unsigned threads_wanted(const struct settings *settings)
{
    const unsigned most = 1024;
    unsigned given = settings->analysis.threads;
    unsigned threads = given ? given : available_processors();
    return MIN(threads, most);
}

void run_on_threads(unsigned threads, void *(*work)(void *), void *shared)
{
    LIST(pthread_t) helpers = {0};
    for (pthread_t helper; helpers.count + 1 < threads && start_thread(&helper, work, shared);)
        APPEND(&helpers, helper);
    work(shared);
    for (size_t i = 0; i < helpers.count; i++)
        pthread_join(helpers.items[i], NULL);
    free(helpers.items);
}
