/*
 * Every thread does the same: it reads a batch, analyses it, and writes it in its turn.
 *
 * A long record waits for its turn first and then gets all threads. Nothing more is read while it
 * waits, so there is one such analysis at a time, with at most one long record read ahead.
 */
#include "workers/analysis.h"

#include <malloc.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/param.h>

#include "console/progress.h"
#include "output/batch_order.h"
#include "output/destination.h"

enum {
    BATCH_SYMBOLS = 1 << 16,
    UNIT_OVERHEAD = 64, /* in symbols, so that empty records fill a batch too */
    LONG_RECORD = 1 << 20,
    PERIODIC_BYTES_A_SYMBOL = 100,
    STACK_SIZE = 1 << 20
};

struct pool {
    const struct job *job;
    pthread_mutex_t reading;
    struct unit_source source;
    uint64_t batches;
    bool drained;
};

struct batch {
    LIST(struct unit) units;
    uint64_t symbols;
    bool has_long_record, is_last;
};

static bool read_batch(struct pool *pool, struct batch *batch, struct table *table)
{
    pthread_mutex_lock(&pool->reading);
    bool any = !pool->drained;
    batch->units.count = batch->symbols = 0;
    batch->has_long_record = false;
    while (!pool->drained && batch->symbols + batch->units.count * UNIT_OVERHEAD < BATCH_SYMBOLS) {
        struct unit unit;
        pool->drained = !next_unit(&pool->source, &unit);
        if (!pool->drained)
            APPEND(&batch->units, unit);
        batch->symbols += unit.info.length;
        batch->has_long_record = unit.info.length >= LONG_RECORD;
    }
    batch->is_last = pool->drained;
    if (any)
        table->batch = pool->batches++;
    if (batch->has_long_record)
        await_turn(table->batch);
    pthread_mutex_unlock(&pool->reading);
    return any;
}

static _Noreturn void fail_on_unit(const struct job *job, struct table *table, cst_status status)
{
    const struct unit *unit = table->unit;
    const char *what = unit->parts ? "the collection from record" : "record";
    if (status == CST_TOO_LONG)
        table_fail(
            table,
            "%s: %s '%s' has %u symbols, and is so repetitive that the limit of 2,000,000,000 "
            "applies; mask its long runs, as with --mask N, or analyse less at a time",
            unit->file, what, unit->info.name, unit->info.length);
    if (status != CST_NO_MEMORY)
        table_fail(table, "%s: record '%s': %s; %s", unit->file, unit->info.name,
                   cst_status_message(status), remedy_for(status));
    double millions = unit->info.length / 1e6;
    double usual =
        (double)cst_estimate_memory(unit->text) / 1e6 + millions * job->own_bytes_a_symbol;
    table_fail(table,
               "%s: out of memory: %s '%s' has %u symbols and needs about %.0f MB, or up to "
               "%.0f MB if it is highly periodic; %s",
               unit->file, what, unit->info.name, unit->info.length, usual,
               usual + millions * PERIODIC_BYTES_A_SYMBOL, remedy_for(status));
}

static void analyse_batch(const struct job *job, const struct batch *batch, struct table *table)
{
    const struct settings *settings = table->settings;
    table->options = settings->analysis;
    if (!batch->has_long_record)
        table->options.threads = 1;
    if (batch->units.count > 0)
        progress_working_on(batch->units.items[batch->units.count - 1].info.name);
    for (size_t i = 0; i < batch->units.count; i++) {
        bool is_long = batch->units.items[i].info.length >= LONG_RECORD;
        table_begin_unit(table, &batch->units.items[i]);
        if (is_long)
            progress_follow(table->unit->text);
        cst_status status = settings->max_rows > 0 ? job->analyse(table, job->context) : CST_OK;
        if (status != CST_OK && status != CST_STOPPED)
            fail_on_unit(job, table, status);
        if (is_long)
            progress_follow(NULL);
        cst_text_free(batch->units.items[i].text);
    }
    progress_done(batch->symbols);
}

static void *work(void *shared)
{
    struct pool *pool = shared;
    struct table table = {.settings = pool->source.settings};
    struct batch batch = {0};
    while (read_batch(pool, &batch, &table)) {
        analyse_batch(pool->job, &batch, &table);
        table_flush(&table);
        if (batch.is_last && pool->source.error[0])
            fail("%s", pool->source.error);
        if (batch.is_last && pool->job->finish) {
            pool->job->finish(&table, pool->job->context);
            table_flush(&table);
        }
        end_turn();
    }
    free(batch.units.items);
    table_free(&table);
    return NULL;
}

/* A thread that cannot be started costs only time. */
static void work_on_threads(struct pool *pool, unsigned threads)
{
    LIST(pthread_t) helpers = {0};
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        fail_for_memory();
    (void)pthread_attr_setstacksize(&attributes, STACK_SIZE);
    for (pthread_t helper;
         helpers.count + 1 < threads && pthread_create(&helper, &attributes, work, pool) == 0;)
        APPEND(&helpers, helper);
    pthread_attr_destroy(&attributes);
    work(pool);
    for (size_t i = 0; i < helpers.count; i++)
        pthread_join(helpers.items[i], NULL);
    free(helpers.items);
}

void run_job(const struct settings *settings, const struct job *job)
{
    /* Large arrays go back to the system when freed; a window's arrays stay, for the next one. */
    (void)mallopt(M_MMAP_THRESHOLD, 1 << 20);
    (void)mallopt(M_TRIM_THRESHOLD, 4 << 20);

    output_open(settings);
    if (job->start)
        job->start(job->context);
    set_header(settings, job->columns);
    if (!settings->quiet)
        progress_start();
    struct pool pool = {.job = job,
                        .reading = PTHREAD_MUTEX_INITIALIZER,
                        .source = {.settings = settings,
                                   .refuses_masks = job->refuses_masks,
                                   .takes_long = job->takes_long,
                                   .see_record = job->see_record,
                                   .context = job->context}};
    work_on_threads(&pool, settings->analysis.threads);
    unit_source_free(&pool.source);
    write_header();
    output_commit();
    progress_stop();
}
