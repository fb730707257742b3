/* The largest empty rectangle, by branch and bound, much as Breuel finds the white space of a page ("Two geometric
 * algorithms for layout analysis", 2002).
 *
 * A region that no obstacle overlaps is empty. Otherwise one obstacle is the pivot, and every empty rectangle lies in
 * one of four parts of the region: left of the pivot, right of it, below or above it. The parts are searched in turn,
 * the largest first, and one that is smaller than the best so far is dropped.
 *
 *	+------+-------+------+
 *	|      | above |      |    The lower and upper parts are as wide as the region, but they are searched only for
 *	| left |#######| right|    rectangles that overlap the pivot in x. The others are found on the left or right,
 *	|      | below |      |    so none is found twice.
 *	+------+-------+------+
 *
 * Rounding. The bound needs no margin for error, because rounding keeps order. With an exact scale, widths and heights
 * are integers below 2^53, so rounded_area rounds once: if it is less, so is the true area, and if it is equal, the
 * true areas are compared in 128 bits. With an inexact scale, results are ranked by rounded_area itself, which cannot
 * grow as a rectangle shrinks. A part whose bound equals the best is searched, as it may win the tie.
 *
 * The cost has no good bound, so the search runs on a budget, and the caller sweeps if that runs out. */
#include "geom/free/branch_bound.h"

#include <math.h>

enum {
	MOST_DEPTH = 96,   /* of the recursion, to spare the stack */
	PIVOT_SAMPLE = 64, /* looking at more obstacles than about this many does not repay itself */
};
enum region_part { LEFT, RIGHT, BELOW, ABOVE, PARTS };

/* What the rectangles that a region is searched for must reach. */
struct reach {
	double x1_below, x2_above, most_y1, least_y2;
};

static uint128 area_in_units(struct rect rect)
{
	return (uint128)(uint64_t)(int64_t)(rect.x2 - rect.x1) * (uint64_t)(int64_t)(rect.y2 - rect.y1);
}

static bool wins_tie(struct rect a, struct rect b, bool exact)
{
	if (exact && area_in_units(a) != area_in_units(b))
		return area_in_units(a) > area_in_units(b);
	if (a.x1 != b.x1)
		return a.x1 < b.x1;
	if (a.y1 != b.y1)
		return a.y1 < b.y1;
	return a.x2 != b.x2 ? a.x2 < b.x2 : a.y2 < b.y2;
}

void search_offer(struct largest_search *search, struct rect empty)
{
	double area = rounded_area(empty);

	if (area < search->area || !HAS_AREA(empty))
		return;
	if (area > search->area || wins_tie(empty, search->best, search->exact)) {
		search->best = empty;
		search->area = area;
	}
}

/* Moves the obstacles that overlap the region to the front, without a branch, and returns how many they are. */
static size_t partition_overlapping(struct rect *obstacles, size_t count, struct rect region)
{
	size_t kept = 0;

	for (size_t i = 0; i < count; i++) {
		struct rect obstacle = obstacles[i];

		obstacles[i] = obstacles[kept];
		obstacles[kept] = obstacle;
		kept += (size_t)OVERLAP(obstacle, region);
	}
	return kept;
}

/* The obstacle of a sample that leaves the least in its largest part. This choice changes only the speed. */
static struct rect choose_pivot(const struct rect *obstacles, size_t count, struct rect region)
{
	double width = region.x2 - region.x1, height = region.y2 - region.y1, least = INFINITY;
	size_t chosen = 0, stride = count / PIVOT_SAMPLE | 1;

	for (size_t i = 0; i < count; i += stride) {
		double beside = MAX(obstacles[i].x1 - region.x1, region.x2 - obstacles[i].x2) * height;
		double across = MAX(obstacles[i].y1 - region.y1, region.y2 - obstacles[i].y2) * width;
		double largest = MAX(beside, across);

		chosen = largest < least ? i : chosen;
		least = MIN(largest, least);
	}
	return obstacles[chosen];
}

/* The part's area, or -INFINITY if there is nothing to find in it. */
static inline double bound_of(struct rect part, struct reach reach)
{
	bool reaches = (part.x1 < reach.x1_below) & (part.x2 > reach.x2_above) & (part.y1 <= reach.most_y1) &
		       (part.y2 >= reach.least_y2);

	return reaches & HAS_AREA(part) ? rounded_area(part) : -INFINITY;
}

static enum region_part largest_part(const double bounds[PARTS])
{
	enum region_part beside = bounds[RIGHT] > bounds[LEFT] ? RIGHT : LEFT;
	enum region_part across = bounds[ABOVE] > bounds[BELOW] ? ABOVE : BELOW;

	return bounds[across] > bounds[beside] ? across : beside;
}

static void branch(struct largest_search *search, struct rect region, struct reach reach, struct rect *obstacles,
		   size_t count, unsigned depth)
{
	search->budget = depth > MOST_DEPTH ? -1 : search->budget - (int64_t)count;
	if (search_gave_up(search))
		return;
	count = partition_overlapping(obstacles, count, region);
	if (!count) {
		search_offer(search, region);
		return;
	}
	struct rect pivot = choose_pivot(obstacles, count, region);
	const struct rect parts[PARTS] = {[LEFT] = {region.x1, region.y1, pivot.x1, region.y2},
					  [RIGHT] = {pivot.x2, region.y1, region.x2, region.y2},
					  [BELOW] = {region.x1, region.y1, region.x2, pivot.y1},
					  [ABOVE] = {region.x1, pivot.y2, region.x2, region.y2}};
	struct reach across = reach;
	across.x1_below = MIN(reach.x1_below, pivot.x2);
	across.x2_above = MAX(reach.x2_above, pivot.x1);
	double bounds[PARTS] = {bound_of(parts[LEFT], reach), bound_of(parts[RIGHT], reach),
				bound_of(parts[BELOW], across), bound_of(parts[ABOVE], across)};

	for (enum region_part part = largest_part(bounds); bounds[part] >= search->area; part = largest_part(bounds)) {
		branch(search, parts[part], part >= BELOW ? across : reach, obstacles, count, depth + 1);
		bounds[part] = -INFINITY;
	}
}

void search_region(struct largest_search *search, struct rect region, double most_y1, double least_y2,
		   struct rect *obstacles, size_t count)
{
	struct reach reach = {.x1_below = INFINITY, .x2_above = -INFINITY, .most_y1 = most_y1, .least_y2 = least_y2};

	branch(search, region, reach, obstacles, count, 0);
}
