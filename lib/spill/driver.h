/* The frame of every job that works through temporary files. */
#ifndef SPILL_DRIVER_H
#define SPILL_DRIVER_H
#include "spill/partition.h"

struct spill_input {
	struct reader *reader; /* NULL if there is no such input */
	struct table *table;   /* holds the rows that are read already, if any; it is freed */
	size_t side;           /* 0 for A, 1 for B */
};

typedef bool spill_solver(void *context, struct partition *whole);

/* Moves the inputs to a temporary file, in the order given, has them solved as one partition, and frees that. The
 * partition has the groups of A, and A's bounds if that is a tile. */
bool spill_and_solve(const struct spill *spill, const struct spill_input *inputs, size_t count, spill_solver *solve,
		     void *context);
/* Tells the user, under --verbose, that the input did not fit the memory. */
void spill_announce(const struct spill *spill);
#endif
