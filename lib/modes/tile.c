#include "modes/tile.h"

#include "base/cpu_dispatch.h"
#include "base/progress.h"
#include "io/tile_dir.h"
#include "spill/partition.h"

struct tile_writing {
	struct job *job;
	const struct reader *readers[2];
	struct tile_dir folder;
	size_t side, task_size;
	uint64_t rows, heaviest;
};

static bool put_tile_rows(void *context, size_t task, struct output *out)
{
	const struct tile_writing *writing = context;
	const struct table *table = &writing->job->table;
	struct group group = {.job = writing->job, .key = span_of("")};

	for (size_t row = task * writing->task_size; row < MIN((task + 1) * writing->task_size, table->rects.count);
	     row++) {
		if (table->group_of.count)
			group.key = strings_at(&reader_groups(writing->readers[writing->side])->keys,
					       table->group_of.items[row]);
		char *at = begin_line(out, &group, 4);
		if (!at)
			return false;
		text_commit(&out->text,
			    print_rect(at, rect_at(&table->rects, row), table->rects.scale, writing->job->inclusive));
		table_add_id(&out->text, table, row);
		text_add_string(&out->text, !writing->readers[1] ? "\n" : writing->side ? ",2\n" : ",1\n");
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
		progress_begin("writing", "tiles", writing->folder.count);
	if (!output_open(&job->out, &job->writer,
			 &(struct write_options){tile_dir_path(&writing->folder, index), .gzip = true}))
		return false;
	tile_header_write(&job->out.text,
			  &(struct tile_header){(unsigned)index + 1, (unsigned)writing->folder.count,
						writing->readers[1], job->inclusive, partition->bounds});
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

bool report_tiles(struct job *job, struct reader *b, const char *folder, size_t count)
{
	static struct tile_writing writing; /* its paths stay litter after a failure */
	struct spill spill = {job->memory, job->temp_dir, .keep_numbers = true};
	struct temp_file temp = {.folder = job->temp_dir};
	struct kd_tiling tiling;
	struct partition partition;
	size_t samples;

	writing = (struct tile_writing){job, {job->reader, b}, .task_size = tunable(4096, 3)};
	partition_init(&partition, &temp);
	bool done = tile_dir_open(&writing.folder, folder, count) &&
		    partition_take_input(&partition.sides[0], &job->table, job->reader, &spill) &&
		    (!b || partition_take_input(&partition.sides[1], &job->table, b, &spill));
	uint64_t rows = partition.sides[0].count + partition.sides[1].count;
	done = done && partition_plan(&partition, &spill, count, &tiling, &samples) &&
	       partition_by_place(&partition, &tiling, &spill, write_tile, &writing) && tile_dir_close(&writing.folder);
	if (done)
		note("%llu rows became %llu in %zu tiles, the heaviest with %llu", (unsigned long long)rows,
		     (unsigned long long)writing.rows, count, (unsigned long long)writing.heaviest);
	partition_free(&partition);
	temp_file_close(&temp);
	return done;
}
