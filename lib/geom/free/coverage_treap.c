#include "geom/free/coverage_treap.h"

#include "base/scratch.h"

#define NO_CELL INT32_MAX

/* total and least are of the subtree: its steps added up, and the least sum of them up to any of its nodes. */
struct step_node {
	int32_t cell, step, total, least;
	uint32_t priority, children[2];
};

bool coverage_treap_init(struct coverage_treap *steps, size_t intervals)
{
	*steps = (struct coverage_treap){scratch_sparse(2 * intervals + 3, sizeof *steps->nodes), .unused = 1};
	if (steps->nodes)
		steps->nodes[0] = (struct step_node){.least = INT32_MAX / 2};
	return steps->nodes;
}

static uint32_t refreshed(struct step_node *nodes, uint32_t node)
{
	struct step_node *here = &nodes[node], *left = &nodes[here->children[0]], *right = &nodes[here->children[1]];
	int32_t so_far = left->total + here->step;

	here->total = so_far + right->total;
	here->least = MIN(MIN(left->least, so_far), so_far + right->least);
	return node;
}

static uint32_t joined(struct step_node *nodes, uint32_t left, uint32_t right)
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

/* Returns the subtree's new root. */
static uint32_t with_step(struct coverage_treap *steps, uint32_t node, int32_t cell, int32_t step)
{
	struct step_node *nodes = steps->nodes, *here = &nodes[node];

	if (!node) {
		node = steps->recycled ? steps->recycled : steps->unused++;
		steps->recycled = steps->recycled ? nodes[node].children[0] : 0;
		nodes[node] =
			(struct step_node){cell, step, step, step, (uint32_t)scramble((uint64_t)cell + 1) | 1, {0}};
		return node;
	}
	if (cell == here->cell) {
		if ((here->step += step))
			return refreshed(nodes, node);
		uint32_t rest = joined(nodes, here->children[0], here->children[1]);
		here->children[0] = steps->recycled;
		steps->recycled = node;
		return rest;
	}
	size_t side = cell > here->cell;
	uint32_t child = here->children[side] = with_step(steps, here->children[side], cell, step);
	if (nodes[child].priority <= here->priority)
		return refreshed(nodes, node);
	here->children[side] = nodes[child].children[!side];
	nodes[child].children[!side] = refreshed(nodes, node);
	return refreshed(nodes, child);
}

void coverage_treap_add(struct coverage_treap *steps, int32_t first, int32_t end, int32_t amount)
{
	steps->root = with_step(steps, with_step(steps, steps->root, first, amount), end, -amount);
}

/* The depth at the cell, and the next cell at which it changes. */
static int32_t depth_at(const struct coverage_treap *steps, int32_t cell, int32_t *next)
{
	int32_t depth = 0;

	*next = NO_CELL;
	for (uint32_t node = steps->root; node;) {
		const struct step_node *here = &steps->nodes[node];

		if (here->cell > cell)
			*next = here->cell;
		else
			depth += steps->nodes[here->children[0]].total + here->step;
		node = here->children[here->cell <= cell];
	}
	return depth;
}

/* The first cell after this one at which the depth falls to 0; before is the depth left of the subtree. */
static int32_t next_zero(const struct step_node *nodes, uint32_t node, int32_t before, int32_t cell)
{
	const struct step_node *here = &nodes[node];

	if (before + here->least > 0)
		return NO_CELL;
	int32_t found = here->cell > cell ? next_zero(nodes, here->children[0], before, cell) : NO_CELL;
	before += nodes[here->children[0]].total + here->step;
	if (found == NO_CELL && here->cell > cell && !before)
		return here->cell;
	return found != NO_CELL ? found : next_zero(nodes, here->children[1], before, cell);
}

bool coverage_treap_next_uncovered(const struct coverage_treap *steps, int32_t *first, int32_t *end, int32_t limit)
{
	if (*first < limit && depth_at(steps, *first, end) &&
	    (*first = next_zero(steps->nodes, steps->root, 0, *first)) < limit)
		(void)depth_at(steps, *first, end);
	*end = MIN(*end, limit);
	return *first < limit;
}
