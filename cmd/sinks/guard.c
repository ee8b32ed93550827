#include "sinks/guard.h"

#include <errno.h>
#include <unistd.h>

#include "console/messages.h"

/* Whether an input, which must exist, is the sink. */
static bool is_sink(const struct sink *sink, const char *path)
{
    struct stat input;
    bool is_stdin = strcmp(path, "-") == 0;
    if ((is_stdin ? fstat(STDIN_FILENO, &input) : stat(path, &input)) != 0)
        fail("%s: cannot open: %s", is_stdin ? "stdin" : path, strerror(errno));
    return S_ISREG(sink->old.st_mode) && same_file(&input, &sink->old);
}

static _Noreturn void refuse_input(const struct sink *sink, const char *path)
{
    fail("%s: the output is also an input; choose another file",
         strcmp(path, "-") == 0 ? sink->name : path);
}

static void check_lists(const struct sink *sink, const given_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].source != ARGUMENT && is_sink(sink, list->items[i].value))
            refuse_input(sink, list->items[i].value);
}

struct sink plan_output(const struct settings *settings)
{
    struct sink sink = plan_sink(settings->output);
    const struct inputs *inputs = &settings->inputs;
    bool may_replace =
        settings->mode == MODE_REWRITE && !settings->shard && inputs->file_count == 1;
    for (size_t i = 0; i < inputs->file_count; i++) {
        sink.replaces_input = is_sink(&sink, inputs->files[i]);
        if (sink.replaces_input && !may_replace)
            refuse_input(&sink, inputs->files[i]);
    }
    check_lists(&sink, &settings->patterns);
    check_lists(&sink, &settings->regions);
    check_lists(&sink, &settings->path_lists);
    return sink;
}
