/* The group keys of A in order of first appearance, for a count of two files. Most are B's too, and are then known by
 * their number there, which spares a second look-up for every row. */
#ifndef MODES_INTER_KEY_ORDER_H
#define MODES_INTER_KEY_ORDER_H
#include "table/group_keys.h"

/* Starts as all zeros but for of_b. */
struct key_order {
	const struct group_keys *of_b;
	VECTOR(uint32_t) groups; /* B's number for each key, or the count of B's keys for the next of the others */
	struct group_keys others;
	bool *is_listed; /* for each of B's */
};

/* Takes the next keys of A, each with its group as above. */
bool key_order_add(struct key_order *order, const struct strings *keys, const uint32_t *groups);
void key_order_free(struct key_order *order);
#endif
