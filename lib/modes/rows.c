/* Writes rows of the input back out, in input order, on all threads. */
#include "modes/rows.h"

#include "base/cpu_dispatch.h"

enum { ROWS_IN_TASK = 4096 };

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
	struct row_tasks tasks = {.table = table, .report = report, .size = tunable(ROWS_IN_TASK, 3)};

	return output_tasks(out, divide_up(table->rects.count, tasks.size), put_some_rows, &tasks);
}

static bool is_marked(const void *marks, size_t row)
{
	return ((const bool *)marks)[row];
}

bool put_marked_rows(struct output *out, const struct table *table, const bool *marks)
{
	return put_rows(out, table, (struct row_report){.keep = is_marked, .context = marks});
}
