/* The number of overlapping pairs in a partition of any size and shape. */
#ifndef SPILL_PAIR_COUNT_H
#define SPILL_PAIR_COUNT_H
#include "spill/partition.h"

struct pair_rule {
	bool closed;    /* touching counts */
	bool half_open; /* as rect_set_thicken has it; not with closed or margins */
	bool two_sided; /* only a row of A pairs with a row of B */
};

/* Adds the pairs whose intersection begins in the partition's bounds, without regard to groups. O(n log n) time, and
 * at most 128 bytes of temporary space a row. After a failure the count is partial. */
bool partition_count_pairs(const struct partition *partition, const struct spill *spill, struct pair_rule rule,
			   uint64_t *count);
#endif
