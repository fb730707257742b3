/* Sets up the pair search for one round of rinter, runs the mode, and feeds it each row's partners. */
#include "modes/inter/join.h"

#include "base/invariant.h"
#include "base/progress.h"
#include "base/scratch.h"
#include "modes/inter/pair_filter.h"

enum { MEMORY_FOR_PAIR = 24 }; /* bytes of --memory for each pair that the search may store */

struct list_loop {
	const struct join *join;
	const struct adjacency_batch *batch;
	list_report *report;
	void *context;
	const atomic_bool *enough; /* or NULL */
	bool ended_early;
};

static bool has_enough(const struct list_loop *loop)
{
	return loop->enough && *loop->enough;
}

static bool report_part(void *context, size_t part, struct output *out)
{
	const struct list_loop *loop = context;
	struct adjacency_lists lists;

	if (has_enough(loop))
		return true;
	if (!adjacency_batch_lists(loop->batch, part, &lists))
		return false;
	if (join_is_filtered(loop->join) || loop->join->tile)
		join_filter_lists(loop->join, &lists);
	if (loop->join->run->one_file)
		progress_add(lists.count);
	return loop->report(loop->join, loop->context, &lists, out);
}

/* Returns whether the search should go on. */
static bool report_batch(void *context, const struct adjacency_batch *batch)
{
	struct list_loop *loop = context;

	loop->batch = batch;
	if (!output_tasks(loop->join->out, adjacency_batch_parts(batch), report_part, loop))
		return false;
	loop->ended_early = has_enough(loop);
	return !loop->ended_early;
}

struct adjacency_job join_adjacency_job(const struct join *join)
{
	return (struct adjacency_job){.pairs = join->pairs, .most_pairs = join->run->job->memory / MEMORY_FOR_PAIR};
}

bool join_each_list(const struct join *join, bool both_ways, list_report *report, void *context)
{
	struct adjacency_job job = join_adjacency_job(join);

	job.both_ways = both_ways;
	return adjacency_find(&job, report_batch,
			      &(struct list_loop){.join = join, .report = report, .context = context});
}

bool join_each_list_until(const struct join *join, const atomic_bool *enough, list_report *report, void *context)
{
	struct adjacency_job job = join_adjacency_job(join);
	struct list_loop loop = {.join = join, .report = report, .context = context, .enough = enough};

	return adjacency_find(&job, report_batch, &loop) || loop.ended_early;
}

struct group join_group(const struct join *join, size_t row)
{
	const struct job *job = join->run->job;

	return job_group(job, job_is_grouped(job) ? join->first_group + join->a->group_of.items[row] : 0);
}

static bool find_joint_groups(struct join *join)
{
	const struct table *a = join->a, *b = join->b;

	join->pairs.groups = join->groups;
	join->pairs.group_of = a->group_of.items;
	if (a == b)
		return true;
	uint32_t *joint = scratch_new(join->rects->count, sizeof *joint);
	for (size_t i = 0; joint && i < b->group_of.count; i++)
		joint[i] = b->group_of.items[i];
	for (size_t i = 0; joint && i < a->group_of.count; i++)
		joint[join->a_start + i] =
			join->joint_group ? join->joint_group[a->group_of.items[i]] : a->group_of.items[i];
	join->pairs.group_of = joint;
	return joint != NULL;
}

static bool run_mode(struct join *join, const struct rect_set *searched)
{
	const struct inter_options *options = join->options;
	struct int_coords coords;

	if (!int_coords_make(&coords, searched, COORDS_ORDER))
		return false;
	join->pairs = (struct pair_job){.irects = coords.irects,
					.count = coords.count,
					.closed = options->touch || options->within || options->inside,
					.two_sided = join->a != join->b,
					.split = join->a_start,
					.groups = 1};
	return (!job_is_grouped(join->run->job) || find_joint_groups(join)) && options->mode->batch(join);
}

/* a's rectangles are put behind b's for the time being, which gives both one scale and one set of integer coordinates.
 * Two rectangles are within a distance when they touch once each has grown by it on its high sides. */
bool join_solve(struct join *join)
{
	struct scratch_mark mark = scratch_mark();
	struct rect_set *rects = &join->b->rects, grown = {0};
	size_t b_count = rects->count;

	ASSERT(!join->tile || (join->run->options->mode->flags & (TAKES_TILE | CAN_SPILL)));
	ASSERT(join->a == join->b || (join->run->options->mode->flags & CAN_JOIN_TWO));
	if (!join->a->rects.count)
		return true;
	join->options = join->run->options;
	join->rects = rects;
	join->a_start = join->a == join->b ? 0 : b_count;
	bool solved = (join->a == join->b || rect_set_append(rects, &join->a->rects)) &&
		      (!join->options->within || rect_set_grow(&grown, rects, join->options->within, false)) &&
		      run_mode(join, join->options->within ? &grown : rects);
	rects->count = b_count;
	rect_set_free(&grown);
	return scratch_release(mark, solved);
}

bool run_count_groups(struct inter_run *run, size_t groups)
{
	while (run->counts.count < MAX(groups, 1))
		if (!vector_push(&run->counts, 0))
			return false;
	return true;
}
