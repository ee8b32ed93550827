#include "workers/copier.h"

#include <stdlib.h>
#include <sys/param.h>

#include "output/rewrite.h"
#include "workers/processors.h"

enum {
    WRITTEN_AT_ONCE = 1 << 18,
    MOST_FILES_AT_ONCE = 16 /* so that descriptors and compressors stay few */
};

/* One output on its way: a sink, and the input that is being copied to it. */
struct copy {
    const struct copier *copier;
    unsigned threads; /* that may unpack and compress */
    struct sink *sink;
    struct sink result; /* under --output-dir, the sink */
    cst_rewriter *rewriter;
    struct buffer bytes;

    size_t input;
    struct input_file file; /* has no reader until that input has begun */
};

struct copier {
    const struct settings *settings;
    struct rereading *rereading;
    struct copy copy; /* takes the inputs in turn */
    uint64_t records; /* that it has copied */
};

/* ---- One input ---- */

static cst_status take_bytes(void *context, const void *bytes, size_t size)
{
    struct copy *copy = context;
    buffer_add(&copy->bytes, bytes, size);
    if (copy->bytes.size >= WRITTEN_AT_ONCE)
        sink_drain(copy->sink, &copy->bytes);
    return CST_OK;
}

static void check_status(struct copy *copy, cst_status status)
{
    if (status != CST_OK)
        end_second_reading(copy->copier->rereading, copy->input, &copy->file, status);
}

static void begin_input(struct copy *copy)
{
    const struct settings *settings = copy->copier->settings;
    if (settings->output_dir) {
        open_result(&copy->result, settings->output_dir, settings->inputs.files[copy->input]);
        sink_compress_by_name(&copy->result, copy->threads);
        copy->sink = &copy->result;
    }
    if (!copy->rewriter && cst_rewriter_new(take_bytes, copy, &copy->rewriter) != CST_OK)
        fail_for_memory();
    copy->file = begin_second_reading(copy->copier->rereading, copy->input);
    configure_reader(copy->file.reader, &settings->inputs, settings->join ? copy->threads : 1);
    cst_reader_allow_long(copy->file.reader);
    cst_reader_expect_rewriting(copy->file.reader, settings->rewrite != REWRITE_CUT);
    check_status(copy, cst_rewriter_begin(copy->rewriter, copy->file.reader));
}

static void copy_record(struct copy *copy, const struct edit_row *row)
{
    if (!copy->file.reader)
        begin_input(copy);
    cst_edit edit = {sizeof edit, row->change, row->length, row->stretches, row->count};
    check_status(copy, cst_rewriter_record(copy->rewriter, &edit));
    if (row->change == CST_DROP || (row->change == CST_CUT && row->count > 0))
        copy->sink->keeps_offsets = false;
}

/* Ends the current input, which may have had no record, and moves on to the next. */
static void end_input(struct copy *copy)
{
    if (!copy->file.reader)
        begin_input(copy);
    end_second_reading(copy->copier->rereading, copy->input, &copy->file,
                       cst_rewriter_end(copy->rewriter));
    copy->input++;
    if (!copy->copier->settings->output_dir)
        return;
    sink_drain(copy->sink, &copy->bytes);
    commit_result(&copy->result);
    cst_rewriter_free(copy->rewriter);
    copy->rewriter = NULL;
}

/* ---- The files of a collection, side by side ---- */

struct file_tasks {
    struct copier *copier;
    unsigned threads;                     /* that may compress each file */
    LIST(const struct edit_row *) starts; /* of the edits of each input, and then their end */
    atomic_size_t taken;
};

static void *copy_files(void *shared)
{
    struct file_tasks *tasks = shared;
    struct copy copy = {.copier = tasks->copier, .threads = tasks->threads};
    for (;;) {
        copy.input = atomic_fetch_add(&tasks->taken, 1);
        if (copy.input + 1 >= tasks->starts.count)
            break;
        const struct edit_row *const *start = &tasks->starts.items[copy.input];
        for (const struct edit_row *row = start[0]; row < start[1]; row = edit_after(row))
            copy_record(&copy, row);
        end_input(&copy);
    }
    free(copy.bytes.bytes);
    return NULL;
}

static void copy_side_by_side(struct copier *copier, const struct edit_row *row)
{
    size_t inputs = copier->settings->inputs.file_count;
    unsigned threads = copier->copy.threads;
    unsigned at_once = (unsigned)MIN(MIN(threads, inputs), MOST_FILES_AT_ONCE);
    struct file_tasks tasks = {.copier = copier, .threads = howmany(threads, at_once)};
    APPEND(&tasks.starts, row);
    for (size_t input = 0; input < inputs; input++) {
        for (; copier->records < records_through(copier->rereading, input); copier->records++)
            row = edit_after(row);
        APPEND(&tasks.starts, row);
    }
    run_on_threads(at_once, copy_files, &tasks);
    copier->copy.input = inputs;
    free((void *)tasks.starts.items);
}

/* ---- All inputs ---- */

struct copier *open_copier(const struct settings *settings, struct rereading *rereading,
                           struct sink *sink)
{
    struct copier *copier = allocated(malloc(sizeof *copier));
    *copier = (struct copier){settings, rereading,
                              .copy = {copier, threads_wanted(settings), .sink = sink}};
    sink->keeps_offsets = sink->replaces_input;
    return copier;
}

void copy_records(struct copier *copier, const void *edits, size_t size)
{
    if (copier->settings->join && copier->settings->output_dir) {
        copy_side_by_side(copier, edits);
        return;
    }
    const struct edit_row *end = (const void *)((const char *)edits + size);
    for (const struct edit_row *row = edits; row < end; row = edit_after(row)) {
        while (copier->records >= records_through(copier->rereading, copier->copy.input))
            end_input(&copier->copy);
        copy_record(&copier->copy, row);
        copier->records++;
    }
    sink_drain(copier->copy.sink, &copier->copy.bytes);
}

void finish_copier(struct copier *copier)
{
    struct copy *copy = &copier->copy;
    while (copy->input < count_inputs(&copier->settings->inputs))
        end_input(copy);
    sink_drain(copy->sink, &copy->bytes);
    cst_rewriter_free(copy->rewriter);
    free(copy->bytes.bytes);
    free(copier);
}
