/* The largest free rectangles so far: by area or by scale, and among equals by x1, y1, x2 and y2. */
#ifndef MODES_FREE_TOP_K_H
#define MODES_FREE_TOP_K_H
#include "geom/int_coords.h"

struct ranked_rect {
	uint128 size; /* any number that is ordered as the areas, or the scales, are */
	struct irect irect;
};

/* Set most and leave the rest zero. Until top_k_sort, the entries are a heap with the worst first. */
struct top_k {
	uint64_t most;
	VECTOR(struct ranked_rect) entries;
};

struct ranked_rect ranked_rect(struct irect irect, struct amount area);
bool top_k_offer(struct top_k *best, struct ranked_rect candidate);
/* Puts the best first; nothing may be offered afterwards. */
void top_k_sort(struct top_k *best);
#endif
