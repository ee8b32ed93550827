/* What a text says of itself: its length, its masks, its molecule and its spelling. */
#include <string.h>

#include "cases/answer.h"
#include "cases/files.h"

/* Returns a span with no border in it, since a border has no spelling of its own. */
static cst_span draw_spelled_span(struct asking *asking)
{
    struct word spelled = asking->subject->spelled;
    uint32_t start = draw_scaled(asking->draws, 0, spelled.n);
    uint32_t limit = spelled.n - draw_scaled(asking->draws, 0, spelled.n - start);
    cst_span span = {start, start};
    while (span.end < limit && spelled.symbols[span.end] != BARRIER)
        span.end++;
    return span;
}

static cst_status add_bytes(rows *list, char *bytes, size_t size)
{
    cst_status status = CST_OK;
    for (size_t i = 0; status == CST_OK && i < size; i++)
        status = ADD_ROW(list, (uint8_t)bytes[i]);
    free(bytes);
    return status;
}

/* A guess is not defined, but it cannot fail on a text of bases alone. */
static void check_guess(const struct asking *asking)
{
    const struct subject *subject = asking->subject;
    cst_molecule guess = cst_text_guess_molecule(asking->text);
    bool is_all_bases = subject->alphabet.kind == LETTERS && subject->spelled.n > 0;
    for (uint32_t i = 0; i < subject->spelled.n; i++)
        is_all_bases &= is_one_of(subject->spelled.symbols[i], "ACGTUacgtu");
    CHECK(!is_all_bases || subject->is_joined || guess != CST_NO_NUCLEOTIDES);
    CHECK(guess != CST_DNA || has_any_of(subject->spelled, "Tt"));
    CHECK(guess != CST_RNA || has_any_of(subject->spelled, "Uu"));
}

static cst_status ask(struct asking *asking, rows *got)
{
    cst_text_info info = cst_text_describe(asking->text);
    cst_span span = draw_spelled_span(asking);
    cst_molecule molecule;
    CHECK(info.has_mask || info.unmasked == info.length);
    CHECK(cst_estimate_memory(asking->text) >= info.length / 4);
    check_guess(asking);
    CHECK_OK(cst_text_molecule(asking->text, &molecule));
    cst_status status = ADD_ROW(got, info.length, info.unmasked, info.format, molecule);
    if (status != CST_OK)
        return status;

    size_t size = 1;
    CHECK_OK(cst_text_spell(asking->text, span.start, span.end, &(char){0}, &size));
    char *bytes = allocate(size, 1);
    CHECK_OK(cst_text_spell(asking->text, span.start, span.end, bytes, &size));
    return add_bytes(got, bytes, size);
}

static void define(struct asking *asking, const rows *got, rows *wanted)
{
    (void)got;
    const struct subject *subject = asking->subject;
    uint32_t unmasked = 0;
    for (uint32_t i = 0; i < subject->word.n; i++)
        unmasked += subject->word.symbols[i] != BARRIER;
    bool is_other = subject->alphabet.kind == TOKENS || has_any_of(subject->word, "EFILPQefilpq");
    ADD_ROW(wanted, subject->word.n, unmasked, subject->format,
            is_other ? CST_NO_NUCLEOTIDES : molecule_by_bases(subject->spelled));
    size_t size;
    char *bytes =
        spell_word(subject, factor_of(subject->spelled, draw_spelled_span(asking)), &size);
    add_bytes(wanted, bytes, size);
}

const struct answer description_answer = {ask, define, .most_defined = UINT32_MAX};
