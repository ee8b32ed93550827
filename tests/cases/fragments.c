#include "cases/fragments.h"

#include <string.h>

#include "failure.h"

struct division {
    const char *unread;
    size_t left, read_size;
    uint32_t length, overlap;
    cst_text *record;
    uint32_t start; /* there, of the next fragment */
};

static cst_status read_little(void *context, void *bytes, size_t *size)
{
    struct division *division = context;
    *size = MIN(MIN(*size, division->read_size), division->left);
    memcpy(bytes, division->unread, *size);
    division->unread += *size;
    division->left -= *size;
    return CST_OK;
}

static char *spell_all(const cst_text *text, size_t *size)
{
    uint32_t length = cst_text_describe(text).length;
    *size = 0;
    CHECK_OK(cst_text_spell(text, 0, length, &(char){0}, size));
    char *bytes = allocate(*size + 1, 1);
    CHECK_OK(cst_text_spell(text, 0, length, bytes, size));
    return bytes;
}

/* Checks and frees a fragment, and returns its end in the record. */
static uint32_t check_fragment(const struct division *division, cst_text *fragment)
{
    cst_text_info info = cst_text_describe(fragment);
    cst_text *slice;
    CHECK_OK(
        cst_text_slice(division->record, division->start, division->start + info.length, &slice));
    CHECK_EQUAL(info.unmasked, cst_text_describe(slice).unmasked);
    CHECK(strcmp(info.name, cst_text_describe(slice).name) == 0);
    size_t sizes[2];
    char *spelled[] = {spell_all(fragment, &sizes[0]), spell_all(slice, &sizes[1])};
    CHECK(sizes[0] == sizes[1] && memcmp(spelled[0], spelled[1], sizes[0]) == 0);
    for (uint32_t at = 0; at < info.length; at += 1 + at / 8)
        CHECK_EQUAL(cst_text_line_at(fragment, at) - cst_text_line_at(fragment, 0),
                    cst_text_line_at(slice, at) - cst_text_line_at(slice, 0));
    free(spelled[0]);
    free(spelled[1]);
    cst_text_free(slice);
    cst_text_free(fragment);
    return division->start + info.length;
}

static cst_status take_fragment(void *context, cst_text *fragment)
{
    struct division *division = context;
    CHECK(cst_text_describe(fragment).length >= division->length + division->overlap);
    division->start = check_fragment(division, fragment) - division->overlap;
    return CST_OK;
}

void check_fragments(const char *bytes, size_t size, const cst_read_options *options,
                     const cst_read_settings *settings)
{
    struct division division = {bytes, size, 1 + size / 32 + size % 5,
                                (uint32_t)(1 + size / (2 + size % 17)),
                                .overlap = (uint32_t)(size % 23)};
    cst_reader *whole;
    cst_reader *divided;
    CHECK_OK(cst_reader_from_memory(bytes, size, "case", options, &whole));
    CHECK_OK(cst_reader_from_source(read_little, &division, "case", options, &divided));
    CHECK_OK(cst_reader_configure(whole, settings));
    CHECK_OK(cst_reader_configure(divided, settings));
    CHECK_OK(
        cst_reader_divide(divided, division.length, division.overlap, take_fragment, &division));
    for (bool has_more = true; has_more; cst_text_free(division.record)) {
        cst_text *last_fragment;
        division.start = 0;
        CHECK_OK(cst_reader_next(whole, &division.record));
        CHECK_OK(cst_reader_next(divided, &last_fragment));
        has_more = division.record != NULL;
        CHECK(has_more == (last_fragment != NULL));
        if (has_more)
            CHECK_EQUAL(check_fragment(&division, last_fragment),
                        cst_text_describe(division.record).length);
    }
    cst_reader_close(whole);
    cst_reader_close(divided);
}
