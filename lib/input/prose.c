/* The records that are not sequences: a whole file of text, a line, and a whole binary file. */
#include "input/parsers.h"
#include "input/survey.h"

enum {
    BINARY_SAMPLE = 4096 /* the bytes after invalid UTF-8 in which a NUL is sought */
};

static cst_status refuse_bytes(struct input *input, uint8_t byte)
{
    /* Binary files often go wrong as UTF-8 a little before their first NUL. */
    size_t at_hand = stream_fill(input->stream, BINARY_SAMPLE);
    if (memchr(stream_bytes(input->stream), '\0', MIN(at_hand, BINARY_SAMPLE)) || byte == '\0')
        return input_fail(input, input->line, CST_BAD_INPUT,
                          "binary data; use --format raw to analyse its bytes, or --encoding for "
                          "UTF-16 without a byte-order mark");
    if (at_hand < MAX_CHARACTER_SIZE && input_ended(input) != CST_OK)
        return input->status;
    return input_fail(input, input->line, CST_BAD_INPUT,
                      "invalid UTF-8 at byte 0x%02x; name the encoding, as in --encoding latin1, "
                      "or use --format raw",
                      byte);
}

/* Adds a chunk to the builder, and shortens the chunk if it ends inside a character. */
static cst_status add_chunk(struct input *input, void *builder, struct line_chunk *chunk)
{
    if (memchr(chunk->bytes, '\0', chunk->size))
        return refuse_bytes(input, '\0');
    size_t taken = add_spelled(builder, chunk->bytes, chunk->size);
    if (taken < chunk->size && taken == 0)
        return refuse_bytes(input, chunk->bytes[0]);
    if (taken < chunk->size)
        *chunk = (struct line_chunk){chunk->bytes, taken, 0};
    return input_check_length(input, builder);
}

struct text_parser {
    struct builder *builder;
    struct survey survey;
};

static cst_status add_text_chunk(struct input *input, void *context, struct line_chunk *chunk)
{
    struct text_parser *parser = context;
    if (add_chunk(input, parser->builder, chunk) != CST_OK)
        return input->status;
    if (chunk->end_size > 0)
        add_line_end(parser->builder,
                     (struct spelling){chunk->bytes + chunk->size, chunk->end_size});
    return survey_chunk(&parser->survey, input, *chunk);
}

/*
 * Adds the lines at hand in one step, as far as they end with LF. It stops before their last line
 * ends and before any byte that is wrong, and leaves those to add_text_chunk.
 */
static void add_many_lines(struct input *input, struct builder *builder)
{
    const uint8_t *bytes = stream_bytes(input->stream);
    size_t size = stream_at_hand(input->stream);
    const uint8_t *first_return = memchr(bytes, '\r', size);
    size = strnlen((const char *)bytes, first_return ? (size_t)(first_return - bytes) : size);
    while (size > 0 && bytes[size - 1] == '\n')
        size--;
    size_t taken = add_spelled(builder, bytes, size);
    uint32_t lines = 0;
    for (size_t at = 0; at < taken; at++)
        lines += bytes[at] == '\n' ? 1 : 0;
    input->line += lines;
    stream_take(input->stream, taken);
}

/* Starts the one record of a file. False if that has been read, or on an error. */
static bool start_whole_file(struct input *input, bool *found)
{
    *found = input->records == 0;
    if (*found)
        input_start_record(input);
    return *found && input_name_record(input, input->name, strlen(input->name)) == CST_OK;
}

cst_status parse_text(struct input *input, struct builder *builder, bool *found)
{
    if (!start_whole_file(input, found))
        return input->status;
    struct text_parser parser = {.builder = builder};
    while (stream_peek(input->stream) >= 0) {
        if (!needs_lines(&parser.survey, input))
            add_many_lines(input, builder);
        if (input_check_length(input, builder) != CST_OK ||
            input_take_line(input, MAX_CHARACTER_SIZE, add_text_chunk, &parser) != CST_OK)
            return input->status;
    }
    return input_ended(input) == CST_OK ? survey_finish(&parser.survey, input) : input->status;
}

cst_status parse_line(struct input *input, struct builder *builder, bool *found)
{
    if (input_name_by_line(input, input->line) != CST_OK)
        return input->status;
    *found = stream_peek(input->stream) >= 0;
    if (*found)
        input_start_record(input);
    return input_take_line(input, MAX_CHARACTER_SIZE, add_chunk, builder);
}

cst_status parse_binary(struct input *input, struct builder *builder, bool *found)
{
    if (!start_whole_file(input, found))
        return input->status;
    while (stream_peek(input->stream) >= 0) {
        size_t size = stream_at_hand(input->stream);
        stream_take(input->stream, add_spelled(builder, stream_bytes(input->stream), size));
        if (input_check_length(input, builder) != CST_OK)
            return input->status;
    }
    return input_ended(input);
}
