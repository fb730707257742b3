/* A short cut for rectangles that lie many deep. */
#ifndef GEOM_UNION_CULL_H
#define GEOM_UNION_CULL_H
#include "geom/int_coords.h"

/* Where a sample shows heavy overlap, replaces the rectangles by fewer with the same union, in scratch memory: on a
 * coarse grid, the cells that some rectangle covers whole take the place of all rectangles within them. O(n). */
bool cull_hidden(struct int_coords *coords);
#endif
