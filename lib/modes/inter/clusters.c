/* rinter --clusters and --merge. */
#include "base/cpu_dispatch.h"
#include "base/scratch.h"
#include "geom/union_find.h"
#include "modes/inter/join.h"

struct cluster {
	struct rect bounds;
	uint32_t first_row, count;
};

struct merging {
	const struct join *join;
	struct cluster *clusters;
	size_t count, task_size;
};

static bool unite_listed(const struct join *join, void *parents, const struct adjacency_lists *lists,
			 struct output *out)
{
	(void)join, (void)out;
	for (size_t i = 0; i < lists->count; i++)
		for (size_t next = lists->starts[i]; next < lists->starts[i + 1]; next++)
			union_find_unite(parents, (uint32_t)(lists->first + i), lists->partners[next]);
	return true;
}

static void add_cluster(const void *cluster_of, size_t row, struct text *text)
{
	text_add_count(text, ((const uint32_t *)cluster_of)[row] + 1);
}

static bool put_merged(void *context, size_t task, struct output *out)
{
	const struct merging *merging = context;

	for (size_t i = task * merging->task_size; i < MIN((task + 1) * merging->task_size, merging->count); i++) {
		const struct cluster *cluster = &merging->clusters[i];
		struct group group = join_group(merging->join, cluster->first_row);
		char *at = begin_line(out, &group, 6);

		if (!at)
			return false;
		at = print_rect(at, cluster->bounds, merging->join->rects->scale, group.job->inclusive);
		if (!end_line(out, comma(print_count(comma(print_count(at, i + 1)), cluster->count))))
			return false;
	}
	return true;
}

bool put_clusters(const struct join *join)
{
	size_t rows = join->pairs.count;
	uint32_t *links = scratch_new(rows, sizeof *links);
	struct merging merging = {join, .task_size = tunable(4096, 2)};

	if (!links)
		return false;
	union_find_init(links, rows);
	if (!(join_is_filtered(join) ? join_each_list(join, false, unite_listed, links)
				     : pairs_connect(&join->pairs, links)))
		return false;
	/* A parent is an earlier row, so it has its cluster's number by the time that is needed. */
	for (size_t row = 0; row < rows; row++)
		links[row] = links[row] == row ? (uint32_t)merging.count++ : links[links[row]];
	if (join->options->mode == MODE_CLUSTERS)
		return put_rows(join->out, join->a, (struct row_report){NULL, add_cluster, links});
	if (!(merging.clusters = scratch_zeroed(merging.count, sizeof *merging.clusters)))
		return false;
	for (size_t row = 0; row < rows; row++) {
		struct cluster *cluster = &merging.clusters[links[row]];
		struct rect rect = rect_at(join->rects, row);

		if (!cluster->count)
			*cluster = (struct cluster){rect, (uint32_t)row, 0};
		cluster->bounds = rect_bbox(cluster->bounds, rect);
		cluster->count++;
	}
	return output_tasks(join->out, divide_up(merging.count, merging.task_size), put_merged, &merging);
}
