/* How deeply each cell of a line is covered, under additions to ranges of cells. A segment tree. */
#ifndef GEOM_UNION_SEGMENT_TREE_H
#define GEOM_UNION_SEGMENT_TREE_H
#include "base/basics.h"

/* least and most count what was added at the node and below, but not above. */
struct depth_node {
	int32_t added, least, most;
};

struct segment_tree {
	size_t leaves;
	struct depth_node *nodes;
	int64_t *length_at_least; /* for each node, of its cells at the least depth; NULL if cells have no length */
};

/* All depths start at 0. lengths may be NULL. In scratch memory. */
bool segment_tree_init(struct segment_tree *tree, size_t cells, const int64_t *lengths);
/* Adds to the cells from first to before end. O(log n). */
void segment_tree_add(struct segment_tree tree, int32_t first, int32_t end, int32_t amount);

/* Fetches what a coming segment_tree_add will not find in the cache. */
static inline void segment_tree_prefetch(const struct segment_tree *tree, int32_t first, int32_t end)
{
	size_t left = tree->leaves + (size_t)first, right = tree->leaves + (size_t)end - 1;

	for (; left >= 8 * KIB; left /= 2, right /= 2) {
		__builtin_prefetch(&tree->nodes[left]);
		__builtin_prefetch(&tree->nodes[right]);
		if (tree->length_at_least) {
			__builtin_prefetch(&tree->length_at_least[left]);
			__builtin_prefetch(&tree->length_at_least[right]);
		}
	}
}

static inline int64_t segment_tree_uncovered(const struct segment_tree *tree)
{
	return tree->nodes[1].least ? 0 : tree->length_at_least[1];
}

static inline int32_t segment_tree_most(const struct segment_tree *tree)
{
	return tree->nodes[1].most;
}

int32_t segment_tree_deepest_cell(const struct segment_tree *tree);

typedef bool run_visitor(void *context, int32_t first, int32_t end);
/* Visits, in order, each longest run of cells in the range that have exactly this depth. O(log n) for each place where
 * the depth reaches or passes it. */
bool segment_tree_runs(const struct segment_tree *tree, int32_t first, int32_t end, int32_t depth, run_visitor *visit,
		       void *context);
#endif
