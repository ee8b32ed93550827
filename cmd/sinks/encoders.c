/*
 * BGZF, which samtools and tabix can index, is a row of gzip members by definition. The other
 * formats are written as one stream, since some readers stop in silence after the first of several.
 * Their levels are their programs' defaults, and each has a checksum.
 */
#include "sinks/encoders.h"

#include <assert.h>
#include <bzlib.h>
#include <libdeflate.h>
#include <lzma.h>
#include <stdlib.h>
#include <sys/param.h>
#include <zstd.h>

#include "console/messages.h"

enum {
    BLOCK_ROOM = 1 << 16, /* the limit of a BGZF block, and what a stream gets for each step */
    DEFLATE_LEVEL = 5,    /* the lowest that comes near bgzip's size on tables as well as on DNA */
    BZIP2_LEVEL = 9
};

/* ---- BGZF, as section 4.1 of the SAM specification defines it ---- */

/* ISA-L is faster than libdeflate, but its blocks of a satellite are twice the size of bgzip's. */
static void *open_bgzf(const struct chunk *first)
{
    (void)first;
    return allocated(libdeflate_alloc_compressor(DEFLATE_LEVEL));
}

static void add_little_endian(struct buffer *out, size_t number, unsigned bytes)
{
    for (unsigned i = 0; i < bytes; i++)
        buffer_add(out, &(uint8_t){(uint8_t)(number >> 8 * i)}, 1);
}

/* A gzip header with the extra field BC, up to that field's value: the block's size less one. */
static const uint8_t block_start[] = {0x1f, 0x8b, 8, 4, 0, 0, 0, 0, 0, 0xff, 6, 0, 'B', 'C', 2, 0};

enum {
    BLOCK_OVERHEAD = sizeof block_start + sizeof(uint16_t) + 2 * sizeof(uint32_t)
};

static void add_block(struct buffer *out, const void *deflated, size_t deflated_size, uint32_t crc,
                      size_t plain_size)
{
    assert(deflated_size > 0 && BLOCK_OVERHEAD + deflated_size <= BLOCK_ROOM);
    buffer_add(out, block_start, sizeof block_start);
    add_little_endian(out, BLOCK_OVERHEAD + deflated_size - 1, sizeof(uint16_t));
    buffer_add(out, deflated, deflated_size);
    add_little_endian(out, crc, sizeof(uint32_t));
    add_little_endian(out, plain_size, sizeof(uint32_t));
}

static void encode_bgzf(void *state, struct chunk *chunk)
{
    static const uint8_t nothing_deflated[] = {3, 0}; /* readers know the end by these very bytes */
    uint8_t deflated[BLOCK_ROOM - BLOCK_OVERHEAD];
    assert(libdeflate_deflate_compress_bound(state, BGZF_BLOCK_BYTES) <= sizeof deflated);
    for (size_t at = 0; at < chunk->plain.size; at += BGZF_BLOCK_BYTES) {
        const char *plain = chunk->plain.bytes + at;
        size_t size = MIN(chunk->plain.size - at, BGZF_BLOCK_BYTES);
        size_t deflated_size =
            libdeflate_deflate_compress(state, plain, size, deflated, sizeof deflated);
        add_block(&chunk->encoded, deflated, deflated_size, libdeflate_crc32(0, plain, size), size);
    }
    if (chunk->is_last)
        add_block(&chunk->encoded, nothing_deflated, sizeof nothing_deflated, 0, 0);
}

static void close_bgzf(void *state)
{
    libdeflate_free_compressor(state);
}

/* ---- zstd ---- */

static void *open_zstd(const struct chunk *first)
{
    (void)first;
    ZSTD_CCtx *stream = allocated(ZSTD_createCCtx());
    (void)ZSTD_CCtx_setParameter(stream, ZSTD_c_checksumFlag, 1);
    return stream;
}

static void encode_zstd(void *stream, struct chunk *chunk)
{
    ZSTD_inBuffer in = {chunk->plain.bytes, chunk->plain.size, 0};
    size_t unwritten;
    do {
        ZSTD_outBuffer out = {buffer_room(&chunk->encoded, BLOCK_ROOM), BLOCK_ROOM, 0};
        unwritten =
            ZSTD_compressStream2(stream, &out, &in, chunk->is_last ? ZSTD_e_end : ZSTD_e_continue);
        if (ZSTD_isError(unwritten))
            fail_for_memory();
        chunk->encoded.size += out.pos;
    } while (chunk->is_last ? unwritten > 0 : in.pos < in.size);
}

static void close_zstd(void *stream)
{
    ZSTD_freeCCtx(stream);
}

/* ---- xz ---- */

static void *open_xz(const struct chunk *first)
{
    lzma_stream *stream = allocated(calloc(1, sizeof *stream));
    lzma_options_lzma options;
    (void)lzma_lzma_preset(&options, LZMA_PRESET_DEFAULT);
    /* For a small file, setting up the whole dictionary would take longer than the work. */
    if (first->is_last)
        options.dict_size = (uint32_t)MAX(first->plain.size, LZMA_DICT_SIZE_MIN);
    const lzma_filter filters[] = {{LZMA_FILTER_LZMA2, &options}, {LZMA_VLI_UNKNOWN, NULL}};
    if (lzma_stream_encoder(stream, filters, LZMA_CHECK_CRC64) != LZMA_OK)
        fail_for_memory();
    return stream;
}

static void encode_xz(void *state, struct chunk *chunk)
{
    lzma_stream *stream = state;
    stream->next_in = (const uint8_t *)chunk->plain.bytes;
    stream->avail_in = chunk->plain.size;
    lzma_ret status;
    do {
        stream->next_out = (uint8_t *)buffer_room(&chunk->encoded, BLOCK_ROOM);
        stream->avail_out = BLOCK_ROOM;
        status = lzma_code(stream, chunk->is_last ? LZMA_FINISH : LZMA_RUN);
        if (status != LZMA_OK && status != LZMA_STREAM_END)
            fail_for_memory();
        chunk->encoded.size += BLOCK_ROOM - stream->avail_out;
    } while (chunk->is_last ? status != LZMA_STREAM_END : stream->avail_in > 0);
}

static void close_xz(void *stream)
{
    lzma_end(stream);
    free(stream);
}

/* ---- bzip2 ---- */

static void *open_bzip2(const struct chunk *first)
{
    (void)first;
    bz_stream *stream = allocated(calloc(1, sizeof *stream));
    if (BZ2_bzCompressInit(stream, BZIP2_LEVEL, 0, 0) != BZ_OK)
        fail_for_memory();
    return stream;
}

static void encode_bzip2(void *state, struct chunk *chunk)
{
    bz_stream *stream = state;
    stream->next_in = chunk->plain.bytes;
    stream->avail_in = (unsigned)chunk->plain.size;
    int status;
    do {
        stream->next_out = buffer_room(&chunk->encoded, BLOCK_ROOM);
        stream->avail_out = BLOCK_ROOM;
        status = BZ2_bzCompress(stream, chunk->is_last ? BZ_FINISH : BZ_RUN);
        assert(status >= 0); /* it has all of its memory from the start */
        chunk->encoded.size += BLOCK_ROOM - stream->avail_out;
    } while (chunk->is_last ? status != BZ_STREAM_END : stream->avail_in > 0);
}

static void close_bzip2(void *stream)
{
    (void)BZ2_bzCompressEnd(stream);
    free(stream);
}

/* ---- The choice ---- */

const struct encoder *encoder_named(const char *path)
{
    static const struct encoder encoders[] = {
        {".gz", "gzip", true, open_bgzf, encode_bgzf, close_bgzf},
        {".zst", "zstd", false, open_zstd, encode_zstd, close_zstd},
        {".xz", "xz", false, open_xz, encode_xz, close_xz},
        {".bz2", "bzip2", false, open_bzip2, encode_bzip2, close_bzip2}};
    const char *ending = path ? strrchr(path, '.') : NULL;
    for (size_t i = 0; ending && i < COUNT_OF(encoders); i++)
        if (strcmp(ending, encoders[i].ending) == 0)
            return &encoders[i];
    return NULL;
}
