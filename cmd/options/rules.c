#include "options/rules.h"

#include <assert.h>

#include "console/messages.h"

/* The terms that are no option. Each holds if one of its options is given. */
static const struct phrase {
    const char *wording, *options[3];
} phrases[] = {{"regions", {"--region", "--regions"}},
               {"a region", {"--region", "--regions"}},
               {"windows or regions", {"--window", "--region", "--regions"}},
               {"tokens", {"--format tokens"}}};

/* Whether an option is given, and with the choice that may follow its name. */
static bool is_given(const option_list *options, const char *term)
{
    const struct tool_option *option = find_option(options, term);
    assert(option || first_tool_with(term));
    const char *space = strchr(term, ' ');
    return option && option->given && (!space || strcmp(option->given, space + 1) == 0);
}

static bool holds(const option_list *options, const char *term)
{
    for (size_t i = 0; i < COUNT_OF(phrases); i++) {
        if (strcmp(phrases[i].wording, term) != 0)
            continue;
        bool any = false;
        for (size_t k = 0; k < COUNT_OF(phrases[i].options) && phrases[i].options[k]; k++)
            any |= is_given(options, phrases[i].options[k]);
        return any;
    }
    return is_given(options, term);
}

/* Whether one size is above another. A size that is neither given nor has a default is no bound. */
static bool is_above(struct settings *settings, const struct tool_option *size,
                     const struct tool_option *bound)
{
    return bound && (bound->given || bound->spec.initial) &&
           *(uint32_t *)place_of(settings, &size->spec) >
               *(uint32_t *)place_of(settings, &bound->spec);
}

static void check_rule(struct rule rule, const char *own, const option_list *options,
                       struct settings *settings)
{
    const char *subject = rule.subject ? rule.subject : own;
    const char *object = rule.object ? rule.object : own;
    const char *remark = rule.remark ? rule.remark : "";
    bool has_subject = holds(options, subject);
    bool has_object = holds(options, object);
    if (rule.relation == CONFLICTS_WITH && has_subject && has_object)
        bad_usage("%s does not go with %s%s", subject, object, remark);
    if (rule.relation == DEPENDS_ON && has_subject && !has_object)
        bad_usage("%s needs %s%s", subject, object, remark);
    if (rule.relation == IS_AT_MOST && has_subject &&
        is_above(settings, find_option(options, subject), find_option(options, object)))
        bad_usage("%s is above %s%s", subject, object, remark);
    if (rule.relation == IS_REQUIRED && !has_subject)
        bad_usage("%s is missing%s", subject, remark);
}

void check_rules(const struct option_spec *rows, const option_list *options,
                 struct settings *settings)
{
    for (const struct option_spec *row = rows; row->name; row++)
        for (const struct rule *rule = row->rules; rule && rule->relation; rule++)
            check_rule(*rule, row->name, options, settings);
}
