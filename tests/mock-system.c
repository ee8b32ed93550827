/*
 * Preloaded into a tool, this makes the system behave as a test needs:
 *   MOCK_SIGNAL=N       each thread gets signal N once the copy into an old file has begun
 *   MOCK_BOUND_TO=N     the machine has 4,096 processors, and the tool may use the last N
 *   MOCK_MAX_THREADS=N  only N threads ever start, the first one included
 *   MOCK_NFS4=1         fchmod drops a file's ACL, as a server of NFSv4 may
 *   MOCK_RENAME_ERROR=N rename fails with the error number N
 *   MOCK_COPY_ERROR=N   so does the copy into an old file
 *   MOCK_APPEND_TO=PATH that file gets the line "more" during each fsync
 */
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/xattr.h>
#include <unistd.h>

enum {
    PROCESSORS = 4096
};

static int setting(const char *name)
{
    const char *value = getenv(name);
    return value ? (int)strtol(value, NULL, 10) : 0;
}

static bool fails_by(const char *name)
{
    if (setting(name))
        errno = setting(name);
    return setting(name) != 0;
}

static void signal_each_thread(int number)
{
    DIR *threads = opendir("/proc/self/task");
    if (!threads)
        abort();
    for (const struct dirent *thread = readdir(threads); thread; thread = readdir(threads))
        if (thread->d_name[0] != '.')
            (void)syscall(SYS_tgkill, getpid(), (pid_t)strtol(thread->d_name, NULL, 10), number);
    closedir(threads);
    usleep(100000); /* lets the other threads act on it */
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's are reserved */
int fsync(int file)
{
    const char *path = getenv("MOCK_APPEND_TO");
    FILE *other = path ? fopen(path, "a") : NULL;
    if (other && (fputs("more\n", other) < 0 || fclose(other) != 0))
        abort();
    return (int)syscall(SYS_fsync, file);
}

ssize_t pwrite(int file, const void *bytes, size_t size, off_t at)
{
    if (fails_by("MOCK_COPY_ERROR"))
        return -1;
    ssize_t written = syscall(SYS_pwrite64, file, bytes, size, at);
    if (at == 0 && setting("MOCK_SIGNAL"))
        signal_each_thread(setting("MOCK_SIGNAL"));
    return written;
}

int rename(const char *from, const char *to)
{
    return fails_by("MOCK_RENAME_ERROR") ? -1 : renameat(AT_FDCWD, from, AT_FDCWD, to);
}

int fchmod(int file, mode_t mode)
{
    if (setting("MOCK_NFS4"))
        (void)fremovexattr(file, "system.posix_acl_access");
    return (int)syscall(SYS_fchmod, file, mode);
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                   void *argument)
{
    static atomic_int started = 1;
    int most = setting("MOCK_MAX_THREADS");
    if (most > 0 && atomic_fetch_add(&started, 1) >= most)
        return EAGAIN;
    __typeof__(pthread_create) *real = dlsym(RTLD_NEXT, "pthread_create");
    return real(thread, attributes, run, argument);
}

int sched_getaffinity(pid_t process, size_t size, cpu_set_t *allowed)
{
    CPU_ZERO_S(size, allowed);
    size_t bound_to = (size_t)setting("MOCK_BOUND_TO");
    if (bound_to == 0)
        return syscall(SYS_sched_getaffinity, process, size, allowed) < 0 ? -1 : 0;
    errno = EINVAL;
    if (size < CPU_ALLOC_SIZE(PROCESSORS))
        return -1;
    for (size_t processor = PROCESSORS - bound_to; processor < PROCESSORS; processor++)
        CPU_SET_S(processor, size, allowed);
    return 0;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
