/*
 * A record that may be larger than memory, in fragments. The parsers know nothing of it: whenever
 * they check the length of what they have built, a fragment may be cut off, and their builder
 * starts anew.
 */
#include "input/reader.h"

/* Moves the bytes of a word that has not ended out of a builder. */
static bool take_open_word(struct builder *builder, byte_vector *word)
{
    struct spelling_queue *queue = &builder->spellings.queue;
    size_t start =
        queue->entries.count > 0 ? queue->entries.items[queue->entries.count - 1].end : 0;
    bool has_memory = start == queue->bytes.count ||
                      append_bytes(word, queue->bytes.items + start, queue->bytes.count - start);
    queue->bytes.count = start;
    builder->in_symbol = false;
    return has_memory;
}

/* Starts a builder anew, with the end of the fragment that it has made. */
static bool restart_builder(struct builder *builder, const cst_text *fragment, uint32_t overlap)
{
    uint32_t from = fragment->length - overlap;
    struct builder next = {builder->format,
                           builder->field,
                           builder->kind,
                           builder->folding,
                           .whole = builder->whole,
                           .passed = builder->passed + from,
                           .scripts = builder->scripts,
                           .held_line_ends = builder->held_line_ends,
                           .spellings.threads = builder->spellings.threads,
                           .has_lines = builder->has_lines};
    builder_free(builder);
    *builder = next;
    struct symbols symbols;
    (void)text_symbols(fragment, &symbols);
    builder_add_text(builder, fragment, &symbols, (struct range){from, fragment->length});
    for (uint32_t line = 0; line < fragment->line_count; line++)
        if (fragment->line_starts[line] > from &&
            !PUSH(&builder->line_starts, fragment->line_starts[line] - from))
            return false;
    return true;
}

static cst_status give_fragment(struct input *input, struct builder *builder)
{
    const struct division_into_fragments *fragments = &input->fragments;
    byte_vector word = {0};
    cst_text *fragment = NULL;
    bool has_memory =
        take_open_word(builder, &word) &&
        builder_finish(builder, (const char *)input->record_name.items, &fragment) == CST_OK &&
        restart_builder(builder, fragment, fragments->overlap);
    if (word.count > 0)
        builder_extend_symbol(builder, (struct spelling){word.items, word.count});
    free(word.items);
    if ((has_memory ? reader_accept_fragment(fragments->reader, fragment)
                    : input_fail_for_memory(input)) != CST_OK) {
        cst_text_free(fragment);
        return input->status;
    }
    cst_status status = fragments->take(fragments->context, fragment);
    return status == CST_OK ? CST_OK
                            : input_fail(input, 0, status, "%s", cst_status_message(status));
}

cst_status cst_reader_divide(cst_reader *reader, uint32_t length, uint32_t overlap,
                             cst_fragment_taker *take, void *context)
{
    if (length == 0)
        return CST_BAD_ARGUMENT;
    if ((uint64_t)length + overlap > CST_MAX_LENGTH / 2)
        return CST_TOO_LONG;
    input_of(reader)->fragments = (struct division_into_fragments){
        length + overlap, overlap, give_fragment, reader, take, context};
    return CST_OK;
}
