#include "buffers/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "console/messages.h"

void *with_room(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    if (needed <= *capacity)
        return items;
    *capacity = MAX(needed, *capacity + *capacity / 2 + 16);
    items = reallocarray(items, *capacity, item_size);
    if (!items)
        fail_for_memory();
    return items;
}

void buffer_format(struct buffer *buffer, const char *format, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, format);
    int size = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (size < 0)
        fail_for_memory();
    buffer_add(buffer, text, (size_t)size);
    free(text);
}

const char *buffer_string(struct buffer *buffer)
{
    *buffer_room(buffer, 0) = '\0';
    return buffer->bytes;
}

char *copy_string(const char *string, size_t size)
{
    char *copy = strndup(string, size);
    if (!copy)
        fail_for_memory();
    return copy;
}
