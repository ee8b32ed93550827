#include "console/process.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "console/messages.h"

/* Else the next file opened would take a closed one's number. O_PATH refuses reads and writes. */
static void reserve_standard_descriptors(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0 && open("/", O_PATH) != descriptor)
            fail("descriptor %d is closed and cannot be reserved: %s", descriptor, strerror(errno));
}

static void end_by_signal(int number)
{
    undo_for_failure();
    sigset_t own;
    sigemptyset(&own);
    sigaddset(&own, number);
    (void)signal(number, SIG_DFL);
    pthread_sigmask(SIG_UNBLOCK, &own, NULL);
    (void)raise(number);
    _exit(128 + number); /* process 1 of a container survives any signal that has no handler */
}

/* A mapped index that is cut short under a running tool shows as SIGBUS. */
static void end_for_lost_pages(int number)
{
    static const char message[] = "cst-tools: an index was truncated while in use; run again\n";
    (void)number;
    undo_for_failure();
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    _exit(1);
}

static bool ends_a_process(int number)
{
    return number != SIGCHLD && number != SIGCONT && number != SIGURG && number != SIGWINCH &&
           number != SIGTSTP && number != SIGTTIN && number != SIGTTOU;
}

void settle_process(void)
{
    reserve_standard_descriptors();
    (void)signal(SIGPIPE, SIG_DFL); /* a closed pipe ends a filter quietly */
    (void)signal(SIGCHLD, SIG_DFL); /* else a child's status is lost */
    (void)signal(SIGXFSZ, SIG_IGN); /* so that the write fails, with a message */
    (void)sigaction(SIGBUS, &(struct sigaction){.sa_handler = end_for_lost_pages}, NULL);
    /* One that is ignored, as under nohup, or that has a handler, stays so. */
    for (int number = 1; number <= SIGRTMAX; number++) {
        struct sigaction action;
        if (ends_a_process(number) && sigaction(number, NULL, &action) == 0 &&
            action.sa_handler == SIG_DFL)
            (void)sigaction(number, &(struct sigaction){.sa_handler = end_by_signal}, NULL);
    }
}

sigset_t block_signals(void)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    return before;
}

void restore_signals(sigset_t before)
{
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}
