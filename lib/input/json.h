/*
 * The syntax of JSON (RFC 8259). The scanner builds no values and copies nothing, since a cut needs
 * the very bytes that spell each symbol. It checks how strings, bare values, commas, colons and
 * brackets follow each other, and leaves what is within a string or a bare value to its caller.
 */
#ifndef INPUT_JSON_H
#define INPUT_JSON_H

#include "base/dictionary.h"
#include "cst.h"

/*
 * Sees a member of the outermost object. The name is without its quotation marks, and a string has
 * them. Of an array or object, the value is only the opening bracket.
 */
typedef void member_visitor(void *context, struct spelling name, struct spelling value);

struct json_verdict {
    cst_status status;    /* CST_BAD_INPUT if there is no object, or CST_NO_MEMORY */
    size_t offset;        /* of the byte that follows the object, or of the fault */
    const char *expected; /* at the fault, in words */
};

/* Scans the object with which some bytes start, after white space. `visit` may be NULL. */
struct json_verdict scan_json_object(struct spelling json, member_visitor *visit, void *context);

/* Returns the first offset, from a given one on, that is not white space; or else the size. */
size_t skip_json_space(struct spelling json, size_t offset);

/* Returns how many bytes at the start of a string stand for themselves, up to a \ or a control. */
size_t count_unescaped(const uint8_t *bytes, size_t size);

/*
 * Copies ASCII from the start of a string to `size` bytes at `out`, with the escapes of two bytes
 * read. It stops at anything else, or near the end. Returns the bytes taken, and counts those made.
 */
size_t unescape_ascii(const uint8_t *bytes, size_t size, uint8_t *out, size_t *made);

/*
 * Reads the escape with which some bytes start, and returns its size, or 0 if there is no valid
 * one. A pair of surrogates is one escape, and a lone surrogate reads as U+FFFD.
 */
size_t read_json_escape(const uint8_t *bytes, size_t size, uint32_t *character);

/* Whether the inside of a string spells a name, once its escapes are read. */
bool json_spells(struct spelling string, const char *name);

#endif
