/* A region as polygons that are valid by the rules of the OGC: one for each part whose inside is connected, with rings
 * that touch each other only at points and never touch themselves. */
#ifndef GEOM_UNION_OUTLINE_H
#define GEOM_UNION_OUTLINE_H
#include "geom/int_coords.h"

#define NO_RING UINT32_MAX

/* A horizontal side, with the inside on its left when y points up. A vertical side leads from its end to the next. */
struct side {
	int32_t from, to, y;
	uint32_t next;
};

struct ring {
	uint32_t first_side, next; /* next ring of the polygon, or NO_RING */
};

struct outline {
	VECTOR(struct side) sides;
	VECTOR(struct ring) rings;
	VECTOR(uint32_t) shells; /* each polygon's outer ring, lowest first */
};

/* Of what at least min_depth rectangles cover. The coords must be COORDS_NUMBERS. The outline starts as all zeros, and
 * needs outline_free even after a failure. O((n + c) log n) time and O(n + c) memory for c corners. */
bool outline_make(struct outline *outline, const struct int_coords *coords, int32_t min_depth);
/* Of the polygon with this outer ring, less its holes, by the shoelace formula. Linear in its sides. */
struct amount outline_area(const struct outline *outline, const struct int_coords *coords, uint32_t shell);
void outline_free(struct outline *outline);
#endif
