/* What a single cell looks like. */
#ifndef INPUT_CELL_KINDS_H
#define INPUT_CELL_KINDS_H
#include "base/text.h"

/* Under either decimal mark. */
bool looks_numeric(struct span cell);
size_t count_numeric(const struct span *cells, size_t count);
/* Of a flag such as iscrowd: anything but nothing, a zero, false and no. */
bool cell_is_true(struct span cell);
/* NaN, n/a and the like. */
bool stands_for_number(struct span cell);
/* mm, [px] and the like, or a rule of dashes. */
bool is_unit(struct span cell);
#endif
