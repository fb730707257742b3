/* How many intervals cover each integer position of a line, while intervals come and go. Unlike a segment tree it is
 * only as large as the intervals that are in it now. Each operation takes O(log n) expected time for n of those. */
#ifndef GEOM_FREE_COVERAGE_TREAP_H
#define GEOM_FREE_COVERAGE_TREAP_H
#include "base/basics.h"

struct coverage_treap {
	struct treap_node *nodes;
	uint32_t root;
	uint32_t unused;   /* the first node that was never handed out */
	uint32_t recycled; /* the head of a list of removed nodes, linked by children[0] */
};

/* For at most so many intervals at once. In scratch memory. False means out of memory; nothing else can fail. */
bool coverage_treap_init(struct coverage_treap *treap, size_t intervals);
/* Adds amount to the depth of the positions in [first, end). No depth may fall below 0. */
void coverage_treap_add(struct coverage_treap *treap, int32_t first, int32_t end, int32_t amount);

/* The positions in [first, end). Empty if first >= end. */
struct stretch {
	int32_t first, end;
};
/* The lowest stretch of uncovered positions within [from, limit), as long as it can be; empty if there is none. */
struct stretch coverage_treap_next_uncovered(const struct coverage_treap *treap, int32_t from, int32_t limit);
#endif
