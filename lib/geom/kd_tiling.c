#include "geom/kd_tiling.h"

#include "base/scratch.h"

#include <stdlib.h>

static double low_end(struct rect rect, enum axis axis)
{
	return axis == AXIS_X ? rect.x1 : rect.y1;
}

static double high_end(struct rect rect, enum axis axis)
{
	return axis == AXIS_X ? rect.x2 : rect.y2;
}

static int by_value(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

struct piece {
	struct rect bounds;
	const struct rect *sample;
	size_t samples, first, end;
};

static size_t middle_of(size_t first, size_t end)
{
	return first + (end - first) / 2;
}

struct choice {
	struct tile_cut cut;
	double load; /* of a tile on the heavier side */
};

static bool weigh_cuts(const struct piece *piece, enum axis axis, struct choice *best)
{
	size_t count = piece->samples, middle = middle_of(piece->first, piece->end);
	double *lows = scratch_new(2 * count, sizeof *lows), *highs = lows ? lows + count : NULL;

	if (!lows)
		return false;
	for (size_t i = 0; i < count; i++) {
		lows[i] = low_end(piece->sample[i], axis);
		highs[i] = high_end(piece->sample[i], axis);
	}
	qsort(lows, count, sizeof *lows, by_value);
	qsort(highs, count, sizeof *highs, by_value);
	for (size_t begun = 0, ended = 0; ended < count;) {
		double at = begun < count ? MIN(lows[begun], highs[ended]) : highs[ended];
		double load = MAX((double)begun / (double)(middle - piece->first),
				  (double)(count - ended) / (double)(piece->end - middle));

		if (load < best->load && low_end(piece->bounds, axis) < at && at < high_end(piece->bounds, axis))
			*best = (struct choice){{axis, at}, load};
		while (begun < count && lows[begun] <= at)
			begun++;
		while (ended < count && highs[ended] <= at)
			ended++;
	}
	return true;
}

static bool halve(struct kd_tiling *tiling, const struct piece *piece)
{
	struct scratch_mark mark = scratch_mark();
	struct choice best = {{AXIS_X, piece->bounds.x2}, INFINITY};
	size_t middle = middle_of(piece->first, piece->end);

	if (middle == piece->first) {
		tiling->bounds[middle] = piece->bounds;
		tiling->heaviest = MAX(tiling->heaviest, piece->samples);
		tiling->total += piece->samples;
		return true;
	}
	if (!scratch_release(mark, weigh_cuts(piece, AXIS_X, &best) && weigh_cuts(piece, AXIS_Y, &best)))
		return false;
	struct tile_cut cut = tiling->cuts[middle] = best.cut;
	struct rect *sample = scratch_new(piece->samples, sizeof *sample);
	for (int upper = 0; sample && upper < 2; upper++) {
		struct piece half = {piece->bounds, sample, 0, upper ? middle : piece->first,
				     upper ? piece->end : middle};

		*(cut.axis == AXIS_X ? upper ? &half.bounds.x1 : &half.bounds.x2
		  : upper            ? &half.bounds.y1
				     : &half.bounds.y2) = cut.at;
		for (size_t i = 0; HAS_AREA(half.bounds) && i < piece->samples; i++)
			if (upper ? high_end(piece->sample[i], cut.axis) >= cut.at
				  : low_end(piece->sample[i], cut.axis) < cut.at)
				sample[half.samples++] = piece->sample[i];
		if (!halve(tiling, &half))
			return false;
	}
	return scratch_release(mark, sample);
}

bool kd_tiling_make(struct kd_tiling *tiling, struct rect bounds, const rect_vector *sample, size_t count)
{
	*tiling = (struct kd_tiling){count, scratch_new(count, sizeof *tiling->bounds),
				     scratch_new(count, sizeof *tiling->cuts), 0, 0};
	return tiling->bounds && tiling->cuts &&
	       halve(tiling, &(struct piece){bounds, sample->items, sample->count, 0, count});
}

static bool each_between(const struct kd_tiling *tiling, size_t first, size_t end, const struct rect *rect,
			 tile_visitor *visit, void *context)
{
	while (end - first > 1) {
		size_t middle = middle_of(first, end);
		struct tile_cut cut = tiling->cuts[middle];
		bool lower = low_end(*rect, cut.axis) < cut.at, upper = high_end(*rect, cut.axis) >= cut.at;

		if (lower & upper && !each_between(tiling, first, middle, rect, visit, context))
			return false;
		first = upper ? middle : first;
		end = upper ? end : middle;
	}
	return !HAS_AREA(tiling->bounds[first]) || visit(context, first);
}

bool kd_tiling_each(const struct kd_tiling *tiling, struct rect rect, tile_visitor *visit, void *context)
{
	return each_between(tiling, 0, tiling->count, &rect, visit, context);
}
