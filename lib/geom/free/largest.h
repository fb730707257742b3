/* The largest maximal empty rectangle alone, without ranks or a sweep. It is the one that ranking all the sweep's
 * results would put first: by area, and among equals by x1, y1, x2 and y2. */
#ifndef GEOM_FREE_LARGEST_H
#define GEOM_FREE_LARGEST_H
#include "geom/rect_set.h"

enum largest_outcome {
	LARGEST_UNKNOWN, /* the input does not suit these methods: sweep it */
	LARGEST_NONE,    /* nothing is free */
	LARGEST_FOUND,
};

struct largest_free {
	enum largest_outcome outcome;
	struct rect rect;
	struct scale scale; /* of the obstacles and the container together */
};

/* O(n log n), whatever the outcome. False means out of memory. */
bool largest_free_find(struct largest_free *largest, const struct rect_set *obstacles, struct rect container);
#endif
