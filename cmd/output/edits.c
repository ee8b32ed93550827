#include "output/edits.h"

/* The edit that is being made is the table's incomplete row. */
static struct edit_row *current_edit(const struct table *table)
{
    return (struct edit_row *)(table->out.bytes + table->row_start);
}

static void begin_edit(struct record_walk *walk)
{
    struct edit_row edit = {.change = begin_rewriting(walk)->change};
    buffer_add(&walk->table->out, &edit, sizeof edit);
}

static cst_status add_stretch(struct record_walk *walk, cst_span span, bool goes_on)
{
    if (goes_on || current_edit(walk->table)->change == CST_DROP)
        return CST_OK;
    uint64_t start = walk->tally.length + (span.start - walk->fragment.start);
    cst_long_span stretch = {start - walk->overhang, start + (span.end - span.start)};
    buffer_add(&walk->table->out, &stretch, sizeof stretch);
    current_edit(walk->table)->count++;
    return CST_OK;
}

/* Decides whether `drop` or `keep` leaves the current record out. */
static cst_status judge_record(struct record_walk *walk)
{
    const struct settings *settings = walk->table->settings;
    const struct tally *tally = &walk->tally;
    cst_status status = tally->coverage > 0 ? count_symbols(walk) : CST_OK;
    bool is_repeated =
        tally->coverage > 0 &&
        tally->coverage >= scale_widely(settings->min_fraction, tally->unmasked, 0, NULL);
    if (is_repeated == (settings->rewrite == REWRITE_KEEP))
        current_edit(walk->table)->change = CST_UNCHANGED;
    return status;
}

static cst_status end_edit(struct record_walk *walk)
{
    struct table *table = walk->table;
    current_edit(table)->length = walk->tally.length + (walk->fragment.end - walk->fragment.start);
    cst_status status = current_edit(table)->change == CST_DROP ? judge_record(walk) : CST_OK;
    if (status == CST_OK)
        table->row_start = table->out.size;
    return status;
}

const struct record_writer edit_writer = {begin_edit, add_stretch, .end_record = end_edit};
