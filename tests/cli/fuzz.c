/* Feeds the table reader damaged files, under ASan and UBSan: fuzz [ROUNDS [SEED]].
 * It must refuse with a message, or give finite numbers and cells that survive being written and read again. */
#define _POSIX_C_SOURCE 200809L
#include "examples/cli/table.h"
#include "examples/common/rng.h"
#include <stdlib.h>
#include <string.h>

enum { MOST_BYTES = 600 };
#define PICK(random, array) (array)[rng_below(random, (int)(sizeof(array) / sizeof *(array)))]

static const char *const samples[] = {
    "temp,rate,solvent,yield\n20,0.5,water,3.25\n30,1e-2,\"eth,\"\"anol\",failed\n40,2,water,\n",
    "Title\r\n\r\nT (°C);x;yield\r\n(K);mm;%\r\n1.234,5;−2;45%\r\n1 000;0,5;7%\r\nTotal;;52%\r\n",
    "1\t2,5\t3\n4\t1,234\tnan\n# remark\n",
    "sep=|\na|'=b\n\"1\n2\"|１２\n",
    "x y\n1 2\n",
    ""};
static const char *const pieces[] = {",",
                                     ";",
                                     "\t",
                                     "\"",
                                     "\"\"",
                                     "\n",
                                     "\r",
                                     " ",
                                     ".",
                                     "-",
                                     "'",
                                     "=",
                                     "#",
                                     "000",
                                     "1e999",
                                     "0x",
                                     "$",
                                     "\xE2\x82\xAC",
                                     "nan",
                                     "yield",
                                     "\xEF\xBB\xBF",
                                     "\xFF\xFE",
                                     "\xC2\xA0",
                                     "\xF0\x9F\x98\x80",
                                     "\xED\xA0\x80",
                                     "\033[1m",
                                     "sep="};

static size_t damage(rng *random, unsigned char *bytes, size_t size) {
    const size_t at = (size_t)rng_below(random, (int)size + 1), span = (size_t)rng_below(random, (int)(size - at) + 1);
    const int kind = rng_below(random, 8);
    const char *piece = PICK(random, pieces);
    const size_t added = kind == 0 ? span : strlen(piece);
    if (kind == 1) {
        memmove(bytes + at, bytes + at + span, size - at - span);
        return size - span;
    }
    if (kind == 2 && at < size) bytes[at] = (unsigned char)rng_bits(random);
    if (kind == 2 || size + added > MOST_BYTES) return size;
    memmove(bytes + at + added, bytes + at, size - at); /* which by itself repeats a span */
    for (size_t i = 0; kind != 0 && i < added; i++) bytes[at + i] = (unsigned char)piece[i];
    return size + added;
}

static size_t make_file(rng *random, unsigned char *bytes) {
    const text_encoding encoding = rng_below(random, 2) ? TEXT_UTF8 : (text_encoding)rng_below(random, 6);
    FILE *file = fmemopen(bytes, MOST_BYTES, "w");
    for (const char *at = PICK(random, samples); *at;) text_encode(file, text_next(&at), encoding);
    size_t size = (size_t)ftell(file);
    fclose(file);
    for (int count = rng_below(random, 12); count > 0; count--) size = damage(random, bytes, size);
    return size;
}

static int survives_writing(const table *t, int row) {
    const char *cells[MOST_BYTES + 1];
    char *text = NULL;
    size_t size = 0;
    csv_dialect dialect = t->dialect;
    FILE *file = open_memstream(&text, &size);
    dialect.encoding = TEXT_UTF8;
    for (int j = 0; j < t->columns; j++) cells[j] = table_cell(t, row, j);
    csv_write(file, &dialect, cells, t->columns);
    fclose(file);
    csv again = csv_split(text, dialect.separator);
    int same = !again.error && again.record_count <= 1;
    for (int j = 0; same && j < t->columns; j++)
        same = strcmp(cells[j], again.record_count ? csv_cell(&again, again.records, j) : "") == 0;
    csv_free(&again), free(text);
    return same;
}

static int is_sound(const table *t) {
    int sound = table_find(t, "yield") < t->columns;
    for (int i = 0; i < t->rows; i++) {
        double value = 0;
        for (int j = 0; j < t->columns; j++) sound &= table_number(t, i, j, &value) != CELL_NUMBER || isfinite(value);
        sound &= survives_writing(t, i);
    }
    return sound;
}

int main(int argc, char **argv) {
    const long rounds = argc > 1 ? strtol(argv[1], NULL, 10) : 20000;
    rng random = {argc > 2 ? strtoull(argv[2], NULL, 10) : 1};
    long accepted = 0;
    for (long round = 0; round < rounds; round++) {
        unsigned char made[MOST_BYTES];
        const size_t size = make_file(&random, made);
        const table_hints hints = {round % 2 ? "yield" : NULL, "\0\0.,"[rng_below(&random, 4)]};
        unsigned char *exact = memcpy(malloc(size ? size : 1), made, size); /* so that ASan sees one byte too far */
        table t;
        const int read = table_parse(&t, exact, size, &hints), sound = read ? is_sound(&t) : *t.error != 0;
        accepted += read;
        table_free(&t), free(exact);
        if (sound) continue;
        printf("FAILED fuzz, in round %ld, on:\n", round);
        fwrite(made, 1, size, stdout);
        return 1;
    }
    printf("ok fuzz: %ld files read, %ld refused\n", accepted, rounds - accepted);
    return 0;
}
