/*
 * The repeats that share out a text, without a tree of all of it for each.
 *
 * Masking only lowers a repeat's rank. One tree gives the winner and the contenders behind it, and
 * a scan gives the positions that they cover. Those positions are a *field*: a much shorter text
 * that holds every occurrence of each repeat above some floor. While the best repeat of the field
 * is above that floor, it is the best of the whole text, with the same counts. The field is ranked
 * in the same way, with a field of its own, and when it is spent the wider one gets another tree.
 */
#include "answers/contenders.h"
#include "text/copies.h"

typedef VECTOR(cst_span) span_list;

/* In positions of the whole text. */
struct field {
    span_list spans;
    cst_factor floor;
};

struct ranking {
    struct excerpt_source source;
    const cst_options *options;
    uint64_t *taken;             /* the positions that the winners cover; NULL before the first */
    VECTOR(struct field) fields; /* each inside the one before */
};

/* One tree of a field, in positions of its excerpt. */
struct round {
    const cst_text *excerpt;
    struct contenders contenders;
    uint64_t *won, *contested; /* the positions of the winner, and of any contender so far */
    uint32_t room;             /* for more contested positions */
};

static uint32_t position_in_text(const span_list *spans, uint32_t position)
{
    const cst_span *span = spans->items;
    for (; position >= span->end - span->start; span++)
        position -= span->end - span->start + 1;
    return span->start + position;
}

/* That of the first symbol of the excerpt that is not before it. */
static uint32_t position_in_excerpt(const span_list *spans, uint32_t position)
{
    uint32_t before = 0;
    for (size_t k = 0; k < spans->count && spans->items[k].start < position; k++)
        before += MIN(position, spans->items[k].end + 1) - spans->items[k].start;
    return before;
}

static uint32_t cover(const struct round *round, uint64_t *positions, const cst_result *result)
{
    uint32_t length = round->contenders.list.items[result->pattern].factor.length;
    uint32_t added = 0, n = round->excerpt->length;
    for (size_t i = 0, covered_to = 0; i < result->start_count; i++) {
        uint32_t start = (uint32_t)MAX(result->starts[i], covered_to),
                 end = result->starts[i] + length;
        added += set_bits(positions, start, end);
        if (round->excerpt->two_strands)
            added += set_bits(positions, n - end, n - start);
        covered_to = end;
    }
    return added;
}

static cst_status take_occurrences(void *context, const cst_result *result)
{
    struct round *round = context;
    cst_factor factor = round->contenders.list.items[result->pattern].factor;
    if (result->pattern == 0) {
        cover(round, round->won, result);
        cover(round, round->contested, result);
    } else if (factor.coverage > round->room) {
        round->contenders.floor = factor;
        return CST_STOPPED;
    } else {
        uint32_t added = cover(round, round->contested, result);
        round->room -= MIN(added, round->room);
    }
    return CST_OK;
}

static cst_status cover_contenders(struct round *round, const cst_options *options)
{
    const cst_text *excerpt = round->excerpt;
    size_t count = round->contenders.list.count, words = bit_words(excerpt->length), faulty;
    cst_span *prefixes = new_array(count, sizeof *prefixes);
    round->won = new_zeroed_array(words, sizeof *round->won);
    round->contested = new_zeroed_array(words, sizeof *round->contested);
    round->room = excerpt->unmasked / excerpt->tuning->field_share;
    for (size_t k = 0; prefixes && k < count; k++) {
        const struct contender *contender = &round->contenders.list.items[k];
        prefixes[k] =
            (cst_span){contender->factor.start, contender->factor.start + contender->telling};
    }
    cst_patterns *patterns = NULL;
    cst_status status = prefixes && round->won && round->contested
                            ? cst_patterns_new(excerpt, prefixes, count, (cst_pattern_options){0},
                                               &patterns, &faulty)
                            : CST_NO_MEMORY;
    free(prefixes);
    if (status == CST_OK)
        status = cst_search(excerpt, patterns, (cst_question){.wanted = CST_WANT_STARTS}, options,
                            take_occurrences, round);
    cst_patterns_free(patterns);
    return status == CST_STOPPED ? CST_OK : status;
}

/* Adds the positions won to those taken, and lists the spans that are still contested. */
static bool narrow(struct ranking *ranking, const span_list *spans, struct round *round,
                   span_list *narrower)
{
    uint32_t least = allowed_lengths(ranking->options).min;
    for (size_t word = 0; word < bit_words(round->excerpt->length); word++)
        if (round->won[word])
            round->contested[word] &= ~round->won[word];
    for (uint32_t k = 0, from = 0, to; k < spans->count; k++, from = to + 1) {
        uint32_t shift = spans->items[k].start - from, start, end;
        to = spans->items[k].end - shift;
        for (end = from; (start = next_bit(round->won, end, to, true)) < to;)
            set_bits(ranking->taken, start + shift,
                     (end = next_bit(round->won, start, to, false)) + shift);
        for (end = from; (start = next_bit(round->contested, end, to, true)) < to;)
            if ((end = next_bit(round->contested, start, to, false)) - start >= least &&
                !PUSH(narrower, (cst_span){start + shift, end + shift}))
                return false;
    }
    return true;
}

static cst_status open_field(struct ranking *ranking, struct round *round, cst_factor old_floor)
{
    if (!ranking->taken)
        ranking->taken =
            new_zeroed_array(bit_words(ranking->source.view.length), sizeof *ranking->taken);
    cst_status status = ranking->taken && RESERVE(&ranking->fields, 1)
                            ? cover_contenders(round, ranking->options)
                            : CST_NO_MEMORY;
    if (status != CST_OK)
        return status;
    struct field *wider = &ranking->fields.items[ranking->fields.count - 1];
    struct field field = {.floor = round->contenders.floor};
    bool fits = narrow(ranking, &wider->spans, round, &field.spans);
    if (outranks(field.floor, old_floor)) {
        field.floor.start = position_in_text(&wider->spans, field.floor.start);
        ranking->fields.items[ranking->fields.count++] = field;
    } else { /* No contender was left out, so the wider field has nothing more. */
        free(wider->spans.items);
        wider->spans = field.spans;
    }
    return fits ? CST_OK : CST_NO_MEMORY;
}

/* Visits the best repeat of the narrowest field, or closes that field if it is spent. */
static cst_status play_round(struct ranking *ranking, uint32_t *wanted, cst_factor_visitor *visit,
                             void *context)
{
    struct field field = ranking->fields.items[ranking->fields.count - 1];
    cst_text *excerpt = NULL;
    cst_status status = ranking->taken ? text_excerpt(&ranking->source, field.spans.items,
                                                      field.spans.count, ranking->taken, &excerpt)
                                       : CST_OK;
    field.floor.start = position_in_excerpt(&field.spans, field.floor.start);
    struct round round = {excerpt ? excerpt : ranking->source.text,
                          .contenders.floor = field.floor};
    if (status == CST_OK)
        status = find_contenders(round.excerpt, ranking->options, &round.contenders);
    if (status == CST_OK && round.contenders.list.count == 0) {
        free(ranking->fields.items[--ranking->fields.count].spans.items);
    } else if (status == CST_OK) {
        cst_factor winner = round.contenders.list.items[0].factor;
        winner.start = position_in_text(&field.spans, winner.start);
        status = visit(context, &winner);
        if (status == CST_OK && --*wanted > 0)
            status = open_field(ranking, &round, field.floor);
    }
    free(round.contenders.list.items);
    free(round.won);
    free(round.contested);
    cst_text_free(excerpt);
    return status;
}

cst_status cst_top_repeats(const cst_text *text, uint32_t count, const cst_options *options,
                           cst_factor_visitor *visit, void *context)
{
    struct ranking ranking = {.options = options};
    if (!open_excerpts(&ranking.source, text))
        return CST_BAD_INDEX;
    bool fits = PUSH(&ranking.fields, (struct field){0}) &&
                PUSH(&ranking.fields.items[0].spans, (cst_span){0, text->length});
    cst_status status = fits ? CST_OK : CST_NO_MEMORY;
    while (status == CST_OK && count > 0 && ranking.fields.count > 0)
        status = play_round(&ranking, &count, visit, context);
    for (size_t k = 0; k < ranking.fields.count; k++)
        free(ranking.fields.items[k].spans.items);
    free(ranking.fields.items);
    free(ranking.taken);
    return status;
}
