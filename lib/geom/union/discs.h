/* The union of discs, measured along the arcs of its boundary. */
#ifndef GEOM_UNION_DISCS_H
#define GEOM_UNION_DISCS_H
#include "geom/rect_set.h"

struct disc {
	double x, y, radius;
};

/* A table has four numbers for each row, and the reader fills them with x, y, radius and radius for a disc. They are no
 * rectangle, and only this function may interpret them. */
static inline struct disc disc_at(const struct rect_set *rows, size_t index)
{
	struct rect numbers = rect_at(rows, index);

	return (struct disc){.x = numbers.x1, .y = numbers.y1, .radius = numbers.x2};
}

struct disc_measures {
	double area, perimeter;
	uint64_t steps; /* tree nodes searched, each in constant time; the tests hold the cost to this */
};

/* The area and the perimeter of the union, the boundaries of holes included. A disc of radius 0 adds nothing. The
 * results are rounded, but the same on any number of threads. About O(n log n) time, O((n + k) log n) for k overlapping
 * pairs in bad cases, and O(n) memory. False means out of memory, and leaves the measures unset. */
bool discs_measure(const struct rect_set *rows, struct disc_measures *measures);
#endif
