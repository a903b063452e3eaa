/* Text in the encodings that spreadsheets save. Inside the program, all text is UTF-8. */
#ifndef CLI_TEXT_H
#define CLI_TEXT_H
#include <stdint.h>
#include <stdio.h>

#define DIGITS "0123456789"

typedef enum { TEXT_UTF8, TEXT_WINDOWS_1252, TEXT_UTF16_LE, TEXT_UTF16_BE, TEXT_UTF32_LE, TEXT_UTF32_BE } text_encoding;

/* A new string, without byte-order marks, control characters and colour codes. NULL if memory is short. */
char *text_decode(const unsigned char *bytes, size_t size, text_encoding *encoding);
void text_encode(FILE *file, uint32_t character, text_encoding encoding);

/* Takes one character from a string. */
uint32_t text_next(const char **text);
/* The same, with full-width forms, odd spaces and typographic signs as their ASCII twins. */
uint32_t text_next_plain(const char **text);
int text_length(const char *text); /* in characters */
/* Cuts white space from both ends, in place. */
char *text_trim(char *text);

int text_same(const char *a, const char *b);                /* but for letter case, accents and a final full stop */
int text_same_name(const char *a, const char *b);           /* and also spaces and punctuation */
int text_among(const char *text, const char *const *words); /* the same as one of these, which end with NULL */
int text_among_names(const char *text, const char *const *names);

#endif
