/* Chunks are parsed on the guess that they begin with a record and not under a header. When a chunk's turn comes and
 * the guess turns out wrong, it is parsed again. */
#include "input/reader.h"

#include "base/parallel.h"
#include "base/progress.h"
#include "input/csv/chunker.h"
#include "input/csv/sniff.h"

#include <stdatomic.h>
#include <stdio.h>

enum { IDLE_MILLISECONDS = 100 };

struct reader {
	struct read_options options;
	char *const *paths;
	size_t path_count, next_path;
	bool finished;

	/* Of the first file that is not empty. */
	bool any_schema;
	struct input_schema input;
	struct shown first_file;

	struct group_keys groups;
	uint64_t rows; /* data rows so far, in all files */

	/* Of the file that is being read, or was last. */
	struct schema schema;
	struct source source;
	struct chunker chunker;
	struct findings found;
	char first_bad_row[MESSAGE_SIZE];
	struct text unfinished; /* a record that the last chunk ended inside */
	struct slot_chunk *slots;
	size_t slot_count;
};

struct slot_chunk {
	struct chunk chunk;
	bool may_be_total, parsed;
};

struct read_call {
	struct reader *reader;
	struct table *table;
	struct read_limit limit;
	atomic_bool full, in_long_record;
	bool produced, idle;
};

static enum step cut_chunk(void *context, size_t slot)
{
	struct read_call *call = context;
	struct reader *reader = call->reader;
	struct slot_chunk *next = &reader->slots[slot];

	call->idle = call->limit.when_idle && call->produced && !source_ready(&reader->source, IDLE_MILLISECONDS);
	if (reader->chunker.finished || call->full || call->idle)
		return STEP_END;
	next->chunk.after_header = !call->produced && reader->found.ends_after_header;
	next->chunk.sums = NULL;
	call->produced = true;
	return chunker_next(&reader->chunker, &next->chunk, &next->may_be_total) ? STEP_ITEM : STEP_FAILED;
}

static bool parse_chunk(void *context, size_t slot)
{
	struct read_call *call = context;
	struct reader *reader = call->reader;

	reader->slots[slot].parsed = !call->in_long_record;
	return !reader->slots[slot].parsed ||
	       chunk_parse(&reader->slots[slot].chunk, &reader->schema, &reader->options);
}

static bool fail_at(const struct reader *reader, uint64_t line_in_chunk, const char *cause)
{
	return fail("%s:%llu: %s", reader->schema.file, (unsigned long long)(reader->found.lines + line_in_chunk),
		    cause);
}

/* Sets *usable unless the chunk only lengthens an unfinished record. */
static bool parse_again_if_needed(struct reader *reader, struct slot_chunk *slot, bool *usable)
{
	struct chunk *chunk = &slot->chunk;

	*usable = true;
	if (reader->unfinished.size) {
		struct span text = text_span(&chunk->text);

		*usable = chunk->is_last || memchr(text.data, '"', text.size) ||
			  reader->unfinished.size + text.size > LONGEST_ROW;
		text_add(&reader->unfinished, text);
		if (reader->unfinished.failed || !*usable)
			return !reader->unfinished.failed;
		struct text joined = reader->unfinished;
		reader->unfinished = chunk->text;
		reader->unfinished.size = 0;
		chunk->text = joined;
	} else if (slot->parsed && chunk->after_header == reader->found.ends_after_header && !slot->may_be_total) {
		return true;
	}
	chunk->after_header = reader->found.ends_after_header;
	chunk->sums = slot->may_be_total ? reader->found.sums : NULL;
	return chunk_parse(chunk, &reader->schema, &reader->options);
}

static bool note_box(struct reader *reader, uint32_t group, const struct key_stretch *stretch)
{
	rect_vector *boxes = &reader->groups.boxes;

	if (group == boxes->count)
		return stretch->has_box ? vector_push(boxes, stretch->box)
					: fail_at(reader, stretch->line, "--box-columns: the cells are empty");
	return !stretch->has_box ||
	       (CONTAINS(stretch->box, boxes->items[group]) && CONTAINS(boxes->items[group], stretch->box)) ||
	       fail_at(reader, stretch->line,
		       reader->schema.group_by.count ? "--box-columns: not the box that an earlier row gave this group"
						     : "--box-columns: not the box that an earlier row gave; solve "
						       "each image on its own with -g");
}

static bool number_groups(struct reader *reader, const struct chunk *chunk, struct table *table)
{
	if (reader->schema.group_by.count && !vector_reserve(&table->group_of, chunk->rows.table.rects.count))
		return false;
	for (size_t i = 0; i < chunk->rows.stretches.count; i++) {
		size_t end = i + 1 < chunk->rows.stretches.count ? chunk->rows.stretches.items[i + 1].first_rect
								 : chunk->rows.table.rects.count;
		uint32_t group;

		if (!group_keys_number(&reader->groups, strings_at(&chunk->rows.keys, i), &group) ||
		    (reader->schema.box.count && !note_box(reader, group, &chunk->rows.stretches.items[i])))
			return false;
		for (size_t rect = chunk->rows.stretches.items[i].first_rect;
		     reader->schema.group_by.count && rect < end; rect++)
			table->group_of.items[table->group_of.count++] = group;
	}
	return true;
}

static void add_tally(const struct reader *reader, struct row_tally *total, struct row_tally more)
{
	if (!total->count)
		total->first_line = reader->found.lines + more.first_line;
	total->count += more.count;
}

static void add_findings(struct reader *reader, const struct chunk *chunk)
{
	struct findings *total = &reader->found;
	const struct findings *more = &chunk->found;

	if (more->bad.count && !total->bad.count)
		memcpy(reader->first_bad_row, chunk->cause, sizeof reader->first_bad_row);
	add_tally(reader, &total->swapped, more->swapped);
	add_tally(reader, &total->empty, more->empty);
	add_tally(reader, &total->bad, more->bad);
	add_tally(reader, &total->total, more->total);
	add_tally(reader, &total->tile_end, more->tile_end);
	for (size_t i = 0; i < 4; i++)
		total->sums[i] += more->sums[i];
	total->rows_of_tile += more->rows_of_tile;
	total->ends_after_header = more->ends_after_header;
	total->lines += more->lines;
	total->rows += more->rows;
	reader->rows += more->rows;
}

static bool take_chunk(void *context, size_t slot)
{
	struct read_call *call = context;
	struct reader *reader = call->reader;
	struct chunk *chunk = &reader->slots[slot].chunk;
	struct table *table = call->table;
	struct read_limit limit = call->limit;
	bool usable;

	if (!parse_again_if_needed(reader, &reader->slots[slot], &usable))
		return false;
	call->in_long_record = !usable;
	if (!usable)
		return true;
	if (!number_groups(reader, chunk, table))
		return false;
	if (chunk->found.fatal.count)
		return fail_at(reader, chunk->found.fatal.first_line, chunk->cause);
	if (!table_append(table, &chunk->rows.table, reader->options.keep_ids ? reader->rows : 0))
		return false;
	add_findings(reader, chunk);
	text_add(&reader->unfinished, span_after(text_span(&chunk->text), chunk->found.parsed));
	call->full =
		limit.bytes &&
		table_working_bytes(table) + (limit.with_groups ? group_keys_bytes(&reader->groups) : 0) >= limit.bytes;
	return !reader->unfinished.failed;
}

static bool warn_of(const struct reader *reader, struct row_tally tally, const char *what, const char *detail)
{
	return !tally.count ||
	       warn("%s:%llu: %llu row%s %s%s", reader->schema.file, (unsigned long long)tally.first_line,
		    (unsigned long long)tally.count, tally.count == 1 ? "" : "s", what, detail);
}

static bool end_file(struct reader *reader)
{
	const struct findings *found = &reader->found;

	if (reader->schema.is_tile && (found->tile_end.count != 1 || found->rows_of_tile != found->rows))
		return fail("%s: the tile is cut short or damaged: its last line is missing, or counts other rows",
			    reader->schema.file);
	if (!reader->schema.is_tile && found->tile_end.count)
		return fail("%s: this is a tile without its first line", reader->schema.file);
	note("%s: %llu lines, %llu data rows", reader->schema.file, (unsigned long long)found->lines,
	     (unsigned long long)found->rows);
	if (mark_finder_suspects_thousands(&reader->chunker.mark) &&
	    !warn("%s: numbers like 1.234 were read with a decimal point, but may be thousands; say --decimal-mark . "
		  "or --decimal-mark ,",
		  reader->schema.file))
		return false;
	return source_close(&reader->source) &&
	       warn_of(reader, found->bad, "skipped as bad, the first here: ", reader->first_bad_row) &&
	       warn_of(reader, found->swapped, "with swapped corners", ", the first here") &&
	       warn_of(reader, found->empty, "with empty coordinates", ", the first here") &&
	       warn_of(reader, found->total, "of totals, which is not data", "");
}

static void describe_schema(const struct schema *schema)
{
	static const char *const forms[] = {"a whole rectangle", "corners", "corner and size",
					    "centre and size",   "a point", "a disc"};
	struct text columns = {0};

	for (size_t i = 0; i < schema->shape.count; i++)
		text_add_format(&columns, "%s%s", i ? ", " : "",
				span_show(strings_at(&schema->names, schema->shape.columns[i])).string);
	note("%s: separator \"%s\", %s header, %s in %s", schema->file,
	     span_show((struct span){&schema->delimiter, 1}).string, schema->has_header ? "a" : "no",
	     forms[schema->shape.form], span_show(text_span(&columns)).string);
	text_free(&columns);
}

static bool adopt_schema(struct reader *reader)
{
	const struct schema *schema = &reader->schema;

	describe_schema(schema);
	if (reader->any_schema) {
		bool same = reader->input.names.ends.count == schema->columns;

		for (size_t i = 0; same && i < schema->columns; i++)
			same = span_equal(strings_at(&reader->input.names, i), strings_at(&schema->names, i)) ||
			       names_agree(strings_at(&reader->input.names, i), strings_at(&schema->names, i));
		return same || !reader->options.keep ||
		       fail("%s: its columns differ from those of %s, so their rows cannot be passed on together",
			    schema->file, reader->first_file.string);
	}
	reader->any_schema = true;
	reader->input.has_header = schema->has_header;
	reader->input.inclusive = schema->inclusive;
	reader->input.tile = schema->is_tile ? &schema->tile : NULL;
	reader->first_file = reader->source.name;
	strings_clear(&reader->input.group_names);
	for (size_t i = 0; i < schema->group_by.count; i++)
		if (!strings_add(&reader->input.group_names, strings_at(&schema->names, schema->group_by.items[i])))
			return false;
	return strings_append(&reader->input.names, &schema->names);
}

static bool check_tile(const struct reader *reader)
{
	const struct schema *schema = &reader->schema;

	if (!reader->options.takes_tile)
		return fail(
			"%s: this is a tile, and this job cannot be split into tiles; man rtile lists those that can",
			schema->file);
	if (reader->path_count > 1)
		return fail(
			"%s: this is a tile, which must be the only input; run each on its own and add up the results",
			schema->file);
	if (reader->options.inclusive && !schema->tile.inclusive)
		return fail("%s: this tile was cut without --inclusive", schema->file);
	return !schema->is_empty || fail("%s: the tile is cut short", schema->file);
}

/* Opens files until one has a schema. */
static bool begin_file(struct reader *reader)
{
	while (reader->next_path < reader->path_count) {
		schema_free(&reader->schema);
		reader->found = (struct findings){0};
		if (!source_open(&reader->source, reader->paths[reader->next_path++]) ||
		    !sniff_schema(&reader->schema, &reader->source, &reader->options, &reader->found.lines) ||
		    (reader->schema.is_tile && !check_tile(reader)))
			return false;
		if (!reader->schema.is_empty) {
			chunker_free(&reader->chunker);
			chunker_init(&reader->chunker, &reader->source, &reader->schema,
				     (char)(reader->schema.is_tile ? '.' : reader->options.mark));
			reader->found.ends_after_header = reader->schema.has_header;
			return adopt_schema(reader);
		}
		if (!source_close(&reader->source))
			return false;
	}
	reader->finished = true;
	return true;
}

/* An empty input has no header to take the names of its group columns from, so they start as the user gave them. */
static bool name_group_columns(struct strings *names, const char *group_by)
{
	for (struct span rest = group_by ? span_of(group_by) : (struct span){0}; rest.data;) {
		struct span name = span_trim(span_cut(&rest, ','));

		text_add_string(&names->bytes, name.size && is_digit(name.data[0]) ? "c" : "");
		if (!strings_add(names, name))
			return false;
	}
	return true;
}

struct reader *reader_open(char *const *paths, size_t count, const struct read_options *options)
{
	static char dash[] = "-";
	static char *const standard_input[] = {dash};
	struct reader *reader = memory_new(1, sizeof *reader);
	uint64_t bytes = 0;

	if (!reader)
		return NULL;
	*reader = (struct reader){.options = *options,
				  .paths = count ? paths : standard_input,
				  .path_count = MAX(count, 1),
				  .input = {.is_grouped = options->group_by != NULL, .inclusive = options->inclusive},
				  .source.fd = -1};
	for (size_t i = 0; i < reader->path_count; i++)
		bytes += source_file_size(reader->paths[i]);
	progress_begin("reading", "B", bytes);
	if (name_group_columns(&reader->input.group_names, options->group_by) && begin_file(reader))
		return reader;
	reader_close(reader);
	return NULL;
}

const struct input_schema *reader_schema(const struct reader *reader)
{
	return &reader->input;
}

bool reader_find_column(const struct reader *reader, const char *word, const char *option, size_t *column)
{
	return schema_find_column(&reader->schema, word, option, column);
}

void reader_keep(struct reader *reader, enum row_keeping keep)
{
	reader->options.keep = keep;
}

const struct group_keys *reader_groups(const struct reader *reader)
{
	return &reader->groups;
}

bool reader_finished(const struct reader *reader)
{
	return reader->finished;
}

static void free_slots(struct reader *reader)
{
	for (size_t i = 0; reader->slots && i < reader->slot_count; i++)
		chunk_free(&reader->slots[i].chunk);
	memory_free(reader->slots);
	reader->slots = NULL;
}

bool reader_read(struct reader *reader, struct table *table, struct read_limit limit)
{
	static const struct pipeline stages = {.produce = cut_chunk, .work = parse_chunk, .commit = take_chunk};
	struct read_call call = {.reader = reader, .table = table, .limit = limit};

	if (!reader->slots) {
		reader->slot_count = pipeline_slots();
		if (!(reader->slots = memory_zeroed(reader->slot_count, sizeof *reader->slots)))
			return false;
	}
	while (!reader->finished && !call.full && !call.idle) {
		call.produced = false;
		if (!pipeline_run(&stages, &call) ||
		    (reader->chunker.finished && (!end_file(reader) || !begin_file(reader))))
			return false;
	}
	if (reader->finished)
		free_slots(reader);
	return true;
}

bool reader_each_batch(struct reader *reader, struct table *batch, const struct batch_loop *loop)
{
	do {
		table_clear(batch);
		if (loop->fresh_groups)
			group_keys_free(&reader->groups);
		if (!reader_read(reader, batch, loop->limit) || !loop->visit(loop->context, batch))
			return false;
	} while (!reader->finished);
	return true;
}

void reader_close(struct reader *reader)
{
	if (!reader)
		return;
	if (reader->source.stream)
		(void)source_close(&reader->source); /* it was not read to its end, so something has failed already */
	free_slots(reader);
	chunker_free(&reader->chunker);
	schema_free(&reader->schema);
	strings_free(&reader->input.names);
	strings_free(&reader->input.group_names);
	group_keys_free(&reader->groups);
	text_free(&reader->unfinished);
	memory_free(reader);
}
