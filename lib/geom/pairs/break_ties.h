/* Renumbers the ends of rectangles so that the sweeps of sweep.h meet no ties. Private to those. */
#ifndef GEOM_PAIRS_BREAK_TIES_H
#define GEOM_PAIRS_BREAK_TIES_H
#include "geom/rect.h"

/* An event is the index of a rectangle that opens, or with this bit one that closes. */
#define CLOSES 0x80000000U

enum numbering {
	BY_OPENS, /* a low end is its place among the low ends, and a high end is how many low ends come before it */
	BY_ENDS,  /* each end is its place among all ends */
};

/* Numbers the ends in place, BY_OPENS along x and as asked along y, so that the same rectangles overlap as before.
 * Returns the 2 * count events along x in order, in scratch memory, or NULL on failure. O(n). */
uint32_t *break_ties(struct irect *irects, size_t count, enum numbering in_y);
#endif
