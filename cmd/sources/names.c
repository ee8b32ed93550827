#include "sources/names.h"

#include <search.h>
#include <stdlib.h>
#include <strings.h>

#include "buffers/buffer.h"
#include "console/messages.h"

enum {
    MAX_NAMES = 1 << 16 /* so that memory does not follow the files */
};

/* Whether bedtools takes a line that starts with this name for a header. */
static bool is_skipped_by_bedtools(const char *name)
{
    static const char *const starts[] = {"track", "browser", "visibility", "!", ">"};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if ((name[0] | 0x20) == starts[i][0] &&
            strncasecmp(name, starts[i], strlen(starts[i])) == 0)
            return true;
    return strcasecmp(name, "chrom") == 0;
}

static int compare_names(const void *left, const void *right)
{
    return strcmp(((const struct known_name *)left)->name,
                  ((const struct known_name *)right)->name);
}

static void remember(struct name_watch *watch, struct known_name known)
{
    size_t size = strlen(known.name) + 1;
    struct known_name *kept = allocated(malloc(sizeof *kept + size));
    *kept = (struct known_name){memcpy(kept + 1, known.name, size), known.file};
    add_to_tree(&watch->tree, kept, compare_names);
    watch->count++;
}

void watch_name(struct name_watch *watch, const char *advice, struct known_name seen, size_t input,
                size_t input_count)
{
    const char *name = seen.name;
    if (is_skipped_by_bedtools(name))
        WARN_ONCE("%s: bedtools may take the rows of record '%.100s' for header lines and skip "
                  "them; rename it",
                  seen.file, name);
    if (!advice || watch->warned)
        return;
    struct known_name **earlier = input > 0 ? tfind(&seen, &watch->tree, compare_names) : NULL;
    watch->warned = earlier && strcmp((*earlier)->file, seen.file) != 0;
    if (watch->warned)
        warn("%s: the name '%.100s' is in %s too, so the rows of these records look alike; %s",
             seen.file, name, (*earlier)->file, advice);
    else if (input + 1 < input_count && watch->count < MAX_NAMES)
        remember(watch, seen);
}

void name_watch_free(struct name_watch *watch)
{
    tdestroy(watch->tree, free);
}
