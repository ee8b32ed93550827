/* Tandem arrays: the default length of their k-mers, their inversions and their families. */
#include <math.h>
#include <string.h>

#include "cases/draws.h"
#include "unit/words.h"

/*
 * Returns the rows of a text with the default k-mers, after checking that those have this length.
 */
static size_t count_with_k(const char *letters, uint32_t word_length)
{
    cst_text *text = read_text(letters, strlen(letters), (cst_read_options){0});
    rows got = {0};
    rows wanted = {0};
    CHECK_OK(cst_arrays(text, (cst_array_rule){1, .word_length = word_length}, NULL, add_array_row,
                        &wanted));
    CHECK_OK(cst_arrays(text, (cst_array_rule){.min_length = 1}, NULL, add_array_row, &got));
    size_t count = got.count / 6;
    CHECK_ROWS(&got, &wanted);
    cst_text_free(text);
    return count;
}

/* A run of period 1 is an array only if it is longer than a k-mer. */
TEST(the_k_mers_of_arrays_suit_the_alphabet_and_skip_unknown_bases)
{
    CHECK_EQUAL(count_with_k("AAAAAAAAAAAAACCCCCCCCCCCCNNNNNNNNNNNNNNNnnnnnnnnnnnnnnn", 12), 1);
    CHECK_EQUAL(count_with_k("AAAAAAAAAAAAACCCCCCCCCCCCNNNNNNNNNNNNNNN\303\251", 12), 1);
    CHECK_EQUAL(count_with_k("xxxxxxxxxxxxxxxxxxxxxxxxxyyyyyyyyyyyyyyyyyyyyyyyy", 24), 1);
    CHECK_EQUAL(
        count_with_k("NNNNNNNNNNEEEEEEEEEabcdefghijklmnopqrstuvwxyz0123456789FHIJKLMOPQRS+-=", 9),
        1);
}

/* ---- Families that are planted, with their monomers ---- */

enum {
    PLANTED = 6,
    ARRAYS_OF_EACH = 3,
    ALL_PLANTED = PLANTED * ARRAYS_OF_EACH,
    LONGEST_MONOMER = 700,
    MOST_LETTERS = 80 * LONGEST_MONOMER
};

struct letters {
    char items[MOST_LETTERS];
    uint32_t count, errors;
};

/* Adds copies of a monomer from some rotation, with an error in about so many letters. */
static void add_copies(struct letters *text, const char *monomer, uint32_t length, bool reverse,
                       uint32_t letters_per_error, struct draws *draws)
{
    size_t period = strlen(monomer);
    for (size_t at = draw(draws, period), end = at + length; at < end; at++) {
        char base = monomer[at % period];
        if (reverse)
            base = "TGCA"[strcspn("ACGT", (char[]){monomer[period - 1 - at % period], 0})];
        uint32_t error = draw(draws, 4 * (size_t)letters_per_error);
        if (error < 2)
            base = base == 'A' ? 'G' : 'A';
        if (error != 2)
            text->items[text->count++] = base;
        if (error == 3)
            text->items[text->count++] = "ACGT"[draw(draws, 4)];
        text->errors += error < 4;
    }
}

static void draw_monomer(char *monomer, uint32_t length, struct draws *draws)
{
    for (uint32_t at = 0; at < length; at++)
        monomer[at] = "ACGT"[draw(draws, 4)];
    monomer[length] = '\0';
}

struct found {
    cst_array arrays[ALL_PLANTED];
    cst_family_member members[ALL_PLANTED];
    cst_family families[ALL_PLANTED];
    size_t array_count, family_count;
};

static cst_status keep_arrays(void *context, const cst_array *arrays, size_t count)
{
    struct found *found = context;
    CHECK(found->array_count + count <= ALL_PLANTED);
    memcpy(found->arrays + found->array_count, arrays, count * sizeof *arrays);
    found->array_count += count;
    return CST_OK;
}

static cst_status keep_members(void *found, const cst_family_member *members, size_t count)
{
    memcpy(((struct found *)found)->members, members, count * sizeof *members);
    return CST_OK;
}

static cst_status keep_families(void *found, const cst_family *kept, size_t count)
{
    memcpy(((struct found *)found)->families, kept, count * sizeof *kept);
    ((struct found *)found)->family_count = count;
    return CST_OK;
}

static cst_text *find_in(const struct letters *letters, struct found *found)
{
    cst_text *text = read_text(letters->items, letters->count, (cst_read_options){0});
    cst_array_request request = {sizeof request, sizeof(cst_array), .flags = CST_CUT_INVERSIONS};
    CHECK_OK(cst_find_arrays(text, &request, NULL, keep_arrays, found));
    return text;
}

static bool is_rotation(const cst_text *consensuses, cst_span span, const char *monomer)
{
    char twice[4 * LONGEST_MONOMER] = {0};
    size_t size = sizeof twice / 2;
    CHECK_OK(cst_text_spell(consensuses, span.start, span.end, twice, &size));
    memcpy(twice + size, twice, size);
    return size == strlen(monomer) && strstr(twice, monomer);
}

/* Each monomer has three arrays in texts of their own, of which one is on the other strand. */
TEST(families_have_their_monomers_strands_and_identities)
{
    static const uint32_t lengths[PLANTED] = {9, 30, 64, 171, 171, LONGEST_MONOMER};
    for (uint64_t seed = 1; seed <= 12; seed++) {
        set_case("seed %u", (unsigned)seed);
        struct draws draws = {.state = seed};
        char monomers[PLANTED][LONGEST_MONOMER + 1];
        const cst_text *texts[ALL_PLANTED];
        double identities[ALL_PLANTED];
        struct found found = {0};
        for (uint32_t k = 0; k < ALL_PLANTED; k++) {
            if (k < PLANTED)
                draw_monomer(monomers[k], lengths[k], &draws);
            struct letters letters = {0};
            uint32_t length = 6000 + 1000 * (k % PLANTED);
            add_copies(&letters, monomers[k % PLANTED], length,
                       k / PLANTED == seed % ARRAYS_OF_EACH, 25, &draws);
            identities[k] = 1 - (double)letters.errors / length;
            texts[k] = find_in(&letters, &found);
            CHECK_EQUAL(found.array_count, k + 1);
        }
        cst_family_request request = {sizeof request,     sizeof(cst_family_member),
                                      sizeof(cst_family), ALL_PLANTED,
                                      found.arrays,       texts};
        cst_text *consensuses;
        CHECK_OK(
            cst_array_families(&request, NULL, &consensuses, keep_members, keep_families, &found));
        CHECK_EQUAL(found.family_count, PLANTED);
        for (uint32_t k = 0; k < ALL_PLANTED; k++) {
            cst_family_member member = found.members[k];
            CHECK_EQUAL(member.family, PLANTED - k % PLANTED);
            CHECK_EQUAL(member.reverse, k / PLANTED == seed % ARRAYS_OF_EACH);
            CHECK(fabs(member.identity - identities[k]) < 0.015);
            CHECK(is_rotation(consensuses, found.families[member.family - 1].consensus,
                              monomers[k % PLANTED]));
            cst_text_free((cst_text *)texts[k]);
        }
        cst_text_free(consensuses);
    }
}

TEST(an_array_is_cut_at_an_inversion_of_ten_monomers)
{
    for (uint64_t seed = 1; seed <= 40; seed++) {
        set_case("seed %u", (unsigned)seed);
        struct draws draws = {.state = seed};
        char monomer[LONGEST_MONOMER + 1];
        uint32_t length = draw_scaled(&draws, 64, LONGEST_MONOMER);
        uint32_t inverted = seed % 2 ? 10 : 7;
        draw_monomer(monomer, length, &draws);
        struct letters letters = {0};
        add_copies(&letters, monomer, 30 * length, false, 50, &draws);
        uint32_t start = letters.count;
        add_copies(&letters, monomer, inverted * length, true, 50, &draws);
        uint32_t end = letters.count;
        add_copies(&letters, monomer, 30 * length, false, 50, &draws);
        struct found found = {0};
        cst_text_free(find_in(&letters, &found));
        CHECK_EQUAL(found.array_count, inverted == 10 ? 3 : 1);
        CHECK(inverted < 10 || abs((int)(found.arrays[1].start - start)) <= (int)length);
        CHECK(inverted < 10 || abs((int)(found.arrays[1].end - end)) <= (int)length);
    }
}

TEST(requests_for_arrays_and_families_must_make_sense)
{
    const cst_text *texts[] = {
        read_text("abababab", 8, (cst_read_options){0}),
        read_text("a b a b", 7, (cst_read_options){.format = CST_FORMAT_TOKENS})};
    const size_t size = sizeof(cst_array_request);
    const cst_array_request refused[] = {{.size = size},
                                         {size - 1, .row_size = sizeof(cst_array)},
                                         {size, sizeof(cst_array), .min_matched = 1.5},
                                         {size, sizeof(cst_array), .min_matched = NAN},
                                         {size, sizeof(cst_array), .flags = 2}};
    for (size_t k = 0; k < COUNT_OF(refused); k++)
        CHECK_EQUAL(cst_find_arrays(texts[0], &refused[k], NULL, keep_arrays, NULL),
                    CST_BAD_ARGUMENT);

    cst_text *consensuses;
    cst_array arrays[] = {{0, 8, 2, .monomer = 2}, {0, 4, 2, .monomer = 2}};
    cst_family_request request = {
        sizeof request, sizeof(cst_family_member), sizeof(cst_family), 0, arrays, texts};
    CHECK_OK(cst_array_families(&request, NULL, &consensuses, keep_members, keep_families, NULL));
    CHECK(!consensuses);
    request.count = 2;
    CHECK_EQUAL(cst_array_families(&request, NULL, &consensuses, NULL, NULL, NULL),
                CST_BAD_ARGUMENT);
    request.count = 1;
    CHECK_OK(cst_array_families(&request, NULL, &consensuses, NULL, NULL, NULL));
    CHECK(is_rotation(consensuses, (cst_span){0, cst_text_describe(consensuses).length}, "ab"));
    cst_text_free(consensuses);
    const cst_array unfit[] = {{0, 9, 2, .monomer = 2},
                               {0, 8, 2, .monomer = 0},
                               {0, 8, 8, .monomer = 8},
                               {0, 8, 2, .monomer = 3},
                               {0, 8, 2, 2, .unit_start = 7}};
    for (request.arrays = unfit; request.arrays < unfit + COUNT_OF(unfit); request.arrays++)
        CHECK_EQUAL(cst_array_families(&request, NULL, &consensuses, NULL, NULL, NULL),
                    CST_BAD_ARGUMENT);
    request.arrays = arrays;
    request.family_size--;
    CHECK_EQUAL(cst_array_families(&request, NULL, &consensuses, NULL, NULL, NULL),
                CST_BAD_ARGUMENT);
    cst_text_free((cst_text *)texts[0]);
    cst_text_free((cst_text *)texts[1]);
}
