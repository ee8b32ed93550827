/*
 * Chooses between a scan and an index. A scan pays for an automaton, once for all texts, and for
 * every occurrence; an index pays for every text. So the automaton is built when indexes would have
 * cost as much, and a scan gives up when its occurrences have. So a search costs at most about
 * twice what the cheaper way would have.
 */
#include "search/search.h"

#include "scan/scan.h"
#include "search/indexed.h"
#include "search/patterns.h"

enum {
    LOOK_UP_COST = 40,    /* as the tuning counts */
    LISTED_PER_SYMBOL = 2 /* at most, so that a scan's lists take no more memory than an index */
};

struct search {
    const cst_text *text;
    cst_patterns *patterns;
    cst_question question;
    cst_result_visitor *visit;
    void *context;
};

static cst_status report(const struct search *search, struct tally *tally)
{
    const struct needle *needle = &search->patterns->needles.items[tally->needle];
    cst_status status = CST_OK;
    if (search->question.wanted & CST_WANT_OVERHANGS && !search->patterns->needles.iupac &&
        tally->match.occurrences > 0)
        status = add_overhangs(search->text, needle->length, tally->last_start, &tally->match);
    cst_result result = {tally->needle / search->patterns->needles.strands,
                         needle->reverse,
                         tally->match,
                         tally->disjoint,
                         tally->pairs,
                         tally->starts.items,
                         tally->starts.count};
    return status == CST_OK ? search->visit(search->context, &result) : status;
}

/* Reports the needles that were found and, if they are wanted, the absent ones between them. */
static cst_status report_tallies(const struct search *search, const struct tallies *tallies)
{
    cst_status status = CST_OK;
    bool with_absent = search->question.wanted & CST_WANT_ABSENT;
    uint32_t needle = 0;
    for (size_t i = 0; status == CST_OK && i <= tallies->list.count; i++, needle++) {
        struct tally *found = i < tallies->list.count ? &tallies->list.items[i] : NULL;
        uint32_t next = found ? found->needle : search->patterns->needles.count;
        for (; with_absent && status == CST_OK && needle < next; needle++)
            status = report(search, &(struct tally){.needle = needle});
        if (found && status == CST_OK)
            status = report(search, found);
    }
    return status;
}

struct indexed_tally {
    struct tally tally;
    const cst_question *question;
    uint32_t length;
};

static cst_status take_start(void *context, uint32_t start)
{
    struct indexed_tally *taker = context;
    return add_occurrence(&taker->tally, taker->question, start, taker->length) ? CST_OK
                                                                                : CST_NO_MEMORY;
}

static cst_status take_pair(void *context, uint32_t start, uint32_t gap)
{
    struct indexed_tally *taker = context;
    uint32_vector *starts = &taker->tally.starts;
    return gap < taker->question->min_gap || (PUSH(starts, start) && PUSH(starts, start + gap))
               ? CST_OK
               : CST_NO_MEMORY;
}

/* Whether an index must go through a pattern's occurrences to answer. */
static bool needs_occurrences(cst_question question)
{
    return question.wanted & (CST_WANT_STARTS | CST_WANT_DISJOINT) || question.all_gaps;
}

static cst_status ask_index(const cst_index *index, const struct string *codes,
                            struct indexed_tally *taker)
{
    cst_question question = *taker->question;
    struct tally *tally = &taker->tally;
    if (needs_occurrences(question))
        return locate_codes(index, codes, take_start, taker);
    cst_status status = CST_OK;
    uint32_t too_close = 0;
    if (question.wanted & (CST_WANT_MATCH | CST_WANT_OVERHANGS))
        status = look_up_codes(index, codes, &tally->match, &tally->last_start);
    if (status != CST_OK || !(question.wanted & (CST_WANT_PAIRS | CST_WANT_PAIR_COUNT)))
        return status;
    status = find_overlaps(index, codes, question.max_gap, &tally->pairs,
                           question.wanted & CST_WANT_PAIRS ? take_pair : NULL, taker);
    if (status == CST_OK && question.min_gap > 1)
        status = find_overlaps(index, codes, MIN(question.min_gap - 1, question.max_gap),
                               &too_close, NULL, NULL);
    tally->pairs -= too_close;
    return status;
}

static cst_status search_index(const struct search *search, const cst_options *options)
{
    cst_index *index;
    cst_status status = cst_index_new(search->text, options, &index);
    for (uint32_t number = 0; status == CST_OK && number < search->patterns->needles.count;
         number++) {
        const struct needle *needle = &search->patterns->needles.items[number];
        struct indexed_tally taker = {{.needle = number}, &search->question, needle->length};
        struct string codes;
        status = translate_needle(&search->patterns->needles, needle, search->text, &codes);
        if (status == CST_OK)
            status = ask_index(index, &codes, &taker);
        if (status == CST_OK)
            status = report(search, &taker.tally);
        free(taker.tally.starts.items);
        free((void *)codes.bytes);
    }
    cst_index_free(index);
    return status;
}

/*
 * Builds the patterns' automaton if a scan is forced, or if indexes would by now have cost as much.
 * It is left out if it would be too large.
 */
static cst_status provide_automaton(const struct search *search, bool must_scan,
                                    uint64_t index_cost)
{
    cst_patterns *patterns = search->patterns;
    const struct tuning *tuning = search->text->tuning;
    if (patterns->automaton || (!must_scan && patterns->too_large))
        return CST_OK;
    if (!must_scan) {
        uint64_t spent = atomic_fetch_add(&patterns->spent_on_indexes, index_cost) + index_cost;
        if (spent < patterns->needles.symbols * tuning->automaton_cost)
            return CST_OK;
    }
    pthread_mutex_lock(&patterns->building);
    struct automaton *automaton = patterns->automaton;
    cst_status status =
        automaton ? CST_OK
                  : automaton_build(&patterns->needles, must_scan ? UINT32_MAX : tuning->most_cells,
                                    &automaton);
    patterns->automaton = automaton;
    patterns->too_large = status == CST_TOO_LONG;
    pthread_mutex_unlock(&patterns->building);
    return status == CST_TOO_LONG ? CST_OK : status;
}

/*
 * Returns how many occurrences a scan may meet before an index is cheaper. There is no limit if the
 * index would have to visit each of them too, unless they are listed: the lists of all needles then
 * wait in memory together.
 */
static uint64_t most_occurrences(const struct search *search, uint64_t index_cost)
{
    if (search->question.wanted & (CST_WANT_STARTS | CST_WANT_PAIRS)) {
        uint64_t listed = LISTED_PER_SYMBOL * (uint64_t)search->text->length;
        return MIN(index_cost, MAX(listed, search->text->tuning->scan_block));
    }
    return needs_occurrences(search->question) ? UINT64_MAX : index_cost;
}

/* Returns CST_STOPPED, before any result, if an index is the cheaper way after all. */
static cst_status scan_within_cost(const struct search *search, bool must_scan,
                                   const cst_options *options, struct tallies *tallies)
{
    const cst_text *text = search->text;
    const cst_patterns *patterns = search->patterns;
    uint64_t index_cost = (uint64_t)text->length * text->tuning->index_cost +
                          (uint64_t)patterns->needles.count * LOOK_UP_COST +
                          patterns->needles.symbols;
    cst_status status = provide_automaton(search, must_scan, index_cost);
    if (status != CST_OK)
        return status;
    if (!patterns->automaton) {
        report_phase(text, "search",
                     "by an index, as an automaton of the patterns would cost more");
        return CST_STOPPED;
    }
    struct scan_request request = {text,
                                   &patterns->needles,
                                   patterns->automaton,
                                   search->question,
                                   threads_for(text, options),
                                   must_scan ? UINT64_MAX : most_occurrences(search, index_cost)};
    status = scan_text(&request, tallies);
    if (status == CST_STOPPED)
        report_phase(text, "search", "by an index, as a scan met too many occurrences");
    else if (status == CST_OK)
        report_phase(text, "search",
                     must_scan ? "by a scan, as no index can serve"
                               : "by a scan, which costs less than an index");
    return status;
}

static cst_status run_search(const struct search *search, bool must_scan,
                             const cst_options *options)
{
    struct tallies tallies = {0};
    cst_status status = scan_within_cost(search, must_scan, options, &tallies);
    bool gave_up = status == CST_STOPPED;
    if (status == CST_OK)
        status = report_tallies(search, &tallies);
    tallies_free(&tallies);
    return gave_up ? search_index(search, options) : status;
}

cst_status search_by_scan(const cst_text *text, const cst_patterns *patterns, cst_question question,
                          const cst_options *options, cst_result_visitor *visit, void *context)
{
    struct search search = {text, (cst_patterns *)patterns, question, visit, context};
    return run_search(&search, true, options);
}

cst_status cst_search(const cst_text *text, const cst_patterns *patterns, cst_question question,
                      const cst_options *options, cst_result_visitor *visit, void *context)
{
    struct search search = {text, (cst_patterns *)patterns, question, visit, context};
    if (question.wanted & CST_WANT_STARTS && question.wanted & CST_WANT_PAIRS)
        return CST_BAD_ARGUMENT;
    bool must_scan = patterns->needles.iupac || is_oversize(text);
    if (!must_scan && is_from_index(text))
        report_phase(text, "search", "by the stored index");
    if (!must_scan && (is_from_index(text) || text->tuning->index_cost == 0))
        return search_index(&search, options);
    return run_search(&search, must_scan, options);
}
