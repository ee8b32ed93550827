/*
 * The first consensus is a copy from the first array. In each round a sample of segments is aligned
 * to it, and every place in it, and every gap between two, takes what most of them have there.
 */
#include "families/consensus.h"

enum {
    LONGEST_VOTED = 5000, /* a round costs the square of the monomer */
    MOST_ROUNDS = 4,
    VOTES_OF_MEMBER = 16, /* for each place, from up to MOST_WEIGHED members */
    MOST_WEIGHED = 4,
    CHOICES = 6
};

#define NOTHING UINT32_MAX

/* The first choice is what the consensus has, and wins a tie. */
struct ballot {
    uint32_t choices[CHOICES], votes[CHOICES];
};

/* A new choice takes the place of the weakest, so that bases are counted exactly. */
static void cast_vote(struct ballot *ballot, uint32_t choice)
{
    unsigned weakest = 1;
    for (unsigned k = 0; k < CHOICES; k++) {
        if (ballot->choices[k] == choice) {
            ballot->votes[k]++;
            return;
        }
        weakest = k > 0 && ballot->votes[k] < ballot->votes[weakest] ? k : weakest;
    }
    ballot->choices[weakest] = choice;
    ballot->votes[weakest] = 1;
}

/* NOTHING runs against all symbols together, or a place that varies would be lost. */
static uint32_t winner_of(const struct ballot *ballot, int symbol_weight)
{
    uint32_t best = ballot->choices[0];
    uint32_t most = 0;
    int margin = best != NOTHING ? 1 : 0; /* of the symbols */
    for (unsigned k = 0; k < CHOICES; k++) {
        bool is_symbol = ballot->choices[k] != NOTHING;
        margin += is_symbol ? symbol_weight * (int)ballot->votes[k] : -(int)ballot->votes[k];
        if (is_symbol && ballot->votes[k] > most) {
            best = ballot->choices[k];
            most = ballot->votes[k];
        }
    }
    return margin > 0 ? best : NOTHING;
}

/* Returns the edits in a row of a column, where the row above the first is 0. */
static uint32_t edits_in(struct column column, uint32_t row)
{
    assert(row < SEGMENT_LENGTH);
    return count_bits(column.rises & low_bits(row)) - count_bits(column.falls & low_bits(row));
}

/* Traces a segment's alignment back. Place p has the ballot 2p, and the gap after it the next. */
static void vote_along(const struct segment *segment, struct ring ring, struct placement placement,
                       struct ballot *ballots)
{
    struct column columns[2 * SEGMENT_LENGTH + 1];
    struct aligner aligner;
    uint32_t width = segment->length + placement.edits;
    uint32_t at = (placement.end + ring.length - width % ring.length) % ring.length;
    open_aligner(&aligner, segment);
    columns[0] = (struct column){UINT64_MAX, 0};
    for (uint32_t k = 1; k <= width; k++) {
        columns[k] = columns[k - 1];
        next_column(&columns[k], rows_with(&aligner, ring.symbols[at]), segment->length);
        at = at + 1 < ring.length ? at + 1 : 0;
    }
    uint32_t inserted = NOTHING;
    for (uint32_t row = segment->length, edits = placement.edits; row > 0 && width > 0;) {
        size_t place = (at > 0 ? at : ring.length) - 1;
        uint32_t symbol = segment->symbols[row - 1];
        bool matches = symbol == ring.symbols[place] && symbol < MASKED_SYMBOL;
        bool is_paired = matches || edits_in(columns[width - 1], row - 1) < edits;
        edits -= matches ? 0 : 1;
        if (!is_paired && bit_test(&columns[width].rises, row - 1)) {
            inserted = symbol;
            row--;
            continue;
        }
        cast_vote(&ballots[2 * place], is_paired ? symbol : NOTHING);
        cast_vote(&ballots[2 * place + 1], inserted);
        inserted = NOTHING;
        row -= is_paired ? 1 : 0;
        width--;
        at = (uint32_t)place;
    }
}

/* Reads a segment from about so far into a member, on the strand of the consensus. */
static struct segment segment_of(const struct member *member, uint32_t offset)
{
    struct segment segment = {.length = MIN(member->span.to - member->span.from, SEGMENT_LENGTH)};
    uint32_t start = MIN(member->span.from + offset, member->span.to - segment.length);
    read_symbols(&member->source, (struct range){start, start + segment.length}, segment.symbols);
    if (member->is_reversed)
        turn_symbols(segment.symbols, segment.length, member->source.is_rna);
    return segment;
}

/* The sample is spread over the members as if they lay in a row. */
static void collect_votes(const struct family *family, struct ballot *ballots)
{
    struct ring ring = family->consensus;
    uint32_t wanted =
        VOTES_OF_MEMBER * MIN(family->count, MOST_WEIGHED) * MAX(ring.length, SEGMENT_LENGTH);
    uint32_t count = howmany(MIN(wanted, family->length), SEGMENT_LENGTH);
    uint32_t last = family->length - MIN(family->length, SEGMENT_LENGTH);
    const struct member *member = family->first;
    for (uint32_t k = 0, passed = 0; k < count; k++) {
        uint32_t start = sample_start(k, count, last);
        for (; start - passed >= member->span.to - member->span.from; member = member->next)
            passed += member->span.to - member->span.from;
        struct segment segment = segment_of(member, start - passed);
        struct placement placement = place_in_ring(&segment, ring);
        if (may_be_alike(placement.edits, segment.length))
            vote_along(&segment, ring, placement, ballots);
    }
}

static bool hold_round(struct family *family, int gap_weight, bool *has_changed)
{
    struct ring *old = &family->consensus;
    size_t count = 2 * (size_t)old->length;
    struct ballot *ballots = new_zeroed_array(count, sizeof *ballots);
    struct ring new = {new_array(count, sizeof *new.symbols), 0};
    bool has_memory = ballots && new.symbols;
    *has_changed = false;
    for (size_t k = 0; has_memory && k < count; k++)
        ballots[k].choices[0] = k % 2 == 0 ? old->symbols[k / 2] : NOTHING;
    if (has_memory)
        collect_votes(family, ballots);
    for (size_t k = 0; has_memory && k < count; k++) {
        new.symbols[new.length] = winner_of(&ballots[k], k % 2 == 1 ? gap_weight : 1);
        *has_changed |= new.symbols[new.length] != ballots[k].choices[0];
        if (new.symbols[new.length] != NOTHING)
            new.length++;
    }
    free(ballots);
    free(new.length > 0 ? old->symbols : new.symbols);
    *old = new.length > 0 ? new : *old;
    return has_memory;
}

/*
 * The unit is typical. But if it is longer than a segment, its insertions and deletions may leave a
 * seam in the ring that no vote mends. An alignment finds a copy that has none.
 */
static bool read_first_copy(const struct member *member, struct ring *copy)
{
    bool may_leave_seam = member->monomer > SEGMENT_LENGTH && member->monomer <= LONGEST_VOTED;
    if (may_leave_seam || member->unit.to - member->unit.from > member->monomer)
        return read_best_copy(&member->source, member->span, member->monomer, copy);
    return read_ring(&member->source, member->unit, copy);
}

/*
 * The votes for a missing symbol scatter over the gaps near it, so in the first round they weigh
 * double. The others remove again what most segments lack.
 */
bool hold_vote(struct family *family)
{
    bool has_memory =
        family->consensus.symbols || read_first_copy(family->first, &family->consensus);
    bool goes_on = !family->has_voted && family->consensus.length <= LONGEST_VOTED;
    for (unsigned round = 0; has_memory && goes_on && round < MOST_ROUNDS; round++)
        has_memory = hold_round(family, round == 0 ? 2 : 1, &goes_on);
    family->has_voted = true;
    return has_memory;
}

/* A segment that is nothing like the consensus lies in an insertion or a gap, not in a monomer. */
double identity_of(const struct member *member, struct ring consensus)
{
    uint32_t length = member->span.to - member->span.from;
    uint32_t count = MIN(howmany(length, SEGMENT_LENGTH), MOST_SAMPLES);
    uint32_t last = length - MIN(length, SEGMENT_LENGTH);
    double all = 0;
    double of_alike = 0;
    uint32_t alike = 0;
    for (uint32_t k = 0; k < count; k++) {
        struct segment segment = segment_of(member, sample_start(k, count, last));
        uint32_t edits = place_in_ring(&segment, consensus).edits;
        double identity = 1 - (double)edits / segment.length;
        all += identity;
        if (may_be_alike(edits, segment.length)) {
            of_alike += identity;
            alike++;
        }
    }
    return alike > 0 ? of_alike / alike : all / count;
}
