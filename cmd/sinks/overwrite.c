/*
 * All the room that the result needs is claimed before any old byte changes: the holes of the old
 * file are filled with the zeros that they stand for, and the part of the result that lies beyond
 * its end is appended. Writing works on every file system, which fallocate does not.
 */
#include "sinks/overwrite.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    BLOCK_SIZE = 1 << 16
};

bool sync_file(int descriptor)
{
    return fsync(descriptor) == 0 || errno == EINVAL;
}

static size_t block_before(off_t end, off_t at)
{
    return (size_t)MIN(end - at, BLOCK_SIZE);
}

/* Copies the bytes from `start` to `end` to the same place in the other file. */
static bool copy_range(int from, int to, off_t start, off_t end)
{
    char block[BLOCK_SIZE];
    for (off_t at = start; at < end;) {
        errno = EIO; /* stands if the result ends early */
        ssize_t size = pread(from, block, block_before(end, at), at);
        ssize_t written = size > 0 ? pwrite(to, block, (size_t)size, at) : -1;
        if (written < 0)
            return false;
        at += written;
    }
    return true;
}

static bool write_zeros(int to, off_t start, off_t end)
{
    const char zeros[BLOCK_SIZE] = {0};
    for (off_t at = start; at < end;) {
        ssize_t written = pwrite(to, zeros, block_before(end, at), at);
        if (written < 0)
            return false;
        at += written;
    }
    return true;
}

static bool fill_holes_before(int file, off_t end)
{
    for (off_t at = 0; at < end;) {
        off_t hole = lseek(file, at, SEEK_HOLE);
        if (hole < 0 || hole >= end)
            break;
        off_t data = lseek(file, hole, SEEK_DATA); /* fails if the hole ends the file */
        at = data > hole ? MIN(data, end) : end;
        if (!write_zeros(file, hole, at))
            return false;
    }
    return true;
}

static bool copy_contents(int result, int file)
{
    struct stat new;
    struct stat old;
    if (fstat(result, &new) != 0 || fstat(file, &old) != 0)
        return false;
    off_t shared = MIN(old.st_size, new.st_size);
    /* A network file system may tell of a full disk only at the sync. */
    bool has_room = fill_holes_before(file, shared) &&
                    copy_range(result, file, shared, new.st_size) && sync_file(file);
    if (!has_room) {
        int cause = errno;
        if (ftruncate(file, old.st_size) == 0)
            errno = cause;
        return false;
    }
    return copy_range(result, file, 0, shared) && ftruncate(file, new.st_size) == 0 &&
           sync_file(file);
}

bool overwrite(const char *path, int result)
{
    int file = open(path, O_WRONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    if (copy_contents(result, file))
        return close(file) == 0;
    int cause = errno;
    (void)close(file);
    errno = cause;
    return false;
}
