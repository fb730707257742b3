/* A difference array, stored in a treap (Seidel and Aragon, "Randomized search trees", 1996). A node says by how
 * much the depth changes at its position, so the depth at a position is the sum of the deltas up to it:
 *
 *	position   0  1  2  3  4  5  6  7
 *	intervals     [--------)
 *	                 [-----------)
 *	delta         +1 +1    -1    -1
 *	depth      0  1  2  2  1  1  0  0
 *
 * The nodes are a search tree by position and a heap by priority, which is a hash of the position. No two share a
 * position, and one whose delta becomes 0 is removed. Each knows the least prefix sum of its subtree, so that a
 * search for depth 0 skips the subtrees that stay above it. */
#include "geom/free/coverage_treap.h"

#include "base/invariant.h"
#include "base/scratch.h"

#define NO_POSITION INT32_MAX

/* Node 0 is the empty subtree. Its least_prefix is above any depth, and a depth can be added to it without overflow. */
#define EMPTY_PREFIX (INT32_MAX / 2)

struct treap_node {
	int32_t position, delta;
	int32_t total;        /* of the subtree's deltas */
	int32_t least_prefix; /* the least sum of the subtree's deltas up to any of its nodes */
	uint32_t priority, children[2];
};

bool coverage_treap_init(struct coverage_treap *treap, size_t intervals)
{
	*treap = (struct coverage_treap){.nodes = scratch_sparse(2 * intervals + 3, sizeof *treap->nodes), .unused = 1};
	if (!treap->nodes)
		return false;
	treap->nodes[0] = (struct treap_node){.least_prefix = EMPTY_PREFIX};
	return true;
}

/* Recomputes the node's sums from its children's, and returns it. */
static uint32_t refreshed(struct treap_node *nodes, uint32_t node)
{
	struct treap_node *here = &nodes[node], *left = &nodes[here->children[0]], *right = &nodes[here->children[1]];
	int32_t so_far = left->total + here->delta;

	here->total = so_far + right->total;
	here->least_prefix = MIN(MIN(left->least_prefix, so_far), so_far + right->least_prefix);
	return node;
}

/* The root of both subtrees together. All positions of left are before those of right. */
static uint32_t joined(struct treap_node *nodes, uint32_t left, uint32_t right)
{
	if (!left || !right)
		return left | right;
	if (nodes[left].priority > nodes[right].priority) {
		nodes[left].children[1] = joined(nodes, nodes[left].children[1], right);
		return refreshed(nodes, left);
	}
	nodes[right].children[0] = joined(nodes, left, nodes[right].children[0]);
	return refreshed(nodes, right);
}

/* Adds delta at the position, inserting or removing its node as needed. Returns the subtree's new root. */
static uint32_t with_delta(struct coverage_treap *treap, uint32_t node, int32_t position, int32_t delta)
{
	struct treap_node *nodes = treap->nodes, *here = &nodes[node];

	if (!node) {
		node = treap->recycled ? treap->recycled : treap->unused++;
		treap->recycled = treap->recycled ? nodes[node].children[0] : 0;
		nodes[node] = (struct treap_node){.position = position,
						  .delta = delta,
						  .total = delta,
						  .least_prefix = delta,
						  .priority = (uint32_t)scramble((uint64_t)position + 1) | 1};
		return node;
	}
	if (position == here->position) {
		here->delta += delta;
		if (here->delta)
			return refreshed(nodes, node);
		uint32_t rest = joined(nodes, here->children[0], here->children[1]);
		here->children[0] = treap->recycled;
		treap->recycled = node;
		return rest;
	}
	size_t side = position > here->position;
	uint32_t child = here->children[side] = with_delta(treap, here->children[side], position, delta);
	if (nodes[child].priority <= here->priority)
		return refreshed(nodes, node);
	here->children[side] = nodes[child].children[!side]; /* rotate the child up */
	nodes[child].children[!side] = refreshed(nodes, node);
	return refreshed(nodes, child);
}

void coverage_treap_add(struct coverage_treap *treap, int32_t first, int32_t end, int32_t amount)
{
	treap->root = with_delta(treap, with_delta(treap, treap->root, first, amount), end, -amount);
	ASSERT(treap->nodes[treap->root].total == 0 && treap->nodes[treap->root].least_prefix >= 0);
}

/* The depth at the position, and the next position at which it changes. */
static int32_t depth_at(const struct coverage_treap *treap, int32_t position, int32_t *next)
{
	int32_t depth = 0;

	*next = NO_POSITION;
	for (uint32_t node = treap->root; node;) {
		const struct treap_node *here = &treap->nodes[node];

		if (here->position > position)
			*next = here->position;
		else
			depth += treap->nodes[here->children[0]].total + here->delta;
		node = here->children[here->position <= position];
	}
	return depth;
}

/* The first position after this one at which the depth falls to 0; before is the depth left of the subtree. */
static int32_t next_zero(const struct treap_node *nodes, uint32_t node, int32_t before, int32_t position)
{
	const struct treap_node *here = &nodes[node];

	if (before + here->least_prefix > 0)
		return NO_POSITION;
	int32_t found = here->position > position ? next_zero(nodes, here->children[0], before, position) : NO_POSITION;
	before += nodes[here->children[0]].total + here->delta;
	if (found == NO_POSITION && here->position > position && !before)
		return here->position;
	return found != NO_POSITION ? found : next_zero(nodes, here->children[1], before, position);
}

struct stretch coverage_treap_next_uncovered(const struct coverage_treap *treap, int32_t from, int32_t limit)
{
	int32_t first = from, end = from;

	if (first < limit && depth_at(treap, first, &end) > 0) {
		first = next_zero(treap->nodes, treap->root, 0, first);
		if (first < limit)
			(void)depth_at(treap, first, &end);
	}
	return (struct stretch){first, MIN(end, limit)};
}
