#include "cases/subject.h"

#include <string.h>

#include "cases/shapes.h"

enum {
    MOST_FILES = 500, /* for formats in which each record needs a file of its own */
    LINE_FEED_REACH = 65536,
    LEAST_FOR_WIDE = 700, /* symbols, so that even a short text may have codes beyond a byte */
};

/* Most texts are short enough for every oracle. The few long ones still take much of the time. */
static uint32_t draw_length(struct draws *draws, uint32_t longest)
{
    static const struct {
        uint32_t per_mille, most;
    } classes[] = {{100, 16},   {200, 60},    {130, 160},     {460, 1500},
                   {95, 20000}, {14, 300000}, {1, UINT32_MAX}};
    uint32_t least = 0;
    size_t k = 0;
    for (uint32_t lot = draw(draws, 1000); lot >= classes[k].per_mille; k++) {
        lot -= classes[k].per_mille;
        if (classes[k].most < longest)
            least = classes[k].most;
    }
    uint32_t most = MIN(classes[k].most, longest);
    return least + draw(draws, 1 + ((most - least) >> (least > 160 ? draw(draws, 4) : 0)));
}

static cst_format draw_format(struct draws *draws, const struct alphabet *alphabet)
{
    static const cst_format of_words[] = {CST_FORMAT_TOKENS, CST_FORMAT_LINES, CST_FORMAT_JSONL};
    static const cst_format formats[] = {CST_FORMAT_TEXT,  CST_FORMAT_LINES, CST_FORMAT_JSONL,
                                         CST_FORMAT_FASTA, CST_FORMAT_FASTQ, CST_FORMAT_RAW};
    enum symbol_kind kind = alphabet->kind;
    if (alphabet->has_returns || alphabet->id_format)
        return alphabet->has_returns ? CST_FORMAT_LINES : alphabet->id_format;
    if (kind == LETTERS)
        return DRAW_FROM(draws, formats);
    if (kind == CHARACTERS)
        return formats[draw(draws, 3)];
    return kind == TOKENS ? DRAW_FROM(draws, of_words) : CST_FORMAT_RAW;
}

/* Turns the borders that cannot stay into a symbol. */
static void settle_borders(struct draws *draws, struct subject *subject)
{
    bool shares_a_file = subject->format == CST_FORMAT_FASTA ||
                         subject->format == CST_FORMAT_FASTQ ||
                         subject->format == CST_FORMAT_LINES || subject->format == CST_FORMAT_JSONL;
    uint32_t allowed = !subject->is_joined ? 0 : shares_a_file ? UINT32_MAX : MOST_FILES;
    uint32_t stand_in = draw_stray(draws, &subject->alphabet);
    for (uint32_t i = 0, borders = 0; i < subject->input.n; i++)
        if (subject->input.symbols[i] == BARRIER && ++borders > allowed)
            subject->input.symbols[i] = stand_in;
}

/*
 * A CR is a symbol only if a LF comes early in the file. So after a very long first line, none is.
 */
static void settle_returns(struct subject *subject)
{
    struct word input = subject->input;
    uint32_t first_line = 0;
    while (first_line < input.n && input.symbols[first_line] != BARRIER)
        first_line++;
    for (uint32_t i = 0; first_line + strlen("\r\n") > LINE_FEED_REACH && i < input.n; i++)
        input.symbols[i] = input.symbols[i] == '\r' ? 'b' : input.symbols[i];
}

uint32_t with_t_for_u(const struct subject *subject, uint32_t symbol)
{
    if (!subject->u_as_t || symbol == BARRIER || subject->alphabet.id_format)
        return symbol;
    if (subject->alphabet.kind != TOKENS)
        return is_one_of(symbol, "Uu") ? symbol - 1 : symbol;
    bool starts_with_u = 'A' + (symbol - FIRST_NUMBER) / TOKENS_PER_LETTER == 'U';
    return starts_with_u ? symbol - TOKENS_PER_LETTER : symbol;
}

static uint32_t as_read(const struct subject *subject, uint32_t symbol)
{
    symbol = with_t_for_u(subject, symbol);
    return subject->letter_case == CST_CASE_FOLD ? in_upper_case(symbol) : symbol;
}

static bool is_masked(const struct subject *subject, uint32_t symbol)
{
    for (uint32_t k = 0; k < subject->mask_size; k++)
        if (symbol == as_read(subject, subject->mask[k]))
            return true;
    return subject->letter_case == CST_CASE_SOFT_MASK && symbol != in_upper_case(symbol);
}

bool is_of_nucleotides(const struct subject *subject)
{
    return subject->alphabet.kind != TOKENS && is_mostly_bases(subject->spelled);
}

struct word without_unknown(const struct subject *subject)
{
    struct word word = copy_word(subject->word);
    if (is_of_nucleotides(subject))
        for (uint32_t i = 0; i < word.n; i++)
            if (is_one_of(word.symbols[i], "NXnx"))
                word.symbols[i] = BARRIER;
    return word;
}

/* Works out what the library should make of the input. */
static void interpret(struct subject *subject)
{
    subject->spelled = copy_word(factor_of(subject->input, subject->part));
    subject->word = copy_word(subject->spelled);
    for (uint32_t i = 0; i < subject->word.n; i++) {
        uint32_t symbol = as_read(subject, subject->spelled.symbols[i]);
        subject->spelled.symbols[i] = symbol;
        subject->word.symbols[i] = is_masked(subject, symbol) ? BARRIER : symbol;
    }
    if (subject->masks_unknown) {
        struct word known = without_unknown(subject);
        free(subject->word.symbols);
        subject->word = known;
    }
}

static void draw_reading(struct draws *draws, struct subject *subject)
{
    static const cst_case cases[] = {CST_CASE_KEEP, CST_CASE_KEEP, CST_CASE_KEEP,
                                     CST_CASE_KEEP, CST_CASE_FOLD, CST_CASE_SOFT_MASK};
    const struct alphabet *alphabet = &subject->alphabet;
    subject->format = draw_format(draws, alphabet);
    subject->u_as_t = alphabet->kind != INTEGERS && one_in(draws, 6);
    subject->letter_case = alphabet->has_cases ? DRAW_FROM(draws, cases) : CST_CASE_KEEP;
    subject->is_joined = one_in(draws, 4);
    subject->masks_unknown = one_in(draws, 8);
    if (alphabet->kind != INTEGERS && one_in(draws, 4))
        subject->mask_size = draw_scaled(draws, 1, MOST_MASKED);
    for (uint32_t k = 0; k < subject->mask_size; k++)
        subject->mask[k] = (one_in(draws, 4) ? draw_symbol : draw_stray)(draws, alphabet);
}

static void draw_files(struct draws *draws, struct subject *subject)
{
    uint32_t records = 1;
    for (uint32_t i = 0; !is_sliced(subject) && i < subject->input.n; i++)
        records += subject->input.symbols[i] == BARRIER;
    bool has_files = subject->is_joined && !is_sliced(subject);
    subject->files = has_files ? 1 + draw(draws, MOST_FILES_OF_CASE) : 1;
    for (uint32_t file = 0, end = 0; file < subject->files; file++) {
        end += draw(draws, 2 * records / subject->files + 2);
        subject->file_ends[file] = file + 1 < subject->files ? MIN(end, records) : records;
    }
}

struct owners find_owners(const struct subject *subject)
{
    uint32_t n = subject->word.n;
    struct owners owners = {allocate(n + 1, sizeof(uint32_t)), allocate(n + 1, sizeof(uint32_t))};
    for (uint32_t i = 0, record = 0, file = 0; i <= n; i++) {
        while (record >= subject->file_ends[file])
            file++;
        owners.record[i] = record;
        owners.file[i] = file;
        record += i < n && !is_sliced(subject) && subject->input.symbols[i] == BARRIER;
    }
    return owners;
}

struct subject draw_subject(struct draws *draws, uint32_t longest)
{
    uint32_t n = draw_length(draws, longest);
    struct subject subject = {.alphabet = draw_alphabet(draws, MAX(n, LEAST_FOR_WIDE))};
    draw_reading(draws, &subject);

    /* A preface holds each symbol once. A slice that leaves it out keeps the large alphabet. */
    uint32_t preface = !subject.alphabet.letters && one_in(draws, 3) ? subject.alphabet.size : 0;
    subject.input = (struct word){allocate(preface + n, sizeof(uint32_t)), preface + n};
    for (uint32_t rank = 0; rank < preface; rank++)
        subject.input.symbols[rank] = symbol_of_rank(&subject.alphabet, rank);
    cst_span body = {preface, preface + n};
    subject.part = (cst_span){preface > n || one_in(draws, 2) ? preface : 0, body.end};
    if (one_in(draws, 6)) {
        subject.part.start += draw(draws, n / 4 + 1);
        subject.part.end -= draw(draws, n / 4 + 1);
    }
    subject.shape = draw_shape(draws, &subject.alphabet, factor_of(subject.input, body));
    settle_borders(draws, &subject);
    if (subject.alphabet.has_returns)
        settle_returns(&subject);
    interpret(&subject);
    draw_files(draws, &subject);
    return subject;
}

struct subject short_word(uint32_t number)
{
    enum {
        BINARY = 4095,
        TERNARY = (SHORT_WORDS - BINARY) / 2,
        LONGEST = 11
    };
    CHECK(number < SHORT_WORDS);
    uint32_t size = number < BINARY ? 2 : 3;
    struct subject subject = {{"letters", LETTERS, .letters = "abc", .size = size},
                              "a short word",
                              .input = {allocate(LONGEST, sizeof(uint32_t)), 0},
                              .format = CST_FORMAT_TEXT,
                              .letter_case = CST_CASE_KEEP,
                              .files = 1,
                              .file_ends = {1},
                              .mask = {'c'},
                              .mask_size = number >= BINARY + TERNARY};
    /* Bijective numeration lists the words by length. */
    for (uint32_t rest = size == 2 ? number : (number - BINARY) % TERNARY; rest > 0; rest /= size) {
        rest--;
        subject.input.symbols[subject.input.n++] = 'a' + rest % size;
    }
    subject.part.end = subject.input.n;
    interpret(&subject);
    return subject;
}

void subject_free(struct subject *subject)
{
    free(subject->input.symbols);
    free(subject->spelled.symbols);
    free(subject->word.symbols);
}
