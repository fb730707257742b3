/* The fast way to the rim of a union: which stretches of each box's bottom and top edge no other box hides.
 *
 * An edge meets the boxes that cover its y in order of x1, and remembers how far they reach. Whenever the next one
 * begins beyond that, the stretch between is on the rim. Eight boxes do this at once.
 *
 *	    +--------+        +-----+
 *	  ==|========|########|=====|==####      # is on the rim
 *	    +--------+        |   +-|-+
 *	             reach    +---|-+ |
 *
 * Of edges that coincide, that of the earlier box hides the later; a top and a bottom edge hide each other. */
#ifndef GEOM_UNION_BOUNDARY_SCAN_H
#define GEOM_UNION_BOUNDARY_SCAN_H
#include "geom/rect_soa.h"

/* Columns, an entry for each stretch. The turn is 1 for a top edge and -1 for a bottom edge. Each end where the
 * stretch meets no other box adds 1 to loose_ends. */
struct stretches {
	size_t count;
	int32_t *x1, *x2, *y, *turn, *loose_ends;
};

typedef bool stretch_sink(void *context, const struct stretches *stretches);

/* The boxes must have area. Sets *finished to false if it gave up for being slow; what it has sent is then useless. */
bool rim_scan(const struct box *boxes, size_t count, stretch_sink *sink, void *context, bool *finished);
#endif
