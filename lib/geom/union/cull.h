/* Drops rectangles that others hide, where they lie many deep. */
#ifndef GEOM_UNION_CULL_H
#define GEOM_UNION_CULL_H
#include "geom/int_coords.h"

/* Where a sample shows heavy overlap, replaces the rectangles by fewer with the same union, in scratch memory. Depths
 * above 1 are not kept. The old rectangles are not written to, and a failure leaves coords as it was. O(n). */
bool cull_hidden(struct int_coords *coords);
#endif
