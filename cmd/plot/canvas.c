#include "plot/canvas.h"

#include <math.h>
#include <stdlib.h>
#include <sys/param.h>

#define FINEST_GRAIN 1.5
#define HEADING_SCALE 1.2
#define LABEL_MARGIN 3.0 /* at each end */
#define HALF_LETTER 7.5  /* in height */

struct canvas open_canvas(struct buffer *script, enum picture_format format, struct point size,
                          double zoom)
{
    /* Each terminal has its own units. These sizes make their pictures alike. */
    static const struct terminal {
        const char *name;
        double pixels_per_unit, font_size, line_width;
    } terminals[] = {[SVG] = {"svg", 1, 14, 1},
                     [PNG] = {"pngcairo", 1, 10.5, 1},
                     [PDF] = {"pdfcairo", 100, 15, 1.44}};
    struct terminal terminal = terminals[format];
    buffer_format(script,
                  "set encoding utf8\nunset key\nunset tics\nunset border\nset margins 0,0,0,0\n"
                  "set terminal %s size %g,%g noenhanced rounded linewidth %g background 'white'\n"
                  "font(name,scale) = sprintf('%%s,%%.2f', name, scale * %g)\n",
                  terminal.name, size.x / terminal.pixels_per_unit,
                  size.y / terminal.pixels_per_unit, terminal.line_width * zoom,
                  MAX(terminal.font_size * zoom, 1));
    struct canvas canvas = {size.x / zoom, size.y / zoom, zoom, MAX(FINEST_GRAIN, 1 / zoom),
                            .script = script};
    canvas.colours =
        allocated(calloc((size_t)(canvas.width / canvas.grain) + 1,
                         ((size_t)(canvas.height / canvas.grain) + 1) * sizeof(uint16_t)));
    return canvas;
}

static unsigned rgb_of(struct ink ink)
{
    static const unsigned colours[BLACK + 1] = {0x1f5f9f, 0xd55e00, 0x009e73, 0xcc79a7, 0x56b4e9,
                                                0xe69f00, 0x000000, 0x7b3fb5, 0xa0a0a0, 0xd4d4d4};
    unsigned rgb = colours[ink.colour];
    for (unsigned shift = 0; shift < 24; shift += 8)
        rgb += (unsigned)((~rgb >> shift & 0xff) * ink.pallor) << shift;
    return rgb;
}

void close_canvas(struct canvas *canvas)
{
    struct layer *layers = canvas->layers.items;
    for (size_t k = 0; k < canvas->layers.count; k++) {
        buffer_format(canvas->script, "$layer%zu << end\n%send\n", k,
                      buffer_string(&layers[k].data));
        free(layers[k].data.bytes);
    }
    buffer_format(canvas->script, "plot [0:%g] [%g:0] -1 notitle", canvas->width, canvas->height);
    for (size_t k = canvas->layers.count; k-- > 0;)
        buffer_format(canvas->script, ", $layer%zu %s linewidth %g linecolor '#%06x' notitle", k,
                      layers[k].ink.width > 0 ? "with lines"
                                              : "using 1:3:1:2:3:4 with boxxyerror fill solid",
                      MAX(layers[k].ink.width, 1), rgb_of(layers[k].ink));
    buffer_add_string(canvas->script, "\n");
    free(layers);
    free(canvas->colours);
    free(canvas->label_boxes.items);
}

static struct buffer *layer_of(struct canvas *canvas, struct ink ink)
{
    for (size_t k = canvas->closed_layers; k < canvas->layers.count; k++) {
        struct ink other = canvas->layers.items[k].ink;
        if (other.colour == ink.colour && other.width == ink.width && other.pallor == ink.pallor)
            return &canvas->layers.items[k].data;
    }
    APPEND(&canvas->layers, (struct layer){.ink = ink});
    return &canvas->layers.items[canvas->layers.count - 1].data;
}

static uint16_t *colours_at(const struct canvas *canvas, double x, double y)
{
    int column = (int)(MIN(MAX(x, 0), canvas->width) / canvas->grain);
    int row = (int)(MIN(MAX(y, 0), canvas->height) / canvas->grain);
    return &canvas->colours[row * ((int)(canvas->width / canvas->grain) + 1) + column];
}

/* Notes a colour along a line, and returns whether it is new anywhere. */
static bool trace(struct canvas *canvas, unsigned colour, struct point from, struct point to)
{
    int steps = (int)(MAX(fabs(to.x - from.x), fabs(to.y - from.y)) / canvas->grain) + 1;
    struct point step = {(to.x - from.x) / steps, (to.y - from.y) / steps};
    bool is_new = false;
    for (int k = 0; k <= steps; k++) {
        uint16_t *colours = colours_at(canvas, from.x + k * step.x, from.y + k * step.y);
        is_new |= !(*colours & 1U << colour);
        *colours |= (uint16_t)(1U << colour);
    }
    return is_new;
}

void draw_line(struct canvas *canvas, struct ink ink, struct point from, struct point to)
{
    double least_length = 0.2 / canvas->zoom; /* that gnuplot does not skip */
    if (hypot(to.x - from.x, to.y - from.y) < least_length)
        to.x = from.x + least_length;
    if (trace(canvas, ink.colour, from, to))
        buffer_format(layer_of(canvas, ink), "%.2f %.2f\n%.2f %.2f\n\n", from.x, from.y, to.x,
                      to.y);
}

void draw_box(struct canvas *canvas, struct ink ink, struct point from, struct point to)
{
    /* A narrow box takes a whole column of squares, so that a crowd of them leaves no gaps. */
    struct ink thin = {ink.colour, canvas->grain + 0.8, ink.pallor};
    double x = (floor((from.x + to.x) / 2 / canvas->grain) + 0.5) * canvas->grain;
    if (fabs(to.x - from.x) < canvas->grain) {
        draw_line(canvas, thin, (struct point){x, from.y}, (struct point){x, to.y});
    } else if (fabs(to.y - from.y) < canvas->grain) {
        draw_line(canvas, thin, from, (struct point){to.x, from.y});
    } else if (trace(canvas, ink.colour, from, (struct point){to.x, from.y})) {
        buffer_format(layer_of(canvas, ink), "%.2f %.2f %.2f %.2f\n", from.x, to.x, from.y, to.y);
        for (int y = (int)MIN(from.y, to.y) + 1; y < MAX(from.y, to.y); y++)
            trace(canvas, ink.colour, (struct point){from.x, y}, (struct point){to.x, y});
    }
}

static bool is_free(const struct canvas *canvas, struct box box, bool avoids_shapes)
{
    for (size_t k = 0; k < canvas->label_boxes.count; k++) {
        struct box other = canvas->label_boxes.items[k];
        if (box.left < other.right && other.left < box.right && box.top < other.bottom &&
            other.top < box.bottom)
            return false;
    }
    for (int y = (int)box.top; avoids_shapes && y <= box.bottom; y++)
        for (int x = (int)box.left; x <= box.right; x++)
            if (*colours_at(canvas, x, y))
                return false;
    return box.left >= 0 && box.top >= 0 && box.right <= canvas->width;
}

/* Every byte of a label is written in octal, so none can end the string or start a substitution. */
bool draw_label(struct canvas *canvas, struct label label)
{
    static const char *const anchors[] = {[START] = "left", [MIDDLE] = "center", [END] = "right"};
    double scale = label.is_heading ? HEADING_SCALE : 1;
    struct buffer text = {0};
    double room = label.room > 0 ? label.room / scale : INFINITY;
    double width = scale * show_cell(&text, label.cell, label.is_factor, room);
    double before = width * (double)label.anchor / 2 + LABEL_MARGIN;
    double after = width + 2 * LABEL_MARGIN - before;
    struct point at = label.at;
    struct box box = {at.x - before, at.y - HALF_LETTER, at.x + after, at.y + HALF_LETTER};
    if (label.reads_upwards)
        box = (struct box){at.x - HALF_LETTER, at.y - after, at.x + HALF_LETTER, at.y + before};
    bool fits = text.size > 0 && is_free(canvas, box, label.avoids_shapes);
    if (fits) {
        APPEND(&canvas->label_boxes, box);
        buffer_add_string(canvas->script, "set label \"");
        for (size_t i = 0; i < text.size; i++)
            buffer_format(canvas->script, "\\%03o", (unsigned char)text.bytes[i]);
        buffer_format(canvas->script, "\" at %.2f,%.2f %s rotate by %d front font font('%s',%g)\n",
                      at.x, at.y, anchors[label.anchor], label.reads_upwards ? 90 : 0,
                      label.is_factor ? "monospace" : "sans-serif", scale);
    }
    free(text.bytes);
    return fits;
}
