/* Cuts the plane into horizontal strips that fit the cache and can be solved side by side.
 *
 *	cuts[2] ----+---+------------------    A rectangle is a member of every strip that it reaches. The cuts come
 *	   strip 1  | a |   +-+    +---+       from a sample, and are placed where few rectangles cross, so all
 *	cuts[1] ----|---|---|-|----+---+---    strips together hold O(n) members whatever the input. They do
 *	   strip 0  +---+   +-+                not depend on the number of threads.
 */
#ifndef GEOM_STRIPS_H
#define GEOM_STRIPS_H
#include "geom/rect.h"

/* Holds low <= y < high. */
struct strip {
	int32_t low, high;
	size_t count;
	const uint32_t *members; /* NULL for all rectangles */
};

struct strips {
	size_t count;
	int32_t *cuts;
	size_t *starts;
	uint32_t *members;
};

/* With closed, a rectangle that ends on a cut reaches the strip above it. In scratch memory. */
bool strips_make(struct strips *strips, const struct irect *irects, size_t count, bool closed);

static inline struct strip strip_at(const struct strips *strips, size_t index)
{
	size_t start = strips->starts[index];

	return (struct strip){strips->cuts[index], strips->cuts[index + 1], strips->starts[index + 1] - start,
			      strips->members ? strips->members + start : NULL};
}

static inline uint32_t strip_member(const struct strip *strip, size_t index)
{
	return strip->members ? strip->members[index] : (uint32_t)index;
}

/* A copy of the strip's rectangles in scratch memory, or NULL. */
struct irect *strip_gather(const struct strip *strip, const struct irect *irects);
#endif
