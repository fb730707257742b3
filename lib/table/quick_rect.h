/* The rectangle of an ordinary row, inline. Whatever this passes up goes to row_rect, which gives the same results. */
#ifndef TABLE_QUICK_RECT_H
#define TABLE_QUICK_RECT_H
#include "number/quick.h"
#include "table/layout.h"

struct quick_layout {
	size_t columns[4];
	enum form form;
	char mark;
	bool inclusive, y_either_way;
};

static inline struct quick_layout quick_layout_of(const struct layout *layout, char mark)
{
	const struct shape *shape = &layout->shape;
	struct quick_layout quick = {{0}, shape->form, mark, layout->inclusive, shape->y_either_way};

	for (size_t i = 0; i < 4; i++)
		quick.columns[i] = shape->columns[MIN(i, shape->count - 1)];
	return quick;
}

/* a + b * tenths / 10, if 63 bits hold its digits. */
ALWAYS_INLINE bool quick_sum(struct quick_number a, struct quick_number b, int tenths, double *sum, int *most_decimals)
{
	int b_decimals = b.decimals + (tenths != 10), decimals = MAX(a.decimals, b_decimals);
	int64_t left, right, total;

	if (__builtin_mul_overflow(a.digits, power_of_ten[decimals - a.decimals], &left) ||
	    __builtin_mul_overflow(b.digits, power_of_ten[decimals - b_decimals], &right) ||
	    __builtin_mul_overflow(right, tenths == 10 ? 1 : tenths, &right) ||
	    __builtin_add_overflow(a.negative ? -left : left, right, &total))
		return false;
	*sum = quick_value((struct quick_number){total < 0 ? -(uint64_t)total : (uint64_t)total, decimals, total < 0},
			   most_decimals);
	return true;
}

ALWAYS_INLINE bool quick_cell(struct span cell, char mark, struct quick_number *number)
{
	return quick_parse(cell, mark, number) || quick_parse(span_trim(cell), mark, number);
}

static inline bool quick_sized_rect(const struct quick_layout *layout, const struct span *cells, double numbers[4],
				    struct rect *rect, int *decimals)
{
	double *low = &rect->x1, *high = &rect->x2;

	for (size_t axis = 0; axis < 2; axis++, low = &rect->y1, high = &rect->y2) {
		struct quick_number place, size;
		int unused = INT32_MAX;

		if (!quick_cell(cells[layout->columns[axis]], layout->mark, &place) ||
		    !quick_cell(cells[layout->columns[axis + 2]], layout->mark, &size) || size.negative)
			return false;
		*low = numbers[axis] = quick_value(place, layout->form == FORM_SIZE ? decimals : &unused);
		numbers[axis + 2] = quick_value(size, &unused);
		if (layout->form == FORM_SIZE
			    ? !quick_sum(place, size, 10, high, decimals)
			    : !quick_sum(place, size, -5, low, decimals) || !quick_sum(place, size, 5, high, decimals))
			return false;
	}
	return true;
}

/* numbers gets the values as they stand. Raises *most_decimals only on success. */
ALWAYS_INLINE bool quick_rect(const struct quick_layout *layout, const struct span *cells, double numbers[4],
			      struct rect *rect, int *most_decimals)
{
	int decimals = *most_decimals;

	if (layout->form == FORM_SIZE || layout->form == FORM_CENTRE) {
		if (!quick_sized_rect(layout, cells, numbers, rect, &decimals) || (layout->inclusive && decimals))
			return false;
		*most_decimals = decimals;
		return true;
	}
#pragma GCC unroll 4
	for (size_t i = 0; i < 4; i++) {
		struct quick_number number;

		if (i >= 2 && layout->form == FORM_POINT)
			numbers[i] = numbers[i - 2];
		else if (quick_cell(cells[layout->columns[i]], layout->mark, &number))
			numbers[i] = quick_value(number, &decimals);
		else
			return false;
	}
	*rect = (struct rect){numbers[0], numbers[1], numbers[2], numbers[3]};
	if (layout->y_either_way) {
		rect->y1 = MIN(numbers[1], numbers[3]);
		rect->y2 = MAX(numbers[1], numbers[3]);
	}
	if (layout->form == FORM_DISC ? numbers[2] < 0 : !rect_is_valid(*rect))
		return false;
	if (layout->inclusive) {
		if (decimals)
			return false;
		rect->x2++;
		rect->y2++;
	}
	*most_decimals = decimals;
	return true;
}
#endif
