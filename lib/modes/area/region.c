/* Clips each group, gives it integer coordinates, and hands it to a mode. */
#include "modes/area/region.h"

#include "modes/area/totals.h"

struct region_loop {
	const struct area_options *options;
	region_report *report;
	void *context;
};

static bool report_region(const void *context, const struct group *group, struct output *out)
{
	const struct region_loop *loop = context;
	struct region region = {.options = loop->options, .context = loop->context, .group = group, .out = out};
	struct rect_set clipped = {0};
	const struct rect_set *rects = visible_rects(group, job_tile(group->job), &clipped);
	bool reported = rects && int_coords_make(&region.coords, rects, COORDS_NUMBERS) && loop->report(&region);

	rect_set_free(&clipped);
	return reported;
}

bool for_each_region(struct job *job, const struct area_options *options, region_report *report, void *context)
{
	return job_each_group(job, report_region,
			      &(struct region_loop){.options = options, .report = report, .context = context});
}
