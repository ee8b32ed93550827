#include "unit/near_copies.h"

#include <string.h>

enum {
    MAX_LENGTH = 600,
    MOST_COPIES = 64
};

static void write_founder(char *letters, size_t length, uint64_t *random)
{
    for (size_t i = 0; i < length; i++)
        letters[i] = "ACGT"[random_below(random, 4)];
    if (random_below(random, 2))
        return;
    size_t period = 1 + random_below(random, 5);
    size_t from = random_below(random, length);
    for (size_t i = from + period; i < MIN(length, from + 24); i++)
        letters[i] = letters[i - period];
}

void write_near_copies(char *letters, size_t n, char border, size_t letters_per_change,
                       uint64_t *random)
{
    static const char changes[] = "ACGTACGTACGTNRa";
    size_t unit = n / (2 + random_below(random, 12));
    size_t length = unit;
    size_t copies = 1;
    size_t starts[MOST_COPIES] = {0};
    write_founder(letters, unit, random);
    while (length < n) {
        if (border)
            letters[length++] = border;
        size_t from = starts[random_below(random, copies)] + random_below(random, 2);
        if (copies < MOST_COPIES)
            starts[copies++] = length;
        for (size_t k = 0; k < unit && length < n && from < length; k++) {
            enum {
                SUBSTITUTE,
                INSERT,
                DELETE,
                KEEP
            } step = KEEP;
            if (random_below(random, letters_per_change) == 0)
                step = random_below(random, 3);
            if (step == SUBSTITUTE || step == INSERT)
                letters[length++] = changes[random_below(random, strlen(changes))];
            else if (step == KEEP)
                letters[length++] = letters[from];
            from += step != INSERT;
        }
    }
}

/* The records between the N, joined. */
static cst_text *join_records(const char *letters, size_t n)
{
    cst_collection *collection;
    cst_text *joined;
    CHECK_OK(cst_collection_new(&collection));
    for (size_t from = 0, to = 0; from <= n; from = ++to) {
        while (to < n && letters[to] != 'N')
            to++;
        cst_text *record =
            read_text(letters + from, to - from, (cst_read_options){.format = CST_FORMAT_TEXT});
        CHECK_OK(cst_collection_add(collection, record));
        cst_text_free(record);
    }
    CHECK_OK(cst_collection_finish(collection, &joined));
    cst_collection_free(collection);
    return joined;
}

/* A part of each way that for_near_copies must see. */
static const char *const ways[] = {"without landmarks", "sparse landmarks", "dense landmarks",
                                   "given up", "Lyndon roots"};

static void count_way(void *counts, const cst_phase *phase)
{
    for (size_t k = 0; k < COUNT_OF(ways); k++)
        ((unsigned *)counts)[k] += strstr(phase->way, ways[k]) != NULL;
}

static cst_options seeded_bounds(uint64_t *random)
{
    static const uint32_t min_lengths[] = {0, 2, 4, 6, 8, 9, 12, 17, 25};
    cst_options bounds = {.min_length = min_lengths[random_below(random, COUNT_OF(min_lengths))]};
    if (random_below(random, 3) == 0)
        bounds.max_length = bounds.min_length + 1 + random_below(random, 30);
    bounds.threads = random_below(random, 8) ? 1 : 3;
    return bounds;
}

void for_near_copies(bounded_check *check, unsigned count, size_t max_length)
{
    char letters[MAX_LENGTH];
    unsigned times_taken[COUNT_OF(ways)] = {0};
    uint64_t random = max_length;
    for (unsigned number = 0; number < count; number++) {
        enum {
            TANDEM,
            TANDEM_MASKED,
            N_BETWEEN,
            JOINED
        } form = number % 4;
        size_t n = max_length / 2 + random_below(&random, max_length / 2);
        write_near_copies(letters, n, form >= N_BETWEEN ? 'N' : '\0',
                          10 + random_below(&random, 90), &random);
        bool masks = form == TANDEM_MASKED || form == JOINED;
        struct word word = {letters, (uint32_t)n, .masked = masks ? 'N' : '\0'};
        cst_read_options reading = {.format = CST_FORMAT_TEXT, .mask = masks ? "N" : NULL};
        word.text = form == JOINED ? join_records(letters, n) : read_text(letters, n, reading);
        oracle_prepare(&word);
        cst_text_observe(word.text, count_way, times_taken);
        for (unsigned trial = 0; trial < 3; trial++) {
            struct tuning tuning = tiny_tuning(&random);
            cst_options bounds = seeded_bounds(&random);
            set_case("near copies %u, trial %u, lengths %u to %u: %.*s", number, trial,
                     bounds.min_length, bounds.max_length, (int)n, letters);
            if (trial == 1)
                hold_only_packed(word.text);
            word.text->tuning = &tuning;
            check(&word, bounds);
        }
        free(word.common);
        cst_text_free(word.text);
    }
    for (size_t k = 0; k < COUNT_OF(ways); k++) {
        set_case("%s", ways[k]);
        CHECK(times_taken[k] >= 10);
    }
}
