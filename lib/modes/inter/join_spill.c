/* rinter's pair table and count through temporary files: by groups, then by place, and where no cut parts the
 * rectangles, by stretches of rows. Each part writes a sorted run, and the runs are merged. */
#include "base/scratch.h"
#include "modes/inter/join.h"
#include "spill/partition.h"
#include "spill/sorted_runs.h"

struct spilled_join {
	struct inter_run *run;
	struct spill spill;
	struct runs runs;
	struct table a, b;
};

static bool solve(struct spilled_join *all, const struct pile *pile, struct table *b)
{
	struct join join = {all->run,       &all->a,      b, NULL, pile->first_group, pile->groups, &pile->bounds,
			    &all->runs.out, .keyed = true};

	return join_solve(&join) && runs_end_run(&all->runs);
}

/* Every stretch of A against every stretch of B; within one file, against itself and the later ones. */
static bool solve_in_stretches(struct spilled_join *all, const struct pile *pile)
{
	bool one_file = all->run->one_file;
	const struct spool *a = &pile->sides[0], *b = &pile->sides[!one_file];
	size_t bytes = pile_bytes(pile) <= all->spill.bytes ? SIZE_MAX : all->spill.bytes / 2;

	progress_begin("pairing", "rows", a->count);
	for (size_t next_a = 0; next_a < a->extents.count;) {
		if (!spool_load(a, &next_a, bytes, &all->a) || (one_file && !solve(all, pile, &all->a)))
			return false;
		for (size_t next_b = one_file ? next_a : 0; next_b < b->extents.count;)
			if (!spool_load(b, &next_b, bytes, &all->b) || !solve(all, pile, &all->b))
				return false;
	}
	return true;
}

static bool solve_pile(void *context, struct pile *pile, size_t index)
{
	struct spilled_join *all = context;
	struct tiling tiling;
	size_t samples;

	(void)index;
	if (pile_bytes(pile) <= all->spill.bytes || !pile->sides[0].count || !pile->sides[!all->run->one_file].count)
		return solve_in_stretches(all, pile);
	table_free(&all->a);
	table_free(&all->b);
	if (!pile_plan(pile, &all->spill, 0, &tiling, &samples))
		return false;
	/* Stretches cost the square of their number; tiles pay only while they copy less than that. */
	if (4 * tiling.heaviest > 3 * samples || tiling.total * tiling.total > samples * samples * (tiling.count + 2))
		return solve_in_stretches(all, pile);
	return pile_by_place(pile, &tiling, &all->spill, solve_pile, all);
}

static bool number_as_in_a(struct spool *spool, const struct groups *a, const struct groups *b,
			   const struct spill *spill, bool *keys_in_common)
{
	uint32_t *map = scratch_new(groups_count(b), sizeof *map);

	for (size_t group = 0; map && group < groups_count(b); group++) {
		map[group] = groups_find(a, strings_at(&b->keys, group));
		*keys_in_common |= map[group] != NO_GROUP;
	}
	return map && pile_renumber(spool, map, spill);
}

static bool take_input(struct spilled_join *all, struct pile *pile, struct reader *b, struct table *b_table,
		       bool *keys_in_common)
{
	struct job *job = all->run->job;

	if ((b && !pile_take_input(&pile->sides[1], b_table, b, &all->spill)) ||
	    !pile_take_input(&pile->sides[0], &job->table, &job->reader, &all->spill))
		return false;
	if (job_tile(job))
		pile->bounds = *job_tile(job);
	if (job_is_grouped(job))
		pile->groups = (uint32_t)groups_count(&job->reader.groups);
	return run_count_groups(all->run, pile->groups) &&
	       (!b || !job_is_grouped(job) ||
		number_as_in_a(&pile->sides[1], &job->reader.groups, &b->groups, &all->spill, keys_in_common));
}

bool join_spilled(struct inter_run *run, struct reader *b, struct table *b_table, bool *keys_in_common)
{
	struct job *job = run->job;
	struct spilled_join all = {run, .spill = {job->memory, job->temp_dir, run->options->within,
						  .keep_numbers = run->options->mode != MODE_COUNT}};
	struct store store = {.folder = job->temp_dir};
	struct pile pile;

	note("the input is beyond --memory, and goes through temporary files in %s", job->temp_dir);
	pile_init(&pile, &store);
	bool done = runs_open(&all.runs, job->temp_dir) && take_input(&all, &pile, b, b_table, keys_in_common) &&
		    pile_by_groups(&pile, &all.spill, solve_pile, &all);
	pile_free(&pile);
	store_close(&store);
	table_free(&all.a);
	table_free(&all.b);
	done = done && runs_merge(&all.runs, job->memory / 4, &job->out);
	runs_free(&all.runs);
	return done;
}
