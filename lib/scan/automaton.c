#include "scan/automaton.h"

enum {
    LONGEST_ANCHOR = 32,
    MAX_VARIANTS = 64
};

#define BASE_LETTERS "ACGTUacgtu"

static uint32_t bases_at(const struct needles *needles, const struct needle *needle, uint32_t at)
{
    return count_bits(iupac_set(needle_symbol(needles, needle, at)));
}

/*
 * Returns a needle's *anchor*, the part that the automaton looks for. That is all of a plain
 * needle. An IUPAC needle may stand for very many strings, so it is the most telling part that
 * stands for few.
 */
static struct range anchor_of(const struct needles *needles, const struct needle *needle)
{
    /* What a code that stands for so many bases tells: log2(4 / bases), in tenths of a bit. */
    static const uint32_t information_of[BASE_COUNT + 1] = {0, 20, 10, 4, 0};
    if (!needles->iupac)
        return (struct range){0, needle->length};
    struct range best = {0, 1};
    uint32_t most_information = 0;
    struct range part = {0, 0}; /* slides along the needle */
    uint32_t information = 0;
    uint32_t variants = 1;
    while (part.to < needle->length) {
        uint32_t bases = bases_at(needles, needle, part.to);
        part.to++;
        variants *= bases;
        information += information_of[bases];
        for (; part.from < part.to; part.from++) {
            bases = bases_at(needles, needle, part.from);
            /* An N at the start tells nothing, and makes four times the variants. */
            if (variants <= MAX_VARIANTS && part.to - part.from <= LONGEST_ANCHOR &&
                bases < BASE_COUNT)
                break;
            variants /= bases;
            information -= information_of[bases];
        }
        if (information > most_information) {
            most_information = information;
            best = part;
        }
    }
    return best;
}

static bool add_symbol(struct automaton *automaton, uint32_t symbol, uint32_t column)
{
    automaton->column_of[symbol] = column;
    automaton->columns = MAX(automaton->columns, column + 1);
    return PUSH(&automaton->symbols, symbol);
}

/* Gives a column to each symbol that some needle has, or with IUPAC codes to each base. */
static bool choose_columns(struct automaton *automaton, const struct needles *needles)
{
    automaton->columns = FIRST_SYMBOL_COLUMN;
    automaton->column_of = new_zeroed_array(
        (size_t)FIRST_MULTIBYTE_SYMBOL + needles->source->alphabet, sizeof(uint32_t));
    bool has_memory = automaton->column_of != NULL;
    if (needles->iupac) {
        for (const uint8_t *base = (const uint8_t *)BASE_LETTERS; has_memory && *base; base++)
            has_memory =
                add_symbol(automaton, *base, FIRST_SYMBOL_COLUMN + lowest_bit(iupac_set(*base)));
        return has_memory;
    }
    for (const struct needle *needle = needles->items; needle < needles->items + needles->count;
         needle++)
        for (uint32_t at = 0; has_memory && at < needle->length; at++) {
            uint32_t symbol = needle_symbol(needles, needle, at);
            has_memory =
                automaton->column_of[symbol] || add_symbol(automaton, symbol, automaton->columns);
        }
    return has_memory;
}

static bool add_state(struct automaton *automaton)
{
    uint32_vector *table = &automaton->table;
    if (table->count > UINT32_MAX - automaton->columns || !RESERVE(table, automaton->columns))
        return false;
    memset(table->items + table->count, 0, automaton->columns * sizeof *table->items);
    table->count += automaton->columns;
    return true;
}

/* The states that the variants of an anchor have reached, while the table is still a trie. */
struct variant_states {
    uint32_t states[MAX_VARIANTS];
    unsigned count;
};

/*
 * Moves each variant on by one symbol, adding states to the trie. `columns` has a bit for each
 * column from `first` on that the symbol matches, and each variant becomes one for each of them.
 */
static bool advance(struct automaton *automaton, struct variant_states *variants, uint32_t first,
                    unsigned columns)
{
    unsigned each = count_bits(columns);
    assert(variants->count * each <= MAX_VARIANTS);
    /* From the last, so that no state is overwritten before its turn. */
    for (unsigned variant = variants->count; variant-- > 0;) {
        uint32_t from = variants->states[variant];
        uint32_t *to = &variants->states[(size_t)variant * each];
        for (unsigned rest = columns; rest; rest &= rest - 1) {
            uint32_t cell = from + first + lowest_bit(rest);
            if (automaton->table.items[cell] == ROOT) {
                automaton->table.items[cell] = (uint32_t)automaton->table.count;
                if (!add_state(automaton))
                    return false;
            }
            *to++ = automaton->table.items[cell];
        }
    }
    variants->count *= each;
    return true;
}

static bool add_checks(struct automaton *automaton, const struct needles *needles,
                       const struct needle *needle, struct range anchor)
{
    for (uint32_t at = 0; needles->iupac && at < needle->length; at++) {
        unsigned bases = iupac_set(needle_symbol(needles, needle, at));
        if ((at < anchor.from || at >= anchor.to) && bases != ALL_BASES &&
            !PUSH(&automaton->checks, (struct check){at, bases << FIRST_SYMBOL_COLUMN}))
            return false;
    }
    return true;
}

/*
 * Adds all variants of a needle's anchor to the trie, and notes the needle in the states where they
 * end.
 */
static bool add_anchor(struct automaton *automaton, const struct needles *needles, uint32_t number)
{
    const struct needle *needle = &needles->items[number];
    struct range anchor = anchor_of(needles, needle);
    struct variant_states variants = {{ROOT}, 1};
    automaton->longest = MAX(automaton->longest, anchor.to - anchor.from);
    for (uint32_t at = anchor.from; at < anchor.to; at++) {
        uint32_t symbol = needle_symbol(needles, needle, at);
        uint32_t first_column = needles->iupac ? FIRST_SYMBOL_COLUMN : automaton->column_of[symbol];
        if (!advance(automaton, &variants, first_column, needles->iupac ? iupac_set(symbol) : 1))
            return false;
    }
    struct range checks = {.from = (uint32_t)automaton->checks.count};
    if (!add_checks(automaton, needles, needle, anchor) || automaton->checks.count > UINT32_MAX)
        return false;
    checks.to = (uint32_t)automaton->checks.count;
    for (unsigned k = 0; k < variants.count; k++) {
        uint32_t *first = &automaton->table.items[variants.states[k] + ENDING_COLUMN];
        struct ending ending = {number, anchor.to, *first,
                                anchor.to - anchor.from == needle->length, checks};
        *first = (uint32_t)automaton->endings.count;
        if (automaton->endings.count == UINT32_MAX || !PUSH(&automaton->endings, ending))
            return false;
    }
    return true;
}

/*
 * Turns the trie into the automaton, shallow states first. A state's *fallback* is its longest
 * proper end that is a state too. It inherits that one's endings, and the moves that it lacks.
 */
static bool complete_moves(struct automaton *automaton)
{
    size_t states = automaton->table.count / automaton->columns;
    struct waiting {
        uint32_t state, fallback;
    } *queue = new_array(states, sizeof *queue);
    if (!queue)
        return false;
    uint32_t *table = automaton->table.items;
    queue[0] = (struct waiting){ROOT, ROOT};
    for (size_t done = 0, count = 1; done < count; done++) {
        uint32_t *row = table + queue[done].state;
        uint32_t *last = &row[ENDING_COLUMN];
        const uint32_t *fallback = table + queue[done].fallback;
        while (*last)
            last = &automaton->endings.items[*last].next;
        *last = fallback[ENDING_COLUMN];
        for (uint32_t column = FIRST_SYMBOL_COLUMN; column < automaton->columns; column++) {
            assert(row[column] == ROOT || count < states);
            if (row[column] == ROOT)
                row[column] = fallback[column];
            else
                queue[count++] = (struct waiting){row[column], done ? fallback[column] : ROOT};
        }
    }
    free(queue);
    return true;
}

/* Returns the filter's test for a symbol: the bits on which all bytes that match it agree. */
static struct symbol_test test_for(const struct needles *needles, uint32_t symbol)
{
    uint8_t in_all = (uint8_t)symbol;
    uint8_t in_any = in_all;
    if (needles->iupac) {
        in_all = UINT8_MAX;
        in_any = 0;
        for (const uint8_t *base = (const uint8_t *)BASE_LETTERS; *base; base++)
            if (iupac_set(*base) & iupac_set(symbol)) {
                in_all &= *base;
                in_any |= *base;
            }
    }
    return (struct symbol_test){(lanes){0} + (uint8_t) ~(in_all ^ in_any), (lanes){0} + in_all};
}

static void set_filter(struct filter *filter, const struct needles *needles)
{
    filter->count = needles->count <= MAX_FILTERED ? needles->count : 0;
    for (unsigned number = 0; number < filter->count; number++) {
        const struct needle *needle = &needles->items[number];
        struct range anchor = anchor_of(needles, needle);
        for (uint32_t k = 0; k < MIN(anchor.to - anchor.from, TESTED_SYMBOLS); k++)
            filter->tests[number][k] =
                test_for(needles, needle_symbol(needles, needle, anchor.from + k));
    }
}

static cst_status fill(struct automaton *automaton, const struct needles *needles,
                       uint32_t most_cells)
{
    if (!choose_columns(automaton, needles))
        return CST_NO_MEMORY;
    if (most_cells < UINT32_MAX && needles->symbols > most_cells / automaton->columns)
        return CST_TOO_LONG;
    bool has_memory = add_state(automaton) && PUSH(&automaton->endings, (struct ending){0});
    for (uint32_t number = 0; has_memory && number < needles->count; number++)
        has_memory = add_anchor(automaton, needles, number);
    set_filter(&automaton->filter, needles);
    return has_memory && complete_moves(automaton) ? CST_OK : CST_NO_MEMORY;
}

cst_status automaton_build(const struct needles *needles, uint32_t most_cells,
                           struct automaton **built)
{
    *built = calloc(1, sizeof **built);
    cst_status status = *built ? fill(*built, needles, most_cells) : CST_NO_MEMORY;
    if (status != CST_OK) {
        automaton_free(*built);
        *built = NULL;
    }
    return status;
}

void automaton_free(struct automaton *automaton)
{
    if (!automaton)
        return;
    free(automaton->table.items);
    free(automaton->endings.items);
    free(automaton->checks.items);
    free(automaton->column_of);
    free(automaton->symbols.items);
    free(automaton);
}
