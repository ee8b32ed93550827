#include "sources/patterns.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "buffers/escape.h"
#include "console/messages.h"
#include "sources/fields.h"

enum {
    LEAST_STRAY_BASES = 6
};

struct parser {
    struct pattern_list *list;
    const struct pattern_file *file;
    size_t at; /* the current line */
    struct fields fields;
    bool past_first_row;
    char fault[256];
};

static void start_pattern(struct pattern_list *list, const char *file, uint64_t line,
                          const char *name, size_t name_size)
{
    size_t offset = list->bytes.size;
    add_escaped(&list->bytes, name, name_size, ESCAPE_CELL_START);
    APPEND(&list->patterns, (struct pattern){offset, list->bytes.size - offset, 0, file, line});
}

static void extend_pattern(struct pattern_list *list, const char *escaped, size_t size)
{
    buffer_add(&list->bytes, escaped, size);
    list->patterns.items[list->patterns.count - 1].size += size;
}

void add_pattern_argument(struct pattern_list *list, const char *escaped)
{
    start_pattern(list, NULL, 0, "", 0);
    extend_pattern(list, escaped, strlen(escaped));
}

const char *hold_pattern_line(void *context, const char *line, uint64_t number)
{
    struct pattern_file *file = context;
    APPEND(&file->lines, (struct held_line){file->bytes.size, number});
    buffer_add(&file->bytes, line, strlen(line) + 1);
    return NULL;
}

/* After the last line there are empty ones; the file's own are never empty. */
static const char *line_at(const struct pattern_file *file, size_t at)
{
    return at < file->lines.count ? file->bytes.bytes + file->lines.items[at].offset : "";
}

static const char *current_line(const struct parser *parser)
{
    return line_at(parser->file, parser->at);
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

/* Each of the next parsers takes one pattern or comment, and stops at its last line or its fault.
 */
typedef const char *entry_parser(struct parser *parser);

/* Reads a header and the lines up to one that starts with `ending`. */
static const char *take_sequence(struct parser *parser, char ending, size_t *symbols)
{
    size_t header = parser->at;
    const char *name = skip_padding(current_line(parser) + 1), *line;
    start_here(parser, name, strcspn(name, " \t"));
    for (*symbols = 0; *(line = line_at(parser->file, parser->at + 1)) && *line != ending;) {
        parser->at++;
        if (is_comment(line))
            continue;
        if (strchr(line, '>'))
            return "'>' inside a sequence line; a header must start its own line";
        for (; *(line = skip_padding(line)); *symbols += *line++ != '\t') {
            if (*line == '\\')
                extend_pattern(parser->list, line, 1);
            if (*line != '\t')
                extend_pattern(parser->list, line, 1);
        }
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
    size_t symbols, qualities = 0;
    if (*current_line(parser) != '@')
        return is_comment(current_line(parser)) ? NULL
                                                : "malformed FASTQ: a record must start with '@'";
    const char *fault = take_sequence(parser, '+', &symbols);
    if (fault)
        return fault;
    for (parser->at += parser->at + 1 < parser->file->lines.count;
         qualities < symbols && parser->at + 1 < parser->file->lines.count;)
        qualities += strcspn(line_at(parser->file, ++parser->at), " \t");
    return qualities == symbols
               ? NULL
               : "malformed FASTQ: the qualities and the sequence differ in length";
}

static const char *take_named(struct parser *parser, const char *name, const char *escaped)
{
    if (*current_line(parser) == '>')
        return "a FASTA header below other lines; remove them, or write \\x3e for a '>' that "
               "starts a pattern";
    const char *fault = fault_in_pattern(escaped);
    if (fault) {
        (void)snprintf(parser->fault, sizeof parser->fault, "the pattern %s", fault);
        return parser->fault;
    }
    start_here(parser, name, strlen(name));
    extend_pattern(parser->list, escaped, strlen(escaped));
    return NULL;
}

static const char *take_whole_line(struct parser *parser)
{
    return take_named(parser, "", current_line(parser));
}

static bool names_the_column(const char *field)
{
    static const char *const titles[] = {"seq", "sequence", "pattern", "motif"};
    for (size_t i = 0; i < sizeof titles / sizeof *titles; i++)
        if (strcasecmp(field, titles[i]) == 0)
            return true;
    return false;
}

static void warn_of_stray_bases(const struct parser *parser, size_t taken)
{
    for (size_t number = 0; number < parser->fields.offsets.count; number++) {
        const char *field = field_at(&parser->fields, number);
        size_t bases = strspn(field, "ACGTUacgtu");
        if (number != taken && bases >= LEAST_STRAY_BASES && !field[bases])
            WARN_ONCE("%s:%" PRIu64
                      ": '%.40s' looks like a sequence, but only the second field is taken as one; "
                      "write a name and one sequence on each line",
                      parser->file->name, parser->file->lines.items[parser->at].number, field);
    }
}

/* A lone field is a pattern without a name. */
static const char *take_row(struct parser *parser)
{
    const char *line = skip_padding(current_line(parser));
    if (line[*line == '"'] == '#' || names_separator(line))
        return NULL;
    const struct fields *fields = &parser->fields;
    const char *fault = split_fields(&parser->fields, line, separator_of(line), false);
    size_t first = next_filled(fields, 0), count = fields->offsets.count;
    if (fault || first == count)
        return fault;
    bool is_header = !parser->past_first_row && names_the_column(field_at(fields, 1));
    parser->past_first_row = true;
    if (is_header)
        return NULL;
    if (next_filled(fields, first + 1) == count)
        return take_named(parser, "", field_at(fields, first));
    if (!*field_at(fields, 1))
        return "the second field is empty; write a name and then a sequence";
    warn_of_stray_bases(parser, 1);
    return take_named(parser, field_at(fields, 0), field_at(fields, 1));
}

static entry_parser *parser_for(const struct pattern_file *file, bool for_sequences)
{
    size_t at = 0;
    while (is_comment(line_at(file, at)))
        at++;
    if (*line_at(file, at) == '>')
        return take_fasta_entry;
    if (!for_sequences)
        return take_whole_line;
    for (bool has_header = *line_at(file, at) == '@'; has_header && *line_at(file, at); at++)
        if (*line_at(file, at) == '+')
            return take_fastq_entry;
    return take_row;
}

bool add_pattern_file(struct pattern_list *list, struct pattern_file *file, bool for_sequences,
                      char *message)
{
    struct parser parser = {list, file, .at = 0};
    entry_parser *take_entry = parser_for(file, for_sequences);
    size_t before = list->patterns.count;
    const char *fault = NULL;
    while (parser.at < file->lines.count && !(fault = take_entry(&parser)))
        parser.at++;
    if (fault)
        (void)snprintf(message, MESSAGE_SIZE, "%s:%" PRIu64 ": %s", file->name,
                       file->lines.items[parser.at].number, fault);
    else if (list->patterns.count == before)
        WARN_ONCE("%s: there is no pattern in it; check the command that should have made it",
                  file->name);
    fields_free(&parser.fields);
    return !fault;
}

void pattern_file_free(struct pattern_file *file)
{
    free(file->bytes.bytes);
    free(file->lines.items);
}

void pattern_list_free(struct pattern_list *list)
{
    free(list->bytes.bytes);
    free(list->patterns.items);
}
