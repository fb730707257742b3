#include "geom/outline.h"

#include "base/scratch.h"
#include "base/status.h"
#include "geom/forest.h"
#include "geom/slabs.h"

struct tracing {
	struct outline *outline;
	VECTOR(uint32_t) parents; /* of slabs */
	VECTOR(uint32_t) slab_of_side;
};

static bool add_side(struct tracing *tracing, struct side side, uint32_t slab)
{
	if (tracing->outline->sides.count >= INT32_MAX)
		return fail("the outline has more than 2^32 corners");
	return vector_push(&tracing->outline->sides, side) && vector_push(&tracing->slab_of_side, slab);
}

/* Where a closed slab lies under an opened one they are one part; where either is alone there is a side. */
static bool trace_level(void *context, const struct slab_level *level)
{
	struct tracing *tracing = context;
	const struct slab none = {INT32_MAX, INT32_MAX, 0, 0};
	size_t below = 0, above = 0;

	for (size_t i = 0; i < level->opened_count; i++)
		if (!vector_push(&tracing->parents, level->opened[i].number))
			return false;
	for (int32_t x = 0; below < level->closed_count || above < level->opened_count;) {
		struct slab closed = below < level->closed_count ? level->closed[below] : none;
		struct slab opened = above < level->opened_count ? level->opened[above] : none;
		int32_t start = MAX(x, MIN(closed.x1, opened.x1));

		x = MIN(closed.x1 <= start ? closed.x2 : closed.x1, opened.x1 <= start ? opened.x2 : opened.x1);
		if (closed.x1 <= start && opened.x1 <= start)
			forest_unite(tracing->parents.items, closed.number, opened.number);
		else if (!(closed.x1 <= start ? add_side(tracing, (struct side){x, start, level->y, 0}, closed.number)
					      : add_side(tracing, (struct side){start, x, level->y, 0}, opened.number)))
			return false;
		below += closed.x2 == x;
		above += opened.x2 == x;
	}
	return true;
}

/* Going up a column, the ends of sides pair off into upright sides. waiting holds a side's index + 1. */
static void meet_column(struct side *sides, uint32_t *waiting, size_t index, int32_t x)
{
	if (!waiting[x]) {
		waiting[x] = (uint32_t)index + 1;
		return;
	}
	if (sides[index].to == x)
		sides[index].next = waiting[x] - 1;
	else
		sides[waiting[x] - 1].next = (uint32_t)index;
	waiting[x] = 0;
}

/* Where two corners meet in a point, a ring turns around the covered corner if the two belong to different parts.
 * Within one part it turns around the empty corner, as it would otherwise come to that point twice. */
static void link_sides(struct side *sides, size_t count, const uint32_t *part_of_side, uint32_t *waiting)
{
	bool left_done = false;

	for (size_t i = 0; i < count; i++) {
		int32_t right = MAX(sides[i].from, sides[i].to);
		bool meets_next = i + 1 < count && sides[i + 1].y == sides[i].y &&
				  MIN(sides[i + 1].from, sides[i + 1].to) == right;

		if (!left_done)
			meet_column(sides, waiting, i, MIN(sides[i].from, sides[i].to));
		left_done = meets_next && (sides[i].from < sides[i].to) != (part_of_side[i] == part_of_side[i + 1]);
		if (left_done)
			meet_column(sides, waiting, i + 1, right);
		meet_column(sides, waiting, i, right);
	}
}

/* A part's lowest side is on its outer ring. Uses up part_of_side. last_ring holds a ring's index + 1. */
static bool collect_rings(struct outline *outline, uint32_t *part_of_side, uint32_t *last_ring)
{
	for (uint32_t first = 0; first < outline->sides.count; first++) {
		uint32_t part = part_of_side[first], ring = (uint32_t)outline->rings.count;

		if (part == NO_RING)
			continue;
		for (uint32_t side = first; part_of_side[side] != NO_RING; side = outline->sides.items[side].next)
			part_of_side[side] = NO_RING;
		if (!vector_push(&outline->rings, (struct ring){first, NO_RING}))
			return false;
		if (last_ring[part])
			outline->rings.items[last_ring[part] - 1].next = ring;
		else if (!vector_push(&outline->shells, ring))
			return false;
		last_ring[part] = ring + 1;
	}
	return true;
}

static bool trace(struct tracing *tracing, const struct keys *keys, int32_t min_depth)
{
	if (!slabs_sweep(keys, min_depth, trace_level, tracing))
		return false;
	uint32_t *waiting = scratch_zeroed(keys->ranks[AXIS_X], sizeof *waiting), *parts = tracing->slab_of_side.items;
	uint32_t *last_ring = scratch_zeroed(tracing->parents.count, sizeof *last_ring);
	if (!waiting || !last_ring)
		return false;
	for (size_t i = 0; i < tracing->slab_of_side.count; i++)
		parts[i] = forest_root(tracing->parents.items, parts[i]);
	link_sides(tracing->outline->sides.items, tracing->slab_of_side.count, parts, waiting);
	return collect_rings(tracing->outline, parts, last_ring);
}

bool outline_make(struct outline *outline, const struct keys *keys, int32_t min_depth)
{
	struct scratch_mark mark = scratch_mark();
	struct tracing tracing = {.outline = outline};
	bool traced = trace(&tracing, keys, min_depth);

	vector_free(&tracing.parents);
	vector_free(&tracing.slab_of_side);
	return scratch_release(mark, traced);
}

void outline_add_area(const struct outline *outline, const struct keys *keys, uint32_t shell, struct sum *area)
{
	for (uint32_t ring = shell; ring != NO_RING; ring = outline->rings.items[ring].next) {
		uint32_t first = outline->rings.items[ring].first_side, at = first;

		do {
			struct side side = outline->sides.items[at];
			double y = key_number(keys, AXIS_Y, side.y);

			sum_add_product(area, y, key_number(keys, AXIS_X, side.from));
			sum_add_product(area, -y, key_number(keys, AXIS_X, side.to));
			at = side.next;
		} while (at != first);
	}
}

void outline_free(struct outline *outline)
{
	vector_free(&outline->sides);
	vector_free(&outline->rings);
	vector_free(&outline->shells);
}
