/* The largest empty rectangle among many points, from the gaps between them in ever thinner strips. */
#ifndef GEOM_FREE_STRIP_GAPS_H
#define GEOM_FREE_STRIP_GAPS_H
#include "geom/free/branch_bound.h"

/* As search_region over the whole container, which has area and is in the numbers of the scale. Takes O(n log n) time
 * beyond the search's budget, on all threads, and O(n) scratch memory. False means out of memory. */
bool search_strip_gaps(struct largest_search *search, const struct rect_set *points, struct rect container,
		       struct scale scale);
#endif
