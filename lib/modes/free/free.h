/* The modes of rfree and rmer. */
#ifndef MODES_FREE_FREE_H
#define MODES_FREE_FREE_H
#include "modes/job.h"

/* A pointer is NULL where its option is not given. */
struct free_options {
	const struct decimal *min_width, *min_height, *min_area, *clearance;
	const struct rect *at; /* what a result must contain */
	uint64_t top;          /* 0 for all */
	bool count, pieces, with_area;
	struct shard shard;
};

bool report_free(struct job *job, const struct free_options *options);
#endif
