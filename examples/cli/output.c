#include "output.h"
#include "messages.h"
#include "number.h"
#include "text.h"
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MINUS "\xE2\x88\x92"

static int is_digit(char c) { return c >= '0' && c <= '9'; }

/* ---- One number. Each reader gives the end of it, or NULL. ---- */

/* The length of a mark of thousands: the other of . and , an apostrophe, an underscore, or a space that does not break.
 */
static size_t group_mark(const char *at, char decimal) {
    static const char *const marks[] = {"'", "_", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x99"};
    for (size_t k = 0; k < sizeof marks / sizeof *marks; k++)
        if (strncmp(at, marks[k], strlen(marks[k])) == 0) return strlen(marks[k]);
    return *at == (decimal == ',' ? '.' : ',');
}

/* The end of a whole number's digits. They take in 1,234,567, but stop at the first comma of a list such as 1,234,5. */
static const char *end_of_digits(const char *at, char decimal) {
    const char *leading = at + strspn(at, DIGITS), *end = leading;
    if (leading == at || leading - at > 3 || *at == '0') return leading;
    for (size_t mark = group_mark(end, decimal); mark > 0 && is_digit(end[mark]); mark = group_mark(end, decimal)) {
        if (strspn(end + mark, DIGITS) != 3) return leading;
        end += mark + 3;
    }
    return end;
}

static const char *read_numeral(const char *at, char decimal, int may_group, double *value) {
    char plain[512], *end;
    const char *digits = at + (*at == '-' || *at == '+');
    const int has_two_points =
        (size_t)(end_of_digits(digits, ',') - digits) >= strspn(digits, DIGITS) + strlen(".000.000");
    if (!decimal && has_two_points && digits[strspn(digits, DIGITS)] == '.') decimal = ','; /* as in 1.234.567 */
    const char *rest = may_group ? end_of_digits(digits, decimal) : digits + strspn(digits, DIGITS);
    size_t length = 0;
    if (rest == digits || (size_t)(rest - at) > sizeof plain / 2) {
        *value = strtod(at, &end);
        return end == at || (!isfinite(*value) && isalpha((unsigned char)*end)) ? NULL : end; /* "info" is not inf */
    }
    for (const char *from = at; from < rest; from++)
        if (from < digits || is_digit(*from)) plain[length++] = *from;
    strncpy(plain + length, rest, sizeof plain - length - 1);
    plain[sizeof plain - 1] = 0;
    if (*rest == decimal && is_digit(rest[1])) plain[length] = '.';
    *value = strtod(plain, &end);
    return rest + (end - plain - (ptrdiff_t)length);
}

/* 1:02.5 and 1:02:03, in seconds. */
static const char *read_clock(const char *at, char decimal, double *seconds) {
    const char *end = at + strspn(at, DIGITS);
    double part;
    if (end == at || *end != ':' || !is_digit(end[1])) return NULL;
    *seconds = strtod(at, NULL);
    for (int fields = 1; fields < 3 && *end == ':' && is_digit(end[1]); fields++) {
        if (strspn(end + 1, DIGITS) != 2 || end[1] > '5') return NULL;
        end = read_numeral(end + 1, decimal, 0, &part);
        *seconds = *seconds * 60 + part;
    }
    return end;
}

/* Two or three of hours, minutes and seconds, as in 1m2.5s, 1h2m and 2min 3s, in seconds. */
static const char *read_duration(const char *at, char decimal, double *seconds) {
    static const struct {
        const char *unit;
        double seconds;
    } fields[] = {{"h", 3600}, {"min", 60}, {"m", 60}, {"s", 1}};
    const char *end = NULL;
    int count = 0;
    *seconds = 0;
    for (size_t k = 0; k < sizeof fields / sizeof *fields && is_digit(*at); k++) {
        double part;
        const char *unit = read_numeral(at, decimal, 0, &part);
        const size_t length = strlen(fields[k].unit);
        if (!unit) break;
        unit += *unit == ' ';
        if (strncmp(unit, fields[k].unit, length) != 0 || isalpha((unsigned char)unit[length])) continue;
        *seconds += part * fields[k].seconds;
        count++;
        end = unit + length;
        at = end + (*end == ' ');
    }
    return count >= 2 ? end : NULL;
}

/* A duration or a numeral, which may have a typesetter's minus. */
static const char *read_number(const char *at, char decimal, int may_group, double *value) {
    const int is_negative = strncmp(at, MINUS, strlen(MINUS)) == 0 && is_digit(at[strlen(MINUS)]);
    if (is_negative) at += strlen(MINUS);
    const char *end = read_clock(at, decimal, value);
    if (!end) end = read_duration(at, decimal, value);
    if (!end) end = read_numeral(at, decimal, may_group, value);
    if (is_negative) *value = -*value;
    return end;
}

/* The unit that follows a number, if it is one that programs change to suit the number's size; or NULL. */
static const char *scaled_unit(const char *end) {
    static const char *const units[] = {"ns", "us", "µs", "μs", "ms",  "s",   "min", "B",
                                        "kB", "KB", "MB", "GB", "KiB", "MiB", "GiB"};
    end += *end == ' ';
    for (size_t k = 0; k < sizeof units / sizeof *units; k++)
        if (strncmp(end, units[k], strlen(units[k])) == 0 && !isalnum((unsigned char)end[strlen(units[k])]))
            return units[k];
    return NULL;
}

/* The first number from `at` on. It may follow punctuation, as in t=1.5s, but not a letter, as in x86, unless it starts
 * the text. */
static const char *find_number(const char *text, const char *at, char decimal, double *value) {
    for (; *at; at++) {
        const char before = (char)(at > text ? at[-1] : ' ');
        if (*at == ' ' || isalnum((unsigned char)before) || before == '_' || (*at == '.' && before == '.')) continue;
        const int is_in_list = before == ',' && at - 1 > text && is_digit(at[-2]);
        const char *end = read_number(at, decimal, !is_in_list, value);
        if (end) return end;
    }
    return NULL;
}

/* ---- Lines ---- */

/* The verdict of the word that starts here, or NaN. */
static double verdict_at(const char *at) {
    char word[8] = "";
    size_t length = 0;
    while (isalpha((unsigned char)at[length])) length++;
    if (length < sizeof word) memcpy(word, at, length);
    return plain_verdict_of(word);
}

static void take_verdict(output *out, int k, double verdict) {
    out->says_pass[k] = verdict > 0;
    out->says_fail[k] = verdict == 0;
}

static void find_last_verdict(output *out, int k) {
    for (const char *at = out->line; *at; at++) {
        if (!isalpha((unsigned char)*at) || (at > out->line && isalpha((unsigned char)at[-1]))) continue;
        const double verdict = verdict_at(at);
        if (!isnan(verdict)) take_verdict(out, k, verdict);
    }
}

static void find_last_number(output *out, int k) {
    const char *at = out->line, *end;
    double value;
    while ((end = find_number(out->line, at, out->options->decimal, &value)) != NULL) {
        out->saw_comma = at > out->line && *at == ',' && is_digit(at[1]) && strchr(out->line, ',') == at &&
                         at + 1 + strspn(at + 1, DIGITS) == end;
        out->values[k] = value;
        out->units[k] = scaled_unit(end);
        out->is_found[k] = 1;
        at = end;
    }
}

static void find_number_after(output *out, int k, const char *text) {
    for (const char *at = strstr(out->line, text); at; at = strstr(at + 1, text)) {
        const char *after = at + strlen(text);
        double value = verdict_at(after + strspn(after, " :="));
        if (!isnan(value)) {
            take_verdict(out, k, value);
            out->is_found[k] = 0;
            continue;
        }
        const char *end = find_number(after, after, out->options->decimal, &value);
        if (!end) continue;
        out->saw_comma |= *end == ',' && is_digit(end[1]) && !strchr(end + 1, ',') && value == floor(value);
        out->values[k] = value;
        out->units[k] = scaled_unit(end);
        out->is_found[k] = 1;
    }
}

static void scan_line(output *out) {
    out->line[out->length] = 0;
    for (int k = 0; k < out->options->result_count; k++) {
        const request *r = out->options->results + k;
        if (r->source == FROM_LAST_NUMBER) find_last_number(out, k);
        if (r->source == FROM_LAST_NUMBER) find_last_verdict(out, k);
        if (r->source == FROM_TEXT) find_number_after(out, k, r->text);
    }
}

void output_end(output *out) {
    scan_line(out);
    out->length = 0;
}

/* No terminal acts on these controls, and the last two bytes are never in UTF-8. */
static int is_binary_byte(unsigned char c) { return c < '\a' || (c > 0x0F && c < ' ' && c != '\033') || c >= 0xFE; }

void output_take(output *out, const char *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const unsigned char c = (unsigned char)bytes[i];
        const int is_escape = out->in_escape || c == '\033'; /* colour codes have digits too */
        out->in_escape = is_escape && !isalpha(c) && c != '\n';
        out->is_binary |= is_binary_byte(c);
        if (c == '\n' || c == '\r') {
            output_end(out);
        } else if (!is_escape) {
            out->line[out->length++] = (char)(c < ' ' ? ' ' : c);
        }
        if (out->length + 1 == sizeof out->line) { /* what is cut in two here is read whole with the rest */
            const size_t dropped = sizeof out->line / 2;
            scan_line(out);
            out->length -= dropped;
            memmove(out->line, out->line + dropped, out->length);
        }
    }
}

const char *output_fault(const output *out, int k) {
    const request *r = out->options->results + k;
    if (r->source == FROM_CLOCK || r->source == FROM_SETTING) return NULL;
    if (r->source == FROM_LAST_NUMBER && out->is_binary) return "it printed binary data, and not a number";
    if (!out->is_found[k] && r->source == FROM_TEXT)
        return formatted("it printed no number after \"%s\" on standard output", r->text);
    if (!out->is_found[k]) return "it printed no number on standard output";
    return isfinite(out->values[k]) ? NULL : "its number is not finite";
}
