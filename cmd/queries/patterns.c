#include "queries/patterns.h"

#include <stdio.h>
#include <stdlib.h>

enum input_kind kind_of_input(const cst_text *record)
{
    cst_text_info info = cst_text_describe(record);
    if (info.format != CST_FORMAT_FASTA && info.format != CST_FORMAT_FASTQ)
        return PROSE;
    bool is_protein = info.unmasked > 0 && cst_text_guess_molecule(record) == CST_NO_NUCLEOTIDES;
    return is_protein ? PROTEINS : NUCLEOTIDES;
}

bool find_fault_in_written(const struct pattern_list *list, const char *written,
                           char cause[CAUSE_SIZE])
{
    if ((list->is_literal && written[0]) || !find_fault_in_pattern(written, cause))
        return false;
    size_t size = strlen(cause);
    if (written[0])
        (void)snprintf(cause + size, CAUSE_SIZE - size, ", or use --literal");
    return true;
}

void start_pattern(struct pattern_list *list, const char *file, uint64_t line, const char *name,
                   size_t name_size)
{
    size_t offset = list->bytes.size;
    add_escaped(&list->bytes, name, name_size, ESCAPE_CELL_START);
    buffer_add(&list->bytes, "", 1);
    APPEND(&list->patterns, (struct pattern){offset, 0, file, line});
}

void extend_pattern(struct pattern_list *list, const char *escaped, size_t size)
{
    buffer_add(&list->bytes, escaped, size);
    list->patterns.items[list->patterns.count - 1].size += size;
}

void extend_by_written(struct pattern_list *list, const char *written)
{
    while (*written) {
        size_t size = strcspn(written, "\\");
        extend_pattern(list, written, size);
        written += size;
        if (*written) {
            extend_pattern(list, "\\\\", list->is_literal ? 2 : 1);
            written++;
        }
    }
}

void pattern_list_free(struct pattern_list *list)
{
    free(list->bytes.bytes);
    free(list->patterns.items);
}
