/* A guess at the options that a file needs, for a message. */
#ifndef INPUT_COLUMN_HINTS_H
#define INPUT_COLUMN_HINTS_H
#include "input/column_names.h"

/* names is NULL without a header, and cells is 0 without a first row of data. */
struct shown column_hint(const struct span *names, size_t columns, const struct span *first_data, size_t cells,
			 enum wanted wanted);
#endif
