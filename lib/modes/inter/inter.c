/* rinter from input to output: which tables meet in which rounds. */
#include "base/cpu_dispatch.h"
#include "base/progress.h"
#include "base/scratch.h"
#include "io/csv_cell.h"
#include "modes/inter/join_spill.h"

#define LEAST_BATCH_BYTES (24 * MIB) /* of A, when it streams past B */

#define PATIENCE 0.1 /* seconds for which a row from a pipe waits for others to fill its batch */

static void add_prefixed_names(struct text *header, const char *prefix, const struct strings *names)
{
	struct text name = {0};

	for (size_t i = 0; i < names->ends.count; i++) {
		name.size = 0;
		text_add_string(&name, prefix);
		text_add(&name, strings_at(names, i));
		text_add_char(header, ',');
		csv_add_cell(header, text_span(&name));
	}
	header->failed |= name.failed;
	text_free(&name);
}

static bool put_table_header(struct job *job, const struct reader *b, const struct inter_options *options)
{
	struct text header = {0};

	text_add_format(&header, "%s%s", options->mode->columns, options->with_iou ? ",area,iou,cover_a,cover_b" : "");
	if (options->with_rows) {
		add_prefixed_names(&header, "a_", &reader_schema(job->reader)->names);
		add_prefixed_names(&header, "b_", b ? &reader_schema(b)->names : &reader_schema(job->reader)->names);
	}
	text_add_char(&header, '\0');
	bool put = !header.failed && job_put_header(job, header.data);
	text_free(&header);
	return put;
}

static bool put_header(struct job *job, const struct reader *b, const struct inter_options *options)
{
	const struct inter_mode *mode = options->mode;
	bool is_bare_number = (mode->flags & COUNTS_BY_GROUP) && !job_is_grouped(job);

	if (!(mode->flags & WRITES_OUTPUT) || is_bare_number)
		return true;
	if (mode->flags & LISTS_PAIRS)
		return put_table_header(job, b, options);
	return mode->flags & NEEDS_ROWS ? job_put_rows_header(job, mode->columns) : job_put_header(job, mode->columns);
}

static bool only_counts(const struct inter_run *run)
{
	return run->options->mode->flags & COUNTS_BY_GROUP;
}

static bool put_counts(const struct inter_run *run, const uint32_t *joint_group)
{
	struct job *job = run->job;
	size_t groups = job_is_grouped(job) ? group_keys_count(reader_groups(job->reader)) : 1;

	for (size_t number = 0; only_counts(run) && number < groups; number++) {
		struct group group = job_group(job, number);

		if (!put_count(&group, run->counts.items[joint_group ? joint_group[number] : number], &job->out))
			return false;
	}
	return true;
}

static bool can_spill(const struct inter_run *run)
{
	const struct inter_options *options = run->options;

	if (!(options->mode->flags & CAN_SPILL))
		return fail_mode_cannot_spill(run->job, &options->mode->option);
	if (options->best || options->left)
		return fail_cannot_spill(run->job, options->best ? "--best" : "--left");
	return !job_tile(run->job) || run->one_file || fail_cannot_spill(run->job, "a tile of two files");
}

static bool select_side(struct table *side, const struct table *tile, enum tile_side which)
{
	uint32_t *members = scratch_new(tile->rects.count, sizeof *members);
	size_t count = 0;

	for (size_t i = 0; members && i < tile->rects.count; i++)
		if (tile->sides.items[i] == which)
			members[count++] = (uint32_t)i;
	return members && table_select(side, tile, members, count, true);
}

static bool solve_one_input(struct inter_run *run)
{
	struct job *job = run->job;
	struct table a = {0}, b = {0};

	if (!read_within(job->reader, &job->table, join_budget(run)))
		return false;
	if (!reader_finished(job->reader))
		return can_spill(run) && join_spilled(run, NULL, NULL, NULL) && put_counts(run, NULL);
	struct join join = {.run = run,
			    .a = run->one_file ? &job->table : &a,
			    .b = run->one_file ? &job->table : &b,
			    .groups = group_keys_count(reader_groups(job->reader)),
			    .tile = job_tile(job),
			    .out = &job->out};
	progress_begin("pairing", "rows", job->table.rects.count);
	bool solved =
		(run->one_file || (select_side(&a, &job->table, SIDE_A) && select_side(&b, &job->table, SIDE_B))) &&
		run_count_groups(run, join.groups) && join_solve(&join) && put_counts(run, NULL);
	table_free(&a);
	table_free(&b);
	return solved;
}

struct two_files {
	struct inter_run *run;
	struct reader *b;
	struct table b_table;
	VECTOR(uint32_t) joint_group; /* groups that B lacks share the number after its last */
	bool any_key, keys_in_common;
};

static bool match_new_keys(struct two_files *both)
{
	const struct group_keys *a = reader_groups(both->run->job->reader);

	while (both->joint_group.count < group_keys_count(a)) {
		uint32_t group = group_keys_find(reader_groups(both->b), strings_at(&a->keys, both->joint_group.count));

		both->any_key = true;
		both->keys_in_common |= group != NO_GROUP;
		if (!vector_push(&both->joint_group, MIN(group, (uint32_t)group_keys_count(reader_groups(both->b)))))
			return false;
	}
	return true;
}

static bool join_batch(void *context, struct table *batch)
{
	struct two_files *both = context;
	struct inter_run *run = both->run;

	if (!only_counts(run))
		both->joint_group.count = 0;
	if (!match_new_keys(both))
		return false;
	struct join join = {.run = run,
			    .a = batch,
			    .b = &both->b_table,
			    .joint_group = both->joint_group.items,
			    .groups = group_keys_count(reader_groups(both->b)) + 1,
			    .out = &run->job->out};
	return (run->found->size || join_solve(&join)) && (only_counts(run) || output_flush(&run->job->out));
}

/* Each round sorts B again, so a batch of A is made as large as B where the memory allows. */
static bool stream_a(struct two_files *both)
{
	struct inter_run *run = both->run;
	struct job *job = run->job;
	size_t held = table_working_bytes(&both->b_table);
	struct batch_loop loop = {.limit = {.bytes = MIN(MAX(held + held / 8, tunable(LEAST_BATCH_BYTES, 1)),
							 MAX(join_budget(run) - held, 1)),
					    .patience = only_counts(run) ? 0 : PATIENCE},
				  .fresh_groups = !only_counts(run),
				  .visit = join_batch,
				  .context = both};

	return run_count_groups(run, group_keys_count(reader_groups(both->b)) + 1) &&
	       reader_each_batch(job->reader, &job->table, &loop) && put_counts(run, both->joint_group.items);
}

static bool spill_both(struct two_files *both)
{
	struct inter_run *run = both->run;

	return can_spill(run) && join_spilled(run, both->b, &both->b_table, &both->keys_in_common) &&
	       put_counts(run, NULL);
}

/* B is held if it fits two thirds of the memory, which leaves a third for the batches of A. */
static bool solve_two_files(struct two_files *both)
{
	struct inter_run *run = both->run;

	if (!read_within(both->b, &both->b_table, join_budget(run) / 3 * 2))
		return false;
	if (!(reader_finished(both->b) ? stream_a(both) : spill_both(both)))
		return false;
	both->any_key |= group_keys_count(reader_groups(run->job->reader)) > 0;
	return both->keys_in_common || !both->any_key || !group_keys_count(reader_groups(both->b)) ||
	       warn("the two files have no group key in common, so no rows can pair");
}

bool report_intersections(struct job *job, struct reader *b, const struct inter_options *options, struct text *found)
{
	const struct tile_header *tile = reader_schema(job->reader)->tile;
	struct inter_run run = {.job = job,
				.options = options,
				.one_file = !b && !(tile && tile->two_sided),
				.b_columns = b ? reader_schema(b)->names.ends.count : 0,
				.found = found};
	struct two_files both = {.run = &run, .b = b};
	bool reported = put_header(job, b, options) && (b ? solve_two_files(&both) : solve_one_input(&run));

	table_free(&both.b_table);
	vector_free(&both.joint_group);
	vector_free(&run.counts);
	return reported;
}
