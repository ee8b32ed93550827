#include "options/unknown.h"

#include <stdlib.h>

#include "console/messages.h"

enum {
    SIBLINGS_NAMED = 3
};

typedef LIST(const char *) name_list;

static bool is_spelled(const struct option_spec *option, const char *typed)
{
    return typed[1] == '-' ? strcmp(option->name, typed) == 0 : option->letter == typed[1];
}

static bool is_abbreviated(const struct option_spec *option, const char *typed)
{
    return strncmp(option->name, typed, strlen(typed)) == 0;
}

typedef bool option_test(const struct option_spec *option, const char *typed);

static void add_once(name_list *names, const char *name)
{
    for (size_t i = 0; i < names->count; i++)
        if (strcmp(names->items[i], name) == 0)
            return;
    APPEND(names, name);
}

/* The options that fit what was typed, and the tools that have one of them. */
struct candidates {
    name_list options, tools;
};

static void add_candidates(struct candidates *found, const struct tool *tool, option_test *fits,
                           const char *typed)
{
    option_list options = options_of(tool);
    for (size_t i = 0; i < options.count; i++)
        if (fits(&options.items[i].spec, typed)) {
            add_once(&found->options, options.items[i].spec.name);
            add_once(&found->tools, tool->name);
        }
    free(options.items);
}

static void add_candidates_of_all(struct candidates *found, option_test *fits, const char *typed)
{
    for (const struct tool *const *tool = all_tools; *tool; tool++)
        add_candidates(found, *tool, fits, typed);
}

/* Returns "a, b or c", with `last_joint` as the "or". It is for a last message, and never freed. */
static const char *in_words(const name_list *names, const char *last_joint)
{
    struct buffer words = {0};
    buffer_add_string(&words, names->items[0]);
    for (size_t i = 1; i < names->count; i++)
        buffer_format(&words, "%s%s", i + 1 < names->count ? ", " : last_joint, names->items[i]);
    return buffer_string(&words);
}

void refuse_unknown_option(const struct tool *tool, const char *typed)
{
    if (typed[1] == '-' && typed[2] != '=')
        typed = copy_string(typed, strcspn(typed, "="));
    struct candidates found = {0};
    add_candidates(&found, tool, is_abbreviated, typed);
    if (found.options.count > 0)
        bad_usage("ambiguous option '%s', which may be %s", typed,
                  in_words(&found.options, " or "));

    add_candidates_of_all(&found, is_spelled, typed);
    if (found.options.count == 0)
        add_candidates_of_all(&found, is_abbreviated, typed);
    if (found.options.count == 0)
        bad_usage("unknown option '%s'", typed);
    if (found.tools.count > SIBLINGS_NAMED + 1) {
        found.tools.count = SIBLINGS_NAMED;
        APPEND(&found.tools, "others");
    }
    bad_usage("unknown option '%s'; %s %s %s", typed, in_words(&found.tools, " and "),
              found.tools.count > 1 ? "have" : "has", in_words(&found.options, " or "));
}
