/* Compiles only if the macros of releases 0.1.0 and 0.2.0, and their real type, hold. */
#include "bdc.h"

#if BDC_MAX_AXES != 256 || BDC_MAX_READINGS != 20000 || BDC_MAX_CANDIDATES != 10000000 || BDC_MAX_PROBES != 256
#error "a limit has changed"
#endif
#if BDC_MAX_RESULTS != 16
#error "the limit on results has changed"
#endif
#if !defined(BDC_H) || !defined(BDC_VERSION_MAJOR) || !defined(BDC_VERSION_MINOR) || !defined(BDC_VERSION_PATCH)
#error "a macro is gone"
#endif
const char version[] = "bdc " BDC_VERSION;

/* An enum's value must be an integer constant expression. */
enum { MEMORY = BDC_BYTES(3, 40), SAVE = BDC_SAVE_BYTES(3, 40) };
unsigned char memory[BDC_BYTES(1 + 2, 20 + 20)], save[BDC_SAVE_BYTES(1 + 2, 20 + 20)];
typedef char arguments_may_be_sums[sizeof memory == MEMORY && sizeof save == SAVE ? 1 : -1];

enum { RESULTS_MEMORY = BDC_RESULTS_BYTES(3, 40, 2), RESULTS_SAVE = BDC_RESULTS_SAVE_BYTES(3, 40, 2) };
unsigned char results_memory[BDC_RESULTS_BYTES(1 + 2, 20 + 20, 1 + 1)];
unsigned char results_save[BDC_RESULTS_SAVE_BYTES(1 + 2, 20 + 20, 1 + 1)];
typedef char these_may_be_too[sizeof results_memory == RESULTS_MEMORY && sizeof results_save == RESULTS_SAVE ? 1 : -1];

#ifdef BDC_FLOAT
float *real = (bdc_real *)0;
#else
double *real = (bdc_real *)0;
#endif
