/* Runs a command with its output discarded, and prints its wall seconds and its peak bytes. */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

int main(int argc, char **argv)
{
    if (argc < 2)
        errx(2, "usage: measure COMMAND [ARGUMENT]...");
    double start = now();
    pid_t child = fork();
    if (child == 0) {
        int sink = open("/dev/null", O_WRONLY | O_CLOEXEC);
        if (sink >= 0 && dup2(sink, STDOUT_FILENO) >= 0)
            execvp(argv[1], argv + 1);
        err(1, "%s", argv[1]);
    }
    int status;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0)
        err(1, "%s", argv[1]);
    if (status != 0)
        errx(1, "%s failed", argv[1]);
    return printf("%.6f %lld\n", now() - start, usage.ru_maxrss * 1024LL) < 0 ||
           fclose(stdout) != 0;
}
