/*
 * generate                     lists the periodic families
 * generate FAMILY N            writes N letters of one
 * generate random N            writes N letters a and b at random
 * generate copies N <TEXT      writes N copies of DNA, each with 1% of its bases changed
 * generate tandem N <TEXT      repeats its first N letters until it is as long as it was
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "families.h"

enum {
    BASES_PER_CHANGE = 100
};

static void write_family(const char *name, size_t n, uint64_t *random)
{
    const struct family *family = families;
    while (family->name && strcmp(family->name, name) != 0)
        family++;
    if (!family->name)
        errx(2, "unknown family '%s'", name);
    char *word = malloc(n);
    if (!word)
        err(1, "%s", name);
    family->write(word, n, random);
    if (fwrite(word, 1, n, stdout) != n)
        err(1, "standard output");
    free(word);
}

static void write_random(size_t n, uint64_t *random)
{
    for (; n > 0; n--)
        putchar_unlocked("ab"[random_below(random, 2)]);
}

static void write_copies(size_t copies, uint64_t *random)
{
    static const char bases[] = "ACGT";
    for (; copies > 0; copies--) {
        if (fseek(stdin, 0, SEEK_SET) != 0)
            err(1, "standard input");
        for (int letter; (letter = getchar_unlocked()) != EOF;) {
            const char *base = letter ? strchr(bases, letter) : NULL;
            if (base && random_below(random, BASES_PER_CHANGE) == 0)
                letter = (unsigned char)bases[(base - bases + 1 + random_below(random, 3)) % 4];
            putchar_unlocked(letter);
        }
    }
}

static void write_tandem(size_t period)
{
    char *unit = malloc(period);
    if (!unit)
        err(1, "tandem");
    size_t at = 0;
    for (int letter; (letter = getchar_unlocked()) != EOF; at++) {
        if (at < period)
            unit[at] = (char)letter;
        putchar_unlocked(unit[at % period]);
    }
    free(unit);
}

int main(int argc, char **argv)
{
    uint64_t random = 1;
    size_t n = argc == 3 ? strtoul(argv[2], NULL, 10) : 0;
    if (argc == 1)
        for (const struct family *family = families; family->name; family++)
            puts(family->name);
    else if (n == 0)
        errx(2, "usage: generate [FAMILY N | random N | copies N | tandem N]");
    else if (strcmp(argv[1], "random") == 0)
        write_random(n, &random);
    else if (strcmp(argv[1], "copies") == 0)
        write_copies(n, &random);
    else if (strcmp(argv[1], "tandem") == 0)
        write_tandem(n);
    else
        write_family(argv[1], n, &random);
    if (ferror(stdin) || ferror(stdout) || fclose(stdout) != 0)
        err(1, "input or output");
    return 0;
}
