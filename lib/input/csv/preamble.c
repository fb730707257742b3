/* What stands above the table: blank lines, comments that may name the columns, a sep= line, a tile's label. */
#include "base/error.h"
#include "input/csv/sniffer.h"
#include "input/row_parser.h"

size_t cells_before_trailing_separator(const struct record *record)
{
	size_t count = record->cells.count;

	while (count > 1 && !record->cells.items[count - 1].size)
		count--;
	return count;
}

bool keep_header_names(struct strings *names, const struct record *record)
{
	strings_clear(names);
	for (size_t i = 0; i < cells_before_trailing_separator(record); i++)
		if (!strings_add(names, record->cells.items[i]))
			return false;
	return true;
}

bool sniffer_is_known_header(struct sniffer *sniffer, bool *known)
{
	*known = false;
	return sniffer->options->header == NO ||
	       schema_knows_header(sniffer->options, sniffer->record.cells.items, sniffer->record.cells.count, known);
}

bool sniffer_split_header(struct sniffer *sniffer, struct span text, char delimiter)
{
	struct record *record = &sniffer->record;
	size_t kept = 0;

	if (record_split(record, text, delimiter) == SPLIT_NO_MEMORY)
		return false;
	for (size_t i = 0; i < record->cells.count; i++)
		if (delimiter != BLANKS || !i ||
		    !(span_starts(record->cells.items[i], "(") || span_starts(record->cells.items[i], "[")))
			record->cells.items[kept++] = record->cells.items[i];
	record->cells.count = kept;
	return true;
}

/* A tile is always laid out in one way, whatever was said of the files that it was cut from. */
static bool read_tile_header(struct sniffer *sniffer, struct span line)
{
	const struct read_options *asked = sniffer->options;

	sniffer->for_tile = (struct read_options){.wanted = asked->wanted,
						  .group_by = asked->group_by,
						  .box_columns = asked->box_columns,
						  .score = asked->score,
						  .keep_ids = asked->keep_ids,
						  .inclusive = asked->inclusive};
	sniffer->options = &sniffer->for_tile;
	sniffer->chosen_count = 0;
	memcpy(sniffer->delimiters, ",", 2);
	sniffer->schema->is_tile = true;
	return tile_header_read(&sniffer->schema->tile, line, sniffer->schema->file);
}

static bool read_comment(struct sniffer *sniffer, struct span line)
{
	if (!span_starts(line, "#") || line.size > 64 * KIB)
		return true;
	for (const char *delimiter = sniffer->delimiters; *delimiter; delimiter++) {
		bool known;

		if (!sniffer_split_header(sniffer, span_trim(span_after(line, 1)), *delimiter) ||
		    !sniffer_is_known_header(sniffer, &known))
			return false;
		if (known) {
			sniffer->comment_is_bare = sniffer->record.cells.count == 4 ||
						   (*delimiter != BLANKS && sniffer->record.cells.count > 4);
			sniffer->comment_has_tab = *delimiter == '\t' && line.data[1] == '\t';
			return keep_header_names(&sniffer->comment_names, &sniffer->record);
		}
	}
	return true;
}

static bool read_separator_line(struct sniffer *sniffer, struct span line)
{
	char named = named_separator(line);

	if (named && !sniffer->options->delimiter)
		memcpy(sniffer->delimiters, (char[]){named, '\0'}, 2);
	return named;
}

bool sniffer_pass_preamble(struct sniffer *sniffer)
{
	struct source *source = sniffer->source;
	struct line *line = &sniffer->first;

	for (;;) {
		if (line->next > 64 * KIB) {
			text_consume(&source->buffer, line->next);
			line->next = 0;
		}
		for (; line->next < source->buffer.size && source->buffer.data[line->next] == '\n'; line->next++)
			line->number++;
		if (line->next > 64 * KIB)
			continue;
		if (!lookahead_line(source, line, true))
			return false;
		if (!line->exists)
			return true;
		while (span_starts(line_text(source, *line), BYTE_ORDER_MARK))
			line->start += strlen(BYTE_ORDER_MARK);
		struct span text = line_text(source, *line);
		if (span_starts(text, TILE_START) && !read_tile_header(sniffer, text))
			return false;
		if (line->number <= sniffer->options->skip_lines || read_separator_line(sniffer, text))
			continue;
		if (is_significant(text))
			return true;
		if (!read_comment(sniffer, text))
			return false;
	}
}

bool sniffer_refuse_other_formats(const struct sniffer *sniffer)
{
	struct span line = span_trim(line_text(sniffer->source, sniffer->first));
	struct span inside = span_trim(span_after(line, 1));
	char next = *(inside.size ? inside.data : "\"");
	bool closed = line.data[line.size - 1] == ']' || (line.size > 1 && !memcmp(line.data + line.size - 2, "],", 2));

	if (memchr(line.data, '\0', MIN(line.size, 2)))
		return fail("%s: this is binary data, or UTF-16 without a byte-order mark; pipe it through iconv -f "
			    "UTF-16LE -t UTF-8",
			    sniffer->schema->file);
	if (sniffer->chosen_count != 1 &&
	    ((line.data[0] == '{' && strchr("\"}", next)) ||
	     (line.data[0] == '[' && (strchr("{[]\"", next) || (closed && (is_digit(next) || next == '-'))))))
		return fail("%s: this is JSON, not CSV; pipe it through jq -r with @csv", sniffer->schema->file);
	return true;
}
