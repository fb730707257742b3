/* The adjacency lists of the intersection graph: each rectangle's partners in ascending order, for rectangle after
 * rectangle. O(n log n + k) time for k pairs, in memory that does not depend on k. */
#ifndef GEOM_PAIRS_ADJACENCY_H
#define GEOM_PAIRS_ADJACENCY_H
#include "geom/pairs/pairs.h"

/* The rectangles whose partners are listed are the rows: those from split on in a two-sided job, else all. */
struct adjacency_job {
	struct pair_job pairs;
	bool both_ways;    /* one side: list a pair under both of its rectangles, not only under the earlier */
	size_t most_pairs; /* a tighter bound on the store, or 0 */
	const bool *spent; /* rows whose lists no longer matter and may be left out, or NULL; read between batches */
};

/* The pairs of consecutive rows, in parts that threads can take in parallel. */
struct adjacency_batch;
typedef bool batch_consumer(void *context, const struct adjacency_batch *batch);
/* Calls consume for batch after batch in order of rows, on this thread, and not at all if there are no rows. A batch is
 * valid only during the call. A row's list is never split, even if it alone exceeds most_pairs. Not for use inside
 * a parallel loop, as each thread finds its buffer by parallel_worker. */
bool adjacency_find(const struct adjacency_job *job, batch_consumer *consume, void *context);

/* Row first + i has partners[starts[i]] up to partners[starts[i + 1]]. Rows count from the first row. */
struct adjacency_lists {
	size_t first, count;
	uint32_t *starts, *partners;
};
size_t adjacency_batch_parts(const struct adjacency_batch *batch);
/* The lists of one part, in the calling thread's scratch memory. Linear in the part's rows and pairs. */
bool adjacency_batch_lists(const struct adjacency_batch *batch, size_t part, struct adjacency_lists *lists);
#endif
