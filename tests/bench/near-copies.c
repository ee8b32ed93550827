/*
 * Synthetic collections and satellites, as FASTA, from a bacterium in upper-case letters on
 * standard input.
 *
 *   near-copies viruses|clones|strains|long-reads     a collection
 *   near-copies many-viruses                          1,000 virus genomes
 *   near-copies many-clones                           600 clones of the whole bacterium
 *   near-copies amplicons|tailed                      short reads
 *   near-copies higher-order|monomeric|short-arm      a satellite region
 *   near-copies young-1k|young-10k|young-100k         a satellite with a change in so many bases
 *
 * Most are families: each member is a copy of a random earlier one, with a few bases changed, put
 * in or left out. A collection has a record for each member, and a satellite has them side by side.
 */
#include <err.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "families.h"

enum {
    MOST_BASES = 1 << 23,
    LEAST_BASES = 4000000
};

struct sequence {
    char *bases;
    size_t length;
};

static char bacterium[MOST_BASES];
static size_t bacterium_length, bases_used;
static uint64_t random_state = 1;

static uint32_t below(size_t bound)
{
    return random_below(&random_state, bound);
}

static void *allocate(size_t size)
{
    void *memory = malloc(size);
    if (!memory)
        err(1, "%zu bytes", size);
    return memory;
}

/* Returns a stretch of the bacterium that no earlier call has returned. */
static struct sequence fresh_sequence(size_t length)
{
    bases_used += length;
    return (struct sequence){bacterium + bases_used - length, length};
}

/* Returns a copy with one change in so many bases. The caller frees it. */
static struct sequence mutated(struct sequence parent, size_t bases_per_change, bool with_indels)
{
    struct sequence child = {allocate(2 * parent.length), 0};
    for (size_t i = 0; i < parent.length; i++) {
        enum {
            SUBSTITUTE,
            INSERT,
            DELETE,
            KEEP
        } step = KEEP;
        if (below(bases_per_change) == 0)
            step = with_indels ? below(3) : SUBSTITUTE;
        char other = "ACGT"[below(4)];
        while (other == parent.bases[i])
            other = "ACGT"[below(4)];
        if (step == SUBSTITUTE || step == INSERT)
            child.bases[child.length++] = other;
        if (step == INSERT || step == KEEP)
            child.bases[child.length++] = parent.bases[i];
    }
    return child;
}

static void write_bases(struct sequence sequence)
{
    if (fwrite(sequence.bases, 1, sequence.length, stdout) != sequence.length)
        err(1, "standard output");
}

static void write_record(struct sequence sequence)
{
    static unsigned records;
    printf(">r%u\n", ++records);
    write_bases(sequence);
    putchar('\n');
}

struct pedigree {
    size_t members;
    size_t bases_per_change; /* between a member and its parent */
    bool with_indels;
};

static void write_family(struct sequence founder, struct pedigree pedigree,
                         void (*write)(struct sequence member))
{
    struct sequence *members = allocate(pedigree.members * sizeof *members);
    for (size_t k = 0; k < pedigree.members; k++) {
        members[k] = founder;
        if (k > 0) {
            size_t parent = below(k);
            members[k] = mutated(members[parent], pedigree.bases_per_change, pedigree.with_indels);
        }
        write(members[k]);
    }
    for (size_t k = 1; k < pedigree.members; k++)
        free(members[k].bases);
    free(members);
}

static void write_clones(void)
{
    write_family(fresh_sequence(300000), (struct pedigree){100, 10000, true}, write_record);
}

static void write_many_clones(void)
{
    write_family(fresh_sequence(bacterium_length), (struct pedigree){600, 10000, true},
                 write_record);
}

static void write_strains(void)
{
    write_family(fresh_sequence(1000000), (struct pedigree){30, 500, true}, write_record);
}

static void reverse_complement(struct sequence sequence)
{
    for (size_t i = 0; 2 * i < sequence.length; i++) {
        char *left = &sequence.bases[i];
        char *right = &sequence.bases[sequence.length - 1 - i];
        char partner_of_left = "TGAC"[*left >> 1 & 3];
        *left = "TGAC"[*right >> 1 & 3];
        *right = partner_of_left;
    }
}

static void write_long_reads(void)
{
    const size_t depth = 30;
    const size_t read_length = 15000;
    struct sequence genome = fresh_sequence(1000000);
    for (size_t k = 0; k < depth * genome.length / read_length; k++) {
        struct sequence source = {genome.bases + below(genome.length - read_length), read_length};
        struct sequence read = mutated(source, 1000, true);
        if (below(2))
            reverse_complement(read);
        write_record(read);
        free(read.bases);
    }
}

/* Writes a genome as it is assembled from amplicons: with ragged ends, gaps and doubtful bases. */
static void write_assembly(struct sequence genome)
{
    size_t lost_before = below(60);
    size_t lost_after = below(120);
    struct sequence assembly = {allocate(genome.length), genome.length - lost_before - lost_after};
    memcpy(assembly.bases, genome.bases + lost_before, assembly.length);
    for (unsigned gaps = below(4) == 0 ? 1 + below(6) : 0; gaps > 0; gaps--)
        memset(assembly.bases + below(assembly.length - 400), 'N', 1 + below(400));
    for (unsigned doubts = below(4) == 0 ? below(16) : 0; doubts > 0; doubts--)
        assembly.bases[below(assembly.length)] = "KKYR"[below(4)];
    write_record(assembly);
    free(assembly.bases);
}

static void write_viruses(void)
{
    write_family(fresh_sequence(29900), (struct pedigree){418, 15000, false}, write_assembly);
}

static void write_many_viruses(void)
{
    write_family(fresh_sequence(29900), (struct pedigree){1000, 15000, false}, write_assembly);
}

/* Reads of one gene from related species, whose shares fall as 1 over their rank. */
static void write_amplicons(void)
{
    enum {
        SPECIES = 300,
        READS = 80000,
        BASES_PER_DIVERGENCE = 30,
        BASES_PER_ERROR = 300
    };
    struct sequence genes[SPECIES] = {fresh_sequence(250)};
    for (size_t k = 1; k < SPECIES; k++)
        genes[k] = mutated(genes[below(k)], BASES_PER_DIVERGENCE, false);
    for (size_t k = 0; k < READS; k++) {
        size_t species = below(SPECIES);
        while (below(species + 1) != 0)
            species = below(SPECIES);
        struct sequence read = mutated(genes[species], BASES_PER_ERROR, false);
        write_record(read);
        free(read.bases);
    }
    for (size_t k = 1; k < SPECIES; k++)
        free(genes[k].bases);
}

/* Reads of fragments that are shorter than the read, which goes on with A. */
static void write_tailed(void)
{
    const size_t shortest = 30;
    char read[150];
    for (size_t k = 0; k < 130000; k++) {
        size_t length = shortest + below(sizeof read - shortest + 1);
        memset(read, 'A', sizeof read);
        memcpy(read, bacterium + below(bacterium_length - length), length);
        write_record((struct sequence){read, sizeof read});
    }
}

/* Returns some diverged copies of a monomer, side by side. The caller frees them. */
static struct sequence unit_of(struct sequence monomer, size_t monomers)
{
    const size_t bases_per_divergence = 8;
    struct sequence unit = {allocate(monomers * monomer.length), 0};
    for (size_t k = 0; k < monomers; k++) {
        struct sequence variant = mutated(monomer, bases_per_divergence, false);
        memcpy(unit.bases + unit.length, variant.bases, variant.length);
        unit.length += variant.length;
        free(variant.bases);
    }
    return unit;
}

/* Writes a tandem array of `length` bases or nearly. */
static void write_array(size_t length, struct sequence monomer, size_t monomers,
                        size_t bases_per_change)
{
    struct sequence unit = unit_of(monomer, monomers);
    write_family(unit, (struct pedigree){length / unit.length, bases_per_change, false},
                 write_bases);
    free(unit.bases);
}

/* Like a human centromere: an array of higher-order repeats between layers of old monomers. */
static void write_higher_order(void)
{
    struct sequence monomer = fresh_sequence(171);
    write_bases(fresh_sequence(300000));
    write_array(250000, monomer, 300, 30);
    write_array(2100000, monomer, 9, 500);
    write_array(250000, monomer, 300, 30);
    write_bases(fresh_sequence(300000));
}

/* Like a plant's centromere: one array of monomers. */
static void write_monomeric(void)
{
    write_bases(fresh_sequence(950000));
    write_array(2100000, fresh_sequence(178), 1, 300);
    write_bases(fresh_sequence(950000));
}

/* Like the short arm of an acrocentric chromosome: arrays of several short monomers. */
static void write_short_arm(void)
{
    write_bases(fresh_sequence(700000));
    write_array(500000, fresh_sequence(68), 3, 150);
    write_array(450000, fresh_sequence(5), 200, 150);
    write_array(1250000, fresh_sequence(42), 4, 200);
    write_bases(fresh_sequence(1100000));
}

/* An array that is still growing: each unit is a copy of one of the last few. */
static void write_young(size_t bases_per_change)
{
    enum {
        UNITS = 5000,
        RECENT = 10
    };
    static struct sequence units[UNITS];
    units[0] = unit_of(fresh_sequence(171), 12);
    for (size_t k = 1; k < UNITS; k++) {
        size_t parent = k - 1 - below(k < RECENT ? k : RECENT);
        units[k] = mutated(units[parent], bases_per_change, false);
    }
    for (size_t k = 0; k < UNITS; k++) {
        write_bases(units[k]);
        free(units[k].bases);
    }
}

static void write_young_1k(void)
{
    write_young(1000);
}

static void write_young_10k(void)
{
    write_young(10000);
}

static void write_young_100k(void)
{
    write_young(100000);
}

static const struct {
    const char *name;
    void (*write)(void);
    bool is_satellite;
} texts[] = {{"viruses", write_viruses, false},
             {"clones", write_clones, false},
             {"strains", write_strains, false},
             {"long-reads", write_long_reads, false},
             {"higher-order", write_higher_order, true},
             {"monomeric", write_monomeric, true},
             {"short-arm", write_short_arm, true},
             {"many-clones", write_many_clones, false},
             {"many-viruses", write_many_viruses, false},
             {"amplicons", write_amplicons, false},
             {"tailed", write_tailed, false},
             {"young-1k", write_young_1k, true},
             {"young-10k", write_young_10k, true},
             {"young-100k", write_young_100k, true}};

int main(int argc, char **argv)
{
    size_t count = sizeof texts / sizeof *texts;
    size_t k = 0;
    while (k < count && (argc != 2 || strcmp(argv[1], texts[k].name) != 0))
        k++;
    if (k == count)
        errx(2, "usage: near-copies NAME <BACTERIUM; the names are in near-copies.c");
    bacterium_length = fread(bacterium, 1, sizeof bacterium, stdin);
    if (ferror(stdin) || bacterium_length < LEAST_BASES)
        errx(1, "standard input must hold at least %d bases", LEAST_BASES);
    if (texts[k].is_satellite)
        printf(">%s\n", texts[k].name);
    texts[k].write();
    if (texts[k].is_satellite)
        putchar('\n');
    if (ferror(stdout) || fclose(stdout) != 0)
        err(1, "standard output");
    return 0;
}
