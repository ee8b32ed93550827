/* The structs that a caller fills and that start with their size, by the rule of cst.h. */
#ifndef BASE_SIZED_H
#define BASE_SIZED_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <sys/param.h>

/*
 * Copies a caller's struct to one of `known_size` bytes, with zeros for the fields that it lacks.
 * False if it is smaller than `first_size`, that of its first release, or sets an unknown field.
 */
static inline bool copy_sized(void *known, size_t known_size, const void *given, size_t first_size)
{
    size_t size = *(const size_t *)given;
    if (size < first_size)
        return false;
    for (size_t at = known_size; at < size; at++)
        if (((const uint8_t *)given)[at] != 0)
            return false;
    memset(known, 0, known_size);
    memcpy(known, given, MIN(size, known_size));
    return true;
}

#endif
