/* A short cut for boxes that lie many deep. */
#ifndef GEOM_UNION_CULL_H
#define GEOM_UNION_CULL_H
#include "geom/int_coords.h"

/* Where a sample shows heavy overlap, replaces the boxes by fewer with the same union, in scratch memory: on a coarse
 * grid, the cells that some box covers whole take the place of all boxes within them. O(n). */
bool drop_hidden(struct keys *keys);
#endif
