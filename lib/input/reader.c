/* Blocks are parsed on the guess that they begin with a record and not under a header. When a block's turn comes and
 * the guess turns out wrong, it is parsed again. */
#include "input/reader.h"

#include "base/parallel.h"
#include "input/csv/sniff.h"

#include <stdatomic.h>
#include <stdio.h>

enum { IDLE_MILLISECONDS = 100 };

struct slot_block {
	struct block block;
	bool may_be_total, parsed;
};

struct reading {
	struct reader *reader;
	struct table *table;
	struct read_limit limit;
	atomic_bool full, in_long_record;
	bool produced, idle;
};

static enum step cut_block(void *context, size_t slot)
{
	struct reading *reading = context;
	struct reader *reader = reading->reader;
	struct slot_block *next = &reader->slots[slot];

	reading->idle =
		reading->limit.when_idle && reading->produced && !source_ready(&reader->source, IDLE_MILLISECONDS);
	if (reader->cutter.finished || reading->full || reading->idle)
		return STEP_END;
	next->block.after_header = !reading->produced && reader->found.ends_after_header;
	next->block.sums = NULL;
	reading->produced = true;
	return cutter_next(&reader->cutter, &next->block, &next->may_be_total) ? STEP_ITEM : STEP_FAILED;
}

static bool parse_block(void *context, size_t slot)
{
	struct reading *reading = context;
	struct reader *reader = reading->reader;

	reader->slots[slot].parsed = !reading->in_long_record;
	return !reader->slots[slot].parsed ||
	       block_parse(&reader->slots[slot].block, &reader->layout, &reader->options);
}

static bool fail_at(const struct reader *reader, uint64_t line_in_block, const char *cause)
{
	return fail("%s:%llu: %s", reader->layout.file, (unsigned long long)(reader->found.lines + line_in_block),
		    cause);
}

/* Sets *usable unless the block only lengthens an unfinished record. */
static bool parse_again_if_needed(struct reader *reader, struct slot_block *slot, bool *usable)
{
	struct block *block = &slot->block;

	*usable = true;
	if (reader->unfinished.size) {
		struct span text = text_span(&block->text);

		*usable = block->is_last || memchr(text.data, '"', text.size) ||
			  reader->unfinished.size + text.size > LONGEST_ROW;
		text_add(&reader->unfinished, text);
		if (reader->unfinished.failed || !*usable)
			return !reader->unfinished.failed;
		struct text joined = reader->unfinished;
		reader->unfinished = block->text;
		reader->unfinished.size = 0;
		block->text = joined;
	} else if (slot->parsed && block->after_header == reader->found.ends_after_header && !slot->may_be_total) {
		return true;
	}
	block->after_header = reader->found.ends_after_header;
	block->sums = slot->may_be_total ? reader->found.sums : NULL;
	return block_parse(block, &reader->layout, &reader->options);
}

static bool note_box(struct reader *reader, uint32_t group, const struct key_run *run)
{
	rect_vector *boxes = &reader->groups.boxes;

	if (group == boxes->count)
		return run->has_box ? vector_push(boxes, run->box)
				    : fail_at(reader, run->line, "--box-columns: the cells are empty");
	return !run->has_box || (CONTAINS(run->box, boxes->items[group]) && CONTAINS(boxes->items[group], run->box)) ||
	       fail_at(reader, run->line,
		       reader->layout.group_by.count ? "--box-columns: not the box that an earlier row gave this group"
						     : "--box-columns: not the box that an earlier row gave; solve "
						       "each image on its own with -g");
}

static bool number_groups(struct reader *reader, const struct block *block, struct table *table)
{
	if (reader->layout.group_by.count && !vector_reserve(&table->group_of, block->table.rects.count))
		return false;
	for (size_t i = 0; i < block->runs.count; i++) {
		size_t end = i + 1 < block->runs.count ? block->runs.items[i + 1].first_rect : block->table.rects.count;
		uint32_t group;

		if (!groups_number(&reader->groups, strings_at(&block->keys, i), &group) ||
		    (reader->layout.box.count && !note_box(reader, group, &block->runs.items[i])))
			return false;
		for (size_t rect = block->runs.items[i].first_rect; reader->layout.group_by.count && rect < end; rect++)
			table->group_of.items[table->group_of.count++] = group;
	}
	return true;
}

static void add_tally(const struct reader *reader, struct tally *total, struct tally more)
{
	if (!total->count)
		total->first_line = reader->found.lines + more.first_line;
	total->count += more.count;
}

static void add_findings(struct reader *reader, const struct block *block)
{
	struct findings *total = &reader->found;
	const struct findings *more = &block->found;

	if (more->bad.count && !total->bad.count)
		memcpy(reader->first_bad_row, block->cause, sizeof reader->first_bad_row);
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

static bool take_block(void *context, size_t slot)
{
	struct reading *reading = context;
	struct reader *reader = reading->reader;
	struct block *block = &reader->slots[slot].block;
	struct table *table = reading->table;
	struct read_limit limit = reading->limit;
	bool usable;

	if (!parse_again_if_needed(reader, &reader->slots[slot], &usable))
		return false;
	reading->in_long_record = !usable;
	if (!usable)
		return true;
	if (!number_groups(reader, block, table))
		return false;
	if (block->found.fatal.count)
		return fail_at(reader, block->found.fatal.first_line, block->cause);
	if (!table_append(table, &block->table, reader->options.keep_ids ? reader->rows : 0))
		return false;
	add_findings(reader, block);
	text_add(&reader->unfinished, span_after(text_span(&block->text), block->found.parsed));
	reading->full =
		limit.bytes &&
		table_working_bytes(table) + (limit.with_groups ? groups_bytes(&reader->groups) : 0) >= limit.bytes;
	return !reader->unfinished.failed;
}

static bool warn_of(const struct reader *reader, struct tally tally, const char *what, const char *detail)
{
	return !tally.count ||
	       warn("%s:%llu: %llu row%s %s%s", reader->layout.file, (unsigned long long)tally.first_line,
		    (unsigned long long)tally.count, tally.count == 1 ? "" : "s", what, detail);
}

static bool end_file(struct reader *reader)
{
	const struct findings *found = &reader->found;

	if (reader->layout.is_tile && (found->tile_end.count != 1 || found->rows_of_tile != found->rows))
		return fail("%s: the tile is cut short or damaged: its last line is missing, or counts other rows",
			    reader->layout.file);
	if (!reader->layout.is_tile && found->tile_end.count)
		return fail("%s: this is a tile without its first line", reader->layout.file);
	note("%s: %llu lines, %llu data rows", reader->layout.file, (unsigned long long)found->lines,
	     (unsigned long long)found->rows);
	if (cutter_suspects_thousands(&reader->cutter) &&
	    !warn("%s: numbers like 1.234 were read with a decimal point, but may be thousands; say --decimal-mark . "
		  "or --decimal-mark ,",
		  reader->layout.file))
		return false;
	return source_close(&reader->source) &&
	       warn_of(reader, found->bad, "skipped as bad, the first here: ", reader->first_bad_row) &&
	       warn_of(reader, found->swapped, "with swapped corners", ", the first here") &&
	       warn_of(reader, found->empty, "with empty coordinates", ", the first here") &&
	       warn_of(reader, found->total, "of totals, which is not data", "");
}

static void describe_layout(const struct layout *layout)
{
	static const char *const forms[] = {"a whole rectangle", "corners", "corner and size",
					    "centre and size",   "a point", "a disc"};
	struct text columns = {0};

	for (size_t i = 0; i < layout->shape.count; i++)
		text_add_format(&columns, "%s%s", i ? ", " : "",
				span_show(strings_at(&layout->names, layout->shape.columns[i])).string);
	note("%s: separator \"%s\", %s header, %s in %s", layout->file,
	     span_show((struct span){&layout->delimiter, 1}).string, layout->has_header ? "a" : "no",
	     forms[layout->shape.form], span_show(text_span(&columns)).string);
	text_free(&columns);
}

static bool adopt_layout(struct reader *reader)
{
	const struct layout *layout = &reader->layout;

	describe_layout(layout);
	if (reader->any_layout) {
		bool same = reader->names.ends.count == layout->columns;

		for (size_t i = 0; same && i < layout->columns; i++)
			same = span_equal(strings_at(&reader->names, i), strings_at(&layout->names, i)) ||
			       names_agree(strings_at(&reader->names, i), strings_at(&layout->names, i));
		return same || !reader->options.keep_rows ||
		       fail("%s: its columns differ from those of %s, so their rows cannot be passed on together",
			    layout->file, reader->first_file.string);
	}
	reader->any_layout = true;
	reader->has_header = layout->has_header;
	reader->first_file = reader->source.name;
	strings_clear(&reader->group_names);
	for (size_t i = 0; i < layout->group_by.count; i++)
		if (!strings_add(&reader->group_names, strings_at(&layout->names, layout->group_by.items[i])))
			return false;
	return strings_append(&reader->names, &layout->names);
}

static bool check_tile(const struct reader *reader)
{
	const struct layout *layout = &reader->layout;

	if (!reader->options.takes_tile)
		return fail(
			"%s: this is a tile, and this job cannot be split into tiles; man rtile lists those that can",
			layout->file);
	if (reader->path_count > 1)
		return fail(
			"%s: this is a tile, which must be the only input; run each on its own and add up the results",
			layout->file);
	if (reader->options.inclusive && !layout->tile.inclusive)
		return fail("%s: this tile was cut without --inclusive", layout->file);
	return !layout->is_empty || fail("%s: the tile is cut short", layout->file);
}

/* Opens files until one has a layout. */
static bool begin_file(struct reader *reader)
{
	while (reader->next_path < reader->path_count) {
		layout_free(&reader->layout);
		reader->found = (struct findings){0};
		if (!source_open(&reader->source, reader->paths[reader->next_path++]) ||
		    !sniff_layout(&reader->layout, &reader->source, &reader->options, &reader->found.lines) ||
		    (reader->layout.is_tile && !check_tile(reader)))
			return false;
		if (!reader->layout.is_empty) {
			record_free(&reader->cutter.record);
			cutter_init(&reader->cutter, &reader->source, &reader->layout,
				    (char)(reader->layout.is_tile ? '.' : reader->options.mark));
			reader->found.ends_after_header = reader->layout.has_header;
			return adopt_layout(reader);
		}
		if (!source_close(&reader->source))
			return false;
	}
	reader->finished = true;
	return true;
}

bool reader_open(struct reader *reader, char *const *paths, size_t count, const struct read_options *options)
{
	static char dash[] = "-";
	static char *const standard_input[] = {dash};
	uint64_t bytes = 0;

	*reader = (struct reader){*options, count ? paths : standard_input, MAX(count, 1), .source.fd = -1};
	for (size_t i = 0; i < reader->path_count; i++)
		bytes += source_file_size(reader->paths[i]);
	progress_begin("reading", "B", bytes);
	/* An empty input still has its group columns. */
	for (struct span rest = options->group_by ? span_of(options->group_by) : (struct span){0}; rest.data;) {
		struct span name = span_trim(span_cut(&rest, ','));

		text_add_string(&reader->group_names.bytes, name.size && is_digit(name.data[0]) ? "c" : "");
		if (!strings_add(&reader->group_names, name))
			return false;
	}
	return begin_file(reader);
}

static void free_slots(struct reader *reader)
{
	for (size_t i = 0; reader->slots && i < reader->slot_count; i++)
		block_free(&reader->slots[i].block);
	memory_free(reader->slots);
	reader->slots = NULL;
}

bool reader_read(struct reader *reader, struct table *table, struct read_limit limit)
{
	static const struct pipeline stages = {cut_block, parse_block, take_block};
	struct reading reading = {reader, table, .limit = limit};

	if (!reader->slots) {
		reader->slot_count = pipeline_slots();
		if (!(reader->slots = memory_zeroed(reader->slot_count, sizeof *reader->slots)))
			return false;
	}
	while (!reader->finished && !reading.full && !reading.idle) {
		reading.produced = false;
		if (!pipeline_run(&stages, &reading) ||
		    (reader->cutter.finished && (!end_file(reader) || !begin_file(reader))))
			return false;
	}
	if (reader->finished)
		free_slots(reader);
	return true;
}

void reader_close(struct reader *reader)
{
	if (reader->source.stream)
		(void)source_close(&reader->source); /* it was not read to its end, so something has failed already */
	free_slots(reader);
	record_free(&reader->cutter.record);
	layout_free(&reader->layout);
	strings_free(&reader->names);
	strings_free(&reader->group_names);
	groups_free(&reader->groups);
	text_free(&reader->unfinished);
}
