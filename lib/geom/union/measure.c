#include "geom/union/measure.h"

#include "base/scratch.h"
#include "base/sort.h"
#include "geom/strips.h"
#include "geom/union/boundary_scan.h"
#include "geom/union/cull.h"
#include "geom/union/klee_sweep.h"

#include <pthread.h>

bool union_subtract_seam(const struct int_coords *coords, const struct irect *irects, size_t count, enum axis across,
			 int32_t at, int32_t min_depth, int times, struct sum *perimeter)
{
	enum { BELOW = 1, ABOVE = 2, OPENS = 4 };
	struct scratch_mark mark = scratch_mark();
	uint64_t *ends = scratch_new(2 * count + 2, sizeof *ends);
	size_t end_count = 0;
	int32_t below = 0, above = 0;

	for (size_t i = 0; ends && i < count; i++) {
		struct irect irect = across == AXIS_Y ? irects[i] : irect_transposed(irects[i]);
		size_t sides =
			(size_t)((irect.y1 < at && at <= irect.y2) * BELOW | (irect.y1 <= at && at < irect.y2) * ABOVE);

		ends[end_count] = sort_item(key_from_signed(irect.x1), sides | OPENS);
		ends[end_count + 1] = sort_item(key_from_signed(irect.x2), sides);
		end_count += sides ? 2 : 0;
	}
	if (!ends || !sort_by_key(ends, end_count))
		return scratch_release(mark, false);
	for (size_t i = 0; i < end_count; i++) {
		int was_inside = MIN(below, above) >= min_depth, step = ends[i] & OPENS ? 1 : -1;

		below += ends[i] & BELOW ? step : 0;
		above += ends[i] & ABOVE ? step : 0;
		if (was_inside != (MIN(below, above) >= min_depth))
			sum_add_product(perimeter,
					coord_number(coords, across == AXIS_Y ? AXIS_X : AXIS_Y,
						     key_to_signed(item_key(ends[i]))),
					step * times);
	}
	return scratch_release(mark, true);
}

struct measuring {
	struct int_coords coords;
	int32_t min_depth;
	pthread_mutex_t lock; /* guards the two sums */
	struct sum *area, *perimeter;
};

struct strip_size {
	const struct int_coords *coords;
	enum axis along, across;
	bool with_perimeter;
	struct sum area, perimeter;
};

/* The area is the sum of y times length over the top stretches, less that over the bottom ones. A stretch also changes
 * the number of covered intervals on a horizontal line by loose_ends - 1, and each interval has two vertical sides. */
static bool add_stretches(void *context, const struct stretches *boundary)
{
	struct strip_size *size = context;
	const struct int_coords *coords = size->coords;

	if (!coords->numbers[AXIS_X]) {
		int128 area = 0;
		int64_t perimeter = 0;

		for (size_t i = 0; i < boundary->count; i++)
			area += (int128)(boundary->y[i] * boundary->turn[i]) *
				((int64_t)boundary->x2[i] - boundary->x1[i]);
		for (size_t i = 0; size->with_perimeter && i < boundary->count; i++)
			perimeter += (int64_t)boundary->x2[i] - boundary->x1[i] +
				     2 * (int64_t)(boundary->y[i] * boundary->turn[i] * (boundary->loose_ends[i] - 1));
		sum_add(&size->area, area, 0);
		sum_add(&size->perimeter, perimeter, 0);
		return true;
	}
	for (size_t i = 0; i < boundary->count; i++) {
		double x1 = coord_number(coords, size->along, boundary->x1[i]),
		       x2 = coord_number(coords, size->along, boundary->x2[i]);
		double y = coord_number(coords, size->across, boundary->y[i]) * boundary->turn[i];

		sum_add_product(&size->area, y, x2);
		sum_add_product(&size->area, y, -x1);
		if (size->with_perimeter) {
			sum_add_product(&size->perimeter, x2, 1);
			sum_add_product(&size->perimeter, x1, -1);
			sum_add_product(&size->perimeter, y, 2 * (boundary->loose_ends[i] - 1));
		}
	}
	return true;
}

static bool sweep_one_way(struct strip_size *size, const struct irect *irects, size_t count, int32_t min_depth,
			  bool turned)
{
	struct scratch_mark mark = scratch_mark();
	struct sweep_edges edges;

	if (!sweep_edges_make(&edges, size->coords, irects, count, turned))
		return false;
	edges.along = turned ? size->across : size->along;
	return scratch_release(mark, klee_sweep(&edges, min_depth, turned ? NULL : &size->area,
						size->with_perimeter ? &size->perimeter : NULL));
}

static bool measure_boxes(struct strip_size *size, struct irect *irects, size_t count, int32_t min_depth)
{
	struct scratch_mark mark = scratch_mark();
	bool finished = !count;

	if (transpose_if_cheaper(irects, count)) {
		size->along = AXIS_Y;
		size->across = AXIS_X;
	}
	if (min_depth == 1 && !scratch_release(mark, boundary_scan(irects, count, add_stretches, size, &finished)))
		return false;
	if (finished)
		return true;
	size->area = size->perimeter = (struct sum){0};
	return sweep_one_way(size, irects, count, min_depth, false) &&
	       (!size->with_perimeter || sweep_one_way(size, irects, count, min_depth, true));
}

static bool measure_strip(void *context, const struct strip *strip, struct irect *irects)
{
	struct measuring *all = context;
	struct strip_size size = {
		.coords = &all->coords, .along = AXIS_X, .across = AXIS_Y, .with_perimeter = all->perimeter != NULL};
	bool has_seam = size.with_perimeter && strip->index > 0;
	struct sum seam; /* large, so cleared only where it is used */

	if (has_seam) {
		seam = (struct sum){0};
		/* Twice: this strip and the one below both count the seam as boundary. */
		if (!union_subtract_seam(&all->coords, irects, strip->count, AXIS_Y, strip->low, all->min_depth, 2,
					 &seam))
			return false;
	}
	if (!measure_boxes(&size, irects, clip_to_strip(irects, strip), all->min_depth))
		return false;
	pthread_mutex_lock(&all->lock);
	sum_add_sum(all->area, &size.area);
	if (all->perimeter)
		sum_add_sum(all->perimeter, &size.perimeter);
	if (has_seam)
		sum_add_sum(all->perimeter, &seam);
	pthread_mutex_unlock(&all->lock);
	return true;
}

bool union_measure(const struct int_coords *coords, int32_t min_depth, struct sum *area, struct sum *perimeter)
{
	struct measuring all = {.coords = *coords,
				.min_depth = min_depth,
				.lock = PTHREAD_MUTEX_INITIALIZER,
				.area = area,
				.perimeter = perimeter};
	bool closed = perimeter != NULL; /* a seam needs the rectangles that end on the cut */
	struct scratch_mark mark = scratch_mark();
	struct strips strips;

	return scratch_release(mark, (min_depth > 1 || cull_hidden(&all.coords)) &&
					     strips_make(&strips, all.coords.irects, all.coords.count, closed) &&
					     strips_solve_all(&strips, measure_strip, &all));
}
