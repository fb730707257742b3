/* The windows of a grid along one axis. Each follows from its index alone, in O(1). */
#ifndef MODES_GRID_AXIS_H
#define MODES_GRID_AXIS_H
#include "number/exact.h"

/* In the grid of one box. Their text would take some 30 TB, so a request for more is a mistake. */
#define MOST_WINDOWS UINT64_C(1000000000000)

/* What becomes of a window that passes the far side. */
enum grid_edge { EDGE_CLIP, EDGE_KEEP, EDGE_DROP, EDGE_SHIFT };
#define GRID_EDGE_NAMES "clip keep drop shift"

struct grid_rule {
	uint64_t cells;          /* or 0, and then the next three count */
	struct exact size, step; /* above 0 */
	enum grid_edge edge;
	bool inclusive; /* all numbers are whole, and so must the cuts be */
};

struct window {
	double low, high;
};

/* Callers may read count and scale. */
struct grid_axis {
	uint64_t count;     /* may be 0; MOST_WINDOWS + 1 stands for any more than that */
	struct scale scale; /* for printing the ends of the windows */
	enum { BY_UNITS, BY_DECIMALS, BY_WHOLE_SHARES, BY_SHARES } method;
	struct exact low, length, size, step;
	int64_t low_units, size_units, step_units; /* for BY_UNITS */
	struct window last;
};

/* For a box from low to high. Fails if the windows could not be written as valid input. */
bool grid_axis_make(struct grid_axis *axis, const struct grid_rule *rule, double low, double high);
/* For an index below count, which must be at most MOST_WINDOWS. */
struct window grid_axis_window(const struct grid_axis *axis, uint64_t index);
#endif
