/* From the bytes of a text file to UTF-8 with one kind of line end. */
#include <errno.h>
#include <iconv.h>
#include <string.h>

#include "input/layers.h"

#define UTF8_MARK "\xef\xbb\xbf"

/*
 * A converter that makes several code points of one character holds some back when its output is
 * full, and some of glibc's then give them for ever. So each call gets too little to fill either
 * our buffer or glibc's inner one, of 8,160 code points: a byte makes at most four.
 */
enum {
    DECODED_AT_ONCE = 1024
};

struct decoder {
    struct stream stream;
    iconv_t converter;
    const char *encoding;
};

static size_t decode(struct stream *stream, uint8_t *out, size_t room)
{
    const struct decoder *decoder = (struct decoder *)stream;
    char *to = (char *)out;
    size_t left = room;
    for (size_t wanted = 1; left == room && !stream->ended;) {
        size_t at_hand = stream_fill(stream->below, wanted);
        size_t unread = at_hand = MIN(at_hand, DECODED_AT_ONCE);
        if (at_hand == 0) {
            /* Some encodings hold a letter back in case an accent follows. */
            iconv(decoder->converter, NULL, NULL, &to, &left);
            break;
        }
        char *from = (char *)stream_bytes(stream->below);
        bool stopped = iconv(decoder->converter, &from, &unread, &to, &left) == (size_t)-1;
        stream_take(stream->below, at_hand - unread);
        if (at_hand < wanted || (stopped && errno == EILSEQ))
            stream_fail(stream, CST_BAD_INPUT, "invalid %s; name the right one with --encoding",
                        decoder->encoding);
        wanted = unread + 1;
    }
    return room - left;
}

static void close_decoder(struct stream *stream)
{
    iconv_close(((struct decoder *)stream)->converter);
}

static void push_decoder(struct stream **top, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        if (errno == EINVAL)
            stream_fail(*top, CST_BAD_ARGUMENT, "unknown encoding '%s'; see iconv --list",
                        encoding);
        stream_starve(*top);
        return;
    }
    struct decoder *decoder = stream_push(top, sizeof *decoder, decode);
    if (!decoder) {
        iconv_close(converter);
        return;
    }
    decoder->converter = converter;
    decoder->encoding = encoding;
    decoder->stream.release = close_decoder;
}

bool same_encoding(const char *a, const char *b)
{
    size_t common = 0;
    while (a[common] && strncasecmp(a + common, b + common, 1) == 0)
        common++;
    return !a[common + strspn(a + common, "/")] && !b[common + strspn(b + common, "/")];
}

bool names_utf8(const char *encoding)
{
    return same_encoding(encoding, "UTF-8") || same_encoding(encoding, "UTF8") ||
           same_encoding(encoding, "ISO-10646/UTF-8") || same_encoding(encoding, "ISO-10646/UTF8");
}

void add_decoding(struct stream **top, const char *encoding)
{
    static const struct {
        const char *bytes;
        size_t size;
        const char *encoding;
    } marks[] = {{UTF8_MARK, 3, NULL},
                 {"\xff\xfe\0\0", 4, "UTF-32LE"},
                 {"\0\0\xfe\xff", 4, "UTF-32BE"},
                 {"\xff\xfe", 2, "UTF-16LE"},
                 {"\xfe\xff", 2, "UTF-16BE"}};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (stream_starts_with(*top, marks[i].bytes, marks[i].size)) {
            encoding = marks[i].encoding;
            break;
        }
    /* UTF-8 is checked where it matters, since headers may hold any bytes. */
    if (encoding && !names_utf8(encoding))
        push_decoder(top, encoding);
    while (stream_starts_with(*top, UTF8_MARK, strlen(UTF8_MARK)))
        stream_take(*top, strlen(UTF8_MARK));
}

struct line_end_filter {
    struct stream stream;
    bool after_return;
};

static size_t unify_line_ends(struct stream *stream, uint8_t *out, size_t room)
{
    struct line_end_filter *filter = (struct line_end_filter *)stream;
    size_t made = 0;
    for (size_t size; made == 0 && (size = stream_fill(stream->below, 1)) > 0;) {
        const uint8_t *in = stream_bytes(stream->below);
        size = MIN(size, room);
        stream_take(stream->below, size);
        if (!filter->after_return && !memchr(in, '\r', size)) {
            memcpy(out, in, size);
            return size;
        }
        bool after_return = filter->after_return;
        for (size_t i = 0; i < size; i++) {
            out[made] = in[i] == '\r' ? '\n' : in[i];
            made += !(after_return && in[i] == '\n');
            after_return = in[i] == '\r';
        }
        filter->after_return = after_return;
    }
    return made;
}

void add_line_ends(struct stream **top)
{
    stream_push(top, sizeof(struct line_end_filter), unify_line_ends);
}
