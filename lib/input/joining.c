#include "input/joining.h"

#include "input/warnings.h"
#include "text/collection.h"
#include "text/pattern.h"

void add_to_collection(struct input *input, cst_collection *collection, const cst_text *part)
{
    cst_status status = cst_collection_add(collection, part);
    if (status == CST_TOO_LONG)
        input_refuse_length(input, judge_length(&collection->builder, false), true);
    else if (status == CST_BAD_ARGUMENT)
        input_fail(input, 0, status,
                   "--join cannot mix characters, tokens and raw bytes, or words and integers");
    else if (status != CST_OK)
        input_fail(input, 0, status, "the index is damaged; build it again with cst-build --index");
    else
        warn_about_fourth_base(input, &collection->fourth_bases, part);
}

bool may_parse_into(struct input *input, const cst_collection *collection, cst_symbol_kind kind)
{
    if (!has_records_of_words(input->format) || asks_for_mask(&input->options) ||
        !collection_takes_spelling(collection, kind))
        return false;
    int next = stream_peek(input->stream);
    if (input->format == CST_FORMAT_JSONL || next < 0)
        return next == '{';
    /* A line that may be long must have a builder of its own, to be divided. */
    return input->fragments.full_length == 0 ||
           memchr(stream_bytes(input->stream), '\n', stream_at_hand(input->stream));
}

cst_status parse_into(struct input *input, cst_collection *collection, record_parser *parse,
                      struct folding folding)
{
    struct builder *builder = collection_open_part(collection, folding);
    uint64_t start = builder->length;
    bool found;
    (void)parse(input, builder, &found);
    assert(found || input->status != CST_OK);
    collection_close_part(collection);
    input->records++;
    if (input_check_length(input, builder) == CST_OK && builder->kind == CST_WORD_SYMBOLS)
        warn_about_script(input, &builder->scripts, builder->length - start);
    return input->status;
}
