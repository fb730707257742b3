/* The fast path takes plain records in batches: the structural index splits them, and fast_rows.c reads their numbers.
 * Each record that stops it goes to the slow path, slow_rows.c. Property tests hold the two paths equal. */
#include "input/csv/chunk_parser.h"

#include "base/scratch.h"
#include "input/csv/fast_rows.h"
#include "input/csv/slow_rows.h"
#include "input/csv/structural_index.h"
#include "io/source.h"

enum {
	ROWS_AT_ONCE = 128,
	CELLS_AT_ONCE = 1024, /* their spans then fit the first-level cache */
	SHORT_ROW = 12,       /* bytes; a guess that spares most tables growing in steps */
};

struct plain_rows {
	struct structural_index index;
	struct fast_reader reader;
	size_t most; /* at a time */
	struct span *cells;
	size_t offsets[ROWS_AT_ONCE + 1];
	struct rect rects[ROWS_AT_ONCE];
};

/* Makes the parser's row of a plain one, bringing the cells whose text matters to what record_split gives. */
static bool finish_cells(struct parser *parser, const struct plain_rows *plain, size_t row, bool all)
{
	const struct schema *schema = parser->schema;
	struct span *cells = plain->cells + row * plain->reader.width;
	bool is_encoded = false;

	for (size_t i = 0; i < (all ? plain->reader.width : schema->group_by.count); i++) {
		struct span *cell = &cells[all ? i : schema->group_by.items[i]];

		is_encoded = is_encoded || needs_decoding(*cell);
		if (all && !was_quoted(*cell))
			*cell = span_trim(*cell);
	}
	if (is_encoded && record_split(&parser->chunk->record, span_after(parser->text, plain->offsets[row]),
				       schema->dialect) != SPLIT_OK)
		return false;
	parser->row.cells = is_encoded ? parser->chunk->record.cells.items : cells;
	parser->row.count = plain->reader.width;
	return true;
}

static bool accept_each(struct parser *parser, const struct plain_rows *plain, size_t count)
{
	bool keeps_text = parser->schema->options.keep || parser->schema->id != NO_COLUMN;

	for (size_t row = 0; row < count && !parser_has_failed(parser); row++, parser->found->lines++) {

		if (!finish_cells(parser, plain, row, keeps_text || parser_is_surveying(parser)))
			return false;
		parser->row.rect = plain->rects[row];
		parser->row.swapped = false;
		if (!parser_accept_row(parser, ROW_RECT))
			return false;
	}
	return true;
}

static bool accept_all(struct parser *parser, const struct plain_rows *plain, size_t count)
{
	struct findings *found = parser->found;
	bool needs_numbers = parser->schema->options.keep_ids && found->rows != table_builder_count(&parser->builder);

	if (parser->builder.needs_cells || needs_numbers || parser_is_surveying(parser))
		return accept_each(parser, plain, count);
	found->rows += count;
	found->lines += count;
	return table_builder_add_rects(&parser->builder, plain->rects, count, parser->row.decimals);
}

/* Splits rows up to one that has text behind a trailing separator. */
static size_t split_plain_rows(const struct parser *parser, struct plain_rows *plain, size_t most)
{
	size_t width = plain->reader.width, allowed = parser_cells_allowed(parser);
	size_t count = structural_index_split(&plain->index, width, most, plain->cells, plain->offsets);

	for (size_t row = 0; allowed < width && row < count; row++)
		for (size_t i = allowed; i < width; i++)
			if (plain->cells[row * width + i].size)
				return row;
	return count;
}

static void move_sums(struct column_sums *to, struct fast_reader *reader, size_t rows)
{
	for (size_t i = 0; i < COUNT_OF(reader->sums); i++) {
		to->sums[i] += reader->sums[i];
		reader->sums[i] = 0;
	}
	to->terms += rows;
}

/* Takes records until one is out of the ordinary. It starts with few, so that little is split in vain where those are
 * common. */
static bool take_plain_records(struct parser *parser, struct plain_rows *plain)
{
	for (size_t most = 1; !parser_has_failed(parser); most = MIN(4 * most, plain->most)) {
		plain->offsets[0] = parser->chunk->parsed;
		plain->reader.decimals = parser->row.decimals;
		size_t count =
			fast_rects(&plain->reader, plain->cells, split_plain_rows(parser, plain, most), plain->rects);
		if (!count)
			break;
		parser->row.decimals = plain->reader.decimals;
		move_sums(&parser->found->since_header, &plain->reader, count);
		if (!accept_all(parser, plain, count))
			return false;
		parser->chunk->parsed = plain->offsets[count];
		parser->found->ends_after_header = false;
		if (count < most)
			break;
	}
	return true;
}

/* In scratch memory; NULL on failure. */
static struct plain_rows *prepare_fast_path(const struct parser *parser)
{
	const struct schema *schema = parser->schema;
	struct plain_rows *plain = scratch_new(1, sizeof *plain);

	if (!plain)
		return NULL;
	plain->reader = fast_reader_for(schema, parser->row.notation.mark);
	plain->most = MIN(CELLS_AT_ONCE / schema->most_cells + 1, ROWS_AT_ONCE);
	plain->cells = scratch_new(plain->most * schema->most_cells, sizeof *plain->cells);
	return plain->cells && structural_index_build(&plain->index, parser->text, schema->dialect) ? plain : NULL;
}

static bool can_go_fast(const struct parser *parser)
{
	size_t columns = parser->schema->shape.count;

	return columns >= 2 && columns <= 4 && !parser->checks_totals && parser->text.size <= LONGEST_ROW;
}

static bool parse_text(struct parser *parser)
{
	struct chunk *chunk = parser->chunk;
	struct plain_rows *plain = NULL;

	if (can_go_fast(parser) && !(plain = prepare_fast_path(parser)))
		return false;
	for (size_t before = SIZE_MAX; chunk->parsed != before && !parser_has_failed(parser);) {
		before = chunk->parsed;
		chunk->parsed += pass_empty_lines(span_after(parser->text, chunk->parsed), &parser->found->lines);
		if (plain && !take_plain_records(parser, plain))
			return false;
		if (chunk->parsed < parser->text.size && !parser_has_failed(parser) && !parser_take_record(parser))
			return false;
	}
	if (!table_builder_flush(&parser->builder))
		return false;
	parser->found->scale = chunk->rows.table.rects.scale;
	return true;
}

/* The scans need a last line end, and read on a little behind it. */
static bool pad_text(struct chunk *chunk)
{
	char *padding = text_room(&chunk->text, TEXT_PADDING);

	if (!padding)
		return false;
	memset(padding, 0, TEXT_PADDING);
	if (chunk->text.size && !is_line_end(padding[-1])) {
		chunk->text.data[chunk->text.size++] = '\n';
		chunk->lacks_line_end = true;
	}
	return true;
}

bool chunk_parse(struct chunk *chunk, const struct schema *schema, struct chunk_context context)
{
	struct scratch_mark mark = scratch_mark();
	struct parser *parser = scratch_new(1, sizeof *parser);

	if (!parser || !pad_text(chunk))
		return scratch_release(mark, false);
	chunk->context = context;
	chunk->parsed = chunk->last_surveyed_line = 0;
	chunk->found = (struct findings){.ends_after_header = context.after_header};
	*parser = (struct parser){.chunk = chunk,
				  .schema = schema,
				  .text = text_span(&chunk->text),
				  .found = &chunk->found,
				  .row = {.schema = schema, .notation = chunk->notation}};
	parser->checks_totals = context.before && !schema->is_tile && mentions_total(parser->text);
	return scratch_release(
		mark, table_builder_init(&parser->builder, &chunk->rows, schema, chunk->text.size / SHORT_ROW) &&
			      parse_text(parser));
}

/* A Total has the end of the file or a header below it, unless it or a footnote has stopped the parser first. */
static bool may_hold_total(const struct chunk *chunk)
{
	bool has_end_of_table = chunk->is_last || findings_count(&chunk->found, FOUND_HEADER) ||
				findings_count(&chunk->found, FOUND_FATAL);

	return has_end_of_table && mentions_total(text_span(&chunk->text));
}

bool chunk_needs_context(const struct chunk *chunk, struct chunk_context context)
{
	bool misjudged_hashed_line = context.after_hashed_data && findings_count(&chunk->found, FOUND_HASHED_COMMENT);

	return context.survey || context.after_header != chunk->context.after_header || misjudged_hashed_line ||
	       may_hold_total(chunk);
}

void chunk_free(struct chunk *chunk)
{
	text_free(&chunk->text);
	chunk_rows_free(&chunk->rows);
	record_free(&chunk->record);
	record_free(&chunk->trial);
	text_free(&chunk->joined_cell);
}
