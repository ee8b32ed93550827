#include "index/index.h"

#include "base/threads.h"
#include "index/trie_build.h"
#include "text/copies.h"

static bool load_starts(const void *source, size_t first, size_t count, uint64_t *keys)
{
    const uint32_t *starts = stored_view(source, first, count, sizeof *starts);
    for (size_t i = 0; starts && i < count; i++)
        keys[i] = starts[i];
    return starts != NULL;
}

static bool load_start_complements(const void *source, size_t first, size_t count, uint64_t *keys)
{
    if (!load_starts(source, first, count, keys))
        return false;
    for (size_t i = 0; i < count; i++)
        keys[i] = ~keys[i];
    return true;
}

static bool load_periods(const void *source, size_t first, size_t count, uint64_t *keys)
{
    const struct lower_mark *marks = stored_view(source, first, count, sizeof *marks);
    for (size_t i = 0; marks && i < count; i++)
        keys[i] = marks[i].period;
    return marks != NULL;
}

struct minima minima_in(const cst_index *index, enum section section)
{
    const struct stored *marks = &index->sections[LOWER_MARKS];
    if (section == PERIOD_MINIMA)
        return (struct minima){load_periods, marks, marks->size / sizeof(struct lower_mark),
                               index->sections[section]};
    return (struct minima){section == FIRST_START_MINIMA ? load_starts : load_start_complements,
                           &index->sections[SUFFIXES], index->text->length,
                           index->sections[section]};
}

static const enum section all_minima[] = {FIRST_START_MINIMA, LAST_START_MINIMA, PERIOD_MINIMA};

static cst_status build_minima(void *context, unsigned number)
{
    cst_index *index = context;
    struct minima minima = minima_in(index, all_minima[number]);
    if (!minima_build(&minima))
        return CST_NO_MEMORY;
    index->sections[all_minima[number]] = minima.levels;
    return CST_OK;
}

static cst_status build_sections(cst_index *index, const cst_options *options)
{
    struct tree tree;
    cst_status status = tree_build(&tree, index->text, options, (struct tree_needs){.index = true});
    if (status == CST_OK)
        status = trie_build(&tree, index->sections);
    index->sections[RUN_ENDS] = (struct stored){
        .bytes = tree.marks.run_ends, .size = tree.marks.run_end_count * sizeof(uint32_t)};
    tree.marks.run_ends = NULL;
    tree_free(&tree);
    if (status == CST_OK)
        status = run_tasks(COUNT_OF(all_minima), tree.order.threads, build_minima, index);
    if (status == CST_OK)
        report_phase(index->text, "index", "its trie and range minima");
    return status;
}

/* Points the sections that hold the text itself to its arrays. */
static void describe_text(const cst_text *text, struct stored *sections)
{
    const struct dictionary *dictionary = &text->dictionary;
    sections[NAME] = (struct stored){.bytes = text->name, .size = strlen(text->name) + 1};
    if (text->field)
        sections[NAME].size += strlen(text->field) + 1;
    sections[CODES] = text->codes;
    if (text->encoding)
        sections[ENCODING] =
            (struct stored){.bytes = text->encoding, .size = strlen(text->encoding) + 1};
    if (text->masked)
        sections[MASKED_CODES] = (struct stored){
            .bytes = text->masked, .size = bit_limbs(text->alphabet) * sizeof(uint64_t)};
    if (dictionary->ends) {
        sections[SPELLING_ENDS] = (struct stored){.bytes = dictionary->ends,
                                                  .size = dictionary->count * sizeof(uint64_t)};
        sections[SPELLINGS] = (struct stored){
            .bytes = dictionary->bytes, .size = (size_t)dictionary->ends[dictionary->count - 1]};
    }
}

cst_status cst_index_new(const cst_text *text, const cst_options *options, cst_index **index)
{
    *index = NULL;
    if (is_oversize(text))
        return CST_TOO_LONG;
    cst_index *built = calloc(1, sizeof *built);
    cst_status status = built ? text_flatten(text, &built->text) : CST_NO_MEMORY;
    if (status != CST_OK) {
        free(built);
        return status;
    }
    *index = built;
    if (is_from_index(text)) {
        memcpy(built->sections, text->sections, sizeof built->sections);
        return CST_OK;
    }
    describe_text(built->text, built->sections);
    status = build_sections(built, options);
    if (status != CST_OK) {
        cst_index_free(built);
        *index = NULL;
    }
    return status;
}

void cst_index_free(cst_index *index)
{
    if (!index)
        return;
    if (!is_from_index(index->text))
        for (unsigned section = SUFFIXES; section < SECTION_COUNT; section++)
            free((void *)index->sections[section].bytes);
    cst_text_free(index->text);
    free(index);
}
