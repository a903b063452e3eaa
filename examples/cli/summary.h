/* Rows that sum up other rows, such as Total, Mean and SD, wherever they stand. */
#ifndef CLI_SUMMARY_H
#define CLI_SUMMARY_H
#include "sheet.h"

/* Takes them out of the sheet, and says so. A word that one of the axes lists never marks one. */
void skip_summaries(sheet *s, const word_list *axes, int result); /* its column, or negative */

#endif
