/* Cuts a source into chunks at line ends, in the one serial stage of reading. */
#include "input/csv/chunker.h"

#include "base/cpu_dispatch.h"
#include "input/total_row.h"

#define CHUNK_SIZE (96 * KIB)   /* with its index and its table, a chunk fits the second-level cache */
#define LONGEST_TAIL (16 * KIB) /* of blank lines and comments after a total */

void chunker_init(struct chunker *chunker, struct source *source, const struct schema *schema, char mark)
{
	*chunker = (struct chunker){.source = source};
	mark_finder_init(&chunker->mark, schema, mark);
}

void chunker_free(struct chunker *chunker)
{
	mark_finder_free(&chunker->mark);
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
		if (!mark_finder_examine(&chunker->mark, source))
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
	chunk->notation = chunker->mark.notation;
	chunk->is_last = chunker->finished = source->ended && !source->buffer.size;
	mark_finder_shift(&chunker->mark, cut);
	return !source->buffer.failed;
}
