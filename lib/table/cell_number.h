/* The number in a cell, or that it is empty, in half the room of a struct exact. */
#ifndef TABLE_CELL_NUMBER_H
#define TABLE_CELL_NUMBER_H
#include "number/exact.h"

/* A cell that was read has at most 34 digits, which take 113 bits, and fewer than 400 decimals. */
enum { CELL_DECIMALS_BITS = 10, CELL_IS_EMPTY = (1 << CELL_DECIMALS_BITS) - 1 };

struct cell_number {
	int128 packed; /* the digits, and below them the decimals or CELL_IS_EMPTY */
};

static inline struct cell_number cell_number_of(struct exact number)
{
	return (struct cell_number){number.digits * (1 << CELL_DECIMALS_BITS) + number.decimals};
}

/* False for an empty cell. */
static inline bool cell_number_get(struct cell_number cell, struct exact *number)
{
	*number = (struct exact){cell.packed >> CELL_DECIMALS_BITS, (int)(cell.packed & CELL_IS_EMPTY)};
	return number->decimals != CELL_IS_EMPTY;
}
#endif
