/* Lists the maximal empty rectangles among obstacles, which may be points or segments, overlap, and leave the
 * container. Expected O((n + m) log n) time for m results on any input, and O(n) memory, all of it scratch. sweep.c
 * explains the method.
 *
 *	obstacles_gather, free_plan_make or one of its variants, free_sweep_init;
 *	if only some results are wanted: set tree.limits, then free_sweep_skip_occluded;
 *	free_sweep_advance, until finished. */
#ifndef GEOM_FREE_SWEEP_H
#define GEOM_FREE_SWEEP_H
#include "geom/free/cartesian_tree.h"
#include "geom/free/coverage_treap.h"
#include "geom/free/plan.h"
#include "geom/rank_bitset.h"

/* A stretch of the sweep line that no obstacle crosses, as long as it can be. Its low end is its index in gaps[]. */
struct gap {
	int32_t high;
	int32_t since; /* the x from which it has had these ends */
	uint32_t root; /* of the tree of its open rectangles */
};

/* Callers may read finished and next_left, and tighten tree.limits at any time. The rest is private. */
struct free_sweep {
	const struct free_plan *plan;
	bool pieces; /* report disjoint rectangles that cover the free space, instead of the maximal ones */
	bool finished;
	size_t next_left, next_right; /* the next events, in plan->by_left and plan->by_right */
	struct cartesian_tree tree;
	struct rank_bitset gap_lows; /* which entries of gaps[] are in use */
	struct gap *gaps;
	/* The obstacles that the line crosses. Each is either counted in crossing, or isolated. Unused for points. */
	struct coverage_treap crossing;
	struct rank_bitset isolated_lows; /* their y1 */
	int32_t *isolated_highs;          /* their y2, by y1 */
	/* See free_sweep_skip_occluded. */
	int32_t occluders_top;
	int32_t *unoccluded_before; /* by x: how many unit intervals left of it no occluder spans; NULL if unused */
	int32_t x;                  /* of the sweep line */
	struct irect *out;          /* where the next result goes */
};
/* The plan must outlive the sweep. False means out of memory. */
bool free_sweep_init(struct free_sweep *sweep, const struct free_plan *plan, bool pieces);

/* Optional, for speed: lets the sweep skip obstacles that no result within tree.limits.most_y1 can reach. Call it after
 * setting that limit and before the first advance. O(n). False means out of memory. */
bool free_sweep_skip_occluded(struct free_sweep *sweep);

/* How many rectangles beyond enough one call of free_sweep_advance may write. */
static inline size_t free_sweep_overshoot(const struct free_plan *plan)
{
	return 3 * plan->coords.ranks[AXIS_Y] + 4;
}

/* Writes results at out, in ranks, until there are enough or the sweep is finished, and returns how many. out needs
 * room for enough + free_sweep_overshoot(). Each result has area and comes once, in order of x2. Some may be outside
 * the limits, and those need not be maximal or empty. Cannot fail. */
size_t free_sweep_advance(struct free_sweep *sweep, struct irect *out, size_t enough);
#endif
