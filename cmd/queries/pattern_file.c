#include "queries/pattern_file.h"

#include <inttypes.h>
#include <stdlib.h>

#include "queries/pattern_table.h"

struct parser {
    struct pattern_list *list;
    const struct held_lines *file;
    size_t at; /* the current line */
    struct pattern_table table;
    struct buffer fault;
};

static const char *current_line(const struct parser *parser)
{
    return line_at(parser->file, parser->at);
}

static const char *next_line(const struct parser *parser)
{
    return line_at(parser->file, parser->at + 1);
}

static void start_here(const struct parser *parser, const char *name, size_t name_size)
{
    start_pattern(parser->list, parser->file->name, parser->file->lines.items[parser->at].number,
                  name, name_size);
}

static bool is_comment(const char *line)
{
    return line[0] == ';' || line[0] == '#';
}

/* Takes one pattern or comment, and stops at its last line. Returns NULL, or the fault there. */
typedef const char *entry_parser(struct parser *parser);

/*
 * Adds a sequence line to the last pattern, and returns how many bytes it gave. It has no escapes,
 * and its white space is dropped.
 */
static size_t add_sequence_line(struct pattern_list *list, const char *line)
{
    size_t added = 0;
    for (line = skip_padding(line); *line; line = skip_padding(line + 1)) {
        if (*line == '\t')
            continue;
        if (*line == '\\')
            extend_pattern(list, line, 1);
        extend_pattern(list, line, 1);
        added++;
    }
    return added;
}

/* Reads a header and the lines up to one that starts with `ending`. */
static const char *take_sequence(struct parser *parser, char ending, size_t *symbols)
{
    size_t header = parser->at;
    const char *name = skip_padding(current_line(parser) + 1);
    start_here(parser, name, strcspn(name, " \t"));
    *symbols = 0;
    while (*next_line(parser) && *next_line(parser) != ending) {
        parser->at++;
        const char *line = current_line(parser);
        if (is_comment(line))
            continue;
        if (strchr(line, '>'))
            return "'>' inside a sequence line; a header must start its own line";
        *symbols += add_sequence_line(parser->list, line);
    }
    if (*symbols > 0)
        return NULL;
    parser->at = header;
    return "the pattern is empty; remove its header";
}

static const char *take_fasta_entry(struct parser *parser)
{
    size_t symbols;
    return is_comment(current_line(parser)) ? NULL : take_sequence(parser, '>', &symbols);
}

static const char *take_fastq_entry(struct parser *parser)
{
    if (is_comment(current_line(parser)))
        return NULL;
    if (*current_line(parser) != '@')
        return "malformed FASTQ: a record must start with '@'";
    size_t symbols;
    size_t qualities = 0;
    const char *fault = take_sequence(parser, '+', &symbols);
    if (fault)
        return fault;
    if (*next_line(parser))
        parser->at++; /* the '+' line */
    while (qualities < symbols && *next_line(parser)) {
        parser->at++;
        qualities += strcspn(current_line(parser), " \t");
    }
    return qualities == symbols
               ? NULL
               : "malformed FASTQ: the qualities and the sequence differ in length";
}

static const char *take_named(struct parser *parser, const char *name, const char *written)
{
    if (*current_line(parser) == '>')
        return "a FASTA header below other lines; remove them, or write \\x3e for a '>' that "
               "starts a pattern";
    char cause[CAUSE_SIZE];
    if (find_fault_in_written(parser->list, written, cause)) {
        buffer_format(&parser->fault, "the pattern %s", cause);
        return buffer_string(&parser->fault);
    }
    start_here(parser, name, strlen(name));
    extend_by_written(parser->list, written);
    return NULL;
}

static const char *take_whole_line(struct parser *parser)
{
    return take_named(parser, "", current_line(parser));
}

static const char *take_table_row(struct parser *parser)
{
    struct named_sequence row;
    const char *fault = read_pattern_row(&parser->table, parser->at, &row);
    return fault || !row.sequence ? fault : take_named(parser, row.name, row.sequence);
}

static entry_parser *parser_for(const struct held_lines *file, enum input_kind kind)
{
    size_t at = 0;
    while (is_comment(line_at(file, at)))
        at++;
    if (*line_at(file, at) == '>')
        return take_fasta_entry;
    if (kind == PROSE)
        return take_whole_line;
    for (bool has_header = *line_at(file, at) == '@'; has_header && *line_at(file, at); at++)
        if (*line_at(file, at) == '+')
            return take_fastq_entry;
    return take_table_row;
}

bool add_pattern_file(struct pattern_list *list, const struct held_lines *file,
                      enum input_kind kind, struct message *message)
{
    struct parser parser = {list, file, .table = {.file = file, .kind = kind}};
    entry_parser *take_entry = parser_for(file, kind);
    if (take_entry == take_table_row)
        parser.at = find_first_pattern_row(&parser.table);
    size_t before = list->patterns.count;
    const char *fault = NULL;
    for (; parser.at < file->lines.count; parser.at++) {
        fault = take_entry(&parser);
        if (fault)
            break;
    }
    if (fault)
        set_message(message, "%s:%" PRIu64 ": %s", file->name, file->lines.items[parser.at].number,
                    fault);
    else if (list->patterns.count == before)
        WARN_ONCE("%s: there is no pattern in it; check the command that should have made it",
                  file->name);
    fields_free(&parser.table.fields);
    free(parser.fault.bytes);
    return !fault;
}
