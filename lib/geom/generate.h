/* Random rectangles in whole units. Each follows from the seed and its index alone, by integer arithmetic, so any part
 * can be made anywhere. What a seed gives is promised for ever: add layouts, but never change one. */
#ifndef GEOM_GENERATE_H
#define GEOM_GENERATE_H
#include "base/basics.h"

#define LAYOUT_NAMES \
	"uniform corners gaussian clusters diagonal sierpinski mixed wires parcels grid nested cross staircase"
enum pattern {
	UNIFORM,
	CORNERS,
	GAUSSIAN,
	CLUSTERS,
	DIAGONAL,
	SIERPINSKI,
	MIXED,
	WIRES,
	PARCELS,
	GRID,
	NESTED,
	CROSS,
	STAIRCASE
};

/* Both ends included. */
struct range {
	int64_t low, high;
};

/* Arrays have an entry for x and one for y. */
struct recipe {
	enum pattern pattern;
	uint64_t seed, count;
	struct range world[2], sides[2];
	bool points;
	uint64_t columns, rows; /* set by recipe_prepare */
};

bool pattern_takes_sizes(enum pattern pattern);
/* Fails, and says why, if the recipe cannot be made. */
bool recipe_prepare(struct recipe *recipe);
/* A point is the two low ends. */
void recipe_make(const struct recipe *recipe, uint64_t index, struct range rect[2]);
#endif
