#include "text.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { ESCAPE = 0x1B, BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD };

/* Windows-1252 is Latin-1, but for the bytes from 0x80 to 0x9F. */
static const uint16_t windows_extras[32] = {0x20AC, 0x81,   0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                            0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0x8D,   0x017D, 0x8F,
                                            0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                            0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x9D,   0x017E, 0x0178};

static int is_character(uint32_t c) { return c < 0xD800 || (c >= 0xE000 && c <= 0x10FFFF); }
static size_t unit_bytes(text_encoding e) { return e >= TEXT_UTF32_LE ? 4 : e >= TEXT_UTF16_LE ? 2 : 1; }
static int is_big_endian(text_encoding e) { return e == TEXT_UTF16_BE || e == TEXT_UTF32_BE; }

/* Gives the bytes taken. One alone above 0x7F was not UTF-8, and is read as Windows-1252. */
static size_t take_utf8(const unsigned char *at, size_t left, uint32_t *c) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t length = *at < 0xC0 || *at > 0xF4 ? 1 : *at < 0xE0 ? 2 : *at < 0xF0 ? 3 : 4, taken = 1;
    *c = *at & 0x7FU >> length;
    while (taken < length && taken < left && (at[taken] & 0xC0) == 0x80) *c = *c << 6 | (at[taken++] & 0x3FU);
    if (length > 1 && taken == length && *c >= least[length] && is_character(*c)) return length;
    *c = *at >= 0x80 && *at < 0xA0 ? windows_extras[*at - 0x80] : *at;
    return 1;
}

static size_t put_utf8(char *out, uint32_t c) {
    size_t length = c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, c >>= 6) out[i] = (char)(0x80 | (c & 0x3F));
    out[0] = (char)(length == 1 ? c : (0xF00U >> length & 0xFF) | c);
    return length;
}

static uint32_t get_unit(const unsigned char *at, text_encoding encoding) {
    uint32_t unit = 0;
    for (size_t i = 0, n = unit_bytes(encoding); i < n; i++)
        unit = unit << 8 | at[is_big_endian(encoding) ? i : n - 1 - i];
    return unit;
}

static void put_unit(FILE *file, uint32_t unit, text_encoding encoding) {
    for (size_t i = 0, n = unit_bytes(encoding); i < n; i++)
        fputc((int)(unit >> 8 * (is_big_endian(encoding) ? n - 1 - i : i) & 0xFF), file);
}

static size_t take_wide(const unsigned char *at, size_t left, text_encoding encoding, uint32_t *c) {
    *c = get_unit(at, encoding);
    if (unit_bytes(encoding) == 2 && left >= 4 && *c >> 10 == 0x36 && get_unit(at + 2, encoding) >> 10 == 0x37) {
        *c = 0x10000 + ((*c & 0x3FF) << 10 | (get_unit(at + 2, encoding) & 0x3FF));
        return 4;
    }
    if (!is_character(*c)) *c = REPLACEMENT;
    return unit_bytes(encoding);
}

/* By the byte-order mark. Without one, wide text shows itself by reading mostly as ASCII. */
static text_encoding find_encoding(const unsigned char *bytes, size_t size) {
    static const text_encoding wide[] = {TEXT_UTF32_LE, TEXT_UTF32_BE, TEXT_UTF16_LE, TEXT_UTF16_BE};
    for (int k = 0; k < 4; k++)
        if (size >= unit_bytes(wide[k]) && get_unit(bytes, wide[k]) == BYTE_ORDER_MARK) return wide[k];
    for (int k = 0; k < 4; k++) {
        size_t width = unit_bytes(wide[k]), units = (size < 4096 ? size : 4096) / width, ascii = 0;
        for (size_t i = 0; i < units; i++) ascii += get_unit(bytes + i * width, wide[k]) - 1 < 0x7F;
        if (2 * ascii > units) return wide[k];
    }
    return TEXT_UTF8;
}

static int is_invisible(uint32_t c) {
    if (c < ' ') return c != '\t' && c != '\n' && c != '\r';
    return (c >= 0x7F && c < 0xA0) || c == 0x200B || c == BYTE_ORDER_MARK || c == 0xFFFE || c == 0xFFFF;
}

char *text_decode(const unsigned char *bytes, size_t size, text_encoding *encoding) {
    char *text = malloc(3 * size + 1), *out = text;
    if (!text) return NULL;
    *encoding = find_encoding(bytes, size);
    const size_t width = unit_bytes(*encoding);
    int in_colour = 0;
    for (size_t at = 0, taken; at + width <= size; at += taken) {
        uint32_t c;
        taken = width > 1 ? take_wide(bytes + at, size - at, *encoding, &c) : take_utf8(bytes + at, size - at, &c);
        if (taken == 1 && c > 0x7F) *encoding = TEXT_WINDOWS_1252;
        int is_colour = c == ESCAPE || (in_colour && c && c < 0x80 && strchr("[0123456789;m", (int)c));
        if (!is_colour && !is_invisible(c)) out += put_utf8(out, c);
        in_colour = is_colour && c != 'm';
    }
    *out = 0;
    return text;
}

void text_encode(FILE *file, uint32_t character, text_encoding encoding) {
    char bytes[4];
    if (encoding == TEXT_WINDOWS_1252) {
        for (uint32_t i = 0; i < 32; i++)
            if (windows_extras[i] == character) character = 0x80 + i;
    }
    if (encoding == TEXT_UTF8 || (encoding == TEXT_WINDOWS_1252 && character > 0xFF)) {
        fwrite(bytes, 1, put_utf8(bytes, character), file);
    } else if (unit_bytes(encoding) == 2 && character > 0xFFFF) {
        put_unit(file, 0xD800 | (character - 0x10000) >> 10, encoding);
        put_unit(file, 0xDC00 | (character & 0x3FF), encoding);
    } else {
        put_unit(file, character, encoding);
    }
}

uint32_t text_next(const char **text) {
    uint32_t c = 0;
    if (**text) *text += take_utf8((const unsigned char *)*text, 4, &c);
    return c;
}

uint32_t text_next_plain(const char **text) {
    uint32_t c = text_next(text);
    if (c > 0xFF00 && c < 0xFF5F) return c - 0xFEE0;
    if (c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x3000 || (c >= '\t' && c <= '\r')) return ' ';
    if (c == 0x2212 || (c >= 0x2010 && c <= 0x2014)) return '-';
    return c == 0x2018 || c == 0x2019 ? '\'' : c;
}

int text_length(const char *text) {
    int length = 0;
    while (text_next(&text)) length++;
    return length;
}

char *text_trim(char *text) {
    char *start = NULL, *end = text;
    for (const char *at = text; *at;) {
        char *before = text + (at - text);
        if (text_next_plain(&at) == ' ') continue;
        if (!start) start = before;
        end = text + (at - text);
    }
    *end = 0;
    return start ? start : end;
}

/* The small, unaccented form of a Latin, Greek or Cyrillic letter. */
static uint32_t fold(uint32_t c) {
    static const char latin[] = "aaaaaa ceeeeiiii nooooo  uuuuy  "; /* from 0xC0, and again from 0xE0 */
    if (c < 0x80) return (uint32_t)tolower((int)c);
    if (c >= 0xC0 && c <= 0xFF && latin[c % 32] != ' ') return (uint32_t)latin[c % 32];
    if ((c >= 0xC0 && c < 0xDF && c != 0xD7) || (c >= 0x391 && c <= 0x3A9) || (c >= 0x410 && c < 0x430)) return c + 32;
    if ((c >= 0x100 && c < 0x138) || (c >= 0x14A && c < 0x178)) return c | 1;
    if ((c >= 0x139 && c < 0x149) || (c >= 0x179 && c < 0x17F)) return c + c % 2;
    return c == 0xB5 ? 0x3BC : c >= 0x400 && c < 0x410 ? c + 80 : c;
}

static uint32_t next_folded(const char **text, int letters_only) {
    for (;;) {
        uint32_t c = text_next_plain(text);
        int is_accent = c >= 0x300 && c < 0x370, is_punctuation = c && c < 0x80 && !isalnum((int)c);
        if (c == '.' && !**text) return 0;
        if (!is_accent && !(letters_only && is_punctuation)) return fold(c);
    }
}

static int same_folded(const char *a, const char *b, int letters_only) {
    for (;;) {
        uint32_t c = next_folded(&a, letters_only);
        if (c != next_folded(&b, letters_only)) return 0;
        if (!c) return 1;
    }
}

int text_same(const char *a, const char *b) { return same_folded(a, b, 0); }
int text_same_name(const char *a, const char *b) { return same_folded(a, b, !same_folded(a, "", 1)); }

int text_among(const char *text, const char *const *words) {
    while (*words && !text_same(text, *words)) words++;
    return *words != NULL;
}

int text_among_names(const char *text, const char *const *names) {
    while (*names && !text_same_name(text, *names)) names++;
    return *names != NULL;
}
