#include "geom/discs.h"

#include "base/parallel.h"
#include "base/scratch.h"
#include "base/sort.h"
#include "geom/forest.h"
#include "geom/keys.h"

#include <math.h>

#define TURN 6.283185307179586476925
enum { LEAF_SIZE = 8, TASK_SIZE = 2048 };

/* In units where the scale is exact, so that tangent and equal discs are known as such. */
struct disc {
	double x, y, radius;
};

/* Of the discs under a node of the tree. */
struct reach {
	struct rect centres;
	double radius; /* the largest; 0 for none */
};

/* Of the arcs of a circle that are on the rim: their angles added up, and their chords added up. */
struct exposure {
	double angle, dx, dy;
};

struct discs {
	struct disc *items;
	size_t count, leaves;
	struct reach *nodes;
	struct exposure *exposures;
	uint32_t *parents;
};

struct arc {
	double start, end;
};

/* What is left of one circle. extent holds the arcs, as seen from the centre. */
struct circle {
	const struct discs *discs;
	size_t index;
	struct disc disc;
	VECTOR(struct arc) arcs;
	struct rect extent;
};

static bool erase(struct circle *circle, double start, double end)
{
	for (size_t i = circle->arcs.count; i--;) {
		struct arc arc = circle->arcs.items[i];

		if (end <= arc.start || arc.end <= start)
			continue;
		circle->arcs.items[i] = circle->arcs.items[--circle->arcs.count];
		if ((arc.start < start && !vector_push(&circle->arcs, (struct arc){arc.start, start})) ||
		    (end < arc.end && !vector_push(&circle->arcs, (struct arc){end, arc.end})))
			return false;
	}
	return true;
}

static void measure_extent(struct circle *circle)
{
	double radius = circle->disc.radius, slack = radius * 1e-12;
	struct rect extent = {INFINITY, INFINITY, -INFINITY, -INFINITY};

	for (size_t i = 0; i < circle->arcs.count; i++) {
		struct arc arc = circle->arcs.items[i];

		for (int quarter = 0; quarter <= 4; quarter++) {
			double angle = MIN(MAX(quarter * TURN / 4, arc.start), arc.end);
			double x = radius * cos(angle), y = radius * sin(angle);

			extent = rect_around(extent, (struct rect){x - slack, y - slack, x + slack, y + slack});
		}
	}
	circle->extent = extent;
}

static bool hide_under(struct circle *circle, size_t index)
{
	struct disc own = circle->disc, other = circle->discs->items[index];
	long double dx = (long double)other.x - own.x, dy = (long double)other.y - own.y, square = dx * dx + dy * dy;
	long double sum = (long double)own.radius + other.radius, difference = (long double)own.radius - other.radius;

	if (index == circle->index || square >= sum * sum)
		return true;
	forest_unite(circle->discs->parents, (uint32_t)circle->index, (uint32_t)index);
	if (square <= difference * difference) {
		if (difference < 0 || (difference == 0 && index < circle->index))
			circle->arcs.count = 0;
		return true;
	}
	/* Heron's form keeps its precision where the circles nearly touch; an arc cosine would not. */
	double half = atan2((double)sqrtl((sum * sum - square) * (square - difference * difference)),
			    (double)(square + sum * difference));
	double middle = atan2((double)dy, (double)dx);
	return erase(circle, middle - half, middle + half) && erase(circle, middle - half + TURN, middle + half + TURN);
}

static double squared_gap(const struct circle *circle, struct reach reach)
{
	struct rect extent = circle->extent;
	double dx = MAX(
		MAX(reach.centres.x1 - circle->disc.x - extent.x2, extent.x1 - (reach.centres.x2 - circle->disc.x)), 0);
	double dy = MAX(
		MAX(reach.centres.y1 - circle->disc.y - extent.y2, extent.y1 - (reach.centres.y2 - circle->disc.y)), 0);

	return reach.radius > 0 ? dx * dx + dy * dy - reach.radius * reach.radius * (1 + 1e-12) : 1;
}

static bool hide_under_node(struct circle *circle, size_t node)
{
	const struct discs *discs = circle->discs;

	if (!circle->arcs.count || squared_gap(circle, discs->nodes[node]) > 0)
		return true;
	if (node < discs->leaves) {
		size_t nearer = 2 * node + (squared_gap(circle, discs->nodes[2 * node + 1]) <
					    squared_gap(circle, discs->nodes[2 * node]));

		return hide_under_node(circle, nearer) && hide_under_node(circle, nearer ^ 1);
	}
	size_t first = (node - discs->leaves) * LEAF_SIZE, arcs = circle->arcs.count;
	struct arc before = circle->arcs.items[0];
	for (size_t index = first; index < MIN(first + LEAF_SIZE, discs->count) && circle->arcs.count; index++)
		if (!hide_under(circle, index))
			return false;
	if (arcs != 1 || circle->arcs.count != 1 ||
	    before.end - before.start > circle->arcs.items[0].end - circle->arcs.items[0].start)
		measure_extent(circle);
	return true;
}

static bool expose(struct circle *circle, size_t index)
{
	struct disc disc = circle->discs->items[index];
	struct exposure *exposure = &circle->discs->exposures[index];
	size_t node = circle->discs->leaves + index / LEAF_SIZE;

	circle->index = index;
	circle->disc = disc;
	circle->extent = (struct rect){-disc.radius, -disc.radius, disc.radius, disc.radius};
	circle->arcs.count = 0;
	if (!vector_push(&circle->arcs, (struct arc){0, TURN}) || !hide_under_node(circle, node))
		return false;
	for (; node > 1; node /= 2)
		if (!hide_under_node(circle, node ^ 1))
			return false;
	*exposure = (struct exposure){0};
	for (size_t i = 0; i < circle->arcs.count; i++) {
		struct arc arc = circle->arcs.items[i];

		exposure->angle += arc.end - arc.start;
		if (arc.end - arc.start < TURN) {
			exposure->dx += disc.radius * (cos(arc.end) - cos(arc.start));
			exposure->dy += disc.radius * (sin(arc.end) - sin(arc.start));
		}
	}
	return true;
}

static bool expose_task(void *context, size_t task)
{
	struct circle circle = {.discs = context};
	bool exposed = true;

	for (size_t i = task * TASK_SIZE; exposed && i < MIN((task + 1) * TASK_SIZE, circle.discs->count); i++)
		exposed = expose(&circle, i);
	vector_free(&circle.arcs);
	return exposed;
}

static uint32_t spread_bits(uint64_t rank, size_t ranks)
{
	uint32_t bits = (uint32_t)((rank << 16) / ranks);

	bits = (bits | bits << 8) & 0x00ff00ff;
	bits = (bits | bits << 4) & 0x0f0f0f0f;
	bits = (bits | bits << 2) & 0x33333333;
	return (bits | bits << 1) & 0x55555555;
}

/* Along a Z-shaped curve through the ranks of the centres, and largest first at one place. */
static bool put_in_order(struct discs *discs, const struct rect_set *set)
{
	struct keys keys;
	uint64_t *order = scratch_new(set->count, sizeof *order);

	if (!order || !keys_make(&keys, set, KEYS_RANKS))
		return false;
	for (size_t i = 0; i < set->count; i++)
		if (key_number(&keys, AXIS_X, keys.boxes[i].x2) > 0)
			order[discs->count++] = sort_item(~(uint32_t)keys.boxes[i].x2, i);
	if (!sort_by_key(order, discs->count))
		return false;
	for (size_t i = 0; i < discs->count; i++) {
		struct box box = keys.boxes[item_payload(order[i])];

		order[i] = sort_item(spread_bits((uint64_t)box.x1, keys.ranks[AXIS_X]) << 1 |
					     spread_bits((uint64_t)box.y1, keys.ranks[AXIS_Y]),
				     item_payload(order[i]));
	}
	if (!sort_by_key(order, discs->count))
		return false;
	for (size_t i = 0; i < discs->count; i++) {
		struct box box = keys.boxes[item_payload(order[i])];

		discs->items[i] = (struct disc){key_number(&keys, AXIS_X, box.x1), key_number(&keys, AXIS_Y, box.y1),
						key_number(&keys, AXIS_X, box.x2)};
	}
	return true;
}

static struct reach reach_of_both(struct reach a, struct reach b)
{
	if (a.radius <= 0 || b.radius <= 0)
		return a.radius > 0 ? a : b;
	return (struct reach){rect_around(a.centres, b.centres), MAX(a.radius, b.radius)};
}

static bool build_tree(struct discs *discs)
{
	discs->leaves = (size_t)1 << bit_width(discs->count / LEAF_SIZE);
	discs->nodes = scratch_zeroed(2 * discs->leaves, sizeof *discs->nodes);
	for (size_t i = 0; discs->nodes && i < discs->count; i++) {
		struct disc disc = discs->items[i];
		struct reach *leaf = &discs->nodes[discs->leaves + i / LEAF_SIZE];

		*leaf = reach_of_both(*leaf, (struct reach){{disc.x, disc.y, disc.x, disc.y}, disc.radius});
	}
	for (size_t node = discs->leaves - 1; discs->nodes && node; node--)
		discs->nodes[node] = reach_of_both(discs->nodes[2 * node], discs->nodes[2 * node + 1]);
	return discs->nodes;
}

bool discs_measure(const struct rect_set *set, double *area, double *perimeter)
{
	struct scratch_mark mark = scratch_mark();
	struct discs discs = {scratch_new(set->count, sizeof *discs.items), .count = 0};
	struct scratch_mark unordered = scratch_mark();
	long double twice_area = 0, length = 0,
		    unit = scale_is_exact(set->scale) ? real_power_of_ten[set->scale.decimals] : 1;

	if (!discs.items || !scratch_release(unordered, put_in_order(&discs, set)) || !build_tree(&discs) ||
	    !(discs.exposures = scratch_new(discs.count, sizeof *discs.exposures)) ||
	    !(discs.parents = scratch_new(discs.count, sizeof *discs.parents)))
		return scratch_release(mark, false);
	forest_init(discs.parents, discs.count);
	if (!parallel_for(divide_up(discs.count, TASK_SIZE), expose_task, &discs))
		return scratch_release(mark, false);
	/* Green's theorem, around a point of each connected part: one far away would drown the area in rounding. */
	for (uint32_t i = 0; i < discs.count; i++) {
		struct disc disc = discs.items[i], origin = discs.items[forest_root(discs.parents, i)];
		struct exposure exposure = discs.exposures[i];

		twice_area += disc.radius * disc.radius * exposure.angle + (disc.x - origin.x) * exposure.dy -
			      (disc.y - origin.y) * exposure.dx;
		length += disc.radius * exposure.angle;
	}
	*area = (double)(twice_area / 2 / unit / unit);
	*perimeter = (double)(length / unit);
	return scratch_release(mark, true);
}
