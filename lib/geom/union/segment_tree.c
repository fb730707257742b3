/* A segment tree (Bentley, "Algorithms for Klee's rectangle problems", 1977) with range addition, minimum and maximum.
 * It is implicit: node 1 is the root, node i has the children 2i and 2i + 1, and interval c is node leaves + c.
 *
 * Invariant: the depth of an interval is the sum of added over the path from its leaf to the root. Additions are never
 * pushed down, so an update goes bottom-up without recursion, in O(log n). Leaves past the last interval stay at depth
 * 0 and have no length.
 *
 * Ties: children of equal least depth both give their length, and the search for the deepest interval goes left. */
#include "geom/union/segment_tree.h"

#include "base/invariant.h"
#include "base/scratch.h"

bool segment_tree_init(struct segment_tree *tree, size_t intervals, const int64_t *lengths)
{
	size_t leaves = (size_t)1 << bit_width(intervals);

	*tree = (struct segment_tree){.leaves = leaves, .nodes = scratch_zeroed(2 * leaves, sizeof *tree->nodes)};
	if (!tree->nodes || !lengths)
		return tree->nodes != NULL;
	int64_t *sums = tree->least_length = scratch_zeroed(2 * leaves, sizeof *sums);
	for (size_t interval = 0; sums && interval < intervals; interval++)
		sums[leaves + interval] = lengths[interval];
	for (size_t node = leaves - 1; sums && node; node--)
		sums[node] = sums[2 * node] + sums[2 * node + 1];
	return sums != NULL;
}

static inline void raise_node(struct depth_node *node, int32_t amount)
{
	node->added += amount;
	node->least += amount;
	node->most += amount;
}

static inline void refresh(struct segment_tree tree, size_t node)
{
	struct depth_node left = tree.nodes[2 * node], right = tree.nodes[2 * node + 1], *here = &tree.nodes[node];

	here->least = here->added + MIN(left.least, right.least);
	here->most = here->added + MAX(left.most, right.most);
	if (tree.least_length) /* of the child with the lesser depth, or of both; without a branch */
		tree.least_length[node] = tree.least_length[2 * node] * (left.least <= right.least) +
					  tree.least_length[2 * node + 1] * (right.least <= left.least);
}

/* Climbs from the first and the last interval; all that hangs between the two paths is in the range. */
void segment_tree_add(struct segment_tree tree, int32_t first, int32_t end, int32_t amount)
{
	size_t left = tree.leaves + (size_t)first, right = tree.leaves + (size_t)end - 1;

	ASSERT(0 <= first && first < end && (size_t)end <= tree.leaves);
	raise_node(&tree.nodes[left], amount);
	if (left != right) {
		raise_node(&tree.nodes[right], amount);
		while (left / 2 != right / 2) {
			raise_node(&tree.nodes[left ^ 1], left & 1 ? 0 : amount);
			raise_node(&tree.nodes[right ^ 1], right & 1 ? amount : 0);
			refresh(tree, left /= 2);
			refresh(tree, right /= 2);
		}
	}
	if (left != right)
		refresh(tree, left /= 2);
	/* Above the point where the paths meet, the climb can stop at a node that stays as it was. */
	for (bool changed = true; left > 1 && changed;) {
		struct depth_node before = tree.nodes[left /= 2];

		refresh(tree, left);
		changed = tree.least_length || before.least != tree.nodes[left].least ||
			  before.most != tree.nodes[left].most;
	}
}

int32_t segment_tree_deepest_interval(const struct segment_tree *tree)
{
	size_t node = 1;

	while (node < tree->leaves)
		node = 2 * node + (tree->nodes[2 * node + 1].most > tree->nodes[2 * node].most);
	return (int32_t)(node - tree->leaves);
}

struct depth_range_search {
	const struct depth_node *nodes;
	int64_t first, end, found_first, found_end;
	range_visitor *visit;
	void *context;
};

static bool close_range(struct depth_range_search *search)
{
	return search->found_first == search->found_end ||
	       search->visit(search->context, (int32_t)search->found_first, (int32_t)search->found_end);
}

static bool find_ranges(struct depth_range_search *search, size_t node, int64_t low, int64_t high, int32_t depth)
{
	struct depth_node here = search->nodes[node];
	bool outside_range = high <= search->first || search->end <= low;

	if (outside_range || depth < here.least || here.most < depth)
		return true;
	if (here.least < here.most)
		return find_ranges(search, 2 * node, low, (low + high) / 2, depth - here.added) &&
		       find_ranges(search, 2 * node + 1, (low + high) / 2, high, depth - here.added);
	if (MAX(low, search->first) != search->found_end) {
		if (!close_range(search))
			return false;
		search->found_first = MAX(low, search->first);
	}
	search->found_end = MIN(high, search->end);
	return true;
}

bool segment_tree_ranges(const struct segment_tree *tree, int32_t first, int32_t end, int32_t depth,
			 range_visitor *visit, void *context)
{
	struct depth_range_search search = {.nodes = tree->nodes,
					    .first = first,
					    .end = end,
					    .found_first = first,
					    .found_end = first,
					    .visit = visit,
					    .context = context};
	/* The search starts at the lowest node that holds the whole range: above the highest bit in which its ends
	 * differ. */
	unsigned height = bit_width((uint64_t)(first ^ (end - 1)));
	size_t top = (tree->leaves + (size_t)first) >> height;
	int64_t low = (int64_t)first >> height << height;

	for (size_t above = top / 2; above; above /= 2)
		depth -= tree->nodes[above].added;
	return find_ranges(&search, top, low, low + ((int64_t)1 << height), depth) && close_range(&search);
}
