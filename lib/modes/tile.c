/* rtile: cuts the input by place, and writes each part as a tile. A rectangle is copied to every tile that it meets. */
#include "modes/tile.h"

#include "base/cpu_dispatch.h"
#include "base/progress.h"
#include "io/tile_dir.h"
#include "spill/driver.h"

enum { TILE_ROWS_IN_TASK = 4096 };

struct tile_writing {
	struct job *job;
	struct spill spill;
	const struct reader *readers[2];
	struct staged_dir folder;
	size_t count, side, task_size;
	uint64_t rows, heaviest;
};

static bool put_tile_rows(void *context, size_t task, struct output *out)
{
	const struct tile_writing *writing = context;
	const struct table *table = &writing->job->table;
	const struct rect_set *rects = &table->rects;
	bool inclusive = writing->job->inclusive;
	struct group group = {.job = writing->job, .key = span_of("")};

	for (size_t row = task * writing->task_size; row < MIN((task + 1) * writing->task_size, table->rects.count);
	     row++) {
		if (table->group_of.count)
			group.key = strings_at(&reader_groups(writing->readers[writing->side])->keys,
					       table->group_of.items[row]);
		char *at = begin_line(out, &group, 5);
		if (!at)
			return false;
		at = rects->wide ? print_rect(at, rects->rects[row], rects->scale, inclusive)
				 : print_irect(at, rects->irects[row], rects->scale.decimals, inclusive);
		if (table->ids.ends.count) {
			text_commit(&out->text, at);
			table_add_id(&out->text, table, row);
		} else { /* the same, without a call for every row */
			text_commit(&out->text, print_count(at, table_row_number(table, row)));
		}
		if (writing->readers[1])
			text_add(&out->text, (struct span){writing->side ? ",2" : ",1", 2});
		text_add_char(&out->text, '\n');
		if (!output_drain(out))
			return false;
	}
	return true;
}

static const char *tile_columns(const struct tile_writing *writing)
{
	return writing->readers[1] ? "x1,y1,x2,y2,id," TILE_SIDE_COLUMN : "x1,y1,x2,y2,id";
}

static bool write_tile(void *context, struct partition *partition, size_t index)
{
	struct tile_writing *writing = context;
	struct job *job = writing->job;
	uint64_t rows = partition->sides[0].count + partition->sides[1].count;

	if (!index)
		progress_begin("writing", "tiles", writing->count);
	const char *path = tile_dir_add(&writing->folder, index + 1, writing->count);
	struct write_options options = {.sink = {.path = path, .gzip = true, .in_staged_dir = true}};
	if (!path || !output_open(&job->out, &job->writer, &options))
		return false;
	struct tile_header header = {.number = (unsigned)index + 1,
				     .count = (unsigned)writing->count,
				     .two_sided = writing->readers[1] != NULL,
				     .inclusive = job->inclusive,
				     .bounds = partition->bounds};
	tile_header_write(&job->out.text, &header);
	if (!job_put_header(job, tile_columns(writing)))
		return false;
	for (writing->side = 0; writing->side < 2; writing->side++)
		for (size_t next = 0; next < partition->sides[writing->side].extents.count;)
			if (!spill_file_load(&partition->sides[writing->side], &next, job->memory / 4, &job->table) ||
			    !output_tasks(&job->out, divide_up(job->table.rects.count, writing->task_size),
					  put_tile_rows, writing))
				return false;
	text_add_format(&job->out.text, TILE_END "%llu\n", (unsigned long long)rows);
	writing->rows += rows;
	writing->heaviest = MAX(writing->heaviest, rows);
	progress_add(1);
	return output_close(&job->out);
}

static bool write_tiles(void *context, struct partition *whole)
{
	struct tile_writing *writing = context;
	uint64_t rows = whole->sides[0].count + whole->sides[1].count;
	size_t count = writing->count, samples;
	struct kd_tiling tiling;

	if (!partition_plan(whole, &writing->spill, count, &tiling, &samples) ||
	    !partition_by_place(whole, &tiling, &writing->spill, write_tile, writing) ||
	    !staged_dir_commit(&writing->folder))
		return false;
	note("%llu rows became %llu in %zu tiles, the heaviest with %llu", (unsigned long long)rows,
	     (unsigned long long)writing->rows, count, (unsigned long long)writing->heaviest);
	return true;
}

bool report_tiles(struct job *job, struct reader *b, const char *folder, size_t count)
{
	static struct tile_writing writing; /* after a failure, the cleanup still needs the paths in it */
	const struct spill_input inputs[] = {{.reader = job->reader, .table = &job->table, .side = 0},
					     {.reader = b, .table = &job->table, .side = 1}};

	writing = (struct tile_writing){.job = job,
					.spill = {.bytes = job->memory, .folder = job->temp_dir, .keep_numbers = true},
					.readers = {job->reader, b},
					.count = count,
					.task_size = tunable(TILE_ROWS_IN_TASK, 3)};
	return staged_dir_open(&writing.folder, folder, &tile_set) &&
	       spill_and_solve(&writing.spill, inputs, COUNT_OF(inputs), write_tiles, &writing);
}
