#include "queries/hints.h"

#include <sys/param.h>

#include "console/messages.h"

enum {
    RECORDS_JUDGED = 1000,
    SHOWN_BYTES = 40
};

struct hints find_hints(const struct pattern_list *list)
{
    struct hints hints = {.list = list};
    for (size_t number = list->patterns.count; number > 0; number--) {
        const struct pattern *pattern = &list->patterns.items[number - 1];
        const char *bytes = pattern_bytes(list, pattern);
        for (size_t i = 0; i < pattern->size; i++) {
            int lower = bytes[i] | 0x20;
            hints.with_t = lower == 't' ? number : hints.with_t;
            hints.with_u = lower == 'u' ? number : hints.with_u;
            bool is_other = lower != 'a' && lower != 'c' && lower != 'g' && lower != 't' &&
                            lower != 'u' && bytes[i] != ' ' && bytes[i] != '\t';
            hints.with_other = is_other ? number : hints.with_other;
        }
    }
    return hints;
}

static void warn_about(const struct hints *hints, size_t number, const char *cause,
                       const char *file, const char *record, const char *remedy)
{
    const struct pattern *pattern = &hints->list->patterns.items[number - 1];
    warn("%s: pattern %zu, '%.*s', %s record '%.100s'; %s", file, number,
         (int)MIN(pattern->size, SHOWN_BYTES), pattern_bytes(hints->list, pattern), cause, record,
         remedy);
}

void give_hints(struct hints *hints, const cst_text *record, const char *file)
{
    if (!(hints->with_other || hints->with_t || hints->with_u) ||
        hints->records_seen >= RECORDS_JUDGED)
        return;
    hints->records_seen++;
    cst_text_info info = cst_text_describe(record);
    cst_molecule molecule = cst_text_guess_molecule(record);
    if (molecule == CST_NO_NUCLEOTIDES ||
        (molecule == CST_DNA_OR_RNA && !holds_sequences(info.format)))
        return;
    size_t misspelt = molecule == CST_DNA ? hints->with_u : molecule == CST_RNA ? hints->with_t : 0;
    if (hints->with_other)
        warn_about(hints, hints->with_other,
                   "holds more than bases, and is taken letter for letter in", file, info.name,
                   "use --iupac for codes such as N, R and Y");
    if (misspelt) {
        warn_about(hints, misspelt,
                   molecule == CST_DNA ? "has U where there is T in" : "has T where there is U in",
                   file, info.name, "with --iupac they are one base");
        hints->with_t = hints->with_u = 0;
    }
    hints->with_other = 0;
}
