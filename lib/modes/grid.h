/* rgrid: the windows that cover a box, or each group's box. */
#ifndef MODES_GRID_H
#define MODES_GRID_H
#include "modes/grid_axis.h"
#include "modes/job.h"

struct grid_options {
	struct grid_rule rules[2]; /* by axis */
};

/* A job without a reader must have a box. If any group's grid is impossible, it fails before it writes anything. */
bool report_grid(struct job *job, const struct grid_options *options);
#endif
