/* Keeps a spreadsheet from evaluating text as a formula. */
#ifndef IO_FORMULA_GUARD_H
#define IO_FORMULA_GUARD_H
#include "base/text.h"

/* Appends the cell, with an apostrophe at each place where a spreadsheet could begin a formula. */
void formula_guard_add(struct text *text, struct span cell);
#endif
