/* A study that survives a power cut. Each save goes to the flash page that does not hold the newest
 * whole one, so a cut at any moment leaves that one to start from.
 *
 * Saves pass through `scratch` both ways, so it must hold the longest that may be in flash: see BDC_SAVE_BYTES. */
#ifndef SLOTS_H
#define SLOTS_H
#include "bdc.h"

/* Loads the newest whole save. BDC_EMPTY if there is none. */
bdc_status slots_load(bdc_study *study, unsigned char *scratch, size_t bytes);
/* For when that gives BDC_MISMATCH: adds the save's readings to the study, whose own save then replaces it.
 * An error is that of bdc_import, which changes nothing, or of slots_save. */
bdc_status slots_import(bdc_study *study, unsigned char *scratch, size_t bytes);
/* BDC_NO_MEMORY if the save is longer than `scratch` or a page. BDC_CORRUPT if the flash does not take it. */
bdc_status slots_save(const bdc_study *study, unsigned char *scratch, size_t bytes);
/* Erases both pages, or gives BDC_CORRUPT. Do this before saving a new study, whose counter starts again from 0. */
bdc_status slots_clear(void);

#endif
