/* The area and perimeter of a union of discs, by Green's theorem.
 *
 * The boundary of the union consists of the arcs of each circle that no other disc covers. Their lengths add up to
 * the perimeter, and the integral of (x dy - y dx) / 2 along them is the area. So each circle is solved alone, on
 * any thread: it starts as one whole arc, and each disc that overlaps it erases a part.
 *
 * Neighbours come from a packed Hilbert R-tree: the discs are sorted along Hilbert's curve, and a complete binary
 * tree bounds the centres and radii of each stretch. A circle searches outwards from its own leaf, skips nodes that
 * cannot reach what is left of it, and stops when nothing is. In a dense heap that is after a few neighbours.
 *
 * Ties. Discs that only touch erase nothing. Of equal discs the first in sorted order keeps its circle. Where the
 * scale is exact, discs are held in its integer units, so that these ties are not lost in the rounding of decimals. */
#include "geom/union/discs.h"

#include "base/invariant.h"
#include "base/parallel.h"
#include "base/scratch.h"
#include "base/sort.h"
#include "geom/union_find.h"

#include <math.h>

#define TURN 6.283185307179586476925 /* 2 pi */
/* Relative margins that keep rounding from ruling out a disc that does overlap. Larger ones would only cost time. */
#define ROUNDING_MARGIN 1e-12
#define ROUGH_MARGIN 1.001

/* No measurement of these is on record. */
enum {
	LEAF_SIZE = 8,              /* discs; it decides their order, and so the last bits of the sums */
	TASK_SIZE = 2048,           /* circles that a thread takes at a time */
	LEAVES_BETWEEN_EXTENTS = 4, /* measuring the extent costs more than searching a leaf does */
};

/* Of the discs under a node of the tree. */
struct reach {
	struct rect centres;
	double radius; /* the largest; 0 for none */
};

/* Of the arcs of a circle that are on the boundary: their angles added up, and their chords added up. */
struct exposure {
	double angle, dx, dy;
};

struct disc_tree {
	struct disc *items; /* in the order of the curve */
	size_t count, leaves;
	struct reach *nodes; /* the root is 1, the children of i are 2i and 2i + 1, and the first leaf is at leaves */
	struct exposure *exposures; /* for each disc */
	uint32_t *parents;          /* union-find over the discs that were seen to overlap */
};

/* Angles, anticlockwise from the x axis: 0 <= start < end <= TURN. */
struct arc {
	double start, end;
};

/* What is left of one circle. extent holds the arcs, as seen from the centre. */
struct circle {
	const struct disc_tree *discs;
	size_t index, leaves_seen;
	struct disc disc;
	VECTOR(struct arc) arcs;
	struct rect extent;
};

/* Removes the angles from start to end from the arcs. Here and below, false means out of memory. */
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

/* An arc's extremes lie at its ends, or at the quarter turns within it. */
static void measure_extent(struct circle *circle)
{
	double radius = circle->disc.radius, slack = radius * ROUNDING_MARGIN;
	struct rect extent = {INFINITY, INFINITY, -INFINITY, -INFINITY};

	for (size_t i = 0; i < circle->arcs.count; i++) {
		struct arc arc = circle->arcs.items[i];

		for (int quarter = 0; quarter <= 4; quarter++) {
			double angle = MIN(MAX(quarter * TURN / 4, arc.start), arc.end);
			double x = radius * cos(angle), y = radius * sin(angle);

			extent = rect_bbox(extent, (struct rect){x - slack, y - slack, x + slack, y + slack});
		}
	}
	circle->extent = extent;
}

/* A cheap test that spares most pairs the long doubles. */
static bool are_far_apart(struct disc a, struct disc b)
{
	return MAX(fabs(b.x - a.x), fabs(b.y - a.y)) > ROUGH_MARGIN * (a.radius + b.radius);
}

/* Erases what the disc at index covers of the circle. */
static bool hide_under(struct circle *circle, size_t index)
{
	struct disc own = circle->disc, other = circle->discs->items[index];
	if (are_far_apart(own, other))
		return true;
	long double dx = (long double)other.x - own.x, dy = (long double)other.y - own.y, square = dx * dx + dy * dy;
	long double sum = (long double)own.radius + other.radius, difference = (long double)own.radius - other.radius;

	if (index == circle->index || square >= sum * sum)
		return true;
	union_find_unite(circle->discs->parents, (uint32_t)circle->index, (uint32_t)index);
	bool nested = square <= difference * difference;
	if (nested) {
		bool other_prevails = difference < 0 || (difference == 0 && index < circle->index);

		if (other_prevails)
			circle->arcs.count = 0;
		return true;
	}
	/* Heron's form keeps its precision where the circles nearly touch; an arc cosine would not. */
	double half = atan2((double)sqrtl((sum * sum - square) * (square - difference * difference)),
			    (double)(square + sum * difference));
	double middle = atan2((double)dy, (double)dx);
	return erase(circle, middle - half, middle + half) && erase(circle, middle - half + TURN, middle + half + TURN);
}

/* MAX(value, 0), without a branch. */
static inline double positive_part(double value)
{
	return (value + fabs(value)) / 2;
}

/* Positive if no disc under the node can reach what is left of the circle. */
ALWAYS_INLINE double squared_gap(const struct circle *circle, size_t node)
{
	const struct reach *reach = &circle->discs->nodes[node];
	const struct rect *left = &circle->extent;
	double dx = positive_part(reach->centres.x1 - circle->disc.x - left->x2) +
		    positive_part(left->x1 - (reach->centres.x2 - circle->disc.x));
	double dy = positive_part(reach->centres.y1 - circle->disc.y - left->y2) +
		    positive_part(left->y1 - (reach->centres.y2 - circle->disc.y));

	return reach->radius > 0 ? dx * dx + dy * dy - reach->radius * reach->radius * (1 + ROUNDING_MARGIN) : 1;
}

static bool hide_under_node(struct circle *circle, size_t node)
{
	const struct disc_tree *discs = circle->discs;

	if (!circle->arcs.count || squared_gap(circle, node) > 0)
		return true;
	if (node < discs->leaves) {
		size_t nearer = 2 * node + (squared_gap(circle, 2 * node + 1) < squared_gap(circle, 2 * node));

		return hide_under_node(circle, nearer) && hide_under_node(circle, nearer ^ 1);
	}
	size_t first = (node - discs->leaves) * LEAF_SIZE;
	for (size_t index = first; index < MIN(first + LEAF_SIZE, discs->count) && circle->arcs.count; index++)
		if (!hide_under(circle, index))
			return false;
	if (++circle->leaves_seen % LEAVES_BETWEEN_EXTENTS == 0)
		measure_extent(circle);
	return true;
}

/* Finds the exposure of the disc at index: searches its own leaf, and then the sibling of each ancestor. */
static bool expose(struct circle *circle, size_t index)
{
	struct disc disc = circle->discs->items[index];
	struct exposure *exposure = &circle->discs->exposures[index];
	size_t node = circle->discs->leaves + index / LEAF_SIZE;

	circle->index = index;
	circle->leaves_seen = 0;
	circle->disc = disc;
	circle->extent = (struct rect){-disc.radius, -disc.radius, disc.radius, disc.radius};
	circle->arcs.count = 0;
	if (!vector_push(&circle->arcs, (struct arc){0, TURN}) || !hide_under_node(circle, node))
		return false;
	for (; node > 1; node /= 2)
		if (squared_gap(circle, node ^ 1) <= 0 && !hide_under_node(circle, node ^ 1))
			return false;
	*exposure = (struct exposure){0};
	for (size_t i = 0; i < circle->arcs.count; i++) {
		struct arc arc = circle->arcs.items[i];

		ASSERT(0 <= arc.start && arc.start < arc.end && arc.end <= TURN);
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

/* How far along Hilbert's curve a place with 16-bit coordinates lies. Any stretch of that curve is compact. */
static uint32_t along_curve(uint32_t x, uint32_t y)
{
	uint32_t distance = 0;

	for (int bit = 15; bit >= 0; bit--) {
		uint32_t right = x >> bit & 1, up = y >> bit & 1, mirror = -(right & ~up), swap = (x ^ y) & (up - 1);

		/* Append the quadrant, then mirror and swap the axes as the curve does in it, by masks and not by
		 * branches. */
		distance = distance << 2 | (3 * right ^ up);
		x ^= swap ^ mirror;
		y ^= swap ^ mirror;
	}
	return distance;
}

/* Where the value lies from least to most, in 16 bits. */
static uint32_t share_of(double value, double least, double most)
{
	return most > least ? (uint32_t)((value - least) / (most - least) * UINT16_MAX) : 0;
}

/* Sorts the discs along the curve through their centres, and those with one centre by falling radius. Discs that
 * share a sort key are sorted again among themselves, which narrows the range by 2^16 each time. */
static bool put_in_order(struct disc *discs, size_t count)
{
	struct scratch_mark mark = scratch_mark();
	uint64_t *order = scratch_new(count, sizeof *order);
	struct disc *copy = scratch_new(count, sizeof *copy), least = discs[0], most = least;

	if (!order || !copy)
		return false;
	for (size_t i = 0; i < count; i++) {
		copy[i] = discs[i];
		least = (struct disc){MIN(least.x, copy[i].x), MIN(least.y, copy[i].y),
				      MIN(least.radius, copy[i].radius)};
		most = (struct disc){MAX(most.x, copy[i].x), MAX(most.y, copy[i].y), MAX(most.radius, copy[i].radius)};
	}
	double side = MAX(most.x - least.x, most.y - least.y);
	for (size_t i = 0; i < count; i++)
		order[i] = sort_item(side > 0 ? along_curve(share_of(copy[i].x - least.x, 0, side),
							    share_of(copy[i].y - least.y, 0, side))
					      : ~share_of(copy[i].radius, least.radius, most.radius),
				     i);
	bool ordered = sort_by_key(order, count);
	for (size_t i = 0; ordered && i < count; i++)
		discs[i] = copy[item_payload(order[i])];
	for (size_t start = 0, end = 0; ordered && start < count; start = end) {
		while (end < count && item_key(order[end]) == item_key(order[start]))
			end++;
		bool worth_refining = end - start > LEAF_SIZE && end - start < count;
		if (worth_refining)
			ordered = put_in_order(discs + start, end - start);
	}
	return scratch_release(mark, ordered);
}

static struct disc in_units(struct disc disc, int decimals)
{
	return (struct disc){.x = (double)to_units(disc.x, decimals),
			     .y = (double)to_units(disc.y, decimals),
			     .radius = (double)to_units(disc.radius, decimals)};
}

static bool take_discs(struct disc_tree *discs, const struct rect_set *rows)
{
	bool exact = scale_is_exact(rows->scale);

	for (size_t i = 0; i < rows->count; i++) {
		struct disc disc = disc_at(rows, i);

		if (disc.radius > 0)
			discs->items[discs->count++] = exact ? in_units(disc, rows->scale.decimals) : disc;
	}
	return !discs->count || put_in_order(discs->items, discs->count);
}

static struct reach reach_of_both(struct reach a, struct reach b)
{
	if (a.radius <= 0 || b.radius <= 0)
		return a.radius > 0 ? a : b;
	return (struct reach){.centres = rect_bbox(a.centres, b.centres), .radius = MAX(a.radius, b.radius)};
}

static bool build_tree(struct disc_tree *discs)
{
	discs->leaves = (size_t)1 << bit_width(discs->count / LEAF_SIZE);
	discs->nodes = scratch_zeroed(2 * discs->leaves, sizeof *discs->nodes);
	for (size_t i = 0; discs->nodes && i < discs->count; i++) {
		struct disc disc = discs->items[i];
		struct reach *leaf = &discs->nodes[discs->leaves + i / LEAF_SIZE];

		*leaf = reach_of_both(
			*leaf, (struct reach){.centres = {disc.x, disc.y, disc.x, disc.y}, .radius = disc.radius});
	}
	for (size_t node = discs->leaves - 1; discs->nodes && node; node--)
		discs->nodes[node] = reach_of_both(discs->nodes[2 * node], discs->nodes[2 * node + 1]);
	return discs->nodes != NULL;
}

bool discs_measure(const struct rect_set *rows, double *area, double *perimeter)
{
	struct scratch_mark mark = scratch_mark();
	struct disc_tree discs = {.items = scratch_new(rows->count, sizeof *discs.items)};
	long double twice_area = 0, length = 0,
		    unit = scale_is_exact(rows->scale) ? real_power_of_ten[rows->scale.decimals] : 1;

	if (!discs.items || !take_discs(&discs, rows) || !build_tree(&discs) ||
	    !(discs.exposures = scratch_new(discs.count, sizeof *discs.exposures)) ||
	    !(discs.parents = scratch_new(discs.count, sizeof *discs.parents)))
		return scratch_release(mark, false);
	union_find_init(discs.parents, discs.count);
	if (!parallel_for(divide_up(discs.count, TASK_SIZE), expose_task, &discs))
		return scratch_release(mark, false);
	/* Green's theorem, around a point of each connected part: one far away would drown the area in rounding. */
	for (uint32_t i = 0; i < discs.count; i++) {
		struct disc disc = discs.items[i], origin = discs.items[union_find_root(discs.parents, i)];
		struct exposure exposure = discs.exposures[i];

		twice_area += disc.radius * disc.radius * exposure.angle + (disc.x - origin.x) * exposure.dy -
			      (disc.y - origin.y) * exposure.dx;
		length += disc.radius * exposure.angle;
	}
	*area = (double)(twice_area / 2 / unit / unit);
	*perimeter = (double)(length / unit);
	return scratch_release(mark, true);
}
