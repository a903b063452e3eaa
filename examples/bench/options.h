/* A benchmark's command line: pairs of --name and value. */
#ifndef BENCH_OPTIONS_H
#define BENCH_OPTIONS_H
#include <string.h>
#include "examples/common/must.h"

/* Small enough that no product of a seed, or of a number of seeds, overflows. */
enum { OPTION_LARGEST = 100000 };

typedef struct {
    int count;
    char **words;
} options;

/* `usage` shows each option that the program takes as "[--name VALUE]". Any other is refused. */
static inline options options_read(int argc, char **argv, const char *usage) {
    for (int i = 1; i < argc; i += 2) {
        char shown[64];
        snprintf(shown, sizeof shown, "[%s ", argv[i]);
        if (i + 1 == argc || !strstr(usage, shown)) fail("usage", usage);
    }
    return (options){argc, argv};
}

static inline const char *option_text(options given, const char *name, const char *otherwise) {
    for (int i = 1; i < given.count; i += 2)
        if (strcmp(given.words[i], name) == 0) return given.words[i + 1];
    return otherwise;
}

/* Reads up to `room` whole numbers, separated by commas, and returns how many there are. */
static inline int option_numbers(const char *name, const char *text, int least, int most, int *numbers, int room) {
    for (int count = 0; count < room;) {
        char *end = NULL;
        long number = strtol(text, &end, 10);
        if (end == text || number < least || number > most || (*end && *end != ',')) break;
        numbers[count++] = (int)number;
        if (!*end) return count;
        text = end + 1;
    }
    fprintf(stderr, "%s: expected at most %d whole number(s) from %d to %d\n", name, room, least, most);
    exit(EXIT_FAILURE);
}

typedef struct {
    int first, count;
} seed_range;

/* --first and --seeds. */
static inline seed_range option_seeds(options given, const char *usual_count) {
    seed_range seeds = {0, 0};
    option_numbers("--first", option_text(given, "--first", "0"), 0, OPTION_LARGEST, &seeds.first, 1);
    option_numbers("--seeds", option_text(given, "--seeds", usual_count), 1, OPTION_LARGEST, &seeds.count, 1);
    return seeds;
}

/* Whether an option's list, separated by commas, has this word. An option that is not given has every word. */
static inline int option_has(options given, const char *name, const char *word) {
    const char *list = option_text(given, name, word);
    for (;;) {
        size_t length = strcspn(list, ",");
        if (length == strlen(word) && strncmp(list, word, length) == 0) return 1;
        if (!list[length]) return 0;
        list += length + 1;
    }
}

#endif
