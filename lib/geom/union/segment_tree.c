#include "geom/union/segment_tree.h"

#include "base/scratch.h"

bool segment_tree_init(struct segment_tree *tree, size_t cells, const int64_t *lengths)
{
	size_t leaves = (size_t)1 << bit_width(cells);

	*tree = (struct segment_tree){leaves, scratch_zeroed(2 * leaves, sizeof *tree->nodes), NULL};
	if (!tree->nodes || !lengths)
		return tree->nodes;
	int64_t *sums = tree->length_at_least = scratch_zeroed(2 * leaves, sizeof *sums);
	for (size_t cell = 0; sums && cell < cells; cell++)
		sums[leaves + cell] = lengths[cell];
	for (size_t node = leaves - 1; sums && node; node--)
		sums[node] = sums[2 * node] + sums[2 * node + 1];
	return sums;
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
	if (tree.length_at_least)
		tree.length_at_least[node] = tree.length_at_least[2 * node] * (left.least <= right.least) +
					     tree.length_at_least[2 * node + 1] * (right.least <= left.least);
}

/* Climbs from the first and the last cell; all that hangs between the two paths is in the range. */
void segment_tree_add(struct segment_tree tree, int32_t first, int32_t end, int32_t amount)
{
	size_t left = tree.leaves + (size_t)first, right = tree.leaves + (size_t)end - 1;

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
	for (bool changed = true; left > 1 && changed;) {
		struct depth_node before = tree.nodes[left /= 2];

		refresh(tree, left);
		changed = tree.length_at_least || before.least != tree.nodes[left].least ||
			  before.most != tree.nodes[left].most;
	}
}

int32_t segment_tree_deepest_cell(const struct segment_tree *tree)
{
	size_t node = 1;

	while (node < tree->leaves)
		node = 2 * node + (tree->nodes[2 * node + 1].most > tree->nodes[2 * node].most);
	return (int32_t)(node - tree->leaves);
}

struct run_search {
	const struct depth_node *nodes;
	int64_t first, end, run_first, run_end;
	run_visitor *visit;
	void *context;
};

static bool close_run(struct run_search *search)
{
	return search->run_first == search->run_end ||
	       search->visit(search->context, (int32_t)search->run_first, (int32_t)search->run_end);
}

static bool find_runs(struct run_search *search, size_t node, int64_t low, int64_t high, int32_t depth)
{
	struct depth_node here = search->nodes[node];

	if (high <= search->first || search->end <= low || depth < here.least || here.most < depth)
		return true;
	if (here.least < here.most)
		return find_runs(search, 2 * node, low, (low + high) / 2, depth - here.added) &&
		       find_runs(search, 2 * node + 1, (low + high) / 2, high, depth - here.added);
	if (MAX(low, search->first) != search->run_end) {
		if (!close_run(search))
			return false;
		search->run_first = MAX(low, search->first);
	}
	search->run_end = MIN(high, search->end);
	return true;
}

bool segment_tree_runs(const struct segment_tree *tree, int32_t first, int32_t end, int32_t depth, run_visitor *visit,
		       void *context)
{
	struct run_search search = {tree->nodes, first, end, first, first, visit, context};
	unsigned height = bit_width((uint64_t)(first ^ (end - 1)));
	size_t top = (tree->leaves + (size_t)first) >> height;
	int64_t low = (int64_t)first >> height << height;

	for (size_t above = top / 2; above; above /= 2)
		depth -= tree->nodes[above].added;
	return find_runs(&search, top, low, low + ((int64_t)1 << height), depth) && close_run(&search);
}
