/* Recognises the row of sums that a spreadsheet has under its data. */
#include "input/total_row.h"

#include <math.h>
#include <strings.h>

bool mentions_total(struct span line)
{
	for (size_t i = 0; i + 3 <= line.size; i++)
		if (!strncasecmp(line.data + i, "sum", 3) ||
		    (i + 5 <= line.size && !strncasecmp(line.data + i, "total", 5)))
			return true;
	return false;
}

static bool is_total_label(struct span cell)
{
	cell = span_trim(cell);
	cell.size -= cell.size && cell.data[cell.size - 1] == ':';
	return span_among(span_of(plain_name(cell).string), "total totals sum grandtotal");
}

bool row_is_total(const struct row *row, const double sums[4])
{
	bool labelled = false;

	for (size_t i = 0; i < row->count; i++)
		labelled = labelled || is_total_label(row->cells[i]);
	for (size_t i = 0; labelled && i < row->schema->shape.count; i++) {
		size_t column = row->schema->shape.columns[i];
		struct span cell = span_trim(row_cell(row, column));
		double value;

		/* Whoever added the column up may have done it in doubles, and in another order. */
		if (cell.size && !is_total_label(cell) &&
		    (row_number(row, column, &value) != ROW_RECT ||
		     fabs(value - sums[i]) > 1e-11 * fabs(value) + 1e-12))
			return false;
	}
	return labelled;
}
