/* Recognises rows that stand among the data but are none. */
#include "input/row_kinds.h"

bool row_is_blank(const struct row *row)
{
	for (size_t i = 0; i < row->count; i++)
		if (span_trim(row->cells[i]).size)
			return false;
	return true;
}

bool row_repeats_header(const struct row *row)
{
	const struct schema *schema = row->schema;

	for (size_t i = 0; schema->has_header && i < MAX(row->count, schema->columns); i++) {
		struct span name = i < schema->columns ? span_trim(strings_at(&schema->names, i)) : span_of("");

		if (!span_equal(name, span_trim(row_cell(row, i))) && !names_agree(name, row_cell(row, i)))
			return false;
	}
	return schema->has_header;
}

bool is_unit(struct span cell)
{
	size_t dashes = 0;

	if (cell.size >= 2 && (cell.data[0] == '(' || cell.data[0] == '['))
		cell = span_trim((struct span){cell.data + 1, cell.size - 2});
	while (dashes < cell.size && (cell.data[dashes] == '-' || cell.data[dashes] == ':'))
		dashes++;
	return (dashes && dashes == cell.size) ||
	       span_among(cell, "nm um \xc2\xb5m \xce\xbcm \xb5m micron microns mm cm dm m km mil mils in inch inches "
				"ft feet yd mi "
				"px pix pixel pixels pt pts points dbu cell cells unit units deg degree degrees "
				"\xc2\xb0 \xb0 rad % "
				"meter meters metre metres millimeters millimetres degrees_east degrees_north");
}

bool row_is_units(const struct row *row)
{
	size_t units = 0;

	for (size_t i = 0; i < row->schema->shape.count; i++) {
		struct span cell = span_trim(row_cell(row, row->schema->shape.columns[i]));

		if (cell.size && !is_unit(cell))
			return false;
		units += cell.size > 0;
	}
	return units;
}
