/* Prints the frontier of each record on standard input. */
#include <cst.h>
#include <stdio.h>

static cst_status print(void *text, const cst_factor *factor)
{
    int written = printf("%s: %u symbols at %u cover %u\n",
                         cst_text_describe(text).name, factor->length,
                         factor->start, factor->coverage);
    return written < 0 ? CST_IO_ERROR : CST_OK;
}

int main(void)
{
    cst_reader *reader;
    cst_text *text;
    cst_status status = cst_reader_from_fd(0, "stdin", NULL, &reader);
    while (status == CST_OK) {
        status = cst_reader_next(reader, &text);
        if (status != CST_OK)
            (void)fprintf(stderr, "%s\n", cst_reader_error(reader));
        if (!text)
            break;
        status = cst_frontier(text, NULL, print, text);
        if (status != CST_OK)
            (void)fprintf(stderr, "%s\n", cst_status_message(status));
        cst_text_free(text);
    }
    cst_reader_close(reader);
    return status != CST_OK || fclose(stdout) != 0;
}
