#include "input/csv/sniff.h"

#include "base/error.h"
#include "input/csv/sniffer.h"
#include "input/inline_rect.h"
#include "input/row_parser.h"

enum { MOST_TITLES = 64, STEADY_ROWS = 8 };
#define FURTHEST_LOOK MIB

/* Moves to the next line that could hold a header or data. */
static bool next_row(struct sniffer *sniffer, struct line *line)
{
	do {
		if (!lookahead_line(sniffer->source, line, true))
			return false;
		line->exists = line->exists && line->start < sniffer->first.next + FURTHEST_LOOK;
	} while (line->exists && !is_significant(line_text(sniffer->source, *line)));
	return true;
}

/* Also moves the end of the line to that of the record. */
static bool split(struct sniffer *sniffer, struct line *line, char delimiter)
{
	enum split status;

	if (!lookahead_record(sniffer->source, *line, delimiter, true, &sniffer->record, &status))
		return false;
	if (status == SPLIT_TOO_WIDE && (delimiter != BLANKS || !sniffer->delimiters[1]))
		return fail("%s:%llu: more than 16,384 columns", sniffer->schema->file,
			    (unsigned long long)line->number);
	line->next = line->start + sniffer->record.size;
	line->number += sniffer->record.lines - 1;
	return true;
}

static bool split_copy(struct sniffer *sniffer, struct line line, char delimiter)
{
	return split(sniffer, &line, delimiter);
}

static size_t count_numbers(const struct record *record)
{
	size_t numbers = 0;

	for (size_t i = 0; i < record->cells.count; i++)
		numbers += looks_numeric(record->cells.items[i]);
	return numbers;
}

static bool holds_data(const struct sniffer *sniffer)
{
	const struct record *record = &sniffer->record;

	if (sniffer->chosen_count != 1)
		return count_numbers(record) >= 2;
	return sniffer->chosen[0] < record->cells.count &&
	       inline_rect_is_whole(record->cells.items[sniffer->chosen[0]]);
}

/* What a line is under any of the delimiters. */
struct reading {
	char header_delimiter;
	size_t header_cells;
	size_t numbers, data_cells; /* data_cells is 0 unless it looks like data */
};

static bool read_line(struct sniffer *sniffer, struct line line, struct reading *reading)
{
	*reading = (struct reading){0};
	for (const char *delimiter = sniffer->delimiters; line.exists && *delimiter && !reading->header_delimiter;
	     delimiter++) {
		const struct record *record = &sniffer->record;
		bool known;

		if (!split_copy(sniffer, line, *delimiter) || !sniffer_is_known_header(sniffer, &known))
			return false;
		size_t numbers = count_numbers(record), cells = record->cells.count;
		if (holds_data(sniffer) && (!reading->data_cells || numbers > reading->numbers)) {
			reading->numbers = numbers;
			reading->data_cells = cells;
		}
		if (known && (numbers < 2 || cells - numbers >= 4))
			*reading = (struct reading){*delimiter, cells, 0, 0};
	}
	return true;
}

/* Words in a title can spell a header by chance. So no header may follow it, and one that blanks separate must have
 * numbers or its like below. And nothing above it may be a row of data. */
static bool is_the_header(struct sniffer *sniffer, struct line line, struct reading header, bool *is_it)
{
	struct line below = line;
	struct reading next;

	if (!next_row(sniffer, &below) || !read_line(sniffer, below, &next) ||
	    (below.exists && !split_copy(sniffer, below, header.header_delimiter)))
		return false;
	*is_it =
		!below.exists || (!next.header_delimiter && (header.header_delimiter != BLANKS || holds_data(sniffer) ||
							     sniffer->record.cells.count == header.header_cells));
	for (struct line title = sniffer->first; *is_it && title.start < line.start;) {
		if (!split_copy(sniffer, title, header.header_delimiter))
			return false;
		*is_it = count_numbers(&sniffer->record) < (sniffer->record.cells.count == header.header_cells
								    ? MIN(header.header_cells, 4)
								    : 4) ||
			 span_starts(line_text(sniffer->source, title), "#");
		if (!next_row(sniffer, &title))
			return false;
	}
	return true;
}

/* Looks for a known header under any titles, and stops at what is surely data. Chooses the row that will say where the
 * coordinates stand: the first like data, unless it was a lone comment, or the next has the numbers that it lacks. */
static bool find_header(struct sniffer *sniffer)
{
	struct line line = sniffer->first;
	struct reading before = {0}, reading;

	for (size_t titles = 0, alike = 0; line.exists && titles <= MOST_TITLES; titles++, before = reading) {
		bool found = false;

		if (!read_line(sniffer, line, &reading) ||
		    (reading.header_delimiter && !is_the_header(sniffer, line, reading, &found)))
			return false;
		if (found) {
			sniffer->header = line;
			sniffer->schema->delimiter = reading.header_delimiter;
			return true;
		}
		alike = !reading.data_cells ? 0 : reading.data_cells == before.data_cells ? alike + 1 : 1;
		if (alike &&
		    (!sniffer->data.exists || (alike == 1 ? span_starts(line_text(sniffer->source, sniffer->data), "#")
							  : alike == 2 && reading.numbers == 4 && before.numbers < 4)))
			sniffer->data = line;
		bool only_numbers = reading.numbers >= 4 && reading.numbers == reading.data_cells;
		if (alike >= (only_numbers || sniffer->chosen_count == 1 ? 1 : reading.numbers >= 4 ? 2 : 3))
			return true;
		if (!next_row(sniffer, &line))
			return false;
	}
	return true;
}

/* Whether the next few rows have as many cells as this one, and whether they all end in a separator too. */
static bool check_rows_below(struct sniffer *sniffer, struct line line, char delimiter, bool *steady, bool *trailing)
{
	size_t cells = 0;

	*steady = *trailing = true;
	for (size_t row = 0; line.exists && row < STEADY_ROWS && *steady; row++) {
		if (!split(sniffer, &line, delimiter))
			return false;
		cells = row ? cells : sniffer->record.cells.count;
		*steady = sniffer->record.cells.count == cells;
		*trailing =
			*trailing && cells_before_trailing_separator(&sniffer->record) < sniffer->record.cells.count;
		if (!next_row(sniffer, &line))
			return false;
	}
	return true;
}

static bool choose_delimiter(struct sniffer *sniffer)
{
	struct line line = sniffer->data.exists ? sniffer->data : sniffer->first;
	char fitting[sizeof sniffer->delimiters] = {0}, *chosen = &sniffer->schema->delimiter;
	size_t count = 0;

	for (const char *delimiter = sniffer->delimiters; *delimiter; delimiter++) {
		if (!split_copy(sniffer, line, *delimiter))
			return false;
		if (sniffer->data.exists ? !holds_data(sniffer) : sniffer->record.cells.count < 2)
			continue;
		fitting[count++] = *chosen = *delimiter;
		if (count_numbers(&sniffer->record) == cells_before_trailing_separator(&sniffer->record))
			return true;
	}
	*chosen = *(count ? fitting : sniffer->delimiters[1] ? "," : sniffer->delimiters);
	for (size_t i = 0; count > 1 && i < count; i++) {
		bool steady, trailing;

		if (!check_rows_below(sniffer, line, fitting[i], &steady, &trailing))
			return false;
		if (steady) {
			*chosen = fitting[i];
			break;
		}
	}
	return true;
}

/* A first row is a header when it has text, and no number, where the coordinates stand. */
static bool first_row_is_header(struct sniffer *sniffer, bool *is_header)
{
	const struct record *record = &sniffer->record;
	struct shape shape = {.count = sniffer->chosen_count};
	size_t words = 0, numbers = 0;

	memcpy(shape.columns, sniffer->chosen, sizeof shape.columns);
	if (!shape.count && sniffer->data.exists) {
		if (!split_copy(sniffer, sniffer->data, sniffer->schema->delimiter))
			return false;
		(void)schema_guess_shape(record->cells.items, record->cells.count, sniffer->options->wanted, &shape);
	}
	if (!split_copy(sniffer, sniffer->first, sniffer->schema->delimiter))
		return false;
	for (size_t i = 0; i < record->cells.count; i++) {
		struct span cell = record->cells.items[i];
		bool counts = !shape.count;

		for (size_t k = 0; k < shape.count; k++)
			counts = counts || shape.columns[k] == i || shape.columns[k] == NO_COLUMN;
		words += counts && cell.size && !(sniffer->comment_names.ends.count && is_unit(cell));
		numbers += counts && (looks_numeric(cell) || stands_for_number(cell) || inline_rect_is_whole(cell));
	}
	*is_header = sniffer->options->header == GUESS ? words && !numbers : sniffer->options->header == YES;
	return true;
}

/* Lines behind a # are comments unless they have as many cells as the data. */
static bool pass_hashed_lines(struct sniffer *sniffer)
{
	if (!sniffer->data.exists || !split_copy(sniffer, sniffer->data, sniffer->schema->delimiter))
		return !sniffer->data.exists;
	for (size_t cells = sniffer->record.cells.count;
	     span_starts(line_text(sniffer->source, sniffer->first), "#");) {
		if (!split_copy(sniffer, sniffer->first, sniffer->schema->delimiter))
			return false;
		if (sniffer->record.cells.count == cells)
			break;
		if (!next_row(sniffer, &sniffer->first))
			return false;
	}
	return true;
}

static bool name_columns_by_number(struct sniffer *sniffer, struct line line)
{
	struct schema *schema = sniffer->schema;
	bool steady, trailing = false;

	schema->most_cells = sniffer->record.cells.count;
	schema->columns = cells_before_trailing_separator(&sniffer->record);
	if (schema->columns < schema->most_cells &&
	    !check_rows_below(sniffer, line, schema->delimiter, &steady, &trailing))
		return false;
	for (size_t i = 0; i < sniffer->chosen_count; i++)
		trailing = trailing && sniffer->chosen[i] < schema->columns;
	if (!trailing)
		schema->columns = schema->most_cells;
	for (size_t i = 0; i < schema->columns; i++) {
		text_add_format(&schema->names.bytes, "c%zu", i + 1);
		if (!strings_close(&schema->names))
			return false;
	}
	return true;
}

static bool adopt_comment(struct sniffer *sniffer, bool hash_is_column)
{
	struct schema *schema = sniffer->schema;

	schema->has_header = schema->header_is_comment = true;
	schema->columns = schema->most_cells = sniffer->comment_names.ends.count + hash_is_column;
	return (!hash_is_column || strings_add(&schema->names, span_of("#"))) &&
	       strings_append(&schema->names, &sniffer->comment_names);
}

static bool settle_without_known_header(struct sniffer *sniffer)
{
	struct schema *schema = sniffer->schema;
	bool is_header;

	if (!choose_delimiter(sniffer) || !pass_hashed_lines(sniffer) || !first_row_is_header(sniffer, &is_header))
		return false;
	struct line line = sniffer->data.exists ? sniffer->data : sniffer->first;
	if (!split_copy(sniffer, line, schema->delimiter))
		return false;
	size_t named = sniffer->comment_names.ends.count, cells = sniffer->record.cells.count;
	if (named && (!is_header || sniffer->options->header == YES) &&
	    (sniffer->comment_is_bare || (sniffer->comment_has_tab && named + 1 == cells) ||
	     (named <= cells && named >= cells_before_trailing_separator(&sniffer->record))))
		return adopt_comment(sniffer, sniffer->comment_has_tab && named + 1 == cells);
	if (is_header)
		sniffer->header = sniffer->first;
	return is_header || name_columns_by_number(sniffer, line);
}

static bool sniff(struct sniffer *sniffer)
{
	struct schema *schema = sniffer->schema;
	struct record *record = &sniffer->record;

	if (!sniffer_pass_preamble(sniffer))
		return false;
	schema->is_empty = !sniffer->first.exists && !sniffer->comment_names.ends.count;
	if (schema->is_empty)
		return true;
	if (!sniffer->first.exists)
		return adopt_comment(sniffer, false) && schema_resolve(schema, sniffer->options, NULL, 0, 0);
	if (!sniffer_refuse_other_formats(sniffer) || !find_header(sniffer) ||
	    (!sniffer->header.exists && !settle_without_known_header(sniffer)))
		return false;
	if (sniffer->header.exists) {
		if (!split(sniffer, &sniffer->header, schema->delimiter) ||
		    !sniffer_split_header(sniffer,
					  (struct span){line_text(sniffer->source, sniffer->header).data, record->size},
					  schema->delimiter) ||
		    !keep_header_names(&schema->names, record))
			return false;
		schema->has_header = true;
		schema->columns = schema->names.ends.count;
		schema->most_cells = record->cells.count;
		sniffer->first =
			(struct line){sniffer->header.next, .number = sniffer->header.number + 1, .exists = true};
	}
	struct line data = sniffer->data.exists || sniffer->header.exists ? sniffer->data : sniffer->first;
	record->cells.count = 0;
	if (data.exists && !split_copy(sniffer, data, schema->delimiter))
		return false;
	if (!schema->columns)
		return fail("%s:%llu: a quote is never closed, or has text after it", schema->file,
			    (unsigned long long)data.number);
	return schema_resolve(schema, sniffer->options, record->cells.items, record->cells.count, data.number);
}

bool sniff_schema(struct schema *schema, struct source *source, const struct read_options *options, uint64_t *lines)
{
	struct sniffer sniffer = {schema, source, options, .delimiters = "\t;|, "};

	*schema = (struct schema){source->name.string, .delimiter = ',', .id = NO_COLUMN, .score = NO_COLUMN,
				  .side = NO_COLUMN};
	sniffer.chosen_count = schema_numbered_columns(options, sniffer.chosen);
	if (options->delimiter)
		memcpy(sniffer.delimiters, (char[]){options->delimiter, '\0'}, 2);
	bool found = sniff(&sniffer);
	if (found)
		text_consume(&source->buffer, sniffer.first.start);
	*lines = sniffer.first.number - 1;
	schema->inclusive = options->inclusive || schema->tile.inclusive;
	record_free(&sniffer.record);
	strings_free(&sniffer.comment_names);
	return found;
}
