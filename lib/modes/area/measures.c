/* rarea's default mode: a line of measures for each group. */
#include "modes/area/measures_spill.h"
#include "modes/area/totals.h"

static bool report_measures(struct job *job, const struct area_options *options)
{
	return job_each_group(job, measure_group, options);
}

const struct area_mode area_measures_mode = {
	.flags = AREA_TAKES_MEASURES | AREA_TAKES_ALL_MEASURES | AREA_TAKES_MIN_DEPTH | AREA_TAKES_RECT_OPTIONS |
		 AREA_TAKES_TILE,
	.report = report_measures,
	.spill = measure_spilled,
};
