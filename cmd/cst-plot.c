/* cst-plot(1): a picture of a table. */
#include <stdlib.h>
#include <string.h>

#include "console/messages.h"
#include "options/command_line.h"
#include "plot/gnuplot.h"
#include "plot/page.h"
#include "plot/pictures/choice.h"
#include "sinks/guard.h"

static enum picture_format format_of(const char *path)
{
    const char *ending = path ? strrchr(path, '.') : NULL;
    if (ending && strcasecmp(ending, ".png") == 0)
        return PNG;
    return ending && strcasecmp(ending, ".pdf") == 0 ? PDF : SVG;
}

int main(int argc, char **argv)
{
    const struct settings *settings = parse_command_line(&cst_plot_tool, argc, argv);
    if (settings->inputs.file_count > 1)
        bad_usage("give one table; several can be joined with cat");
    struct sink sink = plan_output(settings);
    sink_open(&sink);

    struct choice choice = open_choice(settings->mode == MODE_RANKS);
    take_lines_of(settings->inputs.files[0], take_table_line, &choice);
    struct figure *figure = chosen_figure(&choice);
    if (!figure)
        fail("%s: there is no table; an empty PAF means no matches, and otherwise check the "
             "command that should have made it",
             input_name(settings->inputs.files[0]));
    struct buffer script = {0};
    write_script(&script, figure,
                 &(struct page_options){format_of(settings->output), settings->title,
                                        settings->picture_width, settings->picture_height});
    close_choice(&choice);
    run_gnuplot(&sink, &script);
    free(script.bytes);
    sink_commit(&sink);
    return 0;
}
