/* The fast path to the boundary of a union: the stretches of each rectangle's bottom and top edge that no other
 * rectangle hides. */
#ifndef GEOM_UNION_BOUNDARY_SCAN_H
#define GEOM_UNION_BOUNDARY_SCAN_H
#include "geom/rect_soa.h"

/* Columns, an entry for each stretch. The turn is 1 for a top edge and -1 for a bottom edge. Each end where the
 * stretch meets no other rectangle adds 1 to loose_ends. */
struct stretches {
	size_t count;
	int32_t *x1, *x2, *y, *turn, *loose_ends;
};

/* Gets some stretches, perhaps none, in no particular order. They are valid only during the call. False is a
 * failure. */
typedef bool stretch_sink(void *context, const struct stretches *stretches);

/* The rectangles must have area. Sets *finished to false if it gave up for being slow, which is no failure; what it has
 * sent is then useless. O(n) time either way. It leaves O(n) scratch memory for the caller to release. */
bool boundary_scan(const struct irect *irects, size_t count, stretch_sink *sink, void *context, bool *finished);
#endif
