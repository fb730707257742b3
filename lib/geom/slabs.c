/* A place is in the region when an odd number of corners lie below and left of it. So the corners of the strips, found
 * side by side, simply add up, and those that only a cut made cancel in twos. */
#include "geom/slabs.h"

#include "base/parallel.h"
#include "base/sort.h"
#include "geom/depth_tree.h"
#include "geom/edges.h"
#include "geom/hidden.h"
#include "geom/rank_set.h"
#include "geom/rim_scan.h"
#include "geom/union.h"

typedef VECTOR(uint64_t) corner_vector; /* sort items (y, x) */
typedef VECTOR(struct slab) slab_vector;

struct corner_search {
	corner_vector *corners;
	bool turned;
	const struct edges *edges;
	int32_t y;
};

static inline void add_corners(struct corner_search *search, int32_t x1, int32_t x2, int32_t y)
{
	uint64_t *out = search->corners->items + search->corners->count;

	out[0] = search->turned ? sort_item((uint32_t)x1, (size_t)y) : sort_item((uint32_t)y, (size_t)x1);
	out[1] = search->turned ? sort_item((uint32_t)x2, (size_t)y) : sort_item((uint32_t)y, (size_t)x2);
	search->corners->count += 2;
}

static bool take_stretches(void *context, const struct stretches *rim)
{
	struct corner_search *search = context;

	if (!vector_reserve(search->corners, 2 * rim->count))
		return false;
	for (size_t i = 0; i < rim->count; i++)
		add_corners(search, rim->x1[i], rim->x2[i], rim->y[i]);
	return true;
}

static bool take_run(void *context, int32_t first, int32_t end)
{
	struct corner_search *search = context;

	if (!vector_reserve(search->corners, 2))
		return false;
	add_corners(search, border_key(search->edges, first), border_key(search->edges, end), search->y);
	return true;
}

static bool find_corners(const struct keys *keys, struct box *boxes, size_t count, int32_t min_depth,
			 corner_vector *corners)
{
	struct edges edges;
	struct corner_search search = {corners, lineup_turn(boxes, count), &edges, 0};
	struct depth_tree tree;
	bool finished = !count;

	if (min_depth == 1 && !rim_scan(boxes, count, take_stretches, &search, &finished))
		return false;
	if (finished)
		return true;
	corners->count = 0;
	if (!edges_make(&edges, keys, boxes, count, false) || !depth_tree_init(&tree, edges.cells, NULL))
		return false;
	for (size_t i = 0; i < edges.count; i++) {
		struct edge edge = edges.items[i];

		search.y = edge.y;
		if (!depth_tree_runs(&tree, edge.first, edge.end, min_depth - (edge.step > 0), take_run, &search))
			return false;
		depth_tree_add(&tree, edge.first, edge.end, edge.step);
	}
	return true;
}

/* Sorts the corners, and drops equal ones in twos. */
static bool cancel_twins(corner_vector *corners)
{
	size_t kept = 0;

	if (!sort_whole(corners->items, corners->count))
		return false;
	for (size_t i = 0; i < corners->count; i++) {
		if (kept && corners->items[kept - 1] == corners->items[i])
			kept--;
		else
			corners->items[kept++] = corners->items[i];
	}
	corners->count = kept;
	return true;
}

struct strip_corners {
	size_t index;
	corner_vector corners;
};

struct slab_sweep {
	struct keys keys;
	int32_t min_depth;
	struct strips strips;
	size_t next_strip;
	struct strip_corners *slots;
	corner_vector on_cut; /* of the strip below, waiting for those of the strip above */
	struct rank_set open_starts;
	struct slab *open; /* by x1 */
	slab_vector closed, opened;
	uint32_t slabs;
	level_visitor *visit;
	void *context;
};

/* Closes each open slab that meets the span, if only at an end. */
static bool close_slabs(struct slab_sweep *sweep, int32_t x1, int32_t x2)
{
	int32_t start = rank_set_floor(&sweep->open_starts, x1);

	if (start == NO_RANK || sweep->open[start].x2 < x1)
		start = rank_set_above(&sweep->open_starts, x1);
	for (; start != NO_RANK && start <= x2; start = rank_set_above(&sweep->open_starts, start)) {
		rank_set_remove(&sweep->open_starts, start);
		if (!vector_push(&sweep->closed, sweep->open[start]))
			return false;
	}
	return true;
}

/* The ends of the new slabs are the ends of the closed ones and the corners, without those that are both. */
static void open_slabs(struct slab_sweep *sweep, const uint64_t *corners, size_t count)
{
	const struct slab *closed = sweep->closed.items;
	int32_t x1 = NO_RANK;

	for (size_t corner = 0, end = 0; corner < count || end < 2 * sweep->closed.count;) {
		int32_t at_corner = corner < count ? (int32_t)item_payload(corners[corner]) : INT32_MAX;
		int32_t at_end = end == 2 * sweep->closed.count ? INT32_MAX
				 : end % 2                      ? closed[end / 2].x2
								: closed[end / 2].x1;

		corner += at_corner <= at_end;
		end += at_end <= at_corner;
		if (at_corner == at_end)
			continue;
		if (x1 == NO_RANK) {
			x1 = MIN(at_corner, at_end);
			continue;
		}
		sweep->open[x1] =
			(struct slab){x1, MIN(at_corner, at_end), (int32_t)item_key(corners[0]), sweep->slabs++};
		sweep->opened.items[sweep->opened.count++] = sweep->open[x1];
		rank_set_add(&sweep->open_starts, x1);
		x1 = NO_RANK;
	}
}

static bool sweep_level(struct slab_sweep *sweep, const uint64_t *corners, size_t count)
{
	if (!count)
		return true;
	sweep->closed.count = sweep->opened.count = 0;
	for (size_t i = 0; i < count; i += 2)
		if (!close_slabs(sweep, (int32_t)item_payload(corners[i]), (int32_t)item_payload(corners[i + 1])))
			return false;
	if (!vector_reserve(&sweep->opened, count / 2 + sweep->closed.count))
		return false;
	open_slabs(sweep, corners, count);
	return sweep->visit(sweep->context,
			    &(struct slab_level){(int32_t)item_key(corners[0]), sweep->closed.items,
						 sweep->opened.items, sweep->closed.count, sweep->opened.count});
}

static enum step next_strip(void *context, size_t slot)
{
	struct slab_sweep *sweep = context;

	sweep->slots[slot].index = sweep->next_strip;
	return sweep->next_strip++ < sweep->strips.count ? STEP_ITEM : STEP_END;
}

static bool search_strip(void *context, size_t slot)
{
	const struct slab_sweep *sweep = context;
	struct strip strip = strip_at(&sweep->strips, sweep->slots[slot].index);
	corner_vector *corners = &sweep->slots[slot].corners;
	struct scratch_mark mark = scratch_mark();
	struct box *boxes = strip_gather(&strip, sweep->keys.boxes);

	corners->count = 0;
	return scratch_release(mark, boxes && find_corners(&sweep->keys, boxes, clip_to_strip(boxes, &strip),
							   sweep->min_depth, corners)) &&
	       cancel_twins(corners);
}

static bool sweep_strip(void *context, size_t slot)
{
	struct slab_sweep *sweep = context;
	struct strip strip = strip_at(&sweep->strips, sweep->slots[slot].index);
	const uint64_t *corners = sweep->slots[slot].corners.items;
	size_t count = sweep->slots[slot].corners.count, next = 0;

	for (; next < count && (int32_t)item_key(corners[next]) == strip.low; next++)
		if (!vector_push(&sweep->on_cut, corners[next]))
			return false;
	if (!cancel_twins(&sweep->on_cut) || !sweep_level(sweep, sweep->on_cut.items, sweep->on_cut.count))
		return false;
	sweep->on_cut.count = 0;
	for (size_t end = next; next < count && (int32_t)item_key(corners[next]) < strip.high; next = end) {
		while (end < count && item_key(corners[end]) == item_key(corners[next]))
			end++;
		if (!sweep_level(sweep, corners + next, end - next))
			return false;
	}
	for (; next < count; next++)
		if (!vector_push(&sweep->on_cut, corners[next]))
			return false;
	return true;
}

bool slabs_sweep(const struct keys *keys, int32_t min_depth, level_visitor *visit, void *context)
{
	static const struct pipeline stages = {next_strip, search_strip, sweep_strip};
	struct scratch_mark mark = scratch_mark();
	struct slab_sweep sweep = {*keys, min_depth, .visit = visit, .context = context};
	size_t slots = pipeline_slots();

	sweep.slots = scratch_zeroed(slots, sizeof *sweep.slots);
	sweep.open = scratch_new(keys->ranks[AXIS_X], sizeof *sweep.open);
	bool swept = sweep.slots && sweep.open && rank_set_init(&sweep.open_starts, keys->ranks[AXIS_X]) &&
		     (min_depth > 1 || drop_hidden(&sweep.keys)) &&
		     strips_make(&sweep.strips, sweep.keys.boxes, sweep.keys.count, false) &&
		     pipeline_run(&stages, &sweep);
	for (size_t slot = 0; sweep.slots && slot < slots; slot++)
		vector_free(&sweep.slots[slot].corners);
	vector_free(&sweep.on_cut);
	vector_free(&sweep.closed);
	vector_free(&sweep.opened);
	return scratch_release(mark, swept);
}
