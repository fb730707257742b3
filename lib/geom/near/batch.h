/* The one nearest of a few items that lie together in a tree, by one descent for them all. */
#ifndef GEOM_NEAR_BATCH_H
#define GEOM_NEAR_BATCH_H
#include "geom/near/near.h"

enum { BATCH_SIZE = 16 };

/* For the BATCH_SIZE items from a place of the index's tree: each one's nearest row, or NO_ROW where it takes near_find
 * to tell. group_of is as for the index. */
void batch_find(const struct near_index *index, const uint32_t *group_of, size_t place, uint32_t *nearest);
#endif
