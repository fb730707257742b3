/* How many intervals cover each cell of a line, as a treap of the places where that changes. Unlike a depth tree it is
 * only as large as the intervals that are in it now. Each operation takes O(log n) expected time. */
#ifndef GEOM_FREE_COVERAGE_TREAP_H
#define GEOM_FREE_COVERAGE_TREAP_H
#include "base/basics.h"

struct coverage_treap {
	struct step_node *nodes;
	uint32_t root, unused, recycled;
};

/* For at most so many intervals at once. In scratch memory. */
bool coverage_treap_init(struct coverage_treap *steps, size_t intervals);
/* Adds to the cells from first to before end. No cell may go below 0. */
void coverage_treap_add(struct coverage_treap *steps, int32_t first, int32_t end, int32_t amount);
/* Finds the next stretch of uncovered cells from *first on, or returns false if none begins before limit. */
bool coverage_treap_next_uncovered(const struct coverage_treap *steps, int32_t *first, int32_t *end, int32_t limit);
#endif
