/*
 * Writes an index. An entry goes out in order, with its checksums last, so it can be written to a
 * pipe.
 */
#include "index/index.h"

enum {
    MOST_AT_ONCE = 128 * CHECKED_BLOCK /* still in the cache when the sink reads it */
};

struct block_writer {
    cst_sink *sink;
    void *context;
    uint64_t seed;
    VECTOR(uint64_t) checksums;
    uint8_t block[CHECKED_BLOCK];
    size_t filled;
};

static cst_status write_blocks(struct block_writer *writer, const uint8_t *bytes, size_t size)
{
    for (size_t at = 0; at < size; at += CHECKED_BLOCK) {
        uint64_t checksum = block_checksum(bytes + at, MIN(size - at, CHECKED_BLOCK), writer->seed,
                                           writer->checksums.count);
        if (!PUSH(&writer->checksums, checksum))
            return CST_NO_MEMORY;
    }
    return writer->sink(writer->context, bytes, size);
}

static cst_status write_held_block(struct block_writer *writer)
{
    size_t size = writer->filled;
    writer->filled = 0;
    return write_blocks(writer, writer->block, size);
}

/*
 * Writes a section, padded to its alignment. Whole blocks go out from where they lie, and any rest
 * is gathered in the writer's own block.
 */
static cst_status write_section(struct block_writer *writer, const struct stored *section)
{
    cst_status status = CST_OK;
    for (size_t done = 0, size; status == CST_OK && done < section->size; done += size) {
        size_t left = section->size - done;
        bool direct = writer->filled == 0 && left >= CHECKED_BLOCK;
        size = direct ? MIN(left - left % CHECKED_BLOCK, MOST_AT_ONCE)
                      : MIN(left, CHECKED_BLOCK - writer->filled);
        const void *bytes = stored_view(section, done, size, 1);
        if (!bytes)
            return CST_BAD_INDEX;
        if (direct) {
            status = write_blocks(writer, bytes, size);
            continue;
        }
        assert(roundup(writer->filled + size, (size_t)SECTION_ALIGNMENT) <= sizeof writer->block);
        memcpy(writer->block + writer->filled, bytes, size);
        writer->filled += size;
        while (writer->filled % SECTION_ALIGNMENT != 0)
            writer->block[writer->filled++] = 0;
        if (writer->filled == CHECKED_BLOCK)
            status = write_held_block(writer);
    }
    return status;
}

static cst_status write_header(struct entry_header *header, cst_sink *sink, void *context)
{
    if (!HOST_CAN_STORE_INDEX)
        return CST_BAD_ARGUMENT;
    memcpy(header->magic, INDEX_MAGIC, INDEX_MAGIC_SIZE);
    header->checksum = header_checksum(header);
    return sink(context, header, sizeof *header);
}

cst_status cst_index_write(const cst_index *index, cst_sink *sink, void *context)
{
    const cst_text *text = index->text;
    struct entry_header header = {.version = version_for(text),
                                  .kind = RECORD_ENTRY,
                                  .format = (uint8_t)text->format,
                                  .folded = text->folded,
                                  .length = text->length,
                                  .unmasked = text->unmasked};
    if (header.version > 1)
        header.symbol_kind = (uint8_t)text->kind;
    for (unsigned section = 0; section < SECTION_COUNT; section++)
        header.sizes[section] = index->sections[section].size;
    cst_status status = write_header(&header, sink, context);

    struct block_writer writer = {.sink = sink, .context = context, .seed = header.checksum};
    for (unsigned section = 0; status == CST_OK && section < SECTION_COUNT; section++)
        status = write_section(&writer, &index->sections[section]);
    if (status == CST_OK && writer.filled > 0)
        status = write_held_block(&writer);
    if (status == CST_OK)
        status = sink(context, writer.checksums.items, writer.checksums.count * sizeof(uint64_t));
    free(writer.checksums.items);
    return status;
}

cst_status cst_index_write_end(uint64_t records, cst_sink *sink, void *context)
{
    return write_header(&(struct entry_header){.version = 1, .kind = END_ENTRY, .records = records},
                        sink, context);
}
