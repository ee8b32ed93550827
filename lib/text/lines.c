#include "text/lines.h"

cst_status note_line_end(struct builder *builder)
{
    assert(builder->has_lines && !builder->in_symbol);
    size_t earlier = builder->whole ? builder->whole->line_starts.count : 0;
    if (earlier + builder->line_starts.count >= CST_MAX_LENGTH)
        return CST_TOO_LONG;
    uint32_t start = (uint32_t)MIN(builder->length + builder->held_line_ends, UINT32_MAX);
    return builder->only_counts || PUSH(&builder->line_starts, start) ? CST_OK : CST_NO_MEMORY;
}

void note_lines_of_part(struct builder *whole, const cst_text *part)
{
    whole->has_lines &= part->has_lines && part->joins == 0;
    if (!whole->has_lines || whole->only_counts)
        return;
    /* The lines after the part's last symbol would seem to be the next part's. */
    uint32_t count =
        first_at_least(part->line_starts, (struct range){0, part->line_count}, part->length);
    uint32_vector *starts = &whole->line_starts;
    if (starts->count + count >= UINT32_MAX || !RESERVE(starts, count)) {
        builder_drop_and_count(whole);
        return;
    }
    for (uint32_t i = 0; i < count; i++)
        starts->items[starts->count + i] = (uint32_t)whole->length + part->line_starts[i];
    starts->count += count;
}

uint32_t cst_text_line_at(const cst_text *text, uint32_t position)
{
    if (position >= text->length)
        return 0;
    for (; text->owner; text = text->owner)
        position += text->start_in_owner;
    cst_span record = cst_text_record_span(text, cst_text_record_at(text, position));
    if (!text->has_lines || position == record.end)
        return 0;
    struct range all = {0, text->line_count};
    return 1 + first_at_least(text->line_starts, all, position + 1) -
           first_at_least(text->line_starts, all, record.start);
}
