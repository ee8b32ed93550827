/*
 * Synthetic genomes, from a chromosome of upper-case letters on standard input.
 *
 *   genomes human     44 variants of it, an exact copy, a satellite array and a long run of N
 *   genomes ten       10 variants, as records
 *   genomes planted   one record of 33 variants, with known repeats across position 2^31 and beyond
 *   genomes plants    those repeats alone
 *
 * A variant has the bases permuted, and is read forward or in reverse. So it has the repeats of a
 * real chromosome, and shares few with the other variants.
 */
#include <err.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "families.h"

enum {
    PERMUTATIONS = 24,
    HUMAN_VARIANTS = 44,
    PLANTED_VARIANTS = 33,
    COPY = 2700000,
    SATELLITE = 3000000,
    SATELLITE_UNIT = 171,
    BASES_PER_CHANGE = 500,
    GAP = 18000000,
    MOST_BASES = 1 << 27,

    /* tests/bench/check-large.sh knows these. */
    COPY_BEFORE_BORDER = 1000000,
    RUN_IN_COPY = 220000,
    RUN_BEYOND = 2800000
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

static void write_variant(unsigned number)
{
    char image[UINT8_MAX + 1];
    char left[] = "ACGT";
    memset(image, 'N', sizeof image);
    for (unsigned k = 0, choices = number % PERMUTATIONS; k < 4; choices /= 4 - k, k++) {
        image[(uint8_t)bases[k]] = left[choices % (4 - k)];
        left[choices % (4 - k)] = left[3 - k];
    }
    for (size_t i = 0; i < chromosome_length; i++)
        buffer[i] =
            image[(uint8_t)chromosome[number < PERMUTATIONS ? i : chromosome_length - 1 - i]];
    write_symbols(buffer, chromosome_length);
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

static void write_human(void)
{
    write_records(HUMAN_VARIANTS);
    printf("\n>copy\n");
    write_symbols(chromosome + chromosome_length / 2, COPY);
    printf("\n>satellite\n");
    char unit[SATELLITE_UNIT];
    fill_at_random(unit, sizeof unit);
    fill_with_unit(buffer, SATELLITE, unit, sizeof unit);
    for (size_t at = 0; at < SATELLITE; at += BASES_PER_CHANGE) {
        char *base = &buffer[at + random_below(&random_state, BASES_PER_CHANGE)];
        *base = bases[(strchr(bases, *base) - bases + 1 + random_below(&random_state, 3)) % 4];
    }
    write_symbols(buffer, SATELLITE);
    printf("\n>gap\n");
    write_gap(GAP);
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

int main(int argc, char **argv)
{
    const char *name = argc == 2 ? argv[1] : "";
    chromosome_length = fread(chromosome, 1, sizeof chromosome, stdin);
    if (ferror(stdin) || !feof(stdin) || chromosome_length < 2 * (size_t)COPY)
        errx(1, "standard input must hold from %d to %d bases", 2 * COPY, MOST_BASES - 1);
    if (strcmp(name, "human") == 0)
        write_human();
    else if (strcmp(name, "ten") == 0)
        write_records(10);
    else if (strcmp(name, "planted") == 0)
        write_planted();
    else if (strcmp(name, "plants") == 0)
        write_plants();
    else
        errx(2, "usage: genomes human|ten|planted|plants <CHROMOSOME");
    if (putchar('\n') == EOF || ferror(stdout) || fclose(stdout) != 0)
        err(1, "standard output");
    return 0;
}
