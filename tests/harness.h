/* The whole harness. A topic file defines its tests with TEST, and lists them in one RUN_TESTS. */
#ifndef TESTS_HARNESS_H
#define TESTS_HARNESS_H
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Under ASan, a study's buffer is poisoned but for its arrays, which have gaps between them. */
#ifdef TEST_POISON
#include <sanitizer/asan_interface.h>
#define BDCI_GAP 32
#define GAP_BYTES 4096 /* room for all of them */
#define BDCI_CARVED(pointer, bytes) ASAN_UNPOISON_MEMORY_REGION(pointer, bytes)
#define POISON(pointer, bytes) ASAN_POISON_MEMORY_REGION(pointer, bytes)
#else
#define GAP_BYTES 0
#define POISON(pointer, bytes) ((void)0)
#endif

#ifdef BDC_FLOAT
#define BY_PRECISION(if_double, if_float) (if_float)
#else
#define BY_PRECISION(if_double, if_float) (if_double)
#endif
#define COUNT(array) ((int)(sizeof(array) / sizeof(array)[0]))

typedef enum { PASSED, FAILED, SKIPPED } outcome;
static outcome test_outcome;

static inline int check(int holds, const char *text, const char *file, int line) {
    if (holds) return 1;
    printf("%s:%d: %s\n", file, line, text);
    test_outcome = FAILED;
    return 0;
}

static inline int check_near(double got, double wanted, double tolerance, const char *text, const char *file,
                             int line) {
    if (fabs(got - wanted) <= tolerance) return 1;
    printf("%s:%d: %s is %.17g, not within %g of %.17g\n", file, line, text, got, tolerance, wanted);
    test_outcome = FAILED;
    return 0;
}

/* Both give whether they held, and the test goes on. REQUIRE ends it. */
#define CHECK(condition) check((condition) != 0, #condition, __FILE__, __LINE__)
#define CHECK_NEAR(got, wanted, tolerance) \
    check_near((double)(got), (double)(wanted), (double)(tolerance), #got, __FILE__, __LINE__)
#define REQUIRE(condition) \
    do { \
        if (!(condition)) { \
            check(0, #condition, __FILE__, __LINE__); \
            return; \
        } \
    } while (0)
#define SKIP() \
    do { \
        test_outcome = SKIPPED; \
        return; \
    } while (0)

typedef struct {
    const char *name;
    void (*run)(void);
} test;
#define TEST(name) static void name(void)
#define CASE(name) \
    { #name, name }

/* Prints "ok", "FAILED" or "skipped" and each test's name, which is what `make test` counts. */
static inline int run_tests(const test *tests, int count, const char *only) {
    static const char *const words[] = {"ok", "FAILED", "skipped"};
    int failed = 0;
    for (int i = 0; i < count; i++) {
        if (only && !strstr(tests[i].name, only)) continue;
        test_outcome = PASSED;
        tests[i].run();
        printf("%s %s\n", words[test_outcome], tests[i].name);
        fflush(stdout);
        failed |= test_outcome == FAILED;
    }
    return failed;
}

#define RUN_TESTS(...) \
    int main(int argc, char **argv) { \
        static const test tests[] = {__VA_ARGS__}; \
        return run_tests(tests, COUNT(tests), argc > 1 ? argv[1] : NULL); \
    }

#endif
