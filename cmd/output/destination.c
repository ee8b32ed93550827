#include "output/destination.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "console/messages.h"

enum {
    MAX_LINKS = 40,
    SYNCED_AT_ONCE = 1 << 24
};

static const char *name = "standard output";
static int descriptor = STDOUT_FILENO;
static bool is_terminal;
static size_t unsynced;
static char target[PATH_MAX], temporary[PATH_MAX + 32];
static volatile sig_atomic_t has_temporary;

static _Noreturn void fail_to(const char *action)
{
    fail("%s: cannot %s: %s", name, action, strerror(errno));
}

static void remove_temporary(void)
{
    if (has_temporary)
        unlink(temporary);
}

static void end_by_signal(int number)
{
    remove_temporary();
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

static bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static void check_input(const char *path, const struct stat *output)
{
    struct stat input;
    bool is_stdin = strcmp(path, "-") == 0;
    if ((is_stdin ? fstat(STDIN_FILENO, &input) : stat(path, &input)) != 0)
        fail("%s: cannot open: %s", is_stdin ? "stdin" : path, strerror(errno));
    if (S_ISREG(output->st_mode) && same_file(&input, output))
        fail("%s: the output is also an input; choose another file", is_stdin ? name : path);
}

static size_t directory_size(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash + 1 - path) : 0;
}

static void set_target(size_t kept, const char *path, size_t size)
{
    errno = ENAMETOOLONG;
    if (kept + size >= sizeof target)
        fail_to("open");
    memcpy(target + kept, path, size);
    target[kept + size] = '\0';
}

/* Unlike realpath, this follows a link to a file that does not exist yet. */
static void follow_links(const char *path)
{
    char link[PATH_MAX];
    ssize_t size;
    set_target(0, path, strlen(path));
    for (unsigned links = 0; (size = readlink(target, link, sizeof link)) > 0; links++) {
        errno = ELOOP;
        if (links == MAX_LINKS)
            fail_to("open");
        set_target(link[0] == '/' ? 0 : directory_size(target), link, (size_t)size);
    }
}

static void create_temporary(mode_t mode)
{
    static const int fatal[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU};
    sigset_t blocked, before;
    sigemptyset(&blocked);
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
        sigaddset(&blocked, fatal[i]);
        if (signal(fatal[i], end_by_signal) == SIG_IGN)
            (void)signal(fatal[i], SIG_IGN); /* as under nohup */
    }
    on_failure(remove_temporary);
    (void)snprintf(temporary, sizeof temporary, "%.*s.cst-tools.XXXXXX",
                   (int)directory_size(target), target);
    sigprocmask(SIG_BLOCK, &blocked, &before);
    descriptor = mkostemp(temporary, O_CLOEXEC);
    has_temporary = descriptor >= 0;
    sigprocmask(SIG_SETMASK, &before, NULL);
    if (descriptor < 0)
        fail_to("create a file in its directory");
    (void)fchmod(descriptor, mode); /* some file systems have no modes */
}

static void open_file(const struct stat *existing)
{
    struct stat standard;
    if (existing && fstat(STDOUT_FILENO, &standard) == 0 && same_file(existing, &standard))
        return; /* /dev/stdout, perhaps opened for appending */
    if (existing && !S_ISREG(existing->st_mode)) {
        descriptor = open(name, O_WRONLY | O_CLOEXEC);
        if (descriptor < 0)
            fail_to("open");
        return;
    }
    if (existing && access(name, W_OK) != 0)
        fail_to("open");
    mode_t withheld = umask(0);
    umask(withheld);
    follow_links(name);
    create_temporary(existing ? existing->st_mode & ACCESSPERMS : DEFFILEMODE & ~withheld);
}

/* A mapped index that is cut short under a running tool shows as SIGBUS. */
static void end_for_lost_pages(int number)
{
    static const char message[] = "cst-tools: an index was truncated while in use; run again\n";
    (void)number;
    remove_temporary();
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    _exit(1);
}

void output_open(const struct settings *settings)
{
    struct stat output = {0};
    if (settings->output)
        name = settings->output;
    bool exists = (settings->output ? stat(name, &output) : fstat(descriptor, &output)) == 0;
    if (!exists && (errno != ENOENT || !name[0]))
        fail_to("open");
    for (size_t i = 0; i < settings->file_count; i++)
        check_input(settings->files[i], &output);
    for (size_t i = 0; i < settings->pattern_count; i++)
        if (settings->patterns[i].source != PATTERN_ARGUMENT)
            check_input(settings->patterns[i].value, &output);

    (void)signal(SIGBUS, end_for_lost_pages);
    (void)signal(SIGXFSZ, SIG_IGN); /* so that the write fails, with a message */
    if (settings->output)
        open_file(exists ? &output : NULL);
    is_terminal = isatty(descriptor);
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
    if (error)
        fail_to("write");
    /* The disk can work meanwhile, and leave little for the fsync at the end. */
    if (has_temporary && (unsynced += size) >= SYNCED_AT_ONCE) {
        (void)sync_file_range(descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
        unsynced = 0;
    }
}

void output_commit(void)
{
    if ((has_temporary && fsync(descriptor) != 0 && errno != EINVAL) || close(descriptor) != 0)
        fail_to("write");
    if (has_temporary && rename(temporary, target) != 0)
        fail_to("replace it");
    has_temporary = false;
}
