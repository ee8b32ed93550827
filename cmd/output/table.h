/*
 * One thread's rows. They collect in a buffer that is written in its batch's turn; a full buffer
 * waits for that turn, so memory does not follow the size of the output.
 */
#ifndef OUTPUT_TABLE_H
#define OUTPUT_TABLE_H

#include <assert.h>

#include "buffers/digits.h"
#include "output/output.h"
#include "sources/subjects.h"

struct table {
    const struct settings *settings;
    const struct subject *subject;
    cst_options options; /* for the analysis of this subject */
    uint64_t batch;
    struct output *output; /* NULL in a draft, whose rows are left in `out` */

    struct buffer out;
    size_t row_start;
    uint32_t position; /* in the subject, at which the current row starts */
    uint64_t rows;     /* of this subject */
    cst_status status;
    cst_span record;        /* in the subject, of the record whose cell is in `name_cell` */
    uint64_t record_offset; /* of that span in its record */
    uint64_t overhang;      /* how far the next row starts before its span, in earlier fragments */
    uint32_t next_record;   /* the number of the one after that, or 0 before the first row */
    struct buffer name_cell, file_cell;
    const char *filed; /* the input whose cell is in `file_cell` */
};

void table_begin_subject(struct table *table, const struct subject *subject);

/* Returns an empty draft for the same subject, for another thread to fill. Free it as a table. */
struct table draft_table(const struct table *table, size_t expected_size);

/* Waits for the batch's turn, and writes the complete rows. */
void table_flush(struct table *table);

/* Does as table_flush, and also writes the BED rows that wait for their record's end. */
void table_flush_all(struct table *table);
void table_free(struct table *table);

/* Writes the complete rows, and those of all earlier batches, and then fails. */
PRINTF_LIKE(2) _Noreturn void table_fail(struct table *table, const char *format, ...);

/* Makes `name_cell` and `file_cell`, for rows that are about no span of a subject. */
void name_rows(struct table *table, struct part names);

/* Writes the cells `record start end` for a span of the subject. */
void put_interval(struct table *table, uint32_t start, uint32_t end);

/* Begins a row with those three cells, and the window's two if there is a window. */
void begin_row(struct table *table, uint32_t start, uint32_t end);

/* Begins a row about the whole subject. That of a collection names its first record. */
void begin_whole_row(struct table *table);

/*
 * Writes a cell for each number. It is inlined and unrolled, so that each column has branches of
 * its own for the processor to predict.
 */
__attribute__((always_inline)) static inline void put_numbers(struct table *table,
                                                              const uint64_t *numbers, size_t count)
{
    char *out = buffer_room(&table->out, count * (1 + MAX_DIGITS));
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++) {
        *out = '\t';
        out = write_number(out + 1, numbers[i]);
    }
    table->out.size = (size_t)(out - table->out.bytes);
    assert(table->out.size < table->out.capacity);
}

#define PUT_NUMBERS(table, ...)                                                                    \
    put_numbers(table, (const uint64_t[]){__VA_ARGS__},                                            \
                sizeof((const uint64_t[]){__VA_ARGS__}) / sizeof(uint64_t))

void put_cell(struct table *table, const char *cell);

/* These write a row's factor or pattern, and with --line-numbers first its cell `line`. */
void put_factor(struct table *table, uint32_t start, uint32_t end);
void put_text(struct table *table, const cst_text *text, uint32_t start, uint32_t end);

/* Returns the line of the input in which a position of the subject lies. */
uint64_t line_in_subject(const struct subject *subject, uint32_t position);

/* Writes a quotient with 2 or 4 decimals, exactly as printf would. */
void put_ratio(struct table *table, uint64_t dividend, uint64_t divisor, unsigned decimals);

/* Makes all that is in the buffer ready to be written, and writes it if the buffer is full. */
void complete_rows(struct table *table);

/* Ends a row. Returns CST_STOPPED once the subject has all the rows that --max-rows allows. */
cst_status end_row(struct table *table);

/* Writes bytes as they are. It is a cst_sink whose context is the table. */
cst_status put_bytes(void *context, const void *bytes, size_t size);

#endif
