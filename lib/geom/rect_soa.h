/* A strip's rectangles as the SIMD scans want them: a structure of arrays, one for each coordinate, in order of x1. */
#ifndef GEOM_RECT_SOA_H
#define GEOM_RECT_SOA_H
#include "geom/rect.h"

enum { LANES = 8 }; /* 32-bit integers in an AVX2 register */

/* 2 * LANES sentinels past the end are readable; they begin after every rectangle and overlap none. */
struct rect_soa {
	size_t count;
	int32_t *x1, *y1, *x2, *y2;
	uint32_t *tags; /* the caller's own */
};

/* A scan along x meets every two rectangles that overlap in x. Where a sample shows that fewer overlap in y, this swaps
 * the axes of all rectangles. Returns whether it did; it cannot fail. O(n). */
bool transpose_if_cheaper(struct irect *irects, size_t count);
/* Sort items in order of x1, whose payloads index rectangles; in scratch memory, or NULL. */
uint64_t *order_by_x1(const struct irect *irects, size_t count);
/* Room for count rectangles in scratch memory, with the sentinels in place. */
bool rect_soa_init(struct rect_soa *soa, size_t count);

static inline void rect_soa_put(const struct rect_soa *soa, size_t at, struct irect irect)
{
	soa->x1[at] = irect.x1;
	soa->y1[at] = irect.y1;
	soa->x2[at] = irect.x2;
	soa->y2[at] = irect.y2;
}

static inline struct irect rect_soa_at(const struct rect_soa *soa, size_t at)
{
	return (struct irect){soa->x1[at], soa->y1[at], soa->x2[at], soa->y2[at]};
}
#endif
