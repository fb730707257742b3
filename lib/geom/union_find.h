/* A lock-free union-find (disjoint-set forest) that threads may share. The caller owns the array of parents.
 *
 * Invariant: no parent is greater than its child. So there are no cycles, and the root of a tree is its least member
 * whatever the order of the unions. Only a root is ever linked, by compare-and-swap; path halving writes only to other
 * members, and always an ancestor. With halving but no ranks, an operation costs O(log n) amortised. */
#ifndef GEOM_UNION_FIND_H
#define GEOM_UNION_FIND_H
#include "base/invariant.h"

static inline void union_find_init(uint32_t *parents, size_t count)
{
	for (size_t i = 0; i < count; i++)
		parents[i] = (uint32_t)i;
}

static inline uint32_t union_find_root(uint32_t *parents, uint32_t member)
{
	for (uint32_t parent; (parent = __atomic_load_n(&parents[member], __ATOMIC_RELAXED)) != member;) {
		uint32_t grandparent = __atomic_load_n(&parents[parent], __ATOMIC_RELAXED);

		ASSERT(grandparent <= parent && parent < member);
		if (grandparent != parent)
			__atomic_store_n(&parents[member], grandparent, __ATOMIC_RELAXED);
		member = grandparent;
	}
	return member;
}

static inline void union_find_unite(uint32_t *parents, uint32_t a, uint32_t b)
{
	while ((a = union_find_root(parents, a)) != (b = union_find_root(parents, b))) {
		uint32_t later = MAX(a, b);

		if (__atomic_compare_exchange_n(&parents[later], &later, MIN(a, b), false, __ATOMIC_RELAXED,
						__ATOMIC_RELAXED))
			break;
	}
}
#endif
