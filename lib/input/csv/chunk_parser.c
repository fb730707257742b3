/* Parses a chunk: the fast path takes plain records in batches, and the slow path each record that stops it. */
#include "input/csv/chunk_parser.h"

#include "base/scratch.h"
#include "input/csv/fast_rows.h"
#include "input/csv/lookahead.h"
#include "input/csv/structural_index.h"
#include "input/row_kinds.h"
#include "input/total_row.h"

#include <stdio.h>

#define OTHER_HEADER "a header that is not the file's first; give each part as a file of its own"
enum {
	ROWS_AT_ONCE = 128,
	CELLS_AT_ONCE = 1024, /* their spans then fit the first-level cache */
	SHORT_ROW = 12,       /* bytes; a guess that spares most tables growing in steps */
};

struct parser {
	struct chunk *chunk;
	const struct schema *schema;
	const struct read_options *options;
	struct span text;
	struct findings *found;
	struct row row;
	struct table_builder builder;
};

static void tally(const struct parser *parser, struct row_tally *kind)
{
	if (!kind->count++)
		kind->first_line = parser->found->lines + 1;
}

/* The cause is the failure that was recorded last. */
static void reject(struct parser *parser, enum verdict verdict)
{
	bool fatal = verdict == ROW_FATAL || !parser->options->skip_bad || parser->schema->is_tile;

	if (fatal || !parser->found->bad.count)
		(void)snprintf(parser->chunk->cause, sizeof parser->chunk->cause, "%s", failure_message());
	tally(parser, fatal ? &parser->found->fatal : &parser->found->bad);
	parser->found->rows++;
}

static void reject_for(struct parser *parser, enum verdict verdict, const char *cause)
{
	failure_set("%s", cause);
	reject(parser, verdict);
}

/* Takes a data row whose coordinates are good or empty. */
static bool accept(struct parser *parser, enum verdict verdict)
{
	struct findings *found = parser->found;
	struct row_place place = {.line = found->lines + 1, .number = found->rows + 1};

	if (!table_builder_add_row(&parser->builder, &parser->row, place, &verdict))
		return false;
	if (verdict >= ROW_BAD) {
		reject(parser, verdict);
		return true;
	}
	if (verdict == ROW_EMPTY)
		tally(parser, &found->empty);
	found->rows++;
	return true;
}

static bool is_final_total(const struct parser *parser, size_t next)
{
	double sums[4];

	if (!parser->chunk->sums)
		return false;
	for (struct span rest = span_after(parser->text, next); rest.size;
	     rest = span_after(rest, first_line(rest).size + 1))
		if (is_significant(first_line(rest)))
			return false;
	for (size_t i = 0; i < 4; i++)
		sums[i] = parser->chunk->sums[i] + parser->found->sums[i];
	return row_is_total(&parser->row, sums);
}

static size_t cells_in_use(const struct row *row)
{
	size_t count = row->count;

	while (count > row->schema->columns && !span_trim(row->cells[count - 1]).size)
		count--;
	return count;
}

/* Without a header, a last cell that the first rows left empty may be used later, if no row must be passed on. */
static size_t cells_allowed(const struct parser *parser)
{
	return parser->options->keep || parser->schema->has_header ? parser->schema->columns
								   : parser->schema->most_cells;
}

/* A bad row that is a header other than the first means that the columns have changed, and no row can be trusted. */
static bool reject_row(struct parser *parser, enum verdict verdict)
{
	const struct shape *shape = &parser->schema->shape;
	bool is_header = false, may_be_header = parser->options->header != NO;

	for (size_t i = 0; i < shape->count; i++)
		may_be_header = may_be_header && !looks_numeric(row_cell(&parser->row, shape->columns[i]));
	if (may_be_header && !schema_knows_header(parser->options, parser->row.cells, parser->row.count, &is_header))
		return false;
	if (is_header)
		reject_for(parser, ROW_FATAL, OTHER_HEADER);
	else
		reject(parser, verdict);
	return true;
}

static bool judge_row(struct parser *parser, bool hashed, size_t next)
{
	struct row *row = &parser->row;
	struct findings *found = parser->found;
	size_t cells = cells_in_use(row), allowed = cells_allowed(parser);
	bool after_header = found->ends_after_header;

	if (row_is_blank(row) || (hashed && (cells > parser->schema->most_cells ||
					     (cells < parser->schema->columns && row_rect(row) != ROW_RECT))))
		return true;
	found->ends_after_header = false;
	if (is_final_total(parser, next)) {
		tally(parser, &found->total);
		return true;
	}
	enum verdict verdict = cells > allowed ? ROW_BAD : row_rect(row);
	if (cells > allowed)
		failure_set("%zu cells, but the %s has %zu; the columns may have shifted", cells,
			    parser->schema->has_header ? "header" : "first row", parser->schema->columns);
	if (verdict < ROW_BAD) {
		if (verdict == ROW_RECT && row->swapped)
			tally(parser, &found->swapped);
		for (size_t i = 0; verdict == ROW_RECT && i < 4; i++)
			found->sums[i] += row->numbers[i];
		return accept(parser, verdict);
	}
	found->ends_after_header = row_repeats_header(row);
	return found->ends_after_header || (after_header && row_is_units(row)) || reject_row(parser, verdict);
}

/* Where the header stood in a comment, so does that of a file that was joined on. */
static bool check_comment_for_header(struct parser *parser, struct span line)
{
	struct record *record = &parser->chunk->record;

	if (record_split(record, span_trim(span_after(line, 1)), parser->schema->delimiter) == SPLIT_NO_MEMORY)
		return false;
	parser->row.cells = record->cells.items;
	parser->row.count = record->cells.count;
	bool known = false;
	if (parser->row.count == parser->schema->columns && !row_repeats_header(&parser->row) &&
	    !schema_knows_header(parser->options, parser->row.cells, parser->row.count, &known))
		return false;
	if (known)
		reject_for(parser, ROW_FATAL, OTHER_HEADER);
	return true;
}

static bool read_comment(struct parser *parser, struct span line)
{
	struct decimal rows;

	if (span_starts(line, TILE_START)) {
		reject_for(parser, ROW_FATAL, "a tile begins inside another file; run each tile on its own");
	} else if (span_starts(line, TILE_END) &&
		   decimal_parse(span_after(line, strlen(TILE_END)), '.', &rows) == NUMBER_OK) {
		tally(parser, &parser->found->tile_end);
		parser->found->rows_of_tile = (uint64_t)rows.digits;
	}
	return !parser->schema->header_is_comment || check_comment_for_header(parser, line);
}

/* The slow path for the record at found->parsed. Leaves that as it is if the record is unfinished. */
static bool parse_record(struct parser *parser)
{
	struct findings *found = parser->found;
	struct record *record = &parser->chunk->record;
	struct span rest = span_after(parser->text, found->parsed);
	size_t marks = span_starts(rest, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0;

	rest = span_after(rest, marks);
	struct span line = first_line(rest);
	record->size = line.size + line_end_size(span_after(rest, line.size));
	record->lines = 1;
	bool is_data = !is_comment(line) && !named_separator(line) && line.size <= LONGEST_ROW,
	     hashed = span_starts(line, "#");
	enum split status = is_data ? record_split(record, rest, parser->schema->delimiter) : SPLIT_OK;
	if (status == SPLIT_NO_MEMORY)
		return false;
	parser->row.cells = record->cells.items;
	parser->row.count = record->cells.count;
	size_t size =
		status == SPLIT_UNFINISHED ? rest.size : record->size - line_end_size(span_after(rest, line.size));
	size_t next = found->parsed + marks + record->size, lines = record->lines;
	if (size > LONGEST_ROW)
		reject_for(parser, ROW_FATAL,
			   status == SPLIT_UNFINISHED ? "a quote is not closed within 16 MiB, the limit for a row"
						      : "a row of more than 16 MiB");
	else if (status == SPLIT_UNFINISHED && !parser->chunk->is_last)
		return true;
	else if (status == SPLIT_TOO_WIDE)
		reject_for(parser, ROW_FATAL, "more than 16,384 columns");
	else if (status != SPLIT_OK)
		reject_for(parser, ROW_BAD,
			   status == SPLIT_UNFINISHED ? "a quote is never closed"
						      : "a quote is never closed, or has text after it");
	else if (!(is_data ? judge_row(parser, hashed, next) : read_comment(parser, line)))
		return false;
	found->parsed = next;
	found->lines += lines;
	return true;
}

struct plain_rows {
	struct structural_index index;
	struct fast_reader reader;
	size_t most; /* at a time */
	struct span *cells;
	size_t offsets[ROWS_AT_ONCE + 1];
	struct rect rects[ROWS_AT_ONCE];
};

/* Brings the cells whose text will be kept to what record_split gives. */
static bool finish_cells(struct parser *parser, const struct plain_rows *plain, size_t row)
{
	const struct schema *schema = parser->schema;
	struct span *cells = plain->cells + row * plain->reader.width;
	bool all = parser->options->keep || schema->id != NO_COLUMN, encoded = false;

	for (size_t i = 0; i < (all ? plain->reader.width : schema->group_by.count); i++) {
		struct span *cell = &cells[all ? i : schema->group_by.items[i]];

		encoded = encoded || needs_decoding(*cell);
		if (all && !was_quoted(*cell))
			*cell = span_trim(*cell);
	}
	if (encoded && record_split(&parser->chunk->record, span_after(parser->text, plain->offsets[row]),
				    schema->delimiter) != SPLIT_OK)
		return false;
	parser->row.cells = encoded ? parser->chunk->record.cells.items : cells;
	parser->row.count = plain->reader.width;
	return true;
}

static bool accept_each(struct parser *parser, const struct plain_rows *plain, size_t count)
{
	for (size_t row = 0; row < count && !parser->found->fatal.count; row++, parser->found->lines++) {
		parser->row.rect = plain->rects[row];
		if (!finish_cells(parser, plain, row) || !accept(parser, ROW_RECT))
			return false;
	}
	return true;
}

/* Splits rows up to one that has text behind a trailing separator. */
static size_t split_plain_rows(const struct parser *parser, struct plain_rows *plain, size_t most)
{
	size_t width = plain->reader.width,
	       count = structural_index_split(&plain->index, width, most, plain->cells, plain->offsets);

	for (size_t row = 0; cells_allowed(parser) < width && row < count; row++)
		for (size_t i = cells_allowed(parser); i < width; i++)
			if (plain->cells[row * width + i].size)
				return row;
	return count;
}

/* The fast path: takes records until one is out of the ordinary. It starts with few, so that little is split in vain
 * where those are common. */
static bool parse_plain_records(struct parser *parser, struct plain_rows *plain)
{
	struct findings *found = parser->found;
	bool keeps_more = parser->builder.needs_cells ||
			  (parser->options->keep_ids && found->rows != table_builder_count(&parser->builder));

	for (size_t most = 1; !found->fatal.count; most = MIN(4 * most, plain->most)) {
		plain->offsets[0] = found->parsed;
		plain->reader.decimals = parser->row.decimals;
		size_t count =
			fast_rects(&plain->reader, plain->cells, split_plain_rows(parser, plain, most), plain->rects);
		if (!count)
			break;
		parser->row.decimals = plain->reader.decimals;
		if (!(keeps_more
			      ? accept_each(parser, plain, count)
			      : table_builder_add_rects(&parser->builder, plain->rects, count, parser->row.decimals)))
			return false;
		found->rows += keeps_more ? 0 : count;
		found->lines += keeps_more ? 0 : count;
		found->parsed = plain->offsets[count];
		found->ends_after_header = false;
		if (count < most)
			break;
	}
	return true;
}

static bool parse_text(struct parser *parser)
{
	struct findings *found = parser->found;
	const struct schema *schema = parser->schema;
	struct plain_rows *plain = scratch_new(1, sizeof *plain);
	bool fast = schema->shape.count > 1 && !parser->chunk->sums && parser->text.size <= LONGEST_ROW;

	if (!plain)
		return false;
	plain->reader = fast_reader_for(schema, parser->row.notation.mark);
	plain->most = MIN(CELLS_AT_ONCE / schema->most_cells + 1, ROWS_AT_ONCE);
	plain->cells = scratch_new(plain->most * schema->most_cells, sizeof *plain->cells);
	if (!plain->cells || !structural_index_build(&plain->index, parser->text, schema->delimiter))
		return false;
	for (size_t before = SIZE_MAX; found->parsed != before && !found->fatal.count;) {
		before = found->parsed;
		for (; found->parsed < parser->text.size && parser->text.data[found->parsed] == '\n'; found->parsed++)
			found->lines++;
		if ((fast && !parse_plain_records(parser, plain)) ||
		    (found->parsed < parser->text.size && !found->fatal.count && !parse_record(parser)))
			return false;
	}
	for (size_t i = 0; i < 4; i++)
		found->sums[i] += plain->reader.sums[i];
	return table_builder_flush(&parser->builder);
}

bool chunk_parse(struct chunk *chunk, const struct schema *schema, const struct read_options *options)
{
	struct scratch_mark mark = scratch_mark();
	struct parser *parser = scratch_new(1, sizeof *parser);
	char *padding = text_room(&chunk->text, TEXT_PADDING);

	if (!parser || !padding)
		return scratch_release(mark, false);
	memset(padding, 0, TEXT_PADDING);
	if (chunk->text.size && !is_line_end(padding[-1]))
		chunk->text.data[chunk->text.size++] = '\n';
	chunk->found = (struct findings){.ends_after_header = chunk->after_header};
	*parser = (struct parser){.chunk = chunk,
				  .schema = schema,
				  .options = options,
				  .text = text_span(&chunk->text),
				  .found = &chunk->found,
				  .row = {.schema = schema, .wanted = options->wanted, .notation = chunk->notation}};
	return scratch_release(mark, table_builder_init(&parser->builder, &chunk->rows, schema, options,
							chunk->text.size / SHORT_ROW) &&
					     parse_text(parser));
}

void chunk_free(struct chunk *chunk)
{
	text_free(&chunk->text);
	chunk_rows_free(&chunk->rows);
	record_free(&chunk->record);
}
