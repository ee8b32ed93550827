#include "console/progress.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "console/messages.h"
#include "console/process.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t stopped; /* on the monotonic clock */
static pthread_t ticker;
static bool started, stopping;
static char current[64] = "the input";
static const cst_text *followed;
static _Atomic uint64_t symbols_done;

static void show_progress(unsigned seconds)
{
    double share = followed ? cst_text_progress(followed) : 0;
    double done = (double)symbols_done;
    if (share > 0)
        show_status("%u s, %.1f M symbols done, %.0f%% of %s", seconds,
                    (done + share * cst_text_describe(followed).length) / 1e6, 100 * share,
                    current);
    else
        show_status("%u s, %.1f M symbols done, working on %s", seconds, done / 1e6, current);
}

static void *tick(void *unused)
{
    struct timespec next;
    clock_gettime(CLOCK_MONOTONIC, &next);
    pthread_mutex_lock(&lock);
    for (unsigned seconds = 1; !stopping; seconds++) {
        next.tv_sec++;
        while (!stopping && pthread_cond_timedwait(&stopped, &lock, &next) == 0)
            continue;
        if (!stopping)
            show_progress(seconds);
    }
    pthread_mutex_unlock(&lock);
    return unused;
}

void progress_start(void)
{
    pthread_condattr_t attributes;
    if (!isatty(STDERR_FILENO) || pthread_condattr_init(&attributes) != 0)
        return;
    started = pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC) == 0 &&
              pthread_cond_init(&stopped, &attributes) == 0 && start_thread(&ticker, tick, NULL);
    pthread_condattr_destroy(&attributes);
}

void progress_stop(void)
{
    if (!started)
        return;
    pthread_mutex_lock(&lock);
    stopping = true;
    pthread_cond_signal(&stopped);
    pthread_mutex_unlock(&lock);
    pthread_join(ticker, NULL);
    hold_status();
    release_status();
}

void progress_working_on(const char *record)
{
    pthread_mutex_lock(&lock);
    (void)snprintf(current, sizeof current, "%s", record);
    pthread_mutex_unlock(&lock);
}

void progress_follow(const cst_text *text)
{
    pthread_mutex_lock(&lock);
    followed = text;
    pthread_mutex_unlock(&lock);
}

void progress_done(uint64_t symbols)
{
    symbols_done += symbols;
}
