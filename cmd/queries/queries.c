#include "queries/queries.h"

#include <inttypes.h>
#include <stdlib.h>

#include "sources/intervals.h"
#include "sources/patterns.h"
#include "workers/analysis.h"

struct queries {
    const struct settings *settings;
    query_answerer *answer;
    struct pattern_list patterns;
    struct interval_list intervals;
};

cst_status end_query_row(const struct query *query)
{
    PUT_NUMBERS(query->table, query->number);
    put_pattern(query->table, query->pattern);
    return end_row(query->table);
}

static void load_queries(void *context)
{
    struct queries *queries = context;
    for (size_t i = 0; i < queries->settings->patterns.count; i++) {
        struct given option = queries->settings->patterns.items[i];
        if (option.source == ARGUMENT) {
            add_pattern_argument(&queries->patterns, option.value);
        } else if (option.source == LIST_FILE) {
            begin_pattern_file(&queries->patterns, input_name(option.value));
            take_lines_of(option.value, take_pattern_line, &queries->patterns);
        } else {
            queries->intervals.file = input_name(option.value);
            take_lines_of(option.value, take_interval_line, &queries->intervals);
        }
    }
    sort_intervals(&queries->intervals);
    for (size_t i = 0; i < queries->patterns.patterns.count; i++) {
        const struct pattern *pattern = &queries->patterns.patterns.items[i];
        if (pattern->size == 0)
            fail("%s:%" PRIu64 ": the pattern is empty; remove its header", pattern->file,
                 pattern->line);
    }
}

/* Frees the pattern. The index is built for the first query, as a record may have none. */
static cst_status ask(const struct queries *queries, struct table *table, cst_index **index,
                      cst_text *pattern, uint64_t number)
{
    cst_status status =
        *index ? CST_OK : cst_index_new(table->subject->text, &table->options, index);
    if (status == CST_OK)
        status = queries->answer(
            &(struct query){table, *index, pattern, cst_text_describe(pattern).length, number});
    cst_text_free(pattern);
    return status;
}

static _Noreturn void refuse_pattern(struct table *table, const struct pattern *pattern,
                                     size_t number, const char *fault)
{
    if (pattern->file)
        table_fail(table, "%s:%" PRIu64 ": the pattern %s", pattern->file, pattern->line, fault);
    table_flush(table);
    bad_usage("pattern %zu %s", number, fault);
}

static cst_status ask_patterns(const struct queries *queries, struct table *table,
                               cst_index **index)
{
    const struct pattern_list *list = &queries->patterns;
    cst_status status = CST_OK;
    for (size_t i = 0; status == CST_OK && i < list->patterns.count; i++) {
        const struct pattern *given = &list->patterns.items[i];
        cst_text *pattern;
        status = cst_text_parse(table->subject->text, list->bytes.bytes + given->offset,
                                given->size, &pattern);
        if (status == CST_BAD_INPUT)
            refuse_pattern(table, given, i + 1,
                           "is not UTF-8; convert it with iconv, as --encoding is for the text");
        if (status == CST_OK && cst_text_describe(pattern).length == 0)
            refuse_pattern(table, given, i + 1, "is only white space, which this format drops");
        if (status == CST_OK)
            status = ask(queries, table, index, pattern, i + 1);
    }
    return status;
}

/* An interval and the record that it lies in. */
struct placed {
    const struct interval *interval;
    const struct part *part;
};

static int by_query_and_part(const void *left, const void *right)
{
    const struct placed *a = left, *b = right;
    if (a->interval->query != b->interval->query)
        return a->interval->query < b->interval->query ? -1 : 1;
    return (a->part > b->part) - (a->part < b->part);
}

static cst_status ask_interval(const struct queries *queries, struct table *table,
                               cst_index **index, struct placed placed)
{
    const struct interval *interval = placed.interval;
    if (interval->end > placed.part->length)
        table_fail(table,
                   "%s:%" PRIu64 ": the interval ends at %u, but record '%s' has %u symbols; check "
                   "that the rows come from this text",
                   interval->file, interval->line, interval->end, interval->record,
                   placed.part->length);
    cst_text *pattern;
    cst_status status = cst_text_slice(table->subject->text, placed.part->offset + interval->start,
                                       placed.part->offset + interval->end, &pattern);
    return status == CST_OK ? ask(queries, table, index, pattern, interval->query) : status;
}

static cst_status ask_intervals(const struct queries *queries, struct table *table,
                                cst_index **index)
{
    const struct subject *subject = table->subject;
    const struct part whole = {subject->info.name, 0, subject->info.length};
    const struct part *parts = subject->parts ? subject->parts : &whole;
    LIST(struct placed) asked = {0};
    for (size_t k = 0; k < (subject->parts ? subject->part_count : 1); k++) {
        size_t count;
        const struct interval *found = find_intervals(&queries->intervals, parts[k].name, &count);
        for (size_t i = 0; i < count; i++)
            APPEND(&asked, (struct placed){&found[i], &parts[k]});
    }
    if (subject->parts && asked.count > 0)
        qsort(asked.items, asked.count, sizeof *asked.items, by_query_and_part);
    cst_status status = CST_OK;
    /* If a collection repeats a name, the first record of that name gives the factor. */
    for (size_t i = 0; status == CST_OK && i < asked.count; i++)
        if (i == 0 || asked.items[i].interval != asked.items[i - 1].interval)
            status = ask_interval(queries, table, index, asked.items[i]);
    free(asked.items);
    return status;
}

static cst_status analyse(struct table *table, void *context)
{
    const struct queries *queries = context;
    cst_index *index = NULL;
    cst_status status = queries->intervals.intervals.count ? ask_intervals(queries, table, &index)
                                                           : ask_patterns(queries, table, &index);
    cst_index_free(index);
    return status;
}

static void see_record(void *context, const char *name)
{
    const struct queries *queries = context;
    if (queries->intervals.intervals.count == 0)
        return;
    size_t count;
    struct interval *found = find_intervals(&queries->intervals, name, &count);
    for (size_t i = 0; i < count && !found[i].record_seen; i++)
        found[i].record_seen = true;
}

static void refuse_unknown_records(struct table *table, void *context)
{
    const struct interval_list *list = &((const struct queries *)context)->intervals;
    const struct interval *first = NULL;
    for (size_t i = 0; i < list->intervals.count; i++) {
        const struct interval *interval = &list->intervals.items[i];
        if (!interval->record_seen && (!first || interval->query < first->query))
            first = interval;
    }
    if (first)
        table_fail(table,
                   "%s:%" PRIu64 ": no record is named '%s'; check that the rows come from this "
                   "text, under the same name",
                   first->file, first->line, first->record);
}

void run_queries(const struct settings *settings, const char *columns, query_answerer *answer)
{
    struct queries queries = {.settings = settings, .answer = answer};
    run_analysis(settings, &(struct analysis){.columns = columns,
                                              .own_bytes_a_symbol = 6,
                                              .analyse = analyse,
                                              .start = load_queries,
                                              .see_record = see_record,
                                              .finish = refuse_unknown_records,
                                              .context = &queries});
    pattern_list_free(&queries.patterns);
    interval_list_free(&queries.intervals);
}
