/* Reads the numbers of one row exactly, and says what is wrong with a bad one. */
#include "input/row_parser.h"

#include "input/box.h"
#include "input/csv/tokenizer.h"
#include "input/inline_rect.h"
#include "number/print.h"

static enum verdict fail_cell(const struct row *row, size_t column, struct span cell, const char *cause,
			      enum verdict verdict)
{
	failure_set("column %s: \"%s\" %s", span_show(strings_at(&row->schema->names, column)).string,
		    span_show(cell).string, cause);
	return verdict;
}

static enum verdict read_number(const struct row *row, size_t column, struct span cell, struct notation notation,
				struct decimal *number)
{
	struct decimal other;

	cell = span_trim(cell);
	enum parsed parsed = decimal_parse(cell, notation.mark, number);
	if (parsed == NUMBER_OK && !(notation.assumed && memchr(cell.data, ',', cell.size)))
		return ROW_RECT;
	if (parsed == NUMBER_TOO_LARGE)
		return fail_cell(row, column, cell, "is too large: the limit is 2^53", ROW_BAD);
	bool reads_otherwise = decimal_parse(cell, notation.mark == '.' ? ',' : '.', &other) != NUMBER_MALFORMED;
	if (parsed == NUMBER_OK)
		return !reads_otherwise ? ROW_RECT
					: fail_cell(row, column, cell,
						    "could have a decimal comma or a thousands separator; say "
						    "--decimal-mark , or --decimal-mark .",
						    ROW_FATAL);
	if (!reads_otherwise)
		return fail_cell(row, column, cell, "is not a number", ROW_BAD);
	return fail_cell(row, column, cell,
			 notation.mark == '.'
				 ? "is not a number with a decimal point, as this file is read; see --decimal-mark"
				 : "is not a number with a decimal comma, as this file is read; see --decimal-mark",
			 ROW_BAD);
}

enum verdict row_number(const struct row *row, size_t column, double *value)
{
	struct span cell = span_trim(row_cell(row, column));
	struct notation notation = row->notation;
	struct decimal number;

	if (decimal_parse(cell, notation.mark, &number) == NUMBER_MALFORMED) /* the coordinates may not have told */
		notation.mark = notation.mark == '.' ? ',' : '.';
	enum verdict verdict = read_number(row, column, cell, notation, &number);
	*value = verdict == ROW_RECT ? decimal_round(&number).value : 0;
	return verdict;
}

static enum verdict fail_row(const char *cause)
{
	failure_set("%s", cause);
	return ROW_BAD;
}

static enum verdict order_corners(struct row *row, const struct shape *shape)
{
	struct rect given = row->rect;

	if (shape->geographic && given.x1 > given.x2)
		return fail_row(
			"west is greater than east: the rectangle crosses the antimeridian; split it in two there");
	row->swapped = given.x1 > given.x2 || (given.y1 > given.y2 && !shape->y_either_way);
	row->rect = rect_bbox(given, (struct rect){given.x2, given.y2, given.x1, given.y1});
	return ROW_RECT;
}

static enum verdict make_rect(struct row *row, const struct shape *shape, const struct decimal numbers[4])
{
	struct rounded corners[4];
	bool fits = true, sized = shape->form == FORM_SIZE || shape->form == FORM_CENTRE;
	int decimals = 0;

	for (size_t i = 0; i < 4; i++) {
		corners[i] = decimal_round(&numbers[i < shape->count ? i : shape->count == 3 ? 2 : i - 2]);
		row->numbers[i] = corners[i].value;
	}
	for (size_t axis = 0; sized && axis < 2; axis++) {
		if (shape->form == FORM_CENTRE)
			fits &= decimal_add(&numbers[axis], &numbers[axis + 2], -5, &corners[axis]);
		fits &= decimal_add(&numbers[axis], &numbers[axis + 2], shape->form == FORM_CENTRE ? 5 : 10,
				    &corners[axis + 2]);
	}
	for (size_t i = 0; i < 4; i++)
		decimals = MAX(decimals, corners[i].decimals);
	row->rect = (struct rect){corners[0].value, corners[1].value, corners[2].value, corners[3].value};
	row->swapped = false;
	if (shape->form == FORM_CORNERS && order_corners(row, shape) != ROW_RECT)
		return ROW_BAD;
	if (row->schema->inclusive && decimals)
		return fail_row("a corner is not a whole number, as --inclusive needs");
	if (row->schema->inclusive && !sized) {
		fits = MAX(row->rect.x2, row->rect.y2) < LARGEST_NUMBER;
		row->rect.x2++;
		row->rect.y2++;
	}
	if (row->schema->inclusive && !HAS_AREA(row->rect)) /* no cells, which corners could not say */
		return ROW_EMPTY;
	if (!fits)
		return fail_row("a corner is too large: the limit is 2^53");
	row->decimals = MAX(row->decimals, decimals);
	return ROW_RECT;
}

static enum verdict unbox(const struct row *row, struct span cells[4], struct shape *shape)
{
	size_t column = shape->columns[0];
	struct span cell = cells[0];
	enum form asked = shape->form;

	switch (inline_rect_split(cell, row->wanted, cells, shape)) {
	case INLINE_EMPTY:
		return ROW_EMPTY;
	case INLINE_NO_MEMORY:
		return ROW_FATAL;
	case INLINE_MALFORMED:
		return fail_cell(row, column, cell, "is neither a list of numbers nor an object with known names",
				 ROW_BAD);
	default:
		break;
	}
	if (asked && shape->count == 4)
		shape->form = asked;
	if (!shape->form)
		return fail_cell(row, column, cell,
				 "is a list, which could mean several things; say --form xyxy, xywh or cxcywh",
				 ROW_FATAL);
	if ((shape->form == FORM_DISC) != (row->wanted == WANT_DISCS) ||
	    (shape->form == FORM_POINT ? asked || row->wanted == WANT_AREAS : row->wanted == WANT_POINTS))
		return fail_cell(row, column, cell, "has the wrong number of coordinates for this command", ROW_BAD);
	for (size_t i = 0; i < 4; i++)
		shape->columns[i] = column;
	return ROW_RECT;
}

enum verdict row_rect(struct row *row)
{
	struct shape shape = row->schema->shape;
	struct notation notation = shape.count == 1 ? (struct notation){'.', false} : row->notation;
	struct span cells[4];
	struct decimal numbers[4];
	enum verdict verdict = ROW_EMPTY;

	for (size_t i = 0; i < shape.count; i++) {
		if (shape.columns[i] >= row->count) {
			failure_set("column %s is missing: the row has only %zu cell%s",
				    span_show(strings_at(&row->schema->names, shape.columns[i])).string, row->count,
				    row->count == 1 ? "" : "s");
			return ROW_BAD;
		}
		cells[i] = span_trim(row->cells[shape.columns[i]]);
		verdict = cells[i].size ? ROW_RECT : verdict;
	}
	if (verdict == ROW_RECT && shape.count == 1)
		verdict = unbox(row, cells, &shape);
	for (size_t i = 0; verdict == ROW_RECT && i < shape.count; i++) {
		verdict = read_number(row, shape.columns[i], cells[i], notation, &numbers[i]);
		if (verdict == ROW_RECT && i >= 2 && shape.form != FORM_CORNERS && decimal_is_negative(&numbers[i]))
			verdict = fail_cell(row, shape.columns[i], cells[i], "is a negative size", ROW_BAD);
	}
	return verdict == ROW_RECT ? make_rect(row, &shape, numbers) : verdict;
}

enum verdict row_box(const struct row *row, int64_t origin, struct rect *box)
{
	const column_list *columns = &row->schema->box;
	double values[4] = {0};
	enum verdict verdict = ROW_EMPTY;

	for (size_t i = 0; i < columns->count; i++)
		verdict = span_trim(row_cell(row, columns->items[i])).size ? ROW_RECT : verdict;
	for (size_t i = 0; verdict == ROW_RECT && i < columns->count; i++)
		verdict = row_number(row, columns->items[i], &values[i]);
	if (verdict != ROW_RECT)
		return verdict;
	const char *fault = box_from_numbers(values, columns->count, origin, row->schema->inclusive, box);
	if (fault)
		failure_set("--box-columns: %s", fault);
	return fault ? ROW_BAD : ROW_RECT;
}

static bool needs_rewriting(const struct row *row, size_t column, struct span cell)
{
	const struct shape *shape = &row->schema->shape;
	bool is_coordinate = false, plain = true;

	for (size_t i = 0; shape->count > 1 && i < shape->count; i++)
		is_coordinate |= shape->columns[i] == column;
	for (size_t i = 0; is_coordinate && i < cell.size; i++) {
		char c = cell.data[i];

		plain &= is_digit(c) || c == '-' || c == '+' || (c | ' ') == 'e' ||
			 (c == '.' && row->notation.mark == '.');
	}
	return !plain;
}

bool row_keep(const struct row *row, struct table *table, enum row_keeping keep)
{
	struct text *text = &table->rows.bytes;
	size_t start = text->size;

	table->columns = row->schema->columns;
	for (size_t column = 0; column < table->columns; column++) {
		struct span cell = row_cell(row, column);
		double value;

		if (column)
			text_add_char(text, ',');
		if (needs_rewriting(row, column, span_trim(cell)) && row_number(row, column, &value) == ROW_RECT)
			text_add_double(text, value);
		else
			csv_add_cell(text, cell);
		if (keep == KEEP_CELLS && !vector_push(&table->cell_ends, (uint32_t)(text->size - start)))
			return false;
	}
	return strings_close(&table->rows);
}
