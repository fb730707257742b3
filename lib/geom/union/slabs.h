/* A region as slabs: on each horizontal line its longest covered intervals, each kept for as long as it stays the same.
 *
 *	    +-------+
 *	    |   c   |       The slabs are disjoint and cover the region. No two share a whole side, there are
 *	+---+-------+       no more of them than corners, and they do not depend on the rectangles that made it.
 *	|     b     |
 *	+-------+---+
 *	|   a   |
 *	+-------+
 */
#ifndef GEOM_UNION_SLABS_H
#define GEOM_UNION_SLABS_H
#include "geom/int_coords.h"

/* Slabs are numbered in the order they open. */
struct slab {
	int32_t x1, x2, y1;
	uint32_t number;
};

/* What happens at one y, from left to right. */
struct slab_level {
	int32_t y;
	const struct slab *closed, *opened;
	size_t closed_count, opened_count;
};

typedef bool level_visitor(void *context, const struct slab_level *level);

/* The places that are covered at least min_depth times; or, given a rectangle around all the others, the rest of that.
 */
struct slab_region {
	int32_t min_depth;
	const struct irect *outside_in;
};

/* Sweeps the region upwards. The keys are COORDS_NUMBERS. O((n + c) log n) time for c corners, and O(n + c) memory at
 * worst. */
bool slabs_sweep(const struct int_coords *coords, struct slab_region region, level_visitor *visit, void *context);
#endif
