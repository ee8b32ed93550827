/*
 * Synthetic genomes, from a chromosome of upper-case letters on standard input.
 *
 *     genomes complete  3.1 G bases: 41 variants, and 7% satellites
 *     genomes ten       10 variants, as records
 *     genomes planted   one record of 33 variants, with known repeats across 2^31 and beyond
 *     genomes plants    those repeats alone
 *     genomes differences  the first variant that is made of differences
 *     genomes inverted  one record of 33 variants, with three known inverted copies
 *     genomes huge-copies  600 M random bases three times, the last time inverted
 *     genomes palindromes  22 copies of 50 M random bases followed by their reverse complement
 *
 * A variant has the bases permuted. So it has the repeats of a real chromosome, and shares few with
 * the other variants. After the 24 permutations come those of the differences of neighbouring
 * bases. None is read in reverse, as it would then be the other strand of another.
 *
 * The complete genome also reads the satellite arrays that further arguments name, as one line
 * each.
 */
#include <err.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "families.h"

enum {
    PERMUTATIONS = 24,
    COMPLETE_VARIANTS = 41,
    COMPLETE_SATELLITES = 217000000,
    PLANTED_VARIANTS = 33,
    COPY = 2700000,
    MOST_BASES = 1 << 27,

    /* tests/bench/check-large.sh knows these. */
    COPY_BEFORE_BORDER = 1000000,
    RUN_IN_COPY = 220000,
    RUN_BEYOND = 2800000,
    INVERTED_AT_ENDS = 2600000,
    INVERTED_AT_START = 2500000,
    PALINDROMES = 22,
    HUGE_COPY_IN_PLANTS = 6,
    LARGEST_PLANT = 100000000
};

static const char bases[] = "ACGT";
static char chromosome[MOST_BASES], buffer[MOST_BASES];
static size_t chromosome_length;
static uint64_t written, random_state = 1;

static void write_symbols(const char *symbols, size_t count)
{
    if (fwrite(symbols, 1, count, stdout) != count)
        err(1, "standard output");
    written += count;
}

static void write_gap(size_t count)
{
    write_symbols(memset(buffer, 'N', count), count);
}

static void write_permuted(const char *symbols, size_t count, unsigned permutation)
{
    char image[UINT8_MAX + 1];
    char left[] = "ACGT";
    memset(image, 'N', sizeof image);
    for (unsigned k = 0, choices = permutation % PERMUTATIONS; k < 4; choices /= 4 - k, k++) {
        image[(uint8_t)bases[k]] = left[choices % (4 - k)];
        left[choices % (4 - k)] = left[3 - k];
    }
    for (size_t i = 0; i < count; i++)
        buffer[i] = image[(uint8_t)symbols[i]];
    write_symbols(buffer, count);
}

/* Replaces each base by its difference from the next, modulo 4; or by N if either is no base. */
static void take_differences(char *symbols, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const char *base = strchr(bases, symbols[i]);
        const char *next = i + 1 < count ? strchr(bases, symbols[i + 1]) : NULL;
        symbols[i] = *(base && next ? &bases[(next - base + 4) % 4] : "N");
    }
}

/* The variants must be written in order. */
static void write_variant(unsigned number)
{
    if (number == PERMUTATIONS)
        take_differences(chromosome, chromosome_length);
    write_permuted(chromosome, chromosome_length, number);
}

static size_t read_all(FILE *file, const char *name)
{
    size_t length = file ? fread(chromosome, 1, sizeof chromosome, file) : 0;
    if (!file || ferror(file) || !feof(file))
        errx(1, "%s must be readable, and hold under %d bases", name, MOST_BASES);
    return length;
}

static void fill_at_random(char *out, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = bases[random_below(&random_state, 4)];
}

static void fill_with_unit(char *out, size_t count, const char *unit, size_t period)
{
    for (size_t i = 0; i < count; i++)
        out[i] = unit[i % period];
}

static void write_records(unsigned variants)
{
    for (unsigned number = 0; number < variants; number++) {
        printf("%s>variant%u\n", number ? "\n" : "", number + 1);
        write_variant(number);
    }
}

static void write_complete(char *const *satellites, unsigned count)
{
    write_records(COMPLETE_VARIANTS);
    uint64_t end = written + COMPLETE_SATELLITES;
    for (unsigned number = 0; written < end; number++) {
        FILE *file = fopen(satellites[number % count], "r");
        size_t length = read_all(file, satellites[number % count]);
        if (fclose(file) != 0 || length == 0)
            errx(1, "%s has no bases", satellites[number % count]);
        if (number / count >= PERMUTATIONS)
            take_differences(chromosome, length);
        printf("\n>satellite%u\n", number + 1);
        write_permuted(chromosome, length, number / count);
    }
}

/* Random bases with a run in them, twice, and then a long run, with an N after each. */
static void write_plants(void)
{
    char *run = buffer + COPY_BEFORE_BORDER - RUN_IN_COPY / 2;
    fill_at_random(buffer, COPY);
    fill_with_unit(run, RUN_IN_COPY, "AACGTTGACTC", 11);
    run[-1] = run[RUN_IN_COPY] = 'G';
    buffer[COPY] = 'N';
    write_symbols(buffer, COPY + 1);
    write_symbols(buffer, COPY + 1);
    fill_with_unit(buffer, RUN_BEYOND, "GATTACC", 7);
    write_symbols(buffer, RUN_BEYOND);
    write_gap(1);
}

static void write_planted(void)
{
    const uint64_t start = (UINT64_C(1) << 31) - COPY_BEFORE_BORDER;
    bool planted = false;
    printf(">planted\n");
    for (unsigned number = 0; number < PLANTED_VARIANTS; number++) {
        if (!planted && written + chromosome_length >= start) {
            write_gap(start - written);
            write_plants();
            planted = true;
        }
        write_variant(number);
        write_gap(1);
    }
}

/* Writes random bases that depend only on the seed, or their reverse complement. */
static void write_plant(uint64_t seed, size_t count, bool is_inverted)
{
    random_state = seed;
    fill_at_random(buffer, count);
    for (size_t i = 0; is_inverted && 2 * i < count; i++) {
        char first = buffer[i];
        char last = buffer[count - 1 - i];
        buffer[i] = bases[3 - (strchr(bases, last) - bases)];
        buffer[count - 1 - i] = bases[3 - (strchr(bases, first) - bases)];
    }
    write_symbols(buffer, count);
}

static void write_inverted_pair(uint64_t seed, size_t count)
{
    write_plant(seed, count, false);
    write_gap(1);
    write_plant(seed, count, true);
    write_gap(1);
}

/* The halves of the inverted copies lie at the two ends, near the start, and beyond 2^31. */
static void write_inverted(void)
{
    const uint64_t start = (UINT64_C(1) << 31) + COPY_BEFORE_BORDER;
    printf(">inverted\n");
    write_plant(1, INVERTED_AT_ENDS, false);
    write_gap(1);
    write_inverted_pair(3, INVERTED_AT_START);
    for (unsigned number = 0; number < PLANTED_VARIANTS; number++) {
        write_gap(1);
        if (written <= start && written + chromosome_length >= start) {
            write_gap(start - written);
            write_inverted_pair(2, COPY);
        }
        write_variant(number);
    }
    write_gap(1);
    write_plant(1, INVERTED_AT_ENDS, true);
}

static void write_huge_copies(void)
{
    printf(">huge-copies\n");
    for (unsigned copy = 0; copy < 3; copy++) {
        bool is_inverted = copy == 2;
        for (unsigned k = 1; k <= HUGE_COPY_IN_PLANTS; k++)
            write_plant(is_inverted ? HUGE_COPY_IN_PLANTS + 1 - k : k, LARGEST_PLANT, is_inverted);
        write_gap(1);
    }
}

static void write_palindromes(void)
{
    printf(">palindromes\n");
    for (unsigned k = 0; k < PALINDROMES; k++) {
        write_plant(1, LARGEST_PLANT / 2, false);
        write_plant(1, LARGEST_PLANT / 2, true);
        write_gap(1);
    }
}

int main(int argc, char **argv)
{
    const char *name = argc >= 2 ? argv[1] : "";
    chromosome_length = read_all(stdin, "standard input");
    if (chromosome_length < 2 * (size_t)COPY)
        errx(1, "standard input must hold at least %d bases", 2 * COPY);
    if (strcmp(name, "complete") == 0 && argc > 2)
        write_complete(argv + 2, (unsigned)argc - 2);
    else if (strcmp(name, "huge-copies") == 0)
        write_huge_copies();
    else if (strcmp(name, "palindromes") == 0)
        write_palindromes();
    else if (strcmp(name, "differences") == 0)
        write_variant(PERMUTATIONS);
    else if (strcmp(name, "inverted") == 0)
        write_inverted();
    else if (strcmp(name, "ten") == 0)
        write_records(10);
    else if (strcmp(name, "planted") == 0)
        write_planted();
    else if (strcmp(name, "plants") == 0)
        write_plants();
    else
        errx(2, "usage: genomes NAME [SATELLITE]... <CHROMOSOME; the names are in genomes.c");
    if (putchar('\n') == EOF || ferror(stdout) || fclose(stdout) != 0)
        err(1, "standard output");
    return 0;
}
