#include "input/survey.h"

#include <inttypes.h>

enum {
    HEADER_REACH = 10, /* lines below the title */
    SURVEYED_LINES = HEADER_REACH + 3,
    SURVEYED_SIZE = 10000, /* of a line, which may be a whole chromosome */
    LEAST_WRAPPED_WIDTH = 10
};

/*
 * Whether a line, so many before the current one, starts with `sign` and is close enough to the
 * title.
 */
static bool is_header(const struct survey *survey, struct surveyed_line line, uint8_t sign,
                      unsigned lines_back)
{
    return line.first == sign && survey->lines - lines_back <= HEADER_REACH;
}

static cst_status refuse_title(const struct survey *survey, struct input *input, const char *format,
                               uint64_t header_line)
{
    if (header_line == survey->title_line)
        return input_fail(input, header_line, CST_BAD_INPUT,
                          "white space before a %s header; remove it, or use --format text",
                          format);
    return input_fail(input, survey->title_line, CST_BAD_INPUT,
                      "a title above the first %s header, on line %" PRIu64
                      "; remove it or start it with ';', or use --format text",
                      format, header_line);
}

static cst_status end_line(struct survey *survey, struct input *input)
{
    struct surveyed_line line = survey->current;
    survey->current = (struct surveyed_line){0};
    if (line.size == 0 || is_comment_start(line.first))
        return CST_OK;
    if (survey->lines == 0) {
        survey->title_line = line.number;
        survey->first_size = line.size;
    }
    if (input->options.format == CST_FORMAT_AUTO) {
        if (!line.has_non_letter && is_header(survey, survey->previous, '>', 1))
            return refuse_title(survey, input, "FASTA", survey->previous.number);
        if (line.first == '+' && !survey->previous.has_non_letter &&
            is_header(survey, survey->before_previous, '@', 2))
            return refuse_title(survey, input, "FASTQ", survey->before_previous.number);
    }
    survey->has_non_base |= line.has_non_base;
    survey->before_previous = survey->previous;
    survey->previous = line;
    survey->lines++;
    return CST_OK;
}

static void scan_chunk(struct surveyed_line *line, struct line_chunk chunk)
{
    for (size_t i = 0; i < chunk.size && line->size < SURVEYED_SIZE; i++) {
        uint8_t byte = chunk.bytes[i];
        if (is_ascii_space(byte))
            continue;
        if (line->size == 0)
            line->first = byte;
        line->size++;
        line->has_non_base |= !is_base_or_n(byte);
        line->has_non_letter |= !is_sequence_letter(byte);
    }
}

bool needs_lines(const struct survey *survey, const struct input *input)
{
    return input->format == CST_FORMAT_TEXT && survey->lines < SURVEYED_LINES;
}

cst_status survey_chunk(struct survey *survey, struct input *input, struct line_chunk chunk)
{
    if (!needs_lines(survey, input))
        return CST_OK;
    survey->current.number = input->line;
    scan_chunk(&survey->current, chunk);
    return chunk.end_size > 0 ? end_line(survey, input) : CST_OK;
}

cst_status survey_finish(struct survey *survey, struct input *input)
{
    if (end_line(survey, input) != CST_OK)
        return input->status;
    if (survey->lines > 1 && !survey->has_non_base && survey->first_size >= LEAST_WRAPPED_WIDTH)
        input_warn(input, survey->title_line, CST_WARN_WRAPPED_DNA,
                   "this looks like wrapped DNA, and as text its line ends are symbols; use "
                   "--format fasta to drop them");
    return CST_OK;
}
