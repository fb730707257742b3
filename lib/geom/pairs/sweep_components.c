/* A segment tree over y. The open rectangles that span a node all overlap, so one stands for them. Once a rectangle has
 * been linked to all that is open under a node, it stands for all of that, until a new rectangle lands there. */
#include "base/scratch.h"
#include "geom/pairs/break_ties.h"
#include "geom/pairs/sweep.h"
#include "geom/union_find.h"

/* Rectangles go by their x1, which is their place in the sweep. */
struct link_node {
	int32_t spanned_until, occupied_until;
	uint32_t spanning, standing_for_all; /* the second is one more than the rectangle, or 0 */
};

struct linking {
	struct link_node *nodes;
	unsigned height;
	uint32_t *parents;
	struct irect irect;
};

/* Links the two, and returns the name to keep for them: the root, which is likely to be in the cache. */
static uint32_t link_to(const struct linking *linking, uint32_t other)
{
	if (linking->parents[linking->irect.x1] != other)
		union_find_unite(linking->parents, (uint32_t)linking->irect.x1, other);
	return linking->parents[linking->irect.x1];
}

static void link_all_under(const struct linking *linking, size_t node, unsigned height)
{
	struct link_node *here = &linking->nodes[node];

	if (here->occupied_until > linking->irect.x1 && here->standing_for_all) {
		(void)link_to(linking, here->standing_for_all - 1);
	} else if (here->occupied_until > linking->irect.x1) {
		if (here->spanned_until > linking->irect.x1)
			(void)link_to(linking, here->spanning);
		for (size_t child = 2 * node; height && child < 2 * node + 2; child++)
			link_all_under(linking, child, height - 1);
	}
	here->standing_for_all = linking->parents[linking->irect.x1] + 1;
}

static void span_node(const struct linking *linking, size_t node, unsigned height)
{
	struct link_node *here = &linking->nodes[node];

	link_all_under(linking, node, height);
	here->spanning = here->standing_for_all - 1;
	here->spanned_until = MAX(here->spanned_until, linking->irect.x2);
	here->occupied_until = MAX(here->occupied_until, linking->irect.x2);
}

static void pass_node(const struct linking *linking, size_t node)
{
	struct link_node *here = &linking->nodes[node];

	if (here->spanned_until > linking->irect.x1)
		here->spanning = link_to(linking, here->spanning);
	if (here->standing_for_all != linking->parents[linking->irect.x1] + 1)
		here->standing_for_all = 0;
	here->occupied_until = MAX(here->occupied_until, linking->irect.x2);
}

/* Climbs from the rectangle's first and last leaf; it spans all that hangs between the two paths. */
static void link_box(const struct linking *linking)
{
	size_t leaves = (size_t)1 << linking->height;
	size_t left = leaves + (size_t)linking->irect.y1, right = leaves + (size_t)linking->irect.y2 - 1;

	span_node(linking, left, 0);
	span_node(linking, right, 0);
	for (unsigned height = 0; left > 1; height++) {
		if (left / 2 != right / 2 && !(left & 1))
			span_node(linking, left + 1, height);
		if (left / 2 != right / 2 && right & 1)
			span_node(linking, right - 1, height);
		pass_node(linking, left /= 2);
		pass_node(linking, right /= 2);
	}
}

bool pair_sweep_link(const struct pair_sweep *sweep, pair_visitor *visit, void *context)
{
	uint32_t *events = break_ties(sweep->irects, sweep->count, BY_OPENS), *by_x = events;
	struct linking linking = {.height = bit_width(sweep->count - 1),
				  .parents = scratch_new(sweep->count, sizeof(uint32_t))};

	linking.nodes = scratch_zeroed((size_t)2 << linking.height, sizeof *linking.nodes);
	if (!events || !linking.nodes || !linking.parents)
		return false;
	union_find_init(linking.parents, sweep->count);
	for (uint32_t i = 0; i < sweep->count; i++)
		by_x[sweep->irects[i].x1] = i;
	for (size_t x = 0; x < sweep->count; x++) {
		struct irect soon = sweep->irects[by_x[MIN(x + 1, sweep->count - 1)]];

		for (unsigned level = 0; level + 12 < linking.height; level++) {
			__builtin_prefetch(&linking.nodes[(((size_t)1 << linking.height) + (size_t)soon.y1) >> level]);
			__builtin_prefetch(
				&linking.nodes[(((size_t)1 << linking.height) + (size_t)soon.y2 - 1) >> level]);
		}
		linking.irect = sweep->irects[by_x[x]];
		link_box(&linking);
	}
	for (size_t x = 0; x < sweep->count; x++)
		if (linking.parents[x] != x && !visit(context, by_x[x], by_x[linking.parents[x]]))
			return false;
	return true;
}
