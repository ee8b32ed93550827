#include "order/array/lcp.h"

#include "base/memory.h"
#include "base/threads.h"

enum {
    SAMPLE_STEP = 32,
    HEAD_SIZE = 32, /* bytes compared before the samples are consulted */
    LOOK_AHEAD = 24,
    MAX_PARTS = 8, /* each starts with no bound from an earlier sample, and may pay n for that */
    CHUNK = 256    /* ranks whose text stays in the cache between the steps of lcp_of_chunk */
};

/* Returns the lcp of the suffixes `a` and `b`, of which `known` symbols are known to agree. */
static uint32_t extend(const struct string *string, uint32_t a, uint32_t b, uint32_t known)
{
    return known + match_forward(string, a + known, b + known, string->length - MAX(a, b) - known);
}

struct sampling {
    const struct string *string;
    const uint32_t *order;
    uint32_t *samples;
    unsigned parts;
};

/* Returns one part of `count` ranks or samples. */
static struct range share_of(const struct sampling *sampling, uint32_t count, unsigned part)
{
    return part_of((struct division){count, sampling->parts, sampling->parts}, part, 1);
}

/* Puts in each sample, for now, the suffix that is next in order, or n after the last. */
static cst_status note_successors(void *context, unsigned part)
{
    const struct sampling *sampling = context;
    const uint32_t *order = sampling->order;
    uint32_t n = sampling->string->length;
    uint32_t *samples = sampling->samples;
    struct range ranks = share_of(sampling, n, part);
    for (uint32_t rank = ranks.from; rank < ranks.to; rank++)
        if (order[rank] % SAMPLE_STEP == 0)
            samples[order[rank] / SAMPLE_STEP] = rank + 1 < n ? order[rank + 1] : n;
    return CST_OK;
}

/*
 * Replaces those suffixes by the lcp, in text order, so that each sample gives the next a head
 * start.
 */
static cst_status compare_with_successors(void *context, unsigned part)
{
    const struct sampling *sampling = context;
    const struct string *string = sampling->string;
    uint32_t n = string->length;
    uint32_t count = howmany(n, SAMPLE_STEP);
    uint32_t known = 0;
    uint32_t *samples = sampling->samples;
    struct range own = share_of(sampling, count, part);
    for (uint32_t k = own.from; k < own.to; k++) {
        if (k + LOOK_AHEAD < own.to)
            prefetch(code_address(string, samples[k + LOOK_AHEAD]));
        samples[k] = samples[k] == n ? 0 : extend(string, k * SAMPLE_STEP, samples[k], known);
        known = samples[k] - MIN(samples[k], SAMPLE_STEP);
    }
    return CST_OK;
}

uint32_t *sample_lcps(const struct string *string, const uint32_t *order, unsigned threads)
{
    uint32_t *samples = new_dense_array(howmany(string->length, SAMPLE_STEP), sizeof *samples);
    if (!samples)
        return NULL;
    struct sampling sampling = {string, order, samples, MIN(threads, MAX_PARTS)};
    (void)run_tasks(sampling.parts, threads, note_successors, &sampling);
    (void)run_tasks(sampling.parts, threads, compare_with_successors, &sampling);
    return samples;
}

/* Returns how many of the HEAD_SIZE bytes at `a` and `b` agree before the first that differs. */
static inline uint32_t compare_heads(const uint8_t *a, const uint8_t *b)
{
    /* From the last limb to the first, so that there is no branch to mispredict. */
    uint32_t agreeing = HEAD_SIZE;
    for (unsigned at = HEAD_SIZE; at > 0; at -= 8) {
        uint64_t difference = load_limb(a + at - 8) ^ load_limb(b + at - 8);
        uint32_t here = at - 8 + lowest_bit(difference | UINT64_C(1) << 63) / 8;
        uint32_t take_here = -(uint32_t)(difference != 0); /* all ones, or 0 */
        agreeing ^= (agreeing ^ here) & take_here;
    }
    return agreeing;
}

/*
 * Writes the lcp of some suffixes that all have a next one. It takes four loops, each of which
 * starts the loads that the following one needs: compare the heads, list the lcps that go on
 * beyond them, bound those by their samples, and compare on from there.
 */
static void lcp_of_chunk(const struct suffixes *suffixes, uint32_t first, uint32_t count,
                         uint32_t *lcp)
{
    const struct string string = suffixes->string;
    const uint32_t *order = suffixes->order + first;
    const uint32_t *samples = suffixes->lcp_samples;
    uint32_t n = string.length;
    uint32_t head_symbols = HEAD_SIZE >> string.shift;
    uint32_t unsettled[CHUNK];
    uint32_t unsettled_count = 0;
    uint8_t goes_on[CHUNK] = {0};
    static_assert(CHUNK % 64 == 0, "the flags are packed 64 at a time");
    assert(count <= CHUNK);

    for (uint32_t k = 0; k < count; k++) {
        uint32_t ahead = order[MIN(k + LOOK_AHEAD, n - 1 - first)];
        prefetch(code_address(&string, ahead));
        prefetch(code_address(&string, MIN(ahead + head_symbols - 1, n)));
        uint32_t a = order[k];
        uint32_t b = order[k + 1];
        lcp[k] =
            MAX(a, b) + head_symbols <= n
                ? compare_heads(code_address(&string, a), code_address(&string, b)) >> string.shift
                : extend(&string, a, b, 0);
        goes_on[k] = lcp[k] == head_symbols;
    }
    for (uint32_t first_flag = 0; first_flag < count; first_flag += 64)
        for (uint64_t bits = pack_flags(goes_on + first_flag); bits; bits &= bits - 1) {
            uint32_t k = first_flag + lowest_bit(bits);
            unsettled[unsettled_count++] = k;
            prefetch(&samples[order[k] / SAMPLE_STEP]);
        }
    for (uint32_t i = 0; i < unsettled_count; i++) {
        uint32_t k = unsettled[i];
        uint32_t since_sample = order[k] % SAMPLE_STEP;
        lcp[k] = MAX(samples[order[k] / SAMPLE_STEP], head_symbols + since_sample) - since_sample;
        prefetch(code_address(&string, order[k] + lcp[k]));
        prefetch(code_address(&string, order[k + 1] + lcp[k]));
    }
    for (uint32_t i = 0; i < unsettled_count; i++) {
        uint32_t k = unsettled[i];
        lcp[k] = extend(&string, order[k], order[k + 1], lcp[k]);
    }
}

void compute_lcp(const struct suffixes *suffixes, uint32_t first, uint32_t count, uint32_t *lcp)
{
    if (first + count == suffixes->string.length)
        lcp[--count] = 0;
    for (uint32_t done = 0; done < count; done += CHUNK)
        lcp_of_chunk(suffixes, first + done, MIN(count - done, CHUNK), lcp + done);
}
