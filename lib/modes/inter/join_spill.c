/* rinter's pair table and count through temporary files: by groups, then by place, and where no cut parts the
 * rectangles, by stretches of rows. Each part writes a sorted run, and the runs are merged. */
#include "base/progress.h"
#include "base/scratch.h"
#include "modes/inter/join.h"
#include "spill/partition.h"
#include "spill/sorted_runs.h"

struct spilled_join {
	struct inter_run *run;
	struct spill spill;
	struct sorted_runs runs;
	struct table a, b;
};

static bool solve(struct spilled_join *all, const struct partition *partition, struct table *b)
{
	struct join join = {
		all->run,       &all->a,      b, NULL, partition->first_group, partition->groups, &partition->bounds,
		&all->runs.out, .keyed = true};

	return join_solve(&join) && sorted_runs_end_run(&all->runs);
}

/* Every stretch of A against every stretch of B; within one file, against itself and the later ones. */
static bool solve_in_stretches(struct spilled_join *all, const struct partition *partition)
{
	bool one_file = all->run->one_file;
	const struct spill_file *a = &partition->sides[0], *b = &partition->sides[!one_file];
	size_t bytes = partition_bytes(partition) <= all->spill.bytes ? SIZE_MAX : all->spill.bytes / 2;

	progress_begin("pairing", "rows", a->count);
	for (size_t next_a = 0; next_a < a->extents.count;) {
		if (!spill_file_load(a, &next_a, bytes, &all->a) || (one_file && !solve(all, partition, &all->a)))
			return false;
		for (size_t next_b = one_file ? next_a : 0; next_b < b->extents.count;)
			if (!spill_file_load(b, &next_b, bytes, &all->b) || !solve(all, partition, &all->b))
				return false;
	}
	return true;
}

static bool solve_partition(void *context, struct partition *partition, size_t index)
{
	struct spilled_join *all = context;
	struct kd_tiling tiling;
	size_t samples;

	(void)index;
	if (partition_bytes(partition) <= all->spill.bytes || !partition->sides[0].count ||
	    !partition->sides[!all->run->one_file].count)
		return solve_in_stretches(all, partition);
	table_free(&all->a);
	table_free(&all->b);
	if (!partition_plan(partition, &all->spill, 0, &tiling, &samples))
		return false;
	/* Stretches cost the square of their number; tiles pay only while they copy less than that. */
	if (4 * tiling.heaviest > 3 * samples || tiling.total * tiling.total > samples * samples * (tiling.count + 2))
		return solve_in_stretches(all, partition);
	return partition_by_place(partition, &tiling, &all->spill, solve_partition, all);
}

static bool number_as_in_a(struct spill_file *file, const struct group_keys *a, const struct group_keys *b,
			   const struct spill *spill, bool *keys_in_common)
{
	uint32_t *map = scratch_new(group_keys_count(b), sizeof *map);

	for (size_t group = 0; map && group < group_keys_count(b); group++) {
		map[group] = group_keys_find(a, strings_at(&b->keys, group));
		*keys_in_common |= map[group] != NO_GROUP;
	}
	return map && partition_renumber(file, map, spill);
}

static bool take_input(struct spilled_join *all, struct partition *partition, struct reader *b, struct table *b_table,
		       bool *keys_in_common)
{
	struct job *job = all->run->job;

	if ((b && !partition_take_input(&partition->sides[1], b_table, b, &all->spill)) ||
	    !partition_take_input(&partition->sides[0], &job->table, job->reader, &all->spill))
		return false;
	if (job_tile(job))
		partition->bounds = *job_tile(job);
	if (job_is_grouped(job))
		partition->groups = (uint32_t)group_keys_count(reader_groups(job->reader));
	return run_count_groups(all->run, partition->groups) &&
	       (!b || !job_is_grouped(job) ||
		number_as_in_a(&partition->sides[1], reader_groups(job->reader), reader_groups(b), &all->spill,
			       keys_in_common));
}

bool join_spilled(struct inter_run *run, struct reader *b, struct table *b_table, bool *keys_in_common)
{
	struct job *job = run->job;
	struct spilled_join all = {run, .spill = {job->memory, job->temp_dir, run->options->within,
						  .keep_numbers = run->options->mode != MODE_COUNT}};
	struct temp_file temp = {.folder = job->temp_dir};
	struct partition partition;

	note("the input is beyond --memory, and goes through temporary files in %s", job->temp_dir);
	partition_init(&partition, &temp);
	bool done = sorted_runs_open(&all.runs, job->temp_dir) &&
		    take_input(&all, &partition, b, b_table, keys_in_common) &&
		    partition_by_groups(&partition, &all.spill, solve_partition, &all);
	partition_free(&partition);
	temp_file_close(&temp);
	table_free(&all.a);
	table_free(&all.b);
	done = done && sorted_runs_merge(&all.runs, job->memory / 4, &job->out);
	sorted_runs_free(&all.runs);
	return done;
}
