/* The free rectangles that are still open at a sweep line, as a tree of the teeth that stop them on the left.
 *
 *	####|                          :      A tooth is what can still be seen, from the line, of the right side
 *	         #####|                :      of an obstacle. The tree is ordered by y, and a newer tooth is above
 *	                   ######|     :      an older. Each node is one open rectangle: from its tooth to the line,
 *	    ########|                  :      between the teeth of its ancestors. An empty place in the tree is
 *	                               :      the rectangle that reaches back to the container's wall.
 *
 * An obstacle closes exactly the rectangles of the nodes that a search for it passes. Everything is in ranks. */
#ifndef GEOM_FREE_CARTESIAN_TREE_H
#define GEOM_FREE_CARTESIAN_TREE_H
#include "geom/rect.h"

struct tooth {
	int32_t x, low, high;
	uint32_t children[2]; /* 0 for none */
};

/* Open rectangles only ever get narrower in y, so those outside these limits are forgotten, with all beneath them. */
struct free_limits {
	int32_t least_y1, most_y1, least_y2;
	int32_t surely_high; /* so many ranks are taken to be high enough, which saves looking */
	double least_height; /* as a difference of heights[] */
};

struct pending_range {
	uint32_t node;
	int32_t low, high, parent_x;
};

/* Nodes come from the trees that were thrown away, and else are handed out in order. Both keep the nodes that searches
 * pass close together in the cache. */
struct cartesian_tree {
	struct tooth *nodes;
	uint32_t ranks, unused;
	uint32_t *discarded, *discarded_end;
	const double *heights;
	struct free_limits limits;
	int32_t *closed_at; /* the x at which a rectangle was last closed, by where its tooth begins */
	struct pending_range *stack;
};

/* For y ranks below ranks, which stand for heights. In scratch memory. */
bool cartesian_tree_init(struct cartesian_tree *tree, size_t ranks, const double *heights);
/* Returns a new root for the side from low to high at x, over the trees below and above it. */
uint32_t cartesian_tree_join(struct cartesian_tree *tree, int32_t x, int32_t low, int32_t high,
			     const uint32_t parts[2]);

/* An obstacle's left side, from low to high at x, inside a gap of the sweep line. */
struct cut {
	int32_t x, low, high, gap_low, gap_high;
	bool tied; /* other sides stand at the same x */
};

/* Splits the gap's tree into the parts below and above the cut. Writes the maximal rectangles that end there at out,
 * which needs room for 3 * ranks + 2 rectangles, and returns their end. */
struct irect *cartesian_tree_split(struct cartesian_tree *tree, uint32_t root, const struct cut *cut, uint32_t parts[2],
				   struct irect *out);
#endif
