/* The union of discs, measured along the arcs of its boundary. */
#ifndef GEOM_UNION_DISCS_H
#define GEOM_UNION_DISCS_H
#include "geom/rect_set.h"

/* A disc is stored as the rectangle (x, y, radius, radius). Each looks at its neighbours, nearest first, only until its
 * circle is hidden or none can reach what is left of it: about O(n log n), and O(n + k) for k overlaps at worst. */
bool discs_measure(const struct rect_set *set, double *area, double *perimeter);
#endif
