/* A study that survives a power cut. Each save goes to the flash page that does not hold the newest
 * whole one, so a cut at any moment leaves that one to start from. */
#ifndef SLOTS_H
#define SLOTS_H
#include "bdc.h"

/* Loads the newest whole save. BDC_EMPTY if there is none. */
bdc_status slots_load(bdc_study *study);
/* `scratch` holds the save on its way to flash. BDC_CORRUPT if it does not read back. */
bdc_status slots_save(const bdc_study *study, unsigned char *scratch, size_t bytes);
/* Erases both pages. Do this before saving a new study, whose counter starts again from 0. */
void slots_clear(void);

#endif
