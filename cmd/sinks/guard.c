#include "sinks/guard.h"

#include <errno.h>
#include <stdlib.h>

#include "files/files.h"

/* ---- The files that are read ---- */

static void add_read_file(read_files *files, const char *path)
{
    struct stat file;
    if (!stat_input(path, &file))
        fail("%s: cannot open: %s", input_name(path), strerror(errno));
    if (S_ISREG(file.st_mode))
        APPEND(files, (struct read_file){file.st_dev, file.st_ino, path});
}

static void add_lists(read_files *files, const given_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].source != ARGUMENT)
            add_read_file(files, list->items[i].value);
}

static int compare_files(const void *left, const void *right)
{
    const struct read_file *a = left;
    const struct read_file *b = right;
    return a->device != b->device ? COMPARE(a->device, b->device) : COMPARE(a->inode, b->inode);
}

static read_files list_files(const struct settings *settings, size_t input_count)
{
    read_files files = {0};
    for (size_t i = 0; i < input_count; i++)
        add_read_file(&files, settings->inputs.files[i]);
    add_lists(&files, &settings->patterns);
    add_lists(&files, &settings->regions);
    add_lists(&files, &settings->path_lists);
    add_lists(&files, &settings->reference_files);
    add_lists(&files, &settings->reference_lists);
    if (files.count > 1)
        qsort(files.items, files.count, sizeof *files.items, compare_files);
    return files;
}

read_files list_read_files(const struct settings *settings)
{
    return list_files(settings, settings->inputs.file_count);
}

const struct read_file *find_read_file(const read_files *files, const struct stat *file)
{
    struct read_file key = {file->st_dev, file->st_ino, NULL};
    return files->count ? bsearch(&key, files->items, files->count, sizeof key, compare_files)
                        : NULL;
}

/* ---- Rewriting in place ---- */

bool rewrites_in_place(const struct settings *settings)
{
    struct stat input;
    struct stat output;
    return settings->mode == MODE_REWRITE && !settings->shard && settings->output &&
           settings->inputs.file_count == 1 && stat_input(settings->inputs.files[0], &input) &&
           S_ISREG(input.st_mode) && stat(settings->output, &output) == 0 &&
           same_file(&input, &output);
}

/* Returns why the settings would spoil a file with this content, with what to do; or NULL. */
static const char *misfit_of(const struct settings *settings, cst_content content)
{
    cst_format format = settings->inputs.reading.format;
    bool is_sequences = content == CST_CONTENT_FASTA || content == CST_CONTENT_FASTQ;
    bool is_read_as_text =
        format == CST_FORMAT_TEXT || format == CST_FORMAT_LINES || format == CST_FORMAT_TOKENS;
    if (format == CST_FORMAT_FASTA && content == CST_CONTENT_FASTQ)
        return "FASTQ, and --format fasta would take its qualities for bases; leave that out";
    if (settings->rewrite == REWRITE_CUT && content == CST_CONTENT_JSON_LINES &&
        format != CST_FORMAT_JSONL)
        return "JSON lines, and unless it is read as jsonl, a cut would break them; use --format "
               "jsonl, or --field NAME";
    if (settings->rewrite == REWRITE_CUT && is_sequences && is_read_as_text)
        return "FASTA or FASTQ, and cutting it as text would break its records; use --rewrite "
               "soft, hard or drop without --format";
    return NULL;
}

/* Refuses to replace an input that is not what the command line takes it for. */
static void check_content(const struct settings *settings, const struct sink *sink)
{
    cst_format format = settings->inputs.reading.format;
    struct input_file file;
    if (!open_input(&file, sink->path, NULL))
        fail("%s: cannot open: %s", sink->name, strerror(errno));
    const char *compression;
    cst_content content = CST_CONTENT_OTHER;
    bool may_misfit = settings->rewrite == REWRITE_CUT || format == CST_FORMAT_FASTA;
    if (cst_reader_probe(file.reader, &compression, may_misfit ? &content : NULL) != CST_OK)
        fail("%s", cst_reader_error(file.reader));
    close_input(&file);

    enum compression named = compression_named(sink->path);
    if (compression &&
        (format == CST_FORMAT_RAW || format == CST_FORMAT_U16 || format == CST_FORMAT_U32))
        fail("%s: this is %s data, which a cut with --format raw, u16 or u32 would destroy; unpack "
             "it first",
             sink->name, compression);
    if (compression && (named == UNCOMPRESSED || strcmp(encoder_of(named)->name, compression) != 0))
        fail("%s: this is %s data, but its name does not say so, and the output would replace it "
             "in another form; rename it, or write to another file",
             sink->name, compression);
    const char *misfit = misfit_of(settings, content);
    if (misfit)
        fail("%s: this is %s, or write to another file", sink->name, misfit);
}

struct sink plan_output(const struct settings *settings)
{
    struct sink sink = plan_sink(settings->output);
    sink.replaces_input = rewrites_in_place(settings);
    read_files files = list_files(settings, sink.replaces_input ? 0 : settings->inputs.file_count);
    const struct read_file *replaced = sink.exists ? find_read_file(&files, &sink.old) : NULL;
    if (replaced)
        fail("%s: the output is also an input; choose another file",
             strcmp(replaced->path, "-") == 0 ? sink.name : replaced->path);
    free(files.items);
    if (sink.replaces_input)
        check_content(settings, &sink);
    return sink;
}
