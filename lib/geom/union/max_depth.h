/* The place that the most rectangles cover. */
#ifndef GEOM_UNION_MAX_DEPTH_H
#define GEOM_UNION_MAX_DEPTH_H
#include "geom/int_coords.h"

/* Finds the greatest depth, and a witness: a rectangle one coord wide and high that has this depth, at the lowest y
 * where it occurs. Rectangles without area cover nothing; if nothing is covered, the depth is 0 and the witness means
 * nothing. O(n log n) time on all threads, and O(n) scratch memory, which is released. */
bool union_deepest(const struct int_coords *coords, int32_t *depth, struct irect *witness);
#endif
