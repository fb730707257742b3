/* The rectangles of ordinary rows. Whatever this passes up goes to row_rect, which gives the same results. */
#ifndef INPUT_CSV_FAST_ROWS_H
#define INPUT_CSV_FAST_ROWS_H
#include "input/schema.h"

struct fast_reader {
	size_t width, columns[4]; /* cells in a row, and those of the coordinates */
	enum form form;
	char mark;
	bool inclusive, y_either_way;
	int decimals;   /* the most that a coordinate has needed */
	double sums[4]; /* of the numbers as they stand */
};

struct fast_reader fast_reader_for(const struct schema *schema, char mark);
/* Reads rows of cells until one is out of the ordinary, and returns how many it read. The 32 bytes from the start of
 * each cell must be readable. */
size_t fast_rects(struct fast_reader *reader, const struct span *cells, size_t rows, struct rect *rects);
#endif
