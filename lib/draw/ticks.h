/* Round numbers along an axis. */
#ifndef DRAW_TICKS_H
#define DRAW_TICKS_H
#include "number/print.h"

enum { MOST_TICKS = 24 };

struct ticks {
	size_t count, widest; /* in characters */
	struct {
		double value;
		char text[NUMBER_ROOM];
	} items[MOST_TICKS];
};

/* The multiples from low to high of the least step of 1, 2 or 5 times a power of ten that is at least least_step. That
 * must be positive, and no less than 1e-17 of either end. */
void ticks_choose(struct ticks *ticks, double low, double high, double least_step);
#endif
