#include "files/paths.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "files/files.h"

struct listing {
    path_list *paths;
    struct message fault;
};

static bool look_at(const char *path, struct stat *file)
{
    return (strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, file) : stat(path, file)) == 0;
}

static const char *take_path(void *context, const char *line, uint64_t number)
{
    struct listing *listing = context;
    (void)number;
    if (!look_at(line, &(struct stat){0})) {
        set_message(&listing->fault,
                    "cannot open '%.1000s': %s; give one path to a line, with nothing around it",
                    line, strerror(errno));
        return listing->fault.text;
    }
    APPEND(listing->paths, copy_string(line, SIZE_MAX));
    return NULL;
}

void add_listed_paths(path_list *paths, const char *list)
{
    take_lines_of(list, take_path, &(struct listing){.paths = paths});
}

struct identity {
    dev_t device;
    ino_t inode;
    size_t place; /* among the paths */
};

static int compare_identities(const void *left, const void *right)
{
    const struct identity *a = left;
    const struct identity *b = right;
    if (a->device != b->device)
        return COMPARE(a->device, b->device);
    return a->inode != b->inode ? COMPARE(a->inode, b->inode) : COMPARE(a->place, b->place);
}

void warn_of_file_named_twice(char *const *paths, size_t count)
{
    LIST(struct identity) files = {0};
    for (size_t place = 0; place < count; place++) {
        struct stat file;
        if (look_at(paths[place], &file) && S_ISREG(file.st_mode))
            APPEND(&files, (struct identity){file.st_dev, file.st_ino, place});
    }
    if (files.count > 1)
        qsort(files.items, files.count, sizeof *files.items, compare_identities);
    const struct identity *first_again = NULL;
    for (size_t i = 1; i < files.count; i++) {
        const struct identity *file = &files.items[i];
        if (file->device == file[-1].device && file->inode == file[-1].inode &&
            (!first_again || file->place < first_again->place))
            first_again = file;
    }
    if (first_again)
        warn("%s: this file is named twice, first as %s, so under --join all of it is a repeat; "
             "name it once",
             input_name(paths[first_again->place]), input_name(paths[first_again[-1].place]));
    free(files.items);
}
