#include "sinks/sink.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/magic.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "console/messages.h"
#include "sinks/replacement.h"

enum {
    MAX_LINKS = 40,
    SYNCED_AT_ONCE = 1 << 24
};

static const char *name = "standard output";
static int descriptor = STDOUT_FILENO;
static bool is_terminal, is_replacement, is_input;
static size_t unsynced;
static char target[PATH_MAX];

static _Noreturn void fail_to(const char *action)
{
    fail("%s: cannot %s: %s", name, action, strerror(errno));
}

static bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Whether an input, which must exist, is the output. */
static bool is_output(const char *path, const struct stat *output)
{
    struct stat input;
    bool is_stdin = strcmp(path, "-") == 0;
    if ((is_stdin ? fstat(STDIN_FILENO, &input) : stat(path, &input)) != 0)
        fail("%s: cannot open: %s", is_stdin ? "stdin" : path, strerror(errno));
    return S_ISREG(output->st_mode) && same_file(&input, output);
}

static _Noreturn void refuse_input(const char *path)
{
    fail("%s: the output is also an input; choose another file",
         strcmp(path, "-") == 0 ? name : path);
}

static void check_lists(const given_list *list, const struct stat *output)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].source != ARGUMENT && is_output(list->items[i].value, output))
            refuse_input(list->items[i].value);
}

/* Replaces the target, from its byte `kept` on, by a path. */
static void set_target(size_t kept, const char *path, size_t size)
{
    errno = ENAMETOOLONG;
    if (kept + size >= sizeof target)
        fail_to("open");
    memcpy(target + kept, path, size);
    target[kept + size] = '\0';
}

/* Returns the descriptor of this process that the target names, or else -1. */
static int descriptor_named(void)
{
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/", "/proc/thread-self/fd/"};
    size_t size = folder_size(target);
    size_t digits = strspn(target + size, "0123456789");
    for (size_t i = 0; i < sizeof folders / sizeof *folders; i++)
        if (size == strlen(folders[i]) && strncmp(target, folders[i], size) == 0 && digits > 0 &&
            digits < 10 && !target[size + digits])
            return (int)strtol(target + size, NULL, 10);
    return -1;
}

/*
 * Whether the target lies in /proc. A link there stands for a file that some process has open,
 * which is not ours to replace.
 */
static bool is_in_proc(void)
{
    char folder[PATH_MAX] = ".";
    struct statfs system;
    if (folder_size(target) > 0)
        *(char *)mempcpy(folder, target, folder_size(target)) = '\0';
    return statfs(folder, &system) == 0 && system.f_type == PROC_SUPER_MAGIC;
}

/*
 * Sets the target to where the name's symbolic links lead. Unlike realpath, this follows a link to
 * a file that does not exist yet.
 */
static void follow_links(void)
{
    char link[PATH_MAX];
    set_target(0, name, strlen(name));
    for (unsigned links = 0; !is_in_proc(); links++) {
        ssize_t size = readlink(target, link, sizeof link);
        if (size <= 0)
            break;
        errno = ELOOP;
        if (links == MAX_LINKS)
            fail_to("open");
        set_target(link[0] == '/' ? 0 : folder_size(target), link, (size_t)size);
    }
}

static bool is_open_as(int number, const struct stat *file)
{
    struct stat opened;
    return file && fstat(number, &opened) == 0 && same_file(file, &opened);
}

static int open_file(const struct stat *existing)
{
    follow_links();
    if (descriptor_named() >= 0)
        return fcntl(descriptor_named(), F_DUPFD_CLOEXEC, 0);
    if (is_open_as(STDOUT_FILENO, existing))
        return STDOUT_FILENO; /* perhaps for appending */
    if (existing && !S_ISREG(existing->st_mode))
        return open(name, O_WRONLY | O_CLOEXEC);
    if (is_in_proc())
        return open(name, O_WRONLY | O_APPEND | O_CLOEXEC);
    is_replacement = true;
    return begin_replacement(name, target, existing);
}

void output_open(const struct settings *settings)
{
    struct stat output = {0};
    if (settings->output)
        name = settings->output;
    bool exists = (settings->output ? stat(name, &output) : fstat(descriptor, &output)) == 0;
    if (!exists && (errno != ENOENT || !name[0]))
        fail_to("open");
    for (size_t i = 0; i < settings->inputs.file_count; i++) {
        is_input |= is_output(settings->inputs.files[i], &output);
        if (is_input &&
            (settings->mode != MODE_REWRITE || settings->shard || settings->inputs.file_count > 1))
            refuse_input(settings->inputs.files[i]);
    }
    check_lists(&settings->patterns, &output);
    check_lists(&settings->regions, &output);

    if (settings->output)
        descriptor = open_file(exists ? &output : NULL);
    if (descriptor < 0)
        fail_to("open");
    if (is_input && !is_replacement)
        refuse_input(name);
    bool is_writable = (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY;
    errno = EBADF;
    if (!is_writable)
        fail_to("open");
    is_terminal = isatty(descriptor);
}

bool output_replaces_input(void)
{
    return is_input;
}

int output_descriptor(void)
{
    return descriptor;
}

void output_write(const void *bytes, size_t size)
{
    int error = 0;
    if (is_terminal)
        hold_status();
    for (size_t done = 0; done < size && !error;) {
        ssize_t written = write(descriptor, (const char *)bytes + done, size - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno == EAGAIN)
            (void)poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
            error = errno;
    }
    if (is_terminal)
        release_status();
    errno = error;
    if (error && is_replacement)
        fail_to_write_replacement();
    if (error)
        fail_to("write");
    /* The disk can work meanwhile, and leave little for the fsync at the end. */
    unsynced += size;
    if (is_replacement && unsynced >= SYNCED_AT_ONCE) {
        (void)sync_file_range(descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
        unsynced = 0;
    }
}

void output_commit(void)
{
    if (is_replacement)
        finish_replacement(descriptor);
    else if (close(descriptor) != 0)
        fail_to("write");
}
