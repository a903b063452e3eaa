#include "number.h"
#include "text.h"
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 400, LONGEST_UNIT = 12 }; /* %f can print 309 digits before the point */

static int is_unit(const char *text) {
    unsigned char first = (unsigned char)*text;
    if (!first) return 1;
    return (isalpha(first) || first == '%' || first > 0x7F) && strlen(text) <= LONGEST_UNIT &&
           !strpbrk(text, DIGITS " ,;");
}

/* Removes the thousands marks from the digits at `at`, and says whether there were any. */
static int ungroup(char *at, char decimal) {
    const size_t leading = strspn(at, DIGITS);
    const char mark = at[leading];
    int grouped = 0;
    if (leading < 1 || leading > 3 || *at == '0' || !mark || mark == decimal || !strchr(",. '", mark)) return 0;
    for (at += leading; *at == mark && strspn(at + 1, DIGITS) == 3; at += 3, grouped = 1)
        memmove(at, at + 1, strlen(at));
    return grouped;
}

static int is_currency(uint32_t c) {
    enum { POUND = 0xA3, YEN = 0xA5, EURO = 0x20AC, RUPEE = 0x20B9 };
    return c == '$' || c == POUND || c == YEN || c == EURO || c == RUPEE;
}

/* Gives what follows the likes of "± 2.5" and "(± 2.5)", or NULL if the text has none. After a number with decimals,
 * "(2.5)" is one too; 1 (5) may be a catalyst and its amount. Letters from a to f there are no unit: tables mark with
 * them which means differ. */
static const char *after_uncertainty(const char *text, int has_decimals) {
    static const char *const signs[] = {"±", "+/-", "+-"};
    const char *digits = strpbrk(text, DIGITS), *first = text + strspn(text, " ");
    if (!digits) return NULL;
    const char *end = digits + strspn(digits, DIGITS ".,eE+-");
    while (!isdigit((unsigned char)end[-1])) end--;
    const int is_bracketed = *first == '(' && *end == ')';
    int is_marked = is_bracketed && has_decimals && digits == first + 1;
    for (size_t k = 0; k < sizeof signs / sizeof *signs; k++)
        is_marked |= strstr(text, signs[k]) && strstr(text, signs[k]) < digits;
    end += is_bracketed;
    return !is_marked ? NULL : end[strspn(end, " abcdef")] ? end : "";
}

int number_read(const char *text, char decimal, numeral *out) {
    char plain[LONGEST_NUMBER], *end;
    size_t length = 0;
    size_t dropped = 0; /* the currency's sign, and spaces after it */
    out->currency = 0;
    for (const char *at = text; *at;) {
        const uint32_t c = text_next_plain(&at);
        const int is_leading = length == 0 || (length == 1 && *plain == '-');
        if (length + 1 == sizeof plain) return 0;
        if (is_leading && (out->currency ? c == ' ' : is_currency(c))) {
            if (!out->currency) out->currency = c;
            dropped++;
        } else {
            plain[length++] = (char)(c < 0x80 ? c : 'u');
        }
    }
    plain[length] = 0;
    char *digits = plain + (*plain == '-' || *plain == '+');
    out->grouped = ungroup(digits, decimal);
    char *mark = digits + strspn(digits, DIGITS);
    if ((mark == digits && *mark != decimal) || (*mark == '.' && decimal != '.') || *mark == 'x' || *mark == 'X')
        return 0;
    if (*mark == decimal) *mark = '.';
    out->value = strtod(plain, &end);
    out->unit = text;
    for (size_t left = dropped + length - strlen(end); left > 0; left--) text_next(&out->unit);
    const char *unit = strchr(".,", *end) ? NULL : after_uncertainty(out->unit, *mark == '.'),
               *rest = unit ? unit : end;
    out->is_uncertain = unit != NULL;
    if (unit) out->unit = unit;
    return end > plain && isfinite(out->value) && is_unit(rest + (*rest == ' '));
}

int number_is(const char *text) {
    numeral n;
    return (number_read(text, '.', &n) && !*n.unit) || (number_read(text, ',', &n) && !*n.unit);
}

int number_read_either(const char *text, numeral *out) {
    return number_read(text, '.', out) || number_read(text, ',', out);
}

int number_starts(const char *text) { return number_read_either(text, &(numeral){0}); }

int number_read_plain(const char *text, double *value) {
    numeral n;
    if (!number_read(text, strchr(text, ',') ? ',' : '.', &n) || n.grouped || *n.unit || n.currency || n.is_uncertain)
        return 0;
    *value = n.value;
    return 1;
}

double plain_verdict_of(const char *text) {
    static const char *const passes[] = {"pass", "passed", "yes", "true", NULL};
    static const char *const fails[] = {"fail", "failed", "no", "false", NULL};
    return text_among(text, passes) ? 1 : text_among(text, fails) ? 0 : (double)NAN;
}

/* A spreadsheet writes TRUE and FALSE in its own language. */
double verdict_of(const char *text) {
    static const char *const passes[] = {"y", "p",  "t",   "ok", "success", "good", "go",        "✓",
                                         "✔", "ja", "oui", "si", "wahr",    "vrai", "verdadero", NULL};
    static const char *const fails[] = {"n", "f", "ng",   "nok", "not ok", "failure", "bad",   "no go",
                                        "✗", "✘", "nein", "non", "falsch", "faux",    "falso", NULL};
    return text_among_names(text, passes) ? 1 : text_among_names(text, fails) ? 0 : plain_verdict_of(text);
}

int number_is_failure(const char *text) {
    static const char *const words[] = {"failed", "fail", "failure", "nan", "inf", "infinity", NULL};
    return text_among(text + (*text == '-' || *text == '+'), words);
}

span widened(span s, double value) { return (span){fmin(s.low, value), fmax(s.high, value)}; }

int number_compare(const void *a, const void *b) {
    const double p = *(const double *)a, q = *(const double *)b;
    return (p > q) - (p < q);
}

double number_rounding(const char *text) {
    const char *mark = strpbrk(text, ".,");
    const char *end = text + strspn(text, DIGITS "+-.,");
    const double exponent = *end == 'e' || *end == 'E' ? (double)strtol(end + 1, NULL, 10) : 0;
    return 0.505 * pow(10, exponent - (mark ? (double)strspn(mark + 1, DIGITS) : 0));
}

double number_round(double value, int digits) {
    char text[32];
    snprintf(text, sizeof text, "%.*g", digits, value);
    return strtod(text, NULL);
}

number_text number_write(double value, char decimal) {
    number_text out;
    int digits = 15;
    while (digits < 17 && number_round(value, digits) != value) digits++;
    snprintf(out.text, sizeof out.text, "%.*g", digits, value == 0 ? 0 : value);
    char *point = strchr(out.text, '.');
    if (point) *point = decimal;
    return out;
}
