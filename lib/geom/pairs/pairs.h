/* Which rectangles overlap. All of these use every thread and O(n) memory. */
#ifndef GEOM_PAIRS_PAIRS_H
#define GEOM_PAIRS_PAIRS_H
#include "geom/rect.h"

struct pair_job {
	const struct irect *irects;
	size_t count;
	bool closed;    /* touching counts */
	bool two_sided; /* only a rectangle before split pairs with one from split on */
	size_t split;
	const uint32_t *group_of; /* only rectangles of one group pair; NULL for a single group */
	size_t groups;
};

/* Adds each group's number of pairs to its count. O(n log n). */
bool pairs_count(const struct pair_job *job, uint64_t *counts);
/* Adds each rectangle's number of partners to its degree. O(n log n). */
bool pairs_degrees(const struct pair_job *job, uint32_t *degrees);
/* Unites, in a forest, the rectangles that overlap. One side only. O(n log n). */
bool pairs_connect(const struct pair_job *job, uint32_t *parents);

/* Gets pairs (a[i], b[i]) of indices, either way round. Threads call it at once; false stops the search. */
typedef bool pair_sink(void *context, const uint32_t *a, const uint32_t *b, size_t count);
/* Each pair once, in no particular order. O(n log n + k). */
bool pairs_list(const struct pair_job *job, pair_sink *sink, void *context);
#endif
