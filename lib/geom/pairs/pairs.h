/* Which rectangles overlap: the rectangle intersection problem, or with two sides a spatial join.
 *
 * For n rectangles and k pairs, every function here uses all threads and O(n) scratch memory, which it releases. After
 * a failure the results are partial. */
#ifndef GEOM_PAIRS_PAIRS_H
#define GEOM_PAIRS_PAIRS_H
#include "geom/pairs/pair_job.h"

/* Adds each group's number of pairs to its count; without groups there is one count. O(n log n). */
bool pairs_count(const struct pair_job *job, uint64_t *counts);
/* Adds each rectangle's number of partners to its degree. O(n log n). */
bool pairs_degrees(const struct pair_job *job, uint32_t *degrees);
/* Unites the rectangles that overlap, in an initialised forest (union_find.h). One side only. O(n log n). */
bool pairs_connect(const struct pair_job *job, uint32_t *parents);

/* Gets count pairs (a[i], b[i]) of indices, either way round; count may be 0, and the arrays are valid only during the
 * call. Threads call it at once. False is a failure, and ends the search. */
typedef bool pair_sink(void *context, const uint32_t *a, const uint32_t *b, size_t count);
/* Each pair once, in no particular order. O(n log n + k). */
bool pairs_list(const struct pair_job *job, pair_sink *sink, void *context);
#endif
