#include "modes/inter/join.h"

#include "base/progress.h"
#include "base/scratch.h"

struct overlap join_overlap(const struct join *join, size_t row, size_t partner)
{
	struct rect a = rect_at(join->rects, join->a_start + row), b = rect_at(join->rects, partner),
		    common = rect_intersection(a, b);
	struct scale scale =
		scale_is_exact(join->rects->scale) ? join->rects->scale : scale_join(rect_scale(a), rect_scale(b));

	return (struct overlap){rect_area(HAS_AREA(common) ? common : (struct rect){0}, scale), rect_area(a, scale),
				rect_area(b, scale)};
}

struct ratio overlap_iou(struct overlap overlap)
{
	return (struct ratio){overlap.common, amount_sum_less(overlap.a, overlap.b, overlap.common)};
}

static bool weighs_pairs(const struct inter_options *options)
{
	return options->min_area || options->min_iou || options->min_cover;
}

bool join_is_filtered(const struct join *join)
{
	return weighs_pairs(join->options) || join->options->inside || join->options->best;
}

static bool share_reaches(struct ratio share, const struct decimal *least)
{
	return !least || ratio_compare(share, ratio_of_decimal(least)) >= 0;
}

bool join_accepts(const struct join *join, size_t row, size_t partner)
{
	const struct inter_options *options = join->options;
	struct rect a = rect_at(join->rects, join->a_start + row), b = rect_at(join->rects, partner);

	if ((join->tile && !rect_owns(*join->tile, MAX(a.x1, b.x1), MAX(a.y1, b.y1))) ||
	    (options->inside && !CONTAINS(b, a) && !(join->run->one_file && CONTAINS(a, b))))
		return false;
	if (!weighs_pairs(options))
		return true;
	struct overlap overlap = join_overlap(join, row, partner);
	bool of_b = join->run->one_file && amount_compare(overlap.b, overlap.a) < 0;
	return (!options->min_area || amount_compare(overlap.common, amount_of_decimal(options->min_area)) >= 0) &&
	       share_reaches(overlap_iou(overlap), options->min_iou) &&
	       share_reaches((struct ratio){overlap.common, of_b ? overlap.b : overlap.a}, options->min_cover);
}

static uint32_t best_partner(const struct join *join, size_t row, const uint32_t *partners, size_t count)
{
	struct overlap best = {0};
	size_t chosen = 0;

	for (size_t i = 0; count > 1 && i < count; i++) {
		struct overlap overlap = join_overlap(join, row, partners[i]);

		if (!i || (join->options->best == BEST_IOU ? ratio_compare(overlap_iou(overlap), overlap_iou(best))
							   : amount_compare(overlap.common, best.common)) > 0) {
			best = overlap;
			chosen = i;
		}
	}
	return partners[chosen];
}

static void filter_lists(const struct join *join, struct adjacency_lists *lists)
{
	uint32_t kept = 0, next = 0, total = lists->starts[lists->count];

	for (size_t i = 0; i < lists->count; i++) {
		uint32_t first = lists->starts[i] = kept;

		for (; next < lists->starts[i + 1]; next++) {
			prefetch_rect(join->rects, lists->partners[MIN(next + 8, total - 1)]);
			if (join_accepts(join, lists->first + i, lists->partners[next]))
				lists->partners[kept++] = lists->partners[next];
		}
		if (join->options->best && kept > first) {
			lists->partners[first] =
				best_partner(join, lists->first + i, lists->partners + first, kept - first);
			kept = first + 1;
		}
	}
	lists->starts[lists->count] = kept;
}

struct list_loop {
	const struct join *join;
	const struct adjacency_batch *batch;
	list_report *report;
	void *context;
};

static bool report_part(void *context, size_t part, struct output *out)
{
	const struct list_loop *loop = context;
	struct adjacency_lists lists;

	if (!adjacency_batch_lists(loop->batch, part, &lists))
		return false;
	if (join_is_filtered(loop->join) || loop->join->tile)
		filter_lists(loop->join, &lists);
	if (loop->join->run->one_file)
		progress_add(lists.count);
	return loop->report(loop->join, loop->context, &lists, out);
}

static bool report_batch(void *context, const struct adjacency_batch *batch)
{
	struct list_loop *loop = context;

	loop->batch = batch;
	return output_tasks(loop->join->out, adjacency_batch_parts(batch), report_part, loop);
}

struct adjacency_job join_adjacency_job(const struct join *join)
{
	return (struct adjacency_job){join->pairs, .most_pairs = join->run->job->memory / 24};
}

bool join_each_list(const struct join *join, bool both_ways, list_report *report, void *context)
{
	struct adjacency_job job = join_adjacency_job(join);

	job.both_ways = both_ways;
	return adjacency_find(&job, report_batch, &(struct list_loop){join, NULL, report, context});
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
	return joint;
}

static bool run_mode(struct join *join, const struct rect_set *searched)
{
	static bool (*const modes[])(const struct join *) = {
		[MODE_TABLE] = put_pair_table,      [MODE_PAIRS] = put_pair_table,    [MODE_COUNT] = add_pair_counts,
		[MODE_CHECK] = find_first_pair,     [MODE_ANY] = put_rows_by_degree,  [MODE_NONE] = put_rows_by_degree,
		[MODE_DEGREE] = put_rows_by_degree, [MODE_NEIGHBORS] = put_neighbors, [MODE_COVER] = put_covers,
		[MODE_SUBTRACT] = put_differences,  [MODE_CLUSTERS] = put_clusters,   [MODE_MERGE] = put_clusters,
		[MODE_NMS] = put_survivors,
	};
	const struct inter_options *options = join->options;
	struct int_coords coords;

	if (!int_coords_make(&coords, searched, COORDS_ORDER))
		return false;
	join->pairs = (struct pair_job){.irects = coords.irects,
					.count = coords.count,
					.closed = options->touch || options->within || options->inside,
					.two_sided = join->a != join->b,
					.split = join->a_start,
					.group_of = NULL,
					.groups = 1};
	return (!job_is_grouped(join->run->job) || find_joint_groups(join)) && modes[options->mode](join);
}

/* a's rectangles are put behind b's for the time being, which gives both one scale and one set of keys. Two rectangles
 * are within a distance when they touch once each has grown by it on its high sides. */
bool join_solve(struct join *join)
{
	struct scratch_mark mark = scratch_mark();
	struct rect_set *rects = &join->b->rects, grown = {0};
	size_t b_count = rects->count;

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
