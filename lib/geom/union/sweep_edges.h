/* The horizontal edges of boxes, for sweeping upwards with a tree or with bands. */
#ifndef GEOM_UNION_SWEEP_EDGES_H
#define GEOM_UNION_SWEEP_EDGES_H
#include "geom/int_coords.h"
#include "geom/union/segment_tree.h"

/* At y, the depth of the cells from first to before end changes by step, 1 or -1. */
struct edge {
	int32_t y, first, end, step;
};

/* In order of y. Where a box ends and another begins, the two edges cancel, so at one y no cell both rises and falls.
 */
struct edges {
	struct edge *items;
	size_t count, cells;
	double *borders; /* cell c lies between the keys borders[c] and borders[c + 1] */
	enum axis along; /* which axis of the keys x is here */
	const struct keys *keys;
};

/* The boxes must have area, and there must be some. In scratch memory. */
bool edges_make(struct edges *edges, const struct keys *keys, const struct box *boxes, size_t count, bool transposed);

/* Adds an edge to the tree, and makes ready for one that follows. */
static inline void edges_apply(const struct edges *edges, size_t index, struct depth_tree *tree)
{
	const struct edge *edge = &edges->items[index], *soon = &edges->items[MIN(index + 2, edges->count - 1)];

	depth_tree_prefetch(tree, soon->first, soon->end);
	depth_tree_add(*tree, edge->first, edge->end, edge->step);
}

static inline int32_t border_key(const struct edges *edges, int32_t border)
{
	return (int32_t)edges->borders[border];
}

static inline double border_number(const struct edges *edges, size_t border)
{
	return key_number(edges->keys, edges->along, (int32_t)edges->borders[border]);
}

static inline double edge_height(const struct edges *edges, size_t index)
{
	return key_number(edges->keys, edges->along == AXIS_X ? AXIS_Y : AXIS_X, edges->items[index].y);
}
#endif
