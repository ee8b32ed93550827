/* Growing arrays for the tools, which end with a message when memory is short. */
#ifndef BUFFERS_BUFFER_H
#define BUFFERS_BUFFER_H

#include <stddef.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* For qsort: -1, 0 or 1 as `a` is less than `b`, equal or greater. */
#define COMPARE(a, b) ((a) < (b) ? -1 : (a) > (b) ? 1 : 0)

/* Returns the array, moved if need be, with room for `needed` items. */
void *with_room(void *items, size_t *capacity, size_t needed, size_t item_size);

#define LIST(type)                                                                                 \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

#define APPEND(list, ...)                                                                          \
    ((list)->items = with_room((list)->items, &(list)->capacity, (list)->count + 1,                \
                               sizeof(__typeof__(*(list)->items))),                                \
     (list)->items[(list)->count++] = (__VA_ARGS__))

struct buffer {
    char *bytes;
    size_t size, capacity;
};

/* Returns where the next bytes go, with room for `extra` of them and a NUL. */
static inline char *buffer_room(struct buffer *buffer, size_t extra)
{
    if (buffer->capacity - buffer->size <= extra)
        buffer->bytes = with_room(buffer->bytes, &buffer->capacity, buffer->size + extra + 1, 1);
    return buffer->bytes + buffer->size;
}

static inline void buffer_add(struct buffer *buffer, const void *bytes, size_t size)
{
    if (size > 0)
        memcpy(buffer_room(buffer, size), bytes, size);
    buffer->size += size;
}

static inline void buffer_add_string(struct buffer *buffer, const char *string)
{
    buffer_add(buffer, string, strlen(string));
}

__attribute__((format(printf, 2, 3))) void buffer_format(struct buffer *buffer, const char *format,
                                                         ...);

/* Returns the contents with a NUL after them. They are valid until the next change. */
const char *buffer_string(struct buffer *buffer);

/* Copies at most `size` bytes of a string, for the caller to free. */
char *copy_string(const char *string, size_t size);

#endif
