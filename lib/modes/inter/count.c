/* rinter --count. Without a filter it looks at no single pair, and takes O(n log n) however many there are. */
#include "base/scratch.h"
#include "modes/inter/pair_filter.h"

static bool count_listed(const struct join *join, void *counts, const struct adjacency_lists *lists, struct output *out)
{
	(void)out;
	if (!join->pairs.group_of)
		__atomic_fetch_add((uint64_t *)counts, lists->starts[lists->count], __ATOMIC_RELAXED);
	for (size_t i = 0; join->pairs.group_of && i < lists->count; i++)
		__atomic_fetch_add((uint64_t *)counts + join->pairs.group_of[join->a_start + lists->first + i],
				   lists->starts[i + 1] - lists->starts[i], __ATOMIC_RELAXED);
	return true;
}

/* Adds sign times the pairs among the rectangles that begin before the tile along these axes. */
static bool count_foreign(const struct join *join, bool in_x, bool in_y, int sign, uint64_t *counts)
{
	VECTOR(struct irect) irects = {0};
	VECTOR(uint32_t) group_of = {0};
	struct pair_job some = join->pairs;
	uint64_t *found = scratch_zeroed(some.groups, sizeof *found);
	bool counted = found != NULL;

	some.split = 0;
	for (size_t i = 0; counted && i < join->pairs.count; i++) {
		struct rect rect = rect_at(join->rects, i);

		if ((in_x && rect.x1 >= join->tile->x1) || (in_y && rect.y1 >= join->tile->y1))
			continue;
		some.split += i < join->pairs.split;
		counted = vector_push(&irects, some.irects[i]) &&
			  (!some.group_of || vector_push(&group_of, some.group_of[i]));
	}
	some.irects = irects.items;
	some.count = irects.count;
	some.group_of = group_of.items;
	counted = counted && pairs_count(&some, found);
	for (size_t group = 0; counted && group < some.groups; group++)
		counts[group] += (uint64_t)sign * found[group];
	vector_free(&irects);
	vector_free(&group_of);
	return counted;
}

/* A pair belongs to another tile when both begin left of this one, or both below it. Those are taken off by
 * inclusion and exclusion. */
static bool add_pair_counts(const struct join *join)
{
	uint64_t *counts = join->run->counts.items + join->first_group;

	if (join_is_filtered(join))
		return join_each_list(join, false, count_listed, counts);
	return pairs_count(&join->pairs, counts) && (!join->tile || (count_foreign(join, true, false, -1, counts) &&
								     count_foreign(join, false, true, -1, counts) &&
								     count_foreign(join, true, true, 1, counts)));
}

const struct inter_mode inter_count_mode = {
	.option = {.name = "count", .help = "the number of pairs"},
	.flags = WRITES_OUTPUT | COUNTS_BY_GROUP | CAN_JOIN_TWO | CAN_SPILL | TAKES_TILE | TAKES_GAP,
	.columns = "pairs",
	.batch = add_pair_counts,
};
