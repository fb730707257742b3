/* The sure way to measure what is covered at least min_depth times: O(n log n) for a depth of 1, else O(n^1.5). */
#ifndef GEOM_UNION_KLEE_SWEEP_H
#define GEOM_UNION_KLEE_SWEEP_H
#include "geom/union/sweep_edges.h"

/* Adds the area, and the length of the boundary that runs along the edges. Either sum may be NULL. */
bool klee_sweep(const struct sweep_edges *edges, int32_t min_depth, struct sum *area, struct sum *boundary);
#endif
