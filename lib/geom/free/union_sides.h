/* The vertical sides of a union of rectangles, which are the events of a sweep inside it. */
#ifndef GEOM_FREE_UNION_SIDES_H
#define GEOM_FREE_UNION_SIDES_H
#include "geom/rect.h"

/* Each is a vertical segment that is as long as it can be, and they are in order of x. All zeros is empty. */
struct union_sides {
	irect_vector entries; /* the union lies to their right */
	irect_vector exits;   /* and to their left */
};

/* The rectangles are in ranks below ranks, and are overwritten. Those without area add nothing. O((n + c) log n) time
 * and O(n + c) memory for c corners. The caller frees both vectors, even if this fails for lack of memory. */
bool union_sides_find(struct union_sides *sides, struct irect *irects, size_t count, size_t ranks);
#endif
