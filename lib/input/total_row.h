/* The row of sums that a spreadsheet has under its data. */
#ifndef INPUT_TOTAL_ROW_H
#define INPUT_TOTAL_ROW_H
#include "input/row_parser.h"

/* A quick test that every line with such a row passes. */
bool mentions_total(struct span line);
/* Whether a cell says Total or Sum, and each coordinate is empty or its column's sum. */
bool row_is_total(const struct row *row, const double sums[4]);
#endif
