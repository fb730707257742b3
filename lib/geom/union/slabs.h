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

/* The level, which may be empty, is valid only during the call. False is a failure. */
typedef bool level_visitor(void *context, const struct slab_level *level);

/* What at least min_depth rectangles cover; or, given a rectangle outside_in around them all, the rest of that. */
struct slab_region {
	int32_t min_depth;
	const struct irect *outside_in;
};

/* Visits the levels from the bottom up, one at a time but on any thread. The coords must be COORDS_NUMBERS.
 * O((n + c) log n) time for c corners, and O(n + c) memory at worst, all of which it frees. */
bool slabs_sweep(const struct int_coords *coords, struct slab_region region, level_visitor *visit, void *context);
#endif
