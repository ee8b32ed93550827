#include "options/tools.h"

static const struct option_spec options[] = {
    {"--output", .help = "write FILE, completely or not at all"},
    {"--ranks", NULL, "a bar for each factor, as of --top", .since = RELEASE_1_1,
     .mode = MODE_RANKS},
    {0}};

const struct tool cst_plot_tool = {
    .name = "cst-plot",
    .operands = "[TABLE]",
    .purpose = "Plot a table of these tools: coverage against length, repeats or windows\n"
               "along each record, or ranks. The picture is SVG, or PNG or PDF by -o's ending.",
    .options = options,
    .examples = "  partial-covers --genome --top 20 --min-length 20 genome.fa.gz |\n"
                "      cst-plot --ranks -o top.svg\n"
                "  cst-query --both-strands --window 10k TTAGGG genome.fa.gz |\n"
                "      cst-plot -o telomeres.png\n"
                "  partial-covers --mask N --by-length genome.fa.gz | cst-plot -o lengths.png\n"};
