/* Quoting of single CSV cells (RFC 4180), and the test for comment lines. */
#include "io/csv_cell.h"

#include <csv.h>

bool is_comment(struct span line)
{
	size_t ticks = 0;

	if (span_starts(line, "#"))
		return line.size == 1 || is_blank(line.data[1]);
	while (ticks < line.size && line.data[ticks] == '`')
		ticks++;
	struct span language = span_trim(span_after(line, ticks));
	return ticks >= 3 && (!language.size || span_among(language, "csv tsv text txt plain plaintext"));
}

const char *closing_quote(const char *opening, const char *end)
{
	const char *at = opening;

	while ((at = memchr(at + 1, '"', (size_t)(end - at - 1))) && at + 1 < end && at[1] == '"')
		at++;
	return at;
}

static bool needs_quotes(struct span cell)
{
	static const bool special[256] = {[','] = true, ['"'] = true, ['\n'] = true, ['\r'] = true};
	bool found = false;

	for (size_t i = 0; i < cell.size; i++)
		found |= special[(unsigned char)cell.data[i]];
	if (found || !cell.size)
		return found;
	bool would_be_trimmed = is_blank(cell.data[0]) || is_blank(cell.data[cell.size - 1]);
	bool looks_like_comment = cell.size > 1 && cell.data[0] == '#' && is_blank(cell.data[1]);
	return would_be_trimmed || looks_like_comment;
}

void csv_add_cell(struct text *text, struct span cell)
{
	if (!needs_quotes(cell)) {
		text_add(text, cell);
		return;
	}
	char *out = text_room(text, 2 * cell.size + 2);
	if (out)
		text->size += csv_write(out, 2 * cell.size + 2, cell.data, cell.size);
}

void csv_add_cells(struct text *text, const struct span *cells, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		text_add_string(text, i ? "," : "");
		csv_add_cell(text, cells[i]);
	}
}

void csv_take_cell(struct text *text, struct span *csv)
{
	const char *at = csv->data, *end = at + csv->size;

	if (span_starts(*csv, "\"")) {
		for (const char *closing = closing_quote(at++, end); at < closing; at += *at == '"' ? 2 : 1)
			text_add_char(text, *at);
		at++;
	} else {
		while (at < end && *at != ',' && *at != '\n')
			at++;
		text_add(text, span_between(csv->data, at));
	}
	*csv = span_between(at, end);
}
