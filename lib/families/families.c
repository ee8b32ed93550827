/*
 * Each array starts as a family. The families vote and are merged, and then once more: a consensus
 * of many arrays is nearer to its kin than that of any one.
 */
#include "base/request.h"
#include "families/merging.h"

enum {
    MERGERS = 2
};

struct grouping {
    cst_family_request request;
    cst_text *joined; /* the arrays, so that their symbols have one alphabet */
    struct member *members;
    cst_family_member *rows;
    family_list families;
};

/* ---- The members ---- */

static cst_status add_member(struct member *member, const struct masked_text *source,
                             cst_array array, cst_collection *collection)
{
    if (array.monomer == 0 || array.monomer > array.period ||
        array.end - array.start == array.period || array.unit_start < array.start ||
        (uint64_t)array.unit_start + array.period > array.end)
        return CST_BAD_ARGUMENT;
    cst_text *slice;
    cst_status status = cst_text_slice(source->text, array.start, array.end, &slice);
    if (status != CST_OK)
        return status;
    *member = (struct member){*source, .monomer = array.monomer, .coverage = slice->unmasked};
    status = cst_collection_add(collection, slice);
    cst_text_free(slice);
    return status;
}

static cst_status join_arrays(struct grouping *grouping)
{
    const cst_family_request *request = &grouping->request;
    struct masked_text source = {0};
    cst_collection *collection;
    cst_status status = cst_collection_new(&collection);
    for (size_t k = 0; status == CST_OK && k < request->count; k++) {
        if (k == 0 || request->texts[k] != request->texts[k - 1]) {
            cst_text_free(source.text);
            status = open_masked_text(&source, request->texts[k]);
        }
        if (status == CST_OK)
            status = add_member(&grouping->members[k], &source, request->arrays[k], collection);
    }
    if (status == CST_OK)
        status = cst_collection_finish(collection, &grouping->joined);
    cst_text_free(source.text);
    cst_collection_free(collection);
    return status;
}

static void found_families(struct grouping *grouping)
{
    for (uint32_t k = 0; k < grouping->request.count; k++) {
        struct member *member = &grouping->members[k];
        cst_span span = cst_text_record_span(grouping->joined, k);
        member->span = (struct range){span.start, span.end};
        cst_array array = grouping->request.arrays[k];
        uint32_t unit = span.start + (array.unit_start - array.start);
        member->unit = (struct range){unit, unit + array.period};
        member->source.text = grouping->joined;
        (void)text_symbols(grouping->joined, &member->source.symbols);
        grouping->families.items[k] = (struct family){.first = member,
                                                      .last = member,
                                                      .count = 1,
                                                      .length = span.end - span.start,
                                                      .coverage = member->coverage};
    }
    grouping->families.count = grouping->request.count;
}

/* ---- The families ---- */

static int compare_families(const void *left, const void *right)
{
    const struct family *a = left;
    const struct family *b = right;
    return a->coverage != b->coverage ? COMPARE(b->coverage, a->coverage)
                                      : COMPARE(a->first, b->first);
}

static cst_status vote(void *context, unsigned number)
{
    const struct grouping *grouping = context;
    return hold_vote(&grouping->families.items[number]) ? CST_OK : CST_NO_MEMORY;
}

/* Leaves the families by falling coverage, each with its consensus. */
static cst_status group(struct grouping *grouping, unsigned threads)
{
    family_list *families = &grouping->families;
    for (unsigned mergers = 0;; mergers++) {
        qsort(families->items, families->count, sizeof *families->items, compare_families);
        cst_status status = run_tasks((unsigned)families->count, threads, vote, grouping);
        if (status != CST_OK || mergers == MERGERS)
            return status;
        if (!merge_families(families))
            return CST_NO_MEMORY;
    }
}

/* Numbers a family, and turns it to the strand on which most of it lies. */
static void settle(struct grouping *grouping, uint32_t number)
{
    struct family *family = &grouping->families.items[number];
    uint32_t reversed = 0;
    for (const struct member *member = family->first; member; member = member->next) {
        reversed += member->is_reversed ? member->coverage : 0;
        grouping->rows[member - grouping->members].family = number + 1;
    }
    if (reversed > family->coverage / 2)
        turn_family(family);
}

static cst_status measure_member(void *context, unsigned number)
{
    const struct grouping *grouping = context;
    const struct member *member = &grouping->members[number];
    cst_family_member *row = &grouping->rows[number];
    row->reverse = member->is_reversed;
    row->identity = identity_of(member, grouping->families.items[row->family - 1].consensus);
    return CST_OK;
}

/* ---- The answer ---- */

static cst_status spell_consensuses(const struct grouping *grouping, cst_text **consensuses)
{
    const cst_text *model = grouping->joined;
    struct builder builder;
    builder_open(&builder, model->format, model->kind, (struct folding){0});
    for (size_t k = 0; k < grouping->families.count; k++) {
        struct ring ring = grouping->families.items[k].consensus;
        for (uint32_t at = 0; at < ring.length; at++)
            add_symbol_of(&builder, model, ring.symbols[at] & ~MASKED_SYMBOL);
    }
    cst_status status = builder_finish(&builder, "consensuses", consensuses);
    builder_free(&builder);
    return status;
}

static cst_family row_of(const struct grouping *grouping, uint32_t number, uint32_t start)
{
    const struct family *family = &grouping->families.items[number];
    cst_family row = {number + 1, family->count, .coverage = family->coverage,
                      .consensus = {start, start + family->consensus.length}};
    uint32_t longest = 0;
    for (const struct member *member = family->first; member; member = member->next) {
        uint32_t place = (uint32_t)(member - grouping->members);
        uint32_t length = member->span.to - member->span.from;
        if (length > longest || (length == longest && place < row.longest))
            row.longest = place;
        longest = MAX(longest, length);
        row.identity += grouping->rows[place].identity * member->coverage;
    }
    row.identity /= MAX(row.coverage, 1);
    return row;
}

static cst_status find_families(struct grouping *grouping, const cst_options *options)
{
    size_t count = grouping->request.count;
    grouping->members = new_array(count, sizeof *grouping->members);
    grouping->rows = new_array(count, sizeof *grouping->rows);
    if (!grouping->members || !grouping->rows || !RESERVE(&grouping->families, count))
        return CST_NO_MEMORY;
    cst_status status = join_arrays(grouping);
    if (status != CST_OK)
        return status;
    found_families(grouping);
    unsigned threads = threads_for(grouping->joined, options);
    status = group(grouping, threads);
    if (status != CST_OK)
        return status;
    for (uint32_t k = 0; k < grouping->families.count; k++)
        settle(grouping, k);
    return run_tasks((unsigned)count, threads, measure_member, grouping);
}

cst_status cst_array_families(const cst_family_request *request, const cst_options *options,
                              cst_text **consensuses, cst_member_visitor *visit_members,
                              cst_family_visitor *visit_families, void *context)
{
    struct grouping grouping = {0};
    const cst_family_request *own = &grouping.request;
    *consensuses = NULL;
    if (!TAKE_REQUEST(&grouping.request, request, texts) ||
        own->row_size != sizeof(cst_family_member) || own->family_size != sizeof(cst_family))
        return CST_BAD_ARGUMENT;
    if (own->count == 0)
        return CST_OK;
    cst_status status = find_families(&grouping, options);
    cst_family *rows = new_array(grouping.families.count, sizeof *rows);
    if (status == CST_OK)
        status = rows ? spell_consensuses(&grouping, consensuses) : CST_NO_MEMORY;
    for (uint32_t k = 0; status == CST_OK && k < grouping.families.count; k++)
        rows[k] = row_of(&grouping, k, k > 0 ? rows[k - 1].consensus.end : 0);
    if (status == CST_OK && visit_members)
        status = visit_members(context, grouping.rows, own->count);
    if (status == CST_OK && visit_families)
        status = visit_families(context, rows, grouping.families.count);
    for (size_t k = 0; k < grouping.families.count; k++)
        free(grouping.families.items[k].consensus.symbols);
    free(rows);
    free(grouping.families.items);
    free(grouping.rows);
    free(grouping.members);
    cst_text_free(grouping.joined);
    return status;
}
