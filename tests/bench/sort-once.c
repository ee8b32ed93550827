/* The unit of the benchmark: reads a file and calls divsufsort once. */
#include <divsufsort.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

int main(int argc, char **argv)
{
    struct stat status;
    if (argc != 2)
        errx(2, "usage: sort-once FILE");
    FILE *file = fopen(argv[1], "rb");
    if (!file || fstat(fileno(file), &status) != 0)
        err(1, "%s", argv[1]);
    size_t n = (size_t)status.st_size;
    sauchar_t *text = malloc(n);
    saidx_t *order = malloc(n * sizeof *order);
    if (!text || !order || fread(text, 1, n, file) != n || fclose(file) != 0 ||
        divsufsort(text, order, (saidx_t)n) != 0)
        err(1, "%s", argv[1]);
    free(text);
    free(order);
    return 0;
}
