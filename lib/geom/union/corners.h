/* The corners of a region. A point is in the region when an odd number of them lie below and left of it. */
#ifndef GEOM_UNION_CORNERS_H
#define GEOM_UNION_CORNERS_H
#include "geom/int_coords.h"

/* Sort items, of x as the key and y as the payload, each by key_from_signed. Two at one place cancel. */
typedef VECTOR(uint64_t) corner_vector;

/* Replaces the corners by those of what at least min_depth rectangles cover, in no particular order. The rectangles
 * must have area, and are overwritten. O((n + c) log n) for c corners. The caller frees the vector, and releases the
 * scratch memory. */
bool corners_find(const struct int_coords *coords, struct irect *irects, size_t count, int32_t min_depth,
		  corner_vector *corners);
/* Within the rectangle, swaps the region with its complement. */
bool corners_invert(corner_vector *corners, struct irect irect);
#endif
