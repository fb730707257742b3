#include "geom/union/corners.h"

#include "base/sort.h"
#include "geom/union/boundary_scan.h"
#include "geom/union/sweep_edges.h"

struct corner_search {
	corner_vector *corners;
	bool turned;
	const struct edges *edges;
	int32_t y;
};

static inline void add_corners(struct corner_search *search, int32_t x1, int32_t x2, int32_t y)
{
	uint64_t *out = search->corners->items + search->corners->count;
	uint32_t ends[] = {key_from_signed(x1), key_from_signed(x2)}, level = key_from_signed(y);

	for (size_t i = 0; i < 2; i++)
		out[i] = search->turned ? sort_item(level, ends[i]) : sort_item(ends[i], level);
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

bool corners_find(const struct keys *keys, struct box *boxes, size_t count, int32_t min_depth, corner_vector *corners)
{
	struct edges edges;
	struct corner_search search = {corners, lineup_turn(boxes, count), &edges, 0};
	struct depth_tree tree;
	bool finished = !count;

	corners->count = 0;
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
		edges_apply(&edges, i, &tree);
	}
	return true;
}

bool corners_invert(corner_vector *corners, struct box box)
{
	struct corner_search search = {.corners = corners};

	if (!vector_reserve(corners, 4))
		return false;
	add_corners(&search, box.x1, box.x2, box.y1);
	add_corners(&search, box.x1, box.x2, box.y2);
	return true;
}
