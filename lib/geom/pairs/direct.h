/* The pair search for small groups: each rectangle, the probe, is tested against all targets of its group. That needs
 * no ranks, strips or sorting, and the targets are indexed once for any number of probes. The pairs are those of
 * pairs.h, found on the coordinates themselves. */
#ifndef GEOM_PAIRS_DIRECT_H
#define GEOM_PAIRS_DIRECT_H
#include "geom/pairs/adjacency.h"
#include "geom/rect_set.h"

/* Group g has the targets from starts[g] up to starts[g + 1]. */
struct direct_index {
	struct rect_set targets; /* a view, in order of groups */
	const uint32_t *starts;
	const uint32_t *members; /* each target's index in the set that was given; NULL if that is its own */
	size_t groups, largest;
	bool closed; /* touching counts */
};

/* Whether no probe can cost much, and the usual one less than in a sweep. group_of is NULL for a single group. */
bool direct_suits(const struct rect_set *rects, const uint32_t *group_of, size_t groups, bool *suits);

/* The index is in scratch memory, and borrows the set where its groups are in order already. It may move the set's
 * rectangles, so that the scan can read past the last. O(n + groups). */
bool direct_index_make(struct direct_index *index, struct rect_set *rects, const uint32_t *group_of, size_t groups,
		       bool closed);

/* Which targets a probe leaves out, where the probes are the very set that was indexed. */
enum direct_skip { SKIP_NONE, SKIP_ITSELF, SKIP_ITSELF_AND_EARLIER };

struct direct_probes {
	const struct rect_set *rects;
	const uint32_t *group_of;    /* NULL for a single group */
	const uint32_t *index_group; /* the number in the index for each of those groups; NULL if that is the same */
	enum direct_skip skip;
};

/* The entries that lists->partners needs beyond those that are asked for. */
size_t direct_overshoot(const struct direct_index *index);

/* Lists the partners, in ascending order, of the probes from lists->first on. It stops at end, or once there are enough
 * partners, and sets lists->count. A probe of a group that the index lacks has none. */
void direct_list(const struct direct_index *index, const struct direct_probes *probes, size_t end, size_t enough,
		 struct adjacency_lists *lists);
#endif
