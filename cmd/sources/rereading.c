#include "sources/rereading.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "console/process.h"

enum {
    RELEASED_AT_ONCE = 1 << 24
};

/* Where one reading of an input is, in its file or in the spool. */
struct cursor {
    struct kept_input *input;
    _Atomic off_t at;
};

struct kept_input {
    struct rereading *rereading;
    const char *name;
    struct stat seen;
    _Atomic uint64_t records_through;
    int descriptor; /* that the cursors read: the spool's, or that of the file's second opening */
    struct cursor first, second;

    /* For a spooled input. */
    bool is_spooled;
    int pipe;          /* -1 once it has ended. The spool's lock guards it */
    _Atomic off_t end; /* of its bytes in the spool */
    off_t released;    /* the spool has given back its room up to here */
};

struct rereading {
    const struct inputs *inputs;
    pthread_mutex_t lock; /* of the spool's end */
    int spool;            /* -1 until it is needed */
    off_t spool_size;
    struct kept_input kept[];
};

struct rereading *open_rereading(const struct inputs *inputs)
{
    size_t count = count_inputs(inputs);
    struct rereading *rereading =
        allocated(calloc(1, sizeof *rereading + count * sizeof *rereading->kept));
    *rereading = (struct rereading){inputs, PTHREAD_MUTEX_INITIALIZER, .spool = -1};
    for (size_t i = 0; i < count; i++)
        rereading->kept[i].records_through = UINT64_MAX;
    return rereading;
}

void rereading_free(struct rereading *rereading)
{
    if (rereading->spool >= 0)
        (void)close(rereading->spool); /* nothing in it is needed any more */
    free(rereading);
}

/* ---- The spool ---- */

static _Noreturn void fail_to_spool(const struct kept_input *input)
{
    fail("%s: cannot keep a copy in %s for the second reading: %s; set TMPDIR, or name a file",
         input->name, temporary_folder(), strerror(errno));
}

static int create_spool(const struct kept_input *input)
{
    char *path = format_string("%s/.cst-tools.XXXXXX", temporary_folder());
    begin_step();
    int spool = mkostemp(path, O_CLOEXEC);
    if (spool < 0 || unlink(path) != 0)
        fail_to_spool(input);
    end_step();
    free(path);
    return spool;
}

static size_t read_pipe(const struct kept_input *input, void *bytes, size_t room)
{
    for (;;) {
        ssize_t size = read(input->pipe, bytes, room);
        if (size >= 0)
            return (size_t)size;
        if (errno == EAGAIN)
            (void)poll(&(struct pollfd){.fd = input->pipe, .events = POLLIN}, 1, -1);
        else if (errno != EINTR)
            fail_to("read", input->name);
    }
}

/* Moves bytes from the pipe to the spool by way of a buffer, unless that has some at `at` now. */
static void extend_spool(struct kept_input *input, off_t at, char *buffer, size_t room)
{
    struct rereading *rereading = input->rereading;
    pthread_mutex_lock(&rereading->lock);
    if (at == input->end && input->pipe >= 0) {
        size_t size = read_pipe(input, buffer, room);
        if (size == 0)
            input->pipe = -1;
        for (size_t done = 0; done < size;) {
            ssize_t written = write(rereading->spool, buffer + done, size - done);
            if (written < 0)
                fail_to_spool(input);
            done += (size_t)written;
        }
        rereading->spool_size += (off_t)size;
        input->end = rereading->spool_size;
    }
    pthread_mutex_unlock(&rereading->lock);
}

/* Gives back the room of what both readings have passed, on file systems that can. */
static void release_spool(struct kept_input *input)
{
    off_t passed = input->first.at;
    passed = MIN(passed, input->second.at) - input->released;
    if (passed < RELEASED_AT_ONCE)
        return;
    (void)fallocate(input->descriptor, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, input->released,
                    passed);
    input->released += passed;
}

/* ---- The readings ---- */

/* Is a cst_source whose context is a cursor. */
static cst_status read_at_cursor(void *context, void *bytes, size_t *size)
{
    struct cursor *cursor = context;
    struct kept_input *input = cursor->input;
    off_t at = cursor->at;
    if (input->is_spooled && at == input->end)
        extend_spool(input, at, bytes, *size);
    size_t spooled = (size_t)(input->end - at);
    ssize_t got =
        pread(input->descriptor, bytes, input->is_spooled ? MIN(*size, spooled) : *size, at);
    if (got < 0)
        fail_to("read", input->name);
    *size = (size_t)got;
    cursor->at += got;
    if (input->is_spooled && cursor == &input->second)
        release_spool(input);
    return CST_OK;
}

static cst_reader *reader_at(struct cursor *cursor, const cst_read_options *options)
{
    cst_reader *reader;
    if (cst_reader_from_source(read_at_cursor, cursor, cursor->input->name, options, &reader) !=
        CST_OK)
        fail_for_memory();
    return reader;
}

void begin_first_reading(struct rereading *rereading, size_t input, struct input_file *file,
                         const cst_read_options *options)
{
    struct kept_input *kept = &rereading->kept[input];
    if (rereading->inputs->string)
        return;
    kept->rereading = rereading;
    kept->name = file->name;
    kept->first.input = kept;
    kept->second.input = kept;
    if (fstat(file->descriptor, &kept->seen) != 0)
        fail_to("open", file->name);
    /* Standard input may stand in the middle of a file. A directory gets the reader's message. */
    kept->second.at = lseek(file->descriptor, 0, SEEK_CUR);
    if ((S_ISREG(kept->seen.st_mode) && kept->second.at >= 0) || S_ISDIR(kept->seen.st_mode))
        return;

    if (rereading->spool < 0)
        rereading->spool = create_spool(kept);
    kept->is_spooled = true;
    kept->descriptor = rereading->spool;
    kept->pipe = file->descriptor;
    kept->released = rereading->spool_size;
    kept->end = kept->released;
    kept->first.at = kept->released;
    kept->second.at = kept->released;
    cst_reader_close(file->reader);
    file->reader = reader_at(&kept->first, options);
}

void end_first_reading(struct rereading *rereading, size_t input, uint64_t records)
{
    pthread_mutex_lock(&rereading->lock);
    rereading->kept[input].pipe = -1;
    pthread_mutex_unlock(&rereading->lock);
    rereading->kept[input].records_through = records;
}

uint64_t records_through(const struct rereading *rereading, size_t input)
{
    return rereading->kept[input].records_through;
}

struct input_file begin_second_reading(struct rereading *rereading, size_t input)
{
    const struct inputs *inputs = rereading->inputs;
    struct kept_input *kept = &rereading->kept[input];
    cst_read_options options = inputs->reading;
    options.warn = NULL;
    if (inputs->string)
        return open_string(inputs->string, &options);
    struct input_file file = {kept->name, STDIN_FILENO, reader_at(&kept->second, &options)};
    if (kept->is_spooled)
        return file;
    const char *path = inputs->files[input];
    require_unchanged(path, &kept->seen);
    if (strcmp(path, "-") != 0)
        file.descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (file.descriptor < 0)
        fail_to("open", path);
    kept->descriptor = file.descriptor;
    return file;
}

void end_second_reading(struct rereading *rereading, size_t input, struct input_file *file,
                        cst_status status)
{
    const struct kept_input *kept = &rereading->kept[input];
    if (!rereading->inputs->string && !kept->is_spooled)
        require_unchanged(rereading->inputs->files[input], &kept->seen);
    const char *error = cst_reader_error(file->reader);
    if (status != CST_OK)
        fail("%s", error[0] ? error : cst_status_message(status));
    close_input(file);
}
