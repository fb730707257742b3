/* The area at each depth. */
#ifndef GEOM_UNION_DEPTH_HISTOGRAM_H
#define GEOM_UNION_DEPTH_HISTOGRAM_H
#include "geom/int_coords.h"

/* Sets (*areas)[d] to the area that exactly d rectangles cover, for d from 1 to before *count; entry 0 means nothing,
 * and *count is 0 if nothing is covered. In scratch memory. The coords must be COORDS_NUMBERS. Exact if their scale is,
 * and otherwise summed in long doubles. */
bool depth_histogram(const struct int_coords *coords, struct amount **areas, size_t *count);
#endif
