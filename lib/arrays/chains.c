/*
 * Three steps, each a section below:
 *
 *   1. Chains. The links are dealt into *bands* of like gaps. In each band a *credit* rises with
 *      every link and falls with every position, and a chain lasts while there is credit.
 *   2. Clusters. A satellite gives chains at its monomer, its period and their multiples. Those
 * that overlap are merged.
 *   3. Arrays. An insertion splits an array into clusters, which are joined if they share their
 * k-mers.
 */
#include "arrays/chains.h"

#include "base/radix_sort.h"

/* cst-arrays(1) gives the reason for each. */
enum {
    CLASS_BITS = 7,
    LEAST_PAIRED = 1 << (CLASS_BITS - 1),
    REWARD = 12,
    LEAST_CREDIT = 200,
    LENGTH_PER_INSERTION = 4,
    FIRST_COPY_PER_LINK = 12
};

/* Numbers from 1 the classes of gaps that agree in their CLASS_BITS highest bits. */
static inline unsigned class_of(uint32_t gap)
{
    unsigned dropped = highest_bit(gap >> (CLASS_BITS - 1) | 1);
    return (dropped << (CLASS_BITS - 1)) + (gap >> dropped);
}

/* A chain, or a cluster. */
struct cluster {
    uint32_t start, end;
    uint32_t gap; /* of its first link, and so the length of its first copy */
};

typedef VECTOR(struct cluster) cluster_list;

/* ---- Chains ---- */

/* The latest chain of a band. Zeroed, there is none. */
struct chain {
    uint32_t first, gap;        /* of its first link */
    uint32_t last;              /* the start of its latest link */
    uint32_t credit;            /* after that link */
    uint32_t best, best_credit; /* the last link at which the credit was highest, and that credit */
};

static bool close_chain(const struct chain *chain, uint32_t kmer_length, cluster_list *chains)
{
    uint32_t start = chain->first - chain->gap;
    uint32_t length = chain->best + kmer_length - start;
    if (chain->gap == 0 || length / 2 < chain->gap)
        return true;
    return PUSH(chains, (struct cluster){start, start + length, chain->gap});
}

/* Adds a streak of links to a band's chain, or starts the next with it. */
static inline bool extend_chain(struct chain *chain, struct link_streak streak,
                                uint32_t kmer_length, cluster_list *chains)
{
    uint32_t pause = streak.from - chain->last;
    uint64_t newly_covered = streak.to - streak.from - 1 + MIN(pause, kmer_length);
    if (chain->gap == 0 || pause > chain->credit) {
        if (!close_chain(chain, kmer_length, chains))
            return false;
        *chain = (struct chain){streak.from, streak.gap, .last = streak.from};
        newly_covered = streak.to - streak.from - 1 + kmer_length;
    }
    /* The credit only rises along a streak, so its last link decides. */
    uint64_t credit = chain->credit + newly_covered * REWARD - (streak.to - 1 - chain->last);
    chain->credit = (uint32_t)MIN(credit, LEAST_CREDIT + chain->gap / 2);
    chain->last = streak.to - 1;
    if (chain->credit >= chain->best_credit) {
        chain->best = chain->last;
        chain->best_credit = chain->credit;
    }
    return true;
}

/* Band b has the class b and, from LEAST_PAIRED on, the next one too. */
static bool find_chains(const link_list *links, uint32_t max_gap, uint32_t kmer_length,
                        cluster_list *chains)
{
    unsigned bands = class_of(max_gap) + 1;
    struct chain *latest = new_zeroed_array(bands, sizeof *latest);
    bool has_memory = latest != NULL;
    for (size_t k = 0; has_memory && k < links->count; k++) {
        struct link_streak streak = links->items[k];
        assert(class_of(streak.gap) < bands);
        struct chain *own = &latest[class_of(streak.gap)];
        has_memory =
            extend_chain(own, streak, kmer_length, chains) &&
            (streak.gap <= LEAST_PAIRED || extend_chain(own - 1, streak, kmer_length, chains));
    }
    for (unsigned band = 0; has_memory && band < bands; band++)
        has_memory = close_chain(&latest[band], kmer_length, chains);
    free(latest);
    return has_memory;
}

/* ---- Clusters ---- */

/* Merges chains, which are sorted by start, where they share a k-mer. */
static void merge_chains(cluster_list *list, uint32_t kmer_length)
{
    size_t count = 0;
    for (size_t k = 0; k < list->count; k++) {
        struct cluster chain = list->items[k];
        if (count == 0 || chain.start + kmer_length > list->items[count - 1].end) {
            list->items[count++] = chain;
            continue;
        }
        struct cluster *cluster = &list->items[count - 1];
        cluster->end = MAX(cluster->end, chain.end);
        if (chain.start == cluster->start)
            cluster->gap = MIN(cluster->gap, chain.gap);
    }
    list->count = count;
}

/* ---- Arrays ---- */

/* Whether enough k-mers of a cluster's first copy have links into an earlier array. */
static bool continues(const link_list *links, struct cluster cluster, struct range array)
{
    struct link_cursor cursor =
        open_links(links, (struct range){cluster.start, cluster.start + cluster.gap}, array.from);
    uint64_t count = 0;
    for (struct link_streak streak; next_links(&cursor, &streak);)
        count += MIN(streak.to - streak.gap, array.to) - MIN(streak.from - streak.gap, array.to);
    return count * FIRST_COPY_PER_LINK >= cluster.gap;
}

/* Adds a cluster to the earliest near array that it continues, or else as an array of its own. */
static bool add_cluster(range_list *arrays, const link_list *links, struct cluster cluster)
{
    size_t joined = arrays->count;
    for (size_t k = arrays->count; k-- > 0;) {
        struct range array = arrays->items[k];
        uint32_t distance = cluster.start - MIN(cluster.start, array.to);
        if (distance > (cluster.end - cluster.start) / LENGTH_PER_INSERTION)
            break;
        if (distance <= (array.to - array.from) / LENGTH_PER_INSERTION &&
            continues(links, cluster, array))
            joined = k;
    }
    if (joined < arrays->count) {
        arrays->items[joined].to = cluster.end;
        arrays->count = joined + 1;
        return true;
    }
    uint32_t taken = arrays->count > 0 ? arrays->items[arrays->count - 1].to : 0;
    return PUSH(arrays, (struct range){MAX(cluster.start, taken), cluster.end});
}

bool find_array_spans(const link_list *links, uint32_t max_gap, uint32_t kmer_length,
                      range_list *arrays)
{
    cluster_list clusters = {0};
    bool has_memory =
        find_chains(links, max_gap, kmer_length, &clusters) && SORT_BY(&clusters, start);
    if (has_memory)
        merge_chains(&clusters, kmer_length);
    for (size_t k = 0; has_memory && k < clusters.count; k++)
        has_memory = add_cluster(arrays, links, clusters.items[k]);
    free(clusters.items);
    return has_memory;
}
