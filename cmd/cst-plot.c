/* cst-plot(1): a picture of a table. */
#include <stdlib.h>
#include <string.h>

#include "console/messages.h"
#include "options/command_line.h"
#include "output/destination.h"
#include "plot/gnuplot.h"
#include "plot/script.h"

static const struct tool tool = {
    .name = "cst-plot",
    .operands = "[TABLE]",
    .purpose = "Plot a table of partial-covers or seeds: coverage against length or, if it has\n"
               "windows, along each record. The picture is SVG, or PNG or PDF by -o's ending.",
    .options = (const struct option_spec[]){{0}},
    .examples = "  partial-covers --mask N --by-length genome.fa.gz | cst-plot -o lengths.png\n"
                "  partial-covers --mask N --window 10k --best --min-length 6 -n 1 genome.fa.gz |\n"
                "      cst-plot -o repeats.svg\n"};

static enum picture_format format_of(const char *path)
{
    const char *ending = path ? strrchr(path, '.') : NULL;
    if (ending && strcasecmp(ending, ".png") == 0)
        return PNG;
    return ending && strcasecmp(ending, ".pdf") == 0 ? PDF : SVG;
}

int main(int argc, char **argv)
{
    const struct settings *settings = parse_command_line(&tool, argc, argv);
    if (settings->file_count > 1)
        bad_usage("give one table; several can be joined with cat");
    output_open(settings);

    struct figure figure = {0};
    take_lines_of(settings->files[0], take_table_line, &figure);
    if (!figure.view)
        fail("%s: there is no table; check the command that should have made it",
             input_name(settings->files[0]));
    struct buffer script = {0};
    write_script(&script, &figure, format_of(settings->output));
    figure_free(&figure);
    run_gnuplot(&script);
    free(script.bytes);
    output_commit();
    return 0;
}
