/* rfree and rmer from input to output: gathers each group's obstacles, plans the sweep, and runs the mode. */
#include "modes/free/free.h"

#include "base/cpu_dispatch.h"
#include "modes/slab_rows.h"

enum { RESULTS_IN_BATCH = 8192 };

static bool prints_count(const struct free_options *options)
{
	return options->mode->flags & FREE_PRINTS_COUNT;
}

/* Around obstacles that all have area, the free space is just what they do not cover, which is quicker to find. */
static bool put_uncovered(const struct free_space *space, const struct obstacles *obstacles, struct output *out)
{
	const struct free_options *options = space->options;
	struct int_coords coords;
	const struct irect *container;

	if (!obstacles_coords(obstacles, &coords, &container))
		return false;
	return put_slabs(space->group, &coords, (struct slab_region){.min_depth = 1, .outside_in = container},
			 (struct slab_style){.with_area = options->with_area,
					     .count_only = prints_count(options),
					     .shard = options->shard},
			 out);
}

static bool report_group(const void *context, const struct group *group, struct output *out)
{
	const struct free_options *options = context;
	struct free_space space = {.options = options, .group = group, .batch = tunable(RESULTS_IN_BATCH, 4)};
	struct rect_set grown = {0};
	struct obstacles obstacles = {0};

	if (!group->box && !group->rects->count)
		return !prints_count(options) || put_count(group, 0, out);
	bool done = (!options->clearance || rect_set_grow(&grown, group->rects, options->clearance, true)) &&
		    obstacles_gather(&obstacles, options->clearance ? &grown : group->rects,
				     group->box ? *group->box : rect_set_bounds(group->rects));
	rect_set_free(&grown);
	if (done && options->pieces && obstacles.all_solid)
		done = put_uncovered(&space, &obstacles, out);
	else if (done)
		done = free_plan_make(&space.plan, &obstacles) && options->mode->report(&space, out);
	obstacles_free(&obstacles);
	return done;
}

static bool put_header(struct job *job, const struct free_options *options)
{
	struct text columns = {0};

	if (prints_count(options) && !job_is_grouped(job))
		return true;
	text_add_format(&columns, "%s%s", options->mode->columns, options->with_area ? ",area" : "");
	bool put = !columns.failed && job_put_header(job, columns.data);
	text_free(&columns);
	return put;
}

bool report_free(struct job *job, const struct free_options *options)
{
	/* These commands have no --memory, so this reads all of the input. */
	return read_within(job->reader, &job->table, 0) && put_header(job, options) &&
	       job_each_group(job, report_group, options);
}
