#include "masking/ledger.h"

#include "base/memory.h"

bool ledger_open(struct ledger *ledger, uint32_t lines, const uint32_t least[static MEASURES])
{
    *ledger = (struct ledger){0};
    for (enum measure measure = 0; measure < MEASURES; measure++) {
        if (least[measure] <= 1)
            continue;
        ledger->counts[measure] = new_zeroed_array(lines, sizeof(uint32_t));
        if (measure != COPIES)
            ledger->tags[measure] = new_zeroed_array(lines, sizeof(uint32_t));
        if (!ledger->counts[measure] || (measure != COPIES && !ledger->tags[measure]))
            return false;
    }
    return true;
}

void ledger_free(struct ledger *ledger)
{
    for (enum measure measure = 0; measure < MEASURES; measure++)
        free(ledger->counts[measure]);
    for (enum measure kind = 0; kind < HOLDER_KINDS; kind++)
        free(ledger->tags[kind]);
    *ledger = (struct ledger){0};
}

bool has_enough(const struct ledger *ledger, uint32_t line, const uint32_t least[static MEASURES])
{
    for (enum measure measure = 0; measure < MEASURES; measure++)
        if (ledger->counts[measure] && ledger->counts[measure][line] < least[measure])
            return false;
    return true;
}

void add_entry(const struct ledger_page *page, uint32_t line_of_page, const struct entry *entry)
{
    const struct ledger *ledger = page->ledger;
    size_t line = (size_t)page->first_line + line_of_page;
    for (enum measure measure = 0; measure < MEASURES; measure++) {
        if (!ledger->counts[measure])
            continue;
        uint64_t sum = (uint64_t)ledger->counts[measure][line] + entry->counts[measure];
        if (measure != COPIES) {
            uint32_t *tag = &ledger->tags[measure][line];
            sum -=
                entry->in_first[measure] && *tag != 0 && *tag == page->first[measure].tag ? 1 : 0;
            *tag = entry->in_last[measure] ? page->last[measure].tag : 0;
        }
        ledger->counts[measure][line] = (uint32_t)MIN(sum, UINT32_MAX);
    }
}
