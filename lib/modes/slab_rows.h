/* A region as lines of disjoint rectangles. */
#ifndef MODES_SLAB_ROWS_H
#define MODES_SLAB_ROWS_H
#include "geom/union/slabs.h"
#include "modes/job.h"

struct slab_style {
	bool with_area, count_only;
	struct shard shard;
};

bool put_slabs(const struct group *group, const struct int_coords *coords, struct slab_region region,
	       struct slab_style style, struct output *out);
#endif
