/* A region as lines of disjoint rectangles. */
#ifndef REPORT_PIECES_H
#define REPORT_PIECES_H
#include "geom/slabs.h"
#include "report/job.h"

struct slab_style {
	bool with_area, count_only;
	struct shard shard;
};

bool put_slabs(const struct group *group, const struct keys *keys, struct slab_region region, struct slab_style style,
	       struct output *out);
#endif
