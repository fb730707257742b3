#include "geom/free/cartesian_tree.h"

#include "base/scratch.h"

bool cartesian_tree_init(struct cartesian_tree *tree, size_t ranks, const double *heights)
{
	size_t capacity = 2 * ranks + 2; /* teeth do not overlap: at most one on each line, and one between two */

	*tree = (struct cartesian_tree){.nodes = scratch_sparse(capacity, sizeof *tree->nodes),
					.ranks = (uint32_t)ranks,
					.unused = 1,
					.discarded = scratch_sparse(capacity, sizeof *tree->discarded),
					.heights = heights,
					.limits = {.most_y1 = INT32_MAX},
					.closed_at = scratch_zeroed(2 * ranks, sizeof *tree->closed_at),
					.stack = scratch_sparse(2 * ranks, sizeof *tree->stack)};
	tree->discarded_end = tree->discarded;
	return tree->nodes && tree->discarded && tree->closed_at && tree->stack;
}

static inline void discard_tree(struct cartesian_tree *tree, uint32_t root)
{
	*tree->discarded_end = root;
	tree->discarded_end += root != 0;
}

uint32_t cartesian_tree_join(struct cartesian_tree *tree, int32_t x, int32_t low, int32_t high, const uint32_t parts[2])
{
	uint32_t node;

	if (tree->discarded == tree->discarded_end) {
		node = tree->unused++;
	} else {
		node = *--tree->discarded_end;
		discard_tree(tree, tree->nodes[node].children[0]);
		discard_tree(tree, tree->nodes[node].children[1]);
	}
	tree->nodes[node] = (struct tooth){x, low, high, {parts[0], parts[1]}};
	return node;
}

/* A search in progress. Each hook is where the next tooth of that part belongs. */
struct split {
	struct cartesian_tree *tree;
	const struct cut *cut;
	uint32_t *hooks[2], unused;
	struct pending_range *pending;
	struct irect *out;
};

/* The wall counts as a tooth across the range that it closes. */
static inline int32_t *closed_at(const struct cartesian_tree *tree, int32_t low, int32_t high)
{
	return &tree->closed_at[2 * (size_t)low + (low < high)];
}

/* A rectangle is not maximal if its tooth is as new as its parent, which then does not bound it; nor if another side
 * at this x has already closed a rectangle that it is a part of. */
ALWAYS_INLINE struct irect *close_rectangle(const struct split *split, struct irect *out, struct pending_range range,
					    struct tooth tooth, bool tied)
{
	*out = (struct irect){tooth.x, range.low, split->cut->x, range.high};
	if (!tied)
		return out + (tooth.x < range.parent_x);
	int32_t *last = closed_at(split->tree, tooth.low, tooth.high);
	out += tooth.x < range.parent_x && *last != split->cut->x;
	*last = split->cut->x;
	return out;
}

ALWAYS_INLINE bool is_wanted(const struct cartesian_tree *tree, struct pending_range range)
{
	return range.low <= tree->limits.most_y1 && range.high >= tree->limits.least_y2 &&
	       (range.high - range.low >= tree->limits.surely_high ||
		tree->heights[range.high] - tree->heights[range.low] >= tree->limits.least_height);
}

/* For a tooth that meets the cut: keeps what sticks out on either side. Returns the range to search next. */
static struct pending_range trim_tooth(struct split *split, struct pending_range range)
{
	struct cartesian_tree *tree = split->tree;
	const struct cut *cut = split->cut;
	struct tooth *kept = &tree->nodes[range.node], tooth = *kept;
	struct pending_range under = {tooth.children[0], range.low, tooth.low, tooth.x};
	struct pending_range over = {tooth.children[1], tooth.high, range.high, tooth.x};
	bool below = (tooth.low < cut->low), above = (tooth.high > cut->high);

	if (below) {
		kept->high = cut->low;
		*split->hooks[0] = range.node;
		split->hooks[0] = &kept->children[1];
	}
	if (above) {
		uint32_t node =
			below ? cartesian_tree_join(tree, tooth.x, cut->high, tooth.high, tooth.children) : range.node;

		tree->nodes[node].low = cut->high;
		if (cut->tied)
			*closed_at(tree, cut->high, tooth.high) = cut->x;
		*split->hooks[1] = node;
		split->hooks[1] = &tree->nodes[node].children[0];
	}
	if (!below && !above) {
		*split->pending++ = over;
		kept->children[0] = kept->children[1] = 0;
		discard_tree(tree, range.node);
	}
	return below && above ? (struct pending_range){0} : below ? over : under;
}

/* The usual step, past a tooth that lies clear of the cut. Which way it goes cannot be foreseen, so that is an index
 * and not a branch. Returns false at a range that is not wanted. */
ALWAYS_INLINE bool pass_clear_teeth(struct split *split, struct pending_range *range, bool tied)
{
	struct tooth *nodes = split->tree->nodes;
	struct pending_range at = *range;
	struct irect *out = split->out;
	bool wanted = true;

	while (at.node && wanted) {
		struct tooth *tooth = &nodes[at.node];
		int32_t low = tooth->low, high = tooth->high, x = tooth->x;
		size_t is_below = (uint32_t)(high - split->cut->low) >> 31;

		if (UNLIKELY(((split->cut->high - low) | (high - split->cut->low)) >= 0))
			break;
		out = close_rectangle(split, out, at, (struct tooth){x, low, high, {0}}, tied);
		*split->hooks[is_below ^ 1] = at.node;
		split->hooks[is_below ^ 1] = &tooth->children[is_below];
		at.node = tooth->children[is_below];
		at.low += (high - at.low) & -(int32_t)is_below;
		at.high += (low - at.high) & ((int32_t)is_below - 1);
		at.parent_x = x;
		wanted = is_wanted(split->tree, at);
	}
	*range = at;
	split->out = out;
	return wanted;
}

/* A tree that the cut does not meet stays whole. Its root may have been as new as a parent that is now gone. */
static void keep_whole(struct split *split, struct pending_range range)
{
	size_t part = range.low >= split->cut->high;
	const struct tooth *root = &split->tree->nodes[range.node];

	*split->hooks[part] = range.node;
	split->hooks[part] = &split->unused;
	if (split->cut->tied && range.node && root->x == range.parent_x)
		*closed_at(split->tree, root->low, root->high) = split->cut->x;
}

/* Follows one path, until the cut no longer meets the range or the range holds no tooth. */
ALWAYS_INLINE void split_range(struct split *split, struct pending_range range)
{
	struct cartesian_tree *tree = split->tree;
	const struct cut *cut = split->cut;

	while (range.low < range.high && is_wanted(tree, range)) {
		if (range.high <= cut->low || range.low >= cut->high) {
			keep_whole(split, range);
			return;
		}
		if (!(UNLIKELY(cut->tied) ? pass_clear_teeth(split, &range, true)
					  : pass_clear_teeth(split, &range, false)))
			break;
		if (!range.node) {
			split->out = close_rectangle(split, split->out, range,
						     (struct tooth){0, range.low, range.high, {0}}, cut->tied);
			if (cut->tied && cut->high < range.high)
				*closed_at(tree, cut->high, range.high) = cut->x;
			return;
		}
		split->out = close_rectangle(split, split->out, range, tree->nodes[range.node], cut->tied);
		range = trim_tooth(split, range);
	}
	discard_tree(tree, range.node);
}

struct irect *cartesian_tree_split(struct cartesian_tree *tree, uint32_t root, const struct cut *cut, uint32_t parts[2],
				   struct irect *out)
{
	struct split split = {tree, cut, {&parts[0], &parts[1]}, 0, tree->stack, out};

	for (struct pending_range range = {root, cut->gap_low, cut->gap_high, cut->x};; range = *--split.pending) {
		split_range(&split, range);
		if (split.pending == tree->stack)
			break;
	}
	*split.hooks[0] = *split.hooks[1] = 0;
	return split.out;
}
