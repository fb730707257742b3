/* The area at each depth. */
#ifndef GEOM_UNION_DEPTH_HISTOGRAM_H
#define GEOM_UNION_DEPTH_HISTOGRAM_H
#include "geom/int_coords.h"

/* areas[d] is the area covered exactly d times, for d from 1 to before count; in scratch memory. The keys are
 * COORDS_NUMBERS. */
bool depth_histogram(const struct int_coords *coords, struct amount **areas, size_t *count);
#endif
