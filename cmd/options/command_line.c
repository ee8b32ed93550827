#include "options/command_line.h"

#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "console/messages.h"
#include "console/process.h"
#include "options/help.h"
#include "options/shared_options.h"

enum {
    MAX_OPTIONS = 48,
    MAX_ALIASES = 48,
    MAX_NAME = 24,
    DEFAULT_WIDTH = 60
};

struct option_table {
    const struct option_spec *specs[MAX_OPTIONS]; /* the tool's own come first */
    size_t count, own_count, alias_count;
    struct option long_options[MAX_OPTIONS + MAX_ALIASES + 1];
    char aliases[MAX_ALIASES][MAX_NAME];
    char letters[2 * MAX_OPTIONS + 2];
};

static void add_options(struct option_table *table, const struct option_spec *spec, unsigned groups)
{
    for (; spec->name; spec++) {
        if (spec->group & ~groups)
            continue;
        table->long_options[table->count] = (struct option){
            spec->name, spec->value ? required_argument : no_argument, NULL, spec->id};
        table->specs[table->count++] = spec;
        if (spec->id > CHAR_MAX)
            continue;
        char *end = strchr(table->letters, '\0');
        end[0] = (char)spec->id;
        end[1] = spec->value ? ':' : '\0';
    }
}

static bool yields(const struct tool *tool, const struct option_spec *spec)
{
    return spec->yields || spec->group & tool->yielding_groups;
}

/* Whether the start of a name fits one option of release 1.0, and later ones too. */
static bool is_contested(const struct option_table *table, const struct tool *tool,
                         const char *name, size_t size)
{
    unsigned older = 0;
    unsigned later = 0;
    for (size_t at = 0; at < table->count; at++) {
        const struct option_spec *spec = table->specs[at];
        if (strncmp(spec->name, name, size) != 0)
            continue;
        if (yields(tool, spec))
            later++;
        else
            older++;
    }
    return older == 1 && later > 0;
}

/*
 * Keeps each abbreviation that a later option has made ambiguous. It becomes a name of its own,
 * since getopt_long prefers an exact match.
 */
static void keep_abbreviations(struct option_table *table, const struct tool *tool)
{
    for (size_t at = 0; at < table->count; at++) {
        struct option alias = table->long_options[at];
        const char *name = alias.name;
        for (size_t size = 1; !yields(tool, table->specs[at]) && name[size]; size++)
            if (is_contested(table, tool, name, size)) {
                alias.name = memcpy(table->aliases[table->alias_count], name, size);
                table->long_options[table->count + table->alias_count++] = alias;
            }
    }
}

static _Noreturn void end_after_printing(void)
{
    if (fflush(stdout) != 0 || ferror(stdout))
        fail("standard output: %s", strerror(errno));
    exit(0);
}

static size_t find_option(const struct option_table *table, int id)
{
    size_t at = 0;
    while (at < table->count && table->specs[at]->id != id)
        at++;
    return at;
}

static _Noreturn void refuse_option(const struct option_table *table, const char *word)
{
    size_t at = find_option(table, optopt);
    if (at < table->count)
        bad_usage("--%s %s value", table->specs[at]->name,
                  table->specs[at]->value ? "needs a" : "takes no");
    if (optopt)
        bad_usage("unknown option '-%c'", optopt);
    bad_usage("unknown or ambiguous option '%s'", word);
}

static void set_mode(struct settings *settings, const struct option_spec *mode)
{
    if (settings->mode && settings->mode != mode->id)
        bad_usage("--%s and --%s are two modes; choose one", settings->mode_name, mode->name);
    settings->mode = mode->id;
    settings->mode_name = mode->name;
}

const struct settings *parse_command_line(const struct tool *tool, int argc, char **argv)
{
    static struct settings settings = {.width = DEFAULT_WIDTH, .max_rows = UINT64_MAX};
    set_tool_name(tool->name);
    settle_process();

    struct option_table table = {.letters = ":"};
    add_options(&table, tool->options, 0);
    table.own_count = table.count;
    add_options(&table, shared_options, tool->groups);
    keep_abbreviations(&table, tool);
    for (;;) {
        int id = getopt_long(argc, argv, table.letters, table.long_options, NULL);
        if (id == -1)
            break;
        size_t at = find_option(&table, id);
        if (at == table.count)
            refuse_option(&table, argv[optind - 1]);
        if (id == 'h')
            print_help(tool, table.specs, table.count);
        if (id == 'V')
            printf("%s (cst-tools) %s\n", tool->name, CST_VERSION);
        if (id == 'h' || id == 'V')
            end_after_printing();

        if (table.specs[at]->heading == MODE)
            set_mode(&settings, table.specs[at]);
        if (at >= table.own_count)
            take_shared_option(&settings, id, optarg);
        else if (tool->take_option)
            tool->take_option(&settings, id, optarg);
    }
    complete_settings(&settings, tool->groups, argv + optind, (size_t)(argc - optind));
    return &settings;
}
