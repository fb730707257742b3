/* Rectangles in coords, and the way back from a coord to its number. Coords are 32-bit integers that are ordered, and
 * tied, as the coordinates are: the units of a compact set, or else ranks from coordinate compression. */
#ifndef GEOM_INT_COORDS_H
#define GEOM_INT_COORDS_H
#include "geom/rect_set.h"

struct int_coords {
	const struct irect *irects;
	size_t count;
	struct scale scale;
	/* Where coords are ranks: how many each axis has, and what each stands for. NULL where coords are units. */
	size_t ranks[2];
	const double *numbers[2];
};

/* The number behind a coord: in units if the scale is exact, else the coordinate itself. */
static inline double coord_number(const struct int_coords *coords, enum axis axis, int32_t coord)
{
	return coords->numbers[axis] ? coords->numbers[axis][coord] : coord;
}

/* The difference of the numbers behind two coords, which must be ranks. */
static inline double length_between(const struct int_coords *coords, enum axis axis, int32_t low, int32_t high)
{
	return coords->numbers[axis][high] - coords->numbers[axis][low];
}

static inline double coord_value(const struct int_coords *coords, enum axis axis, int32_t coord)
{
	double number = coord_number(coords, axis, coord);

	return scale_is_exact(coords->scale) ? from_units((int64_t)number, coords->scale.decimals) : number;
}

static inline struct rect coords_rect(const struct int_coords *coords, struct irect irect)
{
	return (struct rect){coord_value(coords, AXIS_X, irect.x1), coord_value(coords, AXIS_Y, irect.y1),
			     coord_value(coords, AXIS_X, irect.x2), coord_value(coords, AXIS_Y, irect.y2)};
}

enum coords_kind {
	COORDS_ORDER,   /* for comparing only */
	COORDS_NUMBERS, /* for measuring too */
	COORDS_RANKS,   /* and numbered from 0 without gaps */
};
/* The result borrows the set's rectangles where they serve as they are, and is otherwise in scratch memory; the set
 * must outlive it unchanged. Ranking takes O(n), and fails for 2^29 rectangles or more. */
bool int_coords_make(struct int_coords *coords, const struct rect_set *set, enum coords_kind kind);

/* Replaces the coords of one axis by their ranks, and lists the old coord of each rank; there may be 2 * count. */
bool compress_axis(struct irect *irects, size_t count, enum axis axis, double *old_coords, size_t *ranks);
#endif
