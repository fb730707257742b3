#include "geom/union/measure.h"

#include "base/parallel.h"
#include "base/scratch.h"
#include "base/sort.h"
#include "geom/union/boundary_scan.h"
#include "geom/union/cull.h"
#include "geom/union/klee_sweep.h"

#include <pthread.h>

size_t clip_to_strip(struct box *boxes, const struct strip *strip)
{
	const int32_t low = strip->low, high = strip->high;
	size_t kept = 0;

	for (size_t i = 0; i < strip->count; i++) {
		struct box box = {boxes[i].x1, MAX(boxes[i].y1, low), boxes[i].x2, MIN(boxes[i].y2, high)};

		boxes[kept] = box;
		kept += (size_t)HAS_AREA(box);
	}
	return kept;
}

bool union_subtract_seam(const struct keys *keys, const struct box *boxes, size_t count, enum axis across, int32_t at,
			 int32_t min_depth, int times, struct sum *perimeter)
{
	enum { BELOW = 1, ABOVE = 2, OPENS = 4 };
	struct scratch_mark mark = scratch_mark();
	uint64_t *ends = scratch_new(2 * count + 2, sizeof *ends);
	size_t end_count = 0;
	int32_t below = 0, above = 0;

	for (size_t i = 0; ends && i < count; i++) {
		struct box box = across == AXIS_Y ? boxes[i] : box_transposed(boxes[i]);
		size_t sides = (size_t)((box.y1 < at && at <= box.y2) * BELOW | (box.y1 <= at && at < box.y2) * ABOVE);

		ends[end_count] = sort_item(key_from_signed(box.x1), sides | OPENS);
		ends[end_count + 1] = sort_item(key_from_signed(box.x2), sides);
		end_count += sides ? 2 : 0;
	}
	if (!ends || !sort_by_key(ends, end_count))
		return scratch_release(mark, false);
	for (size_t i = 0; i < end_count; i++) {
		int was_inside = MIN(below, above) >= min_depth, step = ends[i] & OPENS ? 1 : -1;

		below += ends[i] & BELOW ? step : 0;
		above += ends[i] & ABOVE ? step : 0;
		if (was_inside != (MIN(below, above) >= min_depth))
			sum_add_product(
				perimeter,
				key_number(keys, across == AXIS_Y ? AXIS_X : AXIS_Y, key_to_signed(item_key(ends[i]))),
				step * times);
	}
	return scratch_release(mark, true);
}

struct measuring {
	struct keys keys;
	int32_t min_depth;
	struct strips strips;
	pthread_mutex_t lock;
	struct sum *area, *perimeter;
};

struct strip_size {
	const struct keys *keys;
	enum axis along, across;
	bool with_perimeter;
	struct sum area, perimeter;
};

/* The area is the sum of y times length over the top stretches, less that over the bottom ones. A stretch also changes
 * the number of covered intervals on a level line by loose_ends - 1, and each interval has two upright sides. */
static bool add_stretches(void *context, const struct stretches *rim)
{
	struct strip_size *size = context;
	const struct keys *keys = size->keys;

	if (!keys->numbers[AXIS_X]) {
		int128 area = 0;
		int64_t perimeter = 0;

		for (size_t i = 0; i < rim->count; i++)
			area += (int128)(rim->y[i] * rim->turn[i]) * ((int64_t)rim->x2[i] - rim->x1[i]);
		for (size_t i = 0; size->with_perimeter && i < rim->count; i++)
			perimeter += (int64_t)rim->x2[i] - rim->x1[i] +
				     2 * (int64_t)(rim->y[i] * rim->turn[i] * (rim->loose_ends[i] - 1));
		sum_add(&size->area, area, 0);
		sum_add(&size->perimeter, perimeter, 0);
		return true;
	}
	for (size_t i = 0; i < rim->count; i++) {
		double x1 = key_number(keys, size->along, rim->x1[i]), x2 = key_number(keys, size->along, rim->x2[i]);
		double y = key_number(keys, size->across, rim->y[i]) * rim->turn[i];

		sum_add_product(&size->area, y, x2);
		sum_add_product(&size->area, y, -x1);
		if (size->with_perimeter) {
			sum_add_product(&size->perimeter, x2, 1);
			sum_add_product(&size->perimeter, x1, -1);
			sum_add_product(&size->perimeter, y, 2 * (rim->loose_ends[i] - 1));
		}
	}
	return true;
}

static bool sweep_one_way(struct strip_size *size, const struct box *boxes, size_t count, int32_t min_depth,
			  bool turned)
{
	struct scratch_mark mark = scratch_mark();
	struct edges edges;

	if (!edges_make(&edges, size->keys, boxes, count, turned))
		return false;
	edges.along = turned ? size->across : size->along;
	return scratch_release(mark, cover_sweep(&edges, min_depth, turned ? NULL : &size->area,
						 size->with_perimeter ? &size->perimeter : NULL));
}

static bool measure_boxes(struct strip_size *size, struct box *boxes, size_t count, int32_t min_depth)
{
	struct scratch_mark mark = scratch_mark();
	bool finished = !count;

	if (lineup_turn(boxes, count)) {
		size->along = AXIS_Y;
		size->across = AXIS_X;
	}
	if (min_depth == 1 && !scratch_release(mark, rim_scan(boxes, count, add_stretches, size, &finished)))
		return false;
	if (finished)
		return true;
	size->area = size->perimeter = (struct sum){0};
	return sweep_one_way(size, boxes, count, min_depth, false) &&
	       (!size->with_perimeter || sweep_one_way(size, boxes, count, min_depth, true));
}

static bool measure_strip(struct measuring *all, size_t index)
{
	struct strip strip = strip_at(&all->strips, index);
	struct strip_size size = {&all->keys, AXIS_X, AXIS_Y, .with_perimeter = all->perimeter};
	struct box *boxes = strip_gather(&strip, all->keys.boxes);
	struct sum seam;

	if (!boxes)
		return false;
	bool has_seam = all->perimeter && index;
	if (has_seam) {
		seam = (struct sum){0};
		if (!union_subtract_seam(&all->keys, boxes, strip.count, AXIS_Y, strip.low, all->min_depth, 2, &seam))
			return false;
	}
	if (!measure_boxes(&size, boxes, clip_to_strip(boxes, &strip), all->min_depth))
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

static bool measure_task(void *context, size_t index)
{
	struct scratch_mark mark = scratch_mark();

	return scratch_release(mark, measure_strip(context, index));
}

bool union_measure(const struct keys *keys, int32_t min_depth, struct sum *area, struct sum *perimeter)
{
	struct measuring all = {*keys, min_depth, .lock = PTHREAD_MUTEX_INITIALIZER, .area = area,
				.perimeter = perimeter};
	struct scratch_mark mark = scratch_mark();

	return scratch_release(mark, (min_depth > 1 || drop_hidden(&all.keys)) &&
					     strips_make(&all.strips, all.keys.boxes, all.keys.count, perimeter) &&
					     parallel_for(all.strips.count, measure_task, &all));
}

struct deepest {
	int32_t depth, x, y;
};

struct sounding {
	const struct keys *keys;
	struct strips strips;
	struct deepest *of_strip;
};

static bool sound_strip(const struct sounding *all, size_t index)
{
	struct strip strip = strip_at(&all->strips, index);
	struct box *boxes = strip_gather(&strip, all->keys->boxes);
	size_t count = boxes ? clip_to_strip(boxes, &strip) : 0;
	struct deepest *best = &all->of_strip[index];
	struct edges edges;
	struct depth_tree tree;

	if (!count)
		return boxes;
	if (!edges_make(&edges, all->keys, boxes, count, false) || !depth_tree_init(&tree, edges.cells, NULL))
		return false;
	for (size_t i = 0; i < edges.count; i++) {
		struct edge edge = edges.items[i];

		edges_apply(&edges, i, &tree);
		if (depth_tree_most(&tree) > best->depth)
			*best = (struct deepest){depth_tree_most(&tree),
						 border_key(&edges, depth_tree_deepest_cell(&tree)), edge.y};
	}
	return true;
}

static bool sound_task(void *context, size_t index)
{
	struct scratch_mark mark = scratch_mark();

	return scratch_release(mark, sound_strip(context, index));
}

bool union_deepest(const struct keys *keys, int32_t *depth, struct box *cell)
{
	struct scratch_mark mark = scratch_mark();
	struct sounding all = {.keys = keys};
	struct deepest best = {0};

	if (!strips_make(&all.strips, keys->boxes, keys->count, false) ||
	    !(all.of_strip = scratch_zeroed(all.strips.count, sizeof *all.of_strip)) ||
	    !parallel_for(all.strips.count, sound_task, &all))
		return scratch_release(mark, false);
	for (size_t i = 0; i < all.strips.count; i++)
		if (all.of_strip[i].depth > best.depth)
			best = all.of_strip[i];
	*depth = best.depth;
	*cell = (struct box){best.x, best.y, best.x + 1, best.y + 1};
	return scratch_release(mark, true);
}
