/* Splitting and joining the Cartesian tree that cartesian_tree.h draws.
 *
 * A split goes down from the root, as the split of a treap does. Each node that it passes has its rectangle closed,
 * and is then linked into the lower or the upper part. A side that the cut overlaps is trimmed, and only one that
 * the cut hides altogether makes the search fork.
 *
 * Two kinds of tie would yield rectangles that are not maximal, and close_rectangle leaves both out:
 *
 *	####P     :     Right sides at one x. Q is P's child, but P does not bound Q's rectangle, for P
 *	          :     ends where that begins. P's own rectangle holds it.
 *	####Q     :
 *
 *	          U###  Left sides at one x. U closes S's rectangle, and lowers its top. V then closes what is
 *	####S     :     left, which is only a part of what U reported. closed_at remembers that S has been
 *	          V###  closed at this x.
 *
 * The first kind shows as side.x == parent_x, and is always tested for. Only the second sets cut->tied. */
#include "geom/free/cartesian_tree.h"

#include "base/invariant.h"
#include "base/scratch.h"

bool cartesian_tree_init(struct cartesian_tree *tree, size_t ranks, const double *heights)
{
	size_t capacity = 2 * ranks + 2; /* sides do not overlap: at most one at each rank, and one between two */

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

/* O(1): the descendants are only taken apart as cartesian_tree_join reuses them. Root 0 is not pushed. */
static inline void discard_tree(struct cartesian_tree *tree, uint32_t root)
{
	*tree->discarded_end = root;
	tree->discarded_end += root != 0;
}

uint32_t cartesian_tree_join(struct cartesian_tree *tree, int32_t x, int32_t low, int32_t high, const uint32_t parts[2])
{
	uint32_t node;

	ASSERT(low <= high);
	ASSERT(!parts[0] || tree->nodes[parts[0]].x <= x);
	ASSERT(!parts[1] || tree->nodes[parts[1]].x <= x);
	if (tree->discarded == tree->discarded_end) {
		ASSERT(tree->unused < 2 * (size_t)tree->ranks + 2);
		node = tree->unused++;
	} else {
		node = *--tree->discarded_end;
		discard_tree(tree, tree->nodes[node].children[0]);
		discard_tree(tree, tree->nodes[node].children[1]);
	}
	tree->nodes[node] = (struct visible_side){.x = x, .low = low, .high = high, .children = {parts[0], parts[1]}};
	return node;
}

/* A split in progress. */
struct tree_split {
	struct cartesian_tree *tree;
	const struct cut *cut;
	uint32_t *links[2];      /* where the next node of the lower and of the upper part is to be linked in */
	uint32_t no_link;        /* what links[] points to once its part is complete */
	struct subtree *pending; /* the top of tree->stack */
	struct irect *out;
};

/* The entry for the side from low to high. Sides do not overlap, so where one begins identifies it: entry 2 * low for
 * one of no height, and the next for one that goes up from low. A side that is trimmed from below thus gets another
 * entry, which must be set anew. A stretch of the container's left wall counts as a side at x = 0. */
static inline int32_t *closed_at(const struct cartesian_tree *tree, int32_t low, int32_t high)
{
	return &tree->closed_at[2 * (size_t)low + (low < high)];
}

/* Writes the rectangle from the side to the cut at out, and keeps it, by returning out + 1, unless a tie (see above)
 * or a width of 0 rules it out. Writing first saves a branch. */
ALWAYS_INLINE struct irect *close_rectangle(const struct tree_split *split, struct irect *out, struct subtree subtree,
					    struct visible_side side, bool tied)
{
	*out = (struct irect){side.x, subtree.low, split->cut->x, subtree.high};
	if (!tied)
		return out + (side.x < subtree.parent_x);
	int32_t *last = closed_at(split->tree, side.low, side.high);
	out += side.x < subtree.parent_x && *last != split->cut->x;
	*last = split->cut->x;
	return out;
}

/* Whether this rectangle, or any that it can shrink to, may be within the limits. */
ALWAYS_INLINE bool is_wanted(const struct cartesian_tree *tree, struct subtree subtree)
{
	return subtree.low <= tree->limits.most_y1 && subtree.high >= tree->limits.least_y2 &&
	       (subtree.high - subtree.low >= tree->limits.surely_high ||
		tree->heights[subtree.high] - tree->heights[subtree.low] >= tree->limits.least_height);
}

/* For a side that the cut meets: keeps what sticks out below and above the cut, each in its part. Returns the
 * subtree to search next, which is empty if the side sticks out at both ends. */
static struct subtree trim_side(struct tree_split *split, struct subtree subtree)
{
	struct cartesian_tree *tree = split->tree;
	const struct cut *cut = split->cut;
	struct visible_side *kept = &tree->nodes[subtree.node], side = *kept;
	struct subtree under = {.node = side.children[0], .low = subtree.low, .high = side.low, .parent_x = side.x};
	struct subtree over = {.node = side.children[1], .low = side.high, .high = subtree.high, .parent_x = side.x};
	bool below = (side.low < cut->low), above = (side.high > cut->high);

	if (below) {
		kept->high = cut->low;
		*split->links[0] = subtree.node;
		split->links[0] = &kept->children[1];
	}
	if (above) {
		uint32_t node =
			below ? cartesian_tree_join(tree, side.x, cut->high, side.high, side.children) : subtree.node;

		tree->nodes[node].low = cut->high;
		if (cut->tied) /* the side was closed just now, but under the entry for its old low end */
			*closed_at(tree, cut->high, side.high) = cut->x;
		*split->links[1] = node;
		split->links[1] = &tree->nodes[node].children[0];
	}
	if (!below && !above) {
		*split->pending++ = over;
		kept->children[0] = kept->children[1] = 0;
		discard_tree(tree, subtree.node);
	}
	return below && above ? (struct subtree){0} : below ? over : under;
}

enum descent {
	OUTSIDE_LIMITS, /* it came to a subtree that is not wanted */
	AT_CUT,         /* it came to a side that the cut meets, or to an empty child */
};

/* high >= cut->low && low <= cut->high, as one test of the signs of both differences. */
ALWAYS_INLINE bool meets_cut(const struct cut *cut, int32_t low, int32_t high)
{
	return ((cut->high - low) | (high - cut->low)) >= 0;
}

/* The hot loop: descends past sides that lie wholly below or above the cut, and closes their rectangles. Leaves in
 * *subtree the subtree at which it stopped. Which way it turns cannot be predicted, so that is computed and not
 * branched on. */
ALWAYS_INLINE enum descent pass_clear_sides(struct tree_split *split, struct subtree *subtree, bool tied)
{
	struct visible_side *nodes = split->tree->nodes;
	struct subtree at = *subtree;
	struct irect *out = split->out;
	bool wanted = true;

	while (at.node && wanted) {
		struct visible_side *side = &nodes[at.node];
		int32_t low = side->low, high = side->high, x = side->x;
		size_t is_below = (uint32_t)(high - split->cut->low) >> 31; /* high < cut->low */

		ASSERT(at.low <= low && high <= at.high && x <= at.parent_x);
		if (UNLIKELY(meets_cut(split->cut, low, high)))
			break;
		out = close_rectangle(split, out, at, (struct visible_side){.x = x, .low = low, .high = high}, tied);
		/* A side below the cut joins the lower part, and the search goes on above it; and the other way round.
		 */
		*split->links[is_below ^ 1] = at.node;
		split->links[is_below ^ 1] = &side->children[is_below];
		at.node = side->children[is_below];
		at.low += (high - at.low) & -(int32_t)is_below;       /* is_below ? high : at.low */
		at.high += (low - at.high) & ((int32_t)is_below - 1); /* is_below ? at.high : low */
		at.parent_x = x;
		wanted = is_wanted(split->tree, at);
	}
	*subtree = at;
	split->out = out;
	return wanted ? AT_CUT : OUTSIDE_LIMITS;
}

/* A subtree whose range the cut does not overlap goes into its part as it is. If its root stands at its parent's x,
 * it takes over what is left of the parent's rectangle. That has just been closed, so the root counts as closed too. */
static void keep_whole(struct tree_split *split, struct subtree subtree)
{
	size_t part = subtree.low >= split->cut->high;
	const struct visible_side *root = &split->tree->nodes[subtree.node];

	*split->links[part] = subtree.node;
	split->links[part] = &split->no_link;
	if (split->cut->tied && subtree.node && root->x == subtree.parent_x)
		*closed_at(split->tree, root->low, root->high) = split->cut->x;
}

/* Follows one path down, until the cut no longer overlaps the range, the path ends at the container's wall, or the
 * rest is outside the limits. */
ALWAYS_INLINE void split_subtree(struct tree_split *split, struct subtree subtree)
{
	struct cartesian_tree *tree = split->tree;
	const struct cut *cut = split->cut;

	while (subtree.low < subtree.high && is_wanted(tree, subtree)) {
		if (subtree.high <= cut->low || subtree.low >= cut->high) {
			keep_whole(split, subtree);
			return;
		}
		/* A constant argument gives the loop without ties a copy of its own. */
		enum descent descent = UNLIKELY(cut->tied) ? pass_clear_sides(split, &subtree, true)
							   : pass_clear_sides(split, &subtree, false);
		if (descent == OUTSIDE_LIMITS)
			break;
		if (!subtree.node) {
			struct visible_side wall = {.x = 0, .low = subtree.low, .high = subtree.high};

			split->out = close_rectangle(split, split->out, subtree, wall, cut->tied);
			/* The wall above the cut is a side with a new low end, as in trim_side. */
			if (cut->tied && cut->high < subtree.high)
				*closed_at(tree, cut->high, subtree.high) = cut->x;
			return;
		}
		split->out = close_rectangle(split, split->out, subtree, tree->nodes[subtree.node], cut->tied);
		subtree = trim_side(split, subtree);
	}
	discard_tree(tree, subtree.node);
}

struct irect *cartesian_tree_split(struct cartesian_tree *tree, uint32_t root, const struct cut *cut, uint32_t parts[2],
				   struct irect *out)
{
	struct tree_split split = {
		.tree = tree, .cut = cut, .links = {&parts[0], &parts[1]}, .pending = tree->stack, .out = out};
	struct subtree whole = {.node = root, .low = cut->gap_low, .high = cut->gap_high, .parent_x = cut->x};

	ASSERT(cut->gap_low <= cut->low && cut->low <= cut->high && cut->high <= cut->gap_high);
	for (struct subtree subtree = whole;; subtree = *--split.pending) {
		split_subtree(&split, subtree);
		if (split.pending == tree->stack)
			break;
	}
	*split.links[0] = *split.links[1] = 0;
	ASSERT((size_t)(split.out - out) <= 3 * (size_t)tree->ranks + 2);
	return split.out;
}
