#include "input/csv/chunker.h"

#include "base/cpu_dispatch.h"

#include <math.h>

enum { FIRST_ROWS = 1000 };
#define CHUNK_SIZE (96 * KIB)
#define LONGEST_TAIL (16 * KIB) /* of blank lines and comments after a total */

void chunker_init(struct chunker *chunker, struct source *source, const struct schema *schema, char mark)
{
	*chunker = (struct chunker){source,
				    schema,
				    {mark == ',' ? ',' : '.', !mark},
				    .rows_to_examine = mark || schema->shape.count < 2 ? 0 : FIRST_ROWS};
}

/* Settles the mark if a coordinate reads under only one. Says whether one reads under both, but differently. */
static bool weigh_row(struct chunker *chunker)
{
	const struct shape *shape = &chunker->schema->shape;
	bool in_doubt = false;

	for (size_t i = 0;
	     i < shape->count && shape->columns[i] < chunker->record.cells.count && chunker->notation.assumed; i++) {
		struct span cell = span_trim(chunker->record.cells.items[shape->columns[i]]);
		struct decimal number;

		if (!memchr(cell.data, '.', cell.size) && !memchr(cell.data, ',', cell.size)) {
			if (decimal_parse(cell, '.', &number) == NUMBER_OK)
				chunker->largest_plain =
					fmax(chunker->largest_plain, fabs(decimal_round(&number).value));
			continue;
		}
		bool with_point = decimal_parse(cell, '.', &number) != NUMBER_MALFORMED;
		bool with_comma = decimal_parse(cell, ',', &number) != NUMBER_MALFORMED;
		if (with_point != with_comma)
			chunker->notation = (struct notation){with_point ? '.' : ',', false};
		in_doubt = in_doubt || with_point;
		chunker->saw_doubt |= in_doubt;
	}
	return in_doubt;
}

/* Examines the rows at hand, and waits for more only while one of them is in doubt. */
static bool examine_rows(struct chunker *chunker)
{
	size_t doubt_from = SIZE_MAX;

	while (chunker->rows_to_examine) {
		struct line line = chunker->examined;
		bool wait = doubt_from != SIZE_MAX;
		enum split status = SPLIT_OK;

		if (!lookahead_line(chunker->source, &line, wait))
			return false;
		if (!line.exists)
			return true;
		if (is_significant(line_text(chunker->source, line))) {
			if (!lookahead_record(chunker->source, line, chunker->schema->delimiter, true, &chunker->record,
					      &status))
				return false;
			line.next = line.start + chunker->record.size;
			chunker->rows_to_examine--;
			if (weigh_row(chunker))
				doubt_from = MIN(doubt_from, line.next);
		}
		if (!chunker->notation.assumed || status == SPLIT_UNFINISHED ||
		    (wait && line.next - doubt_from > LONGEST_ROW))
			chunker->rows_to_examine = 0;
		chunker->examined = line;
	}
	return true;
}

bool chunker_suspects_thousands(const struct chunker *chunker)
{
	return chunker->notation.assumed && chunker->saw_doubt && chunker->schema->delimiter != ',' &&
	       chunker->largest_plain >= 100 && chunker->largest_plain < 1000;
}

/* Where the last whole line ends, looking no further back than from. A last CR may be half of CRLF. */
static size_t end_of_lines(struct span text, size_t from)
{
	size_t end = text.size - (text.size && text.data[text.size - 1] == '\r');

	while (end > from && !is_line_end(text.data[end - 1]))
		end--;
	return end > from ? end : 0;
}

/* Where the last row before end begins if it may be a total; otherwise end. */
static size_t start_of_total(struct span text, size_t end)
{
	for (size_t stop = end, start; stop && end - stop < LONGEST_TAIL; stop = start - (start > 0)) {
		for (start = stop; start && !is_line_end(text.data[start - 1]);)
			start--;
		struct span line = {text.data + start, stop - start};
		if (is_significant(line))
			return mentions_total(line) ? start : end;
	}
	return end;
}

bool chunker_next(struct chunker *chunker, struct chunk *chunk, bool *may_be_total)
{
	struct source *source = chunker->source;
	size_t cut = 0, size = tunable(CHUNK_SIZE, 40);

	for (size_t searched = 0, end = 0;;) {
		while (!source->ended && source->buffer.size < size && source_ready(source, 0))
			if (!source_fill(source, MAX(size - source->buffer.size, 16)))
				return false;
		if (!examine_rows(chunker))
			return false;
		struct span text = text_span(&source->buffer);
		end = source->ended ? text.size : MAX(end, end_of_lines(text, searched));
		cut = start_of_total(text, end);
		*may_be_total = source->ended && cut < end && !cut;
		if (source->ended ? !cut : text.size - end > LONGEST_ROW + 1)
			cut = text.size;
		if (cut || source->ended)
			break;
		searched = text.size - (text.size > 0);
		if (!source_fill(source, size))
			return false;
	}
	/* The chunk takes the buffer, and gives its old one for what is left. */
	struct text taken = source->buffer;
	source->buffer = chunk->text;
	source->buffer.size = 0;
	text_add(&source->buffer, span_after(text_span(&taken), cut));
	taken.size = cut;
	chunk->text = taken;
	chunk->notation = chunker->notation;
	chunk->is_last = chunker->finished = source->ended && !source->buffer.size;
	chunker->examined.next -= MIN(cut, chunker->examined.next);
	return !source->buffer.failed;
}
