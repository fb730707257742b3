/* Round numbers along an axis. */
#ifndef DRAW_TICKS_H
#define DRAW_TICKS_H
#include "number/print.h"

enum { MOST_TICKS = 24 };

struct ticks {
	size_t count, widest; /* in characters */
	struct {
		double value;
		char text[1 + NUMBER_ROOM]; /* such as 0.3, 150M or 2e-9; or +200, counted from the first tick */
	} items[MOST_TICKS];
};

/* The multiples from low to high of the least step of 1, 2 or 5 times a power of ten that is at least least_step. That
 * must be positive, and no less than 1e-17 of either end, and the ends must be below 1e18. */
void ticks_choose(struct ticks *ticks, double low, double high, double least_step);
#endif
