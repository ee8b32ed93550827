#include "cases/shapes.h"

#include <string.h>

#include "families.h"

/* Writes the symbols [at, end), and may copy any before `at`. It ignores what does not fit. */
struct pen {
    struct draws *draws;
    const struct alphabet *alphabet;
    uint32_t *symbols;
    uint32_t at, end;
};

static uint32_t room(const struct pen *pen)
{
    return pen->end - pen->at;
}

static void put(struct pen *pen, uint32_t symbol)
{
    if (room(pen) > 0)
        pen->symbols[pen->at++] = symbol;
}

static void put_random(struct pen *pen, uint32_t count)
{
    for (count = MIN(count, room(pen)); count > 0; count--)
        put(pen, draw_symbol(pen->draws, pen->alphabet));
}

static void put_run(struct pen *pen, uint32_t symbol, uint32_t count)
{
    for (count = MIN(count, room(pen)); count > 0; count--)
        put(pen, symbol);
}

/* How copies differ from their source. */
struct errors {
    uint32_t rarity; /* the symbols for one error, or 0 for none */
    bool has_indels;
};

static struct errors draw_errors(struct pen *pen)
{
    struct errors errors = {0};
    if (!one_in(pen->draws, 4))
        errors.rarity = draw_scaled(pen->draws, 4, MAX(pen->end / 2, 4));
    errors.has_indels = one_in(pen->draws, 2);
    return errors;
}

/* The copy may overlap its source, and is then periodic. */
static void put_copy(struct pen *pen, uint32_t from, uint32_t count, struct errors errors)
{
    enum {
        SUBSTITUTION,
        INSERTION,
        DELETION,
        NO_ERROR
    };
    for (uint32_t end = pen->at + MIN(count, room(pen)); pen->at < end;) {
        uint32_t error = from < pen->at ? NO_ERROR : INSERTION;
        if (error == NO_ERROR && errors.rarity > 0 && one_in(pen->draws, errors.rarity))
            error = draw(pen->draws, errors.has_indels ? NO_ERROR : INSERTION);
        if (error == NO_ERROR)
            put(pen, pen->symbols[from]);
        else if (error != DELETION)
            put_random(pen, 1);
        from += error != INSERTION;
    }
}

static void put_copy_of_either_strand(struct pen *pen, uint32_t from, uint32_t count,
                                      struct errors errors)
{
    uint32_t start = pen->at;
    put_copy(pen, from, count, errors);
    if (pen->alphabet->letters && is_one_of('G', pen->alphabet->letters) && one_in(pen->draws, 3))
        reverse_complement((struct word){pen->symbols + start, pen->at - start},
                           is_one_of('T', pen->alphabet->letters) ? CST_DNA : CST_RNA);
}

/* Writes a part that other parts will copy: random symbols, perhaps with a tandem repeat. */
static void put_unit(struct pen *pen, uint32_t length)
{
    uint32_t end = pen->at + MIN(length, room(pen));
    if (end > pen->at && one_in(pen->draws, 2)) {
        put_random(pen, draw_scaled(pen->draws, 0, end - pen->at - 1));
        uint32_t start = pen->at;
        put_random(pen, draw_scaled(pen->draws, 1, MIN(end - start, 7)));
        put_copy(pen, start, draw(pen->draws, end - pen->at + 1), (struct errors){0});
    }
    put_random(pen, end - pen->at);
}

/* ---- The shapes. Each fills all the room of its pen, which has some. ---- */

static void write_random(struct pen *pen)
{
    put_random(pen, room(pen));
}

/* Leaving out the first symbols of a periodic word gives its seeds overhangs. */
static void write_family(struct pen *pen)
{
    size_t count = 0;
    while (families[count].name)
        count++;
    uint32_t skipped = draw(pen->draws, 4);
    uint32_t n = skipped + room(pen);
    char *letters = allocate(n, 1);
    const struct family *family = &families[draw(pen->draws, MAX(count, 1))];
    family->write(letters, n, &(uint64_t){draw(pen->draws, 256)});
    uint32_t size = pen->alphabet->size;
    uint32_t first = draw(pen->draws, size);
    uint32_t step = draw_scaled(pen->draws, 1, size - 1);
    for (uint32_t i = skipped; i < n; i++) {
        uint32_t letter = (uint32_t)MIN(letters[i] - 'a', 2);
        put(pen, symbol_of_rank(pen->alphabet, (first + letter * step) % size));
    }
    free(letters);
}

/* Grows by copies of its own suffixes, with a new symbol now and then. */
static void write_repetitive(struct pen *pen)
{
    uint32_t start = pen->at;
    put_random(pen, 2 + draw(pen->draws, 5));
    while (room(pen) > 0) {
        uint32_t back = 1 + draw(pen->draws, pen->at - start);
        if (one_in(pen->draws, 3))
            put_random(pen, 1);
        else
            put_copy(pen, pen->at - back, 1 + draw(pen->draws, 2 * (size_t)back),
                     (struct errors){0});
    }
}

/* Strains: each is a copy of an earlier one. */
static void write_near_copies(struct pen *pen)
{
    uint32_t start = pen->at;
    uint32_t unit = 1 + (room(pen) - 1) / draw_scaled(pen->draws, 2, 64);
    bool has_borders = one_in(pen->draws, 2);
    struct errors errors = draw_errors(pen);
    put_unit(pen, unit);
    for (uint32_t copies = 1; room(pen) > 0; copies++) {
        if (has_borders)
            put(pen, BARRIER);
        uint32_t from = start + draw(pen->draws, copies) * (unit + has_borders);
        put_copy(pen, from + draw(pen->draws, 2), unit, errors);
    }
}

/* A tandem array, whose later parts may be of higher order, and which may hold an inversion. */
static void write_satellite(struct pen *pen)
{
    uint32_t start = pen->at;
    uint32_t period = draw_scaled(pen->draws, 1, MIN(room(pen) / 3, 3000));
    put_unit(pen, period);
    while (room(pen) > 0) {
        struct errors errors = draw_errors(pen);
        put_copy(pen, pen->at - period, 1 + draw(pen->draws, pen->end - start), errors);
        if (one_in(pen->draws, 3))
            put_random(pen, draw_scaled(pen->draws, 1, period));
        if (one_in(pen->draws, 3)) {
            uint32_t length = pen->at - start;
            put_copy_of_either_strand(pen, start, 1 + length / 2, errors);
            put_copy(pen, start, length, errors);
        }
        period *= 1 + draw(pen->draws, 5);
        period = MIN(period, pen->at - start);
    }
}

/* A genome, and short records from it that may end in an adapter or a homopolymer. */
static void write_reads(struct pen *pen)
{
    uint32_t start = pen->at;
    uint32_t genome = 1 + (room(pen) - 1) / draw_scaled(pen->draws, 2, 1000);
    uint32_t length = draw_scaled(pen->draws, MIN(genome, 8), MIN(genome, 500));
    uint32_t adapter = draw_scaled(pen->draws, 0, length);
    uint32_t tail = draw_scaled(pen->draws, 0, length);
    struct errors errors = draw_errors(pen);
    put_unit(pen, genome);
    while (room(pen) > 0) {
        put(pen, BARRIER);
        put_copy_of_either_strand(pen, start + draw(pen->draws, genome - length + 1), length,
                                  errors);
        put_copy(pen, start, adapter, errors);
        put_run(pen, pen->symbols[start], draw(pen->draws, tail + 1));
    }
}

/* A log or a table: every line has the same key, and then a value of its own. */
static void write_lines(struct pen *pen)
{
    uint32_t start = pen->at;
    uint32_t key = draw_scaled(pen->draws, 1, MIN(room(pen) / 3, 200));
    uint32_t value = draw_scaled(pen->draws, 1, MIN(room(pen) / 3, 200));
    uint32_t spread = one_in(pen->draws, 2) ? value : 1;
    bool has_borders = one_in(pen->draws, 2);
    put_unit(pen, key);
    while (room(pen) > 0) {
        put_random(pen, value + draw(pen->draws, spread));
        if (has_borders)
            put(pen, BARRIER);
        put_copy(pen, start, key, (struct errors){0});
    }
}

/* Scattered copies of the parts of a few elements, on either strand. */
static void write_elements(struct pen *pen)
{
    uint32_t start = pen->at;
    uint32_t elements = 1 + draw(pen->draws, 5);
    uint32_t length = draw_scaled(pen->draws, 4, MIN(room(pen) / 8, 6000));
    struct errors errors = draw_errors(pen);
    put_random(pen, elements * length);
    while (room(pen) > 0) {
        uint32_t from = start + length * draw(pen->draws, elements);
        uint32_t skipped = draw_scaled(pen->draws, 0, length / 2);
        put_random(pen, draw(pen->draws, 3 * (size_t)length));
        put_copy_of_either_strand(pen, from + skipped,
                                  length - skipped - draw(pen->draws, length / 2), errors);
    }
}

static const struct shape {
    const char *name;
    void (*write)(struct pen *pen);
} shapes[] = {{"a periodic family", write_family},
              {"random", write_random},
              {"repetitive", write_repetitive},
              {"near copies", write_near_copies},
              {"a satellite", write_satellite},
              {"reads", write_reads},
              {"lines", write_lines},
              {"scattered elements", write_elements}};

/* Parts of any shape, copies of what came before, and hairpins, as in a genome. */
static void write_mosaic(struct pen *pen)
{
    for (uint32_t end = pen->end; pen->at < end;) {
        uint32_t size = 1 + draw(pen->draws, 1 + (end >> (1 + draw(pen->draws, 6))));
        pen->end = MIN(pen->at + size, end);
        uint32_t kind = pen->at > 0 ? draw(pen->draws, 8) : 0;
        if (kind < 2)
            write_random(pen);
        else if (kind < 5)
            DRAW_FROM(pen->draws, shapes).write(pen);
        else if (kind < 7)
            put_copy_of_either_strand(pen, draw(pen->draws, pen->at), size, (struct errors){0});
        else
            put_copy_of_either_strand(pen, pen->at - MIN(size, pen->at), size, (struct errors){0});
    }
}

/* ---- What may happen to a text of any shape ---- */

static struct word draw_factor(struct draws *draws, struct word word, uint32_t most)
{
    uint32_t start = draw(draws, word.n);
    return (struct word){word.symbols + start, draw_scaled(draws, 1, MIN(most, word.n - start))};
}

/* Much of the text becomes runs of one symbol: gaps of N, indentation, or a binary's zeros. */
static void add_padding(struct draws *draws, const struct alphabet *alphabet, struct word word)
{
    uint32_t symbol = alphabet->strays ? draw_stray(draws, alphabet)
                                       : symbol_of_rank(alphabet, alphabet->commonest);
    uint32_t longest = draw_scaled(draws, 8, word.n / 4);
    for (uint32_t at = 0; at < word.n;) {
        uint32_t stretch = longest - draw(draws, longest / 2);
        at += stretch * (16 - alphabet->sixteenths) / 16;
        for (uint32_t end = at + 1 + stretch * alphabet->sixteenths / 16; at < MIN(end, word.n);
             at++)
            word.symbols[at] = symbol;
    }
}

/* Lone strays, runs of them, and borders. */
static void add_strays(struct draws *draws, const struct alphabet *alphabet, struct word word)
{
    uint32_t count = draw_scaled(draws, 1, 1 + word.n / 16);
    uint32_t longest = draw_scaled(draws, 1, word.n / count / 2);
    for (; count > 0; count--) {
        struct word run = draw_factor(draws, word, longest);
        uint32_t stray = draw_stray(draws, alphabet);
        for (uint32_t i = 0; i < run.n; i++)
            run.symbols[i] = stray;
        if (one_in(draws, 8))
            run.symbols[0] = BARRIER;
    }
}

static void add_lower_case(struct draws *draws, struct word word)
{
    uint32_t count = draw_scaled(draws, 1, 1 + word.n / 8);
    for (uint32_t k = 0; k < count; k++) {
        struct word span = draw_factor(draws, word, 4 * (word.n / count));
        for (uint32_t i = 0; i < span.n; i++)
            if (span.symbols[i] >= 'A' && span.symbols[i] <= 'Z')
                span.symbols[i] += 'a' - 'A';
    }
}

const char *draw_shape(struct draws *draws, const struct alphabet *alphabet, struct word word)
{
    static const struct shape mosaic = {"a mosaic", write_mosaic};
    if (word.n == 0)
        return "empty";
    struct pen pen = {draws, alphabet, word.symbols, 0, word.n};
    struct draws changes = split_draws(draws, 16);
    const struct shape *shape = one_in(draws, 4) ? &mosaic : &DRAW_FROM(draws, shapes);
    if (alphabet->size <= 3 && one_in(draws, 3))
        shape = &shapes[0]; /* the worst cases are over few letters */
    shape->write(&pen);
    CHECK_EQUAL(pen.at, word.n);
    if (one_in(&changes, alphabet->letters ? 8 : 2))
        add_padding(&changes, alphabet, word);
    if (one_in(&changes, 2))
        add_strays(&changes, alphabet, word);
    if (alphabet->has_cases && !one_in(&changes, 4))
        add_lower_case(&changes, word);
    return shape->name;
}
