/* The open rectangles of one gap of the sweep line, as a Cartesian tree (Vuillemin, "A unifying look at data
 * structures", 1980). Read the top of sweep.c first. All coordinates are ranks.
 *
 * Look left from the sweep line. What you see of an obstacle's right side is a visible side. The tree holds those,
 * as a search tree by y and as a heap by x: no node is nearer to the line than its parent. The three sides here
 * have no height; in general a side spans a range of y, and its children lie below and above that.
 *
 *	y                                  line
 *	6 +--------------------------------:
 *	5 |   ###A                         :                 C
 *	4 |               #####C           :               /   \
 *	3 |                                :              B     A
 *	2 |        ####B                   :
 *	1 |                                :            below  above
 *	0 +--------------------------------:
 *
 * Each node stands for one open rectangle. It reaches from the node's side to the line, and up and down to the
 * nearest sides among its ancestors, or to the ends of the gap. C's spans y 0 to 6, B's 0 to 4 and A's 4 to 6. An
 * empty child stands for a rectangle that reaches back to the container's left wall, such as that from 2 to 4.
 *
 * A child's y range lies within its parent's. So the rectangles that a new obstacle closes are just those on the
 * paths of a search for its y range, and the search costs no more than the nodes that it closes. That is why the
 * tree needs no balancing. */
#ifndef GEOM_FREE_CARTESIAN_TREE_H
#define GEOM_FREE_CARTESIAN_TREE_H
#include "geom/rect.h"

/* A node: the side at x from low to high. A point's has low == high. */
struct visible_side {
	int32_t x, low, high;
	uint32_t children[2]; /* the subtrees below and above it; 0 for none */
};

/* Which results the caller wants. An open rectangle's y range only ever shrinks, so one that fails most_y1, least_y2 or
 * least_height is dropped with its whole subtree. Limits only save work: the caller must still filter the results. */
struct free_limits {
	int32_t least_y1; /* only the sweep uses this one, to skip the obstacles that end below it */
	int32_t most_y1, least_y2;
	int32_t surely_high; /* a range of so many ranks is kept without looking its height up */
	double least_height; /* as a difference of heights[] */
};

/* A subtree that a search has yet to visit, with what its ancestors say of its root's rectangle. */
struct subtree {
	uint32_t node;
	int32_t low, high; /* the rectangle's y range */
	int32_t parent_x;  /* for the root of a gap, the x of the sweep line */
};

/* The nodes of the trees of all gaps; a tree is known by the index of its root. Discarded nodes are reused before new
 * ones are taken, which keeps the nodes in use close together in the cache. */
struct cartesian_tree {
	struct visible_side *nodes;
	uint32_t ranks, unused;              /* unused: the first node that was never handed out */
	uint32_t *discarded, *discarded_end; /* a stack of the roots of discarded subtrees */
	const double *heights;               /* the number behind each y rank */
	struct free_limits limits;
	int32_t *closed_at; /* for ties: the x at which a side's rectangle was last closed, by where the side begins */
	struct subtree *stack;
};

/* For y ranks below ranks. Borrows heights, and takes O(ranks) scratch memory. False means out of memory; the other
 * functions cannot fail. */
bool cartesian_tree_init(struct cartesian_tree *tree, size_t ranks, const double *heights);
/* Returns a new root for the side from low to high at x, over the trees parts[0] below it and parts[1] above it. No
 * side in those may have a greater x. O(1). */
uint32_t cartesian_tree_join(struct cartesian_tree *tree, int32_t x, int32_t low, int32_t high,
			     const uint32_t parts[2]);

/* The part of an obstacle's left side that lies in one gap: gap_low <= low <= high <= gap_high. */
struct cut {
	int32_t x, low, high, gap_low, gap_high;
	bool tied; /* other left sides stand at the same x */
};

/* Splits the gap's tree into parts[0] below the cut and parts[1] above it, and drops what the cut hides. Writes the
 * maximal rectangles that end at the cut to out, which needs room for 3 * ranks + 2, and returns their end. */
struct irect *cartesian_tree_split(struct cartesian_tree *tree, uint32_t root, const struct cut *cut, uint32_t parts[2],
				   struct irect *out);
#endif
