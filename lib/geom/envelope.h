/* The bounding box of a shape that comes vertex by vertex, and whether the shape is just that box. O(1) memory. */
#ifndef GEOM_ENVELOPE_H
#define GEOM_ENVELOPE_H
#include "geom/rect.h"

struct vertex {
	double x, y;
};

/* A ring that starts in the middle of a side and returns there turns at so many vertices. */
enum { MOST_TURNS = 6 };

/* All zeros has no vertices. */
struct envelope {
	struct rect bounds;
	size_t vertices, parts;
	bool starts_part;  /* the next vertex does */
	bool is_irregular; /* it has a slanting edge, or more turns than a rectangle */
	size_t turns;
	struct vertex turn[MOST_TURNS]; /* the vertices so far, without those that lie on a straight line */
};

/* The next vertex begins another ring, line or point. */
static inline void envelope_end_part(struct envelope *envelope)
{
	envelope->starts_part = true;
}

void envelope_add(struct envelope *envelope, struct vertex vertex);
/* Whether the shape is an axis-aligned rectangle, segment or point. With is_ring its vertices enclose an area, whether
 * or not the last repeats the first; otherwise they are a line. There must be a vertex. */
bool envelope_is_exact(const struct envelope *envelope, bool is_ring);
#endif
