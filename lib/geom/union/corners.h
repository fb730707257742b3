/* The corners of a region. A place is in it when an odd number of them lie below and left of it. */
#ifndef GEOM_UNION_CORNERS_H
#define GEOM_UNION_CORNERS_H
#include "geom/int_coords.h"

/* Sort items, of x as the key and y as the payload, each by key_from_signed. Two at one place cancel. */
typedef VECTOR(uint64_t) corner_vector;

/* Replaces the corners by those of the places that the rectangles, which have area, cover at least min_depth times. The
 * rectangles are overwritten. O((n + c) log n) for c corners. */
bool corners_find(const struct int_coords *coords, struct irect *irects, size_t count, int32_t min_depth,
		  corner_vector *corners);
/* Turns what is in the rectangle into what is not. */
bool corners_invert(corner_vector *corners, struct irect irect);
#endif
