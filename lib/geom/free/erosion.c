/* Morphological erosion of a union of rectangles by a square.
 *
 * A square is a horizontal segment swept along a vertical one, so the erosion can go one axis at a time. Each slab of
 * the union (union/slabs.h) is a longest covered interval in x, and eroding in x just shortens it at both ends. A pass
 * writes its slabs with x and y swapped, so a second pass erodes in y and swaps them back.
 *
 * A margin is added in decimal and rounded once, as in rect_set_grow. Each pass costs one sweep for slabs. */
#include "geom/free/erosion.h"

#include "base/scratch.h"
#include "geom/union/slabs.h"

struct erosion {
	struct rect_set *set;
	struct int_coords coords;
	const struct decimal *margin;
};

static bool add_shortened(void *context, const struct slab_level *level)
{
	const struct erosion *erosion = context;

	for (size_t i = 0; i < level->closed_count; i++) {
		struct slab closed = level->closed[i];
		struct rect slab =
			coords_rect(&erosion->coords, (struct irect){closed.x1, closed.y1, closed.x2, level->y});
		struct rounded low = coordinate_moved(slab.x1, erosion->margin, 1),
			       high = coordinate_moved(slab.x2, erosion->margin, -1);
		struct rect swapped = {slab.y1, low.value, slab.y2, high.value};

		if (HAS_AREA(swapped) && !rect_set_add(erosion->set, &swapped, 1, MAX(low.decimals, high.decimals)))
			return false;
	}
	return true;
}

static bool erode_and_swap(struct rect_set *set, const struct rect_set *from, const struct decimal *margin)
{
	struct scratch_mark mark = scratch_mark();
	struct erosion erosion = {.set = set, .margin = margin};

	rect_set_reset(set, from->scale);
	return scratch_release(mark, int_coords_make(&erosion.coords, from, COORDS_NUMBERS) &&
					     slabs_sweep(&erosion.coords, (struct slab_region){.min_depth = 1},
							 add_shortened, &erosion));
}

bool union_erode(struct rect_set *set, const struct rect_set *from, const struct decimal *margin)
{
	struct rect_set halfway = {0};
	bool eroded = erode_and_swap(&halfway, from, margin) && erode_and_swap(set, &halfway, margin);

	rect_set_free(&halfway);
	return eroded;
}
