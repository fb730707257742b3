/* rarea --deepest: in each group, the rows that cover a place of the greatest depth. */
#include "base/scratch.h"
#include "geom/union/max_depth.h"
#include "modes/area/region.h"
#include "modes/rows.h"

static bool mark_deepest(const struct region *region)
{
	const struct group *group = region->group;
	bool *is_deepest = region->context;
	struct irect cell;
	int32_t depth;

	if (!union_deepest(&region->coords, &depth, &cell))
		return false;
	struct rect place = depth ? coords_rect(&region->coords, cell) : (struct rect){0};
	for (size_t i = 0; depth && i < group->rects->count; i++) {
		struct rect rect = rect_at(group->rects, i);

		is_deepest[group->rows ? group->rows[i] : i] = CONTAINS(rect, place);
	}
	return true;
}

static bool report_deepest(struct job *job, const struct area_options *options)
{
	bool *is_deepest = scratch_zeroed(job->table.rects.count, sizeof *is_deepest);

	return is_deepest && for_each_region(job, options, mark_deepest, is_deepest) &&
	       put_marked_rows(&job->out, &job->table, is_deepest);
}

const struct area_mode area_deepest_mode = {
	.option = {.name = "deepest", .help = "the rows that cover a point of greatest depth"},
	.flags = AREA_NEEDS_ROWS | AREA_TAKES_RECT_OPTIONS,
	.report = report_deepest,
};
