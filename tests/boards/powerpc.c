/* glibc's sin and cos use an instruction (mffscrni) that QEMU 7.2 does not emulate on 32-bit PowerPC.
 * The topics that run there need them only to make up readings, so single precision will do. */
#include <math.h>

double sin(double x) { return (double)sinf((float)x); }
double cos(double x) { return (double)cosf((float)x); }
