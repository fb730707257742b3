/* Measures of what rectangles cover. They use every thread and O(n) memory, and round nothing. The keys are
 * COORDS_NUMBERS. */
#ifndef GEOM_UNION_MEASURE_H
#define GEOM_UNION_MEASURE_H
#include "geom/int_coords.h"

/* Adds the area and the perimeter of the places covered at least min_depth times; perimeter may be NULL.
 * O(n log n) for a depth of 1, else O(n^1.5) at worst. */
bool union_measure(const struct int_coords *coords, int32_t min_depth, struct sum *area, struct sum *perimeter);

/* Subtracts, times over, the length of the line y = at along which both sides are covered min_depth times.
 * Cutting a region there gives each of the two parts that much perimeter. With AXIS_X the line is x = at. */
bool union_subtract_seam(const struct int_coords *coords, const struct irect *irects, size_t count, enum axis across,
			 int32_t at, int32_t min_depth, int times, struct sum *perimeter);
#endif
