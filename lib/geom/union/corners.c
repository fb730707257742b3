/* The vertex representation of an orthogonal region (Bournez, Maler and Pnueli, "Orthogonal polyhedra: representation
 * and computation", 1999). The corners are the ends of the horizontal stretches of the boundary.
 *
 * The fast path gets the stretches from boundary_scan. The slow path sweeps upwards with a segment tree, whose
 * invariant is the depth of each interval before the next edge. An edge is boundary where it takes the depth to
 * min_depth, or from min_depth to below it.
 *
 * Ties need no rule: where two stretches meet, their ends cancel. O((n + c) log n) for c corners. */
#include "geom/union/corners.h"

#include "base/sort.h"
#include "geom/union/boundary_scan.h"
#include "geom/union/sweep_edges.h"

struct corner_search {
	corner_vector *corners;
	bool transposed;
	const struct sweep_edges *edges;
	int32_t y;
};

static inline void add_corners(struct corner_search *search, int32_t x1, int32_t x2, int32_t y)
{
	uint64_t *out = search->corners->items + search->corners->count;
	uint32_t ends[] = {key_from_signed(x1), key_from_signed(x2)}, level = key_from_signed(y);

	for (size_t i = 0; i < 2; i++)
		out[i] = search->transposed ? sort_item(level, ends[i]) : sort_item(ends[i], level);
	search->corners->count += 2;
}

static bool take_stretches(void *context, const struct stretches *boundary)
{
	struct corner_search *search = context;

	if (!vector_reserve(search->corners, 2 * boundary->count))
		return false;
	for (size_t i = 0; i < boundary->count; i++)
		add_corners(search, boundary->x1[i], boundary->x2[i], boundary->y[i]);
	return true;
}

static bool take_range(void *context, int32_t first, int32_t end)
{
	struct corner_search *search = context;

	if (!vector_reserve(search->corners, 2))
		return false;
	add_corners(search, border_coord(search->edges, first), border_coord(search->edges, end), search->y);
	return true;
}

bool corners_find(const struct int_coords *coords, struct irect *irects, size_t count, int32_t min_depth,
		  corner_vector *corners)
{
	struct sweep_edges edges;
	struct corner_search search = {
		.corners = corners, .transposed = transpose_if_cheaper(irects, count), .edges = &edges};
	struct segment_tree tree;
	bool finished = count < (size_t)min_depth; /* so a huge depth cannot overflow in segment_tree_ranges */

	corners->count = 0;
	if (min_depth == 1 && !boundary_scan(irects, count, take_stretches, &search, &finished))
		return false;
	if (finished)
		return true;
	corners->count = 0;
	if (!sweep_edges_make(&edges, coords, irects, count, false) || !segment_tree_init(&tree, edges.intervals, NULL))
		return false;
	for (size_t i = 0; i < edges.count; i++) {
		struct edge edge = edges.items[i];

		search.y = edge.y;
		if (!segment_tree_ranges(&tree, edge.first, edge.end, crossing_depth(edge, min_depth), take_range,
					 &search))
			return false;
		sweep_edges_apply(&edges, i, &tree);
	}
	return true;
}

bool corners_invert(corner_vector *corners, struct irect irect)
{
	struct corner_search search = {.corners = corners};

	if (!vector_reserve(corners, 4))
		return false;
	add_corners(&search, irect.x1, irect.x2, irect.y1);
	add_corners(&search, irect.x1, irect.x2, irect.y2);
	return true;
}
