#include "families.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

static void fibonacci(char *word, size_t n, uint64_t *random)
{
    (void)random;
    memcpy(word, "ab", MIN(n, 2));
    for (size_t shorter = 1, length = 2; length < n;) {
        memcpy(word + length, word, MIN(shorter, n - length));
        size_t longer = length + shorter;
        shorter = length;
        length = longer;
    }
}

static void mutated_fibonacci(char *word, size_t n, uint64_t *random)
{
    fibonacci(word, n, random);
    for (size_t changes = MIN(40, n / 50); changes > 0; changes--)
        word[random_below(random, n)] ^= 'a' ^ 'b';
}

static void thue_morse(char *word, size_t n, uint64_t *random)
{
    (void)random;
    for (size_t i = 0; i < n; i++)
        word[i] = __builtin_parityll(i) ? 'b' : 'a';
}

static void unary(char *word, size_t n, uint64_t *random)
{
    (void)random;
    memset(word, 'a', n);
}

static void stairs(char *word, size_t n, uint64_t *random)
{
    unary(word, n, random);
    for (size_t at = 1, step = 3; at < n; at += step++)
        word[at] = 'b';
}

static void plateau(char *word, size_t n, uint64_t *random)
{
    unary(word, n, random);
    word[n / 10] = 'b';
}

/* ((xaxb)^k xa)^2 */
static void long_periods(char *word, size_t n, uint64_t *random)
{
    (void)random;
    size_t half = (n + 3) / 8 * 4 + 2;
    for (size_t i = 0; i < n; i++)
        word[i] = "xaxb"[i % half % 4];
}

/* A word overlapped with itself at random borders, again and again. */
static void overlap_at_borders(char *word, size_t n, uint64_t *random)
{
    enum {
        ROOT = 8,
        MAX_BORDERS = 64
    };
    size_t borders[MAX_BORDERS] = {0, 1, 3};
    size_t border_count = 3;
    size_t length = MIN(n, ROOT);
    memcpy(word, "abaababa", length);
    while (length < n) {
        size_t cover = length;
        for (uint32_t copies = 1 + random_below(random, 3); copies > 0 && length < n; copies--) {
            size_t overlap = borders[random_below(random, border_count)];
            size_t added = MIN(cover - overlap, n - length);
            memcpy(word + length, word + overlap, added);
            length += added;
        }
        if (border_count < MAX_BORDERS)
            borders[border_count++] = cover;
    }
}

static void quasiperiodic(char *word, size_t n, uint64_t *random)
{
    size_t cut = random_below(random, n / 10 + 1);
    char *longer = malloc(cut + n);
    if (!longer)
        abort();
    overlap_at_borders(longer, cut + n, random);
    memcpy(word, longer + cut, n);
    free(longer);
}

const struct family families[] = {{"fibonacci", fibonacci},
                                  {"mutated-fibonacci", mutated_fibonacci},
                                  {"thue-morse", thue_morse},
                                  {"unary", unary},
                                  {"stairs", stairs},
                                  {"plateau", plateau},
                                  {"long-periods", long_periods},
                                  {"quasiperiodic", quasiperiodic},
                                  {0}};
