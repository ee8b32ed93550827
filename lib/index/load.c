#include "index/load.h"

bool entry_body_size(const struct entry_header *header, size_t *size)
{
    *size = 0;
    for (unsigned section = 0; section < SECTION_COUNT; section++) {
        if (header->sizes[section] > SIZE_MAX / 2 - *size)
            return false;
        *size += roundup((size_t)header->sizes[section], (size_t)SECTION_ALIGNMENT);
    }
    return true;
}

static const void *whole_section(const struct stored *section)
{
    return stored_view(section, 0, section->size, 1);
}

static const char *load_string(const struct stored *section)
{
    const char *string = whole_section(section);
    return string && section->size > 0 && string[section->size - 1] == '\0' ? string : NULL;
}

static bool load_dictionary(cst_text *text)
{
    const struct stored *ends = &text->sections[SPELLING_ENDS];
    const struct stored *bytes = &text->sections[SPELLINGS];
    size_t count = ends->size / sizeof(uint64_t);
    if (count == 0)
        return true;
    struct dictionary dictionary = {whole_section(bytes), whole_section(ends), (uint32_t)count};
    if (count > CST_MAX_LENGTH || !dictionary.bytes || !dictionary.ends ||
        dictionary.ends[count - 1] != bytes->size)
        return false;
    for (size_t code = 1; code < count; code++)
        if (dictionary.ends[code] < dictionary.ends[code - 1])
            return false;
    text->dictionary = dictionary;
    text->alphabet = dictionary.count;
    return true;
}

static bool load_mask(cst_text *text)
{
    const struct stored *masked = &text->sections[MASKED_CODES];
    if (masked->size == 0)
        return text->unmasked == text->length;
    text->masked = stored_view(masked, 0, bit_limbs(text->alphabet), sizeof *text->masked);
    return text->masked && text->unmasked <= text->length;
}

/* Whether a reader can make symbols of this kind in this format, and this version holds them. */
static bool load_kind(cst_text *text, const struct entry_header *header)
{
    if (header->version > 1)
        text->kind = (cst_symbol_kind)header->symbol_kind;
    return text->format >= CST_FORMAT_FASTA && text->format <= CST_FORMAT_U32 &&
           header->version == version_for(text) &&
           (text->kind == usual_kind_of(text->format) ||
            (text->kind == CST_WORD_SYMBOLS && has_records_of_words(text->format)));
}

static cst_status load_text(cst_text *text, const struct entry_header *header)
{
    text->codes = text->sections[CODES];
    text->suffixes = text->sections[SUFFIXES];
    if (!load_kind(text, header) || text->length > CST_MAX_LENGTH || !load_dictionary(text) ||
        !load_mask(text) ||
        text->codes.size != (uint64_t)text->length << shift_for_alphabet(text->alphabet))
        return CST_BAD_INDEX;
    if (text->sections[ENCODING].size == 0)
        return CST_OK;
    const char *encoding = load_string(&text->sections[ENCODING]);
    if (!encoding)
        return CST_BAD_INDEX;
    return text_set_encoding(text, encoding) ? CST_OK : CST_NO_MEMORY;
}

cst_status load_entry(const struct entry_header *header, struct checked_bytes *checked,
                      cst_text **text)
{
    struct stored sections[SECTION_COUNT];
    const uint8_t *bytes = checked->bytes;
    for (unsigned section = 0; section < SECTION_COUNT; section++) {
        sections[section] = (struct stored){bytes, (size_t)header->sizes[section], checked};
        bytes += roundup(sections[section].size, (size_t)SECTION_ALIGNMENT);
    }
    const char *name = load_string(&sections[NAME]);
    size_t name_size = name ? strlen(name) + 1 : SIZE_MAX;
    const char *field = name_size < sections[NAME].size ? name + name_size : NULL;
    cst_text *loaded =
        name ? text_new(name, field, (cst_format)header->format, header->folded) : NULL;
    if (!loaded) {
        checked_bytes_free(checked);
        return name ? CST_NO_MEMORY : CST_BAD_INDEX;
    }
    loaded->checked = checked;
    loaded->length = header->length;
    loaded->unmasked = header->unmasked;
    loaded->sections = malloc(sizeof sections);
    cst_status status = CST_NO_MEMORY;
    if (loaded->sections) {
        memcpy(loaded->sections, sections, sizeof sections);
        status = load_text(loaded, header);
    }
    if (status == CST_OK)
        *text = loaded;
    else
        cst_text_free(loaded);
    return status;
}
