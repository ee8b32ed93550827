/* cst-plot(1): a picture of a table. */
#include <stdlib.h>
#include <string.h>

#include "console/messages.h"
#include "options/command_line.h"
#include "output/destination.h"
#include "plot/gnuplot.h"
#include "plot/pictures/choice.h"
#include "plot/script.h"

static bool ranks;

static void take_option(struct settings *settings, int id, const char *value)
{
    (void)settings, (void)id, (void)value;
    ranks = true;
}

static const struct tool tool = {
    .name = "cst-plot",
    .operands = "[TABLE]",
    .purpose = "Plot a table of these tools: coverage against length, repeats or windows\n"
               "along each record, or ranks. The picture is SVG, or PNG or PDF by -o's ending.",
    .options = (const struct option_spec[]){{FIRST_OWN_OPTION, "ranks", NULL,
                                             "a bar for each factor, as of --top", .heading = MODE,
                                             .yields = true},
                                            {0}},
    .take_option = take_option,
    .examples = "  partial-covers --join --mask N --top 20 --min-length 20 genome.fa.gz |\n"
                "      cst-plot --ranks -o top.svg\n"
                "  cst-query --both-strands --window 10k TTAGGG genome.fa.gz |\n"
                "      cst-plot -o telomeres.png\n"
                "  partial-covers --mask N --by-length genome.fa.gz | cst-plot -o lengths.png\n"};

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

    struct choice choice = open_choice(ranks);
    take_lines_of(settings->files[0], take_table_line, &choice);
    struct figure *figure = chosen_figure(&choice);
    if (!figure)
        fail("%s: there is no table; check the command that should have made it",
             input_name(settings->files[0]));
    struct buffer script = {0};
    write_script(&script, figure, format_of(settings->output));
    close_choice(&choice);
    run_gnuplot(&script);
    free(script.bytes);
    output_commit();
    return 0;
}
