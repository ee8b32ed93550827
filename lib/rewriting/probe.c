/* What a file holds, whatever it is read as. A tool asks before it replaces the only copy. */
#include "input/codecs.h"
#include "input/reader.h"

/* Follows a line that may be a JSON object. It checks only its start, strings and brackets. */
struct object_scan {
    enum {
        BEFORE_OBJECT,
        BEFORE_FIRST_NAME,
        IN_OBJECT,
        IN_STRING,
        IN_ESCAPE,
        AFTER_OBJECT,
        NO_OBJECT
    } place;
    uint64_t depth;
};

static void scan_in_object(struct object_scan *scan, uint8_t byte)
{
    if (byte == '{' || byte == '[')
        scan->depth++;
    if (byte == '}' || byte == ']')
        scan->depth--;
    if (byte == '"')
        scan->place = IN_STRING;
    else
        scan->place = scan->depth > 0 ? IN_OBJECT : AFTER_OBJECT;
}

static void scan_byte(struct object_scan *scan, uint8_t byte)
{
    if (scan->place == IN_ESCAPE)
        scan->place = IN_STRING;
    else if (scan->place == IN_STRING)
        scan->place = byte == '"' ? IN_OBJECT : byte == '\\' ? IN_ESCAPE : IN_STRING;
    else if (is_ascii_space(byte))
        return;
    else if (scan->place == BEFORE_OBJECT && byte == '{')
        *scan = (struct object_scan){BEFORE_FIRST_NAME, 1};
    else if (scan->place == IN_OBJECT ||
             (scan->place == BEFORE_FIRST_NAME && (byte == '"' || byte == '}')))
        scan_in_object(scan, byte);
    else
        scan->place = NO_OBJECT;
}

/* Whether the first line that is not blank is a JSON object. */
static bool starts_with_object(struct stream *stream)
{
    struct object_scan scan = {BEFORE_OBJECT, 0};
    while (scan.place != NO_OBJECT && stream_peek(stream) >= 0) {
        uint8_t byte = *stream_bytes(stream);
        if (is_line_end(byte) && scan.place != BEFORE_OBJECT)
            break;
        scan_byte(&scan, byte);
        stream_take(stream, 1);
    }
    return scan.place == AFTER_OBJECT;
}

static cst_status ignore_bytes(void *context, const struct traced_bytes *traced)
{
    (void)context, (void)traced;
    return CST_OK;
}

static void note_prose(void *has_prose, cst_warning kind, const char *message)
{
    (void)message;
    *(bool *)has_prose |= kind == CST_WARN_PROSE;
}

static cst_content find_content(cst_reader *reader)
{
    struct input *input = input_of(reader);
    bool has_prose = false;
    bool found = false;
    struct trace trace = {.visit = ignore_bytes};
    input->options = (cst_read_options){.warn = note_prose, .context = &has_prose};
    input->format = CST_FORMAT_AUTO;
    input->allows_oversize = true;
    cst_content content = CST_CONTENT_OTHER;
    bool has_started = reader_start_trace(reader, &trace) == CST_OK;
    if (has_started && input->format == CST_FORMAT_TEXT)
        content = starts_with_object(input->stream) ? CST_CONTENT_JSON_LINES : CST_CONTENT_OTHER;
    else if (has_started && reader_trace_record(reader, &found) == CST_OK && found && !has_prose)
        content = input->format == CST_FORMAT_FASTA ? CST_CONTENT_FASTA : CST_CONTENT_FASTQ;
    input->options.warn = NULL;
    input->trace = NULL;
    stream_trace(input->stream, NULL);
    return content;
}

cst_status cst_reader_probe(cst_reader *reader, const char **compression, cst_content *content)
{
    if (reader_has_started(reader))
        return CST_BAD_ARGUMENT;
    struct input *input = input_of(reader);
    size_t size = stream_fill(input->stream, CODEC_MAGIC_SIZE);
    const struct codec *codec = size ? recognize_codec(stream_bytes(input->stream), size) : NULL;
    *compression = codec ? codec->name : NULL;
    if (content)
        *content = find_content(reader);
    cst_status status = input_ended(input);
    return status == CST_NO_MEMORY || status == CST_IO_ERROR ? status : CST_OK;
}
