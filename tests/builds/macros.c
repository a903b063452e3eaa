/* Names that Arduino.h and windows.h take. Here any use of one is an error. */
#include <float.h>
#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define TAKEN @

/* Arduino */
#define min(...) TAKEN
#define max(...) TAKEN
#define abs(...) TAKEN
#define round(...) TAKEN
#define sq(...) TAKEN
#define constrain(...) TAKEN
#define radians(...) TAKEN
#define degrees(...) TAKEN
#define bit(...) TAKEN
#define word(...) TAKEN
#define lowByte(...) TAKEN
#define highByte(...) TAKEN
#define interrupts(...) TAKEN
#define F(...) TAKEN
#define PI TAKEN
#define HALF_PI TAKEN
#define TWO_PI TAKEN
#define EULER TAKEN
#define HIGH TAKEN
#define LOW TAKEN
#define DEFAULT TAKEN
#define B0 TAKEN
#define B1 TAKEN

/* Windows */
#define near TAKEN
#define far TAKEN
#define small TAKEN
#define hyper TAKEN
#define interface TAKEN
#define pascal TAKEN
#define cdecl TAKEN
#define IN TAKEN
#define OUT TAKEN
#define ERROR TAKEN
#define DELETE TAKEN
#define INFINITE TAKEN
#define rad1 TAKEN
#define rad2 TAKEN
#define grp1 TAKEN
#define scr1 TAKEN

#define BDC_NO_SIMD /* as on both */
#define BDC_IMPLEMENTATION
#include "bdc.h"
