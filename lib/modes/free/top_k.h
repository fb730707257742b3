/* The largest free rectangles so far: by area, and among equals by x1, y1, x2 and y2. */
#ifndef MODES_FREE_TOP_K_H
#define MODES_FREE_TOP_K_H
#include "geom/int_coords.h"

struct ranked_box {
	uint128 area; /* any number that is ordered as the areas are */
	struct box box;
};

/* Set most and leave the rest zero. A heap, with the worst first. */
struct best {
	uint64_t most;
	VECTOR(struct ranked_box) boxes;
};

struct ranked_box ranked_box(struct box box, struct amount area);
bool best_offer(struct best *best, struct ranked_box candidate);
/* Puts the best first; nothing may be offered afterwards. */
void best_sort(struct best *best);
#endif
