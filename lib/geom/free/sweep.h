/* The maximal free rectangles among obstacles, which may be points or segments, overlap, and leave the container.
 * Expected O((n + m) log n) time for m results on any input, and O(n) memory, all of it scratch. */
#ifndef GEOM_FREE_SWEEP_H
#define GEOM_FREE_SWEEP_H
#include "geom/free/cartesian_tree.h"
#include "geom/free/coverage_treap.h"
#include "geom/int_coords.h"
#include "geom/rank_bitset.h"

/* The container, and then what lies in it of each obstacle that overlaps it. */
struct obstacles {
	struct rect_set rects;
	bool all_points, all_solid;
};
/* gathered starts as all zeros, and its rects must be freed even if this fails. */
bool obstacles_gather(struct obstacles *gathered, const struct rect_set *obstacles, struct rect container);

/* The obstacles in the order that a sweep meets them. The container spans all ranks. Sweeps may share a plan. */
struct free_plan {
	struct int_coords coords; /* of whose rectangles only the first, the container, is left */
	struct irect *by_left, *by_right;
	size_t left_count, right_count;
};
/* Uses the obstacles up. */
bool free_plan_make(struct free_plan *plan, struct obstacles *obstacles);

/* A stretch of the sweep line that no obstacle crosses. */
struct gap {
	int32_t high, since;
	uint32_t root;
};

struct free_sweep {
	const struct free_plan *plan;
	bool pieces; /* report each gap's life instead: disjoint free rectangles that cover the free space */
	bool finished;
	size_t next_left, next_right;
	struct cartesian_tree tree; /* its limits may be tightened at any time */
	struct rank_bitset gap_lows;
	struct gap *gaps;               /* by their low end */
	struct coverage_treap crossing; /* cell 2y is the line at rank y, and cell 2y + 1 lies between two lines */
	struct rank_bitset lone_lows;   /* of the obstacles that crossing does not count */
	int32_t *lone_highs;
	int32_t screen_top, *holes_before; /* by x: how much of the way there the screen leaves open */
	int32_t x;
	struct irect *out;
};
bool free_sweep_init(struct free_sweep *sweep, const struct free_plan *plan, bool pieces);

/* Once limits.most_y1 is set, and before the sweep begins: takes the obstacles just above that for a screen, behind
 * which others cannot touch a result and are skipped. */
bool free_sweep_screen(struct free_sweep *sweep);

/* How many rectangles beyond enough one call of free_sweep_advance may write. */
static inline size_t free_sweep_overshoot(const struct free_plan *plan)
{
	return 3 * plan->coords.ranks[AXIS_Y] + 4;
}

/* Writes results at out, in ranks, until there are enough or the sweep is finished, and returns how many. They come
 * in order of x2. Some may be outside the limits. */
size_t free_sweep_advance(struct free_sweep *sweep, struct irect *out, size_t enough);
#endif
