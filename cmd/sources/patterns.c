#include "sources/patterns.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "buffers/escape.h"
#include "console/messages.h"

static void start_pattern(struct pattern_list *list, const char *file, uint64_t line)
{
    APPEND(&list->patterns, (struct pattern){list->bytes.size, 0, file, line});
}

static void extend_pattern(struct pattern_list *list, const char *escaped, size_t size)
{
    buffer_add(&list->bytes, escaped, size);
    list->patterns.items[list->patterns.count - 1].size += size;
}

void add_pattern_argument(struct pattern_list *list, const char *escaped)
{
    start_pattern(list, NULL, 0);
    extend_pattern(list, escaped, strlen(escaped));
}

void begin_pattern_file(struct pattern_list *list, const char *name)
{
    list->file = name;
    list->first_of_file = list->patterns.count;
    list->is_fasta = false;
}

static bool is_comment(const char *line)
{
    return line[0] == ';' || line[0] == '#';
}

/* Until a header shows that the file is FASTA, its comments pass for patterns. */
static bool only_comments_so_far(const struct pattern_list *list)
{
    for (size_t i = list->first_of_file; i < list->patterns.count; i++)
        if (!is_comment(list->bytes.bytes + list->patterns.items[i].offset))
            return false;
    return true;
}

static const char *take_fasta_line(struct pattern_list *list, const char *line, uint64_t number)
{
    if (line[0] == '>') {
        start_pattern(list, list->file, number);
        return NULL;
    }
    if (is_comment(line))
        return NULL;
    if (strchr(line, '>'))
        return "'>' inside a sequence line; a header must start its own line";
    for (; *line; line++) {
        if (*line == '\\')
            extend_pattern(list, line, 1);
        if (*line != ' ' && *line != '\t')
            extend_pattern(list, line, 1);
    }
    return NULL;
}

const char *take_pattern_line(void *context, const char *line, uint64_t number)
{
    struct pattern_list *list = context;
    if (!list->is_fasta && line[0] == '>') {
        if (!only_comments_so_far(list))
            return "a FASTA header below other lines; remove them, or write \\x3e for a '>' that "
                   "starts a pattern";
        list->is_fasta = true;
        list->patterns.count = list->first_of_file;
    }
    if (list->is_fasta)
        return take_fasta_line(list, line, number);
    const char *fault = fault_in_pattern(line);
    if (fault) {
        (void)snprintf(list->fault, sizeof list->fault, "the pattern %s", fault);
        return list->fault;
    }
    start_pattern(list, list->file, number);
    extend_pattern(list, line, strlen(line));
    return NULL;
}

void pattern_list_free(struct pattern_list *list)
{
    free(list->bytes.bytes);
    free(list->patterns.items);
}
