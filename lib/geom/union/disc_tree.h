/* A packed Hilbert R-tree of discs: they are sorted along Hilbert's curve, and a complete binary tree bounds each
 * stretch of them. */
#ifndef GEOM_UNION_DISC_TREE_H
#define GEOM_UNION_DISC_TREE_H
#include "geom/union/discs.h"

enum { DISCS_IN_LEAF = 8 }; /* it decides their order, and so the last bits of sums over them */

/* Of the discs under a node of the tree. */
struct disc_reach {
	struct rect centres;
	double radius; /* the largest; 0 for none */
};

struct disc_tree {
	struct disc *items; /* in the order of the curve */
	size_t count, leaves;
	struct disc_reach
		*nodes;      /* the root is 1, the children of i are 2i and 2i + 1, and the first leaf is at leaves */
	struct disc *bounds; /* for each node, a disc that holds all under it, but for rounding */
};

/* Builds the tree in scratch memory, in O(n log n) time. Discs of radius 0 and most repeats are left out. Where the
 * scale is exact, the discs are in its units. False means out of memory. */
bool disc_tree_build(struct disc_tree *discs, const struct rect_set *rows);
#endif
