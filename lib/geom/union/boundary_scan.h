/* The fast way to the boundary of a union: which stretches of each rectangle's bottom and top edge no other rectangle
 *hides.
 *
 * An edge meets the rectangles that cover its y in order of x1, and remembers how far they reach. Whenever the next one
 * begins beyond that, the stretch between is on the boundary. Eight rectangles do this at once.
 *
 *	    +--------+        +-----+
 *	  ==|========|########|=====|==####      # is on the boundary
 *	    +--------+        |   +-|-+
 *	             reach    +---|-+ |
 *
 * Of edges that coincide, that of the earlier rectangle hides the later; a top and a bottom edge hide each other. */
#ifndef GEOM_UNION_BOUNDARY_SCAN_H
#define GEOM_UNION_BOUNDARY_SCAN_H
#include "geom/rect_soa.h"

/* Columns, an entry for each stretch. The turn is 1 for a top edge and -1 for a bottom edge. Each end where the
 * stretch meets no other rectangle adds 1 to loose_ends. */
struct stretches {
	size_t count;
	int32_t *x1, *x2, *y, *turn, *loose_ends;
};

typedef bool stretch_sink(void *context, const struct stretches *stretches);

/* The rectangles must have area. Sets *finished to false if it gave up for being slow; what it has sent is then
 * useless. */
bool boundary_scan(const struct irect *irects, size_t count, stretch_sink *sink, void *context, bool *finished);
#endif
