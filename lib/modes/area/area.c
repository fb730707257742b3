/* rarea from input to output: reads, writes the header, and runs the mode. */
#include "modes/area/area.h"

#include "modes/area/measures_spill.h"

static bool put_measures_header(struct job *job, const struct area_options *options)
{
	static const char *const columns[MEASURES] = {"count", "area",  "perimeter",  "depth",
						      "sum",   "cover", "x1,y1,x2,y2"};
	struct text header = {0};

	for (size_t i = 0; i < options->measure_count; i++)
		text_add_format(&header, "%s%s", i ? "," : "", columns[options->measures[i]]);
	bool put = !header.failed && (options->bare || job_put_header(job, header.data));
	text_free(&header);
	return put;
}

bool area_put_header(struct job *job, const struct area_options *options)
{
	const struct area_mode *mode = options->mode;

	if (mode->flags & AREA_TAKES_MEASURES)
		return put_measures_header(job, options);
	return mode->flags & AREA_NEEDS_ROWS ? job_put_rows_header(job, mode->columns)
					     : job_put_header(job, mode->columns);
}

bool report_area(struct job *job, const struct area_options *options)
{
	const struct area_mode *mode = options->mode;

	if (!read_within(job->reader, &job->table, mode->spill ? measures_budget(job) : job->memory))
		return false;
	if (!reader_finished(job->reader))
		return mode->spill ? mode->spill(job, options) : fail_mode_cannot_spill(job, &mode->option);
	return area_put_header(job, options) && mode->report(job, options);
}
