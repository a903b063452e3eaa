/* All that bdc.h needs of <math.h>. WebAssembly has an instruction for it. */
#define sqrt __builtin_sqrt
