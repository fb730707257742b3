/* rnear's table: each row of A with its nearest rows of B. */
#ifndef MODES_NEAR_NEAREST_H
#define MODES_NEAR_NEAREST_H
#include "geom/near/near.h"
#include "modes/job.h"

struct nearest_options {
	struct near_rule rule;
	bool left, with_rows;
};

/* b is NULL if the job's input is searched for its own neighbours. */
bool report_nearest(struct job *job, struct reader *b, const struct nearest_options *options);
#endif
