/* Compiles only if the first release's macros, and its real type, hold. */
#include "bdc.h"

#if BDC_MAX_AXES != 256 || BDC_MAX_READINGS != 20000 || BDC_MAX_CANDIDATES != 10000000 || BDC_MAX_PROBES != 256
#error "a limit has changed"
#endif
#if !defined(BDC_H) || !defined(BDC_VERSION_MAJOR) || !defined(BDC_VERSION_MINOR) || !defined(BDC_VERSION_PATCH)
#error "a macro is gone"
#endif
const char version[] = "bdc " BDC_VERSION;

/* An enum's value must be an integer constant expression. */
enum { MEMORY = BDC_BYTES(3, 40), SAVE = BDC_SAVE_BYTES(3, 40) };
unsigned char memory[BDC_BYTES(1 + 2, 20 + 20)], save[BDC_SAVE_BYTES(1 + 2, 20 + 20)];
typedef char arguments_may_be_sums[sizeof memory == MEMORY && sizeof save == SAVE ? 1 : -1];

#ifdef BDC_FLOAT
float *real = (bdc_real *)0;
#else
double *real = (bdc_real *)0;
#endif
