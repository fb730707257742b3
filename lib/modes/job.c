#include "modes/job.h"

#include "base/cpu_dispatch.h"
#include "base/progress.h"
#include "base/scratch.h"
#include "geom/group_index.h"
#include "io/csv_cell.h"

bool read_within(struct reader *reader, struct table *table, size_t bytes)
{
	return reader_read(reader, table, (struct read_limit){.bytes = bytes, .with_groups = true});
}

bool fail_cannot_spill(const struct job *job, const char *mode)
{
	return fail(
		"the input needs more than --memory allows (%zu MiB), and %s cannot spill to temporary files; raise -S",
		divide_up(job->memory, MIB), mode);
}

bool job_read(struct job *job, const char *mode)
{
	return read_within(job->reader, &job->table, job->memory) &&
	       (reader_finished(job->reader) || fail_cannot_spill(job, mode));
}

void job_free(struct job *job)
{
	reader_close(job->reader);
	table_free(&job->table);
}

static bool put_header(struct job *job, const struct strings *names, const char *columns, bool wanted)
{
	struct text *text = &job->out.text;
	size_t start = text->size;

	for (size_t i = 0; i < names->ends.count; i++) {
		struct span name = strings_at(names, i);

		for (struct span rest = columns ? span_of(columns) : (struct span){0}; rest.data;)
			if (span_equal(span_cut(&rest, ','), name))
				return fail("the input has a column \"%s\" already, and the output needs that name for "
					    "a new one",
					    span_show(name).string);
		csv_add_cell(text, name);
		text_add_string(text, columns || i + 1 < names->ends.count ? "," : "");
	}
	text_add_format(text, "%s\n", columns ? columns : "");
	if (!wanted || job->writer.options.no_header)
		text->size = start;
	return !text->failed;
}

bool job_put_header(struct job *job, const char *columns)
{
	return put_header(job, &reader_schema(job->reader)->group_names, columns, true);
}

bool job_put_rows_header(struct job *job, const char *column)
{
	return put_header(job, &reader_schema(job->reader)->names, column, reader_schema(job->reader)->has_header);
}

struct row_tasks {
	const struct table *table;
	struct row_report report;
	size_t size;
};

static bool put_some_rows(void *context, size_t task, struct output *out)
{
	const struct row_tasks *tasks = context;
	struct row_report report = tasks->report;

	for (size_t row = task * tasks->size; row < MIN((task + 1) * tasks->size, tasks->table->rects.count); row++) {
		if (report.keep && !report.keep(report.context, row))
			continue;
		text_add(&out->text, strings_at(&tasks->table->rows, row));
		if (report.add_cell) {
			text_add_char(&out->text, ',');
			report.add_cell(report.context, row, &out->text);
		}
		text_add_char(&out->text, '\n');
		if (!output_drain(out))
			return false;
	}
	return true;
}

bool put_rows(struct output *out, const struct table *table, struct row_report report)
{
	struct row_tasks tasks = {table, report, tunable(4096, 3)};

	return output_tasks(out, divide_up(table->rects.count, tasks.size), put_some_rows, &tasks);
}

static bool is_marked(const void *marks, size_t row)
{
	return ((const bool *)marks)[row];
}

bool put_marked_rows(struct output *out, const struct table *table, const bool *marks)
{
	return put_rows(out, table, (struct row_report){is_marked, NULL, marks});
}

struct group job_group(const struct job *job, size_t number)
{
	const struct group_keys *groups = reader_groups(job->reader);

	return (struct group){job, job_is_grouped(job) ? strings_at(&groups->keys, number) : span_of(""),
			      .box = number < groups->boxes.count ? &groups->boxes.items[number]
				     : job->has_box               ? &job->box
								  : NULL};
}

struct group_loop {
	const struct job *job;
	const struct table *table;
	size_t first, next;
	struct group_index groups;
	group_report *report;
	const void *context;
	struct {
		size_t first, end;
	} * tasks;
};

static bool report_groups(const struct group_loop *loop, size_t first, size_t end, struct output *out)
{
	struct scratch_mark mark = scratch_mark();
	struct rect_set rects = {0};
	bool reported = true;

	for (size_t number = first; reported && number < end; number++) {
		struct group group = job_group(loop->job, loop->first + number);

		group.rects = &rects;
		group.rows = loop->groups.members + loop->groups.starts[number];
		reported =
			rect_set_select(&rects, &loop->table->rects, group.rows, group_size(&loop->groups, number)) &&
			scratch_release(mark, loop->report(loop->context, &group, out));
	}
	rect_set_free(&rects);
	progress_add(end - first);
	return reported;
}

static enum step next_small_groups(void *context, size_t slot)
{
	struct group_loop *loop = context;

	if (loop->next == loop->groups.count || group_is_large(&loop->groups, loop->next))
		return STEP_END;
	loop->tasks[slot].first = loop->next;
	loop->tasks[slot].end = loop->next = group_index_task_end(&loop->groups, loop->next);
	return STEP_ITEM;
}

static bool report_small_groups(void *context, size_t slot, struct output *out)
{
	const struct group_loop *loop = context;

	return report_groups(loop, loop->tasks[slot].first, loop->tasks[slot].end, out);
}

static bool run_group_loop(struct group_loop *loop, size_t count, struct output *out)
{
	static const struct output_stream small_groups = {next_small_groups, report_small_groups};

	loop->tasks = scratch_new(output_slots(out), sizeof *loop->tasks);
	if (!loop->tasks ||
	    !group_index_make(&loop->groups, loop->table->group_of.items, loop->table->rects.count, count))
		return false;
	while (loop->next < count) {
		if (!group_is_large(&loop->groups, loop->next)) {
			if (!output_stream(out, &small_groups, loop))
				return false;
		} else if (loop->next++, !report_groups(loop, loop->next - 1, loop->next, out)) {
			return false;
		}
	}
	return true;
}

bool job_each_group_of(struct job *job, const struct table *table, size_t first, size_t count, group_report *report,
		       const void *context)
{
	struct scratch_mark mark = scratch_mark();

	progress_begin("solving", "groups", job_is_grouped(job) ? count : 0);
	if (job_is_grouped(job))
		return scratch_release(mark, run_group_loop(&(struct group_loop){job, table, first, .report = report,
										 .context = context},
							    count, &job->out));
	struct group whole = job_group(job, 0);
	whole.rects = &table->rects;
	return scratch_release(mark, report(context, &whole, &job->out));
}

bool job_each_group(struct job *job, group_report *report, const void *context)
{
	return job_each_group_of(job, &job->table, 0, group_keys_count(reader_groups(job->reader)), report, context);
}

bool put_count(const struct group *group, uint64_t count, struct output *out)
{
	char *at = begin_line(out, group, 1);

	return at && end_line(out, comma(print_count(at, count)));
}

char *print_rect(char *at, struct rect rect, struct scale scale, bool inclusive)
{
	at = comma(print_scaled(at, rect.x1, scale));
	at = comma(print_scaled(at, rect.y1, scale));
	at = comma(print_scaled(at, rect.x2 - inclusive, scale));
	return comma(print_scaled(at, rect.y2 - inclusive, scale));
}
