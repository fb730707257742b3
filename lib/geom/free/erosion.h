/* Shrinks a union of rectangles. */
#ifndef GEOM_FREE_EROSION_H
#define GEOM_FREE_EROSION_H
#include "geom/rect_set.h"

/* Replaces set by disjoint rectangles that cover the places at least margin inside the union of from, along both axes.
 * Parts without area are left out. O((n + c) log n) for c corners. False means out of memory. */
bool union_erode(struct rect_set *set, const struct rect_set *from, const struct decimal *margin);
#endif
