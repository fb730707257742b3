/* Counts the partners of each row: in O(n log n) without looking at any pair, unless a filter must see them. */
#include "modes/inter/partner_counts.h"

#include "base/scratch.h"
#include "modes/inter/pair_filter.h"

static bool add_listed_degrees(const struct join *join, void *context, const struct adjacency_lists *lists,
			       struct output *out)
{
	uint32_t *degrees = context;

	(void)out;
	for (size_t i = 0; i < lists->count; i++)
		__atomic_fetch_add(&degrees[join->a_start + lists->first + i], lists->starts[i + 1] - lists->starts[i],
				   __ATOMIC_RELAXED);
	for (size_t i = 0; join->a == join->b && i < lists->starts[lists->count]; i++)
		__atomic_fetch_add(&degrees[lists->partners[i]], 1, __ATOMIC_RELAXED);
	return true;
}

const uint32_t *join_partner_counts(const struct join *join)
{
	uint32_t *degrees = scratch_zeroed(join->pairs.count, sizeof *degrees);

	if (!degrees)
		return NULL;
	bool counted = join_is_filtered(join) ? join_each_list(join, false, add_listed_degrees, degrees)
					      : pairs_degrees(&join->pairs, degrees);
	return counted ? degrees + join->a_start : NULL;
}
