/* A strip's boxes as the vector scans want them: a column for each coordinate, in order of x1. */
#ifndef GEOM_RECT_SOA_H
#define GEOM_RECT_SOA_H
#include "geom/rect.h"

enum { LANES = 8 };

/* 2 * LANES entries past the end are readable; they begin after every box and overlap none. */
struct lineup {
	size_t count;
	int32_t *x1, *y1, *x2, *y2;
	uint32_t *tags; /* the caller's own */
};

/* A scan along x meets every two boxes that overlap in x. Where fewer overlap in y, this swaps the axes of all boxes
 * and returns true. */
bool lineup_turn(struct box *boxes, size_t count);
/* Sort items in order of x1, whose payloads index boxes; in scratch memory, or NULL. */
uint64_t *lineup_order(const struct box *boxes, size_t count);
/* Room for count boxes in scratch memory, with the entries past the end in place. */
bool lineup_init(struct lineup *lineup, size_t count);

static inline void lineup_put(const struct lineup *lineup, size_t at, struct box box)
{
	lineup->x1[at] = box.x1;
	lineup->y1[at] = box.y1;
	lineup->x2[at] = box.x2;
	lineup->y2[at] = box.y2;
}

static inline struct box lineup_at(const struct lineup *lineup, size_t at)
{
	return (struct box){lineup->x1[at], lineup->y1[at], lineup->x2[at], lineup->y2[at]};
}
#endif
