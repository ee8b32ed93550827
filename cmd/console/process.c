#include "console/process.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <malloc.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/param.h>
#include <sys/resource.h>
#include <unistd.h>

#include "console/messages.h"

/*
 * Opens a stand-in for each closed standard descriptor, or else the next file opened would take its
 * number. O_PATH refuses reads and writes, as a closed one does.
 */
static void reserve_standard_descriptors(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0 && open("/", O_PATH) != descriptor)
            fail("descriptor %d is closed and cannot be reserved: %s", descriptor, strerror(errno));
}

static _Noreturn void end_by_signal(int number)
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

/*
 * What a signal that ends the tool does now. Any thread may take a signal, so a mask, which is one
 * thread's, cannot hold it back. A positive state is the number of a signal that was deferred.
 */
enum {
    AT_ONCE = 0,
    DEFERRING = -1,
    ENDING = -2
};
static atomic_int signal_state = AT_ONCE;

static void take_signal(int number)
{
    int state = signal_state;
    while (state == AT_ONCE || state == DEFERRING) {
        int next = state == AT_ONCE ? ENDING : number;
        if (!atomic_compare_exchange_strong(&signal_state, &state, next))
            continue;
        if (next == ENDING)
            end_by_signal(number);
        return;
    }
}

void defer_signals(void)
{
    int expected = AT_ONCE;
    if (!atomic_compare_exchange_strong(&signal_state, &expected, DEFERRING))
        for (;;)
            pause(); /* another thread is ending the tool, so the step must not begin */
}

void resume_signals(void)
{
    int deferred = atomic_exchange(&signal_state, AT_ONCE);
    if (deferred != DEFERRING)
        take_signal(deferred);
}

/* Handles SIGBUS, which comes when a mapped index is cut short under the running tool. */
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

/* Whether a signal is one after which a thread cannot go on, so that it is never deferred. */
static bool is_fault(int number)
{
    return number == SIGSEGV || number == SIGILL || number == SIGFPE || number == SIGTRAP ||
           number == SIGSYS || number == SIGABRT;
}

static void tune_allocator(void)
{
    /* Large arrays go back to the system when freed; a window's arrays stay, for the next one. */
    (void)mallopt(M_MMAP_THRESHOLD, 1 << 20);
    (void)mallopt(M_TRIM_THRESHOLD, 4 << 20);
    /* Each thread's arena reserves 64 MB of addresses, which batch schedulers often limit. */
    struct rlimit addresses;
    if (getrlimit(RLIMIT_AS, &addresses) == 0 && addresses.rlim_cur != RLIM_INFINITY)
        (void)mallopt(M_ARENA_MAX, (int)MIN(1 + (addresses.rlim_cur >> 32), INT_MAX));
}

void settle_process(void)
{
    reserve_standard_descriptors();
    tune_allocator();
    (void)signal(SIGPIPE, SIG_DFL); /* a closed pipe ends a filter quietly */
    (void)signal(SIGCHLD, SIG_DFL); /* else a child's status is lost */
    (void)signal(SIGXFSZ, SIG_IGN); /* so that the write fails, with a message */
    (void)sigaction(SIGBUS, &(struct sigaction){.sa_handler = end_for_lost_pages}, NULL);
    /* One that is ignored, as under nohup, or that has a handler, stays so. */
    for (int number = 1; number <= SIGRTMAX; number++) {
        struct sigaction inherited;
        struct sigaction own = {.sa_handler = is_fault(number) ? end_by_signal : take_signal,
                                .sa_flags = SA_RESTART};
        if (ends_a_process(number) && sigaction(number, NULL, &inherited) == 0 &&
            inherited.sa_handler == SIG_DFL)
            (void)sigaction(number, &own, NULL);
    }
}
