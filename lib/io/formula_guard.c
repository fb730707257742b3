/* A spreadsheet may not cut a line where we do. In much of Europe it cuts at semicolons, and then our quotes stand in
 * the middle of its cells and protect nothing, not even a line end. So each part of a cell that such a cut would set
 * free is guarded as if it were a cell. */
#include "io/formula_guard.h"

#include "io/csv_cell.h"
#include "number/decimal.h"

static bool may_end_cell(char c)
{
	return c == ';' || c == '\t' || is_line_end(c);
}

static bool is_one_of(char c, const char *set)
{
	return c && strchr(set, c);
}

/* -1.5e3 is one, and +1 555 123 456 is not, though we would read it as one. */
static bool is_spreadsheet_number(struct span text)
{
	struct decimal number;

	for (size_t i = 0; i < text.size; i++)
		if (!is_digit(text.data[i]) && !is_one_of(text.data[i], "+-.,eE"))
			return false;
	return decimal_parse(text, '.', &number) != NUMBER_MALFORMED;
}

static bool looks_like_formula(struct span part)
{
	while (part.size && is_one_of(part.data[0], " \"")) /* a spreadsheet may drop both */
		part = span_after(part, 1);
	return part.size && is_one_of(part.data[0], "=+-@") && !is_spreadsheet_number(span_trim(part));
}

void formula_guard_add(struct text *text, struct span cell)
{
	while (cell.size) {
		struct span part = {cell.data, 0};

		while (part.size < cell.size && !may_end_cell(cell.data[part.size]))
			part.size++;
		if (looks_like_formula(part))
			text_add_char(text, '\'');
		part.size += part.size < cell.size; /* with what ended it */
		text_add(text, part);
		cell = span_after(cell, part.size);
	}
}
