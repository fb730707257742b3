/* The slow path of union_measure, which has a bound for any input: O(n log n) for a depth of 1, else O(n^1.5). */
#ifndef GEOM_UNION_KLEE_SWEEP_H
#define GEOM_UNION_KLEE_SWEEP_H
#include "geom/union/sweep_edges.h"

/* Adds the area of what at least min_depth rectangles cover, and the length of its horizontal boundary. Either sum may
 * be NULL. It takes O(n) scratch memory and releases it. */
bool klee_sweep(const struct sweep_edges *edges, int32_t min_depth, struct sum *area, struct sum *boundary);
#endif
