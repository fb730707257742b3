/* An ordered set of small integers, with predecessor and successor search: a hierarchical bitset, or 64-ary trie.
 *
 * Invariant: level 0 has a bit for each integer, and a bit of a higher level is set exactly if the word that it stands
 * for is not zero. Every operation takes O(log n / log 64) steps. A rank must be at least 0 and below the size. */
#ifndef GEOM_RANK_BITSET_H
#define GEOM_RANK_BITSET_H
#include "base/scratch.h"

enum { NO_RANK = -1 };

struct rank_bitset {
	uint64_t *level[6]; /* 64^6 exceeds 2^31 */
	size_t levels;
};

/* Empty, for the ranks below size, in scratch memory. */
static inline bool rank_bitset_init(struct rank_bitset *set, size_t size)
{
	set->levels = 0;
	do {
		size = size / 64 + 1;
		if (!(set->level[set->levels++] = scratch_zeroed(size, sizeof(uint64_t))))
			return false;
	} while (size > 1);
	return true;
}

static inline bool rank_bitset_has(const struct rank_bitset *set, int32_t rank)
{
	return set->level[0][rank / 64] >> rank % 64 & 1;
}

static inline void rank_bitset_add(struct rank_bitset *set, int32_t rank)
{
	for (size_t level = 0, at = (size_t)rank; level < set->levels; level++, at /= 64)
		set->level[level][at / 64] |= (uint64_t)1 << at % 64;
}

static inline void rank_bitset_remove(struct rank_bitset *set, int32_t rank)
{
	for (size_t level = 0, at = (size_t)rank; level < set->levels; level++, at /= 64)
		if ((set->level[level][at / 64] &= ~((uint64_t)1 << at % 64)))
			break;
}

/* The greatest member that is at most rank, or NO_RANK. */
static inline int32_t rank_bitset_floor(const struct rank_bitset *set, int32_t rank)
{
	size_t level = 0, at = (size_t)rank;
	uint64_t word = set->level[0][at / 64] & (((uint64_t)2 << at % 64) - 1); /* the bits up to at */

	while (!word) {
		if (++level == set->levels)
			return NO_RANK;
		at /= 64;
		word = set->level[level][at / 64] & (((uint64_t)1 << at % 64) - 1);
	}
	at = at / 64 * 64 + bit_width(word) - 1;
	while (level--)
		at = at * 64 + bit_width(set->level[level][at]) - 1;
	return (int32_t)at;
}

/* The least member above rank, or NO_RANK. */
static inline int32_t rank_bitset_above(const struct rank_bitset *set, int32_t rank)
{
	size_t level = 0, at = (size_t)rank;
	uint64_t word;

	/* The mask keeps the bits above at. */
	while (!(word = set->level[level][at / 64] & -((uint64_t)2 << at % 64))) {
		if (++level == set->levels)
			return NO_RANK;
		at /= 64;
	}
	at = at / 64 * 64 + (size_t)__builtin_ctzll(word);
	while (level--)
		at = at * 64 + (size_t)__builtin_ctzll(set->level[level][at]);
	return (int32_t)at;
}
#endif
