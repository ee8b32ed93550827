#include "sinks/indexes.h"

#include <stdlib.h>
#include <unistd.h>

#include "console/messages.h"

static const struct index_kind {
    const char *file_ending; /* that the index's own takes the place of */
    const char *ending;
    bool has_packed_offsets; /* which change even if the unpacked ones stay */
    const char *remedy;
} kinds[] = {{"", ".fai", false, "make it again with samtools faidx"},
             {"", ".gzi", true, "make it again with samtools faidx or bgzip -r"},
             {".bin", ".idx", false, "make it again from the documents' new lengths"}};

/* Returns whether there is such an index beside a path. */
static bool warn_beside(const struct sink *sink, const char *path, const struct index_kind *kind)
{
    size_t size = strlen(path);
    size_t replaced = strlen(kind->file_ending);
    if (size < replaced || strcmp(path + size - replaced, kind->file_ending) != 0)
        return false;
    struct buffer index = {0};
    buffer_format(&index, "%.*s%s", (int)(size - replaced), path, kind->ending);
    bool exists = access(buffer_string(&index), F_OK) == 0;
    if (exists)
        warn("%s: this index %s the new %s; %s", index.bytes,
             sink->replaces_input ? "no longer fits" : "may no longer fit", sink->name,
             kind->remedy);
    free(index.bytes);
    return exists;
}

void warn_of_stale_indexes(const struct sink *sink)
{
    if (!sink->path || !S_ISREG(sink->old.st_mode))
        return;
    char *target = realpath(sink->path, NULL); /* an index may lie beside a link, or its target */
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if ((!sink->keeps_offsets || kinds[i].has_packed_offsets) &&
            !warn_beside(sink, sink->path, &kinds[i]) && target)
            (void)warn_beside(sink, target, &kinds[i]);
    free(target);
}
