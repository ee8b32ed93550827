/* gnuplot ignores write errors, so it draws into memory and the picture is written from here. */
#include "plot/gnuplot.h"

#include <errno.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "console/messages.h"
#include "output/destination.h"

static FILE *memory_file(const char *name)
{
    int descriptor = memfd_create(name, MFD_CLOEXEC);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "w+");
    if (!file)
        fail("cannot hold the %s in memory: %s", name, strerror(errno));
    return file;
}

static void spawn_and_wait(int input, int output)
{
    char *const arguments[] = {"gnuplot", "--default-settings", NULL};
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) != 0 ||
        posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO) != 0 ||
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) != 0)
        fail_for_memory();
    pid_t child;
    int status, error = posix_spawnp(&child, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error)
        fail("cannot run gnuplot: %s; install it, as with apt-get install gnuplot-nox",
             strerror(error));
    if (waitpid(child, &status, 0) < 0 || status != 0)
        fail("gnuplot failed; version 5.2 or later is needed, with cairo for PNG and PDF");
}

void run_gnuplot(const struct buffer *script)
{
    FILE *commands = memory_file("script"), *picture = memory_file("picture");
    if (fwrite(script->bytes, 1, script->size, commands) != script->size ||
        fseek(commands, 0, SEEK_SET) != 0)
        fail("cannot hold the script in memory: %s", strerror(errno));
    spawn_and_wait(fileno(commands), fileno(picture));

    char part[1 << 16];
    bool readable = fseek(picture, 0, SEEK_SET) == 0;
    for (size_t size; readable && (size = fread(part, 1, sizeof part, picture)) > 0;)
        output_write(part, size);
    if (!readable || ferror(picture) || fclose(picture) != 0 || fclose(commands) != 0)
        fail("cannot read the picture back: %s", strerror(errno));
}
