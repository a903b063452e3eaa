/* A private copy of the library in single precision, so that one program can score both precisions. */
#define BDC_FLOAT
#define BDC_STATIC
#define BDC_IMPLEMENTATION
#include "bdc.h"
#include "search.h"

void search_in_float(trial *t) { search_with_defaults(t); }
