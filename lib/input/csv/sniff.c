/* Sniffing works out from a file's first lines, and from nothing else, how it is to be read. It has these stages:
 *
 *	1. preamble.c		passes over blank lines, comments and the like
 *	2. header_search.c	looks for a header with known names, under any titles. That settles the separator too
 *	3. separator.c		without one, chooses the separator by a row of data
 *	4. this file		and then decides where the names come from: an unknown header, a comment, or c1, c2, ...
 *	5. input/schema.c	finds the coordinates, and the other columns that the options ask for
 *
 * The stages only look ahead in the source's buffer. In the end, all above the first row of data is dropped from it. */
#include "input/csv/sniff.h"

#include "base/error.h"
#include "input/csv/header_search.h"
#include "input/csv/preamble.h"
#include "input/csv/separator.h"
#include "input/inline_rect.h"
#include "input/row_kinds.h"

/* A comma comes late because it also stands in numbers and text, and blanks last because they stand everywhere. */
#define CANDIDATE_DELIMITERS "\t;|, "

static bool split_row(struct sniffer *sniffer, struct line line)
{
	return sniffer_split(sniffer, line, sniffer->schema->delimiter);
}

/* Above the sample, "#note" is a comment; but "#f00,0,0,1,1" has as many cells as the sample, and stays. */
static bool pass_hashed_lines(struct sniffer *sniffer)
{
	if (!sniffer->sample.exists)
		return true;
	if (!split_row(sniffer, sniffer->sample))
		return false;
	size_t width = sniffer->record.cells.count;
	while (sniffer_line_is_hashed(sniffer, sniffer->first)) {
		if (!split_row(sniffer, sniffer->first))
			return false;
		if (sniffer->record.cells.count == width)
			break;
		if (!sniffer_next_row(sniffer, &sniffer->first))
			return false;
	}
	return true;
}

/* Where the coordinates stand, by -c or else by the sample's numbers. The shape has no columns if neither tells. */
static bool locate_coordinates(struct sniffer *sniffer, struct shape *shape)
{
	*shape = (struct shape){.count = sniffer->given_count};
	memcpy(shape->columns, sniffer->given_columns, sizeof shape->columns);
	if (shape->count || !sniffer->sample.exists)
		return true;
	if (!split_row(sniffer, sniffer->sample))
		return false;
	(void)schema_guess_shape(sniffer->record.cells.items, sniffer->record.cells.count, sniffer->options->wanted,
				 shape);
	return true;
}

/* Any column may, where their places are unknown. */
static bool may_hold_coordinate(const struct shape *shape, size_t column)
{
	for (size_t i = 0; i < shape->count; i++)
		if (shape->columns[i] == column || shape->columns[i] == NO_COLUMN)
			return true;
	return !shape->count;
}

/* The first row is a header when it has text, and no number, where the coordinates stand: "a,b,c,d". With both, as in
 * "0,0,oops,1", it is a bad row. Under a header in a comment, "mm mm mm mm" is no second header. */
static bool first_row_is_header(struct sniffer *sniffer, bool *is_header)
{
	const struct record *record = &sniffer->record;
	bool has_text = false, has_number = false, units_may_follow = sniffer->comment.names.ends.count > 0;
	struct shape shape;

	if (!locate_coordinates(sniffer, &shape) || !split_row(sniffer, sniffer->first))
		return false;
	for (size_t i = 0; i < record->cells.count; i++) {
		struct span cell = record->cells.items[i];

		if (!may_hold_coordinate(&shape, i))
			continue;
		has_text |= cell.size && !(units_may_follow && is_unit(cell));
		has_number |= looks_numeric(cell) || stands_for_number(cell) || inline_rect_is_whole(cell);
	}
	*is_header = sniffer->options->header == GUESS ? has_text && !has_number : sniffer->options->header == YES;
	return true;
}

/* These two compare the comment's names with the sniffer's record. "#<tab>x<tab>y" stands above "1<tab>5<tab>7". */
static bool hash_heads_column(const struct sniffer *sniffer)
{
	return sniffer->comment.tab_after_hash && sniffer->comment.names.ends.count + 1 == sniffer->record.cells.count;
}

/* "# x y w h" is a header whatever follows; "# x y w h are in mm" only if the rows have seven cells. */
static bool comment_is_header(const struct sniffer *sniffer)
{
	size_t names = sniffer->comment.names.ends.count;
	bool has_name_for_each_cell = names >= sniffer_filled_cells(sniffer) && names <= sniffer->record.cells.count;

	return names && (sniffer->comment.is_bare || hash_heads_column(sniffer) || has_name_for_each_cell);
}

static bool take_names_from_comment(struct sniffer *sniffer, bool with_hash_column)
{
	struct schema *schema = sniffer->schema;

	schema->has_header = schema->header_is_comment = true;
	schema->columns = schema->most_cells = sniffer->comment.names.ends.count + with_hash_column;
	return (!with_hash_column || strings_add(&schema->names, span_of("#"))) &&
	       strings_append(&schema->names, &sniffer->comment.names);
}

/* The rows then begin under the header. */
static bool take_names_from_header(struct sniffer *sniffer)
{
	struct schema *schema = sniffer->schema;
	struct line *header = &sniffer->header;

	if (!sniffer_split_and_pass(sniffer, header, schema->delimiter))
		return false;
	struct span text = {line_text(sniffer->source, *header).data, sniffer->record.size};
	if (!sniffer_split_header(sniffer, text, schema->delimiter) || !sniffer_keep_names(sniffer, &schema->names))
		return false;
	schema->has_header = true;
	schema->columns = schema->names.ends.count;
	schema->most_cells = sniffer->record.cells.count;
	sniffer->first = (struct line){.start = header->next, .number = header->number + 1, .exists = true};
	return true;
}

/* By the sniffer's record. Empty cells at its end are no columns if the next rows end so too, unless -c uses them. */
static bool name_columns_by_number(struct sniffer *sniffer)
{
	struct schema *schema = sniffer->schema;
	size_t cells = sniffer->record.cells.count, filled = sniffer_filled_cells(sniffer);
	struct row_pattern pattern = {.trailing_separator = false};

	if (filled < cells &&
	    !separator_find_pattern(sniffer, sniffer_typical_row(sniffer), schema->delimiter, &pattern))
		return false;
	for (size_t i = 0; i < sniffer->given_count; i++)
		pattern.trailing_separator &= sniffer->given_columns[i] < filled;
	schema->most_cells = cells;
	schema->columns = pattern.trailing_separator ? filled : cells;
	for (size_t i = 0; i < schema->columns; i++) {
		text_add_format(&schema->names.bytes, "c%zu", i + 1);
		if (!strings_close(&schema->names))
			return false;
	}
	return true;
}

static bool take_names_without_known_header(struct sniffer *sniffer)
{
	bool is_header;

	if (!separator_choose(sniffer) || !pass_hashed_lines(sniffer) || !first_row_is_header(sniffer, &is_header) ||
	    !split_row(sniffer, sniffer_typical_row(sniffer)))
		return false;
	/* A first row of text beats the comment; but --header yes may mean the comment, and must not cost a row. */
	if (comment_is_header(sniffer) && (!is_header || sniffer->options->header == YES))
		return take_names_from_comment(sniffer, hash_heads_column(sniffer));
	if (!is_header)
		return name_columns_by_number(sniffer);
	sniffer->header = sniffer->first;
	return take_names_from_header(sniffer);
}

static bool resolve_columns(struct sniffer *sniffer)
{
	struct schema *schema = sniffer->schema;
	struct record *record = &sniffer->record;
	struct line row = sniffer->header.exists ? sniffer->sample : sniffer_typical_row(sniffer);

	record->cells.count = 0;
	if (row.exists && !split_row(sniffer, row))
		return false;
	if (!schema->columns) /* the row that should have named or counted them could not be split */
		return fail("%s:%llu: a quote is never closed, or has text after it", schema->file,
			    (unsigned long long)row.number);
	return schema_resolve(schema, sniffer->options, record->cells.items, record->cells.count, row.number);
}

static bool sniff(struct sniffer *sniffer)
{
	if (!preamble_pass(sniffer))
		return false;
	if (!sniffer->first.exists) {
		sniffer->schema->is_empty = !sniffer->comment.names.ends.count;
		return sniffer->schema->is_empty ||
		       (take_names_from_comment(sniffer, false) && resolve_columns(sniffer));
	}
	return preamble_refuse_other_formats(sniffer) && header_search(sniffer) &&
	       (sniffer->header.exists ? take_names_from_header(sniffer) : take_names_without_known_header(sniffer)) &&
	       resolve_columns(sniffer);
}

bool sniff_schema(struct schema *schema, struct source *source, const struct read_options *options, uint64_t *lines)
{
	struct sniffer sniffer = {
		.schema = schema, .source = source, .options = options, .delimiters = CANDIDATE_DELIMITERS};

	*schema = (struct schema){
		.file = source->name.string, .delimiter = ',', .id = NO_COLUMN, .score = NO_COLUMN, .side = NO_COLUMN};
	sniffer.given_count = schema_numbered_columns(options, sniffer.given_columns);
	if (options->delimiter)
		sniffer_fix_delimiter(&sniffer, options->delimiter);
	bool found = sniff(&sniffer);
	if (found)
		text_consume(&source->buffer, sniffer.first.start);
	*lines = sniffer.first.number - 1;
	schema->inclusive = options->inclusive || schema->tile.inclusive;
	record_free(&sniffer.record);
	strings_free(&sniffer.comment.names);
	return found;
}
