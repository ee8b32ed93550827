/* A program that was written against cst.h of release 1.2, and calls each function new in that. */
#include <cst.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MUST(call) (printf("\n%s:", #call), (call) == CST_OK ? (void)0 : exit(1))

static cst_status show_factor(void *context, const cst_factor *factor)
{
    (void)context;
    printf(" %u,%u,%u,%u", factor->start, factor->length, factor->occurrences, factor->coverage);
    return CST_OK;
}

static cst_status show_span(void *context, const cst_span *span)
{
    (void)context;
    printf(" %u,%u", span->start, span->end);
    return CST_OK;
}

/* Later releases may mend the labels of arrays, but not those of an exact one. */
static cst_status show_array(void *context, const cst_array *array)
{
    (void)context;
    printf(" %u,%u,%u,%u", array->start, array->end, array->period, array->monomer);
    return CST_OK;
}

static void count_phase(void *count, const cst_phase *phase)
{
    *(int *)count += phase->name && phase->way && phase->symbols > 0 && !phase->is_warning;
}

int main(void)
{
    char file[1000] = ">x first\nacgtNNNNGATTACAGATTACAtgtaatc\n>y\n";
    size_t size = strlen(file);
    for (size_t k = 0; k < 700; k++)
        file[size++] = "GGGTTTA"[k % 7];
    cst_reader *reader;
    cst_text *x;
    cst_text *y;
    cst_text *masked;
    int phases = 0;
    MUST(cst_reader_from_memory(file, size, "file", NULL, &reader));
    MUST(cst_reader_next(reader, &x));
    cst_record record = cst_reader_latest(reader);
    printf(" %s,%s,%zu,%d,%d,%d,%d,%d", record.name, record.header, record.header_size,
           (int)record.format, record.is_empty, record.is_from_index, record.is_converted,
           record.is_folded);
    MUST(cst_reader_next(reader, &y));
    MUST(cst_text_mask_unknown(x, &masked));
    printf(" %u", cst_text_describe(masked).unmasked);

    cst_text_observe(masked, count_phase, &phases);
    MUST(cst_first_covers(masked, CST_DNA, CST_TOP_REPEATS, 3, CST_ALL_ROWS, NULL, show_factor,
                          NULL));
    printf(" %d", phases > 0);
    MUST(cst_first_covers(masked, CST_NO_NUCLEOTIDES, CST_PARTIAL_COVERS, 15, 2, NULL, show_factor,
                          NULL));
    MUST(cst_first_partial_seeds(y, 700, 2, NULL, show_factor, NULL));
    cst_repeat_rule rule = {5, 0, CST_DNA, true, false};
    MUST(cst_repeated_spans(masked, rule, NULL, show_span, NULL));
    rule.invert = true;
    MUST(cst_repeated_spans(masked, rule, NULL, show_span, NULL));
    cst_array_rule arrays = {CST_ARRAY_MIN_LENGTH, 0, CST_ARRAY_MAX_PERIOD, 0};
    MUST(cst_arrays(y, arrays, NULL, show_array, NULL));
    printf("\n%d\n", (int)CST_TOO_MANY);
    cst_text_free(masked);
    cst_text_free(x);
    cst_text_free(y);
    cst_reader_close(reader);
    return 0;
}
