/* Passes over the lines above a table, and takes from them what they say about it:
 *
 *	# rectkit-tile version=1 ...	the file is a tile
 *	sep=;				its separator, as spreadsheets write it
 *	# x y w h			a comment that may be its header
 */
#include "input/csv/preamble.h"

#include "base/error.h"

#define FORGET_AFTER (64 * KIB)   /* bytes passed, beyond which they are dropped from the buffer */
#define LONGEST_HEADER (64 * KIB) /* a longer comment is not worth trying as a header */

/* A tile is always laid out in one way, whatever was said of the files that it was cut from. */
static bool read_tile_header(struct sniffer *sniffer, struct span line)
{
	const struct read_options *asked = sniffer->options;

	sniffer->tile_options = (struct read_options){.group_by = asked->group_by,
						      .box_columns = asked->box_columns,
						      .score = asked->score,
						      .inclusive = asked->inclusive,
						      .wanted = asked->wanted,
						      .keep_ids = asked->keep_ids};
	sniffer->options = &sniffer->tile_options;
	sniffer->given_count = 0;
	sniffer_fix_delimiter(sniffer, ',');
	sniffer->schema->is_tile = true;
	return tile_header_read(&sniffer->schema->tile, line, sniffer->schema->file);
}

/* Keeps the comment's names if it is a known header under one of the delimiters. */
static bool read_comment(struct sniffer *sniffer, struct span line)
{
	if (!span_starts(line, "#") || line.size > LONGEST_HEADER)
		return true;
	for (const char *delimiter = sniffer->delimiters; *delimiter; delimiter++) {
		bool known;

		if (!sniffer_split_header(sniffer, span_trim(span_after(line, 1)), *delimiter) ||
		    !sniffer_is_known_header(sniffer, &known))
			return false;
		if (known) {
			size_t names = sniffer->record.cells.count;

			sniffer->comment.is_bare = names == 4 || (*delimiter != BLANKS && names > 4);
			sniffer->comment.tab_after_hash = *delimiter == '\t' && line.data[1] == '\t';
			return sniffer_keep_names(sniffer, &sniffer->comment.names);
		}
	}
	return true;
}

/* Whether the line is one like sep=; which then counts unless -d is given. */
static bool take_separator_line(struct sniffer *sniffer, struct span line)
{
	char named = named_separator(line);

	if (named && !sniffer->options->delimiter)
		sniffer_fix_delimiter(sniffer, named);
	return named != '\0';
}

/* Moves to the next line that is not empty. Empty ones are passed in a tight loop, as there may be millions. */
static bool next_line(struct source *source, struct line *line)
{
	do {
		if (line->next > FORGET_AFTER) {
			text_consume(&source->buffer, line->next);
			line->next = 0;
		}
		for (; line->next < source->buffer.size && source->buffer.data[line->next] == '\n'; line->next++)
			line->number++;
	} while (line->next > FORGET_AFTER);
	if (!lookahead_line(source, line, true))
		return false;
	while (span_starts(line_text(source, *line), BYTE_ORDER_MARK))
		line->start += strlen(BYTE_ORDER_MARK);
	return true;
}

bool preamble_pass(struct sniffer *sniffer)
{
	struct line *line = &sniffer->first;

	for (;;) {
		if (!next_line(sniffer->source, line))
			return false;
		if (!line->exists)
			return true;
		struct span text = line_text(sniffer->source, *line);
		if (span_starts(text, TILE_START) && !read_tile_header(sniffer, text))
			return false;
		if (line->number <= sniffer->options->skip_lines || take_separator_line(sniffer, text))
			continue;
		if (is_significant(text))
			return true;
		if (!read_comment(sniffer, text))
			return false;
	}
}

/* {"x": 1}, [{, a lone bracket, or [1,2,3,4]; but not a row that starts with [m] or {name}. */
static bool looks_like_json(struct span line)
{
	struct span inside = span_trim(span_after(line, 1));
	char next = *(inside.size ? inside.data : "\"");
	bool is_closed =
		line.data[line.size - 1] == ']' || (line.size > 1 && !memcmp(line.data + line.size - 2, "],", 2));

	if (line.data[0] == '{')
		return strchr("\"}", next) != NULL;
	return line.data[0] == '[' && (strchr("{[]\"", next) || (is_closed && (is_digit(next) || next == '-')));
}

bool preamble_refuse_other_formats(const struct sniffer *sniffer)
{
	struct span line = span_trim(line_text(sniffer->source, sniffer->first));

	if (memchr(line.data, '\0', MIN(line.size, 2)))
		return fail("%s: this is binary data, or UTF-16 without a byte-order mark; pipe it through iconv -f "
			    "UTF-16LE -t UTF-8",
			    sniffer->schema->file);
	if (sniffer->given_count != 1 && looks_like_json(line)) /* with -c 1, each line may be a list or an object */
		return fail("%s: this is JSON, not CSV; pipe it through jq -r with @csv", sniffer->schema->file);
	return true;
}
