#include "geom/group_index.h"

#include "base/machine.h"
#include "base/scratch.h"

bool grouping_make(struct grouping *grouping, const uint32_t *group_of, size_t members, size_t groups)
{
	uint32_t *starts = scratch_zeroed(groups + 2, sizeof *starts);

	*grouping = (struct grouping){groups, starts, scratch_new(members, sizeof *grouping->members)};
	if (!starts || !grouping->members)
		return false;
	for (size_t i = 0; i < members; i++)
		starts[group_of[i] + 2]++;
	for (size_t group = 2; group < groups + 2; group++)
		starts[group] += starts[group - 1];
	for (size_t i = 0; i < members; i++)
		grouping->members[starts[group_of[i] + 1]++] = (uint32_t)i;
	return true;
}

bool group_is_large(const struct grouping *grouping, size_t group)
{
	return group_size(grouping, group) > tunable(50000, 24);
}

size_t grouping_task_end(const struct grouping *grouping, size_t first)
{
	size_t end = first + 1, weight = tunable(4096, 8);

	while (end < grouping->count && grouping->starts[end + 1] - grouping->starts[first] + (end - first) <= weight)
		end++;
	return end;
}
