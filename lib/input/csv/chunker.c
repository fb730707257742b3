#include "input/csv/chunker.h"

#include "base/machine.h"

#include <math.h>

enum { FIRST_ROWS = 1000 };
#define BLOCK_SIZE (96 * KIB)
#define LONGEST_TAIL (16 * KIB) /* of blank lines and remarks after a total */

void cutter_init(struct cutter *cutter, struct source *source, const struct layout *layout, char mark)
{
	*cutter = (struct cutter){source,
				  layout,
				  {mark == ',' ? ',' : '.', !mark},
				  .rows_to_examine = mark || layout->shape.count < 2 ? 0 : FIRST_ROWS};
}

/* Settles the mark if a coordinate reads under only one. Says whether one reads under both, but differently. */
static bool weigh_row(struct cutter *cutter)
{
	const struct shape *shape = &cutter->layout->shape;
	bool in_doubt = false;

	for (size_t i = 0;
	     i < shape->count && shape->columns[i] < cutter->record.cells.count && cutter->notation.assumed; i++) {
		struct span cell = span_trim(cutter->record.cells.items[shape->columns[i]]);
		struct decimal number;

		if (!memchr(cell.data, '.', cell.size) && !memchr(cell.data, ',', cell.size)) {
			if (decimal_parse(cell, '.', &number) == NUMBER_OK)
				cutter->largest_plain = fmax(cutter->largest_plain, fabs(decimal_round(&number).value));
			continue;
		}
		bool with_point = decimal_parse(cell, '.', &number) != NUMBER_MALFORMED;
		bool with_comma = decimal_parse(cell, ',', &number) != NUMBER_MALFORMED;
		if (with_point != with_comma)
			cutter->notation = (struct notation){with_point ? '.' : ',', false};
		in_doubt = in_doubt || with_point;
		cutter->saw_doubt |= in_doubt;
	}
	return in_doubt;
}

/* Examines the rows at hand, and waits for more only while one of them is in doubt. */
static bool examine_rows(struct cutter *cutter)
{
	size_t doubt_from = SIZE_MAX;

	while (cutter->rows_to_examine) {
		struct line line = cutter->examined;
		bool wait = doubt_from != SIZE_MAX;
		enum split status = SPLIT_OK;

		if (!lookahead_line(cutter->source, &line, wait))
			return false;
		if (!line.exists)
			return true;
		if (is_significant(line_text(cutter->source, line))) {
			if (!lookahead_record(cutter->source, line, cutter->layout->delimiter, true, &cutter->record,
					      &status))
				return false;
			line.next = line.start + cutter->record.size;
			cutter->rows_to_examine--;
			if (weigh_row(cutter))
				doubt_from = MIN(doubt_from, line.next);
		}
		if (!cutter->notation.assumed || status == SPLIT_UNFINISHED ||
		    (wait && line.next - doubt_from > LONGEST_ROW))
			cutter->rows_to_examine = 0;
		cutter->examined = line;
	}
	return true;
}

bool cutter_suspects_thousands(const struct cutter *cutter)
{
	return cutter->notation.assumed && cutter->saw_doubt && cutter->layout->delimiter != ',' &&
	       cutter->largest_plain >= 100 && cutter->largest_plain < 1000;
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

bool cutter_next(struct cutter *cutter, struct block *block, bool *may_be_total)
{
	struct source *source = cutter->source;
	size_t cut = 0, size = tunable(BLOCK_SIZE, 40);

	for (size_t searched = 0, end = 0;;) {
		while (!source->ended && source->buffer.size < size && source_ready(source, 0))
			if (!source_fill(source, MAX(size - source->buffer.size, 16)))
				return false;
		if (!examine_rows(cutter))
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
	/* The block takes the buffer, and gives its old one for what is left. */
	struct text taken = source->buffer;
	source->buffer = block->text;
	source->buffer.size = 0;
	text_add(&source->buffer, span_after(text_span(&taken), cut));
	taken.size = cut;
	block->text = taken;
	block->notation = cutter->notation;
	block->is_last = cutter->finished = source->ended && !source->buffer.size;
	cutter->examined.next -= MIN(cut, cutter->examined.next);
	return !source->buffer.failed;
}
