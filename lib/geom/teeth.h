/* The free rectangles that are still open at a sweep line, as a tree of the teeth that stop them on the left.
 *
 *	####|                          :      A tooth is what can still be seen, from the line, of the right side
 *	         #####| c              :      of an obstacle. The tree is ordered by y, and a newer tooth is above
 *	                   ######| a   :      an older. Each node is one open rectangle: from its tooth to the line,
 *	    ########| b                :      between the teeth of its ancestors. An empty place in the tree is
 *	                               :      the rectangle that reaches back to the container's wall.
 *
 * An obstacle closes exactly the rectangles of the nodes that a search for it passes. Everything is in ranks. */
#ifndef GEOM_TEETH_H
#define GEOM_TEETH_H
#include "geom/rect.h"

/* A tooth's place in the array follows from where it begins, so none is allocated. 0 is no tooth. */
struct tooth {
	int32_t x, high;
	uint32_t children[2];
};

/* Open rectangles only ever get lower, so those outside these limits are forgotten, with all beneath them. */
struct free_limits {
	int32_t least_y1, most_y1, least_y2;
	double least_height; /* as a difference of heights[] */
};

struct pending_range {
	uint32_t node;
	int32_t low, high, parent_x;
};

struct teeth {
	struct tooth *nodes;
	uint32_t ranks;
	const double *heights;
	struct free_limits limits;
	bool only_points;
	int32_t *closed_at; /* for each place, the x at which its rectangle was last closed */
	struct pending_range *stack;
};

/* For y ranks below ranks, which stand for heights. In scratch memory. */
bool teeth_init(struct teeth *teeth, size_t ranks, const double *heights, bool only_points);

/* Returns a new root for the side from low to high at x, over the trees below and above it. */
static inline uint32_t teeth_join(struct teeth *teeth, int32_t x, int32_t low, int32_t high, const uint32_t parts[2])
{
	uint32_t place = (uint32_t)low + (low < high ? teeth->ranks : 0);

	teeth->nodes[place] = (struct tooth){x, high, {parts[0], parts[1]}};
	return place;
}

/* The oldest teeth on a search path, which are the ones not in the cache, lie near its end. */
static inline void teeth_prefetch(const struct teeth *teeth, int32_t y, bool of_points)
{
	enum { NEAR = 12, IN_LINE = 4 };
	size_t first = (size_t)MAX(y - NEAR, 0) + (of_points ? 0 : teeth->ranks);

	for (size_t place = first; place < first + 2 * (size_t)NEAR; place += IN_LINE)
		__builtin_prefetch(teeth->nodes + MIN(place, 2 * (size_t)teeth->ranks));
}

/* An obstacle's left side, from low to high at x, inside a gap of the sweep line. */
struct cut {
	int32_t x, low, high, gap_low, gap_high;
	bool tied; /* other sides stand at the same x */
};

/* Splits the gap's tree into the parts below and above the cut. Writes the maximal rectangles that end there at out,
 * which needs room for 3 * ranks + 2 boxes, and returns their end. */
struct box *teeth_split(struct teeth *teeth, uint32_t root, const struct cut *cut, uint32_t parts[2], struct box *out);
#endif
