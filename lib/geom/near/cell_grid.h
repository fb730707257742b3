/* The one nearest of every rectangle of a set, without a tree, where they are small and evenly spread. */
#ifndef GEOM_NEAR_CELL_GRID_H
#define GEOM_NEAR_CELL_GRID_H

#include "geom/near/near.h"

/* The gaps are in the set's units. With them, printing needs no second look at a rectangle, which would miss the cache.
 */
struct nearest_row {
	uint32_t row;
	int32_t gap_x, gap_y;
};

/* Sets *nearest to each row's nearest other row, in scratch memory; or to NULL where the set or the rule does not suit,
 * which it finds out in O(n). False means out of memory. */
bool cell_grid_find_all(const struct rect_set *set, struct near_rule rule, struct nearest_row **nearest);

#endif
