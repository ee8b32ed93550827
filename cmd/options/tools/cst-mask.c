#include "options/tools.h"

const char *const rewrite_names[] = {
    [REWRITE_SOFT] = "soft", [REWRITE_HARD] = "hard", [REWRITE_CUT] = "cut", NULL};

static const struct option_spec options[] = {
    {"--min-length", "L", "repeats of at least L symbols (required)", .least = 1,
     RULES(REQUIRED("; try 24 or 100 for DNA, and 50 or 100 for prose"))},
    {"--min-count", "C", "that occur at least C times (default 2)", .least = 2},
    {"--keep-first", NULL, "spare the first occurrence of each", SELECTION, FLAG(keep_first)},
    {"--invert", NULL, "the stretches that are not repeated", SELECTION, FLAG(invert)},
    {"--summary", NULL, "the repeated share of each record", .mode = MODE_SUMMARY,
     RULES(EXCLUDES("--bed"))},
    {"--rewrite", NULL, "the text, with the stretches masked or cut", .mode = MODE_REWRITE,
     CHOICE(rewrite, rewrite_names),
     RULES(EXCLUDES("--bed"), EXCLUDES("--with-filename"), EXCLUDES("--no-header"),
           EXCLUDES("--width"), NOT_WITH("regions"),
           NOT_WITH("--ignore-case", .subject = "--rewrite cut"))},
    {0}};

const struct tool cst_mask_tool = {
    .name = "cst-mask",
    .operands = "--min-length L [FILE]...",
    .purpose = "Print the stretches that exact repeats cover, or mask them or cut them out.",
    .groups = READS_TEXTS | SORTS_SUFFIXES | TAKES_MASK | TAKES_JOIN | TAKES_STRANDS | WRITES_BED,
    .options = options,
    .examples = "  cst-mask --join --mask N --both-strands --min-length 24 --min-count 10 \\\n"
                "    --rewrite soft genome.fa.gz > masked.fa\n"
                "  cst-mask --join --mask N --both-strands --min-length 100 --invert --bed \\\n"
                "    genome.fa.gz > unique.bed\n"
                "  cst-mask -F lines --join --min-length 100 --keep-first --rewrite cut \\\n"
                "    corpus.txt.zst > deduplicated.txt\n"};
