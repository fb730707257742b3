/* Which of the pairs that the search finds count. */
#ifndef MODES_INTER_PAIR_FILTER_H
#define MODES_INTER_PAIR_FILTER_H
#include "modes/inter/join.h"

/* Whether pairs must be looked at one by one to know if they count. */
bool join_is_filtered(const struct join *join);
/* All tests but --best, which needs the whole list. */
bool join_accepts(const struct join *join, size_t row, size_t partner);

/* The areas of two rectangles and of what they have in common; exact if these eight numbers allow it. */
struct overlap {
	struct amount common, a, b;
};
struct overlap join_overlap(const struct join *join, size_t row, size_t partner);
struct ratio overlap_iou(struct overlap overlap);

/* Drops the partners that do not count. */
void join_filter_lists(const struct join *join, struct adjacency_lists *lists);
#endif
