/* A compressed stream: any number of members, each of which must be whole. */
#include <string.h>

#include "input/codecs.h"
#include "input/layers.h"

enum {
    MAX_NESTING = 4, /* a download may be compressed again on its way */
    BGZF_HEADER_SIZE = 16,
    MAX_STEP = 1 << 20
};

struct unpacker {
    struct stream stream;
    const struct codec *codec;
    union codec_state state;
    bool in_member;
    bool member_has_data;
    bool member_is_bgzf;
};

static const struct codec *codec_ahead(struct stream *stream)
{
    size_t size = stream_fill(stream, CODEC_MAGIC_SIZE);
    return size ? recognize_codec(stream_bytes(stream), size) : NULL;
}

static void refuse(struct unpacker *unpacker, const char *what)
{
    stream_fail(&unpacker->stream, CST_BAD_INPUT, "the %s data %s; copy or download the file again",
                unpacker->codec->name, what);
}

static void end_member(struct stream *stream)
{
    struct unpacker *unpacker = (struct unpacker *)stream;
    if (unpacker->in_member)
        unpacker->codec->finish(&unpacker->state);
    unpacker->in_member = false;
}

static bool bgzf_ahead(struct stream *stream)
{
    const uint8_t extra_field = 4;
    return stream_fill(stream, BGZF_HEADER_SIZE) >= BGZF_HEADER_SIZE &&
           stream_bytes(stream)[0] == 0x1f && stream_bytes(stream)[3] & extra_field &&
           memcmp(stream_bytes(stream) + 12, "BC\2", 4) == 0;
}

static bool start_member(struct unpacker *unpacker)
{
    struct stream *packed = unpacker->stream.below;
    /* Zeros are padding, in xz by its specification and elsewhere from block devices. */
    while (stream_peek(packed) == 0)
        stream_take(packed, 1);
    if (stream_peek(packed) < 0) {
        /* bgzip writes whole members, so a cut shows only in the lack of its empty last one. */
        if (unpacker->member_is_bgzf && unpacker->member_has_data)
            refuse(unpacker, "is truncated: it lacks the last block that bgzip writes");
        return false;
    }
    const struct codec *codec = codec_ahead(packed);
    if (!codec) {
        refuse(unpacker, "is damaged: other bytes follow its end");
        return false;
    }
    unpacker->codec = codec;
    unpacker->member_is_bgzf = bgzf_ahead(packed);
    unpacker->member_has_data = false;
    memset(&unpacker->state, 0, sizeof unpacker->state);
    unpacker->in_member = codec->start(&unpacker->state);
    if (!unpacker->in_member)
        stream_starve(&unpacker->stream);
    return unpacker->in_member;
}

static size_t unpack(struct stream *stream, uint8_t *out, size_t room)
{
    struct unpacker *unpacker = (struct unpacker *)stream;
    size_t made = 0;
    while (made == 0 && !stream->ended && (unpacker->in_member || start_member(unpacker))) {
        size_t at_hand = stream_fill(stream->below, 1);
        at_hand = MIN(at_hand, MAX_STEP);
        struct codec_io io = {stream_bytes(stream->below), at_hand, out, room};
        enum codec_result result = unpacker->codec->step(&unpacker->state, &io);
        stream_take(stream->below, at_hand - io.in_size);
        made = room - io.out_size;
        unpacker->member_has_data |= made > 0;

        if (result == CODEC_MEMBER_END)
            end_member(stream);
        else if (result == CODEC_NO_MEMORY)
            stream_starve(stream);
        else if (result == CODEC_DAMAGED)
            refuse(unpacker, "is damaged");
        else if (at_hand == 0 && made == 0)
            refuse(unpacker, "is truncated");
    }
    return made;
}

bool add_unpacking(struct stream **top)
{
    unsigned depth = 0;
    for (; depth < MAX_NESTING && codec_ahead(*top); depth++) {
        const struct codec *codec = codec_ahead(*top);
        struct unpacker *unpacker = stream_push(top, sizeof *unpacker, unpack);
        if (!unpacker)
            break;
        unpacker->codec = codec;
        unpacker->stream.release = end_member;
    }
    return depth > 0;
}
