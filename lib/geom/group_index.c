#include "geom/group_index.h"

#include "base/cpu_dispatch.h"
#include "base/scratch.h"

bool group_index_make(struct group_index *index, const uint32_t *group_of, size_t members, size_t groups)
{
	uint32_t *starts = scratch_zeroed(groups + 2, sizeof *starts);

	*index = (struct group_index){groups, starts, scratch_new(members, sizeof *index->members)};
	if (!starts || !index->members)
		return false;
	for (size_t i = 0; i < members; i++)
		starts[group_of[i] + 2]++;
	for (size_t group = 2; group < groups + 2; group++)
		starts[group] += starts[group - 1];
	for (size_t i = 0; i < members; i++)
		index->members[starts[group_of[i] + 1]++] = (uint32_t)i;
	return true;
}

bool group_is_large(const struct group_index *index, size_t group)
{
	return group_size(index, group) > tunable(50000, 24);
}

size_t group_index_task_end(const struct group_index *index, size_t first)
{
	size_t end = first + 1, weight = tunable(4096, 8);

	while (end < index->count && index->starts[end + 1] - index->starts[first] + (end - first) <= weight)
		end++;
	return end;
}
