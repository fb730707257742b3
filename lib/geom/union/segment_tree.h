/* The depth of each elementary interval of a line, under additions to ranges of intervals. */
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
	int64_t *least_length; /* for each node, of its intervals at the least depth; NULL without lengths */
};

/* All depths start at 0. lengths has an entry for each interval, or is NULL. O(n), in scratch memory. */
bool segment_tree_init(struct segment_tree *tree, size_t intervals, const int64_t *lengths);
/* Adds to the intervals from first to before end, of which there must be some. O(log n). */
void segment_tree_add(struct segment_tree tree, int32_t first, int32_t end, int32_t amount);

/* The top nodes, 96 KiB, are taken to stay in the cache: a round estimate. */
enum { SEGMENT_TREE_CACHED_NODES = 8 * 1024 };

/* Fetches what a coming segment_tree_add will not find in the cache. */
ALWAYS_INLINE void segment_tree_prefetch(const struct segment_tree *tree, int32_t first, int32_t end)
{
	size_t left = tree->leaves + (size_t)first, right = tree->leaves + (size_t)end - 1;

	for (; left >= SEGMENT_TREE_CACHED_NODES; left /= 2, right /= 2) {
		__builtin_prefetch(&tree->nodes[left]);
		__builtin_prefetch(&tree->nodes[right]);
		if (tree->least_length) {
			__builtin_prefetch(&tree->least_length[left]);
			__builtin_prefetch(&tree->least_length[right]);
		}
	}
}

/* The length at this depth. The tree must have lengths, and no depth may be less. */
static inline int64_t segment_tree_length_at(const struct segment_tree *tree, int32_t depth)
{
	return tree->nodes[1].least == depth ? tree->least_length[1] : 0;
}

static inline int32_t segment_tree_most(const struct segment_tree *tree)
{
	return tree->nodes[1].most;
}

/* The leftmost of the deepest intervals. O(log n). */
int32_t segment_tree_deepest_interval(const struct segment_tree *tree);

typedef bool range_visitor(void *context, int32_t first, int32_t end);
/* Visits, in order, each longest range of intervals from first to before end that have exactly this depth. O(log n) for
 * each place where the depth reaches or passes it. Fails only if visit does. */
bool segment_tree_ranges(const struct segment_tree *tree, int32_t first, int32_t end, int32_t depth,
			 range_visitor *visit, void *context);
#endif
