/* The structs that a caller fills and that can grow. cst.h has their rules. */
#ifndef BASE_REQUEST_H
#define BASE_REQUEST_H

#include <string.h>

#include "base/memory.h"

static inline bool take_request(void *own, size_t own_size, const void *given, size_t first_size)
{
    size_t size = given ? *(const size_t *)given : 0;
    if (size < first_size)
        return false;
    for (size_t at = own_size; at < size; at++)
        if (((const uint8_t *)given)[at] != 0)
            return false;
    memset(own, 0, own_size);
    memcpy(own, given, MIN(size, own_size));
    return true;
}

/*
 * Copies a caller's request of any release into this release's struct. False if the rules refuse
 * it. `last` is the field with which the struct ended in its first release.
 */
#define TAKE_REQUEST(own, given, last)                                                             \
    take_request(own, sizeof *(own), given, offsetof(__typeof__(*(own)), last) + sizeof(own)->last)

#endif
