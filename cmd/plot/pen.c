#include "plot/pen.h"

#include <assert.h>
#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <sys/param.h>
#include <unictype.h>
#include <unistr.h>

#include "console/messages.h"

enum {
    RESOLUTION = 2000, /* neighbours closer than this share of each axis are drawn once */
    DOT_PIXELS = 2
};

void write_numbers(struct pen *pen, double x, double y, double third)
{
    buffer_format(pen->script, "%.10g %.10g %.10g\n", x, y, third);
}

static bool are_close(struct axis axis, double a, double b)
{
    return fabs(a - b) * RESOLUTION <= (axis.logarithmic ? a : axis.most - axis.least);
}

void write_distinct(struct pen *pen, double x, double y, double third, struct axis third_axis)
{
    if (pen->has_last && are_close(pen->figure->x, pen->last[0], x) &&
        are_close(pen->figure->y, pen->last[1], y) && are_close(third_axis, pen->last[2], third))
        return;
    write_numbers(pen, x, y, third);
    memcpy(pen->last, (double[]){x, y, third}, sizeof pen->last);
    pen->has_last = true;
}

void write_dot(struct pen *pen, double x, double y, unsigned colour)
{
    _Static_assert(MAX_SERIES <= CHAR_BIT, "a dot has a bit for each colour");
    size_t columns = (size_t)pen->width / DOT_PIXELS + 1;
    size_t rows = (size_t)pen->height / DOT_PIXELS + 1;
    if (!pen->dots)
        pen->dots = calloc(columns, rows);
    if (!pen->dots)
        fail_for_memory();
    size_t column = (size_t)(share_of_axis(pen->figure->x, x) * (double)(columns - 1));
    size_t row = (size_t)(share_of_axis(pen->figure->y, y) * (double)(rows - 1));
    assert(column < columns && row < rows && colour >= 1 && colour <= MAX_SERIES);
    uint8_t *dot = &pen->dots[column * rows + row];
    uint8_t bit = (uint8_t)(1U << (colour - 1));
    if (!(*dot & bit))
        write_numbers(pen, x, y, colour);
    *dot |= bit;
}

void set_y_axis(struct pen *pen, struct axis axis, bool labelled)
{
    set_range(pen->script, 'y', axis, true);
    set_tics(pen->script, 'y', axis, MAX(pen->height / 45, 4), labelled);
}

/* Whether a character is part of "&#x" or "]]>", which gnuplot leaves in SVG as markup. */
static bool completes_markup(const char *name, const char *at)
{
    return (at > name && strncmp(at - 1, "&#x", 3) == 0) ||
           (at > name + 1 && strncmp(at - 2, "]]>", 3) == 0);
}

/* Undoes those escapes of a table that stand for visible characters. */
static void add_unescaped(struct buffer *text, const char *cell)
{
    while (*cell) {
        char character = *cell;
        size_t size = strncmp(cell, "\\\\", 2) == 0 ? 2 : 1;
        if (strncmp(cell, "\\x", 2) == 0 && isxdigit((uint8_t)cell[2]) &&
            isxdigit((uint8_t)cell[3])) {
            int code = (int)strtol((const char[]){cell[2], cell[3], '\0'}, NULL, 16);
            if (code >= ' ' && code <= '~') {
                character = (char)code;
                size = 4;
            }
        }
        buffer_add(text, &character, 1);
        cell += size;
    }
}

void add_name(struct buffer *script, const char *cell, int max_characters)
{
    struct buffer unescaped = {0};
    struct buffer shown = {0};
    add_unescaped(&unescaped, cell);
    const char *name = buffer_string(&unescaped);
    const uint8_t *at = (const uint8_t *)name;
    for (int characters = 0; *at && characters < max_characters; characters++) {
        ucs4_t character;
        int size = u8_mbtoucr(&character, at, strlen((const char *)at));
        if (size > 0 && uc_is_print(character) && !completes_markup(name, (const char *)at)) {
            buffer_add(&shown, at, (size_t)size);
            at += size;
        } else {
            buffer_format(&shown, "\\x%02x", *at);
            at++;
        }
    }
    if (*at)
        buffer_add_string(&shown, "...");
    buffer_add_string(script, "\"");
    for (size_t i = 0; i < shown.size; i++)
        buffer_format(script, "\\%03o", (unsigned char)shown.bytes[i]);
    buffer_add_string(script, "\"");
    free(shown.bytes);
    free(unescaped.bytes);
}
