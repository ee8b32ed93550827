/* All seeds as disjoint packages on the suffix tree of the text. */
#include "answers/seeds.h"
#include "base/radix_sort.h"
#include "tree/sweep.h"

/*
 * For each f > 0, the maximal intervals of {x : border[x] >= f}, named by their first x. Borders
 * rise by at most 1 a step, so an x starts at most one interval.
 */
struct plateaus {
    uint32_t *last;     /* [first x]: the last x */
    uint32_t *previous; /* [first x]: the interval before it of the same f, or 0 */
    uint32_t *cursor;   /* [f]: the rightmost interval that a shallower edge may still meet */
};

static bool find_plateaus(struct plateaus *plateaus, const struct borders *borders, uint32_t n)
{
    const uint32_t *border = borders->of_prefix;
    plateaus->last = new_dense_array((size_t)n + 1, sizeof(uint32_t));
    plateaus->previous = new_dense_array((size_t)n + 1, sizeof(uint32_t));
    plateaus->cursor =
        new_zeroed_dense_array((size_t)borders->longest_of_prefix + 1, sizeof(uint32_t));
    if (!plateaus->last || !plateaus->previous || !plateaus->cursor)
        return false;
    for (uint32_t x = 1; x <= n; x++) {
        if (border[x] > border[x - 1]) {
            plateaus->previous[x] = plateaus->cursor[border[x]];
            plateaus->cursor[border[x]] = x;
        }
        for (uint32_t f = border[x], next = x < n ? border[x + 1] : 0; f > next; f--)
            plateaus->last[plateaus->cursor[f]] = x;
    }
    return true;
}

struct seed_search {
    uint32_t n;
    struct borders borders;
    struct plateaus plateaus;
    package_list *packages; /* NULL to count only */
    uint64_t count;
    uint32_t shortest;
};

static bool add_seeds(struct seed_search *search, uint32_t start, struct lengths lengths)
{
    search->count += lengths.max - lengths.min + 1;
    search->shortest = MIN(search->shortest, lengths.min);
    return !search->packages ||
           PUSH(search->packages, (cst_package){start, lengths.min, lengths.max, false});
}

/* The edges of one f lie on one path and come deepest first, so its cursor only moves left. */
static bool add_on_plateaus(struct seed_search *search, uint32_t f, struct lengths lengths)
{
    const struct plateaus *plateaus = &search->plateaus;
    uint32_t low = f + lengths.min, high = f + lengths.max;
    for (uint32_t *first = &plateaus->cursor[f]; *first; *first = plateaus->previous[*first]) {
        uint32_t from = MAX(*first, low), to = MIN(plateaus->last[*first], high);
        if (from <= to && !add_seeds(search, f, (struct lengths){from - f, to - f}))
            return false;
        if (*first <= low)
            break;
    }
    return true;
}

static cst_status find_seeds(void *context, const cst_node *nodes, size_t count)
{
    struct seed_search *search = context;
    for (const cst_node *node = nodes; node < nodes + count; node++)
        if (may_be_seed(&search->borders, node)) {
            __builtin_prefetch(&search->borders.of_suffix[search->n - node->last_start]);
            __builtin_prefetch(&search->plateaus.cursor[node->start]);
        }
    for (const cst_node *node = nodes; node < nodes + count; node++) {
        struct lengths lengths = closed_to_the_right(&search->borders, search->n, node);
        if (lengths.min <= lengths.max &&
            !(node->start == 0 ? add_seeds(search, 0, lengths)
                               : add_on_plateaus(search, node->start, lengths)))
            return CST_NO_MEMORY;
    }
    return CST_OK;
}

static cst_status search_seeds(struct seed_search *search, const cst_text *text,
                               const cst_options *options)
{
    search->n = search->shortest = text->length;
    cst_status status = find_overhangs(&search->borders, text, options);
    if (status == CST_OK && !find_plateaus(&search->plateaus, &search->borders, search->n))
        status = CST_NO_MEMORY;
    free(search->borders.of_prefix);
    search->borders.of_prefix = NULL;
    struct sweep_plan plan = {.leaves = true, .consume = find_seeds, .context = search};
    if (status == CST_OK)
        status = sweep_text(text, options, plan);
    borders_free(&search->borders);
    free(search->plateaus.last);
    free(search->plateaus.previous);
    free(search->plateaus.cursor);
    return status;
}

cst_status cst_count_seeds(const cst_text *text, const cst_options *options, uint64_t *count,
                           uint32_t *shortest)
{
    struct seed_search search = {0};
    cst_status status = search_seeds(&search, text, options);
    *count = search.count;
    *shortest = search.shortest;
    return status;
}

static void join_touching(package_list *packages)
{
    size_t kept = 0;
    for (size_t i = 0; i < packages->count; i++) {
        cst_package next = packages->items[i], *last = &packages->items[kept - (kept > 0)];
        if (kept > 0 && last->start == next.start && last->max_length + 1 == next.min_length)
            last->max_length = next.max_length;
        else
            packages->items[kept++] = next;
    }
    packages->count = kept;
}

cst_status cst_seeds(const cst_text *text, const cst_options *options, cst_package_visitor *visit,
                     void *context)
{
    package_list packages = {0};
    cst_status status = search_seeds(&(struct seed_search){.packages = &packages}, text, options);
    if (status == CST_OK && !(SORT_BY(&packages, min_length) && SORT_BY(&packages, start)))
        status = CST_NO_MEMORY;
    if (status == CST_OK) {
        join_touching(&packages);
        status = report_packages(&packages, visit, context);
    }
    free(packages.items);
    return status;
}
